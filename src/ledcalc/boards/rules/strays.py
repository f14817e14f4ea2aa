"""What each component without a role does to the LEDs' current, by solving with and without it."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from ledcalc.boards.circuit.bench import Bench, Corner, Reading
from ledcalc.boards.circuit.cut import Group
from ledcalc.boards.circuit.graph import Edge, components_of, nets_of
from ledcalc.boards.circuit.record import Circuit, some_of
from ledcalc.boards.circuit.solver import GROUND
from ledcalc.boards.components import traits
from ledcalc.boards.records import Component
from ledcalc.design.document import Design
from ledcalc.errors import listed, quoted
from ledcalc.findings.record import Finding, Severity
from ledcalc.values.units import AMPERE, MILLI, VOLT, plain, show, show_ma

NOTED = 0.01  # of the current that is disturbed; less than this is harmless
SHORT_AMPERES = 1.0
_DARK = 0.05  # of an LED's current
_IDLE_AMPERES = 1e-8
_CLAMP_NOTED = 0.1


class Effect(NamedTuple):
    """The largest change that some components make in one corner."""

    share: float  # of an LED's current, or of RSET's; negative if they take current away
    on: Literal["led", "setting", "output"]
    led: Component | None
    is_dark: bool
    corner: Corner
    reading: Reading

    @property
    def size(self) -> float:
        return abs(self.share)


def findings(bench: Bench, corners: Sequence[Corner], design: Design) -> Iterator[Finding]:
    groups = bench.cut.strays
    if not groups:
        return
    alone = {corner: bench.read(corner) for corner in corners}
    tolerance = max(design.ma_tol / 100, NOTED)
    mild: list[tuple[float, Group]] = []
    for group in groups:
        effects = [_effect(bench, corner, alone[corner], [group]) for corner in corners]
        yield from _Judge(bench, design, group, effects).findings(tolerance)
        if 0 < (size := max(effect.size for effect in effects)) <= tolerance:
            mild.append((size, group))
    if sum(size for size, _ in mild) > tolerance:  # each is harmless, but they may add up
        several = [group for _, group in sorted(mild, key=lambda pair: -pair[0])]
        effects = [_effect(bench, corner, alone[corner], several) for corner in corners]
        if max(effect.size for effect in effects) > tolerance:
            whole = Group(tuple(edge for group in several for edge in group.edges), ())
            yield _Judge(bench, design, whole, effects).stray("warning")


def left_out(circuit: Circuit, components: Sequence[Component]) -> Finding:
    message = (
        f"The current of {circuit.chip.ref} leaves out {some_of(components)}, also on the pin or "
        "the resistors that set it."
    )
    return circuit.finding("rset-wiring", "note", message, components[0])


def _effect(bench: Bench, corner: Corner, before: Reading, groups: Sequence[Group]) -> Effect:
    after = bench.read(corner, groups)
    changes = {edge: share - before.leds[edge] for edge, share in after.leds.items()}
    dark = [e for e, share in after.leds.items() if share < _DARK < 2 * _DARK < before.leds[e]]
    led = dark[0] if dark else max(changes, key=lambda edge: abs(changes[edge]))
    setting = after.setting / before.setting - 1 if before.setting else 0.0
    output = (after.output - before.output) / bench.led_amperes
    is_dark = bool(dark) or setting < _DARK - 1
    # What an LED gains also leaves the output, and is told as the LED's.
    if abs(setting) >= max(abs(changes[led]), abs(output)) or (is_dark and not dark):
        return Effect(setting, "setting", None, is_dark, corner, after)
    if dark or abs(changes[led]) >= 0.99 * output:
        return Effect(changes[led], "led", led.component, is_dark, corner, after)
    return Effect(-output, "output", None, False, corner, after)


class _Judge:
    """Words the effect of one group. Clamps and pull-ups on RSET have rules of their own."""

    def __init__(self, bench: Bench, design: Design, group: Group, effects: list[Effect]) -> None:
        self.bench, self.cut, self.circuit = bench, bench.cut, bench.circuit
        self.design, self.group, self.effects = design, group, effects
        self.worst = max(effects, key=lambda effect: (effect.is_dark, round(effect.size, 6)))
        amperes = {edge: abs(self._amperes(edge, self.worst)) for edge in group.edges}
        least = max(amperes.values()) * NOTED
        self.edges = [edge for edge in group.edges if amperes[edge] >= least]
        self.culprits = components_of(self.edges)

    def _amperes(self, edge: Edge, effect: Effect) -> float:
        """From the anode to the cathode; 0 or more if the polarity is not known."""
        branches = self.bench.extra(edge)
        anode = edge.far if edge.sign < 0 else edge.near
        anode = GROUND if self.cut.is_ground(anode) else anode
        total = sum(
            b.amperes(effect.reading.volts) * (1 if b.start == anode else -1) for b in branches
        )
        return total if edge.sign else abs(total)

    def findings(self, tolerance: float) -> Iterator[Finding]:
        yield from self._idle_diodes()
        worst, graph = self.worst, self.cut.graph
        if worst.size < NOTED:
            return
        if unread := [edge.component for edge in self.edges if graph.ohms(edge) is None]:
            if unread[0] is not self.circuit.network.adjustable:
                message = (
                    f"{unread[0].ref}, {quoted(unread[0].label)}, may disturb the LEDs of "
                    f"{self.circuit.chip.ref}, but has no fixed value that can be read."
                )
                yield self.circuit.finding("wiring-unknown", "warning", message, unread[0])
            return
        is_short = worst.on == "output" and worst.size * self.bench.led_amperes > SHORT_AMPERES
        severity: Severity = "warning" if worst.size > tolerance else "note"
        severity = "error" if worst.is_dark or is_short else severity
        clamp = self._clamp()
        yield from clamp
        if any(finding.severity != "note" for finding in clamp):
            return
        on_setting = any(
            net in self.cut.setting and net not in self.cut.lit for net in self.group.nets
        )
        rail = self._pulling_rail() if on_setting else None
        if rail:
            yield self._pull_up(rail, severity)
            return
        yield self.stray("warning" if clamp and severity == "error" else severity)
        if on_setting:
            yield left_out(self.circuit, self.culprits)

    def stray(self, severity: Severity) -> Finding:
        worst, chip = self.worst, self.circuit.chip.ref
        verb = "" if self.culprits[1:] else "s"
        percent = f"{plain(worst.size * 100, 2)}%"
        amperes = worst.size * self.bench.led_amperes
        is_own = worst.led is not None and worst.led in self.circuit.leds
        whose = f"{worst.led.ref}" if worst.led and is_own else f"the LEDs of {chip}"
        if worst.on == "output" and amperes > SHORT_AMPERES:
            what = f"short{verb} the output of {chip}"
        elif worst.on == "output":
            what = (
                f"draw{verb} {show(amperes, AMPERE, 3)} from the output of {chip}, which is "
                f"{percent} of an LED's current"
            )
        elif worst.is_dark:
            what = f"leave{verb} {whose} dark"
        elif worst.size > 10:
            what = f"raise{verb} the current of {whose} more than tenfold"
        else:
            way = "raise" if worst.share > 0 else "lower"
            what = f"{way}{verb} the current of {whose} by {percent}"
        message = f"{some_of(self.culprits)} {what}{self._when()}."
        if severity != "note":
            is_resistor = all(edge.way == "resistor" for edge in self.edges)
            message += f" Remove {'it' if verb else 'them'}"
            message += ", or raise the resistance." if is_resistor else ", or correct the wiring."
        return self.circuit.finding("stray-current", severity, message, self.culprits[0])

    def _when(self) -> str:
        cut, volts = self.cut, self.worst.reading.volts
        ends = (end for end in nets_of(self.edges) if end not in cut.working)
        outer = (end for end in ends if not cut.is_ground(end) and cut.is_boundary(end))
        net = next(outer, None)
        return f", with {quoted(net)} at {show(round(volts[net], 2), VOLT)}" if net else ""

    def _pulling_rail(self) -> str | None:
        if any(edge.way != "resistor" for edge in self.edges):
            return None
        ends = nets_of(self.edges)
        return next((n for n in ends if self.cut.is_rail(n) or n == self.circuit.output), None)

    def _pull_up(self, rail: str, severity: Severity) -> Finding:
        circuit, full = self.circuit, max(drive.amperes for drive in self.bench.drives.values())
        shares = {e.reading.volts[rail]: min(e.size, 1.0) for e in self.effects}
        message = (
            f"The {circuit.setting_pin} pin of {circuit.chip.ref} is pulled up to {quoted(rail)} "
            f"by {some_of(self.culprits)}, which takes "
        )
        ends = sorted({min(shares), max(shares)})
        is_known = rail in self.cut.supplies
        if is_known and all(effect.is_dark for effect in self.effects):
            message += f"all the current away at {show(ends[0], VOLT)}: the LEDs are dark."
        else:
            severity = "warning" if severity == "error" else severity
            amounts = (f"{show_ma(shares[v] * full / MILLI)} at {show(v, VOLT)}" for v in ends)
            message += (
                f"away {listed(amounts, 'and')}." if is_known else "current away from the LEDs."
            )
        message += " The current shown does not count this. Remove the pull-up."
        return circuit.finding("rset-wiring", severity, message, self.culprits[0])

    def _clamp(self) -> list[Finding]:
        """The finding of a Zener that conducts from the output."""
        circuit, worst = self.circuit, self.worst
        zeners = [edge for edge in self.edges if self.cut.nets.kind[edge.component] == "zener"]
        if not zeners or circuit.output not in self.group.nets:
            return []
        is_bare = all(edge.way != "resistor" for edge in self.edges)
        hard = [e.corner for e in self.effects if e.size >= (NOTED if is_bare else 1) or e.is_dark]
        first = zeners[0].component
        broken = [edge for edge in zeners if not edge.sign or self._amperes(edge, worst) < 0]
        if not broken:
            message = f"{first.ref} has its anode on the output, and so shorts it. Turn it round."
            return [circuit.finding("polarity", "error", message, first)] if hard else []
        finding = self._conducting_clamp(broken, hard)
        return [finding] if finding.severity != "note" or worst.size >= _CLAMP_NOTED else []

    def _conducting_clamp(self, broken: list[Edge], hard: list[Corner]) -> Finding:
        """`hard` are the corners in which nothing keeps its current under an LED's."""
        worst = self.worst
        knee = sum(traits.clamp(edge.component).breakdown or 0.0 for edge in broken)
        start = f"{some_of(self.culprits)} {'in series clamp' if self.culprits[1:] else 'clamps'}"
        start += f" at {show(knee, VOLT, 3)}"
        severity: Severity = "error"
        if any(not corner.least_output for corner in hard):
            needed = show(self.bench.needed(), VOLT)
            end = f"but the LEDs need {needed}, so the clamp takes their current"
        else:
            # Under the supply, it conducts in 1x mode, where only the switches limit its current.
            severity = "warning" if any(c.least_output <= c.supply for c in hard) else "note"
            reached = show(max(worst.corner.least_output, self.bench.needed()), VOLT)
            end = f"and the output reaches {reached}, so the clamp wastes current"
        message = f"{start}, {end}. Fit a Zener of a higher voltage."
        return self.circuit.finding("zener-clamp", severity, message, broken[0].component)

    def _idle_diodes(self) -> Iterator[Finding]:
        """An LED is meant to light, and a Zener of unknown voltage may yet conduct."""
        circuit, kinds = self.circuit, self.cut.nets.kind
        idle = [
            edge
            for edge in self.group.edges
            if edge.way == "diode"
            and all(abs(self._amperes(edge, effect)) < _IDLE_AMPERES for effect in self.effects)
        ]
        if dark := components_of(edge for edge in idle if kinds[edge.component] == "led"):
            has_polarity = all(edge.sign for edge in idle if edge.component in dark)
            message = (
                f"{some_of(dark)} {'are' if dark[1:] else 'is'} in the circuit of "
                f"{circuit.chip.ref}, but in no string from its output to an LED pin"
                f"{', and so never lit' if has_polarity else ''}. Correct the wiring."
            )
            yield circuit.finding("wiring-unknown", "warning", message, dark[0])
        for edge in (edge for edge in idle if kinds[edge.component] == "zener"):
            if not traits.clamp(edge.component).breakdown:
                readings = (effect.reading.volts for effect in self.effects)
                most = max(abs(v.get(edge.near, 0.0) - v.get(edge.far, 0.0)) for v in readings)
                message = (
                    f"The voltage of {edge.component.ref} is not stated; it must be over "
                    f"{show(most, VOLT)}."
                )
                yield circuit.finding("not-checked", "note", message, edge.component)
