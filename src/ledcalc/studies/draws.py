"""Random boards: a chunk of them, drawn from each input's distribution."""

from typing import NamedTuple

import numpy as np

from ledcalc.design.document import Design
from ledcalc.design.kinds.dimmer import network_of
from ledcalc.design.kinds.setting import Currents
from ledcalc.design.kinds.stage import stage_of
from ledcalc.design.operation import currents, leds, operating
from ledcalc.errors import InputError
from ledcalc.model import current
from ledcalc.model.conditions import Conditions, Leds
from ledcalc.model.current import Spread
from ledcalc.model.numeric import Num, greatest, least, total
from ledcalc.studies.distributions import Input, around_one, over, quantiles

_SETTING = ("rset", "rdim", "rfb", "vmax")  # the inputs outside the chip that set the current


class Boards(NamedTuple):
    """A chunk of random boards, as arrays with one value for each."""

    conditions: Conditions
    undimmed: Conditions | None  # the same boards at full scale, if the design is dimmed
    currents: Currents
    causes: dict[str, Num]  # the factor that each input puts on a board's first LED
    factors: list[Num]  # per LED pin, its current at the level over nominal


class Pin(NamedTuple):
    """One LED pin of each board."""

    bank: int
    factor: Num  # from the chip's own errors
    vf: Num  # as the design's `vf` states it; for a string, the mean of its LEDs


class Population:
    """Every board that a design could turn out as."""

    def __init__(self, design: Design) -> None:
        self.design, self.nominal = design, currents.summary(design)
        self.network = network_of(design)
        self.base = operating.conditions(design, design.vin.low)
        self.steps, self.lit = currents.full_scale(design), currents.lit(design)
        self.banks, self.undimmed = currents.banks(design), design.undimmed()
        if not any(g.number and step for g, step in zip(self.base.leds, self.steps, strict=True)):
            raise InputError("no LED is lit, so there is nothing to draw; check ma and open_leds")
        quantiles()  # before the threads, which would each compute it
        self.causes = [around_one(name, *spread) for name, spread in self._spreads().items()]
        self.vin = over("vin", design.vin, "V", uniform=True)
        self.ambient = over("ambient", design.ambient, "°C", uniform=True)
        self.vfs = [
            over(f"vf_{bank.name}".rstrip("_"), leds.stated_vf(design, bank.name), "V")
            for bank in self.banks
        ]
        self.stage = [Input(*figure) for figure in stage_of(design).scatter()]

    def _spreads(self) -> dict[str, Spread]:
        tolerance = self.design.rset_tol / 100
        spreads = current.spreads(self.design.part, max(self.steps), tolerance)
        if "rset" in spreads:  # it is the resistance that is normal, and the current goes as 1/R
            spreads["rset"] = Spread(1 - tolerance, 1 + tolerance)
        if network := self.network:
            spreads["rdim"] = spreads["rset"]
            if self.design.rfb is not None:
                spreads["rfb"], spreads["bias"] = spreads["rset"], network.with_bias(Spread(1, 1))
            if network.method == "dc":
                spreads["vmax"] = Spread(1 - network.volts_tolerance, 1 + network.volts_tolerance)
        return spreads

    @property
    def inputs(self) -> list[Input]:
        return [*self.causes, *self.vfs, self.vin, self.ambient, *self.stage]

    @property
    def band(self) -> Spread:
        """The limits of `Boards.factors`."""
        amperes = self._level_amperes()
        return Spread(*(end / amperes for end in currents.band(self.design, amperes)))

    def _level_amperes(self) -> float:
        """The current whose spread is drawn. Only a network's spread depends on the level."""
        return float((self.network and self.lit[0]) or max(self.steps))

    def _setting(
        self,
        amperes: float,
        chip: Num,
        rset: Num = 1.0,
        rdim: Num = 1.0,
        rfb: Num = 1.0,
        vmax: Num = 1.0,
    ) -> Num:
        """The factor that the chip, the resistors and the control voltage put on a current."""
        if (network := self.network) is None:
            return chip * (1 / rset)
        return network.current(network.volts_for(amperes) * vmax, rset, rdim, chip, rfb) / amperes

    def draw(self, generator: np.random.Generator, count: int) -> Boards:
        part, ambient = self.design.part, self.ambient.draw(generator, count)
        causes = {c.name: c.draw(generator, count) for c in self.causes if c.name != "matching"}
        if part.accuracy.drift:
            causes["ambient"] = current.drift(part, ambient)
        setting = {name: causes[name] for name in _SETTING if name in causes}
        chip = np.ones(count)
        for name, factor in causes.items():
            if name not in setting:
                chip *= factor
        level = self._level_amperes()
        if self.network:
            causes = {n: f if n in setting else self._setting(level, f) for n, f in causes.items()}
        causes |= {name: self._setting(level, 1.0, **{name: f}) for name, f in setting.items()}
        at_level = self._setting(level, chip, **setting) if setting else chip
        at_full = self._setting(self.steps[0], chip, **setting) if self.network else at_level

        pins, matching = self._pins(generator, count)
        if matching is not None:
            causes["matching"] = matching
        stage = [source.draw(generator, count) for source in self.stage]
        vin = self.vin.draw(generator, count)

        def factors(board: Num) -> list[Num]:
            return [board if matching is None else board * pin.factor for pin in pins]

        def conditions(design: Design, own: list[Num]) -> Conditions:
            base = operating.conditions(design, design.vin.low)
            groups = self._leds(design, base, pins, own, ambient)
            board = base._replace(vin=vin, ambient=ambient, leds=groups)
            return stage_of(design).scattered(board, stage)

        lit = factors(at_level)
        full = factors(at_full) if self.network else lit
        undimmed = conditions(self.undimmed, full) if currents.is_dimmed(self.design) else None
        real = self._extremes(pins, full)
        return Boards(conditions(self.design, lit), undimmed, real, causes, lit)

    def _pins(self, generator: np.random.Generator, count: int) -> tuple[list[Pin], Num]:
        """Each lit pin, and the first one's mismatch if the part has such a figure."""
        matching = next((cause for cause in self.causes if cause.name == "matching"), None)
        pins: list[Pin] = []
        for bank, (group, vf) in enumerate(zip(self.base.leds, self.vfs, strict=True)):
            number, in_series = (
                (1, group.number) if self.design.circuit.in_series else (group.number, 1)
            )
            lit = range(number if self.steps[bank] else 0)
            for factor in [matching.draw(generator, count) if matching else 1.0 for _ in lit]:
                volts = total(vf.draw(generator, count) for _ in range(in_series))
                pins.append(Pin(bank, factor, volts / in_series if in_series > 1 else volts))
        return pins, pins[0].factor if matching else None

    def _leds(
        self, design: Design, base: Conditions, pins: list[Pin], factors: list[Num], ambient: Num
    ) -> tuple[Leds, ...]:
        in_series = design.leds if design.circuit.in_series else 1
        groups = []
        for pin, factor in zip(pins, factors, strict=True):
            amperes = base.leds[pin.bank].current * factor
            vf = operating.led_voltage(design, self.banks[pin.bank].name, pin.vf, amperes, ambient)
            groups.append(Leds(in_series, amperes, vf))
        return tuple(groups)

    def _extremes(self, pins: list[Pin], factors: list[Num]) -> Currents:
        """The design's currents, with each board's dimmest and brightest LED as the extremes."""
        banks: dict[int, list[Num]] = {}
        for pin, factor in zip(pins, factors, strict=True):
            banks.setdefault(pin.bank, []).append(factor)
        return self.nominal._replace(
            lowest=least(self.steps[bank] * least(own) for bank, own in banks.items()),
            highest=greatest(self.steps[bank] * greatest(own) for bank, own in banks.items()),
        )
