import ast
import re

import pytest
from support import ROOT

from ledcalc.findings.names import RULES

PACKAGE = ROOT / "src" / "ledcalc"
# Each may import only from the lines above it.
LAYERS = [
    "errors",
    "saving",
    "files",
    "tomlfile",
    "values",
    "parts",
    "model findings",
    "wire",
    "design",
    "studies boards captures",
    "library",
    "output",
    "cli _api",
    "__init__ __main__",
]
RANK = {name: rank for rank, line in enumerate(LAYERS) for name in line.split()}
MODULES = sorted(PACKAGE.rglob("*.py"))


def imports(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, path
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def layer(path):
    return path.relative_to(PACKAGE).parts[0].removesuffix(".py")


def test_imports_point_one_way():
    for path in MODULES:
        for name in imports(path):
            top, target = (*name.split("."), "")[:2]
            if top == "ledcalc" and target not in (layer(path), "__version__"):
                assert RANK[target] < RANK[layer(path)], f"{path} imports {name}"


@pytest.mark.parametrize(
    ("library", "layers"),
    [
        ("pint", {"values"}),
        ("typer", {"cli"}),
        ("rich", {"output", "cli"}),
        ("matplotlib", {"output"}),
        ("schemdraw", {"output"}),
        ("jinja2", {"output"}),
        ("click", set()),
    ],
)
def test_a_library_stays_in_its_layer(library, layers):
    users = {layer(p) for p in MODULES if any(n.split(".")[0] == library for n in imports(p))}
    assert users == layers


def test_every_rule_is_raised_somewhere_and_is_in_the_manual():
    code = "".join(path.read_text("utf-8") for path in MODULES if layer(path) != "findings")
    manual = "".join(path.read_text("utf-8") for path in (ROOT / "docs").glob("*.md"))
    built = {"current-min", "current-max", "erratum"}  # from parts of names, or within findings/
    assert [rule for rule in RULES.keys() - built if f'"{rule}"' not in code] == []
    assert [rule for rule in RULES if f"`{rule}`" not in manual] == []
    assert set(re.findall(r'(?:Finding\(\s*|rule=)"([\w-]+)"', code)) <= set(RULES)
