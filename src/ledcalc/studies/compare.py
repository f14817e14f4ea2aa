"""Comparing the parts: each is sized for the same LEDs and supply, judged, and ranked."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple, NotRequired, TypeAlias, TypedDict

from ledcalc.design.components import choosing, inductors
from ledcalc.design.document import Design, flag
from ledcalc.design.keys import loading
from ledcalc.design.kinds.dimmer import dimmer_of
from ledcalc.design.kinds.stage import stage_of
from ledcalc.design.operation import currents, operating, remarks, strings
from ledcalc.design.operation.survey import quick_survey
from ledcalc.design.result import Basis, Report, report
from ledcalc.design.rules import control, heights, outcome
from ledcalc.design.rules.current import TARGET
from ledcalc.design.rules.judge import judge
from ledcalc.design.rules.operating import limits
from ledcalc.errors import InputError, located
from ledcalc.findings.record import Finding, Severity, settle
from ledcalc.model.conditions import State
from ledcalc.model.evaluator import evaluate
from ledcalc.parts import catalogue
from ledcalc.studies import battery
from ledcalc.studies.pack import Options, Pack, read_pack
from ledcalc.values.readers import Level, Span
from ledcalc.values.units import MILLI, VOLT, plain, show, show_ma, significant

# The keys that state the requirements. The others are components, which are chosen for each part.
NEED_KEYS = (
    *("ma", "ma_tol", "ma_min", "ma_max", "series", "rset_tol"),
    *("leds", "vf", "led_type", "vf_ma", "vf_tempco", "vin", "level", "logic", "ambient", "ignore"),
    *("max_height", "pwm", "match_tol"),
)
_DEFAULT_LEDS = 3
_MAX_STRINGS = 4
_SMOOTH_STEP, _FINEST_STEP = 1 / 8, 1 / 2048  # of the supply range
_NOT_SIZED = "no-part-fits"

Need: TypeAlias = Mapping[str, object]


class PartRow(TypedDict):
    """One part in the ranking. The currents are each LED's; a part that is not sized has none."""

    part: str
    fits: bool
    reason: str
    efficiency_pct: float | None
    runtime_h: float | None
    led_ma: float | None
    level_ma: float | None
    rset_ohm: float | None
    strings: int | None
    warnings: list[str]
    min_ma: float | None
    max_ma: float | None
    extra_components: list[str]
    dimming: str
    ballast_ohm: float | None
    errors: list[str]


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
    """One part, with its components chosen for one arrangement of the LEDs."""

    design: Design
    findings: list[Finding]
    efficiency_pct: float | None = None
    runtime_h: float | None = None
    vin: Span | None = None  # the supplies that it ran at
    is_sized: bool = True

    def having(self, severity: Severity) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == severity]

    @property
    def unfitness(self) -> tuple[bool, int, bool, float]:
        """What no efficiency makes up for: errors, too much height, and too long a string."""
        limit = stage_of(self.design).led_count()
        is_too_long = any(finding.rule == limit.rule for finding in self.having("warning"))
        excess = limit.excess(self.design) if is_too_long else 0
        is_too_high = any(finding.rule in heights.RULES for finding in self.having("warning"))
        return not self.is_sized, len(self.having("error")), is_too_high, excess

    @property
    def rank(self) -> tuple[float, ...]:
        return *self.unfitness, -(self.runtime_h or 0), -(self.efficiency_pct or 0)


def calculate(
    entry: loading.Entry,
    flags: Mapping[str, object],
    options: Options,
    only: Sequence[str] | None = None,
) -> CompareReport:
    """Rank the catalogue, or the parts in `only`. Each of its texts may list several."""
    given = loading.read_keys(entry, flags)
    need = _need({"leds": _default_leds(entry), **given}, flags)
    on_battery = "vin" not in need or options != Options()
    if on_battery and "vin" in flags:
        raise InputError("give either a supply or a battery, not both", "--vin")
    pack = read_pack(options) if on_battery else None
    trials = [_best_trial(blank, need, pack) for blank in _blanks(entry, flags, only)]
    trials.sort(key=lambda trial: trial.rank)
    # A point or two of efficiency is not worth a warning.
    best = min(trials, key=lambda t: (t.unfitness, bool(t.having("warning"))))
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
            *_string_remarks(trials),
        ],
    }
    if pack:
        result = {**result, **pack.row()}
    else:
        result["min_vin_v"], result["max_vin_v"] = wanted.vin
    findings = best.having("warning") + list(filter(heights.is_unknown_note, best.findings))
    if best.having("error"):
        message = (
            "No part fits. See each part's reason, and change the requirements or use two drivers."
        )
        findings = [Finding("no-part-fits", "error", message, "the comparison")]
    fitting = [t.design.replace(vin=t.vin, rset=None) for t in trials if not t.having("error")]
    return report("compare", best.design, result, findings, rows, fitting)


def _string_remarks(trials: Sequence[Trial]) -> list[str]:
    ballasted = [t.design for t in trials if t.design.ballast and not t.having("error")]
    if not ballasted:
        return []
    design = ballasted[0]
    volts = show(strings.sharing(design).vf_difference, VOLT, 3)
    within = strings.aim(design)[1]
    assumed = "" if design.vf.low < design.vf.high else " (assumed)"
    return [
        f"The ballasts keep parallel strings within {plain(within)}% if their LEDs differ "
        f"by {volts} each{assumed}. The ranking counts their loss."
    ]


def _default_leds(entry: loading.Entry) -> int:
    """The LED count if none is given: that of the design file's part, if it names one."""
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


def _blanks(
    entry: loading.Entry, flags: Mapping[str, object], only: Sequence[str] | None
) -> list[Design]:
    """Return an empty design for each part to rank, and for the user's own part file."""
    names = catalogue.names() if only is None else [n for each in only for n in each.split(",")]
    with located("--only"):
        found = [(catalogue.find(name), name) for name in filter(None, map(str.strip, names))]
        if not found:
            raise InputError("name at least one part, as in cat32,lt1932")
    blanks = [Design(part, {}, name if catalogue.is_path(name) else None) for part, name in found]
    if "part" in flags or "part" in entry.values:
        part, path = loading.find_part(entry, flags)
        blanks += [Design(part, {}, path)] if path else []
    return list({blank.part_name: blank for blank in blanks}.values())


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
    """Yield the design with one string, and then with each number of equal strings."""
    design = blank.replace(**{key: value for key, value in need.items() if blank.applies(key)})
    yield design
    for count in range(2, _MAX_STRINGS + 1 if design.applies("strings") else 0):
        if design.leds % count == 0:
            yield design.replace(leds=design.leds // count, strings=count, **_scaled(need, count))


def _best_trial(blank: Design, need: Need, pack: Pack | None) -> Trial:
    """Return the part's best trial. Parallel strings are used only to fix a fault."""
    trials = []
    if "pwm" in need and not blank.applies("pwm"):
        finding = Finding("pwm-frequency", "error", "It is not dimmed by PWM.", "the design's pwm")
        return Trial(next(_arrangements(blank, need)), [finding], is_sized=False)
    for design in _arrangements(blank, need):
        try:
            trials.append(_trial(design, pack))
        except InputError as error:
            message = f"It cannot be sized: {error.message}."
            finding = Finding(_NOT_SIZED, "error", message, "the comparison")
            trials.append(Trial(design, [finding], is_sized=False))
        if not _strings_may_help(trials[-1]):
            break
    # Where nothing works, the simplest arrangement says best why.
    working = [trial for trial in trials if not trial.having("error")] or trials[:1]
    return min(working, key=lambda trial: (trial.unfitness, len(trial.having("warning"))))


def _strings_may_help(trial: Trial) -> bool:
    """Whether shorter strings could fix the trial's faults. They cannot fix a wrong supply."""
    faults = trial.having("error") or trial.having("warning")
    if not (faults and trial.design.applies("strings")):
        return False
    beyond_help = {limit.rule for limit in limits(trial.design) if "leds" not in limit.inputs}
    return any(finding.rule not in beyond_help for finding in faults)


def _trial(need: Design, pack: Pack | None) -> Trial:
    """Size and judge one arrangement.

    It is ranked at `ma` exactly, so that no resistor's rounding decides.
    """
    design = choosing.with_resistors(need)
    steps = list(_step_findings(design))
    early = Trial(design, settle([*_errors_before_sizing(design, pack), *steps], design.ignore))
    if early.having("error"):
        return early
    design = _with_ballast(design)
    if pack:
        run = battery.discharge(design.replace(rset=None), pack)
        findings = battery.findings(design, pack, run)
        sized = run.design.replace(rset=design.rset, vin=Design.vin.given(design))
        design = battery.supplied(sized, pack, run)
        efficiency, hours, vin = run.efficiency_pct, run.hours, run.supplies
    else:
        design, hours, vin = inductors.with_inductor(design), None, design.vin
        findings = judge(design, quick_survey(design))
        efficiency = _mean_efficiency(design.replace(rset=None))
    return Trial(design, settle(findings + steps, design.ignore), efficiency, hours, vin)


def _errors_before_sizing(design: Design, pack: Pack | None) -> list[Finding]:
    """Return the errors that no inductor or discharge can change. They spare the further work."""
    stage = stage_of(design)
    outcomes = [
        *control.outcomes(design, currents.summary(design), chosen=False),
        *stage.led_count().outcomes([design]),
    ]
    if design.circuit.in_series:  # such as a string whose voltage the switch cannot bear
        full = pack.battery(design.part).open_circuit(0) if pack else design.vin.high
        state = evaluate(design.part, operating.conditions(design, full, vf_at=1.0))
        fixed = (limit for limit in stage.limits() if "inductor" not in limit.inputs)
        outcomes += [each for limit in fixed for each in limit.outcomes([state])]
    errors = (each for each in outcomes if each.severity == "error")
    return outcome.findings(design.part, errors)


def _with_ballast(design: Design) -> Design:
    if design.strings == 1 or not 0 < (ohms := strings.sharing(design).needed_ballast) < math.inf:
        return design
    return design.replace(ballast=Design.ballast.read(ohms))


def _step_findings(design: Design) -> Iterator[Finding]:
    """Fail a part whose nearest step is off target or dark, since less light wins unfairly."""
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
    """Return energy out over energy in, for equal times at each supply in the range."""
    base = operating.conditions(design, design.vin.low)

    @cache
    def at(vin: float) -> State:
        return evaluate(design.part, base._replace(vin=vin))

    def samples(start: float, end: float) -> Iterator[tuple[float, State]]:
        """Yield Simpson's weights and states. The loss jumps with the mode, so close in on that."""
        middle, width = (start + end) / 2, end - start
        first, last = at(design.vin.at(start)), at(design.vin.at(end))
        if width > (_SMOOTH_STEP if first.point.mode == last.point.mode else _FINEST_STEP):
            yield from (*samples(start, middle), *samples(middle, end))
        else:
            yield from ((width, first), (4 * width, at(design.vin.at(middle))), (width, last))

    points = [(weight, state.point) for weight, state in samples(0, 1)]
    lit = sum(weight * point.led_power for weight, point in points)
    drawn = lit + sum(weight * point.loss for weight, point in points)
    return float(100 * lit / drawn) if drawn else 0.0


def _extra_components(design: Design) -> list[str]:
    """Return the role of each component but the input and output capacitors."""
    roles = (role for role in design.roles() if role.name not in ("cin", "cout"))
    return [role.name for role in roles for _ in range(design.strings if role.per_string else 1)]


def _led_currents(design: Design) -> list[float]:
    """Return one LED's mA: at full scale, at the level, and at each end of the worst case."""
    real, least, most = currents.summary(design), 1.0, 1.0
    if design.strings > 1:
        mean = strings.mean_current(design)
        most, least = (share / mean for share in strings.sharing(design).shares)
    full, level = max(currents.full_scale(design)), currents.average(design)
    amperes = (full, level, real.lowest * least, real.highest * most)
    return [each / design.strings / MILLI for each in amperes]


def _row(trial: Trial) -> PartRow:
    design, errors = trial.design, trial.having("error")
    full, level, lowest, highest = _led_currents(design) if trial.is_sized else [None] * 4
    return {
        "part": design.part_name,
        "fits": not errors,
        "reason": " ".join(error.message.split(". ")[0].rstrip(".") + "." for error in errors),
        "efficiency_pct": None if errors else trial.efficiency_pct,
        "runtime_h": None if errors else trial.runtime_h,
        "led_ma": full,
        "level_ma": level,
        "rset_ohm": design.rset,
        "strings": design.strings if design.applies("strings") else None,
        "warnings": list(dict.fromkeys(finding.rule for finding in trial.having("warning"))),
        "min_ma": lowest,
        "max_ma": highest,
        "extra_components": _extra_components(design),
        "dimming": dimmer_of(design).summary,
        "ballast_ohm": design.ballast or None,
        "errors": list(dict.fromkeys(finding.rule for finding in errors)),
    }
