"""A resistor on the RSET pin sets the current: the pin's voltage over it, times a gain."""

import math
from abc import abstractmethod
from collections.abc import Iterator, Sequence

from ledcalc.design.components import choosing
from ledcalc.design.document import Design
from ledcalc.design.kinds.dimmer import resistors_text
from ledcalc.design.kinds.setting import Bank, Currents, ResistorSetting
from ledcalc.design.operation import currents
from ledcalc.design.rules.current import TARGET
from ledcalc.design.rules.outcome import CURRENT, Outcome, errata_where
from ledcalc.errors import InputError, listed
from ledcalc.findings.record import Severity
from ledcalc.model import current
from ledcalc.model.numeric import Num
from ledcalc.parts import catalogue
from ledcalc.parts.figures import Figure
from ledcalc.parts.records import Rset, TableRow
from ledcalc.values.units import MILLI, OHM, plain, show, show_ma

_MATCH = 0.025  # how near a resistor is to a wrong formula's value, if it came from that formula


class ChosenResistor(ResistorSetting):
    """What the settings share in which one resistor must give the wanted current."""

    def banks(self, fitted: Num) -> list[Bank]:
        design = self.design
        wanted = (
            design.need(Design.ma) * MILLI if design.rset is None else self.current(design.rset)
        )
        return [Bank("", wanted, fitted, design.open_leds)]

    def outcomes(self, real: Currents, chosen: bool) -> Iterator[Outcome]:
        if self.design.ma is not None and self.design.rset is not None:
            yield self._target(real, self.design.ma, chosen)

    @property
    @abstractmethod
    def source(self) -> str:
        """Where the datasheet gives the law."""

    def _target(self, real: Currents, ma: float, chosen: bool) -> Outcome:
        design = self.design

        def message() -> str:
            miss = real.pin / (ma * MILLI) - 1
            verb = "give" if design.rdim else "gives"
            return (
                f"{resistors_text(design)} {verb} {show_ma(real.pin / MILLI)}, "
                f"{plain(abs(miss) * 100, 3)}% {'over' if miss > 0 else 'under'} the wanted "
                f"{show_ma(ma)}; ma_tol allows {plain(design.ma_tol)}%."
                + (" The check command will refuse it." if chosen else self._likely_cause(ma))
                + f" {_remedy(design)}"
            )

        severity: Severity = "warning" if chosen else "error"
        missed = currents.misses_target(design, real.pin)
        return Outcome(TARGET, severity, missed, message, self.source, "rset", CURRENT)

    def _likely_cause(self, ma: float) -> str:
        """A sentence on why the resistor misses `ma`, if its value suggests one; or empty."""
        factor = _resistance_ratio(self.design, ma)
        decades = 10.0 ** round(math.log10(factor))
        if _is_near(factor, decades):
            size = (
                f"{decades:g} times too large"
                if decades > 1
                else f"{1 / decades:g} times too small"
            )
            return f" It is {size}, so its value was probably mistyped."
        return ""


class RsetSetting(ChosenResistor):
    @property
    def source(self) -> str:
        return self.pin.gain.source

    @property
    def pin(self) -> Rset:
        assert self.part.rset
        return self.part.rset

    @property
    def table(self) -> tuple[str, Sequence[TableRow]]:
        return self.pin.table_source, self.pin.table

    @property
    def advised_tolerance(self) -> Figure | None:
        return self.pin.tolerance

    def current(self, ohms: Num) -> Num:
        return current.full_scale(self.pin, ohms)

    def outcomes(self, real: Currents, chosen: bool) -> Iterator[Outcome]:
        design, band = self.design, self.part.accuracy.band
        yield from super().outcomes(real, chosen)
        if (advised := self.pin.tolerance) and "rset" in design.given:
            yield Outcome(
                "rset-tolerance",
                "warning",
                design.rset_tol > advised.max,
                lambda: (
                    f"RSET's tolerance is {plain(design.rset_tol)}%, looser than the recommended "
                    f"{plain(advised.max)}%. Fit a {plain(advised.max)}% resistor."
                ),
                advised.source,
                "rset_tol",
                inputs=(),
            )
        if len(band) > 1:
            # Above the table's second-highest current, the band depends on the disputed last row.
            above = real.pin > self.current(band[-2].resistance) + 1e-9
            yield from errata_where(self.part, "band", above)

    def follows_misprint(self) -> bool:
        design, pin = self.design, self.pin
        if pin.misprinted_gain is None or design.rset is None:
            return False
        wanted = [design.ma] if design.ma else [row.current / MILLI for row in pin.table]
        ratio = pin.misprinted_gain.typ / pin.gain.typ
        return any(_is_near(_resistance_ratio(design, ma), ratio) for ma in wanted)

    def _likely_cause(self, ma: float) -> str:
        part, pin, factor = self.part, self.pin, _resistance_ratio(self.design, ma)
        if pin.misprinted_gain and self.follows_misprint():
            return (
                f" It probably comes from the datasheet's equation, which misprints the gain of "
                f"{plain(pin.gain.typ)} as {plain(pin.misprinted_gain.typ)}."
            )
        if mistyped := super()._likely_cause(ma):
            return mistyped
        own = current.full_scale(pin, 1)
        alike = [
            (other, other.rset.gain.typ)
            for other in catalogue.all_parts()
            if other.rset and _is_near(factor, current.full_scale(other.rset, 1) / own)
        ]
        # A chip of the same kind is the likelier to have been meant.
        others = [pair for pair in alike if pair[0].topology == part.topology] or alike
        if others:
            return (
                f" It is the value for the {listed(other.name for other, _ in others)}, whose "
                f"gain is {plain(others[0][1])}; the {part.name}'s is {plain(pin.gain.typ)}."
            )
        return ""


def _remedy(design: Design) -> str:
    """Say which resistors to fit for `ma`, from the design's series or a finer one."""
    blank = design.replace(rset=None, rdim=None)
    if design.method == "logic" and "low" not in design.given:
        blank = design.replace(rdim=None)  # only RSET says what the dimmed current is
    try:
        for series in (design.series, "E96", "E192"):
            fixed = choosing.with_resistors(blank.replace(series=series, rset_tol=design.rset_tol))
            if not currents.misses_target(design, currents.full_scale(fixed)[0]):
                values = resistors_text(fixed, " ") if fixed.rdim else show(fixed.rset or 0, OHM)
                return f"Fit {values} ({series})."
        return f"Fit {show(choosing.exact_rset(blank), OHM)}, as two resistors (rset's --pair)."
    except InputError:  # the other keys allow no network for this current
        return "Change ma or the resistors."


def _is_near(factor: float, expected: float) -> bool:
    """Whether a resistor is wrong by the `expected` factor, and that factor is not about 1."""
    return abs(expected - 1) > _MATCH and abs(factor / expected - 1) <= _MATCH


def _resistance_ratio(design: Design, ma: float) -> float:
    """How many times too large the resistance is for a current."""
    return float(ma * MILLI / currents.full_scale(design)[0])


SETTING = RsetSetting
