"""The Typer app, which loads only the command that is run, and the exit statuses."""

import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Any

import typer
from typer.core import TyperGroup, TyperOption

from ledcalc import __version__
from ledcalc.errors import InputError, unknown
from ledcalc.output import text

BAD_INPUT, BUG, CLOSED_PIPE = 2, 70, 141

COMMANDS = (
    *("parts", "rset", "dim", "program", "pump", "boost", "check", "bom", "replay", "firmware"),
    *("sweep", "montecarlo", "battery", "compare", "completion"),
)
_HELP = """Design calculator and board checker for LED drivers.

\b
Example:
  ledcalc rset --part cat3647 --ma 20

Exit status: 0 done, 1 a finding is an error, 2 bad input, 70 a bug.
"""


class _App(TyperGroup):
    def list_commands(self, ctx: Any) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: Any, cmd_name: str) -> Any:
        if cmd_name not in COMMANDS:
            raise InputError(unknown("command", cmd_name, COMMANDS))
        return import_module(f"ledcalc.cli.commands.{cmd_name}").COMMAND


def _version(ctx: Any, param: Any, asked: bool) -> None:
    if asked:
        text.write(f"ledcalc {__version__}\n")
        raise typer.Exit


def app() -> TyperGroup:
    version = TyperOption(
        param_decls=["--version"],
        is_flag=True,
        is_eager=True,
        expose_value=False,
        callback=_version,
        help="Show the version and exit.",
    )
    return _App(
        name="ledcalc",
        help=_HELP,
        params=[version],
        rich_markup_mode=None,
        context_settings={"help_option_names": ["--help", "-h"]},
    )


def run(arguments: Sequence[str]) -> int:
    """Run one command line, and return its exit status."""
    if sys.stdout is None:
        return _complain("error: standard output is closed", BAD_INPUT)
    try:
        # Not through Typer's own `main`, which would turn a closed pipe into status 1.
        with (group := app()).make_context("ledcalc", list(arguments) or ["--help"]) as ctx:
            group.invoke(ctx)
    except typer.Exit as done:
        return done.exit_code
    except InputError as error:
        return _complain(f"error: {error}", BAD_INPUT)
    except typer.TyperException as error:
        command = getattr(getattr(error, "ctx", None), "command_path", "ledcalc")
        message = getattr(error, "format_message", error.__str__)().rstrip(".")
        return _complain(f"error: {message}; see `{command} --help`", BAD_INPUT)
    except OSError as error:
        # Files report their own failures, so this is standard output. Keep Python's exit from
        # trying it again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return CLOSED_PIPE
        return _complain(f"error: cannot write the output: {error.strerror}", BAD_INPUT)
    except Exception as error:
        if os.environ.get("LEDCALC_DEBUG"):
            raise
        advice = "run it again with LEDCALC_DEBUG=1, and report what that prints"
        return _complain(f"this is a bug in ledcalc: {error!r}; {advice}", BUG)
    return 0


def _complain(message: str, status: int) -> int:
    text.warn(f"ledcalc: {text.inert(message)}\n")
    return status
