"""The channels of a capture, and how `--channel` finds one."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

from ledcalc.captures.source import Source
from ledcalc.errors import listed, quoted

MAX_CHANNELS = 10_000
_MOST_LISTED = 16


class Channel(NamedTuple):
    name: str
    kind: Literal["logic", "volts", "either"] = "logic"  # `either` is logic if it is only 0 and 1
    aliases: Sequence[str] = ()
    place: str | None = None  # in a CSV file, such as `column 2`


def find(wanted: str, channels: Sequence[Channel], source: Source) -> int:
    """The index of the channel with this name. An exact match comes before a looser one."""
    wanted = wanted.strip()
    tests = (
        lambda name: name == wanted,
        lambda name: name.casefold() == wanted.casefold(),
        lambda name: re.sub(r"^\D++", "", name) == wanted,  # 3 for D3 or Channel 3
        lambda name: name.partition("[")[0] == wanted,  # EN for EN[0]
        lambda name: name.rpartition(" ")[0] == wanted,  # `C1 in`, the name in release 1.0.0
    )
    for test in tests:
        found = [
            index
            for index, channel in enumerate(channels)
            if any(map(test, (channel.name, *channel.aliases)))
        ]
        if len(found) == 1:
            return found[0]
        if found:
            names = short_list([quoted(channels[index].name) for index in found])
            raise source.fail(f"{quoted(wanted)} matches several channels: {names}")
    for index, channel in enumerate(channels):
        if channel.place == wanted.lower():
            return index
    names = short_list([quoted(channel.name) for channel in channels])
    raise source.fail(f"there is no channel {quoted(wanted)}; it has {names}")


def short_list(names: Sequence[str], last: str = "and") -> str:
    """List names in a sentence, and only count those after the first few."""
    more = [f"{len(names) - _MOST_LISTED:,} more"] if len(names) > _MOST_LISTED else []
    return listed([*names[:_MOST_LISTED], *more], last)
