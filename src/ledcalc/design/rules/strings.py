"""The rule that parallel strings have ballast resistors, and large enough ones."""

from collections.abc import Iterator

from ledcalc.design import currents, strings
from ledcalc.design.document import Design
from ledcalc.design.rules.outcome import Outcome
from ledcalc.model.led import forward_voltage
from ledcalc.model.numeric import Truth, anywhere, both, either

_SOURCE = "the design's strings"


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

    broken = both(parallel, either(design.ballast == 0, _is_too_small(design)))
    yield Outcome("string-ballast", "warning", broken, message, _SOURCE, "ballast")


def _is_too_small(design: Design) -> Truth:
    """Whether the design's own curve and range of VF can push two strings past `ma_tol`."""
    if design.led_type is None:
        return False
    mean, curve = currents.full_scale(design)[0] / design.strings, design.led_type.curve
    high, low = mean * (1 + design.ma_tol / 100), mean * (1 - design.ma_tol / 100)
    # At the limit of ma_tol, the slopes must have used up the difference in VF.
    slopes = design.leds * (forward_voltage(curve, high) - forward_voltage(curve, low))
    offset = design.leds * (design.vf.high - design.vf.low)
    return slopes + design.ballast * (high - low) < offset * (1 - 1e-9)
