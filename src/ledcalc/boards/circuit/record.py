"""A driver's circuit, as far as the nets or `refs` give it."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from ledcalc.boards.circuit import resistors
from ledcalc.boards.circuit.drivers import Driver
from ledcalc.boards.circuit.nets import Nets, named_ground
from ledcalc.boards.circuit.pinout import Pinout
from ledcalc.boards.circuit.resistors import Legs, Network
from ledcalc.boards.components import fitting
from ledcalc.boards.components.ratings import Ratings
from ledcalc.boards.records import Component
from ledcalc.errors import listed
from ledcalc.findings.record import Finding, Severity
from ledcalc.parts import circuit as tables
from ledcalc.parts.records import Part

if TYPE_CHECKING:  # a BOM does not need the graph
    from ledcalc.boards.circuit.graph import Graph, Route

LEAST_LED_VOLTS = 1.0  # even an infrared LED needs more
_SHOWN = 4
Parallel = tuple[Component, ...]


def some_of(components: Sequence[Component]) -> str:
    """The first few designators, as in `R1, R2, R3, R4 and 2 more`."""
    refs = list(dict.fromkeys(component.ref for component in components))
    return listed(refs[:_SHOWN] + ([f"{len(refs) - _SHOWN} more"] if refs[_SHOWN:] else []), "and")


class String(NamedTuple):
    """A path from the output to an LED pin. One edge stands for all the LEDs off the board."""

    route: "Route"
    leds: tuple[Component, ...]
    resistors: tuple[Parallel, ...]  # in series with the LEDs


class Load(NamedTuple):
    """What an LED pin drives."""

    strings: tuple[String, ...] = ()
    lines: tuple[String, ...] = ()  # to LEDs that are off the board
    exits: tuple[Component, ...] = ()  # the connectors, displays or pads that hide those
    spares: tuple[Component, ...] = ()  # alternative footprints of LEDs
    unfitted: tuple[Component, ...] = ()  # would lead on, or off the board
    cause: str = ""  # any other reason why it drives nothing

    @property
    def paths(self) -> tuple[String, ...]:
        return self.strings or self.lines

    def ballasts(self) -> list[list[Parallel]]:
        """Each string's own resistors. Those that several strings share balance nothing.

        Empty if the strings are off the board, and their resistors may be too.
        """
        uses = Counter(group for string in self.paths for group in string.resistors)
        own = [[group for group in s.resistors if uses[group] == 1] for s in self.paths]
        return own if self.strings or any(own) else []


class Feed(NamedTuple):
    """The way from a pin or the inductor to the supply."""

    start: str
    route: "Route"

    @property
    def nets(self) -> list[str]:
        return [self.start, *(edge.far for edge in self.route)]

    @property
    def source(self) -> str:
        return self.nets[-1]


class Circuit:
    def __init__(self, nets: Nets, driver: Driver, graph: "Graph | None" = None) -> None:
        self.nets, self.driver, self.graph = nets, driver, graph
        self.table = tables.of(driver.part)
        self.pinout: Pinout | None = None  # None if the nets are not known
        # The fitted components in each role. An unknown role is absent, and a missing one empty.
        self.roles: dict[str, list[Component]] = {}
        self.named: set[str] = set()  # the roles that `refs` binds
        self.listed: dict[str, list[Component]] = {}  # the roles that a BOM's Role column gives
        self.network = Network()
        self.loads: dict[str, Load] = {}  # by LED pin, unless it is tied to the output
        self.output: str | None = None
        self.foot: str | None = None  # the net above RSET or the sense resistor
        self.feeds: dict[str, Feed] = {}  # of VIN, GND and the inductor, if each has one
        self.grounds: set[str] = set()
        self.clamps: list[list[Component]] = []  # across the LEDs, each of Zeners in series
        self.others: list[Component] = []  # the Zeners and resistors that conduct without a role
        self.shorted_to: set[Component] = set()  # other drivers; `pin-short` reports them
        self.faults: list[Finding] = []  # found while the roles were filled in
        self._ratings: dict[Component, Ratings] = {}

    @property
    def part(self) -> Part:
        return self.driver.part

    @property
    def chip(self) -> Component:
        return self.driver.component

    @property
    def role_names(self) -> list[str]:
        """The roles of its kind that `refs` can name."""
        return [name for name in self.table.roles if name in tables.REF_ROLES]

    @property
    def paths(self) -> list[String]:
        return [path for load in self.loads.values() for path in load.paths]

    @property
    def leds(self) -> list[Component]:
        return list(dict.fromkeys(led for path in self.paths for led in path.leds))

    @property
    def power(self) -> Feed | None:
        """The feed that carries the LEDs' power: the inductor's, the anodes', or else VIN's."""
        pin = self.feeds.get(tables.SUPPLY)
        if self.table.anodes != tables.SUPPLY or not (pin and self.output):
            return self.feeds.get(tables.INDUCTOR.name, pin)
        nets = pin.nets
        return Feed(
            self.output, pin.route[nets.index(self.output) :] if self.output in nets else ()
        )

    def nets_for(self, *functions: tables.Function) -> list[str]:
        """The nets on the driver's pins of these functions."""
        names = (name for function in functions for name in self.table.pins_for(function))
        return [net for name in names if self.pinout and (net := self.pinout.nets.get(name))]

    def in_roles(self) -> list[Component]:
        return [component for group in self.roles.values() for component in group]

    def members(self) -> list[Component]:
        """The components whose values are checked."""
        return [self.chip, *self.leds, *self.others, *self.in_roles()]

    def in_series(self) -> list[Component]:
        """What the LEDs', the supply's or RSET's current passes, with or without a role."""
        routes = (*(path.route for path in self.paths), *(f.route for f in self.feeds.values()))
        return [
            *(edge.component for route in routes for edge in route),
            *(resistor for path in self.paths for group in path.resistors for resistor in group),
            *(leg.component for leg in self.network.legs + self.network.bypasses),
        ]

    def unfitted_resistors(self) -> list[Component]:
        """Those that are not fitted on the RSET pin, or just beyond its fitted resistors."""
        nets, net = self.nets, self.foot
        near = [net, *(nets.far_net(r, net or "") for r in nets.components_on(net, "resistor"))]
        ends = (end for end in near if end and not named_ground(end))
        found = (r for end in ends for r in nets.components_on(end, "resistor", fitted=False))
        return list(dict.fromkeys(found))

    def ratings(self, component: Component) -> Ratings:
        if component not in self._ratings:  # hashing its texts for each rule would be slow
            self._ratings[component] = self.nets.ratings(component, self.table)
        return self._ratings[component]

    def ohms(self, resistor: Component) -> float:
        """0 if its value is not known."""
        return self.ratings(resistor).value or 0.0

    def resistance(self, legs: Legs) -> float:
        return resistors.resistance(legs, self.ohms)

    def in_parallel(self, group: Sequence[Component]) -> float:
        """The ohms of these resistors in parallel."""
        return self.resistance(resistors.joined(group, in_parallel=True))

    def is_read(self, legs: Legs) -> bool:
        """Whether each of its resistors has a value."""
        return all(self.ratings(r).value is not None for r in resistors.components_of(legs))

    def is_shared(self, role: str) -> bool:
        """Whether a role holds all the capacitors of a supply, most of which serve other chips."""
        return role == "cin" and len(self.roles.get(role, ())) > 1 and role not in self.named

    def lacking(
        self, start: str, unfitted: Sequence[Component], remedy: str, source: str
    ) -> Finding:
        """The error for a missing component. One that is not fitted is the likely cause."""
        message = f"{start}: {fitting.not_fitted(unfitted)}." if unfitted else f"{start}. {remedy}."
        return self.finding(
            "component-missing", "error", message, next(iter(unfitted), None), source
        )

    def finding(
        self,
        rule: str,
        severity: Severity,
        message: str,
        at: Component | None = None,
        source: str = "",
    ) -> Finding:
        """A finding at the driver, unless `at` is given."""
        return self.nets.board.finding(rule, severity, at or self.chip, message, source)

    def add_fault(
        self, rule: str, message: str, at: Component | None = None, severity: Severity = "error"
    ) -> None:
        """Record a fault in how the driver's pins are wired."""
        self.faults.append(self.finding(rule, severity, message, at, self.pin_source))

    @property
    def setting_pin(self) -> str:
        """The name of the pin whose resistor sets the current."""
        return pin.name if (pin := self.table.setting_pin) else ""

    @property
    def pin_source(self) -> str:
        return f"{self.part.name} pin description"

    def placed(self, findings: Iterable[Finding], at: Component) -> list[Finding]:
        return [self.nets.board.place(finding, at) for finding in findings]
