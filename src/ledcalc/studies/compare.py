"""Which part suits a need: each is sized for it, judged by the rules, and ranked."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from ledcalc.design import currents, inductors, loading, operating
from ledcalc.design.choosing import with_rset
from ledcalc.design.currents import MILLI
from ledcalc.design.document import Design
from ledcalc.design.report import Report, Row, report
from ledcalc.design.rules import current as current_rules
from ledcalc.design.rules import target
from ledcalc.design.rules.judge import judge
from ledcalc.design.survey import survey
from ledcalc.errors import InputError
from ledcalc.findings.record import Finding, Severity, faults, settle
from ledcalc.model.evaluator import evaluate
from ledcalc.parts import catalogue
from ledcalc.studies import battery
from ledcalc.studies.pack import Options, Pack, read_pack
from ledcalc.values.readers import Level, Span
from ledcalc.values.resistors import ROUNDINGS
from ledcalc.values.units import plain, show_ma, significant

# The keys that describe a need. The rest of a design are components, which each part gets afresh.
NEED_KEYS = (
    *("ma", "ma_tol", "ma_min", "ma_max", "series", "rset_tol"),
    *("leds", "vf", "vin", "level", "logic", "ambient", "ignore"),
)
_DEFAULT_LEDS = 3  # the most that every part can drive
_MAX_STRINGS = 4
_SUPPLY_STEPS = 400


class Trial(NamedTuple):
    design: Design
    findings: list[Finding]
    efficiency_pct: float | None
    runtime_h: float | None
    vin: Span

    def having(self, severity: str) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == severity]

    @property
    def rank(self) -> tuple[float, ...]:
        return len(self.having("error")), -(self.runtime_h or 0), -(self.efficiency_pct or 0)


def calculate(entry: loading.Entry, flags: Mapping[str, object], options: Options) -> Report:
    given = loading.read_keys(entry, flags)
    for key in flags:
        if key not in ("part", *NEED_KEYS):
            message = "compare sizes every part itself, and takes only the need: see its --help"
            raise InputError(message, f"--{key.replace('_', '-')}")
    if "ma" not in given:
        raise InputError("no current is given; add --ma, the current of each LED")
    # A boost's design counts its LEDs in series, and its current for all strings.
    strings = Design(catalogue.all_parts()[0], given).strings
    need: dict[str, Any] = {key: given[key] for key in NEED_KEYS if key in given}
    need |= _scaled({k: v for k, v in need.items() if k not in flags}, 1 / strings)
    need["leds"] = need.get("leds", _DEFAULT_LEDS) * (1 if "leds" in flags else strings)
    on_battery = "vin" not in need or options != Options()
    if on_battery and "vin" in flags:
        raise InputError("give either a supply or a battery, not both", "--vin")
    pack = read_pack(options) if on_battery else None

    blanks = [Design(part, {}) for part in catalogue.all_parts()]
    if "part" in flags or "part" in entry.values:
        named = loading.find_part(entry, flags)
        blanks += [Design(named[0], {}, named[1])] if named[1] else []
    trials = sorted((_best(blank, need, pack) for blank in blanks), key=lambda trial: trial.rank)
    rows = [_row(trial) for trial in trials]
    # A point or two of efficiency is not worth a warning.
    best = min(
        trials, key=lambda trial: (len(trial.having("error")), bool(trial.having("warning")))
    )
    defaults = best.design.defaults("vf", "level", "ambient", "series")
    result = {
        "best": None if best.having("error") else best.design.part_name,
        "leds": need["leds"],
        "led_ma": need["ma"],
        **(pack.row() if pack else {"min_vin_v": best.vin.low, "max_vin_v": best.vin.high}),
        "parts": rows,
        "defaults": ({} if "leds" in given else {"leds": _DEFAULT_LEDS})
        | defaults
        | (pack.defaults if pack else {}),
    }
    findings = best.having("warning")
    if best.having("error"):
        message = "No part fits. Change the need, as the reasons suggest, or use two drivers."
        findings = [Finding("no-part-fits", "error", message, "the comparison")]
    fitting = [t.design.replace(vin=t.vin, rset=None) for t in trials if not t.having("error")]
    return report("compare", best.design, result, findings, rows, fitting)


def _scaled(keys: Mapping[str, Any], factor: float) -> dict[str, Any]:
    """Those of `keys` that are currents, times `factor`."""
    scaled = {k: significant(keys[k] * factor) for k in ("ma", "ma_min", "ma_max") if k in keys}
    if "level" in keys and not keys["level"].is_percent:
        return scaled | {"level": Level(significant(keys["level"].value * factor), False)}
    return scaled


def _arrangements(blank: Design, need: Mapping[str, Any]) -> Iterator[Design]:
    design = blank.replace(**{key: value for key, value in need.items() if blank.applies(key)})
    yield design
    for strings in range(2, _MAX_STRINGS + 1 if design.part.boost else 0):
        if design.leds % strings == 0:
            yield design.replace(
                leds=design.leds // strings, strings=strings, **_scaled(need, strings)
            )


def _best(blank: Design, need: Mapping[str, Any], pack: Pack | None) -> Trial:
    trials = (_trial(design, pack) for design in _arrangements(blank, need))
    # Parallel strings share their current unevenly, so they must cure a fault to be chosen.
    return min(trials, key=lambda trial: faults(trial.findings))


def _trial(design: Design, pack: Pack | None) -> Trial:
    """Ranked at `ma` exactly, so that no resistor's rounding decides; judged with the resistor."""
    if pack:
        run = battery.calculate(design, pack)
        volts = [moment.terminal for moment in run.detail] or [run.result["end_v"]]
        design, figures = run.design, (run.result["efficiency_pct"], run.result["runtime_h"])
        findings, vin = list(run.findings), Span(min(volts), max(volts))
    else:
        design = inductors.with_inductor(design)
        findings, vin = judge(design, survey(design)), design.vin
        figures = _mean_efficiency(design), None
    amperes = max(currents.full_scale(design))
    if design.part.registers and target.missed(design, amperes):
        message = (
            f"Its nearest step is {show_ma(amperes / MILLI)}, further from the wanted current "
            f"than the {plain(design.ma_tol)}% of ma_tol."
        )
        findings.append(Finding(target.RULE, "error", message, "the design's ma_tol"))
    if design.part.rset:
        exact = current_rules.findings(design)
        design = min((with_rset(design, way) for way in ROUNDINGS), key=_current_faults)
        findings = [one for one in findings if one not in exact] + current_rules.findings(design)
    findings += _level_findings(design)
    return Trial(design, settle(findings, design.ignore), *figures, vin)


def _current_faults(design: Design) -> tuple[int, int]:
    return faults(settle(current_rules.findings(design), design.ignore))


def _level_findings(design: Design) -> list[Finding]:
    """A part that gives less light than was asked for would win unfairly."""
    asked, real = max(currents.wanted_at_level(design)), currents.average(design)
    if "level" not in design.given or abs(real - asked) <= asked * design.ma_tol / 100 + 1e-12:
        return []
    gives = show_ma(real / MILLI) if real else "dark"
    message = f"Its nearest level is {gives}, not {show_ma(asked / MILLI)}."
    severity: Severity = "warning" if real else "error"
    return [Finding("level-range", severity, message, "the design's level", "level")]


def _mean_efficiency(design: Design) -> float:
    """Energy out over energy in, for equal times at each supply in the range."""
    base = operating.conditions(design, design.vin.low)
    supplies = {design.vin.at((step + 0.5) / _SUPPLY_STEPS) for step in range(_SUPPLY_STEPS)}
    points = [evaluate(design.part, base._replace(vin=vin)).point for vin in sorted(supplies)]
    drawn = sum(point.led_power + point.loss for point in points)
    return float(100 * sum(point.led_power for point in points) / drawn) if drawn else 0.0


def _row(trial: Trial) -> Row:
    design, errors = trial.design, trial.having("error")
    return {
        "part": design.part_name,
        "fits": not errors,
        "reason": " ".join(error.message.split(". ")[0].rstrip(".") + "." for error in errors),
        "efficiency_pct": None if errors else trial.efficiency_pct,
        "runtime_h": None if errors else trial.runtime_h,
        "led_ma": max(currents.full_scale(design)) / design.strings / MILLI,
        "level_ma": currents.average(design) / design.strings / MILLI,
        "rset_ohm": design.rset,
        "strings": design.strings if design.part.boost else None,
        "warnings": list(dict.fromkeys(finding.rule for finding in trial.having("warning"))),
    }
