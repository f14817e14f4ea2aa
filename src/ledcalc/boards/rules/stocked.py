"""The rules that a library's entries add to a board's components."""

from functools import partial

from ledcalc.boards.circuit.record import Circuit
from ledcalc.boards.records import Component
from ledcalc.design.rules import heights, picks
from ledcalc.design.rules.inquiry import Inquiry
from ledcalc.errors import listed
from ledcalc.findings.record import Finding


def _groups(circuit: Circuit) -> dict[str, list[Component]]:
    marked = {role: circuit.listed.get(role, []) for role in ("switch", "led")}
    found = {"driver": [circuit.chip], **marked, **circuit.roles}
    return found | ({"led": circuit.leds} if circuit.leds else {})


def amended(circuit: Circuit, inquiry: Inquiry, findings: list[Finding]) -> list[Finding]:
    """Add those rules' findings, and take back what was said for lack of the entries' heights."""
    design, added, measured = inquiry.design, [], []
    lacking: dict[str, None] = {}
    for role, group in _groups(circuit).items():
        for component in group:
            if entry := component.entry:
                # A Role cell may name the LED's bank. Otherwise it must bear the brightest.
                cell = component.first("role").lower()
                own = cell if role == "led" and cell.startswith("led_") else role
                rules = partial(picks.rating_outcomes, role=own, entry=entry)
                added += circuit.placed(inquiry.findings(rules), component)
                if nouns := picks.unrated(inquiry.cases[0].design, role, entry):
                    lacking[f"the {listed(nouns, 'and')} of {entry.number}"] = None
        if group and all(component.entry and component.entry.height for component in group):
            measured.append(role)
    if lacking:
        message = f"{picks.UNSTATED}{'; '.join(lacking)}."
        added.append(circuit.finding("not-checked", "note", message, source=picks.SOURCE))
    # The datasheet's list says nothing of a library's inductor, unless it is one of that list.
    is_stocked = any(inductor.entry for inductor in circuit.roles.get("inductor", ()))
    if "inductor" in measured or (is_stocked and not design.inductor_part):
        findings = [finding for finding in findings if finding.rule != "inductor-height"]
    return heights.with_known(design, findings, measured) + added


def remarks(circuit: Circuit) -> list[str]:
    entries = (inductor.entry for inductor in circuit.roles.get("inductor", ()))
    return [entry.remark for entry in entries if entry and entry.remark]
