"""Comparing the parts: each is sized for the same LEDs and supply, judged, and ranked."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple, NotRequired, TypeAlias, TypedDict

from ledcalc.design.components import choosing, inductors
from ledcalc.design.document import Design, flag
from ledcalc.design.keys import loading
from ledcalc.design.kinds.dimmer import dimmer_of
from ledcalc.design.operation import currents, operating, remarks, strings
from ledcalc.design.operation.survey import quick_survey
from ledcalc.design.result import Basis, Report, report
from ledcalc.design.rules.current import TARGET
from ledcalc.design.rules.judge import judge
from ledcalc.errors import InputError
from ledcalc.findings.record import Finding, Severity, faults, settle
from ledcalc.model.evaluator import evaluate
from ledcalc.parts import catalogue
from ledcalc.studies import battery
from ledcalc.studies.pack import Options, Pack, read_pack
from ledcalc.values.readers import Level, Span
from ledcalc.values.units import MILLI, plain, show_ma, significant

# The keys that state the requirements. The others are components, which are chosen for each part.
NEED_KEYS = (
    *("ma", "ma_tol", "ma_min", "ma_max", "series", "rset_tol"),
    *("leds", "vf", "led_type", "vf_ma", "vf_tempco", "vin", "level", "logic", "ambient", "ignore"),
)
_DEFAULT_LEDS = 3  # the most that every part can drive
_MAX_STRINGS = 4
_SUPPLY_STEPS = 400

Need: TypeAlias = Mapping[str, object]


class PartRow(TypedDict):
    """The currents are each LED's."""

    part: str
    fits: bool
    reason: str
    efficiency_pct: float | None
    runtime_h: float | None
    led_ma: float
    level_ma: float
    rset_ohm: float | None
    strings: int | None
    warnings: list[str]
    min_ma: float
    max_ma: float
    extra_components: list[str]
    dimming: str


class CompareResult(Basis):
    best: str | None
    leds: int
    led_ma: float
    min_vin_v: NotRequired[float]  # either these two, or the battery's keys
    max_vin_v: NotRequired[float]
    cell: NotRequired[str]
    cells: NotRequired[int]
    curve_source: NotRequired[str]
    capacity_mah: NotRequired[float]
    esr_ohm: NotRequired[float]
    parts: list[PartRow]


CompareReport: TypeAlias = Report[CompareResult, list[Design]]  # the designs that fit


class Trial(NamedTuple):
    design: Design
    findings: list[Finding]
    efficiency_pct: float | None
    runtime_h: float | None
    vin: Span

    def having(self, severity: Severity) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == severity]

    @property
    def rank(self) -> tuple[float, ...]:
        return len(self.having("error")), -(self.runtime_h or 0), -(self.efficiency_pct or 0)


def calculate(entry: loading.Entry, flags: Mapping[str, object], options: Options) -> CompareReport:
    given = loading.read_keys(entry, flags)
    need = _need({"leds": _default_leds(entry), **given}, flags)
    on_battery = "vin" not in need or options != Options()
    if on_battery and "vin" in flags:
        raise InputError("give either a supply or a battery, not both", "--vin")
    pack = read_pack(options) if on_battery else None
    trials = [_best(blank, need, pack) for blank in _blanks(entry, flags)]
    trials.sort(key=lambda trial: trial.rank)
    # A point or two of efficiency is not worth a warning.
    best = min(trials, key=lambda t: (len(t.having("error")), bool(t.having("warning"))))
    wanted, rows = Design(best.design.part, need), [_row(trial) for trial in trials]
    defaults = best.design.defaults("vf", "level", "ambient", "series")
    defaults = ({} if "leds" in given else {"leds": wanted.leds}) | defaults
    result: CompareResult = {
        "best": None if best.having("error") else best.design.part_name,
        "leds": wanted.leds,
        "led_ma": wanted.need(Design.ma),
        "parts": rows,
        "defaults": defaults | (pack.defaults if pack else {}),
        "remarks": [
            *remarks.typical_point(best.design),
            *remarks.forward_voltage(best.design),
            *_string_remarks(rows),
        ],
    }
    if pack:
        result = {**result, **pack.row()}
    else:
        result["min_vin_v"], result["max_vin_v"] = best.vin
    findings = best.having("warning")
    if best.having("error"):
        message = (
            "No part fits. See each part's reason, and change the requirements or use two drivers."
        )
        findings = [Finding("no-part-fits", "error", message, "the comparison")]
    fitting = [t.design.replace(vin=t.vin, rset=None) for t in trials if not t.having("error")]
    return report("compare", best.design, result, findings, rows, fitting)


def _string_remarks(rows: list[PartRow]) -> list[str]:
    if all((row["strings"] or 1) == 1 or not row["fits"] for row in rows):
        return []
    return [
        "Parallel strings are evaluated without ballasts. Those would narrow the worst case, and "
        "lower the efficiency."
    ]


def _default_leds(entry: loading.Entry) -> int:
    """A design file's part has the count that the other commands give it."""
    if "part" not in entry.values:
        return _DEFAULT_LEDS
    return Design(loading.find_part(entry, {})[0], {}).leds


def _need(given: Need, flags: Mapping[str, object]) -> Need:
    """The keys of the need, with `leds` counting all LEDs and each current for one LED."""
    for key in flags:
        if key not in ("part", *NEED_KEYS):
            message = "compare chooses the components itself; see `ledcalc compare --help`"
            raise InputError(message, flag(key))
    if "ma" not in given:
        raise InputError("no current is given; add --ma, the current of each LED")
    need = {key: given[key] for key in NEED_KEYS if key in given}
    # A boost's design file counts its LEDs in series, and its current for all strings.
    count, leds = given.get("strings", 1), need["leds"]
    assert isinstance(count, int) and isinstance(leds, int)
    need |= _scaled({key: value for key, value in need.items() if key not in flags}, 1 / count)
    return need | {"leds": leds if "leds" in flags else leds * count}


def _blanks(entry: loading.Entry, flags: Mapping[str, object]) -> list[Design]:
    """An empty design for each part of the catalogue, and for the user's own part file."""
    blanks = [Design(part, {}) for part in catalogue.all_parts()]
    if "part" in flags or "part" in entry.values:
        part, path = loading.find_part(entry, flags)
        blanks += [Design(part, {}, path)] if path else []
    return blanks


def _scaled(need: Need, factor: float) -> dict[str, object]:
    """The currents among the keys, times `factor`."""
    scaled: dict[str, object] = {
        key: significant(value * factor)
        for key in ("ma", "ma_min", "ma_max")
        if isinstance(value := need.get(key), float)
    }
    if isinstance(level := need.get("level"), Level) and not level.is_percent:
        scaled["level"] = Level(significant(level.value * factor), False)
    return scaled


def _arrangements(blank: Design, need: Need) -> Iterator[Design]:
    design = blank.replace(**{key: value for key, value in need.items() if blank.applies(key)})
    yield design
    for count in range(2, _MAX_STRINGS + 1 if design.applies("strings") else 0):
        if design.leds % count == 0:
            yield design.replace(leds=design.leds // count, strings=count, **_scaled(need, count))


def _best(blank: Design, need: Need, pack: Pack | None) -> Trial:
    """Parallel strings share their current unevenly, so they are used only to fix a fault."""
    trials = []
    for design in _arrangements(blank, need):
        trials.append(_trial(design, pack))
        if not any(faults(trials[-1].findings)):
            break
    return min(trials, key=lambda trial: faults(trial.findings))


def _trial(exact: Design, pack: Pack | None) -> Trial:
    """Ranked at `ma` exactly, so that no resistor's rounding decides; judged with the resistor."""
    design = choosing.with_resistors(exact)
    if pack:
        run = battery.discharge(exact, pack)
        findings, design = battery.findings(design, run), battery.supplied(design, pack, run)
        efficiency, hours, vin = run.efficiency_pct, run.hours, run.supplies
    else:
        design, hours, vin = inductors.with_inductor(design), None, design.vin
        findings = judge(design, quick_survey(design))
        efficiency = _mean_efficiency(design.replace(rset=None))
    findings += _step_findings(design)
    return Trial(design, settle(findings, design.ignore), efficiency, hours, vin)


def _step_findings(design: Design) -> Iterator[Finding]:
    """A part that gives less light than was asked for would win unfairly."""
    amperes = max(currents.full_scale(design))
    if design.circuit.has_banks and currents.misses_target(design, amperes):
        message = (
            f"Its nearest step is {show_ma(amperes / MILLI)}, further from the wanted current "
            f"than the {plain(design.ma_tol)}% of ma_tol."
        )
        yield Finding(TARGET, "error", message, "the design's ma_tol")
    asked = max(currents.wanted_at_level(design))
    if asked and not currents.average(design):
        message = f"Its nearest level is dark, not {show_ma(asked / MILLI)}."
        yield Finding("level-range", "error", message, "the design's level", "level")


def _mean_efficiency(design: Design) -> float:
    """Energy out over energy in, for equal times at each supply in the range."""
    base = operating.conditions(design, design.vin.low)
    supplies = {design.vin.at((step + 0.5) / _SUPPLY_STEPS) for step in range(_SUPPLY_STEPS)}
    points = [evaluate(design.part, base._replace(vin=vin)).point for vin in sorted(supplies)]
    drawn = sum(point.led_power + point.loss for point in points)
    return float(100 * sum(point.led_power for point in points) / drawn) if drawn else 0.0


def _extra_components(design: Design) -> list[str]:
    """The roles beside the input and output capacitors, with a ballast for each parallel string."""
    needed = (role.name for role in design.roles() if role.name not in ("cin", "cout"))
    each = (role.name for role in design.circuit.roles.values() if role.per_string)
    return [*needed, *(list(each) * design.strings if design.strings > 1 else ())]


def _row(trial: Trial) -> PartRow:
    design, errors = trial.design, trial.having("error")
    real, per_led = currents.summary(design), 1 / design.strings / MILLI
    least, most = 1.0, 1.0  # what unequal strings make of the mean current
    if design.strings > 1:
        most, least = (
            each / strings.mean_current(design) for each in strings.sharing(design).shares
        )
    return {
        "part": design.part_name,
        "fits": not errors,
        "reason": " ".join(error.message.split(". ")[0].rstrip(".") + "." for error in errors),
        "efficiency_pct": None if errors else trial.efficiency_pct,
        "runtime_h": None if errors else trial.runtime_h,
        "led_ma": max(currents.full_scale(design)) * per_led,
        "level_ma": currents.average(design) * per_led,
        "rset_ohm": design.rset,
        "strings": design.strings if design.applies("strings") else None,
        "warnings": list(dict.fromkeys(finding.rule for finding in trial.having("warning"))),
        "min_ma": real.lowest * per_led * least,
        "max_ma": real.highest * per_led * most,
        "extra_components": _extra_components(design),
        "dimming": dimmer_of(design).summary,
    }
