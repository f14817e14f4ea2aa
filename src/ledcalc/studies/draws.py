"""Random boards: each input's distribution, and a chunk of boards drawn from them."""

from functools import cache, lru_cache
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from ledcalc.design import currents, operating
from ledcalc.design.currents import Currents
from ledcalc.design.document import Design
from ledcalc.design.report import Row
from ledcalc.errors import InputError
from ledcalc.model import current
from ledcalc.model.conditions import Conditions, Leds
from ledcalc.model.numeric import Num, greatest, least, total
from ledcalc.values.readers import Span

SIGMAS = 3
NORMAL = f"normal, cut at {SIGMAS} sigma"
_QUANTILES = 1 << 16


@cache
def _quantiles() -> Num:
    """The normal, cut at its limits, on -1..1."""
    normal = NormalDist()
    tail = normal.cdf(-SIGMAS)
    shares = tail + (np.arange(_QUANTILES // 2) + 0.5) * ((1 - 2 * tail) / _QUANTILES)
    lower = np.array([normal.inv_cdf(share) for share in shares.tolist()]) / SIGMAS
    return np.concatenate([lower, -lower[::-1]])


@lru_cache(maxsize=32)
def _table(low: float, centre: float, high: float) -> Num:
    """Looking 16 random bits up here is several times faster than drawing a normal."""
    z = _quantiles()
    return centre + z * np.where(z < 0, centre - low, high - centre)


class Input(NamedTuple):
    """A normal one has its median at `centre`, and each limit three sigma from there."""

    name: str
    low: float
    centre: float
    high: float
    unit: str
    uniform: bool = False

    def draw(self, generator: np.random.Generator, count: int) -> Num:
        if self.low == self.high:
            return self.low
        if self.uniform:
            return generator.uniform(self.low, self.high, count)
        bits = generator.bit_generator.random_raw((count + 3) // 4).view(np.uint16)[:count]
        return _table(self.low, self.centre, self.high).take(bits, mode="clip")

    def row(self) -> Row:
        shape = "fixed" if self.low == self.high else "uniform" if self.uniform else NORMAL
        return {
            "input": self.name,
            "distribution": shape,
            "low": self.low,
            "centre": self.centre,
            "high": self.high,
            "unit": self.unit,
        }


def _over(name: str, span: Span, unit: str, uniform: bool = False) -> Input:
    return Input(name, span.low, span.middle, span.high, unit, uniform)


class Boards(NamedTuple):
    conditions: Conditions
    currents: Currents
    causes: dict[str, Num]  # the factor that each input puts on a board's first LED
    factors: list[Num]  # per LED pin, its current over nominal


class Population:
    """Every board that a design could turn out as."""

    def __init__(self, design: Design) -> None:
        self.design, self.nominal = design, currents.summary(design)
        self.base = operating.conditions(design, design.vin.low)
        self.steps = currents.full_scale(design)
        if not any(g.number and step for g, step in zip(self.base.leds, self.steps, strict=True)):
            raise InputError("no LED is lit, so there is nothing to draw; check ma and open_leds")
        _quantiles()  # before the threads, which would each compute it
        spreads = current.spreads(design.part, max(self.steps), design.rset_tol / 100)
        if "rset" in spreads:  # it is the resistance that is normal, and the current goes as 1/R
            spreads["rset"] = current.Spread(1 / spreads["rset"].high, 1 / spreads["rset"].low)
        self.causes = [
            Input(name, low, min(max(1.0, low), high), high, "× nominal")
            for name, (low, high) in spreads.items()
        ]
        self.vin = _over("vin", design.vin, "V", uniform=True)
        self.ambient = _over("ambient", design.ambient, "°C", uniform=True)
        self.vfs = [
            _over(f"vf_{bank.name}".rstrip("_"), operating.bank_vf(design, bank), "V")
            for bank in currents.banks(design)
        ]
        self.stage: dict[str, Input] = {}
        if boost := design.part.boost:
            henries, tolerance = design.inductor, design.inductor_tol / 100
            span = Span(henries * (1 - tolerance), henries * (1 + tolerance))
            self.stage = {
                "inductance": _over("inductor", span, "H"),
                "frequency": Input("frequency", *boost.frequency[:3], "Hz"),
                "current_limit": Input("current_limit", *boost.current_limit[:3], "A"),
            }

    @property
    def inputs(self) -> list[Input]:
        return [*self.causes, *self.vfs, self.vin, self.ambient, *self.stage.values()]

    def draw(self, generator: np.random.Generator, count: int) -> Boards:
        def draw(source: Input) -> Num:
            return source.draw(generator, count)

        part, ambient = self.design.part, draw(self.ambient)
        causes = {cause.name: draw(cause) for cause in self.causes if cause.name != "matching"}
        if "rset" in causes:
            causes["rset"] = 1 / causes["rset"]
        if part.accuracy.drift:
            causes["ambient"] = current.drift(part, ambient)
        board = np.ones(count)
        for factor in causes.values():
            board *= factor
        matching = next((cause for cause in self.causes if cause.name == "matching"), None)

        leds, factors, lows, highs = [], [], [], []
        for group, vf, step in zip(self.base.leds, self.vfs, self.steps, strict=True):
            # A boost has one LED pin for its whole string, and a pump one for each LED.
            pins, in_series = (1, group.number) if part.boost else (group.number, 1)
            own = [board] * (pins if step else 0)
            if matching and own:
                mismatches = [draw(matching) for _ in own]
                causes.setdefault("matching", mismatches[0])
                own = [board * mismatch for mismatch in mismatches]
            for factor in own:
                volts = total(draw(vf) for _ in range(in_series))
                mean_vf = volts / in_series if in_series > 1 else volts
                leds.append(Leds(in_series, group.current * factor, mean_vf))
            if own:
                factors += own
                lows.append(step * least(own))
                highs.append(step * greatest(own))
        stage = self.base.stage and self.base.stage._replace(
            **{field: draw(source) for field, source in self.stage.items()}
        )
        conditions = self.base._replace(
            vin=draw(self.vin), ambient=ambient, leds=tuple(leds), stage=stage
        )
        real = self.nominal._replace(lowest=least(lows), highest=greatest(highs))
        return Boards(conditions, real, causes, factors)
