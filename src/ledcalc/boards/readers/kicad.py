"""KiCad's boards (4 to 9), and its netlists as s-expressions or XML."""

from collections.abc import Iterator

from ledcalc.boards.components import fields
from ledcalc.boards.components.fitting import is_fitted, unless_excluded
from ledcalc.boards.readers.tree import Node
from ledcalc.boards.records import Component, Pin

BOARD_TAGS = {
    *("kicad_pcb", "module", "footprint", "fp_text", "property", "attr", "pad", "net"),
    "pinfunction",
}
NETLIST_TAGS = {
    *("export", "components", "comp", "ref", "value", "footprint", "description", "fields"),
    *("field", "name", "property", "libsource", "lib", "part", "libparts", "libpart", "aliases"),
    *("alias", "pins", "pin", "num", "nets", "net", "node", "pinfunction"),
}
NOT_IN_XML = ("design", "libraries", "sheetpath", "footprints")
_FLAGS = {"dnp": "dnp", "exclude_from_bom": "excluded"}
_LABELS = {
    ("fp_text", "reference"),
    ("fp_text", "value"),
    ("property", "Reference"),
    ("property", "Value"),
}
_SMALL_SYMBOL = 64  # only a driver's unwired pins matter, and no driver has more


def _component(ref: str, line: int, said: list[tuple[str, str]], pins: list[Pin]) -> Component:
    texts = fields.texts(said)
    one = Component(fields.tidy(ref), line, texts, is_fitted(texts), tuple(dict.fromkeys(pins)))
    return unless_excluded(one)


def _property(name: str, text: str) -> tuple[str, str]:
    """KiCad's own flags have no text. A user's empty field called DNP is no flag."""
    if name in _FLAGS and not text:
        return _FLAGS[name], "yes"
    return fields.of_property(name, text)


def board(root: Node) -> Iterator[Component]:
    for footprint in root.children:
        if footprint.tag not in ("footprint", "module"):  # `module` until KiCad 5
            continue
        # The reference and the value are texts until KiCad 7, and properties from 8.
        labels = {
            node.atom(0).lower(): node
            for node in footprint.children
            if (node.tag, node.atom(0)) in _LABELS
        }
        ref, value = labels.get("reference"), labels.get("value")
        said = [("value", value.atom(1) if value else ""), ("footprint", footprint.atom())]
        said += [_property(node.atom(0), node.atom(1)) for node in footprint.all("property")]
        flags = (flag for node in footprint.all("attr") for flag in node.atoms if flag in _FLAGS)
        said += [_property(flag, "") for flag in flags]
        pins = [
            Pin(pad.atom(), pad.get("pinfunction"), _pad_net(pad))
            for pad in footprint.all("pad")
            if pad.atom()
        ]
        if ref and ref.atom(1).strip():
            yield _component(ref.atom(1), (value or footprint).line, said, pins)


def _pad_net(pad: Node) -> str | None:
    """The name in `(net 3 "GND")`. Net 0, which has none, is no net."""
    name = next((net.atom(-1) for net in pad.all("net") if net.atoms != ["0"]), "")
    return name or None


def netlist(root: Node) -> Iterator[Component]:
    symbols = _pin_names(root)
    wired: dict[str, dict[str, Pin]] = {}
    for index, net in enumerate(root.all("nets", "net")):
        name = net.get("name") or f"N-{index + 1}"  # KiCad 4 leaves local nets unnamed
        for node in net.all("node"):
            pin = Pin(node.get("pin"), node.get("pinfunction"), name)
            wired.setdefault(node.get("ref"), {})[pin.number] = pin
    for comp in root.all("components", "comp"):
        source = next(comp.all("libsource"), comp)
        said = [(tag, comp.get(tag)) for tag in ("value", "footprint", "description")]
        said += [("symbol", source.get("part")), ("description", source.get("description"))]
        said += [
            _property(node.get("name"), node.atom())
            for node in comp.all("fields", "field")
            if node.atom()
        ]
        said += [
            _property(node.get("name"), node.get("value"))
            for node in comp.all("property")
            if node.get("value", "flag")
        ]
        names = symbols.get((source.get("lib"), source.get("part")), {})
        pins = [
            pin._replace(name=pin.name or names.get(pin.number, ""))
            for pin in wired.pop(comp.get("ref"), {}).values()
        ]
        numbers = {pin.number for pin in pins}
        if pins and len(names) <= _SMALL_SYMBOL:
            pins += [Pin(n, name, None) for n, name in names.items() if n not in numbers]
        if comp.get("ref").strip():
            yield _component(comp.get("ref"), next(comp.all("value"), comp).line, said, pins)


def _pin_names(root: Node) -> dict[tuple[str, str], dict[str, str]]:
    """Each library symbol's pin names, which nodes carry themselves only from KiCad 6."""
    symbols = {}
    for symbol in root.all("libparts", "libpart"):
        names = {pin.get("num"): pin.get("name") for pin in symbol.all("pins", "pin")}
        for name in (symbol.get("part"), *(a.atom() for a in symbol.all("aliases", "alias"))):
            symbols[symbol.get("lib"), name] = names
    return symbols
