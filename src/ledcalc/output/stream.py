"""A sweep as CSV, a chunk at a time."""

from collections.abc import Iterable, Iterator

import numpy as np

from ledcalc.output.data import csv_cell, csv_line
from ledcalc.studies.sweep import Block


def csv_chunks(blocks: Iterable[Block]) -> Iterator[str]:
    for number, block in enumerate(blocks):
        if not number:
            yield csv_line(block.columns)
        yield _lines(block)


def _lines(block: Block) -> str:
    """Return a block's rows as CSV.

    One `%` operation formats a whole chunk: each kind of row has its labels in its template.
    """
    numbers, columns = {**block.inputs, **block.figures}, block.columns
    varying = [name for name in columns if np.ndim(numbers.get(name, 0))]
    templates = []
    for kind in block.labels:
        labels, cells = block.cells(kind), []
        for name in columns:
            shown = kind.has_figures or name not in block.figures
            if name in labels:
                cells.append(csv_cell(labels[name]).replace("%", "%%"))
            elif name in varying:
                cells.append("%.6g" if shown else "%.0s")
            else:
                cells.append(f"{numbers[name]:.6g}" if shown else "")
        templates.append(csv_line(cells))
    template = "".join(np.array(templates, object)[block.kinds].tolist())
    return template % tuple(np.column_stack([numbers[name] for name in varying]).ravel().tolist())
