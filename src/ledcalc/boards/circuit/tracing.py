"""Following the nets from a driver's pins to the component in each role."""

from collections.abc import Collection

from ledcalc.boards.circuit import leds, pinout, resistors, shape
from ledcalc.boards.circuit.nets import named_ground
from ledcalc.boards.circuit.pinout import FLYING, Pinout
from ledcalc.boards.circuit.record import NOUNS, Circuit
from ledcalc.boards.components.kinds import DIODES, Kind
from ledcalc.boards.records import Component
from ledcalc.errors import listed

_RECTIFIERS: tuple[Kind, ...] = ("rectifier", "diode", "zener")


def trace(circuit: Circuit, named_rset: Collection[Component]) -> None:
    """Fill in the roles, and report those that the board lacks."""
    part, chip, nets = circuit.part, circuit.chip, circuit.nets
    if not nets.of(chip):
        return
    pins = pinout.find(part, chip, nets) or shape.find(part, chip, nets, named_rset)
    if pins is None:
        message = (
            f"The pins of {chip.ref} have no known names or numbers, and the circuit's shape "
            "leaves a doubt, so its nets are not used. Name the pins as the datasheet does, or "
            "give refs."
        )
        circuit.report("pinout", "note", message)
        return
    circuit.pinout = pins
    if pins.misnumbered:
        message = f"{pins.misnumbered}. The names are used; check the symbol's pin numbers."
        circuit.report("pinout", "warning", message, source=f"{part.name} pin description")
    if len(nets.on(pins.nets["GND"])) < 2:
        circuit.report("pinout", "error", f"The GND pin of {chip.ref} is open. Ground it.")
    if part.rset:
        _rset(circuit, pins)
    if part.boost:
        _power_stage(circuit, pins)
    else:
        circuit.output = pins.nets["VOUT"]
        for role, (plus, minus) in FLYING.items():
            where = f"between {plus} and {minus}" if pins.basis != "shape" else "on two of its pins"
            _take(circuit, role, pins.nets[plus], [pins.nets[minus]], ("capacitor",), where)
    for role, net, name in (
        ("cin", pins.nets["VIN"], "VIN"),
        ("cout", circuit.output, "the output"),
    ):
        if net or role == "cin" or not part.boost:
            far = (end for one in nets.on(net, "capacitor") for end in nets.of(one))
            grounds = [*pins.grounds, *filter(named_ground, far)]
            _take(circuit, role, net, grounds, ("capacitor",), f"from {name} to ground")
    stops = {*pins.nets.values(), *pins.grounds}
    for name in pinout.led_pins(part):
        net = pins.nets[name]
        if net is None or net != circuit.output:
            start = None if net in (*pins.grounds, pins.nets["VIN"]) else net
            circuit.loads[name] = leds.trace(nets, start, circuit.output, stops, chip)


def _take(
    circuit: Circuit,
    role: str,
    net: str | None,
    ends: Collection[str | None],
    kinds: tuple[Kind, ...],
    where: str,
) -> None:
    """Bind a role to what lies between `net` and any of `ends`."""
    nets = circuit.nets
    fitted, unfitted = (nets.between(net, ends, *kinds, fitted=state) for state in (True, False))
    circuit.roles[role] = fitted
    if fitted:
        return
    rule = "flying-capacitor-missing" if role in FLYING else "component-missing"
    lack = f"{circuit.chip.ref} lacks {NOUNS[role]} {where}"
    message = f"{lack}: {_not_fitted(unfitted)}." if unfitted else f"{lack}. Add it."
    source = f"{circuit.part.name} pin description"
    circuit.report(rule, "error", message, next(iter(unfitted), None), source)


def _not_fitted(components: list[Component]) -> str:
    refs = [one.ref for one in components[:4]]
    return f"{listed(refs, 'and')} {'are' if refs[1:] else 'is'} not fitted"


def _power_stage(circuit: Circuit, pins: Pinout) -> None:
    nets, switch = circuit.nets, pins.nets["SW"]
    # A snubber or a clamp also leaves SW, but for ground.
    beyond = {
        end
        for state in (True, False)
        for one in nets.on(switch, fitted=state)
        for end in nets.wired(one)
    }
    ends = [n for n in beyond if n not in pins.grounds and not named_ground(n)]
    far = [net for net in ends if net != pins.nets["VIN"]]
    _take(circuit, "diode", switch, far, _RECTIFIERS, "from SW to the output")
    diodes = circuit.roles["diode"] or nets.between(switch, far, *DIODES, fitted=False)
    outputs = [net for one in diodes for net in nets.wired(one) if net != switch and net in far]
    circuit.output = max(outputs, key=lambda net: len(nets.on(net, "capacitor")), default=None)
    circuit.roles["diode"] = [d for d in circuit.roles["diode"] if circuit.output in nets.of(d)]
    supplies = [net for net in ends if net != circuit.output]
    _take(circuit, "inductor", switch, supplies, ("inductor",), "from the supply to SW")


def _rset(circuit: Circuit, pins: Pinout) -> None:
    nets, chip, net = circuit.nets, circuit.chip, pins.nets["RSET"]
    source = circuit.part.need_rset().gain.source
    circuit.roles["rset"] = []
    links = [one for one in nets.links if nets.kind[one] == "resistor"]
    own = {pin.net for pin in chip.pins if pins.basis == "shape" or nets.at(pin) == net}
    own -= {*pins.grounds}
    shorts = sorted(
        (
            one
            for one in links
            if own.intersection(pin.net for pin in one.pins)
            and pins.grounds.intersection(nets.of(one))
        ),
        key=lambda one: one.line,
    )
    if (net and (net in pins.grounds or named_ground(net))) or (net is None and shorts):
        cause = f"{shorts[0].ref} is 0 Ω, and shorts" if shorts else "The board shorts"
        message = f"{cause} the RSET pin of {chip.ref} to ground, so nothing sets the current."
        circuit.report("rset-short", "error", message, next(iter(shorts), None), source)
        return
    # Alternative footprints of the driver share its supply as well as this pin.
    chips = {chip, *nets.between(net, [pins.nets["VIN"]], "other")}
    network = resistors.trace(nets, net, pins.grounds, chips) if net else resistors.Network()
    if network.adjustable or network.fixed or (network.dimming and network.switched):
        circuit.network, circuit.roles["rset"] = network, network.components
        return
    near = [net, *(nets.across(one, net or "") for one in nets.on(net, "resistor"))]
    unfitted = [one for end in near for one in nets.on(end, "resistor", fitted=False)]
    astray = [*network.stray, *nets.on(net, "resistor")]
    message = f"No resistor joins the RSET pin of {chip.ref} to ground"
    if unfitted:
        message += f": {_not_fitted(unfitted)}"
    elif astray:
        message += f": {astray[0].ref} leads elsewhere"
    at = next(iter(unfitted + astray), None)
    circuit.report("rset-open", "error", f"{message}. The LEDs will be dark.", at, source)
