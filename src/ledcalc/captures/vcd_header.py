"""Splits a value change dump into words, and reads its declarations."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice
from operator import length_hint
from typing import NamedTuple

from ledcalc.captures.capture import stated_rate
from ledcalc.captures.channels import MAX_CHANNELS, Channel
from ledcalc.captures.source import Block, Source
from ledcalc.errors import InputError, located, quoted

_MAX_BUS = 64  # a wider bus is skipped
_MAX_WORDS = 10_000  # in one declaration or comment
_MAX_DEPTH = 100
_UNITS = {"s": 0, "ms": 3, "us": 6, "ns": 9, "ps": 12, "fs": 15}


class _Variable(NamedTuple):
    width: int
    first: int  # the index of its highest bit among the channels


class Words:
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


class Header:
    def __init__(self, text: Words) -> None:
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
            scale = re.fullmatch(r"([1-9][0-9]{0,8})(?:\.0*)?([munpf]?s)", "".join(words).lower())
            if not scale:
                raise self.text.fail(f"{quoted(' '.join(words))} is not a timescale such as 10 ns")
            self.ticks = 10 ** _UNITS[scale[2]] / int(scale[1])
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
        """One net has one identifier, and a name in every scope that it passes through."""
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
        """Channels that share a name are named by their full paths."""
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
