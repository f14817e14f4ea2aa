"""All else that hangs on the RSET pin, and whether the dimming resistor is wired for its method."""

from collections.abc import Iterator

from ledcalc.boards.circuit import clamps, resistors, switches
from ledcalc.boards.circuit.copies import are_alternatives
from ledcalc.boards.circuit.nets import may_be_supply, named_ground, named_supply
from ledcalc.boards.circuit.pinout import Pinout
from ledcalc.boards.circuit.record import Circuit
from ledcalc.boards.circuit.resistors import GROUND, PIN, Branch
from ledcalc.boards.records import Component
from ledcalc.design.document import Design
from ledcalc.design.kinds.dimmer import resistor_names
from ledcalc.design.rules import current as current_rules
from ledcalc.errors import listed, quoted
from ledcalc.findings.record import Finding, Severity
from ledcalc.model import current
from ledcalc.values.units import MILLI, OHM, VOLT, show, show_ma

_RULE = "rset-wiring"
_SMALL = 0.1  # of the dimming resistor, for a pull-up in series with it


def findings(circuit: Circuit, design: Design, pins: Pinout) -> Iterator[Finding]:
    network = circuit.network
    for rail in dict.fromkeys(branch.ends[1] for branch in network.pulls):
        yield _pulled_up(circuit, design, pins, rail)
    for bypass in network.bypasses:
        yield from _bypassed(circuit, design, bypass)
    for control in network.controls if design.has_network else ():
        yield from _against_method(circuit, design, pins, control)
        if design.method == "logic" and control != pins.nets["RSET"]:
            yield from _not_floating(circuit, _pull_ups(circuit, pins, control))
    yield from _uncounted(circuit)


def _pulled_up(circuit: Circuit, design: Design, pins: Pinout, rail: str) -> Finding:
    network, pin = circuit.network, circuit.part.need_rset()
    pulls = [branch.component for branch in network.pulls if branch.ends[1] == rail]
    message = (
        f"The RSET pin of {circuit.chip.ref} is pulled up to {quoted(rail)} by "
        f"{listed([pull.ref for pull in pulls], 'and')}, which takes "
    )
    severity: Severity = "warning"
    by_resistor = {b.component: b for b in network.branches + network.dimming + network.pulls}
    branches = by_resistor.values()  # at full scale, with each dimming resistor grounded
    if rail == pins.nets["VIN"] and all(circuit.nets.ohms(b.component) for b in branches):
        siemens = resistors.conductances(branches, circuit.nets.ohms, rail)
        per_volt = pin.gain.typ * siemens.get(frozenset((PIN, rail)), 0.0)
        full = pin.gain.typ * pin.voltage.typ * siemens.get(frozenset((PIN, GROUND)), 0.0)
        taken = {v: min(per_volt * (v - pin.voltage.typ), full) for v in design.vin}
        amounts = [f"{show_ma(taken[v] / MILLI)} at {show(v, VOLT)}" for v in taken]
        if min(taken.values()) >= full:
            severity = "error"
            message += f"all the current away at {show(design.vin.low, VOLT)}: the LEDs are dark."
        else:
            message += f"away {listed(amounts, 'and')}."
    else:
        message += "current away from the LEDs."
    message += " The current shown does not count this. Remove the pull-up."
    return circuit.finding(_RULE, severity, message, pulls[0], pin.gain.source)


def _bypassed(circuit: Circuit, design: Design, bypass: Branch) -> Iterator[Finding]:
    switch, chip, pin = bypass.component, circuit.chip.ref, circuit.part.need_rset()
    if set(bypass.ends) == {PIN, GROUND}:
        message = (
            f"When {switch.ref} conducts, it shorts the RSET pin of {chip} to ground, so nothing "
            "sets the current. Put a resistor in series with it."
        )
        yield circuit.finding(_RULE, "warning", message, switch, pin.gain.source)
        return
    closed = (*circuit.network.fixed, *circuit.network.dimming, bypass)
    ohms = resistors.resistance(closed, circuit.nets.ohms)
    message = (
        f"When {switch.ref} conducts, it bypasses part of RSET, and the current of {chip} is "
        f"{show_ma(current.full_scale(pin, ohms) / MILLI)}. Full scale is taken with it off."
    )
    yield circuit.finding(_RULE, "note", message, switch, pin.gain.source)
    limits = current_rules.limit_findings(design.replace(rset=ohms, rdim=None, method=None))
    yield from circuit.placed(limits, switch)


def _ends(circuit: Circuit, net: str) -> list[Component]:
    """What may set a control net's voltage: not the dimming resistor, a pull-down or a filter."""
    nets, network = circuit.nets, circuit.network
    passive = {*nets.components_on(net, "capacitor", "probe"), *network.components}
    passive.update(branch.component for branch in network.branches)
    return [component for component in nets.components_on(net) if component not in passive]


def _against_method(circuit: Circuit, design: Design, pins: Pinout, net: str) -> Iterator[Finding]:
    """`net` is where a dimming resistor ends. Only transistors alone on it are evidence."""
    nets, ends = circuit.nets, _ends(circuit, net)
    transistors = [c for c in ends if nets.kind[c] == "transistor"]
    if not transistors:
        return

    def is_ground(end: str) -> bool:
        beyond = (far for bead in nets.components_on(end, "bead") for far in nets.nets_of(bead))
        return any(n in pins.grounds or named_ground(n) for n in (end, *beyond))

    is_top = net == pins.nets["RSET"]  # the resistor is below the transistor, and on ground
    grounding = [q for q in transistors if any(map(is_ground, switches.leads(nets, q, net)))]
    pulls = _pull_ups(circuit, pins, net)
    name, at = resistor_names(design)[1], transistors[0]
    start = f"The design dims by {design.method}, but"
    if design.method != "logic":
        leads = (end for q in transistors for end in switches.leads(nets, q, net))
        is_supplied = any(end == pins.nets["VIN"] or may_be_supply(end) for end in leads)
        if is_top or (grounding == ends and not is_supplied):
            message = (
                f"{start} {at.ref} only switches {name} to ground, so that path never sees vmax. "
                "Drive it from the control signal, or use method logic."
            )
            yield circuit.finding(_RULE, "warning", message, at, "the design's method")
        elif grounding and not is_supplied and {*grounding, *pulls} == set(ends):
            yield from _weak_pull_up(circuit, design, pulls)
    elif not (is_top or grounding) and {*transistors, *pulls} == set(ends):
        yield _not_grounded(circuit, at, net, any(map(is_ground, nets.nets_of(at))))


def _pull_ups(circuit: Circuit, pins: Pinout, net: str) -> list[Component]:
    nets, rails = circuit.nets, (pins.nets["VIN"], circuit.output)
    return [
        resistor
        for resistor in nets.components_on(net, "resistor")
        if any(end in rails or named_supply(end) for end in nets.nets_of(resistor) if end != net)
    ]


def _weak_pull_up(circuit: Circuit, design: Design, pulls: list[Component]) -> Iterator[Finding]:
    """Only `pulls` raise the control net, so they are in series with the dimming resistor."""
    network, pin = circuit.network, circuit.part.need_rset()
    rset, rdim, pull = (
        resistors.resistance(branches, circuit.nets.ohms)
        for branches in (network.fixed, network.dimming, resistors.in_parallel(pulls))
    )
    volts = pin.voltage.typ
    is_dark = design.vmax is not None and (design.vmax - volts) * rset >= volts * (rdim + pull)
    # PWM only needs its high state to turn the LEDs off.
    if pull > rdim * _SMALL and not (design.method == "rset-pwm" and is_dark):
        name = resistor_names(design)[1]
        message = (
            f"Only {listed([resistor.ref for resistor in pulls], 'and')} can raise the control "
            f"signal, so its high state acts through {show(rdim + pull, OHM)}, not the "
            f"{show(rdim, OHM)} of {name}. The dimming figures do not count this. Use a pull-up "
            f"of at most {show(rdim * _SMALL, OHM)}, or a push-pull output."
        )
        yield circuit.finding(_RULE, "warning", message, pulls[0], "the design's method")


def _not_floating(circuit: Circuit, pulls: list[Component]) -> Iterator[Finding]:
    if pulls:
        message = (
            "Method logic needs RINCR to float when its switch is off, but it is pulled up by "
            f"{listed([pull.ref for pull in pulls], 'and')}. That takes current away from the low "
            "level, and can turn the LEDs off. Remove the pull-up."
        )
        yield circuit.finding(_RULE, "warning", message, pulls[0], "the design's method")


def _not_grounded(circuit: Circuit, transistor: Component, net: str, on_ground: bool) -> Finding:
    nets, ref = circuit.nets, transistor.ref
    leads = switches.leads(nets, transistor, net)
    is_stacked = any(
        other is not transistor and end not in circuit.nets.nets_of(circuit.chip)
        for end in leads
        if not named_supply(end)
        for other in nets.components_on(end, *switches.SWITCHES)
    )
    severity: Severity = "warning"
    if not leads and switches.has_gate(transistor) and on_ground:
        message = f"RINCR is on the gate or base of {ref}, so {ref} cannot switch it to ground."
    elif on_ground or is_stacked:  # what lies beyond may ground it
        severity = "note"
        message = f"{ref} does not lead straight to ground, so RINCR's path is not checked."
    else:
        message = f"No pin of {ref} is on ground, so it cannot switch RINCR straight to ground."
    message += " Method logic needs RINCR on its drain or collector, and the other end on ground."
    return circuit.finding(_RULE, severity, message, transistor, "the design's method")


def _uncounted(circuit: Circuit) -> Iterator[Finding]:
    """What no figure and no other finding accounts for."""
    clamping = {component for clamp in clamps.find(circuit) for component in clamp.components}
    left = [
        component
        for component in circuit.network.others
        if component not in clamping
        and component is not circuit.chip
        and not are_alternatives(circuit.chip, component)
    ]
    if left:
        message = (
            f"The current of {circuit.chip.ref} leaves out {listed([c.ref for c in left], 'and')}, "
            "also on its RSET pin or on that pin's resistors. The effect is not checked."
        )
        yield circuit.finding(_RULE, "note", message, left[0])
