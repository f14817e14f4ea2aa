"""KiCad's old netlist, which it still writes as OrcadPCB2. Net names hold bare brackets."""

import re
from collections.abc import Iterator

from ledcalc.boards.components import fields
from ledcalc.boards.readers.tree import check_size
from ledcalc.boards.records import Listing, Pin
from ledcalc.errors import InputError, quoted


def netlist(text: str, file: str) -> Iterator[Listing]:
    started, number, position = False, 1, 0
    component: Listing | None = None
    pins: list[Pin] = []
    for entries, match in enumerate(re.finditer(r"\S.*", text)):
        number += text.count("\n", position, match.start())
        position = match.start()
        line = match[0].rstrip()
        check_size(0, entries, file, number)
        if line.startswith("#"):
            continue
        if not started:
            started = line.startswith("(")
        elif line == ")" and component:
            yield component._replace(pins=tuple(pins))
            component, pins = None, []
        elif line == ")":
            return  # footprint filters and a second list of the nets may follow
        elif component and line[0] + line[-1] == "()" and (words := line[1:-1].split(None, 1)):
            net = words[1].strip() if len(words) > 1 else "?"
            pins.append(Pin(words[0], "", None if net == "?" else net))
        elif not component and line[0] == "(" and len(words := line[1:].split(None, 3)) >= 3:
            value, _, symbol = "".join(words[3:]).partition("{Lib=")
            footprint = words[1].removeprefix("$noname")
            cells = fields.own_cells(value=value, footprint=footprint, symbol=symbol.rstrip("}"))
            component = Listing(fields.tidy(words[2]), number, tuple(cells))
        else:
            raise InputError(f"{quoted(line)} is neither a part nor a pin", f"{file}:{number}")
    raise InputError("the last bracket is never closed; is the file cut short?", f"{file}:{number}")
