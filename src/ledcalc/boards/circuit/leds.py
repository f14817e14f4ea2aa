"""The LEDs between a driver's output and its LED pins."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from itertools import islice, product
from typing import NamedTuple

from ledcalc.boards.circuit.nets import ACTIVE, Nets
from ledcalc.boards.components.kinds import Kind
from ledcalc.boards.records import Component

_LEDS: tuple[Kind, ...] = ("led", "diode")
_IN_SERIES: tuple[Kind, ...] = (*_LEDS, "resistor", "bead", "fuse", "inductor")
_MOST_STEPS = 2000
# Behind more ohms than these, a connector or a chip only senses the voltage. The first passes
# 1 mA at a boost's 20 V, and the second at a pump's 5 V.
_MOST_OHMS_TO_CONNECTOR, _MOST_OHMS = 20e3, 5e3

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
    lines: tuple[String, ...] = ()  # the board's share of each way through `leaves_by`
    unfitted: tuple[Component, ...] = ()  # would lead on, or off the board
    too_high: tuple[Component, ...] = ()  # resistors that let no LED's current off the board

    @property
    def paths(self) -> tuple[String, ...]:
        return self.strings or self.lines

    def ballasts(self) -> list[list[Parallel]]:
        """Each string's own resistors. Those that several strings share balance nothing.

        Empty if the strings are off the board, and their resistors may be too.
        """
        uses = Counter(group for string in self.paths for group in string.resistors)
        own = [[group for group in s.resistors if uses[group] == 1] for s in self.paths]
        return own if self.strings or any(own) else []


class _Path(NamedTuple):
    nets: tuple[str, ...]
    string: String = String()
    width: int = 0  # how many strings share these nets
    backwards: tuple[Component, ...] = ()


class _Exit(NamedTuple):
    """A component that may hide more LEDs, and the path to it."""

    component: Component
    path: _Path


def trace(
    nets: Nets, pin: str | None, output: str | None, stops: Collection[str | None], chip: Component
) -> Load:
    """`stops` are the nets that no string passes through: ground, the supply, the other pins."""
    paths = [_Path((pin,))] if pin else []
    done: list[_Path] = []
    found: list[_Exit] = []
    unclear: list[Component] = []
    for path in paths:
        if len(paths) > _MOST_STEPS:
            return Load(leaves_by=chip)
        steps, unfollowed = _steps(nets, path, output, stops)
        unclear += unfollowed
        found += _exits(nets, path, chip, pads=not steps)
        for far, group in steps.items():
            (done if far == output else paths).append(_extended(nets, path, far, group))
    exits, outputs = [way for way in found if _conducts(nets, way)], []
    if exits:
        is_broken = any(_ends_at_a_gap(nets, path) for path in paths)
        outputs = list(_output_exits(nets, output, stops, chip))
        exits = _credible(nets, exits, outputs, is_broken)
    leaves_by = exits[0].component if exits else next(iter(unclear), None)
    if lit := _without_clamps(nets, done, leaves_by):
        strings = tuple(path.string for path in lit for _ in range(path.width))
        backwards = tuple(dict.fromkeys(led for path in lit for led in path.backwards))
        return Load(strings, backwards=backwards)
    if leaves_by:
        return Load(leaves_by=leaves_by, lines=_lines(nets, exits, outputs))
    return _dark(nets, paths, found)


def _dark(nets: Nets, paths: list[_Path], exits: list[_Exit]) -> Load:
    """The load of a pin that drives nothing, with the likely causes."""
    ends = (path.nets[-1] for path in paths if _ohms(nets, path) <= _MOST_OHMS_TO_CONNECTOR)
    kinds: tuple[Kind, ...] = (*_IN_SERIES, *ACTIVE)
    unfitted = (c for net in ends for c in nets.components_on(net, *kinds, fitted=False))
    blocked = (way.path.string.resistors for way in exits if not _conducts(nets, way))
    too_high = (max(groups, key=lambda group: ohms(nets, group))[0] for groups in blocked)
    return Load(unfitted=tuple(dict.fromkeys(unfitted)), too_high=tuple(dict.fromkeys(too_high)))


def ohms(nets: Nets, group: Parallel) -> float:
    """A resistor of unknown value is taken for a wire."""
    values = [nets.ratings(resistor, brief=True).value or 0.0 for resistor in group]
    return 1 / sum(1 / value for value in values) if all(values) else 0.0


def _ohms(nets: Nets, path: _Path) -> float:
    return sum(ohms(nets, group) for group in path.string.resistors)


def _conducts(nets: Nets, way: _Exit) -> bool:
    is_plug = nets.kind[way.component] == "connector"
    return _ohms(nets, way.path) <= (_MOST_OHMS_TO_CONNECTOR if is_plug else _MOST_OHMS)


def _lines(nets: Nets, exits: list[_Exit], outputs: list[_Exit]) -> tuple[String, ...]:
    """The resistors before LEDs that are off the board, on the pin's side and on the output's."""
    if not exits:
        return ()
    kind = nets.kind[exits[0].component]
    exits = [way for way in exits if nets.kind[way.component] == kind]
    low, used = _nearest(exits), {way.component for way in exits}
    taken = {net for path in low for net in path.nets}
    outputs = [way for way in outputs if taken.isdisjoint(way.path.nets)]
    high = _nearest(_feeds(nets, used, kind, outputs)) or [_Path(())]
    pairs = zip(low, high, strict=True) if len(low) == len(high) else product(low, high)
    return tuple(
        String((), first.string.resistors + second.string.resistors)
        for first, second in islice(pairs, _MOST_STEPS)
    )


def _feeds(nets: Nets, used: set[Component], kind: Kind, outputs: list[_Exit]) -> list[_Exit]:
    """The output's ways to the LEDs, most likely through the components that the pin has `used`."""
    live = [way for way in outputs if _conducts(nets, way)]
    own = [way for way in live or outputs if way.component in used]
    return own or [way for way in live if nets.kind[way.component] in (kind, "connector")]


def _nearest(exits: list[_Exit]) -> list[_Path]:
    """The path to each net that leaves the board, unless it passes another such net."""
    ends = {way.path.nets[-1]: way.path for way in reversed(exits)}
    return [path for path in reversed(ends.values()) if ends.keys().isdisjoint(path.nets[:-1])]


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


def _exits(nets: Nets, path: _Path, chip: Component, pads: bool) -> list[_Exit]:
    """Those at the end of a path. Wires may be soldered to bare `pads`, which need no fitting."""
    net = path.nets[-1]
    found = [c for c in nets.components_on(net, *ACTIVE) if not _is_driver(nets, c, chip)]
    if pads:
        unfitted = nets.components_on(net, "probe", "connector", fitted=False)
        found += nets.components_on(net, "probe") + list(filter(_is_bare, unfitted))
    return [_Exit(component, path) for component in found]


def _is_bare(component: Component) -> bool:
    named = re.search(r"(?i)solder_?wire|wire_?pad|test_?point", component.first("footprint"))
    return len(component.pins) == 1 or bool(named)


def _output_exits(
    nets: Nets, output: str | None, stops: Collection[str | None], chip: Component
) -> Iterator[_Exit]:
    """Where the output may leave the board: on its own net, or beyond a component in series."""
    paths = [_Path((output,))] if output else []
    reached = {output}
    for path in islice(paths, _MOST_STEPS):
        for far, group in _steps(nets, path, None, stops)[0].items():
            if far not in reached:
                longer = _extended(nets, path, far, group)
                paths.append(longer)
                # A sense resistor must not hide a longer way to the same net.
                reached.update([far] if _ohms(nets, longer) <= _MOST_OHMS else [])
        yield from _exits(nets, path, chip, pads=True)


def _ends_at_a_gap(nets: Nets, path: _Path) -> bool:
    """A diode of unknown type is taken for an LED only within a string."""
    kinds = _LEDS if path.string.leds else _LEDS[:1]
    return bool(nets.components_on(path.nets[-1], *kinds, fitted=False))


def _credible(nets: Nets, exits: list[_Exit], outputs: list[_Exit], is_broken: bool) -> list[_Exit]:
    """Pads lead to LEDs only if the output leaves the board too; a lone pad is a test point.

    Where an LED is not fitted, it takes more than pads to show that others replace it.
    """

    def without_pads(ways: list[_Exit]) -> list[_Exit]:
        return [w for w in ways if w.component.fitted and nets.kind[w.component] != "probe"]

    live = [way for way in outputs if _conducts(nets, way)]
    others = sorted(without_pads(exits), key=lambda way: nets.kind[way.component] != "connector")
    if is_broken:
        return others if without_pads(live) else []
    return others or (exits if live else [])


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
