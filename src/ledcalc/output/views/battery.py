"""The table of `battery`: the run time, and where the energy goes."""

from ledcalc.design.kinds.stage import stage_of
from ledcalc.design.result import Basis
from ledcalc.output.blocks import (
    Grid,
    Lead,
    Line,
    Remark,
    Verbose,
    View,
    fixed,
)
from ledcalc.output.brevity import small_print
from ledcalc.studies.battery import BatteryReport
from ledcalc.studies.discharge import End
from ledcalc.values.units import VOLT, plain, show

_ENDS: dict[End, str] = {
    "empty": "the battery is empty",
    "cutoff": "the cut-off",
    "regulation": "regulation is lost",
}


def pack_text(cell: str, cells: int, capacity_mah: float, basis: Basis) -> str:
    """Describe the battery. The hours are in proportion to its capacity, so a guess is marked."""
    text = f"{f'{cells} × ' if cells > 1 else ''}{cell} of {plain(capacity_mah, 6)} mAh"
    return f"{text} (assumed by default)" if "capacity" in basis["defaults"] else text


def view(report: BatteryReport) -> View:
    name, result = report.design.part.name, report.result
    hours = result["runtime_h"]
    pack = pack_text(result["cell"], result["cells"], result["capacity_mah"], result)
    if not hours or result["efficiency_pct"] is None:
        return [Lead(f"{name}: does not run on {pack}"), small_print(result)]

    def row(label: str, value: float, whole: float, places: int) -> list[str]:
        return [label, fixed(value, places), f"{fixed(100 * value / whole, 1)}%"]

    modes = [row(mode["mode"], mode["hours"], hours, 2) for mode in result["modes"]]
    by_mode = Grid(["Mode", "Hours", "Share"], "lrr", modes)
    uses = {
        "LEDs": result["led_mwh"],
        "Driver": result["driver_loss_mwh"],
        "Cell resistance": result["esr_loss_mwh"],
    }
    energy = [row(label, mwh, result["cell_mwh"], 0) for label, mwh in uses.items()]
    return [
        Lead(
            f"{name}: {plain(hours, 3)} h on {pack}, "
            f"{plain(result['efficiency_pct'], 3)}% efficient"
        ),
        Line(
            f"Until {_ENDS[result['end']]}, at {show(result['end_v'], VOLT, 3)}, with "
            f"{plain(result['used_pct'], 3)}% of the charge used"
        ),
        by_mode if len(modes) > 1 else Verbose([by_mode]),
        Grid(["Energy to", "mWh", "Share"], "lrr", energy),
        Remark(f"Curve: {result['curve_source']}."),
        Remark("A cell's age, its loss in the cold and other loads are not counted."),
        small_print(result, [stage_of(report.design).caveat]),
    ]
