"""What a type checker knows of the API's results."""

import re
import runpy
import subprocess
import sys

import pytest
from support import ROOT

# Each line that ends in `# wrong` must be an error, and no other line.
SCRIPT = """
from collections.abc import Mapping

import ledcalc

sized = ledcalc.rset("cat3647", ma=20)
ohms: float = sized["chosen_ohm"]
sized["chosen_ohms"]  # wrong
text: str = sized["chosen_ohm"]  # wrong
pump = ledcalc.pump(**sized.design)
share: float = pump["points"][0]["efficiency_pct"] / 100
pump["points"][0]["eficiency_pct"]  # wrong
ledcalc.sweep("cat32", "ma=5..9:2")["points"][0]["ma"] + 1
ledcalc.montecarlo("cat32", ma=9)["yield"]  # wrong
ledcalc.battery("cat32", ma=9)["runtime"]  # wrong
ledcalc.compare(ma=9)["parts"][0]["prat"]  # wrong
ledcalc.replay("a.vcd")["edge"]  # wrong
ledcalc.check_files("a.toml")["drivers"][0]["led_mA"]  # wrong
ledcalc.bom("a.csv")["component"]  # wrong
ledcalc.report(**ledcalc.load("a.toml"))["margin"]  # wrong
lines: int = ledcalc.firmware("cat3647")["files"][0]["lines"]
name: str = ledcalc.catalogue()["parts"][0]["name"]
arrays = ledcalc.evaluate("cat3647", ma=[10, 20])
best: float = arrays["efficiency_pct"][arrays.ok & ~arrays.masks["dropout"]].max()
arrays.ravel()["efficiency"]  # wrong
named: ledcalc.Evaluation = arrays
released: ledcalc.Result = sized
plain: Mapping[str, object] = sized
values = [sized[key] for key in sized]
ledcalc.evalute  # wrong
"""


def test_the_result_types_are_up_to_date():
    writer = runpy.run_path(str(ROOT / "tools" / "write_result_types.py"))
    current = writer["TARGET"].read_text("utf-8") == writer["source_text"]()
    assert current, "run tools/write_result_types.py"


def test_mypy_finds_a_misspelt_key_and_accepts_the_rest(tmp_path):
    pytest.importorskip("mypy")
    (tmp_path / "script.py").write_text(SCRIPT, "utf-8")
    command = [sys.executable, "-m", "mypy", "--strict", "script.py"]
    output = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    found = {int(line) for line in re.findall(r"(?m)^script\.py:(\d+): error", output)}
    lines = enumerate(SCRIPT.splitlines(), 1)
    assert found == {number for number, line in lines if line.endswith("# wrong")}, output
