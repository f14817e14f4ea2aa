"""Which pins of a board's drivers may share a net."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

from ledcalc.boards.circuit.nets import named_ground
from ledcalc.boards.circuit.record import Circuit
from ledcalc.errors import listed
from ledcalc.findings.record import Finding, Severity
from ledcalc.parts.circuit import GROUND, OUTPUT

# The pairs of one driver's pins that are no short. `led-pin-open` and `rset-short` judge the last
# four.
_MAY_SHARE = (
    *("enable supply", "sink sink", "output output", "output sink"),
    *("sink supply", "ground sink", "ground set", "feedback ground"),
)
_INPUTS = ("ground", "supply", "enable")  # these may be on any rail or signal
_LOADED = ("output", "sink")  # two drivers that share these may still work
_TAB = "the exposed pad"

Pins = dict[str, list[str]]  # the names of a driver's pins on each net


def _pins(circuit: Circuit) -> Pins:
    """Empty if only the circuit's shape names the pins, since a short changes the shape."""
    pinout, pins = circuit.pinout, defaultdict(list)
    if pinout is None or pinout.basis == "shape":
        return {}
    ends = pinout.nets | ({OUTPUT: circuit.output} if "diode" in circuit.table.roles else {})
    for name, net in ends.items():
        if net and name != GROUND:
            pins[net].append(name)
    for net, names in pins.items():
        names += [GROUND] if net in pinout.grounds or named_ground(net) else []
        names += [_TAB] if net == pinout.tab and GROUND not in names else []
    return pins


def _function(circuit: Circuit, name: str) -> str:
    functions = {pin.name: pin.function for pin in circuit.table.pins}
    return functions.get(name, "output" if name == OUTPUT else name)


def _within(circuit: Circuit, pins: Pins) -> Iterator[Finding]:
    for net, names in pins.items():
        pairs = (sorted(_function(circuit, n) for n in pair) for pair in combinations(names, 2))
        if any(" ".join(pair) not in _MAY_SHARE for pair in pairs):
            # Spare LED pins belong on VOUT, and are no part of the fault.
            shown = [n for n in names if OUTPUT not in names or _function(circuit, n) != "sink"]
            yield _short(circuit, f"{listed(shown, 'and')} of {circuit.chip.ref}", net, "error")


def _short(circuit: Circuit, pins: str, net: str, severity: Severity) -> Finding:
    links = (link.ref for link in circuit.nets.links_on(net))
    joined = f", which includes {listed(refs[:4], 'and')}" if (refs := sorted(links)) else ""
    message = f"{pins} are shorted: they are on the net {net}{joined}. Separate them."
    return circuit.finding("pin-short", severity, message, source=circuit.pin_source)


def _own_nets(circuit: Circuit, pins: Pins) -> dict[str, str]:
    """The nets that the driver itself drives, with the pin that does so."""
    driving = (
        (net, min(names, key=lambda name: name != OUTPUT))
        for net, names in pins.items()
        if not any(_function(circuit, name) in _INPUTS for name in names)
    )
    return dict(driving)


def add_faults(circuits: Sequence[Circuit]) -> None:
    """Add each short to the faults of a driver. One between two drivers goes to the second."""
    drivers: dict[str, tuple[Circuit, dict[str, str]]] = {}
    for circuit in circuits:
        pins = _pins(circuit)
        circuit.faults += _within(circuit, pins)
        own = _own_nets(circuit, pins)
        for net, name in own.items():
            other, its = drivers.setdefault(net, (circuit, own))
            # Alternative footprints share all of these nets. Boards that are pasted into a panel
            # may share some, and their designators too.
            if own.keys() <= its.keys() or its.keys() <= own.keys():
                continue
            circuit.shorted_to.add(other.chip)
            other.shorted_to.add(circuit.chip)
            if other.chip.ref != circuit.chip.ref:
                may_work = _function(circuit, name) == _function(other, its[net]) in _LOADED
                both = f"{its[net]} of {other.chip.ref} and {name} of {circuit.chip.ref}"
                circuit.faults.append(
                    _short(circuit, both, net, "warning" if may_work else "error")
                )
