"""The numbers and the advice in findings, against values that are calculated by hand."""

import pytest
from support import result, rules, run

LOGIC = "cat32 --method logic --rset 4k5 --rdim 2k25"  # 22.5 V / R gives 5 mA, and 10 mA more
# 15 mA + 22.5 V / 45 kΩ = 15.5 mA, less 225 × VMAX / 45 kΩ, which is 5 mA per volt.
DC = "cat32 --method dc --rset 1k5 --rdim 45k"
# Two strings of 10 mA ± 5% differ by 1 mA, which four white LEDs turn into
# 4 × (0.175 V × ln(10.5 / 9.5) + 5.6 mV) = 92 mV. The rest of 4 × 0.2 V needs 708 Ω.
STRINGS = "cat32 --ma 20 --strings 2 --led-type white --vf 3.2..3.4 --ballast"
SAYS = [
    (f"{STRINGS} 700", "string-ballast", "The ballast is too small"),
    # 75 V / 3 kΩ = 25 mA, and 75 V / 5 kΩ = 15 mA.
    ("cat3647 --ma 20 --rset 3k", "current-target", "3 kΩ gives 25 mA, 25% over the wanted 20 mA"),
    ("cat3647 --ma 20 --rset 5k", "current-target", "gives 15 mA, 25% under the wanted 20 mA"),
    ("cat32 --ma 15 --rset 1k", "current-target", "ma_tol allows 5%. Fit 1.5 kΩ (E96)."),
    (f"{LOGIC} --ma 20", "current-target", "RMIN of 4.5 kΩ and RINCR of 2.25 kΩ give 15 mA"),
    # RMIN stays, and RINCR adds 15 mA. With --low 10, both are 22.5 V / 10 mA, or 2.26 kΩ in E96.
    (f"{LOGIC} --ma 20", "current-target", "Fit RMIN 4.5 kΩ and RINCR 1.5 kΩ"),
    (f"{LOGIC} --ma 20 --low 10", "current-target", "Fit RMIN 2.26 kΩ and RINCR 2.26 kΩ"),
    # The band is 12.5 mA / 1.01 to 17.5 mA / 0.99, a ratio of 1.428. 16 / 14 is 1.143.
    (
        "cat32 --rset 1k5 --ma-min 14 --ma-max 16",
        "current-min",
        "is 42.8% wide, and the limits are 14.3% apart, so no resistor",
    ),
    ("cat32 --rset 1k5 --ma-min 14 --ma-max 21", "current-min", "50% apart. Raise the current"),
    ("cat32 --rset 1k5 --ma-min 14", "current-min", "Raise the current, or widen the limit."),
    ("cat32 --rset 1k5 --ma-max 16", "current-max", "Lower the current, or widen the limit."),
    ("cat32 --rset 1k5 --ma-max 16 --strings 2", "current-max", "of all strings is 17.68 mA"),
    # The message gives the end of the range that is furthest past the limit.
    ("cat32 --ma 5 --vin 1.5..1.9", "supply-range", "is 1.5 V, 500 mV under the minimum of 2 V"),
    (
        "cat32 --ma 15 --leds 6 --vin 2.1 --inductor 22u",
        "duty-max",
        "points over the maximum of 90%",
    ),
    ("cat32 --ma 40 --vin 2.5 --inductor 6u8", "peak-current", "Use a larger inductor"),
    ("cat32 --ma 40 --vin 2 --inductor 10u", "peak-current", "Raise the supply"),
    # 4 × 3.59 V + 0.12 V + 100 Ω × 15 mA = 15.98 V, and 16.25 V at the top of the band, 17.68 mA.
    (
        "cat32 --rset 1k5 --leds 4 --vf 3.59 --ballast 100 --cout-rating 16",
        "capacitor-rating",
        "under the 16.25 V across it at full scale, with tolerances. Fit one rated 25 V",
    ),
    ("cat3636 --ma-a 5 --ma-b 20", "current-step", "Bank A gets 4 mA, not 5 mA"),
    ("cat3636 --ma-a 20 --ma-b 5 --ma-c 5", "current-step", "Banks B and C get 4 mA, not 5 mA"),
    ("cat3636 --ma-a 1 --ma-b 20", "current-range", "up to 3.75 mA or the high one from 2 mA"),
    ("set3643 --ma 20 --level 1%", "level-range", "the dimmest lit level is 3.125%"),  # 1/32
    ("set3643 --ma 20 --level 40%", "level-range", "gives 50%: the nearest levels are 25% and 50%"),
    (f"{DC} --vmax 2", "level-range", "dims to 5.5 mA, not to 0 mA"),
    (f"{DC} --vmax 2 --low 8", "level-range", "dims to 5.5 mA, not to 8 mA"),
    (f"{LOGIC} --low 8", "level-range", "dims to 5 mA, not to 8 mA"),
    (f"{LOGIC} --level 50%", "level-range", "of 7.5 mA gives 5 mA: the only steps are 5 and 15 mA"),
    (f"{LOGIC} --low 5.4", "level-range", "not to 5.4 mA"),  # 5% of the low step is 0.27 mA
    (f"{DC} --vmax 2.5", "total-current-min", "is 3 mA, 2 mA under"),
    (f"{DC} --vmax 2.5", "total-current-min", "with --low 5,"),
    ("set3643 --ma 20 --level 1%", "level-range", "of 1% gives 3.125%"),
    ("set3643 --ma 20 --level 1%", "level-range", "Lower the full scale"),
    ("set3643 --ma 20 --level 0%", "level-range", "Hold EN/DIM low"),
    ("cat32 --rset 1k5 --ma-min 14 --ma-max 16", "current-max", "band of 12.38 to 17.68 mA"),
    ("cat32 --ma 15 --leds 3 --vf 3 --cout-rating 10", "capacitor-rating", "datasheet calls for"),
    ("cat3647 --ma 20 --cout-rating 5.5", "capacitor-rating", "the 6 V that an open LED can"),
    ("cat3647 --ma 20 --open-leds 1", "open-led", "1 LED is open"),
    ("cat3647 --ma 20 --open-leds 2", "open-led", "2 LEDs are open"),
    # 2 × 4 × 30 mA + 2.4 mA is 242.4 mA in 2x, and 8% more current passes 250 mA.
    ("cat3604v --ma 30 --vf 3.5 --vin 2.6", "input-current-limit", "at 2.6 V in 2x, "),
    ("cat3636 --ma-a 5", "current-step", "Ask for 4 mA."),
    ("cat3647 --rset 5k --level 30mA", "level-range", "30 mA is above the full scale of 15 mA"),
    ("cat3647 --ma 20 --open-leds 1", "open-led", "ignores an open channel"),
    ("cat3636 --ma 20 --open-leds 1", "open-led", "climb to its highest mode"),
    # 15.5 mA less 5 mA per volt, as above.
    (
        "cat32 --method rset-pwm --rset 1k5 --rdim 45k --vmax 3.3 --logic 2",
        "logic-low",
        "dims only to 5.5 mA",
    ),
    ("cat3636 --ma 32 --vf 1.3 --vin 5.5 --ambient 135", "thermal-shutdown", "lights only once"),
    # At 26.5 V, 1 µF in 1206 keeps about 76%, and in 0805 about 43%: under half.
    ("lt1932 --ma 10 --leds 8 --cout-case 0402", "capacitor-bias", "Fit 1 µF in 1206"),
]
SILENT = [
    (f"{LOGIC} --level 97%", "level-range"),  # 15 mA is within 5% of it
    ("cat32 --ma 15 --cout 10u --cout-case 0805", "capacitor-bias"),
    (f"{STRINGS} 715", "string-ballast"),
    (f"{DC} --vmax 2 --low 5", "level-range"),  # 5% of full scale is 0.775 mA
    # Where the part cannot run at all, it has no peak current to report.
    ("cat32 --ma 40 --vin 2 --inductor 10u --dcr 10", "peak-current"),
    ("cat32 --ma 15 --level 50% --method shdn", "level-method"),
    (f"{DC} --vmax 2 --low 5.5", "level-range"),
    (f"{DC} --vmax 3.3", "level-range"),
    (LOGIC, "level-range"),
    ("cat32 --method rset-pwm --ma 15 --vmax 3.3 --logic 3.3", "logic-low"),
    ("cat32 --ma 15", "level-method"),
    ("cat32 --rset 750 --strings 2", "erratum"),  # the disputed row matters only over 30 mA
    ("cat3636 --ma-a 2", "erratum"),  # 2 mA is in both ranges
    ("cat3636 --ma-a 20", "erratum"),
]


def messages(line, rule):
    return [row["message"] for row in result(line)["findings"] if row["rule"] == rule]


@pytest.mark.parametrize(("design", "rule", "words"), SAYS)
def test_a_finding_says(design, rule, words):
    assert words in " ".join(messages(f"check --part {design}", rule))


@pytest.mark.parametrize(("design", "rule"), SILENT)
def test_a_rule_is_silent(design, rule):
    assert messages(f"check --part {design}", rule) == []


@pytest.mark.parametrize("design", ["cat32 --rset 700 --strings 2", "cat3636 --ma-a 1"])
def test_an_erratum_is_noted_where_it_changes_the_result(design):
    assert len(messages(f"check --part {design}", "erratum")) == 1


@pytest.mark.parametrize(
    ("flags", "rule", "words"),
    [
        # At 500 Hz the period is 2 ms, and 800 µs off leaves 60%. 1 / 400 µs is 2.5 kHz.
        ("--pwm 500 --duty 75", "pwm-off-time", "is 500 µs, under the minimum of 800 µs at 500 Hz"),
        ("--pwm 500 --duty 75", "pwm-off-time", "from 0% to 60%, or use 2.5 kHz or more"),
        ("--pwm 1k --duty 25", "pwm-off-time", "is 750 µs, over the maximum of 400 µs at 1 kHz"),
        ("--pwm 1k --duty 25", "pwm-off-time", "from 60% to 100%"),
        ("--pwm 100k --duty 5", "pwm-on-time", "is 500 ns, and the LEDs take 1 µs"),
    ],
)
def test_a_pwm_finding_says(flags, rule, words):
    assert words in " ".join(messages(f"dim --part cat3604v {flags}", rule))


@pytest.mark.parametrize(
    "flags", ["1k --duty 60", "500 --duty 60", "1k --duty 0", "500 --duty 100"]
)
def test_pwm_exactly_on_a_limit_or_steady_is_allowed(flags):
    assert rules(result(f"dim --part cat3604v --pwm {flags}")) == {}


def test_a_boosts_pwm():
    # 1% of 25 µs is 250 ns, and a cycle at 0.8 MHz takes 1.25 µs.
    (message,) = messages("dim --part cat32 --pwm 40k --duty 1", "pwm-on-time")
    assert "is 250 ns, and one switching cycle takes up to 1.25 µs" in message
    assert rules(result("dim --part cat32 --pwm 5k --duty 0")) == {}


def test_the_share_of_time_lit_in_thermal_shutdown():
    # In 1x, 5.5 V × 193.5 mA − 6 × 1.3 V × 32 mA = 0.815 W, so the die heads for 160.7 °C.
    # It heats for ln(30.7 / 10.7) = 1.05 time constants, and cools for ln(30 / 10) = 1.10.
    line = "check --part cat3636 --ma 32 --vf 1.3 --vin 5.5 --ambient 120"
    assert "cooled to 130 °C, so it lights about 49% of" in messages(line, "thermal-shutdown")[0]


def test_a_weaker_finding_stays_where_the_stronger_one_is_not_broken():
    line = "sweep --part cat3647 --ma 20 --axis vin=5.7..6.1:2"
    broken = [row["broken"] for row in result(line)["sweep"]["points"]]
    assert broken == [["supply-range"], ["supply-absolute"]]


@pytest.mark.parametrize(
    ("diode", "words"),
    [
        # Four LEDs need 4 × 3.3 V + 0.12 V = 13.32 V, and the diode carries their 15 mA.
        ("Schottky 20V 14mA", "rated 14 mA, under the 15 mA"),
        ("Schottky 20V 16mA", None),
        ("Schottky 13V 500mA", "rated 13 V, not over the 13.32 V"),
        ("Schottky 14V 500mA", None),
    ],
)
def test_a_diodes_ratings(files, diode, words):
    files({"bom.csv": f"Reference,Value\nU1,CAT32\nR1,1k5\nD1,{diode}\n"})
    found = messages("check bom.csv --ma 15 --leds 4 --ref rset=R1,diode=D1", "diode-rating")
    assert [words in message for message in found] == ([True] if words else [])


def test_one_open_led_does_not_fail_a_pump():
    assert rules(result("check --part cat3647 --ma 20 --open-leds 1")) == {}


@pytest.mark.parametrize(
    ("flags", "noted"), [("--rset 1k69", True), ("--rset 1k5", False), ("--ma 15", False)]
)
def test_a_resistor_from_the_misprinted_gain_is_noticed(flags, noted):
    # 255 × 0.1 V / 15 mA is 1.7 kΩ. The table shows the erratum only for such a value.
    assert ("255" in run(f"rset --part cat32 {flags}").out) == noted


@pytest.mark.parametrize(
    ("value", "expected"),
    [("1uF 16V X7R", set()), ("1uF 16V Y5V", {"capacitor-dielectric"})],
)
def test_a_capacitors_dielectric(files, value, expected):
    files({"bom.csv": f"Reference,Value\nU1,CAT32\nR1,1k5\nC2,{value}\n"})
    assert set(rules(result("check bom.csv --ma 15 --leds 4 --ref rset=R1,cout=C2"))) == expected
