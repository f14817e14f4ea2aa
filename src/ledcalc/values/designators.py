"""The designators that `refs` gives one role: `R5`, `R5+R6` in series or `R5||R6` in parallel."""

import re
from typing import Literal, NamedTuple

from ledcalc.errors import InputError, quoted


class Group(NamedTuple):
    refs: list[str]
    connection: Literal["series", "parallel"]  # a single component counts as in series


def read_group(text: str) -> Group:
    """The components that `text` names. A name such as `LED+` is one component."""
    refs = [ref.strip() for ref in re.split(r"\+|\|\|?", text)]
    if not all(refs):
        return Group([text], "series")
    if len({ref.upper() for ref in refs}) < len(refs) or ("+" in text and "|" in text):
        raise InputError(f"{quoted(text)} must be as in R5, R5+R6 or R5||R6")
    return Group(refs, "parallel" if "|" in text else "series")
