"""A driver's circuit, as far as the nets or `refs` give it."""

from dataclasses import dataclass, field

from ledcalc.boards.circuit.drivers import Driver
from ledcalc.boards.circuit.leds import Load
from ledcalc.boards.circuit.nets import Nets
from ledcalc.boards.circuit.pinout import Pinout
from ledcalc.boards.circuit.resistors import Network
from ledcalc.boards.components.kinds import Kind
from ledcalc.boards.components.ratings import Ratings
from ledcalc.boards.records import Component
from ledcalc.findings.record import Finding, Severity
from ledcalc.parts.records import Part

KINDS: dict[str, Kind] = {
    "rset": "resistor",
    "inductor": "inductor",
    "diode": "diode",
    **dict.fromkeys(("cin", "cout", "cfly1", "cfly2"), "capacitor"),
}
NOUNS = {
    "rset": "RSET",
    "inductor": "the inductor",
    "diode": "the diode",
    "cin": "the input capacitor",
    "cout": "the output capacitor",
    "cfly1": "the first flying capacitor",
    "cfly2": "the second flying capacitor",
}


def roles_of(part: Part) -> list[str]:
    own = ("inductor", "diode", "cin", "cout") if part.boost else ("cin", "cout", "cfly1", "cfly2")
    return ["rset", *own] if part.rset else list(own)


@dataclass
class Circuit:
    nets: Nets
    driver: Driver
    pinout: Pinout | None = None  # None without connectivity
    # The fitted components in each role. A role that is absent is unknown; an empty one is lacking.
    roles: dict[str, list[Component]] = field(default_factory=dict)
    named: set[str] = field(default_factory=set)  # the roles that `refs` binds
    network: Network = field(default_factory=Network)
    loads: dict[str, Load] = field(default_factory=dict)  # by LED pin, unless it is tied to VOUT
    output: str | None = None
    findings: list[Finding] = field(default_factory=list)

    @property
    def part(self) -> Part:
        return self.driver.part

    @property
    def chip(self) -> Component:
        return self.driver.component

    def ratings(self, one: Component) -> Ratings:
        return self.nets.ratings(one, self.part.boost)

    def report(
        self,
        rule: str,
        severity: Severity,
        message: str,
        at: Component | None = None,
        source: str = "",
    ) -> None:
        """Add a finding, at the driver unless `at` is given."""
        finding = self.nets.board.finding(rule, severity, at or self.chip, message, source)
        self.findings.append(finding)

    def place(self, findings: list[Finding], at: Component) -> None:
        self.findings += (self.nets.board.place(finding, at) for finding in findings)
