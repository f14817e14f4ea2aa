"""`--save` and `ledcalc.load`: a design alone, which opens from any folder."""

import shutil
import tomllib
from pathlib import Path

import pytest
from support import ROOT, refusal, result, rules, run

import ledcalc
from ledcalc.cli import app
from ledcalc.parts import catalogue

CURVE = "current_ma,voltage_v\n5,2.9\n10,3.05\n20,3.3\n"
TWO = (
    '[[design]]\npart = "cat32"\nma = 15\nrefs = { driver = "U1" }\n'
    '[[design]]\npart = "cat3647"\nma = 20\nrefs = { driver = "U2" }\n'
)
LINES = [
    *(f"{name} --part cat3647 --ma 20" for name in ("rset", "dim", "pump", "check", "report")),
    *(f"{name} --part cat3636 --ma 20" for name in ("program", "firmware", "battery")),
    "boost --part cat32 --ma 15",
    "compare --ma 20 --vin 3.6 --part cat3647",
    "montecarlo --part cat3647 --ma 20 --samples 10",
    "sweep --part cat3647 --ma 20 --axis vin=3..4:2",
    "replay pulses.toml",
]


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("out").mkdir()


def read(path):
    return tomllib.loads(Path(path).read_text("utf-8"))


def test_every_command_with_a_design_is_tried_and_has_a_function():
    with_design = {name for name, command in app.load_all().items() if command.keys is not None}
    assert {line.split()[0] for line in LINES} == with_design <= set(ledcalc.__all__)


@pytest.mark.parametrize("line", LINES)
@pytest.mark.parametrize("form", ["table", "csv"])
def test_the_file_has_the_printed_design_and_nothing_else(line, form):
    Path("pulses.toml").write_text(run("program --part cat3636 --ma 20 --toml").out, "utf-8")
    assert run(f"{line} --format {form} --save a.toml").status == 0
    assert read("a.toml") == {"schema": 1, "design": result(line)["design"]}


@pytest.mark.parametrize("curve", ["led.csv", "led", "./white"])
def test_paths_count_from_the_saved_file(curve, tmp_path, monkeypatch):
    Path(curve).write_text(CURVE, "utf-8")
    shutil.copy(catalogue.FOLDER / "cat3647.toml", "mine.toml")
    shutil.copy(ROOT / "examples" / "passing.kicad_pcb", "b.kicad_pcb")
    line = f"pump --part {tmp_path / 'mine.toml'} --ma 20 --led-type {curve} --board b.kicad_pcb"
    points = result(f"{line} --save out/a.toml")["pump"]["points"]
    saved = read("out/a.toml")["design"]
    assert (saved["part"], saved["board"]) == ("../mine.toml", ["../b.kicad_pcb"])
    assert saved["led_type"] == f"../{Path(curve).name}"
    run("pump --from out/a.toml --save b.toml")
    assert read("b.toml")["design"]["led_type"] == curve
    monkeypatch.chdir(ROOT)
    for name in ("out/a.toml", "b.toml"):
        assert result("pump --from", tmp_path / name)["pump"]["points"] == points
        assert ledcalc.pump(**ledcalc.load(tmp_path / name))["points"] == points


def test_a_colour_is_no_path_and_a_missing_board_stays_beside_its_design():
    text = '[design]\npart = "cat32"\nma = 15\nled_type = "white"\nboard = "b.kicad_pcb"\n'
    Path("out/a.toml").write_text(text, "utf-8")
    run("rset --from out/a.toml --save out/b.toml")
    saved = read("out/b.toml")["design"]
    assert (saved["led_type"], saved["board"]) == ("white", ["b.kicad_pcb"])


def test_a_linked_folder_is_followed():
    Path("out/deep").mkdir()
    Path("link").symlink_to("out/deep")
    Path("led.csv").write_text(CURVE, "utf-8")
    run("rset --part cat32 --ma 15 --led-type led.csv --save link/a.toml")
    assert read("link/a.toml")["design"]["led_type"] == "../../led.csv"


def test_several_designs_are_saved_together_and_loaded_by_driver():
    assert run("check - --save a.toml", stdin=TWO).status == 0
    assert read("a.toml")["design"] == tomllib.loads(TWO)["design"]
    assert ledcalc.load("a.toml", driver="u2")["part"] == "cat3647"
    for driver in (None, "U3"):
        with pytest.raises(ledcalc.InputError, match=r'2 designs.*driver="U1"'):
            ledcalc.load("a.toml", driver=driver)


@pytest.mark.parametrize("command", ["rset", "firmware", "sweep --axis vin=3..4:2 --format csv"])
def test_an_input_is_never_replaced(command):
    text = '[design]\npart = "cat3647"\nma = 20 # mine\n'
    Path("a.toml").write_text(text, "utf-8")
    assert "is an input" in refusal(f"{command} --from a.toml --save out/../a.toml")
    assert Path("a.toml").read_text("utf-8") == text


def test_a_refused_run_saves_nothing():
    assert "cannot write" in refusal("boost --part cat32 --ma 15 --save out/a --spice no/a.cir")
    assert "name a file" in refusal("rset --part cat32 --ma 15 --save -")
    Path("bom.csv").write_text("Reference,Value\nR1,1k\n", "utf-8")
    assert "none to save" in refusal("check bom.csv --save out/a.toml")
    assert list(Path("out").iterdir()) == []


def test_a_loaded_range_is_a_range():
    text = '[design]\npart = "cat3647"\nma = 20\nvin = [2.4, 4.2]\nvf = "3.0..3.4"\n'
    Path("a.toml").write_text(text, "utf-8")
    point = ledcalc.evaluate(**ledcalc.load("a.toml"))
    assert point.shape == ()
    assert set(point["broken"]) == set(rules(result("check a.toml"))) >= {"supply-range"}


def test_load_names_the_line_at_fault():
    Path("a.toml").write_text('[design]\npart = "cat3647"\nma = "much"\n', "utf-8")
    with pytest.raises(ledcalc.InputError, match=r"a\.toml:3: ma"):
        ledcalc.load("a.toml")


def test_report_and_firmware_are_their_commands():
    line = "report --part cat32 --ma 15 --max-height 2 --pwm 1k --toml"
    assert ledcalc.report("cat32", ma=15, max_height=2, pwm="1k").to_toml() == run(line).out
    driver = ledcalc.firmware("cat3647", ma=20)
    assert driver.to_toml() == run("firmware --part cat3647 --ma 20 --toml").out
    ledcalc.firmware("cat3647", ma=20, out=Path("out"))
    for file in driver["files"]:
        assert Path("out", file["name"]).read_text("ascii") == file["text"]


def test_the_report_function_writes_its_page_but_not_over_an_input():
    pytest.importorskip("schemdraw")
    Path("led.html").write_text(CURVE, "utf-8")
    ledcalc.report("cat3647", ma=20, led_type="led.html", out="a.html")
    assert "CAT3647" in Path("a.html").read_text("utf-8")
    with pytest.raises(ledcalc.InputError, match="is an input"):
        ledcalc.report("cat3647", ma=20, led_type="led.html", out="led.html")
