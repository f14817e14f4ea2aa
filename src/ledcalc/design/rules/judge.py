"""All the rules, applied to one design."""

from collections.abc import Iterator

from ledcalc.design import currents
from ledcalc.design.document import Design
from ledcalc.design.rules import components, current, limit, operating, steps, target
from ledcalc.design.survey import Survey
from ledcalc.design.survey import survey as surveyed
from ledcalc.findings.record import Finding, Severity
from ledcalc.model.conditions import Conditions
from ledcalc.model.evaluator import State
from ledcalc.model.numeric import Truth, either


def operating_findings(design: Design, survey: Survey) -> list[Finding]:
    return limit.apply(design.part, operating.limits(design), survey.nominal, survey.stacked)


def judge(design: Design, survey: Survey, chosen: bool = False) -> list[Finding]:
    """`chosen` says that ledcalc picked the resistor just now."""
    at_level = operating_findings(design, survey)
    return [
        *current.findings(design, chosen),
        *steps.level_findings(design),
        *at_level,
        *_dimmed(design, at_level),
        *_open_leds(design),
        *(components.inductor(design) if design.part.boost else ()),
        *components.capacitor(design, survey, "cin", Design.cin.given(design)),
        *components.capacitor(
            design, survey, "cout", Design.cout.given(design), design.cout_rating
        ),
    ]


def breaches(
    design: Design, real: current.Currents, state: State
) -> Iterator[tuple[str, Severity, Truth]]:
    """Each measurable rule, and where it is broken; for arrays of boards or of designs."""
    found = [
        *((one.rule, one.severity, one.broken(real)) for one in current.limits(design)),
        *((one.rule, one.severity, one.broken(state)) for one in operating.limits(design)),
        *components.breaches(design, state),
    ]
    if design.ma is not None and design.rset is not None:
        found.append((target.RULE, "error", target.missed(design, real.pin)))
    hits: dict[tuple[str, Severity], Truth] = {}
    for rule, severity, hit in found:
        hits[rule, severity] = either(hits.get((rule, severity), False), hit)
    return ((rule, severity, hit) for (rule, severity), hit in hits.items())


def control_findings(design: Design) -> list[Finding]:
    """The rules about the current, the level and the control signal."""
    found = steps.level_findings(design)
    if design.has_current:
        found += current.findings(design)
    if design.logic is not None:
        # The lowest supply is the worst for a pin whose maximum follows it.
        lowest = State(Conditions(design.vin.low, design.ambient.high, ()), None)
        found += limit.apply(design.part, operating.logic_limits(design), [lowest])
    return found


def _dimmed(design: Design, at_level: list[Finding]) -> list[Finding]:
    """A level must not hide what breaks at full scale, which is where most parts power up."""
    if currents.level_fraction(design) == 1:
        return []
    full, known = design.replace(level=None), {finding.rule for finding in at_level}
    found = [
        finding._replace(severity="warning", message=f"If not dimmed: {finding.message}")
        for finding in operating_findings(full, surveyed(full))
        if finding.rule not in known
    ]
    if design.part.networks:
        message = (
            f"The level is taken as PWM on {design.part.enable.pin}. A current that is dimmed at "
            "the RSET pin is less efficient: give it as ma, with no level."
        )
        found.append(Finding("level-method", "note", message, "the design's level", "level"))
    return found


def _open_leds(design: Design) -> list[Finding]:
    if not design.open_leds:
        return []
    part = design.part
    severity: Severity = "warning"
    if part.boost and not currents.live_strings(design):
        severity = "error"
        effect = (
            "No current flows, and the output rises to a protection level that the datasheet "
            "does not state; rate the output capacitor and the diode for more than "
            f"{part.boost.switch_absolute.max:g} V, or add a Zener clamp."
        )
    elif part.boost:
        effect = "The strings that are left carry the whole current; rate the LEDs for it."
    elif part.need_pump().open_led == "highest-mode":
        severity = "error" if design.open_leds >= design.leds else "warning"
        effect = (
            "The pump is taken to climb to its highest mode and its output clamp, which wastes "
            "power; disable that bank, or tie the pin to VOUT."
        )
    elif design.open_leds >= design.leds:
        severity, effect = "error", "No LED is left to light."
    else:
        severity, effect = "note", "The part ignores an open channel and keeps the others lit."
    count = "1 LED is" if design.open_leds == 1 else f"{design.open_leds} LEDs are"
    source = f"{part.name} {'Description' if part.boost else 'Protection Mode'}"
    return [Finding("open-led", severity, f"{count} open. {effect}", source, "open_leds")]
