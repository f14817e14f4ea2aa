"""What a command is made of, how it is run, and how it gets the flags that commands share."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import NamedTuple

import typer

from ledcalc import files, stock
from ledcalc.cli import flags as declared
from ledcalc.cli import parsing
from ledcalc.cli.flags import Flag
from ledcalc.cli.flags import argument as argument
from ledcalc.cli.flags import option as option
from ledcalc.cli.printing import present, save_designs
from ledcalc.design.document import GROUPS, KEYS, Design
from ledcalc.design.keys import loading
from ledcalc.design.result import AnyReport
from ledcalc.errors import InputError, located
from ledcalc.values.readers import read_choice

FORMATS = ("table", "toml", "json", "csv")
# Every group of design keys that describes the circuit itself.
CIRCUIT = tuple(group for group in GROUPS if group not in ("library", "checks"))
# The `meanings` of a command that takes only parts with a pin for each LED.
ONE_LED_PER_PIN = {"ma": "Each LED's full-scale current", "leds": "LEDs in all, one on each pin"}


class Command(NamedTuple):
    function: Callable[..., AnyReport | None]
    example: str
    keys: Collection[str] | None
    formats: Sequence[str]
    plot: bool
    usual: str
    meanings: Mapping[str, str]

    @property
    def description(self) -> str:
        return self.function.__doc__ or ""

    @property
    def summary(self) -> str:
        return self.description.partition("\n")[0]

    def flags(self) -> list[Flag]:
        flags = list(declared.own_flags(self.function))
        if self.keys is not None:
            # A command's own option wins over a design key with the same flag.
            own = {spelling for flag in flags for spelling in flag.spellings}
            shared = declared.key_flags((*self.keys, "ma", "leds", "ignore"), self.meanings)
            flags += [flag for flag in shared if own.isdisjoint(flag.spellings)]
        if self.formats:
            flags += declared.format_flags(self.formats, has_design=self.keys is not None)
        if self.plot:
            flags += declared.plot_flags()
        return flags


def build(
    function: Callable[..., AnyReport | None],
    example: str,
    keys: Collection[str] | None = None,
    formats: Sequence[str] = FORMATS,
    plot: bool = False,
    usual: str = "",
    meanings: Mapping[str, str] | None = None,
) -> Command:
    """Make a command from a function. If the function returns a report, the report is printed.

    With `keys`, the command accepts every design flag, and its help lists those groups and keys.
    `usual` names the flags that `-h` lists beside those of every such command. `meanings` replaces
    the help of design keys that mean something narrower here.
    """
    return Command(function, example, keys, formats, plot, usual, meanings or {})


def keys_except(*names: str) -> list[str]:
    """Return every key of the circuit but those named, for `build`."""
    return [key.name for key in KEYS.values() if key.group in CIRCUIT and key.name not in names]


class _Given:
    """The values of the flags that were typed, still as text."""

    def __init__(self, formats: Sequence[str]) -> None:
        self.formats = formats or FORMATS
        self.own: dict[str, object] = {}
        self.design: dict[str, object] = {}
        self.output: dict[str, object] = {}

    def add(self, flag: Flag, value: object) -> None:
        if flag.section in (declared.ARGUMENTS, declared.OPTIONS):
            self.own[flag.name] = value
        else:
            (self.output if flag.section == declared.OUTPUT else self.design)[flag.name] = value


def execute(name: str, command: Command, words: Sequence[str], from_argv: bool) -> int | str:
    """Run a command on the words after its name. Return its exit status, or the help flag typed."""
    flags = command.flags()
    used = parsing.typed_flags(name, flags, words)
    if isinstance(used, str):
        return used
    used += [flag for flag in flags if flag not in used and (flag.required or not flag.spellings)]
    ctx, values = parsing.parse(name, used, None if from_argv else [name, *words])
    given = ctx.obj = _Given(command.formats)
    for flag, value in zip(used, values, strict=True):
        if value is not None:
            given.add(flag, value)
    if "ctx" in command.function.__annotations__:
        given.own["ctx"] = ctx

    form = output_format(ctx)  # bad output flags are refused before any work is done
    if "plot_file" in given.output:
        from ledcalc.output import plot_file

        plot_file.check(str(given.output["plot_file"]))
    with files.protecting_inputs():
        report = command.function(**given.own)
        return 0 if report is None else present(report, given.output, form)


def _given(ctx: typer.Context) -> _Given:
    given: _Given = ctx.obj
    return given


def design_flags(ctx: typer.Context) -> dict[str, object]:
    """The design keys that were given as flags, still as text."""
    return {key: value for key, value in _given(ctx).design.items() if key != "from"}


def design_file(ctx: typer.Context) -> str | None:
    path = _given(ctx).design.get("from")
    return None if path is None else str(path)


def read_design(ctx: typer.Context) -> Design:
    return stock.fitted(loading.load(design_file(ctx), design_flags(ctx)))


def output_flags(ctx: typer.Context) -> Mapping[str, object]:
    return _given(ctx).output


def save_first(ctx: typer.Context, design: Design) -> None:
    """Obey `--save` now, for a command that streams. A refusal must come before any output."""
    if (path := _given(ctx).output.pop("save", None)) is not None:
        save_designs([design], str(path))
        files.save_outputs()


def output_format(ctx: typer.Context) -> str:
    flags, formats = output_flags(ctx), _given(ctx).formats
    with located("--format"):
        chosen = read_choice(flags.get("format", formats[0]), formats, "format")
        if flags.get("toml") and "format" in flags and chosen != "toml":
            raise InputError(f"{chosen} and --toml disagree; give one of them")
    return "toml" if flags.get("toml") else chosen
