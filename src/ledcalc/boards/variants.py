"""Assembly variants: which a file names, and which cells hold in each.

KiCad 10 and Eagle declare theirs. KiBoM lists `+name` and `-name` in a Config field, and KiCost
lists names in a variant field. Both also put the variant in a field's name, as `name:Value` and
`kicost.name:manf#`.
"""

import re
from collections.abc import Mapping, Sequence

from ledcalc.boards import limits
from ledcalc.boards.components import fields
from ledcalc.boards.components.fitting import is_mark, is_ticked
from ledcalc.boards.records import Cell, Listing, Source
from ledcalc.errors import InputError, quoted

DEFAULT = "default"  # KiBoM's name for the build without a variant
# In a field, these also mean the default build. A variant that the file declares keeps its name.
_USUAL = frozenset((DEFAULT, "standard", "std", "base", "baseline", "main", "normal", "regular"))
_NAMESPACES = (
    rf"(?i)kicost|kibo[mt]|kicad|ki|kikit|i?bom|assembly|assy|fab|pcbway|{fields.SELLERS}"
    r"|manufacturer|mf[gr]|part|sim|spice|alt\w*"
)
_EVERY_BUILD = {"all", "any", "both", "common", "*", "-", "n/a", "none", "[no variations]"}
# A field with one of these meanings is enough to show that the name before it is a variant's.
_DECLARING = ("value", "mpn", "order", "amount", "footprint", "voltage", "tolerance", "dielectric")


def find(source: Source) -> Source:
    """The source with all of its variants named, and each variant's cells marked as its own."""
    headings = {cell[:2] for cells in _rows(source.listings) for cell in cells}
    if not source.variants and not any(
        ":" in heading or meaning in ("config", "variants") for heading, meaning in headings
    ):
        return source
    listings = _without_label(source.listings)
    known = _names(source, listings, sorted(heading for heading, _ in headings))
    usual = names_of(source, "")
    owned = {cells: tuple(_owned(cell, known) for cell in cells) for cells in _rows(listings)}
    return source._replace(
        listings=[listing._replace(cells=owned[listing.cells]) for listing in listings],
        variants=[
            name for folded, name in known.items() if folded not in usual and not is_default(name)
        ],
    )


def _names(source: Source, listings: Sequence[Listing], headings: list[str]) -> dict[str, str]:
    """Each variant's first spelling, by its name in lower case."""
    selectors = (word for row in _rows(listings) for cell in row for word in _selectors(cell, row))
    known: dict[str, str] = {}
    for name in (*source.variants, *map(_declared_by, headings), *(w[1:] for w in selectors)):
        if name:
            known.setdefault(name.casefold(), name)
    most = min(limits.VARIANTS, limits.BUILT // len(listings))
    if len(known) > most:
        raise InputError(f"more variants than the limit of {most} for its size", source.file)
    return known


def is_default(name: str) -> bool:
    return name.casefold().strip("<> ") in ("", DEFAULT)


def names_of(source: Source, variant: str) -> frozenset[str]:
    """The names, in lower case, by which the file's cells may select a build."""
    usual = _USUAL - {name.casefold() for name in source.variants} | {DEFAULT}
    name = variant.casefold()
    return usual if is_default(variant) or name in usual else frozenset((name,))


def _rows(listings: Sequence[Listing]) -> list[tuple[Cell, ...]]:
    return list({id(listing.cells): listing.cells for listing in listings}.values())


def _without_label(listings: Sequence[Listing]) -> Sequence[Listing]:
    """A BOM for a single variant may repeat its name in every row, which selects nothing."""
    labels = {
        next((cell.text for cell in cells if cell.meaning == "variants"), "")
        for cells in _rows(listings)
    }
    if len(labels) > 1 or labels == {""}:
        return listings
    return [
        listing._replace(cells=tuple(c for c in listing.cells if c.meaning != "variants"))
        for listing in listings
    ]


def _declared_by(heading: str) -> str:
    owner, colon, field = heading.partition(":")
    if colon and owner.lower().startswith("kicost."):
        return owner.partition(".")[2]
    is_variant = colon and fields.meaning(field) in _DECLARING
    return owner.strip() if is_variant and not re.fullmatch(_NAMESPACES, owner.strip()) else ""


def _owned(cell: Cell, known: Mapping[str, str]) -> Cell:
    """Split a heading such as `name:Value` into the cell's variant and its meaning."""
    if cell.variant or cell.meaning == "flag" or not cell.text:
        return cell
    owner, colon, field = (part.strip() for part in cell.heading.partition(":"))
    owner = re.sub(r"(?i)^kicost\.", "", owner)
    if colon and field:
        inner = fields.of_property(field, cell.text, known.get(owner.casefold(), ""))
        if inner.variant or (inner.meaning != "other" and re.fullmatch(_NAMESPACES, owner)):
            is_spare = owner.lower().startswith(("alt", "sim", "spice")) and not inner.variant
            return cell if is_spare else inner._replace(heading=cell.heading)
        if inner.meaning == "dnp":
            # Nothing else shows whether the owner is a tool or a variant.
            return cell._replace(meaning="scoped_dnp" if is_ticked(cell.text) else "other")
    for folded, name in known.items():
        form = rf"{re.escape(folded)}[ ._-]+(.+)|(.+?)[ ._:(\[-]+{re.escape(folded)}[)\]]?"
        if folded in cell.heading.casefold() and (
            found := re.fullmatch(form, cell.heading.casefold())
        ):
            inner = fields.of_property(found[1] or found[2], cell.text, name)
            if inner.meaning != "other":
                return inner._replace(heading=cell.heading)
    return cell


def _selectors(cell: Cell, cells: Sequence[Cell]) -> list[str]:
    """The cell's `+name` (fitted only in that build) and `-name` (left out of that build)."""
    if cell.meaning not in ("config", "variants") or cell.text.lower() in _EVERY_BUILD:
        return []
    if is_mark(cell.text):  # Altium's "Not Fitted" names no variant
        return []
    # A spreadsheet keeps a cell that starts with a sign behind an apostrophe.
    words = re.findall(r"[^\s,;/]+", cell.text.lstrip("'"))
    if cell.meaning == "variants":
        # Some libraries call a package a variant.
        packages = (
            other.text for other in cells if other.meaning in ("footprint", "symbol", "libref")
        )
        if re.fullmatch(r"\D?\d{4}\D?", cell.text) or any(
            cell.text in text for text in packages if cell.text[2:]
        ):
            return []
        words = [word if word[0] in "+-" else f"+{word}" for word in words]
    return [word for word in words if word[0] in "+-" and word[1:]]


def cells_in(cells: tuple[Cell, ...], names: frozenset[str]) -> Sequence[Cell]:
    """The cells that hold in one build. A variant's cell replaces those of the same meaning."""
    if not any(cell.variant or cell.meaning in ("config", "variants") for cell in cells):
        return cells
    own = [cell for cell in cells if cell.variant.casefold() in names]
    replaced = set(map(_field, own))
    kept = own + [cell for cell in cells if not cell.variant and _field(cell) not in replaced]
    for cell in tuple(kept):
        words = _selectors(cell, cells)
        only = [word[1:] for word in words if word[0] == "+"]
        signs = {word[0] for word in words if word[1:].casefold() in names}
        if "-" in signs or (only and not signs):
            why = f"its {cell.heading}, {quoted(cell.text)}, leaves it out of this build"
            if DEFAULT in names:
                why += f"; --variant {only[0] if only else 'NAME'} checks another"
            kept.append(Cell(cell.heading, "flag", why))
    return kept


def _field(cell: Cell) -> str:
    """What a variant's cell replaces: the same meaning, or else the same heading."""
    if cell.meaning in ("other", "order", "link"):
        return fields.squeezed(cell.heading.rpartition(":")[2])
    return "value" if cell.meaning == "comment" else cell.meaning
