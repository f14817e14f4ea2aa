"""What `evaluate` returns."""

from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, NoReturn, Self, TypeVar

from ledcalc.findings.names import RULES

if TYPE_CHECKING:
    from numpy import generic
    from numpy.typing import NDArray

    from ledcalc.studies.evaluation import Columns, Mask

    _Dict = object
    _Scalar = TypeVar("_Scalar", bound=generic)
else:
    _Dict = dict

_Value = TypeVar("_Value")


class _ReadOnly(Mapping[str, _Value], _Dict):
    """A mapping that passes for a dict, because pandas makes columns only from a dict.

    Python reads a subclass through the subclass's own methods, so a value can be made on demand.
    """

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        raise TypeError("this result is read-only; dict(result) gives a copy that is not")

    if not TYPE_CHECKING:

        def __new__(cls, *_):
            # `json` looks at the dict underneath, and writes an empty one as {} without asking.
            dict.__init__(instance := dict.__new__(cls), unused=None)
            return instance

        __setitem__ = __delitem__ = __ior__ = _refuse
        clear = pop = popitem = setdefault = update = _refuse

        def copy(self):
            return dict(self)

        def __or__(self, other):
            return dict(self) | other

        def __ror__(self, other):
            return other | dict(self)

        def __reversed__(self):
            return reversed(list(self))

        def __ne__(self, other):
            return not self == other


class _Masks(_ReadOnly["Mask"]):
    """The rules that are broken somewhere. Any other rule reads as all false."""

    def __init__(self, broken: Mapping[str, "Mask"], nowhere: "Mask") -> None:
        self._broken, self._nowhere = broken, nowhere

    def __getitem__(self, rule: str) -> "Mask":
        return self._broken.get(rule, self._nowhere) if rule in RULES else self._broken[rule]

    def __contains__(self, rule: object) -> bool:
        return rule in self._broken

    def __iter__(self) -> Iterator[str]:
        return iter(self._broken)

    def __len__(self) -> int:
        return len(self._broken)

    def __repr__(self) -> str:
        return repr(self._broken)

    def __reduce__(self) -> tuple[Callable[..., object], tuple[object, ...]]:
        return type(self), (self._broken, self._nowhere)


class _RuleNames(tuple[str, ...]):
    """The broken rules of a single point."""

    ndim = 0  # or pandas would make a row of each name, and none for a point without a fault


# The keys and their types are in result_types.py.
class Evaluation(_ReadOnly[Any]):
    """Read-only arrays under the keys of a `sweep` point: `result["efficiency_pct"]`."""

    def __init__(self, columns: "Columns", shape: tuple[int, ...]) -> None:
        self._columns, self._shape = columns, shape

    def __getitem__(self, key: str) -> object:
        value: object = self._shaped(self._columns.column(key))
        return _RuleNames(value) if isinstance(value, tuple) else value

    def __contains__(self, key: object) -> bool:
        return key in self._columns.names

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns.names)

    def __len__(self) -> int:
        return len(self._columns.names)

    def __repr__(self) -> str:
        return f"Evaluation(shape={self._shape}, keys={list(self)})"

    def __reduce__(self) -> tuple[Callable[..., object], tuple[object, ...]]:
        return type(self), (self._columns, self._shape)

    def _shaped(self, column: "NDArray[_Scalar]") -> "NDArray[_Scalar]":
        """Return a column read-only in the result's shape; a scalar if no key is an array."""
        column.flags.writeable = False
        return column.reshape(self._shape)[()]

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape that the keys broadcast to, which every array has."""
        return self._shape

    def ravel(self) -> Self:
        """The same points in one dimension, as a table needs them."""
        return type(self)(self._columns, (self._columns.count,))

    @property
    def masks(self) -> Mapping[str, "Mask"]:
        """For each broken rule, the points at which it gives an error or a warning."""
        import numpy as np

        broken = {rule: self._shaped(mask) for rule, mask in self._columns.verdicts.masks.items()}
        return _Masks(broken, np.broadcast_to(False, self._shape)[()])

    @property
    def ok(self) -> "Mask":
        """The points at which `check` finds no error."""
        return self._shaped(self._columns.verdicts.ok)

    @property
    def defaults(self) -> dict[str, Any]:
        """The keys that were not given, and the values used in their place."""
        return dict(self._columns.batch.defaults)

    @property
    def remarks(self) -> list[str]:
        """What else the numbers assume."""
        return list(self._columns.remarks)
