"""Saying what could not be checked, with the candidates and the line that would bind them."""

import math

from ledcalc.boards.circuit.record import KINDS, Circuit, roles_of
from ledcalc.boards.records import Component
from ledcalc.boards.rules.passives import CAPACITORS
from ledcalc.design.currents import MILLI
from ledcalc.design.document import Design
from ledcalc.design.rules import components
from ledcalc.errors import listed
from ledcalc.model import current
from ledcalc.values.units import OHM, show, show_ma

_SHOWN = 4


def _ideal(design: Design, role: str) -> float:
    part = design.part
    if role == "rset":
        amperes = design.ma * MILLI if design.ma else part.limits.led_current.max * 0.7
        return design.rset or float(current.ideal_resistance(part.need_rset(), amperes))
    if role == "inductor":
        return design.inductor
    return {"cin": design.cin, "cout": design.cout}.get(
        role, components.recommended(design, CAPACITORS[role]).typ
    )


def _candidates(circuit: Circuit, design: Design, role: str) -> list[Component]:
    """The likeliest first."""
    nets = circuit.nets
    taken = {one for group in circuit.roles.values() for one in group}
    if role == "diode":
        found = nets.of_kind("rectifier") + nets.of_kind("diode")
        return [one for one in found[: _SHOWN * 4] if one not in taken]
    ranked = nets.nearest(KINDS[role], _ideal(design, role), circuit.part.boost)
    return [one for one in ranked[: _SHOWN * 4] if one not in taken]


def _how(circuit: Circuit, design: Design, picks: dict[str, str]) -> str:
    refs = {"driver": circuit.chip.ref} | design.refs | picks
    flags = ",".join(f"{role}={ref}" for role, ref in refs.items())
    table = ", ".join(f'{role} = "{ref}"' for role, ref in refs.items())
    return f"put refs = {{ {table} }} in the design" if design.origin else f"add --ref {flags}"


def why_no_current(circuit: Circuit, design: Design) -> str:
    part, chip = circuit.part, circuit.chip.ref
    if part.rset is None:
        return f"The {part.name} is set by firmware, and no current is given for {chip}. Give ma."
    start = f"The current of {chip} is not checked"
    if adjustable := circuit.network.adjustable:
        return f"{start}: {adjustable.ref} on its RSET pin has no one resistance."
    if "rset" in circuit.roles:
        return f"{start}, for want of a resistance on its RSET pin."
    start += ": nothing says which resistor is its RSET."
    found = _candidates(circuit, design, "rset")[:_SHOWN]
    if not found:
        return f"{start} No other resistor with a readable value is listed."

    def described(one: Component) -> str:
        ohms = circuit.ratings(one).value or math.inf
        milliamperes = current.full_scale(part.need_rset(), ohms) / MILLI
        return f"{one.ref} ({show(ohms, OHM)}, {show_ma(milliamperes)})"

    how = _how(circuit, design, {"rset": found[0].ref})
    return f"{start} Candidates: {listed(map(described, found))}. If it is {found[0].ref}, {how}."


def unbound(circuit: Circuit, design: Design) -> None:
    """The roles besides RSET, whose absence has a graver finding."""
    roles = [role for role in roles_of(circuit.part) if role not in (*circuit.roles, "rset")]
    if not roles or circuit.pinout:
        return
    picks: dict[str, str] = {}
    shared: dict[str, list[str]] = {}
    for role in roles:
        found = _candidates(circuit, design, role)
        refs = listed([one.ref for one in found[:_SHOWN]]) if found else "none"
        shared.setdefault(refs, []).append(role)
        if free := [one.ref for one in found if one.ref not in picks.values()]:
            picks[role] = free[0]
    lists = "; ".join(f"for {listed(names, 'and')}, {refs}" for refs, names in shared.items())
    message = (
        f"No component is bound to {listed(roles)} of {circuit.chip.ref}. Candidates: {lists}."
    )
    if picks:
        message += f" To check them, {_how(circuit, design, picks)}, with the right designators."
    circuit.report("not-checked", "note", message)


def unstated(circuit: Circuit, design: Design) -> None:
    """The ratings that neither the board nor the design gives."""
    lacking: dict[str, dict[str, None]] = {}
    for role, group in circuit.roles.items():
        for one in group if role != "cin" or len(group) == 1 else ():
            known = circuit.ratings(one)
            wanted: dict[str, object] = {
                "voltage rating": known.volts,
                "dielectric": known.dielectric,
            }
            if role == "rset":
                wanted = {"tolerance": known.tolerance or not known.value}
            elif role == "inductor":
                wanted = {"saturation current": known.amperes or design.isat}
            elif role == "diode":
                wanted = {"voltage rating": known.volts, "current rating": known.amperes}
            for what in (what for what, given in wanted.items() if not given):
                lacking.setdefault(what, {})[one.ref] = None
    if lacking:
        items = "; ".join(f"the {what} of {listed(refs, 'and')}" for what, refs in lacking.items())
        circuit.report("not-checked", "note", f"Not stated, and so not checked: {items}.")
