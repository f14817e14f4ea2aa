"""Registers that are written over one wire. They both set and dim the current of three banks."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import accumulate
from typing import TYPE_CHECKING

from ledcalc.design.document import Design
from ledcalc.design.keys.forms import LED_CURRENT
from ledcalc.design.kinds.dimmer import Dimmer, Request, Start
from ledcalc.design.kinds.setting import Bank, Currents, Setting
from ledcalc.design.operation import currents
from ledcalc.design.rules import outcome
from ledcalc.design.rules.outcome import CURRENT, Outcome, errata_where
from ledcalc.errors import listed, located
from ledcalc.findings.record import Finding, errata
from ledcalc.model import dimming
from ledcalc.model.numeric import Num, any_of, both, either, minimum, negate
from ledcalc.parts.circuit import BANKS
from ledcalc.parts.records import Part, Range, Registers, Timing
from ledcalc.values.units import MILLI, SECOND, show, show_ma

if TYPE_CHECKING:
    from ledcalc.design.calculators.control_results import DimResult, LevelRow, Sent, WriteRow
    from ledcalc.wire import planner
    from ledcalc.wire.sequence import Segment
    from ledcalc.wire.timeline import Timeline
    from ledcalc.wire.trace import Trace

_NOISE = 1e-9


def registers_of(part: Part) -> Registers:
    assert part.registers
    return part.registers


class RegisterSetting(Setting):
    flags = "--ma-a, --ma-b and --ma-c"
    otherwise = "use the program command to set its current"

    def banks(self, fitted: Num) -> list[Bank]:
        """Divide the LEDs between the banks.

        A bank with its own current gets an LED first; the rest fill the lit banks in order.
        """
        design, left = self.design, fitted
        size = design.part.channels // len(BANKS)
        wanted = [ma * MILLI for ma in (design.ma_a, design.ma_b, design.ma_c)]
        own = [f"ma_{name}" in design.given for name in BANKS]
        counts: list[Num] = [0] * len(BANKS)
        for shares in (own, [size] * len(BANKS)):
            for index, share in enumerate(shares):
                added = minimum(left, share - counts[index]) * (wanted[index] > 0)
                counts[index], left = counts[index] + added, left - added
        result, broken = [], design.open_leds
        for index in reversed(range(len(BANKS))):  # which LEDs are open is not given: take the last
            lost = minimum(broken, counts[index])
            broken = broken - lost
            # A bank that has neither LEDs nor a current of its own is left off.
            amperes = wanted[index] if own[index] else wanted[index] * (counts[index] > 0)
            result.append(Bank(BANKS[index], amperes, counts[index], lost))
        return result[::-1]

    def steps(self, wanted: list[Num]) -> list[Num]:
        return dimming.bank_steps(registers_of(self.part), wanted, self.design.ma_range)

    def at_current(self, ma: float) -> Design:
        """Return the design with `ma` as its setting, since the steps are absolute currents."""
        if ma:
            return self.design.replace(ma=LED_CURRENT.read(ma))
        return self.design.replace(ma_a=0.0, ma_b=0.0, ma_c=0.0)

    def outcomes(self, real: Currents, chosen: bool) -> Iterator[Outcome]:
        return _bank_outcomes(self.design, registers_of(self.part))


def _bank_outcomes(design: Design, registers: Registers) -> Iterator[Outcome]:
    """Check that each bank's current is a step of the range that all banks share."""
    wanted, steps = currents.wanted_at_level(design), currents.lit(design)
    low_top = dimming.range_steps(registers.low_range)[-1]
    high_steps = dimming.range_steps(registers.high_range)
    source = registers.high_range.step.source

    def describe(index: int) -> str:
        """Say what a bank gets. Banks that miss in the same way share one sentence."""
        names = [
            name.upper()
            for name, asked, step in zip(BANKS, wanted, steps, strict=True)
            if (asked, step) == (wanted[index], steps[index])
        ]
        who = f"Banks {listed(names, 'and')} get" if len(names) > 1 else f"Bank {names[0]} gets"
        return f"{who} {show_ma(steps[index] / MILLI)}, not {show_ma(wanted[index] / MILLI)}"

    def range_message(index: int) -> str:
        return (
            f"{describe(index)}: all banks share one range, the low one up to "
            f"{show_ma(low_top / MILLI)} or the high one from {show_ma(high_steps[0] / MILLI)}. "
            "Keep every bank within one range."
        )

    def step_message(index: int) -> str:
        return (
            f"{describe(index)}: that is the nearest step. Ask for {show_ma(steps[index] / MILLI)}."
        )

    for index, (asked, step) in enumerate(zip(wanted, steps, strict=True)):
        first = negate(any_of(asked == earlier for earlier in wanted[:index]))
        missed = both(abs(step - asked) > _NOISE, first)
        if missed is False:
            continue
        (alone,) = dimming.bank_steps(registers, [asked])
        other_range = either(
            both(alone < high_steps[0], high_steps[0] <= step),
            both(step <= low_top, low_top < alone),
        )
        key = own if (own := f"ma_{BANKS[index]}") in design.given else "ma"
        in_range = both(missed, negate(other_range))
        message = partial(range_message, index)
        yield Outcome(
            "current-range", "error", both(missed, other_range), message, source, key, CURRENT
        )
        yield Outcome(
            "current-step", "warning", in_range, partial(step_message, index), source, key, CURRENT
        )
    shared = [step for step in high_steps if step <= low_top + _NOISE]  # in both ranges
    low_only = (
        both(
            both(step > 0, step <= low_top), negate(any_of(abs(step - s) < _NOISE for s in shared))
        )
        for step in steps
    )
    yield from errata_where(design.part, "low-range", any_of(low_only))


class RegisterDimmer(Dimmer):
    signal = "On/off, data"
    summary = "registers, per bank"
    review_command = "program"

    @property
    def timing(self) -> Timing:
        return registers_of(self.part).timing

    @property
    def windows(self) -> dict[str, str]:
        registers, setup = registers_of(self.part), self.timing.setup
        reset, data = f"{show(registers.reset_delay.min, SECOND)} or more", registers.data_delay
        return super().windows | {
            "setup": f"{show(setup.min, SECOND)} to {show(setup.max, SECOND)}, or else {reset}",
            "data": f"{show(data.min, SECOND)} to {show(data.max, SECOND)}",
            "reset": reset,
        }

    def lit(self, full_scale: list[Num]) -> list[Num]:
        return RegisterSetting(self.design).steps(currents.wanted_at_level(self.design))

    def dim(self, request: Request) -> tuple["DimResult", list[Finding]]:
        from ledcalc.wire.planner import ALL_BANKS, Write

        design, registers = self.design, registers_of(self.part)
        ranges: dict[dimming.RangeName, Range] = {
            "low": registers.low_range,
            "high": registers.high_range,
        }
        top = dimming.range_steps(registers.high_range)[-1]
        full = (max(currents.full_scale(design)) if design.has_current else 0) or top
        levels: list[LevelRow] = [
            {
                "range": name,
                "value": code,
                "pulses": Write(ALL_BANKS, code).data_pulses,
                "percent": amperes / full * 100,
                "led_ma": amperes / MILLI,
            }
            for name, steps in ranges.items()
            for code, amperes in enumerate(dimming.range_steps(steps))
        ]
        result: DimResult = {"levels": levels}
        findings = errata(design.part, "low-range", bears=True)  # the table lists that range
        if "level" in design.given:
            aimed = design if design.has_current else design.replace(ma=top / MILLI)
            lit = currents.lit(aimed)
            setting = _settings(aimed)[0]
            code = setting.codes[lit.index(max(lit))]
            row = levels[0 if code is None else setting.high * dimming.CODES + code]
            # Addressing clears a register, so the present level makes no difference.
            result["target"] = {
                "pulses": row["pulses"],
                "percent": row["percent"],
                "led_ma": row["led_ma"],
                "send_pulses": row["pulses"],
                "range": row["range"],
                "value": row["value"],
            }
            if aimed is not design:
                findings += outcome.findings(design.part, _bank_outcomes(aimed, registers))
        return result, findings

    def program(
        self, previous: Design | None, reassess: bool
    ) -> tuple["Sent", list["Segment"], list[Finding]]:
        from ledcalc.wire import planner, sequence

        registers = registers_of(self.part)
        with located("--previous"):
            starts = _settings(previous) if previous else [planner.POWER_UP]
        writes = planner.plan(registers, starts, _settings(self.design), reassess)
        _, *reached = accumulate(writes, planner.after, initial=starts[0])
        rows: list[WriteRow] = [
            {
                "register": write.register,
                "address_pulses": write.register,
                "data_pulses": write.data_pulses,
                "value": write.value,
                "bank_ma": [each / MILLI for each in planner.bank_currents(registers, setting)],
            }
            for write, setting in zip(writes, reached, strict=True)
        ]
        sent: Sent = {"pulses": None, "send_pulses": None, "percent": None, "writes": rows}
        findings = errata(self.part, "address-delay") if len(writes) > 1 else []
        if previous and all(write.register != planner.LOCKOUT for write in writes):
            findings += _reassess_findings(self.design, previous)
        return sent, sequence.register_waveform(registers, writes, previous is None), findings

    def play(self, trace: "Trace", start: Start, light: tuple[float, float] | None) -> "Timeline":
        from ledcalc.wire.addressed import Addressed
        from ledcalc.wire.contents import Contents

        held = _settings(start.previous) if start.previous else []
        possible = [Contents(s.high, s.enabled, s.codes, s.lockout) for s in held]
        return Addressed(registers_of(self.part), trace, start.shut_down, possible).run()


def _reassess_findings(design: Design, previous: Design) -> Iterator[Finding]:
    if any(new < old for new, old in zip(*map(currents.lit, (design, previous)), strict=True)):
        message = (
            "These writes lower a current, so the charge pump may stay in a less efficient mode "
            "than it needs. Add --reassess to end with a write to REG6, which restarts the pump "
            "in 1x and keeps the lockout bit."
        )
        yield Finding("pump-reassess", "note", message, design.part.cite("Register Configuration"))


def _settings(design: Design) -> list["planner.Setting"]:
    """The settings that give the design's currents: two, if both ranges hold them all."""
    from ledcalc.wire import planner

    registers, lit, settings = registers_of(design.part), currents.lit(design), []
    for name, steps in (("high", registers.high_range), ("low", registers.low_range)):
        table = dimming.range_steps(steps)
        codes = tuple(_code(table, amperes) if amperes else None for amperes in lit)
        enabled = tuple(amperes > 0 for amperes in lit)
        if design.ma_range in (None, name) and codes.count(None) == enabled.count(False):
            settings.append(planner.Setting(name == "high", enabled, codes, design.lockout))
    # With every bank off the low range is the one that needs no data pulses.
    return settings if any(lit) else settings[::-1]


def _code(table: Sequence[float], amperes: float) -> int | None:
    return next((code for code, step in enumerate(table) if math.isclose(step, amperes)), None)


SETTING, DIMMER = RegisterSetting, RegisterDimmer
