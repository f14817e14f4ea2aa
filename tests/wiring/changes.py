"""Every single change to a good board, and seeded pairs of them."""

import random
from itertools import combinations
from typing import NamedTuple

from wiring.good_boards import capacitor, inductor, junction, nets_of, resistor

_UNPOLARISED = [
    *(("R", resistor, ohms) for ohms in ("0R", "1R", "10R", "100R", "1k", "10k", "100k", "1M")),
    *(("C", capacitor, f"{farads} 100V X7R") for farads in ("100pF", "10nF", "1uF")),
    ("L", inductor, "10uH 2.5A"),
]
_DIODES = ("MBR0540", "1N4148W", "BZT52C5V1", "BZT52C24", "SMF5.0A", "White")


class Add(NamedTuple):
    letter: str
    item: tuple

    def apply(self, board):
        ref = f"{self.letter}{50 + len(board.story)}"
        ends = " and ".join(f"{name} on {net}" if name else net for _, name, net in self.item.pins)
        return board.after(f"{ref} ({self.item.value}) added, {ends}", **{ref: self.item})


class Move(NamedTuple):
    ref: str
    number: str
    net: str | None

    def apply(self, board):
        item = board.items[self.ref]
        label = next(name or n for n, name, _ in item.pins if n == self.number)
        pins = tuple((n, name, self.net if n == self.number else net) for n, name, net in item.pins)
        story = f"{self.ref}.{label} " + (f"moved to {self.net}" if self.net else "left open")
        return board.after(story, **{self.ref: item._replace(pins=pins)})


class Remove(NamedTuple):
    ref: str

    def apply(self, board):
        return board.after(f"{self.ref} removed", **{self.ref: None})


def additions(board):
    for first, second in combinations(board.nets, 2):
        for letter, make, value in _UNPOLARISED:
            yield Add(letter, make(value, first, second))
        for value in _DIODES:
            yield Add("D", junction(value, first, second))
            yield Add("D", junction(value, second, first))


def rewirings(board):
    """Yield each pin moved to every other net or left open, and each component removed.

    The supply's connector and the controller's power pins stay. They are the rest of the board,
    and no file says which pin of a connector brings the power.
    """
    for ref, item in board.items.items():
        if ref not in ("J1", "U1"):
            yield Remove(ref)
        for (number, name, _), net in zip(item.pins, nets_of(item), strict=True):
            if ref != "J1" and name not in ("VDD", "VSS", "NC"):
                yield from (Move(ref, number, to) for to in (*board.nets, None) if to != net)


def _can_combine(first, second):
    """Two changes to one component can undo each other, or swap a panel's pins unseen."""
    if isinstance(first, Add) or isinstance(second, Add):
        return True
    return first.ref != second.ref or (first.ref == "U1" and first.number != second.number)


def pairs(board, count, seed):
    """Return boards with two changes each. Rewirings are few, but are drawn as often."""
    chance = random.Random(f"{seed} pairs {board}")
    pools = (list(additions(board)), list(rewirings(board)))
    boards = []
    while len(boards) < count:
        first, second = (chance.choice(chance.choice(pools)) for _ in range(2))
        if _can_combine(first, second):
            boards.append(second.apply(first.apply(board)))
    return boards


def every_board(board, seed):
    singles = [change.apply(board) for change in (*additions(board), *rewirings(board))]
    return singles + pairs(board, 300, seed)


def sample(board, count, seed):
    """Return `count` boards: half with an addition, and a quarter each rewired and with a pair."""
    chance = random.Random(f"{seed} {board}")
    added, rewired = list(additions(board)), list(rewirings(board))
    changes = chance.sample(added, min(count // 2, len(added)))
    changes += chance.sample(rewired, min(count // 4, len(rewired)))
    return [change.apply(board) for change in changes] + pairs(board, count // 4, seed)
