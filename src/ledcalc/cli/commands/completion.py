"""The `completion` command."""

from typing import Annotated

from ledcalc.cli import app
from ledcalc.cli import command as cli
from ledcalc.findings.names import RULES
from ledcalc.output import text
from ledcalc.output.completion import WRITERS, Command, Flag, Value
from ledcalc.parts import catalogue
from ledcalc.values.readers import read_choice


def _value(metavar: str) -> Value:
    """What to offer for a metavar. In `lipo|nimh|FILE`, FILE is a kind and the rest are words."""
    kinds = {"PART": catalogue.names(), "RULE": tuple(RULES)}
    words: list[str] = []
    files = False
    for item in metavar.split("|"):
        files |= item in ("FILE", "DIR", "PART")
        literal = "|" in metavar and not (item.isalpha() and item.isupper())
        words += [item] if literal else kinds.get(item, ())
    return Value(words, files)


def _describe(name: str, command: cli.Command) -> Command:
    flags, argument = [], None
    for flag in command.flags():
        value = _value(flag.metavar) if flag.metavar else None
        if not flag.spellings:
            argument = value
        elif flag.shown:
            spellings = filter(None, (flag.spellings[0], flag.negation))
            flags += [Flag(spelling, flag.help, value) for spelling in spellings]
    flags.append(Flag("--help", "Show the help", None))
    return Command(name, command.summary.rstrip("."), flags, argument)


def completion(
    shell: Annotated[str, cli.argument("|".join(WRITERS), "The shell to write it for")],
) -> None:
    """Print a shell's completion script."""
    write = WRITERS[read_choice(shell, tuple(WRITERS), "shell")]
    text.write_data(write([_describe(*named) for named in app.load_all().items()]))


COMMAND = cli.build(
    completion,
    "ledcalc completion bash > ~/.local/share/bash-completion/completions/ledcalc\n"
    "ledcalc completion zsh > ~/.zfunc/_ledcalc\n"
    "ledcalc completion fish > ~/.config/fish/completions/ledcalc.fish",
    formats=(),
)
