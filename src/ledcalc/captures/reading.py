"""Reading a capture of any kind, together with the design that it is judged by."""

from collections.abc import Mapping
from importlib import import_module

from ledcalc import files
from ledcalc.captures import program, source
from ledcalc.captures.capture import RATE, Capture, Request, Thresholds, read_thresholds
from ledcalc.design import loading
from ledcalc.design.document import Design
from ledcalc.errors import InputError, located

# Loaded on use, because they need NumPy.
_READERS = {"sr": "sigrok", "vcd": "vcd", "csv": "table"}


def load(
    path: str,
    design_path: str | None,
    flags: Mapping[str, object],
    channel: str | None = None,
    threshold: object = None,
    rate: object = None,
) -> tuple[Design, Capture]:
    """Without a design file, the TOML of `program` brings its own; flags override either."""
    if path == design_path == files.STDIN:
        raise InputError("the capture is standard input already; name a file", "--from")
    with located("--threshold"):
        thresholds = None if threshold is None else read_thresholds(threshold)
    with located("--rate"):
        hertz = None if rate is None else RATE.read(rate)
    with source.opened(path) as opened:
        kind = opened.kind()
        if kind == "program":
            capture, entry = program.read(opened)
            if entry and design_path is None:
                return loading.build(entry, flags), capture
            return loading.load(design_path, flags), capture
        design = loading.load(design_path, flags)
        pin = design.part.enable
        request = Request(thresholds or Thresholds(pin.low.max, pin.high.min), channel, hertz)
        return design, import_module(f"ledcalc.captures.{_READERS[kind]}").read(opened, request)
