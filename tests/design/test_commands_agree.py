"""One design gives one answer, whichever commands it has passed through."""

import random
import re
import shlex

import pytest
from designs import flags, point, ranged
from support import PARTS, ROOT, result, rules, run

import ledcalc
from ledcalc.design.document import KEYS
from ledcalc.parts import catalogue, circuit

METHODS = (
    "",
    "--method shdn",
    "--method rset-pwm --vmax 1.8",
    "--method dc --vmax 3.3 --low 1",
    "--method logic --low 1.5",
)
STUDIES = ("sweep --axis ma_tol=5..5:1", "montecarlo --samples 10", "battery --cell lipo")


def commands(part):
    own = {"cat32": ("rset", "boost"), "cat3636": ("pump", "program"), "cat3604v": ("rset", "pump")}
    dim = "dim --pwm 10k" if part == "cat3604v" else "dim"
    return (*own.get(part, ("rset", "pump", "program")), dim, "check", *STUDIES)


def current_and_band(design):
    """As each command that states them has them."""
    sweep = result("sweep --axis ma_tol=5..5:1 --level 100% --from -", stdin=design)
    row = sweep["sweep"]["points"][0]
    return row["led_ma"], row["min_ma"], row["max_ma"]


def stated(document):
    """The current and its band as a command's own result gives them, where it does."""
    for name in ("rset", "boost"):
        if name in document:
            return tuple(document[name][key] for key in ("led_ma", "min_ma", "max_ma"))
    if network := document.get("dim", {}).get("network"):
        return network["max_ma"], network["full_min_ma"], network["full_max_ma"]
    return None


def start(seed):
    """A design that has its resistors."""
    part, method = [*((name, "") for name in PARTS[:4]), *(("cat32", m) for m in METHODS)][seed % 9]
    keys = {k: v for k, v in ranged(seed, part).items() if k != "open_leds"}
    if method in METHODS[2:]:
        del keys["rset"]
    return part, run(f"{'dim' if method else 'check'} {flags(keys)} {method} --toml").out


@pytest.mark.parametrize("seed", range(45))
def test_a_pipe_keeps_the_current_its_band_and_every_error(seed):
    part, design = start(seed)
    expected = current_and_band(design)
    for command in random.Random(seed).sample(commands(part), 4):
        outcome = run(f"{command} --from - --toml", stdin=design)
        design = outcome.out
        assert current_and_band(design) == expected, command
        assert stated(outcome.toml) in (None, pytest.approx(expected, rel=1e-5)), command
        errors = {rule for rule, severity in rules(outcome.toml).items() if severity == "error"}
        checked = rules(result("check -", stdin=design))
        if "battery-start" in errors:  # a design holds the supply that it met, but no battery
            errors.remove("battery-start")
            assert "error" in checked.values()
        assert {rule: checked.get(rule) for rule in errors} == dict.fromkeys(errors, "error")


# What only one command can know: a cell, a parts list, or a comparison.
NOT_OF_THE_DESIGN = {"battery-start", "battery-regulation", "value-nonstandard", "no-part-fits"}
NOT_OF_THE_DESIGN |= {"library-no-match"}


def requirements(seed):
    """A design for any part, with some of the keys that state a requirement."""
    draw, part = random.Random(seed), catalogue.names()[seed % len(catalogue.names())]
    keys = {"part": part, "ma": draw.choice([8, 15, 20, 28]), "leds": draw.randint(2, 6)}
    keys |= {"vin": draw.choice(["3..4.2", "2.7..3.3", 5]), "vf": draw.choice([3.2, "2.9..3.5"])}
    optional = {
        "level": draw.choice(["0.5%", "10%", "60%"]),
        "pwm": draw.choice([200, 1000, 10_000, 200_000]),
        "max_height": draw.choice([0.6, 0.9, 1.0, 1.5]),
        "theta_ja": draw.choice([60, 900]),
        "zener": draw.choice([10, 18, 24, 39]),
        "strings": 2,
        "ballast": draw.choice([5, 100]),
        "match_tol": draw.choice([3, 40]),
        "library": ROOT / "examples" / "library.csv",
    }
    usable = (key for key in optional if KEYS[key].applies(catalogue.find(part)))
    keys |= {key: optional[key] for key in usable if draw.random() < 0.6}
    methods = circuit.of(catalogue.find(part)).methods
    if method := draw.choice([m for m in methods if m == "rset-pwm" or "pwm" not in keys] + [""]):
        keys |= {"method": method} | {"shdn": {}, "logic": {"low": 5}}.get(method, {"vmax": 3.3})
    return keys


@pytest.mark.parametrize("seed", range(39))
def test_check_loses_no_error_or_warning_of_any_command(seed):
    design, tried = run(f"check {flags(requirements(seed))} --toml").out, 0
    every = ["rset", "pump", "boost", "dim", "program", "report", *STUDIES]
    every += [f"dim --duty {(0.02, 5, 10, 85)[seed % 4]}"]
    every += ["dim --to 30%", "compare --only cat3604v,lt1932,tps61169"]
    for command in random.Random(seed).sample(every, len(every)):
        outcome = run(f"{command} --from - --toml", stdin=design)
        if outcome.status == 2:  # the command is not for this part
            continue
        design, tried = outcome.out, tried + 1
        found = {r: s for r, s in rules(outcome.toml).items() if r not in NOT_OF_THE_DESIGN}
        checked = rules(result("check -", stdin=design))
        lost = {r for r, severity in found.items() if checked.get(r) not in (severity, "error")}
        assert not lost, (command, design)
    assert tried >= 5


ARRAYS = {
    "pwm": [150, 1000, 3000, 20_000, 200_000],
    "max_height": [0.5, 0.85, 1.1, 3],
    "theta_ja": [20, 400, 2000],
    "zener": [6.8, 15, 22, 36, 51],
    "match_tol": [1, 10, 80],
}


@pytest.mark.parametrize("seed", range(26))
def test_an_array_of_a_requirement_breaks_the_rules_that_check_finds(seed):
    keys = requirements(seed)
    part = keys.pop("part")
    arrays = [key for key in ARRAYS if key != "pwm" or keys.get("method") not in ("dc", "logic")]
    if KEYS["inductor"].applies(catalogue.find(part)):
        keys["inductor"] = "10u"
    for key in (key for key in arrays if KEYS[key].applies(catalogue.find(part))):
        points = ledcalc.evaluate(part, **keys | {key: ARRAYS[key]})
        for index, value in enumerate(ARRAYS[key]):
            checked = rules(result(f"check --part {part} {flags(keys | {key: value})}"))
            assert {r for r, mask in points.masks.items() if mask[index]} == set(checked), key


# How to read a finding's advice back as flags.
ADVICE = {
    "current-target": [
        (r"Fit R\w+ (\S+ \S+) and R\w+ (\S+ \S+) ", "--rset '{}' --rdim '{}'"),
        (r"Fit (\S+ \S+) \(", "--rset '{}'"),
    ],
    "capacitor-value": [(r"The (in|out)put .* Fit (\S+ \S+)\.", "--c{} '{}'")],
    "capacitor-rating": [(r"Fit one rated (\S+ V)", "--cout-rating '{}'")],
    "inductor-value": [(r"fit (\S+ \S+)\.", "--inductor '{}'")],
    "rset-tolerance": [(r"Fit a (\S+)%", "--rset-tol {}")],
    "led-current-rating": [(r"Set (\S+) mA", "--ma {}")],
    "supply-range": [(r"from (\S+) V to (\S+) V", "--vin {}..{}")],
    "ambient-range": [(r"from (\S+) °C to (\S+) °C", "--ambient={}..{}")],
}


def follow(design, finding):
    for pattern, template in ADVICE[finding["rule"]]:
        if found := re.search(pattern, finding["message"]):
            return result(f"check - {template.format(*found.groups())}", stdin=design)
    raise AssertionError(finding)


@pytest.mark.parametrize("seed", range(90))
def test_following_the_advice_clears_a_finding(seed):
    design = start(seed)[1] if seed % 2 else run(f"check {flags(point(seed))} --toml").out
    if "rdim" in design:
        design = re.sub(r"(?m)^rdim = .*", "rdim = 3000.0", design)
    for finding in result("check -", stdin=design)["findings"]:
        if finding["rule"] in ADVICE and "ma_a" not in design:
            left = follow(design, finding)["findings"]
            same = [
                f
                for f in left
                if (f["rule"], f["message"][:12]) == (finding["rule"], finding["message"][:12])
            ]
            assert same == [], finding


def test_the_advice_of_dim_clears_its_warnings():
    line = "dim --part cat3604v --ma 20 --to 5%"
    (warning,) = result(f"{line} --pwm 500")["findings"]
    assert rules(result(f"{line} --pwm", re.search(r"Use (\S+ kHz)", warning["message"])[1])) == {}
    line = "dim --part cat32 --ma 20 --method dc --vmax 3.3"
    (warning,) = result(f"{line} --low 2")["findings"]
    assert rules(result(f"{line} {re.search(r'--low [0-9]+', warning['message'])[0]}")) == {}


def suggested_commands():
    """Each `ledcalc ...` in a string of the source that is not a docstring."""
    import ast

    for path in sorted((ROOT / "src").rglob("*.py")):
        tree = ast.parse(path.read_text("utf-8"))
        docstrings = {id(node.value) for node in ast.walk(tree) if isinstance(node, ast.Expr)}
        for node in ast.walk(tree):
            if isinstance(node, ast.Constant) and id(node) not in docstrings:
                yield from re.findall(r"`ledcalc ([^`{]+)`", str(node.value))


def test_every_command_that_a_message_suggests_runs_as_printed():
    lines = set(suggested_commands())
    assert "--help" in lines
    assert [line for line in lines if run(shlex.join(shlex.split(line))).status == 2] == []


@pytest.mark.parametrize(
    ("line", "level"),
    [
        ("cat32 --ma 20", "25%"),
        ("cat32 --ma 20 --method rset-pwm --vmax 3.3", "75%"),
        ("cat3604v --ma 20", "25%"),
    ],
)
def test_a_duty_is_written_as_the_level(line, level):
    design = run(f"dim --part {line} --pwm 10k --duty 25 --toml").out
    again = result("dim --from - --pwm 10k", stdin=design)
    assert (again["design"]["level"], again["dim"]["pwm"]["duty_pct"]) == (level, 25)


def test_a_dimmed_pump_says_that_it_assumes_fast_pwm():
    remarks = result("battery --part cat3604v --ma 20 --level 5%")["battery"]["remarks"]
    assert any("2.5 kHz or more" in remark for remark in remarks)


@pytest.mark.parametrize(
    ("flags", "rule"),
    [("--duty 10", "pwm-brightness-jump"), ("--duty 5 --vin 3", "pwm-on-time")],
)
def test_a_duty_whose_light_is_not_one_level_is_written_as_a_duty(flags, rule):
    first = run(f"dim --part cat3604v --ma 20 --level 50% --pwm 200 {flags} --toml")
    assert first.toml["design"]["level"] == f"{flags.split()[1]}% duty"
    assert rules(result("check -", stdin=first.out))[rule] == "warning"
    assert result("dim --from -", stdin=first.out)["dim"] == first.toml["dim"]


@pytest.mark.parametrize("seed", range(40))
def test_check_finds_what_dim_finds_at_any_duty(seed):
    draw = random.Random(seed)
    part = draw.choice(["cat3604v"] * 4 + ["cat32", "tps61169", "ap3019a"])
    hertz, duty = draw.choice([100, 200, 600, 1000, 30_000]), round(10 ** draw.uniform(-1, 2), 2)
    vin = draw.choice(["3..4.2", "3", "5"])
    first = run(f"dim --part {part} --ma 20 --vin {vin} --pwm {hertz} --duty {duty} --toml")
    assert rules(first.toml).items() <= rules(result("check -", stdin=first.out)).items()


@pytest.mark.parametrize(("high_us", "target"), [(500, "met"), (900, "missed")])
def test_replay_compares_a_duty_with_the_duty(high_us, target, tmp_path):
    edges = "".join(f"{5000 * n},1\n{5000 * n + high_us},0\n" for n in range(20))
    (tmp_path / "a.csv").write_text(f"time [us],EN\n{edges}100000,1\n")
    design = run("dim --part cat3604v --ma 20 --pwm 200 --duty 10 --toml").out
    assert result("replay --from -", tmp_path / "a.csv", stdin=design)["replay"]["target"] == target
