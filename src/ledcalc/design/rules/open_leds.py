"""The rule for LEDs that have failed open."""

from collections.abc import Iterator

from ledcalc.design import currents
from ledcalc.design.document import Design
from ledcalc.design.rules.outcome import Outcome
from ledcalc.findings.record import Severity
from ledcalc.model.numeric import Truth, both, negate
from ledcalc.parts.records import Boost


def outcomes(design: Design) -> Iterator[Outcome]:
    part, count = design.part, design.open_leds
    source = f"{part.name} {'Description' if part.boost else 'Protection Mode'}"
    if part.boost and not part.boost.open_protection:
        source = f"{part.name} Open-Circuit Protection"

    def outcome(severity: Severity, broken: Truth, effect: str) -> Outcome:
        def message() -> str:
            return f"{'1 LED is' if count == 1 else f'{count} LEDs are'} open. {effect}"

        return Outcome("open-led", severity, broken, message, source, "open_leds")

    all_dark = currents.live_strings(design) == 0 if part.boost else count >= design.leds
    some_dark = both(count > 0, negate(all_dark))
    if part.boost:
        yield outcome("error", all_dark, _open_output(part.boost))
        effect = "The strings that are left carry the whole current; rate the LEDs for it."
        yield outcome("warning", some_dark, effect)
    elif part.need_pump().open_led == "highest-mode":
        effect = (
            "The pump is assumed to climb to its highest mode and its output clamp, which wastes "
            "power; disable that bank, or tie the pin to VOUT."
        )
        yield outcome("error", all_dark, effect)
        yield outcome("warning", some_dark, effect)
    else:
        yield outcome("error", all_dark, "No LED is left to light.")
        effect = "The part ignores an open channel and keeps the others lit."
        yield outcome("note", some_dark, effect)


def _open_output(boost: Boost) -> str:
    limit = f"{boost.switch_absolute.max:g} V"
    if boost.open_protection:
        return (
            "No current flows, and the output rises to a protection level that the datasheet "
            f"does not state; rate the output capacitor and the diode for more than {limit}, "
            "or add a Zener clamp."
        )
    return (
        "No current flows, and this part has no protection: the output can rise past the SW "
        f"pin's {limit} and destroy the switch. Add a Zener clamp across the LEDs."
    )
