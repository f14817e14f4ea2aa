import codecs
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import refusal, result, run

DESIGN = '[design]\npart = "CAT3647HV3-GT2"\nma = 20\nrset = "3.74 kΩ"\nvin = "3.0..4.2"\n'
READ = {"part": "cat3647", "ma": 20, "rset": 3740, "vin": [3, 4.2]}


@pytest.mark.parametrize(
    "data",
    [
        DESIGN.encode(),
        DESIGN.encode("utf-8-sig"),
        DESIGN.replace(" ", "\u00a0").encode(),
        DESIGN.encode("utf-16"),
        DESIGN.encode("utf-16-be"),
        DESIGN.encode("mac-roman"),
        codecs.BOM_UTF32_LE + DESIGN.encode("utf-32-le"),
        DESIGN.replace("\n", "\r\n").encode(),
        DESIGN.replace("\n", "\r").encode(),
    ],
)
def test_any_usual_encoding(data):
    assert result("pump --from -", stdin=data)["design"] == READ


def test_the_pipeline_of_the_manual():
    first = run("rset --part cat3647 --ma 20 --toml")
    second = run("pump --from - --vf 3.3 --vin 3.0..4.2 --toml", stdin=first.out)
    third = run("check -", stdin=second.out)
    assert second.toml["design"] == READ | {"vf": 3.3}
    assert (first.status, second.status, third.status) == (0, 0, 0)


COMMANDS = [
    ("rset", "--part cat3647 --ma {ma}", ""),
    ("rset", "--part cat32 --ma {ma} --series E24", "--pair"),
    ("dim", "--part set3643 --ma {ma}", "--to 30%"),
    ("dim", "--part cat32 --ma {ma}", "--method dc --vmax 3"),
    ("program", "--part cat3636 --ma {ma} --ma-c off --lockout --level 50%", ""),
    ("pump", "--part cat3604v --ma {ma} --vf {vf}..4 --ambient 100degF", "--direction rising"),
    ("boost", "--part cat32 --ma {ma} --vf {vf} --ignore led-current-max", ""),
    ("battery", "--part cat3647 --ma {ma} --vf {vf}", "--cell 18650"),
    ("montecarlo", "--part cat32 --ma {ma}", "--samples 100"),
    ("sweep", "--part cat3647 --ma {ma}", "--axis vin=3..4:3"),
]


@given(st.sampled_from(COMMANDS), st.floats(2, 38), st.floats(2, 3.9))
def test_output_fed_back_gives_the_same_result(command, ma, vf):
    name, design, options = command
    first = run(f"{name} {design.format(ma=ma, vf=vf)} {options} --toml")
    second = result(f"{name} --from - {options}", stdin=first.out)
    assert (second["design"], second[name]) == (first.toml["design"], first.toml[name])
    assert [f["rule"] for f in second["findings"]] == [f["rule"] for f in first.toml["findings"]]


def test_defaults_are_reported_and_not_written():
    document = result("pump --part cat3647 --ma 20 --leds 2")
    assert document["design"] == {"part": "cat3647", "ma": 20, "leds": 2}
    assert document["pump"]["defaults"]["vf"] == 3.3
    assert "leds" not in document["pump"]["defaults"]


def test_one_of_several_designs_is_picked_by_its_driver():
    text = "".join(
        f'[[design]]\npart = "cat3647"\nma = {ma}\nrefs = {{ driver = "U{ma}" }}\n'
        for ma in (5, 10)
    )
    assert "--ref driver=U1" in refusal("rset --from -", stdin=text)
    assert result("rset --from - --ref driver=U10", stdin=text)["rset"]["chosen_ohm"] == 7500


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("", "<stdin>: the input is empty"),
        ("# nothing\n", "there is no design"),
        (DESIGN + "vinn = 3", "<stdin>:6: unknown key 'vinn'; did you mean 'vin'?"),
        (DESIGN + 'vf = "3 mA"', "<stdin>:6: vf: '3 mA' is a current"),
        (DESIGN + "cout = 1uF", '<stdin>:6: not valid TOML.*cout = "1uF"'),
        (DESIGN + "vf = nan", "not a finite"),
        (DESIGN + "inductor = 6.8e-6", "inductor: the CAT3647 has no use for this"),
        (DESIGN + "open_leds = 4", "4 LEDs cannot be open"),
        (DESIGN + 'ignore = ["dropuot"]', "did you mean 'dropout'"),
        (DESIGN + 'refs = { rest = "R1" }', "did you mean 'rset'"),
        (DESIGN + "[desing]\nma = 3", "did you mean 'design'"),
        ("schema = 2\n" + DESIGN, "needs a newer ledcalc"),
        ('part = "cat32"\nma = 20', "under a .design. line"),
        ("[design]\nma = 20", "no part is named"),
        ("a = " + "[" * 100_000, "nested too deeply"),
        ("a." * 100_000 + "a = 1", "limit of 50 parts"),
        ("a = " + "9" * 5000, "too long"),
        ("\0\1\2\3\0\0\0\7", "not a text file"),
    ],
    ids=lambda value: value[-30:],
)
def test_bad_files(text, says):
    assert re.search(says, refusal("rset --from -", stdin=text))


def test_a_new_inductor_does_not_inherit_the_old_ones_resistance():
    first = run("boost --part cat32 --ma 15 --toml").out
    (_, inductor, *_) = result("boost --from - --inductor 10u", stdin=first)["boost"]["components"]
    assert inductor["dcr_ohm"] == 0.3  # Table 5


@pytest.mark.parametrize(
    ("flag", "spelling"),
    [
        ("--vin 3.0-4.2", "3.0..4.2"),
        ("--ambient '-40 to 85C'", "-40..85C"),
        ("--inductor-tol 0.2", "20%"),
    ],
)
def test_a_likely_slip_is_refused_with_its_spelling(flag, spelling):
    assert spelling in refusal(f"boost --part cat32 --ma 15 {flag}")


@pytest.mark.parametrize("command", ["check", "rset --from"])
def test_every_command_has_the_same_limit_on_size(command):
    assert "limit of 16 MB" in refusal(f"{command} -", stdin=DESIGN + "#" * 16_000_000)
