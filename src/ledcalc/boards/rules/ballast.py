"""The resistors in series with the LEDs."""

from collections import defaultdict
from collections.abc import Iterator

from ledcalc.boards.circuit import leds
from ledcalc.boards.circuit.leds import Parallel
from ledcalc.boards.circuit.record import Circuit
from ledcalc.boards.rules.load import bank_of, pin_current
from ledcalc.design.document import Design
from ledcalc.design.kinds.pump import pump_stage
from ledcalc.design.operation import currents
from ledcalc.design.operation.leds import banks_without_vf, forward_voltage, stated_vf
from ledcalc.errors import listed
from ledcalc.findings.record import Finding
from ledcalc.values.units import OHM, VOLT, show, significant

_LEAST_LED_VOLTS = 1.0  # even an infrared LED needs more


def _per_string(circuit: Circuit) -> list[float]:
    """The ohms in each string. Empty if the strings, or a resistor's value, are not known."""
    named = circuit.roles.get("ballast", [])
    if any(circuit.ratings(resistor).value is None for resistor in named):
        return []
    traced = [own for load in circuit.loads.values() for own in load.ballasts()]
    strings = traced or [[(resistor,)] for resistor in named]
    return [
        significant(sum(leds.ohms(circuit.nets, group) for group in groups)) for groups in strings
    ]


def traced(circuit: Circuit) -> float | None:
    """The ballast that every string has at least; None if it is not known."""
    return min(_per_string(circuit), default=None) if circuit.part.boost else None


def _may_be_in_vf(design: Design) -> bool:
    """A design with `vf` and no `ballast` may have added the ballast's drop to `vf`."""
    return "vf" in design.given and "ballast" not in design.given


def _drop(design: Design, ohms: float) -> float:
    return ohms * max(currents.full_scale(design)) / design.strings if design.has_current else 0.0


def _is_in_vf(design: Design, ohms: float) -> bool:
    if not _may_be_in_vf(design):
        return False
    return max(design.vf) - _drop(design, ohms) / design.leds >= _LEAST_LED_VOLTS


def keys(circuit: Circuit, design: Design) -> dict[str, object]:
    """Here and in `findings`, the design has the board's current and LEDs."""
    ohms = traced(circuit)
    if ohms is None or not (ohms or "ballast" in design.given) or _is_in_vf(design, ohms):
        return {}
    return {"ballast": ohms}


def _not_in_design(circuit: Circuit, design: Design, ohms: float) -> Finding:
    start = f"The board has a ballast of {show(ohms, OHM)}, and the design gives vf but no ballast."
    remedy, at = f"add ballast = {ohms:g} to the design.", circuit.roles["ballast"][0]
    if _is_in_vf(design, ohms):
        message = (
            f"{start} Its drop is taken to be part of vf, and is not added. If vf is that of the "
            f"LEDs alone, {remedy}"
        )
        return circuit.finding("design-difference", "note", message, at, "the design")
    message = (
        f"{start} Its drop of {show(_drop(design, ohms), VOLT, 3)} is too large to be part of vf, "
        f"so it is added. Correct the resistor, or {remedy}"
    )
    return circuit.finding("design-difference", "warning", message, at, "the design")


def _pump_drops(circuit: Circuit, design: Design) -> dict[Parallel, float]:
    """The volts across each resistor, or parallel group, with the current of all of its LEDs."""
    drops: dict[Parallel, float] = defaultdict(float)
    for pin, load in circuit.loads.items():
        for group in (group for string in load.paths for group in string.resistors):
            amperes = pin_current(circuit, design, pin) / len(load.paths)
            drops[group] += amperes * leds.ohms(circuit.nets, group)
    return drops


def _led_volts(circuit: Circuit, design: Design, pin: str, drop: float) -> float:
    """The highest VF that the design evaluates, less the drop if a given vf may include it."""
    bank = currents.banks(design)[bank_of(circuit, design, pin)].name
    stated, amperes = stated_vf(design, bank).high, pin_current(circuit, design, pin)
    if not amperes:
        return 0.0
    volts = max(float(forward_voltage(design, bank, stated, amperes, t)) for t in design.ambient)
    is_given = f"vf_{bank}" in design.given or (
        "vf" in design.given and bank not in banks_without_vf(design)
    )
    return volts - drop if is_given and stated - drop >= _LEAST_LED_VOLTS else volts


def _pump_resistors(circuit: Circuit, design: Design, known: bool) -> Iterator[Finding]:
    """The model has no resistor on a pump's LED, so only a drop that cannot work is a fault."""
    if not (drops := _pump_drops(circuit, design)):
        return
    paths = []
    for pin, load in circuit.loads.items():
        for groups in filter(None, (string.resistors for string in load.paths)):
            drop = sum(drops[group] for group in groups)
            paths.append((drop, _led_volts(circuit, design, pin, drop), groups))
    drop, led, worst = max(paths, key=lambda path: (path[0] + path[1], path[0]))
    at = worst[0][0]
    pump = pump_stage(design).pump
    most = max(mode.ratio for mode in pump.modes) * design.vin.low
    most = min(most, pump.vout_clamp.typ) if pump.vout_clamp else most
    refs = [resistor.ref for group in (worst if drop else drops) for resistor in group]
    start = f"The resistance of {listed(refs[:8], 'and')} is in series with an LED"
    if known and drop + led > most:
        message = (
            f"{start}, and would drop {show(drop, VOLT, 3)}. The pump gives at most "
            f"{show(most, VOLT, 3)} for that and the LED's {show(led, VOLT, 3)}, so the LED gets "
            "less current. Remove the resistor; the pin sets the current."
        )
        yield circuit.finding("dropout", "warning", message, at)
    else:
        drop = max(path[0] for path in paths)
        size = f" of up to {show(drop, VOLT, 3)}" if known and drop else ""
        message = f"{start}. Its drop{size} is not counted; include it in vf."
        yield circuit.finding("not-checked", "note", message, at)


def findings(circuit: Circuit, design: Design, known: bool) -> Iterator[Finding]:
    """`known` is false if the design's current is only a stand-in."""
    if not circuit.part.boost:
        yield from _pump_resistors(circuit, design, known)
        return
    own = circuit.roles.get("ballast", [])
    if each := _per_string(circuit):
        least, most = min(each), max(each)
        if least < most:
            message = (
                f"One string has {show(least, OHM)} in series and another {show(most, OHM)}, so "
                "their currents differ. The lower is checked as the ballast; make them equal."
            )
            yield circuit.finding("led-strings", "warning", message, own[0])
        if least and _may_be_in_vf(design):
            yield _not_in_design(circuit, design, least)
    paths = (string for load in circuit.loads.values() for string in load.paths)
    groups = dict.fromkeys(group for path in paths for group in path.resistors)
    if shared := [group for group in groups if group[0] not in own]:
        yield _shared(circuit, design, shared, known)


def _shared(circuit: Circuit, design: Design, groups: list[Parallel], known: bool) -> Finding:
    """The model has no resistor for several strings, so only a drop that cannot work is a fault."""
    group = max(groups, key=lambda group: leds.ohms(circuit.nets, group))
    at, ohms = group[0], leds.ohms(circuit.nets, group)
    start = f"{at.ref} is in series with several strings"
    # It carries the current of at least two strings.
    every = all(group in p.resistors for load in circuit.loads.values() for p in load.paths)
    drop = _drop(design, ohms) * (design.strings if every else 2) if known else 0.0
    lit, most = design.leds * design.vf.high, circuit.part.need_boost().switch_absolute.max
    is_in_vf = "vf" in design.given and lit - drop >= design.leds * _LEAST_LED_VOLTS
    if not is_in_vf and lit <= most < lit + drop:
        message = (
            f"{start}, and would drop {show(drop, VOLT, 3)}. With the LEDs' {show(lit, VOLT, 3)}, "
            f"that is over the SW pin's absolute maximum of {show(most, VOLT)}. Remove it."
        )
        return circuit.finding("switch-voltage", "error", message, at)
    message = f"{start}, so it does not balance them. Its drop is not counted; add it to vf."
    return circuit.finding("not-checked", "note", message, at)
