"""The rules for a component whose figures come from a library. Keys may hold arrays."""

from collections.abc import Iterator

from ledcalc.design.components import capacitors, clamp
from ledcalc.design.document import Design
from ledcalc.design.kinds.setting import resistor_setting
from ledcalc.design.kinds.stage import Survey, stage_of
from ledcalc.design.operation import currents, leds, strings
from ledcalc.design.rules import components, heights
from ledcalc.design.rules.outcome import CURRENT, EVERYTHING, Inputs, Outcome
from ledcalc.errors import listed
from ledcalc.findings.record import Severity
from ledcalc.model.capacitor import CASES
from ledcalc.model.numeric import Num, anywhere, either, greatest, minimum, where
from ledcalc.parts.entry import FIGURES, Entry
from ledcalc.values.units import AMPERE, MILLI, VOLT, WATT, Unit, plain, show

SOURCE = "the library"
SAME = 1e-3  # the share by which two statements of one figure may differ
UNSTATED = "Not in the library, and so not checked: "
_NEEDED = {
    "capacitor": ("volts", "dielectric"),
    "inductor": ("isat", "dcr", "tolerance"),
    "diode": ("volts", "amperes", "vf", "variety"),
    "zener": ("tolerance",),
    "transistor": ("variety",),
    "led": ("vf",),
}


def _watts(design: Design, role: str, entry: Entry) -> Num | None:
    """Return the most that a pick dissipates, or None where that is too little to matter."""
    if role not in design.given:
        return None
    if role == "zener":
        return clamp.watts(design)
    if role == "ballast" and anywhere(design.ballast > 0):
        whole, ohms = strings.ballast_watts(design), design.ballast
    elif role == "rset":
        whole = resistor_setting(design).watts(currents.summary(design).highest)
        ohms = design.need(Design.rset)
    else:
        return None
    # This is its share of a pair, whether in series or in parallel.
    own = entry.value or ohms
    return None if whole is None else whole * minimum(own / ohms, ohms / own)


def _amperes(design: Design, survey: Survey, role: str) -> Num:
    """The most that an inductor or an LED carries continuously."""
    if role == "inductor":
        figures, full = stage_of(design).figures, survey.at_full_scale()
        states = (state for state in full.nominal + full.stacked if anywhere(state.point.running))
        own = [where(s.point.running, figures(s)["rms_ma"] * MILLI, 0.0) for s in states]
    else:
        banks = zip(currents.banks(design), currents.full_scale(design), strict=True)
        lit = (amperes for bank, amperes in banks if role in ("led", f"led_{bank.name}"))
        own = [strings.highest_current(design, amperes) for amperes in lit]
    return greatest([0.0, *own])


def height_outcomes(design: Design, role: str, entry: Entry) -> Iterator[Outcome]:
    def message() -> str:
        height, limit = heights.millimetres(entry.height or 0), heights.limit_text(design)
        return f"{entry.number} is {height} high, over {limit}. Use a lower one."

    rule = "inductor-height" if role == "inductor" else "package-height"
    broken = heights.is_too_high(design, entry.height)
    yield Outcome(rule, "warning", broken, message, entry.place, "max_height", ())


def rating_outcomes(design: Design, survey: Survey, role: str, entry: Entry) -> Iterator[Outcome]:
    """The limits for which only a library has figures. `check` applies these to a board too."""
    name, source = entry.number, entry.place

    def rated(most: float, real: Num, unit: Unit, text: str, key: str, inputs: Inputs) -> Outcome:
        def message() -> str:
            return f"{name} is rated {show(most, unit)}, under the {show(real, unit, 3)} {text}."

        return Outcome("component-rating", "error", real > most, message, source, key, inputs)

    if entry.watts and (watts := _watts(design, role, entry)) is not None:
        text = f"that it can dissipate{' with the LEDs open' * (role == 'zener')}. Fit a larger one"
        yield rated(entry.watts, watts, WATT, text, role, CURRENT)
    if entry.kind in ("inductor", "led") and entry.amperes:
        text = "that it can carry. Fit one that is rated higher"
        inputs = EVERYTHING if role == "inductor" else CURRENT
        yield rated(entry.amperes, _amperes(design, survey, role), AMPERE, text, "picks", inputs)
    if role == "zener" and (entry.tolerance or 0) > (assumed := clamp.TOLERANCE * 100):
        text = (
            f"{name} is within {plain(entry.tolerance or 0)}%, and the clamp is checked for "
            f"{plain(assumed)}%. Fit a tighter one."
        )
        yield Outcome("zener-clamp", "warning", True, text.__str__, source, role, ())


def _vf_outcome(design: Design, role: str, name: str, vf: float) -> Outcome:
    low, high = leds.stated_vf(design, role.partition("_")[2])

    def message() -> str:
        ends = listed(dict.fromkeys(show(end, VOLT) for end in (low, high)), "to")
        return f"{name} has a VF of {show(vf, VOLT)}, and the design {ends}."

    is_outside = either(vf < low * (1 - SAME), vf > high * (1 + SAME))
    return Outcome("design-difference", "warning", is_outside, message, SOURCE, "picks", ("vf",))


def loses_under_bias(entry: Entry) -> bool:
    return entry.kind == "capacitor" and (entry.dielectric or "X")[0] in "XYZ"


def bias_case(entry: Entry) -> str | None:
    """Return an entry's case, if the estimate under DC bias covers that size and dielectric."""
    return entry.case if entry.case in CASES and loses_under_bias(entry) else None


def outcomes(design: Design, survey: Survey, role: str, entry: Entry) -> Iterator[Outcome]:
    """The rules on the figures that no design key holds."""
    yield from height_outcomes(design, role, entry)
    yield from rating_outcomes(design, survey, role, entry)
    if entry.kind == "capacitor":
        own = design.circuit.roles[role]
        _, rating, case = capacitors.given(design, own)
        case = bias_case(entry) if entry.case else case
        if entry.case in components.SMALL_CASES and loses_under_bias(entry):
            case = CASES[0]
        known = components.Capacitor(entry.value, entry.volts or rating, entry.dielectric, case)
        yield from components.capacitor_outcomes(design, survey, own, known)
    elif entry.kind == "led" and entry.vf:
        yield _vf_outcome(design, role, entry.number, entry.vf)
    elif entry.kind == "diode":
        yield from components.diode_outcomes(design, survey, entry.volts, entry.amperes)
        text = f"{entry.number} is a PN junction diode. The datasheet asks for a Schottky."
        source = f"{design.part.name} Diode Selection"
        yield Outcome("diode-type", "warning", entry.schottky is False, text.__str__, source)


def unrated(design: Design, role: str, entry: Entry) -> list[str]:
    """The figures that `rating_outcomes` needs, and that the entry does not state."""
    needed = ["amperes"] if entry.kind in ("inductor", "led") else []
    needed += [] if _watts(design, role, entry) is None else ["watts"]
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


def of_design(design: Design, survey: Survey) -> Iterator[Outcome]:
    """The rules on all of a design's picks, and a note on what the library does not state."""
    lacking = {}
    for role, pick in design.stock.items():
        for rule, message in pick.faults:
            # Whoever stocks other LEDs or chips may still want to buy these.
            is_minor = rule == "library-no-match" and role not in design.circuit.roles
            severity: Severity = "note" if is_minor else "warning"
            yield Outcome(rule, severity, True, message.__str__, SOURCE, "picks", ())
        for entry in pick.entries:
            yield from outcomes(design, survey, role, entry)
            # The note on heights lists those.
            if nouns := [noun for noun in unstated(design, role, entry) if noun != "height"]:
                lacking[f"the {listed(nouns, 'and')} of {entry.number}"] = True
    text = f"{UNSTATED}{'; '.join(lacking)}."
    yield Outcome(heights.NOT_CHECKED, "note", bool(lacking), text.__str__, SOURCE, "picks", ())
