"""The rules for `max_height`. Keys may hold arrays.

A height is known only for the chip, and for the inductors and diodes that its datasheet lists.
A library may give the others.
A case such as 0805 is sold in several heights, so it gives none.
"""

from collections.abc import Collection, Iterator

from ledcalc.design.document import Design
from ledcalc.design.rules.outcome import Outcome
from ledcalc.errors import listed
from ledcalc.findings.record import Finding
from ledcalc.model.numeric import Truth, any_of, anywhere, both, negate
from ledcalc.parts.records import Package
from ledcalc.values.units import HENRY, MILLI, plain, show

RULES = ("inductor-height", "package-height")
NOT_CHECKED = "not-checked"
_SOURCE = "the design's max_height"


def is_too_high(design: Design, metres: float | None) -> Truth:
    """Whether a height is over `max_height`. It is not if either of them is unknown."""
    if metres is None or design.max_height is None:
        return False
    return metres > design.max_height * MILLI * (1 + 1e-9)


def millimetres(metres: float) -> str:
    return f"{plain(metres / MILLI)} mm"


def limit_text(design: Design) -> str:
    return millimetres(design.need(Design.max_height) * MILLI)


def outcomes(design: Design) -> Iterator[Outcome]:
    if design.max_height is None:
        return
    if design.circuit.inductors and (design.inductor_part or "inductor" not in design.picks):
        yield _inductor(design)
    yield from _package(design)
    is_open = not design.stock or bool(unknown(design))
    yield Outcome(NOT_CHECKED, "note", is_open, lambda: _unknown_text(design), _SOURCE, inputs=())


def _inductor(design: Design) -> Outcome:
    named, rows = design.named_inductor, design.circuit.inductors
    choices = [named] if named else [row for row in rows if row.recommended]
    alike = [(row, abs(design.inductor / row.inductance - 1) < 1e-6) for row in choices]
    fits = any_of(both(same, negate(is_too_high(design, row.height))) for row, same in alike)

    def message() -> str:
        limit = limit_text(design)
        if named:
            height = millimetres(named.height)
            return f"The {named.name} is {height} high, over {limit}. Use a lower one."
        heights = [row.height for row, same in alike if same]
        lowest = f"; the lowest is {millimetres(min(heights))}" if heights else ""
        return (
            f"The datasheet has no {show(design.inductor, HENRY)} inductor within {limit}{lowest}. "
            "Find one with the saturation current that the parts list gives."
        )

    source = f"{design.part.name} {rows[0].source}"
    return Outcome(
        "inductor-height", "warning", negate(fits), message, source, "inductor", ("inductor",)
    )


def _package(design: Design) -> Iterator[Outcome]:
    """Check the chip's height: a note if a package that can be ordered fits, else a warning."""
    part = design.part
    heights = {package: package.height for package in part.packages if package.height}
    too_high = {package: is_too_high(design, height) for package, height in heights.items()}
    some = any_of(too_high.values())
    can_order = any_of(negate(over) for package, over in too_high.items() if package.orders)

    def message() -> str:
        sizes = (f"{millimetres(h)} high in {p.name}" for p, h in heights.items() if too_high[p])
        text = f"The {part.name} itself is {listed(sizes, 'and')}, over {limit_text(design)}."
        if lower := [package.name for package, over in too_high.items() if not over]:
            text += f" Its {listed(lower)} package is low enough"
            text += "." if can_order else ", but the datasheet has no order code for it."
        return text

    source = f"{part.name} package drawings"
    yield Outcome("package-height", "note", both(some, can_order), message, source, "part", ())
    broken = both(some, negate(can_order))
    yield Outcome("package-height", "warning", broken, message, source, "part", ())


def unknown(
    design: Design, known: Collection[str] = (), packages: Collection[Package | None] = ()
) -> str:
    """List the components with no known height.

    `known` has the roles that a parts list has filled, and `packages` the one that it orders.
    """
    sizes = [each.height if each else None for each in packages or design.part.packages]
    fits = any(size and not anywhere(is_too_high(design, size)) for size in sizes)
    known = {*known, *(role for role, pick in design.stock.items() if pick.height)}
    nouns = [] if fits or (sizes and all(sizes)) or "driver" in known else ["the chip"]
    groups = {"resistor": "the resistors", "capacitor": "the capacitors"}
    known = {*known, *(["inductor"] if design.inductor_part else [])}
    nouns += (groups.get(role.kind, role.noun) for role in design.roles() if role.name not in known)
    leds = {role for role in design.stock if role.startswith("led")} or {"led"}
    nouns += [] if leds <= known else ["the LEDs"]
    return listed(dict.fromkeys(nouns), "and") if nouns else ""


def _unknown_text(design: Design, known: Collection[str] = ()) -> str:
    return (
        f"Not checked against {limit_text(design)}, because their heights are not known: "
        f"{unknown(design, known)}."
    )


def with_known(design: Design, findings: list[Finding], known: Collection[str]) -> list[Finding]:
    """The findings, with the roles in `known` taken out of the note on unknown heights."""
    return [
        each._replace(message=_unknown_text(design, known)) if is_unknown_note(each) else each
        for each in findings
        if not is_unknown_note(each) or unknown(design, known)
    ]


def remarks(design: Design) -> list[str]:
    """Say which heights are checked, for a study, which shows no notes."""
    known = " and the datasheet's inductors"
    if design.stock:
        known = ", the datasheet's inductors and picks with a height"
    text = f"Only the chip{known} are checked against max_height."
    return [] if design.max_height is None else [text]


def is_unknown_note(finding: Finding) -> bool:
    return (finding.rule, finding.source) == (NOT_CHECKED, _SOURCE)
