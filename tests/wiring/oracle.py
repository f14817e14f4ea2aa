"""Whether a board is harmful, decided without ledcalc.

ngspice gives the DC solution. Plain reasoning covers what DC cannot show: the switching pins, and
the capacitors that a datasheet asks for. Each limit has a band around it with no verdict, so that
a verdict does not hang on the details of a model.
"""

from typing import NamedTuple

from wiring.good_boards import nets_of
from wiring.simulation import coils, magnitude, operating_points, pin_nodes

GRADES = HARMFUL, UNCLEAR, HARMLESS = "harmful", "unclear", "harmless"
# Shares of the wanted current, on either side of the default `ma_tol` of 5%.
_CLOSE, _FAR = 0.025, 0.08
_FLYING = (("C1+", "C1-"), ("C2+", "C2-"))
_SWITCHING = ("SW", "C1+", "C1-", "C2+", "C2-")


class Verdict(NamedTuple):
    grade: str
    reason: str = ""


def _graded(reason, harmful=False, unclear=False):
    return Verdict(HARMFUL if harmful else UNCLEAR if unclear else HARMLESS, reason)


def _worst(verdicts):
    return min([Verdict(HARMLESS), *verdicts], key=lambda verdict: GRADES.index(verdict.grade))


def _bridges(board, letters):
    """Return the fitted components of these kinds that join two different nets."""
    return {
        ref: item
        for ref, item in board.items.items()
        if ref[0] in letters and not item.dnp and len(set(nets_of(item)) - {None}) == 2
    }


def _linked(board, net):
    """Return the nets that links, beads and inductors join to this one."""
    links = [i for ref, i in _bridges(board, "RLF").items() if ref[0] != "R" or magnitude(i) <= 1]
    nets = {net}
    for _ in links:
        nets |= {end for link in links if nets & set(nets_of(link)) for end in nets_of(link)}
    return nets


def _needed_capacitors(board):
    ends = [set(nets_of(i)) for i in _bridges(board, "C").values() if magnitude(i) >= 100e-9]
    pins = board.chip.pins.split()
    needs = {"VIN": board.net("VIN")}
    if board.chip.kind != "sink":
        needs["the output"] = board.net("VOUT") or "VOUT"
    if "COMP" in pins:
        needs["COMP"] = board.net("COMP")
    for place, net in needs.items():
        none = not any(pair & _linked(board, net) for pair in ends)
        # If the output has moved to another net, the DC solution has to show the harm.
        is_sure = place != "the output" or "VOUT" in pins or "VOUT" in _rectified(board)
        grounded = {net, board.net("GND")} in ends
        yield _graded(f"no capacitor from {place} to ground", none and is_sure, not grounded)
    for plus, minus in _FLYING:
        if plus in pins:
            missing = {board.net(plus), board.net(minus)} not in ends
            yield _graded(f"no capacitor from {plus} to {minus}", missing)


def _rectified(board):
    """Return the nets that SW charges through a diode."""
    ends = map(nets_of, _bridges(board, "D").values())
    return {cathode for cathode, anode in ends if anode == board.net("SW")}


def _is_held(board, net, but):
    """Whether anything but a small capacitor holds the net against the component `but`."""
    return any(
        net in nets_of(item) and not (ref[0] == "C" and magnitude(item) < 10e-9)
        for ref, item in board.items.items()
        if ref != but and not ref.startswith("TP")
    )


def _diode_on_switching_pin(board, pin, item):
    """The DC solution has SW high. Here SW or a flying pin is low, or a flying pin is high."""
    cathode, anode = nets_of(item)
    if pin == "SW" and anode == board.net(pin):
        return _graded(
            "a diode from SW", unclear=cathode != "VOUT" or item.value != board.chip.diode
        )
    if cathode == board.net(pin):
        rails = ("VOUT",) if item.value == "White" else ("VOUT", "VBAT")
        shorts = anode in rails and (pin == "SW" or (pin[-1] == "-" and item.value != "White"))
    else:
        shorts = pin != "COMP" and cathode == "GND" and item.value != "White"
    return _graded(f"a diode shorts a rail through {pin}", shorts, unclear=True)


def _load_on_pin(board, pin, ref, item):
    """Judge a component on a pin that switches by volts at about 1 MHz, or on COMP."""
    other = next(net for net in nets_of(item) if net != board.net(pin))
    reason = f"{ref} loads {pin}"
    if ref[0] == "D":
        return _diode_on_switching_pin(board, pin, item)
    if not _is_held(board, other, ref):
        return _graded(reason, unclear=True)
    if ref[0] == "R":  # 100 Ω takes about as much power as the LEDs.
        return _graded(reason, magnitude(item) <= 100, magnitude(item) < 1e6 or pin == "COMP")
    if ref[0] == "L":  # On SW it is a DC path, which ngspice judges.
        return _graded(reason, pin != "SW", ref != "L1")
    partner = pin.translate(str.maketrans("+-", "-+"))
    if pin == "COMP" or other == board.net(partner):
        return _graded(reason, unclear=ref not in ("C3", "C4"))
    # C·V²·f is over 1 W for 10 nF on SW, and for 100 nF on a flying pin.
    return _graded(reason, magnitude(item) >= (9e-9 if pin == "SW" else 90e-9), unclear=True)


def _switching_pins(board):
    driven = [
        (ref, pin)
        for ref in ("U1", "U9", "J1")
        if ref in board.items
        for pin in board.items[ref].pins
    ]
    for pin in (name for name in board.chip.pins.split() if name in (*_SWITCHING, "COMP")):
        net = board.net(pin)
        yield _graded(f"{pin} is open", net is None)
        if "J2" in board.items:
            yield _graded(f"the panel is on {pin}", unclear=net in nets_of(board.items["J2"]))
        for ref, (number, name, other) in driven:
            if net and other == net and name != pin:
                yield _graded(f"{pin} is tied to {ref}.{name or number}", harmful=True)
        for ref, item in _bridges(board, "RCLD").items():
            if net in nets_of(item):
                yield _load_on_pin(board, pin, ref, item)


def _other_capacitors(board):
    """A large capacitor elsewhere may slow the control signal or upset the regulation."""
    usual = [{"VBAT", "GND"}, {"VOUT", "GND"}, {"COMP", "GND"}, {"C1P", "C1N"}, {"C2P", "C2N"}]
    for ref, item in _bridges(board, "C").items():
        is_odd = magnitude(item) > 1e-9 and set(nets_of(item)) not in usual
        yield _graded(f"{ref} may change the timing", unclear=is_odd)


def _doubts_about_leds(board):
    """The simulated LEDs are all alike and only the design's are judged, which can hide a fault."""
    lines = {board.net(pin) for pin in board.chip.led_pins}
    for ref, item in _bridges(board, "RL").items():
        joins = set(nets_of(item)) <= lines and magnitude(item) <= 100
        yield _graded(f"{ref} lets unequal LEDs share their currents", unclear=joins)
    count = sum(item.value == "White" for item in board.items.values())
    yield _graded(
        "an LED too many", unclear=count > (0 if "J2" in board.items else board.chip.leds)
    )


def _pins(board, point):
    """Judge the supply, the enable pin and the absolute maxima."""
    chip, nodes = board.chip, pin_nodes(board)
    volts = {pin: point[node] - point[nodes["GND"]] for pin, node in nodes.items() if node in point}
    amps = -point["vsupply#branch"]
    yield _graded(f"the supply is shorted: {amps:.1f} A", amps > 3, amps > 0.3)
    vin, enable = volts["VIN"], volts[chip.enable]
    yield _graded(f"VIN has {vin:.2f} V", vin < chip.lockout - 0.2, vin < chip.vin[0] - 0.2)
    yield _graded(
        f"the enable pin has {enable:.2f} V", enable < chip.logic[0], enable < chip.logic[1]
    )
    yield _graded("the controller is loaded", unclear=abs(point.get("vcontrol#branch", 0)) > 2e-3)
    for pin, value in volts.items():
        if limit := chip.maximum(pin):
            yield _graded(f"{pin} has {value:.1f} V", value > 1.1 * limit, value > 0.9 * limit)


def _currents(board, point):
    chip = board.chip
    wanted = chip.ma / 1000
    leds = {f"D{n}": point.get(f"vd{n}#branch", 0) for n in range(11, 11 + chip.leds)}
    for ref, amps in leds.items():
        error = abs(amps / wanted - 1)
        yield _graded(f"{ref} carries {amps * 1000:.1f} mA", error > _FAR, error > _CLOSE)
    if chip.kind != "sink":
        delivered = sum(amps for name, amps in point.items() if name.startswith("vout_"))
        stray = delivered - sum(leds.values()) / chip.in_series
        is_heavy = stray > _FAR * wanted * len(chip.led_pins)
        reason = f"the output loses {stray * 1000:.1f} mA"
        yield _graded(reason, is_heavy, abs(stray) > _CLOSE * wanted)
    if chip.is_boost:
        feed = max((point[node] for node in coils(board).values()), default=0)
        # From under 1 V, the duty and the peak current are out of any chip's reach.
        yield _graded(f"the inductor is fed with {feed:.1f} V", feed < 1, feed < chip.vin[0] - 0.2)


def _solved(board, ends):
    for before, after in ends:
        if before:
            yield from _pins(board, before)
        if after:
            yield from _pins(board, after)
            yield from _currents(board, after)
        yield _graded("ngspice found no solution", unclear=not (before and after))


def verdicts(boards):
    """Return a verdict for each board. One ngspice process solves all that need it."""
    rules = (_switching_pins, _needed_capacitors, _other_capacitors, _doubts_about_leds)
    reasoned = [_worst(verdict for rule in rules for verdict in rule(board)) for board in boards]
    pending = [n for n, verdict in enumerate(reasoned) if verdict.grade != HARMFUL]
    for n, ends in zip(pending, operating_points([boards[n] for n in pending]), strict=True):
        reasoned[n] = _worst([*_solved(boards[n], ends), reasoned[n]])
    return reasoned
