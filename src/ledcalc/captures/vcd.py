"""Value change dumps (IEEE 1364).

pyvcd's reader takes a byte at a time, which is far too slow for a million edges.
"""

import math
from array import array

import numpy as np

from ledcalc.captures.capture import Capture, Request
from ledcalc.captures.signals import Signals
from ledcalc.captures.source import Source
from ledcalc.captures.vcd_header import Header, Words
from ledcalc.errors import quoted

_BATCH = 200_000
# This includes VHDL's nine levels, where L and H are a pull-down and a pull-up.
_LEVELS = (
    dict.fromkeys("0lL", 0.0) | dict.fromkeys("1hH", 1.0) | dict.fromkeys("xXzZuUwW-", math.nan)
)
_DUMPS = ("$dumpvars", "$dumpall", "$dumpon", "$dumpoff")


def read(source: Source, request: Request) -> Capture:
    text = Words(source)
    header = Header(text)
    signals = Signals(source, header.channels(), request)
    end = _Body(text, header, signals).read() / header.ticks
    index, tick = signals.choose(), 1 / header.ticks
    if header.rate:  # sigrok rounds each sample's time to a tick
        return signals.capture(index, "VCD", end, max(1 / header.rate, tick), True)
    return signals.capture(index, "VCD", end, tick, False)


class _Body:
    def __init__(self, text: Words, header: Header, signals: Signals) -> None:
        self.text, self.header, self.signals = text, header, signals
        self.waiting = {index: (array("d"), array("d")) for index in signals.watched}

    def read(self) -> int:
        """Pass every change to the signals, and return the last time."""
        text, now, in_dump, count = self.text, 0, False, 0
        scalars = {
            code: self.waiting.get(variable.first) if variable else None
            for code, variable in self.header.variables.items()
            if not variable or variable.width == 1
        }
        for word in text.words:
            lead, rest = word[0], word[1:]
            if lead == "#":
                if not (rest.isdecimal() and len(rest) < 25):
                    raise text.fail(f"{quoted(word)} is not a time; is the file cut short?")
                if (time := int(rest)) < now:
                    raise text.fail(
                        f"time runs backwards, from #{now} to #{time}; is the file cut short?"
                    )
                now = time
            elif lead in _LEVELS and rest in scalars:
                if kept := scalars[rest]:
                    kept[0].append(now)
                    kept[1].append(_LEVELS[lead])
                    count += 1
            elif word in _DUMPS or word == "$end":
                in_dump = word != "$end"
            elif lead == "$":
                text.until_end(word)
            else:
                count += self._vector(word, now)
            if count > _BATCH:
                count = self._flush()
        if in_dump:
            raise text.fail("a list of values has no $end; is the file cut short?")
        self._flush()
        return now

    def _vector(self, word: str, now: int) -> int:
        """Read any change other than a single bit's. Returns how many values it has."""
        kind = word[0].lower()
        if kind in "brs":
            value, code = word[1:], next(self.text.words, "")
        elif word[0] in _LEVELS:
            value, code = word[0], word[1:] or next(self.text.words, "")
        else:
            raise self.text.fail(f"{quoted(word)} is neither a time nor a change of value")
        if code not in self.header.variables:
            problem = f"no $var declares {quoted(code)}" if code else "a value has no identifier"
            raise self.text.fail(f"{problem}; is the file cut short?")
        variable = self.header.variables[code]
        if variable is None or kind == "s":
            return 0
        try:
            if kind == "r" and self.signals.channels[variable.first].kind == "volts":
                values = [float(value)]
            else:
                bits = value.rjust(variable.width, "0" if value[0] == "1" else value[0])
                values = [_LEVELS[bit] for bit in bits]
        except (ValueError, LookupError):
            values = []
        if len(values) != variable.width:
            raise self.text.fail(f"{quoted(word)} is not a value of {quoted(code)}")
        for index, level in enumerate(values, variable.first):
            if kept := self.waiting.get(index):
                kept[0].append(now)
                kept[1].append(level)
        return len(values)

    def _flush(self) -> int:
        for index, (ticks, values) in self.waiting.items():
            if ticks:
                self.signals.add(index, np.array(ticks) / self.header.ticks, np.array(values))
                del ticks[:], values[:]
        return 0
