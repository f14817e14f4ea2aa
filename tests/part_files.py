"""Part files for the tests: the manual's examples, and the catalogue's own."""

import re
import tomllib

from support import ROOT

from ledcalc.parts import catalogue

_PAGE = (ROOT / "docs" / "adding-a-part.md").read_text("utf-8")
_TEXTS = [
    *re.findall(r"(?ms)^```toml\n(schema = .*?)^```", _PAGE),
    *(path.read_text("utf-8") for path in sorted((ROOT / "examples" / "parts").glob("*.toml"))),
]
EXAMPLES = {tomllib.loads(text)["name"].lower(): text for text in _TEXTS}


def text_of(name):
    return EXAMPLES.get(name) or (catalogue.FOLDER / f"{name}.toml").read_text("utf-8")


def saved(folder, name, *changes):
    """The path of a copy of a part's file, with each pair of `changes` replaced."""
    text = text_of(name)
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text, old
        text = text.replace(old, new)
    (folder / f"{name}.toml").write_text(text, "utf-8")
    return folder / f"{name}.toml"
