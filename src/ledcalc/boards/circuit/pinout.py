"""The net on each of a driver's pins: by the file's pin names, else by the datasheet's numbers."""

import re
from collections.abc import Iterable
from typing import Literal, NamedTuple

from ledcalc.boards.circuit.nets import Nets, named_ground
from ledcalc.boards.records import Component, Pin
from ledcalc.parts import circuit as tables
from ledcalc.parts.circuit import GROUND
from ledcalc.parts.records import Package, Part

_SPELLINGS = {
    "GND": "PGND AGND SGND GNDA VSS GROUND",
    "VIN": "IN VCC VDD VBAT",
    "VOUT": "OUT CPO VO",
    "RSET": "ISET SET",
    "SW": "LX SWITCH",
    "FB": "VFB FEEDBACK",
    "EP": "TAB PAD EPAD",
}
_ENABLE = r"EN(?:ABLE|/?DIM|/?SET)?|[/N]?SHDN[#*BN]?|CTRL"
_FUNCTIONS = {word: name for name, words in _SPELLINGS.items() for word in words.split()}
# IPC-7351 names a footprint for its pitch: SOT65P is an SC70, and SOT95P a SOT-23.
_OUTLINES = (r"SC-?(?:70|88)|SOT-?3[56]3|SOT65P", r"SOT-?2[356](?!\d)|SOT95P", r"DFN|SON", r"QFN")
_Pins = list[tuple[str, Pin]]  # each with the datasheet's name for it


class Pinout(NamedTuple):
    basis: Literal["names", "numbers", "shape"]
    nets: dict[str, str | None]  # by the datasheet's name for the pin; None where it is open
    grounds: set[str]
    tab: str | None = None  # the net of the exposed pad
    misnumbered: str = ""
    is_other_package: bool = False  # its footprint is of no package that the datasheet numbers


def _function(part: Part, name: str) -> str:
    """The datasheet's name for a pin, without an overbar or Eagle's @2 for a repeated name."""
    name = re.sub(r"[~{}!\\_ ]", "", re.sub(r"(?<=GND)_\d+$|@.*", "", name.upper()))
    name = name.replace("−", "-").replace("–", "-")
    if flying := re.fullmatch(r"C(?:AP|F|FLY)?([12])([-+PNM])|C([PNM])([12])", name):
        sign = "+" if (flying[2] or flying[3]) in "+P" else "-"
        return f"C{flying[1] or flying[4]}{sign}"
    is_enable = name == part.enable.pin.upper() or re.fullmatch(_ENABLE, name)
    return part.enable.pin if is_enable else _FUNCTIONS.get(name, name)


def _outline(text: str) -> str | None:
    return next((form for form in _OUTLINES if re.search(form, text.upper())), None)


def _package(part: Part, chip: Component) -> Package | None:
    """The package with as many pins. An exposed pad adds one, and a netlist may omit a few."""
    numbers = [int(pin.number) for pin in chip.pins if re.fullmatch(r"[0-9]{1,3}", pin.number)]
    highest = max(numbers, default=0)
    texts = " ".join(text for _, text in chip.texts).upper()

    def doubt(package: Package) -> tuple[bool, bool, bool, bool, bool, int]:
        is_ordered = any(order.code.upper() in texts for order in package.orders)
        lacks_pad = highest > len(package.pins) and not package.exposed_pad
        # Where nothing names the package, the pins' names or the ground's pad may show it.
        numbered = _numbered(part, package, chip)
        is_grounded = any(name == GROUND and named_ground(pin.net or "") for name, pin in numbered)
        unlike = bool(_misnumbered(part, package, numbered)), not is_grounded
        return _is_other(package, chip), lacks_pad, not is_ordered, *unlike, len(package.pins)

    fitting = (p for p in part.packages if 0 < len(p.pins) * 0.6 <= highest <= len(p.pins) + 1)
    return min(fitting, key=doubt, default=None)


def _numbered(part: Part, package: Package, chip: Component) -> _Pins:
    names = (*package.pins, *(["EP"] if package.exposed_pad else []))
    functions = {str(number): _function(part, name) for number, name in enumerate(names, 1)}
    return [(functions[pin.number], pin) for pin in chip.pins if pin.number in functions]


def _pinout(
    basis: Literal["names", "numbers"], part: Part, nets: Nets, pins: Iterable[tuple[str, Pin]]
) -> Pinout:
    found: dict[str, str | None] = {pin.name: None for pin in tables.of(part).pins}
    grounds, tab = set(), None
    for name, pin in pins:
        net = nets.net_of(pin)
        if name in found and len(nets.components_on(net)) > len(nets.components_on(found[name])):
            found[name] = net
        if name == GROUND and net and nets.components_on(net)[1:]:
            grounds.add(net)
        tab = net if name == "EP" else tab
    return Pinout(basis, found, grounds, tab)


def find(part: Part, chip: Component, nets: Nets) -> Pinout | None:
    named = [(_function(part, pin.name), pin) for pin in chip.pins]
    package, wanted = _package(part, chip), {pin.name for pin in tables.of(part).pins}
    numbered = _numbered(part, package, chip) if package else []
    is_other = package is not None and _is_other(package, chip)
    unknown = [name for name, _ in named if name not in (*wanted, "NC", "EP")]
    if not _are_known(wanted - {part.enable.pin}, [name for name, _ in named], unknown):
        pinout = _pinout("numbers", part, nets, numbered)
        # Both its footprint and its ground must show that the datasheet's numbers do not apply.
        applies = package and (not is_other or any(map(named_ground, pinout.grounds)))
        return pinout if applies else None
    named += _enable_pins(part, named, numbered, unknown)
    wrong = _misnumbered(part, package, numbered) if package else ""
    return _pinout("names", part, nets, named)._replace(
        misnumbered=wrong, is_other_package=is_other
    )


def _enable_pins(part: Part, named: _Pins, numbered: _Pins, unknown: list[str]) -> _Pins:
    """Symbols have many names for it. It is the only unknown one, or the one with its number."""
    if any(name == part.enable.pin for name, _ in named):
        return []
    listed = {pin for name, pin in numbered if name == part.enable.pin}
    own = (pin for name, pin in named if name in unknown and (pin in listed or len(unknown) == 1))
    return [(part.enable.pin, pin) for pin in own]


def _misnumbered(part: Part, package: Package, numbered: _Pins) -> str:
    wanted = {pin.name for pin in tables.of(part).pins} - {part.enable.pin}
    for name, pin in numbered:
        if name in wanted and (own := _function(part, pin.name)) in wanted - {name}:
            return f"Pin {pin.number} is {own} here, but {name} on the {package.name}"
    return ""


def _is_other(package: Package, chip: Component) -> bool:
    """Whether the footprint's name is that of another outline."""
    footprint = chip.first("footprint").rpartition(":")[2]  # Package_DFN_QFN holds both
    outlines = _outline(footprint), _outline(package.name)
    return all(outlines) and outlines[0] != outlines[1]


def _are_known(wanted: set[str], names: list[str], unknown: list[str]) -> bool:
    """Whether the pins have the datasheet's names. A netlist may leave out the open pins."""
    missing = wanted.difference(names)
    if any(name[:3] == "LED" for name in unknown) or len(unknown) > 1:
        return not missing
    return len(missing) < len(wanted) / 2
