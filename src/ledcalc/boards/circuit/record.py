"""A driver's circuit, as far as the nets or `refs` give it."""

from collections.abc import Iterable

from ledcalc.boards.circuit.drivers import Driver
from ledcalc.boards.circuit.leds import Load
from ledcalc.boards.circuit.nets import Nets
from ledcalc.boards.circuit.pinout import Pinout
from ledcalc.boards.circuit.resistors import Network
from ledcalc.boards.components.kinds import Kind
from ledcalc.boards.components.ratings import Ratings
from ledcalc.boards.records import Component
from ledcalc.findings.record import Finding, Severity
from ledcalc.parts import circuit
from ledcalc.parts.records import Part

KINDS: dict[str, Kind] = {
    **dict.fromkeys(("rset", "rdim", "ballast"), "resistor"),
    "inductor": "inductor",
    "diode": "diode",
    **dict.fromkeys(("cin", "cout", "cfly1", "cfly2"), "capacitor"),
}
NOUNS = {
    "rset": "RSET",
    "rdim": "the dimming resistor",
    "inductor": "the inductor",
    "diode": "the diode",
    "cin": "the input capacitor",
    "cout": "the output capacitor",
    "cfly1": "the first flying capacitor",
    "cfly2": "the second flying capacitor",
    "ballast": "a ballast",
}


def roles_of(part: Part) -> list[str]:
    return [name for name in circuit.of(part).roles if name in KINDS]


class Circuit:
    def __init__(self, nets: Nets, driver: Driver) -> None:
        self.nets, self.driver = nets, driver
        self.pinout: Pinout | None = None  # None if the nets are not known
        # The fitted components in each role. An unknown role is absent, and a missing one empty.
        self.roles: dict[str, list[Component]] = {}
        self.named: set[str] = set()  # the roles that `refs` binds
        self.listed: dict[str, list[Component]] = {}  # the roles that a BOM's Role column gives
        self.network = Network()
        self.loads: dict[str, Load] = {}  # by LED pin, unless it is tied to VOUT
        self.output: str | None = None
        self.faults: list[Finding] = []  # found while the roles were filled in

    @property
    def part(self) -> Part:
        return self.driver.part

    @property
    def chip(self) -> Component:
        return self.driver.component

    @property
    def leds(self) -> list[Component]:
        strings = (string for load in self.loads.values() for string in load.strings)
        return list(dict.fromkeys(led for string in strings for led in string.leds))

    def ratings(self, component: Component) -> Ratings:
        return self.nets.ratings(component, self.part.boost)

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

    def placed(self, findings: Iterable[Finding], at: Component) -> list[Finding]:
        return [self.nets.board.place(finding, at) for finding in findings]
