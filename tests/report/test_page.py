"""`report --out`."""

import re
import shlex
import shutil
import subprocess
import sys
from html.parser import HTMLParser
from unittest import mock

import pytest
from report_designs import DESIGNS
from support import ROOT, refusal, result, run

PART_FILES = ROOT / "src" / "ledcalc" / "parts"


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.source = path.read_text("utf-8")
        self.tags, self.attributes, self.open = [], [], []
        self.texts = {"prose": "", "circuit": "", "design": "", "command": "", "plots": ""}
        self.feed(self.source)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes += attributes
        named = dict(attributes)
        if tag == "svg":
            self.open.append("circuit" if "circuit" in named["aria-label"] else "plots")
        elif tag == "pre":
            self.open.append(named["id"])

    def handle_endtag(self, tag):
        if tag in ("svg", "pre"):
            self.open.pop()

    def handle_data(self, data):
        place = self.open[-1] if self.open else "prose"
        self.texts[place] += data + "\n" * (place == "circuit")


@pytest.fixture
def page(tmp_path):
    def write(line, *more, status=0):
        outcome = run(f"report {line}", *more, "--out", tmp_path / "page.html")
        assert outcome.status == status, outcome.err
        return Page(tmp_path / "page.html")

    return write


@pytest.mark.parametrize("line", DESIGNS[:9] + DESIGNS[-8::2])
def test_a_page_holds_the_result_and_needs_nothing_else(line, page):
    written, data = page(line), result(f"report {line}")
    prose = written.texts["prose"]
    for row in data["report"]["components"]:
        assert row["value"] in prose
        assert row["part_number"] in prose
        assert all(name in written.texts["circuit"] for name in row["designators"])
    table = " ".join(run(f"report {line}").out.split())
    for finding in data["findings"]:  # the table has the errata that bear on the design
        is_shown = finding["rule"] != "erratum" or finding["message"] in table
        assert (finding["message"] in prose) == is_shown
    assert all(row["rule"] in prose for row in data["report"]["margins"])
    assert "Supply, V" in written.texts["plots"]
    assert not {"script", "link", "img", "image", "iframe", "object"} & set(written.tags)
    assert not re.search(r"https?:|@import|url\((?!#)", written.source)
    ids = [value for name, value in written.attributes if name == "id"]
    used = [value[1:] for name, value in written.attributes if name == "href"]
    assert len(ids) == len(set(ids))
    assert {*used, *re.findall(r"url\(#([^)]+)", written.source)} <= set(ids)


def test_the_pages_own_design_and_command_make_it_again(page, tmp_path):
    first = page("--part cat32 --ma 15 --method rset-pwm --vmax 3.3 --pwm 10k --max-height 1.5")
    (tmp_path / "design.toml").write_text(first.texts["design"], "utf-8")
    words = shlex.split(first.texts["command"])
    subprocess.run([sys.executable, "-m", *words], cwd=tmp_path, check=True, capture_output=True)
    assert (tmp_path / "report.html").read_text("utf-8") == first.source


def test_a_failing_design_gets_a_page_that_says_so(page):
    assert "Failed with 1 error" in page("--part cat3647 --ma 20 --vin 5.8", status=1).source
    warned = "--part cat3647 --ma 20 --cin 100n"
    assert "Passed with 1 warning" in page(warned).source
    assert "Failed with 1 error" in page(f"{warned} --strict", status=1).source
    waived = page("--part cat3647 --ma 20 --vin 5.8 --ignore supply-range").source
    assert "Passed with 1 waived finding" in waived
    assert "broken, waived" in waived


@pytest.mark.parametrize(
    "line",
    [
        "--part cat3647 --ma 20 --vin 1",
        "--part cat32 --ma 40 --leds 40 --vin 0.5..1",
        "--part cat32 --ma 15 --open-leds 1",
    ],
)
def test_a_part_that_never_runs_gets_a_page(line, page):
    assert "Failed with" in page(line, status=1).texts["prose"]


def test_users_text_stays_text(page, tmp_path):
    name, designator = "<b>&$x$", "</svg><script>$a_1$&amp;"
    text = (PART_FILES / "cat3647.toml").read_text("utf-8").replace('"CAT3647"', f'"{name}"')
    (part := tmp_path / "mine.toml").write_text(text, "utf-8")
    written = page("--ma 20 --ref 'cin=<i>&lt;' --part", part, "--ref", f"rset={designator}")
    assert not {"script", "i"} & set(written.tags)
    assert f"{name} design report" in written.texts["prose"]
    assert designator in written.texts["prose"]
    assert {name, "<i>&lt;"} < set(written.texts["circuit"].splitlines())
    assert name in written.texts["plots"]


def test_a_users_files_are_named_without_their_folders(page, tmp_path):
    text = (PART_FILES / "cat32.toml").read_text("utf-8")
    # A part file of 1.0.0 has no advice, and may have no packages.
    text = re.sub(r"(?ms)^\[\[(packages|layout|advice)\]\].*?(?=^\[|\Z)", "", text)
    (part := tmp_path / "mine.toml").write_text(text, "utf-8")
    (curve := tmp_path / "led.csv").write_text("mA,V\n1,2.7\n5,2.9\n20,3.2\n30,3.35\n", "utf-8")
    written = page("--ma 15 --part", part, "--led-type", curve, "--board", tmp_path / "a.kicad_pcb")
    assert tmp_path.name not in written.source
    assert 'part = "mine.toml"' in written.texts["design"]
    assert "no pin numbers" in written.texts["prose"]
    assert "the board (use the check command)" in written.texts["prose"]


@pytest.mark.parametrize("library", ["matplotlib", "schemdraw", "jinja2"])
def test_a_missing_library_is_named(library, tmp_path):
    with mock.patch.dict(sys.modules, {library: None}):
        message = refusal("report --part cat3647 --ma 20 --out", tmp_path / "page.html")
    assert f"needs {library}: install" in message
    assert not list(tmp_path.iterdir())


def test_the_page_replaces_no_input(tmp_path):
    design = shutil.copy(ROOT / "examples" / "backlight.toml", tmp_path / "design.html")
    refusal("report --from", design, "--out", design)
    assert design.read_bytes() == (ROOT / "examples" / "backlight.toml").read_bytes()
    assert "must end in .html" in refusal("report --from", design, "--out", tmp_path / "bom.csv")


def test_the_example_is_current(page):
    """To write it again, run this in examples/:

    ledcalc report --from backlight.toml --out backlight.html
    """
    example = Page(ROOT / "examples" / "backlight.html")
    written = page("--from", ROOT / "examples" / "backlight.toml")
    # The pictures' markup and the plots' ticks depend on the versions of the libraries.
    assert written.texts["circuit"].split() == example.texts["circuit"].split()
    old, new = (re.sub(r"(?s)<svg.*?</svg>", "", each.source) for each in (example, written))
    assert new == old
