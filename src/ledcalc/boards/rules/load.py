"""The LEDs on a board: how many there are, and whether every LED pin is connected."""

import math
from collections.abc import Iterable, Iterator

from ledcalc.boards.circuit.pinout import Pinout
from ledcalc.boards.circuit.record import Circuit
from ledcalc.boards.components import fitting
from ledcalc.boards.records import Component
from ledcalc.design.document import Design
from ledcalc.design.operation import currents
from ledcalc.errors import listed
from ledcalc.findings.record import Finding, Severity
from ledcalc.parts.circuit import BANKS
from ledcalc.values.units import MILLI, plain, show_ma


def keys(circuit: Circuit, design: Design) -> dict[str, object]:
    """The design keys that the board's LEDs settle."""
    used = _used_pins(circuit)
    if circuit.table.in_series:
        lengths = [len(string.leds) for pin in used for string in circuit.loads[pin].strings]
        if lengths:
            return {"leds": max(lengths), "strings": len(lengths)}
        return _listed_keys(circuit, design)
    if not used:
        return {}
    found: dict[str, object] = {f"ma_{bank}": 0.0 for bank in dark_banks(circuit)}
    if design.leds >= len(used) or not any(load.lines for load in circuit.loads.values()):
        found["leds"] = len(used)
    return found


def is_counted(circuit: Circuit, design: Design) -> bool:
    """Whether the board, the design or the part's default gives the number of LEDs."""
    is_given = "leds" in design.given or "leds" in keys(circuit, design)
    return is_given or circuit.table.assumes_defaults


def counted(circuit: Circuit, design: Design) -> dict[str, object]:
    """The LEDs to compare with the design's. `keys` counts ganged pins, and so may the design."""
    used = _used_pins(circuit)
    if circuit.table.in_series or not circuit.pinout or design.leds == len(used):
        return {}
    lines = {circuit.pinout.nets[pin]: len(circuit.loads[pin].strings) for pin in used}
    count = sum(lines.values())
    return {"leds": count} if all(lines.values()) and count < len(used) else {}


def _listed_leds(circuit: Circuit) -> list[Component]:
    return [] if circuit.pinout else [led for led in circuit.listed.get("led", ()) if led.fitted]


def _listed_keys(circuit: Circuit, design: Design) -> dict[str, object]:
    """A boost's load where no nets show the LEDs. Each string has a ballast of its own."""
    traced = sum(len(load.ballasts()) for load in circuit.loads.values())
    strings = traced or len({resistor.ref for resistor in circuit.roles.get("ballast", ())})
    leds = math.ceil(len(_listed_leds(circuit)) / (strings or design.strings))
    return {key: count for key, count in (("leds", leds), ("strings", strings)) if count}


def _listed_count(circuit: Circuit, design: Design) -> Iterator[Finding]:
    """The faults in the number of a BOM's LEDs that the design keys cannot show."""
    leds = _listed_leds(circuit)
    start = f"The BOM lists {len(leds)} LED{'s' if leds[1:] else ''} for {circuit.chip.ref}"
    if circuit.table.in_series:
        strings = design.replace(**_listed_keys(circuit, design)).strings
        if len(leds) % strings:
            message = f"{start}, which cannot make {strings} equal strings. Correct their number."
            yield circuit.finding("led-strings", "warning", message, leds[0])
    elif leds and len(leds) not in (design.leds, lit := _lit(design)):
        checked = f"{lit} {'is' if lit == 1 else 'are'} checked"
        message = f"{start}, but {checked}. Set leds, or correct the BOM."
        is_open = "leds" not in design.given and len(leds) < design.leds
        severity: Severity = "note" if is_open else "warning"
        yield circuit.finding("design-difference", severity, message, leds[0], "the design")


def _lit(design: Design) -> int:
    """The number of LEDs that are checked. A bank that is off has none."""
    if not design.has_current or design.circuit.in_series:
        return design.leds * design.strings
    return int(sum(bank.fitted for bank in currents.banks(design) if bank.wanted))


def _none_listed(circuit: Circuit, design: Design) -> Iterator[Finding]:
    if not circuit.listed or _listed_leds(circuit):
        return
    if count := _lit(design.replace(**keys(circuit, design))):
        rows = circuit.listed.get("led", [])
        why = fitting.not_fitted(rows[:1]) if rows else "no row has the role led"
        message = (
            f"The LEDs of {circuit.chip.ref} cannot be counted, so {count} "
            f"{'is' if count == 1 else 'are'} assumed: {why}."
        )
        yield circuit.finding("leds-off-board", "note", message, next(iter(rows), None))


def _no_leds(circuit: Circuit, pinout: Pinout) -> Finding:
    nets = circuit.nets
    near = {net for led in nets.of_kind("led") for net in nets.nets_of(led)}
    near = (near - pinout.grounds - {pinout.nets["VIN"]}) | {circuit.output or ""}
    gaps = {led for net in near for led in nets.components_on(net, "led", fitted=False)}
    cause = _cause(circuit, list(circuit.loads), gaps)
    message = f"No LED or connector joins the output of {circuit.chip.ref} to an LED pin{cause}."
    return circuit.finding("component-missing", "error", message)


def _cause(circuit: Circuit, pins: list[str], gaps: Iterable[Component] = ()) -> str:
    """The end of a sentence, which says why these pins may drive nothing."""
    loads = [circuit.loads[pin] for pin in pins]
    unfitted = {*gaps, *(component for load in loads for component in load.unfitted)}
    if unfitted:
        return f": {fitting.not_fitted(sorted(unfitted, key=lambda c: (c.line, c.ref)))}"
    return next((f": {load.cause}" for load in loads if load.cause), "")


def findings(circuit: Circuit, design: Design, loaded: Design | None) -> Iterator[Finding]:
    """`loaded` has the board's current, and is None if that is not known."""
    if circuit.pinout is None:
        yield from _listed_count(circuit, design)
        yield from _none_listed(circuit, design)
        return
    loads, used = circuit.loads.values(), _used_pins(circuit)
    if not used:
        if circuit.output:  # or else the missing diode is reported
            yield _no_leds(circuit, circuit.pinout)
        return
    if hiding := [component for load in loads for component in load.exits]:
        yield _off_board(circuit, design, hiding)
    yield from _string_lengths(circuit, design)
    if not circuit.table.in_series:
        yield from _sharing(circuit, circuit.pinout, design, loaded)
        yield from _open_pins(circuit, circuit.pinout, design, used)


def _off_board(circuit: Circuit, design: Design, hiding: list[Component]) -> Finding:
    beyond = listed(dict.fromkeys(component.ref for component in hiding), "and")
    message = f"The LEDs of {circuit.chip.ref} cannot be counted beyond {beyond}"
    count = design.replace(**keys(circuit, design)).leds
    if "leds" in design.given or circuit.table.assumes_defaults:
        message += f", so {count} {'is' if count == 1 else 'are'} assumed"
        message += " in all" if circuit.leds else ""
    elif circuit.pinout and not circuit.table.in_series:
        lines = len({circuit.pinout.nets[pin] for pin in _used_pins(circuit)})
        message += f". It can drive {lines}: one on each line from its LED pins"
    message += "." if "leds" in design.given else ". Give leds to state their number."
    return circuit.finding("leds-off-board", "note", message, hiding[0])


def pin_current(circuit: Circuit, design: Design, pin: str) -> float:
    """In amperes, at full scale."""
    return float(currents.full_scale(design)[bank_of(circuit, design, pin)])


def bank_of(circuit: Circuit, design: Design, pin: str) -> int:
    """Its index. Where the banks cannot be told apart, it is the lit one of the lowest current."""
    banks, pins = currents.full_scale(design), list(circuit.table.pins_for("sink") or circuit.loads)
    if circuit.pinout and circuit.pinout.basis == "shape":
        return min(range(len(banks)), key=lambda index: banks[index] or math.inf)
    return pins.index(pin) * len(banks) // len(pins)


def _used_pins(circuit: Circuit) -> list[str]:
    return [pin for pin, load in circuit.loads.items() if load.paths]


def dark_banks(circuit: Circuit) -> dict[str, set[str]]:
    """The banks that have no LED, with their pins. The circuit's shape cannot tell banks apart."""
    table, used = circuit.table, _used_pins(circuit)
    if not (table.has_banks and circuit.pinout and circuit.pinout.basis != "shape"):
        return {}
    pins, size = table.pins_for("sink"), circuit.part.channels // len(BANKS)
    banks = {bank: set(pins[n * size : (n + 1) * size]) for n, bank in enumerate(BANKS)}
    return {bank: own for bank, own in banks.items() if own.isdisjoint(used)}


def _string_lengths(circuit: Circuit, design: Design) -> Iterator[Finding]:
    strings = [string.leds for load in circuit.loads.values() for string in load.strings]
    shortest, longest = min(strings, key=len, default=()), max(strings, key=len, default=())
    if circuit.table.in_series and len(shortest) < len(longest):
        message = (
            f"One string has {len(shortest)} LEDs and another {len(longest)}. The shorter takes "
            "nearly all of the current; make them equal."
        )
        yield circuit.finding("led-strings", "warning", message, shortest[0])
    elif not circuit.table.in_series and len(longest) > 1 and "vf" not in design.given:
        message = (
            f"{len(longest)} LEDs are in series on one channel. Give vf as the sum of their "
            "forward voltages, to check that the driver can light them."
        )
        yield circuit.finding("led-strings", "warning", message, longest[0])


def _sharing(
    circuit: Circuit, pinout: Pinout, design: Design, loaded: Design | None
) -> Iterator[Finding]:
    """The rules check a pin's current, which is an LED's only if each pin has one LED."""
    pins: dict[str | None, list[str]] = {}
    for pin in _used_pins(circuit):
        pins.setdefault(pinout.nets[pin], []).append(pin)
    for group in pins.values():
        strings = circuit.loads[group[0]].strings
        if len(group) == (leds := len(strings) or 1):
            continue
        load = f"{leds} LEDs in parallel" if leds > 1 else "one LED" if strings else "one line"
        drive = f"{len(group)} LED pins drive" if group[1:] else "One LED pin drives"
        ma = sum(pin_current(circuit, loaded, pin) for pin in group) / leds / MILLI if loaded else 0
        gets = show_ma(ma) if ma else f"{plain(len(group) / leds, 3)} times a pin's current"
        message = (
            f"{drive} {load}, so an LED carries {gets}. The table and the limits, ma_max "
            "included, count pins and not LEDs. Give each LED a pin, or waive this if it is "
            "intended."
        )
        at = strings[0].leds[0] if strings else None
        # Nothing is known of the LEDs off the board, unless the design has one for each pin.
        is_known = (
            strings
            or circuit.table.assumes_defaults
            or design.given.get("leds", len(pins)) != len(pins)
        )
        severity: Severity = "warning" if is_known else "note"
        yield circuit.finding("led-strings", severity, message, at)


def _open_pins(
    circuit: Circuit, pinout: Pinout, design: Design, used: list[str]
) -> Iterator[Finding]:
    unused = [pin for pin in circuit.loads if pin not in used]
    source = circuit.part.cite("Unused LED Channels")
    for bank, own in dark_banks(circuit).items():
        wanted = design.given.get(f"ma_{bank}")
        if own.issubset(unused) and not wanted:
            # A disabled bank's pins may float, but only the firmware can disable it.
            unused = [pin for pin in unused if pin not in own]
            if not _is_off(design, bank):
                message = (
                    f"The pins of bank {bank.upper()} float, which is allowed only while it is "
                    f'disabled. Add ma_{bank} = "off" to the design, so that `program` and '
                    "`firmware` keep it disabled."
                )
                yield circuit.finding("led-pin-open", "note", message, source=source)
        elif wanted and own.isdisjoint(unused):
            message = f"The design lights bank {bank.upper()}, but the board gives it no LED."
            yield circuit.finding("design-difference", "warning", message, source="the design")
    is_tied = circuit.table.spare_pins == "tied"
    if not is_tied:  # such a pin is left open, or waits for an LED that is not fitted
        yield from _undriven_leds(circuit) if unused else ()
        unused = [pin for pin in unused if _is_wired(circuit, pinout.nets[pin])]
    if unused:
        by_shape = pinout.basis == "shape"
        which = f"{len(unused)} of the LED pins" if by_shape else listed(unused, "and")
        has, its = ("have", "are") if unused[1:] else ("has", "is")
        state, remedy = ("not tied to VOUT", "Tie an unused LED pin to it")
        if not is_tied:
            state, remedy = "not open", "Leave an unused LED pin open"
        message = (
            f"{which} of {circuit.chip.ref} {has} no LED, and {its} {state}"
            f"{_cause(circuit, unused)}. {remedy}."
        )
        yield circuit.finding("led-pin-open", "warning", message, source=source)


def _undriven_leds(circuit: Circuit) -> Iterator[Finding]:
    """An LED on the anodes' rail that nothing else can drive was meant for the spare pin."""
    nets, lit = circuit.nets, set(circuit.leds)
    dead_ends = {circuit.output, *circuit.grounds, *circuit.nets_for("enable")}
    for led in nets.components_on(circuit.output, "led"):
        if led not in lit and len(led.pins) == 2 and dead_ends.issuperset(nets.wired_nets(led)):
            message = (
                f"{led.ref} is on the LEDs' supply, but reaches no LED pin of {circuit.chip.ref}, "
                "which has one to spare. Connect its cathode to that pin."
            )
            yield circuit.finding("led-pin-open", "warning", message, led)


def _is_wired(circuit: Circuit, net: str | None) -> bool:
    others = (c for c in circuit.nets.components_on(net) if c is not circuit.chip)
    return any(circuit.nets.kind[component] not in ("probe", "capacitor") for component in others)


def _is_off(design: Design, bank: str) -> bool:
    if f"ma_{bank}" in design.given:
        return True
    return design.has_current and not currents.banks(design)[BANKS.index(bank)].wanted
