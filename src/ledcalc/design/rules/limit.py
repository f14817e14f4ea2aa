"""A rule that holds one number to a bound, and its message for the case that is furthest past."""

from collections.abc import Callable, Iterator, Sequence
from typing import ClassVar, Generic, Literal, TypeVar

from ledcalc.design.rules.outcome import Inputs, Outcome, Reading, Readings
from ledcalc.findings.record import Severity
from ledcalc.model.numeric import Num, Truth, any_of, both, either, negate
from ledcalc.values.units import PERCENT, Unit, show

Case = TypeVar("Case")  # a state of the model, or a design's currents

_NOISE = 1e-9  # a value that is exactly on its limit keeps it
_STACKED = "With tolerances stacked, "
_UNDIMMED = "If not dimmed: "


class Limit(Generic[Case]):
    side: ClassVar[Literal["over", "under"]]  # the side that breaks the limit

    def __init__(
        self,
        *,
        rule: str,
        subject: str,
        measure: Callable[[Case], Num],
        name: str,
        bound: float | Callable[[Case], Num],
        unit: Unit,
        source: str,
        remedy: str | Callable[[Case], str],
        key: str,
        inputs: Inputs,
        severity: Severity = "error",
        allowance: float = 0.0,  # the share of the bound by which the measure may pass it
        when: Callable[[Case], Truth] | None = None,  # the cases in which the measure is valid
        where: Callable[[Case], str] | None = None,  # describes a case, for the message
        unless: str | None = None,
        erratum: str = "",
    ) -> None:
        self.rule, self.subject, self.measure, self.name = rule, subject, measure, name
        self.unit, self.source, self.remedy, self.key = unit, source, remedy, key
        self.severity, self.allowance, self.when, self.where = severity, allowance, when, where
        self.inputs, self.unless, self.erratum = inputs, unless, erratum
        self.bound: Callable[[Case], Num] = bound if callable(bound) else lambda _: bound

    def excess(self, case: Case) -> Num:
        difference = self.measure(case) - self.bound(case)
        return difference if self.side == "over" else -difference

    def is_broken(self, case: Case) -> Truth:
        measure, bound = self.measure(case), self.bound(case)
        slack = _NOISE + bound * self.allowance if self.allowance else _NOISE
        beyond = measure > bound + slack if self.side == "over" else measure < bound - slack
        return both(beyond, self.when(case)) if self.when and beyond is not False else beyond

    def outcomes(
        self,
        nominal: Sequence[Case],
        stacked: Sequence[Case] = (),
        undimmed: Sequence[Case] = (),
        undimmed_stacked: Sequence[Case] = (),
    ) -> Iterator[Outcome]:
        """Check the limit in each group of cases.

        Nominal parts give the limit's own severity. The other cases give a warning.
        """
        reported: Truth = False

        def readings() -> Readings:
            others = [*stacked, *undimmed, *undimmed_stacked]
            worst = self._reading([*nominal, *others]) if others else None
            return Readings(
                self.subject, self.name, self.side, self.unit, self._reading(nominal), worst
            )

        for cases, opening in (
            (nominal, ""),
            (stacked, _STACKED),
            (undimmed, _UNDIMMED),
            (undimmed_stacked, _UNDIMMED + _STACKED),
        ):
            if cases and reported is not True:
                broken = any_of(map(self.is_broken, cases))
                if broken is not False or not opening:
                    new = both(broken, negate(reported))
                    yield self._outcome(cases, new, opening, None if opening else readings)
                    reported = either(reported, broken)

    def _reading(self, cases: Sequence[Case]) -> Reading | None:
        case = max(filter(self.when, cases) if self.when else cases, key=self.excess, default=None)
        if case is None:
            return None
        where = self.where(case) if self.where else ""
        return Reading(self.measure(case), self.bound(case), bool(self.is_broken(case)), where)

    def _outcome(
        self,
        cases: Sequence[Case],
        broken: Truth,
        opening: str,
        readings: Callable[[], Readings] | None,
    ) -> Outcome:
        def worst() -> Case:
            return max(filter(self.is_broken, cases), key=self.excess)

        def overshoot() -> float:
            case = worst()
            return float(self.excess(case) / max(abs(self.bound(case)), _NOISE))

        return Outcome(
            self.rule,
            "warning" if opening else self.severity,
            broken,
            lambda: self._message(worst(), opening),
            self.source,
            self.key,
            self.inputs,
            self.unless,
            self.erratum,
            overshoot,
            readings,
        )

    def _message(self, case: Case, opening: str) -> str:
        subject = self.subject
        if not opening.endswith(_STACKED):
            subject = subject[0].upper() + subject[1:]
        excess = show(self.excess(case), self.unit, 3)
        if self.unit is PERCENT:
            excess = excess.replace("%", " points")
        return (
            f"{opening}{subject} is {show(self.measure(case), self.unit)}"
            f"{self.where(case) if self.where else ''}, {excess} {self.side} "
            f"{self.name} of {show(self.bound(case), self.unit)}. "
            f"{self.remedy(case) if callable(self.remedy) else self.remedy}."
        )


class AtMost(Limit[Case]):
    side = "over"


class AtLeast(Limit[Case]):
    side = "under"
