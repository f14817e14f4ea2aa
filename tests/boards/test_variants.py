"""Assembly variants, not-fitted marks and text variables: which components a build has."""

import json

import pytest
from boards import writers
from boards.circuits import GOOD, changed, two
from boards.writers import check, currents, found
from support import refusal, result, rules, run

BOOST = GOOD["cat32"]
FIELDED = (writers.kicad9, writers.netlist8, writers.netlist_xml)


def kicad10(board, **overrides):
    """Each override goes into the footprint that it is named after."""
    text = writers.kicad9(board).replace('(net 0 "")', '(variants (variant (name "Bright")))')
    for ref, override in overrides.items():
        label = f'(property "Reference" "{ref}"'
        text = text.replace(label, f'(variant (name "Bright") {override}) {label}')
    return text


def with_fields(board, ref, fields):
    return changed(board, **{ref: {"fields": tuple(fields.items())}})


def builds(document):
    return [(row.get("variant"), row.get("led_ma")) for row in document["check"]["drivers"]]


def test_a_variant_is_checked_against_the_limits_and_named():
    text = kicad10(BOOST, R1='(field (name "Value") (value "330R 1%"))')
    document = result("check - --ma 15", stdin=text)
    assert builds(document) == [(None, 15), ("Bright", 68.1818)]
    assert "current-target" not in rules(document)
    assert found(document, "led-current-rating")[0]["message"].startswith("In variant Bright: ")
    assert document["design"]["rset"] == 1500
    assert run("check - --ma 15 --variant default", stdin=text).status == 0


def test_the_variant_flag_checks_that_build_against_the_design():
    text = kicad10(BOOST, R1='(field (name "Value") (value "2k26 1%"))')
    assert rules(result("check - --ma 15", stdin=text)) == {}
    assert rules(result("check - --ma 10 --variant bright", stdin=text)) == {}
    assert rules(result("check - --ma 15 --variant Bright", stdin=text)) == {
        "current-target": "error"
    }
    values = [
        row["value"] for row in result("bom - --variant Bright", stdin=text)["bom"]["components"]
    ]
    assert "2k26 1%" in values
    assert "did you mean 'Bright'" in refusal("check - --variant Brite", stdin=text)
    assert "has variants" in refusal("check --part cat32 --ma 15 --variant Bright")


@pytest.mark.parametrize("flags", ["", "--ref rset=R1"])
def test_a_variant_may_swap_footprints(flags):
    board = changed(BOOST, R2=two("2k26 1%", "N30", "GND", dnp=True))
    text = kicad10(board, R1="(dnp yes)", R2="(dnp no)")
    for each in (text, text.replace('"R2"', '"R1"')):
        document = result(f"check - --ma 15 {flags}", stdin=each)
        assert (rules(document), builds(document)) == ({}, [(None, 15), ("Bright", 9.95575)])


@pytest.mark.parametrize(
    ("overrides", "expected"),
    [
        ({"U1": "(dnp yes)", "R1": "(dnp yes)"}, {}),
        ({"C2": "(dnp yes)"}, {"component-missing": "error"}),
        ({"C2": "(exclude_from_bom yes)"}, {"component-missing": "error"}),
        ({"C2": "(exclude_from_pos_files yes)"}, {}),
        (
            {"C2": '(field (name "Voltage") (value "6.3V"))'},
            {"capacitor-rating": "error", "value-conflict": "warning"},
        ),
    ],
)
def test_what_a_variant_leaves_out(overrides, expected):
    document = result(
        "check - --part cat32 --ma 15 --ref driver=U1", stdin=kicad10(BOOST, **overrides)
    )
    assert rules(document) == expected


@pytest.mark.parametrize(("leds", "warns"), [(("D5", "D6"), False), (("D6",), True)])
def test_a_variant_may_leave_out_a_bank_that_the_design_lights(leds, warns):
    text = kicad10(GOOD["cat3636"], **dict.fromkeys(leds, "(dnp yes)"))
    line = "check - --ma-a 20 --ma-b 20 --ma-c 10 --leds 6"
    assert rules(result(line, stdin=text)) == ({"led-pin-open": "warning"} if warns else {})
    assert rules(result(f"{line} --variant Bright", stdin=text))["led-pin-open"] == "warning"


def test_a_fault_of_every_build_is_reported_once():
    text = kicad10(changed(BOOST, C2="1uF 10V X7R"), R9="(dnp yes)")
    document = result("check - --ma 15", stdin=text)
    assert [finding["rule"] for finding in document["findings"]] == ["capacitor-rating"]
    assert builds(document) == [(None, 15)]


@pytest.mark.parametrize("writer", FIELDED)
@pytest.mark.parametrize(
    ("fields", "default", "variant"),
    [
        ({"Config": "+hi"}, 7.5, 15),
        ({"Config": "-hi"}, 15, 7.5),
        ({"Config": "+hi,+default"}, 15, None),
        ({"Config": "-default, +hi"}, 7.5, 15),
        ({"variant": "hi"}, 7.5, 15),
        ({"kicost.hi:dnp": "1"}, 15, 7.5),
        ({"kicost.hi:dnp": "0"}, 15, None),
        ({"kicost:dnp": "1", "kicost.hi:dnp": "0"}, 7.5, 15),
        ({"dnp": "1", "kicost.hi:dnp": ""}, 7.5, 15),
        ({"dnp": ""}, 15, None),
        ({"dnp": "1", "kicost:dnp": "0"}, 15, None),
        ({"manf#": "RC0603FR-076KL", "kicost:manf#": "RC0603FR-073KL"}, 15, None),
        ({"version": "hi"}, 7.5, 15),
        ({"kicost:version": "hi"}, 7.5, 15),
        ({"Version": "1.2"}, 15, None),
        ({"Variant": "${VARIANT}"}, 15, None),
        ({"Variant": "< Default >"}, 15, None),
        ({"${VARIANT}": "hi"}, 15, None),
        ({"Config": "${WHEN}", "When": "-hi"}, 15, 7.5),
        ({"Config": "-hi, do not fit"}, 7.5, None),
        ({"hi": "DNF", "hi:Voltage": "50V"}, 15, 7.5),
        ({"DNP (hi)": "yes", "Config": "+default, +hi"}, 15, 7.5),
        ({"hi:Value": "6k 1%"}, 15, 11.25),
        ({"kicost.hi:value": "6k 1%"}, 15, 11.25),
        ({"kicost.hi:manf#": "RC0603FR-076KL"}, 15, 11.25),
    ],
)
def test_the_fields_of_kibom_and_kicost(writer, fields, default, variant):
    board = changed(BOOST, R1="3k 1%", R2=two("3k 1%", "N30", "GND"))
    document = check(with_fields(board, "R2", fields), "", writer)
    assert builds(document) == [(None, default), *([("hi", variant)] if variant else [])]


def test_the_variants_of_a_bom():
    text = "Ref,Value,Config,hi:Value\nU1,CAT32,,\nR1,1k5,-lo,330R\n"
    document = result("check - --ma 15 --ref rset=R1", stdin=text)
    assert builds(document) == [(None, 15), ("hi", 68.1818), ("lo", None)]
    assert rules(document)["ref-not-fitted"] == "warning"


@pytest.mark.parametrize(
    ("heading", "text", "fitted"),
    [
        *(
            (heading, "No", False)
            for heading in ("Installed", "Assembled", "Populate", "Fitted", "Mount")
        ),
        *(
            ("Populate", text, False)
            for text in ("0", "false", "N", "NU", "DNP", "Not Fitted", "nein")
        ),
        *(("Fitted", text, True) for text in ("Yes", "1", "Fitted", "x", "")),
        *(
            (heading, "1", False)
            for heading in ("kicost:dnp", "kibot.dnp", "KiCad_DNP", "JLCPCB:DNP")
        ),
        *(
            (heading, "DNP", False)
            for heading in ("Link", "LCSC", "Datasheet", "Footprint", "Notes", "MPN")
        ),
        *(("备注", text, False) for text in ("不贴", "空贴", "不焊", "不贴装", "不装", "不貼")),
        *(
            ("Note", text, False)
            for texts in (
                ("Non montare", "non montato", "Non installare", "non câblé", "Non montée"),
                ("Ne pas monter", "ne pas placer", "No montar", "no instalado", "Sin montar"),
                ("Não montar", "nao montado", "Niet plaatsen", "niet gemonteerd", "neosazovat"),
                ("nie montować", "NIE MONTOWAC", "niemontowany", "Nicht bestücken", "unbestückt"),
                ("Не устанавливать", "не монтировать", "Не встановлювати"),
            )
            for text in texts
        ),
        *(("Note", text, True) for text in ("non polarizzato", "no installation", "montować")),
        ("Is Fitted", "False", False),
        ("To be assembled", "No", False),
        ("Variant", "Not Fitted", False),
        ("Mounting Type", "SMD", True),
        ("Mount", "Surface Mount", True),
        ("Assembly", "Top", True),
        ("DNP", "No", True),
        ("kicost:dnp", "0", True),
        ("Notes", "fit if R6 is DNP", True),
        ("Notes", "R2 DNP", True),
        ("Notes", "DNP: R1", False),
        ("Config", "-hi, dnf", False),
    ],
)
def test_marks(heading, text, fitted):
    bom = f'Ref,Value,{heading}\nU1,CAT32,\nR1,1k5,"{text}"\n'
    document = result("check - --ma 15 --ref rset=R1", stdin=bom)
    assert ("ref-not-fitted" not in rules(document)) == fitted
    assert "fitting-ambiguous" not in rules(document)
    if not fitted:
        assert f"its {heading} field is '{text}'" in document["findings"][0]["message"]
    if not heading.startswith(("Footprint", "Datasheet", "Notes")):
        board = with_fields(BOOST, "R1", {heading: text})
        assert ("rset-open" not in rules(check(board, "--ma 15", writers.netlist8))) == fitted


@pytest.mark.parametrize(
    ("headings", "cells", "severity"),
    [
        ("DNP", "-- mixed values --", "error"),
        ("DNP", '"DNP,"', "error"),
        ("Fitted", '"Yes, No"', "error"),
        ("Populate", "TBD", "error"),
        ("DNP,Fitted", "DNP,Yes", "error"),
        ("Lite:DNP", "1", "error"),
        ("Notes", "DNP on rev A", "warning"),
    ],
)
def test_an_ambiguous_mark_is_called_ambiguous(headings, cells, severity):
    bom = f'Ref,Value,{headings}\nU1,CAT32\n"R1,R2",1k5,{cells}\n'
    document = result("check - --ma 15 --ref rset=R1", stdin=bom)
    assert rules(document) == {"fitting-ambiguous": severity}
    assert rules(result("bom -", stdin=bom)) == {"fitting-ambiguous": "warning"}


def test_a_wrong_current_names_the_mark_that_it_rests_on():
    board = changed(BOOST, R1="3k 1%", R2=two("3k 1%", "N30", "GND", fields=(("Installed", "NU"),)))
    (finding,) = check(board, "--ma 15")["findings"]
    assert "R2 is not fitted (its Installed field is 'NU')" in finding["message"]


def test_text_variables_come_from_the_board_and_its_project(files):
    text = writers.kicad9(changed(BOOST, R1="${RSET} ${TOL}"))
    text = text.replace('(net 0 "")', '(property "RSET" "1k5") (property "TOL" "1%")')
    files({"b.kicad_pcb": text})
    assert currents(result("check b.kicad_pcb")) == [("U1", 15)]
    files({"b.kicad_pro": json.dumps({"text_variables": {"RSET": "${OHMS}", "OHMS": "3k"}})})
    assert currents(result("check b.kicad_pcb")) == [("U1", 7.5)]
    files({"b.kicad_pro": "{"})
    assert "b.kicad_pro: " in refusal("check b.kicad_pcb")


@pytest.mark.parametrize(
    ("value", "ma"),
    [
        ("${Resistance}", 7.5),
        ("${R9:VALUE}", 0.225),
        ("${NONE}", None),
        ("${VALUE}", None),
        ("1k${NONE}", None),
        ("${NONE} 1k5", None),
        ("${A}", None),
    ],
)
def test_a_variable_may_be_a_field_and_an_unknown_one_is_no_value(value, ma):
    fields = {"A": "${B}${B}", "B": "${A}${A}"} | ({"Resistance": "3k"} if ma == 7.5 else {})
    document = check(with_fields(changed(BOOST, R1=value), "R1", fields))
    assert currents(document) == [("U1", ma)]
    assert ("value-unreadable" in rules(document)) == (ma is None)


def value(text):
    return f'(field (name "Value") (value "{text}"))'


@pytest.mark.parametrize("flags", ["", "--ref driver=U1"])
@pytest.mark.parametrize(("chip", "fails"), [("CAT32", True), ("LT1932", False)])
def test_a_variant_has_the_limits_of_the_chip_that_it_fits(flags, chip, fails):
    """Four LEDs of 5.5 V are over the CAT32's 20 V, and under the LT1932's 36 V."""
    board = changed(BOOST, U1="LT1932", D9="MBR0540", C2="1uF 50V X7R")
    text = kicad10(board, U1=value(chip))
    document = result(f"check - --part lt1932 --ma 15 --vf 5.5 {flags}", stdin=text)
    assert (rules(document).get("switch-voltage") == "error") == fails
    assert "driver-mismatch" not in rules(document)


def test_one_of_two_drivers_keeps_its_design_when_a_variant_changes_it():
    first = changed(BOOST, U1="LT1932", D9="MBR0540", C2="1uF 50V X7R")
    second = {
        f"{ref}0": item._replace(pins=tuple((*pin, net and f"B{net}") for *pin, net in item.pins))
        for ref, item in first.items()
    }
    text = kicad10(first | second, U1=value("CAT32"))
    document = result("check - --part lt1932 --ma 15 --vf 5.5", stdin=text)
    assert [finding["ref"] for finding in found(document, "switch-voltage")] == ["U1"]


def test_a_variant_with_an_unknown_chip_is_never_silent():
    text = kicad10(BOOST, U1=value("IC-0042"), R1=value("330R 1%"))
    assert rules(result("check - --part cat32 --ma 15", stdin=text)) == {"not-checked": "warning"}
    named = rules(result("check - --part cat32 --ma 15 --ref driver=U1", stdin=text))
    assert (named["driver-mismatch"], named["led-current-rating"]) == ("warning", "error")
    other = BOOST["U1"]._replace(value="TPS61160", dnp=True)
    text = kicad10(changed(BOOST, U2=other), U1="(dnp yes)", U2="(dnp no)")
    assert rules(result("check - --ma 15", stdin=text)) == {"not-checked": "warning"}


def test_a_reported_mismatch_has_no_follow_on_errors_in_a_variant():
    text = kicad10(changed(BOOST, U1="TPS61160"), R1=value("330R 1%"))
    document = result("check - --part cat32 --ma 15 --ref driver=U1", stdin=text)
    assert [f["rule"] for f in document["findings"] if f["severity"] != "note"] == [
        "driver-mismatch"
    ]


@pytest.mark.parametrize("method", ["rset-pwm", "dc --low 2"])
def test_a_variant_keeps_the_dimming_method(method):
    board = changed(BOOST, R1="1k58 1%", R2=two("32k4 1%", "N30", "N12"))
    line = f"check - --part cat32 --ma 15 --vmax 3.3 --method {method}"
    # 3.3 V × 2.26 kΩ / 5.5 kΩ is 1.36 V, on a pin that allows 1 V.
    text = kicad10(board, R1=value("2k26 1%"), R2=value("3k24 1%"))
    assert rules(result(line, stdin=text))["logic-absolute"] == "error"
    document = result(line, stdin=kicad10(board, R2="(dnp yes)"))
    assert not any("In variant" in finding["message"] for finding in document["findings"])


@pytest.mark.parametrize("name", ["Standard", "std", "BASE", "main", "default"])
def test_the_usual_names_of_the_default_build(name):
    board = with_fields(BOOST, "R1", {"Variant": name})
    for flags in ("", f"--variant {name}"):
        document = check(board, f"--ma 15 {flags}")
        assert (builds(document), rules(document)) == ([(None, 15)], {})


@pytest.mark.parametrize("name", ["Base", "Default", "default", "standard"])
def test_no_variant_replaces_the_default_build(name):
    declared = kicad10(BOOST, R1=value("3k 1%")).replace("Bright", name)
    headings = (f"{name}:Value", f"kicost.{name}:value")
    in_fields = [writers.kicad9(with_fields(BOOST, "R1", {h: "3k 1%"})) for h in headings]
    for text in (declared, *in_fields):
        assert builds(result("check - --ma 15", stdin=text)) == [(None, 15), (name, 7.5)]
        assert builds(result(f"check - --variant {name}", stdin=text)) == [(name, 7.5)]
        assert builds(result("check - --variant '< Default >'", stdin=text)) == [(None, 15)]


def fitted(text, variant=""):
    rows = result(f"bom - --variant '{variant}'", stdin=text)["bom"]["components"]
    return " ".join(row["ref"] for row in rows if row["fitted"])


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("+standard", "+Pro", {"": "R1", "STANDARD": "R1", "pro": "R2"}),
        ("+standard", "-standard", {"": "R2", "standard": "R1"}),
        ("", "-base", {"": "R1 R2", "base": "R1"}),
        ("+base", "+main", {"": "", "base": "R1", "main": "R2"}),
        ("+default", "+standard", {"": "R1", "standard": "R2"}),
        ("+Lite 5V", "+Lite,+Lite NC", {"": "", "lite 5v": "R1", "Lite": "R2", "Lite NC": "R2"}),
    ],
)
def test_the_builds_that_selectors_describe(first, second, expected):
    text = f"Ref;Value;Config\nR1;1k;{first}\nR2;2k;{second}\n"
    assert {name: fitted(text, name) for name in expected} == expected
    assert "unknown variant" in refusal("bom - --variant regular", stdin=text)


def test_an_exact_name_wins():
    text = kicad10(BOOST, R1="(dnp yes)").replace(
        "(variants", '(variants (variant (name "BRIGHT"))'
    )
    assert ["R1" in fitted(text, name) for name in ("BRIGHT", "Bright")] == [True, False]


def test_a_variant_clears_only_the_flag_that_it_names():
    text = kicad10(BOOST, R1="(exclude_from_board no)").replace("(attr smd)", "(attr smd dnp)")
    assert fitted(text, "Bright") == ""


def test_a_selector_with_an_unknown_variable_is_ambiguous():
    document = check(with_fields(BOOST, "R1", {"Config": "+${BUILD}"}), "--ma 15")
    assert rules(document) == {"fitting-ambiguous": "warning"}


def test_the_variants_name_is_a_text_variable():
    fields = {"R": "1k5 1%", "RBright": "3k 1%"}
    text = kicad10(with_fields(changed(BOOST, R1="${R${VARIANT}}"), "R1", fields))
    assert builds(result("check - --ma 15", stdin=text)) == [(None, 15), ("Bright", 7.5)]


@pytest.mark.parametrize("ref", ["R1", "C2", "D2", "U1"])
def test_what_only_a_variant_has_is_reported_with_the_flag(ref):
    board = with_fields(BOOST, ref, {"Variant": "Pro"})
    assert any("--variant Pro" in f["message"] for f in check(board, "--ma 15")["findings"])
    assert rules(check(board, "--ma 15 --variant Pro")) == {}
