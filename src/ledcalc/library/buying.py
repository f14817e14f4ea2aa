"""Where a component is ordered, what it costs, and how many are in stock."""

import re

from ledcalc.boards.components import fields, stated
from ledcalc.library.cells import Cell, Line, Sheet, order_numbers
from ledcalc.library.headings import CURRENCY
from ledcalc.parts.entry import Order, Price
from ledcalc.values.units import NUMBER

_SELLERS = {
    "lcsc": "LCSC", "jlc": "JLCPCB", "digikey": "Digi-Key", "dk": "Digi-Key", "mouser": "Mouser",
    "farnell": "Farnell", "newark": "Newark", "tme": "TME", "arrow": "Arrow", "rs": "RS",
}  # fmt: skip
_CODES = {"€": "EUR", "£": "GBP", "₹": "INR", "RMB": "CNY", "￥": "¥"}
_AMOUNT = r"\d*[.,]?\d+(?:[eE]-\d\d?)?"
# `1-199:0.0011,200-:0.0005` or `10+: 0,05`, and the same in JSON.
_BREAK = r"(?<![\d.])(\d{1,9})(?: ?[-~] ?\d*|\+)? ?: ?(\d+(?:\.\d+|,\d+(?![\d+:~-]))?)"
_JSON_BREAK = r'"qFrom": ?(\d{1,9}),[^{}]*?"price": ?([\d.e-]+)'
_OBSOLETE = r"(?i)obsolete|discontinued|\beol\b|end of life|inactive"


def orders(line: Line) -> tuple[Order, ...]:
    """Each order number, with the seller that its heading or a column of sellers names."""
    found, sellers, numbers = [], iter(line.all("seller")), line.numbers("order")
    for cell in line.cells("order"):
        heading = fields.squeezed(cell.heading)
        named = (name for start, name in _SELLERS.items() if heading.startswith(start))
        seller = next(named, "") or next(sellers, "")
        found += [Order(number, seller) for number in order_numbers(cell.text) if number in numbers]
    return tuple(found)


def prices(line: Line, unread: list[Cell]) -> tuple[Price, ...]:
    """The price breaks, in the first currency that the row has."""
    found: dict[int, Price] = {}
    for cell in line.cells("price"):
        currency = _currency(cell.text, line.first("currency"), cell.heading.replace("_", " "))
        breaks = _breaks(cell, _count(line.first("break")) or 1)
        unread += [] if breaks else [cell]
        for quantity, each in breaks:
            # An export writes 0 where nobody has entered a price.
            if each and all(price.currency == currency for price in found.values()):
                found.setdefault(quantity, Price(quantity, each, currency))
    return tuple(sorted(found.values()))


def _currency(*texts: str) -> str:
    """Return the currency that the texts name. A code outranks a sign, as $ may be any dollar."""
    found = [sign for text in texts for sign in re.findall(CURRENCY, text.upper())]
    codes = [_CODES.get(sign, sign) for sign in found]
    return next((code for code in codes if code.isalpha()), codes[0] if codes else "")


def _breaks(cell: Cell, quantity: int) -> list[tuple[int, float]]:
    text = re.sub(rf"(?i)US(?=\$)|{CURRENCY}", "", cell.text).strip()
    if grouped := re.fullmatch(r"(\d{1,3}(?:([.,])\d{3})+)(?!\2)[.,](\d+)", text):  # 1.234,50
        text = f"{grouped[1].replace(grouped[2], '')}.{grouped[3]}0000"
    if re.fullmatch(_AMOUNT, text):
        headed = re.search(r"(?<![.\d])\d{1,9}(?![.\d])", cell.heading)  # as in `Price @ 100`
        pairs = [(headed[0] if headed else str(quantity), text)]
    else:
        pairs = re.findall(_JSON_BREAK, text) or re.findall(_BREAK, text)
    read = [(max(int(count), 1), stated.parsed(amount, NUMBER)) for count, amount in pairs]
    known = [(count, each) for count, each in read if each is not None]
    return known if len(known) == len(read) else []


def stock(line: Line, unread: list[Cell]) -> int | None:
    """The count in the first column of stock, or the sum of Part-DB's lots."""
    cells = line.cells("stock")
    # Beside a column of stock, a plain quantity is that of a reel or of an order.
    cells = [cell for cell in cells if fields.meaning(cell.heading) != "quantity"] or cells
    cells = [cell for cell in cells if "lots" in cell.heading.lower()] or cells[:1]
    counts = [_count(cell.text) for cell in cells]
    unread += [cell for cell, count in zip(cells, counts, strict=True) if count is None]
    return sum(filter(None, counts)) if counts and None not in counts else None


def has_stock_column(sheet: Sheet) -> bool:
    """Whether a heading says stock, and not merely a quantity."""
    headings = (sheet.head.names[column] for column in sheet.columns.get("stock", ()))
    return any(fields.meaning(heading) != "quantity" for heading in headings)


def _count(text: str) -> int | None:
    """Read a whole number, or None. `5.000` is ambiguous: some exports give a count decimals."""
    text = re.sub(r"(?i) ?(?:in stock|pcs|pieces|auf lager|\+|\(.*\))$|^> ?", "", text)
    if re.fullmatch(r"(?i)out of stock|non-stocked|no|not|nicht|-\d+", text):
        return 0
    if re.fullmatch(r"\d{1,3}(?:(?:[, ']\d{3}){1,3}|(?:\.\d{3}){2,3})", text):
        return int(re.sub(r"\D", "", text))
    whole = re.fullmatch(r"(\d{1,12})(?:[.,](?!000$)0+)?", text)
    return int(whole[1]) if whole else None


def is_obsolete(line: Line) -> bool:
    return any(
        cell.text.lower() in ("0", "false", "no")
        if cell.heading.lower() == "active"
        else re.search(_OBSOLETE, cell.text)
        for cell in line.cells("status")
    )
