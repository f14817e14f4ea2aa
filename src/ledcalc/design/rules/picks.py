"""The rules for a component whose figures come from a library, in a single design."""

from collections.abc import Iterator

from ledcalc.design.components import clamp
from ledcalc.design.document import Design
from ledcalc.design.kinds.setting import resistor_setting
from ledcalc.design.kinds.stage import Survey, stage_of
from ledcalc.design.operation import currents, strings
from ledcalc.design.rules import components, heights, outcome
from ledcalc.design.rules.outcome import CURRENT, EVERYTHING, Outcome
from ledcalc.errors import listed
from ledcalc.findings.record import Finding
from ledcalc.model.capacitor import CASES
from ledcalc.parts.entry import FIGURES, Entry
from ledcalc.values.units import AMPERE, MILLI, WATT, plain, show

SOURCE = "the library"
UNSTATED = "Not in the library, and so not checked: "
_NEEDED = {
    "capacitor": ("volts", "dielectric"),
    "inductor": ("isat", "dcr", "tolerance"),
    "diode": ("volts", "amperes", "variety"),
    "zener": ("tolerance",),
    "transistor": ("variety",),
    "led": ("vf",),
}


def _watts(design: Design, role: str, entry: Entry) -> float | None:
    """The most that it dissipates; None where that is too little to matter."""
    if role == "zener" and design.zener:
        return float(clamp.watts(design))
    whole: float | None
    if role == "ballast":
        whole, ohms = strings.ballast_watts(design), design.ballast
    elif role == "rset" and design.rset:
        whole, ohms = resistor_setting(design).watts(currents.summary(design).highest), design.rset
    else:
        return None
    # This is its share of a pair, whether in series or in parallel.
    own = entry.value or ohms
    return whole * min(own / ohms, ohms / own) if whole else None


def _amperes(design: Design, survey: Survey, role: str) -> float | None:
    """The most that an inductor or an LED carries continuously."""
    if role == "inductor":
        figures = stage_of(design).figures
        return survey.at_full_scale().greatest(lambda state: figures(state)["rms_ma"] * MILLI)
    banks = zip(currents.banks(design), currents.full_scale(design), strict=True)
    own = (amperes for bank, amperes in banks if role in ("led", f"led_{bank.name}"))
    return max((strings.highest_current(design, amperes) for amperes in own), default=None)


def height_outcomes(design: Design, role: str, entry: Entry) -> Iterator[Outcome]:
    if heights.is_too_high(design, entry.height):
        height = heights.millimetres(entry.height or 0)
        text = (
            f"{entry.number} is {height} high, over {heights.limit_text(design)}. Use a lower one."
        )
        rule = "inductor-height" if role == "inductor" else "package-height"
        yield Outcome(rule, "warning", True, text.__str__, entry.place, "max_height", ())


def rating_outcomes(design: Design, survey: Survey, role: str, entry: Entry) -> Iterator[Outcome]:
    """The limits for which only a library has figures. `check` applies these to a board too."""
    name, source = entry.number, entry.place
    if entry.watts and (watts := _watts(design, role, entry)) and watts > entry.watts:
        text = (
            f"{name} is rated {show(entry.watts, WATT)}, under the {show(watts, WATT, 3)} that it "
            f"can dissipate{' with the LEDs open' * (role == 'zener')}. Fit a larger one."
        )
        yield Outcome("component-rating", "error", True, text.__str__, source, role, CURRENT)
    is_rated = entry.kind in ("inductor", "led") and entry.amperes
    if is_rated and (amperes := _amperes(design, survey, role) or 0) > (entry.amperes or 0):
        text = (
            f"{name} is rated {show(entry.amperes or 0, AMPERE)}, under the "
            f"{show(amperes, AMPERE, 3)} that it can carry. Fit one that is rated higher."
        )
        inputs = EVERYTHING if role == "inductor" else CURRENT
        yield Outcome("component-rating", "error", True, text.__str__, source, "picks", inputs)
    if role == "zener" and (entry.tolerance or 0) > (assumed := clamp.TOLERANCE * 100):
        text = (
            f"{name} is within {plain(entry.tolerance or 0)}%, and the clamp is checked for "
            f"{plain(assumed)}%. Fit a tighter one."
        )
        yield Outcome("zener-clamp", "warning", True, text.__str__, source, role, ())


def loses_under_bias(entry: Entry) -> bool:
    return entry.kind == "capacitor" and (entry.dielectric or "X")[0] in "XYZ"


def bias_case(entry: Entry) -> str | None:
    """Its case, if the estimate under DC bias covers that size and its dielectric."""
    return entry.case if entry.case in CASES and loses_under_bias(entry) else None


def outcomes(design: Design, survey: Survey, role: str, entry: Entry) -> Iterator[Outcome]:
    """The rules on the figures that no design key holds."""
    yield from height_outcomes(design, role, entry)
    yield from rating_outcomes(design, survey, role, entry)
    if entry.kind == "capacitor":
        case = bias_case(entry)
        if entry.case in components.SMALL_CASES and loses_under_bias(entry):
            case = CASES[0]
        known = components.Capacitor(entry.value, entry.volts, entry.dielectric, case)
        yield from components.capacitor_outcomes(design, survey, design.circuit.roles[role], known)
    elif entry.kind == "diode":
        yield from components.diode_outcomes(design, survey, entry.volts, entry.amperes)
        text = f"{entry.number} is a PN junction diode. The datasheet asks for a Schottky."
        source = f"{design.part.name} Diode Selection"
        yield Outcome("diode-type", "warning", entry.schottky is False, text.__str__, source)


def unrated(design: Design, role: str, entry: Entry) -> list[str]:
    """The figures that `rating_outcomes` needs, and that the entry does not state."""
    needed = ["amperes"] if entry.kind in ("inductor", "led") else []
    needed += ["watts"] if _watts(design, role, entry) else []
    return [FIGURES[key].noun for key in needed if getattr(entry, key) is None]


def unstated(design: Design, role: str, entry: Entry) -> list[str]:
    """The figures that a rule needs, and that the entry does not state."""
    needed = list(_NEEDED.get(entry.kind, ()))
    needed += ["tolerance"] if entry.kind == "resistor" and role != "ballast" else []
    needed += ["height"] if design.max_height is not None else []
    nouns = [FIGURES[key].noun for key in needed if getattr(entry, key) is None]
    nouns += unrated(design, role, entry)
    is_biased = loses_under_bias(entry) and design.circuit.roles[role].stress != "none"
    return nouns + (["capacitance under bias"] if is_biased and not bias_case(entry) else [])


def added_to(design: Design, survey: Survey, found: list[Finding]) -> list[Finding]:
    """The design's findings, with those on its picks."""
    own, lacking = [], []
    reported = {(finding.rule, finding.severity, finding.key) for finding in found}
    for role, pick in design.stock.items():
        for rule, message in pick.faults:
            # Whoever stocks other LEDs or chips may still want to buy these.
            is_minor = rule == "library-no-match" and role not in design.circuit.roles
            own.append(Finding(rule, "note" if is_minor else "warning", message, SOURCE, "picks"))
        for entry in pick.entries:
            broken = outcome.findings(design.part, outcomes(design, survey, role, entry))
            own += (f for f in broken if (f.rule, f.severity, f.key) not in reported or not f.key)
            # The note on heights lists those.
            if nouns := [noun for noun in unstated(design, role, entry) if noun != "height"]:
                lacking.append(f"the {listed(nouns, 'and')} of {entry.number}")
    if lacking:
        message = f"{UNSTATED}{'; '.join(dict.fromkeys(lacking))}."
        own.append(Finding(heights.NOT_CHECKED, "note", message, SOURCE, "picks"))
    return heights.with_known(design, found, ()) + own
