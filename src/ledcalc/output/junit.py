"""A check as JUnit XML, with a test case for each driver and each finding."""

from collections import Counter
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from ledcalc.design.calculators.check import CheckReport
from ledcalc.findings.record import Finding
from ledcalc.output.text import inert
from ledcalc.output.views.check import verdict
from ledcalc.values.units import show_ma

# GitLab shows the text of a failed or a skipped case, and nothing of a case that passes.
_ELEMENTS = {"error": "failure", "warning": "skipped", "note": "system-out"}


def _line(finding: Finding) -> str:
    place = ":".join(str(part) for part in (finding.file, finding.line) if part)
    text = f"{finding.severity}: {finding.message} ({finding.source})"
    return inert(f"{place}: {text}" if place else text)


def summary(report: CheckReport) -> str:
    """Return the errors, warnings and verdict for the job's log, since the XML goes to a file."""
    lines = [f"{_line(f)} [{f.rule}]" for f in report.findings if f.severity != "note"]
    return "".join(f"{line}\n" for line in (*lines, verdict(report)))


def render(report: CheckReport) -> str:
    root = Element("testsuites", name="ledcalc")
    suite = SubElement(root, "testsuite", name="ledcalc check")
    seen: Counter[tuple[str, str]] = Counter()

    def case(words: list[str | None], file: str | None, line: int | None) -> Element:
        # GitLab keeps only the first of the cases that share a class and a name.
        group, name = file or "design", " ".join(filter(None, words))
        seen[group, name] += 1
        number = f" #{seen[group, name]}" if seen[group, name] > 1 else ""
        keys = {"classname": group, "name": name + number, "file": file, "line": line, "time": "0"}
        # `inert` also removes every character that XML forbids.
        return SubElement(suite, "testcase", {k: inert(str(v)) for k, v in keys.items() if v})

    for driver in report.result["drivers"]:
        if driver["led_ma"] is not None:
            words = [driver.get("variant"), driver["ref"], driver["part"], "is checked"]
            element = case(words, driver["file"], driver.get("line"))
            SubElement(element, "system-out").text = f"The current is {show_ma(driver['led_ma'])}."
    for finding in report.findings:
        element = case([finding.ref, finding.rule], finding.file, finding.line)
        body = SubElement(element, _ELEMENTS[finding.severity])
        body.text = _line(finding)
        if finding.severity == "error":
            body.set("type", finding.rule)
        if finding.severity != "note":
            body.set("message", inert(finding.message))
    counts = Counter(finding.severity for finding in report.findings)
    totals = {
        "tests": str(len(suite)),
        "failures": str(counts["error"]),
        "errors": "0",
        "time": "0",
    }
    root.attrib |= totals
    suite.attrib |= totals | {"skipped": str(counts["warning"])}
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'
