"""How a command's flags and arguments are declared. Parsing, help and completion follow."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from inspect import signature
from typing import NamedTuple, get_args, get_origin

from ledcalc.design.document import GROUPS, KEYS

# Sections of the help. Each group of design keys has its own section too.
ARGUMENTS, OPTIONS, DESIGN, OUTPUT = "Arguments", "Options", "Design", "Output"


class Flag(NamedTuple):
    """A flag, or a positional argument."""

    spellings: Sequence[str]  # the usual spelling first; an argument has none
    metavar: str  # empty for a switch
    help: str
    section: str
    name: str = ""  # the parameter or design key that receives the value
    repeats: bool = False
    shown: bool = True  # in the help and the completions; a hidden flag still works
    negation: str | None = None  # the flag that turns a switch off
    required: bool = False


# What `--ma` and `--leds` mean to a command that takes every kind of part.
_MEANINGS = {
    "ma": "Each LED's current; a boost: all strings together",
    "leds": "LEDs in all; a boost: in each string",
}


def option(name: str, metavar: str, help: str) -> Flag:
    """Declare a command's own option. A metavar of `a|b`, FILE, DIR or PART guides completion."""
    return Flag((name,), metavar, help, OPTIONS)


def argument(metavar: str, help: str) -> Flag:
    return Flag((), metavar, help, ARGUMENTS)


def own_flags(function: Callable[..., object]) -> Iterator[Flag]:
    """The parameters of a command's function that are annotated with `option` or `argument`."""
    for name, parameter in signature(function).parameters.items():
        if name != "ctx":
            value_type, flag = get_args(parameter.annotation)
            if not isinstance(flag, Flag):
                raise TypeError(f"annotate {name} with option() or argument()")
            repeats = any(get_origin(each) is list for each in (value_type, *get_args(value_type)))
            required = parameter.default is parameter.empty
            yield flag._replace(name=name, repeats=repeats, required=required)


def key_flags(listed: Collection[str], meanings: Mapping[str, str]) -> Iterator[Flag]:
    """A flag for every design key. The help shows only the `listed` groups and keys."""
    if strays := set(listed) - {*GROUPS, *KEYS}:
        raise ValueError(f"neither a group nor a design key: {strays}")
    yield Flag(("--part",), "PART", "A part's name or order code, or a part file", DESIGN, "part")
    yield Flag(
        ("--from",), "FILE", "A design that flags override; - is standard input", DESIGN, "from"
    )
    for key in KEYS.values():
        yield Flag(
            key.flags,
            key.metavar,
            meanings.get(key.name) or _MEANINGS.get(key.name) or key.help_with_default,
            GROUPS[key.group],
            key.name,
            key.repeats,
            shown=key.group in listed or key.name in listed,
            negation=None if key.metavar else f"--no-{key.flags[0][2:]}",
        )


def format_flags(formats: Sequence[str], has_design: bool) -> Iterator[Flag]:
    yield Flag(("--format",), "|".join(formats), f"Default: {formats[0]}", OUTPUT, "format")
    yield Flag(("--toml",), "", "Short for --format toml", OUTPUT, "toml")
    yield Flag(("--strict",), "", "Treat warnings as errors", OUTPUT, "strict", shown=has_design)
    yield Flag(("--verbose",), "", "Show what the table leaves out", OUTPUT, "verbose")
    if has_design:
        yield Flag(("--save",), "FILE", "Write the design alone, as a design file", OUTPUT, "save")


def plot_flags() -> Iterator[Flag]:
    yield Flag(("--plot",), "", "Draw a plot in the terminal", OUTPUT, "plot")
    yield Flag(("--plot-file",), "FILE", "Write the plot as .svg or .png", OUTPUT, "plot_file")
