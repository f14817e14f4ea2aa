"""What several views and charts say in the same way."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ledcalc.design.document import Design
from ledcalc.design.kinds.stage import stage_of
from ledcalc.output.blocks import Block, Cut, Grid, Remark, Verbose, counted
from ledcalc.values.units import FARAD, VOLT, show, show_ma

if TYPE_CHECKING:
    from ledcalc.design.calculators.pump import BankRow
    from ledcalc.design.components.parts_list import ComponentRow

WORST_HEADERS = ("Worst case", "Nominal parts", "With tolerances", "Limit")


def parts_grids(components: Sequence["ComponentRow"]) -> list[Block | Verbose]:
    """The parts list, and what DC bias leaves of each capacitor whose case is given."""
    rows = [[row["role"], row["value"], row["rating"], _choice(row)] for row in components]
    blocks: list[Block | Verbose] = [Grid(["Part", "Value", "Rating", "Candidates"], "lrlw", rows)]
    biased = [
        [
            row["role"],
            row["case"],
            show(row["working_v"], VOLT, 3),
            show(row["effective_f"], FARAD, 2),
            f"{show(row['effective_min_f'], FARAD, 2)} to {show(row['effective_max_f'], FARAD, 2)}",
        ]
        for row in components
        if "case" in row
    ]
    if biased:
        grid = Grid(["Under bias", "Case", "At", "Keeps about", "Range"], "llrrr", biased)
        blocks.append(Verbose([grid], cut=Cut.SIDE_TABLES))
    return blocks


def _choice(row: "ComponentRow") -> str:
    if "recommended_case" not in row or "part_number" in row:
        return ", ".join(row["candidates"])
    case = row["recommended_case"]
    return f"{case} or larger" if case else "larger than 1206"


def load_text(banks: Sequence["BankRow"]) -> str:
    """Describe the load, as `3 LEDs of 3.3 V at 20 mA`, with equal banks counted together."""
    groups: dict[str, int] = {}
    for bank in banks:
        if bank["led_ma"] and bank["leds"]:
            kind = f"of {show(bank['vf_v'], VOLT, 3)} at {show_ma(bank['led_ma'])}"
            groups[kind] = groups.get(kind, 0) + bank["leds"]
    return ", ".join(f"{counted(n, 'LED')} {kind}" for kind, n in groups.items()) or "No LED lit"


def calibration_remark(design: Design) -> list[Block]:
    caveat = stage_of(design).caveat
    return [Remark(caveat)] if caveat else []


def yield_text(percent: float) -> str:
    """Show a yield with enough decimal places that no failure is rounded away."""
    places = next((n for n in range(2, 9) if round(percent, n) not in (0, 100)), 0)
    return f"{percent:.{places}f}%"
