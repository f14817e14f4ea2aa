"""The net on each of a driver's pins: by the file's pin names, else by the datasheet's numbers."""

import re
from collections.abc import Iterable
from typing import NamedTuple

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
_FUNCTIONS = {word: name for name, words in _SPELLINGS.items() for word in words.split()}


class Pinout(NamedTuple):
    basis: str  # "names", "numbers" or "shape"
    nets: dict[str, str | None]  # by the datasheet's name for the pin; None where it is open
    grounds: set[str]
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


def _package(part: Part, one: Component) -> Package | None:
    """The one with as many pins. An exposed pad adds one, and a netlist may omit the last few."""
    numbers = [int(pin.number) for pin in one.pins if re.fullmatch(r"[0-9]{1,3}", pin.number)]
    highest = max(numbers, default=0)
    fitting = (p for p in part.packages if 0 < len(p.pins) * 0.6 <= highest <= len(p.pins) + 1)
    return min(fitting, key=lambda package: len(package.pins), default=None)


def _numbered(package: Package, one: Component) -> list[tuple[str, Pin]]:
    names = {str(number): _FUNCTIONS.get(n, n) for number, n in enumerate(package.pins, 1)}
    return [(names[pin.number], pin) for pin in one.pins if pin.number in names]


def _pinout(basis: str, part: Part, nets: Nets, pins: Iterable[tuple[str, Pin]]) -> Pinout:
    found: dict[str, str | None] = dict.fromkeys(needed(part))
    grounds = set()
    for name, pin in pins:
        net = nets.at(pin)
        if name in found and net and len(nets.on(net)) > len(nets.on(found[name])):
            found[name] = net
        if name == "GND" and net:
            grounds.add(net)
    return Pinout(basis, found, grounds)


def find(part: Part, one: Component, nets: Nets) -> Pinout | None:
    named = [(_function(pin), pin) for pin in one.pins]
    package, wanted = _package(part, one), set(needed(part))
    numbered = _numbered(package, one) if package else []
    # A netlist may leave out the pins that are open.
    missing = wanted - {name for name, _ in named}
    strange = any(name[:3] == "LED" and name not in wanted for name, _ in named)
    unknown = sum(
        name not in wanted and name not in ("NC", "EP", "TAB", "PAD") for name, _ in named
    )
    if not missing or (len(missing) < len(wanted) / 2 and not strange and unknown <= 1):
        pinout = _pinout("names", part, nets, named)
        for name, pin in numbered:
            if package and name in wanted and _function(pin) in wanted - {name}:
                wrong = (
                    f"Pin {pin.number} is {_function(pin)} here, but {name} on the {package.name}"
                )
                return pinout._replace(misnumbered=wrong)
        return pinout
    return _pinout("numbers", part, nets, numbered) if numbered else None
