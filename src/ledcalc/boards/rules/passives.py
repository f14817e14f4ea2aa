"""The design rules for capacitors, inductors, diodes and clamps, applied to the board's own."""

import math
from collections.abc import Iterator
from functools import partial

from ledcalc.boards.circuit.record import Circuit, some_of
from ledcalc.boards.components import traits
from ledcalc.boards.components.kinds import other_than_schottky
from ledcalc.boards.components.ordered import VALUE_FIELDS
from ledcalc.boards.components.ratings import same
from ledcalc.boards.records import Component
from ledcalc.design.components import capacitors
from ledcalc.design.document import Design
from ledcalc.design.kinds.stage import stage_of
from ledcalc.design.rules import components
from ledcalc.design.rules.components import SMALL_CASES, Capacitor
from ledcalc.design.rules.inquiry import Inquiry
from ledcalc.errors import listed, quoted
from ledcalc.findings.record import Finding
from ledcalc.model.capacitor import CASES
from ledcalc.parts.circuit import ROLES, Role

CAPACITORS = {name: role for name, role in ROLES.items() if role.kind == "capacitor"}


def _farads(circuit: Circuit, group: list[Component]) -> float | None:
    """Of capacitors in parallel; None unless all are known."""
    values = [circuit.ratings(capacitor).value for capacitor in group]
    return sum(filter(None, values)) if values and None not in values else None


def _loses_under_bias(circuit: Circuit, capacitor: Component) -> bool:
    return (circuit.ratings(capacitor).dielectric or "X")[0] in "XYZ"


def _case(circuit: Circuit, capacitor: Component, default: str | None) -> str | None:
    """Its case, if the estimate under DC bias covers that size and its dielectric."""
    case = circuit.ratings(capacitor).case or default
    return case if case in CASES and _loses_under_bias(circuit, capacitor) else None


def _is_small(circuit: Circuit, capacitor: Component) -> bool:
    return circuit.ratings(capacitor).case in SMALL_CASES and _loses_under_bias(circuit, capacitor)


def bias_remarks(circuit: Circuit, built: Design) -> list[str]:
    """Names the ceramic capacitors that have no estimate under DC bias."""
    found = [
        capacitor
        for name, role in CAPACITORS.items()
        for case in [capacitors.given(built, role).case]
        for capacitor in circuit.roles.get(name, ())
        if _loses_under_bias(circuit, capacitor) and not _case(circuit, capacitor, case)
    ]
    if not found:
        return []
    needs = f"that needs a case from {CASES[0]} to {CASES[-1]}"
    return [f"Capacitance under bias is not estimated for {some_of(found)}: {needs}."]


def capacitor_keys(circuit: Circuit, design: Design) -> dict[str, object]:
    """The design keys that the board's capacitors settle. None removes the design's key."""
    keys: dict[str, object] = {}
    for name in ("cin", "cout"):
        if group := circuit.roles.get(name):
            keys |= {name: farads} if (farads := _farads(circuit, group)) else {}
            # The key is for a single capacitor of the whole value.
            own = _case(circuit, group[0], capacitors.given(design, CAPACITORS[name]).case)
            keys[f"{name}_case"] = own if len(group) == 1 else None
    volts = [circuit.ratings(capacitor).volts for capacitor in circuit.roles.get("cout", ())]
    return keys | ({"cout_rating": min(filter(None, volts))} if any(volts) else {})


def diode_keys(circuit: Circuit) -> dict[str, object]:
    """Only a library gives a forward drop."""
    drops = [d.entry.vf for d in circuit.roles.get("diode", ()) if d.entry and d.entry.vf]
    return {"diode_vf": max(drops)} if drops else {}


def inductor_keys(circuit: Circuit, design: Design, inductor: Component) -> dict[str, object]:
    known = circuit.ratings(inductor)
    stated = {
        "inductor": known.value,
        "inductor_tol": known.tolerance,
        "isat": known.amperes,
        "dcr": known.dcr,
    }
    keys: dict[str, object] = {key: value for key, value in stated.items() if value is not None}
    numbers = inductor.all("mpn")
    texts = numbers or inductor.all(*VALUE_FIELDS, "description")
    rows = (circuit.table.find_inductor(word) for text in texts for word in (text, *text.split()))
    row = next(filter(None, rows), None)
    if row and same(row.inductance, known.value or row.inductance):
        return keys | {"inductor": row.inductance, "inductor_part": row.name}
    if design.inductor_part and known.value and same(known.value, design.inductor) and not numbers:
        return keys | {"inductor": design.inductor}  # it may well be the design's part
    return keys | ({"inductor_part": None} if known.value or numbers else {})


def clamp_keys(circuit: Circuit, design: Design) -> dict[str, object]:
    """The voltage of the board's lowest clamp. The design's stands if that is not known."""
    if "zener" not in circuit.roles or has_unread_clamp(circuit):
        return {}
    # A TVS diode over the chip's limit is there for static discharges, and not for open LEDs.
    most = stage_of(design).ceiling().volts if design.zener is None else math.inf
    zeners = circuit.roles["zener"]
    in_series = not circuit.pinout and "+" in design.refs.get("zener", "")
    chains = circuit.clamps or ([zeners] if in_series else [[zener] for zener in zeners])

    def volts(zener: Component) -> float:
        clamp = traits.clamp(zener)
        return 0.0 if clamp.is_tvs and (clamp.breakdown or 0.0) > most else clamp.breakdown or 0.0

    totals = (sum(map(volts, chain)) for chain in chains if all(map(volts, chain)))
    return {"zener": min(totals, default=None)}


def has_unread_clamp(circuit: Circuit) -> bool:
    return not all(traits.clamp(zener).breakdown for zener in circuit.roles.get("zener", ()))


def missing_clamp(circuit: Circuit, design: Design) -> Iterator[Finding]:
    if design.zener is None or circuit.pinout is None or circuit.roles.get("zener") != []:
        return
    unfitted = circuit.nets.components_on(circuit.output, "zener", fitted=False)
    anode = circuit.table.roles["zener"].between[0]
    start = (
        f"The design has a Zener clamp, but {circuit.chip.ref} has none from {anode} to the output"
    )
    yield circuit.lacking(start, unfitted, "Add it, or remove zener", "the design's zener")


def capacitor_findings(circuit: Circuit, inquiry: Inquiry, built: Design) -> Iterator[Finding]:
    """`built` has the board's values. The inquiry's design has none of its capacitors."""
    for name, role in CAPACITORS.items():
        if group := circuit.roles.get(name):
            largest = max(group, key=lambda capacitor: circuit.ratings(capacitor).value or 0)
            found = _judged(inquiry, role, Capacitor(_farads(circuit, group)))
            found += _bias(circuit, inquiry, role, group, capacitors.given(built, role).case)
            yield from circuit.placed(found, largest)
            ratings = {capacitor: circuit.ratings(capacitor).volts for capacitor in group}
            rated = {v: _judged(inquiry, role, Capacitor(rating=v)) for v in set(ratings.values())}
            for capacitor, volts in ratings.items():
                yield from circuit.placed(rated[volts], capacitor)
            yield from _dielectrics(circuit, inquiry, name)


def _judged(inquiry: Inquiry, role: Role, known: Capacitor) -> list[Finding]:
    return inquiry.findings(partial(components.capacitor_outcomes, role=role, known=known))


def _bias(
    circuit: Circuit,
    inquiry: Inquiry,
    role: Role,
    group: list[Component],
    default_case: str | None,
) -> list[Finding]:
    """There is an estimate only if every capacitor in parallel has a value and a case."""
    small = [capacitor for capacitor in group if _is_small(circuit, capacitor)]
    cases = (CASES[0] if c in small else _case(circuit, c, default_case) for c in group)
    parallel = [
        Capacitor(known.value, known.volts, case=case)
        for case, known in zip(cases, map(circuit.ratings, group), strict=True)
    ]
    if not all(capacitor.farads and capacitor.case for capacitor in parallel):
        return []
    found = inquiry.findings(
        lambda design, survey: [components.bias_outcome(design, survey, role, parallel)]
    )
    bounds = "".join(
        f"{c.ref} is {circuit.ratings(c).case}, which keeps no more than {CASES[0]} does. "
        for c in small[:1]
    )
    return [f._replace(message=bounds + f.message) for f in found]


def _dielectrics(circuit: Circuit, inquiry: Inquiry, name: str) -> Iterator[Finding]:
    role, group = CAPACITORS[name], circuit.roles[name]
    types = {capacitor: circuit.ratings(capacitor).dielectric for capacitor in group}
    judged = {t: _judged(inquiry, role, Capacitor(dielectric=t)) for t in set(types.values())}
    poor = {capacitor: judged[own][0] for capacitor, own in types.items() if judged[own]}
    # A bulk capacitor of any type is fine in parallel with enough good ceramic.
    good = _farads(circuit, [capacitor for capacitor in group if capacitor not in poor]) or 0.0
    for capacitor, finding in poor.items() if _judged(inquiry, role, Capacitor(good)) else ():
        if (dielectric := circuit.ratings(capacitor).dielectric or "").islower():
            message = (
                f"{capacitor.ref}, {role.noun}, is {dielectric}, and the datasheet asks for the "
                f"low ESR of a ceramic. Fit {listed(circuit.part.capacitors.dielectrics)}."
            )
            finding = finding._replace(message=message)
        yield circuit.nets.board.place(finding, capacitor)


def diode_findings(circuit: Circuit, inquiry: Inquiry) -> Iterator[Finding]:
    for diode in circuit.roles.get("diode", ()):
        known = circuit.ratings(diode)
        rules = partial(components.diode_outcomes, volts=known.volts, amperes=known.amperes)
        yield from circuit.placed(inquiry.findings(rules), diode)
        if other := other_than_schottky(diode):
            message = (
                f"{diode.ref}, {quoted(diode.first('mpn') or diode.label)}, is {other}. The "
                "datasheet asks for a Schottky, which drops less and switches faster; fit one."
            )
            source = circuit.part.cite("Diode Selection")
            yield circuit.finding("diode-type", "warning", message, diode, source)
