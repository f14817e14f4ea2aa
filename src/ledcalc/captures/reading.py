"""Reads a capture of any kind, and the design to compare it with."""

from collections.abc import Mapping

from ledcalc import files
from ledcalc.captures import pins, program_toml, source
from ledcalc.captures.capture import RATE, Capture, Request, Thresholds, read_thresholds
from ledcalc.design.document import Design
from ledcalc.design.keys import loading
from ledcalc.errors import InputError, located


def load(
    path: str,
    design_path: str | None,
    flags: Mapping[str, object],
    channel: str | None = None,
    threshold: object = None,
    rate: object = None,
    supply_channel: str | None = None,
) -> tuple[Design, Capture]:
    """Return the design and the capture. `program`'s TOML can give both; flags override."""
    if path == design_path == files.STDIN:
        raise InputError("the capture already uses standard input; name a file", "--from")
    with located("--threshold"):
        thresholds = None if threshold is None else read_thresholds(threshold)
    with located("--rate"):
        hertz = None if rate is None else RATE.read(rate)
    with source.opened(path) as opened:
        kind = opened.kind()
        if kind == "program":
            if supply_channel is not None:
                raise InputError("the TOML of program has no supply in it", "--supply-channel")
            capture, entry = program_toml.read(opened)
            if entry and design_path is None:
                return loading.build(entry, flags), capture
            return loading.load(design_path, flags), capture
        design = loading.load(design_path, flags)
        pin = design.part.enable
        thresholds = thresholds or Thresholds(pin.low.max, pin.high.min)
        request = Request(thresholds, channel, hertz, pins.inputs(design), supply_channel)
        return design, _read(opened, kind, request)


def _read(opened: source.Source, kind: source.Kind, request: Request) -> Capture:
    # The readers are imported on use, because they need NumPy.
    if kind == "sr":
        from ledcalc.captures.sigrok_session import read
    elif kind == "vcd":
        from ledcalc.captures.vcd import read
    else:
        from ledcalc.captures.csv.reader import read
    return read(opened, request)
