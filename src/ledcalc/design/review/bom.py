"""The parts list as a BOM: every component with its designator, the chip and the LEDs too."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import count, islice
from typing import TYPE_CHECKING, NamedTuple, TypedDict

from ledcalc.design.components import parts_list
from ledcalc.design.components.parts_list import Item, Order
from ledcalc.design.document import Design
from ledcalc.design.operation import currents, leds, strings
from ledcalc.design.review.packages import Ordered, options
from ledcalc.errors import InputError, listed, located, quoted
from ledcalc.parts.circuit import ROLES, Kind
from ledcalc.values import resistors
from ledcalc.values.designators import Group, read_group
from ledcalc.values.units import FARAD, MILLI, OHM, plain, show, show_ma

if TYPE_CHECKING:
    from ledcalc.parts.entry import Entry

_LETTERS: Mapping[Kind, str] = {
    "resistor": "R",
    "capacitor": "C",
    "inductor": "L",
    "diode": "D",
    "zener": "D",
    "transistor": "Q",
}


_HEADINGS = {
    "maker": "Manufacturer",
    "house_number": "House Number",
    "supplier": "Supplier",
    "order_number": "Supplier Part Number",
    "unit_price": "Unit Price",
    "currency": "Currency",
}


class Purchase(TypedDict, total=False):
    """What a library says of buying a line's part. A key is absent where it says nothing."""

    maker: str
    house_number: str  # unless that is the part number
    supplier: str
    order_number: str
    unit_price: float  # for the line's quantity, or the smallest order if that is larger
    currency: str


class Total(TypedDict):
    currency: str  # empty if the library does not state it
    price: float
    lines: int


class LineRow(Purchase):
    """A BOM line in a result. A text is empty where neither design nor datasheet gives one."""

    role: str
    designators: list[str]
    quantity: int
    value: str
    tolerance: str
    rating: str
    dielectric: str
    case: str
    part_number: str
    note: str


class Line(NamedTuple):
    role: str  # a key of `refs`, or else `switch`, `led`, or a bank's `led_a`
    designators: list[str]
    order: Order
    entry: "Entry | None" = None
    joint: str = ""  # how it is joined to the other pick in its role, as in ` in series`

    @property
    def purchase(self) -> Purchase:
        found: Purchase = {}
        if (entry := self.entry) is None:
            return found
        if entry.maker:
            found["maker"] = entry.maker
        if entry.house_number not in ("", entry.number):
            found["house_number"] = entry.house_number
        for order in entry.orders[:1]:
            found["order_number"], found["supplier"] = order
        if price := entry.price(len(self.designators)):
            found["unit_price"], found["currency"] = price.each, price.currency
        return found

    def row(self) -> LineRow:
        return {
            "role": self.role,
            "designators": self.designators,
            "quantity": len(self.designators),
            "value": self.order.value,
            "tolerance": self.order.tolerance,
            "rating": self.order.rating,
            "dielectric": self.order.dielectric,
            "case": self.order.case,
            "part_number": self.order.part_number,
            "note": self.order.note,
            **self.purchase,
        }

    def bom_row(self, has_library: bool = False) -> dict[str, object]:
        """Return the CSV row, under the headings that `check` and the assembly houses know."""
        return {
            "Designator": ", ".join(self.designators),
            "Quantity": len(self.designators),
            "Value": self.order.value,
            "Tolerance": self.order.tolerance,
            "Rating": self.order.rating,
            "Dielectric": self.order.dielectric,
            "Case": self.order.case,
            "Part Number": self.order.part_number,
            "Role": self.role + self.joint,
            **{name: self.purchase.get(key) for key, name in _HEADINGS.items() if has_library},
        }


def totals(found: Sequence[Line]) -> list[Total]:
    """The price of one board's priced lines, in each currency."""
    prices: dict[str, list[float]] = {}
    for line in found:
        if (each := line.purchase.get("unit_price")) is not None:
            prices.setdefault(line.purchase["currency"], []).append(each * len(line.designators))
    return [{"currency": c, "price": sum(own), "lines": len(own)} for c, own in prices.items()]


class Designators:
    """Hands out designators: those that `refs` gives, and free ones for the rest."""

    def __init__(self, refs: Mapping[str, str]) -> None:
        self.named = {role: _group(role, text) for role, text in refs.items()}
        self._taken: dict[str, str] = {}
        for role, group in self.named.items():
            for name in group.refs:
                if other := self._taken.get(name.upper()):
                    message = f"{quoted(name)} is both {other} and {role}; give each its own"
                    raise InputError(message, "refs")
                self._taken[name.upper()] = role

    def take(self, role: str, letter: str, quantity: int = 1) -> list[str]:
        """The role's own designators, and as many free ones as `quantity` still needs."""
        named = self.named[role].refs if role in self.named else []
        numbered = (f"{letter}{number}" for number in count(1))
        free = (name for name in numbered if name not in self._taken)
        added = list(islice(free, max(quantity - len(named), 0)))
        self._taken |= dict.fromkeys(added, role)
        return named + added


def _group(role: str, text: str) -> Group:
    """Read a role's designators. Only resistors and capacitors can have several."""
    if role not in ROLES or ROLES[role].kind not in ("resistor", "capacitor"):
        return Group([text], "series")
    with located("refs"):
        return read_group(text)


def lines(design: Design, items: Sequence[Item], ordered: Ordered) -> list[Line]:
    names, flying = Designators(design.refs), design.circuit.pins_for("flying")
    found = [_driver(design, names, ordered)]
    # The flying capacitors are the first capacitors, so that C1 lies between C1+ and C1-.
    first = next((n for n, item in enumerate(items) if item.role.kind == "capacitor"), 0)
    rest = sorted(items[first:], key=lambda item: item.role.between[0] not in flying)
    found += (line for item in (*items[:first], *rest) for line in _lines(design, names, item))
    return [_with_entry(design, line) for line in (*found, *_leds(design, names))]


def _with_entry(design: Design, line: Line) -> Line:
    picked = design.picked(line.role)
    if line.entry or not picked:
        return line
    entry = picked[0]
    if entry.kind == "led":
        wanted = line.order._replace(note=f"Needs {line.order.rating}.")
        return line._replace(order=parts_list.order_of(entry, wanted), entry=entry)
    return line._replace(order=line.order._replace(part_number=entry.number), entry=entry)


def _driver(design: Design, names: Designators, ordered: Ordered) -> Line:
    others = [each.code for each in options(design.part) if each.code not in ("", ordered.code)]
    order = Order(
        design.part.name,
        case=ordered.package.name if ordered.package else "",
        part_number=ordered.code,
        note=f"Also sold as {listed(others, 'and')}." if others else "",
    )
    return Line("driver", names.take("driver", "U"), order)


def _lines(design: Design, names: Designators, item: Item) -> Iterator[Line]:
    """An item's line; or a line for each of the resistors that `refs` makes it of."""
    role, row, order, _ = item
    quantity = design.strings if role.per_string else 1
    pick = design.stock.get(role.name)
    pair = pick.entries if pick and len(pick.entries) > 1 else ()
    designators = names.take(role.name, _LETTERS[role.kind], len(pair) or quantity)
    if pick and pick.entries and len(designators) != (len(pair) or quantity):
        raise InputError(f"{role.name} names more components than are picked for it", "refs")
    if pick and pair:
        joint = f" in {pick.connection}"
        note = f"Part of {parts_list.title(design, role)}, {order.value}{joint}."
        for designator, entry in zip(designators, pair, strict=True):
            own = parts_list.order_of(entry, Order(show(entry.value or 0, OHM, 6), note=note))
            yield Line(role.name, [designator], own, entry, joint)
    elif len(designators) == quantity:
        yield Line(role.name, designators, order)
    elif role.per_string:
        message = f"{role.name} names {len(designators)} resistors, but strings is {quantity}"
        raise InputError(f"{message}; name one for each string", "refs")
    elif role.kind == "capacitor":
        each = show(row["value_f"] / len(designators), FARAD, 6)
        yield Line(role.name, designators, order._replace(value=each))
    else:
        ohms, connection = row["value_ohm"], names.named[role.name].connection
        values = _shares(design, ohms, len(designators), connection)
        for designator, value in zip(designators, values, strict=True):
            note = f"Part of {parts_list.title(design, role)}, {order.value} in {connection}."
            note += parts_list.availability(design, value)
            yield Line(
                role.name, [designator], order._replace(value=show(value, OHM, 6), note=note)
            )


def _shares(design: Design, ohms: float, count: int, connection: str) -> list[float]:
    """The values of resistors that `refs` joins: a standard pair that fits, or equal ones."""
    pair = resistors.choose_pair(ohms, design.series)
    if count == 2 and pair.connection == connection and math.isclose(pair.ohms, ohms, rel_tol=1e-5):
        return [pair.first, pair.second]
    return [ohms / count if connection == "series" else ohms * count] * count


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
        order = Order(
            f"LED {colour}".strip(),
            rating=f"≥ {show_ma(highest)}, VF {volts} V",
            note=" ".join(note for note, applies in notes.items() if applies),
        )
        yield Line(role, names.take(role, "D", int(bank.fitted * design.strings)), order)
