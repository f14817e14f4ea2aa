"""The design file and the command that make a page again, without this machine's folders."""

import shlex
from collections.abc import Mapping
from pathlib import PurePath

from ledcalc.design.document import Design
from ledcalc.design.keys import loading
from ledcalc.output import data


def file_names(design: Design) -> dict[str, str]:
    """Each path that the design names, and the file's name alone."""
    names: dict[str, str] = {}
    loading.with_paths(design.written(), lambda path: names.setdefault(path, _file_name(path)))
    return names


def _file_name(path: str) -> str:
    name = PurePath(path).name
    # A name without an ending could be taken for a part's name or a colour.
    return name if "." in name or name == path else f"./{name}"


def without_folders(text: str, names: Mapping[str, str]) -> str:
    for path in sorted(names, key=len, reverse=True):
        text = text.replace(path, names[path])
    return text


def design_toml(design: Design) -> str:
    return data.design_toml(loading.with_paths(design.written(), _file_name))


def command(options: Mapping[str, str | None], strict: bool) -> str:
    words = [word for flag, value in options.items() if value for word in (flag, value)]
    words += ["--strict"] if strict else []
    return shlex.join(
        ["ledcalc", "report", "--from", "design.toml", *words, "--out", "report.html"]
    )
