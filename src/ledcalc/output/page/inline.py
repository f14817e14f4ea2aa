"""An SVG file as an element of a page."""

import re
from xml.etree import ElementTree

from markupsafe import Markup

_LONG_NUMBER = re.compile(r"(\.\d\d)\d+")
_GEOMETRY = ("d", "x", "y", "cx", "cy", "points")


def inline(svg: bytes, name: str, description: str) -> Markup:
    """Return an SVG file as markup for the page.

    `name` starts each id, because all the pictures of a page share one set of ids.
    """
    root = ElementTree.fromstring(svg)
    for element in list(root.iter()):
        element.tag = _local(element.tag)
        # A picture's style sheet would apply to the whole page.
        element[:] = [each for each in element if _local(each.tag) not in ("metadata", "style")]
        attributes = {_local(key): value for key, value in element.attrib.items()}
        element.attrib = {key: _rewritten(key, value, name) for key, value in attributes.items()}
    root.attrib |= {"role": "img", "aria-label": description}
    # The writer escapes every text and attribute, so the result is safe as it stands.
    return Markup(ElementTree.tostring(root, "unicode"))


def _local(name: str) -> str:
    """Remove a name's namespace. HTML gives an `svg` element its own."""
    return name.rpartition("}")[2]


def _rewritten(key: str, value: str, name: str) -> str:
    if key == "id":
        return f"{name}-{value}"
    if key == "href":
        return value.replace("#", f"#{name}-", 1)
    if key in _GEOMETRY:
        return " ".join(_LONG_NUMBER.sub(r"\1", value).split())
    return value.replace("url(#", f"url(#{name}-")
