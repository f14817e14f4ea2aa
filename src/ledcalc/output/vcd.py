"""A waveform as a value change dump."""

import io
import re
from collections.abc import Sequence

from vcd import VCDWriter

from ledcalc.parts.records import Part
from ledcalc.wire.sequence import Segment


def to_vcd(part: Part, waveform: Sequence[Segment]) -> str:
    nanoseconds = [round(segment.seconds * 1e9) for segment in waveform]
    # sigrok makes a sample of every tick, so the tick is as long as possible.
    tick = next(size for size in (100, 10, 1) if all(time % size == 0 for time in nanoseconds))
    scope, pin = (re.sub(r"\W", "_", name, flags=re.ASCII) for name in (part.name, part.enable.pin))
    text, now = io.StringIO(), 0
    # No date, so that the same design gives the same file.
    writer = VCDWriter(text, timescale=f"{tick} ns", date="", version="ledcalc")
    wire = writer.register_var(scope, pin, "wire", size=1, init=waveform[0].level)
    for segment, duration in zip(waveform, nanoseconds, strict=True):
        writer.change(wire, now, segment.level)
        now += duration // tick
    writer.close(now)
    return text.getvalue()
