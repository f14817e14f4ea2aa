"""A line of the parts list, and the same line as an orderable BOM has it."""

from typing import NamedTuple, TypedDict


class LineRow(TypedDict):
    """A text is empty where neither the design nor the datasheet gives one."""

    role: str
    designators: list[str]
    quantity: int
    value: str
    tolerance: str
    rating: str
    dielectric: str
    case: str
    part_number: str
    note: str


class Line(NamedTuple):
    role: str  # a key of `refs`, or else `switch`, `led`, or a bank's `led_a`
    designators: list[str]
    value: str
    tolerance: str = ""
    rating: str = ""
    dielectric: str = ""
    case: str = ""
    part_number: str = ""
    note: str = ""

    def row(self) -> LineRow:
        return {
            "role": self.role,
            "designators": self.designators,
            "quantity": len(self.designators),
            "value": self.value,
            "tolerance": self.tolerance,
            "rating": self.rating,
            "dielectric": self.dielectric,
            "case": self.case,
            "part_number": self.part_number,
            "note": self.note,
        }

    def bom_row(self) -> dict[str, object]:
        """With the headings that `check` and the assembly houses know."""
        return {
            "Designator": ", ".join(self.designators),
            "Quantity": len(self.designators),
            "Value": self.value,
            "Tolerance": self.tolerance,
            "Rating": self.rating,
            "Dielectric": self.dielectric,
            "Case": self.case,
            "Part Number": self.part_number,
            "Role": self.role,
        }
