"""A rule applied to a design. It gives a finding for one design, and a mask for arrays of them."""

from collections.abc import Callable, Iterable
from typing import Literal, NamedTuple, TypeAlias

from ledcalc.findings.record import Finding, Severity, errata
from ledcalc.model.numeric import Truth, anywhere, both, either, negate
from ledcalc.parts.records import Part
from ledcalc.values.units import Unit

# What a board may leave unknown. Each rule declares which of these its verdict depends on.
Input = Literal["current", "leds", "vf", "vin", "inductor"]
Inputs: TypeAlias = tuple[Input, ...]
CURRENT: Inputs = ("current",)
LOAD: Inputs = ("current", "leds", "vf", "vin")
EVERYTHING: Inputs = (*LOAD, "inductor")


class Reading(NamedTuple):
    """A limit's measure in the case that comes nearest to its bound, or goes furthest past it."""

    measure: float
    bound: float
    broken: bool
    where: str


class Readings(NamedTuple):
    """How near a single design comes to a limit, whether or not it breaks it."""

    subject: str
    name: str
    side: Literal["over", "under"]
    unit: Unit
    nominal: Reading | None  # None if the measure is valid in no case
    worst: Reading | None  # of all cases; None if the limit has only nominal ones


class Outcome(NamedTuple):
    rule: str
    severity: Severity
    broken: Truth
    message: Callable[[], str]  # called only for a single design that breaks the rule
    source: str
    key: str | None = None  # the design key that is most at fault
    inputs: Inputs = EVERYTHING
    unless: str | None = None  # an error of this rule says the same, and more strongly
    erratum: str = ""  # the topic of the errata that explain the limit
    overshoot: Callable[[], float] | None = None  # how far past the limit, as a share of it
    readings: Callable[[], Readings] | None = None  # on the first outcome of each limit


def broken(outcomes: Iterable[Outcome]) -> list[Outcome]:
    """The outcomes that are broken anywhere, except where a stronger one covers them."""
    found = [outcome for outcome in outcomes if anywhere(outcome.broken)]
    errors: dict[str | None, Truth] = {}
    for outcome in found:
        if outcome.severity == "error":
            errors[outcome.rule] = either(errors.get(outcome.rule, False), outcome.broken)
    uncovered = (
        outcome._replace(broken=both(outcome.broken, negate(errors[outcome.unless])))
        if outcome.unless in errors
        else outcome
        for outcome in found
    )
    return [outcome for outcome in uncovered if anywhere(outcome.broken)]


def findings(part: Part, outcomes: Iterable[Outcome]) -> list[Finding]:
    return [
        finding
        for outcome in broken(outcomes)
        for finding in (
            Finding(outcome.rule, outcome.severity, outcome.message(), outcome.source, outcome.key),
            *errata(part, outcome.erratum, bears=True),
        )
    ]


def masks(outcomes: Iterable[Outcome]) -> dict[tuple[str, Severity], Truth]:
    """Where each rule gives an error, and where a warning."""
    found: dict[tuple[str, Severity], Truth] = {}
    for outcome in broken(outcomes):
        if outcome.severity != "note":
            name = outcome.rule, outcome.severity
            found[name] = either(found.get(name, False), outcome.broken)
    return found


def errata_where(part: Part, topic: str, applies: Truth, inputs: Inputs = CURRENT) -> list[Outcome]:
    """The notes of the part's errata on `topic`, for the designs whose result they change."""
    return [
        Outcome(note.rule, note.severity, applies, note.message.__str__, note.source, None, inputs)
        for note in errata(part, topic)
    ]
