"""The pads that a net tie or a bridged jumper joins, on the board as it is built."""

import re

from ledcalc.boards.components.kinds import Kind
from ledcalc.boards.records import Component, Pin

# KiCad's `Bridged12` and `Bridged2Bar12` join pads 1 and 2. The others are Eagle libraries' words.
_CLOSED = r"(?i)(?<!un)bridged(?:2bar)?(\d*)|(?<![a-z])closed|(?<!1-)nc_trace"
_OPEN = r"(?i)(?<![a-z])open(?![a-z])"


def joined_pins(component: Component, kind: Kind) -> list[tuple[Pin, ...]]:
    """Each group of the component's pins that are joined without resistance.

    The footprint's copper is there even if the component is marked as not fitted. A jumper that
    only its symbol or value calls bridged needs a shunt or solder, so it must be fitted.
    """
    footprint = component.first("footprint").rpartition(":")[2]
    if kind == "jumper" and re.search(_OPEN, footprint):
        return []
    if ties := dict.fromkeys(pin.tie for pin in component.pins if pin.tie):
        return [tuple(pin for pin in component.pins if pin.tie == tie) for tie in ties]
    if kind != "jumper":
        return [component.pins] if kind == "tie" and component.pins else []
    others = component.all("symbol", "value", "comment", "description") if component.fitted else []
    for text in (footprint, *others):
        if closed := re.search(_CLOSED, text):
            pads = set(closed[1] or ())
            return [tuple(pin for pin in component.pins if not pads or pin.number in pads)]
    return []
