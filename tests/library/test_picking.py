"""Picking a design's components from a library, and checking them."""

import csv
import io
import random
import re
import subprocess
import sys
from pathlib import Path
from unittest import mock

import pytest
from support import ROOT, refusal, result, rules, run

import ledcalc
from ledcalc.library import reading
from ledcalc.parts import catalogue, circuit

EXAMPLE = ROOT / "examples" / "library.csv"
HEAD = "IPN,Kind,Value,Tolerance,Voltage,Power,Dielectric,Isat,Rated current,DCR,Case,Height\n"
BASE = """R-1500,Resistor,1.5k,1%,,63mW,,,,,0402,0.4
L-GOOD,Inductor,6.8uH,20%,,,,1A,1A,300mOhm,,0.9
D-GOOD,Schottky diode,,,30V,,,,0.5A,,SOD-523,0.7
C-IN,Capacitor,4.7uF,10%,10V,,X5R,,,,0603,0.9
C-OUT,Capacitor,1uF,10%,25V,,X7R,,,,0805,0.9
"""
BOOST = "--part cat32 --ma 15 --leds 4 --library lib.csv"


@pytest.fixture
def stock(files):
    """Writes lib.csv: the base rows but for `without`, and more."""

    def write(more="", without="?"):
        kept = "".join(row for row in BASE.splitlines(True) if not row.startswith(without))
        files({"lib.csv": HEAD + more + kept})

    return write


def messages(document, rule):
    return " ".join(f["message"] for f in document["findings"] if f["rule"] == rule)


def test_every_role_is_picked_and_its_figures_are_recorded(stock):
    stock()
    document = result(f"report {BOOST}")
    design = document["design"]
    assert design["picks"] == {
        "rset": "R-1500", "diode": "D-GOOD", "inductor": "L-GOOD", "cin": "C-IN", "cout": "C-OUT",
    }  # fmt: skip
    assert [design[key] for key in ("isat", "dcr", "cout_rating")] == [1, 0.3, 25]
    assert not rules(document)
    assert result(f"boost {BOOST}")["design"] == design


# Four LEDs of 3.3 V put about 13.3 V on the output, and the inductor's peak is about 0.3 A.
@pytest.mark.parametrize(
    ("row", "role", "reason", "rule"),
    [
        ("Inductor,6.8uH,20%,,,,0.1A,1A,10mOhm,,0.9", "inductor", "100 mA", "inductor-saturation"),
        ("Inductor,6.8uH,20%,,,,1A,20mA,10mOhm,,0.9", "inductor", "20 mA", "component-rating"),
        ("Inductor,6.8uH,20%,,,,1A,1A,10mOhm,,2", "inductor", "2 mm", "inductor-height"),
        ("Inductor,100uH,20%,,,,1A,1A,10mOhm,,0.9", "inductor", "100 µH", "inductor-value"),
        ("Capacitor,1uF,10%,10V,,X7R,,,,0805,0.9", "cout", "10 V", "capacitor-rating"),
        ("Capacitor,1uF,10%,25V,,Y5V,,,,0805,0.9", "cout", "Y5V", "capacitor-dielectric"),
        ("Capacitor,1uF,10%,25V,,X5R,,,,0402,0.5", "cout", "keeps only", "capacitor-bias"),
        ("Capacitor,1uF,10%,25V,,X7R,,,,0805,1.3", "cout", "1.3 mm", "package-height"),
        ("Schottky diode,,,10V,,,,0.5A,,,0.7", "diode", "10 V", "diode-rating"),
        ("Switching diode,,,75V,,,,0.5A,,,0.7", "diode", "PN junction", "diode-type"),
        ("Resistor,1.5k,5%,,,,,,,0402,0.4", "rset", "5%", "rset-tolerance"),
    ],
)
def test_a_part_that_check_refuses_is_not_picked(stock, files, row, role, reason, rule):
    good = {"inductor": "L-GOOD", "cout": "C-OUT", "diode": "D-GOOD", "rset": "R-1500"}[role]
    line = f"{BOOST} --max-height 1"
    stock(f"BAD-01,{row}\n")
    assert result(f"report {line}")["design"]["picks"][role] == good
    for command in ("report", "boost", "check"):
        assert rule in rules(result(f"{command} {line} --pick {role}=BAD-01"))
    rows = csv.DictReader(io.StringIO(run(f"report {line} --format csv").out))
    cells = (f'"{r["Designator"]}",{r["Part Number"]},{r["Role"]}\n' for r in rows)
    files({"bom.csv": "Ref,MPN,Role\n" + "".join(cells).replace(good, "BAD-01")})
    assert rule in rules(result(f"check bom.csv {line}"))
    stock(f"BAD-01,{row}\n", without=good)
    document = result(f"report {line}")
    assert role not in document["design"]["picks"]
    assert "BAD-01" in messages(document, "library-no-match")
    assert reason in messages(document, "library-no-match")


def test_the_inductor_with_the_least_loss_wins_unless_it_lacks_a_figure(stock):
    stock("L-LOW,Inductor,6.8uH,20%,,,,1A,1A,100mOhm,,\nL-BARE,Inductor,6.8uH,20%,,,,,,1mOhm,,\n")
    assert result(f"report {BOOST}")["design"]["picks"]["inductor"] == "L-LOW"
    stock("L-BARE,Inductor,6.8uH,20%,,,,,,1mOhm,,\n", without="L-")
    unchecked = result(f"report {BOOST}")["report"]["unchecked"]
    assert "the saturation current and rated current of L-BARE" in unchecked
    assert "L-BARE" in messages(result(f"boost {BOOST}"), "not-checked")
    bom = run(f"report {BOOST} --format csv").out
    assert re.search(r",needs Isat ≥ \d+ mA,", bom)
    assert "saturation" in messages(result(f"check - {BOOST}", stdin=bom), "not-checked")


def test_an_unstated_height_is_not_checked(stock, files):
    stock("L-BARE,Inductor,10uH,20%,,,,1A,,100mOhm,,\n", without="L-")
    line = f"{BOOST} --max-height 1"
    files({"bom.csv": run(f"report {line} --format csv").out})
    assert "the inductor" in result(f"report {line}")["report"]["unchecked"][2]
    checked = result(f"check bom.csv {line}")
    assert "not known: L1 and the rest" in messages(checked, "not-checked")
    assert "the rated current of L-BARE" in messages(checked, "not-checked")
    assert not rules(checked)


def test_a_sense_resistor_must_bear_its_power(stock):
    # 0.2 V over 0.56 Ω is 357 mA, and 71 mW.
    stock("R-S,Resistor,0.56R,1%,,63mW,,,,,0402,\nR-L,Resistor,0.56R,1%,,250mW,,,,,1206,\n")
    line = "--part tps61165 --ma 350 --leds 3 --vin 5..6 --library lib.csv"
    assert result(f"report {line}")["design"]["picks"]["rset"] == "R-L"
    assert rules(result(f"check {line} --pick rset=R-S"))["component-rating"] == "error"


@pytest.mark.parametrize(("values", "joint"), [(("1k", "500R"), " + "), (("2k", "6k"), " || ")])
def test_two_resistors_stand_in_for_one(stock, files, values, joint):
    stock("".join(f"R-{v},Resistor,{v},1%,,,,,,,0402,\n" for v in values), without="R-")
    files({"bom.csv": run(f"report {BOOST} --format csv --save d.toml").out})
    design = ledcalc.load("d.toml")
    assert (design["picks"]["rset"], design["rset"]) == (joint.join(f"R-{v}" for v in values), 1500)
    checked = result(f"check bom.csv {BOOST} --strict")
    assert (checked["check"]["drivers"][0]["rset_ohm"], rules(checked)) == (1500, {})


def test_recorded_picks_stay_until_their_key_changes(stock):
    stock()
    bom = run(f"report {BOOST} --format csv --save d.toml").out
    stock("L-NEW,Inductor,6.8uH,20%,,,,2A,,1mOhm,,\nR-1130,Resistor,1.13k,1%,,,,,,,0402,\n")
    assert run("report --from d.toml --format csv").out == bom
    picks = result("report --from d.toml --ma 20")["design"]["picks"]
    assert (picks["rset"], picks["inductor"]) == ("R-1130", "L-GOOD")
    document = result("report --from d.toml --pick inductor=L-NEW")
    assert (document["design"]["isat"], rules(document)) == (2, {})


def test_a_design_is_judged_on_what_the_library_says_now(stock, files):
    stock()
    run(f"report {BOOST} --save d.toml")
    files({"bom.csv": run("report --part cat32 --ma 15 --leds 4 --format csv").out})
    stock("L-GOOD,Inductor,6.8uH,20%,,,,0.1A,,300mOhm,,\n", without="L-")
    for line in ("check d.toml", "report --from d.toml", "montecarlo --from d.toml --samples 100"):
        found = rules(result(line))
        assert (found["inductor-saturation"], found["design-difference"]) == ("error", "warning")
    stock("D-GOOD,Schottky diode,,,10V,,,,0.5A,,,\n", without="D-")
    assert rules(result("check d.toml --bom bom.csv"))["diode-rating"] == "error"


def test_a_check_reads_its_library_once_and_the_next_reads_it_again(stock, files):
    stock()
    files({"bom.csv": run(f"report {BOOST} --format csv --save d.toml").out})
    with mock.patch.object(reading, "read", wraps=reading.read) as read:
        for count in (1, 2):
            assert run("check d.toml --bom bom.csv").status == 0
            assert read.call_count == count


@pytest.mark.parametrize(
    ("pick", "text"),
    [
        ("inductor=NONE", "is not in the library"),
        ("inductor=C-IN", "its kind is capacitor"),
        ("cfly1=C-IN", "has no cfly1"),
        ("coil=L-GOOD", "role"),
        ("inductor", "needs a part number"),
    ],
)
def test_a_wrong_pick_is_refused(stock, pick, text):
    stock()
    assert text in refusal(f"report {BOOST} --pick {pick}")


@pytest.mark.parametrize("column", ["MPN", "House number", "LCSC", "Stock code"])
def test_a_board_that_disagrees_with_its_entry_is_a_conflict(stock, files, column):
    stock("HN-0042,Resistor,15k,1%,,,,,,,0402,\n")
    files({"bom.csv": f"Ref,Value,{column},Role\nU1,CAT32,,driver\nR1,1.5k,HN-0042,rset\n"})
    document = result(f"check bom.csv {BOOST}")
    assert rules(document)["value-conflict"] == "error"
    assert document["check"]["drivers"][0]["rset_ohm"] == 15000


def test_an_unknown_number_points_to_the_library(files):
    files({"bom.csv": "Ref,Value,Role\nU1,CAT32,driver\nL1,HN-0042,inductor\n"})
    message = messages(result("check bom.csv --ma 15"), "part-number-unknown")
    assert "--library" in message
    assert "Add its inductance to its value" in message


def test_prices_are_totalled_by_currency_and_text_stays_text(files):
    files({
        "lib.csv": "MPN,Manufacturer,LCSC,Description,Price,Currency\n"
        "=R1<b>,=cmd|<script>,C12,Resistor 3.74k 1% 0402,0.01,EUR\n"
        "QC-1,,,Capacitor 1uF 16V X7R 0603,0.03,USD\n"
    })  # fmt: skip
    line = "--part cat3647 --ma 20 --library lib.csv"
    bom = run(f"report {line} --format csv --out page.html").out
    row = list(csv.DictReader(io.StringIO(bom)))[1]
    assert list(row)[8:10] == ["Role", "Manufacturer"]
    assert (row["Part Number"], row["Manufacturer"]) == ("'=R1<b>", "'=cmd|<script>")
    assert (row["Supplier Part Number"], row["Unit Price"]) == ("C12", "0.01")
    page = Path("page.html").read_text("utf-8")
    assert "Total: 0.01 EUR and 0.12 USD, without U1, D1-D3 (no price)" in page
    assert "=cmd|&lt;script&gt;" in page
    assert "<script" not in page


def test_a_driver_and_leds_are_picked_if_the_library_has_them(files):
    files({
        "lib.csv": "IPN,MPN,Kind,Description,Price\nHN-0900,CAT3647HV3-GT2,LED driver,,0.5\n"
        "HN-0901,,LED,White 10mA VF 3.3V,0.1\nHN-0902,,LED,White 30mA VF 3.3V,0.2\n"
    })  # fmt: skip
    report = ledcalc.report("cat3647", ma=20, library="lib.csv")
    assert report.design["picks"] == {"led": "HN-0902", "driver": "CAT3647HV3-GT2"}
    assert report["totals"] == [{"currency": "", "price": 1.1, "lines": 2}]
    files({"bom.csv": "Ref,MPN\nU1,HN-0900\n"})
    assert ledcalc.check_files("bom.csv", library="lib.csv")["drivers"][0]["part"] == "cat3647"


def test_the_api_takes_paths_and_picks(stock, tmp_path):
    stock("L-WEAK,Inductor,6.8uH,20%,,,,0.1A,,,,\n")
    keys = {"ma": 15, "library": tmp_path / "lib.csv"}
    assert ledcalc.check(**ledcalc.boost("cat32", **keys).design).ok
    keys["picks"] = {"inductor": "L-WEAK"}
    assert not ledcalc.report("cat32", **keys).ok
    assert not ledcalc.evaluate("cat32", vin=[3, 4], **keys).ok.any()


def test_a_design_with_no_library_imports_none_of_its_code():
    program = (
        "import ledcalc, sys; ledcalc.report('cat32', ma=15); ledcalc.check_files(part='cat32')\n"
        "print([m for m in sys.modules if m.endswith(('.library', '.entry', '.picks'))])"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "[]\n"


def random_design(name, draw):
    table = circuit.of(catalogue.find(name))
    flags = [f"--part {name} --ma {draw.choice([8, 10, 12, 15, 18, 20])}"]
    flags.append(draw.choice(["--vf 3.0..3.4", "--vf 3.2", "--vf 2.9..3.1"]))
    flags.append("--vin 3.6..4.2" if "cout" in table.roles else "--vin 4..5")
    flags.append(draw.choice(["", "", "--max-height 1.5"]))
    if table.in_series:
        flags.append(f"--leds {draw.choice([3, 4])}")
        flags.append(draw.choice(["", "", "--zener 18", "--strings 2 --ballast 100"]))
    methods = {"dc": "--vmax 3.3 --low 3", "logic": "--low 4", "rset-pwm": "--vmax 3.3"}
    if table.methods and (method := draw.choice(table.methods)) in methods:
        flags.append(f"--method {method} {methods[method]}")
    return " ".join(flags)


def faults(line):
    return set(rules(result(line)))


@pytest.mark.parametrize("name", catalogue.names())
def test_a_bom_that_report_wrote_passes_check(files, name):
    """`check` finds no fault that `report` did not, whichever rows the library lacks."""
    draw, passed = random.Random(name), 0
    head, *rows = EXAMPLE.read_text("utf-8").splitlines(True)
    for share in (1, 1, 0.7):
        files({"lib.csv": head + "".join(row for row in rows if draw.random() < share)})
        design = f"{random_design(name, draw)} --library lib.csv"
        written = run(f"report {design} --format csv --save d.toml")
        files({"bom.csv": written.out})
        known = faults("report --from d.toml") - {"library-no-match"}
        for line in (f"check bom.csv {design}", "check d.toml --bom bom.csv", "check d.toml"):
            assert faults(line) <= known, (design, line)
        passed += not known and run("check d.toml --bom bom.csv --strict").status == 0
    assert passed


@pytest.mark.parametrize(
    ("inductor", "broken"), [("HN-0302", set()), ("HN-0303", {"inductor-height"})]
)
def test_a_board_of_house_numbers_is_traced_and_judged(files, inductor, broken):
    board = (ROOT / "examples" / "passing.kicad_pcb").read_text("utf-8")
    numbers = {"1k5 1%": "HN-0113", "6.8uH 600mA": inductor, "MBR0520": "HN-0401"}
    numbers |= {"4.7uF 10V X5R": "HN-0210", "1uF 16V X7R": "HN-0205", "White": "HN-0501"}
    for value, number in numbers.items():
        board = board.replace(f'"{value}"', f'"{number}"')
    files({"b.kicad_pcb": board.replace("C_0603", "C_0805", 1)})  # the size of HN-0210
    document = result("check b.kicad_pcb --ma 15 --max-height 1 --library", EXAMPLE)
    assert set(rules(document)) == broken
    (driver,) = document["check"]["drivers"]
    assert (driver["rset_ohm"], driver["leds"]) == (1500, 4)
    assert not messages(document, "part-number-unknown")


@pytest.mark.parametrize("command", ["report", "rset", "compare"])
@pytest.mark.parametrize("target", ["a/lib.csv", "a/b.kicad_pcb"])
def test_no_file_that_a_design_names_is_replaced(files, command, target):
    Path("a").mkdir()
    design = '[design]\npart = "cat32"\nma = 15\nlibrary = ["lib.csv"]\nboard = "b.kicad_pcb"\n'
    files({"a/d.toml": design, "a/lib.csv": HEAD + BASE, "a/b.kicad_pcb": "(kicad_pcb)"})
    before = Path(target).read_bytes()
    assert "would overwrite" in refusal(f"{command} --from a/d.toml --save {target}")
    flags = "--part cat32 --ma 15 --library a/lib.csv --board a/b.kicad_pcb"
    assert "would overwrite" in refusal(f"report {flags} --save {target}")
    assert Path(target).read_bytes() == before


@pytest.mark.parametrize("count", ["3,000 On Order", "0 (12 weeks)", "None", "Nicht auf Lager", ""])
def test_a_part_in_stock_beats_a_cheaper_one_that_may_not_be(files, count):
    head, part = "MPN,Description,Stock,Price\n", "Capacitor 1uF 50V X7R 0805"
    files({"lib.csv": f'{head}A1,{part},"{count}",0.01\nA2,{part},100,0.02\n'})
    assert result(f"report {BOOST}")["design"]["picks"]["cout"] == "A2"
    files({"lib.csv": f'{head}A1,{part},"{count}",0.01\n'})
    assert re.search("A1 is in stock|A1, which is out of stock", str(result(f"report {BOOST}")))


def test_a_saturation_current_outweighs_the_other_figures(stock):
    stock("LZ,Inductor,10uH,20%,,,,,1A,0.1,,\nLG,Inductor,10uH,20%,,,,1A,,,,\n", without="L-")
    assert result(f"report {BOOST}")["design"]["picks"]["inductor"] == "LG"


def test_rows_that_disagree_about_one_number_are_named(stock):
    rows = "A1,Capacitor,1uF,,50V,,X7R,,,,,\nA1,Capacitor,1uF,,10V,,Y5V,,,,,\n"
    stock(rows, without="C-")
    text = messages(result(f"report {BOOST}"), "library-no-match")
    assert "A1, which cannot be used: its" in text and "lib.csv:3" in text
    assert all(entry["unused"] for entry in ledcalc.bom("lib.csv")["entries"][:2])


def test_a_line_keeps_what_its_pick_does_not_state(files):
    rows = "E1,LED White 2.6V~2.9V 30mA\nE2,LED White 3.2V 5mA\nE3,LED White\nD1,Schottky 1A\n"
    files({"lib.csv": f"MPN,Description\n{rows}"})
    line = f"report {BOOST} --vf 3.0..3.4"
    bom = {row["Role"]: row for row in csv.DictReader(io.StringIO(run(f"{line} --format csv").out))}
    assert bom["led"]["Part Number"] == "E3"
    assert re.fullmatch(r"needs ≥ [\d.]+ mA, VF 3 to 3.4 V", bom["led"]["Rating"])
    assert bom["diode"]["Rating"].startswith("1 A, needs > ")
    assert "the voltage and forward drop of D1" in result(line)["report"]["unchecked"]


@pytest.mark.parametrize(
    ("role", "row", "key", "values", "rule"),
    [
        ("diode", "Schottky diode,,,10V,,,,0.5A,,,", "leds", [2, 4], "diode-rating"),
        ("inductor", "Inductor,10uH,20%,,,,1A,130mA,0.1,,", "leds", [2, 6], "component-rating"),
        ("cin", "Capacitor,4.7uF,,4V,,X7R,,,,,", "vin", [3.5, 4.5], "capacitor-rating"),
        ("diode", "Schottky diode,,,40V,,,,1A,,,1.3", "max_height", [2, 1.2], "package-height"),
        ("led", "White LED,,,,,,,20mA,,,", "strings", [2, 1], "component-rating"),
        ("led", "White LED,,,3.3V,,,,50mA,,,", "vf", [3.3, 3.1], "design-difference"),
        ("ballast", "Resistor,47R,,,20mW,,,,,,", "strings", [2, 1], "component-rating"),
        ("zener", "Zener,18V,,,0.5W,,,,,,", "ma", [15, 30], "component-rating"),
    ],
)
def test_studies_judge_a_pick_as_check_does(stock, role, row, key, values, rule):
    stock(f"P-1,{row}\n")
    keys = {"part": "cat32", "ma": 20, "leds": 3, "library": "lib.csv", "picks": {role: "P-1"}}
    keys.pop(key, None)
    checked = [ledcalc.check(**keys, **{key: value}) for value in values]
    assert [any(f.rule == rule for f in each.findings) for each in checked] == [False, True]
    evaluated = ledcalc.evaluate(**keys, **{key: values})
    assert [rule in names for names in evaluated["broken"]] == [False, True]
    assert evaluated.ok.tolist() == [each.ok for each in checked]
    points = ledcalc.sweep(axis=f"{key}={min(values)}..{max(values)}:2", **keys)["points"]
    assert [rule in point["broken"] for point in points] == [v == values[1] for v in sorted(values)]
    drawn = ledcalc.montecarlo(**keys, **{key: values[1]}, samples=100)
    assert rule in [each["rule"] for each in drawn["rules"]]
    assert (drawn["yield_pct"] == 100) == checked[1].ok


def test_an_axis_drops_the_pick_that_its_flag_would(stock):
    stock("L-WEAK,Inductor,6.8uH,20%,,,,0.1A,20mA,,,\n")
    line = f"sweep {BOOST} --pick inductor=L-WEAK --axis inductor=6.8u..10u:2"
    assert [point["broken"] for point in result(line)["sweep"]["points"]] == [[], []]


def test_a_dcr_is_a_limit_unless_a_command_wrote_it(stock):
    stock("L-HIGH,Inductor,6.8uH,20%,,,,1A,1A,900mOhm,,\n", without="L-")
    run("boost --part cat32 --ma 15 --leds 4 --save d.toml")
    line = "report --from d.toml --library lib.csv"
    assert result(line)["design"]["picks"]["inductor"] == "L-HIGH"
    assert "inductor" not in result(f"{line} --dcr 0.77")["design"]["picks"]
