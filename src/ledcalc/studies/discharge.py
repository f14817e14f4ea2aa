"""Discharging a battery into a design, through the mode changes, to the end."""

from collections import defaultdict
from typing import Literal, NamedTuple

from ledcalc.design.document import Design
from ledcalc.design.kinds.stage import stage_of
from ledcalc.design.operation import operating
from ledcalc.model.battery import Battery, settle
from ledcalc.model.conditions import State
from ledcalc.values.readers import Span

End = Literal["empty", "cutoff", "regulation"]
HOUR = 3600
_STEPS = 10  # a multiple of ten, so that the built-in curves' corners fall between steps
_EXACT = 1e-8  # of the capacity: how closely a mode change or the end is found
_LEAST_AMPERES = 1e-9  # a part file may give no current at all, and the run must still end


class Moment(NamedTuple):
    seconds: float
    open_circuit: float
    terminal: float
    mode: str
    efficiency: float


class Spent(NamedTuple):
    """Time in seconds, and energies in joules."""

    seconds: float = 0.0
    cell: float = 0.0
    esr_loss: float = 0.0
    driver_loss: float = 0.0
    led: float = 0.0


class Discharge:
    """Steps through the charge, and finds each mode change and the end by bisection."""

    def __init__(self, design: Design, battery: Battery, steps: int = _STEPS) -> None:
        self.design, self.part, self.battery = design, design.part, battery
        self.drawn, self.spent = 0.0, Spent()
        self.seconds_by_mode: dict[str, float] = defaultdict(float)
        self.moments: list[Moment] = []
        self._names = stage_of(design).mode_names
        base = operating.conditions(design, battery.open_circuit(0))
        # The part powers up in its lowest mode, so the supply sags from the open-circuit voltage.
        self.state = settle(self.part, battery, 0.0, base, 0.0)
        self._record()
        for target in self._targets(steps):
            while self.drawn < target and not self._ending(self.state):
                self._advance(target)
        self.end: End = self._ending(self.state) or "empty"

    @property
    def hours(self) -> float:
        return self.spent.seconds / HOUR

    @property
    def efficiency_pct(self) -> float | None:
        delivered = self.spent.led + self.spent.driver_loss
        return 100 * self.spent.led / delivered if delivered else None

    @property
    def supplies(self) -> Span:
        """The voltages that the part ran at; if it never ran, the one that it tried."""
        volts = [moment.terminal for moment in self.moments] or [self.state.conditions.vin]
        return Span(min(volts), max(volts))

    def _targets(self, count: int) -> list[float]:
        """Even steps, and the corners of a curve that has few enough of them."""
        curve = self.battery.curve
        steps = {round(curve[-1][0] * step / count, 12) for step in range(1, count)}
        corners = curve[1:-1][:: max(len(curve) // 200, 1)]
        return [*sorted(steps | {round(drawn, 12) for drawn, _ in corners}), curve[-1][0]]

    def _ending(self, state: State) -> End | None:
        if state.conditions.vin < self.battery.cutoff:
            return "cutoff"
        return None if state.point.regulated else "regulation"

    def _mode(self, state: State) -> str:
        name: str = self._names[state.point.mode]
        return name

    def _at(self, drawn: float, near: State | None = None) -> State:
        """Return the state at a later charge. It settles sooner from a state that is `near`."""
        amperes = (near or self.state).point.lit_input_current
        return settle(self.part, self.battery, drawn, self.state.conditions, amperes)

    def _changed(self, state: State) -> bool:
        return bool(self._ending(state)) or self._mode(state) != self._mode(self.state)

    def _advance(self, target: float) -> None:
        """Go to `target`, or just past the first change before it."""
        reached, last = target, self._at(target)
        if self._changed(last):
            reached, last = self.drawn, self.state
            while target - reached > _EXACT:
                state = self._at(middle := (reached + target) / 2, last)
                if self._changed(state):
                    target = middle
                else:
                    reached, last = middle, state
        self._spend(reached, last)
        self.drawn, self.state = reached, last
        self._record()
        if reached != target:
            self.drawn, self.state = target, self._at(target)
            self._record()

    def _spend(self, reached: float, last: State) -> None:
        """Integrate up to `reached` by Simpson's rule; there is no change of mode on the way."""
        middle, share = (self.drawn + reached) / 2, reached - self.drawn
        first, centre = self._rates(self.drawn, self.state), self._rates(middle, self._at(middle))
        rates = zip(first, centre, self._rates(reached, last), strict=True)
        step = Spent(*(share * (start + 4 * mid + end) / 6 for start, mid, end in rates))
        self.spent = Spent(*map(sum, zip(self.spent, step, strict=True)))
        self.seconds_by_mode[self._mode(self.state)] += step.seconds

    def _rates(self, drawn: float, state: State) -> Spent:
        """What the whole capacity would give, if the part stayed in this state."""
        point, vin, coulombs = state.point, state.conditions.vin, self.battery.coulombs
        amperes = max(point.input_current, self.part.enable.shutdown_current.max, _LEAST_AMPERES)
        seconds, source = coulombs / amperes, self.battery.open_circuit(drawn)
        return Spent(
            seconds=seconds,
            cell=source * coulombs,
            esr_loss=(source - vin) * coulombs,
            driver_loss=(point.loss + vin * (amperes - point.input_current)) * seconds,
            led=point.led_power * seconds,
        )

    def _record(self) -> None:
        state, source = self.state, self.battery.open_circuit(self.drawn)
        if not self._ending(state):
            vin, mode, efficiency = state.conditions.vin, self._mode(state), state.point.efficiency
            self.moments.append(Moment(self.spent.seconds, source, vin, mode, efficiency))
