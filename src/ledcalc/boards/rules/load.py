"""The LEDs on a board: how many there are, and whether every LED pin is seen to."""

from typing import Any

from ledcalc.boards.circuit.leds import Load
from ledcalc.boards.circuit.pinout import Pinout, led_pins
from ledcalc.boards.circuit.record import Circuit
from ledcalc.design import currents
from ledcalc.design.document import BANKS, Design
from ledcalc.errors import listed
from ledcalc.values.units import plain


def keys(circuit: Circuit, design: Design) -> dict[str, Any]:
    """The design keys that the board's LEDs settle."""
    if circuit.pinout is None:
        return {}
    loads = circuit.loads.values()
    for one in dict.fromkeys(led for load in loads for led in load.backwards):
        message = f"{one.ref} has its cathode toward the output, so it stays dark. Turn it round."
        circuit.report("polarity", "error", message, one)
    if not any(load.strings or load.leaves_by for load in loads):
        if circuit.output:  # else the missing diode is reported
            message = f"No LED or connector joins the output of {circuit.chip.ref} to an LED pin."
            circuit.report("component-missing", "error", message)
        return {}
    if circuit.part.boost:
        return _string(circuit, design, *loads)
    return _channels(circuit, circuit.pinout, design)


def _off_board(circuit: Circuit, design: Design, load: Load, assumed: int) -> None:
    if "leds" not in design.given and load.leaves_by:
        message = (
            f"The LEDs of {circuit.chip.ref} cannot be counted beyond {load.leaves_by.ref}, so "
            f"{assumed} {'is' if assumed == 1 else 'are'} assumed. Give leds to state their number."
        )
        circuit.report("leds-off-board", "note", message, load.leaves_by)


def _string(circuit: Circuit, design: Design, load: Load) -> dict[str, Any]:
    if not load.strings:
        _off_board(circuit, design, load, design.leds)
        return {}
    shortest, longest = min(load.strings, key=len), max(load.strings, key=len)
    if len(shortest) < len(longest):
        message = (
            f"One string has {len(shortest)} LEDs and another {len(longest)}. The shorter takes "
            "nearly all of the current; make them equal."
        )
        circuit.report("led-strings", "warning", message, shortest[0])
    return {"leds": len(longest), "strings": len(load.strings)}


def _channels(circuit: Circuit, pinout: Pinout, design: Design) -> dict[str, Any]:
    loads, part = circuit.loads, circuit.part
    used = [pin for pin, load in loads.items() if load.strings or load.leaves_by]
    hidden = [load for load in loads.values() if load.leaves_by]
    found: dict[str, Any] = {}
    longest = max(
        (string for load in loads.values() for string in load.strings), key=len, default=()
    )
    if len(longest) > 1 and "vf" not in design.given:
        message = (
            f"{len(longest)} LEDs are in series on one channel. Give vf as the sum of their "
            "forward voltages, to check that the pump can light them."
        )
        circuit.report("led-strings", "warning", message, longest[0])
    _sharing(circuit, pinout, used)
    if hidden:
        _off_board(circuit, design, hidden[0], len(used))
    if not hidden or design.leds >= len(used):
        found["leds"] = len(used)
    unused = [pin for pin in loads if pin not in used]
    by_shape = pinout.basis == "shape"
    if part.registers and not by_shape:
        pins, size = led_pins(part), part.channels // len(BANKS)
        for index, bank in enumerate(BANKS):
            own = pins[index * size : (index + 1) * size]
            if set(own).intersection(used):
                continue
            wanted = design.given.get(f"ma_{bank}")
            found[f"ma_{bank}"] = 0.0
            if set(own).issubset(unused) and not wanted:
                unused = [pin for pin in unused if pin not in own]
                _floating_bank(circuit, design, index)
            elif wanted and not set(own).intersection(unused):
                message = f"The design lights bank {bank.upper()}, but the board gives it no LED."
                circuit.report("design-difference", "warning", message, source="the design")
    if unused:
        which = f"{len(unused)} of the LED pins" if by_shape else listed(unused, "and")
        message = (
            f"{which} of {circuit.chip.ref} {'have' if unused[1:] else 'has'} no LED, and "
            f"{'are' if unused[1:] else 'is'} not tied to VOUT. Tie an unused LED pin to it."
        )
        circuit.report(
            "led-pin-open", "warning", message, source=f"{part.name} Unused LED Channels"
        )
    return found


def _sharing(circuit: Circuit, pinout: Pinout, used: list[str]) -> None:
    """Each current that is checked is a pin's, and is an LED's only if the pin has one."""
    pins: dict[str | None, list[str]] = {}
    for pin in used:
        pins.setdefault(pinout.nets[pin], []).append(pin)
    for group in pins.values():
        strings = circuit.loads[group[0]].strings
        if len(group) != (leds := len(strings) or 1):
            load = f"{leds} LEDs in parallel" if leds > 1 else "one LED" if strings else "one line"
            drive = f"{len(group)} LED pins drive" if group[1:] else "One LED pin drives"
            message = (
                f"{drive} {load}, so an LED gets {plain(len(group) / leds, 3)} times the current "
                "that is shown and checked. Give each LED a pin, or waive this if it is meant."
            )
            circuit.report("led-strings", "warning", message, strings[0][0] if strings else None)


def _floating_bank(circuit: Circuit, design: Design, index: int) -> None:
    """A disabled bank's pins may float, but only the firmware can disable it."""
    bank = BANKS[index]
    if f"ma_{bank}" in design.given or (
        design.has_current and not currents.banks(design)[index].wanted
    ):
        return
    message = (
        f"The pins of bank {bank.upper()} float, which they may only while it is disabled. "
        f'Add ma_{bank} = "off" to the design, so that `program` and `firmware` keep it so.'
    )
    circuit.report(
        "led-pin-open", "note", message, source=f"{circuit.part.name} Unused LED Channels"
    )
