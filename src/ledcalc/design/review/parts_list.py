"""Every component of a complete design, with what is needed to order it."""

import math
from collections.abc import Iterator, Sequence

from ledcalc.design import currents, defaults, leds, networks, strings
from ledcalc.design.bill import ComponentRow
from ledcalc.design.capacitors import NOUNS
from ledcalc.design.document import Design
from ledcalc.design.kinds import MILLI
from ledcalc.design.review.designators import Designators
from ledcalc.design.review.lines import Line
from ledcalc.design.review.packages import Ordered, options
from ledcalc.errors import InputError, listed
from ledcalc.parts.records import Inductor
from ledcalc.values import eseries, resistors
from ledcalc.values.units import AMPERE, FARAD, OHM, VOLT, WATT, plain, show, show_ma


def lines(design: Design, bill: Sequence[ComponentRow], ordered: Ordered) -> list[Line]:
    """`bill` is the list of components that `pump` or `boost` gives."""
    names, rows = Designators(design.refs), {row["role"]: row for row in bill}
    found = [_driver(design, names, ordered), *_resistors(design, names)]
    if design.method == "logic":
        note = "Switches RINCR to ground; its gate takes the logic signal."
        found.append(Line("switch", names.take("switch", "Q"), "N-channel MOSFET", note=note))
    if design.part.boost:
        found += [_inductor(design, names, rows["inductor"]), _diode(design, names, rows["diode"])]
    # The flying capacitors come first, so that C1 lies between the pins C1+ and C1-.
    roles = (role for role in ("cfly1", "cfly2", "cin", "cout") if role in rows)
    found += [_capacitor(design, names, rows[role]) for role in roles]
    if row := rows.get("ballast"):
        found.append(_ballast(design, names, row["value_ohm"]))
    return found + list(_leds(design, names))


def _driver(design: Design, names: Designators, ordered: Ordered) -> Line:
    others = [each.code for each in options(design.part) if each.code not in ("", ordered.code)]
    return Line(
        "driver",
        names.take("driver", "U"),
        design.part.name,
        case=ordered.package.name if ordered.package else "",
        part_number=ordered.code,
        note=f"Also sold as {listed(others, 'and')}." if others else "",
    )


def _resistors(design: Design, names: Designators) -> Iterator[Line]:
    titles = networks.RESISTOR_NAMES.get(design.method, ("RSET", ""))
    tolerance = f"{plain(design.rset_tol)}%"
    for role, title, ohms in zip(("rset", "rdim"), titles, (design.rset, design.rdim), strict=True):
        if ohms is None:
            continue
        designators = names.take(role, "R")
        connection = "parallel" if "|" in design.refs.get(role, "") else "series"
        if len(designators) == 1:
            note = f"{title}.{_availability(design, ohms)}"
            yield Line(role, designators, show(ohms, OHM, 6), tolerance, note=note)
            continue
        values = _shares(design, ohms, len(designators), connection)
        for designator, value in zip(designators, values, strict=True):
            note = f"Part of {title}, {show(ohms, OHM, 6)} in {connection}."
            note += _availability(design, value)
            yield Line(role, [designator], show(value, OHM, 6), tolerance, note=note)


def _shares(design: Design, ohms: float, count: int, connection: str) -> list[float]:
    """The values of resistors that `refs` joins: a standard pair that fits, or equal ones."""
    pair = resistors.choose_pair(ohms, design.series)
    if count == 2 and pair.connection == connection and math.isclose(pair.ohms, ohms, rel_tol=1e-5):
        return [pair.first, pair.second]
    return [ohms / count if connection == "series" else ohms * count] * count


def _availability(design: Design, ohms: float) -> str:
    if is_standard(ohms):
        return ""
    connection, first, second = pair = resistors.choose_pair(ohms, design.series)
    return (
        f" This is no standard value; {show(first, OHM)} and {show(second, OHM)} in {connection} "
        f"give {show(pair.ohms, OHM, 6)}."
    )


def is_standard(ohms: float) -> bool:
    return any(eseries.between(series, ohms, ohms) for series in ("E24", "E192"))


def best_inductor(design: Design, candidates: Sequence[str]) -> Inductor | None:
    """The first of the ranked candidates; None if the design describes another inductor."""
    if not candidates or "isat" in design.given or "inductor_q" in design.given:
        return None
    return design.part.need_boost().find_inductor(candidates[0])


def listed_inductor(design: Design, candidates: Sequence[str]) -> Inductor | None:
    """The datasheet's inductor that the design names, or else the best with its resistance."""
    rows = design.part.need_boost().inductors
    alike = {row.name for row in rows if math.isclose(row.dcr, design.dcr)}
    names = [name for name in candidates if name in alike]
    return defaults.named_inductor(design) or best_inductor(design, names)


def _inductor(design: Design, names: Designators, row: ComponentRow) -> Line:
    chosen = listed_inductor(design, row["candidates"])
    others = [name for name in row["candidates"] if not (chosen and name == chosen.name)]
    start_up = show(design.part.need_boost().current_limit.max, AMPERE)
    note = f"{chosen.vendor}, {plain(chosen.height / MILLI)} mm high, " if chosen else ""
    note += f"DCR {show(chosen.dcr if chosen else design.dcr, OHM)}."
    note += f" At start-up it can see {start_up}." + _alternatives(others)
    return Line(
        "inductor",
        names.take("inductor", "L"),
        row["value"],
        f"{plain(design.inductor_tol)}%",
        row["rating"] if design.isat is None else f"Isat {show(design.isat, AMPERE)}",
        part_number=chosen.name if chosen else "",
        note=note,
    )


def _diode(design: Design, names: Designators, row: ComponentRow) -> Line:
    diodes, candidates = design.part.need_boost().diodes, row["candidates"]
    chosen = next((diode for diode in diodes if diode.name in candidates), None)
    # With no listed diode, the rating is the next whole ten volts.
    volts = chosen.voltage if chosen else (row["reverse_v"] // 10 + 1) * 10
    return Line(
        "diode",
        names.take("diode", "D"),
        row["value"],
        rating=show(volts, VOLT) + (f", {show(chosen.current, AMPERE)}" if chosen else ""),
        part_number=chosen.name if chosen else "",
        note=f"Blocks {show(row['reverse_v'], VOLT, 3)}.{_alternatives(candidates[1:])}",
    )


def _alternatives(names: Sequence[str]) -> str:
    return f" Also listed: {', '.join(names)}." if names else ""


def _capacitor(design: Design, names: Designators, row: ComponentRow) -> Line:
    role, dielectrics = row["role"], design.part.capacitors.dielectrics
    noun = NOUNS["cin" if role == "cin" else "cout" if role == "cout" else "cfly"]
    note = f"{noun.capitalize()}, at up to {show(row['working_v'], VOLT, 3)}."
    if "case" in row:
        note += f" Keeps about {show(row['effective_f'], FARAD, 2)} there."
    elif row["recommended_case"] is None:
        note += " It needs a case over 1206 to keep half of its value."
    if dielectrics[1:]:
        note += f" Or {listed(dielectrics[1:])}."
    designators = names.take(role, "C")
    return Line(
        role,
        designators,
        show(row["value_f"] / len(designators), FARAD, 6),
        rating=show(row["rating_v"], VOLT),
        dielectric=dielectrics[0] if dielectrics else "",
        case=row.get("case") or row["recommended_case"] or "",
        note=note,
    )


def _ballast(design: Design, names: Designators, ohms: float) -> Line:
    designators = names.take("ballast", "R", design.strings)
    if len(designators) > design.strings:
        message = f"ballast names {len(designators)} resistors, but strings is {design.strings}"
        raise InputError(f"{message}; name one for each string", "refs")
    watts = strings.ballast_watts(design)
    note = f"One per string.{_availability(design, ohms)}"
    rating = f"> {show(watts, WATT, 2)}"
    return Line("ballast", designators, show(ohms, OHM, 6), rating=rating, note=note)


def _leds(design: Design, names: Designators) -> Iterator[Line]:
    for bank, full_scale in zip(currents.banks(design), currents.full_scale(design), strict=True):
        if not bank.fitted:
            continue
        role = f"led_{bank.name}" if bank.name else "led"
        kind, vf = leds.led_type(design, bank.name), leds.stated_vf(design, bank.name)
        colour = kind.name if kind and kind.name.isalpha() else ""
        highest = math.ceil(strings.highest_current(design, full_scale) / MILLI * 10) / 10
        volts = " to ".join(dict.fromkeys(plain(end) for end in vf))
        notes = {
            f"Bank {bank.name.upper()}.": bank.name,
            f"VF is at {show_ma(design.vf_ma)}.": kind,
            "The current allows for unequal sharing between the strings.": design.strings > 1,
        }
        yield Line(
            role,
            names.take(role, "D", int(bank.fitted * design.strings)),
            f"LED {colour}".strip(),
            rating=f"≥ {show_ma(highest)}, VF {volts} V",
            note=" ".join(note for note, applies in notes.items() if applies),
        )
