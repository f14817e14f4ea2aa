"""The built-in LED curves, and a user's own from a CSV file of current and voltage."""

from pathlib import Path

from ledcalc.errors import InputError, unknown
from ledcalc.model.led import LedCurve

WHITE_TEMPCO = -3e-3  # V/°C; the middle of the -2 to -4 mV/°C in Lumileds DS208 (LUXEON 3014)
_ASSUMED = "-3 mV/°C assumed, as for white"
_CREE = "Cree C5SMF datasheet"

# calibration/leds.py fits the first three figures of each.
_CURVES = {
    "white": LedCurve(
        3.8452,
        0.17464,
        5.605,
        WHITE_TEMPCO,
        "Nichia NSPW500BS diode model; -3 mV/°C from Lumileds DS208",
        0.25e-3,
        30e-3,
    ),
    "red": LedCurve(
        2.1652,
        0.09233,
        14.800,
        -1.9e-3,
        f"{_CREE}; -1.9 mV/°C from the Kingbright APT2012SRCPRV",
        5e-3,
        40e-3,
    ),
    "green": LedCurve(3.9638, 0.17889, 6.800, WHITE_TEMPCO, f"{_CREE}; {_ASSUMED}", 5e-3, 40e-3),
    "blue": LedCurve(3.6647, 0.12696, 11.600, WHITE_TEMPCO, f"{_CREE}; {_ASSUMED}", 5e-3, 40e-3),
}
NAMES = tuple(_CURVES)


def read(text: str) -> LedCurve:
    """The curve of a colour in NAMES, or the one fitted to the CSV file at the path `text`."""
    if curve := _CURVES.get(text.strip().lower()):
        return curve
    if not is_path(text):
        raise InputError(f"{unknown('LED type', text, NAMES)} (a CSV file's path also works)")
    from ledcalc.design import led_files

    return led_files.read(text, WHITE_TEMPCO, _ASSUMED)


def is_path(text: str) -> bool:
    """Whether `text` stands for a file and not for a colour."""
    if text.strip().lower() in _CURVES:
        return False
    return any(mark in text for mark in "./\\") or (0 < len(text) < 60 and Path(text).is_file())
