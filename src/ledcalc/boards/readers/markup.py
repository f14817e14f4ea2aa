"""XML, with line numbers. No entity is expanded, and nothing outside the file is loaded."""

from collections.abc import Collection
from typing import NoReturn
from xml.parsers import expat

from ledcalc.boards.readers.tree import Node, check_size
from ledcalc.errors import InputError


def parse(text: str, file: str, unwanted: Collection[str]) -> Node:
    """The root element, without the `unwanted` elements and all that they hold."""
    parser = expat.ParserCreate()
    top = Node("", 1)
    stack, skipping, entries = [top], 0, 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal skipping, entries
        line = parser.CurrentLineNumber
        if skipping or (tag in unwanted and stack[-1] is not top):
            skipping += 1
        else:
            stack[-1].children.append(node := Node(tag, line))
            stack.append(node)
            entries += 1 + len(attributes)
        check_size(len(stack) - 1 + skipping, entries, file, line)
        for name, value in () if skipping else attributes.items():
            stack[-1].children.append(attribute := Node(name, line))
            attribute.atoms.append(value)

    def end(tag: str) -> None:
        nonlocal skipping
        if skipping:
            skipping -= 1
        elif (node := stack.pop()).atoms:
            node.atoms = ["".join(node.atoms).strip()]

    def characters(data: str) -> None:
        if not skipping and not data.isspace():
            stack[-1].atoms.append(data)

    def refuse(*_: object) -> NoReturn:
        message = "XML entities are not expanded; write their text in their place"
        raise InputError(message, f"{file}:{parser.CurrentLineNumber}")

    parser.buffer_text = True
    parser.specified_attributes = True  # a DTD's defaults would be copied into every element
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = characters
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse
    body = text.lstrip()
    try:
        # A declaration must come first, so blank lines move behind it and keep the line count.
        declaration, mark, rest = body.partition("?>") if body.startswith("<?") else ("", "", body)
        parser.Parse(declaration + mark + text[: len(text) - len(body)], False)
        parser.Parse(rest, True)
    except expat.ExpatError as error:
        reason = expat.ErrorString(error.code)
        raise InputError(f"not valid XML: {reason}", f"{file}:{error.lineno}") from None
    return top.children[0]
