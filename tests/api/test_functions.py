import pkgutil
import subprocess
import sys
import tomllib

import numpy as np
import pint
import pytest
from support import ROOT, result

import ledcalc

EXAMPLES = ROOT / "examples"
UNITS = pint.UnitRegistry()


@pytest.mark.parametrize(
    "ma", [20, 20.0, np.float32(20), np.int64(20), "20mA", 0.02 * UNITS.ampere]
)
def test_numbers_notation_and_quantities(ma):
    assert ledcalc.rset("cat3647", ma=ma)["chosen_ohm"] == 3740


def test_ranges_temperatures_and_levels_as_quantities():
    answer = ledcalc.pump(
        "cat3647",
        ma=20,
        vin=(3000 * UNITS.mV, 4.2 * UNITS.V),
        ambient=UNITS.Quantity(77, "degF"),
        level=50 * UNITS.percent,
    )
    assert answer.design == {
        "part": "cat3647",
        "ma": 20,
        "vin": [3, 4.2],
        "ambient": 25,
        "level": "50%",
    }


def test_the_result_is_the_commands():
    answer = ledcalc.boost(**ledcalc.rset("cat32", ma=15).design)
    expected = result("boost --part cat32 --ma 15")
    assert (dict(answer), tomllib.loads(answer.to_toml())) == (expected["boost"], expected)


def test_findings():
    answer = ledcalc.check("cat3647", ma=40)
    assert not answer.ok
    assert [(f.rule, f.severity) for f in answer.findings] == [("led-current-rating", "error")]
    assert ledcalc.dim("set3643", to="25%").ok


@pytest.mark.parametrize(
    ("keys", "says"), [({"ma": 3 * UNITS.volt}, "ma: .* not a current"), ({"mA": 20}, "mean 'ma'")]
)
def test_bad_input(keys, says):
    with pytest.raises(ledcalc.InputError, match=says):
        ledcalc.rset("cat3647", **keys)


@pytest.mark.parametrize(
    ("call", "line"),
    [
        (
            lambda: ledcalc.sweep("cat32", ["ma=10..20:2", "vin=3..4:2"], leds=3),
            "sweep --part cat32 --axis ma=10..20:2 --axis vin=3..4:2 --leds 3",
        ),
        (
            lambda: ledcalc.sweep("cat3647", axis="rset=3k..4k:2"),
            "sweep --part cat3647 --axis rset=3k..4k:2",
        ),
        (
            lambda: ledcalc.montecarlo("cat3647", ma=20, ma_min=19.5, samples=1e3, seed=4),
            "montecarlo --part cat3647 --ma 20 --ma-min 19.5 --samples 1000 --seed 4",
        ),
        (
            lambda: ledcalc.battery("cat3647", ma=20, cell=18650, capacity=2 * UNITS.Ah, esr=0.1),
            "battery --part cat3647 --ma 20 --cell 18650 --capacity 2000 --esr 0.1",
        ),
        (lambda: ledcalc.compare(leds=4, ma=15, vin=(3, 4)), "compare --leds 4 --ma 15 --vin 3..4"),
        (lambda: ledcalc.catalogue(), "parts"),
        (lambda: ledcalc.catalogue("cat32"), "parts cat32"),
    ],
)
def test_each_function_gives_what_its_command_does(call, line):
    answer, expected, name = call(), result(line), line.split()[0]
    assert tomllib.loads(answer.to_toml()) == expected
    assert (answer["parts"] if name == "parts" else dict(answer)) == expected[name]
    assert answer.design == expected.get("design", {})


def test_boards_and_boms():
    board, design, bom = (EXAMPLES / n for n in ("failing.kicad_pcb", "backlight.toml", "bom.csv"))
    for answer, expected in (
        (ledcalc.bom(bom, ref_column=1), result("bom --ref-column 1", bom)),
        (ledcalc.check_files(board, ma=20), result("check --ma 20", board)),
        (ledcalc.check_files([design], bom=bom), result("check", design, "--bom", bom)),
    ):
        assert tomllib.loads(answer.to_toml()) == expected
    assert not ledcalc.check_files(board, ma=20).ok


def test_a_result_with_several_designs_does_not_pick_one(tmp_path):
    file = tmp_path / "two.toml"
    file.write_text('[[design]]\npart = "cat32"\nma = 9\n[[design]]\npart = "cat3647"\nma = 20\n')
    answer = ledcalc.check_files(file)
    assert [design["ma"] for design in answer.designs] == [9, 20]
    with pytest.raises(ledcalc.InputError, match="2 designs"):
        _ = answer.design


def test_replay(tmp_path):
    capture = tmp_path / "program.toml"
    capture.write_text(ledcalc.program("cat3636", ma=20).to_toml(), "utf-8")
    assert dict(ledcalc.replay(capture)) == result("replay", capture)["replay"]
    assert not ledcalc.replay(capture, ma=10).ok


def test_a_battery_replaces_the_supply_of_an_earlier_result():
    design = ledcalc.rset("cat3647", ma=20, vin="4.5..5").design
    alone = ledcalc.battery("cat3647", rset=design["rset"])
    assert ledcalc.battery(**design)["runtime_h"] == alone["runtime_h"]


@pytest.mark.parametrize(
    ("call", "says"),
    [
        (lambda: ledcalc.sweep("cat3647", "vin=3..4:1e6", ma=20), "use evaluate"),
        (lambda: ledcalc.sweep("cat3647", "vin=3..4", ma=20), "^axis 'vin=3..4': "),
        (lambda: ledcalc.sweep("cat3647", {"vin": [3, 4]}, ma=20), "^axis: "),
        (lambda: ledcalc.montecarlo("cat3647", ma=20, samples=0), "^samples: "),
        (lambda: ledcalc.battery("cat3647", ma=20, vin=5), "^vin: here the battery"),
        (lambda: ledcalc.battery("cat3647", ma=20, cell=[1]), "^cell: "),
        (lambda: ledcalc.compare(ma=20, ma_max="x"), "^ma_max: "),
        (lambda: ledcalc.replay(None, "cat3647"), "^file: "),
        (lambda: ledcalc.program("cat3636", ma=20, previous="old.toml"), "^previous: "),
        (lambda: ledcalc.check_files(EXAMPLES.glob("*.none")), "^files: the list is empty"),
        (lambda: ledcalc.check_files(EXAMPLES / "bom.csv", ma="x"), "^ma: "),
        (lambda: ledcalc.bom("missing.csv"), "^missing.csv: cannot read"),
        (lambda: ledcalc.catalogue("cat33"), "did you mean"),
    ],
)
def test_an_error_names_the_argument(call, says):
    with pytest.raises(ledcalc.InputError, match=says):
        call()


def test_the_public_names():
    classes = "Evaluation Finding InputError Result"
    calculators = "catalogue rset dim program pump boost check check_files bom replay"
    calculators += " load report firmware"
    studies = "evaluate sweep montecarlo battery compare"
    assert set(ledcalc.__all__) == set(f"{classes} {calculators} {studies}".split())
    assert all(getattr(ledcalc, name).__name__ == name for name in ledcalc.__all__)


def test_no_submodule_hides_a_public_name():
    assert {each.name for each in pkgutil.iter_modules(ledcalc.__path__)}.isdisjoint(
        ledcalc.__all__
    )


def test_a_script_loads_only_what_it_uses():
    script = (
        "import sys, ledcalc; print([m for m in sys.modules if m.startswith('ledcalc.')]); "
        "ledcalc.pump('cat3647', ma=20); print({'numpy', 'pint', 'typer'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[]\nset()\n"


def test_a_switch_given_as_text_is_read():
    assert "pair" not in ledcalc.rset("cat3647", ma=17.3, pair="false")
    with pytest.raises(ledcalc.InputError, match="reassess"):
        ledcalc.program("cat3636", ma=10, reassess="no thanks")


def test_a_single_point_never_makes_an_empty_table():
    import pandas as pd

    point = ledcalc.evaluate("cat3647", ma=20, vin=3.6)
    with pytest.raises(ValueError):
        pd.DataFrame(point)
    assert point["broken"] == ()
    assert len(pd.DataFrame(point.ravel())) == 1
