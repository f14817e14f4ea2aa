"""What the functions of the API return."""

from collections.abc import Iterator, Mapping
from typing import Any

from ledcalc.design.result import AnyReport
from ledcalc.errors import InputError
from ledcalc.findings.record import Finding, passes
from ledcalc.output import data


# Each function's result has its own keys and their types, in result_types.py.
class Result(Mapping[str, Any]):
    """A command's result keys, as in its TOML: `result["led_ma"]`."""

    def __init__(self, report: AnyReport) -> None:
        self._report = report
        keys = report.result
        self._keys = data.rounded(keys if isinstance(keys, Mapping) else {report.command: keys})

    def __getitem__(self, key: str) -> object:
        return self._keys[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._keys)

    def __len__(self) -> int:
        return len(self._keys)

    def __repr__(self) -> str:
        return f"Result({self._keys!r}, findings={self.findings!r})"

    @property
    def design(self) -> dict[str, Any]:
        """The keys that were given and chosen; pass them on as `pump(**result.design)`."""
        designs = self.designs
        if len(designs) > 1:
            raise InputError(f"this result has {len(designs)} designs; read them from `designs`")
        return designs[0] if designs else {}

    @property
    def designs(self) -> list[dict[str, Any]]:
        """Every design in the result. Only `check_files` can have several."""
        return [design.written() for design in self._report.designs]

    @property
    def findings(self) -> list[Finding]:
        return list(self._report.findings)

    @property
    def ok(self) -> bool:
        """Whether no finding is an error."""
        return passes(self._report.findings)

    def to_toml(self) -> str:
        return data.to_toml(self._report)
