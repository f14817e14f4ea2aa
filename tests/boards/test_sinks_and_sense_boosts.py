"""Boards with the kinds of chip for which no LED count, VF or supply is assumed."""

import pytest
from boards import writers
from boards.circuits import GOOD, changed, chip, diode, host, plug, renamed, rewired, two
from boards.writers import WIRED, check, currents, found
from part_files import saved
from support import refusal, result, rules, run

from ledcalc.boards import limits

_PINS = {"EN/DIM": "N11", "GND": "GND", "RSET": "N30", "VIN": "N10"}
SINK = {
    "U1": chip("CAT4002A", "EN/DIM RSET VIN LED2 GND LED1", _PINS | {"LED1": "K1", "LED2": "K2"}),
    "R1": two("3k74 1%", "N30", "GND"),
    "C1": two("1uF 10V X5R", "N10", "GND"),
    "D1": diode("White", "N10", "K1"),
    "D2": diode("White", "N10", "K2"),
    **host(),
}
_NETS = {"SW": "N1", "GND": "GND", "FB": "K", "CTRL": "N11", "EN": "N11", "VIN": "N10"}
SENSE = {
    "U1": chip("TPS61169", "SW GND FB CTRL VIN", _NETS),
    "R1": two("10R2 1%", "K", "GND"),
    "L1": two("10uH", "N10", "N1"),
    "D1": diode("SS16", "N1", "N20"),
    "C1": two("4.7uF 10V X5R", "N10", "GND"),
    "C2": two("1uF 50V X7R", "N20", "GND"),
    "J2": plug("N20", "K"),
    **host(),
}
# With the signal at 0 V, the LEDs feed 0.204 V × 1.1 / 10.2 Ω and 0.204 V / 10 kΩ.
DIMMED = changed(
    SENSE, U1=rewired(SENSE["U1"], FB="F"), R2=two("1k 1%", "F", "K"), R3=two("10k 1%", "F", "N12")
)


@pytest.mark.parametrize("writer", WIRED)
@pytest.mark.parametrize(("board", "ma"), [(SINK, 20.0535), (SENSE, 20)])
def test_a_good_board_needs_no_flags(board, ma, writer):
    document = check(board, "", writer)
    assert (rules(document), currents(document)) == ({}, [("U1", ma)])
    assert "--vin" in found(document, "not-checked")[0]["message"]


def test_a_sink_in_a_bom():
    document = check(SINK, "--ma 20 --ref rset=R1,cin=C1", writers.bom)
    assert (rules(document), currents(document)) == ({}, [("U1", 20.0535)])
    assert "ref-mismatch" in rules(check(SINK, "--ref rset=R1,cout=C1", writers.bom))


@pytest.mark.parametrize(
    ("change", "flags", "expected"),
    [
        ({}, "--vin 3..4.2 --vf 3.3", {"dropout": "error"}),
        ({"D2": None}, "", {}),
        *(
            ({"D2": diode("White", "N10", cathode)}, "", {"led-pin-open": "warning"})
            for cathode in (None, "GND", "N10")
        ),
        ({"D2": None, "D5": diode("Green", "N10", "X"), "R5": two("1k", "X", "GND")}, "", {}),
        ({"D2": None, "U1": rewired(SINK["U1"], LED2="N10")}, "", {"led-pin-open": "warning"}),
        ({"D2": diode("White", "K2", "N10")}, "", {"polarity": "error"}),
        ({"R5": two("10R", "K1", "GND")}, "", {"stray-current": "warning"}),
        ({"D1": diode("White", "+5V", "K1"), "D2": diode("White", "+5V", "K2")}, "", {}),
        # 20 mA drops 1.5 V, which only some LEDs and supplies cannot spare.
        ({"D2": diode("White", "X", "K2"), "R5": two("75R", "N10", "X")}, "", {}),
        (
            {"D2": diode("White", "X", "K2"), "R5": two("150R", "N10", "X")},
            "--vin 5 --vf 3.2",
            {"dropout": "warning"},
        ),
    ],
)
def test_a_sinks_faults(change, flags, expected):
    assert rules(check(changed(SINK, **change), flags)) == expected


@pytest.mark.parametrize(
    ("feed", "passes"),
    [
        (two("2R2", "+5V", "LEDA"), True),
        (diode("SS14", "+5V", "LEDA"), True),
        (plug("LEDA", "GND"), True),
        (two("10k", "+5V", "LEDA"), False),
        (two("2R2", "+5V", "LEDA", dnp=True), False),
    ],
)
def test_a_displays_anodes_may_have_another_supply(feed, passes):
    ref = {"SS14": "D5", "Conn": "J5"}.get(feed.value, "R5")
    board = changed(SINK, D1=None, D2=None, J2=plug("LEDA", "K1", "K2", "GND"), **{ref: feed})
    assert rules(check(board)) == ({} if passes else {"component-missing": "error"})


@pytest.mark.parametrize(
    ("ref", "stray"),
    [
        ("L5", two("10uH", "N10", "N20")),
        ("R5", two("100R", "N10", "N20")),
        ("D5", diode("SS14", "N20", "N10")),
    ],
)
def test_a_way_from_the_output_to_the_supply_harms_any_boost_that_works(ref, stray):
    findings = found(check(changed(SENSE, **{ref: stray})), "stray-current")
    assert [f["ref"] for f in findings if f["severity"] != "note"] == [ref]


def test_a_clamp_over_the_shortest_string_that_works_is_no_fault():
    board = renamed(changed(SENSE, D5=diode("BZT52C7V5", "GND", "N20")), N10="+5V")
    assert rules(check(board)) == {}  # two LEDs of 3 V


def test_an_led_that_is_dark_with_some_leds_and_takes_current_with_others_is_a_fault():
    board = changed(SINK, D5=diode("Red", "K1", "GND"))
    assert set(rules(check(board))) in ({"stray-current"}, {"wiring-unknown"})


def test_an_output_capacitor_that_returns_to_fb_is_a_warning_and_is_still_rated():
    board = changed(SENSE, C2=two("1uF 50V X7R", "N20", "K"))
    assert rules(check(board)) == {"component-missing": "warning"}
    assert rules(check(board, "--ignore component-missing:C2")) == {}
    weak = changed(board, C2="1uF 6.3V X7R")
    assert "capacitor-rating" in rules(check(weak, "--leds 6 --vf 3 --vin 3.3"))


def test_a_jumper_may_be_in_the_line_to_a_display():
    board = changed(SENSE, J2=plug("A", "K"), JP1=two("Jumper", "N20", "A", footprint="Header"))
    assert rules(check(board)) == {}


def test_too_many_drivers_need_their_leds_and_supply(monkeypatch):
    monkeypatch.setattr(limits, "OPEN_DRIVERS", 0)
    assert "give --leds, --vf and --vin" in refusal("check -", stdin=writers.kicad9(SENSE))
    assert rules(check(SENSE, "--leds 6 --vf 3 --vin 3.3")) == {}


def test_a_sink_in_a_package_that_its_datasheet_lacks_is_traced_by_shape():
    nets = ("N11", "GND", "N10", "K1", "N30", "K2")
    other = plug(*nets)._replace(value="CAT4002A", footprint="SOT-23-6")
    document = check(changed(SINK, U1=other), "--ma 20")
    assert (rules(document), document["check"]["drivers"][0]["found_by"]) == ({}, "shape")


@pytest.mark.parametrize("writer", [writers.kicad9, writers.kicad4])
@pytest.mark.parametrize("footprint", ["SOT-23-6", "SOT95P280X100-6N"])
def test_such_a_package_may_be_numbered_otherwise(footprint, writer):
    own = chip("CAT4002A", "EN/DIM GND VIN LED1 RSET LED2", _PINS | {"LED1": "K1", "LED2": "K2"})
    document = check(changed(SINK, U1=own._replace(footprint=footprint)), "--ma 20", writer)
    assert rules(document) == {}
    assert found(document, "pinout")


@pytest.mark.parametrize("writer", [writers.kicad9, writers.kicad4])
@pytest.mark.parametrize("pins", ["FB COMP GND SW CTRL VIN", "VIN CTRL SW GND COMP FB"])
def test_the_wiring_shows_the_package_where_nothing_names_it(pins, writer):
    own = chip("TPS61165", pins, _NETS | {"COMP": "N5"})
    document = check(changed(SENSE, U1=own, C3=two("220nF", "N5", "GND")), "", writer)
    assert (rules(document), currents(document)) == ({}, [("U1", 19.6078)])


def test_a_librarys_name_is_no_package():
    own = GOOD["cat3604v"]["U1"]
    pins = tuple((str(17 - int(number)), name, net) for number, name, net in own.pins)
    mirrored = own._replace(pins=pins, footprint="Package_DFN_QFN:QFN-16-1EP_4x4mm")
    assert rules(check(changed(GOOD["cat3604v"], U1=mirrored))) == {"pinout": "warning"}


def test_a_sink_lists_only_the_limits_that_it_has():
    message = found(check(SINK), "not-checked")[0]["message"]
    assert "dropout" in message
    assert "vout-absolute" not in message
    assert "input-current-limit" not in message


def remarks(document):
    return " ".join(document["check"]["drivers"][0]["remarks"])


@pytest.mark.parametrize(
    ("change", "flags", "words"),
    [
        # The protection may trip at 36 V, and one LED is under a supply of 5 V.
        ({}, "--vin 5", "2 to 10 in series from 5 V (more break over-voltage)"),
        ({}, "--vin 5 --vf 2", "3 to 17 in series"),
        ({}, "", "from 3.3 V (more break over-voltage); 2 to 10 in series from 5 V"),
        ({"C2": "1uF 25V X7R"}, "--vin 5", "2 to 7 in series from 5 V (more break capacitor-r"),
        ({"D1": "MBR0520"}, "--vin 5", "2 to 5 in series from 5 V (more break diode-rating)"),
        ({"D8": diode("BZT52C18", "K", "N20")}, "--vin 5", "2 to 5 in series"),
        ({"D8": diode("BZT52C18", "GND", "N20")}, "--vin 5", "2 to 5 in series"),
        ({"R5": two("100R", "N20", "GND")}, "--vin 5", "none from 5 V without breaking stray-c"),
    ],
)
def test_how_many_leds_it_can_drive(change, flags, words):
    assert words in remarks(check(changed(SENSE, **change), flags))


def test_a_known_count_needs_no_such_remark():
    assert "can drive" not in remarks(check(SENSE, "--leds 4"))


def on_enable(**others):
    return changed(SENSE, U1=rewired(SENSE["U1"], CTRL="E"), **others)


@pytest.mark.parametrize("writer", [writers.kicad9, writers.kicad4])
@pytest.mark.parametrize(
    "board",
    [
        on_enable(D5=plug("N11", "N12", "E")._replace(value="BAT54C", footprint="SOT-23")),
        on_enable(RV1=plug("N10", "E", "GND")._replace(value="10k", footprint="Potentiometer")),
        renamed(SENSE, K="GND2"),
        changed(SENSE, L1="MSS1260", C2="XYZ12345AB"),
    ],
)
def test_what_real_boards_have_is_no_fault(board, writer):
    document = check(board, "", writer)
    assert (rules(document), currents(document)) == ({}, [("U1", 20)])


def test_a_regulator_may_feed_a_sinks_display():
    regulator = chip("AP2112", "VIN GND VOUT", {"VIN": "N10", "GND": "GND", "VOUT": "A"})
    board = changed(SINK, D1=None, D2=None, J2=plug("A", "K1", "K2", "GND"))
    assert rules(check(changed(board, U5=regulator))) == {}
    assert rules(check(board)) == {"component-missing": "error"}


def test_an_open_jumper_on_the_output_is_named():
    jumper = two("SolderJumper", "A", "N20", footprint="SolderJumper-2_P1.3mm_Open")
    document = check(changed(SENSE, J2=plug("A", "K"), JP1=jumper))
    assert "JP1 is open" in found(document, "component-missing")[0]["message"]


def test_a_dimming_input_on_fb():
    document = check(DIMMED, "--ma 20")
    assert (rules(document), currents(document)) == ({}, [("U1", 20)])
    assert "22.02 mA with it at 0 V" in found(document, "rset-network")[0]["message"]


@pytest.mark.parametrize(
    ("writer", "refs"), [(writers.kicad9, ""), (writers.bom, "--ref rdim=R3,rfb=R2,rset=R1")]
)
def test_a_declared_network_on_fb(writer, refs):
    line = f"check - --ma 22 --method dc --vmax 3.3 {refs} --toml"
    outcome = run(line, stdin=writer(DIMMED))
    design = outcome.toml["design"]
    assert [design[key] for key in ("rset", "rfb", "rdim")] == [10.2, 1000, 10000]
    assert currents(outcome.toml) == [("U1", 22.0204)]
    assert currents(result("check -", stdin=outcome.out))[0][1] == 22.0204


def test_a_declared_network_needs_rfb():
    board = changed(SENSE, R3=two("10k 1%", "K", "N12"))
    assert "component-missing" in rules(check(board, "--ma 20 --method dc --vmax 3.3"))


def test_a_sense_resistor_may_be_given_without_a_part():
    assert rules(check(SENSE, "--rset 10.2")) == {}


@pytest.mark.parametrize(("net", "expected"), [("N20", {}), (None, {"pinout": "error"})])
def test_a_pin_that_senses_the_output(tmp_path, net, expected):
    own = chip("EX300", "SW GND FB EN OVP VIN", _NETS | {"OVP": net})
    document = check(changed(SENSE, U1=own), f"--part {saved(tmp_path, 'ex300')}")
    assert {r: s for r, s in rules(document).items() if r.startswith("pin")} == expected


def test_the_supply_of_a_named_rail_is_checked():
    assert rules(check(renamed(SENSE, N10="+9V"))) == {"supply-absolute": "error"}


def test_driver_missing_names_a_users_own_part(tmp_path):
    document = check(changed(GOOD["cat32"], U1="XY1"), f"--part {saved(tmp_path, 'ex300')}")
    assert "EX300" in found(document, "driver-missing")[0]["message"]
