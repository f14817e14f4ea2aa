"""The state machine of a part whose registers are written as an address, a delay and data."""

from collections.abc import Collection
from typing import Literal

from ledcalc.parts.records import Figure, Registers
from ledcalc.wire.bursts import Burst
from ledcalc.wire.contents import CLEARED, REGISTERS, Contents, agreed, bits
from ledcalc.wire.machine import Machine
from ledcalc.wire.timeline import Event, State, Violation, Write
from ledcalc.wire.trace import NOISE, Trace


class Addressed(Machine):
    """`possible` is all that the part may hold at the start; None if nothing is known of it."""

    def __init__(
        self,
        registers: Registers,
        trace: Trace,
        asleep: bool,
        possible: Collection[Contents] | None,
    ) -> None:
        super().__init__(registers.timing, 3, trace, asleep)
        self.registers = registers
        # Even if nothing is known, clean writes settle the registers. After a fault the set is
        # empty, and stays so until a shutdown.
        self.possible = set(possible or [Contents()])
        # What the next burst is. `lost` lasts until the pin has been high for the reset delay.
        self.phase: Literal["address", "data", "lost"] = "address" if possible else "lost"
        self.address: Burst | None = None

    def holding(self) -> State:
        return agreed(self.possible, self.registers)

    def reset(self) -> None:
        self.possible, self.phase = {CLEARED}, "address"

    def forget(self) -> None:
        self.possible = set()

    def miss(self) -> None:
        self.possible, self.phase = set(), "lost"

    def hear(self, burst: Burst, before: float, following: Burst | None) -> None:
        if self.just_enabled:
            self._check_first_edge(burst, before)
        elif self.phase == "lost" and before >= self.registers.reset_delay.min - NOISE:
            self.phase = "address"
        if burst.wave:
            self.miss()
            self.note_pwm(burst, self.state, fatal=True)
        elif self.phase == "lost":
            self._list(burst)
        elif self.phase == "address":
            self._address(burst, following)
        else:
            self._data(burst, following)

    def _check_first_edge(self, burst: Burst, before: float) -> None:
        self.check_setup(burst, before)
        window, log = self.timing.setup, self.timeline
        if log.over(burst.start, "set-up", before, window) and log.under(
            burst.start, "set-up", before, self.registers.reset_delay
        ):
            fault = Violation("setup-time", "set-up", before, window.max, window.source)
            self.fail(burst.start, fault)

    def _address(self, burst: Burst, following: Burst | None) -> None:
        log, delay, reset = self.timeline, self.registers.data_delay, self.registers.reset_delay
        time, rest, subject = burst.end, burst.rest, "delay to data"
        if burst.pulses > REGISTERS:
            self._miscount(burst, "address", REGISTERS)
        elif following is None or following.kind != "pulses":
            if rest > delay.max + NOISE:  # it has timed out
                self._write(burst, None)
            else:
                self._lose(burst)
                if following is None:
                    log.unfinished = "address"
        elif log.under(time, subject, rest, delay):
            self._mistime(burst, following, Violation("data-early", subject, rest, *_min(delay)))
        elif not log.over(time, subject, rest, delay):
            self.address, self.phase = burst, "data"
        elif log.under(time, subject, rest, reset):
            fault = Violation("data-late", subject, rest, delay.max, delay.source)
            self._mistime(burst, following, fault)
        else:
            self._write(burst, None)

    def _data(self, burst: Burst, following: Burst | None) -> None:
        assert self.address
        log, subject, rest = self.timeline, "delay to the address", burst.rest
        prose, table = self.registers.next_address, self.registers.reset_delay
        most = 2 ** bits(self.address.pulses)
        if burst.pulses > most:
            self._list(self.address)
            self._miscount(burst, "data", most)
        elif following is None or following.kind != "pulses":
            self._write(self.address, burst)
            if following is None and rest <= self.timing.high.max:
                log.unfinished = "data"
        elif log.under(burst.end, subject, rest, prose):
            if self._is_address(following):
                self._write(self.address, burst)
                self.fail(burst.end, Violation("address-early", subject, rest, *_min(prose)))
            else:
                self._list(self.address)
                self._stretched(burst)
        else:
            self._write(self.address, burst)
            if log.under(burst.end, subject, rest, table):
                fault = Violation("address-early", subject, rest, *_min(table), fatal=False)
                log.violate(burst.end, fault, self.state)

    def _write(self, address: Burst, data: Burst | None) -> None:
        """Addressing clears a register, and each pulse takes one from it."""
        register, pulses = address.pulses, data.pulses if data else 0
        value = (0 - pulses) & (2 ** bits(register) - 1)
        self.possible = {contents.written(register, value) for contents in self.possible}
        self.phase = "address"
        write, seconds = Write(register, pulses, value), (data or address).end - address.start
        self.timeline.add(Event(address.start, "write", self.state, seconds, write))

    def _is_address(self, burst: Burst) -> bool:
        """Only names a fault: whichever it is, the state is unknown."""
        delay = self.registers.data_delay
        return burst.pulses <= REGISTERS and delay.min - NOISE <= burst.rest <= delay.max + NOISE

    def _mistime(self, address: Burst, following: Burst, fault: Violation) -> None:
        if self._is_address(following._replace(pulses=address.pulses + following.pulses)):
            self._stretched(address)
        else:
            self._lose(address)
            self.fail(address.end, fault)

    def _stretched(self, burst: Burst) -> None:
        window = self.timing.high
        self._lose(burst)
        self.fail(burst.end, Violation("long-high", "high", burst.rest, window.max, window.source))

    def _miscount(self, burst: Burst, subject: str, most: int) -> None:
        self._lose(burst)
        source = self.registers.next_address.source
        self.fail(burst.start, Violation("pulse-count", subject, burst.pulses, most, source))

    def _lose(self, burst: Burst) -> None:
        self.miss()
        self._list(burst)

    def _list(self, burst: Burst) -> None:
        """A burst that is no part of a whole write, and so may have changed any register."""
        self.possible = {Contents() for _ in self.possible}
        seconds = burst.end - burst.start
        self.timeline.add(Event(burst.start, "pulses", self.state, seconds, burst.pulses))


def _min(window: Figure) -> tuple[float, str]:
    return window.min, window.source
