"""Each chip's figures and application circuit, read from its datasheet and not from its part file.

A chip of the catalogue needs an entry here; an entry is tested once the catalogue has its part.
"""

from typing import NamedTuple

from ledcalc.parts import catalogue


class Chip(NamedTuple):
    kind: str  # pump, sink, boost (with an RSET pin) or sense (a boost with an FB pin)
    value: str
    pins: str  # in the order of their numbers
    enable: str
    maxima: dict  # volts, by the start of a pin's name
    rset: str | None
    gain: float = 0  # LED current over RSET current
    reference: float = 0.6  # volts on RSET or FB
    logic: tuple = (0.4, 1.3)  # the enable pin is surely low under one, and high over the other
    pull_down: float = 100e3
    lockout: float = 1.8
    ma: float = 20
    vin: tuple = (3.3, 4.2)
    in_series: int = 1
    inductor: str = ""
    diode: str | None = None
    cin: str = "1uF 16V X7R"
    cout: str = "1uF 16V X7R"

    @property
    def is_boost(self):
        return self.kind in ("boost", "sense")

    @property
    def led_pins(self):
        """The pins on which the strings end."""
        return sorted(name for name in self.pins.split() if name.startswith(("LED", "FB")))

    @property
    def leds(self):
        return self.in_series * len(self.led_pins)

    def maximum(self, pin):
        return next((volts for start, volts in self.maxima.items() if pin.startswith(start)), None)


# For an enable pin whose datasheet gives no pull-down: an open pin must not count as high.
_LEAKAGE = 10e6
_SIX_VOLTS = {"VIN": 6, "LED": 6, "EN": 6, "RSET": 6, "VOUT": 7}
# The datasheets of the CAT3647 and SET3643 give no pin numbers, so this order is not a real one.
_THREE = "LED3 LED2 LED1 RSET EN VOUT VIN C1+ C1- C2- C2+ GND"

_CAT32 = Chip(
    "boost",
    "CAT32TDI-GT3",
    "SW GND LED RSET SHDN VIN",
    "SHDN",
    {"VIN": 8, "LED": 8, "SHDN": 8, "SW": 20, "RSET": 1},
    "1k5",
    gain=225,
    reference=0.1,
    logic=(0.25, 0.85),
    pull_down=_LEAKAGE,
    ma=15,
    in_series=3,
    inductor="6.8uH 900mA",
    diode="MBR0540",
    cin="4.7uF 16V X7R",
    cout="1uF 50V X7R",
)
_CAT4002A = Chip(
    "sink",
    "CAT4002ASD-GT3",
    "EN/DIM RSET VIN LED2 GND LED1",
    "EN/DIM",
    _SIX_VOLTS,
    "3k74",
    gain=125,
    pull_down=200e3,
    lockout=2,
    vin=(4.2, 5),
)
_TPS61169 = Chip(
    "sense",
    "TPS61169DCKR",
    "SW GND FB CTRL VIN",
    "CTRL",
    {"VIN": 7, "CTRL": 7, "FB": 7, "SW": 40},
    "10R2",
    reference=0.204,
    logic=(0.4, 1.2),
    pull_down=300e3,
    lockout=2,
    vin=(4.2, 5),
    in_series=6,
    inductor="10uH 2.5A",
    diode="SS16",
    cin="4.7uF 16V X7R",
    cout="2.2uF 50V X7R",
)
_CAT4237 = _TPS61169._replace(
    value="CAT4237TD-GT3",
    pins="SW GND FB SHDN VIN",
    enable="SHDN",
    maxima={"VIN": 7, "SHDN": 7, "FB": 7, "SW": 55},
    rset="15R",
    reference=0.3,
    logic=(0.4, 1.5),
    pull_down=_LEAKAGE,
    lockout=1.9,
    inductor="33uH 900mA",
    cout="220nF 100V X7R",
)

CHIPS = {
    "cat3647": Chip("pump", "CAT3647HV3-GT2", _THREE, "EN", _SIX_VOLTS, "3k74", gain=125),
    "set3643": Chip("pump", "SET3643", _THREE, "EN", _SIX_VOLTS, "3k92", gain=132),
    "cat3604v": Chip(
        "pump",
        "CAT3604V",
        "EN NC NC NC RSET VOUT VIN C1+ C1- C2- C2+ GND LED4 LED3 LED2 LED1",
        "EN",
        _SIX_VOLTS,
        "3k92",
        gain=132,
    ),
    "cat3636": Chip(
        "pump",
        "CAT3636",
        "LEDC2 LEDC1 LEDB2 LEDB1 LEDA2 LEDA1 VOUT VIN C1+ C1- C2+ C2- NC NC GND EN",
        "EN",
        _SIX_VOLTS | {"EN": 4.2 + 0.7},
        None,
        lockout=2,
    ),
    "cat32": _CAT32,
    "lt1932": _CAT32._replace(
        value="LT1932ES6",
        maxima={"VIN": 10, "SHDN": 10, "LED": 36, "SW": 36, "RSET": 1},
        pull_down=2 / 15e-6,
        lockout=1,
    ),
    "cat4002a": _CAT4002A,
    "cat4004a": _CAT4002A._replace(
        value="CAT4004AHU2-GT3", pins="EN/DIM GND LED1 LED2 LED3 LED4 RSET VIN"
    ),
    "tps61169": _TPS61169,
    "tps61165": _TPS61169._replace(
        value="TPS61165DBVR",
        pins="VIN CTRL SW GND COMP FB",
        maxima={"VIN": 20, "CTRL": 20, "FB": 3, "COMP": 3, "SW": 40},
        rset="10R",
        reference=0.2,
        pull_down=800e3,
        lockout=2.2,
        inductor="22uH 2.5A",
    ),
    "ap3019a": _TPS61169._replace(
        value="AP3019AKTR-G1",
        pins="SW GND FB CTRL VOUT VIN",
        maxima={"VIN": 20, "CTRL": 20, "FB": 20, "SW": 38},
        rset="10R",
        reference=0.2,
        logic=(0.5, 1.8),
        pull_down=3 / 100e-6,  # its bias current, assumed to be at 3 V
        in_series=4,
        inductor="22uH 900mA",
        diode=None,
        cin="1uF 16V X7R",
        cout="220nF 50V X7R",
    ),
    "cat4237": _CAT4237,
    "cat4238": _CAT4237._replace(
        value="CAT4238TD-GT3", maxima=_CAT4237.maxima | {"SW": 60}, inductor="47uH 900mA"
    ),
}
IN_CATALOGUE = [name for name in CHIPS if name in catalogue.names()]
