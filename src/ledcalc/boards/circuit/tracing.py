"""Following the nets from a driver's pins to the component in each role."""

from collections.abc import Collection, Sequence

from ledcalc.boards.circuit import leds, pinout, resistors
from ledcalc.boards.circuit.nets import named_ground, named_supply
from ledcalc.boards.circuit.pinout import FLYING, Pinout
from ledcalc.boards.circuit.record import NOUNS, Circuit
from ledcalc.boards.components import fitting
from ledcalc.boards.components.kinds import DIODES, Kind
from ledcalc.boards.records import Component
from ledcalc.findings.record import Finding

_RECTIFIERS: tuple[Kind, ...] = ("rectifier", "diode", "zener")


def fill_roles(
    circuit: Circuit, named_rset: Collection[Component], strings: int, dims: bool
) -> None:
    """Fill in the circuit's roles and loads, and add a fault for each role that is missing.

    `strings` is the design's number, for LEDs that are off the board. `dims` is whether the
    design has a dimming network.
    """
    part, chip, nets = circuit.part, circuit.chip, circuit.nets
    pins = pinout.find(part, chip, nets)
    if pins is None:
        from ledcalc.boards.circuit import shape

        pins = shape.find(part, chip, nets, named_rset)
    circuit.pinout = pins
    circuit.faults += _pinout_faults(circuit, pins)
    if pins is None:
        return
    if part.rset:
        circuit.roles["rset"] = []  # it is listed first, but needs the output to be known
    (_fill_boost_stage if part.boost else _fill_pump_stage)(circuit, pins)
    if part.rset:
        _fill_rset(circuit, pins, dims)
    _fill_decoupling(circuit, pins, "cin", pins.nets["VIN"], "VIN")
    if circuit.output or not part.boost:  # or else the missing diode is reported
        _fill_decoupling(circuit, pins, "cout", circuit.output, "the output")
    _fill_loads(circuit, pins, strings)


def _pinout_faults(circuit: Circuit, pins: Pinout | None) -> list[Finding]:
    chip, faults = circuit.chip.ref, []
    if pins is None:
        message = (
            f"The pins of {chip} have no known names or numbers, and the circuit's shape does not "
            "identify them, so its nets are not used. Name the pins as the datasheet does, or "
            "give refs."
        )
        return [circuit.finding("pinout", "note", message)]
    if pins.misnumbered:
        message = f"{pins.misnumbered}. The names are used; check the symbol's pin numbers."
        source = f"{circuit.part.name} pin description"
        faults.append(circuit.finding("pinout", "warning", message, source=source))
    if len(circuit.nets.components_on(pins.nets["GND"])) < 2:
        message = f"The GND pin of {chip} is open. Ground it."
        faults.append(circuit.finding("pinout", "error", message))
    return faults


def _fill(
    circuit: Circuit,
    role: str,
    net: str | None,
    ends: Collection[str | None],
    kinds: tuple[Kind, ...],
    where: str,
) -> None:
    """Bind a role to what lies between `net` and any of `ends`."""
    circuit.roles[role] = circuit.nets.components_between(net, ends, *kinds)
    if circuit.roles[role]:
        return
    unfitted = circuit.nets.components_between(net, ends, *kinds, fitted=False)
    rule = "flying-capacitor-missing" if role in FLYING else "component-missing"
    lack = f"{circuit.chip.ref} lacks {NOUNS[role]} {where}"
    message = f"{lack}: {fitting.not_fitted(unfitted)}." if unfitted else f"{lack}. Add it."
    source = f"{circuit.part.name} pin description"
    at = next(iter(unfitted), None)
    circuit.faults.append(circuit.finding(rule, "error", message, at, source))


def _fill_decoupling(circuit: Circuit, pins: Pinout, role: str, net: str | None, name: str) -> None:
    nets = circuit.nets
    far = (end for c in nets.components_on(net, "capacitor") for end in nets.nets_of(c))
    grounds = [*pins.grounds, *filter(named_ground, far)]
    _fill(circuit, role, net, grounds, ("capacitor",), f"from {name} to ground")


def _fill_pump_stage(circuit: Circuit, pins: Pinout) -> None:
    circuit.output = pins.nets["VOUT"]
    for role, (plus, minus) in FLYING.items():
        where = f"between {plus} and {minus}" if pins.basis != "shape" else "on two of its pins"
        _fill(circuit, role, pins.nets[plus], [pins.nets[minus]], ("capacitor",), where)


def _fill_boost_stage(circuit: Circuit, pins: Pinout) -> None:
    nets, switch = circuit.nets, pins.nets["SW"]
    on_switch = nets.components_on(switch) + nets.components_on(switch, fitted=False)
    beyond = {end for component in on_switch for end in nets.wired_nets(component)}
    # A snubber or a clamp is also on SW, but it leads to ground.
    ends = {net for net in beyond - pins.grounds - {switch} if not named_ground(net)}
    far = ends - {pins.nets["VIN"]}
    _fill(circuit, "diode", switch, far, _RECTIFIERS, "from SW to the output")
    diodes = circuit.roles["diode"] or nets.components_between(switch, far, *DIODES, fitted=False)
    outputs = [net for diode in diodes for net in nets.wired_nets(diode) if net in far]
    circuit.output = max(
        outputs, key=lambda net: len(nets.components_on(net, "capacitor")), default=None
    )
    circuit.roles["diode"] = [
        d for d in circuit.roles["diode"] if circuit.output in nets.nets_of(d)
    ]
    supplies = ends - {circuit.output}
    _fill(circuit, "inductor", switch, supplies, ("inductor",), "from the supply to SW")
    circuit.faults += _feed_faults(circuit, pins)


def _feed_faults(circuit: Circuit, pins: Pinout) -> list[Finding]:
    """An inductor may have its own supply, so only a link that is not fitted shows a break."""
    nets, switch, inductors = circuit.nets, pins.nets["SW"], circuit.roles["inductor"]
    ends = dict.fromkeys(net for coil in inductors for net in nets.nets_of(coil) if net != switch)
    fitted = (c for net in ends for c in nets.components_on(net) if c not in inductors)
    if any(map(named_supply, ends)) or any(nets.kind[c] != "capacitor" for c in fitted):
        return []
    links = [
        link
        for net in ends
        for link in nets.components_on(net, "resistor", "bead", "inductor", fitted=False)
        if (far := nets.far_net(link, net))
        and not (far in (switch, circuit.output, *pins.grounds) or named_ground(far))
    ]
    if not links:
        return []
    message = (
        f"No supply reaches {inductors[0].ref}, the inductor of {circuit.chip.ref}: "
        f"{fitting.not_fitted(links)}."
    )
    source = f"{circuit.part.name} pin description"
    return [circuit.finding("component-missing", "error", message, links[0], source)]


def _fill_loads(circuit: Circuit, pins: Pinout, strings: int) -> None:
    stops = {*pins.nets.values(), *pins.grounds}
    for name in pinout.led_pins(circuit.part):
        net = pins.nets[name]
        if net is None or net != circuit.output:
            start = None if net in (*pins.grounds, pins.nets["VIN"]) else net
            load = leds.trace(circuit.nets, start, circuit.output, stops, circuit.chip)
            if circuit.part.boost and len(load.lines) < strings:  # the strings share the lines
                load = load._replace(lines=load.lines * 2)
            circuit.loads[name] = load
            if circuit.part.boost and load.ballasts():
                groups = (group for own in load.ballasts() for group in own)
                circuit.roles["ballast"] = [resistor for group in groups for resistor in group]


def _fill_rset(circuit: Circuit, pins: Pinout, dims: bool) -> None:
    nets, net = circuit.nets, pins.nets["RSET"]
    if short := _rset_short(circuit, pins):
        circuit.faults.append(short)
        return
    # Alternative footprints of the driver share its supply as well as this pin.
    chips = {circuit.chip, *nets.components_between(net, [pins.nets["VIN"]], "other")}
    coils = (end for coil in circuit.roles.get("inductor", ()) for end in nets.nets_of(coil))
    rails = {pins.nets["VIN"], circuit.output, *coils} - {pins.nets.get("SW")}
    bounds = resistors.Bounds(pins.grounds, chips, rails)
    network = resistors.trace(nets, net, bounds) if net else resistors.Network()
    if net and dims and not network.dimming:  # a netlist of one sheet may lack the signal's source
        network = resistors.trace(nets, net, bounds._replace(labels=True))
    if dims:
        network = resistors.without_bleeder(nets, network)
    if network.adjustable or network.fixed or (network.dimming and network.switched):
        circuit.network, circuit.roles["rset"] = network, network.components
    else:
        circuit.faults.append(_rset_open(circuit, net, network.stray))


def _rset_short(circuit: Circuit, pins: Pinout) -> Finding | None:
    nets, chip, net = circuit.nets, circuit.chip, pins.nets["RSET"]
    if net and not (net in pins.grounds or named_ground(net)):
        return None
    own = {pin.net for pin in chip.pins if pins.basis == "shape" or nets.net_of(pin) == net}
    own -= pins.grounds
    links = [
        link
        for link in nets.links
        if nets.kind[link] == "resistor"
        and own.intersection(pin.net for pin in link.pins)
        and pins.grounds.intersection(nets.nets_of(link))
    ]
    if not (net or links):
        return None
    link = min(links, key=lambda link: link.line, default=None)
    cause = f"{link.ref} is 0 Ω, and shorts" if link else "The board shorts"
    message = f"{cause} the RSET pin of {chip.ref} to ground, so nothing sets the current."
    source = circuit.part.need_rset().gain.source
    return circuit.finding("rset-short", "error", message, link, source)


def _rset_open(circuit: Circuit, net: str | None, stray: Sequence[Component]) -> Finding:
    unfitted = resistors.unfitted(circuit.nets, net)
    astray = [*stray, *circuit.nets.components_on(net, "resistor")]
    message = f"No resistor joins the RSET pin of {circuit.chip.ref} to ground"
    if unfitted:
        message += f": {fitting.not_fitted(unfitted)}"
    elif astray:
        message += f": {astray[0].ref} leads elsewhere"
    at, source = next(iter(unfitted + astray), None), circuit.part.need_rset().gain.source
    return circuit.finding("rset-open", "error", f"{message}. The LEDs will be dark.", at, source)
