"""The design file and the command that make a page again, without this machine's folders."""

import shlex
from collections.abc import Mapping
from pathlib import PurePath

from ledcalc.design.document import Design
from ledcalc.design.operation import leds
from ledcalc.output import data
from ledcalc.parts import catalogue


def file_names(design: Design) -> dict[str, str]:
    """Each path that the design names, and the file's name alone."""
    paths = [design.part_name, *(kind.name for kind in leds.types(design)), *design.board]
    names = {path: PurePath(path).name for path in paths if catalogue.is_path(path)}
    # A name without an ending would be read as a part's name or a colour.
    return {path: name if "." in name else f"./{name}" for path, name in names.items()}


def without_folders(text: str, names: Mapping[str, str]) -> str:
    for path in sorted(names, key=len, reverse=True):
        text = text.replace(path, names[path])
    return text


def design_toml(design: Design) -> str:
    names = file_names(design)

    def local(value: object) -> object:
        if isinstance(value, list):
            return [local(item) for item in value]
        return names.get(value, value) if isinstance(value, str) else value

    return data.design_toml({key: local(value) for key, value in design.written().items()})


def command(options: Mapping[str, str | None], strict: bool) -> str:
    words = [word for flag, value in options.items() if value for word in (flag, value)]
    words += ["--strict"] if strict else []
    return shlex.join(
        ["ledcalc", "report", "--from", "design.toml", *words, "--out", "report.html"]
    )
