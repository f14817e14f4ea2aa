"""The rule that parallel strings have ballast resistors, and large enough ones."""

from collections.abc import Iterator

from ledcalc.design.document import Design
from ledcalc.design.operation import strings
from ledcalc.design.rules.outcome import Inputs, Outcome
from ledcalc.model.numeric import Truth, anywhere, both, either, where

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
            + strings.describe(design)
        )

    is_wire = design.ballast * strings.mean_current(design) <= _NEGLIGIBLE_DROP
    broken = both(parallel, either(is_wire, _is_too_small(design)))
    inputs: Inputs = (
        ("current", "leds", "vf") if design.led_type or is_judged(design) else ("current",)
    )
    yield Outcome("string-ballast", "warning", broken, message, _SOURCE, "ballast", inputs)


def is_judged(design: Design) -> bool:
    """Whether the design says enough to judge the size of its ballast."""
    return "match_tol" in design.given or anywhere(design.vf.low < design.vf.high)


def _is_too_small(design: Design) -> Truth:
    """Whether the range of VF can push a string past `match_tol`."""
    if not is_judged(design):
        return False
    spread = design.vf.high - design.vf.low
    if "match_tol" in design.given:  # a stated requirement must not pass for lack of a range
        spread = where(spread > 0, spread, strings.ASSUMED_VF_SPREAD)
    return design.ballast < strings.least_ballast(design, spread, design.match_tol) * (1 - 1e-9)
