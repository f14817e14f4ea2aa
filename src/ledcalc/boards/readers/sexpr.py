"""KiCad's s-expressions. Tracks, zones and drawings are most of a board, and are skipped."""

import re
from collections.abc import Collection

from ledcalc.boards.readers.tree import Node, check_size
from ledcalc.errors import InputError

_STRING = r'"(?:[^"\\]++|\\.)*+"'
_TOKEN = re.compile(
    rf'\s*+(?:\(\s*+(?P<open>[^\s()"]*+)|(?P<close>\))|(?P<string>{_STRING})'
    r'|(?P<word>[^\s()"][^\s()]*+))',
    re.DOTALL,
)
_ESCAPES = {"n": "\n", "r": "\r", "t": "\t", '"': '"', "\\": "\\"}


def _rest_of_list(depth: int) -> str:
    # A quote opens a string only at the start of a token: KiCad 4 leaves 0.1" unquoted.
    inner = rf"|\({_rest_of_list(depth - 1)}" if depth else ""
    return rf'(?:[^()"]++|(?<![^\s()]){_STRING}|(?<=[^\s()])"{inner})*+\)'


_REST_OF_LIST = re.compile(_rest_of_list(6), re.DOTALL)


def parse(text: str, file: str, wanted: Collection[str]) -> Node:
    """The file's outer list, with only those inner lists whose tags are `wanted`."""
    top = Node("", 1)
    stack, position, line, counted, entries = [top], 0, 1, 0, 0
    while token := _TOKEN.match(text, position):
        position, kind = token.end(), token.lastgroup
        if kind == "close":
            stack.pop()
            if len(stack) <= 1:
                break
            continue
        if kind == "open":
            tag = token["open"]
            if tag not in wanted and (rest := _REST_OF_LIST.match(text, position)):
                position = rest.end()
                continue
            line += text.count("\n", counted, position)
            counted = position
            stack[-1].children.append(node := Node(tag, line))
            stack.append(node)
        else:
            stack[-1].atoms.append(token["word"] or _unquoted(token["string"]))
            stack[-1].quoted = kind == "string"
        entries += 1
        check_size(len(stack) - 1, entries, file, line)
    line += text.count("\n", counted, position)
    if len(stack) > 1:
        cause = "a quote" if text[position:].strip() else f"the bracket of line {stack[-1].line}"
        raise InputError(f"{cause} is never closed; is the file cut short?", f"{file}:{line}")
    if not top.children or text[position:].strip("\x1a \t\n"):
        raise InputError("text follows the last closing bracket", f"{file}:{line}")
    return top.children[0]


def _unquoted(string: str) -> str:
    if "\\" not in string:
        return string[1:-1]
    return re.sub(r"\\(.)", lambda escape: _ESCAPES.get(escape[1], escape[0]), string[1:-1])
