from ledcalc.design.report import Report, Row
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


def view(report: Report) -> list[Block]:
    part, result = report.design.part, report.result
    light = bank_list(result["bank_ma"]) if result["bank_ma"] else ""
    if part.registers:
        answer = f"{counted(len(result['writes']), 'write')} for {light}"
    else:
        percent = f"{plain(result['percent'])}%"
        light = f"{light} ({percent})" if light else percent
        answer = f"{counted(result['send_pulses'], 'pulse')} for {light}"
    start = "power-up" if result["start"] == "power-up" else "the previous design"
    blocks: list[Block] = [
        Lead(f"{part.name}: {answer}"),
        Line(f"From {start}, in {show(result['duration_us'] * 1e-6, SECOND)}"),
    ]
    if result["writes"]:
        headers = ["Register", "Sets", "Value", "Address", "Data", "Then lit"]
        blocks.append(Grid(headers, "llrrrw", [_write(write) for write in result["writes"]]))
    blocks.append(Grid(["At µs", part.enable.pin], "rw", _steps(report.detail)))
    if result["writes"]:
        blocks.append(Remark("Address and Data are counts of low pulses."))
    return blocks + defaults_remark(result["defaults"])


def _write(write: Row) -> list[str]:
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
            # Within a burst the highs are about as short as the lows.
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
