"""Every figure of a part file changes some result, unless `parts` marks it as information only."""

import re
import tomllib
from functools import reduce
from itertools import accumulate
from pathlib import Path

import pytest
import tomli_w
from boards.circuits import GOOD, plug, two
from boards.circuits import changed as changed_board
from boards.writers import kicad9
from part_files import EXAMPLES, text_of
from support import result, run

from ledcalc.design.calculators.parts import figures
from ledcalc.errors import InputError
from ledcalc.parts import catalogue
from ledcalc.parts.figures import COLUMNS
from ledcalc.parts.reader import read_part

PARTS = {name: read_part(text_of(name), name) for name in (*catalogue.names(), *EXAMPLES)}
BOM = "Designator,Value,Role\nU1,{name},driver\nC1,1nF,cfly1\nC2,1nF,ccomp\n"
WEAK_PULL_UP = changed_board(
    GOOD["cat3604v"], U9=None, R9=two("1M", "N11", "VCC"), J1=plug("N10", "GND")
)
SLOW_EDGE = "time [ms],EN [V]\n0,0\n1,0\n2,0.7\n3,0.7\n4,3.3\n5,3.3\n"
# The lengths in µs of a low and of each level after it.
CAPTURES = {
    "short_low.csv": (9000, 50, 0.01, 9000),
    "short_high.csv": (9000, 50, 5, 0.01, 5, 9000),
    "two_writes.csv": (9000, 50, 5, 750, 5, 1300, 5, 750, 5, 9000),
    "early.csv": (9000, 1, 5, 9000),
    "off_time.csv": (9000, 9000, 1600, 9000),
}
# Between them these break, or measure, every limit of every kind.
PROBES = [
    "report --ma 20 --vin 2.6..5 --ambient -10..60 --logic 3 --leds 2",
    "report --ma 20 --vin 2.6..5 --level 50% --pwm 1k",
    "report --ma 20 --method rset-pwm --vmax 3",
    "report --ma 20 --method dc --vmax 3",
    "report --ma 20 --max-height 0.9",
    "check --ma 20 --cout 900u",
    "check --ma 0.3 --rset-tol 20 --cin 1n",
    "check --ma 20 --cout 1n --cout-rating 7 --leds 1",
    "boost --ma 20 --inductor 4u7 --vin 3",
    "check --ma 20 --inductor 900u --isat 0.02",
    "check --ma 30 --ambient 149 --vin 5 --vf 3",
    "check --rset 1k7 --ma 15 --rset-tol 5",
    "rset --ma 38",
    "rset --ma 700",
    "pump --ma 20 --leds 1 --vin 2..5.5 --step 1",
    "montecarlo --ma 20 --samples 50",
    "battery --ma 20 --level 0% --vf 2",
    "dim --ma 20 --pwm 1 --duty 0.001",
    "dim --ma 20 --pwm 700 --duty 50",
    "dim --ma 20 --pwm 200 --duty 99 --vin 2.7..5",
    "dim --ma 20 --pwm 200 --duty 80 --vin 2.7..5",
    "dim --ma 20 --pwm 90k --duty 2",
    "dim --ma 1",
    "program --ma 20 --to 50%",
    "firmware",
    *(f"replay {name}" for name in (*CAPTURES, "slow_edge.csv")),
    "replay sag.csv --supply-channel VIN",
    "check bom.csv --ma 20",
    "check weak_pull_up.kicad_pcb --ma 20",
]


def figure_table(document, key):
    steps = re.findall(r"\w+", key)
    return reduce(lambda at, step: at[int(step) - 1 if step.isdigit() else step], steps, document)


def written(value, figure):
    return f"{value:.6g} {figure.unit.symbol}".strip() if figure.unit.symbol else value


def filled(name):
    """The part's document, with all three columns in each figure of a size above zero."""
    document = tomllib.loads(text_of(name))
    for key, figure in figures(PARTS[name]):
        table, _, own = key.partition(".")
        if table in ("boost", "limits") and own.isidentifier() and own not in document[table]:
            continue  # the file leaves it to its default
        low, typical, high = figure.columns
        if not key.startswith("other") and min(v for v in figure.columns if v is not None) > 0:
            typical = typical or (low * 1.2 if high is None else (high + (low or high * 0.8)) / 2)
            values = low or typical * 0.9, typical, high or typical * (6 if low else 1.1)
            figure_table(document, key).update(
                zip(COLUMNS, (written(v, figure) for v in values), strict=True)
            )
    return document


def nudged(figure, column):
    """Another value for a column that keeps min, typ and max in order."""
    values = dict(zip(COLUMNS, figure.columns, strict=True))
    value = values[column]
    if column == "typ" and values["max"] is not None:
        return (value + values["max"]) / 2 if values["max"] > value else value * 0.99
    return value + (abs(value) or 1e-4) * (-0.2 if column == "min" and value else 0.2)


def outputs(document, figure_of, probes=PROBES):
    """Yield each probe and what it prints, one at a time."""
    uvlo = figure_of.get("pump.uvlo") or figure_of.get("sink.uvlo") or figure_of.get("boost.uvlo")
    sags = (uvlo.min * 0.99, uvlo.max * 1.01, (uvlo.min + uvlo.typ) / 2, uvlo.max) if uvlo else ()
    texts = {
        "part.toml": tomli_w.dumps(document),
        "bom.csv": BOM.format(name=document["name"]),
        "slow_edge.csv": SLOW_EDGE,
        "weak_pull_up.kicad_pcb": kicad9(changed_board(WEAK_PULL_UP, U1=document["name"])),
    }
    for name, lengths in CAPTURES.items():
        rows = (
            f"{time},{min(n, len(lengths) - 1) % 2}\n"
            for n, time in enumerate(accumulate((0, *lengths)))
        )
        texts[name] = "time [us],EN\n" + "".join(rows)
    for name, text in texts.items():
        Path(name).write_text(text, "utf-8")
    for probe in probes:
        outcomes = []
        for volts in sags if "sag.csv" in probe else [None]:
            Path("sag.csv").write_text(
                f"time [ms],EN,VIN [V]\n0,0,4\n9,1,4\n10,1,{volts}\n20,1,{volts}\n"
            )
            outcomes.append(run(f"{probe} --part part.toml --format json"))
        yield probe, outcomes


def cases():
    """Each column of each figure once, on the first part that has it, in each of its two forms."""
    seen = set()
    for name in PARTS:
        for form, document in (("", tomllib.loads(text_of(name))), ("filled", filled(name))):
            part = read_part(tomli_w.dumps(document), name)
            new = []
            for key, figure in figures(part):
                for column in figure.stated:
                    is_read = column not in figure.information_only
                    identity = re.sub(r"\[\d+\]", "", key), column, is_read
                    if identity not in seen and not key.startswith("other"):
                        seen.add(identity)
                        new.append((key, column, is_read))
            if new:
                yield pytest.param(document, new, id=f"{name} {form}".strip())


def changed(document, figure_of, columns):
    copy = tomllib.loads(tomli_w.dumps(document))
    for key, column in columns:
        figure = figure_of[key]
        figure_table(copy, key)[column] = written(nudged(figure, column), figure)
    return copy


@pytest.mark.parametrize(("document", "columns"), list(cases()))
def test_each_figure_is_used_or_marked(document, columns, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    figure_of = dict(figures(read_part(tomli_w.dumps(document), "part")))
    before, probes = dict(outputs(document, figure_of)), list(PROBES)

    def has_effect(*columns):
        after = outputs(changed(document, figure_of, columns), figure_of, probes)
        found = next((probe for probe, outcomes in after if outcomes != before[probe]), None)
        probes.sort(key=lambda probe: probe != found)  # it is the likeliest for the next figure
        return found is not None

    read = [(key, column) for key, column, is_read in columns if is_read]
    assert " ".join(".".join(each) for each in read if not has_effect(each)) == ""
    assert not has_effect(*((key, column) for key, column, is_read in columns if not is_read))


def test_parts_marks_what_is_information_only():
    rows = {
        row["key"]: row["information_only"] for row in result("parts cat32")["parts"][0]["figures"]
    }
    assert (rows["boost.led_pin"], rows["boost.frequency"], rows["other[3]"]) == (
        ["max"],
        [],
        ["typ"],
    )
    assert re.search(r"LED pin voltage +120 mV +\(180 mV\)", run("parts cat32").out)


@pytest.mark.parametrize("name", ["cat3604v", "cat3636", "lt1932", "ex400"])
def test_every_zero_that_is_accepted_can_be_used(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    document, figure_of = tomllib.loads(text_of(name)), dict(figures(PARTS[name]))
    zeros = 0
    for key, figure in figure_of.items():
        table = figure_table(document, key)
        for column in figure.stated:
            kept, table[column] = table[column], 0
            try:
                read_part(tomli_w.dumps(document), name)
                zeros += 1
            except InputError:
                table[column] = kept
    assert zeros > 5
    for _, outcomes in outputs(document, figure_of):  # a fault in ledcalc would raise here
        for outcome in outcomes:
            assert "NaN" not in outcome.out and "Infinity" not in outcome.out
