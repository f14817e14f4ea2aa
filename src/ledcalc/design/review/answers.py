"""The calculators' own reports on one design. A review adds no rule or number to them."""

from collections.abc import Callable
from importlib import import_module
from typing import NamedTuple

from ledcalc.design.calculators import dim, program, rset
from ledcalc.design.calculators.control_results import DimReport
from ledcalc.design.calculators.program import ProgramReport
from ledcalc.design.calculators.rset import RsetReport
from ledcalc.design.components.parts_list import Sized
from ledcalc.design.document import Design
from ledcalc.design.kinds.dimmer import dimmer_of
from ledcalc.design.kinds.stage import stage_of
from ledcalc.design.result import Basis
from ledcalc.design.rules.current import TARGET
from ledcalc.findings.record import ERRATUM, Finding


class Answers(NamedTuple):
    """Each calculator's report; None where the part has no use for the command."""

    rset: RsetReport | None
    stage: Sized  # its design is the complete one
    dim: DimReport
    program: ProgramReport | None

    def findings(self) -> list[Finding]:
        # Only `rset` knows whether the resistors were given or chosen, which sets that severity.
        found: list[Finding] = []
        for answer in filter(None, (self.rset, self.stage.report, self.dim, self.program)):
            for each in answer.findings:
                if self.rset and answer is not self.rset and each.rule == TARGET:
                    continue
                # The stage applies every rule. The others' errata are about their own tables.
                is_aside = each.rule == ERRATUM and answer is not self.stage.report
                found.append(each._replace(is_background=True) if is_aside else each)
        return found

    def basis(self) -> Basis:
        bases: list[Basis] = [self.stage.report.result, *([self.rset.result] if self.rset else [])]
        defaults = {key: value for basis in bases for key, value in basis["defaults"].items()}
        return {
            "defaults": defaults | self.dim.result.get("defaults", {}),
            "remarks": list(dict.fromkeys(text for basis in bases for text in basis["remarks"])),
        }


def gather(design: Design) -> Answers:
    calculator = import_module(f"ledcalc.design.calculators.{stage_of(design).command}")
    size: Callable[[Design], Sized] = calculator.size_for_review
    sizing = rset.calculate(design) if design.applies("rset") else None
    stage = size(sizing.design if sizing else design)
    design = stage.report.design
    dimmer = dimmer_of(design)
    # Without a frequency, such a part has duty limits but no average current.
    dimmed = design.undimmed() if dimmer.off_times and design.pwm is None else design
    writes = program.calculate(design) if dimmer.review_command == "program" else None
    return Answers(sizing, stage, dim.calculate(dimmed), writes)
