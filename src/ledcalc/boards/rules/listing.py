"""Faults in how a component is listed: unreadable, at odds with itself, or there twice."""

from ledcalc.boards.circuit.record import NOUNS, Circuit
from ledcalc.boards.components.ratings import Ratings
from ledcalc.boards.records import Board, Component
from ledcalc.errors import quoted
from ledcalc.findings.record import SEVERITIES, Finding, Severity
from ledcalc.parts import catalogue

_EXAMPLES = {"rset": "4.7k", "inductor": "10uH"}


def conflicts(
    board: Board, one: Component, known: Ratings, gravest: Severity = "error"
) -> list[Finding]:
    """`gravest` softens the findings about a component that no driver depends on."""
    found = [
        board.finding(
            "value-conflict",
            max(severity, gravest, key=SEVERITIES.index),
            one,
            f"{one.ref} {what}. Correct one of them.",
        )
        for severity, what in known.conflicts
    ]
    if rival := one.rival:
        other = quoted(rival.label) if rival.fitted == one.fitted else "not fitted"
        message = (
            f"{one.ref} is {quoted(one.label)} here, but {other} on line {rival.line}. "
            "Only this listing is used; remove one."
        )
        found.append(board.finding("ref-duplicate", gravest, one, message))
    return found


def of_circuit(circuit: Circuit) -> None:
    board, driver, chip = circuit.nets.board, circuit.driver, circuit.chip
    circuit.findings += conflicts(board, chip, Ratings())
    if driver.conflict:
        message = (
            f"{chip.ref} is listed both as a {driver.name} and as {quoted(driver.conflict)}, which "
            "is another chip. Correct one of them."
        )
        circuit.report("value-conflict", "error", message)
    if driver.doubt:
        message = (
            f"{chip.ref} is listed as a {driver.name}, but its part number {quoted(driver.doubt)} "
            "looks like another chip's. Correct one of them."
        )
        circuit.report("value-conflict", "warning", message)
    if driver.name != driver.part.name:
        message = (
            f"{chip.ref} is the {driver.name}, and is checked with the {driver.part.name}'s "
            "figures. Its own limits may differ."
        )
        if driver.name.lower() in catalogue.names():
            message += f' To use them, write part = "{driver.name.lower()}" in the design.'
        circuit.report("driver-equivalent", "note", message, source=f"{driver.part.name} datasheet")
    for role, group in circuit.roles.items():
        # The supply's other capacitors belong to other chips.
        shared = role == "cin" and len(group) > 1 and role not in circuit.named
        for one in group:
            known = circuit.ratings(one)
            circuit.findings += conflicts(board, one, known, "note" if shared else "error")
            if known.doubt:
                needed = role == "rset" or role in circuit.named
                message = (
                    f"{one.ref}, {NOUNS[role]} of {chip.ref}, cannot be checked: {known.doubt}. "
                    f"Write its value in the form {_EXAMPLES.get(role, '1uF')}."
                )
                severity: Severity = "error" if needed else "note" if shared else "warning"
                circuit.report("value-unreadable", severity, message, one)
