"""A board's DC operating points from ngspice, with the driver as a behavioural model.

A pump is a source of k·VIN behind its output resistance. A boost is seen while its switch is off:
a source in series with the inductor lifts SW until the LED or FB pin is at its reference. A
resistor on SW sees the mean voltage, which is that of the inductor's other end.
"""

import re
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

from wiring.good_boards import nets_of, strings

# Typical figures. The white LED has 3.3 V at 20 mA.
_DIODES = {
    "White": "is=9e-20 n=3 rs=10",
    "Green": "is=1e-18 n=2 rs=10",
    "MBR0540": "is=1e-7 rs=0.15 bv=40",
    "SS16": "is=1e-7 rs=0.1 bv=60",
    "1N4148W": "is=2.5e-9 n=1.75 rs=0.6 bv=100",
    "BZT52C5V1": "is=1e-15 rs=5 bv=5.1 ibv=5m",
    "BZT52C15": "is=1e-15 rs=10 bv=15 ibv=5m",
    "BZT52C24": "is=1e-15 rs=20 bv=24 ibv=5m",
    "SMF5.0A": "is=1e-12 rs=0.1 bv=6.7 ibv=10m",
}
_MODEL = {value: f"junction{number}" for number, value in enumerate(_DIODES)}
_PREFIXES = {"p": 1e-12, "n": 1e-9, "u": 1e-6, "R": 1, "k": 1e3, "M": 1e6}
# What the chip can try, from the least: a pump's ratios, or a boost at rest and then switching.
_DRIVES = {"pump": (1, 4 / 3, 1.5, 2), "sink": (0,), "boost": (0, 1), "sense": (0, 1)}
_HEADROOM = {"pump": 0.13, "sink": 0, "boost": 0.12}


def magnitude(item):
    """Return the ohms, farads or henries at the start of a value such as `3k74 1%`."""
    whole, prefix, rest = re.match(r"([\d.]+)([pnuRkM])(\d*)", item.value).groups()
    return float(f"{whole}.{rest}" if rest else whole) * _PREFIXES[prefix]


def can_simulate(board):
    """Whether every component has a model here. Transistors, switches and jumpers have none."""
    return all(re.fullmatch(r"([RCLDF]|FB|TP)\d+|U1|U9|J1|J2", ref) for ref in board.items)


def _node(net, ref, number):
    return f"n_{net}".lower() if net else f"open_{ref}_{number}".lower()


def _nodes(ref, item):
    return [_node(net, ref, number) for number, _, net in item.pins]


def pin_nodes(board):
    item = board.items["U1"]
    return {pin[1]: node for pin, node in zip(item.pins, _nodes("U1", item), strict=True)}


def _regulated_volts(chip):
    return _HEADROOM.get(chip.kind, chip.reference)


def _sinks(chip, pins):
    ground = pins["GND"]
    amps = f"{chip.ma / 1000}"
    if "RSET" in pins:
        # The pin can only source current.
        sourced = f"v(on) * max({chip.reference} - v({pins['RSET']}, {ground}), 0)"
        yield f"brset {ground} {pins['RSET']} i = {sourced}"
        amps = f"{chip.gain} * {sourced}"
    for pin in chip.led_pins:
        knee = f"tanh(v({pins[pin]}, {ground}) / 0.034)"  # 90% at 50 mV
        yield f"b{pin} {pins[pin]} {ground} i = v(on) * {amps} * {knee}"


def _driver(board):
    chip, pins = board.chip, pin_nodes(board)
    ground, supply = pins["GND"], pins["VIN"]
    yield f"rquiescent {supply} {ground} 4k"
    yield f"renable {pins[chip.enable]} {ground} {chip.pull_down}"
    if chip.kind != "sense":
        yield from _sinks(chip, pins)
    if chip.kind == "pump":
        # The CAT3647's output resistances; the other pumps' are alike.
        ohms = "(v(drive) < 1.1 ? 0.8 : v(drive) < 1.9 ? 5 : 10)"
        excess = f"v(drive) * v({supply}, {ground}) - v({pins['VOUT']}, {ground})"
        yield f"bpump {ground} pumped i = v(on) * ({excess}) / {ohms}"
        yield f"vout_pump pumped {pins['VOUT']} 0"
        yield f"binput {supply} {ground} i = v(drive) * i(vout_pump)"
    if chip.is_boost:
        error = f"v({pins[chip.led_pins[0]]}, {ground}) - {_regulated_volts(chip)}"
        yield f"blift lift 0 v = v(drive) * ({chip.maxima['SW'] - 5} - 1e5 * max({error}, 0))"
        if "COMP" in pins:  # Its amplifier holds it, with about 100 µA at most.
            yield f"rcomp {pins['COMP']} {ground} 30k"
        if "VOUT" in pins:
            yield f"dinside {pins['SW']} {pins['VOUT']} {_MODEL['MBR0540']}"


def coils(board):
    """Return the node that feeds each inductor on the driver's SW pin, by designator."""
    switch = pin_nodes(board).get("SW")
    ends = {ref: _nodes(ref, item) for ref, item in board.items.items() if ref[0] == "L"}
    return {
        ref: a if b == switch else b for ref, (a, b) in ends.items() if [a, b].count(switch) == 1
    }


def _junction(ref, item, cathode, anode):
    yield f"v{ref} {anode} inside_{ref} 0"
    yield f"d{ref} inside_{ref} {cathode} {_MODEL[item.value]}"


def _panel(board, nodes):
    anode, *cathodes = nodes
    for ref, led in strings(board.chip.in_series, anode, cathodes).items():
        yield from _junction(ref, led, *nets_of(led))


def _components(board):
    switch, feeds = pin_nodes(board).get("SW"), coils(board)
    mean = next(iter(feeds.values()), switch)
    for ref, item in board.items.items():
        nodes = _nodes(ref, item)
        if item.dnp or ref == "U1" or ref.startswith(("C", "TP")):
            continue
        if ref in feeds:
            yield f"e{ref} lifted_{ref} {feeds[ref]} lift 0 1"
            yield f"vout_{ref} lifted_{ref} coil_{ref} 0"
            yield f"r{ref} coil_{ref} {switch} 0.3"
        elif ref.startswith(("L", "F")):
            yield f"r{ref} {nodes[0]} {nodes[1]} 0.1"
        elif ref[0] == "R":
            first, second = (mean if node == switch else node for node in nodes)
            yield f"r{ref} {first} {second} {max(magnitude(item), 0.005)}"
        elif ref[0] == "D":
            yield from _junction(ref, item, *nodes)
        elif ref == "J1":
            yield from (f"rsupply supply {nodes[0]} 0.05", f"vground {nodes[1]} 0 0")
        elif ref == "J2":
            yield from _panel(board, nodes)
        else:
            assert ref == "U9", f"no model for {ref}"
            yield from (f"vcontrol {nodes[0]} high 0", f"rcontrol high {nodes[2]} 25")


def _netlist(board):
    lines = ["* board", "vsupply supply 0 0", "von on 0 0", "vdrive drive 0 0"]
    lines += [*_driver(board), *_components(board)]
    lines += [f".model {_MODEL[value]} d({figures})" for value, figures in _DIODES.items()]
    return "\n".join([*lines, ".options rshunt=1e9 reltol=1e-4", ".end\n"])


def _commands(number, chip):
    yield f"source {number}.cir"
    for vin in chip.vin:
        yield f"alter vsupply = {vin}"
        for on, drive in ((0, 0), *((1, drive) for drive in _DRIVES[chip.kind])):
            yield from (f"alter von = {on}", f"alter vdrive = {drive}", "op")
            yield from (f"echo point {number}", "print all", "destroy all")
    yield "remcirc"


def _settled(board, points):
    """Return the least drive that gives every regulated pin its voltage, or else the most."""
    pins, needed = pin_nodes(board), _regulated_volts(board.chip)
    for point in points:
        if not point:
            break
        if all(point[pins[pin]] - point[pins["GND"]] >= needed for pin in board.chip.led_pins):
            break
    return point


def operating_points(boards):
    """Return for each board a pair of points, before and after start-up, at each end of the supply.

    A point holds node voltages and branch currents. It is empty if ngspice found no solution.
    """
    script = ["* all boards", ".control", "set num_threads = 1"]
    with TemporaryDirectory() as folder:
        for number, board in enumerate(boards):
            Path(folder, f"{number}.cir").write_text(_netlist(board), "ascii")
            script += _commands(number, board.chip)
        Path(folder, "all.cir").write_text("\n".join([*script, "quit", ".endc", ".end\n"]), "ascii")
        command = ["ngspice", "-n", "-b", "all.cir"]
        printed = subprocess.run(command, cwd=folder, capture_output=True, check=True).stdout
    points = [[] for _ in boards]
    for block in printed.decode("latin-1").split("\npoint ")[1:]:
        values = dict(re.findall(r"^(\S+) = (\S+)$", block, re.MULTILINE))
        point = {name: float(text) for name, text in values.items()} if "on" in values else {}
        points[int(block.split()[0])].append(point)
    return [
        [(end[0], _settled(board, end[1:])) for end in (own[: len(own) // 2], own[len(own) // 2 :])]
        for board, own in zip(boards, points, strict=True)
    ]
