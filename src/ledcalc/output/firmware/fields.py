"""What each one-wire protocol gives the C templates."""

from typing import NamedTuple, TypeAlias

from ledcalc.output.firmware.timing import Time

Fields: TypeAlias = dict[str, object]


class Protocol(NamedTuple):
    delays: dict[str, Time]
    fields: Fields
    calls: list[str]  # those that set the design, or else an example


def design_macros(prefix: str, values: dict[str, str]) -> str:
    lines = [f"#define {prefix.upper()}_DESIGN_{name} {value}\n" for name, value in values.items()]
    return "".join(["\n/* What the design asks for. */\n", *lines]) if lines else ""
