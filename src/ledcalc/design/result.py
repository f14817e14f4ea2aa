"""What a command returns, before it is given a format."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Generic, NamedTuple, TypeAlias, TypedDict, TypeVar, cast

from ledcalc.design.document import Design
from ledcalc.findings.record import Finding, settle

ResultT = TypeVar("ResultT", covariant=True)
DetailT = TypeVar("DetailT", covariant=True)
_Result = TypeVar("_Result")
_Detail = TypeVar("_Detail")
_Figures = TypeVar("_Figures", bound=Mapping[str, object])

Rows: TypeAlias = Sequence[Mapping[str, object]]


class Basis(TypedDict):
    """The keys that every calculator's result has."""

    defaults: dict[str, object]
    remarks: list[str]


class Report(NamedTuple, Generic[ResultT, DetailT]):
    """A command's answer.

    Each command names its own, as `Report[PumpResult, PumpDetail]`; a result is a TypedDict.
    """

    command: str
    designs: Sequence[Design]
    result: ResultT  # written under the command's name; keys end in their unit; None is left out
    findings: Sequence[Finding]
    rows: Rows  # the main list, which is the CSV
    detail: DetailT  # for the table or the plot, and no part of the output's keys

    @property
    def design(self) -> Design:
        return self.designs[0]


AnyReport: TypeAlias = Report[object, object]


def only_if(valid: bool, figures: _Figures) -> _Figures:
    """The figures, or None for each. The keys stay, so that a CSV keeps its columns."""
    return figures if valid else cast(_Figures, dict.fromkeys(figures))


def report(
    command: str,
    design: Design,
    result: _Result,
    findings: Iterable[Finding],
    rows: Rows,
    detail: _Detail,
) -> Report[_Result, _Detail]:
    """The report on one design, with its waivers applied."""
    return Report(command, [design], result, settle(findings, design.ignore), rows, detail)
