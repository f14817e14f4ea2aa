"""Tracing the circuits that real boards have."""

import pytest
from boards import writers
from boards.circuits import GOOD, Item, changed, chip, diode, plug, rewired, two
from boards.writers import WIRED, check, found
from support import refusal, result, rules

BOOST, PUMP = GOOD["cat32"], GOOD["cat3647"]
NO_LEDS = {"D1": None, "D2": None, "D3": None}
FET = Item("2N7002", (("1", "G", "N12"), ("2", "S", "GND"), ("3", "D", "N31")))
BOTH = [writers.kicad9, writers.kicad4]


def driver(document):
    (only,) = document["check"]["drivers"]
    return only


@pytest.mark.parametrize("writer", BOTH)
@pytest.mark.parametrize(
    ("change", "ref", "ohms"),
    [
        ({"R1": two("3k6", "N30", "N31"), "R2": two("140R 5%", "GND", "N31")}, "R1+R2", 3740),
        ({"R1": "7k5", "R2": two("7k5", "GND", "N30")}, "R1||R2", 3750),
        ({"R2": two("7k5", "GND", "N30", dnp=True)}, "R1", 3740),
        ({"R1": two("3k74", "N30", "N31"), "R2": two("0R", "N31", "GND")}, "R1", 3740),
        ({"R1": two("3k74", "N30", "N31"), "NT1": two("NetTie", "N31", "GND")}, "R1", 3740),
        ({"R2": two("3k74", "N10", "N12"), "TP1": Item("TP", (("1", "", "N30"),))}, "R1", 3740),
        (
            {"R1": two("2k", "N30", "X"), "R2": two("3k", "X", "GND"), "R3": two("4k", "X", "GND")},
            "R1, R2, R3",
            3714.29,
        ),
    ],
)
def test_rset_networks(change, ref, ohms, writer):
    document = check(changed(PUMP, **change), "--ma 20 --rset-tol 2", writer)
    assert rules(document) == {}
    assert (driver(document)["rset_ref"], driver(document)["rset_ohm"]) == (ref, ohms)


def test_a_pwm_resistor_is_no_part_of_rset_but_its_load_is_told():
    board = changed(BOOST, R2=two("31k6", "N30", "N12"), R3=two("10k", "N12", "GND"))
    document = check(board, "--ma 15")
    assert (rules(document), driver(document)["rset_ohm"]) == ({}, 1500)
    assert "15.71 mA with it at 0 V" in found(document, "rset-network")[0]["message"]
    assert "led-current-rating" in rules(check(changed(board, R2={"value": "316R"}), "--ma 15"))


def test_full_scale_is_with_the_logic_step_on():
    board = changed(BOOST, R1="4k53", R2=two("2k26", "N30", "N31"), Q1=FET)
    for flags in ("--ma 15", ""):
        document = check(board, flags)
        assert rules(document) == {}
        assert driver(document)["led_ma"] == pytest.approx(22.5 / 4.53 + 22.5 / 2.26, abs=1e-3)


def test_a_trimmer_leaves_the_current_unchecked():
    document = check(changed(BOOST, RV1=two("10k", "N30", "GND")), "--ma 15")
    assert rules(document) == {"current-unchecked": "error"}
    assert "RV1" in document["findings"][0]["message"]


@pytest.mark.parametrize("writer", BOTH)
@pytest.mark.parametrize(
    "change",
    [
        {"D8": diode("BZX84C18", "GND", "N20")},
        {"D8": diode("XYZ123", "K4", "N20")},
        {"D8": diode("18V", "N32", "N20"), "R2": two("1k", "N32", "N30")},
        {"L2": two("6.8uH", "N10", "N1", footprint="1210")},
        {"D8": diode("ZHCS400", "N1", "N20", footprint="SOD323")},
        {"D5": diode("White", "N20", "K1", footprint="5mm")},
        {"D9": Item("MBR0520", (("1", "A", "N1"), ("2", "C", "N20")))},
        {"D1": diode("White", "N21", "K1"), "R2": two("10R", "N20", "N21")},
        {"C3": two("100uF 10V tantalum", "N10", "GND"), "C4": two("100n", "N10", "GND")},
        {f"D{n}": {"value": "NSPW500"} for n in (1, 2, 3, 4)},
        {f"D{n}": {"value": "3.2V", "footprint": "LED_0603"} for n in (1, 2, 3, 4)},
        {"L1": None, "FB1": two("6.8uH", "N10", "N1")},
    ],
)
def test_clamps_and_alternative_footprints_change_nothing(change, writer):
    document = check(changed(BOOST, **change), "--ma 15", writer)
    assert rules(document) == {}
    assert [driver(document)[key] for key in ("rset_ohm", "leds", "strings")] == [1500, 4, 1]


def test_each_alternative_inductor_is_judged():
    document = check(changed(BOOST, L2=two("47uH", "N10", "N1", footprint="1210")), "--ma 15")
    assert [finding["ref"] for finding in found(document, "inductor-value")] == ["L2"]


def test_strings_are_counted():
    two_by_two = changed(BOOST, D2=diode("White", "K1", "K4"), D3=diode("White", "N20", "K3"))
    document = check(two_by_two)
    assert (driver(document)["leds"], driver(document)["strings"]) == (2, 2)
    assert "led-strings" in rules(check(changed(BOOST, D5=diode("White", "N20", "K4"))))


@pytest.mark.parametrize("writer", WIRED)
def test_leds_off_the_board(writer):
    board = changed(BOOST, **NO_LEDS, D4=None, J1=plug("N20", "K4"), D8=diode("XYZ1", "K4", "N20"))
    document = check(board, "--ma 15", writer)
    assert (rules(document), found(document, "leds-off-board")[0]["ref"]) == ({}, "J1")
    assert "switch-voltage" in rules(check(board, "--ma 15 --leds 7", writer))
    document = check(changed(PUMP, **NO_LEDS, J1=plug("K1", "K2", "K3", "N20")), "--ma 20", writer)
    assert (rules(document), driver(document)["leds"]) == ({}, 3)


@pytest.mark.parametrize("writer", WIRED)
def test_an_unused_pin_belongs_on_vout(writer):
    for net, expected in (("N20", {}), ("GND", {"led-pin-open": "warning"})):
        document = check(changed(PUMP, D3=None, U1=rewired(PUMP["U1"], LED3=net)), "", writer)
        assert (rules(document), driver(document)["leds"]) == (expected, 2)


def test_a_disabled_banks_pins_may_float():
    board = changed(GOOD["cat3636"], D5=None, D6=None)
    assert not found(check(board, "--ma 20 --ma-c off"), "led-pin-open")
    assert found(check(board, "--ma 20"), "led-pin-open")[0]["severity"] == "note"
    assert rules(check(board, "--ma 20 --ma-c 10")) == {"led-pin-open": "warning"}


def test_the_tdfn_package_by_its_numbers():
    nets = {"PGND": "GND"} | {name: net for _, name, net in BOOST["U1"].pins}
    board = changed(BOOST, U1=chip("CAT32", "PGND VIN SHDN RSET GND LED NC SW EP", nets))
    document = check(board, "--ma 15", writers.legacy)
    assert (rules(document), driver(document)["found_by"]) == ({}, "numbers")


def test_names_outrank_numbers_and_shape_serves_without_either():
    pins = BOOST["U1"].pins
    turned = tuple((str(7 - int(number)), name, net) for number, name, net in pins)
    document = check(changed(BOOST, U1={"pins": turned}), "--ma 15")
    assert (rules(document), len(found(document, "pinout"))) == ({"pinout": "warning"}, 1)
    lettered = tuple((f"P${number}", "", net) for number, _, net in pins)
    document = check(changed(BOOST, U1={"pins": lettered}), "--ma 15")
    assert (rules(document), driver(document)["found_by"]) == ({}, "shape")


def test_a_doubtful_shape_is_not_guessed_and_refs_settles_it():
    board = changed(PUMP, U9=None)  # EN has only its pull-down, and looks like RSET
    assert rules(check(board, "--ma 20", writers.kicad4)) == {"current-unchecked": "error"}
    document = check(board, "--ma 20 --ref rset=R1", writers.kicad4)
    assert (rules(document), driver(document)["found_by"]) == ({}, "shape")


def test_the_nets_outrank_refs():
    document = check(BOOST, "--ma 15 --ref rset=R9")
    assert (rules(document), driver(document)["rset_ref"]) == ({"ref-mismatch": "error"}, "R1")


@pytest.mark.parametrize(
    ("extra", "fitted"),
    [
        ('(property (name "dnp"))', False),
        ('(property (name "DNP") (value ""))', True),
        ('(fields (field (name "DNP")))', True),
        ('(fields (field (name Config) "DNF"))', False),
        ('(property (name "exclude_from_bom"))', False),
    ],
)
def test_kicads_flags(extra, fitted):
    text = f"(export (components (comp (ref R1) (value 1k) {extra})))"
    assert result("bom -", stdin=text)["bom"]["components"][0]["fitted"] is fitted


def test_eagle_modules_are_placed_once_per_instance():
    text = writers.eagle(BOOST)
    head, _, rest = text.partition("<variantdefs>")
    inner = "<variantdefs>" + rest.partition("</schematic>")[0]
    uses = '<moduleinst name="A" module="M" offset="100"/><moduleinst name="B" module="M"/>'
    text = (
        f'{head}<modules><module name="M">{inner}</module></modules><sheets><sheet>'
        f"<moduleinsts>{uses}</moduleinsts></sheet></sheets></schematic></drawing></eagle>"
    )
    document = result("check - --ma 15", stdin=text)
    assert rules(document) == {}
    refs = [(row["ref"], row["rset_ref"]) for row in document["check"]["drivers"]]
    assert refs == [("U101", "R101"), ("B:U1", "B:R1")]


@pytest.mark.parametrize("writer", WIRED)
def test_a_finding_is_on_its_components_line(writer):
    board = changed(BOOST, R1="1k69")
    line = found(check(board, "--ma 15", writer), "current-target")[0]["line"]
    assert "1k69" in writer(board).split("\n")[line - 1]


@pytest.mark.parametrize("writer", WIRED)
def test_a_file_cut_short_is_refused(writer):
    text = writer(BOOST)
    assert "<stdin>:" in refusal("check -", stdin=text[: len(text) * 3 // 4])


@pytest.mark.parametrize("writer", BOTH)
def test_a_display_is_not_one_led(writer):
    nets = {"GND": "GND", "LEDA": "N20", "LEDK": "K4"}
    board = changed(BOOST, **NO_LEDS, D4=None, DS1=chip("TFT", "GND LEDA LEDK", nets), C2="1u 10V")
    assert rules(check(board, "--ma 15 --leds 4", writer)) == {"capacitor-rating": "error"}


def test_the_shape_gives_an_rset_that_has_a_dimming_resistor():
    document = check(changed(PUMP, R2=two("100k", "N30", "N12")), "--ma 20", writers.kicad4)
    assert (rules(document), driver(document)["rset_ref"]) == ({}, "R1")


def test_a_drivers_part_number_that_looks_like_another_chips_is_a_warning():
    for number, expected in (("TPS61040DBVR", {"value-conflict": "warning"}), ("IC00123", {})):
        board = changed(BOOST, U1={"fields": (("MPN", number),)})
        assert rules(check(board, "--ma 15")) == expected


def pads(*nets):
    return {f"TP{n}": Item("TestPoint", (("1", "", net),)) for n, net in enumerate(nets, 1)}


DNP = {"dnp": True}
UNFITTED = dict.fromkeys(NO_LEDS, DNP)
MCU = chip("MCU", "VDD VSS PA0 PA1", {"VDD": "N10", "VSS": "GND", "PA0": "K3"})
MISSING, OPEN = {"component-missing": "error"}, {"led-pin-open": "warning"}


@pytest.mark.parametrize(
    ("board", "expected"),
    [
        (changed(PUMP, **UNFITTED, **pads("K1", "K2", "K3")), MISSING),
        (changed(PUMP, **UNFITTED, **pads("K1", "K2", "K3", "N20")), MISSING),
        (changed(PUMP, **NO_LEDS, **pads("K1", "K2", "K3")), MISSING),
        (changed(PUMP, D3=None, **pads("K3")), OPEN),
        (changed(PUMP, D3=DNP, U2=MCU), OPEN),
        (changed(PUMP, D3=None, U2=MCU), OPEN),
        (changed(BOOST, D4=DNP, **pads("K4")), MISSING),
        (changed(BOOST, D4=DNP, **pads("K4", "N20")), MISSING),
        (changed(BOOST, D1=DNP, **pads("K4", "N20")), MISSING),
    ],
)
def test_a_test_point_hides_no_missing_led(board, expected):
    assert rules(check(board)) == expected


@pytest.mark.parametrize("flags", ["", "--leds 3"])
@pytest.mark.parametrize(
    "change",
    [
        NO_LEDS | pads("K1", "K2", "K3", "N20"),
        NO_LEDS | pads("K1", "K2", "K3", "A") | {"FB1": two("Ferrite bead", "N20", "A")},
        UNFITTED | {"J1": plug("K1", "K2", "K3", "N20")},
    ],
)
def test_leds_off_the_board_are_always_noted(change, flags):
    document = check(changed(PUMP, **change), flags)
    assert rules(document) == {}
    assert "3 are assumed" in found(document, "leds-off-board")[0]["message"]


@pytest.mark.parametrize(
    ("board", "pins", "change", "said"),
    [
        (PUMP, {"C2+": "N41", "C2-": "N42"}, {"C4": None}, "C1+ and C2+ of U1"),
        (PUMP, {"C1-": "GND"}, {"C3": two("1uF", "N41", "GND")}, "C1- and GND of U1"),
        (PUMP, {"C2-": "N42"}, {"C4": two("1uF", "N43", "N42")}, "C1- and C2- of U1"),
        (PUMP, {}, {"R5": two("0R", "N10", "N20")}, "includes R5"),
        (PUMP, {"EN": "GND"}, {}, "EN/DIM and GND of U1"),
        (PUMP, {"EN": "N20"}, {}, "VOUT and EN/DIM of U1"),
        (BOOST, {"SHDN": "GND"}, {}, "SHDN and GND of U1"),
        (PUMP, {"EN": "N10"}, {}, None),
        (PUMP, {"LED3": "N20"}, {"D3": None}, None),
        (PUMP, {"LED3": "K2"}, {"D3": None}, None),
        (BOOST, {"SHDN": "N10"}, {}, None),
    ],
)
def test_which_pins_may_share_a_net(board, pins, change, said):
    shorts = found(check(changed(board, U1=rewired(board["U1"], **pins), **change)), "pin-short")
    assert [(f["severity"], said in f["message"]) for f in shorts[:1]] == [("error", True)] * bool(
        said
    )


@pytest.mark.parametrize(
    ("shared", "severity"),
    [
        ({}, None),
        ({"N10": "N20"}, None),
        ({"N30": "N30"}, "error"),
        ({"N41": "N41", "N42": "N42"}, "error"),
        ({"N41": "N44"}, "error"),
        ({net: net for net in ("N30", "N41", "N42", "N43", "N44")}, "error"),
        ({net: net for *_, net in PUMP["U1"].pins}, None),
        ({"N20": "N20"}, "warning"),
        ({"K1": "K1"}, "warning"),
    ],
)
def test_which_pins_two_drivers_may_share(shared, severity):
    nets = {"GND": "GND", "N10": "N10", "N11": "N11", None: None} | shared
    second = {
        f"{ref}0": item._replace(
            pins=tuple((*pin, nets.get(net, f"B{net}")) for *pin, net in item.pins)
        )
        for ref, item in PUMP.items()
    }
    assert rules(check(PUMP | second)).get("pin-short") == severity


@pytest.mark.parametrize(
    ("zener", "severity"),
    [("BZT52C2V7", "error"), ("BZT52C3V9", "warning"), ("BZT52C4V3", "note"), ("BZT52C8V2", None)],
)
def test_a_zener_on_a_pumps_output(zener, severity):
    document = check(changed(PUMP, D8=diode(zener, "GND", "N20")), "--vf 3.3 --vin 3..4.2")
    assert [f["severity"] for f in found(document, "zener-clamp")] == [severity] * bool(severity)


def in_series(ohms, *leds):
    anodes = {led: rewired(PUMP[led], A="X") for led in leds}
    return changed(PUMP, R5=two(ohms, "N20", "X"), **anodes)


@pytest.mark.parametrize(
    ("board", "flags", "drop", "warns"),
    [  # at 20.05 mA for each LED; the pump doubles 3 V at most
        (in_series("10R", "D3"), "", "201 mV", False),
        (in_series("10k", "D3"), "", "201 V", True),
        (in_series("100R", "D3"), "", "2.01 V", False),
        (in_series("100R", "D1", "D2", "D3"), "", "6.02 V", True),
        (in_series("150R", "D3"), "--vf 3.3", "3.01 V", True),
        (in_series("150R", "D3"), "--vf 4.5", "3.01 V", False),
    ],
)
def test_a_resistor_in_series_with_a_pumps_led(board, flags, drop, warns):
    (finding,) = (f for f in check(board, flags)["findings"] if f.get("ref") == "R5")
    assert finding["severity"] == ("warning" if warns else "note")
    assert drop in finding["message"]


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("--leds 1 --ma-max 25", {}),
        ("--leds 3", {}),
        ("--leds 2", {"design-difference": "warning"}),
    ],
)
def test_one_led_on_three_pins_carries_their_sum(flags, expected):
    board = changed(PUMP, U1=rewired(PUMP["U1"], LED2="K1", LED3="K1"), D2=None, D3=None)
    document = check(board, f"--ma 20 {flags}")
    assert rules(document) == {"led-strings": "warning"} | expected
    assert "carries 60.16 mA" in found(document, "led-strings")[0]["message"]  # 3 × 75 V / 3.74 kΩ
    assert all("leds = 1," in f["message"] for f in found(document, "design-difference"))


@pytest.mark.parametrize(("writer", "is_said"), [(writers.kicad9, False), (writers.kicad4, True)])
def test_unchecked_polarity_is_a_remark(writer, is_said):
    document = check(PUMP, "--ma 20 --strict", writer)
    said = "Polarity is not checked for D1, D2 and D3" in " ".join(driver(document)["remarks"])
    assert (rules(document), said) == ({}, is_said)
