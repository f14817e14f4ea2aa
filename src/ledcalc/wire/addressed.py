"""The state machine of a part whose registers are written as an address, a delay and data."""

from collections.abc import Collection
from typing import Literal

from ledcalc.parts.figures import Figure
from ledcalc.parts.records import Registers
from ledcalc.wire.bursts import Burst
from ledcalc.wire.contents import CLEARED, REGISTERS, Contents, bank_choices, bits, common_state
from ledcalc.wire.machine import Machine
from ledcalc.wire.timeline import Event, State, Timeline, Violation, Write
from ledcalc.wire.trace import NOISE, Trace


class Addressed(Machine):
    """Replays register writes.

    `possible` lists what the registers may hold at the start; empty or None if unknown.
    """

    def __init__(
        self,
        registers: Registers,
        trace: Trace,
        shut_down: bool,
        possible: Collection[Contents] | None,
    ) -> None:
        super().__init__(registers.timing, 3, trace, shut_down)
        self.registers = registers
        # Even from an unknown start, valid writes make the registers known. After a fault the
        # set is empty until the next shutdown.
        self.possible = set(possible or [Contents()])
        # What the next burst is. `lost` lasts until the pin has been high for the reset delay.
        self.phase: Literal["address", "data", "lost"] = "address" if possible else "lost"
        self.address: Burst | None = None

    def run(self) -> Timeline:
        timeline = super().run()
        timeline.final_choices = bank_choices(self.possible, self.registers)
        return timeline

    def enabled_state(self) -> State:
        return common_state(self.possible, self.registers)

    def reset(self) -> None:
        self.possible, self.phase = {CLEARED}, "address"

    def forget(self) -> None:
        self.possible = set()

    def lose_track(self) -> None:
        self.possible, self.phase = set(), "lost"

    def receive(self, burst: Burst, before: float, following: Burst | None) -> None:
        if self.just_enabled:
            self._check_first_edge(burst, before)
        elif self.phase == "lost" and before >= self.registers.reset_delay.min - NOISE:
            self.phase = "address"
        if burst.wave:
            self.lose_track()
            self.note_pwm(burst, self.state, fatal=True)
        elif self.phase == "lost":
            self._add_stray(burst)
        elif self.phase == "address":
            self._receive_address(burst, following)
        else:
            self._receive_data(burst, following)

    def _check_first_edge(self, burst: Burst, before: float) -> None:
        """Check the set-up time, which must be in its window or as long as the reset delay."""
        self.check_setup(burst, before)
        window, log = self.timing.setup, self.timeline
        if log.check_over(burst.start, "set-up", before, window) and log.check_under(
            burst.start, "set-up", before, self.registers.reset_delay
        ):
            fault = Violation("setup-time", "set-up", before, window.max, window.source)
            self.fail(burst.start, fault)

    def _receive_address(self, burst: Burst, following: Burst | None) -> None:
        """Take a burst as an address, and decide from the next delay whether data follows."""
        log, delay, reset = self.timeline, self.registers.data_delay, self.registers.reset_delay
        time, rest, subject = burst.end, burst.rest, "delay to data"
        if burst.pulses > REGISTERS:
            self._fail_count(burst, "address", REGISTERS)
        elif following is None or following.kind != "pulses":
            if rest > delay.max + NOISE:  # the part has stopped waiting for data
                self._write(burst, None)
            else:
                self._discard(burst)
                if following is None:
                    log.unfinished = "address"
        elif log.check_under(time, subject, rest, delay):
            self._fail_delay(burst, following, Violation("data-early", subject, rest, *_min(delay)))
        elif not log.check_over(time, subject, rest, delay):
            self.address, self.phase = burst, "data"
        elif log.check_under(time, subject, rest, reset):
            fault = Violation("data-late", subject, rest, delay.max, delay.source)
            self._fail_delay(burst, following, fault)
        else:
            self._write(burst, None)

    def _receive_data(self, burst: Burst, following: Burst | None) -> None:
        """Take a burst as data, and check the delay to the next address."""
        assert self.address
        log, subject, rest = self.timeline, "delay to the address", burst.rest
        gap_in_text, gap_in_table = self.registers.next_address, self.registers.reset_delay
        most = 2 ** bits(self.address.pulses)
        if burst.pulses > most:
            self._add_stray(self.address)
            self._fail_count(burst, "data", most)
        elif following is None or following.kind != "pulses":
            self._write(self.address, burst)
            if following is None and rest <= self.timing.high.max:
                log.unfinished = "data"
        elif log.check_under(burst.end, subject, rest, gap_in_text):
            if self._is_address(following):
                self._write(self.address, burst)
                self.fail(burst.end, Violation("address-early", subject, rest, *_min(gap_in_text)))
            else:
                self._add_stray(self.address)
                self._fail_long_high(burst)
        else:
            self._write(self.address, burst)
            if log.check_under(burst.end, subject, rest, gap_in_table):
                fault = Violation("address-early", subject, rest, *_min(gap_in_table), fatal=False)
                log.add_violation(burst.end, fault, self.state)

    def _write(self, address: Burst, data: Burst | None) -> None:
        """Record a write. Addressing clears a register, and each data pulse subtracts one."""
        register, pulses = address.pulses, data.pulses if data else 0
        value = -pulses & (2 ** bits(register) - 1)
        self.possible = {contents.written(register, value) for contents in self.possible}
        self.phase = "address"
        write, seconds = Write(register, pulses, value), (data or address).end - address.start
        self.timeline.add(Event(address.start, "write", self.state, seconds, write))

    def _is_address(self, burst: Burst) -> bool:
        """Whether a burst looks like an address. This only decides the name of a fault."""
        delay = self.registers.data_delay
        return burst.pulses <= REGISTERS and delay.min - NOISE <= burst.rest <= delay.max + NOISE

    def _fail_delay(self, address: Burst, following: Burst, fault: Violation) -> None:
        """Report a wrong delay to data, or a long high if the two bursts are one address."""
        if self._is_address(following._replace(pulses=address.pulses + following.pulses)):
            self._fail_long_high(address)
        else:
            self._discard(address)
            self.fail(address.end, fault)

    def _fail_long_high(self, burst: Burst) -> None:
        window = self.timing.high
        self._discard(burst)
        self.fail(burst.end, Violation("long-high", "high", burst.rest, window.max, window.source))

    def _fail_count(self, burst: Burst, subject: str, most: int) -> None:
        self._discard(burst)
        source = self.registers.next_address.source
        self.fail(burst.start, Violation("pulse-count", subject, burst.pulses, most, source))

    def _discard(self, burst: Burst) -> None:
        self.lose_track()
        self._add_stray(burst)

    def _add_stray(self, burst: Burst) -> None:
        """Record a burst that is not part of a complete write. It may have changed any register."""
        self.possible = {Contents() for _ in self.possible}
        seconds = burst.end - burst.start
        self.timeline.add(Event(burst.start, "pulses", self.state, seconds, burst.pulses))


def _min(window: Figure) -> tuple[float, str]:
    return window.min, window.source
