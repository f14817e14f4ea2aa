"""Refuses a protocol analyser's table. Its rows are decoded frames, which hide the pin's edges."""

import re
from collections.abc import Sequence

from ledcalc.captures.csv.headings import words
from ledcalc.captures.names import Inputs
from ledcalc.captures.source import Source

RAW_EXPORT = "export the raw samples as CSV or VCD"

# Headings that a table of frames has together, and a table of samples does not.
_HEADINGS = (
    {"type", "start time", "duration"},  # Saleae Logic 2
    {"name", "type", "start time"},
    {"time", "analyzer name"},  # Saleae Logic 1, for all analysers
    {"time", "packet id"},  # Saleae Logic 1 and Kingst, for one analyser
    {"time", "packet", "type"},
    {"time", "value", "framing error"},
    {"time", "duty", "frequency"},
    {"decoder", "value"},  # PulseView
    {"ann row", "ann class"},
)
# DSView names a column by its decoder and row, as in `0:UART: RX/TX`. The other is Saleae's I2S.
_HEADING_LINE = re.compile(r"(?i:id,time ?\[\w+\],[^,]*:)|Time \[s\],Channel,Value$")
# PulseView writes `120-135 UART: RX: 41`, and sigrok-cli `uart-1: 41`.
_ANNOTATION = re.compile(r"\d+-\d+ [^:]+: |[a-z]\w*-\d+: ")
_ANNOTATED_LINES = 20


def check_text(text: str, inputs: Inputs, source: Source) -> None:
    """Refuse a list of annotations, or a file whose first line heads a table of frames."""
    lines = text.strip().split("\n", _ANNOTATED_LINES)[:_ANNOTATED_LINES]
    if all(_ANNOTATION.match(line.lstrip('"')) for line in lines if line):
        raise source.fail(f"this is a protocol analyser's list of annotations; {RAW_EXPORT}")
    check_headings(re.split(r"[,;\t]", lines[0]), inputs, source)


def check_headings(labels: Sequence[str], inputs: Inputs, source: Source) -> None:
    """Refuse the headings of a table of frames, unless the pin has a column beside them."""
    labels = [label[:200].strip(' "') for label in labels]
    names = {" ".join(words(re.split(r"[(\[]", label)[0])) for label in labels}
    has_frames = any(headings <= names for headings in _HEADINGS)
    if _HEADING_LINE.match(",".join(labels)) or (
        has_frames and not any(map(inputs.is_input, labels))
    ):
        raise source.fail(
            f"this is a protocol analyser's table, which does not show the edges; {RAW_EXPORT}"
        )
