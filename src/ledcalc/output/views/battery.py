from ledcalc.design.report import Report
from ledcalc.output.blocks import (
    Block,
    Grid,
    Lead,
    Line,
    Remark,
    calibration_remark,
    defaults_remark,
    fixed,
    pack_text,
)
from ledcalc.values.units import VOLT, plain, show

_ENDS = {
    "empty": "the battery is empty",
    "cutoff": "the cut-off",
    "regulation": "regulation is lost",
}
_ENERGIES = (("led", "LEDs"), ("driver_loss", "Driver"), ("esr_loss", "Cell resistance"))


def view(report: Report) -> list[Block]:
    name, result = report.design.part.name, report.result
    hours, defaults = result["runtime_h"], defaults_remark(result["defaults"])
    if not hours:
        return [Lead(f"{name}: does not run on {pack_text(result)}"), *defaults]

    def row(label: str, value: float, whole: float, places: int) -> list[str]:
        return [label, fixed(value, places), f"{fixed(100 * value / whole, 1)}%"]

    modes = [row(mode["mode"], mode["hours"], hours, 2) for mode in result["modes"]]
    energy = [row(label, result[f"{key}_mwh"], result["cell_mwh"], 1) for key, label in _ENERGIES]
    return [
        Lead(
            f"{name}: {plain(hours)} h on {pack_text(result)}, "
            f"{plain(result['efficiency_pct'], 3)}% efficient"
        ),
        Line(
            f"Until {_ENDS[result['end']]}, at {show(result['end_v'], VOLT)}, with "
            f"{plain(result['used_pct'], 3)}% of the charge used"
        ),
        Grid(["Mode", "Hours", "Share"], "lrr", modes),
        Grid(["Energy to", "mWh", "Share"], "lrr", energy),
        Remark(f"Curve: {result['curve_source']}. Ageing, cold and other loads are not counted."),
        *calibration_remark(report.design.part),
        *defaults,
    ]
