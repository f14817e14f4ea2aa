"""The writes or pulses that put a design into the part, and their timed waveform."""

from typing import Literal, TypeAlias, TypedDict

from ledcalc.design.calculators import level
from ledcalc.design.calculators.control_results import Sent
from ledcalc.design.document import Design
from ledcalc.design.kinds.dimmer import dimmer_of
from ledcalc.design.operation import currents
from ledcalc.design.result import Report, report
from ledcalc.design.rules.control import control_findings
from ledcalc.errors import InputError
from ledcalc.values.units import MILLI
from ledcalc.wire.sequence import Segment

MICRO = 1e-6


class SegmentRow(TypedDict):
    level: int
    duration_us: float


class ProgramResult(Sent):
    start: Literal["power-up", "previous"]
    bank_ma: list[float] | None
    duration_us: float
    waveform: list[SegmentRow]
    defaults: dict[str, object]


ProgramReport: TypeAlias = Report[ProgramResult, list[Segment]]


def calculate(
    design: Design, to: object = None, previous: Design | None = None, reassess: bool = False
) -> ProgramReport:
    """Return the pulses or writes that set the design's level, and their waveform.

    With `reassess`, the writes end by restarting the charge pump in 1x.
    """
    level.check_previous(design, previous)
    design = level.with_target(design, to)
    if reassess:
        design = _keep_lockout(design, previous)
    findings = control_findings(design)
    sent, segments, own = dimmer_of(design).program(previous, reassess)
    unset_banks = ("ma_a", "ma_b", "ma_c") if design.ma is None else ()
    result: ProgramResult = {
        "start": "previous" if previous else "power-up",
        "bank_ma": [each / MILLI for each in currents.lit(design)] if design.has_current else None,
        "duration_us": sum(segment.seconds for segment in segments) / MICRO,
        **sent,
        "waveform": [{"level": high, "duration_us": time / MICRO} for high, time in segments],
        "defaults": design.defaults("level", "lockout", *unset_banks),
    }
    rows = result["writes"] if sent["pulses"] is None else result["waveform"]
    return report("program", design, result, findings + own, rows, segments)


def _keep_lockout(design: Design, previous: Design | None) -> Design:
    """Return the design with the previous design's `lockout`, unless it gives its own."""
    if not design.applies("lockout"):
        message = f"the {design.part.name} has no register that restarts its charge pump"
        raise InputError(f"{message}; leave this option out", "--reassess")
    if previous and previous.lockout and "lockout" not in design.given:
        return design.replace(lockout=True)
    return design
