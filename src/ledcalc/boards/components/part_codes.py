"""The codes inside part numbers, and what they mean. An unknown code gives None."""

import re
from collections.abc import Callable

Reader = Callable[[str], float | None]

STANDARD_VOLTS = (
    4, 6.3, 10, 16, 20, 25, 30, 35, 40, 50, 60, 63, 75, 80, 100, 200, 250, 400, 450, 630,
)  # fmt: skip
TOLERANCES = {
    "W": 0.05, "B": 0.1, "C": 0.25, "D": 0.5, "F": 1.0, "G": 2.0, "J": 5.0, "K": 10.0,
}  # fmt: skip


def names(pairs: str) -> dict[str, str]:
    """A table from words of the form `code=meaning`."""
    return {code: name for code, _, name in (pair.partition("=") for pair in pairs.split())}


def figures(pairs: str) -> Reader:
    """A reader of the codes in words of the form `code=number`."""
    return {code: float(number) for code, number in names(pairs).items()}.get


def number(code: str, exponent: int = 0) -> float | None:
    """Read `3K74` or `6R8`, or figures and then a count of zeros, as in `3741`."""
    if letter := re.fullmatch(r"(\d*)([RKM])(\d*)", code):
        return float(f"0{letter[1]}.{letter[3]}e{'RKM'.index(letter[2]) * 3 + exponent}")
    # Makers differ on a last digit of 8 or 9.
    return float(f"{code[:-1]}e{int(code[-1]) + exponent}") if code[-1] in "01234567" else None


def picofarads(code: str) -> float | None:
    return number(code, -12)


def nanohenries(code: str) -> float | None:
    return number(code, -9)


def nanohenries_from_100(code: str) -> float | None:
    """Read nanohenries, but no code that ends in 0.

    Other makers copy these series, and their `100` is 10 µH and not 10 nH.
    """
    return None if code.endswith("0") else nanohenries(code)


def microhenries(code: str) -> float | None:
    return number(code, -6)


def with_fractions(marks: str, exponent: int = 0) -> Reader:
    """A reader for makers whose code may end in a mark for × 0.1, × 0.01 or × 0.001."""

    def read(code: str) -> float | None:
        if code[-1] in marks:
            return number(code[:-1] + "0", exponent - 1 - marks.index(code[-1]))
        return number(code, exponent)

    return read


def whole_volts(code: str) -> float | None:
    """Read `016` as 16 V. In three digits, 6.3 V and 2.5 V lose their fractions."""
    return {2.0: 2.5, 6.0: 6.3}.get(float(code), float(code)) or None


def padded_volts(code: str) -> float | None:
    """Read `050` as 50 V, and `101` as 100 V."""
    return whole_volts(code) if code[0] == "0" and code.isdigit() else number(code)


def decimal(code: str) -> float | None:
    """Read `24`, `5V1` or `5.1`. A leading zero stands for `0.`, as in the 05 of MBR0520."""
    return float(f"0.{code[1:]}" if code[0] == "0" else re.sub("[V,]", ".", code))


def tens(code: str) -> float | None:
    return int(code) * 10.0


def tenths(code: str) -> float | None:
    return int(code) / 10


# The two-character code that Murata, TDK and Kyocera AVX share. YA is Murata's own.
JIS_VOLTS = figures(
    "0D=2 0E=2.5 0G=4 0J=6.3 1A=10 1C=16 1D=20 1E=25 1V=35 YA=35 1H=50 1J=63 1N=75 1K=80 2A=100 "
    "2D=200 2E=250 2V=350 2W=450 2H=500 2J=630 3A=1000 3B=1250 3D=2000"
)
_TAIYO_VOLTS = figures("P=2.5 A=4 J=6.3 L=10 E=16 T=25 G=35 U=50 H=100 Q=250 S=630 X=2000")


def taiyo_volts(code: str) -> float | None:
    return _TAIYO_VOLTS(code[0])


# EIA names, which many makers spell out.
DIELECTRICS = names("C0G=C0G COG=C0G NP0=C0G NPO=C0G U2J=U2J") | {
    name: name for name in (f"{a}{b}{c}" for a in "XYZ" for b in "5678" for c in "GLMPRSTUV")
}

_E24_VOLTS = (
    3.3, 3.6, 3.9, 4.3, 4.7, 5.1, 5.6, 6.2, 6.8, 7.5, 8.2, 9.1, 10, 11, 12, 13, 15, 16, 18, 20, 22,
    24, 27, 30, 33, 36, 39, 43, 47, 51, 56, 62, 68, 75, 82, 91, 100,
)  # fmt: skip
_FINE_VOLTS = sorted((*_E24_VOLTS, 6.0, 8.7, 14, 17, 19, 25, 28, 60, 87))
# Each JEDEC family of Zeners counts up through its voltages from its first type number.
_ZENER_FAMILIES = {
    4678: (1.8, 2.0, 2.2, 2.4, 2.7, 3.0, *(v for v in _FINE_VOLTS if v != 6 and v <= 43)),
    4728: _E24_VOLTS,
    5221: (2.4, 2.5, 2.7, 2.8, 3.0, *_FINE_VOLTS),
    5333: _FINE_VOLTS,
    5913: _E24_VOLTS,
}
JEDEC_ZENERS = {
    str(type_number): float(volts)
    for first, family in _ZENER_FAMILIES.items()
    for type_number, volts in enumerate(family, first)
}
