import ast
import shutil

import pytest
from support import PARTS, ROOT, refusal, result, rules, run

from ledcalc.parts import catalogue, circuit

SOURCE = (catalogue.FOLDER / "cat3647.toml").read_text("utf-8")
NEW_PART = SOURCE.replace("CAT3647", "NEW100").replace("typ = 125", "typ = 100")
NEW_PART = NEW_PART.replace("channels = 3", "channels = 5").replace("levels = 32", "levels = 11")


def test_the_catalogue():
    rows = {row["name"]: (row["topology"], row["channels"]) for row in result("parts")["parts"]}
    pumps = dict(zip(PARTS, (3, 4, 3, 6), strict=False))
    sinks = {"cat4002a": ("current-sink", 2), "cat4004a": ("current-sink", 4)}
    boosts = dict.fromkeys(
        ("cat32", "lt1932", "tps61169", "tps61165", "ap3019a", "cat4237", "cat4238"), ("boost", 1)
    )
    assert rows == {name: ("charge-pump", n) for name, n in pumps.items()} | sinks | boosts


@pytest.mark.parametrize("name", PARTS)
def test_every_figure_has_its_source_or_says_that_it_has_none(name):
    (part,) = result(f"parts {name}")["parts"]
    assert len(part["figures"]) > 30 and part["errata"]
    for figure in part["figures"]:
        start = name.upper() if figure["basis"] == "datasheet" else figure["basis"]
        assert figure["source"].startswith(start)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Cat3647", "cat3647"),
        ("cat3604vhv4-gt2", "cat3604v"),
        ("CAT3636 HV3-T2", "cat3636"),
        ("SET3643HL1", "set3643"),
        ("CAT32TDI-T3", "cat32"),
        ("LT1932ES6#TRMPBF", "lt1932"),
    ],
)
def test_names_and_order_codes(text, name):
    assert result("parts", text)["parts"][0]["name"] == name


@pytest.mark.parametrize(
    ("text", "suggested"),
    [
        ("cat3604", "cat3604v"),
        ("CAT3604A", "cat3604v"),
        ("CAT3604HV4-T2", "cat3604v"),
        ("cat3200", "cat32"),
        ("LT1932A", "lt1932"),
        ("cat3643", "set3643"),
    ],
)
def test_another_chip_is_never_assumed(text, suggested):
    assert f"'{suggested}'" in refusal(f"rset --ma 20 --part {text}")


def test_a_users_part_is_found_beside_its_design(tmp_path):
    (tmp_path / "mine.toml").write_text(NEW_PART, "utf-8")
    (tmp_path / "design.toml").write_text('[design]\npart = "mine.toml"\nma = 20\n')
    assert result("rset --from", tmp_path / "design.toml")["rset"]["ideal_ohm"] == 3000


def test_a_new_part_is_one_toml_file(tmp_path, monkeypatch):
    for name in PARTS:
        shutil.copy(catalogue.FOLDER / f"{name}.toml", tmp_path)
    (tmp_path / "new100.toml").write_text(NEW_PART, "utf-8")
    monkeypatch.setattr(catalogue, "FOLDER", tmp_path)
    monkeypatch.setattr(catalogue, "names", catalogue.names.__wrapped__)
    design = "--part NEW100HV3-GT2 --ma 20"
    assert result(f"rset {design}")["rset"]["ideal_ohm"] == 3000
    assert result(f"dim {design} --to 70%")["dim"]["target"]["pulses"] == 3
    assert result(f"pump {design} --vin 4")["pump"]["points"][0]["input_ma"] == 101
    assert result(f"montecarlo {design} --samples 9")["montecarlo"]["yield_pct"] == 100
    assert result(f"battery {design} --vf 2")["battery"]["runtime_h"] == pytest.approx(
        1000 / 101, 1e-5
    )
    assert rules(result(f"check {design} --leds 6")) == {"led-count": "error"}
    assert "new100" in [
        row["part"] for row in result("compare --ma 20 --leds 5")["compare"]["parts"]
    ]


def test_no_code_names_a_part():
    """Names may stand in help and messages, but are never compared."""
    for path in (ROOT / "src").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Constant) and isinstance(node.value, str):
                assert node.value.lower() not in PARTS, path


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [
        ("gain =", "gian =", "rset: unknown key 'gian'; did you mean 'gain'?"),
        ("channels = 3", "", "channels: this key is missing"),
        ("channels = 3", "channels = 0", "a count from 1"),
        ('"130 mV"', '"130 mA"', "pump.headroom.typ: '130 mA' is a current"),
        ('"130 mV"', "130", "needs its unit"),
        ('"0.8 Ω"', '"-0.8 Ω"', "above zero"),
        ('min = "0.58 V"', 'min = "0.68 V"', "must not descend"),
        (', source = "LED Current Selection"', "", "exactly one of source"),
        ('"charge-pump"', '"buck"', "unknown choice 'buck'"),
        ('"charge-pump"', '"boost"', "goes with"),
        ("numerator = 4", "numerator = 9", "ascend in ratio"),
        ("levels = 32", "levels = 1", "2 or more"),
        ("schema = 1", "schema = 7", "newer ledcalc"),
    ],
)
def test_a_bad_part_file(tmp_path, old, new, says):
    assert old in SOURCE
    (tmp_path / "mine.toml").write_text(SOURCE.replace(old, new), "utf-8")
    message = refusal("rset --ma 20 --part", tmp_path / "mine.toml")
    assert says in message and "mine.toml" in message


def test_the_cached_records_cannot_be_changed():
    part = catalogue.find("cat32")
    with pytest.raises(AttributeError, match="read-only"):
        part.boost.duty = None
    with pytest.raises(AttributeError, match="read-only"):
        del part.name


def test_a_parts_height_is_that_of_its_lowest_package():
    heights = [catalogue.find(name).height for name in ("set3643", "cat3647", "cat32")]
    assert heights == [0.4e-3, 0.8e-3, 1e-3]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("eljea6r8", "ELJEA6R8"),
        ("ELJ-EA6R8MF", "ELJEA6R8"),
        ("LQH3C4R7M24", "LQH32CN4R7M11"),
        ("LQH32CN100K11L", "LQH32CN100K11"),
        ("CLQ4D106R8", "CLQ4D10-6R8"),
        ("CMD4D06NP-4R7MC", "CMD4D06-4R7"),
        ("LB2016B1001", None),
        ("LQH32CN4R7M33L", None),
        ("ELJEA", None),
        ("", None),
    ],
)
def test_finding_an_inductor(text, name):
    row = circuit.of(catalogue.find("cat32")).find_inductor(text)
    assert (row and row.name) == name


@pytest.mark.parametrize("name", PARTS)
def test_every_order_code_has_its_package_and_marking(name):
    (part,) = result(f"parts {name}")["parts"]
    sized = [package for package in part["packages"] if package.get("height_mm")]
    orders = [order for package in sized for order in package["orders"] if order["marking"]]
    assert [order["code"] for order in orders] == part["order_codes"]
    assert part["layout"] and part["advice"]


def test_the_table_labels_each_order_code():
    lines = [" ".join(line.split()) for line in run("parts set3643").out.splitlines()]
    assert "XQFN-12 2.5 × 2.5 mm 0.4 mm SET3643HL1-T2 LB matte tin" in lines
    assert "TQFN-16 3 × 3 mm 0.8 mm SET3643HV3-GT2 JAAF NiPdAu" in lines


def test_a_released_part_file_still_shows_its_order_code():
    out = run("parts", ROOT / "tests/compatibility/1.0.0/inputs/cat32.toml").out
    assert "Order as CAT32TDI-GT3" in out and "1=SW, 2=GND" in out
