"""A good board for each chip, the components that tests put on it, and the check's answer."""

from typing import NamedTuple

from boards.circuits import Item, chip, diode, plug, two
from boards.writers import kicad9
from support import run
from wiring.chips import CHIPS

LAYOUTS = ("leds-on-board", "leds-off-board")
_NET_OF_PIN = {"VIN": "VBAT", "RSET": "RS", "NC": None}
_NET_OF_PIN |= {"C1+": "C1P", "C1-": "C1N", "C2+": "C2P", "C2-": "C2N"}


class Board(NamedTuple):
    """J1 brings the supply, U9 is the controller, U1 the driver, and J2 leads to a panel."""

    part: str
    layout: str
    items: dict
    story: tuple = ()  # what was done to the good board

    @property
    def chip(self):
        return CHIPS[self.part]

    @property
    def nets(self):
        return sorted({net for item in self.items.values() for net in nets_of(item) if net})

    @property
    def anode_net(self):
        return "VBAT" if self.chip.kind == "sink" else "VOUT"

    def net(self, pin):
        """Return the net on a pin of the driver, or None."""
        return next((net for _, name, net in self.items["U1"].pins if name == pin), None)

    def after(self, story, **items):
        """Return the board with these components added or replaced; None removes one."""
        kept = {ref: item for ref, item in (self.items | items).items() if item}
        return self._replace(items=kept, story=(*self.story, story))

    def __str__(self):
        return f"{self.part}, {self.layout}: {'; '.join(self.story) or 'unchanged'}"


def nets_of(item):
    return [net for _, _, net in item.pins]


def resistor(value, first, second):
    return two(f"{value} 1%", first, second, footprint="Resistor_SMD:R_0603_1608Metric")


def capacitor(value, first, second):
    return two(value, first, second, footprint="Capacitor_SMD:C_1206_3216Metric")


def inductor(value, first, second):
    return two(value, first, second, footprint="Inductor_SMD:L_1210_3225Metric")


def junction(value, anode, cathode):
    """Return a diode of any kind: a rectifier, a Zener, a TVS or an LED."""
    is_led = value in ("White", "Green")
    footprint = "LED_SMD:LED_0603_1608Metric" if is_led else "Diode_SMD:D_SOD-123"
    return diode(value, anode, cathode, footprint=footprint)


def connector(*nets):
    return plug(*nets)._replace(footprint=f"Connector_PinHeader_2.54mm:PinHeader_1x{len(nets):02}")


def controller(*signals):
    pins = [("VDD", "VBAT"), ("VSS", "GND"), *((f"PA{n}", net) for n, net in enumerate(signals))]
    numbered = tuple((str(number), *pin) for number, pin in enumerate(pins, 1))
    return Item("STM32G031J6", numbered, "Package_SO:SOIC-8")


def strings(count, anode, cathodes):
    """Return `count` LEDs in series from the anode to each cathode, as D11, D12 and so on."""
    ends = []
    for cathode in cathodes:
        nets = [anode, *(f"M{n}" for n in range(1, count)), cathode]
        ends += [nets[n : n + 2] for n in range(count)]
    return {f"D{n}": junction("White", *pair) for n, pair in enumerate(ends, 11)}


def _power_stage(figures):
    items = {}
    if figures.kind != "sink":
        items["C2"] = capacitor(figures.cout, "VOUT", "GND")
    if figures.kind == "pump":
        items["C3"] = capacitor("1uF 16V X7R", "C1P", "C1N")
        items["C4"] = capacitor("1uF 16V X7R", "C2P", "C2N")
    if figures.inductor:
        items["L1"] = inductor(figures.inductor, "VBAT", "SW")
    if figures.diode:
        items["D1"] = junction(figures.diode, "SW", "VOUT")
    if "COMP" in figures.pins:
        items["C3"] = capacitor("220nF 16V X7R", "COMP", "GND")
    return items


def good_board(part, layout):
    figures = CHIPS[part]
    cathodes = {pin: f"K{number}" for number, pin in enumerate(figures.led_pins, 1)}
    nets = {pin: _NET_OF_PIN.get(pin, pin) for pin in figures.pins.split()}
    items = {
        "J1": connector("VBAT", "GND"),
        "U9": controller("EN"),
        "U1": chip(figures.value, figures.pins, nets | cathodes | {figures.enable: "EN"}),
        "C1": capacitor(figures.cin, "VBAT", "GND"),
        **_power_stage(figures),
    }
    if figures.rset:
        items["R1"] = resistor(figures.rset, "K1" if figures.kind == "sense" else "RS", "GND")
    board = Board(part, layout, items)
    if layout == "leds-on-board":
        leds = strings(figures.in_series, board.anode_net, cathodes.values())
    else:
        leds = {"J2": connector(board.anode_net, *cathodes.values())}
    return board._replace(items=items | leds)


def renamed(items, names):
    """Return the components with their nets renamed."""
    return {
        ref: item._replace(pins=tuple((n, name, names.get(net, net)) for n, name, net in item.pins))
        for ref, item in items.items()
    }


def check(board):
    """Return whether `check --strict` passes, and its errors and warnings as text."""
    outcome = checked(board)
    findings = [f for f in outcome.json["findings"] if f["severity"] != "note"]
    return outcome.status == 0, " | ".join(f"{f['rule']}: {f['message']}" for f in findings)


def checked(board, writer=kicad9):
    """Return the outcome of `check --strict`.

    With the LEDs off the board, only ground keeps its name, so the check cannot rely on names.
    """
    items, figures = board.items, board.chip
    if board.layout == "leds-off-board":
        unnamed = (net for net in board.nets if "GND" not in net)
        items = renamed(items, {net: f"Net-{number}" for number, net in enumerate(unnamed, 1)})
    low, high = figures.vin
    design = f"--ma {figures.ma} --leds {figures.leds} --vf 3.3 --vin {low}..{high}"
    outcome = run(f"check - {design} --strict --format json", stdin=writer(items))
    assert outcome.status in (0, 1), f"{board}: {outcome.err}"
    return outcome
