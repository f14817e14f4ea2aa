"""A check as JUnit XML: a test case for each driver and each finding, of which the errors fail."""

from collections import Counter
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from ledcalc.design.report import Report
from ledcalc.output.text import inert
from ledcalc.values.units import show_ma


def render(report: Report) -> str:
    root = Element("testsuites", name="ledcalc")
    suite = SubElement(root, "testsuite", name="ledcalc check")
    seen: Counter[tuple[str, str]] = Counter()

    def case(name: str, file: str | None, line: int | None) -> Element:
        # GitLab keeps only the first of the cases that share a class and a name.
        group = file or "design"
        seen[group, name] += 1
        number = f" #{seen[group, name]}" if seen[group, name] > 1 else ""
        keys = {"classname": group, "name": name + number, "file": file, "line": line, "time": "0"}
        # `inert` also removes every character that XML forbids.
        return SubElement(suite, "testcase", {k: inert(str(v)) for k, v in keys.items() if v})

    for driver in report.result["drivers"]:
        if driver["led_ma"] is not None:
            name = " ".join(filter(None, (driver["ref"], driver["part"], "is checked")))
            element = case(name, driver["file"], driver.get("line"))
            SubElement(element, "system-out").text = f"The current is {show_ma(driver['led_ma'])}."
    for finding in report.findings:
        element = case(
            " ".join(filter(None, (finding.ref, finding.rule))), finding.file, finding.line
        )
        place = ":".join(str(part) for part in (finding.file, finding.line) if part)
        text = f"{finding.severity}: {finding.message} ({finding.source})"
        if finding.severity == "error":
            body = SubElement(element, "failure", type=finding.rule, message=inert(finding.message))
        else:
            body = SubElement(element, "system-out")
        body.text = inert(f"{place}: {text}" if place else text)
    failures = sum(finding.severity == "error" for finding in report.findings)
    for element in (root, suite):
        element.attrib |= {
            "tests": str(len(suite)),
            "failures": str(failures),
            "errors": "0",
            "time": "0",
        }
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'
