"""Which design is for which driver on a board."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from ledcalc.boards.circuit import drivers
from ledcalc.boards.circuit.copies import Copies, are_alternatives
from ledcalc.boards.circuit.drivers import Driver
from ledcalc.boards.components import fitting, names
from ledcalc.boards.records import Board, Component
from ledcalc.design.document import KEYS, Design, flag
from ledcalc.design.keys import loading
from ledcalc.design.keys.consistency import check_keys
from ledcalc.design.keys.loading import Entry
from ledcalc.errors import InputError, listed, quoted
from ledcalc.findings.record import Finding, Severity, is_waived, settle
from ledcalc.parts import circuit as tables


class Intent(NamedTuple):
    """A design, whose part may be left for the board to name."""

    entry: Entry
    keys: Mapping[str, object]
    design: Design | None

    @property
    def refs(self) -> dict[str, str]:
        refs = self.keys.get("refs")
        return refs if isinstance(refs, dict) else {}

    @property
    def ignore(self) -> tuple[str, ...]:
        rules = self.keys.get("ignore")
        return rules if isinstance(rules, tuple) else ()

    @property
    def driver(self) -> str:
        return self.refs.get("driver", "")

    def with_refs(self, refs: Mapping[str, str]) -> "Intent":
        return self._replace(keys={**self.keys, "refs": refs})


class Pair(NamedTuple):
    driver: Driver
    intent: Intent
    design: Design
    mismatched: Design | None  # the design for another part, if that is reported as an error
    is_bystander: bool = False  # no design is for it, and its findings are only notes


def _keys(entry: Entry, flags: Mapping[str, object], board: Board) -> dict[str, object]:
    """Read a design's keys. With no part, a value need only suit one of the board's drivers."""
    try:
        return loading.read_keys(entry, flags)
    except InputError:
        for driver in () if "part" in flags or "part" in entry.values else drivers.find(board):
            with suppress(InputError):
                return loading.read_keys(entry, flags, driver.part)
        raise


def flags_only(flags: Mapping[str, object], board: Board) -> Intent:
    return Intent(Entry({}), _keys(Entry({}), flags, board), None)


def intents(entries: Sequence[Entry], flags: Mapping[str, object], board: Board) -> list[Intent]:
    """Return an intent for each design.

    Without a file, flags that name a part or a designator are a design of their own.
    """
    found = []
    for entry in entries or ([Entry({})] if "part" in flags or "refs" in flags else []):
        design = None
        if "part" in flags or "part" in entry.values:
            design = loading.build(entry, flags)
        found.append(Intent(entry, _keys(entry, flags, board), design))
    return found


def _empty_places(chips: Sequence[Component]) -> list[Component]:
    """Return the chips that are not fitted, and have no fitted alternative."""
    fitted = [chip for chip in chips if chip.fitted]
    unfitted = (chip for chip in chips if not chip.fitted)
    return [chip for chip in unfitted if not any(are_alternatives(chip, c) for c in fitted)]


class Pairing:
    """Pairs each fitted driver with its design in `pairs`. `findings` says what did not pair.

    `marked` are the components that a BOM's Role column calls drivers. `default` is given for a
    variant, which may fit another part: it holds the pairs of the default build.
    """

    def __init__(
        self,
        board: Board,
        wanted: Sequence[Intent],
        flags: Mapping[str, object],
        marked: Sequence[Component],
        default: Sequence[Pair] | None = None,
    ) -> None:
        self.board, self.findings = board, list[Finding]()
        self.is_variant, self.copies = default is not None, Copies(board)
        reported = (pair.driver.component for pair in default or () if pair.mismatched)
        self._wrong_by_default = {(chip.ref, chip.label) for chip in reported}
        self.parts = [intent.design.part for intent in wanted if intent.design]
        self.listed = list(drivers.find(board, self.parts))
        self.free = {d.component: d for d in self.listed if d.component.fitted}
        self.pairs: list[Pair] = []
        if len(marked) == len(wanted) == 1 and marked[0] not in self.free:
            wanted = [wanted[0].with_refs({"driver": marked[0].ref} | wanted[0].refs)]
        bystanders = [self.free.pop(chip) for chip in self._bystanders(wanted, marked)]
        self._pair_named([intent for intent in wanted if intent.driver])
        self._pair_as_in(default or ())
        self._pair_loose([intent for intent in wanted if not intent.driver])
        self._pair_undesigned(flags)
        self.pairs.sort(key=lambda pair: pair.driver.component.line)
        nothing = Intent(Entry({}), {}, None)
        self.pairs += (Pair(d, nothing, Design(d.part, {}), None, True) for d in bystanders)

    def _bystanders(self, wanted: Sequence[Intent], marked: Sequence[Component]) -> list[Component]:
        """The drivers of kinds that release 1.1.0 did not know, beside one that it knew.

        That release passed over them, so they must not fail a check unless a design names them.
        """
        later = [d for d in self.free.values() if not tables.of(d.part).assumes_defaults]
        if len(later) == len(self.free):
            return []
        parts = {i.design.part.name for i in wanted if i.design and not i.driver}
        refs = {intent.driver.upper() for intent in wanted} | {chip.ref.upper() for chip in marked}
        unnamed = (driver.component for driver in later if driver.part.name not in parts)
        return [
            c for c in unnamed if refs.isdisjoint((c.ref.upper(), names.split(c.ref).base.upper()))
        ]

    def _report(self, intent: Intent, rule: str, key: str, message: str) -> None:
        """Add an error at the design's line, or on the board if the design is only flags."""
        file, line, origin = self.board.file, None, intent.entry.origin
        if origin:
            file, line = origin.file, origin.lines.get(key) or origin.lines.get("")
        finding = Finding(
            rule, "error", message, "the design", key, file, line, intent.driver or None
        )
        self.findings += settle([finding], intent.ignore)

    def _pair(self, driver: Driver, intent: Intent, other_chip: str = "") -> None:
        """Pair a driver with a design, and report it if that is for another part.

        `other_chip` says what the driver is, if it is no part that ledcalc knows.
        """
        self.free.pop(driver.component, None)
        design, name = intent.design, None  # the name is given if the design's part is checked
        if design and design.part.name == driver.part.name:
            driver, name = driver._replace(part=design.part), design.part_name
        elif design:
            other_chip = f"the {driver.name}"
        bare = Design(driver.part, {}, name, intent.entry.origin)
        given = {key: value for key, value in intent.keys.items() if bare.applies(key)}
        at = driver.component
        must_match = not self.is_variant or (at.ref, at.label) in self._wrong_by_default
        waived = is_waived("driver-mismatch", at.ref, intent.ignore)
        is_error = other_chip and must_match and not waived
        self.pairs.append(Pair(driver, intent, bare.replace(**given), design if is_error else None))
        if design and other_chip and (name or must_match):
            message = (
                f"The design is for the {design.part.name}, but {driver.component.ref} is "
                f"{other_chip}. It is checked as the {driver.part.name}"
                + (", without the faults that only follow from this." if is_error else ".")
            )
            severity: Severity = "error" if must_match else "warning"
            finding = self.board.finding("driver-mismatch", severity, at, message, "the design")
            self.findings += settle([finding], intent.ignore)

    def _pair_as_in(self, default: Sequence[Pair]) -> None:
        """Give a variant's drivers the designs that they have in the default build."""
        before = {
            pair.driver.component.ref: pair.intent for pair in default if not pair.is_bystander
        }
        for chip, driver in list(self.free.items()):
            if chip.ref in before:
                self._pair(driver, before[chip.ref])

    def _pair_named(self, wanted: Sequence[Intent]) -> None:
        """Pair the designs that name their driver.

        A design for U1 is also for Board_0-U1 and U1_2, unless another design names them.
        """
        named = {intent.driver.upper() for intent in wanted}
        for intent in wanted:
            part = intent.design.part.name if intent.design else None
            own = [driver for driver in self.listed if driver.part.name == part] or self.listed
            known = [driver.component for driver in own]
            others = named - {intent.driver.upper()}
            found = [c for c in self.copies.of(intent.driver, known) if c.ref.upper() not in others]
            start = f"refs names {quoted(intent.driver)} as the driver, but"
            if not found:
                message = f"{start} {self.board.file} has no such part."
                self._report(intent, "ref-missing", "refs", message)
            if unfitted := _empty_places(found):
                where = (
                    f"{self.board.file}:{unfitted[0].line}" if len(found) > 1 else self.board.file
                )
                message = f"{start} in {where} {fitting.not_fitted(unfitted)}."
                self._report(intent, "ref-not-fitted", "refs", message)
            for chip in found:
                if chip.fitted:
                    self._pair_chip(intent, chip, start)

    def _pair_chip(self, intent: Intent, chip: Component, start: str) -> None:
        if driver := self.free.get(chip):
            self._pair(driver, intent)
        elif any(pair.driver.component is chip for pair in self.pairs):
            raise InputError(
                f"two designs are for {chip.ref}; keep one", intent.entry.where("refs")
            )
        elif design := intent.design:
            driver = Driver(chip, design.part, design.part.name)
            self._pair(driver, intent, quoted(chip.label) if chip.label else "not named")
        else:
            message = f"{start} {quoted(chip.label)} is no driver that ledcalc knows. Give part."
            self._report(intent, "driver-missing", "refs", message)

    def _pair_loose(self, wanted: Sequence[Intent]) -> None:
        """Pair the designs that name no designator. Those with a part choose first."""
        unused = []
        for intent in sorted(wanted, key=lambda intent: not intent.design):
            if found := self._free_for(intent):
                self._pair_by_part(intent, found)
            elif intent.design:
                unused.append((intent, intent.design))
        for intent, design in unused:
            self._pair_leftover(intent, design, only=len(unused) == 1)

    def _free_for(self, intent: Intent) -> list[Driver]:
        design = intent.design
        return [d for d in self.free.values() if not design or d.part.name == design.part.name]

    def _pair_by_part(self, intent: Intent, found: list[Driver]) -> None:
        refs = list(dict.fromkeys(driver.component.ref for driver in found))
        if intent.refs and len(refs) > 1:
            first, *others = {names.split(ref).base for ref in refs}
            if others:
                message = (
                    f"refs could be for {listed(refs[:8])}, so it is not used. Give each driver a "
                    f'design of its own, with driver = "{refs[0]}" or the like in its refs.'
                )
                self._report(intent, "ref-ambiguous", "refs", message)
            intent = intent.with_refs({} if others else {"driver": first} | intent.refs)
        for driver in found:
            self._pair(driver, intent)

    def _pair_leftover(self, intent: Intent, design: Design, only: bool) -> None:
        """Pair or report a design whose part has no free driver on the board."""
        name = design.part.name
        taken = [pair.driver.component.ref for pair in self.pairs if pair.driver.part.name == name]
        if taken:
            message = (
                f"Other designs already cover {listed(taken[:8], 'and')}, so this one is not used. "
                "Give each design its driver in refs."
            )
            self._report(intent, "ref-ambiguous", "part", message)
        elif only and len({names.split(chip.ref).base for chip in self.free}) == 1:
            self._pair_by_part(intent, list(self.free.values()))
        elif self.pairs or self.free:  # or else the board's own finding says that it has none
            message = f"The design is for the {name}, but {self.board.file} has none fitted."
            self._report(intent, "driver-missing", "part", message)

    def _pair_undesigned(self, flags: Mapping[str, object]) -> None:
        """Pair the other drivers with the flags, unless those are about a particular driver."""
        intent = flags_only(flags, self.board)
        if "part" in flags or "refs" in flags:
            intent = intent._replace(keys={"ignore": intent.ignore} if intent.ignore else {})
        for driver in list(self.free.values()):
            self._pair(driver, intent)
        # A flag that no driver can use is a mistake, and so is a key that contradicts another.
        usable = {key for key in KEYS if any(pair.design.applies(key) for pair in self.pairs)}
        if self.pairs and "part" not in flags:
            first = self.pairs[0].design
            unusable = {
                k: v for k, v in flags_only(flags, self.board).keys.items() if k not in usable
            }
            check_keys(first.replace(**unusable), lambda key: flag(key) if key in flags else key)
