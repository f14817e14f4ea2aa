"""Checking a build of a board: every driver on it, against its design."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from ledcalc.boards import limits
from ledcalc.boards.circuit import binding, role_column
from ledcalc.boards.circuit.copies import are_alternatives
from ledcalc.boards.circuit.drivers import known_names
from ledcalc.boards.circuit.nets import Nets, named_ground
from ledcalc.boards.circuit.record import Circuit
from ledcalc.boards.circuit.solver import Solver
from ledcalc.boards.components import fitting, names
from ledcalc.boards.components.ratings import UNITS, Ratings, may_conflict
from ledcalc.boards.pairing import Intent, Pair, Pairing, flags_only
from ledcalc.boards.records import Board, Component
from ledcalc.boards.rules import agreement, gaps, listing, load
from ledcalc.boards.rules.judge import NO_NETWORK, Verdict, judge, known_load
from ledcalc.design.document import Design
from ledcalc.errors import InputError, listed, quoted
from ledcalc.findings.record import Finding, Severity, faults, is_waived, settle

# These compare a board with its design, and not with the part's limits.
_ABOUT_DESIGN = ("current-target", "current-min", "current-max", "design-difference", "ref-")
# These hold whichever chip the driver is.
_ABOUT_LISTING = ("value-", "ref-missing", "ref-not-fitted", "ref-duplicate", "fitting-")
# What the design asks of the default build. Its other keys describe the surroundings.
_TARGETS = dict.fromkeys(("ma", "ma_min", "ma_max", "level", "low", "rset", "rdim"))
_UNREAD = Ratings()


class Review(NamedTuple):
    pairs: list[Pair]
    verdicts: list[Verdict]
    pairing: list[Finding]  # about designs that found no driver, or the wrong driver
    others: list[Finding]  # about the board, and the components that no driver depends on


def review(
    board: Board,
    intents: Sequence[Intent],
    flags: Mapping[str, object],
    solver: Solver,
    default: Sequence[Pair] | None = None,
) -> Review:
    """With `default`, the pairs of the default build, only the parts' limits are checked."""
    nets = Nets(board)
    roles, is_whole = role_column.read(nets)
    paired = Pairing(board, intents, flags, roles.get("driver", ()) if is_whole else (), default)
    chips = [pair.driver.component for pair in paired.pairs]
    circuits, designs, graph = [], [], None
    if board.connected:
        from ledcalc.boards.circuit.graph import Graph  # a BOM does not need it

        graph = Graph(nets, {*chips, *(driver.component for driver in paired.listed)}, solver)
    meant = [pair.driver.component for pair in paired.pairs if not pair.is_bystander]
    for pair, chip in zip(paired.pairs, chips, strict=True):
        own = role_column.of_driver(chip, meant, roles)
        own = own if is_whole else role_column.hints(own, pair.design)
        design, unbound = role_column.added_to(pair.design, chip, meant, own, board)
        solver.grant(limits.DRIVER_STEPS)
        circuit = binding.find_circuit(nets, graph, pair.driver, design)
        circuit.listed = own if own and is_whole else {}
        circuit.faults[:0] = unbound
        circuits.append(circuit)
        designs.append(design if default is None else _limits_only(design, circuit))
    builds = 1 if default is None else 1 + len(board.source.variants)
    verdicts = _judged(board, list(zip(circuits, designs, strict=True)), builds, solver)
    is_any_known = any(verdict.led_ma is not None for verdict in verdicts[: len(meant)])
    severity: Severity = "warning" if is_any_known else "error"
    judged = zip(verdicts, paired.pairs, designs, strict=True)
    verdicts = [_settled(verdict, pair, design, severity) for verdict, pair, design in judged]
    ignore = {rule for intent in (flags_only(flags, board), *intents) for rule in intent.ignore}
    others = [
        *_drivers_unchecked(board, paired),
        *_unknown_chips(nets, paired, default or ()),
        *_findings_outside_driver_circuits(nets, verdicts),
    ]
    return Review(
        paired.pairs, verdicts, paired.findings, settle(others, _for_copies(others, ignore))
    )


def _judged(
    board: Board, drivers: Sequence[tuple[Circuit, Design]], builds: int, solver: Solver
) -> list[Verdict]:
    """`builds` is the number of builds of this board that are being checked."""
    count = builds * sum(not all(known_load(*driver).values()) for driver in drivers)
    if count > limits.OPEN_DRIVERS:
        raise InputError(
            f"{count:,} drivers{' in all variants' if builds > 1 else ''} must be tried with every "
            f"likely LED and supply, and the limit is {limits.OPEN_DRIVERS}; give --leds, --vf and "
            "--vin",
            board.file,
        )
    if board.connected:
        from ledcalc.boards.rules import shorts  # a BOM does not need it

        shorts.add_faults([circuit for circuit, _ in drivers])
    verdicts = []
    for circuit, design in drivers:
        solver.grant(limits.DRIVER_STEPS)
        verdicts.append(judge(circuit, design))
    return verdicts


def _settled(verdict: Verdict, pair: Pair, design: Design, unchecked: Severity) -> Verdict:
    """The verdict with its findings as they count. `unchecked` is for an unknown current."""
    if verdict.led_ma is None:
        why = gaps.why_no_current(verdict.circuit, design)
        verdict.findings.append(verdict.circuit.finding("current-unchecked", unchecked, why))
    found = verdict.findings
    found = _drop_findings_caused_by_wrong_chip(verdict, pair) if pair.mismatched else found
    verdict = verdict._replace(findings=settle(found, _for_copies(found, design.ignore)))
    return _as_bystander(verdict) if pair.is_bystander else verdict


def _as_bystander(verdict: Verdict) -> Verdict:
    """The verdict with its errors and warnings as notes, and a remark that says why."""
    notes = [
        f
        if f.severity == "note"
        else f._replace(severity="note", message=f"Uncounted {f.severity}: {f.message}")
        for f in verdict.findings
    ]
    remark = (
        f"No design names {verdict.circuit.chip.ref}, so no key applies to it, and its findings "
        f"are notes. To check it, give it a design, or --part {verdict.design.part_name}."
    )
    return verdict._replace(findings=notes, remarks=[remark, *verdict.remarks], is_bystander=True)


def _for_copies(findings: Sequence[Finding], ignore: Collection[str]) -> set[str]:
    """The waivers, with those for D7 extended to its copies on a panel, such as Board_1-D7."""
    waived = (f for f in findings if f.ref and is_waived(f.rule, names.split(f.ref).base, ignore))
    return {*ignore, *(f"{finding.rule}:{finding.ref}" for finding in waived)}


def _limits_only(design: Design, circuit: Circuit) -> Design:
    """The design without its targets. A part that firmware sets has no current but the design's."""
    if "rset" not in circuit.table.roles:
        lit = design.replace(**{f"ma_{bank}": None for bank in load.dark_banks(circuit)})
        return lit if lit.has_current else design
    if circuit.network.dimming:
        return design.replace(**_TARGETS)
    return design.replace(**(_TARGETS | NO_NETWORK))  # no control signal reaches the RSET pin


def _drop_findings_caused_by_wrong_chip(verdict: Verdict, pair: Pair) -> list[Finding]:
    """The findings that would remain if the driver were the design's part."""
    meant, findings = pair.mismatched, verdict.findings
    if meant is None or meant.part.name == pair.driver.part.name:  # a chip that is not known
        return [f for f in findings if f.severity == "note" or f.rule.startswith(_ABOUT_LISTING)]
    driver = pair.driver._replace(part=meant.part)
    circuit = binding.find_circuit(verdict.circuit.nets, verdict.circuit.graph, driver, meant)
    circuit.listed = verdict.circuit.listed
    other = judge(circuit, meant)
    if meant.circuit.in_series != verdict.circuit.table.in_series:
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
            f"for the {listed(known_names(paired.parts))}. If one goes by another name, give "
            "--part and --ref driver=U1."
        )
        if paired.listed and board.source.variants:
            message = "This build has no fitted driver. Name a build that has one with --variant."
        yield board.finding("driver-missing", "error", None, message)
    for driver in paired.listed:
        if not driver.component.fitted:
            why = fitting.not_fitted([driver.component])
            message = f"{why}, so this {driver.name} is not checked."
            yield board.finding("driver-not-fitted", "note", driver.component, message)


def _unknown_chips(nets: Nets, paired: Pairing, default: Sequence[Pair]) -> Iterator[Finding]:
    """The chips that stand where another board of the panel, or the default build, has a driver."""
    checked = [pair.driver.component for pair in paired.pairs]
    meant = (pair.driver for pair in (*paired.pairs, *default) if not pair.is_bystander)
    places = {names.split(driver.component.ref).base: driver for driver in meant}
    for ref, driver in places.items():
        copies = paired.copies.of(ref, checked) if any(map(str.isdigit, ref)) else []
        alike = [chip for chip in copies if len(chip.pins) == len(driver.component.pins)]
        found = alike + [other for chip in alike for other in _replacements(nets, chip)]
        for chip in found:
            if chip.fitted and chip not in checked:
                message = (
                    f"{chip.ref} is {quoted(chip.label)}, in place of the {driver.name}. That is "
                    "no driver that ledcalc knows, so its circuit is not checked."
                )
                yield nets.board.finding("not-checked", "warning", chip, message)


def _replacements(nets: Nets, chip: Component) -> list[Component]:
    """The fitted chips on the nets of a driver that is not fitted."""
    own = () if chip.fitted else (net for net in nets.nets_of(chip) if not named_ground(net))
    near = dict.fromkeys(other for net in own for other in nets.components_on(net, "other"))
    return [other for other in near if are_alternatives(chip, other)]


def _findings_outside_driver_circuits(
    nets: Nets, verdicts: Collection[Verdict]
) -> Iterator[Finding]:
    yield from listing.of_board(nets)
    judged = {component for verdict in verdicts for component in verdict.circuit.members()}
    compared = {c for verdict in verdicts for c in agreement.compared(verdict.circuit)}
    for component, kind in nets.kind.items() if verdicts else ():
        if component.fitted and component not in judged:
            is_read = kind in UNITS and may_conflict(component)
            known = nets.ratings(component, brief=True) if is_read else _UNREAD
            if known.conflicts or component.rival or component.mark:
                yield from listing.of_component(nets.board, component, known, "note")
            if component.laid and component not in compared:
                yield from agreement.of_component(nets, component, "note")
