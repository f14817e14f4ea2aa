"""The one exception that bad input raises, and the wording that its messages share."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

_QUOTED_LENGTH = 60
# What engineers often type for a flag or a design key. These are suggested, and never accepted.
_SYNONYMS = {
    "ma": "current iled i_led led_current led_ma current_ma if iout i amps milliamps",
    "ma_min": "imin min_current current_min iled_min",
    "ma_max": "imax max_current current_max iled_max",
    "ambient": "temp temperature ta t_a tamb t_amb t",
    "vin": "voltage volts supply vbat vbatt vcc vdd v",
    "vf": "vled v_led forward_voltage led_voltage",
    "leds": "n count num_leds nleds led_count",
    "strings": "parallel",
    "rset": "r resistor resistance ohms",
    "rset_tol": "tol tolerance",
    "level": "brightness",
    "logic": "vio vlogic vih",
    "inductor": "l inductance coil",
    "diode_vf": "diode vd",
    "part": "chip ic driver device",
    "from": "design file input config",
    "pwm": "freq frequency",
    "cell": "battery chemistry",
    "capacity": "mah",
    "samples": "runs trials",
    "format": "json csv",
}


class InputError(ValueError):
    """Input that ledcalc cannot use. The text gives the place, the cause and the remedy."""

    def __init__(self, message: str, place: str | None = None) -> None:
        super().__init__(f"{place}: {message}" if place else message)
        self.message = message
        self.place = place


@contextmanager
def located(place: str | None) -> Iterator[None]:
    """Give `place` to an InputError from the block that has no place of its own."""
    try:
        yield
    except InputError as error:
        if error.place:
            raise
        raise InputError(error.message, place) from None


def quoted(value: object) -> str:
    """A user's value for a message: quoted, and cut short so that it cannot flood the screen."""
    try:
        text = str(value)
    except (ValueError, RecursionError):  # an integer too long, or a list too deep, to print
        text = "..."
    return f"'{text[:_QUOTED_LENGTH]}...'" if len(text) > _QUOTED_LENGTH else f"'{text}'"


def listed(words: Iterable[str], last: str = "or") -> str:
    """Join words as in `a, b or c`."""
    *head, tail = words
    return f"{', '.join(head)} {last} {tail}" if head else tail


def file_error(action: str, name: str, error: OSError) -> InputError:
    if isinstance(error, IsADirectoryError):
        return InputError("this is a folder; name a file", name)
    return InputError(f"cannot {action}: {(error.strerror or str(error)).lower()}", name)


def nearest(word: str, known: Iterable[str], similarity: float = 0.6) -> str | None:
    """The known name that `word` is a usual synonym of, or else the one spelled most like it."""
    from difflib import get_close_matches

    names = {name.lower().replace("-", "_"): name for name in known}
    word = word.lower().replace("-", "_")
    meant = [name for name in names if word in _SYNONYMS.get(name, "").split()]
    matches = meant or get_close_matches(word, names, n=1, cutoff=similarity)
    return names[matches[0]] if matches else None


def unknown(what: str, word: object, known: Iterable[str]) -> str:
    """The message for a name that is not one of `known`, with the nearest one."""
    names = list(dict.fromkeys(known))
    if likely := nearest(quoted(word)[1:-1], names):
        return f"unknown {what} {quoted(word)}; did you mean '{likely}'?"
    return f"unknown {what} {quoted(word)}; use {listed(names)}"
