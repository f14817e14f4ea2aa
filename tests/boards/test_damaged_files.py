"""Limits are refused under a cap on memory, and damaged files give a result or a clear error."""

import io
import subprocess
import sys
import zipfile

import openpyxl
import pytest
from boards import writers
from boards.circuits import GOOD
from hypothesis import given
from hypothesis import strategies as st
from support import refusal, run

MEMORY_CAP = 600_000_000
NETS = ["GND", "N1", "N10", "N11", "N20", "N30", "N41", "K1", "K4", None]
VALUES = ["0", "0R", "1e-14", "999999M", "1pF", "0uH", "999mH", "1uF 0V", "1k 50%", "DNP", "CAT32"]


def sparse_workbook():
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = "Ref", "x"
    book.save(data := io.BytesIO())
    return data.getvalue()


def zip_bomb():
    with zipfile.ZipFile(
        data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1
    ) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(101_000_000))
    return data.getvalue()


def endless_modules():
    use = '<moduleinsts><moduleinst name="A" module="M"/></moduleinsts>'
    use = f"<sheets><sheet>{use}</sheet></sheets>"
    inside = f'<modules><module name="M">{use}</module></modules>{use}'
    return f"<eagle><drawing><schematic>{inside}</schematic></drawing></eagle>"


OVERSIZED = {
    "limit of 100 MB": lambda: b"x" * 100_000_001,
    "limit of 20 MB": lambda: "Ref,Value\n" + "x" * 20_000_000,
    "limit of 10,000 parts": lambda: "Ref,Value\nR1-R999999999,1k\n",
    "components than the limit": lambda: "Ref,Value\n" + "R1-R9999 " * 1000 + ",1k\n",
    "rows than the limit": lambda: "Ref,Value\n" + "R1,1k\n" * 200_001,
    "cells than the limit": lambda: "Ref,Value\n" + "," * 2_000_001,
    "drivers than the limit": lambda: "Ref,Value\nU1-U1001,CAT32\n",
    "1: nested deeper": lambda: "(kicad_pcb " + "(" * 1_000_000,
    "2: nested deeper": lambda: "<export>\n" + "<a>" * 1_000_000,
    "nested deeper": endless_modules,
    "entries than the limit": lambda: "(export " + "a " * 1_000_001 + ")",
    "500 MB of memory; delete any cells far outside the table": sparse_workbook,
    "unpacks to over": zip_bomb,
}


@pytest.mark.parametrize("cause", OVERSIZED)
def test_a_limit_is_refused_under_a_memory_cap(cause):
    resource = pytest.importorskip("resource")
    data = OVERSIZED[cause]()
    done = subprocess.run(
        [sys.executable, "-m", "ledcalc", "check", "-"],
        input=data.encode() if isinstance(data, str) else data,
        capture_output=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP)),
        check=False,
    )
    assert (done.returncode, done.stdout) == (2, b"")
    assert cause in done.stderr.decode()


@pytest.mark.parametrize("entity", ['"3k74"', 'SYSTEM "{}"'])
def test_entities_are_neither_expanded_nor_loaded(entity, tmp_path):
    (outside := tmp_path / "value.txt").write_text("3k74")
    text = (
        f"<!DOCTYPE export [<!ENTITY a {entity.format(outside.as_uri())}>]>"
        '<export><components><comp ref="R1"><value>&a;</value></comp></components></export>'
    )
    assert "entities are not expanded" in refusal("bom -", stdin=text)


def test_an_external_dtd_is_not_loaded(tmp_path):
    (dtd := tmp_path / "a.dtd").write_text('<!ENTITY a "3k74">')
    text = f'<!DOCTYPE export SYSTEM "{dtd.as_uri()}"><export>&a;</export>'
    assert "entities are not expanded" in refusal("bom -", stdin=text)


def assert_answers(outcome):
    assert outcome.status in (0, 1, 2)
    assert (outcome.status == 2) == (outcome.out == "") == (outcome.err.count("\n") == 1)


@given(
    st.sampled_from([*writers.WIRED, writers.bom]),
    st.lists(
        st.tuples(st.floats(0, 1), st.integers(0, 30), st.text('()<>",;\n\\ -R09²é', max_size=4)),
        max_size=4,
    ),
)
def test_a_damaged_file_gives_a_result_or_a_refusal(writer, edits):
    text = writer(GOOD["cat32"])
    for share, cut, inserted in edits:
        at = int(share * len(text))
        text = text[:at] + inserted + text[at + cut :]
    assert_answers(run("check - --ma 15 --toml", stdin=text))


@given(st.sampled_from(list(GOOD)), st.sampled_from([writers.kicad9, writers.kicad4]), st.data())
def test_any_wiring_and_any_value_is_judged(part, writer, data):
    board = dict(GOOD[part])
    for ref in data.draw(st.lists(st.sampled_from(list(board)), max_size=4)):
        pins = list(board[ref].pins)
        index = data.draw(st.integers(0, len(pins) - 1))
        pins[index] = (*pins[index][:2], data.draw(st.sampled_from(NETS)))
        value = data.draw(st.sampled_from([board[ref].value] * 5 + VALUES))
        board[ref] = board[ref]._replace(pins=tuple(pins), value=value)
    outcome = run("check - --ma 15 --toml", stdin=writer(board))
    errors = [finding for finding in outcome.toml["findings"] if finding["severity"] == "error"]
    assert outcome.status == bool(errors)
    assert errors or any("led_ma" in driver for driver in outcome.toml["check"]["drivers"])
