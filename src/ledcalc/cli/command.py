"""What the commands share: the design flags, the output flags and the help."""

import sys
from collections.abc import Callable, Collection, Sequence
from typing import Any

import typer
from typer.core import TyperCommand, TyperOption

from ledcalc.cli.printing import present
from ledcalc.design import loading
from ledcalc.design.document import KEYS, Design, flag
from ledcalc.design.fields import Key
from ledcalc.design.report import Report
from ledcalc.errors import InputError, located
from ledcalc.output import text
from ledcalc.values.readers import read_choice

FORMATS = ("table", "toml", "json", "csv")
_DESIGN, _OUTPUT = "Design", "Output"  # sections of the help, and of `ctx.meta`

# The groups of design keys that a command's help may list.
CURRENT_KEYS = ("ma", "ma_tol", "ma_min", "ma_max", "rset", "rset_tol", "series")
BANK_KEYS = ("ma_a", "ma_b", "ma_c", "ma_range", "lockout")
LOAD_KEYS = ("leds", "vf", "vin", "level", "open_leds", "logic", "ambient")
CAPACITOR_KEYS = ("cin", "cout", "cout_rating")
STAGE_KEYS = ("strings", "inductor", "inductor_tol", "dcr", "isat", "diode_vf")


def option(name: str, metavar: str, help: str) -> Any:
    """A command's own option. A metavar of `a|b`, FILE, DIR or PART tells the completions."""
    return typer.Option(name, metavar=metavar or None, help=help, show_default=False)


class _Command(TyperCommand):
    example: str
    formats: Sequence[str]

    def invoke(self, ctx: Any) -> None:
        output_format(ctx)  # a bad format is refused before any work is done
        if path := output_flags(ctx).get("plot_file"):
            from ledcalc.output import plot_file

            plot_file.check(path)
        if (report := super().invoke(ctx)) is not None:
            raise typer.Exit(present(report, output_flags(ctx), output_format(ctx)))

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        # Typer puts braces around a required argument, which reads as a choice.
        return [
            piece if "|" in piece else piece.strip("{}")
            for piece in super().collect_usage_pieces(ctx)
        ]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        sections: dict[str, list[tuple[str, str]]] = {}
        for param in self.get_params(ctx):
            if record := param.get_help_record(ctx):
                own = "Options" if isinstance(param, TyperOption) else "Arguments"
                panel = getattr(param, "rich_help_panel", None)
                sections.setdefault(panel or own, []).append(record)
        for title in ("Arguments", "Options", _DESIGN, _OUTPUT):
            if title in sections:
                with formatter.section(title):
                    formatter.write_dl(sections[title], col_max=24)

    def format_help_text(self, ctx: Any, formatter: Any) -> None:
        super().format_help_text(ctx, formatter)
        with formatter.section("Example"):
            formatter.write("".join(f"  {line}\n" for line in self.example.split("\n")))

    def get_help(self, ctx: Any) -> str:
        return text.encodable(super().get_help(ctx), sys.stdout)


def build(
    function: Callable[..., Report | None],
    example: str,
    keys: Collection[str] | None = None,
    formats: Sequence[str] = FORMATS,
    plot: bool = False,
) -> TyperCommand:
    """A command from a function whose returned report, if any, is then printed.

    With `keys`, the command takes every design flag, and its help lists those keys.
    """
    app = typer.Typer(add_completion=False, rich_markup_mode=None)
    app.command(cls=_Command)(function)
    command = typer.main.get_command(app)
    assert isinstance(command, _Command)
    command.example, command.formats = example, formats
    shared = command.params
    if keys is not None:
        shared += [
            _shared(_DESIGN, "--part", "PART", "A part's name or order code, or a part file"),
            _shared(_DESIGN, "--from", "FILE", "A design that flags override; - is standard input"),
            *(_key_option(key, key.name in (*keys, "ignore")) for key in KEYS.values()),
        ]
    if formats:
        shared += [
            _shared(_OUTPUT, "--format", "|".join(formats), f"Default: {formats[0]}"),
            _shared(_OUTPUT, "--toml", "", "Short for --format toml"),
            _shared(_OUTPUT, "--strict", "", "Make warnings errors", hidden=keys is None),
        ]
    if plot:
        shared += [
            _shared(_OUTPUT, "--plot", "", "Draw a plot in the terminal"),
            _shared(_OUTPUT, "--plot-file", "FILE", "Write the plot as .svg or .png"),
        ]
    return command


def _remember(ctx: Any, param: Any, value: object) -> None:
    if value is not None and value != ():
        ctx.meta.setdefault(param.rich_help_panel, {})[param.name] = value


def _shared(section: str, names: str, metavar: str, help: str, **more: Any) -> TyperOption:
    return TyperOption(
        param_decls=names.split(),
        metavar=metavar or None,
        is_flag=not metavar or None,
        help=help,
        rich_help_panel=section,
        expose_value=False,
        callback=_remember,
        **more,
    )


def _key_option(key: Key[Any], shown: bool) -> TyperOption:
    name, help = flag(key.name), key.help
    if key.default and not callable(key.default):
        default = key.written(key.default)
        help += (
            f" (default {'..'.join(map(str, default)) if isinstance(default, list) else default})"
        )
    names = f"{key.name} {name}" if key.metavar else f"{key.name} {name}/--no-{name[2:]}"
    if key.name == "refs":
        names += " --refs"
    many = key.repeats
    return _shared(_DESIGN, names, key.metavar, help, hidden=not shown, multiple=many)


def design_flags(ctx: typer.Context) -> dict[str, Any]:
    """The design keys that were given as flags, unread."""
    return {key: value for key, value in ctx.meta.get(_DESIGN, {}).items() if key != "from"}


def design_file(ctx: typer.Context) -> str | None:
    path: str | None = ctx.meta.get(_DESIGN, {}).get("from")
    return path


def read_design(ctx: typer.Context) -> Design:
    return loading.load(design_file(ctx), design_flags(ctx))


def output_flags(ctx: typer.Context) -> dict[str, Any]:
    return dict(ctx.meta.get(_OUTPUT, {}))


def output_format(ctx: Any) -> str:
    flags, formats = output_flags(ctx), ctx.command.formats or FORMATS
    with located("--format"):
        chosen = read_choice(flags.get("format", formats[0]), formats, "format")
        if flags.get("toml") and "format" in flags and chosen != "toml":
            raise InputError(f"{chosen} and --toml disagree; give one of them")
    return "toml" if flags.get("toml") else str(chosen)
