"""Which channel a replay takes as the pin, and when it warns of another."""

import pytest
from replay.waves import DC, RSET_PWM, message, vcd
from support import refusal, result, rules

HIGH = [2000, 9000]
MISSED = {"target-missed": "error"}


def columns(names, flat=0):
    """The first channel is flat, and the last rises."""
    count = names.count(",")
    rows = (f"{n / 1000},{f'{flat},' * count}{3.7 * (n > 1)}\n" for n in range(5))
    return f"Time (s),{names}\n{''.join(rows)}"


@pytest.mark.parametrize("supply", ["VIN (V)", "VOUT", "V_bat", "+3V3", "LED_VCC"])
@pytest.mark.parametrize("pin", ["EN", "EN/SET", "nSHDN", "VIN_EN"])
def test_a_flat_pin_is_not_passed_over_for_a_supply(pin, supply):
    document = result("replay - --part cat32 --to 100%", stdin=columns(f"{pin},{supply}"))
    assert (document["replay"]["channel"], rules(document)) == (pin, MISSED)


def test_a_flat_channel_with_a_neutral_name_needs_the_option():
    assert "only a supply has edges" in refusal("replay - --part cat32", stdin=columns("CH1,VIN"))
    found = result("replay - --part cat32 --channel VIN", stdin=columns("EN,VIN"))
    assert (found["replay"]["state"], rules(found)) == ("on", {})


def test_a_supply_that_rises_too_does_not_hide_the_pin():
    capture = "Time (s),VIN,CH2\n0,0,0\n0.001,3.7,0\n0.002,3.7,3.3\n0.003,3.7,3.3\n"
    assert result("replay - --part cat32", stdin=capture)["replay"]["channel"] == "CH2"


@pytest.mark.parametrize(
    ("flags", "names", "flat", "warned"),
    [
        ("cat32", "EN,SDA", 0, True),
        ("cat32", "EN,SDA", 3.3, True),
        ("cat32", "RADIO_EN,SHDN", 0, False),
        ("cat3647", "EN/DIM,SPI_EN", 0, True),
        ("cat3647", "EN,MOTOR_EN", 0, True),
        ("cat3647", "EN,LED_EN", 0, True),
        ("cat3647", "DIM,spiEn", 0, True),
        ("cat3647", "PANEL_EN,MOTOR_EN", 0, True),
        ("cat32", "SHDN,BUCK_EN", 3.3, True),
        (RSET_PWM, "PWM,FAN_PWM", 0, True),
        (RSET_PWM, "FAN_PWM,PWM", 0, False),
        *(
            ("cat3647", f"{other},{name}", 0, False)
            for other in ("SPI_EN", "5V_EN")
            for name in ("EN/DIM", "ledEn", "CAT3647_EN", "PA5_EN", "BL_EN_N")
        ),
        ("cat32", "D0,D1", 0, False),
        (RSET_PWM, "SHDN,PWM", 0, True),
        (RSET_PWM, "SHDN,PWM", 3.3, False),
        (RSET_PWM, "SHDN,PWM", "X", True),
        (RSET_PWM, "RSET,TRIG", 3.3, True),
        (RSET_PWM, "PWM,TRIG", 0, True),
        (RSET_PWM, "RSET,SHDN", 0, False),
        (f"{RSET_PWM} --pin rset", "RSET,SHDN", 0, True),
        (DC, "RSET,TRIG", 0, True),
        *((DC, f"D0,{name}", 0, True) for name in ("RSET", "CTRL", "VDIM", "DAC_OUT", "VADJ")),
        (f"{DC} --pin shdn", "D0,CTRL", 0, False),
        (DC, "D0,SHDN_CTRL", 0, False),
        (f"{DC} --pin shdn", "D0,RSET", 0, False),
        ("cat3647", "RSET,D0", 0, False),
        ("cat3647", "DIM,EN", 0, False),
        ("cat3647", "EN,DIM", 0, True),
        ("cat3647", "PWM,D0", 0, False),
        ("cat32", "PWM,D0", 0, True),
        ("cat3636", "SET,D0", 0, True),
        *(("cat3647", f"{name},TRIG", 0, True) for name in ("DIM", "LEDEN", "ledEn", "BLEN")),
        *(("cat3647", f"{name},TRIG", 0, False) for name in ("OPEN", "GREEN", "SENSE", "LEN")),
        *(("cat3647", "EN,TRIG", cell, True) for cell in ("X", "", "0x1", "idle", 0.8)),
    ],
)
def test_a_flat_enable_beside_another_signal(flags, names, flat, warned):
    document = result(f"replay - --part {flags}", stdin=columns(names, flat))
    assert rules(document).get("capture-channel") == ("warning" if warned else None)


def test_a_floating_pin_in_a_vcd_is_not_passed_over_silently():
    capture = vcd(HIGH, header='$var wire 1 " EN $end\n', name="TRIG").replace("#0\n", '#0\nz"\n')
    document = result("replay - --part cat3647 --to 100%", stdin=capture)
    assert "'EN' is named as EN/DIM and has no edges" in message(document, "capture-channel")


def test_a_flat_control_signal_is_not_passed_over_for_a_supply():
    found = result(f"replay - --part {RSET_PWM}", stdin=columns("RSET,VIN"))["replay"]
    assert (found["channel"], found["pin"]) == ("RSET", "RSET")
