"""Design calculations for LED drivers. The names in `__all__` are the whole public API."""

from typing import TYPE_CHECKING

__version__ = "1.2.0"
# No submodule may have one of these names: importing it would hide the function.
__all__ = [
    "Evaluation",
    "Finding",
    "InputError",
    "Result",
    "battery",
    "bom",
    "boost",
    "catalogue",
    "check",
    "check_files",
    "compare",
    "dim",
    "evaluate",
    "firmware",
    "load",
    "montecarlo",
    "program",
    "pump",
    "replay",
    "report",
    "rset",
    "sweep",
]

if TYPE_CHECKING:
    from ledcalc._api.functions import (
        battery,
        bom,
        boost,
        catalogue,
        check,
        check_files,
        compare,
        dim,
        evaluate,
        firmware,
        load,
        montecarlo,
        program,
        pump,
        replay,
        report,
        rset,
        sweep,
    )
    from ledcalc._api.result import Result
    from ledcalc._api.result_types import Evaluation
    from ledcalc.errors import InputError
    from ledcalc.findings.record import Finding
else:
    _CLASSES = {
        "Evaluation": "_api.columns",
        "Finding": "findings.record",
        "InputError": "errors",
        "Result": "_api.result",
    }

    def __getattr__(name):
        # Loaded on first use, so that the command line does not pay for it.
        if name not in __all__:
            raise AttributeError(f"module 'ledcalc' has no attribute {name!r}")
        from importlib import import_module

        return getattr(import_module(f"ledcalc.{_CLASSES.get(name, '_api.functions')}"), name)

    def __dir__():
        return [*__all__, "__version__"]
