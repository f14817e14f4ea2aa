"""All the rules, applied to a driver's circuit. The board's values replace the design's."""

from collections.abc import Iterator
from typing import NamedTuple

from ledcalc.boards.circuit.record import Circuit
from ledcalc.boards.components import fitting
from ledcalc.boards.records import Component
from ledcalc.boards.rules import (
    agreement,
    ballast,
    capacity,
    differences,
    gaps,
    heights,
    listing,
    load,
    passives,
    rset,
)
from ledcalc.design.calculators.check import check_design
from ledcalc.design.components import inductors
from ledcalc.design.document import KEYS, Design
from ledcalc.design.kinds.stage import Survey
from ledcalc.design.operation import currents, remarks
from ledcalc.design.rules import current as current_rules
from ledcalc.design.rules import strings
from ledcalc.design.rules.inquiry import Inquiry, all_rules
from ledcalc.design.rules.outcome import Input, Outcome
from ledcalc.errors import listed
from ledcalc.findings.record import Finding
from ledcalc.values.readers import Span
from ledcalc.values.units import MILLI, VOLT, show

# Past this multiple of its rating a part delivers no such current, and the model would mislead.
_FAR_OVER = 2
_MOST_INDUCTORS = 8
_DEFAULTED: tuple[Input, ...] = ("leds", "vf", "vin")
NO_NETWORK = dict.fromkeys(key.name for key in KEYS.values() if key.group == "dimming")
_NO_CURRENT = NO_NETWORK | dict.fromkeys(("ma", "rset", "ma_a", "ma_b", "ma_c"))


class Verdict(NamedTuple):
    circuit: Circuit
    design: Design  # with the board's values
    setting: rset.Setting
    led_ma: float | None  # None if the current could not be checked
    defaults: dict[str, object]
    remarks: list[str]
    findings: list[Finding]
    is_bystander: bool = False


def judge(circuit: Circuit, intent: Design) -> Verdict:
    aim = {}
    if intent.ma is None and intent.rset is not None:  # the design's resistor gives the target
        aim = {"ma": currents.full_scale(intent)[0] / MILLI}
    has_rset = "rset" in circuit.table.roles
    setting = rset.setting(circuit, intent.replace(**aim)) if has_rset else rset.Setting()
    known = setting.rset is not None if has_rset else intent.has_current
    keys, said, findings = _supply(circuit, intent)
    keys |= setting.keys() | load.keys(circuit, intent)
    loaded = intent.replace(**(keys | ({} if known else _NO_CURRENT)))
    keys |= ballast.keys(circuit, loaded) | passives.capacitor_keys(circuit, intent)
    keys |= passives.diode_keys(circuit)
    keys |= passives.clamp_keys(circuit, intent)
    findings += passives.missing_clamp(circuit, intent)
    findings += *setting.findings, *load.findings(circuit, intent, loaded if known else None)
    findings += ballast.findings(circuit, loaded)
    # Inductors in parallel are alternative footprints, and each must meet the limits.
    choices: list[Component | None] = [*circuit.roles.get("inductor", ())[:_MOST_INDUCTORS]]
    for inductor in reversed(choices or [None]):
        own = keys | (passives.inductor_keys(circuit, intent, inductor) if inductor else {})
        findings += differences.findings(circuit, intent, own | load.counted(circuit, intent))
        built = intent.replace(**own)
        trial = _Trial(circuit, built.replace(**aim), known, inductor)
        findings += _of_design_alone(intent, trial)
        # A tolerance that the board states is judged with the setting, at its own resistor.
        findings += (
            f for f in trial.findings if f.rule != "rset-tolerance" or "rset_tol" not in keys
        )
    findings += *gaps.unbound(circuit, intent), *gaps.unstated(circuit, intent)
    if setting.rset and intent.ma is None and not aim:
        message = (
            f"No current is given for {circuit.chip.ref}, so its RSET is compared only with the "
            "part's limits. Give ma, as a flag or in a design, to catch a wrong resistor."
        )
        at = setting.rset.at
        findings.append(circuit.finding("target-missing", "note", message, at, "the design"))
    stated = *listing.of_circuit(circuit), *agreement.of_circuit(circuit)
    said = (remarks.of_operating_point(built) if known else []) + said
    return Verdict(
        circuit,
        built,
        setting,
        max(currents.full_scale(built)) / MILLI if known else None,
        trial.defaults(),
        said + passives.bias_remarks(circuit, built) + trial.remarks,
        [listing.with_columns(circuit, f) for f in (*circuit.faults, *stated, *findings)],
    )


def known_load(circuit: Circuit, design: Design) -> dict[Input, bool]:
    """Whether the LEDs and the supply are known. Each that is not multiplies the cases to try."""
    assumed, given = circuit.table.assumes_defaults, design.given
    return {
        "leds": load.is_counted(circuit, design),
        "vf": assumed or "vf" in given or "led_type" in given,
        "vin": assumed or "vin" in given,
    }


def _of_design_alone(intent: Design, trial: "_Trial") -> list[Finding]:
    """The faults that a design file has on its defaults, unless the board's values cure them.

    No finding on a board rests on a default, but adding a board must not hide these.
    """
    unknown = trial.inquiry.unknown
    names = [name for name in _DEFAULTED if name in unknown]
    if not (intent.origin and intent.has_current and names) or "current" in unknown:
        return []
    found = {(f.rule, f.severity) for f in trial.findings}
    alone = check_design(intent).findings
    lost = [f for f in alone if f.severity != "note" and (f.rule, f.severity) not in found]
    if not lost:
        return []
    assumed = _Trial(trial.circuit, trial.built, True, trial.inductor, assumes_defaults=True)
    broken = {f.rule for f in assumed.findings if f.severity != "note"}
    why = f"This is the design by itself, on the default {listed(names, 'and')}."
    return [f._replace(message=f"{f.message} {why}") for f in lost if f.rule in broken]


def _supply(circuit: Circuit, design: Design) -> tuple[dict[str, object], list[str], list[Finding]]:
    if not circuit.feeds:
        return {}, [], []
    from ledcalc.boards.rules import supply  # a BOM does not need it

    return supply.named_rail(circuit, design)


class _Trial:
    """The wiring check and the design rules, for a design that has the board's values."""

    def __init__(
        self,
        circuit: Circuit,
        built: Design,
        known: bool,
        inductor: Component | None,
        assumes_defaults: bool = False,
    ) -> None:
        self.circuit, self.built, self.inductor = circuit, built, inductor
        self.remarks: list[str] = []
        self.findings: list[Finding] = []
        self._of_load: capacity.LoadRules = lambda _: []
        amperes = max(currents.full_scale(built)) if known else 0.0
        is_plausible = 0 < amperes <= built.part.limits.headline_current.max * _FAR_OVER
        unknown = self._unknown(is_plausible)
        unknown = [name for name in unknown if not (assumes_defaults and name in _DEFAULTED)]
        self.inquiry = Inquiry(_without_own_rules(circuit, built), unknown)
        self._check_wiring(unknown)
        found = current_rules.findings(built) if amperes and not is_plausible else []
        found += self.inquiry.findings(self._rules)
        self.findings += (_placed(circuit, built, _with_cause(circuit, f), inductor) for f in found)
        self.findings += passives.capacitor_findings(circuit, self.inquiry, built)
        self.findings += passives.diode_findings(circuit, self.inquiry)
        if built.zener is None and passives.has_unread_clamp(circuit):  # a note asks for it
            self.findings = [f for f in self.findings if f.rule != "open-led-rating"]
        self.findings += heights.findings(circuit, built, inductor)
        self.remarks += capacity.remarks(circuit, self.inquiry, self._rules, self._of_load)
        if circuit.nets.board.has_entries:
            from ledcalc.boards.rules import stocked  # only a library needs it

            self.findings += stocked.findings(circuit, self.inquiry, built)
            self.remarks += stocked.remarks(circuit)
        if note := self.inquiry.unchecked(["current"] if "rset" in circuit.table.roles else []):
            self.findings += circuit.placed([note], circuit.chip)

    def _unknown(self, has_current: bool) -> list[Input]:
        circuit, given = self.circuit, self.built.given
        is_unnamed = self.inductor and circuit.ratings(self.inductor).only_number
        is_known: dict[Input, bool] = {
            "current": has_current,
            **known_load(circuit, self.built),
            "inductor": not is_unnamed or "inductor" in given or "inductor_part" in given,
        }
        return [name for name in is_known if not is_known[name]]

    def _check_wiring(self, unknown: list[Input]) -> None:
        circuit, design = self.circuit, self.inquiry.design
        if not (circuit.pinout and circuit.graph):
            return
        from ledcalc.boards.rules import wiring  # a BOM does not need it

        account = wiring.account(circuit, circuit.graph, self.inquiry)
        self.findings, self.remarks, least, self._of_load = account
        if least < design.vin.low:
            self.inquiry = Inquiry(design.replace(vin=Span(least, design.vin.high)), unknown)
            self.remarks.append(
                f"After the drop on its way, the supply starts at {show(least, VOLT, 3)}."
            )

    def _rules(self, design: Design, states: Survey) -> Iterator[Outcome]:
        """A ballast balances the strings even if its drop is not added, or its value is unknown."""
        has_ballast = bool(self.circuit.roles.get("ballast"))
        for each in all_rules(design, states):
            if not (has_ballast and each.rule == "string-ballast"):
                yield each
        if has_ballast and (ohms := ballast.traced(self.circuit)) is not None:
            yield from strings.outcomes(design.replace(ballast=ohms))

    def defaults(self) -> dict[str, object]:
        used = inductors.defaults(self.built, self.inquiry.cases[-1].design)
        return {key: value for key, value in used.items() if key not in self.inquiry.unknown}


def _without_own_rules(circuit: Circuit, design: Design) -> Design:
    """The board's capacitors and heights are judged separately, each at its own line."""
    design = design.replace(max_height=None)
    for role in ("cin", "cout"):
        if circuit.roles.get(role):
            design = design.replace(**{role: None, f"{role}_case": None})
    if any(circuit.ratings(capacitor).volts for capacitor in circuit.roles.get("cout", ())):
        return design.replace(cout_rating=None)
    return design


def _with_cause(circuit: Circuit, finding: Finding) -> Finding:
    """A current that misses its target may be due to a resistor that is marked as not fitted."""
    if finding.rule != current_rules.TARGET or circuit.pinout is None:
        return finding
    if unfitted := circuit.unfitted_resistors():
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
