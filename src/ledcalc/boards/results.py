"""What `check` reports of a driver on a board: its row, and its design as built."""

from contextlib import suppress
from functools import lru_cache

from ledcalc.boards.components.ratings import Ratings, rating_keys
from ledcalc.boards.records import Component
from ledcalc.boards.rules.judge import NO_NETWORK, Verdict
from ledcalc.design.calculators.check import ComponentRow, DriverRow
from ledcalc.design.document import KEYS, Design
from ledcalc.design.kinds.dimmer import network_of
from ledcalc.errors import InputError

_MOST_IN_REFS = 80  # characters for a role


def _components(verdict: Verdict) -> list[ComponentRow]:
    circuit = verdict.circuit
    return [
        _component(role, component, circuit.ratings(component)).copy()
        for role in circuit.role_names
        for component in circuit.roles.get(role, ())
    ]


@lru_cache(maxsize=4096)  # every driver on a rail lists all of its capacitors
def _component(role: str, component: Component, known: Ratings) -> ComponentRow:
    return {
        "role": role,
        "ref": component.ref,
        "line": component.line,
        "read_as": str(known),
        **rating_keys(known),
    }


def readings(verdict: Verdict) -> tuple[object, ...]:
    """Equal for two drivers with the same designator and the same circuit."""
    design = verdict.design
    components = ((row["role"], row["ref"], row["read_as"]) for row in _components(verdict))
    driver = verdict.circuit.chip.ref, design.part_name, verdict.led_ma, design.leds, design.strings
    return *driver, *components


def row(verdict: Verdict, variant: str, copies: int) -> DriverRow:
    circuit, design, rset = verdict.circuit, verdict.design, verdict.setting.rset
    return {
        "ref": circuit.chip.ref,
        "part": design.part_name,
        "rset_ref": rset.ref if rset else None,
        "rset_ohm": rset.ohms if rset else None,
        "led_ma": verdict.led_ma,
        "wanted_ma": design.ma,
        "leds": Design.leds.given(design),
        "strings": Design.strings.given(design),
        "file": circuit.nets.board.file,
        "line": circuit.chip.line,
        "found_by": circuit.pinout.basis if circuit.pinout else "refs",
        "variant": variant or None,
        "copies": copies,
        "defaults": verdict.defaults,
        "remarks": verdict.remarks,
        "components": _components(verdict) or None,
    }


def as_built(verdict: Verdict) -> Design:
    """The design with the board's values, but only those that can be read back from a file."""
    given = {}
    for key, value in {
        **verdict.design.given,
        "refs": verdict.design.refs | _refs(verdict),
    }.items():
        with suppress(InputError):
            given[key] = KEYS[key].kind_for(verdict.circuit.part).read(KEYS[key].written(value))
    built = Design(verdict.circuit.part, given, verdict.design.part_name)
    if built.open_leds > built.leds * built.strings:
        built = built.replace(open_leds=None)
    try:
        if built.has_current:
            network_of(built)
    except InputError:  # the board's resistors make no network of the design's method
        return built.replace(**NO_NETWORK)
    return built


def _refs(verdict: Verdict) -> dict[str, str]:
    circuit, setting = verdict.circuit, verdict.setting
    refs = {"driver": circuit.chip.ref}
    for role in circuit.role_names:
        group = list(dict.fromkeys(component.ref for component in circuit.roles.get(role, ())))
        if role in ("rset", "rdim", "rfb"):
            resistance = setting.resistances.get(role)
            # `refs` cannot spell a mesh, or two footprints with the same designator.
            if resistance and "," not in resistance.ref and len(group) == len(circuit.roles[role]):
                refs[role] = resistance.ref
        elif group and (role != "ballast" or len(group) == verdict.design.strings):
            refs[role] = ("||" if role in ("ballast", "zener") else "+").join(group)
    return {role: text for role, text in refs.items() if len(text) <= _MOST_IN_REFS}
