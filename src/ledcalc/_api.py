"""The public Python API. Design keys are keyword arguments: numbers, notation or quantities."""

import os
from collections.abc import Iterator, Mapping
from typing import Any, TypeAlias

from ledcalc.design import loading
from ledcalc.design.calculators import boost as boost_calculator
from ledcalc.design.calculators import check as check_calculator
from ledcalc.design.calculators import dim as dim_calculator
from ledcalc.design.calculators import program as program_calculator
from ledcalc.design.calculators import pump as pump_calculator
from ledcalc.design.calculators import rset as rset_calculator
from ledcalc.design.document import Design
from ledcalc.design.report import Report
from ledcalc.errors import InputError as InputError
from ledcalc.findings.record import Finding as Finding
from ledcalc.findings.record import passes
from ledcalc.output import data

PartName: TypeAlias = str | os.PathLike[str]


class Result(Mapping[str, Any]):
    """A command's result keys, as in its TOML: `result["led_ma"]`."""

    def __init__(self, report: Report) -> None:
        self._report = report
        self._keys = data.rounded(report.result)

    def __getitem__(self, key: str) -> Any:
        return self._keys[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._keys)

    def __len__(self) -> int:
        return len(self._keys)

    def __repr__(self) -> str:
        return f"Result({self._keys!r}, findings={self.findings!r})"

    @property
    def design(self) -> dict[str, Any]:
        """The keys that were given and chosen; pass them on as `pump(**result.design)`."""
        return self._report.design.written()

    @property
    def findings(self) -> list[Finding]:
        return list(self._report.findings)

    @property
    def ok(self) -> bool:
        """Whether no finding is an error."""
        return passes(self._report.findings)

    def to_toml(self) -> str:
        return data.to_toml(self._report)


def _design(part: PartName, keys: Mapping[str, object]) -> Design:
    given = {key: value for key, value in keys.items() if value is not None}
    return loading.build(loading.Entry({"part": part, **given}), {})


def rset(part: PartName, *, round: str | None = None, pair: bool = False, **keys: Any) -> Result:
    """The resistor for `ma`, or the current of `rset`."""
    return Result(rset_calculator.calculate(_design(part, keys), round, pair))


def dim(
    part: PartName,
    *,
    to: object = None,
    at: int | None = None,
    pwm: object = None,
    duty: object = None,
    method: str | None = None,
    vmax: object = None,
    low: object = None,
    **keys: Any,
) -> Result:
    """Dimming levels, PWM limits or a resistor network, as the part has them."""
    design = _design(part, {"method": method, "vmax": vmax, "low": low, **keys})
    return Result(dim_calculator.calculate(design, to, at, pwm, duty))


def program(
    part: PartName,
    *,
    to: object = None,
    previous: Mapping[str, Any] | None = None,
    reassess: bool = False,
    **keys: Any,
) -> Result:
    """The writes or pulses for a setting; `previous` holds the design keys now in the chip."""
    before = None if previous is None else _design(part, previous)
    return Result(program_calculator.calculate(_design(part, keys), to, before, reassess))


def pump(part: PartName, *, direction: str = "falling", step: object = None, **keys: Any) -> Result:
    """A charge pump's operating points and mode thresholds."""
    return Result(pump_calculator.calculate(_design(part, keys), direction, step))


def boost(part: PartName, *, max_height: object = None, step: object = None, **keys: Any) -> Result:
    """A boost converter's components, operating points and worst case."""
    return Result(boost_calculator.calculate(_design(part, keys), max_height, step))


def check(part: PartName, **keys: Any) -> Result:
    """Every rule, on one design."""
    return Result(check_calculator.calculate([_design(part, keys)]))
