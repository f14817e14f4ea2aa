"""All the rules, applied to one driver's circuit. The board's values replace the design's."""

from typing import Any, NamedTuple

from ledcalc.boards.circuit.record import Circuit
from ledcalc.boards.records import Component
from ledcalc.boards.rules import differences, gaps, listing, load, passives, rset
from ledcalc.design import currents, inductors
from ledcalc.design.currents import MILLI
from ledcalc.design.document import Design
from ledcalc.design.rules import current as current_rules
from ledcalc.design.rules.judge import judge as design_rules
from ledcalc.design.survey import survey
from ledcalc.findings.record import Finding
from ledcalc.model.current import full_scale

# Past this multiple of its rating a part delivers no such current, and the model would mislead.
_FAR_OVER = 2
_STAND_IN_MA = 5.0  # lights any LED; the capacitors' voltages hardly depend on it
# The rules that hold whatever the current is.
_WITHOUT_CURRENT = {
    *("supply-range", "supply-absolute", "ambient-range", "vf-range", "led-count", "logic-low"),
    *("logic-absolute", "switch-voltage", "inductor-value", "capacitor-value", "capacitor-rating"),
}


class Verdict(NamedTuple):
    design: Design  # with the board's values
    setting: rset.Setting | None
    led_ma: float | None  # None if the current could not be checked
    defaults: dict[str, object]


def judge(circuit: Circuit, intent: Design) -> Verdict:
    """The findings go to `circuit`."""
    listing.of_circuit(circuit)
    aimed = intent
    if intent.ma is None and intent.rset is not None:  # the design's resistor says what is wanted
        aimed = intent.replace(ma=full_scale(intent.part.need_rset(), intent.rset) / MILLI)
    found = rset.setting(circuit, aimed) if circuit.part.rset else None
    values = load.keys(circuit, intent) | _capacitor_keys(circuit)
    if found:
        values |= {"rset": found.ohms, "rset_tol": found.tolerance}
        rset.tolerance(circuit, intent, found)
    values = {key: value for key, value in values.items() if value is not None}
    # Inductors side by side are alternative footprints, and each must do.
    choices: list[tuple[Component | None, dict[str, Any]]] = [
        (one, _inductor_keys(circuit, one)) for one in circuit.roles.get("inductor", ())[:8]
    ]
    defaults: dict[str, object] = {}
    for inductor, keys in reversed(choices or [(None, {})]):
        differences.report(circuit, intent, values | keys)
        defaults = _apply(circuit, aimed.replace(**values, **keys), inductor)
        real = intent.replace(**values, **keys)
    gaps.unbound(circuit, intent)
    gaps.unstated(circuit, intent)
    known = found is not None if circuit.part.rset else intent.has_current
    led_ma = max(currents.full_scale(real)) / MILLI if known else None
    if found and aimed.ma is None:
        message = (
            f"No current is given for {circuit.chip.ref}, so its RSET is held only against the "
            "part's limits. Give ma, as a flag or in a design, to catch a wrong resistor."
        )
        circuit.report("target-missing", "note", message, found.at, "the design")
    return Verdict(real, found, led_ma, defaults)


def _capacitor_keys(circuit: Circuit) -> dict[str, Any]:
    groups = {role: circuit.roles.get(role, []) for role in ("cin", "cout")}
    volts = min(filter(None, (circuit.ratings(one).volts for one in groups["cout"])), default=None)
    farads = {role: passives.farads(circuit, group) for role, group in groups.items()}
    return farads | {"cout_rating": volts}


def _inductor_keys(circuit: Circuit, one: Component) -> dict[str, Any]:
    known = circuit.ratings(one)
    keys = {
        "inductor": known.value,
        "inductor_tol": known.tolerance,
        "isat": known.amperes,
        "dcr": known.dcr,
    }
    return {key: value for key, value in keys.items() if value is not None}


def _apply(circuit: Circuit, design: Design, inductor: Component | None) -> dict[str, object]:
    """The design rules. Returns the defaults that they rest on."""
    rating = circuit.part.limits.headline_current.max
    amperes = max(currents.full_scale(design)) if design.has_current else 0.0
    findings: list[Finding] = []
    sane = 0 < amperes <= rating * _FAR_OVER
    if amperes and not sane:
        findings = current_rules.findings(design)
    state = (
        design
        if sane
        else design.replace(rset=None, ma=_STAND_IN_MA, ma_a=None, ma_b=None, ma_c=None)
    )
    # The capacitors on the board are judged one by one, below.
    for role in ("cin", "cout"):
        if circuit.roles.get(role):
            state = state.replace(**{role: None})
    if any(circuit.ratings(one).volts for one in circuit.roles.get("cout", ())):
        state = state.replace(cout_rating=None)
    complete = inductors.with_inductor(state)
    states = survey(complete)
    judged = design_rules(complete, states)
    findings += judged if sane else (one for one in judged if one.rule in _WITHOUT_CURRENT)
    for finding in findings:
        at = differences.at_fault(circuit, finding.key)
        if at and inductor and at in circuit.roles.get("inductor", ()):
            at = inductor
        if (
            at is None
            and design.origin
            and finding.key in design.origin.lines
            and not (finding.key in ("leds", "strings") and circuit.loads)
        ):
            circuit.findings.append(design.place(finding)._replace(ref=circuit.chip.ref))
        else:
            circuit.place([finding], at or circuit.chip)
    passives.capacitors(circuit, complete, states)
    passives.diodes(circuit, complete, states)
    return inductors.defaults(design, complete)
