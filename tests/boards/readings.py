"""Read one component from its fields, named by their meanings."""

from ledcalc.boards.components import ratings
from ledcalc.boards.records import Component


def read(kind, boost=None, **fields):
    texts = [
        (meaning, text)
        for meaning, cell in fields.items()
        for text in ([cell] if isinstance(cell, str) else cell)
    ]
    return ratings.read(Component(ref="X1", line=1, texts=tuple(texts)), kind, boost)


def severities(known):
    return [severity for severity, _ in known.conflicts]
