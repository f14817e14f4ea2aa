"""A BOM in an XLSX, XLS or ODS workbook.

calamine allocates every cell between a sheet's corners, and may abort the process if it cannot:
two cells in a 2 kB file can ask for 500 GB. So it runs in a process of its own, with capped memory.
"""

import json
import subprocess
import sys

from ledcalc.boards import limits
from ledcalc.boards.readers import guessing, header, table
from ledcalc.boards.readers.header import Columns, Row
from ledcalc.boards.records import Source
from ledcalc.errors import InputError

# calamine has one kind of error, and its versions word a fault differently, so this covers all.
_UNREADABLE = (
    "not an XLSX, XLS or ODS workbook that can be read: it is damaged, has a password, or needs "
    f"over the limit of {limits.WORKBOOK_MEMORY / 1e6:g} MB of memory; delete any cells far "
    "outside the table, or save it as CSV"
)


def read(data: bytes, file: str, columns: Columns) -> Source:
    """Every visible sheet that has a table. Columns are guessed only if no sheet has known ones."""
    sheets = _sheets(data, file)
    for find in (header.find, guessing.find):
        heads = ((name, rows, find(rows, columns)) for name, rows in sheets)
        if tables := [table.Table(rows, head, name) for name, rows, head in heads if head]:
            return table.read(tables, columns, file)
    raise header.not_found(max((rows for _, rows in sheets), key=len, default=[]), columns, file)


def _sheets(data: bytes, file: str) -> list[tuple[str, list[Row]]]:
    command = [sys.executable, "-P", "-m", "ledcalc.boards.readers.workbook_cells"]
    try:
        done = subprocess.run(
            command, input=data, capture_output=True, timeout=limits.WORKBOOK_SECONDS, check=False
        )
    except subprocess.TimeoutExpired:
        message = f"the workbook takes over the limit of {limits.WORKBOOK_SECONDS} s to read"
        raise InputError(message, file) from None
    except OSError as error:
        raise InputError(f"cannot start the workbook reader: {error.strerror}", file) from None
    if b"ModuleNotFoundError" in done.stderr:
        raise InputError("reading a workbook needs python-calamine; install it", file)
    if done.returncode:
        raise InputError(_UNREADABLE, file)
    answer = json.loads(done.stdout.splitlines()[-1])
    if isinstance(answer, str):
        raise InputError(answer, file)
    return [(name, [Row(*row) for row in rows]) for name, rows in answer]
