"""How far a design is from each limit. The limits are the rules' own."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple, TypedDict

from ledcalc.design.document import Design
from ledcalc.design.kinds.stage import Survey, stage_of
from ledcalc.design.operation import currents, strings
from ledcalc.design.rules import judge
from ledcalc.design.rules.outcome import Reading, Readings

# `allowed` is past the bound, but within what the rule allows for a standard resistor.
Status = Literal["met", "allowed", "broken-worst-case", "broken"]
# These rules measure an end of the current's band, which is already the worst case.
_BAND_RULES = ("current-min", "current-max")
_CURRENT_RULES = ("led-current-rating", "led-current-max", "total-current-max", "total-current-min")


class MarginRow(TypedDict):
    """A margin in a result. The numbers are in `unit`, and a negative margin is past the limit."""

    rule: str
    subject: str
    limit_name: str
    bound: Literal["maximum", "minimum"]
    unit: str
    nominal: float | None
    nominal_limit: float | None  # a limit such as the dropout voltage moves with the tolerances
    nominal_margin: float | None
    worst: float | None  # None where the rule judges only the nominal value
    limit: float
    margin: float  # in the worst case, if there is one
    where: str | None
    status: Status
    source: str


class Margin(NamedTuple):
    rule: str
    source: str
    readings: Readings

    @property
    def nearest(self) -> Reading:
        reading = self.readings.worst or self.readings.nominal
        assert reading is not None
        return reading

    def room(self, reading: Reading) -> float:
        difference = round(reading.bound - reading.measure, 9)
        return (difference if self.readings.side == "over" else -difference) + 0.0

    @property
    def status(self) -> Status:
        nominal = self.readings.nominal
        if nominal and nominal.broken:
            return "broken"
        if self.nearest.broken:
            return "broken" if self.rule in _BAND_RULES else "broken-worst-case"
        return "allowed" if self.room(self.nearest) < -1e-9 else "met"

    def row(self) -> MarginRow:
        subject, name, side, unit, nominal, worst = self.readings
        return {
            "rule": self.rule,
            "subject": subject,
            "limit_name": name,
            "bound": "maximum" if side == "over" else "minimum",
            "unit": unit.symbol,
            "nominal": nominal.measure if nominal else None,
            "nominal_limit": nominal.bound if nominal else None,
            "nominal_margin": self.room(nominal) if nominal else None,
            "worst": worst.measure if worst else None,
            "limit": self.nearest.bound,
            "margin": self.room(self.nearest),
            "where": self.nearest.where.strip() or None,
            "status": self.status,
            "source": self.source,
        }


def margins(design: Design, states: Survey) -> list[Margin]:
    """Return a margin for each limit that can be measured.

    A part that never runs has no peak current, for example.
    """
    found = []
    # With every string open, the model does not know how high the output rises.
    unknown = ("switch-voltage",) if stage_of(design).open_voltage() else ()
    for outcome in judge.outcomes(design, currents.summary(design), states):
        if outcome.readings is None or outcome.rule in unknown:
            continue
        if outcome.rule == "led-current-rating" and outcome.source.startswith("assumed"):
            continue  # such a bound only catches a gross error, and is no room to use
        readings = outcome.readings()
        if outcome.rule in _BAND_RULES:
            readings = readings._replace(nominal=None, worst=readings.nominal)
        if outcome.rule == "led-current-max" and design.strings > 1:
            readings = _of_brighter_string(design, readings)
        nearest = readings.worst or readings.nominal
        if nearest and math.isfinite(nearest.bound):  # a bound that is not stated is infinite
            found.append(Margin(outcome.rule, outcome.source, readings))
    return found


def on_set_current(design: Design, found: Sequence[Margin]) -> list[Margin]:
    """Return the margins that measure the current which is set, under whatever name."""
    amperes = currents.summary(design).pin

    def measures_it(margin: Margin) -> bool:
        nominal = margin.readings.nominal
        if margin.rule not in _CURRENT_RULES or nominal is None:
            return margin.rule in _BAND_RULES
        return math.isclose(nominal.measure, amperes)

    return list(filter(measures_it, found))


def _of_brighter_string(design: Design, readings: Readings) -> Readings:
    """Add the brightest string's current as the worst case. The rule judges only the mean."""
    mean = readings.nominal
    assert mean
    most = max(strings.sharing(design).shares.high, mean.measure)
    worst = Reading(most, mean.bound, most > mean.bound, " in the brighter string")
    return readings._replace(subject="the current per LED", worst=worst)
