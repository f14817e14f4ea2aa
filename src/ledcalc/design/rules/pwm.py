"""The rules for a PWM signal on the enable pin."""

from ledcalc.findings.record import Finding
from ledcalc.model import dimming
from ledcalc.parts.records import Part, Pwm
from ledcalc.values.units import HERTZ, SECOND, plain, show


def frequency_findings(part: Part, hertz: float) -> list[Finding]:
    shown = f"PWM at {show(hertz, HERTZ)}"
    if part.pwm and dimming.pwm_duty_range(part.pwm, hertz) is None:
        slow, fast = show(part.pwm.slow.max, HERTZ), show(part.pwm.fast.min, HERTZ)
        message = (
            f"{shown} lies between {slow} and {fast}, where the datasheet gives no off-time "
            f"limit. Use {slow} or less, or {fast} or more."
        )
        return [Finding("pwm-frequency", "warning", message, part.pwm.slow.source)]
    window = part.networks and part.networks.frequency
    if window and not window.min <= hertz <= window.max:
        message = (
            f"{shown} is outside the recommended {show(window.min, HERTZ)} to "
            f"{show(window.max, HERTZ)}. Move it into that range."
        )
        return [Finding("pwm-frequency", "warning", message, window.source)]
    return []


def cycle_findings(part: Part, hertz: float | None, lit: float) -> list[Finding]:
    """A boost converter cannot regulate in less than one of its own cycles."""
    frequency = part.need_boost().frequency
    if hertz is None or not 0 < lit < min(hertz / frequency.min, 1) * (1 - 1e-9):
        return []
    message = (
        f"The on-time is {show(lit / hertz, SECOND)}, and one switching cycle takes up to "
        f"{show(1 / frequency.min, SECOND)}, so the average will not follow the duty. Lower the "
        "frequency, or dim less."
    )
    return [Finding("pwm-on-time", "warning", message, frequency.source)]


def duty_findings(pwm: Pwm, hertz: float, duty: float, pumping: bool) -> list[Finding]:
    """`pumping` says that the part wakes into a mode other than 1x."""
    if not 0 < duty < 1:  # a steady level is no PWM
        return []
    on, off, found = duty / hertz, (1 - duty) / hertz, []
    allowed = dimming.pwm_duty_range(pwm, hertz)
    if allowed and not allowed[0] - 1e-9 <= duty <= allowed[1] + 1e-9:
        short = duty > allowed[1]
        bound = f"under the minimum of {show(pwm.slow_off.min, SECOND)}"
        if not short:
            bound = f"over the maximum of {show(pwm.fast_off.max, SECOND)}"
        message = (
            f"The off-time is {show(off, SECOND)}, {bound} at {show(hertz, HERTZ)}. Keep the duty "
            f"from {plain(allowed[0] * 100)}% to {plain(allowed[1] * 100)}%, or use "
            f"{show(1 / pwm.fast_off.max, HERTZ)} or more."
        )
        found.append(Finding("pwm-off-time", "warning", message, pwm.slow_off.source))
    needed = max(dimming.pwm_wake_time(pwm, off, pumping) * (1 + 1e-9), pwm.settle.typ)
    if on <= needed:
        message = (
            f"The on-time is {show(on, SECOND)}, and the LEDs take {show(needed, SECOND)} to "
            "light. Raise the duty, or change the frequency."
        )
        found.append(Finding("pwm-on-time", "warning", message, pwm.settle.source))
    return found
