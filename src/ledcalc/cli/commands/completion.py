from typing import Annotated, Any

import typer
from typer.core import TyperOption

from ledcalc.cli.app import app
from ledcalc.cli.command import build
from ledcalc.findings.names import RULES
from ledcalc.output import text
from ledcalc.output.completion import WRITERS, Command, Flag, Value
from ledcalc.parts import catalogue
from ledcalc.values.readers import read_choice


def _value(metavar: str | None) -> Value:
    """What a metavar promises: in `lipo|nimh|FILE` the capitals are kinds, and the rest words."""
    kinds = {"PART": catalogue.names(), "RULE": tuple(RULES)}
    words: list[str] = []
    files = False
    for item in (metavar or "").split("|"):
        files |= item in ("FILE", "DIR", "PART")
        literal = "|" in (metavar or "") and not (item.isalpha() and item.isupper())
        words += [item] if literal else kinds.get(item, ())
    return Value(words, files)


def _describe(name: str, command: Any) -> Command:
    flags, argument = [], None
    for param in command.params:
        if not isinstance(param, TyperOption):
            argument = _value(param.metavar)
        elif not param.hidden:
            value = None if param.is_flag else _value(param.metavar)
            names = param.opts[:1] + param.secondary_opts
            flags += [Flag(flag, param.help or "", value) for flag in names]
    flags.append(Flag("--help", "Show the help", None))
    return Command(name, command.help.partition("\n")[0].rstrip("."), flags, argument)


def completion(
    ctx: typer.Context, shell: Annotated[str, typer.Argument(metavar="|".join(WRITERS))]
) -> None:
    """Print a shell's completion script."""
    write, group = WRITERS[read_choice(shell, tuple(WRITERS), "shell")], app()
    names = group.list_commands(ctx)
    text.write_data(write([_describe(name, group.get_command(ctx, name)) for name in names]))


COMMAND = build(
    completion,
    "ledcalc completion bash > ~/.local/share/bash-completion/completions/ledcalc\n"
    "ledcalc completion zsh > ~/.zfunc/_ledcalc\n"
    "ledcalc completion fish > ~/.config/fish/completions/ledcalc.fish",
    formats=(),
)
