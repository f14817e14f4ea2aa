"""What a library's columns mean. A heading that is not special to libraries is read as a BOM's."""

import re
from collections.abc import Sequence
from functools import lru_cache

from ledcalc.boards.components import fields
from ledcalc.boards.readers.header import MAX_COLUMNS
from ledcalc.boards.readers.rows import Header, Row, likeliest_header
from ledcalc.errors import InputError

NUMBERS = ("mpn", "house", "order", "name")

_NUMBER = "part product number no nr num pn p n code id"
# A heading has a meaning if it has one of the words before the bar, and no word that is not
# listed. So `Voltage - DC Reverse (Vr) (Max)` is a rating, and `Voltage - Supply` is not.
_WORDS = {
    "maker": "manufacturer mfr mfg manf maker make brand hersteller fabricant 品牌 制造商 | name",
    "seller": "supplier vendor distributor lieferant | name default orderdetails",
    "kind": """kind type category subcategory class group family technology kategorie typ art
        polarity color colour 类别 分类 | first second sub name full path part product component
        diode fet transistor capacitor""",
    "house": f"""ipn hpn cpn house internal company our erp item material article artikelnummer
        artikelnr sachnummer materialnummer 料号 物料编码 | in {_NUMBER}""",
    "mpn": f"manufacturer maker | {_NUMBER}",
    "stock": """stock instock available availability inventory hand quantity qty amount bestand
        lagerbestand 库存 | in on total level lots part lcsc jlcpcb mouser""",
    "order": f"dk order supplierpartnr bestellnummer 商品编号 | orderdetails {_NUMBER}",
    "price": """price prices pricing cost preis prix 价格 单价 | unit each per piece break breaks
        qty pcs purchase orderdetails pricedetails lcsc jlcpcb mouser digikey""",
    "currency": "currency wahrung | price code iso orderdetails pricedetails",
    "status": "status lifecycle active | product part manufacturing",
    "dcr": "dcr rdc | resistance",
    "resistance": "resistance widerstand 阻值 | value",
    "capacitance": "capacitance kapazitat 容值 | value",
    "inductance": "inductance induktivitat 电感值 | value",
    "tolerance": "tolerance tol | resistance capacitance inductance voltage",
    "vf": "vf forward | voltage drop if",
    "volts": """voltage vr vrrm vz vds vdss vceo vdc | reverse repetitive peak zener working drain
        to source collector emitter breakdown""",
    "watts": "power pd wattage leistung 功率 | dissipation",
    "dielectric": "dielectric coefficient characteristic | temperature material",
    "isat": "isat sat saturation sattigungsstrom 饱和电流 | current i",
    "amperes": """current irms rms idc irated imax io if nennstrom 额定电流 | i average rectified
        forward continuous drain id collector ic heating temperature rise""",
    "height": "height thickness hohe bauhohe 高度 | seated",
    "package": "case package footprint size | code in inch name supplier device type",
}
_VOCABULARY = {
    meaning: (set(keys.split()), set(f"{keys} {others}".split()))
    for meaning, (keys, others) in ((m, words.split("|")) for m, words in _WORDS.items())
}
_FILLERS = {"max", "maximum", "nom", "nominal", "typical", "rated", "rating", "dc", "the"}
_UNIT = r"[pnuµμmkM]?(?:[AVWFHΩ\u2126]|[Oo]hms?)|Amps|Watts|mm|%|inch(?:es)?|mils?"
_LOWER_UNITS = {"a": "A", "ma": "mA", "v": "V", "w": "W", "mw": "mW", "uh": "uH", "uf": "uF"}
_SAME_AS_BOM = {
    "value": "value", "comment": "comment", "name": "name", "mpn": "mpn", "order": "order",
    "description": "description", "footprint": "package", "tolerance": "tolerance",
    "voltage": "volts", "dielectric": "dielectric", "saturation": "isat", "quantity": "stock",
    "unit": "unit", "ref": "ref",
}  # fmt: skip
_NARROW = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
CURRENCY = r"\b(?:USD|EUR|GBP|CNY|RMB|JPY|CHF|CAD|AUD|INR|SEK|NOK|DKK|PLN|CZK|HKD|KRW)\b|[$€£¥￥₹]"


@lru_cache(maxsize=4096)
def unit_of(name: str) -> str:
    """The unit in brackets, or at the end as in `Isat mA` or `height_mm`."""
    units = f"{_UNIT}|(?i:{'|'.join(_LOWER_UNITS)}|mm)"
    found = re.search(rf"[(\[] ?({units}|in) ?[)\]]|[ _/,]({units})$", name[:80].partition("@")[0])
    unit = (found[1] or found[2]) if found else ""
    return {"amps": "A", "watts": "W", "mm": "mm", **_LOWER_UNITS}.get(unit.lower(), unit)


def _words(name: str) -> list[str]:
    """A heading's words, without its unit, its currency and its test condition."""
    name = re.sub(CURRENCY, " ", name.partition("@")[0].replace("_", " "), flags=re.IGNORECASE)
    if unit := unit_of(name):
        name = re.sub(rf"(?i)(?<!\w)(?:{re.escape(unit)}|amps|watts)(?!\w)", " ", name)
    name = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])|\(Typ\)", " ", name).replace("#", " no ")
    return [fields.squeezed(word) for word in re.findall(r"[^\W\d_]+", name)]


@lru_cache(maxsize=4096)
def meaning(name: str) -> str:
    if name.strip().lower() == "@ qty":  # Digi-Key's quantity for the price beside it
        return "break"
    in_bom, words = fields.meaning(name), _words(name)
    if in_bom in ("alternative", "link", "ignored"):
        return "other"
    said = set(words) - _FILLERS
    found = (m for m, (keys, known) in _VOCABULARY.items() if said & keys and said <= known)
    return _refined(next(found, ""), name, words) or _SAME_AS_BOM.get(in_bom, "other")


def _refined(found: str, name: str, words: list[str]) -> str:
    """Tell apart the headings that differ only in a word that is elsewhere of no account."""
    if found == "resistance" and "dc" in words:
        return "dcr"
    if found == "amperes" and set(words) <= {"current", "imax", "max", "maximum"}:
        return "current"  # it does not say which of an inductor's two currents it is
    if found == "package" and unit_of(name) == "mm":
        return "other"  # Mouser's metric code, in which 0603 is the imperial 0201
    if found == "price" and re.search(r"(?i)(?:per|/)\W*\d", name):
        return "other"  # not for one piece
    if found == "house" and words in (["item"], ["material"], ["company"], ["internal"]):
        return "name" if words == ["item"] else "other"
    return "name" if words in (["full", "name"], ["product", "name"]) else found


def at_row(rows: Sequence[Row], index: int) -> Header | None:
    """The header that this row makes, if it names a number and something more."""
    names = [narrow(fields.tidy(name)[:80]) for name in rows[index].cells[:MAX_COLUMNS]]
    meanings = [meaning(name) for name in names]
    _share_out_numbers(names, meanings)
    if "comment" in meanings:  # beside a description or a value, it holds remarks
        is_remark = "description" in meanings or "value" in meanings
        meanings[meanings.index("comment")] = "other" if is_remark else "value"
    known = set(meanings) - {"other"}
    # Every cell of a row of parts may have a known word, but few headings have a digit.
    if len(known) < 2 or known.isdisjoint(NUMBERS) or _holds_figures(names):
        return None
    units = [unit_of(name) for name in names]
    below = _row_of_units(rows[index + 1].cells) if index + 1 < len(rows) else {}
    units = [below.get(column, unit) for column, unit in enumerate(units)]
    return Header(index + 1 + bool(below), meanings, names, units)


def _row_of_units(cells: Sequence[str]) -> dict[int, str]:
    """The unit of each column, if a row holds nothing else."""
    filled = {column: text for column, cell in enumerate(cells) if (text := cell.strip(" ()[]-"))}
    units = {column: unit_of(f"({text[:20]})") for column, text in filled.items()}
    is_plain = all(units[n] or re.fullmatch(f"{CURRENCY}|pcs", filled[n]) for n in filled)
    return units if is_plain else {}


def narrow(text: str) -> str:
    """The text with ASCII in place of the wide signs that Chinese and Japanese keyboards type."""
    return text if text.isascii() else text.translate(_NARROW)


def _holds_figures(names: Sequence[str]) -> bool:
    return sum(name[:1].isdigit() for name in names) > len(names) / 2


def _share_out_numbers(names: Sequence[str], meanings: list[str]) -> None:
    """Correct the meanings of the columns of numbers.

    Beside the maker's number, a plain `Part Number` is the house's own.
    """
    spelled = [fields.squeezed(name) for name in names]
    if "mpn" not in meanings and "mfr" in spelled and "manufacturer" in spelled:
        meanings[spelled.index("mfr")] = "mpn"  # as in the copies of JLCPCB's list
    numbers = [column for column, found in enumerate(meanings) if found == "mpn"]
    plain = [column for column in numbers if not spelled[column].startswith(("m", "hersteller"))]
    for column in plain if len(plain) < len(numbers) else ():
        meanings[column] = "order" if spelled[column].startswith("order") else "house"


def unlike_a_bom(rows: Sequence[Row], index: int) -> Header | None:
    """As `at_row`, but not for what may be a BOM that has lost its designators."""
    head = at_row(rows, index)
    if head is None or "ref" in head.meanings:
        return None
    is_counted = any(fields.meaning(name) in ("quantity", "ordered") for name in head.names)
    is_stocked = not {"kind", "house", "price"}.isdisjoint(head.meanings)
    is_numbered = not {"mpn", "house", "order", "kind", "stock"}.isdisjoint(head.meanings)
    return head if is_numbered and (is_stocked or not is_counted) else None


def not_found(rows: Sequence[Row], file: str) -> InputError:
    """Return the error for a file with no header. It shows the row that is most like one."""
    line, shown = likeliest_header(rows)
    needs = "a library needs a column of part numbers and one more, such as MPN and Description"
    if not shown:
        return InputError(f"this is not a table; {needs}", file)
    return InputError(f"{needs}, but the headings are {shown}", f"{file}:{line}")
