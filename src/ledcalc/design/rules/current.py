"""The rules about the LED current. These are the rules that `rset` applies."""

from collections.abc import Iterator

from ledcalc.design import currents
from ledcalc.design.currents import Currents
from ledcalc.design.document import Design
from ledcalc.design.rules import current_limits, outcome, steps, target
from ledcalc.design.rules.outcome import Outcome
from ledcalc.findings.record import Finding
from ledcalc.model.current import full_scale
from ledcalc.values.units import plain


def outcomes(design: Design, real: Currents, chosen: bool = False) -> Iterator[Outcome]:
    """`chosen` says that ledcalc picked the resistor in this run."""
    part = design.part
    yield from current_limits.outcomes(design, real)
    yield from target.outcomes(design, real, chosen)
    if part.registers:
        yield from steps.bank_outcomes(design, part.registers)
    if part.rset and (advised := part.rset.tolerance) and "rset" in design.given:
        yield Outcome(
            "rset-tolerance",
            "warning",
            design.rset_tol > advised.max,
            lambda: (
                f"RSET's tolerance is {plain(design.rset_tol)}%, looser than the recommended "
                f"{plain(advised.max)}%. Fit a {plain(advised.max)}% resistor."
            ),
            advised.source,
            "rset_tol",
        )
    band = part.accuracy.band
    if part.rset and band[1:]:
        # Above the table's second-highest current, the band depends on the disputed last row.
        above = real.pin > full_scale(part.rset, band[-2].resistance) + 1e-9
        yield from outcome.errata_where(part, "band", above)


def limit_findings(design: Design) -> list[Finding]:
    return outcome.findings(design.part, current_limits.outcomes(design, currents.summary(design)))


def findings(design: Design, chosen: bool = False) -> list[Finding]:
    return outcome.findings(design.part, outcomes(design, currents.summary(design), chosen))
