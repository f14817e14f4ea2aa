"""Design calculations for LED drivers. The names in `__all__` are the whole public API."""

from typing import TYPE_CHECKING

__version__ = "1.0.0"
__all__ = ["Finding", "InputError", "Result", "boost", "check", "dim", "program", "pump", "rset"]

if TYPE_CHECKING:
    from ledcalc._api import Finding, InputError, Result, boost, check, dim, program, pump, rset
else:

    def __getattr__(name):
        # Loaded on first use, so that the command line does not pay for it.
        if name not in __all__:
            raise AttributeError(f"module 'ledcalc' has no attribute {name!r}")
        from ledcalc import _api

        return getattr(_api, name)

    def __dir__():
        return [*__all__, "__version__"]
