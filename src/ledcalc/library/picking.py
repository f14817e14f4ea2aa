"""Choosing a design's components from a library. For each role: list, rank and judge."""

import math
from collections.abc import Iterable, Iterator
from functools import cache, cached_property
from itertools import product
from typing import NamedTuple

from ledcalc.design.components import capacitors, choosing, inductors
from ledcalc.design.document import Design
from ledcalc.design.kinds.stage import stage_of
from ledcalc.design.operation import currents, leds
from ledcalc.design.operation.survey import survey
from ledcalc.design.review import packages
from ledcalc.design.rules import heights, judge, outcome, picks
from ledcalc.design.rules.current import TARGET
from ledcalc.design.rules.outcome import Outcome
from ledcalc.design.rules.picks import SAME
from ledcalc.errors import InputError
from ledcalc.library import fitting
from ledcalc.library.reading import Library
from ledcalc.model import capacitor
from ledcalc.parts.entry import VALUE_UNITS, Entry, Kind, Pick
from ledcalc.values import resistors
from ledcalc.values.units import show

# Each kind is chosen with the real figures of those before it.
_ORDER = ("resistor", "zener", "diode", "inductor", "capacitor", "transistor", "led", "driver")
_LARGER = 2.2  # how far over the recommended value a capacitor may be; assumed to do no harm
_TRIED = 10  # the nearest pairs of values, and the entries of each value in them


class _Wanted(NamedTuple):
    best: float
    low: float
    high: float


class _Trial(NamedTuple):
    pick: Pick
    misses: list[str]  # why it may not be chosen
    overshoot: float = 0.0
    faults: tuple[int, int] = (0, 0)  # the errors and warnings that another pick might avoid


def chosen(design: Design, library: Library, package: str | None = None) -> Design:
    """The design with a pick, or the reason why there is none, for each role that has none."""
    kinds = fitting.kinds(_complete(design))
    for role in sorted(kinds, key=lambda role: _ORDER.index(kinds[role])):
        if role not in design.picks:
            design = _Search(design, library, role, kinds[role], package).result()
    return design


def _complete(design: Design) -> Design:
    """Return the design with standard values for what is still open."""
    return inductors.with_inductor(choosing.with_resistors(design))


def _unwaived(design: Design, outcomes: Iterable[Outcome]) -> list[Outcome]:
    broken = outcome.broken(outcomes)
    return [each for each in broken if each.severity != "note" and each.rule not in design.ignore]


def _broken(design: Design) -> list[Outcome]:
    """The rules that a complete design breaks, with the picks that it has so far."""
    return _unwaived(design, judge.outcomes(design, currents.summary(design), survey(design)))


class _Search:
    """The search for one role's pick."""

    def __init__(
        self, design: Design, library: Library, role: str, kind: Kind, package: str | None
    ) -> None:
        self.design, self.library, self.role, self.kind = design, library, role, kind
        self.package, self.ideal = package, _complete(design)
        self.wanted = self._wanted() if kind in VALUE_UNITS else None

    def result(self) -> Design:
        """Take the first candidate that breaks nothing, or else nothing that any would break."""
        trials: list[_Trial] = []
        for tier in self._tiers():
            for pick in sorted(tier, key=self._rank):
                if self._is_futile(pick, trials) or not self._is_found_again(pick):
                    continue
                trials.append(trial := self._judged(pick))
                if not (trial.misses or any(trial.faults)):
                    break
            if fits := [trial for trial in trials if not trial.misses]:
                best = min(fits, key=lambda t: (self._doubts(t.pick), t.faults, t.overshoot))
                return fitting.with_pick(self.design, self.role, best.pick)
        faults = [("library-no-match", self._no_match(trials))]
        is_reported = trials or self.role in self.design.circuit.roles
        return self.design.with_stock(self.role, Pick(faults=tuple(faults if is_reported else ())))

    # The candidates.

    def _wanted(self) -> _Wanted:
        design, role = self.design, self.role
        if self.kind == "capacitor":
            own = design.circuit.roles[role]
            best = capacitors.marked_value(design, own)
            is_exact = role in design.given or own.stress == "none"
            return _Wanted(best, best, best if is_exact else best * _LARGER)
        best = getattr(self.ideal, role)
        if role in design.given or role == "rfb":
            return _Wanted(best, best, best)
        if role == "inductor":
            return _Wanted(best, design.recommended(role).min, design.recommended(role).max)
        if role == "rset" and design.ma is not None:
            best = choosing.exact_rset(design)
        reach = choosing.search_reach(design)
        return _Wanted(best, best / (1 + reach), best / (1 - reach))

    def _tiers(self) -> Iterator[Iterable[Pick]]:
        """Lists of candidates. A later one is decoded only if nothing in those before it fits."""
        if self.wanted is None:
            yield _singles(filter(self._is_its_type, self.library.of_kind(self.kind)))
            return
        best, low, high = self.wanted
        values = [v for v in self.library.values(self.kind) if self._is_in_range(v)]
        if self.kind == "capacitor":
            yield from (_singles(self.library.near(self.kind, value)) for value in values)
        else:
            yield _singles(self.library.between(self.kind, low * (1 - SAME), high * (1 + SAME)))
        if self.role in ("rset", "rdim"):
            yield self._pairs(best)

    def _is_in_range(self, value: float) -> bool:
        assert self.wanted
        return self.wanted.low * (1 - SAME) <= value <= self.wanted.high * (1 + SAME)

    def _is_its_type(self, entry: Entry) -> bool:
        if entry.kind == "driver":  # the number must say which package it is
            ordered = packages.find(self.design.part, entry.part_number or entry.name or "?")
            if self.package is None:
                return ordered is not None
            return ordered == packages.choose(self.design, self.package)
        is_typed = entry.kind != "led" or leds.led_type(self.design, self.role.partition("_")[2])
        return bool(is_typed or entry.variety == "white")

    def _pairs(self, ohms: float) -> Iterator[Pick]:
        """The nearest pairs of resistors that are in stock and tight enough."""

        @cache
        def usable(value: float) -> list[Entry]:
            found = (e for e in self.library.near("resistor", value) if not _unavailable(e))
            tight = (e for e in found if (e.tolerance or 0) <= self.design.rset_tol)
            return sorted(tight, key=lambda e: (e.stock_in_doubt, _size_and_price(e)))[:_TRIED]

        ratio, lacking = resistors.PAIR_RATIO, set[float]()
        values = [v for v in self.library.values("resistor") if ohms / ratio <= v <= ohms * ratio]
        while values := [value for value in values if value not in lacking]:
            close = {pair for pair in resistors.pairs(ohms, values) if self._is_in_range(pair.ohms)}
            nearest = sorted(close, key=lambda pair: (abs(ohms / pair.ohms - 1), pair))[:_TRIED]
            # Only these values are decoded. Without those that lack an entry, others are nearest.
            lacking = {value for pair in nearest for value in pair[1:] if not usable(value)}
            if not lacking:
                for connection, *both in nearest:
                    yield from (Pick(own, connection) for own in product(*map(usable, both)))
                return

    def _is_found_again(self, pick: Pick) -> bool:
        """Whether `check` will get these figures for its numbers, which other rows may share."""
        found = ((entry, self.library.find(entry.number)) for entry in pick.entries)
        return all(other and not other.unusable and other.place == e.place for e, other in found)

    # Their order.

    def _doubts(self, pick: Pick) -> tuple[bool, bool, int]:
        """What the library leaves open, the most serious first."""
        return (
            any(entry.lacks_rating for entry in pick.entries),
            any(entry.stock_in_doubt for entry in pick.entries),
            sum(len(picks.unstated(self.ideal, self.role, entry)) for entry in pick.entries),
        )

    def _rank(self, pick: Pick) -> tuple[float, ...]:
        entry, merit = pick.entries[0], 0.0
        if self.kind == "inductor":
            merit = -self._efficiency(pick)
        elif self.kind == "diode":
            merit = (entry.amperes or 0) < self._peak
        elif self.kind == "capacitor" and (case := picks.bias_case(entry)) and entry.value:
            volts = self._working_volts
            kept = capacitor.typical(entry.value, case, entry.volts or volts or 1.0, volts)
            merit = kept < entry.value / 2
        elif self.kind == "resistor" and self.wanted and pick.value:
            merit = round(abs(self.wanted.best / pick.value - 1), 4)
        sizes = zip(*map(_size_and_price, pick.entries), strict=True)
        return *self._doubts(pick), merit, *map(sum, sizes)

    @cached_property
    def _working_volts(self) -> float:
        role = self.ideal.circuit.roles[self.role]
        return float(capacitors.highest_voltage(self.ideal, survey(self.ideal), role))

    @cached_property
    def _peak(self) -> float:
        return stage_of(self.ideal).inductor_currents(survey(self.ideal))[0] or 0.0

    def _efficiency(self, pick: Pick) -> float:
        keys = fitting.keys(self.design, self.role, pick)
        own = {key: keys.get(key) for key in ("inductor", "dcr", "inductor_part")}
        return inductors.efficiency(self.ideal.replace(**own)) or 0.0

    # The verdict on one.

    def _is_futile(self, pick: Pick, trials: list[_Trial]) -> bool:
        """Whether the model has judged an inductor that is as good in every way."""
        own = pick.entries[0]
        judged = (trial.pick.entries[0] for trial in trials if any(trial.faults))
        return self.kind == "inductor" and any(
            (other.value, other.tolerance) == (own.value, own.tolerance)
            and (other.isat or math.inf) >= (own.isat or math.inf)
            and (other.amperes or math.inf) >= (own.amperes or math.inf)
            and (other.dcr or math.inf) <= (own.dcr or math.inf)
            for other in judged
            if not heights.is_too_high(self.design, other.height)
        )

    def _judged(self, pick: Pick) -> _Trial:
        design, role, ideal = self.design, self.role, self.ideal
        differing = fitting.differences(design, role, pick)
        misses = [text for rule, text in differing if rule not in design.ignore]
        misses += filter(None, map(_unavailable, pick.entries))
        if self.kind not in ("inductor", "resistor"):  # these do not change their own stress
            own = picks.outcomes(ideal, survey(ideal), role, pick.entries[0])
            misses += (each.message() for each in _unwaived(design, own))
        if misses:
            return _Trial(pick, misses, math.inf)
        try:
            broken = _broken(_complete(fitting.with_pick(design, role, pick)))
        except InputError as error:
            return _Trial(pick, [f"{error}."], math.inf)
        new = [each for each in broken if _identity(each) not in self._unavoidable]
        cause = {"inductor": "inductor", "rset": "current", "rdim": "current"}.get(role)
        own_faults = [each for each in broken if cause in each.inputs or each in new]
        errors = sum(each.severity == "error" for each in own_faults)
        return _Trial(
            pick,
            [each.message() for each in new],
            sum(each.overshoot() for each in own_faults if each.overshoot),
            (errors, len(own_faults) - errors),
        )

    @cached_property
    def _unavoidable(self) -> set[tuple[object, ...]]:
        """What the design breaks with an ideal component too. An error covers its warning."""
        found = (o for o in _broken(self.ideal) if o.rule != TARGET or self.role != "rset")
        return {(*_identity(each)[:-1], s) for each in found for s in (each.severity, "warning")}

    def _no_match(self, trials: list[_Trial]) -> str:
        start = f"Nothing in the library fits the role {self.role}."
        if trials:
            nearest = min(trials, key=lambda trial: (len(trial.misses), trial.overshoot))
            name, miss = str(nearest.pick), nearest.misses[0]
            why = (
                f", which{miss.removeprefix(name)}" if miss.startswith(f"{name} ") else f". {miss}"
            )
            return f"{start} The nearest is {name}{why}"
        values = list(filter(None, self.library.values(self.kind))) if self.wanted else []
        if not (self.wanted and values):
            return f"{start} It has no usable {self.kind}."
        best, low, high = self.wanted
        value = min(values, key=lambda v: (not self._is_in_range(v), abs(math.log(v / best))))
        entry = self.library.first_of(self.kind, value)
        own, *ends = (show(n, VALUE_UNITS[self.kind]) for n in (value, low, high))
        why = f"is {own}, not {' to '.join(dict.fromkeys(ends))}"
        if self._is_in_range(value):
            harmful = (each.message for each in entry.conflicts if not each.harmless)
            reason = next(harmful, entry.unusable or "another row has the same number")
            why = f"cannot be used: {reason}"
        return f"{start} The nearest is {entry.number or entry.place}, which {why}."


def _identity(each: Outcome) -> tuple[object, ...]:
    return each.rule, each.key, each.source, each.severity


def _singles(entries: Iterable[Entry]) -> Iterator[Pick]:
    return (Pick((entry,)) for entry in entries)


def _unavailable(entry: Entry) -> str:
    why = "obsolete" if entry.obsolete else "out of stock" if entry.stock == 0 else ""
    return f"{entry.number} is {why}." if why else ""


def _size_and_price(entry: Entry) -> tuple[float, float, float]:
    """Return a sort key: the smallest case, then the lowest price, then a diode's drop."""
    case, price = entry.case or "", entry.price()
    area = int(case[:2]) * int(case[2:4]) if len(case) == 4 and case.isdigit() else math.inf
    return area, price.each if price else math.inf, entry.vf or math.inf
