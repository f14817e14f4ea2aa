"""What differs on Windows, tried with mocks."""

import io
import json
import os
import sys
from unittest import mock

import pytest

from ledcalc.cli import app, parsing
from ledcalc.output import console


def test_wildcards_are_expanded(tmp_path, monkeypatch, capfd):
    """cmd.exe and PowerShell leave that to the program."""
    for name in ("cat3647", "cat32"):
        (tmp_path / f"{name}.toml").write_text(f'[design]\npart = "{name}"\nma = 15\n')
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "argv", ["ledcalc", "check", "*.toml", "--format", "json"])
    parse = parsing.parse

    def parse_on_windows(*arguments):
        with mock.patch.object(os, "name", "nt"):
            return parse(*arguments)

    assert app.run() == 2  # elsewhere the shell has done it, and a star is part of a name
    monkeypatch.setattr(parsing, "parse", parse_on_windows)
    assert app.run() == 0
    designs = json.loads(capfd.readouterr().out)["design"]
    assert {design["part"] for design in designs} == {"cat3647", "cat32"}


class Terminal(io.TextIOWrapper):
    def isatty(self):
        return True


@pytest.mark.parametrize("flags", [[], ["--toml"]])
def test_colours_reach_a_console_only_through_rich(flags, monkeypatch):
    """On an old console rich colours by system calls. Here it records the colours instead."""
    consoles = []

    class OldConsole(console._Console):
        def __init__(self, **options):
            super().__init__(**options, legacy_windows=True, color_system=None, record=True)
            consoles.append(self)

    screen = Terminal(io.BytesIO(), "utf-8", write_through=True)
    monkeypatch.setattr(console, "_Console", OldConsole)
    monkeypatch.delenv("NO_COLOR", raising=False)
    with mock.patch.multiple(sys, stdout=screen, stderr=screen):
        assert app.run(["pump", "--part", "cat3647", "--ma", "40", "--plot", *flags]) == 1
    shown = screen.buffer.getvalue().decode()
    assert "\x1b" not in shown and "Efficiency, %" in shown
    assert len(consoles) == (1 if flags else 2)  # the table's, and the plot's
    for each in consoles:
        assert each.export_text(clear=False) in shown
        assert "\x1b[" in each.export_text(styles=True)
