"""What a report could not check, because the design does not say it."""

import math
from collections.abc import Iterator, Sequence

from ledcalc.design import currents
from ledcalc.design.bill import ComponentRow
from ledcalc.design.document import Design
from ledcalc.design.review.lines import Line
from ledcalc.design.review.parts_list import is_standard, listed_inductor
from ledcalc.values.units import OHM, show

# The keys that describe the product, so that a default is only a guess.
_CONDITIONS = ("vin", "vf", "leds", "ambient")


def assumed_conditions(design: Design) -> list[str]:
    missing = [key for key in _CONDITIONS if key not in design.given]
    lit = [bank.name for bank in currents.banks(design) if bank.fitted]
    if all(f"vf_{bank}" in design.given for bank in lit):
        return [key for key in missing if key != "vf"]
    return missing


def unchecked(design: Design, has_frequency: bool) -> Iterator[str]:
    """Each is a noun phrase that ends with the key or the option that would check it."""
    part = design.part
    if design.ma_min is None and design.ma_max is None:
        yield "the current's band (ma_min, ma_max)"
    if design.logic is None:
        yield "the logic level (logic)"
    if part.boost and design.isat is None:
        yield "inductor saturation (isat)"
    if cases := [key for key in ("cin_case", "cout_case") if key not in design.given]:
        yield f"capacitance under bias ({', '.join(cases)})"
    if currents.is_dimmed(design) and currents.pwm_duty(design) is not None and not has_frequency:
        yield "the PWM's timing (--pwm)"
    if design.board:
        yield "the board (use the check command)"


def remarks(design: Design, bill: Sequence[ComponentRow], lines: Sequence[Line]) -> Iterator[str]:
    """Where the parts list cannot be ordered as it stands, or differs from what is evaluated."""
    for role, designator in design.refs.items():
        if all(line.role != role for line in lines):
            yield f"The design has no {role}, so {designator} of refs is not in the parts list."
    for key, ohms in (("rset", design.rset), ("rdim", design.rdim), ("ballast", design.ballast)):
        if ohms and not is_standard(ohms) and not {"+", "|"} & set(design.refs.get(key, "")):
            yield f"The {key} of {show(ohms, OHM, 6)} is not a standard value."
    for row in bill:
        chosen = listed_inductor(design, row["candidates"]) if row["role"] == "inductor" else None
        if chosen is None or design.inductor_part:
            continue
        if chosen.core_q or not math.isclose(chosen.dcr, design.dcr):
            yield (
                f"The figures leave out the {chosen.name}'s own losses. Add --inductor-part "
                f"{chosen.name} to count them."
            )
