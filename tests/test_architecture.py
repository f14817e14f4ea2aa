import ast
import re
from functools import cache
from graphlib import TopologicalSorter

import pytest
from support import ROOT

from ledcalc.findings.names import RULES
from ledcalc.parts.records import DIMMER_TABLES, SETTING_TABLES, STAGE_TABLES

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
    "stock",
    "output",
    "cli _api",
    "__init__ __main__",
]
RANK = {name: rank for rank, line in enumerate(LAYERS) for name in line.split()}
MODULES = sorted(PACKAGE.rglob("*.py"))


@cache
def nodes(path):
    """The module's imports, attributes and comparisons."""
    tree = ast.parse(path.read_text("utf-8"))
    wanted = (ast.Import, ast.ImportFrom, ast.Attribute, ast.Compare)
    return [node for node in ast.walk(tree) if isinstance(node, wanted)]


def imports(path):
    for node in nodes(path):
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


def module_name(path):
    return ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(
        ".__init__"
    )


def test_no_modules_import_each_other():
    """Imports inside functions and under TYPE_CHECKING count too."""
    names = {module_name(path): path for path in MODULES}

    def target(name):
        return name if name in names else name.rpartition(".")[0]

    # The package itself holds only the version, and loads the API when that is first used.
    graph = {name: set(map(target, imports(path))) - {"ledcalc"} for name, path in names.items()}
    assert len(list(TopologicalSorter(graph).static_order())) >= len(names)


KINDS = {path.stem for path in (PACKAGE / "design" / "kinds").glob("[!_]*.py")}
KINDS -= {"stage", "setting", "dimmer"}  # the interfaces
KIND_TABLES = {*STAGE_TABLES.values(), *SETTING_TABLES, *DIMMER_TABLES}
KIND_NAMES = r"\.(topology|stage_kind|setting_kind|dimmer_kind)\b"
# These define the kinds, or describe a part file to its reader.
KNOW_EVERY_KIND = ("parts/", "design/kinds/", "model/current.py", "output/spice.py")


def questions_about_the_kind(path):
    """Reading a kind's table of a part, comparing a kind's name, or importing a kind's module."""
    for node in nodes(path):
        if isinstance(node, ast.Attribute):
            if node.attr in KIND_TABLES and re.search(r"(part|\bp)$", ast.unparse(node.value)):
                yield ast.unparse(node)
        elif isinstance(node, ast.Compare) and re.search(KIND_NAMES, ast.unparse(node)):
            yield ast.unparse(node)
    for name in imports(path):
        if (kind := re.match(r"ledcalc\.design\.kinds\.(\w+)", name)) and kind[1] in KINDS:
            yield name


def test_only_a_kinds_own_files_ask_about_the_kind():
    """Outside `kinds`, a kind's own files are those that have its name."""
    asked = {
        name: found
        for path in MODULES
        if not (name := path.relative_to(PACKAGE).as_posix()).startswith(KNOW_EVERY_KIND)
        and path.stem not in KINDS
        and (found := list(questions_about_the_kind(path)))
    }
    assert asked == {}
    assert list(questions_about_the_kind(PACKAGE / "model" / "pump.py"))  # the search finds them
