"""The findings for timing that breaks the part's limits."""

from collections.abc import Iterator

from ledcalc.design.kinds.dimmer import Dimmer
from ledcalc.errors import listed
from ledcalc.findings.record import Finding, errata
from ledcalc.parts.records import Part
from ledcalc.values.units import SECOND, show
from ledcalc.wire.timeline import Timeline, TimingRule, Violation

_MASK = "An interrupt is the usual cause: mask interrupts during"

# The effect of each fault, and its remedy.
_ADVICE: dict[TimingRule, str] = {
    "short-pulse": "The part may ignore it. Wait at least 1 µs between writes to the GPIO.",
    "long-low": f"The part may have shut down. {_MASK} a burst. To switch the part off, "
    "hold the pin low for {off}.",
    "long-high": f"This splits the burst in two. {_MASK} a write.",
    "short-off": "The part may or may not have been reset. To switch off, hold the pin low for "
    "longer; a pulse must end within {low}.",
    "setup-time": "The part may miss the first pulse. After enabling it, wait {setup}.",
    "data-early": "The part may count the data as part of the address. "
    "Wait {data} after an address.",
    "data-late": "The part has timed out, and may read the data as an address. "
    "Wait {data} after an address, with interrupts masked.",
    "address-early": "Keep the pin high for {reset} after each write.",
    "pulse-count": "Two bursts may have run together, or late data may have been read as "
    "an address. Wait {data} after an address.",
    "pwm-on-pulse-pin": "Dim this part with the pulses that the program command lists.",
}


def show_time(seconds: float) -> str:
    """A time in a capture, with enough digits to find it."""
    return show(round(seconds, 9), SECOND, 10)


def show_measured(violation: Violation) -> tuple[str, str]:
    """The measured value and the limit, with enough digits to tell them apart."""
    if violation.is_count:
        return f"{violation.measured:,} pulses", f"{violation.limit}"
    limit = show(violation.limit, SECOND)
    texts = (show(violation.measured, SECOND, digits) for digits in range(4, 9))
    return next((text for text in texts if text != limit), limit), limit


def more_cases(count: int, times: list[float]) -> str:
    """A sentence about `count` more cases. `times` are the times of the first few."""
    if not count:
        return ""
    more = "once more" if count == 1 else f"{count:,} more times"
    moments = [show_time(time) for time in times] + ["later"] * (count > len(times))
    when = f", at {listed(moments, 'and')}" if times else ""
    return f" This happens {more}{when}."


def findings(dimmer: Dimmer, timeline: Timeline) -> Iterator[Finding]:
    """One finding for each kind of fault. The timeline lists every case."""
    for (rule, fatal), tally in timeline.violations.items():
        time, first = tally.cases[0]
        others = more_cases(tally.count - 1, [time for time, _ in tally.cases[1:]])
        if rule == "pwm-on-pulse-pin":
            others = ""  # the count is of cycles, not of cases
        advice = _ADVICE[rule].format(**dimmer.windows)
        message = f"At {show_time(time)}, {_statement(dimmer.part, first)}. {advice}{others}"
        yield Finding(rule, "error" if fatal else "warning", message, first.source)
        if rule == "address-early" and not fatal:
            yield from errata(dimmer.part, "address-delay", bears=True)


def _statement(part: Part, violation: Violation) -> str:
    measured, limit = show_measured(violation)
    if violation.is_count:
        return f"the {violation.subject} has {measured}, over the maximum of {limit}"
    over = violation.measured > violation.limit
    bound = f"{'over the maximum' if over else 'under the minimum'} of {limit}"
    if violation.rule != "pwm-on-pulse-pin":
        return f"the {violation.subject} is {measured}, {bound}"
    if not over:
        effect = "the part counts every one of them as a pulse"
    else:
        effect = f"{bound}, so each {'may shut' if violation.fatal else 'shuts'} the part down"
    return f"PWM starts on {part.enable.pin}, with lows of {measured}: {effect}"
