"""The `bom` command."""

from typing import Annotated

from ledcalc.boards.readers.header import Columns
from ledcalc.cli.command import argument, build, option
from ledcalc.cli.progress import progress
from ledcalc.design.result import AnyReport

RefColumn = Annotated[
    str | None,
    option("--ref-column", "NAME", "A BOM's column of designators: a header, or a number"),
]
ValueColumn = Annotated[str | None, option("--value-column", "NAME", "Its column of values")]
MpnColumn = Annotated[str | None, option("--mpn-column", "NAME", "Its column of part numbers")]
DnpColumn = Annotated[str | None, option("--dnp-column", "NAME", "Its column of not-fitted marks")]


def bom(
    path: Annotated[str, argument("FILE", "The file to read; - is standard input")],
    variant: Annotated[
        str | None, option("--variant", "NAME", "Show this assembly variant")
    ] = None,
    ref_column: RefColumn = None,
    value_column: ValueColumn = None,
    mpn_column: MpnColumn = None,
    dnp_column: DnpColumn = None,
    as_library: Annotated[
        bool, option("--as-library", "", "Read it as a library, even if it looks like a BOM")
    ] = False,
) -> AnyReport:
    """Show what is read from a BOM, a netlist, a board or a library."""
    from ledcalc.library.inventory import read_file

    columns = Columns(ref_column, value_column, mpn_column, dnp_column)
    with progress("Reading"):
        return read_file(path, columns, variant, as_library)


COMMAND = build(bom, "ledcalc bom board.kicad_pcb\nledcalc bom parts.xlsx --ref-column Where")
