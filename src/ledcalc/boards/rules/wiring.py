"""Accounting for every component in a driver's circuit: it has a role, is harmless, or is named."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from ledcalc.boards.circuit import assign
from ledcalc.boards.circuit.bench import Bench, Corner, Drive
from ledcalc.boards.circuit.cut import Cut
from ledcalc.boards.circuit.graph import Edge, Graph
from ledcalc.boards.circuit.record import Circuit, some_of
from ledcalc.boards.circuit.solver import TooHardError
from ledcalc.boards.components import traits
from ledcalc.boards.components.kinds import DIODES
from ledcalc.boards.records import Component
from ledcalc.boards.rules import ballast, enable, load, polarities, strays, supply
from ledcalc.design.document import Design
from ledcalc.design.operation import currents
from ledcalc.design.operation.leds import banks_without_vf, forward_voltage, stated_vf
from ledcalc.design.rules.inquiry import Case, Inquiry
from ledcalc.errors import quoted
from ledcalc.findings.record import SEVERITIES, Finding, Severity
from ledcalc.values.readers import Span

# On a switching pin, a capacitor alone may be as large as a diode's own, and a snubber's larger.
_MOST_FARADS, _MOST_SNUBBER_FARADS = 100e-12, 2.2e-9
_LEAST_SNUBBER_OHMS = 1.0
# One misplaced component may give any of these, depending on the voltages.
_STRAY = ("stray-current", "wiring-unknown", "zener-clamp")


class Account(NamedTuple):
    findings: list[Finding]
    remarks: list[str]
    least_vin: float  # what is left of the lowest supply after the resistance on its way
    of_load: Callable[[Case], list[Finding]] | None = None  # for other LEDs; None if unsolved


def account(circuit: Circuit, graph: Graph, inquiry: Inquiry) -> Account:
    """Judge a traced circuit. The inquiry's design has the board's values."""
    found: list[Finding] = []
    try:
        cut = Cut(circuit, graph)
        found += (*_opaque(cut), *_shorted_leds(cut), *_spares(cut))
        members = list(dict.fromkeys([*circuit.in_roles(), *circuit.in_series(), *cut.members()]))
        polarised = polarities.polarised(cut, members)
        solved = [_solved(cut, polarised, case) for case in inquiry.plausible]
    except TooHardError:
        return Account([*found, assign.too_large(circuit)], [], inquiry.design.vin.low)
    conducting = (component for group in cut.strays for component in group.components)
    circuit.others = [c for c in dict.fromkeys(conducting) if cut.nets.kind[c] == "zener"]
    found += _in_every_case([findings for findings, _ in solved], inquiry)
    least_vin = inquiry.design.vin.low if inquiry.unknown else solved[0][1]
    return Account(found, polarities.remarks(cut, members), least_vin, partial(of_load, cut))


def _solved(cut: Cut, polarised: list[Component], case: Case) -> tuple[list[Finding], float]:
    circuit, design = cut.circuit, case.design
    highest = case.highest_output
    least_vin, found = supply.drop(cut, design)
    found += (*supply.shorts(cut, design), *_on_switching_pins(cut, design, highest))
    volts = dict.fromkeys(cut.supplies, design.vin.high) | dict.fromkeys(circuit.grounds, 0.0)
    if circuit.paths:
        found += of_load(cut, case)
        corner = _corners(circuit, design, highest)[-1]
        volts = Bench(cut, _drives(circuit, design)).read(corner).volts | volts
    else:
        found += _unsolved(cut)
    found += (*enable.findings(cut, design, volts), *polarities.findings(cut, polarised, volts))
    return found, least_vin


def of_load(cut: Cut, case: Case) -> list[Finding]:
    """What the components in series with the LEDs, and those with no role, do to their current."""
    circuit, design = cut.circuit, case.design
    if not (circuit.paths and (cut.strays or any(path.resistors for path in circuit.paths))):
        return []
    bench = Bench(cut, _drives(circuit, design))
    corners = _corners(circuit, design, case.highest_output)
    return [*ballast.series_findings(bench, design), *strays.findings(bench, corners, design)]


def _in_every_case(cases: list[list[Finding]], inquiry: Inquiry) -> Iterator[Finding]:
    """A fault stands only if every value of the unknown inputs gives it. Otherwise it is a note."""
    if not inquiry.unknown:
        yield from cases[0]
        return

    def mildness(finding: Finding) -> int:
        return SEVERITIES.index(finding.severity)

    alike: dict[tuple[str, str | None], list[tuple[Finding, Case]]] = {}
    for findings, case in zip(cases, inquiry.plausible, strict=True):
        mildest_first = sorted(findings, key=mildness, reverse=True)
        worst = {("" if f.rule in _STRAY else f.rule, f.ref): f for f in mildest_first}
        for key, finding in worst.items():
            alike.setdefault(key, []).append((finding, case))
    for found in alike.values():
        finding, case = max(found, key=lambda pair: mildness(pair[0]))
        values = case.values(inquiry.unknown)
        if len(found) < len(cases):
            finding = finding._replace(
                severity="note",
                message=f"Only for some designs, such as one with {values}: {finding.message}",
            )
        elif len({each for each, _ in found}) > 1:
            finding = finding._replace(message=f"{finding.message} The figures are for {values}.")
        if finding.severity == "note" and any(each.severity != "note" for each, _ in found):
            inquiry.skipped.setdefault(finding.rule, set()).update(inquiry.unknown)
        yield finding


def _drives(circuit: Circuit, design: Design) -> dict[str, Drive]:
    found, brightest = {}, max(currents.full_scale(design)) or design.part.limits.most_per_led
    for pin in circuit.loads:
        bank = currents.banks(design)[load.bank_of(circuit, design, pin)].name
        amperes = load.pin_current(circuit, design, pin) or brightest
        each = amperes / design.strings
        volts = [
            float(forward_voltage(design, bank, stated, each, celsius))
            for stated in stated_vf(design, bank)
            for celsius in design.ambient
        ]
        is_given = f"vf_{bank}" in design.given or (
            "vf" in design.given and bank not in banks_without_vf(design)
        )
        leds = design.leds if circuit.table.in_series else 1
        has_drop = is_given and "ballast" not in design.given
        found[pin] = Drive(amperes, Span(min(volts), max(volts)), leds, has_drop)
    return found


def _corners(circuit: Circuit, design: Design, highest: float) -> list[Corner]:
    """Both ends of the supply, and for an output that is not regulated, its highest too."""
    low, high = design.vin
    outputs = [(low, 0.0, False), (high, high, True), (high, highest, True)]
    if circuit.table.in_series:
        outputs = [(low, 0.0, False), (high, 0.0, False)]
    return [
        Corner(volts, level, logic, output, low_vf)
        for volts, output, low_vf in dict.fromkeys(outputs)
        for logic in [design.logic or volts]
        for level in (logic, 0.0)
    ]


def _place(cut: Cut, net: str) -> str:
    circuit = cut.circuit
    pins = circuit.pinout.nets.items() if circuit.pinout else ()
    if net == circuit.output:
        return f"the output of {circuit.chip.ref}"
    if name := next((name for name, own in pins if own == net), None):
        return f"the {name} pin of {circuit.chip.ref}"
    return f"the {'LEDs' if net in cut.lit else 'setting resistors'} of {circuit.chip.ref}"


def _unknown(
    cut: Cut, at: Component, net: str, why: str, severity: Severity = "warning"
) -> Finding:
    message = f"{at.ref}, {quoted(at.label)}, is on {_place(cut, net)}, {why}."
    if severity != "note":
        message += f" Remove it, or waive wiring-unknown:{at.ref} if it is intended."
    return cut.circuit.finding("wiring-unknown", severity, message, at)


def _opaque(cut: Cut) -> Iterator[Finding]:
    """Chips, connectors and transistors that touch the LEDs, or the resistors that set them."""
    circuit = cut.circuit
    pins = circuit.pinout.nets if circuit.pinout else {}
    idle = {pins[name] for name, load in circuit.loads.items() if not load.paths}
    # A connector that is one pin's way to its LEDs may add others to a pin that has its own.
    exits = {component for load in circuit.loads.values() for component in load.exits}
    lit = {pins[name] for name, load in circuit.loads.items() if load.strings}
    found: dict[Component, str] = {}
    for net in cut.working:
        for component in cut.opaque_on(net):
            if component not in cut.assigned or (component in exits and net in lit):
                found.setdefault(component, net)
    for component, net in found.items():
        if component is circuit.network.adjustable:  # `current-unchecked` reports it
            continue
        if net not in cut.lit:
            yield strays.left_out(circuit, [component])
        if net in idle:  # `led-pin-open` reports the pin
            yield _unknown(cut, component, net, "which has no LED", "note")
        elif component not in exits and _is_idle(cut, component, net):
            yield _unknown(cut, component, net, "and is taken to draw no current", "note")
        else:
            yield _unknown(cut, component, net, "and its effect cannot be worked out")


def _is_idle(cut: Cut, component: Component, net: str) -> bool:
    """Whether it is a FET's gate, a place to measure, or another place to connect the same LEDs."""
    nets, kind = cut.nets, cut.nets.kind[component]
    if kind == "transistor":
        return [pin.name.upper() for pin in component.pins if nets.net_of(pin) == net] == ["G"]
    is_across = len({*cut.lit, cut.circuit.output}.intersection(nets.nets_of(component))) > 1
    if kind == "connector":
        # With only ground beside it, it is for a meter, unless it was meant to bring the supply.
        others = (n for n in nets.nets_of(component) if n != net)
        is_fed = cut.circuit.power and cut.graph.powering(cut.circuit.power.source)
        is_meter = net == cut.circuit.output and is_fed and all(map(cut.is_ground, others))
        return is_across or len(component.pins) == 1 or bool(is_meter)
    is_off_board = any(load.lines for load in cut.circuit.loads.values())
    return is_across and is_off_board and component in cut.graph.powering(net)


def _on_switching_pins(cut: Cut, design: Design, highest: float) -> Iterator[Finding]:
    """These nets have no DC solution, so only a few harmless things are allowed on them."""
    nets, why = cut.nets, "which cannot be solved at DC"
    leaks = _leaks(cut, design, highest)
    for resistor, net in leaks.items():
        yield _unknown(cut, resistor, net, "and can take under 1% of an LED's current", "note")
    for net in cut.switching:
        opaque = cut.opaque_on(net)
        for component in nets.components_on(net):
            is_test_pin = len(component.pins) == 1
            if component in cut.assigned or component in leaks or is_test_pin:
                continue
            is_loose = len(nets.wired_nets(component)) < 2 or component in cut.graph.drivers
            if component in opaque or not (is_loose or _is_damper(cut, component, net, highest)):
                yield _unknown(cut, component, net, why)
    coils = cut.circuit.roles.get("inductor", [])
    for first, second in pairwise(coils):
        if first.first("footprint") == second.first("footprint") and first.ref != second.ref:
            why = f"in parallel with {first.ref}, which lowers the inductance"
            yield _unknown(cut, second, cut.circuit.nets_for("switch")[0], why)


def _leaks(cut: Cut, design: Design, highest: float) -> dict[Component, str]:
    """The resistors on switching pins, with their nets, if together they are too high to matter.

    That says nothing of a net that carries only a signal, such as COMP or RSET.
    """
    circuit, graph = cut.circuit, cut.graph
    pins = [net for net in circuit.nets_for("switch", "flying") if net in cut.switching]
    strong = {*pins, *cut.lit, *cut.supplies, *circuit.grounds}
    edges = [
        edge
        for net in pins
        for edge in graph.edges_on(net)
        if edge.far in strong and graph.ohms(edge) and edge.component not in cut.assigned
    ]
    if not (edges and circuit.paths):
        return {}
    least = min(drive.amperes for drive in _drives(circuit, design).values()) / design.strings
    volts = max(highest, 2 * design.vin.high)  # a pump doubles its supply
    found = {edge.component: edge.near for edge in edges}
    return found if volts / circuit.in_parallel(list(found)) < strays.NOTED * least else {}


def _is_damper(cut: Cut, component: Component, net: str, highest: float) -> bool:
    """Whether it is a snubber, a small capacitor, or a clamp that the output does not reach."""
    nets, circuit = cut.nets, cut.circuit
    far = nets.far_net(component, net)
    if far is None:
        return False
    if nets.kind[component] in DIODES:
        edge = next((e for e in cut.graph.edges_on(net) if e.component is component), None)
        return edge is not None and _is_idle_clamp(cut, edge, highest)
    if any(edge.way == "gap" for edge in cut.graph.edges_of(component)):
        return True
    chain, most = [component], _MOST_FARADS
    if not (cut.is_boundary(far) or far == circuit.output):
        rest = [
            c for c in nets.components_on(far) if c is not component and nets.kind[c] != "probe"
        ]
        if len(rest) != 1:
            return not rest
        chain, most = [component, *rest], _MOST_SNUBBER_FARADS
    values = {nets.kind[member]: circuit.ratings(member).value for member in chain}
    farads, ohms = values.get("capacitor"), values.get("resistor") or 0.0
    return farads is not None and farads <= (most if ohms >= _LEAST_SNUBBER_OHMS else _MOST_FARADS)


def _is_idle_clamp(cut: Cut, edge: Edge, highest: float) -> bool:
    """A diode from ground to SW. A Zener must be rated for the most that the pin may see."""
    kind, circuit = cut.nets.kind[edge.component], cut.circuit
    if edge.sign > 0 or not cut.is_ground(edge.far) or edge.near not in circuit.nets_for("switch"):
        return False
    if kind != "zener":
        return kind != "led"
    working = traits.clamp(edge.component).breakdown
    return working is not None and working > highest + 1


def _shorted_leds(cut: Cut) -> Iterator[Finding]:
    """An LED with both ends on one net, or with an open end, is in no string."""
    nets = cut.nets
    for net in cut.working:
        for led in filter(cut.graph.is_on_one_net, nets.components_on(net, "led")):
            ends = {pin.net for pin in led.pins}
            links = [c for c in nets.links_on(net) if ends.intersection(p.net for p in c.pins)]
            link = next((c for c in links if ends >= {pin.net for pin in c.pins}), None)
            link = link or next(iter(links), None) if len(ends - {None}) > 1 else None
            if len(led.pins) > 1:
                cause = f"{link.ref} shorts {led.ref}" if link else f"{led.ref} is on only one net"
                remedy = (
                    f"Remove {link.ref}, or mark it DNP" if link else "Connect both of its ends"
                )
                message = f"{cause}, so that LED stays dark. {remedy}."
                yield cut.circuit.finding("stray-current", "error", message, link or led)


def _spares(cut: Cut) -> Iterator[Finding]:
    spares = (led for load in cut.circuit.loads.values() for led in load.spares)
    for led in dict.fromkeys(spares):
        why = "as another footprint of an LED; if both are fitted, they share its current"
        yield _unknown(cut, led, cut.nets.nets_of(led)[0], why, "note")


def _unsolved(cut: Cut) -> Iterator[Finding]:
    if left := [c for group in cut.strays for c in group.components]:
        message = (
            f"No LED of {cut.circuit.chip.ref} is connected, so the current in "
            f"{some_of(left)} is not worked out."
        )
        yield cut.circuit.finding("not-checked", "note", message, left[0])
