"""What careful engineers add to a driver's circuit. None of it is a fault.

Each function yields (site, name, components). Two additions at one site exclude each other; a
site of None goes with anything.
"""

import random

from boards.circuits import Item, two
from boards.circuits import chip as integrated
from wiring.good_boards import capacitor, connector, controller, junction, renamed, resistor
from wiring.simulation import magnitude


def _bead(first, second):
    return two("BLM18PG121SN1D", first, second, footprint="Inductor_SMD:L_0603_1608Metric")


def _button(first, second):
    return two("SW_Push", first, second, footprint="Button_Switch_SMD:SW_SPST_B3U-1000P")


def _jumper(state, first, second):
    footprint = f"Jumper:SolderJumper-2_P1.3mm_{state}_Pad1.0x1.5mm"
    return two(f"SolderJumper_2_{state}", first, second, footprint=footprint)


def _transistor(value, gate, source, drain):
    pins = (("1", "G", gate), ("2", "S", source), ("3", "D", drain))
    return Item(value, pins, "Package_TO_SOT_SMD:SOT-23")


def _test_point(net):
    return Item("TestPoint", (("1", "", net),), "TestPoint:TestPoint_Pad_D1.0mm")


def _not_fitted(item):
    return item._replace(dnp=True)


def _moved(board, refs, old, new):
    """Return these components with their pins on one net moved to another."""
    return renamed({ref: board.items[ref] for ref in refs if ref in board.items}, {old: new})


def _on_enable(board):
    pull_up, pull_down = resistor("10k", "VBAT", "EN"), resistor("100k", "EN", "GND")
    signal, unused = {"U9": controller("CTL")}, {"U9": controller("SPARE")}
    choices = {
        "pull-up": {"R20": pull_up},
        "pull-down": {"R20": pull_down},
        "pull-up alone": unused | {"R20": pull_up},
        "tie to the supply": unused | _moved(board, ["U1"], "EN", "VBAT"),
        "0 Ω link to the supply": unused | {"R20": resistor("0R", "VBAT", "EN")},
        "series resistor": signal | {"R20": resistor("1k", "CTL", "EN")},
        "series resistor and pull-down": signal
        | {"R20": resistor("1k", "CTL", "EN"), "R21": pull_down},
        "series resistor and small capacitor": signal
        | {"R20": resistor("100R", "CTL", "EN"), "C20": capacitor("47pF 50V C0G", "EN", "GND")},
        "button to the supply": unused | {"SW20": _button("VBAT", "EN"), "R20": pull_down},
        "button to ground": unused | {"SW20": _button("EN", "GND"), "R20": pull_up},
        "transistor to ground": signal
        | {"Q20": _transistor("2N7002", "CTL", "GND", "EN"), "R20": pull_up},
        "transistor to the supply": signal
        | {"Q20": _transistor("BSS84", "CTL", "VBAT", "EN"), "R20": pull_down},
        "bridged jumper": signal | {"JP20": _jumper("Bridged", "CTL", "EN")},
        "open jumper to the supply": {"JP20": _jumper("Open", "VBAT", "EN")},
        "connector": unused | {"J20": connector("EN", "GND")},
        "diode-OR": signal
        | {
            "D20": junction("1N4148W", "CTL", "EN"),
            "D21": junction("1N4148W", "REMOTE", "EN"),
            "J20": connector("REMOTE", "GND"),
            "R20": pull_down,
        },
    }
    return [("enable", f"enable: {name}", items) for name, items in choices.items()]


def _on_supply(board):
    source = _moved(board, ["J1"], "VBAT", "RAW")
    nets = {"VIN": "RAW", "GND": "GND", "ON": "RAW", "VOUT": "VBAT"}
    switch = integrated("TPS22917", "VIN GND ON CT QOD VOUT", nets)
    feeds = {
        "bead": {"FB30": _bead("RAW", "VBAT")},
        "fuse": {"F30": two("2A", "RAW", "VBAT", footprint="Fuse:Fuse_1206_3216Metric")},
        "0 Ω link": {"R30": resistor("0R", "RAW", "VBAT")},
        "current shunt": {"R30": resistor("0R1", "RAW", "VBAT")},
        "series diode": {"D30": junction("MBR0540", "RAW", "VBAT")},
        "load switch": {"U30": switch},
        "series transistor": {"Q30": _transistor("AO3401A", "GND", "VBAT", "RAW")},
    }
    for name, items in feeds.items():
        yield "supply", f"supply: {name}", source | items
    # With the controller before it, the series part feeds the driver alone.
    for name in ("bead", "0 Ω link", "current shunt", "load switch"):
        both = source | _moved(board, ["U9"], "VBAT", "RAW")
        yield "supply", f"supply: {name} for the driver alone", both | feeds[name]
    yield None, "supply: TVS", {"D31": junction("SMF5.0A", "GND", "VBAT")}
    yield None, "supply: bulk capacitor", {"C31": capacitor("22uF 16V X5R", "VBAT", "GND")}
    yield None, "supply: 100 nF", {"C32": capacitor("100nF 16V X7R", "VBAT", "GND")}
    power = {"D32": junction("Green", "VBAT", "PWR"), "R32": resistor("1k", "PWR", "GND")}
    yield None, "supply: power LED", power
    power = {"R33": resistor("1k", "VBAT", "PWR2"), "D33": junction("Green", "PWR2", "GND")}
    yield None, "supply: power LED under its resistor", power


def _on_vin(board):
    """A pump takes the LEDs' current through VIN; any other chip takes only its own."""
    pins = tuple(
        (number, name, "FILTERED" if name == "VIN" else net)
        for number, name, net in board.items["U1"].pins
    )
    filtered = {
        "U1": board.items["U1"]._replace(pins=pins),
        "C35": capacitor(board.chip.cin, "FILTERED", "GND"),
    }
    ohms = "0R47" if board.chip.kind == "pump" else "10R"
    yield "vin", "VIN: RC filter", filtered | {"R35": resistor(ohms, "VBAT", "FILTERED")}
    yield "vin", "VIN: bead", filtered | {"FB35": _bead("VBAT", "FILTERED")}


def _on_output(board):
    chip = board.chip
    if chip.kind == "sink":
        return
    yield "load", "output: bleeder", {"R40": resistor("220k", "VOUT", "GND")}
    divider = {"R40": resistor("470k", "VOUT", "ADC"), "R41": resistor("47k", "ADC", "GND")}
    divider |= {"C41": capacitor("10nF 50V X7R", "ADC", "GND"), "U40": controller("ADC")}
    yield "load", "output: measuring divider", divider
    yield None, "output: 100 nF", {"C42": capacitor("100nF 100V X7R", "VOUT", "GND")}
    yield None, "output: second capacitor", {"C43": board.items["C2"]}
    if chip.is_boost:
        snubber = {"R44": resistor("10R", "SW", "SNUB")}
        snubber["C44"] = capacitor("100pF 100V C0G", "SNUB", "GND")
        yield "snubber", "SW: snubber", snubber
        snubber = {"C44": capacitor("100pF 100V C0G", "SW", "SNUB")}
        snubber["R44"] = resistor("10R", "SNUB", "GND")
        yield "snubber", "SW: snubber with its capacitor first", snubber
        zener = "BZT52C15" if chip.kind == "boost" else "BZT52C24"
        yield None, "output: Zener across the LEDs", {"D45": junction(zener, "K1", "VOUT")}


def _on_led_lines(board):
    lines = [f"K{n}" for n in range(1, len(board.chip.led_pins) + 1)]
    leds = ["J2", *(f"D{n}" for n in range(11, 11 + board.chip.leds))]
    small = {f"C5{n}": capacitor("100pF 100V C0G", net, "GND") for n, net in enumerate(lines)}
    yield None, "LED lines: small capacitors", small
    for name, letters, make in (
        ("bead", "FB", _bead),
        ("0 Ω link", "R", lambda *nets: resistor("0R", *nets)),
    ):
        anode = _moved(board, leds, board.anode_net, "LEDA")
        anode[f"{letters}59"] = make(board.anode_net, "LEDA")
        yield "anode", f"LED lines: {name} before the anodes", anode
        present = {ref: board.items[ref] for ref in leds if ref in board.items}
        cathodes = renamed(present, {net: f"LED{net}" for net in lines})
        cathodes |= {f"{letters}5{n}": make(f"LED{net}", net) for n, net in enumerate(lines)}
        yield "cathodes", f"LED lines: {name} after each cathode", cathodes


def _on_current_setting(board):
    chip = board.chip
    if not chip.rset:
        return
    net = "K1" if chip.kind == "sense" else "RS"
    ohms = 10 * magnitude(board.items["R1"])  # closed, it adds a tenth to the current
    option = {"R60": resistor(f"{ohms:g}R", net, "OPTION")}
    option["JP60"] = _jumper("Open", "OPTION", "GND")
    yield None, "RSET: another behind an open jumper", option
    yield None, "RSET: another not fitted", {"R61": _not_fitted(resistor(chip.rset, net, "GND"))}
    if chip.kind == "sense":
        yield None, "FB: capacitor", {"C60": capacitor("10nF 50V X7R", net, "GND")}


def _anywhere(board):
    nets = [net for net in board.nets if net in ("VBAT", "GND", "EN", "SW", "VOUT", "RS", "K1")]
    yield None, "test points", {f"TP{n}": _test_point(net) for n, net in enumerate(nets, 1)}
    unfitted = {
        "R70": resistor("0R", board.anode_net, "GND"),
        "R71": resistor("0R", "EN", "GND"),
        "C70": capacitor("1uF 50V X7R", "SW" if board.chip.is_boost else "K1", "GND"),
        "D70": junction("BZT52C5V1", "GND", board.anode_net),
    }
    yield None, "parts not fitted", {ref: _not_fitted(item) for ref, item in unfitted.items()}


def _on_ground(board):
    yield "ground", "ground: another name", renamed(board.items, {"GND": "GNDA"})
    own = _moved(board, ["U1", "R1", "C1", "C2"], "GND", "PGND")
    tie = two("NetTie_2", "PGND", "GND", footprint="NetTie:NetTie-2_SMD_Pad0.5mm")
    yield "ground", "ground: net tie", own | {"NT80": tie}
    yield "ground", "ground: 0 Ω link", own | {"R80": resistor("0R", "PGND", "GND")}


# In this order, each sees the nets that those before it have made.
_PLACES = (
    _on_enable,
    _on_output,
    _on_led_lines,
    _on_current_setting,
    _anywhere,
    _on_vin,
    _on_supply,
    _on_ground,
)


def singly(board):
    return [board.after(name, **items) for place in _PLACES for _, name, items in place(board)]


def combined(board, seed):
    """Return the board with a seeded choice of additions, at most one to a site."""
    chance = random.Random(f"{seed} {board}")
    for place in _PLACES:
        choices = [(site or name, name) for site, name, _ in place(board)]
        chance.shuffle(choices)
        for name in dict(choices).values():
            if chance.random() < 0.5:
                items = next(items for _, other, items in place(board) if other == name)
                board = board.after(name, **items)
    return board
