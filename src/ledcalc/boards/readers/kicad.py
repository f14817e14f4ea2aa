"""KiCad's boards (4 to 10), and its netlists as s-expressions or XML."""

import re
from collections.abc import Iterable, Iterator

from ledcalc.boards.components import fields
from ledcalc.boards.components.fitting import is_ticked
from ledcalc.boards.readers.tree import Node, check_size
from ledcalc.boards.records import Cell, Listing, Pin, Source, collect

_FLAGS = ("dnp", "exclude_from_bom", "exclude_from_board")
_VARIANT_TAGS = ("variants", "variant", "name", "field", "value", *_FLAGS)
BOARD_TAGS = {
    *("kicad_pcb", "module", "footprint", "fp_text", "property", "attr", "pad", "net"),
    *("pinfunction", "net_tie_pad_groups", *_VARIANT_TAGS),
}
NETLIST_TAGS = {
    *("export", "components", "comp", "ref", "footprint", "description", "fields", "property"),
    *("libsource", "lib", "part", "libparts", "libpart", "aliases", "alias", "pins", "pin", "num"),
    *("nets", "net", "node", "pinfunction", "design", "textvar", *_VARIANT_TAGS),
}
NOT_IN_XML = ("sheet", "libraries", "sheetpath", "footprints", "units")
_LABELS = {
    ("fp_text", "reference"),
    ("fp_text", "value"),
    ("property", "Reference"),
    ("property", "Value"),
}
_SMALL_SYMBOL = 64  # only a driver's unwired pins matter, and no driver has more


def _flag(name: str, is_set: bool = True, variant: str = "") -> Cell:
    if name == "exclude_from_bom":
        return Cell(f"{name} flag", "excluded", "yes" if is_set else "", variant)
    return Cell(name, "flag", f"its {name} flag is set" if is_set else "", variant)


def _variant_cells(variants: Iterable[Node]) -> Iterator[Cell]:
    """Yield each variant's flags and fields.

    A board has `(dnp yes)` where a netlist has a property called dnp, with 1 or 0.
    """
    for variant in variants:
        name = fields.tidy(variant.get("name"))
        for node in variant.children if name else ():
            flag = node.get("name") if node.tag == "property" else node.tag
            if flag in _FLAGS:
                yield _flag(flag, is_ticked(node.get("value", node.atom()) or "yes"), name)
        for node in (*variant.all("field"), *variant.all("fields", "field")) if name else ():
            yield fields.of_property(node.get("name"), node.get("value", node.atom()), name)


def _source(root: Node, file: str, format: str, listings: Iterable[Listing]) -> Source:
    source = collect(file, format, listings)
    names = [fields.tidy(variant.get("name")) for variant in root.all("variants", "variant")]
    names = names or [cell.variant for listing in source.listings for cell in listing.cells]
    variables = {node.atom(0): node.atom(1) for node in root.all("property")}
    variables |= {node.get("name"): node.atom() for node in root.all("design", "textvar")}
    return source._replace(variants=list(dict.fromkeys(filter(None, names))), variables=variables)


def board(root: Node, file: str) -> Source:
    # A footprint is a `module` until KiCad 5.
    footprints = (node for node in root.children if node.tag in ("footprint", "module"))
    return _source(root, file, "KiCad board", filter(None, map(_footprint, footprints)))


def _footprint(footprint: Node) -> Listing | None:
    # The reference and the value are texts until KiCad 7, and properties from 8.
    labels = {
        node.atom(0).lower(): node
        for node in footprint.children
        if (node.tag, node.atom(0)) in _LABELS
    }
    ref, value = labels.get("reference"), labels.get("value")
    if not (ref and ref.atom(1).strip()):
        return None
    cells = fields.own_cells(value=value.atom(1) if value else "", footprint=footprint.atom())
    # Only until KiCad 7 is a flag also saved as an empty property. Later, that is a user's field.
    read = _property if ref.tag == "fp_text" else fields.of_property
    cells += (read(node.atom(0), node.atom(1)) for node in footprint.all("property"))
    cells += (
        _flag(flag) for node in footprint.all("attr") for flag in node.atoms if flag in _FLAGS
    )
    cells += _variant_cells(footprint.all("variant"))
    ties = _ties(footprint)
    pins = _without_suffixes(
        Pin(pad.atom(), pad.get("pinfunction"), _pad_net(pad), ties.get(pad.atom(), 0))
        for pad in footprint.all("pad")
        if pad.atom()
    )
    return Listing(fields.tidy(ref.atom(1)), (value or footprint).line, tuple(cells), tuple(pins))


def _ties(footprint: Node) -> dict[str, int]:
    """The group of each pad in `(net_tie_pad_groups "1, 2" "3, 4")`, counted from 1."""
    groups = (group for node in footprint.all("net_tie_pad_groups") for group in node.atoms)
    return {
        re.sub(r"\\(.)", r"\1", pad).strip(): number
        for number, group in enumerate(groups, 1)
        for pad in re.findall(r"(?:\\.|[^,])+", group)
    }


def _without_suffixes(pins: Iterable[Pin]) -> list[Pin]:
    """The pins, each once, with the names that the symbol gives them.

    KiCad 10 adds the number to every name, so that K on pad 1 is `K_1`. The file's version does not
    show this: an older board keeps its names until it is updated from the schematic.
    """
    found = list(dict.fromkeys(pins))
    named = [pin for pin in found if pin.name not in ("", "~", pin.number)]
    # `Pin_1` is a connector's own name for its pin, which KiCad 10 writes as `Pin_1_1`.
    if all(
        pin.name.endswith(f"_{pin.number}") and pin.name != f"Pin_{pin.number}" for pin in named
    ):
        found = [pin._replace(name=pin.name.removesuffix(f"_{pin.number}")) for pin in found]
    return [pin._replace(name="") if pin.name == "~" else pin for pin in found]


def _property(name: str, text: str) -> Cell:
    """Read a property as one of KiCad's flags, or else as a field.

    KiCad's own flags have no text. A user's empty field called DNP is not a flag.
    """
    return _flag(name) if name in _FLAGS and not text else fields.of_property(name, text)


def _pad_net(pad: Node) -> str | None:
    """The name in `(net 3 "GND")` or KiCad 10's `(net "GND")`. A bare `(net 0)` is no net."""
    names = (net.atom(-1) for net in pad.all("net") if net.quoted or net.atoms != ["0"])
    return next(names, "") or None


def netlist(root: Node, file: str) -> Source:
    return _source(root, file, "KiCad netlist", _symbols(root, file))


def _symbols(root: Node, file: str) -> Iterator[Listing]:
    """Yield a netlist's components with their pins.

    The nets know a symbol only by its designator, so two of one name get the same pins.
    """
    library = _pin_names(root)
    wired: dict[str, dict[Pin, None]] = {}
    for index, net in enumerate(root.all("nets", "net")):
        name = net.get("name") or f"N-{index + 1}"  # KiCad 4 leaves local nets unnamed
        for node in net.all("node"):
            pin = Pin(node.get("pin"), node.get("pinfunction"), name)
            wired.setdefault(node.get("ref"), {})[pin] = None
    entries = 0
    for comp in root.all("components", "comp"):
        source, ref = next(comp.all("libsource"), comp), comp.get("ref")
        names = library.get((source.get("lib"), source.get("part")), {})
        pins = [
            pin._replace(name=pin.name or names.get(pin.number, ""))
            for pin in _without_suffixes(wired.get(ref, ()))
        ]
        numbers = {pin.number for pin in pins}
        if pins and len(names) <= _SMALL_SYMBOL:
            pins += [Pin(n, name, None) for n, name in names.items() if n not in numbers]
        entries += len(pins)
        check_size(0, entries, file, comp.line)
        if ref.strip():
            line = next(comp.all("value"), comp).line
            yield Listing(fields.tidy(ref), line, _symbol_cells(comp, source), tuple(pins))


def _symbol_cells(comp: Node, source: Node) -> tuple[Cell, ...]:
    cells = fields.own_cells(
        **{tag: comp.get(tag) for tag in ("value", "footprint", "description")}
    )
    cells += fields.own_cells(symbol=source.get("part"), description=source.get("description"))
    cells += (
        fields.of_property(node.get("name"), node.atom()) for node in comp.all("fields", "field")
    )
    return (*cells, *_own_properties(comp), *_variant_cells(comp.all("variants", "variant")))


def _own_properties(comp: Node) -> Iterator[Cell]:
    """A symbol's properties, without those of its sheet.

    KiCad writes the symbol's fields, then the sheet's name, file and other fields, and then its own
    flags and `ki_` properties. KiCad 6 translates the headings of the sheet's name and file.
    """
    on_sheet = False
    for node in comp.all("property"):
        name, text = node.get("name"), node.get("value")
        on_sheet |= fields.squeezed(name) == "sheetname" or text.endswith(".kicad_sch")
        if not any(node.all("value")):
            yield _property(name, "")
        elif not on_sheet or name.startswith("ki_"):
            yield fields.of_property(name, text)


def _pin_names(root: Node) -> dict[tuple[str, str], dict[str, str]]:
    """Each library symbol's pin names, which nodes carry themselves only from KiCad 6."""
    symbols = {}
    for symbol in root.all("libparts", "libpart"):
        names = {pin.get("num"): fields.tidy(pin.get("name")) for pin in symbol.all("pins", "pin")}
        for name in (symbol.get("part"), *(a.atom() for a in symbol.all("aliases", "alias"))):
            symbols[symbol.get("lib"), name] = names
    return symbols
