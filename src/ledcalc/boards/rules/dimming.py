"""The switches and jumpers on RSET, and whether dimming is wired for its method."""

from collections.abc import Iterator

from ledcalc.boards.circuit.graph import Graph
from ledcalc.boards.circuit.nets import may_be_supply, named_ground, named_supply
from ledcalc.boards.circuit.record import Circuit
from ledcalc.boards.circuit.resistors import Leg
from ledcalc.boards.records import Component
from ledcalc.design.document import Design
from ledcalc.design.kinds.dimmer import network_of, resistor_names
from ledcalc.design.kinds.setting import resistor_setting
from ledcalc.design.rules import current as current_rules
from ledcalc.errors import listed
from ledcalc.findings.record import Finding, Severity
from ledcalc.values.units import MILLI, OHM, show, show_ma

_SMALL = 0.1  # of the dimming resistor, for a pull-up in series with it


def findings(circuit: Circuit, graph: Graph, design: Design) -> Iterator[Finding]:
    network, gives = circuit.network, resistor_setting(design).current
    for bypass in network.bypasses:
        yield from _bypassed(circuit, design, bypass)
    for jumper, closed in network.options:
        ohms = circuit.resistance(closed + network.feedback)
        end = f"gives {show_ma(gives(ohms) / MILLI)}" if ohms else "is shorted"
        if circuit.is_read(closed):
            message = f"{jumper.ref} is open as built. With it closed, {circuit.chip.ref} {end}."
            yield circuit.finding("rset-network", "note", message, jumper)
    for net in network.controls if design.has_network else ():
        yield from _Control(circuit, graph, design, net).findings()


def _bypassed(circuit: Circuit, design: Design, bypass: Leg) -> Iterator[Finding]:
    switch, chip, gives = bypass.component, circuit.chip.ref, resistor_setting(design).current
    ohms = circuit.resistance((*circuit.network.legs, bypass))
    if not ohms:
        message = (
            f"When {switch.ref} conducts, it shorts RSET of {chip} to ground, so nothing sets the "
            "current. Put a resistor in series with it."
        )
        yield circuit.finding("rset-wiring", "warning", message, switch)
        return
    message = (
        f"When {switch.ref} conducts, it bypasses part of RSET, and the current of {chip} is "
        f"{show_ma(gives(ohms) / MILLI)}. Full scale is taken with it off."
    )
    yield circuit.finding("rset-wiring", "note", message, switch)
    limits = current_rules.limit_findings(design.replace(rset=ohms, rdim=None, method=None))
    yield from circuit.placed(limits, switch)


class _Control:
    """The net on which a dimming resistor ends. Only transistors alone on it are evidence."""

    def __init__(self, circuit: Circuit, graph: Graph, design: Design, net: str) -> None:
        self.circuit, self.graph, self.design, self.net = circuit, graph, design, net
        self.name = resistor_names(design)[1]
        self.is_top = net == circuit.foot  # the resistor is below the transistor, and on ground
        self.transistors = circuit.nets.components_on(net, "transistor")
        edges = graph.edges_on(net)
        rails = (*circuit.nets_for("supply"), circuit.output)
        pulls = (
            e for e in edges if e.way == "resistor" and (e.far in rails or named_supply(e.far))
        )
        self.pulls = [] if self.is_top else [edge.component for edge in pulls]
        self.leads = [edge for edge in edges if edge.component in self.transistors]
        self.is_alone = set(graph.active_on(net)) <= set(self.transistors)

    def _is_ground(self, net: str) -> bool:
        beyond = (edge.far for edge in self.graph.edges_on(net) if edge.way == "wire")
        return net in self.circuit.grounds or named_ground(net) or any(map(named_ground, beyond))

    def _finding(self, message: str, at: Component, severity: Severity = "warning") -> Finding:
        return self.circuit.finding("rset-wiring", severity, message, at, "the design's method")

    def findings(self) -> Iterator[Finding]:
        # A transistor whose inside is not known, such as a dual, may ground it.
        opaque = [q for q in self.transistors if len(self.circuit.nets.nets_of(q)) > 3]
        grounding = bool(opaque) or any(self._is_ground(edge.far) for edge in self.leads)
        supplies = self.circuit.nets_for("supply")
        is_supplied = any(e.far in supplies or may_be_supply(e.far) for e in self.leads)
        if self.design.method == "logic":
            if self.transistors and self.is_alone and not (self.is_top or grounding):
                yield self._not_grounded(self.transistors[0])
            yield from self._not_floating()
        elif self.transistors and (
            self.is_top or (grounding and self.is_alone and not is_supplied)
        ):
            if self.pulls:
                yield from self._weak_pull_up()
            elif not opaque:
                at = self.transistors[0]
                message = (
                    f"The design dims by {self.design.method}, but {at.ref} only switches "
                    f"{self.name} to ground, so that path never sees vmax. Drive it from the "
                    "control signal, or use method logic."
                )
                yield self._finding(message, at)

    def _weak_pull_up(self) -> Iterator[Finding]:
        """Only the pull-ups raise the control net, so they are in series with the resistor."""
        circuit, design, network = self.circuit, self.design, self.circuit.network
        rset, rdim = map(circuit.resistance, (network.fixed, network.dimming))
        pull = circuit.in_parallel(self.pulls)
        if pull <= rdim * _SMALL or not (rset and rdim):
            return
        # PWM only needs its high state to turn the LEDs off.
        weak = network_of(design.replace(rset=rset, rdim=rdim + pull))
        if design.method != "rset-pwm" or (weak and weak.dimmest > 0):
            message = (
                f"Only {listed([resistor.ref for resistor in self.pulls], 'and')} can raise the "
                f"control signal, so its high state acts through {show(rdim + pull, OHM)}, not the "
                f"{show(rdim, OHM)} of {self.name}. The dimming figures do not count this. Use a "
                f"pull-up of at most {show(rdim * _SMALL, OHM)}, or a push-pull output."
            )
            yield self._finding(message, self.pulls[0])

    def _not_floating(self) -> Iterator[Finding]:
        if self.pulls:
            message = (
                f"Method logic needs {self.name} to float when its switch is off, but it is pulled "
                f"up by {listed([pull.ref for pull in self.pulls], 'and')}. That takes current "
                "away from the low level, and can turn the LEDs off. Remove the pull-up."
            )
            yield self._finding(message, self.pulls[0])

    def _not_grounded(self, transistor: Component) -> Finding:
        ref, name = transistor.ref, self.name
        beyond = (e for lead in self.leads for e in self.graph.edges_on(lead.far))
        is_stacked = any(e.way == "switch" and e.component is not transistor for e in beyond)
        severity: Severity = "warning"
        if self.graph.gate(transistor) == self.net:
            message = (
                f"{name} is on the gate or base of {ref}, so {ref} cannot switch it to ground."
            )
        elif is_stacked and not any(named_supply(lead.far) for lead in self.leads):
            severity = "note"
            message = f"{ref} does not lead straight to ground, so {name}'s path is not checked."
        else:
            message = f"{ref} does not lead to ground, so it cannot switch {name} to ground."
        end = f"Method logic needs {name} on its drain or collector, and the other end on ground."
        return self._finding(f"{message} {end}", transistor, severity)
