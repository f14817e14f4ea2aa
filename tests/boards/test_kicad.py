"""What KiCad's boards and netlists say of pins, nets, ties and fields."""

import pytest

from ledcalc.boards import builds, reading
from ledcalc.boards.components.kinds import kind_of
from ledcalc.boards.ties import joined_pins


def only_component(text):
    (component,) = builds.build(reading.read(text.encode(), "b")).components
    return component


def footprint(body, name="Lib:X", ref="D1", value="X"):
    labels = f'(property "Reference" "{ref}") (property "Value" "{value}")'
    return only_component(f'(kicad_pcb (footprint "{name}" {labels} {body}))')


@pytest.mark.parametrize(
    ("written", "names"),
    [
        (["K_1", "A_2"], ["K", "A"]),
        (["LED_1_1", "~_2", "3"], ["LED_1", "", "3"]),
        (["LED_1", "GND"], ["LED_1", "GND"]),
        (["Pin_1", "Pin_2"], ["Pin_1", "Pin_2"]),
        (["Pin_1_1", "Pin_2_2"], ["Pin_1", "Pin_2"]),
    ],
)
def test_kicad_10s_pin_suffix_is_removed_once(written, names):
    pins = list(enumerate(written, 1))
    pads = "".join(f'(pad "{n}" smd (net "N") (pinfunction "{name}"))' for n, name in pins)
    nodes = "".join(f'(node (ref "D1") (pin "{n}") (pinfunction "{name}"))' for n, name in pins)
    netlist = f'(export (components (comp (ref "D1"))) (nets (net (name "N") {nodes})))'
    for component in (footprint(pads), only_component(netlist)):
        assert [pin.name for pin in component.pins] == names


@pytest.mark.parametrize(
    ("written", "net"),
    [('"0"', "0"), ('3 "0"', "0"), ("3 0", "0"), ("0", None), ('0 ""', None), ('""', None)],
)
def test_a_net_may_be_named_0(written, net):
    assert footprint(f'(pad "1" smd (net {written}))').pins[0].net == net


@pytest.mark.parametrize(
    ("ref", "name", "value", "more", "groups"),
    [
        ("X1", "My:Star", "X", '(net_tie_pad_groups "1, 2" "3,4") (attr dnp)', ["12", "34"]),
        ("NT1", "NetTie:NetTie-4_SMD", "X", '(net_tie_pad_groups "2, 3")', ["23"]),
        ("NT1", "NetTie:NetTie-4_SMD", "X", "(attr dnp)", ["1234"]),
        ("JP1", "Jumper:SolderJumper-3_P1.3mm_Bridged12_Pad1.0x1.5mm", "DNP", "", ["12"]),
        ("JP1", "Jumper:SolderJumper-3_P1.3mm_Bridged2Bar12_Pad1.0x1.5mm", "X", "", ["12"]),
        ("JP1", "Jumper:SolderJumper-2_P1.3mm_Bridged2Bar_Pad1.0x1.5mm", "X", "", ["1234"]),
        ("JP1", "Jumper:SolderJumper-2_P1.3mm_Open_Pad1.0x1.5mm", "Jumper_2_Bridged", "", []),
        ("JP1", "Connector:PinHeader", "Jumper_3_Bridged12", "", ["12"]),
        ("JP1", "Connector:PinHeader", "Jumper_3_Bridged12", "(attr dnp)", []),
        ("SJ1", "SOLDERJUMPER_CLOSEDWIRE", "X", "", ["1234"]),
        ("U1", "My:Bridged", "X", "", []),
    ],
)
def test_the_pads_that_copper_joins(ref, name, value, more, groups):
    pads = "".join(f'(pad "{n}" smd (net "N{n}"))' for n in range(1, 5))
    component = footprint(pads + more, name, ref, value)
    joined = joined_pins(component, kind_of(component))
    assert ["".join(pin.number for pin in group) for group in joined] == groups


@pytest.mark.parametrize("sheet", [("Sheetname", "LED"), ("Fichier de feuille", "led.kicad_sch")])
def test_a_sheets_fields_are_not_its_components(sheet):
    pairs = [("Voltage", "25V"), sheet, ("Voltage", "3.3V"), ("MPN", "M1"), ("ki_description", "C")]
    properties = "".join(f'(property (name "{name}") (value "{text}"))' for name, text in pairs)
    component = only_component(
        f'(export (components (comp (ref "C1") {properties} (property (name "dnp")))))'
    )
    assert component.all("voltage", "mpn", "description") == ["25V", "C"]
    assert not component.fitted
