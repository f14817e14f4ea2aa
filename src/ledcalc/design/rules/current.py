"""The rules about the LED current."""

from collections.abc import Iterator
from operator import attrgetter
from typing import NamedTuple

from ledcalc.design import currents
from ledcalc.design.currents import MILLI
from ledcalc.design.document import Design
from ledcalc.design.rules import limit, steps, target
from ledcalc.design.rules.limit import Limit
from ledcalc.findings.record import Finding, errata
from ledcalc.model.current import full_scale
from ledcalc.model.numeric import Num, greatest, least, maximum, total, where
from ledcalc.values.units import AMPERE, plain, show

# The datasheets' own tables overshoot their headline figure by up to 0.4%.
_HEADLINE_MARGIN = 1.02


class Currents(NamedTuple):
    """A design's full-scale currents. The first three are nominal, the last two real extremes."""

    pin: Num
    led: Num
    total: Num
    lowest: Num
    highest: Num


def of_design(design: Design) -> Currents:
    banks, nominal = currents.banks(design), currents.full_scale(design)
    # A register part asked for too much clips to its last step, but the wish is the fault.
    pin = greatest([*nominal, *(bank.wanted for bank in banks)])
    if design.part.boost:
        led, whole = pin / maximum(currents.live_strings(design), 1), pin
    else:
        led, whole = pin, total(b.fitted * step for b, step in zip(banks, nominal, strict=True))
    bands = [(step, currents.worst_case(design, step)) for step in nominal]
    lowest = least(where(step > 0, step * band.low, float("inf")) for step, band in bands)
    return Currents(pin, led, whole, lowest, greatest(step * band.high for step, band in bands))


def limits(design: Design) -> Iterator[Limit]:
    part, key = design.part, "rset" if "rset" in design.given else "ma"
    headline, recommended = part.limits.headline_current, part.limits.led_current
    yield Limit(
        rule="led-current-rating",
        subject="the LED current",
        measure=lambda case: case.pin,
        side="over",
        bound=headline.max * _HEADLINE_MARGIN,
        name=f"the limit ({show(headline.max, AMPERE)} and 2%)",
        unit=AMPERE,
        source=headline.source,
        remedy=f"Set {show(headline.max, AMPERE)} or less",
        key=key,
    )
    advice = Limit(
        rule="led-current-max",
        subject="the current per LED",
        measure=lambda case: case.led,
        side="over",
        bound=recommended.max,
        name="the recommended maximum",
        unit=AMPERE,
        source=recommended.source,
        remedy="Lower it, or share it between strings" if part.boost else "Lower it",
        key=key,
        severity="warning",
        unless="led-current-rating",
        erratum="current-limit",
    )
    yield advice
    if whole := part.limits.total_current:
        advice = advice._replace(
            subject="the total current", measure=lambda case: case.total, source=whole.source
        )
        yield advice._replace(rule="total-current-max", bound=whole.max, remedy="Lower it")
        yield advice._replace(
            rule="total-current-min",
            side="under",
            bound=whole.min,
            name="the adjustable minimum",
            remedy="Set more, and dim by PWM",
            erratum="",
        )
    for name, side, field in (("min", "under", "lowest"), ("max", "over", "highest")):
        if (bound := getattr(design, f"ma_{name}")) is not None:
            yield Limit(
                rule=f"current-{name}",
                subject="the worst-case current",
                measure=attrgetter(field),
                side=side,
                bound=bound * MILLI,
                name=f"the ma_{name}",
                unit=AMPERE,
                source=f"the design's ma_{name}",
                remedy=f"{'Raise' if name == 'min' else 'Lower'} the current, or widen the limit",
                key=key,
            )


def limit_findings(design: Design) -> list[Finding]:
    return limit.apply(design.part, limits(design), [of_design(design)])


def findings(design: Design, chosen: bool = False) -> list[Finding]:
    """`chosen` says that ledcalc picked the resistor just now."""
    part = design.part
    found = limit_findings(design) + target.findings(design, chosen)
    if part.registers:
        found += steps.bank_findings(design, part.registers)
    advised = part.rset and part.rset.tolerance
    if advised and "rset" in design.given and design.rset_tol > advised.max:
        message = (
            f"RSET's tolerance is {plain(design.rset_tol)}%, looser than the recommended "
            f"{plain(advised.max)}%. Fit a closer resistor."
        )
        found.append(Finding("rset-tolerance", "warning", message, advised.source, "rset_tol"))
    band = part.accuracy.band
    # Past the last row but one, the band rests on the last.
    if (
        part.rset
        and band[1:]
        and currents.full_scale(design)[0] > full_scale(part.rset, band[-2].resistance) + 1e-9
    ):
        found += errata(part, "band")
    return found
