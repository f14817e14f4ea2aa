"""Broken and oversized captures must give a result or a clear error."""

import os
import subprocess
import sys
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from replay.test_formats import FORMS, RIGOL, SALEAE
from replay.waves import session, vcd
from support import PARTS, refusal, run

HEADER = "$timescale 1ns $end\n$var wire 1 ! EN $end\n$enddefinitions $end\n"
ROW = "[[program.waveform]]\n"
BAD = {
    "<stdin>: the input is empty": " \n",
    "no row of samples": "Dear reader,\nthis is a letter.\n",
    "cannot read this kind of file": bytes(range(256)),
    "export the raw data as CSV": b"<SALEAE>\0\0\0\0",
    "unpack it first": b"\x1f\x8b\x08",
    "program command (--toml)": '{"schema": 1}',
    "broken utf-16": SALEAE.encode("utf-16")[:-1],
    ":2: '$var' has no $end": HEADER[:32],
    "no $enddefinitions": HEADER[:42],
    "no $timescale": HEADER[20:] + "#0 0!\n",
    "'1 week' is not a timescale": HEADER.replace("1ns", "1 week"),
    "'EN' is never low or high": HEADER + "#0 x!\n#9\n",
    ":6: time runs backwards, from #50 to #5": HEADER + "#0 0!\n#50 1!\n#5",
    ":5: '#' is not a time": HEADER + "#0 0!\n#",
    ":5: a value has no identifier": HEADER + "#0 0!\n#5 1",
    ":4: no $var declares '?'": HEADER + "#0 0?\n#5\n",
    "'b12' is not a value": HEADER + "#0 b12 !\n",
    "a list of values has no $end": HEADER + "$dumpvars 0!\n",
    "1e+14 s is not plausible": HEADER + f"#0 0!\n#{10**23}\n",
    ":4: time runs backwards, by 1 s": "Time [s],A\n0,0\n2,1\n1,0\n",
    ":6: time runs backwards, by 500 ms": "Time [s],A\n\n0,X\n2,1\n\n1.5,0\n",
    ":10: the row has 1 of 3 cells; is the file cut short?": SALEAE[:-8],
    ":10: the last row is not whole": SALEAE[:-2],
    ":317: the last row is not whole": RIGOL[:-8],
    ":3: the row has more than 2 cells": "Time [s],A\n0,0\n1,5,1\n",
    ":3: 'high' is not a number; fix": "Time [s],A\n0,0\n1,high\n",
    ":3: 'nan' is not a time": "Time [s],A\n0,0\nnan,1\n",
    ":2: '2026-13-01T00:00:00' is not a time": "Time [s],A\n2026-13-01T00:00:00,0\n",
    "the unit of 'Time [min]' is unknown": "Time [min],A\n0,0\n1,1\n",
    ":2: 'n/a' is not a number": "Time [s],A\n0,n/a\n1,1\n2,0\n",
    ":2: '#REF!' is not a time": "Time [s],A\n#REF!,0\n1,1\n2,0\n",
    ":2: '' is not a time": "Time [s],A\n,0\n1,1\n2,0\n",
    "more columns than its Channels": "; Channels (1/8): A\n; Samplerate: 1 Hz\nlogic,logic\n0,1\n",
    "an increment of '0' are not plausible": RIGOL.replace("1.000000e-06", "0"),
    "damaged or cut short": FORMS["sr"][:-30],
    "not a sigrok session": session([b"\0"], metadata=None),
    "version '3' is unknown": session([b"\0"], version="3"),
    "'logic-1-2' are missing": session([b"\0", None, b"\1"]),
    "are cut short": session([b"\0\0\0"], unit=2),
    "unitsize of '1' does not fit": session([b"\0"], probes="probe9=EN"),
    "give one with --rate": session([b"\0"], rate="0 Hz"),
    "'fast' is not a sample rate": session([b"\0"], rate="fast"),
    "not a list of key=value": session([b"\0"], metadata="probe1"),
    "no [[program.waveform]]": "[design]\npart = 'cat32'\n",
    "row 1 needs a level of 0 or 1": ROW + "level = 2\nduration_us = 1\n",
    "row 1 needs a duration_us above 0": ROW + "level = 1\nduration_us = nan\n",
}


@pytest.mark.parametrize("words", BAD)
def test_a_bad_file_is_refused_with_its_cause_and_place(words):
    assert words in refusal("replay - --part cat3647", stdin=BAD[words])


def test_a_folder_and_a_missing_file(tmp_path):
    assert "folder" in refusal("replay --part cat32", tmp_path)
    assert "no such file" in refusal("replay --part cat32", tmp_path / "a.vcd")


def sparse(path):
    path.touch()
    os.truncate(path, 10**11)


def oversized_zip(path):
    """Its directory claims 3 GB of samples, which are never unpacked."""
    path.write_bytes(session([]))
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("logic-1-1", b"\0")
        archive.getinfo("logic-1-1").file_size = 3 * 10**9


def many_members(path):
    with zipfile.ZipFile(path, "w") as archive:
        for number in range(100):
            archive.writestr(f"{number:060000}", b"")


def text(content):
    return lambda path: path.write_text(content())


LIMITS = {
    "limit of 250 MB": sparse,
    "unpacks to more than the limit of 2,000 MB": oversized_zip,
    "list of files is over the limit": many_members,
    "more edges than the limit": lambda path: path.write_bytes(session([b"\0\1" * 10**7] * 2)),
    "metadata is over the limit": lambda path: path.write_bytes(session([], metadata=" " * 10**7)),
    "a line is over the limit": text(lambda: "1," * 10**6),
    "more channels than the limit": text(lambda: "1," * 20_000 + "\n"),
    "nested over the limit": text(lambda: "$scope module a $end\n" * 1000),
    "limit of 4 MB for TOML": text(lambda: ROW * 300_000),
}


@pytest.mark.skipif(sys.platform != "linux", reason="the memory cap needs Linux")
@pytest.mark.parametrize("words", LIMITS)
def test_an_oversized_file_is_refused_within_limits_on_memory_and_time(tmp_path, words):
    import resource

    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (300 << 20,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (10,) * 2)

    LIMITS[words](path := tmp_path / "capture")
    done = subprocess.run(
        [sys.executable, "-m", "ledcalc", "replay", "--part", "cat32", path],
        capture_output=True,
        text=True,
        preexec_fn=cap,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
    )
    assert (done.returncode, done.stdout) == (2, "")
    assert words in done.stderr


SEEDS = [form if isinstance(form, bytes) else form.encode() for form in FORMS.values()]
SEEDS += [
    b"Time,EN\n0 us,0\n2 ms,1\n2050 us,0\n2055.5 us,1\n0.005 s,1\n",
    b"$timescale 0.5 us $end $var wire 1 ! EN $end $enddefinitions $end #0.0 0! #2.5e+03 1! #9e3",
]
PIECES = [b"", b"\n", b",", b";", b'"', b" ", b"-", b"X", b"e99", b"#", b"$end", b"\xff", b"0"]
EDITS = st.tuples(st.integers(0, 400), st.integers(0, 12), st.sampled_from(PIECES))


@settings(max_examples=300)
@given(st.sampled_from(SEEDS), st.lists(EDITS, max_size=4), st.sampled_from(PARTS))
def test_any_damage_gives_a_result_or_a_refusal(data, edits, part):
    for at, length, piece in edits:
        data = data[:at] + piece + data[at + length :]
    outcome = run(f"replay - --part {part} --format json", stdin=data)
    assert outcome.status == 2 or outcome.json["replay"]["state"] in ("on", "shutdown", "unknown")


WIDTHS = st.sampled_from([0, 0.1, 5, 50, 100, 300, 750, 1200, 1700, 2500])
RUNS = st.tuples(WIDTHS, WIDTHS, st.sampled_from([1, 1, 1, 3, 9, 70]))


@settings(max_examples=150)
@given(st.lists(RUNS, min_size=1, max_size=8), st.sampled_from(PARTS), st.integers(0, 1))
def test_an_unknown_state_always_has_a_finding_and_no_current(runs, part, first):
    widths = [width for low, high, count in runs for width in [low, high] * count]
    document = run(f"replay - --part {part} --ma 20 --format json", stdin=vcd(widths, first)).json
    found, times = document["replay"], [event["time_us"] for event in document["replay"]["events"]]
    assert times == sorted(times)
    assert ("led_ma" in found) == (found["state"] != "unknown")
    assert "led_ma" in found or any(f["severity"] != "note" for f in document["findings"])
