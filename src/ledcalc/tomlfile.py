"""Reading the TOML that design files and part files are written in."""

import re
import tomllib
from typing import Any

from ledcalc.errors import InputError, quoted

SCHEMA = 1
_MAX_KEY_PARTS = 50
_KEY_PART = r"""(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')"""
_LONG_KEY = rf"(?m)(?:^|[{{,])[ \t\[]*+(?:{_KEY_PART}[ \t]*+\.[ \t]*+){{{_MAX_KEY_PARTS}}}"


def parse(text: str, name: str) -> dict[str, Any]:
    """The tables of a TOML text. A `schema` that is newer than this release is refused."""
    # tomllib takes quadratic time and memory over a dotted key.
    dotted = any(line.count(".") >= _MAX_KEY_PARTS for line in text.split("\n"))
    if dotted and re.search(_LONG_KEY, text):
        raise InputError(f"a dotted key is over the limit of {_MAX_KEY_PARTS} parts", name)
    try:
        document = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        if "\u00a0" in text:  # a no-break space, from a page that the text was copied from
            return parse(text.replace("\u00a0", " "), name)
        raise _syntax_error(str(error), text, name) from None
    except (RecursionError, ValueError):
        raise InputError("not valid TOML: a value is too long or nested too deeply", name) from None
    schema = document.pop("schema", SCHEMA)
    if type(schema) is not int or schema < 1:
        raise InputError(f"schema {quoted(schema)} is not a version; write schema = {SCHEMA}", name)
    if schema > SCHEMA:
        raise InputError(f"schema {quoted(schema)} needs a newer ledcalc; upgrade it", name)
    return document


def _syntax_error(reason: str, text: str, name: str) -> InputError:
    position = re.search(r" \(at line (\d+), column \d+\)", reason)
    lines = text.rstrip("\n").split("\n")
    number = min(int(position[1]), len(lines)) if position else len(lines)
    message = f"not valid TOML: {reason.split(' (at ')[0][:200].lower()}"
    bare = re.fullmatch(r"\s*(\w+)\s*=\s*([^\s\"'\[{#][^\"'#]*)(#.*)?", lines[number - 1][:100])
    # A line that is valid alone repeats a key, and quotes would not help.
    if bare and not _is_toml(bare[0]):
        message += f'; put text and values with units in quotes: {bare[1]} = "{bare[2].strip()}"'
    return InputError(message, f"{name}:{number}")


def _is_toml(line: str) -> bool:
    try:
        tomllib.loads(line)
    except (ValueError, RecursionError):
        return False
    return True
