"""The rule that parallel strings have ballast resistors, and large enough ones."""

from collections.abc import Iterator

from ledcalc.design.document import Design
from ledcalc.design.operation import currents, strings
from ledcalc.design.rules.outcome import Inputs, Outcome
from ledcalc.model.led import ballast_for
from ledcalc.model.numeric import Truth, anywhere, both, either

_SOURCE = "the design's strings"
_NEGLIGIBLE_DROP = 0.02  # volts; LEDs from one reel differ by several times this


def outcomes(design: Design) -> Iterator[Outcome]:
    if not anywhere(parallel := design.strings > 1):
        return

    def message() -> str:
        if design.ballast:
            return f"The ballast is too small. {strings.describe(design)}"
        return (
            f"Nothing makes the {design.strings} strings share the current equally. "
            f"{strings.describe(design)} Put a resistor in each string, and give it as ballast."
        )

    is_wire = design.ballast * strings.mean_current(design) <= _NEGLIGIBLE_DROP
    broken = both(parallel, either(is_wire, _is_too_small(design)))
    inputs: Inputs = ("current", "leds", "vf") if design.led_type else ("current",)
    yield Outcome("string-ballast", "warning", broken, message, _SOURCE, "ballast", inputs)


def _is_too_small(design: Design) -> Truth:
    """Whether the design's own curve and range of VF can push a string past `ma_tol`."""
    if design.led_type is None:
        return False
    (total,), spread = currents.full_scale(design), design.vf.high - design.vf.low
    load = (design.led_type.curve, total, design.leds, spread)
    return design.ballast < ballast_for(*load, design.ma_tol / 100, design.strings) * (1 - 1e-9)
