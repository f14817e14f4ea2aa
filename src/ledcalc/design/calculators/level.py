"""The level that a command is asked to set, and the design that it starts from."""

from ledcalc.design.document import Design
from ledcalc.design.kinds.setting import setting_of
from ledcalc.design.operation.currents import is_too_bright, too_bright_text
from ledcalc.errors import InputError, located
from ledcalc.values.readers import read_level


def with_target(design: Design, to: object) -> Design:
    """Return the design with `--to` as its level, so that it says what is then in the part."""
    with located("--to" if to is not None else "level"):
        if to is not None:
            design = design.replace(level=read_level(to))
        if not design.level.is_percent and not design.has_current:
            return setting_of(design).at_current(design.level.value)
        if to is not None and is_too_bright(design):
            raise InputError(f"{too_bright_text(design)}; dimming only lowers the current")
    return design


def check_previous(design: Design, previous: Design | None) -> None:
    """Refuse a previous design that is for another part."""
    if previous and previous.part.name != design.part.name:
        names = previous.part.name, design.part.name
        raise InputError(
            "that design is for the {}, and this for the {}".format(*names), "--previous"
        )
