"""Fills in the C templates for a design's part."""

import re
from importlib import import_module
from pathlib import Path
from string import Template
from typing import NamedTuple

from ledcalc import __version__
from ledcalc.design.document import Design
from ledcalc.design.kinds.dimmer import dimmer_of
from ledcalc.errors import InputError, listed
from ledcalc.output.firmware import timing
from ledcalc.output.firmware.fields import Fields, Protocol
from ledcalc.output.firmware.timing import comment
from ledcalc.parts import catalogue

_FOLDER = Path(__file__).parent


class Driver(NamedTuple):
    name: str  # of the files, and the prefix of every identifier
    header: str
    body: str  # the source without its #include
    calls: list[str]  # those that set the design, or else an example

    @property
    def files(self) -> dict[str, str]:
        source = f'#include "{self.name}.h"\n\n{self.body}'
        return {f"{self.name}.h": self.header, f"{self.name}.c": source}

    @property
    def single_file(self) -> str:
        return f"{self.header}\n{self.body}"


def identifier(name: str) -> str:
    """A part's name as a C prefix. A name with no digit could be a keyword, so it gets `led_`."""
    words = re.sub(r"[^a-z0-9]+", "_", name.lower())[:24].strip("_")
    return words if re.match(r"[a-z]\w*\d", words) else f"led_{words}".rstrip("_")


def generate(design: Design) -> Driver:
    """Return the C driver. Each one-wire protocol has a module and two templates of its name."""
    part, kind = design.part, design.part.dimmer_kind
    if out_of_scope := dimmer_of(design).out_of_scope:
        raise InputError(f"{out_of_scope}; PWM needs no driver (the dim command gives its limits)")
    if dimmer_of(design).timing is None:
        others = listed(p.name for p in catalogue.all_parts() if dimmer_of(Design(p, {})).timing)
        raise InputError(
            f"the {part.name} takes plain PWM, so it needs no driver (the dim command gives its "
            f"limits); drivers are for the {others}"
        )
    name = identifier(part.name)
    protocol: Protocol = import_module(f"ledcalc.output.firmware.{kind}").protocol(design, name)
    delays, fields, calls = protocol
    width = max(len(f"{row.name} {row.micro}") for row in delays.values()) + 1
    fields |= {
        "id": name,
        "ID": name.upper(),
        "part": comment(part.name),
        "pin": comment(part.enable.pin),
        "version": __version__,
        "budget_us": timing.budget_us(delays),
        "timed_budget_us": timing.budget_us(delays) // 2,  # each measurement spans two edges
        "pulse_us": delays["PULSE_US"].micro,
        "clock_step_us": timing.CLOCK_STEP_US,
        "shutdown_us": delays["SHUTDOWN_US"].micro,
        "times": "\n".join(
            f"#define {f'{row.name} {row.micro}u':{width}} /* {row.comment} */"
            for row in delays.values()
        ),
    }
    header = _fill("common.h", fields | {"body": _fill(f"{kind}.h", fields)})
    body = _fill(f"{kind}.c", fields | {"common": _fill("common.c", fields)})
    return Driver(name, header, body, calls)


def _fill(template: str, fields: Fields) -> str:
    return Template((_FOLDER / f"{template}.in").read_text("ascii")).substitute(fields)
