"""The resistance on the RSET pin, and what dimming resistors add to the current."""

import math
from typing import NamedTuple

from ledcalc.boards.circuit import resistors
from ledcalc.boards.circuit.record import Circuit
from ledcalc.boards.circuit.resistors import Branch
from ledcalc.boards.records import Component
from ledcalc.design.currents import MILLI
from ledcalc.design.document import Design
from ledcalc.design.rules import current as current_rules
from ledcalc.design.rules import target
from ledcalc.errors import listed
from ledcalc.model import current
from ledcalc.values.units import OHM, plain, show, show_ma, significant

_SLIGHT = 1.15  # the datasheet's own dimming circuits add up to about this to the current


class Setting(NamedTuple):
    ref: str
    ohms: float
    tolerance: float | None  # None where the resistors do not state it
    at: Component


def setting(circuit: Circuit, design: Design) -> Setting | None:
    """What sets the full-scale current. None if it is not known, which other findings explain."""
    network = circuit.network
    unread = any(circuit.ratings(one).value is None for one in network.components)
    if network.adjustable or unread or not network.components:
        return None
    fixed, both = (
        _setting(circuit, design, b) for b in (network.fixed, network.fixed + network.dimming)
    )
    assert both is not None
    if both.ohms == 0:
        message = f"{both.ref} is 0 Ω, and shorts the RSET pin, so nothing sets the current."
        circuit.report(
            "rset-short", "error", message, both.at, circuit.part.need_rset().gain.source
        )
        return None
    _alternatives(circuit, network.fixed)
    if not network.dimming:
        return both
    pin = circuit.part.need_rset()
    # Full scale is with a switch closed, and without the slight load of a signal that is at 0 V.
    states = [state for state in ((both, fixed) if network.switched else (fixed, both)) if state]
    if design.ma:
        states.sort(key=lambda state: target.missed(design, current.full_scale(pin, state.ohms)))
    without, most = (
        show_ma(current.full_scale(pin, state.ohms) / MILLI if state else 0)
        for state in (fixed, both)
    )
    dimmers = [branch.component for branch in network.dimming]
    message = (
        f"{listed([one.ref for one in dimmers], 'and')} on the RSET pin can dim "
        f"{circuit.chip.ref}: the current is {without} with that path open and {most} with it at 0 "
        f"V. The {'second' if states[0] is both else 'first'} is taken as full scale."
    )
    circuit.report("rset-network", "note", message, dimmers[0])
    if states[0] is not both:
        brightest = current_rules.limit_findings(design.replace(rset=both.ohms))
        slight = states[0].ohms < both.ohms * _SLIGHT
        circuit.place([f for f in brightest if f.severity == "error" or not slight], dimmers[0])
    return states[0]


def _setting(circuit: Circuit, design: Design, branches: tuple[Branch, ...]) -> Setting | None:
    def ohms(one: Component) -> float:
        return circuit.ratings(one).value or 0.0

    def high(one: Component) -> float:
        return ohms(one) * (1 + (circuit.ratings(one).tolerance or 0) / 100)

    nominal = resistors.resistance(branches, ohms)
    if math.isinf(nominal):
        return None
    # A loose trimming resistor moves the whole by only its share.
    spread = resistors.resistance(branches, high) / nominal - 1 if nominal else 0.0
    least = significant(spread * 100, 2)
    stated = all(circuit.ratings(branch.component).tolerance for branch in branches)
    tolerance = least if stated or least > design.rset_tol else None
    at = branches[0].component
    return Setting(resistors.spelled(branches), significant(nominal), tolerance, at)


def _alternatives(circuit: Circuit, branches: tuple[Branch, ...]) -> None:
    for index, (one, ends) in enumerate(branches):
        for other, other_ends in branches[:index]:
            if (
                set(ends) == set(other_ends)
                and circuit.ratings(one).value == circuit.ratings(other).value
                and one.first("footprint") != other.first("footprint")
            ):
                message = (
                    f"{other.ref} and {one.ref} are both "
                    f"{show(circuit.ratings(one).value or 0, OHM)} and fitted, so they count in "
                    "parallel. If they are alternative footprints, mark one DNP."
                )
                circuit.report("rset-network", "note", message, one)


def tolerance(circuit: Circuit, design: Design, found: Setting) -> None:
    """Against the design's. The design rules hold it against the datasheet's."""
    advised = circuit.part.need_rset().tolerance
    if found.tolerance is None or found.tolerance <= design.rset_tol:
        return
    if advised is None or found.tolerance <= advised.max:
        stated = "rset_tol" in design.given
        message = (
            f"RSET's tolerance is {plain(found.tolerance)}%, looser than the "
            f"{plain(design.rset_tol)}% "
            f"{'that the design states' if stated else f'of the {design.series} series'}. "
            "Fit a closer resistor, or allow it with rset_tol."
        )
        circuit.report("rset-tolerance", "warning", message, found.at, "the design's rset_tol")
