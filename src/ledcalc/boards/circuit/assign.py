"""Filling the roles of a driver's kind from the nets, with a fault for each one that is missing."""

from collections.abc import Collection, Sequence
from contextlib import suppress

from ledcalc.boards.circuit import pinout, polarity, resistors, setting, strings
from ledcalc.boards.circuit.feeds import Feeds
from ledcalc.boards.circuit.graph import Edge, Graph, nets_of
from ledcalc.boards.circuit.nets import may_be_supply, named_ground, named_supply
from ledcalc.boards.circuit.pinout import Pinout
from ledcalc.boards.circuit.record import Circuit, Load
from ledcalc.boards.circuit.solver import TooHardError
from ledcalc.boards.components import fitting
from ledcalc.boards.components.kinds import Kind
from ledcalc.boards.records import Component, Pin
from ledcalc.errors import listed, quoted
from ledcalc.findings.record import Finding, Severity
from ledcalc.parts.circuit import DIODE, GROUND, INDUCTOR, OUTPUT, RSET, SUPPLY, ZENER, Role

_KINDS: dict[str, tuple[Kind, ...]] = {
    "diode": ("rectifier", "diode", "zener"),
    "inductor": ("inductor",),
    "capacitor": ("capacitor",),
}
_MOST_SUSPECTS = 8
_MOST_FEED_OHMS = 100.0  # more than this, from a rail to a connector, is a pull-up
_MOST_ON_A_LINE = 8  # a rail's name on a net with more components is a rail's, and no LED line's


def fill_roles(
    circuit: Circuit, graph: Graph, named_rset: Collection[Component], count: int, method: str
) -> None:
    """`count` is the design's number of strings, and `method` its dimming network, if any."""

    def fill(own: Circuit, graph: Graph) -> int:
        """Return how many of its connections are broken."""
        own.pinout = pinout.find(own.part, own.chip, own.nets)
        if own.pinout is None:
            from ledcalc.boards.circuit import shape

            own.pinout = shape.find(own.part, own.chip, graph, named_rset)
        if own.pinout is None:
            return 0
        _Assigner(own, graph, own.pinout).fill(count, method)
        dark = (own.pinout.nets[pin] for pin, load in own.loads.items() if not load.paths)
        errors = (fault for fault in own.faults if fault.source == own.pin_source)
        return sum(len(own.nets.components_on(net)) > 1 for net in dark) + len(list(errors))

    try:
        broken = fill(circuit, graph)
    except TooHardError:
        circuit.pinout, circuit.roles, circuit.loads, circuit.feeds = None, {}, {}, {}
        circuit.faults.append(too_large(circuit))
        return
    if circuit.pinout is None:
        message = (
            f"The pins of {circuit.chip.ref} have no known names or numbers, and the circuit's "
            "shape does not identify them, so its wiring is not checked. Name the pins as the "
            "datasheet does, or give refs."
        )
        circuit.faults.append(circuit.finding("pinout", "note", message))
        if named_rset or not circuit.table.setting_pin:  # or else `current-unchecked` reports it
            message = f"The wiring of {circuit.chip.ref} is not checked. Name its pins."
            circuit.faults.append(circuit.finding("wiring-unknown", "warning", message))
    elif circuit.pinout.basis == "shape":
        circuit.faults.append(_assumed_pins(circuit, circuit.pinout))
    # A link that shorts two nets shows only by what is lost. It is at fault if its removal helps.
    with suppress(TooHardError):
        is_spoiled = broken or _has_idle_led(circuit, graph)
        for link in _suspect_links(circuit, graph) if is_spoiled else ():
            graph.solver.spend(len(circuit.nets.board.components))
            nets = circuit.nets.without(link)
            other = Circuit(nets, circuit.driver)
            left = fill(other, Graph(nets, graph.drivers, graph.solver))
            if other.pinout and (left, -len(other.leds)) < (broken, -len(circuit.leds)):
                ends = listed(dict.fromkeys(quoted(pin.net) for pin in link.pins), "to")
                message = f"{link.ref}, {quoted(link.label)}, shorts {ends}."
                circuit.add_fault("stray-current", f"{message} Remove it, or mark it DNP.", link)


def _has_idle_led(circuit: Circuit, graph: Graph) -> bool:
    """Whether an LED with two ends touches a string below its top, and is in no string."""
    nets, lit = circuit.nets, set(circuit.leds)
    below = {edge.far for path in circuit.paths for edge in path.route}
    below |= {circuit.output} if circuit.output and circuit.table.in_series else set()
    near = (led for net in below for led in nets.components_on(net, "led"))
    return any(led not in lit and not graph.is_on_one_net(led) for led in near)


def _assumed_pins(circuit: Circuit, pins: Pinout) -> Finding:
    """A pin on the wrong net can give the shape of a good circuit, so the user must compare."""
    pads: dict[str, list[str]] = {}
    for pin in circuit.table.pins:
        net = pins.nets.get(pin.name)
        name = {"sink": "LED", "flying": "flying capacitors"}.get(pin.function, pin.name)
        own = (p.number for p in circuit.chip.pins if net and circuit.nets.net_of(p) == net)
        pads.setdefault(name, []).extend(own)
    taken = (f"{listed(dict.fromkeys(own), 'and')} for {name}" for name, own in pads.items() if own)
    message = (
        f"The pads of {circuit.chip.ref} are taken from what is on them: {'; '.join(taken)}. A "
        "wire on the wrong pad may go unseen: compare them with the datasheet, or name the pins."
    )
    return circuit.finding("pinout", "note", message)


def _suspect_links(circuit: Circuit, graph: Graph) -> list[Component]:
    """The links nearest to the driver's pins that no fault names yet."""
    nets, named = circuit.nets, {fault.ref for fault in circuit.faults}
    starts = circuit.nets_for("switch", "flying", "output", "sink", "feedback")
    cost = graph.through("diode", "resistor", "wire")

    def stops(net: str) -> bool:
        return net in circuit.grounds or named_supply(net) or net in circuit.nets_for("supply")

    near = (net for s in starts for net in ([s] if stops(s) else graph.reach(s, cost, stops)))
    links = dict.fromkeys(link for net in dict.fromkeys(near) for link in nets.links_on(net))

    def is_suspect(link: Component) -> bool:
        ends = [pin.net or "" for pin in link.pins]
        return link.ref not in named and not (
            all(map(named_ground, ends)) or all(map(named_supply, ends))
        )

    return list(filter(is_suspect, links))[:_MOST_SUSPECTS]


def too_large(circuit: Circuit) -> Finding:
    message = (
        f"The circuit on the pins of {circuit.chip.ref} is too large to solve, so its wiring is "
        "not checked. A pin may be on the wrong net."
    )
    return circuit.finding("wiring-unknown", "warning", message)


class _Assigner:
    def __init__(self, circuit: Circuit, graph: Graph, pins: Pinout) -> None:
        self.circuit, self.graph, self.pins = circuit, graph, pins
        self.nets, self.table, self.ref = circuit.nets, circuit.table, circuit.chip.ref
        self.feeds = Feeds(circuit, graph, pins)

    def fill(self, count: int, method: str) -> None:
        circuit, roles = self.circuit, self.table.roles
        if self.pins.misnumbered:
            end = "The names are used; check the symbol's pin numbers."
            # A package that the datasheet lacks may well be numbered otherwise.
            severity: Severity = "note" if self.pins.is_other_package else "warning"
            circuit.add_fault("pinout", f"{self.pins.misnumbered}. {end}", severity=severity)
        self.feeds.fill_ground()
        outputs = circuit.nets_for("supply" if self.table.anodes == SUPPLY else "output")
        circuit.output = next(iter(outputs), None)
        if DIODE.name in roles:
            self._fill_diode(roles[DIODE.name])
        self.feeds.fill(SUPPLY, self.pins.nets[SUPPLY], "the VIN pin of")
        if INDUCTOR.name in roles:
            self._fill_inductor(roles[INDUCTOR.name])
        self._fill_loads(count)
        if pin := self.table.setting_pin:
            self._fill_setting(pin.name, method)
        if ZENER.name in roles and circuit.output:
            self._fill_clamp(circuit.output)
        for role in roles.values():
            # A missing diode is reported, and hides the output.
            is_hidden = OUTPUT in role.between and not circuit.output and DIODE.name in roles
            if role.kind == "capacitor" and not is_hidden:
                self._fill_capacitor(role)
        circuit.roles = {name: circuit.roles[name] for name in roles if name in circuit.roles}

    def _bind(self, role: Role, starts: Sequence[str | None], ends: Collection[str | None]) -> None:
        """Give a role to what lies between any of `starts` and any of `ends`."""
        fitted, unfitted = (
            [
                component
                for net in dict.fromkeys(starts)
                for component in self.nets.components_between(
                    net, ends, *_KINDS[role.kind], fitted=wanted
                )
            ]
            for wanted in (True, False)
        )
        self.circuit.roles[role.name] = fitted
        if fitted:
            return
        is_flying = role.between[0] in self.table.pins_for("flying")
        names = {OUTPUT: "the output", GROUND: "ground"}
        names |= {SUPPLY: "the supply"} if role.kind == "inductor" else {}
        first, second = (names.get(end, end) for end in role.between)
        where = f"between {first} and {second}" if is_flying else f"from {first} to {second}"
        where = "on two of its pins" if is_flying and self.pins.basis == "shape" else where
        lack = f"{self.ref} lacks {role.noun} {where}"
        missing = self.circuit.lacking(lack, unfitted, "Add it", self.circuit.pin_source)
        self.circuit.faults.append(
            missing._replace(rule="flying-capacitor-missing") if is_flying else missing
        )

    def _beyond(self, switch: str | None, kinds: tuple[Kind, ...]) -> list[str]:
        """The nets beyond these components on SW. A snubber or a clamp leads to ground instead."""
        nets = self.nets
        on_switch = nets.components_on(switch, *kinds)
        for found in (on_switch, nets.components_on(switch, *kinds, fitted=False)):
            ends = (end for c in found for end in nets.wired_nets(c) if end != switch)
            if far := [end for end in ends if not self.feeds.is_ground(end)]:
                return far
        return []

    def _fill_diode(self, role: Role) -> None:
        nets, switch = self.nets, self.pins.nets[role.between[0]]
        far = [n for n in self._beyond(switch, _KINDS[role.kind]) if n != self.pins.nets[SUPPLY]]
        self.circuit.output = max(
            far, key=lambda net: len(nets.components_on(net, "capacitor")), default=None
        )
        self._bind(role, [switch], [self.circuit.output])
        for name in self.table.pins_for("output") if self.circuit.output else ():
            if self.pins.nets[name] != self.circuit.output and self.pins.basis != "shape":
                message = f"The {name} pin of {self.ref} is not on its output. Connect it there."
                self.circuit.add_fault("pinout", message)

    def _fill_inductor(self, role: Role) -> None:
        circuit, switch = self.circuit, self.pins.nets[role.between[1]]
        far = [net for net in self._beyond(switch, ("inductor",)) if net != circuit.output]
        start = max(
            far, key=lambda net: (self.feeds.is_taken(net), may_be_supply(net)), default=None
        )
        self._bind(role, [switch], [start])
        if coils := circuit.roles[role.name]:
            self.feeds.fill(role.name, start, f"{coils[0].ref}, the inductor of")

    def _fill_capacitor(self, role: Role) -> None:
        circuit, nets = self.circuit, self.nets
        first, second = (
            circuit.output if end == OUTPUT else self.pins.nets[end] for end in role.between
        )
        starts = [first]
        pin, coil = circuit.feeds.get(SUPPLY), circuit.feeds.get(INDUCTOR.name)
        if role.between[0] == SUPPLY and pin and coil and pin.source == coil.source:
            starts.append(coil.start)  # the ripple current flows there, and not through a filter
        ends = [second]
        if role.between[1] == GROUND:
            near = (c for net in starts for c in nets.components_on(net, "capacitor"))
            ends += [end for c in near for end in nets.nets_of(c) if self.feeds.is_ground(end)]
        ends += circuit.grounds if ends[1:] else ()
        across = nets.components_between(first, circuit.nets_for("feedback"), "capacitor")
        if (
            OUTPUT in role.between
            and across
            and not nets.components_between(first, ends, "capacitor")
        ):
            circuit.roles[role.name] = across
            message = (
                f"{across[0].ref}, {role.noun} of {self.ref}, returns to {circuit.setting_pin} and "
                "not to ground, so the diode's pulses pass through the sense resistor. Ground it, "
                f"or waive component-missing:{across[0].ref} if it is intended."
            )
            circuit.add_fault("component-missing", message, across[0], "warning")
        else:
            self._bind(role, starts, ends)

    def _fill_clamp(self, output: str) -> None:
        """Only a clamp across the LEDs has the role, since only there is its current regulated."""
        circuit, graph = self.circuit, self.graph
        feet = {*circuit.nets_for("sink", "feedback"), *(p.route[-1].far for p in circuit.paths)}

        def clamps_on(net: str) -> list[Edge]:
            zeners = (e for e in graph.edges_on(net) if self.nets.kind[e.component] == "zener")
            return [e for e in zeners if e.sign <= 0 and len(graph.edges_of(e.component)) == 1]

        for edge in clamps_on(output):
            chain = [edge.component]
            while not self.feeds.is_taken(edge.far) and (
                len(self.nets.components_on(edge.far)) == 2
                and (below := [e for e in clamps_on(edge.far) if e.component not in chain])
            ):
                edge = below[0]
                chain.append(edge.component)
            if edge.far in feet and not self._is_fixed(edge.far):
                circuit.clamps.append(chain)
        circuit.roles[ZENER.name] = [zener for chain in circuit.clamps for zener in chain]

    def _tops(self) -> list[str]:
        """The nets that may feed the anodes. Without an output of the chip's, any rail may."""
        circuit = self.circuit
        if self.table.anodes != SUPPLY:
            return [circuit.output] if circuit.output else []
        feed = circuit.feeds.get(SUPPLY)
        own = feed.nets if feed else circuit.nets_for("supply")
        pins = (net for net in circuit.nets_for("sink") if not self._is_fixed(net))
        return list(
            dict.fromkeys(own + [net for pin in pins for net in self._rails_above(pin, own)])
        )

    def _rails_above(self, pin: str, own: list[str]) -> list[str]:
        """The supplies but VIN's `own` that a pin's LEDs lead to, or that its connector carries."""
        graph, is_taken = self.graph, self.feeds.is_taken
        cost = graph.through("resistor", "wire", "diode")
        routes = graph.reach(pin, cost, lambda net: is_taken(net) or named_supply(net))
        far = [net for net in routes if not is_taken(net)]
        lit = (net for net in far if any(edge.way == "diode" for edge in routes[net]))
        fed = [net for net in lit if named_supply(net) or graph.powering(net)]
        plugs = [component for net in (pin, *far) for component in graph.powering(net)]
        pads = ((plug, pad) for plug in plugs for pad in plug.pins)
        carried = (net for plug, pad in pads for net in self._rail_on(plug, pad))
        return (fed[:1] if routes.keys().isdisjoint(own) else []) + list(carried)

    def _rail_on(self, plug: Component, pad: Pin) -> list[str]:
        """The supply that reaches a connector's pad, if any, perhaps through a bead or a few ohms.

        Another connector, a transistor or a diode may as well bring a signal, so a name must help.
        """
        graph, feeds, start = self.graph, self.feeds, self.nets.net_of(pad)
        if start is None or feeds.is_taken(start):
            return [start] if start and feeds.is_rail(start) else []
        is_named = may_be_supply(start) or polarity.names_anodes(start, pad)

        def is_rail(net: str) -> bool:
            is_fed = set(graph.powering(net)) - {plug} or self.nets.components_on(net, "rectifier")
            return feeds.is_rail(net) or (is_named and bool(is_fed) and not feeds.is_taken(net))

        def cost(edge: Edge) -> float | None:
            is_low = graph.resistance([edge]) <= _MOST_FEED_OHMS
            return 1.0 if is_low and edge.way in ("resistor", "wire") else None

        reached = graph.reach(start, cost, lambda net: feeds.is_taken(net) or is_rail(net))
        return list(filter(is_rail, reached))[:1]

    def _is_fixed(self, net: str) -> bool:
        return self.feeds.is_ground(net) or net == self.pins.nets[SUPPLY]

    def _fill_loads(self, count: int) -> None:
        circuit, tops = self.circuit, self._tops()

        for name in self.table.pins_for("sink") + self.table.pins_for("feedback"):
            net = self.pins.nets[name]
            if net and net == circuit.output and self.table.spare_pins == "tied":
                continue
            load = Load()
            if net and net not in tops and not self._is_fixed(net):
                is_sensed = name in self.table.pins_for("feedback")
                circuit.foot, load = self._load(self._feet(net) if is_sensed else [net], tops)
            if self.table.in_series and len(load.lines) < count:  # the strings share the lines
                load = load._replace(lines=load.lines * 2)
            circuit.loads[name] = load
            if "ballast" in self.table.roles and load.ballasts():
                groups = (group for own in load.ballasts() for group in own)
                circuit.roles["ballast"] = [resistor for group in groups for resistor in group]
        if self.table.anodes == SUPPLY and circuit.paths:
            circuit.output = circuit.paths[0].route[0].near

    def _load(self, feet: list[str], tops: list[str]) -> tuple[str, Load]:
        """The likeliest of the nets on which the LEDs may end, and what it drives."""

        def stops(net: str) -> bool:
            is_rail = named_supply(net) and len(self.nets.components_on(net)) > _MOST_ON_A_LINE
            return is_rail or net in feet or self.feeds.is_taken(net)

        finder = strings.Finder(self.graph, tops, stops, self.table.anodes == SUPPLY)
        return min(((foot, finder.load(foot)) for foot in feet), key=lambda p: self._doubt(p[1]))

    def _feet(self, pin: str) -> list[str]:
        """Where the LEDs may end: on FB, or on any net between it and ground."""
        routes = self.graph.reach(pin, self.graph.through("resistor", "wire"), self.feeds.is_taken)
        route = next((route for net, route in routes.items() if self.feeds.is_ground(net)), ())
        return [edge.near for edge in route] or [pin]

    def _doubt(self, load: Load) -> tuple[bool, bool, float]:
        ohms = min((self.graph.resistance(path.route) for path in load.paths), default=0.0)
        return not load.strings, not load.lines, ohms

    def _fill_setting(self, name: str, method: str) -> None:
        circuit, graph = self.circuit, self.graph
        pin, circuit.roles[RSET.name] = self.pins.nets[name], []
        circuit.foot = pin if self.table.pins_for("set") else circuit.foot or pin
        if self._is_shorted(name, pin):
            return
        if pin and circuit.foot:
            lit = set(nets_of(edge for path in circuit.paths for edge in path.route))
            # A signal that also drives the enable pin cannot dim.
            shared = [
                net
                for enable in circuit.nets_for("enable")
                if not self._is_fixed(enable)
                and not (named_supply(enable) or graph.active_on(enable))
                for net in graph.reach(enable, graph.through("resistor", "wire"), self._ends_enable)
                if graph.active_on(net)
            ]

            def stops(net: str) -> bool:
                is_other = (
                    self.feeds.is_taken(net) or net in lit or net in shared or named_supply(net)
                )
                return is_other and net not in (pin, circuit.foot)

            found = setting.Finder(graph, pin, circuit.foot, self.feeds.is_ground, stops, method)
            network = found.network()
            if network.adjustable or network.fixed or (network.dimming and network.switched):
                circuit.network = network
                circuit.roles[RSET.name] = resistors.components_of(network.fixed + network.dimming)
                if network.feedback:
                    circuit.roles["rfb"] = resistors.components_of(network.feedback)
                return
            circuit.network = resistors.Network(options=network.options)
        self._report_open(name)

    def _ends_enable(self, net: str) -> bool:
        return self.feeds.is_taken(net) or named_supply(net) or bool(self.graph.active_on(net))

    def _is_grounded(self, pin: str) -> bool:
        """The LEDs' return may have a ground's name, with the sense resistor below it."""
        below = self.nets.components_between(pin, self.pins.grounds, "resistor")
        is_return = self.table.senses_current and self.circuit.paths and below
        return self.feeds.is_ground(pin) or (named_ground(pin) and not is_return)

    def _is_shorted(self, name: str, pin: str | None) -> bool:
        """By shape, a shorted pin is on no net of its own, and only a 0 Ω resistor shows it."""
        nets, pins, chip = self.nets, self.pins, self.circuit.chip
        if pin and not self._is_grounded(pin):
            return False
        own = {p.net for p in chip.pins if pins.basis == "shape" or nets.net_of(p) == pin}
        own -= pins.grounds
        links = (link for ground in sorted(pins.grounds) for link in nets.links_on(ground))
        link = next((c for c in links if own.intersection(p.net for p in c.pins)), None)
        if link and nets.kind[link] != "resistor" and not pin:
            link = None
        if pin or link:
            cause = f"{link.ref} is 0 Ω, and shorts" if link else "The board shorts"
            end = f"the {name} pin of {self.ref} to ground, so nothing sets the current."
            self.circuit.add_fault("rset-short", f"{cause} {end}", link)
        return bool(pin or link)

    def _report_open(self, name: str) -> None:
        circuit = self.circuit
        unfitted = circuit.unfitted_resistors()
        jumpers = [jumper for jumper, _ in circuit.network.options]
        astray = self.nets.components_on(circuit.foot, "resistor")
        message = f"No resistor joins the {name} pin of {self.ref} to ground"
        if unfitted:
            message += f": {fitting.not_fitted(unfitted)}"
        elif jumpers:
            message += f": the jumper {jumpers[0].ref} is open"
        elif astray:
            message += f": {astray[0].ref} leads elsewhere"
        at = next(iter(unfitted + jumpers + astray), None)
        self.circuit.add_fault("rset-open", f"{message}. The LEDs will be dark.", at)
