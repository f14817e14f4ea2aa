"""The process that `workbook` starts. It reads a workbook, and prints its rows or an error."""

import io
import json
import sys
from contextlib import suppress

from ledcalc.boards import limits

Sheet = tuple[str, list[tuple[int, list[str]]]]


def _cap_memory() -> None:
    # Where the system has no such cap, a failed allocation still ends only this process.
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (limits.WORKBOOK_MEMORY,) * 2)


def _text(cell: object) -> str:
    return f"{cell:.12g}" if isinstance(cell, float) else str(cell)


def _unpacked(data: bytes) -> int:
    import zipfile

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return sum(member.file_size for member in archive.infolist())


def sheets(
    data: bytes, noun: str, most_text: int, most_rows: int, most_cells: int
) -> list[Sheet] | str:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    if data.startswith(b"PK") and _unpacked(data) > limits.UNPACKED_BYTES:
        return f"the workbook unpacks to over the limit of {limits.UNPACKED_BYTES / 1e6:g} MB"
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    found, cells, size, height = [], 0, 0, 0
    for about in book.sheets_metadata:
        if about.visible != SheetVisibleEnum.Visible or about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(about.name)
        top, left = sheet.start or (0, 0)
        cells += sheet.height * (left + sheet.width)
        if cells > most_cells:
            return f"more cells than the limit of {most_cells:,}; delete any far outside the table"
        rows = [
            (line, [""] * left + [_text(cell) for cell in row])
            for line, row in enumerate(sheet.to_python(), top + 1)
            if any(cell != "" for cell in row)
        ]
        size += sum(len(cell) for _, row in rows for cell in row)
        if size > most_text:
            return f"larger than the limit of {most_text / 1e6:g} MB for a {noun}"
        if (height := height + len(rows)) > most_rows:
            return f"more rows than the limit of {most_rows:,}"
        found.append((about.name, rows))
    return found


def main() -> None:
    _cap_memory()
    # Any exception ends this process with a failure, which `workbook` reports.
    noun, *most = sys.argv[1:]
    sys.stdout.write("\n" + json.dumps(sheets(sys.stdin.buffer.read(), noun, *map(int, most))))


if __name__ == "__main__":
    main()
