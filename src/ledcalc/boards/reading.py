"""Finding a file's format from its content, and reading it. Each reader loads only if needed."""

import re

from ledcalc import files
from ledcalc.boards import limits, variables, variants
from ledcalc.boards.readers.header import Columns
from ledcalc.boards.records import Source, collect
from ledcalc.errors import InputError, quoted

_CONTAINER = b"\xd0\xcf\x11\xe0"  # Microsoft's compound file
WORKBOOKS = (b"PK\x03\x04", _CONTAINER)
_HEAD = 4000
_DESIGN = (
    r"""(?m)^[ \t]*+(?:\[\[?[ \t]*["']?design["']?[ \t]*[].]|(?:design|part|schema)[ \t]*[=.])"""
)
_NO_WIRING = "a KiCad schematic does not list its nets; give the .kicad_pcb, a netlist or a BOM"
_ALTIUM = (
    "Altium's own documents are not read; export a BOM as CSV or XLSX with Reports > Bill of "
    "Materials. To check the wiring too, import the board into KiCad and give its .kicad_pcb"
)


def load(path: str) -> bytes:
    return files.read_bytes(path, limits.FILE_BYTES)


def _start(data: bytes, size: int) -> str:
    """Return the first `size` bytes as text, well enough to tell the formats apart."""
    return data[:size].decode(files.unicode_encoding(data) or "utf-8", "replace")


def is_design(data: bytes, file: str) -> bool:
    """Whether a file is a design. Its name counts too, so that a broken one gets TOML errors."""
    if file.lower().endswith(".toml"):
        return True
    if data.startswith(WORKBOOKS):
        return False
    head = _start(data, 100_000)
    return not head.lstrip().startswith(("(", "<")) and bool(re.search(_DESIGN, head))


def may_be_table(data: bytes, file: str) -> bool:
    """Whether a file is none of the other formats that are known."""
    head = _start(data, 100).lstrip()
    is_other = head.startswith(("(", "<")) or b"\n<<<<<<< " in data
    return not (is_other or _is_altium(data) or is_design(data, file))


def read(data: bytes, file: str, columns: Columns | None = None) -> Source:
    source = _parse(data, file, columns or Columns())
    cells = (cell for listing in source.listings for cell in listing.cells)
    if any("${" in cell.text and cell.meaning != "link" for cell in cells):
        return variants.find(variables.with_project(source))
    return variants.find(source._replace(variables={}))


def _parse(data: bytes, file: str, columns: Columns) -> Source:
    if _is_altium(data):
        raise InputError(_ALTIUM, file)
    if data.startswith(WORKBOOKS):
        from ledcalc.boards.readers import table, workbook

        return table.read(workbook.read(data, file, table.search(columns, file)), columns, file)
    if is_design(data, file):
        raise InputError("this is a design file, not a BOM, a netlist or a board", file)
    text = files.decode(data, file)
    head = text[:_HEAD].lstrip()
    if conflict := re.search(r"\n<{7} ", text):
        line = text.count("\n", 0, conflict.end()) + 1
        raise InputError("a merge conflict is not resolved", f"{file}:{line}")
    if re.match(r"(?:#|\(\s*\{)[^\n]*Netlist", head):
        from ledcalc.boards.readers import legacy

        return collect(file, "KiCad netlist", legacy.netlist(text, file))
    if head.startswith(("(kicad_sch", "EESchema Schematic")):
        raise InputError(_NO_WIRING, file)
    if head.startswith("version https://git-lfs"):
        raise InputError("this is a Git LFS pointer; fetch the file with `git lfs pull`", file)
    if root := re.match(r"\(\s*(kicad_pcb|export)\b", head):
        from ledcalc.boards.readers import kicad, sexpr

        if root[1] == "export":
            return kicad.netlist(sexpr.parse(text, file, kicad.NETLIST_TAGS), file)
        return kicad.board(sexpr.parse(text, file, kicad.BOARD_TAGS), file)
    if re.match(r"<(?:[?!]|(?:export|eagle|html)\b)", head):
        return _xml(text, file)
    from ledcalc.boards.readers import table, text_table

    return table.read([text_table.read(text, file, table.search(columns, file))], columns, file)


def _is_altium(data: bytes) -> bool:
    """Whether a file is Altium's: lines of `|KEY=value`, or streams in XLS's kind of container."""
    if not data.startswith(_CONTAINER):
        head = _start(data, 100)
        return head.lstrip("\ufeff \r\n").upper().startswith(("|RECORD=", "|HEADER="))

    def has(*streams: str) -> bool:
        return any(f"{name}\0".encode("utf-16-le") in data for name in streams)

    is_marked = has("FileHeader", "Board6") or b"Protel for Windows" in data
    return is_marked and not has("Workbook", "Book")


def _xml(text: str, file: str) -> Source:
    from ledcalc.boards.readers import eagle, kicad, markup

    if "<html" in text[:_HEAD].lower():
        raise InputError("HTML is not read; export the BOM as CSV or XLSX", file)
    root = markup.parse(text, file, eagle.UNWANTED if "<eagle" in text else kicad.NOT_IN_XML)
    if root.tag == "export":
        return kicad.netlist(root, file)
    if root.tag != "eagle":
        message = f"XML of {quoted(root.tag)} is neither a KiCad netlist nor an Eagle schematic"
        raise InputError(message, file)
    if schematic := next(root.all("drawing", "schematic"), None):
        return eagle.Schematic(schematic, file).read()
    raise InputError("this Eagle file is not a schematic; give the .sch", file)
