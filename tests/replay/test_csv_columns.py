"""CSV captures with more than a time and a pin: other columns, over-range marks and units."""

import random
from itertools import accumulate
from pathlib import Path

import pytest
from replay.waves import burst, events, samples
from support import refusal, result, rules, run

CASES = Path(__file__).parent / "cases"
WIDTHS = [40, 50, *burst(3, 200)]
BITS = samples(WIDTHS)

# Columns that are not the pin, each as a function of the row's number.
OTHERS = {
    "Note": lambda n: "idle",
    "Comment": lambda n: "wait 5 s" if n == 250 else "",
    "First note": lambda n: "" if n else "start",
    "Message": lambda n: '"a, b; c"' if n % 7 else "time",
    "Remark": lambda n: '"two\nlines"' if n % 90 == 0 else '"a;1"',
    "Status": lambda n: "OK" if n % 50 else "OVER",
    "D7-D0": lambda n: f"{n % 2:02X}",
    "Bus": lambda n: f"0x{n % 256:02X}",
    "Port": lambda n: f"{n % 256:02X}",
    "addr[7:0]": lambda n: f"{n % 256:08b}",
    "Time [ms]": lambda n: f"{n / 1000:.3f}",
    "Timestamp": lambda n: "2026-01-02T03:04:05",
    "Time of day": lambda n: f"12:00:{n // 100:02}",
    "Delta [us]": lambda n: "2" if n % 2 else "0",
    "Time [min]": lambda n: f"{n / 6e7:.12f}",
    "Date": lambda n: "02.01.2026",
    "nr": lambda n: str(n),
    "Frame": lambda n: str(n % 100),
    "Supply": lambda n: "ERR" if n == 220 else "3.6",
    "Step": lambda n: f"#{n}",
    "Mark": lambda n: "" if BITS[n] else "# low",
    "Word": lambda n: "$var",
    "PK": lambda n: "00" if n < 250 else "10",
    "Saved": lambda n: "never" if n % 9 else f"2026-01-02 03:04:{n % 60:02}",
    "Load (mA)": lambda n: str(n % 2 * 20),
}


def table(columns, delimiter=","):
    rows = [columns, *([cell(n) for cell in columns.values()] for n in range(len(BITS)))]
    return "".join(delimiter.join(row) + "\n" for row in rows)


def time(n):
    return f"{n * 1e-6:.6f}"


def pin(low="0.02", high="3.3"):
    return lambda n: high if BITS[n] else low


def replayed(text, *flags):
    """The result, which must be the three pulses of WIDTHS."""
    document = result("replay - --part cat3647", *flags, stdin=text)
    assert (document["replay"]["pulses"], document["findings"]) == (3, []), text[:300]
    (pulses,) = events(document, "pulses")
    assert (pulses["time_us"], pulses["duration_us"]) == (90, 25), text[:300]
    return document["replay"]


@pytest.mark.parametrize(
    ("name", "channel"),
    [
        ("rigol-mso", "CH1"),
        ("pico-overrange", "Channel A"),
        ("rs-rtb", "C1"),
        ("pico-de", "Kanal A"),
    ],
)
def test_instruments_exports(name, channel):
    for flags in ([], ["--channel", channel], ["--channel", "column 2"]):
        found = result("replay --part cat3647", CASES / f"{name}.csv", *flags)["replay"]
        assert (found["pulses"], found["channel"]) == (3, channel)


@pytest.mark.parametrize("place", range(3))
@pytest.mark.parametrize("other", OTHERS)
def test_another_column_never_refuses_a_file(other, place):
    columns = [("Time [s]", time), ("EN", pin())]
    columns.insert(place, (other, OTHERS[other]))
    assert replayed(table(dict(columns)))["channel"] == "EN"


@pytest.mark.parametrize("seed", range(40))
def test_columns_in_any_order(seed):
    chance = random.Random(seed)
    columns = [("Time [s]", time), ("EN", pin()), *chance.sample(list(OTHERS.items()), 3)]
    chance.shuffle(columns)
    text = table(dict(columns), delimiter := chance.choice(",;\t"))
    if delimiter != ",":
        text = text.replace(".", ",")
    replayed(chance.choice(["", "Model,X1\nHorizontal Units,s\nPoints,315\n\n"]) + text)
    replayed(text, "--channel", "EN")


def test_text_at_the_end_of_a_row_may_be_missing_or_hold_the_delimiter():
    text = table({"Time [s]": time, "EN": pin(), "Note": lambda n: "" if n % 9 else "set 1,2"})
    replayed(text.replace(",\n", "\n"))
    replayed(table({"Time [s]": time, "EN": lambda n: pin()(n) + ",trigger" * (n % 40 == 0)}))


def test_other_columns_without_a_time_column():
    replayed(table({"Note": OTHERS["Note"], "EN": pin()}), "--rate", "1MHz")
    replayed(table({"EN": pin(), "Bus": OTHERS["Bus"]}), "--rate", "1MHz")
    replayed(table({"a": OTHERS["Note"], "b": pin(), "c": time}).partition("\n")[2])


def test_a_column_that_is_passed_over_is_named():
    text = table({"Time [s]": time, "EN": pin(), "Bus": OTHERS["Bus"], "Note": OTHERS["Note"]})
    assert replayed(text)["unread_columns"] == ["Bus", "Note"]
    assert "not read as levels: 'Bus' and 'Note'" in run("replay - --part cat3647", stdin=text).out
    assert "one column per bit" in refusal("replay - --part cat3647 --channel Bus", stdin=text)
    assert "text such as 'idle'" in refusal("replay - --part cat3647 --channel Note", stdin=text)


def test_a_damaged_pin_is_refused_and_never_replaced_by_another_channel():
    columns = {"Time [s]": time, "EN": lambda n: "oops" if n == 250 else pin()(n)}
    for other in (OTHERS["Note"], lambda n: "3.3"):
        text = table(columns | {"other": other})
        assert ":252: 'oops' is not a number" in refusal("replay - --part cat3647", stdin=text)
    text = table(columns | {"CLK": lambda n: str(n % 2)})
    assert "2 channels have edges" in refusal("replay - --part cat3647", stdin=text)
    assert ":252: 'oops'" in refusal("replay - --part cat3647 --channel EN", stdin=text)


@pytest.mark.parametrize(
    "heading",
    [
        "Time[s], VOUT, Time[s], EN",
        "Time1 (s),VOUT,Time2 (s),EN",
        "VOUT time [s],VOUT,EN time [s],EN",
        "t,VOUT,t,EN",
    ],
)
@pytest.mark.parametrize("other_rows", [2, 20])
def test_each_channel_may_have_its_own_times(heading, other_rows):
    edges = [f"{us / 1e6},{min(n, 7) % 2}" for n, us in enumerate(accumulate(WIDTHS, initial=0))]
    others = [f"{n / 1e3},1" for n in range(other_rows)]
    rows = zip([*others, *[","] * 20], [*edges, *[","] * 20], strict=False)
    text = "\n".join([heading, *map(",".join, rows)]) + "\n"
    replayed(text)
    replayed(text.replace("0.001,1", "oops,1"), "--channel", "EN")


def test_times_to_the_right_of_each_channel():
    text = table({"VOUT": lambda n: "4", "t [s]": lambda n: str(n), "EN": pin(), "t [us]": str})
    replayed(text)


@pytest.mark.parametrize("name", ["T", "X", "PS", "TIME_OUT", "0"])
def test_a_channel_may_be_named_like_a_time(name):
    assert replayed(table({name: pin("0", "1"), "Time [s]": time}))["channel"] == name


@pytest.mark.parametrize(
    ("low", "high"),
    [
        ("-∞", "∞"),
        ("−∞", "+∞"),
        ("0.02", "inf"),
        ("-Infinity", "3.3"),
        ("-1.#INF", "1.#INF00"),
        ("-9.9E+37", "9.9E+37"),
        ("-3.4e38", "1e308"),
        ("NINF", "INF"),
        ("-OVER", "+OVER"),
        ("Under range", "Over range"),
        ("-OL", "OL"),
        ("-unendlich", "+unendlich"),
        ("<-0.5", ">0.5"),
    ],
)
def test_an_over_range_mark_is_high_or_low_by_its_sign(low, high):
    text = table({"Time [s]": time, "EN (mV)" if "INF" in high else "EN": pin(low, high)})
    replayed(text)
    replayed(text.rstrip(), "--threshold", "30%..70%")


def test_noise_is_not_taken_for_the_swing_of_a_clipped_signal():
    text = table({"Time [s]": time, "EN": lambda n: "∞" if BITS[n] else f"0.0{n % 2 * 5}"})
    replayed(text, "--threshold", "30%..70%")


def test_the_scpi_value_for_no_reading_is_a_gap():
    text = table({"Time [s]": time, "EN": lambda n: "9.91E+37" if n == 200 else pin()(n)})
    assert rules(result("replay - --part cat3647", stdin=text)) == {"capture-gap": "warning"}


NAMES = {
    "C1": ["C1 in V", "C1 en V", "C1 (in V)", "C1/V", "C1 / mV", "C1 [Volts]", "C1_mV", "C1(V)"],
    "0": ["0 (Unit: V)", "0 (Unit: mV)", "0 (Einheit: V)", "0（单位：V）"],
    "CH1": ["CH1V", "CH1 V", "CH1 {V}", "CH1 [µV]"],
    "Kanal A": ["Kanal A", "Kanal A (V)", "Kanal A in mV"],
    "Канал A": ["Канал A (В)"],
    "EN/DIM (U1)": ["EN/DIM (U1)", "EN/DIM (U1) [V]"],
    **{name: [name] for name in ("Channel V", "EN_5V", "V(en)", "LED in", "DIV", "N/A", "D[0]")},
    "Channel S": ["Channel S"],
    "Data": ["Data [V]"],
}


@pytest.mark.parametrize(("name", "label"), [(n, label) for n in NAMES for label in NAMES[n]])
def test_a_name_loses_its_unit_and_nothing_else(name, label):
    scale = 1e3 if "mV" in label else 1e6 if "µV" in label else 1
    text = table({"Time [s]": time, label: pin(f"{0.1 * scale}", f"{3.3 * scale}")})
    for flags in ([], ["--channel", name], ["--channel", label]):
        assert replayed(text, *flags)["channel"] == name


@pytest.mark.parametrize("word", ["Temps", "Aika", "时间"])
def test_a_row_of_units_under_headings_in_any_language(word):
    _, _, rows = table({"EN": pin("90", "3300"), "time": str}, ";").partition("\n")
    assert replayed(f"Voie A;{word}\n(mV);(us)\n\n{rows}")["channel"] == "Voie A"


def test_an_unknown_unit_under_the_time_is_refused():
    text = "Time,EN\n(min),(V)\n0,0\n0.5,3\n"
    assert "the unit of 'Time (min)' is unknown" in refusal("replay - --part cat3647", stdin=text)


@pytest.mark.parametrize("delimiter", ",; ")
def test_a_heading_in_a_comment_gives_the_names_and_units(delimiter):
    text = table({"Time [ms]": lambda n: str(n / 1000), "EN [mV]": pin("90", "3300")}, delimiter)
    assert replayed(f"# bench 2\n# {text}")["channel"] == "EN"


def test_a_comment_between_rows_is_not_a_sample():
    text = table({"EN": pin(), "Time [s]": time})
    replayed(text.replace(f"{time(200)}\n", f"{time(200)}\n# paused, then resumed\n"))


@pytest.mark.parametrize("place", range(3))
@pytest.mark.parametrize("other", ["Note", "Bus", "Frame", "Timestamp", "Delta [us]"])
@pytest.mark.parametrize("clock", [("microseconds", str), ("Time [s]", time), ("nr", str)])
def test_columns_added_to_a_sigrok_file(clock, other, place):
    columns = [clock, ("logic", pin("0", "1"))]
    columns.insert(place, (other, OTHERS[other]))
    comments = "; Channels (1/8): D3\n; Samplerate: 1 MHz\n"
    assert replayed(comments + table(dict(columns)))["channel"] == "D3"


@pytest.mark.parametrize("delimiter", [",", ";", "\t", " "])
@pytest.mark.parametrize("heading", ["Time", "Time[ms]", "t"])
@pytest.mark.parametrize(
    "cell",
    [
        lambda n: f"{n} us",
        lambda n: f"{n * 1000}ns",
        lambda n: f'"{n / 1000} mS"' if n % 2 else f"{n} µs" if n else "0",
    ],
)
def test_a_time_may_carry_its_unit(cell, heading, delimiter):
    assert replayed(table({heading: cell, "EN": pin()}, delimiter))["sample_rate_hz"] == 1e6


def test_times_with_units_need_no_heading():
    replayed(table({"": lambda n: f"{n},0 us", "EN": pin("0", "1")}, ";").partition("\n")[2])


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        (lambda n: f"{n} min", ":2: '0 min' is not a time; write times in s, ms"),
        (lambda n: "7" if n == 7 else f"{n} us", ":9: '7' is not a time with a unit"),
        (lambda n: '"1,007 us"' if n == 7 else f"{n} us", ":9: '1,007 us' is ambiguous"),
        (lambda n: f"{n} us" if n else "about 0 us", ":2: 'about 0 us' is not a time"),
        (lambda n: f"{n}.5,us", "their unit in another column"),
    ],
)
def test_a_time_of_uncertain_size_is_refused(cell, cause):
    text = table({"Time": cell, "EN": pin("0", "1")})
    assert cause in refusal("replay - --part cat3647", stdin=text)


def test_a_length_of_time_is_never_the_pin():
    text = table({"Time [s]": time, "duration": lambda n: str(n % 2 * 5), "D0": pin()})
    assert replayed(text)["unread_columns"] == ["duration"]
    assert "holds times" in refusal("replay - --part cat3647 --channel duration", stdin=text)


def test_a_quote_that_is_never_closed_is_text():
    replayed(table({"Time [s]": time, "Note": lambda n: '"' * (n == 250), "EN": pin()}))


def test_spaces_within_the_cells_of_a_file_with_tabs():
    wait = {"Wait": lambda n: "5 ms" if n % 9 else "none"}
    replayed(table({**wait, "in s": time, "EN": pin()}, "\t"))


def test_a_last_column_with_no_heading_does_not_hide_the_others():
    replayed(table({"t_ms": lambda n: str(n / 1000), "EN": pin(), "": lambda n: "3.6"}))


@pytest.mark.parametrize(("label", "old"), [("C1 in V", "C1 in"), ("0 (Unit: V)", "0 (Unit:")])
def test_the_channel_names_of_the_first_release_still_work(label, old):
    replayed(table({"Time [s]": time, label: pin(), "C2": OTHERS["nr"]}), "--channel", old)


@pytest.mark.parametrize("words", [("Low", "High"), ("L", "H"), ("FALSE", "TRUE")])
def test_levels_may_be_words(words):
    columns = {"Time [s]": time, "EN": pin(*words)}
    replayed(table(columns))
    replayed(table(columns | {"Message": OTHERS["Message"]}))
    text = table(columns | {"TRIG": lambda n: str(int(n > 9))})
    assert "2 channels have edges" in refusal("replay - --part cat3647", stdin=text)
    replayed(text, "--channel", "EN")


def test_a_word_among_voltages_is_a_bad_cell():
    text = table({"Time [s]": time, "EN": lambda n: "High" if n == 250 else pin()(n)})
    assert ":252: 'High' is not a number" in refusal("replay - --part cat3647", stdin=text)


@pytest.mark.parametrize(
    ("name", "levels", "flag"),
    [("EN", (), "Valid"), ("CH1", (), "Valid"), ("EN", (), "SPI_EN"), ("EN", ("L", "H"), "Valid")],
)
def test_a_column_of_flags_gives_way_to_the_pin(name, levels, flag):
    text = table({"Time [s]": time, flag: lambda n: str(n > 9), name: pin(*levels)})
    replayed(text)
    found = result("replay - --part cat3647", stdin=text)["replay"]
    assert (found["channel"], found["unread_columns"]) == (name, [flag])


def test_a_column_of_words_that_fits_the_pin_as_well_is_not_skipped():
    text = table({"Time [s]": time, "LED_EN": lambda n: str(n > 9), "EN": pin()})
    assert "2 channels have edges" in refusal("replay - --part cat3647", stdin=text)


@pytest.mark.parametrize(
    ("last", "channel", "expected"),
    [("false", "EN", {}), ("true", "Valid", {"capture-channel": "warning"})],
)
def test_a_column_of_flags_beside_a_steady_pin(last, channel, expected):
    text = f"Time [us],EN,Valid\n0,0,false\n2000,0,{last}\n9000,0,{last}\n"
    document = result("replay - --part cat3647", stdin=text)
    assert (document["replay"]["channel"], rules(document)) == (channel, expected)
