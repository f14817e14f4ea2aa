"""The table of `program`: the writes or pulses, and their timing."""

from ledcalc.design.calculators.control_results import WriteRow
from ledcalc.design.calculators.program import ProgramReport, ProgramResult
from ledcalc.output.blocks import (
    Block,
    Grid,
    Lead,
    Line,
    Remark,
    bank_list,
    counted,
    defaults_remark,
)
from ledcalc.values.units import SECOND, plain, show
from ledcalc.wire.planner import LOCKOUT
from ledcalc.wire.sequence import Segment

REGISTERS = ("range, enables", "all banks", "bank A", "bank B", "bank C", "lockout")


def setting_text(result: ProgramResult) -> str:
    """Describe the setting, as `A 20 mA, B 10 mA, C off` or `5 mA (25%)`."""
    light = bank_list(result["bank_ma"]) if result["bank_ma"] else ""
    if result["percent"] is None:
        return light
    percent = f"{plain(result['percent'])}%"
    return f"{light} ({percent})" if light else percent


def view(report: ProgramReport) -> list[Block]:
    part, result = report.design.part, report.result
    pulses = result["send_pulses"]
    sent = counted(len(result["writes"]), "write") if pulses is None else counted(pulses, "pulse")
    start = "power-up" if result["start"] == "power-up" else "the previous design"
    blocks: list[Block] = [
        Lead(f"{part.name}: {sent} for {setting_text(result)}"),
        Line(f"From {start}, in {show(result['duration_us'] * 1e-6, SECOND)}"),
    ]
    if result["writes"]:
        headers = ["Register", "Sets", "Value", "Address", "Data", "Then lit"]
        blocks.append(Grid(headers, "llrrrw", [_write(write) for write in result["writes"]]))
    blocks.append(Grid(["At µs", part.enable.pin], "rw", _steps(report.detail)))
    if result["writes"]:
        blocks.append(Remark("Address and Data are counts of low pulses."))
    if any(write["register"] == LOCKOUT for write in result["writes"]):
        blocks.append(Remark("The write to REG6 also restarts the charge pump in 1x."))
    return blocks + defaults_remark(result["defaults"])


def _write(write: WriteRow) -> list[str]:
    register = write["register"]
    return [
        f"REG{register}",
        REGISTERS[register - 1],
        f"{write['value']:0{1 if register == LOCKOUT else 4}b}",
        str(write["address_pulses"]),
        str(write["data_pulses"]),
        bank_list(write["bank_ma"]),
    ]


def _steps(waveform: list[Segment]) -> list[list[str]]:
    """The waveform in words, with each burst of pulses on one line."""
    rows, now, index = [], 0.0, 0
    while index < len(waveform):
        level, seconds = waveform[index]
        text, end = f"{'high' if level else 'low'} for {show(seconds, SECOND)}", index + 1
        if index and not level:
            # Within a burst, the highs are about as short as the lows.
            while end + 1 < len(waveform) and waveform[end].seconds <= 4 * seconds:
                end += 2
            pulses = (end - index + 1) // 2
            text = f"{counted(pulses, 'pulse')}, {show(seconds, SECOND)} low"
            if pulses > 1:
                text += f" and {show(waveform[index + 1].seconds, SECOND)} apart"
        rows.append([plain(now * 1e6, 9), text])
        now += sum(segment.seconds for segment in waveform[index:end])
        index = end
    return rows
