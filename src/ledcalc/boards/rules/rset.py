"""The resistance on the RSET pin, and what dimming resistors add to the current."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from ledcalc.boards.circuit import resistors
from ledcalc.boards.circuit.record import Circuit, some_of
from ledcalc.boards.circuit.resistors import Legs
from ledcalc.boards.records import Component
from ledcalc.design.document import Design
from ledcalc.design.kinds.dimmer import resistor_names
from ledcalc.design.kinds.setting import resistor_setting
from ledcalc.design.operation import currents
from ledcalc.design.rules import current as current_rules
from ledcalc.errors import listed
from ledcalc.findings.record import Finding
from ledcalc.values.units import MILLI, OHM, plain, show, show_ma, significant

_SLIGHT = 1.15  # the datasheet's own dimming circuits add up to about 15% to the current


class Resistance(NamedTuple):
    """Of a resistor, or of several together."""

    ref: str
    ohms: float
    tolerance: float | None  # None if the resistors do not state it
    at: Component
    loosest: Component  # adds the most to the tolerance


class Setting(NamedTuple):
    """What sets the full-scale current. Without `rset` it is unknown, and a finding says why."""

    rset: Resistance | None = None
    rdim: Resistance | None = None  # only if the design declares a dimming method
    rfb: Resistance | None = None  # the same
    findings: tuple[Finding, ...] = ()

    @property
    def resistances(self) -> dict[str, Resistance]:
        roles = {"rset": self.rset, "rdim": self.rdim, "rfb": self.rfb}
        return {role: resistance for role, resistance in roles.items() if resistance}

    def keys(self) -> dict[str, object]:
        found = self.resistances
        tolerances = [r.tolerance for r in found.values() if r.tolerance is not None]
        keys: dict[str, object] = {key: r.ohms for key, r in found.items()}
        return keys | ({"rset_tol": max(tolerances)} if tolerances else {})


def setting(circuit: Circuit, design: Design) -> Setting:
    network = circuit.network
    both = _combined(circuit, design, network.legs) if circuit.is_read(network.legs) else None
    if network.adjustable or both is None or "rset" not in circuit.roles:
        return Setting()
    if both.ohms == 0:
        start = f"{both.ref} is 0 Ω, and shorts the {circuit.setting_pin} pin"
        message = f"{start}, so nothing sets the current."
        short = circuit.finding("rset-short", "error", message, both.at, circuit.pin_source)
        return Setting(findings=(short,))
    fixed = _combined(circuit, design, network.fixed)
    if design.has_network:
        found = _declared(circuit, design, fixed)
    elif network.dimming:
        found = _undeclared(circuit, design, fixed, both)
    else:
        found = Setting(fixed)
    more = *_alternatives(circuit, network.fixed), *_tolerance(circuit, design, found)
    return found._replace(findings=(*found.findings, *more, *_wiring(circuit, design)))


def _wiring(circuit: Circuit, design: Design) -> Iterator[Finding]:
    if circuit.pinout and circuit.graph:
        from ledcalc.boards.rules import dimming  # a BOM does not need it

        yield from dimming.findings(circuit, circuit.graph, design)


def _declared(circuit: Circuit, design: Design, fixed: Resistance | None) -> Setting:
    """The design has a dimming method, so the board must have both of its resistors."""
    rdim = _combined(circuit, design, circuit.network.dimming)
    rfb = _combined(circuit, design, circuit.network.feedback_alone)
    lacks_rfb = "rfb" in circuit.table.roles and rfb is None
    if fixed and rdim and not (circuit.network.is_divider or lacks_rfb):
        return Setting(fixed, rdim, rfb)
    if circuit.pinout is None:  # `refs` does not bind them, which is reported
        return Setting()
    (first, second), pin = resistor_names(design), circuit.setting_pin
    if circuit.network.is_divider:
        meshed = resistors.components_of(circuit.network.legs)
        message = (
            f"{listed([resistor.ref for resistor in meshed], 'and')} on the {pin} pin of "
            f"{circuit.chip.ref} are not a network that ledcalc can evaluate. Method "
            f"{design.method} needs {first} to ground and {second} to the control signal as "
            "separate paths, with no divider."
        )
        dimmer = circuit.network.dimming[0].component
        mesh = circuit.finding("rset-wiring", "warning", message, dimmer, "the design's method")
        return Setting(findings=(mesh,))
    lacking = f"{second} from its {pin} pin to the control signal"
    if rdim and lacks_rfb:
        lacking = "a resistor between FB and the sense resistor"
    if fixed is None:
        lacking = f"{first} from its {pin} pin to ground"
    start = f"The design dims by {design.method}, but {circuit.chip.ref} lacks {lacking}"
    unfitted = circuit.unfitted_resistors()
    missing = circuit.lacking(start, unfitted, "Add it, or change method", "the design's method")
    return Setting(findings=(missing,))


def _undeclared(
    circuit: Circuit, design: Design, fixed: Resistance | None, both: Resistance
) -> Setting:
    """Dimming resistors that the design does not mention: full scale is with or without them."""
    network = circuit.network

    def amperes(state: Resistance | None) -> float:
        return resistor_setting(design).current(state.ohms) if state else 0.0

    # Full scale is with a switch closed, and without the small load of a signal that is at 0 V.
    states = filter(None, (both, fixed) if network.switched else (fixed, both))
    full = min(states, key=lambda state: currents.misses_target(design, amperes(state)))
    dimmers = resistors.components_of(network.dimming)
    message = (
        f"{some_of(dimmers)} on the {circuit.setting_pin} pin can dim "
        f"{circuit.chip.ref}: the current is {show_ma(amperes(fixed) / MILLI)} with that path open "
        f"and {show_ma(amperes(both) / MILLI)} with it at 0 V. The "
        f"{'second' if full is both else 'first'} is taken as full scale."
    )
    if design.applies("method"):
        message += " Give method in the design to check the whole network."
    findings = [circuit.finding("rset-network", "note", message, dimmers[0])]
    if full is not both:
        brightest = current_rules.limit_findings(design.replace(rset=both.ohms))
        slight = full.ohms < both.ohms * _SLIGHT
        kept = (finding for finding in brightest if finding.severity == "error" or not slight)
        findings += circuit.placed(kept, dimmers[0])
    return Setting(full, findings=tuple(findings))


def _combined(circuit: Circuit, design: Design, legs: Legs) -> Resistance | None:
    ohms, own = circuit.ohms, resistors.components_of(legs)

    def highest(resistor: Component) -> float:
        return ohms(resistor) * (1 + (circuit.ratings(resistor).tolerance or 0) / 100)

    def moved_by(loose: Component) -> float:
        return significant(
            resistors.resistance(legs, lambda r: highest(r) if r is loose else ohms(r))
        )

    nominal = resistors.resistance(legs, ohms)
    if math.isinf(nominal):
        return None
    # A trimming resistor of loose tolerance moves the total only by its share.
    spread = resistors.resistance(legs, highest) / nominal - 1 if nominal else 0.0
    percent = significant(spread * 100, 2)
    stated = all(circuit.ratings(resistor).tolerance for resistor in own)
    tolerance = percent if stated or percent > design.rset_tol else None
    at = own[0] if own else legs[0].component
    loosest = max(own, key=moved_by, default=at) if own[1:] else at
    return Resistance(resistors.spelled(legs), significant(nominal), tolerance, at, loosest)


def _alternatives(circuit: Circuit, legs: Legs) -> Iterator[Finding]:
    for index, (resistor, ends, _) in enumerate(legs):
        ohms = circuit.ratings(resistor).value or 0
        for other, other_ends, _ in legs[:index]:
            if (
                set(ends) == set(other_ends)
                and ohms == circuit.ratings(other).value
                and resistor.first("footprint") != other.first("footprint")
            ):
                message = (
                    f"{other.ref} and {resistor.ref} are both {show(ohms, OHM)} and fitted, so "
                    "they count in parallel. If they are alternative footprints, mark one DNP."
                )
                yield circuit.finding("rset-network", "note", message, resistor)


def _tolerance(circuit: Circuit, design: Design, found: Setting) -> Iterator[Finding]:
    """Compare each resistance's tolerance with the datasheet's, or else with the design's."""
    advised = resistor_setting(design).advised_tolerance
    for name, resistance in zip(
        ("RSET", "The dimming resistor", "The resistor on FB"), found[:3], strict=True
    ):
        if resistance is None:
            continue
        percent = resistance.tolerance or 0
        if advised and percent > advised.max:
            limit, source = f"{plain(advised.max)}%", advised.source
            end = f"recommended {limit}. Fit a {limit} resistor."
        elif percent > design.rset_tol:
            stated, source = "rset_tol" in design.given, "the design's rset_tol"
            whose = "that the design states" if stated else f"of the {design.series} series"
            end = (
                f"{plain(design.rset_tol)}% {whose}. Fit a tighter resistor, or allow it with "
                "rset_tol."
            )
        else:
            continue
        message = f"{name}'s tolerance is {plain(percent)}%, looser than the {end}"
        yield circuit.finding("rset-tolerance", "warning", message, resistance.loosest, source)
