"""Records what a new release promises: `python tests/compatibility/record.py`.

It runs the commands of the folder's `commands.toml`, and keeps their output and the interface.
"""

import inspect
import os
import sys
import tomllib
from pathlib import Path

import tomli_w

import ledcalc
from ledcalc.cli.app import load_all
from ledcalc.design.document import KEYS
from ledcalc.findings.names import RULES


def interface():
    """Every name that a script may use."""
    functions = {name: getattr(ledcalc, name) for name in ledcalc.__all__ if name.islower()}
    return {
        "keys": " ".join(KEYS),
        "rules": " ".join(RULES),
        "api": " ".join(ledcalc.__all__),
        "flags": {
            name: " ".join(
                spelling
                for flag in command.flags()
                for spelling in (*flag.spellings, flag.negation)
                if spelling
            )
            for name, command in load_all().items()
        },
        "parameters": {
            name: " ".join(inspect.signature(function).parameters)
            for name, function in functions.items()
        },
    }


def commands(folder):
    return tomllib.loads((folder / "commands.toml").read_text("utf-8"))


def main():
    here = Path(__file__).resolve().parent
    sys.path.insert(0, str(here.parent))
    from support import run

    folder = here / ledcalc.__version__
    (folder / "outputs").mkdir()  # fails for a release that is already recorded
    os.chdir(folder)
    statuses = {}
    for name, line in commands(folder).items():
        outcome = run(f"{line} --toml")
        assert outcome.status < 2, outcome.err
        statuses[name] = outcome.status
        (folder / "outputs" / f"{name}.toml").write_text(outcome.out, "utf-8")
    record = {"interface": interface(), "statuses": statuses}
    (folder / "record.toml").write_text(tomli_w.dumps(record), "utf-8")


if __name__ == "__main__":
    main()
