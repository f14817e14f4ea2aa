"""The TOML of `ledcalc program`: a waveform, and the design that it is for."""

from ledcalc import files, tomlfile
from ledcalc.captures.capture import MAX_SECONDS, Capture
from ledcalc.captures.source import Source
from ledcalc.design.keys import loading
from ledcalc.design.keys.loading import Entry
from ledcalc.errors import quoted
from ledcalc.wire.trace import Trace

MAX_BYTES = 4 * files.MEGABYTE


def read(source: Source) -> tuple[Capture, Entry | None]:
    """Return the waveform as a capture, and the design if the file has one."""
    if source.size > MAX_BYTES:
        raise source.fail(f"larger than the limit of {MAX_BYTES / files.MEGABYTE:g} MB for TOML")
    text = "".join(block.text for block in source.blocks())
    document = tomlfile.parse(text, source.name)
    result = document.get("program")
    rows = result.get("waveform") if isinstance(result, dict) else None
    if not (isinstance(result, dict) and isinstance(rows, list) and rows):
        raise source.fail(
            "it has no [[program.waveform]]; replay the TOML output of the program command, "
            "and give a design with --from"
        )
    times, levels, now = [], bytearray(), 0.0
    for number, row in enumerate(rows, 1):
        cells: dict[str, object] = row if isinstance(row, dict) else {}
        level, micro = cells.get("level", ""), cells.get("duration_us", "")
        if not isinstance(level, int) or level not in (0, 1):
            raise source.fail(f"waveform row {number} needs a level of 0 or 1, not {quoted(level)}")
        if isinstance(micro, bool) or not (
            isinstance(micro, int | float) and 0 < micro < MAX_SECONDS
        ):
            raise source.fail(
                f"waveform row {number} needs a duration_us above 0, not {quoted(micro)}"
            )
        if not levels or levels[-1] != level:
            times.append(now / 1e6)
            levels.append(level)
        now += micro
    capture = Capture("program", None, Trace([*times, now / 1e6], bytes(levels)))
    if "design" not in document:
        return capture, None
    entry, *others = loading.entries_of(document, text, source.name)
    if others:
        raise source.fail(
            "it has several designs but one waveform; keep only that waveform's design"
        )
    if "pulses" in result:  # without a level, the pulses are for full scale
        entry = entry._replace(values={"level": "100%", **entry.values})
    return capture, entry
