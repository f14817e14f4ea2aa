"""All the rules, applied to a driver's circuit. The board's values replace the design's."""

from collections.abc import Iterator
from typing import NamedTuple

from ledcalc.boards.circuit import resistors
from ledcalc.boards.circuit.record import Circuit
from ledcalc.boards.components import fitting
from ledcalc.boards.records import Component
from ledcalc.boards.rules import (
    agreement,
    ballast,
    differences,
    gaps,
    listing,
    load,
    passives,
    rset,
)
from ledcalc.design.components import inductors
from ledcalc.design.document import KEYS, Design
from ledcalc.design.operation import currents, remarks
from ledcalc.design.operation.survey import survey
from ledcalc.design.rules import current as current_rules
from ledcalc.design.rules import outcome, strings
from ledcalc.design.rules.judge import judge as design_rules
from ledcalc.findings.record import Finding
from ledcalc.values.units import MILLI

# Past this multiple of its rating a part delivers no such current, and the model would mislead.
_FAR_OVER = 2
_MOST_INDUCTORS = 8
NO_NETWORK = dict.fromkeys(key.name for key in KEYS.values() if key.group == "dimming")
# Used if the current is unknown. It lights any LED, and the voltages hardly depend on it.
_STAND_IN = NO_NETWORK | dict.fromkeys(("rset", "ma_a", "ma_b", "ma_c")) | {"ma": 5.0}
# The rules that hold whatever the current is.
_WITHOUT_CURRENT = {
    *("supply-range", "supply-absolute", "ambient-range", "vf-range", "led-count", "logic-low"),
    *("logic-absolute", "switch-voltage", "inductor-value", "capacitor-value", "capacitor-rating"),
}


class Verdict(NamedTuple):
    circuit: Circuit
    design: Design  # with the board's values
    setting: rset.Setting
    led_ma: float | None  # None if the current could not be checked
    defaults: dict[str, object]
    remarks: list[str]
    findings: list[Finding]


def judge(circuit: Circuit, intent: Design) -> Verdict:
    aim = {}
    if intent.ma is None and intent.rset is not None:  # the design's resistor gives the target
        aim = {"ma": currents.full_scale(intent)[0] / MILLI}
    setting = rset.setting(circuit, intent.replace(**aim)) if circuit.part.rset else rset.Setting()
    known = setting.rset is not None if circuit.part.rset else intent.has_current
    keys = setting.keys() | load.keys(circuit, intent)
    loaded = intent.replace(**keys) if known else intent.replace(**(keys | _STAND_IN))
    keys |= ballast.keys(circuit, loaded) | passives.capacitor_keys(circuit, intent)
    findings = [
        *circuit.faults,
        *listing.of_circuit(circuit, passives.clamps(circuit)),
        *agreement.of_circuit(circuit),
        *setting.findings,
        *load.findings(circuit, intent, loaded if known else None),
        *ballast.findings(circuit, loaded, known),
    ]
    # Inductors in parallel are alternative footprints, and each must meet the limits.
    choices: list[Component | None] = [*circuit.roles.get("inductor", ())[:_MOST_INDUCTORS]]
    for inductor in reversed(choices or [None]):
        own = keys | (passives.inductor_keys(circuit, intent, inductor) if inductor else {})
        findings += differences.findings(circuit, intent, own | load.counted(circuit, intent))
        built = intent.replace(**own)
        evaluated = built.replace(**aim) if known else built.replace(**_STAND_IN)
        found = _design_findings(circuit, evaluated, known, inductor)
        # A tolerance that the board states is judged with the setting, at its own resistor.
        findings += (f for f in found if f.rule != "rset-tolerance" or "rset_tol" not in keys)
    findings += *gaps.unbound(circuit, intent), *gaps.unstated(circuit, intent)
    if setting.rset and intent.ma is None and not aim:
        message = (
            f"No current is given for {circuit.chip.ref}, so its RSET is compared only with the "
            "part's limits. Give ma, as a flag or in a design, to catch a wrong resistor."
        )
        at = setting.rset.at
        findings.append(circuit.finding("target-missing", "note", message, at, "the design"))
    complete = inductors.with_inductor(_plausible(evaluated))
    return Verdict(
        circuit,
        built,
        setting,
        max(currents.full_scale(built)) / MILLI if known else None,
        inductors.defaults(built, complete),
        (remarks.of_operating_point(built) if known else [])
        + passives.bias_remarks(circuit, built)
        + gaps.polarity_remarks(circuit),
        [listing.with_columns(circuit, finding) for finding in findings],
    )


def _plausible(design: Design) -> Design:
    """The design, or a stand-in if the part could not deliver its current."""
    rating = design.part.limits.headline_current.max
    is_plausible = 0 < max(currents.full_scale(design)) <= rating * _FAR_OVER
    return design if is_plausible else design.replace(**_STAND_IN)


def _design_findings(
    circuit: Circuit, built: Design, known: bool, inductor: Component | None
) -> Iterator[Finding]:
    """The design rules. `known` is false if the current in `built` is only a stand-in."""
    plausible = _plausible(built)
    design = inductors.with_inductor(_without_capacitors(circuit, plausible))
    states = survey(design)
    found = design_rules(design, states)
    if known and plausible is built:
        found = _with_traced_ballast(circuit, design, found)
    else:
        found = [finding for finding in found if finding.rule in _WITHOUT_CURRENT]
        if known and max(currents.full_scale(built)):
            found = current_rules.findings(built) + found
    yield from (_placed(circuit, built, _with_cause(circuit, f), inductor) for f in found)
    yield from passives.capacitor_findings(circuit, design, states, built)
    yield from passives.diode_findings(circuit, design, states)


def _without_capacitors(circuit: Circuit, design: Design) -> Design:
    """The capacitors on the board are judged separately, each at its own line."""
    for role in ("cin", "cout"):
        if circuit.roles.get(role):
            design = design.replace(**{role: None, f"{role}_case": None})
    if any(circuit.ratings(capacitor).volts for capacitor in circuit.roles.get("cout", ())):
        return design.replace(cout_rating=None)
    return design


def _with_traced_ballast(circuit: Circuit, design: Design, found: list[Finding]) -> list[Finding]:
    """A ballast balances the strings even if its drop is not added, or its value is not known."""
    if not circuit.roles.get("ballast"):
        return found
    found = [finding for finding in found if finding.rule != "string-ballast"]
    if (ohms := ballast.traced(circuit)) is None:
        return found
    return found + outcome.findings(design.part, strings.outcomes(design.replace(ballast=ohms)))


def _with_cause(circuit: Circuit, finding: Finding) -> Finding:
    """A current that misses its target may be due to a resistor that is marked as not fitted."""
    if finding.rule != current_rules.TARGET or circuit.pinout is None:
        return finding
    if unfitted := resistors.unfitted(circuit.nets, circuit.pinout.nets["RSET"]):
        cause = f"On the same pin, {fitting.not_fitted(unfitted)}."
        return finding._replace(message=f"{finding.message} {cause}")
    return finding


def _placed(
    circuit: Circuit, design: Design, finding: Finding, inductor: Component | None
) -> Finding:
    """The finding at the component or the design line that gives the value at fault."""
    at = differences.at_fault(circuit, finding.key)
    if at in circuit.roles.get("inductor", ()):
        at = inductor
    is_counted = finding.key in ("leds", "strings", "ballast") and circuit.loads
    if at is None and design.origin and finding.key in design.origin.lines and not is_counted:
        return design.place(finding)._replace(ref=circuit.chip.ref)
    return circuit.nets.board.place(finding, at or circuit.chip)
