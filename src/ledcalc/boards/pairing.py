"""Which design is for which driver on a board."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ledcalc.boards.circuit import drivers
from ledcalc.boards.circuit.drivers import Driver
from ledcalc.boards.records import Board
from ledcalc.design import loading
from ledcalc.design.document import KEYS, Design
from ledcalc.design.loading import Entry
from ledcalc.errors import InputError, listed, quoted
from ledcalc.findings.record import Finding, settle


class Intent(NamedTuple):
    """A design, whose part may be left for the board to name."""

    entry: Entry
    keys: dict[str, Any]
    design: Design | None

    @property
    def driver(self) -> str:
        return str(self.keys.get("refs", {}).get("driver", ""))

    def finding(self, board: Board, rule: str, key: str, message: str) -> list[Finding]:
        """An error at the design's line, or on the board if the design is only flags."""
        finding = Finding(rule, "error", message, "the design", key, ref=self.driver or None)
        if origin := self.entry.origin:
            finding = finding._replace(
                file=origin.file, line=origin.lines.get(key) or origin.lines.get("")
            )
        return settle(
            [finding._replace(file=finding.file or board.file)], self.keys.get("ignore", ())
        )


def intents(entries: Sequence[Entry], flags: Mapping[str, Any]) -> list[Intent]:
    """Without a file, flags that name a part or a designator are a design of their own."""
    found = []
    for entry in entries or ([Entry({})] if "part" in flags or "refs" in flags else []):
        design = None
        if "part" in flags or "part" in entry.values:
            design = loading.build(entry, flags)
        found.append(Intent(entry, loading.read_keys(entry, flags), design))
    return found


class Pairing:
    """`pairs` holds each fitted driver with its design, and `findings` what did not pair."""

    def __init__(self, board: Board, wanted: Sequence[Intent], flags: Mapping[str, Any]) -> None:
        self.board, self.findings = board, list[Finding]()
        own = [intent.design.part for intent in wanted if intent.design]
        self.listed = list(drivers.find(board, own))
        self.free = {d.component: d for d in self.listed if d.component.fitted}
        self.pairs: list[tuple[Driver, Design]] = []
        for intent in (intent for intent in wanted if intent.driver):
            self._by_designator(intent)
        loose = [intent for intent in wanted if not intent.driver]
        loose = [
            intent
            for intent in sorted(loose, key=lambda i: not i.design)
            if not self._by_part(intent)
        ]
        for intent in loose:
            self._leftover(intent, only=len(loose) == 1)
        self._undesigned(flags)
        self.pairs.sort(key=lambda pair: pair[0].component.line)

    def _pair(self, driver: Driver, intent: Intent, keys: Mapping[str, Any] | None = None) -> None:
        self.free.pop(driver.component, None)
        design, part = intent.design, driver.part
        name = design.part_name if design and design.part.name == part.name else None
        if design and name:
            driver = driver._replace(part=design.part)
        bare = Design(driver.part, {}, name, intent.entry.origin)
        given = {key: one for key, one in (keys or intent.keys).items() if bare.applies(key)}
        self.pairs.append((driver, bare.replace(**given)))

    def _mismatch(self, driver: Driver, intent: Intent, what: str) -> None:
        assert intent.design is not None
        message = (
            f"The design is for the {intent.design.part.name}, but {driver.component.ref} is "
            f"{what}. It is checked as the {driver.part.name}."
        )
        found = self.board.finding(
            "driver-mismatch", "error", driver.component, message, "the design"
        )
        self.findings += settle([found], intent.keys.get("ignore", ()))

    def _by_designator(self, intent: Intent) -> None:
        board, design = self.board, intent.design
        one, said = (
            board.get(intent.driver),
            f"refs names {quoted(intent.driver)} as the driver, but",
        )
        if one is None:
            message = f"{said} {board.file} has no such part."
            self.findings += intent.finding(board, "ref-missing", "refs", message)
        elif not one.fitted:
            message = f"{said} {board.file} marks it as not fitted."
            self.findings += intent.finding(board, "ref-not-fitted", "refs", message)
        elif any(driver.component is one for driver, _ in self.pairs):
            raise InputError(f"two designs are for {one.ref}; keep one", intent.entry.where("refs"))
        elif driver := self.free.get(one):
            if design and design.part.name != driver.part.name:
                self._mismatch(driver, intent, f"the {driver.name}")
            self._pair(driver, intent)
        elif design:
            driver = Driver(one, design.part, design.part.name)
            self._mismatch(driver, intent, quoted(one.label) if one.label else "not named")
            self._pair(driver, intent)
        else:
            message = f"{said} {quoted(one.label)} is no driver that ledcalc knows. Give part."
            self.findings += intent.finding(board, "driver-missing", "refs", message)

    def _by_part(self, intent: Intent) -> bool:
        design = intent.design
        found = [d for d in self.free.values() if not design or d.part.name == design.part.name]
        keys = intent.keys
        if len(found) > 1 and keys.get("refs"):
            refs = [driver.component.ref for driver in found]
            message = (
                f"refs could be for {listed(refs[:8])}, so it is not used. Give each driver a "
                "design "
                f'of its own, with driver = "{refs[0]}" or the like in its refs.'
            )
            self.findings += intent.finding(self.board, "ref-ambiguous", "refs", message)
            keys = keys | {"refs": {}}
        for driver in found:
            self._pair(driver, intent, keys)
        return bool(found)

    def _leftover(self, intent: Intent, only: bool) -> None:
        design = intent.design
        if design is None:
            return
        taken = [d.component.ref for d, _ in self.pairs if d.part.name == design.part.name]
        if only and len(self.free) == 1 and not taken:
            (driver,) = self.free.values()
            self._mismatch(driver, intent, f"the {driver.name}")
            self._pair(driver, intent)
        elif taken:
            message = (
                f"Other designs already cover {listed(taken[:8], 'and')}, so this one is not used. "
                "Give each design its driver in refs."
            )
            self.findings += intent.finding(self.board, "ref-ambiguous", "part", message)
        elif self.pairs or self.free:  # else the board's own finding says it all
            message = (
                f"The design is for the {design.part.name}, but {self.board.file} has none fitted."
            )
            self.findings += intent.finding(self.board, "driver-missing", "part", message)

    def _undesigned(self, flags: Mapping[str, Any]) -> None:
        """The other drivers get the flags, unless those are about one driver."""
        keys = loading.read_keys(Entry({}), flags)
        if "part" in flags or "refs" in flags:
            keys = {"ignore": keys["ignore"]} if "ignore" in keys else {}
        for driver in list(self.free.values()):
            self._pair(driver, Intent(Entry({}), keys, None))
        # A flag that no driver can use is a mistake, which building a design puts into words.
        usable = {key for key in KEYS if any(design.applies(key) for _, design in self.pairs)}
        if self.pairs and "part" not in flags:
            first = self.pairs[0][1]
            own = {k: v for k, v in flags.items() if k not in usable or first.applies(k)}
            loading.build(Entry({"part": first.part_name}), own)
