"""Making the board of a build from what a file lists."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from ledcalc.boards import variables, variants
from ledcalc.boards.components import fields, fitting, names
from ledcalc.boards.components.kinds import ORDERED, kind_of
from ledcalc.boards.records import BOM, Board, Cell, Component, Mark, Source
from ledcalc.errors import InputError, quoted, unknown

_COPIED = 0.8  # the share of a panel's footprints that belong to its boards, and not to its frame


def require_variant(variant: str, sources: Sequence[Source]) -> None:
    """Refuse a name that none of the files has."""
    if variants.is_default(variant.casefold()) or any(
        variants.own_name(s, variant) is not None for s in sources
    ):
        return
    if known := [name for source in sources for name in source.variants]:
        raise InputError(unknown("variant", variant, [*known, variants.DEFAULT]), "--variant")
    message = f"no board, netlist or BOM here has variants, so none is {quoted(variant)}"
    raise InputError(message, "--variant")


def build(source: Source, variant: str = "") -> Board:
    components = _components(source, variant)
    if source.format == BOM:
        return Board(source, _merged(components))
    return Board(source, _copies_apart(list(components)))


def _components(source: Source, variant: str) -> Iterator[Component]:
    own_name = variants.own_name(source, variant)
    variant = variant if own_name is None else own_name  # another file may have that variant
    known = variables.of_build(source, variant)
    listed = None
    for ref, line, own, pins in source.listings:
        if own is not listed:  # the designators of one row share their cells
            listed, cells = own, variants.cells_in(own, source, variant)
            cells = variables.expanded(cells, known) if source.variables else cells
            texts, mark = fields.texts(cells), fitting.find_mark(cells)
            if_resistor = fitting.resistor_mark(cells)
            excluded = [c for c in cells if c.meaning == "excluded" and fitting.is_ticked(c.text)]
        component = Component(ref, line, texts, mark, pins)
        if if_resistor and component.fitted and kind_of(component) == "resistor":
            component.mark = if_resistor
        # A passive that is left out of the BOM is never bought; a pad or a tie needs no buying.
        if excluded and component.fitted and kind_of(component) in ORDERED:
            sure = fitting.find_mark([excluded[0]._replace(meaning="dnp")])
            component.mark = Mark(excluded[0], bool(sure and sure.sure))
        yield component


def _merged(components: Iterable[Component]) -> Iterable[Component]:
    """Join the listings of each designator into one component.

    A BOM may list a designator twice, as in a table by part and again in a table by value.
    """
    merged: dict[str, Component] = {}
    for component in components:
        first = merged.setdefault(component.ref.upper(), component)
        if first is not component:
            merged[component.ref.upper()] = _joined(first, component)
    return merged.values()


def _joined(first: Component, second: Component) -> Component:
    kept, other = (first, second) if first.fitted >= second.fitted else (second, first)
    if other.mark and other.mark.cell.meaning == "flag" and other.first("config", "variants"):
        return kept  # the other row is for another variant
    pairs = [(first.value, second.value)]
    # Two part numbers under one value are second sources, and both are kept.
    if not (first.value or second.value):
        pairs = [(first.first("mpn"), second.first("mpn"))]
    differ = any(all(pair) and not _same_text(*pair) for pair in pairs)
    if differ or first.fitted != second.fitted:
        kept.rival = kept.rival or other
        return kept
    first.texts = tuple(dict.fromkeys(first.texts + second.texts))[:200]
    first.mark = first.mark or second.mark
    return first


def _same_text(first: str, second: str) -> bool:
    return "".join(first.lower().split()) == "".join(second.lower().split())


def _copies_apart(components: list[Component]) -> list[Component]:
    """Give each board of a pasted panel its own nets, where the copies share their nets' names.

    Such a file does not say which copy a footprint is in, so the copies are dealt out in turn.
    """
    groups: dict[tuple[str, frozenset[str | None]], list[Component]] = {}
    for component in components:
        if any(pin.net for pin in component.pins):
            key = component.ref, frozenset(pin.net for pin in component.pins)
            groups.setdefault(key, []).append(component)
    sizes = Counter(map(len, groups.values()))
    copies = max(sizes, key=sizes.__getitem__, default=1)
    if (
        copies == 1
        or sum(n for size, n in sizes.items() if size % copies == 0) < len(groups) * _COPIED
    ):
        return components
    for group in groups.values():
        group.sort(key=lambda component: (not component.fitted, component.first("footprint")))
        for index, component in enumerate(group):
            component.pins = tuple(
                pin._replace(net=pin.net and f"Board_{index % copies}-{pin.net}")
                for pin in component.pins
            )
    return components


def with_nets(bom: Board, layout: Board) -> Board | None:
    """The BOM with the nets of `layout`, if the two are of the same board or of a panel of it."""
    listings = {
        footprint: found[0]
        for footprint in layout.components
        if (found := bom.named(footprint.ref) or bom.named(names.split(footprint.ref).base))
    }
    shared = set(listings.values())
    # Any two boards have an R1 and a C1, but not with the same values.
    alike = {row for footprint, row in listings.items() if _same_text(footprint.label, row.label)}
    if (
        not layout.connected
        or len(shared) < len(bom.components) * 0.9
        or len(alike) <= len(shared) / 2
    ):
        return None
    wired = [_wired(layout, footprint, listings.get(footprint)) for footprint in layout.components]
    unwired = [row for row in bom.components if row not in shared]
    return Board(bom.source, wired + unwired, layout.file)


def _wired(layout: Board, footprint: Component, row: Component | None) -> Component:
    if row is None:
        # Pads and parts that are fitted by hand need not be in a BOM, but a driver's parts must.
        kind = kind_of(footprint)
        is_chip = len(footprint.pins) > 3 and kind not in ("jumper", "tie", "led")
        unlisted = Mark(Cell("", "flag", f"it is in {layout.file}, but the BOM does not list it"))
        mark = unlisted if kind in (*ORDERED, "diode") else footprint.mark
        return Component(footprint.ref, 1, () if is_chip else footprint.texts, mark, footprint.pins)
    if not footprint.fitted and any(other.fitted for other in layout.named(footprint.ref)):
        # The row is for the other footprint.
        return Component(footprint.ref, row.line, footprint.texts, footprint.mark, footprint.pins)
    texts = row.texts
    if not row.first("footprint") and footprint.first("footprint"):
        texts += (("footprint", footprint.first("footprint")),)
    wired = Component(footprint.ref, row.line, texts, row.mark, footprint.pins)
    wired.rival, wired.laid = row.rival, footprint
    return wired
