"""`ledcalc check` on boards: every driver on each, held against its design."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from ledcalc.boards import pairing
from ledcalc.boards.circuit import binding
from ledcalc.boards.circuit.drivers import known_names
from ledcalc.boards.circuit.nets import Nets
from ledcalc.boards.circuit.record import Circuit, roles_of
from ledcalc.boards.components.ratings import UNITS, Ratings, may_conflict
from ledcalc.boards.inputs import Job
from ledcalc.boards.inventory import rating_keys
from ledcalc.boards.records import Board
from ledcalc.boards.rules import gaps, listing
from ledcalc.boards.rules.judge import Verdict, judge
from ledcalc.design import loading
from ledcalc.design.calculators.check import Checked, check_design, summarise
from ledcalc.design.document import KEYS, Design
from ledcalc.design.loading import Entry
from ledcalc.design.report import Report, Row
from ledcalc.errors import InputError, listed
from ledcalc.findings.record import Finding, Severity, settle


def calculate(jobs: Sequence[Job], flags: Mapping[str, Any]) -> Report:
    checked: list[Checked] = []
    findings: list[Finding] = []
    for board, entries in jobs:
        if board is None:
            checked += (check_design(loading.build(entry, flags)) for entry in entries)
        else:
            drivers, others = _check_board(board, entries, flags)
            checked += drivers
            findings += others
    return summarise(checked, findings)


def _check_board(
    board: Board, entries: Sequence[Entry], flags: Mapping[str, Any]
) -> tuple[list[Checked], list[Finding]]:
    """Each driver's result, and the findings that belong to none."""
    intents = pairing.intents(entries, flags)
    paired, nets = pairing.Pairing(board, intents, flags), Nets(board)
    circuits = [binding.find_circuit(nets, driver, design.refs) for driver, design in paired.pairs]
    designs = [design for _, design in paired.pairs]
    verdicts = list(map(judge, circuits, designs))
    severity: Severity = "error" if all(v.led_ma is None for v in verdicts) else "warning"
    checked = []
    for circuit, design, verdict in zip(circuits, designs, verdicts, strict=True):
        if verdict.led_ma is None:
            circuit.report("current-unchecked", severity, gaps.why_no_current(circuit, design))
        findings = settle(circuit.findings, design.ignore)
        checked.append(Checked(_written(circuit, verdict), _row(circuit, verdict), findings))
    waived = [loading.read_keys(Entry({}), flags), *(intent.keys for intent in intents)]
    ignore = {rule for keys in waived for rule in keys.get("ignore", ())}
    return checked, paired.findings + settle(_elsewhere(nets, paired, circuits), ignore)


def _elsewhere(nets: Nets, paired: pairing.Pairing, circuits: list[Circuit]) -> list[Finding]:
    board, found = nets.board, []
    if not circuits:
        message = (
            f"No fitted driver is among the {len(board.components):,} components; ledcalc looks "
            f"for the {listed(known_names())}. If one goes by another name, give --part and --ref "
            "driver=U1."
        )
        found.append(board.finding("driver-missing", "error", None, message))
    for driver in paired.listed:
        if not driver.component.fitted:
            message = f"This {driver.name} is marked as not fitted, so it is not checked."
            found.append(board.finding("driver-not-fitted", "note", driver.component, message))
    judged = {one for c in circuits for group in ([c.chip], *c.roles.values()) for one in group}
    for one, kind in nets.kind.items() if circuits else ():
        if one.fitted and one not in judged:
            known = (
                nets.ratings(one, brief=True) if kind in UNITS and may_conflict(one) else Ratings()
            )
            found += listing.conflicts(board, one, known, "note")
    return found


def _row(circuit: Circuit, verdict: Verdict) -> Row:
    design, setting = verdict.design, verdict.setting
    components = [
        {"role": role, "ref": one.ref, "line": one.line, "read_as": str(circuit.ratings(one))}
        | rating_keys(circuit.ratings(one))
        for role in roles_of(circuit.part)
        for one in circuit.roles.get(role, ())
    ]
    return {
        "ref": circuit.chip.ref,
        "part": design.part_name,
        "rset_ref": setting.ref if setting else None,
        "rset_ohm": setting.ohms if setting else None,
        "led_ma": verdict.led_ma,
        "wanted_ma": design.ma,
        "leds": design.given.get("leds"),
        "strings": design.given.get("strings"),
        "file": circuit.nets.board.file,
        "line": circuit.chip.line,
        "found_by": circuit.pinout.basis if circuit.pinout else "refs",
        "defaults": verdict.defaults,
        "components": components or None,
    }


def _written(circuit: Circuit, verdict: Verdict) -> Design:
    """The design as built, with only what a design file can hold, so that it reads back."""
    refs = {"driver": circuit.chip.ref}
    for role, group in circuit.roles.items():
        if group and role != "rset":
            refs[role] = "+".join(one.ref for one in group)
    if verdict.setting and "," not in verdict.setting.ref:
        refs["rset"] = verdict.setting.ref
    order = ("driver", *roles_of(circuit.part))
    refs = {role: refs[role] for role in order if role in refs and len(refs[role]) <= 80}
    given = {}
    for key, value in {**verdict.design.given, "refs": verdict.design.refs | refs}.items():
        with suppress(InputError):
            given[key] = KEYS[key].read(KEYS[key].written(value))
    return Design(circuit.part, given, verdict.design.part_name)
