"""Follows a captured supply: under its lockout voltage the part is dark and loses its setting.

The pin's trace is cut at each dropout, and each powered piece is replayed from a shutdown.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from ledcalc.captures.capture import Supply, show_volts
from ledcalc.captures.timing import more_cases, show_time
from ledcalc.design.document import Design
from ledcalc.design.kinds.stage import stage_of
from ledcalc.errors import InputError, quoted
from ledcalc.findings.record import Finding, Severity
from ledcalc.parts.records import Part
from ledcalc.values.readers import Span
from ledcalc.values.units import SECOND, VOLT, show
from ledcalc.wire.timeline import Event, State, Tally, Timeline
from ledcalc.wire.trace import Trace

MAX_DROPOUTS = 10_000
_NOISE_VOLTS = 0.1  # assumed; a supply that returns by less and falls again has not returned
_LOGIC_MIDDLE = 0.5
_SAME_LIGHT = 0.005  # the average of PWM depends a little on where its trace is cut

# Replays a trace. The flag says that the part has just been powered, so it starts from a shutdown.
Player: TypeAlias = Callable[[Trace, bool], Timeline]


class SupplyEvent(Event):
    """A `shutdown`, `enable` or `start` that the supply causes, and not the pin."""


class Lockout(NamedTuple):
    volts: float  # of a typical part
    spread: Span  # of any part
    source: str
    is_assumed: bool


class Dropout(NamedTuple):
    """A time under the lockout voltage. It starts or ends at infinity if the capture cuts it."""

    start: float
    end: float
    lowest: float


def lockout_of(part: Part) -> Lockout:
    """Return the part's lockout, or else assume its lowest rated supply."""
    if uvlo := stage_of(Design(part, {})).lockout:
        return Lockout(uvlo.typ, Span(uvlo.min, uvlo.max), uvlo.source, False)
    rated = part.limits.vin
    return Lockout(rated.min, Span(-math.inf, rated.min), rated.source, True)


def find_dropouts(supply: Supply, volts: float) -> list[Dropout]:
    """Return the times for which the supply is under `volts`. A sample holds until the next."""
    import numpy as np

    times, values = np.asarray(supply.times), np.asarray(supply.volts)
    limit = np.float32(_LOGIC_MIDDLE if supply.is_logic else volts)
    under = values < limit
    firsts = np.flatnonzero(np.diff(under, prepend=not under[0]))  # of each run on one side
    is_noise = np.maximum.reduceat(values, firsts) < limit + _NOISE_VOLTS
    is_noise[[0, -1]] = False
    is_out = under[firsts] | is_noise
    kept = np.flatnonzero(np.diff(is_out, prepend=not is_out[0]))
    firsts, is_out = firsts[kept], is_out[kept]
    if is_out.sum() > MAX_DROPOUTS:
        message = (
            f"{quoted(supply.channel)} drops out over {MAX_DROPOUTS:,} times; is it the supply?"
        )
        raise InputError(message, "--supply-channel")
    ends = [-math.inf, *times[firsts[1:]].tolist(), math.inf]
    lowest = np.minimum.reduceat(values, firsts)
    return [Dropout(ends[n], ends[n + 1], float(lowest[n])) for n in np.flatnonzero(is_out)]


def play(player: Player, trace: Trace, dropouts: Sequence[Dropout]) -> Timeline:
    """Return the timeline of a part that has no supply during `dropouts`."""
    if not dropouts:
        return player(trace, False)
    first, last = trace.times[0], trace.times[-1]
    banks = len(player(Trace([first, first], b"\0"), True).final.light or ())
    dark, whole = State("shutdown", (0.0,) * banks), Timeline(trace)
    if dropouts[0].start > first:
        _append(whole, player(_piece(trace, first, dropouts[0].start), False))
    stops = [*(dropout.start for dropout in dropouts[1:]), last]
    for dropout, stop in zip(dropouts, stops, strict=True):
        start = max(dropout.start, first)
        whole.add(SupplyEvent(start, "shutdown", dark, min(dropout.end, last) - start))
        whole.final, whole.final_choices = dark, []
        whole.final_wave = whole.envelope_period = whole.unfinished = None
        if dropout.end <= last:
            _append(whole, player(_piece(trace, dropout.end, stop), True), powered_up=True)
    return whole


def _index_at(trace: Trace, time: float) -> int:
    return min(bisect_right(trace.times, time), len(trace.levels)) - 1


def _piece(trace: Trace, start: float, end: float) -> Trace:
    first = _index_at(trace, start)
    stop = max(bisect_left(trace.times, end), first + 1)
    times = [start, *trace.times[first + 1 : stop], end]
    return trace._replace(times=times, levels=trace.levels[first:stop])


def _append(whole: Timeline, piece: Timeline, powered_up: bool = False) -> None:
    """Continue `whole` with `piece`, whose end becomes its end."""
    events, earlier_waves = piece.events(), len(whole.waves)
    omitted = piece.count - len(events)
    if powered_up:
        start = events.pop(0)
        if events and (events[0].kind, events[0].time) == ("enable", start.time):
            start = events.pop(0)
        is_off = start.state.mode == "shutdown"
        events.insert(0, SupplyEvent(start.time, "start" if is_off else "enable", start.state))
    for event in events:
        whole.add(event)
    whole.count += omitted
    whole.waves[earlier_waves:] = piece.waves  # with those left out of the events
    whole.gaps += piece.gaps
    for key, tally in piece.violations.items():
        _add_tally(whole.violations.setdefault(key, Tally()), tally)
    _add_tally(whole.unresolved, piece.unresolved)
    whole.final, whole.final_choices = piece.final, piece.final_choices
    whole.final_wave, whole.envelope_period = piece.final_wave, piece.envelope_period
    whole.unfinished = piece.unfinished


def _add_tally(total: Tally, more: Tally) -> None:
    count = total.count + more.count
    for case in more.cases:
        total.add(*case)
    total.count = count


class Powered:
    """The replay of a typical part on the captured supply, and what there is to say about it."""

    def __init__(self, part: Part, supply: Supply, trace: Trace, player: Player) -> None:
        self.part, self.supply, self.trace, self.player = part, supply, trace, player
        self.lockout = lockout_of(part)
        self.dropouts = self._dropouts(self.lockout.volts)
        self.timeline = play(player, trace, self.dropouts)

    def _dropouts(self, volts: float) -> list[Dropout]:
        first, last = self.trace.times[0], self.trace.times[-1]
        found = find_dropouts(self.supply, volts)
        return [dropout for dropout in found if dropout.end > first and dropout.start <= last]

    @property
    def starts_unpowered(self) -> bool:
        return bool(self.dropouts) and self.dropouts[0].start <= self.trace.times[0]

    def remark(self) -> str:
        """Say what was taken as the lockout."""
        name, volts = quoted(self.supply.channel), show(self.lockout.volts, VOLT)
        if self.supply.is_logic:
            return f"The supply {name} has only levels: a low is taken as under the lockout."
        seen = f"The supply is {show_volts(self.supply.span)}"
        if self.lockout.is_assumed:
            return f"{seen}. The part states no lockout, so its lowest rating, {volts}, is assumed."
        return f"{seen}; the typical lockout is {volts}."

    def findings(self, is_target_met: bool) -> Iterator[Finding]:
        """One finding for the dropouts. It is an error if the last leaves the LEDs wrong."""
        faults = [dropout for dropout in self.dropouts if not self._is_idle(dropout)]
        if not faults:
            return
        first, *later = faults
        start, end = max(first.start, self.trace.times[0]), self.trace.times[-1]
        lasting = "to the end" if first.end > end else f"for {show(first.end - start, SECOND)}"
        level = "low"
        if not self.supply.is_logic:
            level = f"as low as {show(first.lowest, VOLT, 3)}"
        message = (
            f"From {show_time(start)} {lasting}, the supply is {level}, under the "
            f"{'assumed ' * self.lockout.is_assumed}lockout of {show(self.lockout.volts, VOLT)}. "
            "The part goes dark, ignores its pin, and loses any setting."
            f"{more_cases(len(later), [dropout.start for dropout in later[:3]])} "
            "Keep the supply up, or set the part again when it returns."
        )
        is_lasting = not (is_target_met or self.lockout.is_assumed) and self._is_never_restored()
        severity: Severity = "error" if is_lasting else "warning"
        yield Finding("undervoltage-lockout", severity, message, self.lockout.source)

    def _is_idle(self, dropout: Dropout) -> bool:
        """Whether nothing is lost: it is the power-up, or the part is shut down throughout."""
        first, last = self.trace.times[0], self.trace.times[-1]
        start, end = max(dropout.start, first), min(dropout.end, last)
        levels = _piece(self.trace, start, end).levels
        if dropout.start <= first and dropout.end <= last:
            return b"\1\0" not in levels
        if levels != b"\0":
            return False
        # Only the low that the dropout lies in can show that the part was shut down.
        low = _index_at(self.trace, start)
        around = _piece(self.trace, self.trace.times[max(low - 1, 0)], end)
        return self.player(around, low > 0).final.mode == "shutdown"

    def _is_never_restored(self) -> bool:
        """Whether a steady supply would end differently, and no pulse follows the return."""
        back, last = self.dropouts[-1].end, self.trace.times[-1]
        if back < last and b"\1\0" in _piece(self.trace, back, last).levels:
            return False
        steady = self.player(self.trace, self.starts_unpowered).final
        return steady.light is not None and not _is_alike(steady, self.timeline.final)

    def doubts(self) -> Iterator[Finding]:
        """The findings that put the final currents in doubt."""
        supply, final, rated = self.supply, self.timeline.final, self.part.limits.vin
        if gaps := supply.gaps:
            message = (
                f"At {show_time(gaps[0])}, the capture has no value for the supply."
                f"{more_cases(len(gaps) - 1, list(gaps[1:4]))} The replay takes it as unchanged."
            )
            yield Finding("capture-gap", "warning", message, "the capture")
        if supply.is_logic:
            return
        if (volts := self._lockout_that_ends_differently()) is not None:
            part = f"A part whose lockout is {show(volts, VOLT)}, which its limits allow,"
            if self.lockout.is_assumed:
                part = f"A part that keeps working under its rated {show(rated.min, VOLT)}"
            message = f"{part} ends in another state. Keep the supply over {show(rated.min, VOLT)}."
            yield Finding("supply-margin", "warning", message, self.lockout.source)
        at_end = supply.volts[max(bisect_right(supply.times, self.trace.times[-1]) - 1, 0)]
        at_end = min(max(at_end, supply.span.low), supply.span.high)  # it may be over-range
        if any(final.light or ()) and not rated.min <= round(at_end, 5) <= rated.max:
            message = (
                f"The supply ends at {show(at_end, VOLT, 3)}, outside the rated "
                f"{show_volts(Span(rated.min, rated.max))}, so the currents may differ. Check the "
                "supply, the channel's unit and the probe's factor."
            )
            yield Finding("supply-margin", "warning", message, rated.source)

    def _lockout_that_ends_differently(self) -> float | None:
        for volts in self.lockout.spread:
            dropouts = self._dropouts(volts)
            if dropouts != self.dropouts:
                final = play(self.player, self.trace, dropouts).final
                if not _is_alike(final, self.timeline.final):
                    return volts
        return None


def _is_alike(one: State, other: State) -> bool:
    if one.light is None or other.light is None:
        return one.light is other.light
    pairs = zip(one.light, other.light, strict=True)
    same_light = all(math.isclose(a, b, rel_tol=_SAME_LIGHT) for a, b in pairs)
    return same_light and bool(one.lockout) == bool(other.lockout)
