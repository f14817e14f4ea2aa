"""The text of `-h` and `--help`. Typer can show titled sections only through rich, in boxes."""

import shutil
import textwrap
from collections.abc import Mapping, Sequence

from ledcalc.cli.command import Command
from ledcalc.cli.flags import ARGUMENTS, DESIGN, OPTIONS, OUTPUT, Flag
from ledcalc.design.document import GROUPS

Rows = Sequence[tuple[str, str]]

_SECTIONS = dict.fromkeys((ARGUMENTS, OPTIONS, DESIGN, GROUPS["current"], *GROUPS.values(), OUTPUT))
_HELP_ROW = ("-h, --help", "Show the usual flags, or all of them")
_WIDEST_TERM = 24  # a longer flag gets a line of its own
_STATUSES = "Exit status: 0 done, 1 a finding is an error, 2 bad input, 70 a bug."
# What `-h` lists for every command that takes a design, before and after the command's own choice.
_USUAL_FIRST, _USUAL_LAST = ("--part", "--ma", "--leds"), ("--from", "--save", "--format")


def program_help(commands: Mapping[str, Command], short: bool) -> str:
    listing = {"Commands": [(name, command.summary) for name, command in commands.items()]}
    top = (
        "Usage: ledcalc [OPTIONS] COMMAND [ARGS]...",
        _paragraph("Design calculator and board checker for LED drivers."),
        "  Example:\n    ledcalc rset --part cat3647 --ma 20",
    )
    hint = _paragraph("After a command, -h shows its usual flags, and --help all of them.", 0)
    if short:
        return _join(*top, *_sections(listing), hint)
    options = {OPTIONS: [("--version", "Show the version"), _HELP_ROW]}
    return _join(*top, _paragraph(_STATUSES), *_sections(options | listing), hint)


def command_help(name: str, command: Command, short: bool) -> str:
    flags = [flag for flag in command.flags() if flag.shown]
    arguments = [flag for flag in flags if flag.section == ARGUMENTS]
    words = [flag.metavar if flag.required else f"[{flag.metavar}]" for flag in arguments]
    usage = " ".join(["Usage: ledcalc", name, "[OPTIONS]", *words])
    example = "Example:\n" + textwrap.indent(command.example, "  ")
    if short:
        rows = [(_term(flag, short), flag.help) for flag in (*arguments, *_usual(command, flags))]
        rows.append(("--help", "Show every flag"))
        return _join(usage, _paragraph(command.summary), example, *_sections({"Usual flags": rows}))
    sections = {
        title: [(_term(flag), flag.help) for flag in flags if flag.section == title]
        for title in _SECTIONS
    }
    sections[OPTIONS].append(_HELP_ROW)
    description = map(_paragraph, command.description.split("\n\n"))
    return _join(usage, *description, example, *_sections(sections))


def _usual(command: Command, flags: Sequence[Flag]) -> list[Flag]:
    """Return the flags that `-h` lists. A command that takes no design has few, and lists all."""
    named = {flag.spellings[0]: flag for flag in flags if flag.spellings}
    if command.keys is None:
        return list(named.values())
    return [named[word] for word in (*_USUAL_FIRST, *command.usual.split(), *_USUAL_LAST)]


def _term(flag: Flag, short: bool = False) -> str:
    if short:
        return " ".join([*flag.spellings[:1], flag.metavar]).strip()
    names = ", ".join(flag.spellings) + (f" / {flag.negation}" if flag.negation else "")
    return f"{names} {flag.metavar}".strip()


def _sections(sections: Mapping[str, Rows]) -> list[str]:
    """Titled lists of terms and their meanings, with all the meanings in one column."""
    lengths = [len(term) for rows in sections.values() for term, _ in rows]
    column = max(length for length in lengths if length <= _WIDEST_TERM) + 4
    return [
        "\n".join([f"{title}:", *(_row(term, meaning, column) for term, meaning in rows)])
        for title, rows in sections.items()
        if rows
    ]


def _row(term: str, meaning: str, column: int) -> str:
    wrapped = _paragraph(meaning, column)
    if len(term) + 4 > column:
        return f"  {term}\n{wrapped}"
    return f"  {term}".ljust(column) + wrapped.lstrip()


def _paragraph(text: str, indent: int = 2) -> str:
    width = max(min(shutil.get_terminal_size().columns, 80) - 2, 50)
    wrapped = textwrap.fill(" ".join(text.split()), width - indent, break_on_hyphens=False)
    return textwrap.indent(wrapped, " " * indent)


def _join(*blocks: str) -> str:
    return "\n\n".join(blocks) + "\n"
