"""The LEDs between a driver's output and its LED pins."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from ledcalc.boards.circuit.nets import ACTIVE, Nets
from ledcalc.boards.components.kinds import Kind
from ledcalc.boards.records import Component

_LEDS: tuple[Kind, ...] = ("led", "diode")
_IN_SERIES: tuple[Kind, ...] = (*_LEDS, "resistor", "bead", "inductor")
_MOST_STEPS = 2000

Parallel = tuple[Component, ...]


class String(NamedTuple):
    """A path from an LED pin to the output."""

    leds: tuple[Component, ...] = ()
    resistors: tuple[Parallel, ...] = ()  # in series with the LEDs


class Load(NamedTuple):
    """What an LED pin drives."""

    strings: tuple[String, ...] = ()
    leaves_by: Component | None = None  # a connector, a display or a switch hides the rest
    backwards: tuple[Component, ...] = ()

    def ballasts(self) -> list[list[Parallel]]:
        """Each string's own resistors. Those that several strings share balance nothing."""
        uses = Counter(group for string in self.strings for group in string.resistors)
        return [[group for group in s.resistors if uses[group] == 1] for s in self.strings]


class _Path(NamedTuple):
    nets: tuple[str, ...]
    string: String = String()
    width: int = 0  # how many strings share these nets
    backwards: tuple[Component, ...] = ()


def trace(
    nets: Nets, pin: str | None, output: str | None, stops: Collection[str | None], chip: Component
) -> Load:
    """`stops` are the nets that no string passes through: ground, the supply, the other pins."""
    paths = [_Path((pin,))] if pin else []
    done: list[_Path] = []
    exits: list[Component] = []
    unclear: list[Component] = []
    for path in paths:
        if len(paths) > _MOST_STEPS:
            return Load(leaves_by=chip)
        steps, unfollowed = _steps(nets, path, output, stops)
        unclear += unfollowed
        exits += _exits(nets, path.nets[-1], chip, pads=not steps)
        for far, group in steps.items():
            (done if far == output else paths).append(_extended(nets, path, far, group))
    if exits:
        is_broken = any(_ends_at_a_gap(nets, path) for path in paths)
        exits = _credible(nets, exits, _output_exits(nets, output, stops, chip), is_broken)
    leaves_by = next(iter(exits + unclear), None)
    lit = _without_clamps(nets, done, leaves_by)
    strings = tuple(path.string for path in lit for _ in range(path.width))
    backwards = tuple(dict.fromkeys(led for path in lit for led in path.backwards))
    return Load(strings, None if strings else leaves_by, backwards)


def _steps(
    nets: Nets, path: _Path, output: str | None, stops: Collection[str | None]
) -> tuple[dict[str, list[Component]], list[Component]]:
    """The components that lead on to each further net, and the LEDs that cannot be followed."""
    net, unclear = path.nets[-1], []
    steps: dict[str, list[Component]] = {}
    for component in nets.components_on(net, *_IN_SERIES):
        far, wired = nets.far_net(component, net), nets.wired_nets(component)
        if nets.kind[component] in _LEDS and len(wired) > 2:
            # Several dice in a package, or an LED with a grounded slug.
            onward = [other for other in wired if other != net and other not in stops]
            if output in wired and not path.string.leds:
                far = output
            elif len(onward) == 1:
                far = onward[0]
            else:
                unclear.append(component)
        if far and far not in path.nets and (far == output or far not in stops):
            steps.setdefault(far, []).append(component)
    return steps, unclear


def _exits(nets: Nets, net: str, chip: Component, pads: bool) -> list[Component]:
    """The components on a net that may hide more LEDs. Wires may be soldered to bare `pads`."""
    hiding = [c for c in nets.components_on(net, *ACTIVE) if not _is_driver(nets, c, chip)]
    return hiding + (nets.components_on(net, "probe") if pads else [])


def _output_exits(
    nets: Nets, output: str | None, stops: Collection[str | None], chip: Component
) -> Iterator[Component]:
    """Where the output may leave the board: on its own net, or beyond a component in series."""
    reached = [output] if output else []
    for net in islice(reached, _MOST_STEPS):
        beyond = (nets.far_net(c, net) for c in nets.components_on(net, *_IN_SERIES))
        onward = {far: None for far in beyond if far and far not in stops and far not in reached}
        reached += onward
        yield from _exits(nets, net, chip, pads=True)


def _ends_at_a_gap(nets: Nets, path: _Path) -> bool:
    """A diode of unknown type is taken for an LED only within a string."""
    kinds = _LEDS if path.string.leds else _LEDS[:1]
    return bool(nets.components_on(path.nets[-1], *kinds, fitted=False))


def _credible(
    nets: Nets, exits: list[Component], outputs: Iterable[Component], is_broken: bool
) -> list[Component]:
    """Pads lead to LEDs only if the output leaves the board too; a lone pad is a test point.

    Where an LED is not fitted, it takes more than pads to show that others replace it.
    """
    others = [component for component in exits if nets.kind[component] != "probe"]
    if is_broken:
        return others if any(nets.kind[component] != "probe" for component in outputs) else []
    return others or (exits if any(outputs) else [])


def _is_driver(nets: Nets, component: Component, chip: Component) -> bool:
    """Whether it is the driver, or an alternative footprint of it."""
    return component is chip or (component.label == chip.label and len(nets.nets_of(component)) > 3)


def _without_clamps(nets: Nets, paths: list[_Path], leaves_by: Component | None) -> list[_Path]:
    """A diode of unknown type across a longer string, or across a connector, is a clamp."""
    lit = [path for path in paths if path.string.leds]
    plugged = leaves_by and nets.kind[leaves_by] == "connector"
    if not plugged and all(len(path.string.leds) == 1 for path in lit):
        return lit
    return [p for p in lit if len(p.string.leds) > 1 or nets.kind[p.string.leds[0]] == "led"]


def _extended(nets: Nets, path: _Path, far: str, group: list[Component]) -> _Path:
    path, (so_far, resistors) = path._replace(nets=(*path.nets, far)), path.string
    leds = [component for component in group if nets.kind[component] == "led"]
    leds = leds or [component for component in group if nets.kind[component] == "diode"]
    if not leds:
        is_resistance = all(nets.kind[component] == "resistor" for component in group)
        added = (tuple(group),) if is_resistance else ()
        return path._replace(string=String(so_far, resistors + added))
    # In parallel, different footprints are alternatives, and equal footprints are separate LEDs.
    width = max(Counter(led.first("footprint") for led in leds).values())
    backwards = leds if all(nets.is_backwards(led, far) for led in leds) else []
    return _Path(
        path.nets,
        String((*so_far, leds[0]), resistors),
        min(path.width or width, width),
        (*path.backwards, *backwards),
    )
