"""Judging a design when some of its inputs are unknown, as they often are on a board."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from itertools import product
from typing import NamedTuple, TypeAlias

from ledcalc.design.components import inductors
from ledcalc.design.document import KEYS, Design, flag
from ledcalc.design.kinds.stage import Survey
from ledcalc.design.operation import currents
from ledcalc.design.operation.survey import quick_survey, survey
from ledcalc.design.rules import judge, outcome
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

    @property
    def plausible(self) -> list[Case]:
        """The cases in which the part has an operating point; all of them if it never has."""
        running = [c for c in self.cases if all(state.point.running for state in c.states.nominal)]
        return running or self.cases

    def findings(self, rules: Rules = all_rules) -> list[Finding]:
        applied = [list(rules(*case)) for case in self.cases]
        sure = [each for each in applied[0] if not self._unknown_in(each)]
        found = outcome.findings(self.design.part, sure)
        if not self.unknown:
            return found
        always = self._always_broken(applied)
        for each in (each for outcomes in applied for each in outcomes):
            is_open = each.severity != "note" and _identity(each) not in always
            if is_open and (unknown := self._unknown_in(each)):
                self.skipped.setdefault(each.rule, set()).update(unknown)
        return found + [finding for findings in always.values() for finding in findings]

    def _unknown_in(self, each: Outcome) -> list[Input]:
        return [name for name in self.unknown if name in each.inputs]

    def _always_broken(self, applied: Sequence[list[Outcome]]) -> dict[_Identity, list[Finding]]:
        """The findings of the mildest case, for each rule that every case breaks."""
        broken = [
            {_identity(each): each for each in outcome.broken(outcomes) if self._unknown_in(each)}
            for outcomes in applied
        ]
        # Where the part has no operating point, nothing is measured, but the case is no better.
        pairs = list(zip(self.cases, broken, strict=True))
        running = [p for p in pairs if all(state.point.running for state in p[0].states.nominal)]
        found = {}
        for identity in (running or pairs)[0][1]:
            if all(identity in each for _, each in running or pairs):
                cases = ((case, each[identity]) for case, each in running or pairs)
                case, mildest = min(cases, key=lambda pair: _harshness(pair[1]))
                first, *errata = outcome.findings(self.design.part, [mildest])
                found[identity] = [self._with_case(first, case, mildest), *errata]
        return found

    def _with_case(self, finding: Finding, case: Case, mildest: Outcome) -> Finding:
        keys = [KEYS[_KEYS[name]] for name in self._unknown_in(mildest)]
        values = (f"{k.name} {k.kind.shown(k.written(k.value(case.design)))}" for k in keys)
        text = f"It holds for any {listed((key.name for key in keys), 'and')}"
        return finding._replace(
            message=f"{finding.message} {text}; the figures are for {listed(values, 'and')}."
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


def _identity(each: Outcome) -> _Identity:
    """What makes two outcomes the same limit, whatever their severity."""
    return each.rule, each.key, each.source, each.inputs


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
