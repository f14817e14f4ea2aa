"""A chip's three choices, each behind an interface: `stage`, `setting` and `dimmer`.

Every other module here implements one kind, and is loaded by the name that the part gives.
"""

from functools import cache
from importlib import import_module
from types import ModuleType


@cache
def load(kind: str) -> ModuleType:
    return import_module(f"{__name__}.{kind}")
