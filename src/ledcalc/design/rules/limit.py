"""A limit, and the finding for the case that breaks it by the most."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from ledcalc.findings.record import Finding, Severity, errata
from ledcalc.model.numeric import Num, Truth
from ledcalc.parts.records import Part
from ledcalc.values.units import Unit, show

_NOISE = 1e-9  # a value that is on its limit keeps it
Remedy = str | Callable[[Any], str]


class Limit(NamedTuple):
    """`measure` and a callable `bound` take a case: a State, or a design's Currents."""

    rule: str
    subject: str
    measure: Callable[[Any], Num]
    side: str  # "over" or "under": the side that breaks the limit
    bound: Any
    name: str
    unit: Unit
    source: str
    remedy: Remedy
    key: str | None = None
    severity: Severity = "error"
    when: Callable[[Any], Truth] | None = None  # the cases in which the measure means something
    where: Callable[[Any], str] | None = None
    unless: str | None = None  # a graver rule that makes this finding needless
    erratum: str = ""

    def bound_in(self, case: Any) -> Num:
        return self.bound(case) if callable(self.bound) else self.bound

    def excess(self, case: Any) -> Num:
        difference = self.measure(case) - self.bound_in(case)
        return difference if self.side == "over" else -difference

    def broken(self, case: Any) -> Truth:
        measure, bound = self.measure(case), self.bound_in(case)
        beyond = measure > bound + _NOISE if self.side == "over" else measure < bound - _NOISE
        return beyond & self.when(case) if self.when else beyond

    def finding(self, case: Any, stacked: bool) -> Finding:
        value, excess = show(self.measure(case), self.unit), show(self.excess(case), self.unit, 3)
        if self.unit.symbol == "%":
            excess = excess.replace("%", " points")
        message = (
            f"{'With tolerances stacked, ' + self.subject if stacked else _capital(self.subject)}"
            f" is {value}{self.where(case) if self.where else ''}, {excess} {self.side} "
            f"{self.name} of {show(self.bound_in(case), self.unit)}. "
            f"{self.remedy(case) if callable(self.remedy) else self.remedy}."
        )
        severity = "warning" if stacked else self.severity
        return Finding(self.rule, severity, message, self.source, self.key)


def _capital(text: str) -> str:
    return text[0].upper() + text[1:]


def apply(
    part: Part, limits: Iterable[Limit], nominal: Sequence[Any], stacked: Sequence[Any] = ()
) -> list[Finding]:
    """A limit broken by nominal parts has its own severity; only by tolerances, a warning."""
    found: list[tuple[Limit, Finding]] = []
    for limit in limits:
        for cases in (nominal, stacked):
            if breaking := [case for case in cases if limit.broken(case)]:
                found.append(
                    (limit, limit.finding(max(breaking, key=limit.excess), cases is stacked))
                )
                break
    errors = {finding.rule for _, finding in found if finding.severity == "error"}
    return [
        one
        for limit, finding in found
        if limit.unless not in errors
        for one in (finding, *errata(part, limit.erratum))
    ]
