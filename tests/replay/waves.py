"""Waveforms for the tests, as the lengths in µs of alternating levels."""

import io
import zipfile
from itertools import accumulate

import pytest
from support import ROOT, result

SAMPLES = ROOT.parent / "shared" / "samples"
needs_samples = pytest.mark.skipif(not SAMPLES.is_dir(), reason="the sample captures are absent")

# Full scale is 22.5 V / R, with both resistors in parallel.
RSET_PWM = "cat32 --method rset-pwm --rset 1580 --rdim 32.4k --vmax 3.3"  # 14.935 mA to 0
LOGIC = "cat32 --method logic --rset 4500 --rdim 2250"  # 15 mA, or 5 mA with the switch open
DC = "cat32 --method dc --rset 1540 --rdim 75k --vmax 3.3 --low 5"  # 14.91 mA to 5.01 mA


def burst(pulses, rest, low=5, high=5):
    """Lows and highs, ending in a high of `rest`."""
    return [*[low, high] * (pulses - 1), low, rest] if pulses else []


def write(address, data, delay=750, rest=2500):
    return burst(address, delay if data else rest) + burst(data, rest)


def enabled(*widths, setup=50):
    """From a low start."""
    return [2000, setup, *widths]


def pwm(hertz, duty, cycles):
    """Highs and lows, to follow a low."""
    return [duty * 1e6 / hertz, (1 - duty) * 1e6 / hertz] * cycles


def vcd(widths, first=0, header="", name="EN"):
    *edges, end = (round(time * 1000) for time in accumulate(widths, initial=0))
    changes = "".join(f"#{time}\n{(first + n) % 2}!\n" for n, time in enumerate(edges))
    declared = f"$timescale 1ns $end\n$var wire 1 ! {name} $end\n$enddefinitions $end\n"
    return f"{header}{declared}{changes}#{end}\n"


def replay(flags, widths, first=0, name="EN"):
    return result(f"replay - --part {flags}", stdin=vcd(widths, first, name=name))


def events(document, kind):
    return [event for event in document["replay"]["events"] if event["event"] == kind]


def violations(document):
    """Each as (rule, time, measured, limit)."""
    return [
        (
            event["rule"],
            event["time_us"],
            event.get("measured_us", event.get("measured_pulses")),
            event.get("limit_us", event.get("limit_pulses")),
        )
        for event in events(document, "violation")
    ]


def message(document, rule):
    (text,) = (finding["message"] for finding in document["findings"] if finding["rule"] == rule)
    return text


def samples(widths, per_us=1, first=0):
    return [(first + n) % 2 for n, width in enumerate(widths) for _ in range(int(width * per_us))]


def session(chunks, rate="1 MHz", probes="probe1=EN", unit=1, version="2", **members):
    """A sigrok session file."""
    metadata = (
        "[global]\nsigrok version=0.5.2\n\n[device 1]\ncapturefile=logic-1\n"
        f"samplerate={rate}\n{probes}\nunitsize={unit}\n"
    )
    files = {"version": version, "metadata": metadata}
    files |= {f"logic-1-{number}": chunk for number, chunk in enumerate(chunks, 1)}
    files |= {name.replace("_", "-"): data for name, data in members.items()}
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in sorted(files):  # so that chunk 10 comes before chunk 2
            if files[name] is not None:
                archive.writestr(zipfile.ZipInfo(name), files[name], zipfile.ZIP_DEFLATED)
    return packed.getvalue()
