"""What the circuits of all power stages share: the chip, its supply, ground and RSET."""

from ledcalc.design.kinds.dimmer import dimmer_of, resistor_titles
from ledcalc.design.review.review import ReviewReport
from ledcalc.output.blocks import span_text
from ledcalc.output.schematic.sheet import NMOS_GATE, NMOS_LENGTH, Point, Sheet, shortened
from ledcalc.values.units import FARAD, OHM, VOLT, show

_GROUNDS = ("GND", "PGND")
_EXPOSED_PAD = "TAB"


class Circuit:
    """A sheet, and the report that gives its texts."""

    def __init__(self, report: ReviewReport, body: Point) -> None:
        self.design, self.review, self.sheet = report.design, report.detail, Sheet(body)
        self.package = report.detail.ordered.package

    def pin(self, name: str, x: float, y: float) -> Point:
        numbers = map(str, self.review.ordered.pin_numbers(name))
        return self.sheet.pin(name, ",".join(numbers), (x, y))

    def designators(self, role: str) -> list[str]:
        return [
            name for line in self.review.lines if line.role == role for name in line.designators
        ]

    def caption(self, role: str) -> list[str]:
        """A role's designator and value. Components that share a role are drawn as one."""
        design, names = self.design, self.designators(role)
        line = next(line for line in self.review.lines if line.role == role)
        joined = ("+" if "series" in line.joint else "||").join(names)
        name = design.refs.get(role, joined) if len(names) > 1 else names[0]
        for row in (item.row for item in self.review.answers.stage.items):
            if row["role"] == role and "value_ohm" in row:
                return [name, resistor_titles(design)[role], show(row["value_ohm"], OHM, 6)]
            if row["role"] == role and "value_f" in row:
                return [name, show(row["value_f"], FARAD, 6), line.order.rating]
        return [
            name,
            shortened(line.order.part_number, 12) if role == "diode" else line.order.value,
        ]

    def title(self, y: float) -> None:
        lines = [self.designators("driver")[0], self.design.part.name]
        self.sheet.caption([shortened(line, 10) for line in lines], (self.middle, y), "centre")

    @property
    def middle(self) -> float:
        return self.sheet.body[0] / 2

    def supply(self, to: Point, cin_x: float) -> None:
        """Draw the supply's terminal and the input capacitor, on a wire that runs right to `to`."""
        start, tap = (cin_x - 2, to[1]), (cin_x, to[1])
        self.sheet.terminal(["Supply", span_text(self.design.vin, " V", 4)], start)
        self.sheet.wire(start, tap, to)
        self.sheet.to_ground("capacitor", self.caption("cin"), tap, "left")

    def enable(self, y: float) -> None:
        design, part = self.design, self.design.part
        end = self.pin(part.enable.pin, 0, y)
        level = "" if design.logic is None else f"{show(design.logic, VOLT)} logic"
        self.sheet.wire(end, (-1.1, y))
        self.sheet.terminal([dimmer_of(design).signal, level], (-1.1, y))

    def grounds(self) -> None:
        names = [name for name in _GROUNDS if self.package and name in self.package.pins]
        names = names or [_GROUNDS[0]]
        names += [_EXPOSED_PAD] if self.package and self.package.exposed_pad else []
        for index, name in enumerate(names):
            x = self.middle + 1.4 * (index - (len(names) - 1) / 2)
            self.sheet.grounds.append(self.pin(name, x, 0))

    def current_setting(self, y: float) -> None:
        """Draw RSET, and the dimming network on the same pin."""
        design, sheet, node = self.design, self.sheet, (-1.5, y)
        if not design.circuit.pins_for("set") or design.rset is None:
            return
        sheet.wire(self.pin("RSET", 0, y), node)
        if design.rdim is None:
            sheet.to_ground("resistor", self.caption("rset"), node, "left")
            return
        sheet.wire(node, below := (node[0], y - 0.3))
        sheet.to_ground("resistor", self.caption("rset"), below, "left")
        name, title, value = self.caption("rdim")
        far = (-5.2, y)
        sheet.place("resistor", [name, f"{title} {value}"], node, far, "above")
        if design.method != "logic":
            volts = show(design.vmax or 0, VOLT)
            is_pwm = design.method == "rset-pwm"
            sheet.terminal(["PWM", f"0 or {volts}"] if is_pwm else ["DC", f"0 to {volts}"], far)
            return
        source, middle = (far[0], y - NMOS_LENGTH), y - NMOS_LENGTH / 2
        sheet.place("nmos", self.designators("switch"), far, source, "right")
        sheet.grounds.append(source)
        sheet.terminal(["Logic", "high is bright"], (far[0] - NMOS_GATE, middle))
