"""Which of a chip's packages and order codes a report is for."""

from typing import NamedTuple

from ledcalc.design.document import Design
from ledcalc.design.rules import heights
from ledcalc.errors import InputError, unknown
from ledcalc.findings.record import Finding
from ledcalc.parts.records import Package, Part


class Ordered(NamedTuple):
    package: Package | None  # None if the part file has none
    code: str  # empty if the datasheet gives none

    def pin_numbers(self, name: str) -> list[int]:
        pins = self.package.pins if self.package else ()
        return [number for number, pin in enumerate(pins, 1) if pin == name]


def options(part: Part) -> list[Ordered]:
    found = [
        Ordered(package, code)
        for package in part.packages
        for code in [order.code for order in package.orders] or [""]
    ]
    placed = {option.code for option in found}
    found += [Ordered(None, code) for code in part.order_codes if code not in placed]
    return found or [Ordered(None, "")]


def find(part: Part, text: str) -> Ordered | None:
    """Return the option with this order code or package name, or None."""
    wanted = text.strip().upper()
    return next((each for each in options(part) if wanted in map(str.upper, _names(each))), None)


def choose(design: Design, wanted: str | None) -> Ordered:
    """Return the wanted package, or else the first that can be ordered and is low enough."""
    part = design.part
    if wanted is None:
        return min(options(part), key=lambda each: _drawbacks(design, each))
    if found := find(part, wanted):
        return found
    names = dict.fromkeys(name for option in options(part) for name in _names(option))
    if not names:
        raise InputError(f"the {part.name}'s part file has no packages; leave this option out")
    raise InputError(unknown("package", wanted, names))


def of_pick(design: Design, wanted: str | None) -> str | None:
    """The order code of the driver that is picked from a library, or else `wanted`."""
    for entry in design.picked("driver"):
        if picked := find(design.part, entry.part_number or entry.name or "?"):
            if wanted and choose(design, wanted).package != picked.package:
                raise InputError(f"the driver's pick, {entry.number}, has another package")
            return picked.code or wanted
    return wanted


def _names(option: Ordered) -> list[str]:
    return [name for name in (option.package.name if option.package else "", option.code) if name]


def _drawbacks(design: Design, option: Ordered) -> tuple[bool, ...]:
    """Return a sort key that puts the best option first.

    A design that was saved for one package has that package's thermal resistance.
    """
    own = (option.package and option.package.theta_ja) or design.part.limits.theta_ja
    return not option.code, _may_be_too_high(design, option), own.typ != design.theta_ja


def _may_be_too_high(design: Design, option: Ordered) -> bool:
    height = option.package.height if option.package else None
    return design.max_height is not None and (height is None or heights.is_too_high(design, height))


def with_height_finding(design: Design, ordered: Ordered, found: list[Finding]) -> list[Finding]:
    """Turn the note on the chip's height into a warning if the ordered package is too high."""
    if not (ordered.package and heights.is_too_high(design, ordered.package.height)):
        return found
    return [
        each._replace(severity="warning", message=f"{each.message} Order that one.")
        if (each.rule, each.severity) == ("package-height", "note")
        and "package-height" not in design.ignore
        else each
        for each in found
    ]
