"""Assembly variants: which a file names, and which cells hold in each.

KiCad 10 and Eagle declare theirs. KiBoM lists `+name` and `-name` in a Config field, and KiCost
lists names in a variant field. Both also put the variant in a field's name, as `name:Value` and
`kicost.name:manf#`. The default build has the empty name, and no variant's cell holds in it.
"""

import re
from collections.abc import Callable, Iterator, Sequence

from ledcalc.boards import limits, variables
from ledcalc.boards.components import fields
from ledcalc.boards.components.fitting import is_mark, is_ticked
from ledcalc.boards.records import EAGLE, Cell, Source
from ledcalc.errors import InputError, quoted

Cells = tuple[Cell, ...]

DEFAULT = "default"  # KiBoM's name for the build without a variant
_KICAD_DEFAULT = r"(?i)< ?default ?>"
_ALIASES = frozenset((DEFAULT, "standard", "std", "base", "baseline", "main", "normal", "regular"))
_NAMESPACES = (
    rf"(?i)kicost|kibo[mt]|kicad|ki|kikit|i?bom|assembly|assy|fab|pcbway|{fields.SELLERS}"
    r"|manufacturer|mf[gr]|part|sim|spice|alt\w*"
)
_SELECTING = ("config", "variants")
_EVERY_BUILD = {"all", "any", "both", "common", "*", "-", "n/a", "none", "[no variations]"}
# A field with one of these meanings is enough to show that the name before it is a variant's.
_DECLARING = ("value", "mpn", "order", "amount", "footprint", "voltage", "tolerance", "dielectric")


def find(source: Source) -> Source:
    """Return the source with its variants named, and each variant's cells marked as its own."""
    headings = {cell[:2] for cells in _rows(source) for cell in cells}
    if not source.variants and not any(
        ":" in heading or meaning in _SELECTING or _is_version(heading)
        for heading, meaning in headings
    ):
        return source
    names = sorted(heading for heading, _ in headings)
    has_kicost = any(re.match(r"(?i)kicost[.:]|manf#", name) for name in names)
    source = _without_label(_edited(source, lambda row: _selecting(row, source, has_kicost)))
    owners = (cell.variant for row in _rows(source) for cell in row)
    known = _spellings(source, [*owners, *map(_declared_by, names)])
    source = _edited(source, lambda row: _outranked([_owned(cell, known) for cell in row]))
    known = _spellings(source, known)  # a field such as `kicost:variant` may name more
    aliases = {DEFAULT, *_alias(_all_selectors(source), source.variants)}
    # A name for the default build is a variant too if it is declared, or has cells of its own.
    real = {*source.variants, *(cell.variant for row in _rows(source) for cell in row)}
    variants = [name for name in known if name in real or name.casefold() not in aliases]
    return source._replace(variants=variants, aliases=frozenset(aliases))


def is_default(name: str) -> bool:
    return name in ("", DEFAULT) or bool(re.fullmatch(_KICAD_DEFAULT, name))


def own_name(source: Source, name: str) -> str | None:
    """Return the file's spelling of a variant, "" for the default build, or None if unknown."""
    if name in source.variants:
        return name
    if is_default(name):
        return ""
    is_alias = name.casefold() in (DEFAULT, *source.aliases)
    return _matching(name, source.variants) or ("" if is_alias else None)


def _matching(name: str, known: Sequence[str]) -> str:
    """Return the known name that matches, or "". Case counts only if it tells two apart."""
    if not name or name in known:
        return name
    return next((other for other in known if other.casefold() == name.casefold()), "")


def _spellings(source: Source, mentioned: Sequence[str]) -> list[str]:
    """Return the declared variants, and then the first spelling of each that is mentioned."""
    most = min(limits.VARIANTS, limits.BUILT // len(source.listings))
    declared = {name.casefold() for name in source.variants}
    others: dict[str, str] = {}
    for name in (*mentioned, *(word[1:] for word in _all_selectors(source))):
        if name and name.casefold() not in declared:
            others.setdefault(name.casefold(), name)
    if len(source.variants) + len(others) > most:
        raise InputError(f"more variants than the limit of {most} for its size", source.file)
    return [*source.variants, *others.values()]


def _all_selectors(source: Source) -> list[str]:
    return [word for row in _rows(source) for cell in row for word in _selectors(cell, row)]


def _alias(selectors: Sequence[str], declared: Sequence[str]) -> set[str]:
    """Return the name, such as `standard`, by which the file's `+name` means the default build.

    Two such names are two variants. So is one that is declared or that has a `-name`, since the
    file then describes a build without it.
    """
    words = {word.casefold() for word in selectors}
    used = {word[1:] for word in words} & _ALIASES
    taken = {word[1:] for word in words if word[0] == "-"} | set(map(str.casefold, declared))
    return used - taken if len(used) == 1 else set()


def _rows(source: Source) -> list[Cells]:
    """Return the listings' cells. The designators of one row share theirs, which come once."""
    return list({id(listing.cells): listing.cells for listing in source.listings}.values())


def _edited(source: Source, edit: Callable[[Cells], Iterator[Cell]]) -> Source:
    edited = {id(cells): tuple(edit(cells)) for cells in _rows(source)}
    listings = [one._replace(cells=edited[id(one.cells)]) for one in source.listings]
    return source._replace(listings=listings)


def _is_version(heading: str) -> bool:
    return heading.strip().lower() == "version"


def _selecting(cells: Cells, source: Source, has_kicost: bool) -> Iterator[Cell]:
    """Yield the cells, with those that select variants recognised and their variables expanded."""
    for index, cell in enumerate(cells):
        if _is_version(cell.heading) and source.format != EAGLE:
            # KiCost's other name for its variant field. Elsewhere, a number is a revision.
            is_revision = not has_kicost and re.fullmatch(r"(?i)v?\d+\.\d.*|[\d/-]+", cell.text)
            yield cell if is_revision else cell._replace(meaning="variants")
        elif cell.meaning not in _SELECTING:
            yield cell
        elif "${" in cell.heading or re.fullmatch(_KICAD_DEFAULT, cell.text):
            continue  # KiCad's ${VARIANT} only shows which build is being exported
        elif "${" in cell.text:
            shown = cell._replace(text=re.sub(r"[+-]?\$\{VARIANT(?:_DESC)?\}", "", cell.text))
            row = (*cells[:index], shown, *cells[index + 1 :])
            known = variables.expanded(row, source.variables)[index]
            is_unknown = any("${" in word for word in _selectors(known, cells))
            yield cell._replace(meaning="unclear") if is_unknown else known
        else:
            yield cell


def _without_label(source: Source) -> Source:
    """Drop a name that every row repeats, as in a BOM for one variant. It selects nothing."""
    labels = {
        next((cell.text for cell in cells if cell.meaning == "variants"), "")
        for cells in _rows(source)
    }
    if len(labels) > 1 or labels == {""}:
        return source
    return _edited(source, lambda cells: (cell for cell in cells if cell.meaning != "variants"))


def _declared_by(heading: str) -> str:
    owner, colon, field = (part.strip() for part in heading.partition(":"))
    if colon and owner.lower().startswith("kicost."):
        return owner.partition(".")[2]
    is_variant = colon and fields.meaning(field) in _DECLARING
    return owner if is_variant and not re.fullmatch(_NAMESPACES, owner) else ""


def _owned(cell: Cell, known: Sequence[str]) -> Cell:
    """Split a heading such as `name:Value` into the cell's variant and its meaning."""
    if cell.variant or cell.meaning == "flag":
        return cell._replace(variant=_matching(cell.variant, known))
    owner, colon, field = (part.strip() for part in cell.heading.partition(":"))
    if field and re.fullmatch(r"(?i)kicost(\..+)?", owner):
        # KiCost takes even an empty field, which then clears the one that it outranks.
        field = "variant" if _is_version(field) else field
        inner = fields.of_property(field, cell.text, _matching(owner.partition(".")[2], known))
        return inner._replace(heading=cell.heading)
    if not cell.text:
        return cell
    variant = _matching(owner, known)
    if variant and not colon and cell.meaning in ("other", "ignored"):
        return cell._replace(meaning="other", variant=variant)  # KiBoM's `Lite = DNF`
    if field:
        inner = fields.of_property(field, cell.text, variant)
        if variant or (inner.meaning != "other" and re.fullmatch(_NAMESPACES, owner)):
            is_spare = owner.lower().startswith(("alt", "sim", "spice")) and not variant
            return cell if is_spare else inner._replace(heading=cell.heading)
        if inner.meaning == "dnp":
            # Nothing else shows whether the owner is a tool or a variant.
            return cell._replace(meaning="scoped_dnp" if is_ticked(cell.text) else "other")
    return _owned_without_colon(cell, known)


def _owned_without_colon(cell: Cell, known: Sequence[str]) -> Cell:
    """Give a field such as `DNP (Lite)` to its variant, so that no other build has it."""
    heading = cell.heading.casefold()
    for name in sorted((name for name in known if name.casefold() in heading), key=len)[::-1]:
        word = re.escape(name.casefold())
        if found := re.fullmatch(rf"{word}[ ._-]+(.+)|(.+?)[ ._:(\[-]+{word}[)\]]?", heading):
            inner = fields.of_property(found[1] or found[2], cell.text, name)
            if inner.meaning != "other":
                return inner._replace(heading=cell.heading)
    return cell


def _outranked(cells: Sequence[Cell]) -> Iterator[Cell]:
    """Drop the fields that KiCost's own replace, as `kicost:manf#` does `manf#`."""
    own = [cell for cell in cells if cell.heading.lower().startswith("kicost:")]
    replaced = set(map(_field, own))
    return (c for c in cells if not own or c.variant or c in own or _field(c) not in replaced)


def _selectors(cell: Cell, cells: Sequence[Cell]) -> list[str]:
    """Return the cell's `+name` (fitted only in that build) and `-name` (left out of it)."""
    if cell.meaning not in _SELECTING or cell.text.lower() in _EVERY_BUILD:
        return []
    if is_mark(cell.text):  # Altium's "Not Fitted" names no variant
        return []
    text = cell.text.lstrip("'")  # a spreadsheet keeps a leading sign behind an apostrophe
    if cell.meaning == "config" or text.startswith(("+", "-")):
        words = (word.strip() for word in text.split(","))  # for KiBoM, a name may have spaces
        return [word[0] + word[1:].lstrip() for word in words if len(word) > 1 and word[0] in "+-"]
    # Some libraries call a package a variant.
    packages = (other.text for other in cells if other.meaning in ("footprint", "symbol", "libref"))
    if re.fullmatch(r"\D?\d{4}\D?", text) or (
        len(text) > 2 and any(text in name for name in packages)
    ):
        return []
    return [word if word[0] in "+-" else f"+{word}" for word in re.findall(r"[^\s,;/]+", text)]


def cells_in(cells: Cells, source: Source, variant: str) -> Sequence[Cell]:
    """Return the cells that hold in one build. A variant's cell replaces those of its field."""
    if not any(cell.variant or cell.meaning in _SELECTING for cell in cells):
        return cells
    own = [cell for cell in cells if variant and cell.variant == variant]
    replaced = set(map(_field, own))
    kept = own + [cell for cell in cells if not cell.variant and _field(cell) not in replaced]
    reasons = ((cell, _why_left_out(cell, cells, source, variant)) for cell in kept)
    return kept + [Cell(cell.heading, "flag", why) for cell, why in reasons if why]


def _why_left_out(cell: Cell, cells: Cells, source: Source, variant: str) -> str:
    """Say how a cell's selectors leave its component out of a build, if they do."""

    def is_this_build(name: str) -> bool:
        if variant:
            return _matching(name, [*source.variants, variant]) == variant
        return name.casefold() in source.aliases

    words = _selectors(cell, cells)
    only = [word[1:] for word in words if word[0] == "+"]
    signs = {word[0] for word in words if is_this_build(word[1:])}
    if "-" not in signs and (signs or not only):
        return ""
    why = f"its {cell.heading}, {quoted(cell.text)}, leaves it out of this build"
    other = only[0] if only else "NAME"
    flag = f"--variant {quoted(other) if ' ' in other else other}"
    return why if variant else f"{why}; {flag} checks another"


def _field(cell: Cell) -> tuple[str, str]:
    """Return what a cell replaces: the same meaning, and for some meanings the same heading too."""
    if cell.meaning in ("other", "order", "link", "flag"):
        return cell.meaning, fields.squeezed(cell.heading.rpartition(":")[2])
    return "value" if cell.meaning == "comment" else cell.meaning, ""
