"""What a column or a property means, from the names that tools and people give it."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from ledcalc.boards.records import UNDER, Cell, Texts

MAX_TEXT = 500  # a longer field is prose, and says nothing about a part

# As `squeezed` spells them. A `name` is a value only where there is no better column.
_NAMES = {
    "ref": """ref refs reference references designator designators refdes refdesignator
        referencedesignator referencedesignators partreference partreferences partref refid
        topdesignator bottomdesignator componentreference schematicreference referenz referenzen
        bezeichner bauteile repere reperes designateur referencia referencias designador
        riferimento riferimenti referentie oznaczenie обозначение позобозначение
        позиционноеобозначение 位号 位號 标号 元件位号 リファレンス 部品番号""",
    "value": """value values val partvalue componentvalue wert valeur valor valore waarde
        wartosc hodnota значение номинал 值 数值 参数 规格 値 定数""",
    "comment": """comment designation descriptionvalue valuedescription kommentar commentaire
        bezeichnung наименование 型号 注释""",
    "amount": "resistance capacitance inductance",
    "name": "name part parts partname parttype cmpname component bauteil nom nombre nome 名称",
    "mpn": "mpn pn partnumber partno partnum ordercode orderingcode teilenummer артикул",
    "description": """description desc descr partdescription kidescription beschreibung
        descripcion descrizione описание 描述""",
    "footprint": """footprint footprints package pcbfootprint pattern case packagefootprint
        gehause empreinte boitier huella корпус 封装""",
    "symbol": "device deviceset libpart symbol librarypart",
    "libref": "libref libraryreference libraryref designitemid",  # Altium's symbol, or its part
    "quantity": """qty qnty quantity quantityperpcb qtyperboard count menge anzahl quantite qte
        cantidad cant quantita qta quantidade qtd qtde stuck stk stuckzahl aantal antal antall
        ilosc mnozstvi pocet maara mennyiseg cantitate adet miktar количество кол колво кількість
        数量 數量 用量 个数 個数 員数 수량""",
    "dnp": """dnp dnf dni dnm dnl dns donotpopulate donotplace donotfit donotmount donotinstall
        donotstuff notfitted nofit nopop nostuff excludefromboard excludedfromboard
        nichtbestucken nichtbestuckt notinstalled notpopulated notmounted notassembled notplaced
        unpopulated donotload donotassemble nomount noload nonmonte nepasplacer nomontar
        неустанавливать 不贴 不焊 不装 不贴装 空贴 不安装 未実装""",
    "fitted": """fitted fit populate populated mount mounted place placed install installed
        stuff stuffed assemble assembled assembly load loaded inbom addintobom bestuckt bestucken
        bestuckung population placement fitting mounting assemblyoption monte monter montar
        montado montato montaz osazeno установка монтаж 贴装 是否贴装 是否焊接 実装 실장""",
    "config": "config configuration fitfield",
    "variants": "variant variants",
    "role": "role",
    "excluded": "excludefrombom excludedfrombom",
    "tolerance": "tolerance tol toleranz tolerancia допуск 精度",
    "voltage": """voltage volt volts voltagerating ratedvoltage voltagerated vr spannung tension
        tensione tensao spanning napiecie napeti напряжение 耐压""",
    "dielectric": "dielectric tempco temperaturecoefficient dielektrikum",
    "saturation": """isat saturation satcurrent saturationcurrent currentsaturation
        currentsaturationisat""",
    "unit": "unit units",
    "current": "current currentrating ratedcurrent",
    "link": "datasheet url link documentation",
    "ignored": """sheetname sheetfile sheet kikeywords kifpfilters library
        rail powerrail net netname""",
}
_MEANINGS = {name: meaning for meaning, names in _NAMES.items() for name in names.split()}
SELLERS = "lcsc|jlcpcb|jlc|digikey|mouser|farnell|newark|tme|arrow|rs|supplier|vendor|distributor"
_FITTED = "fitted|populated?|assembled?|installed|mounted|placed|stuffed"
# A distributor's cart has the quantity that is ordered, beside those in stock or on back order.
_QUANTITY = (
    "qty|qte|qta|qtd|cant|quantit[yea]|quantidade|cantidad|menge|anzahl|aantal|antal|ilosc|"
    "mnozstvi|количество|колво|数量?|數量?|量|수량"
)
_ORDER = (
    r"(?:ord|b[ei]stel|command|pedid|encomend|zamow|objedn|заказ|request|requir|purchas)\w{0,7}|"
    "buy|[订訂采採][购購单單货貨]|[购購][买買]|[注発][文注]|주문"
)
_PATTERNS = (
    ("alternative", r"^alt|alternat|substitut|replace|secondsource"),
    ("link", r"datasheet|(url|link)$"),
    ("dnp", r"^(kicad|ki|kibot|kicost|jlc|jlcpcb|bom|assembly|is)dn[pf]$"),
    ("fitted", rf"^(is|tobe|part|pcba?|smt|jlc|jlcpcb)?({_FITTED})(status|state|yn)?$"),
    ("mpn", r"^(manufacture?r?s?|manuf|manf|mfr|mfg|mfgr|mf|hersteller)(part|pn|no|num|teil)|^mpn"),
    ("description", r"^description"),
    ("ordered", rf"^(({_ORDER})({_QUANTITY})|({_QUANTITY})(to|de|del|da|di|a|do)?({_ORDER}))$"),
    ("order", rf"^({SELLERS})(part|pn|no|num|order|code|stock|sku|cat|id|$)|^(sku|spn|stockno)$"),
)
_HISTORY = ("old", "previous", "obsolete", "former", "superseded")
# A seller's number often holds the maker's, and the other headings have other uses too.
_ALSO = dict.fromkeys(("order", "role", "config", "variants"), "other") | {"libref": "symbol"}
_UNIT = r"(?:[pnuµμmkKM]?(?:[AVWFHRΩ\u2126]|[Oo]hms?|OHMS?)|[kKM%]|mm)"
_REMARK = r"\b(?:ALT|REPLAC|INSTEAD|COMPAT|SIMILAR|(?:WAS|LIKE|NOT|FOR|TO|USE|IF|OR)\b)"


def squeezed(text: str) -> str:
    """Keep only letters and digits, in lower case and without accents or a bracketed remark."""
    bare = re.sub(r"(?<=\w)\s*[(\[].*", "", text[:80]).replace("#", "no").casefold()
    letters = unicodedata.normalize("NFKD" if bare[:1] < "\u0370" else "NFKC", bare)
    return "".join(filter(str.isalnum, letters))


@lru_cache(maxsize=4096)
def meaning(name: str) -> str:
    if re.search(r"\[[2-9]\]$", name):  # LibrePCB's second and later sources
        return "alternative"
    word = squeezed(name)
    if _is_history(name, word):
        return "ignored"
    known = _MEANINGS.get(word)
    if not known and re.search(r"(?i)[a-z][._ -]dn[pf]$", name):  # as in Assembly.DNP
        return "dnp"
    return known or next((kind for kind, form in _PATTERNS if re.search(form, word)), "other")


def _is_history(name: str, word: str) -> bool:
    """Whether a heading is for an earlier value, as `Old MPN` or `Value (was)` is.

    In `old:Value`, the word is a variant's name.
    """
    words = "".join(c if c.isalpha() else " " for c in name[:80].lower()).split()
    is_old = word.startswith(_HISTORY) or not {*_HISTORY, "was", "prev"}.isdisjoint(words)
    return is_old and ":" not in name


def of_property(name: str, text: str, variant: str = "") -> Cell:
    """Return the cell of a named property.

    Where the value has a place of its own, a property called Comment or Name is a remark.
    """
    kind = meaning(name)
    kind = "other" if kind in ("comment", "name", "ordered") else kind
    return Cell(name, kind, tidy(with_unit(text, unit_of(name))), variant)


def own_cells(**texts: str) -> list[Cell]:
    """The fields that have a place of their own in a format, by their meanings."""
    return [Cell(kind, kind, tidy(text)) for kind, text in texts.items() if text]


@lru_cache(maxsize=4096)
def unit_of(name: str) -> str:
    """Return the unit in a heading, such as the mA of `Isat (mA)`; empty if it has none."""
    found = (
        re.search(rf"[(\[] ?({_UNIT}) ?[)\]]", name[:80]) if "(" in name or "[" in name else None
    )
    return found[1] if found else ""


def with_unit(text: str, unit: str) -> str:
    """Give a bare number the unit of its heading, or of a column of units."""
    bare = unit and re.fullmatch(r"[0-9.,]+", text.strip()) and re.fullmatch(_UNIT, unit.strip())
    return f"{text.strip()} {unit.strip()}" if bare else text


def is_remark(text: str) -> bool:
    """Whether a text may be about another part, such as a replacement."""
    return bool(re.search(_REMARK, text.upper()))


def tidy(text: str) -> str:
    """Return a text as one line with single spaces. KiCad's `~` stands for an empty field."""
    if not text.isascii():
        text = text[:MAX_TEXT].replace("\u200b", "").replace("\ufeff", "")
    text = " ".join(text[:MAX_TEXT].split())
    return "" if text == "~" else text


def texts(cells: Sequence[Cell]) -> Texts:
    """The meanings and texts of the cells that say something, each once."""
    said: dict[tuple[str, str], None] = {}
    for heading, kind, text, _ in cells:
        if heading == "Rating":  # `report` also writes there what a part is not known to meet
            text = text.partition("needs ")[0].rstrip(", ")
        if text and kind not in ("ref", "ignored", "flag"):
            if kind == "mpn" and _is_sellers(text) and _has_makers_number(cells):
                kind = "order"
            said[kind, text] = None
            if kind in _ALSO:
                said[_ALSO[kind], text] = None
            if _ALSO.get(kind, kind) == "other" and kind != "order":
                said[UNDER + heading, text] = None
    return tuple(said)


def _has_makers_number(cells: Sequence[Cell]) -> bool:
    return any(cell.meaning == "mpn" and not _is_sellers(cell.text) for cell in cells)


def _is_sellers(number: str) -> bool:
    """Whether a part number is empty, or is DigiKey's, LCSC's or Farnell's and not the maker's."""
    return number.endswith("-ND") or (len(number) < 10 and bool(re.fullmatch(r"|C?\d+", number)))
