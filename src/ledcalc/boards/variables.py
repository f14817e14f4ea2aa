"""KiCad's text variables: `${NAME}` in a field."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from ledcalc import files
from ledcalc.boards import limits
from ledcalc.boards.components import fields
from ledcalc.boards.records import Cell, Source
from ledcalc.errors import InputError

_MOST_LEVELS = 10  # of variables within variables, which may also refer to each other


def with_project(source: Source) -> Source:
    """Add the variables of the project file, and the fields of other components, as `R2:VALUE`.

    KiCad saves a copy of the project's variables in the board, and the project's own win. A file
    without a project of its name, such as a panel, falls back on the only project in its folder.
    """
    variables = {
        f"{listing.ref}:{cell.heading}".upper(): cell.text
        for listing in source.listings
        for cell in listing.cells
        if not cell.variant
    } | dict(source.variables)
    path = Path(source.file)
    if path.is_file():
        if (own := path.with_suffix(".kicad_pro")).is_file():
            variables |= _read(own)
        elif len(projects := list(path.parent.glob("*.kicad_pro"))) == 1:
            variables = _read(projects[0]) | variables
    return source._replace(variables=variables)


def of_build(source: Source, variant: str) -> Mapping[str, str]:
    """Add KiCad's own ${VARIANT}. Before KiCad 10, a project could define one of that name."""
    return {**source.variables, "VARIANT": variant or source.variables.get("VARIANT", "")}


def _read(project: Path) -> dict[str, str]:
    import json

    name = str(project)
    try:
        document = json.loads(files.decode(files.read_bytes(name, limits.TABLE_BYTES), name))
    except (json.JSONDecodeError, RecursionError):
        message = "the board needs this project's text variables, but the file is not valid JSON"
        raise InputError(message, name) from None
    variables = document.get("text_variables") if isinstance(document, dict) else None
    items = variables.items() if isinstance(variables, dict) else ()
    return {key: text for key, text in items if isinstance(text, str)}


def expanded(cells: Sequence[Cell], variables: Mapping[str, str]) -> list[Cell]:
    """Return the cells with their variables replaced.

    The component's own fields come first. An unknown variable is left as it is.
    """
    own = {
        cell.heading.upper(): cell.text
        for cell in reversed(cells)
        if "${" + cell.heading.upper() + "}" not in cell.text.upper()
    }
    own.setdefault("DNP", "")  # KiCad's own variable repeats the flag, which is read anyway

    def text_of(match: re.Match[str]) -> str:
        name = match[1]
        found = (own.get(name.upper()), variables.get(name), variables.get(name.upper()))
        return next((text for text in found if text is not None), match[0])[: fields.MAX_TEXT]

    def expand(text: str) -> str:
        for _ in range(_MOST_LEVELS):
            text = fields.tidy(re.sub(r"\$\{([^${}]+)\}", text_of, text))
        return text

    return [cell._replace(text=expand(cell.text)) if "${" in cell.text else cell for cell in cells]
