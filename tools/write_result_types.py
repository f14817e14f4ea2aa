"""Writes src/ledcalc/_api/result_types.py from the commands' own result types.

A `Result` has attributes, so it cannot be a TypedDict. Overloads tell a type checker its keys.
"""

import keyword
import types
import typing
from collections.abc import Iterator, Mapping
from importlib import import_module
from pathlib import Path
from typing import Literal, get_args, get_origin, get_type_hints, is_typeddict

from ledcalc.design.document import KEYS
from ledcalc.studies.sweep import SweepPoint

TARGET = Path(__file__).parent.parent / "src" / "ledcalc" / "_api" / "result_types.py"
# Each result's name, and the function that returns its report.
SOURCES = {
    "CatalogueResult": "design.calculators.parts:calculate",
    "RsetResult": "design.calculators.rset:calculate",
    "DimResult": "design.calculators.dim:calculate",
    "ProgramResult": "design.calculators.program:calculate",
    "PumpResult": "design.calculators.pump:calculate",
    "BoostResult": "design.calculators.boost:calculate",
    "CheckResult": "design.calculators.check:calculate",
    "BomResult": "library.inventory:read_file",
    "SweepResult": "studies.sweep:Sweep.whole",
    "MontecarloResult": "studies.montecarlo:calculate",
    "BatteryResult": "studies.battery:calculate",
    "CompareResult": "studies.compare:calculate",
    "ReplayResult": "captures.replay:calculate",
    "ReportResult": "design.review.review:calculate",
    "FirmwareResult": "output.firmware.writer:calculate",
}
HEAD = '''"""Each result's keys, for type checkers. Written by tools/write_result_types.py."""

# ruff: noqa: E501
# mypy: disable-error-code="override"
# pyright: reportIncompatibleMethodOverride=false
# fmt: off

from typing import TYPE_CHECKING

from ledcalc._api import columns
from ledcalc._api.result import Result

if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Literal, NotRequired, TypeAlias, TypedDict, overload

    import numpy as np
    from numpy.typing import NDArray
'''
ARRAY_TYPES = {"float": "float64", "int": "int64", "bool": "bool_", "str": "str_"}
AXES = {"level_ma": float} | {
    key.column: int if key.kind.form == "count" else float
    for key in KEYS.values()
    if key.kind.is_numeric
}


def members(hint: object) -> tuple[object, ...]:
    return get_args(hint) if get_origin(hint) in (types.UnionType, typing.Union) else (hint,)


def fields(table: object) -> dict[str, object]:
    """A key that only some members of a union have may be missing, like one that is None."""
    tables = [get_type_hints(each) for each in members(table)]
    found: dict[str, object] = {}
    for each, hints in zip(members(table), tables, strict=True):
        for key, hint in hints.items():
            always = key in each.__required_keys__ and all(key in other for other in tables)
            found[key] = typing.Union[found.get(key, hint), hint, hint if always else None]  # noqa: UP007
    if table is SweepPoint:
        found |= {column: kind | None for column, kind in AXES.items() if column not in found}
    return found


class Writer:
    def __init__(self) -> None:
        self.names: dict[object, str] = {}
        self.tables: list[str] = []

    def type_of(self, hint: object) -> str:
        """The type as a result has it: None is left out, and every sequence is a list."""
        origin, arguments = get_origin(hint), get_args(hint)
        if len(members(hint)) > 1:
            texts = (self.type_of(each) for each in members(hint) if each is not types.NoneType)
            return " | ".join(dict.fromkeys(texts))
        if is_typeddict(hint):
            return self.table(hint)
        if origin is Literal:
            return literal(arguments)
        if origin and issubclass(origin, Mapping):
            return f"dict[str, {self.type_of(arguments[1])}]"
        if origin:
            return f"list[{self.type_of(arguments[0])}]"
        return hint.__name__ if hint in (float, int, bool, str) else "object"

    def table(self, hint: type) -> str:
        if hint not in self.names:
            keys = {key: self.field(each) for key, each in fields(hint).items()}
            name = hint.__name__
            if name in (*self.names.values(), *SOURCES):
                name = hint.__module__.rpartition(".")[2].title().replace("_", "") + name
            self.names[hint] = name
            if any(map(keyword.iskeyword, keys)):
                pairs = ", ".join(f'"{key}": {text}' for key, text in keys.items())
                self.tables += ["", f'    {name} = TypedDict("{name}", {{{pairs}}})']
            else:
                self.tables += ["", f"    class {name}(TypedDict):"]
                self.tables += [f"        {key}: {text}" for key, text in keys.items()]
        return self.names[hint]

    def field(self, hint: object) -> str:
        text = self.type_of(hint)
        return f"NotRequired[{text}]" if types.NoneType in members(hint) else text

    def result(self, source: str) -> dict[str, str]:
        module, _, path = source.partition(":")
        function = import_module(f"ledcalc.{module}")
        for name in path.split("."):
            function = getattr(function, name)
        hint = (*get_args(get_type_hints(function)["return"]), object)[0]
        if not all(map(is_typeddict, members(hint))):
            return {module.rpartition(".")[2]: self.type_of(hint)}
        return {key: self.type_of(each) for key, each in fields(hint).items()}

    def evaluation(self) -> dict[str, str]:
        return {
            key: f"NDArray[np.{ARRAY_TYPES.get(self.type_of(hint), 'object_')}]"
            for key, hint in fields(SweepPoint).items()
        }


def literal(values: typing.Iterable[object]) -> str:
    return f"Literal{list(values)}".replace("'", '"')


def mapping(name: str, base: str, keys: Mapping[str, str]) -> Iterator[str]:
    by_type: dict[str, list[str]] = {}
    for key, text in keys.items():
        by_type.setdefault(text, []).append(key)
    overloads = [(literal(names), text) for text, names in by_type.items()]
    yield from ("", f"    _{name}Key: TypeAlias = {literal(keys)}")
    yield from ("", f"    class {name}({base}):")
    for key_type, text in overloads:
        yield from ["        @overload"] * (len(overloads) > 1)
        yield f"        def __getitem__(self, key: {key_type}) -> {text}: ..."
    yield from ["        def __getitem__(self, key: str) -> object: ..."] * (len(overloads) > 1)
    yield f"        def __iter__(self) -> Iterator[_{name}Key]: ..."


def source_text() -> str:
    writer = Writer()
    classes = [
        line
        for name, source in SOURCES.items()
        for line in mapping(name, "Result", writer.result(source))
    ]
    classes += mapping("Evaluation", "columns.Evaluation", writer.evaluation())
    plain = [f"    {name} = Result" for name in SOURCES] + ["    Evaluation = columns.Evaluation"]
    return HEAD + "\n".join([*writer.tables, *classes, "", "else:", *plain, ""])


if __name__ == "__main__":
    TARGET.write_text(source_text(), "utf-8")
