"""The DC model of a cut: the chip as its pins' behaviour, and diodes as straight segments."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from ledcalc.boards.circuit import resistors
from ledcalc.boards.circuit.cut import Cut, Group
from ledcalc.boards.circuit.graph import Edge
from ledcalc.boards.circuit.nets import named_volts
from ledcalc.boards.circuit.record import LEAST_LED_VOLTS, String
from ledcalc.boards.circuit.resistors import FEEDBACK, PIN
from ledcalc.boards.circuit.solver import GROUND, WIRE, Branch, leaving
from ledcalc.boards.components import traits
from ledcalc.boards.components.kinds import other_than_schottky
from ledcalc.parts.circuit import SUPPLY
from ledcalc.values.readers import Span

# The knees and slopes of a typical small diode, from microamperes to an ampere. All are assumed.
_SCHOTTKY = ((0.02, 1e3), (0.15, 20.0), (0.3, 0.5))
_JUNCTION = ((0.3, 10e3), (0.45, 300.0), (0.65, 1.0))
_BREAKDOWN_OHMS = 1.0
_ZENER_KNEE = 0.98  # of its stated voltage, at which it already carries milliamperes
_KNEE = 0.9  # an LED starts to conduct at this share of its forward voltage
_SEARCH_STEPS = 60


class Drive(NamedTuple):
    """What an LED pin is asked to do."""

    amperes: float
    vf: Span
    leds: int  # in series, if they are off the board
    has_drop: bool  # `vf` may include the drop of the resistors in series


class Corner(NamedTuple):
    supply: float
    signals: float  # the level of every control signal
    logic: float  # their high level
    least_output: float = 0.0  # an output that is not regulated may be above what the LEDs need
    low_vf: bool = False


class Reading(NamedTuple):
    volts: dict[str, float]
    leds: dict[Edge, float]  # each LED's current, as a share of what it should carry
    setting: float  # the amperes out of an RSET pin
    output: float  # the amperes out of the output


def branches_of(cut: Cut, edge: Edge, led: tuple[float, float] = (2.0, 0.02)) -> list[Branch]:
    """The segments of a component with no role. `led` is an LED's voltage at a current.

    A resistor of unknown value is a wire, and a diode of unknown polarity is the way round in
    which it does not conduct.
    """
    near, far = (GROUND if cut.is_ground(net) else net for net in (edge.near, edge.far))
    if edge.way != "diode":
        return [Branch(near, far, cut.graph.ohms(edge) or WIRE)]
    component, kind = edge.component, cut.nets.kind[edge.component]
    anode, cathode = (far, near) if edge.sign < 0 else (near, far)
    segments: Sequence[tuple[float, float]] = ()
    if edge.sign:
        is_junction = kind == "zener" or other_than_schottky(component)
        segments = [_segment(*led)] if kind == "led" else _JUNCTION if is_junction else _SCHOTTKY
    found = [Branch(anode, cathode, ohms, knee, True) for knee, ohms in segments]
    if kind == "zener" and (volts := traits.clamp(component).breakdown):
        volts *= _ZENER_KNEE
        ways = [(cathode, anode)] + ([] if edge.sign else [(anode, cathode)])
        found += (Branch(*way, _BREAKDOWN_OHMS, volts, True) for way in ways)
    return found


def resistances(cut: Cut, route: Iterable[Edge]) -> list[Branch]:
    """These edges and those in parallel with them. Anything but a resistor is a wire."""
    edges = dict.fromkeys(own for edge in route for own in cut.graph.beside(edge))
    return [Branch(edge.near, edge.far, cut.graph.ohms(edge) or WIRE) for edge in edges]


def _segment(volts: float, amperes: float) -> tuple[float, float]:
    return volts * _KNEE, max(volts * (1 - _KNEE) / amperes, WIRE)


def rails(cut: Cut, nets: Iterable[str], supply: float) -> dict[str, float]:
    """The rails among these nets. One whose name gives no voltage is taken for the supply."""
    feed = cut.circuit.feeds.get(SUPPLY)
    own = feed.nets if feed else ()
    found = (net for net in nets if cut.is_rail(net))
    return {net: supply if net in own else named_volts(net) or supply for net in found}


class Bench:
    """Solves the circuit with its roles alone, or with other components added."""

    def __init__(self, cut: Cut, drives: Mapping[str, Drive]) -> None:
        self.cut, self.circuit, self.solver = cut, cut.circuit, cut.graph.solver
        circuit, table = cut.circuit, cut.circuit.table
        self.drives, self.pins = drives, {pin.name: pin for pin in table.pins}
        self.paths = [(pin, path) for pin in drives for path in circuit.loads[pin].paths]
        self.nominal: dict[Edge, float] = defaultdict(float)
        self.drawn: dict[str, float] = defaultdict(float)
        self.headroom: dict[str, float] = {}
        for pin, path in self.paths:
            amperes, foot = drives[pin].amperes / len(circuit.loads[pin].paths), path.route[-1].far
            self.drawn[foot] += amperes
            self.headroom[foot] = volts.typ if (volts := self.pins[pin].volts) else 0.0
            for edge in (edge for edge in path.route if edge.way == "diode"):
                self.nominal[edge] += amperes
        self.tops = {path.route[0].near for _, path in self.paths}
        self.led_amperes = min(self.nominal.values())
        edges = (edge for _, path in self.paths for edge in path.route if edge.way != "diode")
        self.series = resistances(cut, edges)
        self.setting = self._setting()
        self.drops: dict[String, float] = {}  # across all that is in series with each string's LEDs
        self._volts = self._from_zero(False)
        self.drops = {path: sum(map(self.drop_across, path.route)) for _, path in self.paths}
        self._needed: dict[bool, float] = {}

    def drop_across(self, edge: Edge) -> float:
        """The volts across an edge of a string, unless it is an LED."""
        return 0.0 if edge.way == "diode" else self._volts[edge.near] - self._volts[edge.far]

    def hogging(self) -> float:
        """The highest current in an LED on the board, as a share of what it should carry."""
        volts, leds = self._from_zero(False), set(self.circuit.leds)
        own = ((e, branch) for e, branch in self._leds(False).items() if e.component in leds)
        return max((branch.amperes(volts) / self.nominal[e] for e, branch in own), default=1.0)

    def _setting(self) -> list[Branch]:
        """Empty if the resistance is not known."""
        circuit, legs = self.circuit, self.circuit.network.legs
        pins = circuit.nets_for("set", "feedback")
        if not (pins and circuit.is_read(legs) and circuit.resistance(legs)):
            return []
        names = {PIN: circuit.foot or pins[0], FEEDBACK: pins[0]}
        return [
            branch._replace(
                start=names.get(branch.start, branch.start), end=names.get(branch.end, branch.end)
            )
            for branch in resistors.branches(legs, circuit.ohms)
        ]

    def _leds(self, low_vf: bool) -> dict[Edge, Branch]:
        found = {}
        for pin, path in self.paths:
            drive = self.drives[pin]
            count = max(drive.leds, len(path.leds)) if self.circuit.loads[pin].lines else 0
            each = drive.vf.low if low_vf else drive.vf.high
            less = each - self.drops.get(path, 0.0) / (count or len(path.leds))
            each = less if drive.has_drop and less >= LEAST_LED_VOLTS else each
            for edge in (edge for edge in path.route if edge.way == "diode"):
                number = 1 if edge.component in path.leds else count - len(path.leds)
                knee, ohms = _segment(each * number, self.nominal[edge])
                found[edge] = Branch(edge.near, edge.far, ohms, knee, True)
        return found

    def _from_zero(self, low_vf: bool) -> dict[str, float]:
        """The voltages if the anodes were at 0 V, and each pin still drew its current."""
        branches = [*self._leds(low_vf).values(), *self.series]
        return self.solver.solve(branches, dict.fromkeys(self.tops, 0.0), self.drawn)

    def needed(self, low_vf: bool = False) -> float:
        """The output voltage that gives every pin its headroom."""
        if low_vf not in self._needed:
            volts = self._from_zero(low_vf)
            self._needed[low_vf] = max(least - volts[net] for net, least in self.headroom.items())
        return self._needed[low_vf]

    def extra(self, edge: Edge) -> list[Branch]:
        vf = next(iter(self.drives.values())).vf.low
        return branches_of(self.cut, edge, (vf, self.led_amperes))

    def read(self, corner: Corner, groups: Sequence[Group] = ()) -> Reading:
        leds = self._leds(corner.low_vf)
        added = [branch for group in groups for edge in group.edges for branch in self.extra(edge)]
        held, clamps = self._surroundings(corner, {net for group in groups for net in group.nets})
        branches = [*leds.values(), *self.series, *self.setting, *added, *clamps]
        set_pins = self.circuit.nets_for("set") if self.setting else []
        for name in self.circuit.table.pins_for("set") if set_pins else ():
            held[set_pins[0]] = figure.typ if (figure := self.pins[name].volts) else 0.0
        if self.circuit.table.in_series:
            volts = self._regulated(branches, held, corner)
        else:
            output = max(self.needed(corner.low_vf), corner.least_output)
            held |= dict.fromkeys(self.tops, output) | rails(self.cut, self.tops, corner.supply)
            # A pin cannot draw its current from below ground.
            floors = [Branch(GROUND, net, WIRE, one_way=True) for net in self.drawn]
            volts = self.solver.solve(branches + floors, held, self.drawn)
        return Reading(
            volts,
            {edge: branch.amperes(volts) / self.nominal[edge] for edge, branch in leds.items()},
            sum(max(leaving(branches, volts, net), 0.0) for net in set_pins),
            sum(leaving(branches, volts, net) for net in self.tops),
        )

    def _surroundings(
        self, corner: Corner, nets: set[str]
    ) -> tuple[dict[str, float], list[Branch]]:
        """The voltages that the rest of the board holds, and the diodes of its input pins."""
        cut, clamps = self.cut, []
        held = rails(cut, nets, corner.supply)
        for net in sorted(nets - held.keys() - cut.working.keys()):
            if cut.is_ground(net) or not cut.is_boundary(net):
                continue
            lower = [
                e for e in cut.graph.edges_on(net) if e.way == "resistor" and cut.is_ground(e.far)
            ]
            if net in self.circuit.nets_for("enable"):  # while it is low, the driver is off
                held[net] = corner.logic
            elif lower and net not in self.circuit.network.controls and self._is_tap(net):
                clamps += [Branch(net, GROUND, WIRE, corner.logic, True)]
                clamps += [branch for edge in lower for branch in self.extra(edge)]
            else:
                held[net] = corner.signals
        return held, clamps

    def _is_tap(self, net: str) -> bool:
        """Whether a net is the middle of a divider that measures the output."""
        cut = self.cut
        ends = {edge.far for edge in cut.graph.edges_on(net) if not cut.is_ground(edge.far)}
        is_read = all(cut.nets.kind[c] == "other" for c in cut.opaque_on(net))
        return is_read and ends <= self.tops

    def _regulated(
        self, branches: list[Branch], held: dict[str, float], corner: Corner
    ) -> dict[str, float]:
        """A boost moves its output until its LED pin has its current, or FB its voltage."""
        ((foot, amperes),) = self.drawn.items()
        sensed = self.circuit.nets_for("feedback") if self.setting else []
        pin, wanted = (sensed[0], 0.0) if sensed else (foot, amperes)
        volts: dict[str, float] = {}

        def surplus(output: float) -> float:
            own = held | dict.fromkeys(self.tops, output) | {pin: self.headroom[foot]}
            volts.update(self.solver.solve(branches, own, near=volts))
            return (-leaving(branches, volts, pin) - wanted) / amperes

        needed = self.needed(corner.low_vf)
        _find_zero(surplus, needed, 2 * needed)
        return volts


def _find_zero(rising: Callable[[float], float], guess: float, most: float) -> None:
    """Call a rising function until it is zero, or its argument reaches 0 or `most`."""
    low, high, last = 0.0, most, (guess * 0.999, 0.0)
    for step in range(_SEARCH_STEPS):
        value = rising(guess)
        low, high = (guess, high) if value < 0 else (low, guess)
        if abs(value) < 1e-7 or high - low < 1e-9 * most:
            return
        slope = (value - last[1]) / (guess - last[0]) if step else 0.0
        secant = guess - value / slope if slope > 0 else -1.0
        last = guess, value
        if step == 0:
            guess *= 0.999 if value > 0 else 1.001
        else:  # every third step halves the interval, in case the secant creeps
            guess = secant if low < secant < high and step % 3 else (low + high) / 2
