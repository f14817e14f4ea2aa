"""The design: a part, and the keys that were given for it, in the units that users write."""

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import wraps
from typing import TYPE_CHECKING, Generic, Literal, NamedTuple, Self, TypeVar, cast, overload

from ledcalc.design.keys import forms
from ledcalc.design.keys.forms import (
    CURRENT,
    CURRENT_OR_OFF,
    SENSED_CURRENT,
    Kind,
    LedType,
    T_co,
    choice,
    count,
    number,
    span,
)
from ledcalc.errors import InputError
from ledcalc.findings.record import Finding
from ledcalc.model.dimming import METHODS, RANGES, STEADY_METHODS, Method, RangeName
from ledcalc.model.numeric import anywhere, where
from ledcalc.parts import circuit
from ledcalc.parts.circuit import BANKS, Role
from ledcalc.parts.figures import Figure
from ledcalc.parts.records import Inductor, Package, Part
from ledcalc.values import eseries
from ledcalc.values import units as u
from ledcalc.values.readers import PERCENTAGE, Level, Measure, Span

if TYPE_CHECKING:
    from ledcalc.parts.entry import Entry, Pick

T = TypeVar("T")
Group = Literal[
    "load", "current", "banks", "dimming", "stage", "capacitors", "mounting", "library", "checks"
]
# With their titles in a command's help.
GROUPS: dict[Group, str] = {
    "load": "LEDs and supply",
    "current": "Current",
    "banks": "Banks",
    "dimming": "Dimming network",
    "stage": "Boost stage",
    "capacitors": "Capacitors",
    "mounting": "Mounting",
    "library": "Your own parts",
    "checks": "Checks",
}

# The bounds catch a wrong prefix or unit. The parts' own limits are rules, and give findings.
# RSET starts over 40, so that a datasheet's "40.0" (kΩ) is not taken for ohms.
RESISTOR = Measure(u.OHM, 41, 10e6)
SUPPLY = Measure(u.VOLT, 0.1, 60)
_TOLERANCE = Measure(u.PERCENT, 0, 50)
_TEMPCO = Measure(u.VOLT_PER_CELSIUS, -20, 20, exponent=-3)
_VF = span(Measure(u.VOLT, 0.1, 30))
_CAPACITOR = number(Measure(u.FARAD, 1e-9, 1e-3))
_WHITE_VF = 3.3
_LOOSE_MATCH = 25.0  # percent; without `led_type` the sharing rests on an assumed curve
_RFB = 1e3  # far over any sense resistor, and too small for FB's bias current to matter much


class Key(Generic[T_co]):
    """A design key. As an attribute of a design it gives the value, or else the default."""

    def __init__(
        self,
        kind: Kind[T_co],
        group: Group,
        help: str,
        default: "T_co | Callable[[Design], T_co]",
        *,
        needs: str | None = None,  # a role that the circuit must have, or "banks" or "pwm"
        flag: str | None = None,  # a shorter flag than the key's own name gives
        listed: bool = False,  # a result that uses the default says so
        hidden_by: tuple[str, ...] = (),  # a file's keys that would win, so the flag discards them
        replaces: tuple[str, ...] = (),  # a file's keys that belong to its old value of this key
        sensed: Kind[T_co] | None = None,  # its form where a sense resistor sets the current
    ) -> None:
        self.kind, self.group, self.help, self.default = kind, group, help, default
        self.needs, self.listed, self._flag = needs, listed, flag
        self.hidden_by, self.replaces = hidden_by, replaces
        self._sensed = sensed
        self.read, self.written, self.metavar = kind.read, kind.written, kind.metavar
        self.repeats = kind.form in ("list", "paths")

    def __set_name__(self, owner: type, name: str) -> None:
        self.name, own_flag = name, "--" + name.replace("_", "-")
        self.flags = (self._flag, own_flag) if self._flag else (own_flag,)

    @overload
    def __get__(self, design: None, owner: type) -> Self: ...
    @overload
    def __get__(self, design: "Design", owner: type) -> T_co: ...
    def __get__(self, design: "Design | None", owner: type) -> "T_co | Self":
        return self if design is None else self.value(design)

    def value(self, design: "Design") -> T_co:
        if self.name in design.given:
            return cast(T_co, design.given[self.name])
        return self.default(design) if callable(self.default) else self.default

    def given(self, design: "Design") -> T_co | None:
        """The value, unless the design leaves the key to its default."""
        return self.value(design) if self.name in design.given else None

    def kind_for(self, part: Part | None) -> Kind[T_co]:
        """The form that reads a value for this part. What is plausible depends on its circuit.

        With no part, as in `compare`, a current may be as high as any part allows.
        """
        is_sensed = circuit.of(part).senses_current if part else self.kind.suffix == "_ma"
        return self._sensed if self._sensed and is_sensed else self.kind

    def applies(self, part: Part) -> bool:
        own = circuit.of(part)
        if self.needs == "pwm":
            return own.takes_pwm
        return own.has_banks if self.needs == "banks" else self.needs in (None, *own.roles)

    @property
    def column(self) -> str:
        """The key's name in a result, which ends in its unit unless it has the unit already."""
        in_name = self.kind.suffix == "_ma" and "ma" in self.name.split("_")
        return self.name if in_name else self.name + self.kind.suffix

    @property
    def help_with_default(self) -> str:
        if not self.default or callable(self.default):
            return self.help
        default = self.written(self.default)
        text = "..".join(map(str, default)) if isinstance(default, list) else default
        return f"{self.help} (default {text})"


class Origin(NamedTuple):
    """Where a design was read: the line of each key, and of its header under ''."""

    file: str
    lines: Mapping[str, int]


def _read_inductor_tol(raw: object) -> float:
    percent = _TOLERANCE.read(raw)
    if 0 < percent < 1:
        raise InputError(f"no inductor is within {percent:g}%; did you mean {percent * 100:g}%?")
    return percent


def _read_tempco(raw: object) -> float:
    millivolts = _TEMPCO.read(raw)
    if 0 < abs(millivolts) < 0.05:
        raise InputError(f"this is in mV/°C; did you mean {-abs(millivolts) * 1000:g}?")
    if millivolts > 0:
        raise InputError(f"an LED's VF falls as it warms; did you mean {-millivolts:g}?")
    return millivolts


def _default_vf(design: "Design", named: LedType | None) -> Span:
    if named is None:
        return Span(_WHITE_VF, _WHITE_VF)
    from ledcalc.model.led import forward_voltage

    volts = forward_voltage(named.curve, design.vf_ma * u.MILLI)
    return Span(volts, volts)


def _default_inductor(design: "Design") -> float:
    row = design.named_inductor
    return row.inductance if row else design.recommended("inductor").typ


def _default_q(design: "Design") -> float | None:
    row = design.named_inductor
    figure = (row.core_q if row else None) or design.circuit.core_q
    return figure.typ if figure else None


def _default_dcr(design: "Design") -> float:
    row = design.named_inductor
    return row.dcr if row else design.circuit.usual_dcr(design.inductor)


def _default_theta_ja(design: "Design") -> float:
    return design.part.limits.theta_ja.typ


def _default_match_tol(design: "Design") -> float:
    return design.ma_tol if design.led_type else _LOOSE_MATCH


def _bank_ma(bank: str) -> Key[float]:
    help = f"Bank {bank}'s current, or off"
    return Key(
        CURRENT_OR_OFF, "banks", help, lambda d: 0.0 if d.ma is None else d.ma, needs="banks"
    )


def _bank_vf(bank: str) -> Key[Span]:
    def default(design: "Design") -> Span:
        # A bank with its own kind of LED has that kind's VF, and not the other banks' `vf`.
        own = design.given.get(f"led_type_{bank.lower()}")
        return _default_vf(design, own) if isinstance(own, LedType) else design.vf

    return Key(_VF, "banks", f"Bank {bank}'s forward voltage", default, needs="banks")


def _bank_type(bank: str) -> Key[LedType | None]:
    return Key(forms.LED_TYPE, "banks", f"Bank {bank}'s kind of LED", None, needs="banks")


class Design:
    """A part and the keys given for it. Each `Key` is at once a key, a flag and an attribute."""

    # fmt: off
    ma = Key[float | None](
        CURRENT, "current", "Full-scale current per LED (boost: all strings together)", None,
        hidden_by=("rset", "rdim"), sensed=SENSED_CURRENT)
    ma_a, ma_b, ma_c = _bank_ma("A"), _bank_ma("B"), _bank_ma("C")
    ma_range = Key[RangeName | None](
        choice(RANGES, "range"), "banks", "The banks' current range (default: by their currents)",
        None, needs="banks")
    ma_tol = Key(
        number(PERCENTAGE), "current", "Allowed difference between ma and RSET's current", 5.0)
    ma_min = Key[float | None](
        CURRENT, "current", "Lowest worst-case current allowed", None, sensed=SENSED_CURRENT)
    ma_max = Key[float | None](
        CURRENT, "current", "Highest worst-case current allowed", None, sensed=SENSED_CURRENT)
    rset = Key[float | None](
        number(RESISTOR), "current", "The resistor that sets the current", None, needs="rset",
        sensed=forms.SENSE_RESISTOR)
    rset_tol = Key[float](
        number(_TOLERANCE), "current", "RSET's tolerance (default: that of the series)",
        lambda d: eseries.TOLERANCE_PCT[d.series], needs="rset", listed=True)
    series: Key[str] = Key(choice(eseries.NAMES, "series"), "current", "Resistor series", "E96")

    method = Key[Method | None](
        choice(METHODS, "method"), "dimming", "How a boost is dimmed (default: shdn)", None,
        needs="rdim", replaces=("rdim", "rfb", "vmax", "vmax_tol", "low"))
    rdim = Key[float | None](
        number(RESISTOR), "dimming", "The second resistor: RPWM, RADJ or RINCR", None,
        needs="rdim")
    rfb = Key[float | None](
        number(RESISTOR._replace(least=10)), "dimming",
        "The resistor from FB to the sense resistor (default 1k)",
        lambda d: _RFB if d.has_network and d.applies("rfb") else None, needs="rfb", listed=True)
    vmax = Key[float | None](
        number(SUPPLY), "dimming", "Top of the control voltage (default: logic)",
        lambda d: d.logic, needs="rdim")
    vmax_tol = Key(
        number(_TOLERANCE), "dimming", "The control voltage's tolerance", 3.0, needs="rdim")
    low = Key(
        CURRENT_OR_OFF, "dimming", "The dimmest current, for dc and logic", 0.0, needs="rdim",
        sensed=forms.SENSED_CURRENT_OR_OFF)

    leds = Key[int](
        count(1, 256), "load", "LEDs fitted (boost: in series)", lambda d: d.circuit.usual_leds,
        listed=True)
    strings = Key(count(1, 32), "stage", "Parallel strings", 1, needs="ballast", listed=True)
    ballast = Key(
        number(Measure(u.OHM, 0, 10e3)), "stage", "The resistor in series with each string", 0.0,
        needs="ballast")
    match_tol = Key[float](
        number(PERCENTAGE), "stage",
        "How far a string may be from the mean current (default: ma_tol with led_type, else 25)",
        _default_match_tol, needs="ballast")
    vf = Key[Span](
        _VF, "load", "LED forward voltage, or a range (default 3.3, or that of led_type)",
        lambda d: _default_vf(d, d.led_type), listed=True)
    vf_a, vf_b, vf_c = _bank_vf("A"), _bank_vf("B"), _bank_vf("C")
    led_type: Key[LedType | None] = Key(
        forms.LED_TYPE, "load", "A colour or a CSV curve; VF then follows the current", None)
    led_type_a, led_type_b, led_type_c = _bank_type("A"), _bank_type("B"), _bank_type("C")
    vf_ma = Key(
        CURRENT, "load", "The test current at which vf is stated, with led_type", 20.0,
        sensed=SENSED_CURRENT)
    vf_tempco = Key[float | None](
        number(_TEMPCO, _read_tempco), "load",
        "VF's change in mV/°C (default: that of led_type)", None)
    vin = Key(span(SUPPLY), "load", "Supply, or a range", Span(3.0, 4.2), listed=True)
    level = Key(
        forms.LEVEL, "load", "Dimming level, as 50% or 5mA", Level(100.0, True), listed=True)
    pwm = Key[float | None](
        number(Measure(u.HERTZ, 1, 10e6)), "load", "The frequency of PWM dimming", None,
        needs="pwm")
    lockout = Key(
        forms.SWITCH, "banks", "Keep the pump from returning to 1x", False, needs="banks")
    open_leds = Key(count(0, 256), "load", "LEDs that have failed open", 0)
    logic: Key[float | None] = Key(number(SUPPLY), "load", "High level of the control signal", None)
    ambient = Key(
        span(Measure(u.CELSIUS, -100, 200)), "load", "Air temperature, or a range",
        Span(25.0, 25.0), listed=True)

    inductor = Key[float](
        number(Measure(u.HENRY, 100e-9, 1e-3)), "stage", "The inductance", _default_inductor,
        needs="inductor", listed=True, hidden_by=("inductor_part",), replaces=("dcr", "inductor_q"))
    inductor_part = Key[str | None](
        forms.NAME, "stage", "An inductor of the datasheet's table; sets inductor, dcr and Q", None,
        needs="inductor", hidden_by=("inductor", "dcr", "inductor_q"), replaces=("isat",))
    inductor_q = Key[float | None](
        number(Measure(u.NUMBER, 1, 1000)), "stage", "The inductor's Q, for core loss",
        _default_q, needs="inductor")
    inductor_tol = Key(
        number(_TOLERANCE, _read_inductor_tol), "stage", "The inductor's tolerance", 20.0,
        needs="inductor", listed=True)
    dcr = Key[float](
        number(Measure(u.OHM, 0, 20)), "stage", "The inductor's resistance", _default_dcr,
        needs="inductor", listed=True)
    isat = Key[float | None](
        number(Measure(u.AMPERE, 0.01, 30)), "stage", "The inductor's saturation current",
        lambda d: d.named_inductor.saturation if d.named_inductor else None, needs="inductor")
    zener = Key[float | None](
        number(Measure(u.VOLT, 1.8, 200)), "stage", "The voltage of a Zener clamp across the LEDs",
        None, needs="zener")
    diode_vf = Key(
        number(Measure(u.VOLT, 0, 2)), "stage", "The diode's forward drop", 0.35,
        needs="diode", listed=True)

    cin = Key[float](
        _CAPACITOR, "capacitors", "Input capacitor", lambda d: d.recommended("cin").typ)
    cin_case = Key[str | None](
        forms.CASE, "capacitors", "The input capacitor's size, for its loss under DC bias", None)
    cout = Key[float](
        _CAPACITOR, "capacitors", "Output capacitor", lambda d: d.recommended("cout").typ,
        needs="cout")
    cout_case = Key[str | None](
        forms.CASE, "capacitors", "The output capacitor's size, for its loss under DC bias", None,
        needs="cout")
    cout_rating = Key[float | None](
        number(Measure(u.VOLT, 1, 1000)), "capacitors", "The output capacitor's voltage rating",
        None, needs="cout")

    max_height = Key[float | None](
        number(Measure(u.METRE, 0.1, 100, exponent=-3)), "mounting",
        "The height limit for every component", None)
    theta_ja = Key[float](
        number(Measure(u.CELSIUS_PER_WATT, 1, 2000)), "mounting",
        "The chip's thermal resistance on your board (default: the datasheet's)",
        _default_theta_ja)

    library = Key[tuple[str, ...]](
        forms.PATHS, "library", "A table of components to pick from and to look numbers up in", ())
    picks = Key[dict[str, str]](
        forms.PICKS, "library", "A role's part in the library, as inductor=HN-0304", lambda _: {},
        flag="--pick")

    board = Key[tuple[str, ...]](
        forms.PATHS, "checks", "A board, netlist or BOM that check compares with the design", ())
    refs = Key[dict[str, str]](
        forms.REFS, "checks", "A designator on the board, as rset=R5", lambda _: {}, flag="--ref")
    ignore = Key[tuple[str, ...]](
        forms.RULE_NAMES, "checks", "Waive a rule; its findings become notes", ())
    # fmt: on

    def __init__(
        self,
        part: Part,
        given: Mapping[str, object],
        part_name: str | None = None,
        origin: Origin | None = None,
        stock: "Mapping[str, Pick] | None" = None,
    ) -> None:
        self.part: Part = part
        self.given, self.origin = given, origin
        self.stock = stock or {}  # by role, what the library has for it
        self.circuit: circuit.Circuit = circuit.of(part)
        self.derived: dict[str, object] = {}  # for `remembered`
        self.part_name = part_name or part.name.lower()  # or the path of the user's part file

    def replace(self, **values: object) -> "Design":
        """A copy with keys set to values that are already read; None drops a key."""
        if unknown := values.keys() - KEYS.keys():
            raise KeyError(*unknown)
        given = {key: value for key, value in {**self.given, **values}.items() if value is not None}
        return Design(self.part, given, self.part_name, self.origin, self.stock)

    def with_stock(self, role: str, pick: "Pick") -> "Design":
        return Design(
            self.part, self.given, self.part_name, self.origin, {**self.stock, role: pick}
        )

    def picked(self, role: str) -> "Sequence[Entry]":
        """The library's entries that fill a role."""
        return self.stock[role].entries if role in self.stock else ()

    def without_picks(self, keys: Collection[str]) -> "Design":
        """Return a copy without the picks that state one of `keys`, which a study will vary."""
        roles = {role for role, own in forms.PICKED_KEYS.items() if any(key in keys for key in own)}
        picks = {role: text for role, text in self.picks.items() if role not in roles}
        stock = {role: pick for role, pick in self.stock.items() if role not in roles}
        given = self.replace(picks=picks or None).given
        return Design(self.part, given, self.part_name, self.origin, stock)

    def in_package(self, package: Package | None) -> "Design":
        """Return the design with the package's thermal resistance, unless it gives a board's."""
        of_packages = [each.theta_ja.typ for each in self.part.packages if each.theta_ja]
        if not (package and of_packages) or self.given.get("theta_ja") not in (None, *of_packages):
            return self
        return self.replace(theta_ja=package.theta_ja.typ if package.theta_ja else None)

    def undimmed(self) -> "Design":
        """Return the design at full scale. With no level that is itself, with its cached values."""
        return self.replace(level=None) if "level" in self.given else self

    def need(self, key: "Key[T | None]") -> T:
        """The value of a key that the caller knows to be there."""
        value = key.value(self)
        assert value is not None, key.name
        return value

    def applies(self, key: str) -> bool:
        return KEYS[key].applies(self.part)

    @property
    def has_current(self) -> bool:
        keys = ("ma", "rset", "ma_a", "ma_b", "ma_c")
        return self.circuit.sets_current or any(key in self.given for key in keys)

    @property
    def has_network(self) -> bool:
        """Whether a second resistor dims the current."""
        return self.method not in (None, "shdn")

    @property
    def dims_steadily(self) -> bool:
        """Whether its network lowers the current itself, and does not switch it on and off."""
        return self.method in STEADY_METHODS

    @property
    def named_inductor(self) -> Inductor | None:
        return self.circuit.find_inductor(self.inductor_part) if self.inductor_part else None

    def recommended(self, role: str) -> Figure:
        """The datasheet's value for one of the circuit's capacitors, or for its inductor."""
        figure = self.circuit.roles[role].recommended
        assert figure is not None, role
        for most_leds, farads in self.circuit.short_string_cout if role == "cout" else ():
            figure = figure._replace(typ=where(self.leds <= most_leds, farads.typ, figure.typ))
        return figure

    def roles(self) -> list[Role]:
        """The roles that this design fills, in the order of a parts list."""
        return [
            role
            for role in self.circuit.roles.values()
            if role.method in ("", self.method)
            and (not role.optional or anywhere(self.given.get(role.key, 0) != 0))
        ]

    @property
    def banks_with_current(self) -> list[str]:
        return [bank for bank in BANKS if "ma" in self.given or f"ma_{bank}" in self.given]

    def written(self) -> dict[str, object]:
        """The `[design]` table: what was given or chosen, and no defaults."""
        keys = (key for key in KEYS.values() if key.name in self.given)
        return {"part": self.part_name} | {key.name: key.written(key.value(self)) for key in keys}

    def defaults(self, *names: str) -> dict[str, object]:
        """Those of the named keys that were not given, with the values used in their place."""
        known = {*self.given, *(Design.inductor_part.hidden_by if self.inductor_part else ())}
        lit = self.banks_with_current
        if lit and all({f"vf_{bank}", f"led_type_{bank}"} & known for bank in lit):
            known.add("vf")
        keys = (KEYS[name] for name in names if name not in known and self.applies(name))
        values = ((key, key.value(self)) for key in keys)
        return {key.name: key.written(value) for key, value in values if value is not None}

    def place(self, finding: Finding) -> Finding:
        """The finding with the file and line of the key at fault, unless it has a place."""
        if self.origin is None or finding.file:
            return finding
        lines = self.origin.lines
        line = lines.get(finding.key or "") or lines.get("")
        return finding._replace(file=self.origin.file, line=line)


KEYS: dict[str, Key[object]] = {
    name: key for name, key in vars(Design).items() if isinstance(key, Key)
}
# The keys that an operating point depends on, in the order in which a result lists their defaults.
LISTED = tuple(
    key.name for group in GROUPS for key in KEYS.values() if key.listed and key.group == group
)


def remembered(function: Callable[[Design], T]) -> Callable[[Design], T]:
    """Work out a value only once for each design. Callers must not change that value."""

    name = f"{function.__module__}.{function.__name__}"  # text, so that a design can be pickled

    @wraps(function)
    def cached(design: Design) -> T:
        if name not in design.derived:
            design.derived[name] = function(design)
        return cast(T, design.derived[name])

    return cached


def flag(name: str) -> str:
    return KEYS[name].flags[0] if name in KEYS else "--" + name.replace("_", "-")
