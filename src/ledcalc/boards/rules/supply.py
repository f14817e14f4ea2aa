"""The supply's voltage at a driver: by its net's name, and after the drop on its way."""

from collections.abc import Iterator

from ledcalc.boards.circuit import bench
from ledcalc.boards.circuit.cut import Cut
from ledcalc.boards.circuit.graph import Graph, nets_of
from ledcalc.boards.circuit.nets import may_be_supply, named_volts
from ledcalc.boards.circuit.record import Circuit, Feed
from ledcalc.boards.circuit.solver import GROUND as ZERO
from ledcalc.boards.circuit.solver import leaving
from ledcalc.boards.rules.strays import SHORT_AMPERES
from ledcalc.design.document import Design
from ledcalc.design.operation.survey import quick_survey
from ledcalc.errors import quoted
from ledcalc.findings.record import Finding, Severity
from ledcalc.parts.circuit import GROUND, INDUCTOR, SUPPLY
from ledcalc.values.readers import Span
from ledcalc.values.units import AMPERE, OHM, VOLT, show

_RAIL_TOLERANCE, _DIODE_VOLTS = 0.02, 0.7
_NOTED_DROP = 0.02  # of the supply
_MOST_GROUND_VOLTS = 0.005  # a twentieth of the lowest reference voltage
_ROUNDS, _MOST_AMPERES = 12, 10.0


def rail_volts(circuit: Circuit) -> float | None:
    """The voltage in the name of VIN's supply; None if the LEDs' power may come at another."""
    feed, power = circuit.feeds.get(SUPPLY), circuit.power
    if feed is None or any(circuit.nets.components_on(net, "zener") for net in feed.nets[:-1]):
        return None
    volts = named_volts(feed.source)
    is_apart = power and power.source != feed.source and not circuit.table.assumes_defaults
    return None if is_apart and (volts or 0) <= circuit.part.limits.vin.max else volts


def named_rail(
    circuit: Circuit, design: Design
) -> tuple[dict[str, object], list[str], list[Finding]]:
    """Return the design key, the remark and the findings that follow from the supply's name."""
    volts, found = rail_volts(circuit), list(_own_rail(circuit))
    if not volts:
        return {}, [], found
    feed = circuit.feeds[SUPPLY]
    if "vin" not in design.given:
        remark = (
            f"The supply is taken to be {show(volts, VOLT)}, from the net {quoted(feed.source)}."
        )
        return {"vin": Span(volts, volts)}, [remark], found
    least = volts * (1 - _RAIL_TOLERANCE) - _DIODE_VOLTS * sum(e.way == "diode" for e in feed.route)
    if design.vin.high < least or design.vin.low > volts * (1 + _RAIL_TOLERANCE):
        given = " to ".join(show(end, VOLT) for end in dict.fromkeys(design.vin))
        message = (
            f"{circuit.chip.ref} is fed from the net {quoted(feed.source)}, but the design's "
            f"vin is {given}. The design's is checked; make them agree."
        )
        found.append(circuit.finding("design-difference", "warning", message, source="the design"))
    return {}, [], found


def _own_rail(circuit: Circuit) -> Iterator[Finding]:
    """The model has one supply, so an inductor or LEDs on another are checked as if on VIN's."""
    pin, power = circuit.feeds.get(SUPPLY), circuit.power
    if pin and power and (other := power.source) not in pin.nets:
        what = "inductor is" if INDUCTOR.name in circuit.feeds else "LEDs are"
        message = (
            f"The {what} fed from {quoted(other)}, and VIN of {circuit.chip.ref} from "
            f"{quoted(pin.source)}. Both are checked at vin."
        )
        yield circuit.finding("not-checked", "note", message)
        if other in circuit.nets_for("enable") and not may_be_supply(other):
            message = (
                f"The {what} fed from {quoted(other)}, the signal that enables "
                f"{circuit.chip.ref}. A signal cannot carry that current; use the supply."
            )
            yield circuit.finding("supply-wiring", "warning", message)


def drop(cut: Cut, design: Design) -> tuple[float, list[Finding]]:
    """Return the lowest voltage that the power stage gets, and the findings about its feeds.

    The input current rises as the voltage falls, so the two are found by turns. A diode's own drop
    is for the design's `vin` to allow for.
    """
    circuit, graph, low = cut.circuit, cut.graph, design.vin.low
    pin, power, least = circuit.feeds.get(SUPPLY), circuit.power, circuit.part.limits.vin.min
    if not (pin and power and any(feed.route for feed in circuit.feeds.values())):
        return low, []
    inner = dict.fromkeys(pin.nets[:-1] + power.nets[:-1])
    others = [edge for group in cut.groups(inner) for edge in group.edges]
    branches = bench.resistances(cut, pin.route + power.route)
    branches += (branch for edge in others for branch in bench.branches_of(cut, edge))
    ends = set(nets_of(others)) - inner.keys()
    held = bench.rails(cut, ends | {power.source}, low) | {pin.source: low}
    volts, drawn = dict.fromkeys((pin.start, power.start), low), 0.0
    for _ in range(_ROUNDS):
        before, drawn = volts[power.start], _input_amperes(design, volts[power.start])
        loads = {pin.start: circuit.table.quiescent} | {power.start: drawn}
        volts = graph.solver.solve(branches, held, loads)
        if volts[power.start] < least / 2 or abs(volts[power.start] - before) < 1e-3:
            break
    found = list(_ground(circuit, graph, drawn))
    for feed in dict.fromkeys((pin, power)):
        lost = held[feed.source] - volts[feed.start]
        if lost > _NOTED_DROP * low:
            fails = volts[feed.start] < (least if feed is pin else least / 2) <= low
            through = -leaving(bench.resistances(cut, feed.route), volts, feed.start)
            found.append(_dropped(cut, feed, through, volts[feed.start], fails))
    is_sound = all(finding.severity != "error" for finding in found)
    is_noted = volts[power.start] < low * (1 - _NOTED_DROP)
    return max(volts[power.start], min(least, low)) if is_sound and is_noted else low, found


def _input_amperes(design: Design, volts: float) -> float:
    states = quick_survey(design.undimmed().replace(vin=Span(volts, volts))).nominal
    return min(_MOST_AMPERES, max(float(state.point.lit_input_current) for state in states))


def _dropped(cut: Cut, feed: Feed, amperes: float, left: float, fails: bool) -> Finding:
    circuit = cut.circuit
    at = max(feed.route, key=lambda edge: cut.graph.resistance([edge])).component
    is_pin = feed.start == circuit.feeds[SUPPLY].start
    fed = f"the {'VIN pin' if is_pin else 'power stage'} of {circuit.chip.ref}"
    start = f"{at.ref}, {quoted(at.label)}, is in series with {fed}"
    if fails:
        message = (
            f"{start}, and cannot carry its current at the lowest supply: less than "
            f"{show(circuit.part.limits.vin.min, VOLT)} is left. Fit a lower resistance."
        )
        return circuit.finding("supply-wiring", "error", message, at)
    message = (
        f"{start}. At the lowest supply it carries {show(amperes, AMPERE, 3)}, and leaves "
        f"{show(left, VOLT, 3)}."
    )
    return circuit.finding("supply-wiring", "note", message, at)


def _ground(circuit: Circuit, graph: Graph, amperes: float) -> Iterator[Finding]:
    route = circuit.feeds[GROUND].route if GROUND in circuit.feeds else ()
    if (ohms := graph.resistance(route)) * amperes > _MOST_GROUND_VOLTS:
        at = max(route, key=lambda edge: graph.resistance([edge])).component
        message = (
            f"The GND pin of {circuit.chip.ref} reaches ground only through {at.ref}, whose "
            f"{show(ohms, OHM)} must carry {show(amperes, AMPERE, 3)}. Ground the pin directly."
        )
        severity: Severity = "error" if ohms * amperes > 20 * _MOST_GROUND_VOLTS else "warning"
        yield circuit.finding("supply-wiring", severity, message, at)


def shorts(cut: Cut, design: Design) -> Iterator[Finding]:
    """The supply's other loads are not the driver's business, unless one is a short circuit."""
    for net in sorted(cut.supplies):
        cut.graph.solver.spend(len(cut.graph.edges_on(net)) // 16)
        for edge in cut.graph.edges_on(net):
            if edge.way in ("gap", "switch") or not cut.is_ground(edge.far):
                continue
            if cut.nets.kind[edge.component] == "led" or cut.graph.ohms(edge) is None:
                continue
            volts = {net: bench.rails(cut, [net], design.vin.low)[net], ZERO: 0.0}
            if leaving(bench.branches_of(cut, edge), volts, net) > SHORT_AMPERES:
                part = edge.component
                message = (
                    f"{part.ref}, {quoted(part.label)}, shorts the supply of "
                    f"{cut.circuit.chip.ref} to ground. Remove it, or correct the wiring."
                )
                yield cut.circuit.finding("stray-current", "error", message, part)
