"""Value change dumps (IEEE 1364).

pyvcd's reader takes a byte at a time, which is far too slow for a million edges.
"""

import math
import re
from array import array
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice
from operator import length_hint
from typing import NamedTuple

import numpy as np

from ledcalc.captures.capture import Capture, Request, stated_rate
from ledcalc.captures.channels import MAX_CHANNELS, Channel
from ledcalc.captures.signals import Signals
from ledcalc.captures.source import Block, Source
from ledcalc.errors import InputError, located, quoted

_MAX_BUS = 64  # a wider bus is skipped
_MAX_WORDS = 10_000  # in one declaration or comment
_MAX_DEPTH = 100
_TIMESCALE = r"([0-9]{1,9}(?:\.[0-9]{0,18})?)([munpf]?s)"
_UNITS = {"s": 0, "ms": 3, "us": 6, "ns": 9, "ps": 12, "fs": 15}
_BATCH = 200_000
# This includes VHDL's nine levels, where L and H are a pull-down and a pull-up.
_LEVELS = (
    dict.fromkeys("0lL", 0.0) | dict.fromkeys("1hH", 1.0) | dict.fromkeys("xXzZuUwW-", math.nan)
)
# The standard allows only whole times, but some writers print a float, with six digits or more.
_FLOAT_TIME = re.compile(r"([0-9]{1,24})(?:[.,]([0-9]{1,24}))?(?:[eE]([+-]?[0-9]{1,2}))?")
_FLOAT_DIGITS = 6
_DUMPS = ("$dumpvars", "$dumpall", "$dumpon", "$dumpoff")


def read(source: Source, request: Request) -> Capture:
    text = _Words(source)
    header = _Header(text)
    signals = Signals(source, header.channels(), request)
    body = _Body(text, header, signals)
    end = body.read() / header.ticks
    tick, rounding = body.finest_step / header.ticks, body.rounding / header.ticks
    period = max(1 / header.rate if header.rate else 0.0, rounding if rounding > tick else 0.0)
    # sigrok rounds each sample's time to a tick.
    return signals.capture(signals.choose(), "VCD", end, max(period, tick), period > 0)


class _Variable(NamedTuple):
    width: int
    first: int  # the index of its highest bit among the channels


class _Words:
    """The words of a file. A word's line number is worked out only for an error."""

    def __init__(self, source: Source) -> None:
        self.source, self._block, self._left = source, Block("", 1), iter([""])
        self.words = chain.from_iterable(self._split())

    def _split(self) -> Iterator[Iterator[str]]:
        for block in self.source.blocks():
            self._block, self._left = block, iter(block.text.split())
            yield self._left

    def fail(self, message: str) -> InputError:
        text, line = self._block
        read = text.rsplit(maxsplit=length_hint(self._left))[:1]
        return self.source.fail(message, line + "".join(read).rstrip().count("\n"))

    def until_end(self, keyword: str) -> list[str]:
        words: list[str] = []
        for word in islice(self.words, _MAX_WORDS):
            if word == "$end":
                return words
            words.append(word)
        if len(words) == _MAX_WORDS:
            raise self.fail(f"{quoted(keyword)} is over the limit of {_MAX_WORDS:,} words")
        raise self.fail(f"{quoted(keyword)} has no $end; is the file cut short?")


class _Header:
    def __init__(self, text: _Words) -> None:
        self.text = text
        self.ticks = 0.0  # in a second
        self.rate: float | None = None
        self.variables: dict[str, _Variable | None] = {}
        self._channels: list[Channel] = []
        self._scopes: list[str] = []
        for keyword in text.words:
            if not keyword.startswith("$") or keyword == "$end":
                continue  # sigrok-cli can put a line of its own before the header
            words = text.until_end(keyword)
            if keyword == "$enddefinitions":
                break
            self._declare(keyword, words)
        else:
            raise text.fail("the header has no $enddefinitions; is the file cut short?")
        if not self.ticks:
            raise text.fail("the header has no $timescale; add one, such as $timescale 1 ns $end")

    def _declare(self, keyword: str, words: list[str]) -> None:
        if keyword == "$timescale":
            scale = re.fullmatch(_TIMESCALE, "".join(words).lower())
            if not scale or not float(scale[1]):
                raise self.text.fail(f"{quoted(' '.join(words))} is not a timescale such as 10 ns")
            self.ticks = 10 ** _UNITS[scale[2]] / float(scale[1])
        elif keyword == "$comment" and words[:2] == ["Acquisition", "with"] and "at" in words:
            with located(self.text.source.name):
                self.rate = stated_rate(" ".join(words[words.index("at") + 1 :]))
        elif keyword == "$scope":
            self._scopes.append("".join(words[1:])[:200])
            if len(self._scopes) > _MAX_DEPTH:
                raise self.text.fail(f"scopes are nested over the limit of {_MAX_DEPTH} deep")
        elif keyword == "$upscope":
            del self._scopes[-1:]
        elif keyword == "$var":
            self._variable(words)

    def _variable(self, words: list[str]) -> None:
        if len(words) < 4 or not re.fullmatch(r"[0-9]{1,9}", words[1]):
            raise self.text.fail("a $var needs a type, a width, an identifier and a name")
        kind, width, code = words[0], int(words[1]), words[2]
        name = " ".join(words[3:]).replace(" [", "[")[:200]
        is_real = kind in ("real", "realtime", "shortreal")
        if not is_real and (kind in ("event", "string") or not 0 < width <= _MAX_BUS):
            self.variables.setdefault(code, None)
        else:
            names = [name] if is_real else _bit_names(name, width)
            self._name(code, names, is_real)
        if max(len(self._channels), len(self.variables)) > MAX_CHANNELS:
            raise self.text.fail(f"more channels than the limit of {MAX_CHANNELS:,}")

    def _name(self, code: str, names: list[str], is_real: bool) -> None:
        """Record a net's names: it has one in every scope that it passes through."""
        if code not in self.variables:
            self.variables[code] = _Variable(len(names), len(self._channels))
            self._channels += [Channel(name, "volts" if is_real else "logic") for name in names]
        variable = self.variables[code]
        if variable and variable.width == len(names):
            for index, name in enumerate(names, variable.first):
                channel, path = self._channels[index], ".".join([*self._scopes, name])[-300:]
                self._channels[index] = channel._replace(
                    aliases=(*channel.aliases, path, name)[:16]
                )

    def channels(self) -> list[Channel]:
        """Return the channels, with full paths for those that share a name."""
        uses = Counter(channel.name for channel in self._channels)
        return [
            channel._replace(name=channel.aliases[0]) if uses[channel.name] > 1 else channel
            for channel in self._channels
        ]


def _bit_names(name: str, width: int) -> list[str]:
    if width == 1:
        return [name]
    bus = re.fullmatch(r"(.*)\[([0-9]{1,9}):([0-9]{1,9})\]", name)
    stem, first, last = (bus[1], int(bus[2]), int(bus[3])) if bus else (name, width - 1, 0)
    return [f"{stem}[{first + (bit if last > first else -bit)}]" for bit in range(width)]


class _Body:
    def __init__(self, text: _Words, header: _Header, signals: Signals) -> None:
        self.text, self.header, self.signals = text, header, signals
        self.waiting = {index: (array("d"), array("d")) for index in signals.watched}
        self.finest_step = 1.0  # in ticks: the last decimal place that any time uses
        self._digits, self._latest_with_exponent = _FLOAT_DIGITS, 0.0

    @property
    def rounding(self) -> float:
        """The ticks that a time such as `#1.23457e+06` is rounded to; 0 if there is none."""
        if not (latest := self._latest_with_exponent):
            return 0.0
        return 10.0 ** (math.floor(math.log10(latest)) + 1 - self._digits)

    def _float_time(self, word: str) -> float:
        found = _FLOAT_TIME.fullmatch(word, 1)
        if not found:
            raise self.text.fail(f"{quoted(word)} is not a time; is the file cut short?")
        whole, fraction, exponent = found.groups("")
        time = float(f"{whole}.{fraction}e{exponent or 0}")
        places = len(fraction.rstrip("0")) - int(exponent or 0)
        self.finest_step = min(self.finest_step, 10.0**-places)
        self._digits = max(self._digits, len((whole + fraction).lstrip("0")))
        if exponent:
            self._latest_with_exponent = time
        return time

    def read(self) -> float:
        """Pass every change to the signals, and return the last time."""
        text, in_dump, count = self.text, False, 0
        now: float = 0
        scalars = {
            code: self.waiting.get(variable.first) if variable else None
            for code, variable in self.header.variables.items()
            if not variable or variable.width == 1
        }
        for word in text.words:
            lead, rest = word[0], word[1:]
            if lead == "#":
                time = int(rest) if rest.isdecimal() and len(rest) < 25 else self._float_time(word)
                if time < now:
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

    def _vector(self, word: str, now: float) -> int:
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
