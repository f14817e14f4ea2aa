"""Tables in an XLSX, XLS or ODS workbook.

calamine allocates every cell between a sheet's corners, and may abort the process if it cannot:
two cells in a 2 kB file can ask for 500 GB. So it runs in a process of its own, with capped memory.
"""

import json
import subprocess
import sys

from ledcalc.boards import limits
from ledcalc.boards.readers.rows import Row, Search, Size, Table
from ledcalc.errors import InputError

# calamine has one kind of error, and its versions word a fault differently, so this covers all.
_UNREADABLE = (
    "not an XLSX, XLS or ODS workbook that can be read: it is damaged, has a password, or needs "
    f"over the limit of {limits.WORKBOOK_MEMORY / 1e6:g} MB of memory; delete any cells far "
    "outside the table, or save it as CSV"
)


def read(data: bytes, file: str, search: Search) -> list[Table]:
    """Return the table of each visible sheet that has one.

    Columns are guessed only if no sheet has known ones.
    """
    sheets = _sheets(data, file, search.size)
    for find in (search.find, search.guess):
        if tables := [Table(rows, head, name) for name, rows in sheets if (head := find(rows))]:
            return tables
    raise search.not_found(max((rows for _, rows in sheets), key=len, default=[]))


def _sheets(data: bytes, file: str, size: Size) -> list[tuple[str, list[Row]]]:
    command = [sys.executable, "-P", "-m", "ledcalc.boards.readers.workbook_cells", *map(str, size)]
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
