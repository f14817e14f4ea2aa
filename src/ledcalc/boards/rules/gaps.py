"""Saying what could not be checked, with the candidates and the line that would bind them."""

import math
from collections.abc import Iterator

from ledcalc.boards.circuit.nets import ACTIVE
from ledcalc.boards.circuit.record import Circuit
from ledcalc.boards.components import fitting
from ledcalc.boards.records import Component
from ledcalc.design.components import capacitors
from ledcalc.design.document import Design
from ledcalc.design.kinds.setting import resistor_setting
from ledcalc.errors import listed
from ledcalc.findings.record import Finding
from ledcalc.parts.circuit import ROLES
from ledcalc.values.units import MILLI, OHM, show, show_ma

_SHOWN = 4


def _ideal(design: Design, role: str) -> float:
    part = design.part
    if role in ("rset", "rdim"):
        amperes = design.ma * MILLI if design.ma else part.limits.most_per_led * 0.7
        rset = design.rset or float(resistor_setting(design).resistance(amperes))
        return rset if role == "rset" else design.rdim or rset * 10
    if role == "ballast":
        return design.ballast
    if role == "rfb":
        return design.need(Design.rfb)
    if role == "inductor":
        return design.inductor
    return capacitors.marked_value(design, ROLES[role])


def _candidates(circuit: Circuit, design: Design, role: str) -> list[Component]:
    """The likeliest first."""
    nets = circuit.nets
    taken = set(circuit.in_roles())
    if role == "diode":
        found = nets.of_kind("rectifier") + nets.of_kind("diode")
    else:
        found = nets.nearest(ROLES[role].kind, _ideal(design, role), circuit.table)
    return [component for component in found[: _SHOWN * 4] if component not in taken]


def _how(circuit: Circuit, design: Design, picks: dict[str, str]) -> str:
    refs = {"driver": circuit.chip.ref} | design.refs | picks
    flags = ",".join(f"{role}={ref}" for role, ref in refs.items())
    flags = f"'{flags}'" if "|" in flags else flags
    table = ", ".join(f'{role} = "{ref}"' for role, ref in refs.items())
    return f"put refs = {{ {table} }} in the design" if design.origin else f"add --ref {flags}"


def why_no_current(circuit: Circuit, design: Design) -> str:
    part, chip = circuit.part, circuit.chip.ref
    if "rset" not in circuit.table.roles:
        return f"The {part.name} is set by firmware, and no current is given for {chip}. Give ma."
    start = f"The current of {chip} is not checked"
    pin = circuit.setting_pin
    if adjustable := circuit.network.adjustable:
        return f"{start}: {adjustable.ref} on its {pin} pin has no fixed resistance."
    needed = ("rset", "rdim") if design.has_network else ("rset",)
    role = next((role for role in needed if role not in circuit.roles), None)
    if role is None:
        return f"{start}, because the resistance on its {pin} pin is not known."
    start += f": nothing says which resistor is its {'RSET' if role == 'rset' else role}."
    found = _candidates(circuit, design, role)[:_SHOWN]
    if not found:
        return f"{start} No other resistor with a readable value is listed."

    def described(resistor: Component) -> str:
        ohms = circuit.ratings(resistor).value or math.inf
        gives = f", {show_ma(resistor_setting(design).current(ohms) / MILLI)}"
        return f"{resistor.ref} ({show(ohms, OHM)}{gives if len(needed) == 1 else ''})"

    how = _how(circuit, design, {role: found[0].ref})
    return f"{start} Candidates: {listed(map(described, found))}. If it is {found[0].ref}, {how}."


def unbound(circuit: Circuit, design: Design) -> Iterator[Finding]:
    """The roles that no component fills. `current-unchecked` reports the RSET pin's resistors."""
    needed = {"rdim": design.has_network, "rfb": design.has_network, "ballast": design.ballast}
    needed["zener"] = design.zener is not None
    roles = [r for r in circuit.role_names if r not in circuit.roles and needed.get(r, True)]
    if circuit.pinout:
        return
    # A column that leaves out several roles marks only some components, and the others may do.
    lacking = roles if circuit.listed else []
    if lacking[1:]:
        lacking = [role for role in lacking if not _candidates(circuit, design, role)]
    yield from (_no_row(circuit, role) for role in lacking)
    yield from _no_switch(circuit, design)
    if roles := [role for role in roles if role not in (*lacking, "rset", "rdim")]:
        yield _not_bound(circuit, design, roles)


def _no_row(circuit: Circuit, role: str) -> Finding:
    message = (
        f"{circuit.chip.ref} lacks {ROLES[role].noun}: no row has the role {role}. Add the "
        "component, or write that in its Role cell."
    )
    return circuit.finding("component-missing", "error", message)


def _no_switch(circuit: Circuit, design: Design) -> Iterator[Finding]:
    rows = circuit.listed.get("switch", [])
    if design.method != "logic" or "rdim" not in circuit.listed or any(c.fitted for c in rows):
        return
    # An unmarked transistor, a chip's open-drain pin or a connector may do the switching.
    active = (c for kind in ACTIVE for c in circuit.nets.of_kind(kind) if c is not circuit.chip)
    if not rows and any(not component.first("role") for component in active):
        return
    why = fitting.not_fitted(rows) if rows else "no row has that role. Add it, or change method"
    message = f"The design dims by logic, but {circuit.chip.ref} lacks the switch: {why}."
    at = next(iter(rows), None)
    yield circuit.finding("component-missing", "error", message, at, "the design's method")


def _not_bound(circuit: Circuit, design: Design, roles: list[str]) -> Finding:
    picks: dict[str, str] = {}
    shared: dict[str, list[str]] = {}
    for role in roles:
        found = [component.ref for component in _candidates(circuit, design, role)]
        shared.setdefault(listed(found[:_SHOWN]) if found else "none", []).append(role)
        if free := [ref for ref in found if ref not in picks.values()]:
            picks[role] = "||".join(free[: design.strings if role == "ballast" else 1])
    lists = "; ".join(f"for {listed(names, 'and')}, {refs}" for refs, names in shared.items())
    message = (
        f"No component is bound to {listed(roles)} of {circuit.chip.ref}. Candidates: {lists}."
    )
    if picks:
        message += f" To check them, {_how(circuit, design, picks)}, with the right designators."
    return circuit.finding("not-checked", "note", message)


def _ratings_needed(circuit: Circuit, design: Design, role: str, component: Component) -> list[str]:
    known = circuit.ratings(component)
    stated: dict[str, dict[str, object]] = {
        "resistor": {"tolerance": known.tolerance or not known.value or role == "ballast"},
        "inductor": {"saturation current": known.amperes or design.isat},
        "diode": {"voltage rating": known.volts, "current rating": known.amperes},
        "zener": {"voltage": known.volts},
        "capacitor": {"voltage rating": known.volts, "dielectric": known.dielectric},
    }
    return [rating for rating, given in stated[ROLES[role].kind].items() if not given]


def unstated(circuit: Circuit, design: Design) -> Iterator[Finding]:
    """The ratings that neither the board nor the design gives."""
    lacking: dict[str, dict[str, None]] = {}
    for role, group in circuit.roles.items():
        for component in group if role != "cin" or len(group) == 1 else ():
            for rating in _ratings_needed(circuit, design, role, component):
                lacking.setdefault(rating, {})[component.ref] = None
    if lacking:
        items = "; ".join(f"the {what} of {listed(refs, 'and')}" for what, refs in lacking.items())
        yield circuit.finding("not-checked", "note", f"Not stated, and so not checked: {items}.")
