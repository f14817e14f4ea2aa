"""Remarks: the assumptions behind a result. They are not faults. Keys may hold arrays."""

from collections.abc import Sequence

from ledcalc.design.components import choosing
from ledcalc.design.document import Design
from ledcalc.design.keys.forms import LedType
from ledcalc.design.kinds.dimmer import dimmer_of
from ledcalc.design.operation import currents, leds
from ledcalc.model.numeric import Num, any_of, anywhere, both, either
from ledcalc.values.units import MILLI, plain, show_ma

_FAR_DOWN = 1 / 3  # of full scale; a white LED then needs about 0.3 V less
_WIDE_CELSIUS = 25  # from the 25 °C at which VF is stated; that moves it by about 75 mV
_ROUNDING = 0.02  # a standard resistor may put a stated current this far off


def of_operating_point(design: Design) -> list[str]:
    """Return every remark that bears on the design's operating point."""
    from ledcalc.design.kinds.stage import stage_of  # `rset` does not need it

    return [
        *exact_current(design),
        *accuracy(design, currents.lit(design)),
        *forward_voltage(design),
        *_components(design),
        *stage_of(design).remarks(),
        *dimmer_of(design).remarks(),
        *(e.remark for pick in design.stock.values() for e in pick.entries if e.remark),
    ]


def typical_point(design: Design) -> list[str]:
    """Say where in the ranges of VF and ambient a study's one figure is taken."""
    spans = (leds.stated_vf(design, bank.name) for bank in currents.banks(design))
    ambient = design.ambient
    where = ["the middle of vf"] if any(span.low < span.high for span in spans) else []
    if ambient.low < ambient.high and leds.follows_temperature(design):
        where.append("the top of ambient, where VF is lowest")
    return [f"The efficiency and any run time are for {' and '.join(where)}."] if where else []


def exact_current(design: Design) -> list[str]:
    """Say so if a resistor has its exact value, because the design leaves it open."""
    if not (design.has_current and choosing.is_open(design)):
        return []
    if design.rset is not None:
        return ["No rdim is given, so its exact value is used, and not a standard resistor's."]
    return ["No rset is given, so ma is evaluated exactly, and not a standard resistor's current."]


def accuracy(design: Design, amperes: Sequence[Num]) -> list[str]:
    """A remark if any of these LED pin currents lies outside the datasheet's stated range."""
    stated = design.part.accuracy.currents
    if stated is None or not _any_outside(amperes, stated.min, stated.max):
        return []
    return [
        f"The datasheet states the current's accuracy only from {plain(stated.min / MILLI)} to "
        f"{show_ma(stated.max / MILLI)}. Outside that range the real spread may be wider."
    ]


def forward_voltage(design: Design) -> list[str]:
    """Which curve VF follows; or that it follows none, where that matters."""
    if named := leds.types(design):
        return [_curve(design, each) for each in named] + [
            f"Bank {bank.upper()} has its own type, so vf does not apply to it. vf_{bank} does."
            for bank in leds.banks_without_vf(design)
        ]
    pairs = zip(currents.lit(design), currents.full_scale(design), strict=True)
    far_down = any_of(both(lit > 0, lit <= full * _FAR_DOWN) for lit, full in pairs)
    cold, hot = design.ambient
    far_off = either(cold <= 25 - _WIDE_CELSIUS, hot >= 25 + _WIDE_CELSIUS)
    if not (anywhere(far_down) or (design.vf_tempco is None and anywhere(far_off))):
        return []
    return [
        "VF is held constant, but a real LED's falls with less current and with heat. Add "
        "--led-type white, or another colour, to follow that."
    ]


def _curve(design: Design, named: LedType) -> str:
    """Say where an LED type's curve is from, and whether it is used beyond its data."""
    curve, strings = named.curve, currents.sharing_strings(design)
    banks = zip(currents.banks(design), currents.lit(design), strict=True)
    used = [pin / strings for bank, pin in banks if leds.led_type(design, bank.name) == named]
    # A source ends with that of the temperature coefficient, which the design may replace.
    source = curve.source if design.vf_tempco is None else curve.source.rpartition("; ")[0]
    text = f"VF is an estimate, from the curve of {named} ({source})."
    if _any_outside(used, curve.min_current, curve.max_current):
        text += (
            f" Its data covers only {plain(curve.min_current / MILLI)} to "
            f"{show_ma(curve.max_current / MILLI)}, so the curve is extended."
        )
    return text


def _any_outside(amperes: Sequence[Num], low: float, high: float) -> bool:
    """Whether any current that is not zero lies outside a range."""
    low, high = low * (1 - _ROUNDING), high * (1 + _ROUNDING)
    return anywhere(any_of(both(each > 0, either(each < low, each > high)) for each in amperes))


def _components(design: Design) -> list[str]:
    found = []
    has_ballast = anywhere(both(design.strings > 1, design.ballast > 0))
    if has_ballast and not (
        "match_tol" in design.given or anywhere(design.vf.low < design.vf.high)
    ):
        found.append("Without a range of vf, no rule judges whether the ballast is large enough.")
    if design.cin_case or design.cout_case:
        found.append("Capacitance under bias is an estimate, fitted to one maker's curves.")
    if design.inductor_q is not None:
        found.append("The core loss is an estimate, from one Q for the inductor.")
    return found
