"""The LEDs between a driver's output and its LED pins."""

from collections import Counter
from collections.abc import Collection
from typing import NamedTuple

from ledcalc.boards.circuit.nets import ACTIVE, Nets
from ledcalc.boards.components.kinds import Kind
from ledcalc.boards.records import Component

_LEDS: tuple[Kind, ...] = ("led", "diode")
_IN_SERIES: tuple[Kind, ...] = (*_LEDS, "resistor", "bead", "inductor")
_MOST_STEPS = 2000


class Load(NamedTuple):
    """What one LED pin drives."""

    strings: tuple[tuple[Component, ...], ...] = ()  # each from the pin up to the output
    leaves_by: Component | None = None  # a connector, a display or a switch hides the rest
    backwards: tuple[Component, ...] = ()


class _Path(NamedTuple):
    nets: tuple[str, ...]
    leds: tuple[Component, ...] = ()
    width: int = 0  # how many strings share these nets
    backwards: tuple[Component, ...] = ()


def trace(
    nets: Nets, pin: str | None, output: str | None, stops: Collection[str | None], chip: Component
) -> Load:
    """`stops` are the nets that no string passes through: ground, the supply, the other pins."""
    paths, leaves_by = [_Path((pin,))] if pin else [], None
    done: list[_Path] = []
    for path in paths:
        net = path.nets[-1]
        if len(paths) > _MOST_STEPS:
            return Load(leaves_by=chip)
        hiding = [one for one in nets.on(net, *ACTIVE) if not _is_twin(nets, one, chip)]
        steps: dict[str, list[Component]] = {}
        for one in nets.on(net, *_IN_SERIES):
            far = nets.across(one, net)
            if far is None and nets.kind[one] in _LEDS and len(nets.wired(one)) > 2:
                # Several dice in one package, or an LED with a grounded slug.
                onward = [n for n in nets.wired(one) if n != net and n not in stops]
                far = output if output in nets.of(one) and not path.leds else None
                far = far or (onward[0] if len(onward) == 1 else None)
                hiding += [] if far else [one]
            if far and far not in path.nets and (far == output or far not in stops):
                steps.setdefault(far, []).append(one)
        broken = path.leds and nets.on(net, *_LEDS, fitted=False)
        if not steps and not hiding and not broken:
            hiding = nets.on(net, "probe")  # as pads for wires
        leaves_by = leaves_by or next(iter(hiding), None)
        for far, group in steps.items():
            (done if far == output else paths).append(_extended(nets, path, far, group))
    lit = [path for path in done if path.leds]
    # An unnamed diode across a longer string, or across a connector, is a clamp.
    longest = max((len(path.leds) for path in lit), default=0)
    lit = [
        path
        for path in lit
        if len(path.leds) > 1
        or nets.kind[path.leds[0]] == "led"
        or (longest == 1 and not (leaves_by and nets.kind[leaves_by] == "connector"))
    ]
    strings = tuple(path.leds for path in lit for _ in range(path.width))
    backwards = tuple(dict.fromkeys(one for path in lit for one in path.backwards))
    return Load(strings, None if strings else leaves_by, backwards)


def _is_twin(nets: Nets, one: Component, chip: Component) -> bool:
    return one is chip or (one.label == chip.label and len(nets.of(one)) > 3)


def _extended(nets: Nets, path: _Path, far: str, group: list[Component]) -> _Path:
    leds = [one for one in group if nets.kind[one] == "led"]
    leds = leds or [one for one in group if nets.kind[one] == "diode"]
    if not leds:
        return path._replace(nets=(*path.nets, far))
    # Side by side, different footprints are alternatives, and equal ones are so many LEDs.
    width = max(Counter(one.first("footprint") for one in leds).values())
    backwards = leds if all(nets.backwards(one, far) for one in leds) else []
    return _Path(
        (*path.nets, far),
        (*path.leds, leds[0]),
        min(path.width or width, width),
        (*path.backwards, *backwards),
    )
