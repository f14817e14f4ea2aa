"""The `firmware` command's result, and the writing of the driver's two files."""

from contextlib import ExitStack
from pathlib import Path
from typing import TypeAlias, TypedDict

from ledcalc import files
from ledcalc.design.calculators.level import with_target
from ledcalc.design.document import Design
from ledcalc.design.operation.currents import is_off
from ledcalc.design.result import Report, report
from ledcalc.design.rules.control import control_findings
from ledcalc.errors import InputError
from ledcalc.output.firmware.generator import Driver, generate


class FileRow(TypedDict):
    name: str
    path: str | None  # if the file was written
    lines: int
    text: str | None  # if it was not


class FirmwareResult(TypedDict):
    prefix: str
    files: list[FileRow]


FirmwareReport: TypeAlias = Report[FirmwareResult, Driver]


def calculate(design: Design, out: str | None = None) -> FirmwareReport:
    """Generate the driver, and write it into the folder `out` if that is given."""
    design = with_target(design, None)
    driver = generate(design)
    findings = control_findings(design)
    if is_off(design):  # the driver shuts the part down, so it needs no dark setting
        findings = [finding for finding in findings if finding.rule != "level-range"]
    if out is not None:
        _write(driver, out)
    rows: list[FileRow] = [
        {
            "name": name,
            "path": None if out is None else str(Path(out) / name),
            "lines": text.count("\n"),
            "text": text if out is None else None,
        }
        for name, text in driver.files.items()
    ]
    result: FirmwareResult = {"prefix": driver.name, "files": rows}
    listing = [{key: cell for key, cell in row.items() if key != "text"} for row in rows]
    return report("firmware", design, result, findings, listing, driver)


def _write(driver: Driver, out: str) -> None:
    """Write the driver's two files. Neither is replaced until both are written."""
    if not out or "\0" in out:
        raise InputError("name a folder to write into", "--out")
    try:
        Path(out).mkdir(parents=True, exist_ok=True)
    except FileExistsError:
        raise InputError("this is a file; name a folder", out) from None
    except OSError as error:
        raise InputError(f"cannot make the folder: {str(error.strerror).lower()}", out) from None
    with ExitStack() as stack:
        for name, text in driver.files.items():
            stream = stack.enter_context(files.writing(Path(out) / name))
            stream.write(text.encode("ascii"))
