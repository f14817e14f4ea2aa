"""The calculators' own reports on one design. A review adds no rule or number to them."""

import math
from typing import NamedTuple

from ledcalc.design.calculators import boost, dim, program, pump, rset
from ledcalc.design.calculators.boost import BoostReport
from ledcalc.design.calculators.dim_result import DimReport
from ledcalc.design.calculators.program import ProgramReport
from ledcalc.design.calculators.pump import PumpReport
from ledcalc.design.calculators.rset import RsetReport
from ledcalc.design.document import Design
from ledcalc.design.remarks import Basis
from ledcalc.design.review.parts_list import best_inductor, listed_inductor
from ledcalc.design.rules import target
from ledcalc.errors import InputError
from ledcalc.findings.record import Finding


class Answers(NamedTuple):
    """Each is None where the part has no use for the command."""

    rset: RsetReport | None
    pump: PumpReport | None
    boost: BoostReport | None
    dim: DimReport
    program: ProgramReport | None

    @property
    def stage(self) -> PumpReport | BoostReport:
        """Its design is the complete one."""
        stage = self.boost or self.pump
        assert stage is not None
        return stage

    def findings(self) -> list[Finding]:
        # Only `rset` knows whether the resistors were given or chosen, which sets that severity.
        found = list(self.rset.findings) if self.rset else []
        for later in filter(None, (self.stage, self.dim, self.program)):
            found += [finding for finding in later.findings if finding.rule != target.RULE]
        return found

    def basis(self) -> Basis:
        bases: list[Basis] = [self.stage.result, *([self.rset.result] if self.rset else [])]
        defaults = {key: value for basis in bases for key, value in basis["defaults"].items()}
        return {
            "defaults": defaults | self.dim.result.get("defaults", {}),
            "remarks": list(dict.fromkeys(text for basis in bases for text in basis["remarks"])),
        }

    def efficiencies(self) -> list[float]:
        found = [row["efficiency_pct"] for row in self.boost.result["points"]] if self.boost else []
        if self.pump:
            found = [self.pump.result["min_efficiency_pct"], self.pump.result["max_efficiency_pct"]]
        return [percent for percent in found if percent is not None]


def gather(design: Design, max_height: object, pwm: object) -> Answers:
    part, as_pump, as_boost = design.part, None, None
    if max_height is not None and not part.boost:
        message = f"the {part.name} has no inductor to choose; for a low chip, use --package"
        raise InputError(message, "--max-height")
    sizing = rset.calculate(design) if part.rset else None
    if part.boost:
        as_boost = _with_listed_inductor(boost.calculate(design, max_height), design, max_height)
        design = as_boost.design
    else:
        as_pump = pump.calculate(sizing.design if sizing else design)
        design = as_pump.design
    # Without a frequency, PWM on a charge pump has duty limits but no average current.
    dimmed = design.undimmed() if part.pwm and pwm is None else design
    writes = program.calculate(design) if part.registers else None
    return Answers(sizing, as_pump, as_boost, dim.calculate(dimmed, pwm=pwm), writes)


def _with_listed_inductor(sized: BoostReport, given: Design, max_height: object) -> BoostReport:
    """The figures must be those of the inductor that the parts list orders."""
    design = sized.design
    names = [row["name"] for row in sized.result["inductors"]]
    # Unless the user gave a resistance, take the most efficient one.
    chosen = listed_inductor(design, names) if "dcr" in given.given else best_inductor(given, names)
    if chosen is None or design.inductor_part:
        return sized
    if not chosen.core_q and math.isclose(chosen.dcr, design.dcr):
        return sized
    return boost.calculate(given.replace(inductor_part=chosen.name), max_height)
