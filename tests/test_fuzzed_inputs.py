"""Only a result or a clear refusal may come out. LEDCALC_FUZZ_ROUNDS=20000 makes a long run."""

import os
import random
import re

import pytest
from support import PARTS, ROOT, run

from ledcalc.design.document import Design
from ledcalc.parts import catalogue

SEEDS = range(int(os.environ.get("LEDCALC_FUZZ_ROUNDS", "150")))
EXTREMES = {
    "ma": "0.1 1 2 20 33 400",
    "ma_a": "off 0.1 2 3.9 400",
    "ma_b": "off 1 20",
    "ma_range": "low high",
    "ma_tol": "0 100",
    "ma_min": "0.1 19",
    "ma_max": "21 400",
    "rset": "41 3k74 10M",
    "rset_tol": "0 50",
    "series": "E6 E192",
    "leds": "1 2 5 7 256",
    "strings": "1 2 32",
    "vf": "0.1 30 0.1..30 2..4",
    "vf_a": "0.1 1..6",
    "vin": "0.1 60 0.1..60 2..7 3.6",
    "level": "0% 0.001% 50% 0.1mA 400mA",
    "open_leds": "1 2 3",
    "logic": "0.1 3.3 60",
    "ambient": "-100 200 -100..200",
    "inductor": "100n 1m",
    "inductor_tol": "0 50",
    "dcr": "0 20",
    "isat": "0.01 30",
    "diode_vf": "0 2",
    "cout": "1n 1m",
    "cout_rating": "1 1000",
    "cin_case": "0402 1206",
    "cout_case": "0402 1206",
    "led_type": "white red",
    "led_type_b": "blue",
    "vf_tempco": "0 -20",
    "ballast": "0 0.001 10k",
    "inductor_q": "1 1000",
    "inductor_part": "CMD4D06-6R8 LB2016B100",
}
COMMANDS = {
    "rset": "--pair;--round under;--round over",
    "dim": "--to 1%;--to 0mA;--at 40;--pwm 1;--pwm 10M;--duty 0;--duty 100;--method dc --vmax 60;"
    "--method rset-pwm --vmax 0.151;--method logic --low 0.1;--method dc --vmax 1 --low 0.1;--plot",
    "program": "--to 0%;--to 1mA;--plot",
    "pump": "--direction rising;--step 10;--plot",
    "boost": "--max-height 0.1;--plot;--spice {folder}/a.cir",
    "check": "--strict",
    "report": "--out {folder}/a.html;--max-height 0.1;--pwm 1;--method dc --vmax 1;"
    "--method logic --low 0.1;--method rset-pwm --vmax 60",
    "sweep --axis vin=0.1..60:3": "--axis ma=0.1..400:2;--axis leds=1..9:3;--axis level=0..1mA:2;"
    "--plot",
    "montecarlo --samples 20": "--plot;--samples 1",
    "battery": "--esr 50;--cells 16;--cell nimh;--cutoff 0.1;--cutoff 60;--capacity 5;--plot",
    "compare": "--esr 50;--cell lifepo4;--plot",
}
SCRAPS = [
    "[",
    "]",
    "{",
    "}",
    '"',
    "=",
    ",",
    "\n",
    ".",
    "..",
    "-",
    "0",
    "1e400",
    "nan",
    "true",
    "[[]]",
]
SCRAPS += ["1979-05-27", "{}", "[]", '""', "\\", "µ", "\x00", "9" * 400, ";", "\t", "%"]


def command(draw, folder, name):
    """A command that the part has, most of the time."""
    part = catalogue.find(name)
    has = {"rset": part.rset, "pump": part.pump, "boost": part.boost, "compare": name == "cat32"}
    has |= {"program": part.pulses or part.registers, "--at": part.pulses, "--method": part.boost}
    has |= dict.fromkeys(("--pwm", "--duty"), part.pwm or part.boost)
    line = draw.choice([line for line in COMMANDS if has.get(line, True)])
    options = [text for text in COMMANDS[line].split(";") if has.get(text.split()[0], True)]
    chosen = " ".join(draw.sample(options, draw.randint(0, min(2, len(options)))))
    form = draw.choice(["table", "toml", "json", "csv"])
    return f"{line} {chosen.format(folder=folder)} --format {form}"


def survives(line, **options):
    outcome = run(line, **options)  # a bug raises, under the test runner
    if outcome.status == 2:
        assert outcome.out == "" and outcome.err.count("\n") == 1, line
    else:
        assert outcome.status in (0, 1), line
        assert not re.search(r"(?<![\w'\"])(nan|inf|None)(?![\w'\"])", outcome.out), line


def mutated(draw, text):
    for _ in range(draw.randint(1, 3)):
        start = draw.randrange(len(text))
        end = start + draw.choice([0, 1, 1, 5, 40])
        text = text[:start] + draw.choice(["", *SCRAPS]) + text[end:] + " "
    return text


@pytest.mark.filterwarnings("error")
def test_extreme_designs(tmp_path):
    for seed in SEEDS:
        draw = random.Random(seed)
        name = draw.choice(PARTS)
        usable = [key for key in EXTREMES if Design(catalogue.find(name), {}).applies(key)]
        keys = dict.fromkeys(["ma", *draw.sample(usable, draw.randint(0, 6))])
        flags = (f"--{k.replace('_', '-')} {draw.choice(EXTREMES[k].split())}" for k in keys)
        survives(f"{command(draw, tmp_path, name)} --part {name} {' '.join(flags)}")


def test_broken_design_files(tmp_path):
    text = run("boost --part cat32 --ma 15 --vin 3..4 --ref rset=R1 --ignore erratum --toml").out
    text = text.partition("[boost]")[0]
    for seed in SEEDS:
        draw = random.Random(seed)
        survives(f"{command(draw, tmp_path, 'cat32')} --from -", stdin=mutated(draw, text))


@pytest.mark.filterwarnings("error")
def test_broken_and_extreme_part_files(tmp_path):
    for seed in SEEDS:
        draw = random.Random(seed)
        name = draw.choice(PARTS)
        text = (catalogue.FOLDER / f"{name}.toml").read_text("utf-8")
        if seed % 3 == 0:
            text = mutated(draw, text)
        elif seed % 3 == 1:
            text = text.replace(draw.choice(text.splitlines()) + "\n", "", 1)
        else:
            for _ in range(draw.randint(1, 2)):
                number = draw.choice(list(re.finditer(r'(?<== )("?)[\d.]+', text)))
                new = draw.choice(["0", "1", "2", "0.001", "100", "256", "999999"])
                text = text[: number.start()] + number[1] + new + text[number.end() :]
        (tmp_path / "part.toml").write_text(text, "utf-8")
        survives(f"{command(draw, tmp_path, name)} --ma 15 --part {tmp_path}/part.toml")


def test_broken_battery_curves():
    text = "SoC (%),OCV (V)\n100,4.2\n80,4.0\n50,3.7\n10,3.5\n0,3.0\n"
    for seed in SEEDS:
        survives(
            "battery --part cat3647 --ma 20 --cell -", stdin=mutated(random.Random(seed), text)
        )


def test_broken_libraries():
    head, *rows = (ROOT / "examples" / "library.csv").read_text("utf-8").splitlines(keepends=True)
    for seed in SEEDS:
        draw = random.Random(seed)
        text = mutated(draw, head + "".join(draw.sample(rows, 6)))
        text = text.replace("nan", "NaN")  # a cell that is shown as it is must not look like a bug
        survives(f"bom - --format {draw.choice(['table', 'toml', 'json', 'csv'])}", stdin=text)
