"""A component's kind and traits. The diodes' figures are from their makers' tables."""

import pytest

from ledcalc.boards.components import traits
from ledcalc.boards.components.kinds import kind_of
from ledcalc.boards.records import Component, Pin


def component(ref, value="", pins=2, **fields):
    names = [""] * pins if isinstance(pins, int) else pins.split()
    wired = tuple(Pin(str(n), name, f"N{n}") for n, name in enumerate(names, 1))
    texts = tuple(pair for pair in {"value": value, **fields}.items() if pair[1])
    return Component(ref, 1, texts, pins=wired)


@pytest.mark.parametrize(
    ("kind", "part"),
    [
        ("bead", component("L4", "600R", mpn="BLM18AG601SN1D")),
        ("bead", component("L4", "742792040")),
        ("bead", component("L4", "120R@100MHz")),
        ("bead", component("FB1", "600 ohm")),
        ("inductor", component("L1", "6.8uH", mpn="BLM18AG601SN1D")),
        ("fuse", component("F1", "200mA", footprint="R_1206_3216Metric")),
        ("switch", component("SW1", "RESET")),
        ("switch", component("BOOT", "RKB", 4, symbol="SWITCH_TACT_SMT")),
        ("other", component("U2", "TS5A3159", 6, symbol="Analog_Switch:TS5A3159")),
        ("battery", component("BT1", "CR2032")),
        ("battery", component("B1", "2xAA", footprint="Battery:BatteryHolder_2xAA")),
        ("other", component("U2", "MCP73831", 5, symbol="Battery_Management:MCP73831")),
        ("connector", component("U4", "LCD", 40, footprint="Connector_FFC-FPC:TE_4-1734839-0")),
        ("connector", component("JP1", "HEADER-1X2")),
        ("jumper", component("JP1", "Jumper", footprint="PinHeader_1x02_P2.54mm")),
        ("connector", component("J1", "LED+", 1, footprint="TestPoint:TestPoint_Pad_D1.5mm")),
        ("probe", component("DCLK", "", 1, footprint="TestPoint:TestPoint_Pad_D1.5mm")),
        ("transistor", component("U7", "SI2323DS", "G S D")),
        ("zener", component("D1", "ESD5302F", 3)),
        ("zener", component("D1", "SMF12CA", footprint="D_SOD-123F")),
        ("capacitor", component("R25", "100nF", footprint="C_0603_1608Metric")),
    ],
)
def test_the_kind_comes_from_all_the_evidence(kind, part):
    assert kind_of(part) == kind


@pytest.mark.parametrize(
    ("name", "two_way", "working", "breakdown"),
    [
        ("SMAJ5.0A", False, 5, (6.4, 7.0)),
        ("SMBJ24CA", True, 24, (26.7, 29.5)),
        ("SMF5V0A-E3-08", False, 5, (6.4, 7.1)),
        ("P6KE24", False, 19.4, (21.6, 26.4)),
        ("1.5KE15C", True, 12.1, (13.5, 16.5)),
        ("PESD5V0S1BA,115", True, 5, (5.5, 9.5)),
        ("PESD24VL1BA", True, 24, (25.4, 30.3)),
        ("ESD9B5.0ST5G", True, 5, (5.8, 7.8)),
        ("TVS 5V", None, 5, (6.4, 7.0)),
    ],
)
def test_a_tvs_diodes_voltages(name, two_way, working, breakdown):
    diode = component("D1", name)
    clamp = traits.clamp(diode)
    assert (kind_of(diode), clamp.is_tvs, clamp.two_way) == ("zener", True, two_way)
    assert clamp.working == pytest.approx(working, rel=0.01)
    assert breakdown[0] <= clamp.breakdown <= breakdown[1]


def test_a_zener_and_a_clamp_of_unknown_voltage():
    assert traits.clamp(component("D1", "SMBJ5349B")) == (False, False, 12, 12, 12)
    assert traits.clamp(component("D1", "24V")) == (False, False, 24, 24, 24)
    assert traits.clamp(component("D1", "ESD5302F")) == (True, None, None, None, None)
    assert traits.clamp(component("D1", "D_TVS", "A1 A2")) == (True, True, None, None, None)


@pytest.mark.parametrize(
    ("jumper", "joined"),
    [
        (component("JP1", "SolderJumper_2_Bridged", footprint="SolderJumper-2_P1.3mm_Open"), ""),
        (component("JP1", footprint="SolderJumper-2_P1.3mm_Bridged2Bar_Pad1.0x1.5mm"), "12"),
        (component("JP1", pins=3, footprint="SolderJumper-3_P1.3mm_Bridged12_Pad"), "12"),
        (component("JP1", pins=3, footprint="SolderJumper-3_P1.3mm_Bridged123"), "123"),
        (component("SJ1", footprint="SOLDERJUMPER_CLOSEDWIRE"), "12"),
        (component("SJ1", "+25mA", footprint="SOLDERJUMPER_ARROW_NOPASTE"), ""),
        (component("JP1", "Jumper", footprint="PinHeader_1x02_P2.54mm"), None),
    ],
)
def test_the_pins_that_a_jumper_joins(jumper, joined):
    pins = traits.bridged_pins(jumper)
    assert (None if pins is None else "".join(pin.number for pin in pins)) == joined


def test_which_capacitors_are_polarised():
    assert traits.is_polarised(component("C1", "4.7uF", footprint="Lib:CP_EIA-3216-18_Kemet-A"))
    assert traits.is_polarised(component("C1", "TAJA106K016RNJ"))
    assert traits.is_polarised(component("C1", "10u", "+ -"))
    assert not traits.is_polarised(component("C1", "1u", description="Unpolarized capacitor"))
    assert not traits.is_polarised(component("C1", "1u X7R", footprint="CP_EIA-3216-18"))


def test_a_chip_has_three_pins_or_more():
    assert traits.is_chip(component("U1", "MAX809", 3), "other")
    assert not traits.is_chip(component("U$1", "BUZZER"), "other")
    assert not traits.is_chip(component("J1", "USB", 5), "connector")


@pytest.mark.parametrize("name", ["LESD5Z5.0CT1G", "ESD5Z5.0C"])
def test_a_two_way_esd_diode_is_not_taken_for_its_one_way_sibling(name):
    assert traits.clamp(component("D1", name)).two_way is None
