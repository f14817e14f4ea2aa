"""Where a transistor or an open jumper leads when it conducts."""

import re

from ledcalc.boards.circuit.nets import Nets
from ledcalc.boards.components.kinds import Kind
from ledcalc.boards.records import Component, Pin

SWITCHES: tuple[Kind, ...] = ("transistor", "jumper")


def _is_gate(switch: Component, pin: Pin) -> bool:
    """By name only, since pin numbers have no standard."""
    name = pin.name.upper().partition("@")[0].partition("_")[0]
    if name == "B":  # a FET's bulk, or the end of a jumper, unless there is an emitter
        return any(other.name.upper().startswith("E") for other in switch.pins)
    return bool(re.fullmatch(r"G\d?|B\d|GATE|BASE", name))


def has_gate(switch: Component) -> bool:
    return any(_is_gate(switch, pin) for pin in switch.pins)


def leads(nets: Nets, switch: Component, net: str) -> list[str]:
    """The nets that it may join to `net`. Without names, the gate's net is among them."""
    ends = dict.fromkeys(nets.net_of(pin) for pin in switch.pins if not _is_gate(switch, pin))
    return [end for end in ends if end and end != net] if net in ends else []
