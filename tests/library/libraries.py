"""Libraries for tests, from text."""

from ledcalc.library import reading


def library(folder, *texts):
    paths = [folder / f"{n}.csv" for n in range(len(texts))]
    for path, text in zip(paths, texts, strict=True):
        path.write_bytes(text.encode() if isinstance(text, str) else text)
    return reading.read(map(str, paths))


def one(folder, **cells):
    """The entry of a row with these headings and cells."""
    cells = {"IPN": "HN-1", **cells}
    (entry,) = library(folder, "\t".join(cells) + "\n" + "\t".join(cells.values()) + "\n")
    return entry
