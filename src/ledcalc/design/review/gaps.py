"""What a report could not check, because the design does not say it."""

from collections.abc import Iterator, Sequence

from ledcalc.design.components.parts_list import Item, is_standard, roles_with_height
from ledcalc.design.document import Design
from ledcalc.design.operation import currents
from ledcalc.design.review.bom import Line
from ledcalc.design.review.packages import Ordered
from ledcalc.design.rules import heights
from ledcalc.findings.record import Finding
from ledcalc.values import resistors
from ledcalc.values.units import OHM, show

# The keys that describe the product, so that a default is only a guess.
_CONDITIONS = ("vin", "vf", "leds", "ambient")


def assumed_conditions(design: Design) -> list[str]:
    missing = [key for key in _CONDITIONS if key not in design.given]
    lit = [bank.name for bank in currents.banks(design) if bank.fitted]
    if all(f"vf_{bank}" in design.given for bank in lit):
        return [key for key in missing if key != "vf"]
    return missing


def unchecked(design: Design, items: Sequence[Item], ordered: Ordered) -> Iterator[str]:
    """Yield what was not checked, each as a noun phrase that ends with what would check it."""
    if design.ma_min is None and design.ma_max is None:
        yield "the current's band (ma_min, ma_max)"
    if design.logic is None:
        yield "the logic level (logic)"
    yield from _unchecked_components(design)
    if currents.is_dimmed(design) and currents.pwm_duty(design) is not None and design.pwm is None:
        yield "the PWM's timing (pwm)"
    if design.dims_steadily and design.led_type and not currents.is_dimmed(design):
        yield "the limits at the dim end, where VF is lower (level)"
    if design.max_height and (
        unknown := heights.unknown(design, roles_with_height(items), [ordered.package])
    ):
        yield f"the height of {unknown} (see their datasheets)"
    if design.board:
        yield "the board (use the check command)"


def _unchecked_components(design: Design) -> Iterator[str]:
    """Yield the components' figures that are not given. `unstated` lists those of picks."""
    if design.applies("isat") and design.isat is None and "inductor" not in design.picks:
        yield "inductor saturation (isat)"
    keys = filter(design.applies, (f"{r}_case" for r in ("cin", "cout") if r not in design.picks))
    if cases := [key for key in keys if key not in design.given]:
        yield f"capacitance under bias ({', '.join(cases)})"


def is_listed(finding: Finding) -> bool:
    """Whether a finding only says what the list of unchecked things does."""
    return finding.rule == heights.NOT_CHECKED and (
        heights.is_unknown_note(finding) or finding.key == "picks"
    )


def unstated(findings: Sequence[Finding]) -> list[str]:
    """The figures that the library does not give for the picks."""
    notes = (f.message for f in findings if is_listed(f) and f.key == "picks")
    return [text for note in notes for text in note.partition(": ")[2][:-1].split("; ")]


def remarks(design: Design, lines: Sequence[Line]) -> Iterator[str]:
    for role, designator in design.refs.items():
        if all(line.role != role for line in lines):
            yield f"The design has no {role}, so {designator} of refs is not in the parts list."


def findings(design: Design, items: Sequence[Item], lines: Sequence[Line]) -> Iterator[Finding]:
    """A warning for each resistor that cannot be ordered as one part."""
    for role, row, *_ in items:
        ohms, key = row.get("value_ohm"), role.key
        is_single = sum(line.role == role.name for line in lines) == 1
        if ohms and is_single and not is_standard(ohms) and role.name not in design.picks:
            pair = resistors.choose_pair(ohms, design.series)
            joined = "R1+R9" if pair.connection == "series" else "R1||R9"
            message = (
                f"The {key} of {show(ohms, OHM, 6)} is not a standard value. "
                f"{show(pair.first, OHM)} and {show(pair.second, OHM)} in {pair.connection} give "
                f"{show(pair.ohms, OHM, 6)}."
            )
            if not role.per_string:
                message += f" To list two resistors, name both, as in --ref '{key}={joined}'."
            yield Finding("value-nonstandard", "warning", message, "IEC 60063", key)
