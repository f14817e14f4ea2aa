"""The designators of a parts list: those that `refs` gives, and free ones for the rest."""

import re
from collections.abc import Mapping
from itertools import count, islice

from ledcalc.errors import InputError, quoted

_SINGLE = ("driver", "inductor", "diode")


class Designators:
    def __init__(self, refs: Mapping[str, str]) -> None:
        self._named = {role: _split(role, text) for role, text in refs.items()}
        self._taken: dict[str, str] = {}
        for role, names in self._named.items():
            for name in names:
                if other := self._taken.get(name.upper()):
                    message = f"{quoted(name)} is both {other} and {role}; give each its own"
                    raise InputError(message, "refs")
                self._taken[name.upper()] = role

    def take(self, role: str, letter: str, quantity: int = 1) -> list[str]:
        """The role's own designators, and as many free ones as `quantity` still needs."""
        named = self._named.get(role, [])
        numbered = (f"{letter}{number}" for number in count(1))
        free = (name for name in numbered if name not in self._taken)
        added = list(islice(free, max(quantity - len(named), 0)))
        self._taken |= dict.fromkeys(added, role)
        return named + added


def _split(role: str, text: str) -> list[str]:
    """`R5+R6` and `R5||R6` name two components."""
    names = [name.strip() for name in re.split(r"\+|\|\|?", text)]
    return names if all(names) and role not in _SINGLE else [text]
