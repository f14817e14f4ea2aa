"""The design: a part, and the keys that were given for it, in the units that users write."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from ledcalc.design.fields import LED_CURRENT, Key, read_bank, read_ignore, read_refs
from ledcalc.errors import InputError
from ledcalc.findings.record import Finding
from ledcalc.model.dimming import RangeName
from ledcalc.parts.records import Inductor, Part
from ledcalc.values import eseries
from ledcalc.values import units as u
from ledcalc.values.readers import (
    PERCENTAGE,
    Count,
    Level,
    Measure,
    Span,
    read_choice,
    read_level,
    read_switch,
)

BANKS = "abc"
_RANGES: tuple[RangeName, ...] = ("low", "high")

# The bounds catch a slipped prefix or unit. The parts' own limits are rules, and give findings.
# RSET starts over 40, so that a datasheet's "40.0" (kΩ) is not taken for ohms.
RESISTOR = Measure(u.OHM, 41, 10e6)
SUPPLY = Measure(u.VOLT, 0.1, 60)
_FORWARD = Measure(u.VOLT, 0.1, 30)
_TOLERANCE = Measure(u.PERCENT, 0, 50)
_CAPACITOR = Measure(u.FARAD, 1e-9, 1e-3)
_AMBIENT = Measure(u.CELSIUS, -100, 200)
_INDUCTOR = Measure(u.HENRY, 100e-9, 1e-3)
_SATURATION = Measure(u.AMPERE, 0.01, 30)
_RATING = Measure(u.VOLT, 1, 1000)
_ma, _vf = LED_CURRENT.read, _FORWARD.read_span


class Origin(NamedTuple):
    """Where a design was read: the line of each key, and of its header under ''."""

    file: str
    lines: Mapping[str, int]


def _series(raw: object) -> str:
    return read_choice(raw, eseries.NAMES, "series")


def _range(raw: object) -> RangeName:
    return read_choice(raw, _RANGES, "range")


def _inductor_tol(raw: object) -> float:
    percent = _TOLERANCE.read(raw)
    if 0 < percent < 1:
        raise InputError(f"no inductor is within {percent:g}%; did you mean {percent * 100:g}%?")
    return percent


def _default_bank(design: "Design") -> float:
    return 0.0 if design.ma is None else design.ma


def _default_tol(design: "Design") -> float:
    return eseries.TOLERANCE_PCT[design.series]


def _default_inductor(design: "Design") -> float:
    return design.part.need_boost().inductance.typ


def _default_leds(design: "Design") -> int:
    boost = design.part.boost
    return int(boost.series_leds.max) if boost else design.part.channels


def _default_dcr(design: "Design") -> float:
    """That of the datasheet's first inductor of the nearest value."""

    def distance(row: Inductor) -> float:
        return max(row.inductance / design.inductor, design.inductor / row.inductance)

    rows = (row for row in design.part.need_boost().inductors if row.recommended)
    return min(rows, key=distance).dcr


class Design:
    """Each `Key` below is at once a design key, a flag and an attribute."""

    ma = Key[float | None](_ma, "MA", "Full-scale current per LED (boost: all strings)", None)
    ma_a = Key(read_bank, "MA", "Bank A's current, or off", _default_bank, "registers")
    ma_b = Key(read_bank, "MA", "Bank B's current, or off", _default_bank, "registers")
    ma_c = Key(read_bank, "MA", "Bank C's current, or off", _default_bank, "registers")
    ma_range = Key[RangeName | None](
        _range, "low|high", "The banks' current range, if not by their currents", None, "registers"
    )
    ma_tol = Key(PERCENTAGE.read, "PCT", "Allowed miss between ma and RSET's current", 5.0)
    ma_min = Key[float | None](_ma, "MA", "Least worst-case current allowed", None)
    ma_max = Key[float | None](_ma, "MA", "Greatest worst-case current allowed", None)
    rset = Key[float | None](RESISTOR.read, "OHMS", "The fitted resistor", None, "rset")
    rset_tol = Key(
        _TOLERANCE.read, "PCT", "Its tolerance, if not the series'", _default_tol, "rset"
    )
    series = Key(_series, "|".join(eseries.NAMES), "Resistor series", "E96")
    leds = Key(Count(1, 256).read, "N", "LEDs fitted (boost: in series)", _default_leds)
    strings = Key(Count(1, 32).read, "N", "Parallel strings", 1, "boost")
    vf = Key(_vf, "VOLTS", "LED forward voltage, or a range", Span(3.3, 3.3))
    vf_a = Key[Span](_vf, "VOLTS", "Bank A's forward voltage", lambda d: d.vf, "registers")
    vf_b = Key[Span](_vf, "VOLTS", "Bank B's forward voltage", lambda d: d.vf, "registers")
    vf_c = Key[Span](_vf, "VOLTS", "Bank C's forward voltage", lambda d: d.vf, "registers")
    vin = Key(SUPPLY.read_span, "VOLTS", "Supply, or a range", Span(3.0, 4.2))
    level = Key(read_level, "LEVEL", "Dimming level, as 50% or 5mA", Level(100.0, True))
    lockout = Key(read_switch, "", "Keep the pump from returning to 1x", False, "registers")
    open_leds = Key(Count(0, 256).read, "N", "LEDs that have failed open", 0)
    logic = Key[float | None](SUPPLY.read, "VOLTS", "High level of the control signal", None)
    ambient = Key(_AMBIENT.read_span, "CELSIUS", "Temperature, or a range", Span(25.0, 25.0))
    inductor = Key(_INDUCTOR.read, "HENRIES", "The fitted inductor", _default_inductor, "boost")
    inductor_tol = Key(_inductor_tol, "PCT", "Its tolerance", 20.0, "boost")
    dcr = Key(Measure(u.OHM, 0, 20).read, "OHMS", "Its resistance", _default_dcr, "boost")
    isat = Key[float | None](_SATURATION.read, "AMPS", "Its saturation current", None, "boost")
    diode_vf = Key(Measure(u.VOLT, 0, 2).read, "VOLTS", "Schottky drop", 0.35, "boost")
    cin = Key[float](
        _CAPACITOR.read, "FARADS", "Input capacitor", lambda d: d.part.capacitors.input.typ
    )
    cout = Key[float](
        _CAPACITOR.read, "FARADS", "Output capacitor", lambda d: d.part.capacitors.output.typ
    )
    cout_rating = Key[float | None](_RATING.read, "VOLTS", "Its voltage rating", None)
    refs = Key(read_refs, "ROLE=REF", "A designator on the board, as rset=R5", lambda _: {})
    ignore = Key(read_ignore, "RULE", "Waive a rule; its findings become notes", ())

    def __init__(
        self,
        part: Part,
        given: Mapping[str, Any],
        part_name: str | None = None,
        origin: Origin | None = None,
    ) -> None:
        self.part, self.given, self.origin = part, given, origin
        self.part_name = part_name or part.name.lower()  # or the path of the user's part file

    def replace(self, **values: Any) -> "Design":
        """A copy with keys set to values that are already read; None drops a key."""
        given = {key: value for key, value in {**self.given, **values}.items() if value is not None}
        return Design(self.part, given, self.part_name, self.origin)

    def applies(self, key: str) -> bool:
        needs = KEYS[key].needs
        return needs is None or getattr(self.part, needs) is not None

    @property
    def has_current(self) -> bool:
        return any(key in self.given for key in ("ma", "rset", "ma_a", "ma_b", "ma_c"))

    def written(self) -> dict[str, object]:
        """The `[design]` table: what was given or chosen, and no defaults."""
        keys = (key for key in KEYS.values() if key.name in self.given)
        return {"part": self.part_name} | {
            key.name: key.written(self.given[key.name]) for key in keys
        }

    def defaults(self, *keys: str) -> dict[str, object]:
        """Those of `keys` that were not given, with the values that stood in for them."""
        return {
            key: KEYS[key].written(getattr(self, key))
            for key in keys
            if key not in self.given and self.applies(key) and getattr(self, key) is not None
        }

    def place(self, finding: Finding) -> Finding:
        """The finding with the file and line of the key at fault, unless it has a place."""
        if self.origin is None or finding.file:
            return finding
        lines = self.origin.lines
        line = lines.get(finding.key or "") or lines.get("")
        return finding._replace(file=self.origin.file, line=line)


KEYS: dict[str, Key[Any]] = {
    name: key for name, key in vars(Design).items() if isinstance(key, Key)
}
