"""Each kind of chip's application circuit: its pins, and the role of every component on them.

The parts lists, `compare`, `refs`, a BOM's Role column and the wiring check all read this table.
"""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import Literal, NamedTuple

from ledcalc.parts.figures import Figure
from ledcalc.parts.records import Diode, Inductor, Part
from ledcalc.values.units import significant

# What a pin does at DC.
Function = Literal[
    "supply",
    "ground",
    "enable",  # a logic input
    "set",  # holds its voltage; the LED current is in proportion to the current out of it
    "sink",  # draws the LED current, and needs its voltage as headroom
    "output",  # on the output, which rises as far as the LEDs need
    "switch",  # a boost's: it switches, and so cannot be solved at DC
    "flying",  # it switches too
    "feedback",  # draws nothing; a boost raises its output until the pin is at its voltage
    "compensation",  # its voltage is the loop's own business
]
Kind = Literal["resistor", "capacitor", "inductor", "diode", "zener", "transistor"]
# What a component must withstand.
Stress = Literal[
    "none",
    "supply-voltage",
    "output-voltage",  # for a diode, in reverse
    "peak-current",
    "led-current",
]

# A role's ends are pins, or these nodes. A charge pump's OUTPUT is a pin too.
SUPPLY, GROUND, OUTPUT, CONTROL = "VIN", "GND", "VOUT", "control"
CATHODE = "cathode"  # the low end of a string of LEDs
FEEDBACK = "FB"
BANKS = "abc"
# Assumed, from the datasheets' tables: small power inductors have this DCR at 10 µH, and within one
# size it rises with this power of the inductance.
_USUAL_HENRIES, _USUAL_DCR, _DCR_POWER = 10e-6, 0.2, 0.8


class Pin(NamedTuple):
    """One pin of a chip, by the name that its part file uses."""

    name: str
    function: Function
    volts: Figure | None = None  # that a `set` or `feedback` pin holds, or that a `sink` needs


class Role(NamedTuple):
    """The place of one component in the circuit."""

    name: str  # as in `refs`
    kind: Kind
    noun: str
    between: tuple[str, str]  # for a diode, the anode first
    stress: Stress
    key: str  # the design key that holds its value, if there is one; else a name for findings
    optional: bool = False  # a design has it only if it gives the key
    method: str = ""  # a design has it only with this dimming method
    per_string: bool = False
    recommended: Figure | None = None  # the datasheet's value


# fmt: off
RSET = Role("rset", "resistor", "RSET", ("RSET", GROUND), "none", "rset")
RDIM = Role("rdim", "resistor", "the dimming resistor", ("RSET", CONTROL), "none", "rdim", True)
RFB = Role("rfb", "resistor", "the feedback resistor", (FEEDBACK, CATHODE), "none", "rfb", True)
SWITCH = Role("switch", "transistor", "the switch", (CONTROL, GROUND), "none", "", method="logic")
INDUCTOR = Role("inductor", "inductor", "the inductor", (SUPPLY, "SW"), "peak-current", "inductor")
DIODE = Role("diode", "diode", "the diode", ("SW", OUTPUT), "output-voltage", "")
ZENER = Role("zener", "zener", "the Zener clamp", ("LED", OUTPUT), "led-current", "zener", True)
CIN = Role("cin", "capacitor", "the input capacitor", (SUPPLY, GROUND), "supply-voltage", "cin")
COUT = Role("cout", "capacitor", "the output capacitor", (OUTPUT, GROUND), "output-voltage", "cout")
CCOMP = Role("ccomp", "capacitor", "the COMP capacitor", ("COMP", GROUND), "none", "ccomp")
CFLY1 = Role(
    "cfly1", "capacitor", "the first flying capacitor", ("C1+", "C1-"), "supply-voltage", "cfly")
CFLY2 = Role(
    "cfly2", "capacitor", "the second flying capacitor", ("C2+", "C2-"), "supply-voltage", "cfly")
BALLAST = Role(
    "ballast", "resistor", "a ballast", (CATHODE, "LED"), "led-current", "ballast", True,
    per_string=True)
# fmt: on

# Every role of every kind, in the order of a parts list.
ROLES = {
    role.name: role
    for group in (
        (RSET, RDIM, RFB, SWITCH),
        (INDUCTOR, DIODE, ZENER),
        (CIN, COUT, CCOMP, CFLY1, CFLY2),
        (BALLAST,),
    )
    for role in group
}
# What `refs` can name. A switch need not be a component: a controller's pin will do.
REF_ROLES = ("driver", *(name for name in ROLES if name != SWITCH.name))


class Circuit(NamedTuple):
    """A part's application circuit, and what its kind implies for a design."""

    pins: tuple[Pin, ...]
    roles: dict[str, Role]
    anodes: str  # the node that feeds the LEDs
    usual_leds: int
    in_series: bool = False  # the LEDs are strings on one pin, and not one on each pin
    spare_pins: Literal["tied", "open"] = "open"  # tied is to the anodes
    banks: tuple[str, ...] = ("",)  # groups of LED pins that each have a current of their own
    sets_current: bool = False  # it needs neither a resistor nor a register to do so
    inductors: tuple[Inductor, ...] = ()  # those that the datasheet lists
    diodes: tuple[Diode, ...] = ()
    quiescent: float = 0.0  # the amperes into VIN when the LEDs' power takes another way
    # A board is checked with the default leds, vf and vin if it has no others. Otherwise the rules
    # that need them are listed as not checked.
    assumes_defaults: bool = False
    core_q: Figure | None = None  # of an inductor that has none of its own
    lists_every_inductance: bool = True  # or else a value that `inductors` lacks may be chosen
    methods: tuple[str, ...] = ()  # of dimming, if there is a choice
    takes_pwm: bool = False
    # The output capacitor to choose for up to so many LEDs, with the longest string first.
    short_string_cout: tuple[tuple[int, Figure], ...] = ()

    @property
    def senses_current(self) -> bool:
        """Whether `rset` carries the LED current, and so is small and may get warm."""
        return "rset" in self.roles and self.roles["rset"].stress == "led-current"

    @property
    def control_pin(self) -> str:
        """The pin at which a dimming network acts."""
        return self.roles.get("rdim", RDIM).between[0]

    @property
    def has_banks(self) -> bool:
        return len(self.banks) > 1

    def pins_for(self, function: Function) -> list[str]:
        return [pin.name for pin in self.pins if pin.function == function]

    @property
    def setting_pin(self) -> Pin | None:
        """The pin whose resistor sets the current."""
        return next((pin for pin in self.pins if pin.function in ("set", "feedback")), None)

    def usual_dcr(self, henries: float) -> float:
        """The resistance of the first listed inductor of the nearest value, or an estimate."""
        rows = [(row.inductance, row.dcr) for row in self.inductors if row.recommended]
        listed, ohms = min(
            rows or [(_USUAL_HENRIES, _USUAL_DCR)],
            key=lambda row: max(row[0] / henries, henries / row[0]),
        )
        if self.lists_every_inductance:
            return ohms
        return significant(ohms * (henries / listed) ** _DCR_POWER, 3)

    def find_inductor(self, text: str) -> Inductor | None:
        """The row with this name or alias, or the row of an order number that starts with one."""
        wanted = _bare_number(text)
        matches = [
            (len(name), row)
            for row in self.inductors
            for name in map(_bare_number, (row.name, *row.aliases))
            # A further digit would make it another value or size.
            if name and wanted.startswith(name) and not wanted[len(name) :][:1].isdigit()
        ]
        return max(matches, key=lambda match: match[0])[1] if matches else None


def _bare_number(text: str) -> str:
    """A part number without separators, and without the NP that marks a lead-free Sumida part."""
    return re.sub(r"(?<=\d)NP(?=[-\s]?\d)|[-\s_]", "", text.upper())


def _roles(*roles: Role) -> dict[str, Role]:
    return {role.name: role for role in roles}


def _channels(part: Part, headroom: Figure) -> list[Pin]:
    listed = {name for package in part.packages for name in package.pins if name[:3] == "LED"}
    names = sorted(listed) or [f"LED{number + 1}" for number in range(part.channels)]
    return [Pin(name, "sink", headroom) for name in names]


def _pump(part: Part) -> Circuit:
    assert part.pump
    flying = [role._replace(recommended=part.capacitors.flying) for role in (CFLY1, CFLY2)]
    return Circuit(
        pins=(
            Pin(OUTPUT, "output"),
            *(Pin(name, "flying") for role in flying for name in role.between),
            *_channels(part, part.pump.headroom),
        ),
        roles=_roles(COUT._replace(recommended=part.capacitors.output), *flying),
        anodes=OUTPUT,
        usual_leds=part.channels,
        spare_pins="tied",
        assumes_defaults=True,
    )


def _sink(part: Part) -> Circuit:
    assert part.sink
    pins = tuple(_channels(part, part.sink.headroom))
    return Circuit(pins, {}, SUPPLY, part.channels, quiescent=part.sink.quiescent.typ)


def _boost(part: Part) -> Circuit:
    boost = part.boost
    assert boost
    pins = [Pin("SW", "switch")]
    roles = [
        INDUCTOR._replace(recommended=boost.inductance),
        COUT._replace(recommended=part.capacitors.output),
        BALLAST if boost.led_pin else BALLAST._replace(between=(CATHODE, FEEDBACK)),
        ZENER if boost.led_pin else ZENER._replace(between=(FEEDBACK, OUTPUT)),
    ]
    if boost.led_pin:
        pins.append(Pin("LED", "sink", boost.led_pin))
    if boost.pin_on_output:
        pins.append(Pin(boost.pin_on_output, "output"))
    if not boost.inner_diode:
        roles.append(DIODE)
    if farads := part.capacitors.compensation:
        pins.append(Pin("COMP", "compensation"))
        roles.append(CCOMP._replace(recommended=farads))
    return Circuit(
        pins=tuple(pins),
        roles=_roles(*roles),
        anodes=OUTPUT,
        usual_leds=boost.usual_leds or (int(boost.series_leds.max) if boost.series_leds else 4),
        in_series=True,
        inductors=boost.inductors,
        diodes=boost.diodes,
        quiescent=boost.quiescent.typ,
        assumes_defaults=part.sense is None,
        core_q=boost.core_q,
        short_string_cout=tuple(
            (row.leds, row.capacitance) for row in reversed(boost.cout_ratings) if row.capacitance
        ),
        lists_every_inductance=bool(boost.inductors and boost.led_pin),
    )


_STAGES: dict[str, Callable[[Part], Circuit]] = {"pump": _pump, "sink": _sink, "boost": _boost}


@lru_cache(maxsize=64)
def of(part: Part) -> Circuit:
    """The power stage's circuit, with what every chip has and what its setting and dimming add."""
    stage = _STAGES[part.stage_kind](part)
    pins = [Pin(GROUND, "ground"), Pin(SUPPLY, "supply"), *stage.pins]
    roles = stage.roles | _roles(CIN._replace(recommended=part.capacitors.input))
    if part.rset:
        pins.append(Pin("RSET", "set", part.rset.voltage))
        roles |= _roles(RSET)
    if part.networks:
        roles |= _roles(RDIM, SWITCH)
        stage = stage._replace(methods=("shdn", "rset-pwm", "dc", "logic"))
    if part.sense:
        pins.append(Pin(FEEDBACK, "feedback", part.sense.voltage))
        roles |= _roles(RSET._replace(between=(CATHODE, GROUND), stress="led-current"))
    if part.dimmer_kind == "feedback":
        roles |= _roles(RDIM._replace(between=(FEEDBACK, CONTROL)), RFB)
        stage = stage._replace(methods=("shdn", "dc"))
    return stage._replace(
        pins=(*pins, Pin(part.enable.pin, "enable")),
        roles={name: roles[name] for name in ROLES if name in roles},
        banks=tuple(BANKS) if part.registers else stage.banks,
        sets_current=part.fixed is not None,
        takes_pwm=bool(part.pwm or part.networks),
    )
