"""Judging a design when some of its inputs are unknown, as they often are on a board."""

import math
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import product
from typing import NamedTuple, TypeAlias

from ledcalc.design.components import inductors
from ledcalc.design.document import KEYS, Design, flag
from ledcalc.design.kinds.stage import Survey, stage_of
from ledcalc.design.operation import currents
from ledcalc.design.operation.survey import quick_survey, survey
from ledcalc.design.rules import judge, operating, outcome
from ledcalc.design.rules.outcome import Input, Outcome
from ledcalc.errors import listed
from ledcalc.findings.record import SEVERITIES, Finding
from ledcalc.values.readers import Span
from ledcalc.values.units import MILLI

Rules: TypeAlias = Callable[[Design, Survey], Iterable[Outcome]]
_Identity: TypeAlias = tuple[str, str | None, str, tuple[Input, ...]]

_KEYS: Mapping[Input, str] = {
    "current": "ma",
    "leds": "leds",
    "vf": "vf",
    "vin": "vin",
    "inductor": "inductor",
}
_VF = (1.6, 3.0, 4.4)  # assumed: from a dim red LED to a hard-driven white one
_LEAST_MA = 0.1


def all_rules(design: Design, states: Survey) -> Iterable[Outcome]:
    return judge.outcomes(design, currents.summary(design), states)


class Case(NamedTuple):
    design: Design
    states: Survey

    @property
    def runs(self) -> bool:
        """Whether the part has an operating point."""
        return all(state.point.running for state in self.states.nominal)

    @property
    def highest_output(self) -> float:
        return float(stage_of(self.design).output_voltage(self.states.at_full_scale().nominal))

    def values(self, inputs: Iterable[Input]) -> str:
        """These inputs in words, as in `leds 4 and vf 3 V`."""
        keys = (KEYS[_KEYS[name]] for name in inputs)
        return listed(
            (f"{k.name} {k.kind.shown(k.written(k.value(self.design)))}" for k in keys), "and"
        )


class Inquiry:
    """Applies rules to a design, and keeps the list of those that could not be applied.

    A rule that depends on an unknown input is skipped, and listed by `unchecked`. The one exception
    is a rule that is broken whatever that input is: that fault rests on no assumption.
    """

    def __init__(self, design: Design, unknown: Collection[Input] = ()) -> None:
        self.design = design
        self.unknown = [name for name in _KEYS if name in unknown and design.applies(_KEYS[name])]
        self.skipped: dict[str, set[Input]] = {}
        if "current" in self.unknown:
            setting = (k.name for k in KEYS.values() if k.group == "dimming")
            design = design.replace(**dict.fromkeys((*setting, "rset", "ma_a", "ma_b", "ma_c")))
        keys = [_KEYS[name] for name in self.unknown]
        values = product(*(_possible(design, name) for name in self.unknown))
        designs = (design.replace(**dict(zip(keys, each, strict=True))) for each in values)
        look = quick_survey if keys else survey
        self.cases = [Case(each, look(each)) for each in map(inductors.with_inductor, designs)]

    @cached_property
    def plausible(self) -> list[Case]:
        """The cases that come nearest to working. The others cannot be what was meant."""
        if not self.unknown:
            return self.cases
        is_open = "leds" in self.unknown and self.design.circuit.in_series
        cases = _running([_above_supply(case) if is_open else case for case in self.cases])
        faults = [_faults(case) for case in cases]
        return [case for case, count in zip(cases, faults, strict=True) if count == min(faults)]

    def findings(self, rules: Rules = all_rules) -> list[Finding]:
        running = _running(self.cases)
        applied = list(rules(*running[0]))
        found = outcome.findings(self.design.part, (e for e in applied if not self._unknown_in(e)))
        if not self.unknown:
            return found
        always = {key: (running[0], each) for key, each in self._broken(applied).items()}
        for case in running[1:]:
            broken = self._broken(rules(*case)) if always else {}
            always = {
                key: min(mildest, (case, broken[key]), key=lambda pair: _harshness(pair[1]))
                for key, mildest in always.items()
                if key in broken
            }
        for case, mildest in always.values():
            first, *errata = outcome.findings(self.design.part, [mildest])
            found += self._with_case(first, case, mildest), *errata
        settled = {*always, *(_identity(each) for each in applied if _is_unbounded(each))}
        for each in applied:
            is_open = each.severity != "note" and _identity(each) not in settled
            if is_open and (unknown := self._unknown_in(each)):
                self.skipped.setdefault(each.rule, set()).update(unknown)
        return found

    def _unknown_in(self, each: Outcome) -> list[Input]:
        return [name for name in self.unknown if name in each.inputs]

    def _broken(self, outcomes: Iterable[Outcome]) -> dict[_Identity, Outcome]:
        """Those that rest on an unknown input."""
        return {_identity(e): e for e in outcome.broken(outcomes) if self._unknown_in(e)}

    def _with_case(self, finding: Finding, case: Case, mildest: Outcome) -> Finding:
        unknown = self._unknown_in(mildest)
        text = f"It holds for any {listed((_KEYS[name] for name in unknown), 'and')}"
        return finding._replace(
            message=f"{finding.message} {text}; the figures are for {case.values(unknown)}."
        )

    def unchecked(self, unreadable: Collection[Input] = ()) -> Finding | None:
        """A note that names the rules skipped so far, and the flags that would check them.

        No flag can give the `unreadable` inputs: they must come from the board.
        """
        if not self.skipped:
            return None
        names = [
            name for name in self.unknown if any(name in each for each in self.skipped.values())
        ]
        subjects = (f"the {name}" if name in unreadable else _KEYS[name] for name in names)
        message = (
            f"Not checked, because {listed(subjects, 'and')} "
            f"{'are' if len(names) > 1 else 'is'} not known: {', '.join(self.skipped)}."
        )
        if flags := [flag(_KEYS[name]) for name in names if name not in unreadable]:
            message += f" Give {listed(flags, 'and')}."
        return Finding("not-checked", "note", message, "the design")


def _running(cases: list[Case]) -> list[Case]:
    """Where the part has no operating point, nothing is measured, but the case is no better."""
    return [case for case in cases if case.runs] or cases


def _above_supply(case: Case) -> Case:
    """The case with at least the shortest string that a boost can regulate."""
    fewest = math.ceil(case.design.vin.high / case.design.vf.low)
    if case.design.leds >= fewest:
        return case
    design = case.design.replace(leds=fewest)
    return Case(design, quick_survey(design))


def _faults(case: Case) -> int:
    """How many of the limits on its operating point are broken. Its components may yet change."""
    broken = outcome.broken(operating.outcomes(*case))
    return sum(each.severity == "error" for each in broken)


def _identity(each: Outcome) -> _Identity:
    """What makes two outcomes the same limit, whatever their severity."""
    return each.rule, each.key, each.source, each.inputs


def _is_unbounded(each: Outcome) -> bool:
    """Whether it is a limit that this part does not have."""
    nearest = each.readings().nominal if each.readings else None
    return nearest is not None and math.isinf(nearest.bound)


def _harshness(each: Outcome) -> tuple[int, float]:
    return -SEVERITIES.index(each.severity), each.overshoot() if each.overshoot else 0.0


def _possible(design: Design, name: Input) -> Sequence[object]:
    """The ends of what an input could be, with a value between them where both ends can fail."""
    limits = design.part.limits
    match name:
        case "current":
            return _LEAST_MA, limits.most_per_led / 2 / MILLI, limits.most_per_led / MILLI
        case "leds":
            return sorted({1, (1 + design.circuit.usual_leds) // 2, design.circuit.usual_leds})
        case "vf":
            return [Span(volts, volts) for volts in _VF]
        case "vin":
            whole = Span(limits.vin.min, limits.vin.max)
            return [Span(volts, volts) for volts in (whole.low, whole.middle, whole.high)]
        case "inductor":
            return [design.recommended("inductor").typ * factor for factor in (0.25, 1, 4)]
