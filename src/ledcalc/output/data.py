"""A report as TOML, JSON or CSV."""

import math
from collections.abc import Iterable, Mapping
from typing import overload

from ledcalc.design.result import AnyReport, Rows
from ledcalc.findings.record import Finding
from ledcalc.output.text import inert
from ledcalc.tomlfile import SCHEMA
from ledcalc.values.units import significant


@overload
def rounded(value: Mapping[str, object]) -> dict[str, object]: ...
@overload
def rounded(value: object, key: str = "") -> object: ...
def rounded(value: object, key: str = "") -> object:
    """Plain data with six significant digits, times to the nanosecond, and no None, nan or inf."""
    if isinstance(value, Mapping):
        items = ((name, rounded(item, name)) for name, item in value.items())
        return {name: item for name, item in items if item is not None}
    if isinstance(value, list | tuple):
        return [rounded(item, key) for item in value]
    if hasattr(value, "item"):  # a NumPy scalar
        value = value.item()
    if not isinstance(value, float):
        return value
    if not math.isfinite(value):
        return None
    return round(value, 3) + 0.0 if key.endswith("_us") else significant(value)


def finding_row(finding: Finding) -> dict[str, object]:
    hidden = ("key", "is_background")
    return {name: value for name, value in finding._asdict().items() if name not in hidden}


def document(report: AnyReport) -> dict[str, object]:
    """The keys that TOML and JSON share."""
    designs = [design.written() for design in report.designs]
    return rounded(
        {
            "schema": SCHEMA,
            "design": designs[0] if len(designs) == 1 else designs or None,
            report.command: report.result,
            "findings": [finding_row(finding) for finding in report.findings],
        }
    )


def to_toml(report: AnyReport) -> str:
    return "".join(_toml_table(document(report), "", "")).lstrip("\n")


def design_toml(*written: Mapping[str, object]) -> str:
    """Return a design file, from each design's keys as `Design.written` gives them."""
    tables = {"schema": SCHEMA, "design": written[0] if len(written) == 1 else written}
    return "".join(_toml_table(rounded(tables), "", "")).lstrip("\n")


def _toml_table(table: Mapping[str, object], path: str, header: str) -> list[str]:
    """Return a table's lines. The layout is not tomli-w's, so that rows are always `[[rows]]`."""
    import tomli_w

    def nested(value: object) -> bool:
        return isinstance(value, dict) or (
            isinstance(value, list) and bool(value) and isinstance(value[0], dict)
        )

    lines = [f"\n{header}\n"]
    for key, value in table.items():
        if not nested(value):
            # tomli-w gives each item of an array a line; strings hold no raw line break.
            text = tomli_w.dumps({key: value}, indent=0)
            lines.append(text.replace("[\n", "[").replace(",\n]", "]").replace(",\n", ", "))
    for key, value in table.items():
        if isinstance(value, dict) and value:
            lines += _toml_table(value, f"{path}{key}.", f"[{path}{key}]")
        elif isinstance(value, dict):
            lines.insert(1, f"{key} = {{}}\n")
        elif isinstance(value, list) and nested(value):
            for row in value:
                lines += _toml_table(row, f"{path}{key}.", f"[[{path}{key}]]")
    return lines


def to_json(report: AnyReport) -> str:
    import json

    return json.dumps(document(report), indent=2, allow_nan=False) + "\n"


def csv_cell(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, list):
        value = " ".join(str(item) for item in value)
    if not isinstance(value, str):
        return str(value)
    # A spreadsheet would run text that starts like a formula.
    text = inert(value)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def csv_line(cells: Iterable[str]) -> str:
    import csv
    import io

    line = io.StringIO()
    csv.writer(line, lineterminator="\n").writerow(cells)
    return line.getvalue()


def to_csv(rows: Rows) -> str:
    # A nested table has no place in a row.
    keys = (key for row in rows for key, cell in row.items() if not isinstance(cell, dict))
    columns = list(dict.fromkeys(keys))
    lines = ([csv_cell(rounded(row.get(key), key)) for key in columns] for row in rows)
    return "".join(map(csv_line, [columns, *lines])) if rows else ""
