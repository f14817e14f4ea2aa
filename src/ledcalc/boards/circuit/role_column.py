"""A BOM's Role column, which is read as `refs`, and may be the driver's whole parts list."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from ledcalc.boards.circuit.nets import Nets
from ledcalc.boards.components import names
from ledcalc.boards.records import BOM, Board, Component, prefer_fitted
from ledcalc.design.document import Design
from ledcalc.errors import listed, located
from ledcalc.findings.record import Finding
from ledcalc.parts.circuit import REF_ROLES, ROLES
from ledcalc.values.designators import read_group

Roles = dict[str, list[Component]]
_WORDS = {role: role for role in (*ROLES, "driver")}
_WORDS |= dict.fromkeys(("led", "leds", "led_a", "led_b", "led_c"), "led")
_JOINED = re.compile(" in (series|parallel)$")  # as in `rset in series`


def read(nets: Nets) -> tuple[Roles, bool]:
    """The components in each role, and whether the column is a whole parts list.

    A cell that is not exactly a role is free text, and a parts list has none.
    """
    roles: Roles = {}
    board, is_whole = nets.board, True
    described = (c for c in board.components if c.first("role")) if board.format == BOM else ()
    for (_, text), row in groupby(described, lambda c: (c.line, c.first("role"))):
        # A row for C3 and C4 may have a role for each: `cfly1, cfly2`.
        cell = _JOINED.sub("", text.lower())
        components, words = list(row), [word.strip() for word in re.split("[,;/]", cell)]
        words *= len(components) if len(words) == 1 else 1
        if len(words) != len(components) or not all(word in _WORDS for word in words):
            is_whole &= text.lower().replace("_", "") in _WORDS  # `c_out` is only misspelled
            continue
        for word, component in zip(words, components, strict=True):
            roles.setdefault(_WORDS[word], []).append(component)
    if is_whole and roles and "led" not in roles:
        roles |= _unmarked_leds(nets)
    kept = (role for role in roles if is_whole or not _has_rival(nets, role, roles[role][0]))
    return {role: prefer_fitted(roles[role]) for role in kept}, is_whole


def _unmarked_leds(nets: Nets) -> Roles:
    """In a list of nothing but the driver's circuit, the LEDs can only be the driver's."""
    rest = (c for c in nets.board.components if c.fitted and not c.first("role"))
    is_alone = all(nets.kind[component] in ("led", "transistor") for component in rest)
    return {"led": nets.of_kind("led")} if is_alone else {}


def _has_rival(nets: Nets, role: str, own: Component) -> bool:
    """Beside a `boost inductor`, the plain `Inductor` may be another converter's."""
    others = nets.of_kind(nets.kind[own]) if role in REF_ROLES and role != "driver" else []
    if role == "diode":
        others = nets.of_kind("diode") + nets.of_kind("rectifier")
    cells = (set(re.findall(r"\w+", other.first("role").lower())) for other in others)
    return any(role in words and not words <= _WORDS.keys() for words in cells)


def hints(own: Roles | None, design: Design) -> Roles:
    """What a column of free text can add to `refs`. Its two "diodes" may be in any circuit."""
    return {
        role: group
        for role, group in (own or {}).items()
        if role not in design.refs and len({component.ref for component in group}) == 1
    }


def added_to(
    design: Design, chip: Component, chips: Sequence[Component], own: Roles | None, board: Board
) -> tuple[Design, list[Finding]]:
    """The design with the column's roles in its `refs`, and the roles that could not be used."""
    if own is None:
        message = (
            f"The Role column could be for {listed([c.ref for c in chips[:8]])}, so it is not "
            "used. Give the role driver to only one of them, or give each design its refs."
        )
        ambiguous = [] if design.refs else [board.finding("ref-ambiguous", "error", chip, message)]
        return design, ambiguous
    refs, findings = dict(design.refs), list[Finding]()
    for role in (role for role in design.circuit.roles if role in own and role in REF_ROLES):
        found = [component.ref for component in own[role]]
        joints = {c.first("role").lower().partition(" in ")[2] for c in own[role]}
        if role in refs:
            findings += _compared(board, role, refs[role], own[role])
        elif found[1:] and role in ("rset", "rdim") and joints not in ({"series"}, {"parallel"}):
            message = (
                f"{listed(found[:8], 'and')} have the role {role}, and may be in series or in "
                f"parallel. Say which in refs, as {role}={'+'.join(found[:2])} or "
                f"{role}={'||'.join(found[:2])}."
            )
            findings.append(board.finding("ref-ambiguous", "error", own[role][0], message))
        else:
            if refs.get("driver", chip.ref).upper() != chip.ref.upper():  # a renamed copy
                found = [names.split(ref).base for ref in found]
            refs[role] = ("+" if joints == {"series"} else "||").join(dict.fromkeys(found))
    return design.replace(refs=refs or None), findings


def of_driver(chip: Component, chips: Sequence[Component], roles: Roles) -> Roles | None:
    """The roles that belong to this driver; None if the BOM does not tell."""
    owners = [other for other in chips if other in roles.get("driver", ())] or chips
    if chip not in owners or not roles.keys() - {"driver", "led", "switch"}:
        return {}
    if len({owner.ref for owner in owners}) == 1:
        return roles
    added = names.split(chip.ref).added
    if sum(names.split(owner.ref).added == added for owner in owners) > 1:
        return None
    own = {
        role: [component for component in group if names.split(component.ref).added == added]
        for role, group in roles.items()
    }
    return {role: group for role, group in own.items() if group}


def _compared(board: Board, role: str, text: str, marked: list[Component]) -> Iterator[Finding]:
    with located(f"refs.{role}"):
        named = set(map(str.upper, [text] if board.named(text) else read_group(text).refs))
    spellings = (spelling for c in marked for spelling in (c.ref, names.split(c.ref).base))
    if named.isdisjoint(map(str.upper, spellings)) and not role.startswith("cfly"):
        message = (
            f"The Role column gives {marked[0].ref} as {ROLES[role].noun}, but refs names {text}. "
            "refs is followed; make them agree."
        )
        yield board.finding("ref-mismatch", "error", marked[0], message)
