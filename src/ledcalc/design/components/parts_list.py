"""The one parts list: an item for each role of a complete design, with what it must withstand."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple, NotRequired, TypedDict

from ledcalc.design.components import capacitors, clamp, inductors
from ledcalc.design.document import Design
from ledcalc.design.kinds.dimmer import resistor_names, resistor_titles
from ledcalc.design.kinds.setting import resistor_setting
from ledcalc.design.kinds.stage import Survey, stage_of
from ledcalc.design.operation import currents, strings
from ledcalc.design.result import Basis, Report
from ledcalc.design.rules import components, heights
from ledcalc.errors import listed
from ledcalc.model import capacitor
from ledcalc.parts.circuit import REF_ROLES, Role
from ledcalc.values import eseries, resistors
from ledcalc.values.units import AMPERE, FARAD, HENRY, MILLI, OHM, VOLT, WATT, plain, show, show_ma

if TYPE_CHECKING:
    from ledcalc.parts.entry import Entry


class ComponentRow(TypedDict):
    """An item as `pump` and `boost` give it."""

    role: str
    value: str
    rating: str
    candidates: list[str]
    part_number: NotRequired[str]  # of its pick from the library
    value_ohm: NotRequired[float]
    value_h: NotRequired[float]
    dcr_ohm: NotRequired[float]
    saturation_ma: NotRequired[int | None]
    reverse_v: NotRequired[float]
    value_v: NotRequired[float]
    power_mw: NotRequired[float]  # in a Zener, with the LEDs open
    value_f: NotRequired[float]
    rating_v: NotRequired[float]
    case: NotRequired[str]  # the design's own, which the three capacitances are for
    effective_f: NotRequired[float]
    effective_min_f: NotRequired[float]
    effective_max_f: NotRequired[float]
    working_v: NotRequired[float]
    recommended_case: NotRequired[str | None]  # None: no modelled case keeps half


class Order(NamedTuple):
    """What a BOM needs to say of an item. A text is empty where nothing gives one."""

    value: str
    tolerance: str = ""
    rating: str = ""
    dielectric: str = ""
    case: str = ""
    part_number: str = ""
    note: str = ""


class Item(NamedTuple):
    role: Role
    row: ComponentRow
    order: Order
    height: float | None = None  # in metres, if a part of known height is chosen


class Sized(NamedTuple):
    """What a power stage's calculator gives a review."""

    report: Report[Basis, object]
    items: list[Item]
    efficiencies: list[float]  # in percent, with the lowest and the highest among them


def items(design: Design, survey: Survey, inductor_names: Sequence[str] = ()) -> list[Item]:
    """Return an item for each role that the design fills.

    `inductor_names` are the datasheet's inductors that suit the design, the best first.
    """

    def item(role: Role) -> Item:
        match role.kind:
            case "resistor":
                return _resistor(design, role)
            case "capacitor":
                return _capacitor(design, survey, role)
            case "inductor":
                return _inductor(design, survey, role, inductor_names)
            case "diode":
                return _diode(design, survey, role)
            case "zener":
                return _zener(design, role)
            case "transistor":
                return _switch(design, role)

    roles = (role for role in design.roles() if role.kind != "resistor" or _ohms(design, role))
    return [_with_height_limit(design, _with_pick(design, item(role))) for role in roles]


def _with_pick(design: Design, item: Item) -> Item:
    """The item as the library's part, if one is picked."""
    role, row = item.role, item.row
    pick = design.stock.get(role.name)
    if not (pick and pick.entries):
        return item
    note = f"{title(design, role)}. " if role.kind == "resistor" and not role.per_string else ""
    if role.kind == "capacitor":  # its row has the pick's own rating
        note = f"At up to {show(row['working_v'], VOLT, 3)}." if row["working_v"] else ""
    elif needed := row["rating"].replace(", one per string", ""):
        note += f"Needs {needed}."
    if role.kind in ("zener", "transistor"):  # how it is wired
        note = f"{item.order.note} {note}".strip()
    wanted = item.order._replace(value=row["value"], case="", note=note)
    if role.kind in ("inductor", "diode"):  # their usual line has the datasheet's part
        wanted = wanted._replace(tolerance="", rating=row["rating"])
    order = order_of(pick.entries[0], wanted)
    row["part_number"], row["candidates"] = str(pick), [str(pick)]
    return Item(role, row, order, pick.height)


def order_of(entry: "Entry", base: Order) -> Order:
    """What a BOM says of a library's part: what is stated, and what `base` needs beyond that."""
    is_inductor = entry.kind == "inductor"
    ratings = (
        ("", None if entry.kind in ("resistor", "zener") else entry.volts, VOLT),
        ("Isat " * is_inductor, entry.isat if is_inductor else entry.amperes, AMPERE),
        ("", entry.watts, WATT),
    )
    stated = [name + show(figure, unit, 6) for name, figure, unit in ratings if figure]
    is_unrated = entry.watts is None if entry.kind in ("resistor", "zener") else entry.lacks_rating
    needs = [
        base.tolerance * (entry.tolerance is None),
        base.rating * is_unrated,
        base.dielectric * (entry.dielectric is None),
    ]
    # `check` believes a BOM's ratings, but not what follows this word.
    stated += [f"needs {', '.join(filter(None, needs))}"] if any(needs) else []
    value = base.value
    if entry.kind == "diode" and not entry.schottky:
        value = "Diode"
    facts = {"DCR": entry.dcr and show(entry.dcr, OHM), "VF": entry.vf and show(entry.vf, VOLT)}
    facts["Height"] = entry.height and heights.millimetres(entry.height)
    return Order(
        value,
        f"{plain(entry.tolerance)}%" if entry.tolerance else "",
        ", ".join(stated),
        entry.dielectric or "",
        entry.case or entry.package or base.case,
        entry.number,
        " ".join([base.note, *(f"{name} {text}." for name, text in facts.items() if text)]).strip(),
    )


def _with_height_limit(design: Design, item: Item) -> Item:
    if design.max_height is None or item.height is not None:
        return item
    note = f"{item.order.note} It must be at most {heights.limit_text(design)} high."
    return item._replace(order=item.order._replace(note=note))


def roles_with_height(found: Sequence[Item]) -> list[str]:
    return [item.role.name for item in found if item.height is not None]


def rows(found: Sequence[Item]) -> list[ComponentRow]:
    return [item.row for item in found if item.role.name in REF_ROLES]


def _row(role: Role, value: str, rating: str, candidates: Sequence[str] = ()) -> ComponentRow:
    return {"role": role.name, "value": value, "rating": rating, "candidates": list(candidates)}


def _ohms(design: Design, role: Role) -> float:
    """Return a role's resistance, or 0 if the design has not chosen it yet."""
    ohms = design.given.get(role.key, 0.0)
    assert isinstance(ohms, float | int)
    return ohms


def title(design: Design, role: Role) -> str:
    """The datasheet's name for a resistor that sets the current."""
    return resistor_titles(design)[role.name]


def _resistor(design: Design, role: Role) -> Item:
    ohms = _ohms(design, role)
    value, note = show(ohms, OHM, 6), availability(design, ohms)
    if role.per_string:
        watts = f"> {show(strings.ballast_watts(design), WATT, 2)}"
        row = _row(role, value, f"{watts}, one per string")
        order = Order(value, rating=watts, note=f"One per string.{note}")
    else:
        row = _row(role, value, f"{plain(design.rset_tol)}%")
        order = Order(value, row["rating"], note=f"{title(design, role)}.{note}")
    if role.name == "rset" and (
        most := resistor_setting(design).watts(currents.summary(design).highest)
    ):
        order = order._replace(rating=f"> {show(most, WATT, 2)}")
        row["rating"] += f", {order.rating}"
    row["value_ohm"] = ohms
    return Item(role, row, order)


def availability(design: Design, ohms: float) -> str:
    """A sentence on a resistor that cannot be ordered as one part, after a space; else empty."""
    if is_standard(ohms):
        return ""
    connection, first, second = pair = resistors.choose_pair(ohms, design.series)
    return (
        f" This is no standard value; {show(first, OHM)} and {show(second, OHM)} in {connection} "
        f"give {show(pair.ohms, OHM, 6)}."
    )


def is_standard(ohms: float) -> bool:
    return any(eseries.between(series, ohms, ohms) for series in ("E24", "E192"))


def _switch(design: Design, role: Role) -> Item:
    note = f"Switches {resistor_names(design)[1]} to ground; its gate takes the logic signal."
    order = Order("N-channel MOSFET", note=note)
    return Item(role, _row(role, order.value, ""), order)


def _inductor(design: Design, survey: Survey, role: Role, names: Sequence[str]) -> Item:
    peak, start_up = stage_of(design).inductor_currents(survey)
    peak_ma = None if peak is None else math.ceil(peak / MILLI)
    needed = f"Isat ≥ {show_ma(peak_ma, 6)}" if peak_ma else ""
    row = _row(role, show(design.inductor, HENRY, 6), needed, names)
    row["value_h"], row["dcr_ohm"], row["saturation_ma"] = design.inductor, design.dcr, peak_ma
    chosen = inductors.listed_part(design, names)
    others = [name for name in names if not (chosen and name == chosen.name)]
    note = f"{chosen.vendor}, {plain(chosen.height / MILLI)} mm high, " if chosen else ""
    note += f"DCR {show(chosen.dcr if chosen else design.dcr, OHM)}."
    order = Order(
        row["value"],
        f"{plain(design.inductor_tol)}%",
        needed if design.isat is None else f"Isat {show(design.isat, AMPERE)}",
        part_number=chosen.name if chosen else "",
        note=f"{note} At start-up it can see {show(start_up, AMPERE)}.{_alternatives(others)}",
    )
    return Item(role, row, order, chosen.height if chosen else None)


def _diode(design: Design, survey: Survey, role: Role) -> Item:
    blocked = components.diode_voltage(design, survey)
    if unplugged := capacitors.open_led(design, role):
        blocked = max(blocked, unplugged.volts)
    good = [
        diode
        for diode in design.circuit.diodes
        if not heights.is_too_high(design, diode.height)
        and not any(
            each.broken
            for each in components.diode_outcomes(design, survey, diode.voltage, diode.current)
        )
    ]
    if design.max_height is not None:
        good.sort(key=lambda diode: diode.height is None)
    row = _row(role, "Schottky", f"> {show(blocked, VOLT, 3)}", [diode.name for diode in good])
    row["reverse_v"] = blocked
    # With no listed diode, the buyer needs both ratings. The voltage is the next whole ten volts.
    carried_ma = math.ceil(components.diode_current(survey) / MILLI)
    rating = f"{show((blocked // 10 + 1) * 10, VOLT)}, ≥ {show_ma(carried_ma, 6)}"
    if good:
        rating = f"{show(good[0].voltage, VOLT)}, {show(good[0].current, AMPERE)}"
    note = f"Blocks {show(blocked, VOLT, 3)}.{_alternatives(row['candidates'][1:])}"
    number = good[0].name if good else ""
    order = Order(row["value"], rating=rating, part_number=number, note=note)
    return Item(role, row, order, good[0].height if good else None)


def _zener(design: Design, role: Role) -> Item:
    volts, watts = design.need(Design.zener), clamp.watts(design)
    tolerance, rating = f"{plain(clamp.TOLERANCE * 100)}%", f"> {show(watts, WATT, 3)}"
    row = _row(role, f"Zener {show(volts, VOLT)}", f"{tolerance}, {rating}")
    row["value_v"], row["power_mw"] = volts, watts / MILLI
    note = f"Cathode on the output, anode on the {role.between[0]} pin."
    return Item(role, row, Order(row["value"], tolerance, rating, note=note))


def _alternatives(names: Sequence[str]) -> str:
    return f" Also listed: {', '.join(names)}." if names else ""


def _capacitor(design: Design, survey: Survey, role: Role) -> Item:
    """The given capacitor, or else the one to fit."""
    farads, dielectrics = capacitors.marked_value(design, role), design.part.capacitors.dielectrics
    _, rating, case = capacitors.given(design, role)
    volts = rating or capacitors.needed_rating(design, survey, role)
    working = capacitors.highest_voltage(design, survey, role)
    smallest = capacitor.smallest_case(farads, volts, working, farads / 2)
    row = _row(role, show(farads, FARAD, 6), f"{show(volts, VOLT)}, {listed(dielectrics)}")
    row["value_f"], row["rating_v"], row["working_v"] = farads, volts, working
    row["recommended_case"] = smallest
    noun = capacitors.noun(role)
    note = (
        noun[0].upper() + noun[1:] + (f", at up to {show(working, VOLT, 3)}." if working else ".")
    )
    if case:
        left = capacitor.effective(farads, case, volts, working)
        row["case"], row["effective_f"] = case, left.typical
        row["effective_min_f"], row["effective_max_f"] = left.low, left.high
        note += f" Keeps about {show(left.typical, FARAD, 2)} there."
    elif smallest is None:
        note += " It needs a case over 1206 to keep half of its value."
    if unplugged := capacitors.open_led(design, role):
        note += f" With the LEDs open it sees up to {show(unplugged.volts, VOLT, 3)}."
    if len(dielectrics) > 1:
        note += f" Or {listed(dielectrics[1:])}."
    order = Order(
        row["value"], "", show(volts, VOLT), dielectrics[0], case or smallest or "", note=note
    )
    return Item(role, row, order)
