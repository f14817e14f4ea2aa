"""Choosing the command, which is the only one that is loaded, and the exit statuses."""

import os
import sys
from collections.abc import Sequence
from importlib import import_module

import typer

from ledcalc import __version__
from ledcalc.cli.command import Command, execute
from ledcalc.cli.parsing import HELP_FLAGS
from ledcalc.errors import InputError, quoted, unknown
from ledcalc.output import text

BAD_INPUT, BUG, CLOSED_PIPE = 2, 70, 141

COMMANDS = (
    *("parts", "rset", "dim", "program", "pump", "boost", "check", "bom", "replay", "firmware"),
    *("sweep", "montecarlo", "battery", "compare", "report", "completion"),
)


def load(name: str) -> Command:
    if name not in COMMANDS:
        raise InputError(unknown("command", name, COMMANDS))
    command: Command = import_module(f"ledcalc.cli.commands.{name}").COMMAND
    return command


def load_all() -> dict[str, Command]:
    return {name: load(name) for name in COMMANDS}


def run(arguments: Sequence[str] | None = None) -> int:
    """Run one command line, by default the process's own, and return its exit status."""
    if sys.stdout is None:
        return _fail("error: standard output is closed", BAD_INPUT)
    try:
        return _dispatch(arguments)
    except typer.Exit as done:
        return done.exit_code
    except InputError as error:
        return _fail(f"error: {error}", BAD_INPUT)
    except OSError as error:
        # A file's failure is an InputError, so this is standard output. Redirect it, or Python
        # would try to flush it again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return CLOSED_PIPE
        return _fail(f"error: cannot write the output: {error.strerror}", BAD_INPUT)
    except Exception as error:
        if os.environ.get("LEDCALC_DEBUG"):
            raise
        advice = "run it again with LEDCALC_DEBUG=1, and report what that prints"
        return _fail(f"this is a bug in ledcalc: {error!r}; {advice}", BUG)


def _dispatch(arguments: Sequence[str] | None) -> int:
    words = sys.argv[1:] if arguments is None else arguments
    name, *rest = (words[1:] if "--" in words[:1] else words) or ["-h"]
    if name in HELP_FLAGS:
        from ledcalc.cli.help import program_help

        text.write(program_help(load_all(), short=name == "-h"))
    elif name == "--version":
        text.write(f"ledcalc {__version__}\n")
    elif name.startswith("-"):
        raise InputError(f"name a command before {quoted(name)}; see `ledcalc --help`")
    elif isinstance(outcome := execute(name, load(name), rest, from_argv=arguments is None), int):
        return outcome
    else:
        from ledcalc.cli.help import command_help

        text.write(command_help(name, load(name), short=outcome == "-h"))
    return 0


def _fail(message: str, status: int) -> int:
    text.warn(f"ledcalc: {text.inert(message)}\n")
    return status
