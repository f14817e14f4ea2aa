"""Running the command line as a user would, but in this process."""

import io
import json
import shlex
import sys
import tomllib
from pathlib import Path
from typing import NamedTuple
from unittest import mock

from ledcalc.cli import app

ROOT = Path(__file__).parent.parent
PARTS = ("cat3647", "cat3604v", "set3643", "cat3636", "cat32", "lt1932")


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def toml(self):
        assert self.status in (0, 1), self.err
        return tomllib.loads(self.out)

    @property
    def json(self):
        assert self.status in (0, 1), self.err
        return json.loads(self.out)


def run(line, *more, stdin=b"", encoding="utf-8", columns=80):
    """`line` is split as a shell would; each of `more` is one argument.

    `stdin` is text or bytes to pipe in, or an open binary file to redirect.
    """
    data = stdin.encode() if isinstance(stdin, str) else stdin
    source = io.BytesIO(data) if isinstance(data, bytes) else data
    source, out, err = (io.TextIOWrapper(b, encoding) for b in (source, io.BytesIO(), io.BytesIO()))
    with (
        mock.patch.multiple(sys, stdin=source, stdout=out, stderr=err),
        mock.patch.dict("os.environ", COLUMNS=str(columns), LEDCALC_DEBUG="1", FORCE_COLOR=""),
    ):
        status = app.run([*shlex.split(line), *map(str, more)])
    out.flush()
    err.flush()
    return Outcome(status, *(s.buffer.getvalue().decode(encoding) for s in (out, err)))


def result(line, *more, **options):
    """The whole TOML document that a command prints."""
    return run(line, *more, "--toml", **options).toml


def rules(document):
    """The errors and warnings of a document, as {rule: severity}."""
    found = reversed(document["findings"])
    return {f["rule"]: f["severity"] for f in found if f["severity"] != "note"}


def refusal(line, *more, **options):
    """The one message with which a command refuses its input."""
    outcome = run(line, *more, **options)
    assert (outcome.status, outcome.out) == (2, ""), outcome
    assert outcome.err.count("\n") == 1, outcome.err
    return outcome.err
