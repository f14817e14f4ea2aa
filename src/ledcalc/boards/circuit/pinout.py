"""The net on each of a driver's pins: by the file's pin names, else by the datasheet's numbers."""

import re
from collections.abc import Iterable
from typing import Literal, NamedTuple

from ledcalc.boards.circuit.nets import Nets
from ledcalc.boards.records import Component, Pin
from ledcalc.parts.records import Package, Part

FLYING = {"cfly1": ("C1+", "C1-"), "cfly2": ("C2+", "C2-")}
_SPELLINGS = {
    "GND": "PGND AGND SGND GNDA VSS GROUND",
    "VIN": "IN VCC VDD VBAT",
    "VOUT": "OUT CPO VO",
    "RSET": "ISET SET",
    "SW": "LX SWITCH",
}
_ENABLE = r"EN(?:ABLE|/?DIM|/?SET)?|[/N]?SHDN[#*BN]?"
_FUNCTIONS = {word: name for name, words in _SPELLINGS.items() for word in words.split()}


class Pinout(NamedTuple):
    basis: Literal["names", "numbers", "shape"]
    nets: dict[str, str | None]  # by the datasheet's name for the pin; None where it is open
    grounds: set[str]
    enable: str | None = None
    misnumbered: str = ""


def led_pins(part: Part) -> list[str]:
    if part.boost:
        return ["LED"]
    listed = {name for package in part.packages for name in package.pins if name[:3] == "LED"}
    return sorted(listed) or [f"LED{number + 1}" for number in range(part.channels)]


def needed(part: Part) -> list[str]:
    own = ["SW"] if part.boost else ["VOUT", *FLYING["cfly1"], *FLYING["cfly2"]]
    return ["GND", "VIN", *own, *led_pins(part), *(["RSET"] if part.rset else [])]


def _function(pin: Pin) -> str:
    """Without an overbar, Eagle's @2 for a repeated name, or a `_4` that repeats the number."""
    name = pin.name.upper().partition("@")[0].removesuffix(f"_{pin.number}")
    name = re.sub(r"[~{}!\\_ ]", "", name).replace("−", "-").replace("–", "-")
    if flying := re.fullmatch(r"C(?:AP|F|FLY)?([12])([-+PNM])|C([PNM])([12])", name):
        sign = "+" if (flying[2] or flying[3]) in "+P" else "-"
        return f"C{flying[1] or flying[4]}{sign}"
    return _FUNCTIONS.get(name, name)


def _package(part: Part, chip: Component) -> Package | None:
    """The package with as many pins. An exposed pad adds one, and a netlist may omit a few."""
    numbers = [int(pin.number) for pin in chip.pins if re.fullmatch(r"[0-9]{1,3}", pin.number)]
    highest = max(numbers, default=0)
    fitting = (p for p in part.packages if 0 < len(p.pins) * 0.6 <= highest <= len(p.pins) + 1)
    return min(fitting, key=lambda package: len(package.pins), default=None)


def _numbered(package: Package, chip: Component) -> list[tuple[str, Pin]]:
    names = {str(number): _FUNCTIONS.get(n, n) for number, n in enumerate(package.pins, 1)}
    return [(names[pin.number], pin) for pin in chip.pins if pin.number in names]


def _pinout(
    basis: Literal["names", "numbers"], part: Part, nets: Nets, pins: Iterable[tuple[str, Pin]]
) -> Pinout:
    found: dict[str, str | None] = dict.fromkeys(needed(part))
    grounds, enable = set(), None
    for name, pin in pins:
        net = nets.net_of(pin)
        if (
            name in found
            and net
            and len(nets.components_on(net)) > len(nets.components_on(found[name]))
        ):
            found[name] = net
        if name == "GND" and net:
            grounds.add(net)
        if name == part.enable.pin or re.fullmatch(_ENABLE, name):
            enable = net
    return Pinout(basis, found, grounds, enable)


def find(part: Part, chip: Component, nets: Nets) -> Pinout | None:
    named = [(_function(pin), pin) for pin in chip.pins]
    package, wanted = _package(part, chip), set(needed(part))
    numbered = _numbered(package, chip) if package else []
    if not _are_known([name for name, _ in named], wanted):
        return _pinout("numbers", part, nets, numbered) if numbered else None
    pinout = _pinout("names", part, nets, named)
    for name, pin in numbered:
        if package and name in wanted and _function(pin) in wanted - {name}:
            wrong = f"Pin {pin.number} is {_function(pin)} here, but {name} on the {package.name}"
            return pinout._replace(misnumbered=wrong)
    return pinout


def _are_known(names: list[str], wanted: set[str]) -> bool:
    """Whether the pins have the datasheet's names. A netlist may leave out the open pins."""
    missing = wanted.difference(names)
    unknown = [name for name in names if name not in (*wanted, "NC", "EP", "TAB", "PAD")]
    if any(name[:3] == "LED" for name in unknown) or len(unknown) > 1:
        return not missing
    return len(missing) < len(wanted) / 2
