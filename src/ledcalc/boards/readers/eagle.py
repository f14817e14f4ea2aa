"""Eagle's XML schematic (version 6 on), with its modules and its assembly variants."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ledcalc.boards.components import fields
from ledcalc.boards.readers.tree import Node, check_size
from ledcalc.boards.records import EAGLE, Cell, Listing, Pin, Source, collect

UNWANTED = (
    *("layers", "settings", "packages", "packages3d", "symbols", "description", "plain"),
    *("instances", "busses", "wire", "junction", "label", "gates", "package3dinstances"),
)


class _Device(NamedTuple):
    """An entry of a library: a symbol in one package."""

    package: str
    takes_value: bool
    pads: list[tuple[str, str, str]]  # gate, pin, pad
    technologies: dict[str, dict[str, str]]


class _Scope(NamedTuple):
    """The schematic itself, or one instance of a module."""

    path: str = ""
    offset: int = 0
    variant: str = ""
    ports: Mapping[str, str] = {}  # the outer net on each port
    depth: int = 0


def _attributes(node: Node) -> dict[str, str]:
    return {child.get("name"): child.get("value") for child in node.all("attribute")}


def _devices(schematic: Node) -> dict[tuple[str, ...], _Device]:
    devices: dict[tuple[str, ...], _Device] = {}
    for library in schematic.all("libraries", "library"):
        for family in library.all("devicesets", "deviceset"):
            names = library.get("name"), library.get("urn"), family.get("name")
            takes_value = family.get("uservalue") == "yes"
            for device in family.all("devices", "device"):
                pads = [
                    (connect.get("gate"), connect.get("pin"), pad)
                    for connect in device.all("connects", "connect")
                    for pad in connect.get("pad").split()[:1]
                ]
                kinds = device.all("technologies", "technology")
                technologies = {child.get("name"): _attributes(child) for child in kinds}
                entry = _Device(device.get("package"), takes_value, pads, technologies)
                devices[*names, device.get("name")] = entry
                devices.setdefault((names[0], "", names[2], device.get("name")), entry)
    return devices


class Schematic:
    def __init__(self, node: Node, file: str) -> None:
        self.node, self.file, self.devices = node, file, _devices(node)
        self.modules = {child.get("name"): child for child in node.all("modules", "module")}
        self.entries = 0  # modules and devices multiply what the file holds
        self.variants = [variant.get("name") for variant in node.all("variantdefs", "variantdef")]

    def read(self) -> Source:
        """Return what the schematic lists. Its current variant is the default build."""
        variants = self.node.all("variantdefs", "variantdef")
        current = next((v.get("name") for v in variants if v.get("current") == "yes"), "")
        source = collect(self.file, EAGLE, self._walk(self.node, _Scope(variant=current)))
        return source._replace(variants=self.variants)

    def _count(self, entries: int, scope: _Scope, node: Node) -> None:
        self.entries += 1 + entries
        check_size(scope.depth, self.entries, self.file, node.line)

    def _walk(self, node: Node, scope: _Scope) -> Iterator[Listing]:
        nets: dict[tuple[str, str, str], str] = {}
        ports: dict[str, dict[str, str]] = {}
        for net in node.all("sheets", "sheet", "nets", "net"):
            name = scope.ports.get(net.get("name"), scope.path + net.get("name"))
            self._count(sum(len(child.children) for child in net.children), scope, net)
            for pin in net.all("segment", "pinref"):
                nets[pin.get("part"), pin.get("gate"), pin.get("pin")] = name
            for port in net.all("segment", "portref"):
                ports.setdefault(port.get("moduleinst"), {})[port.get("port")] = name
        for part in node.all("parts", "part"):
            self._count(len(part.children), scope, part)
            if component := self._component(part, scope, nets):
                yield component
        for use in node.all("sheets", "sheet", "moduleinsts", "moduleinst"):
            name, offset = use.get("name"), use.get("offset")
            inner = _Scope(
                f"{scope.path}{name}:"[-200:],
                int(offset) if re.fullmatch(r"[0-9]{1,9}", offset) else 0,
                use.get("modulevariant"),
                ports.get(name, {}),
                scope.depth + 1,
            )
            module = self.modules.get(use.get("module"))
            self._count(10, inner, use)
            if module:
                yield from self._walk(module, inner)

    def _component(
        self, part: Node, scope: _Scope, nets: Mapping[tuple[str, str, str], str]
    ) -> Listing | None:
        name = part.get("name")
        key = tuple(map(part.get, ("library", "library_urn", "deviceset", "device")))
        device = self.devices.get(key)
        if device is None:  # its library was stripped from the file, so pins stand for pads
            self._count(len(nets), scope, part)
            pads = [(gate, pin, pin) for owner, gate, pin in nets if owner == name]
            device = _Device("?", False, pads, {})
        if not device.package or not name.strip():  # a supply symbol or a frame
            return None
        cells = _cells(part, device, scope.variant)
        self._count(len(device.pads) + len(cells), scope, part)
        # A module's variant is fixed by its instance.
        for variant in self.variants if any(part.all("variant")) and not scope.depth else ():
            cells += (cell._replace(variant=variant) for cell in _cells(part, device, variant))
            self._count(len(part.children), scope, part)
        pins = (Pin(pad, pin, nets.get((name, gate, pin))) for gate, pin, pad in device.pads)
        return Listing(fields.tidy(_ref(name, scope)), part.line, tuple(cells), tuple(pins))


def _cells(part: Node, device: _Device, name: str) -> list[Cell]:
    variant = next((v for v in part.all("variant") if v.get("name") == name), part)
    technology = variant.get("technology", part.get("technology"))
    symbol = _symbol(part.get("deviceset"), technology, part.get("device"))
    attributes = device.technologies.get(technology, {}) | _attributes(part)
    default = attributes.pop("VALUE", "") or ("" if device.takes_value else symbol)
    value = variant.get("value", part.get("value", default))
    left_out = f"variant {name} does not populate it" if variant.get("populate") == "no" else ""
    return [
        *fields.own_cells(value=value, symbol=symbol, footprint=device.package),
        *(fields.of_property(*pair) for pair in attributes.items()),
        Cell("populate", "flag", left_out),
    ]


def _symbol(family: str, technology: str, device: str) -> str:
    """Return a device's full name.

    In a family's name, * stands for the technology and ? for the package; else they follow.
    """
    family += "" if "*" in family else "*"
    family += "" if "?" in family else "?"
    return family.replace("*", technology, 1).replace("?", device, 1)


def _ref(name: str, scope: _Scope) -> str:
    """Return a part's designator on the board.

    R1 of a module is R101 with an offset of 100, and INSTANCE:R1 without an offset.
    """
    if scope.offset and (numbered := re.fullmatch(r"(\D*)([0-9]{1,9})", name)):
        return f"{numbered[1]}{int(numbered[2]) + scope.offset}"
    return scope.path + name
