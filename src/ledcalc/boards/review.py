"""Checking a build of a board: every driver on it, against its design."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from ledcalc.boards.circuit import binding, role_column
from ledcalc.boards.circuit.drivers import Driver, known_names
from ledcalc.boards.circuit.nets import Nets
from ledcalc.boards.components import fitting
from ledcalc.boards.components.ratings import UNITS, Ratings, may_conflict
from ledcalc.boards.pairing import Intent, Pair, Pairing, flags_only
from ledcalc.boards.records import Board
from ledcalc.boards.rules import gaps, listing, passives
from ledcalc.boards.rules.judge import Verdict, judge
from ledcalc.design.document import Design
from ledcalc.errors import listed
from ledcalc.findings.record import Finding, Severity, faults, settle

# These compare a board with its design, and not with the part's limits.
_ABOUT_DESIGN = ("current-target", "current-min", "current-max", "design-difference", "ref-")
# These hold whichever chip the driver is.
_ABOUT_LISTING = ("value-", "ref-missing", "ref-not-fitted", "ref-duplicate", "fitting-")


class Review(NamedTuple):
    verdicts: list[Verdict]
    pairing: list[Finding]  # about designs that found no driver, or the wrong driver
    others: list[Finding]  # about the board, and the components that no driver depends on


def review(
    board: Board,
    intents: Sequence[Intent],
    flags: Mapping[str, object],
    adapt: Callable[[Design], Design] = lambda design: design,
) -> Review:
    """`adapt` changes each driver's design before it is used."""
    nets, roles = Nets(board), role_column.read(board)
    paired = Pairing(board, intents, flags, roles.get("driver", ()))
    chips = [pair.driver.component for pair in paired.pairs]
    verdicts, designs = [], []
    for pair, chip in zip(paired.pairs, chips, strict=True):
        design, unbound = role_column.added_to(adapt(pair.design), chip, chips, roles, board)
        verdict = _judged(nets, pair.driver, design)
        verdicts.append(verdict._replace(findings=unbound + verdict.findings))
        designs.append(design)
    severity: Severity = "error" if all(v.led_ma is None for v in verdicts) else "warning"
    for index, (pair, design) in enumerate(zip(paired.pairs, designs, strict=True)):
        verdict = verdicts[index]
        if verdict.led_ma is None:
            why = gaps.why_no_current(verdict.circuit, design)
            verdict.findings.append(verdict.circuit.finding("current-unchecked", severity, why))
        findings = _without_consequences(verdict, pair) if pair.mismatched else verdict.findings
        verdicts[index] = verdict._replace(findings=settle(findings, design.ignore))
    ignore = {rule for intent in (flags_only(flags), *intents) for rule in intent.ignore}
    others = [*_drivers_unchecked(board, paired), *_elsewhere(nets, verdicts)]
    return Review(verdicts, paired.findings, settle(others, ignore))


def _judged(nets: Nets, driver: Driver, design: Design) -> Verdict:
    return judge(binding.find_circuit(nets, driver, design), design)


def _without_consequences(verdict: Verdict, pair: Pair) -> list[Finding]:
    """The findings that would remain if the driver were the design's part."""
    meant, findings = pair.mismatched, verdict.findings
    if meant is None or meant.part.name == pair.driver.part.name:  # a chip that is not known
        return [f for f in findings if f.severity == "note" or f.rule.startswith(_ABOUT_LISTING)]
    other = _judged(verdict.circuit.nets, pair.driver._replace(part=meant.part), meant)
    if bool(meant.part.boost) != bool(pair.driver.part.boost):
        findings = [f for f in findings if not f.rule.startswith(_ABOUT_DESIGN)]
        # If the board is wired for its own chip, its faults have nothing to do with the design.
        is_wired_for_own = other.led_ma is None or faults(findings) < faults(other.findings)
        if verdict.circuit.pinout and verdict.led_ma is not None and is_wired_for_own:
            return findings
    remaining = {(finding.rule, finding.ref) for finding in other.findings}
    remaining |= (
        {("current-unchecked", verdict.circuit.chip.ref)} if other.led_ma is None else set()
    )
    return [f for f in findings if f.severity == "note" or (f.rule, f.ref) in remaining]


def _drivers_unchecked(board: Board, paired: Pairing) -> Iterator[Finding]:
    if not paired.pairs:
        message = (
            f"No fitted driver is among the {len(board.components):,} components; ledcalc looks "
            f"for the {listed(known_names())}. If one goes by another name, give --part and --ref "
            "driver=U1."
        )
        if paired.listed and board.source.variants:
            message = "This build has no fitted driver. Name a build that has one with --variant."
        yield board.finding("driver-missing", "error", None, message)
    for driver in paired.listed:
        if not driver.component.fitted:
            why = fitting.not_fitted([driver.component])
            message = f"{why}, so this {driver.name} is not checked."
            yield board.finding("driver-not-fitted", "note", driver.component, message)


def _elsewhere(nets: Nets, verdicts: Collection[Verdict]) -> Iterator[Finding]:
    yield from listing.of_board(nets)
    judged = {
        component
        for circuit in (verdict.circuit for verdict in verdicts)
        for group in (
            [circuit.chip],
            circuit.leds,
            passives.clamps(circuit),
            *circuit.roles.values(),
        )
        for component in group
    }
    for component, kind in nets.kind.items() if verdicts else ():
        if component.fitted and component not in judged:
            is_read = kind in UNITS and may_conflict(component)
            known = nets.ratings(component, brief=True) if is_read else Ratings()
            yield from listing.of_component(nets.board, component, known, "note")
