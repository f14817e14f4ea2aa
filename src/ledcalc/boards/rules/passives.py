"""The design rules for capacitors and diodes, applied to the board's own."""

from ledcalc.boards.circuit.record import NOUNS, Circuit
from ledcalc.boards.records import Component
from ledcalc.design.document import Design
from ledcalc.design.rules import components
from ledcalc.design.survey import Survey
from ledcalc.errors import listed
from ledcalc.values.units import VOLT, show

CAPACITORS: dict[str, components.Role] = {
    "cin": "cin",
    "cout": "cout",
    "cfly1": "cfly",
    "cfly2": "cfly",
}


def farads(circuit: Circuit, group: list[Component]) -> float | None:
    """Of capacitors in parallel; None unless every one is known."""
    values = [circuit.ratings(one).value for one in group]
    return sum(filter(None, values)) if values and None not in values else None


def capacitors(circuit: Circuit, design: Design, survey: Survey) -> None:
    for name, role in CAPACITORS.items():
        group = circuit.roles.get(name)
        if not group:
            continue
        largest = max(group, key=lambda one: circuit.ratings(one).value or 0)
        circuit.place(components.capacitor(design, survey, role, farads(circuit, group)), largest)
        poor = {}
        for one in group:
            known = circuit.ratings(one)
            circuit.place(components.capacitor(design, survey, role, rating=known.volts), one)
            if found := components.capacitor(design, survey, role, dielectric=known.dielectric):
                poor[one] = found[0]
        # A bulk capacitor of any type may stand beside enough good ceramic.
        good = farads(circuit, [one for one in group if one not in poor]) or 0.0
        for one, finding in (
            poor.items() if components.capacitor(design, survey, role, good) else ()
        ):
            if (dielectric := circuit.ratings(one).dielectric or "").islower():
                message = (
                    f"{one.ref}, {NOUNS[name]}, is {dielectric}, and the datasheet asks for the "
                    f"low ESR of a ceramic. Fit {listed(circuit.part.capacitors.dielectrics)}."
                )
                finding = finding._replace(message=message)
            circuit.place([finding], one)


def diodes(circuit: Circuit, design: Design, survey: Survey) -> None:
    nets, pins = circuit.nets, circuit.pinout
    for one in circuit.roles.get("diode", ()):
        known = circuit.ratings(one)
        circuit.place(components.diode(design, survey, known.volts, known.amperes), one)
        if pins and nets.backwards(one, pins.nets["SW"]):
            message = f"{one.ref} has its cathode on SW, so nothing is boosted. Turn it round."
            circuit.report("polarity", "error", message, one)
    working = components.working_voltage(design, survey, "cout")
    # One that lies across a single LED is no clamp of the output.
    inner = {
        net
        for load in circuit.loads.values()
        for s in load.strings
        for led in s
        for net in nets.of(led)
    }
    inner -= {circuit.output, *(pins.nets.values() if pins else ())}
    for one in nets.on(circuit.output, "zener"):
        volts = circuit.ratings(one).volts
        is_clamp = one not in circuit.roles.get("diode", ()) and not inner.intersection(
            nets.of(one)
        )
        if not (circuit.part.boost and is_clamp):
            continue
        if nets.backwards(one, nets.across(one, circuit.output or "")):
            message = f"{one.ref} has its anode on the output, and so shorts it. Turn it round."
            circuit.report("polarity", "error", message, one)
        elif not volts:
            message = (
                f"The voltage of {one.ref} is not stated; it must be over {show(working, VOLT)}."
            )
            circuit.report("not-checked", "note", message, one)
        elif volts <= working:
            message = (
                f"{one.ref} clamps at {show(volts, VOLT)}, but the LEDs need "
                f"{show(working, VOLT)}, so it takes their current. Fit a Zener of a higher "
                "voltage."
            )
            circuit.report("zener-clamp", "error", message, one)
