"""Parsing a command line with Typer, through its public API only.

Each option that Typer builds adds to the start-up time, and a command accepts dozens. So Typer is
told only of the flags that were typed.
"""

from collections.abc import Mapping, Sequence
from inspect import Parameter, Signature

import typer

from ledcalc.cli.flags import Flag
from ledcalc.errors import InputError, nearest, quoted

HELP_FLAGS = ("-h", "--help")


def typed_flags(command: str, flags: Sequence[Flag], words: Sequence[str]) -> list[Flag] | str:
    """Return the flags that `words` use, or else the one of `HELP_FLAGS` that is among them."""
    known = {word: flag for flag in flags for word in (*flag.spellings, flag.negation) if word}
    typed: list[Flag] = []
    remaining = iter(words)
    for word in remaining:
        if word == "--":
            break
        if word in HELP_FLAGS:
            return word
        if word == "-" or not word.startswith("-"):
            continue
        spelling, equals, _ = word.partition("=")
        if spelling not in known:
            raise _unknown_flag(spelling, known, command)
        flag = known[spelling]
        if flag.metavar and not equals and next(remaining, None) is None:
            raise InputError(f"{spelling} requires an argument; write {spelling} {flag.metavar}")
        if flag not in typed:
            typed.append(flag)
    return typed


def _unknown_flag(spelling: str, known: Mapping[str, Flag], command: str) -> InputError:
    name = spelling.lstrip("-")
    names = [word[2:] for word in (*known, "--help")]
    shown = [word[2:] for word, flag in known.items() if flag.shown]
    # A close match among the flags in the help is the most likely.
    likely = nearest(name, names, 1.0) or nearest(name, shown, 0.8) or nearest(name, names, 0.7)
    advice = f"did you mean --{likely}?" if likely else f"see `ledcalc {command} --help`"
    return InputError(f"unknown flag {quoted(spelling)}; {advice}")


def parse(
    command: str, flags: Sequence[Flag], words: Sequence[str] | None
) -> tuple[typer.Context, list[object]]:
    """Return the context and the value of each flag. `words` starts with the command's name.

    If it is None, Typer reads `sys.argv`, and on Windows it expands wildcards.
    """
    parameters = [_parameter(f"flag_{index}", flag) for index, flag in enumerate(flags)]
    parsed = []

    # The command runs after Typer returns, since Typer would turn a closed pipe into status 1.
    def receive(ctx: typer.Context, **values: object) -> None:
        parsed.append((ctx, [values[parameter.name] for parameter in parameters]))

    context = Parameter("ctx", Parameter.KEYWORD_ONLY, annotation=typer.Context)
    vars(receive)["__signature__"] = Signature([context, *parameters])
    app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)
    # With a callback, Typer expects the command's name.
    app.callback(add_help_option=False)(lambda: None)
    app.command(command, add_help_option=False)(receive)
    try:
        status = app(words, prog_name="ledcalc", standalone_mode=False)
    except typer.TyperException as error:
        reason = error.format_message().rstrip(".")
        raise InputError(f"{reason}; see `ledcalc {command} --help`") from None
    if not parsed:  # Typer caught Ctrl-C
        raise typer.Exit(status)
    return parsed[0]


def _parameter(name: str, flag: Flag) -> Parameter:
    default = ... if flag.required else None
    if not flag.spellings:
        declaration = typer.Argument(default, metavar=flag.metavar)
    elif flag.negation:
        first, *others = flag.spellings
        declaration = typer.Option(default, f"{first}/{flag.negation}", *others)
    else:
        declaration = typer.Option(default, *flag.spellings)
    value_type = list[str] if flag.repeats else str if flag.metavar else bool
    return Parameter(
        name, Parameter.KEYWORD_ONLY, default=declaration, annotation=value_type | None
    )
