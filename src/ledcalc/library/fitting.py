"""Giving a design the figures of the components that its `picks` name."""

import math
from collections.abc import Iterator

from ledcalc.design.document import KEYS, Design
from ledcalc.design.keys.consistency import check_keys
from ledcalc.design.keys.forms import PICKED_KEYS
from ledcalc.design.operation import currents, leds
from ledcalc.design.rules import picks
from ledcalc.design.rules.picks import SAME
from ledcalc.errors import InputError, located, quoted
from ledcalc.library.reading import Library
from ledcalc.parts.entry import JOINTS, Entry, Kind, Pick
from ledcalc.values.designators import read_group

# The sign of a difference from the design's key that does no harm. Other keys must be equal.
_BETTER = {"isat": 1, "cout_rating": 1, "inductor_tol": -1, "dcr": -1, "diode_vf": -1}


def kinds(design: Design) -> dict[str, Kind]:
    """The kind of component in each role that the design can fill."""
    banks = (bank.name for bank in currents.banks(design) if bank.fitted)
    lit: dict[str, Kind] = {f"led_{name}" if name else "led": "led" for name in banks}
    return {"driver": "driver", **{role.name: role.kind for role in design.roles()}, **lit}


def keys(design: Design, role: str, pick: Pick) -> dict[str, float | str]:
    """The design keys that a pick states."""
    entry = pick.entries[0]
    stated: dict[str, float | str | None] = {
        role: pick.value,
        f"{role}_rating": entry.volts,
        f"{role}_case": entry.case,
        "inductor_tol": entry.tolerance,
        "dcr": entry.dcr,
        "isat": entry.isat,
        "diode_vf": entry.vf,
    }
    row = design.circuit.find_inductor(entry.number) if role == "inductor" else None
    if row and math.isclose(row.inductance, pick.value or 0, rel_tol=SAME):
        stated |= {"inductor": row.inductance, "inductor_part": row.name}
    own = ((key, stated.get(key)) for key in PICKED_KEYS.get(role, ()))
    return {key: value for key, value in own if value is not None}


def with_pick(design: Design, role: str, pick: Pick) -> Design:
    """The design with the pick's figures. It is an InputError if no design can have them."""
    own: dict[str, object] = {"inductor_part": None} if role == "inductor" else {}
    for key, value in keys(design, role, pick).items():
        if key.endswith("_case"):
            own[key] = picks.bias_case(pick.entries[0])
            continue
        with located(f"{pick}: {key}"):
            own[key] = KEYS[key].kind_for(design.part).read(value)
    if (percent := _tolerance(role, pick)) > design.rset_tol:
        own["rset_tol"] = percent
    return design.replace(**own, picks=design.picks | {role: str(pick)}).with_stock(role, pick)


def _tolerance(role: str, pick: Pick) -> float:
    """Return the tolerance of a pick that sets the current; for any other, 0."""
    sets_current = role in ("rset", "rdim", "rfb")
    return max(entry.tolerance or 0.0 for entry in pick.entries) if sets_current else 0.0


def differences(design: Design, role: str, pick: Pick) -> Iterator[tuple[str, str]]:
    """The rule and the message for each way in which a pick is not what the design asks for."""
    stated = keys(design, role, pick)
    if role == "inductor":
        stated.setdefault("inductor_part", "another")
        if _has_datasheets_dcr(design):
            stated.pop("dcr", None)
    for key, real in stated.items():
        wanted, kind = design.given.get(key), KEYS[key].kind_for(design.part)
        if key == "inductor_part" and design.named_inductor:
            wanted = design.named_inductor.name
        if isinstance(wanted, float | int) and isinstance(real, float | int):
            is_better = (real - wanted) * _BETTER.get(key, 0) > 0
            wanted = None if is_better or math.isclose(real, wanted, rel_tol=SAME) else wanted
        if wanted not in (None, real):
            both = f"{kind.shown(real)}, and the design {kind.shown(wanted)}"
            yield "design-difference", f"{pick} has {key} = {both}."
    if (percent := _tolerance(role, pick)) > design.rset_tol:
        text = f"{pick} is within {percent:g}%, looser than the rset_tol of {design.rset_tol:g}%."
        yield "rset-tolerance", text
    if other := _other_type(design, role, pick.entries[0]):
        yield "design-difference", f"{pick} {other}."
    if role in design.refs and role != "ballast":
        group = read_group(design.refs[role])
        if (len(group.refs), group.connection) != (len(pick.entries), pick.connection):
            yield "design-difference", f"{pick} does not suit {design.refs[role]} of refs."


def _has_datasheets_dcr(design: Design) -> bool:
    """Whether `dcr` is what a command writes beside the inductance it chose, and so no limit."""
    table = design.circuit
    usual = [table.usual_dcr(design.inductor), *(row.dcr for row in table.inductors)]
    return any(math.isclose(design.dcr, ohms, rel_tol=SAME) for ohms in usual)


def _other_type(design: Design, role: str, entry: Entry) -> str:
    wanted = {"switch": "NMOS", "driver": design.part.name}.get(role)
    if entry.kind == "led":
        own = leds.led_type(design, role.partition("_")[2])
        wanted = own.name if own and own.name.isalpha() else None
    is_other = wanted and entry.variety not in (None, wanted)
    return f"is {entry.variety}, and the design needs {wanted}" if is_other else ""


def fitted(design: Design, library: Library) -> Design:
    """The design with the figures of the picks that it names."""
    given = design
    for role, text in given.picks.items():
        with located(_place(design)):
            pick = _named(design, library, role, text)
            faults = (
                (rule, f"{message} The pick is checked; make them agree.")
                for rule, message in differences(given, role, pick)
            )
            design = with_pick(design, role, pick._replace(faults=tuple(faults)))
    check_keys(design, lambda key: f"{_place(design)}: {key}")
    if design.has_current and (unused := design.picks.keys() - kinds(design).keys()):
        raise InputError(f"this design has no {min(unused)}; remove that pick", _place(design))
    return design.replace(picks=given.picks or None)


def _place(design: Design) -> str:
    origin = design.origin
    line = origin.lines.get("picks") if origin else None
    return f"{origin.file}:{line}: picks" if origin and line else "--pick"


def _named(design: Design, library: Library, role: str, text: str) -> Pick:
    own = design.circuit.roles.get(role)
    kind = own.kind if own else role.partition("_")[0]
    if not own and kind not in ("led", "driver"):
        raise InputError(f"the {design.part.name} has no {role}; remove that pick")
    numbers, connection = [text], Pick().connection
    for joined, sign in JOINTS.items() if role in ("rset", "rdim") else ():
        # A maker's number may have a plus sign of its own.
        parts = text.split(sign if sign in text else sign.strip())
        if len(parts) == 2 and all(parts) and not library.find(text):
            numbers, connection = parts, joined
    entries = []
    for number in numbers:
        entry = library.find(number)
        if entry is None:
            raise InputError(f"{quoted(number)}, the {role}, is not in the library")
        if why := entry.unusable or (entry.kind != kind and f"its kind is {entry.kind}"):
            raise InputError(f"{quoted(number)} ({entry.place}) cannot be the {role}: {why}")
        if entry.value == 0:
            raise InputError(f"{quoted(number)} cannot be the {role}: its value is 0")
        entries.append(entry)
    return Pick(tuple(entries), connection)
