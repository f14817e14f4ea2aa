"""What `firmware` writes, and where."""

import re

import pytest
from firmware.building import DRIVEN, STRICT, call, generate
from support import refusal, result, run

from ledcalc.parts import catalogue

PICKY = [*STRICT, "-Wconversion", "-Wshadow", "-O2"]


@pytest.mark.parametrize(
    "compiler",
    ["gcc -std=c99 -xc", "g++ -std=c++11 -xc++", "avr-g++ -std=c++11 -mmcu=attiny85 -xc++"],
)
@pytest.mark.parametrize("part", DRIVEN)
def test_the_printed_source_compiles_alone_and_calls_no_library(tmp_path, part, compiler):
    source, output = run(f"firmware --part {part} --ma 20 --level 50%").out, tmp_path / "led.o"
    call(*compiler.split(), *PICKY, "-c", "-", "-o", output, input=source)
    needed = call("nm", "-u", output).split()
    assert not [name for name in needed if re.search(r"alloc|[sd]f\d|mul|div", name)]
    assert max(map(len, source.splitlines())) <= 100


def test_cpp_links_with_the_c_of_all_three_parts(tmp_path):
    sources = [generate(part, tmp_path) for part in DRIVEN]
    call("gcc", "-std=c99", "-c", *sources, cwd=tmp_path)
    uses = "".join(f'#include "{p}.h"\nvoid f({p}_driver *d) {{ {p}_off(d); }}\n' for p in DRIVEN)
    (tmp_path / "main.cpp").write_text(uses + "int main() {}\n")
    call("g++", *STRICT, "main.cpp", *(f"{part}.o" for part in DRIVEN), cwd=tmp_path)


@pytest.mark.parametrize(
    ("flags", "macros"),
    [
        ("cat3647", {}),
        ("set3643 --ma 20 --level 5mA", {"LEVEL": "4"}),
        ("cat3636 --ma 20 --ma-c off", {"A_UA": "20000u", "B_UA": "20000u", "C_UA": "0u"}),
    ],
)
def test_the_designs_setting_is_in_the_header(flags, macros):
    assert dict(re.findall(r"_DESIGN_(\w+) (\w+)", run(f"firmware --part {flags}").out)) == macros


def test_the_folder_is_made_and_its_files_are_listed(tmp_path):
    rows = result("firmware --part cat3647 --out", tmp_path / "a" / "b")["firmware"]["files"]
    assert {row["path"] for row in rows} == set(map(str, (tmp_path / "a" / "b").iterdir()))
    printed = result("firmware --part cat3647")["firmware"]["files"]
    assert [row["text"] for row in printed] == [
        (tmp_path / "a" / "b" / name).read_text() for name in ("cat3647.h", "cat3647.c")
    ]


def test_a_finding_is_not_printed_into_the_source():
    outcome = run("firmware --part cat3636 --ma-a 1 --ma-b 20")
    assert (outcome.status, outcome.out[:2]) == (1, "/*")
    assert outcome.err.startswith("error current-range")


def test_neither_file_is_written_if_one_cannot_be(tmp_path):
    (tmp_path / "cat3647.c").mkdir()
    assert "this is a folder" in refusal("firmware --part cat3647 --out", tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["cat3647.c"]
    (tmp_path / "file").touch()
    assert "this is a file" in refusal("firmware --part cat3647 --out", tmp_path / "file")


@pytest.mark.parametrize("part", ["cat32", "cat3604v"])
def test_a_pwm_part_needs_no_driver(part):
    assert "the dim command" in refusal(f"firmware --part {part}")


def own_part(folder, base, *changes):
    text = (catalogue.FOLDER / f"{base}.toml").read_text("utf-8")
    for old, new in changes:
        assert old in text
        text = text.replace(old, new, 1)
    (folder / "part.toml").write_text(text, "utf-8")
    return folder / "part.toml"


@pytest.mark.parametrize("name", ["*/ #error $id ??/", "../../x1\\n\\\\", "stdint", "36 Ω", "灯"])
def test_text_from_a_part_file_cannot_become_c_code(tmp_path, name):
    hostile = [('"CAT3636"', f'"{name}"'), ('pin = "EN/SET"', f'pin = "{name}"')]
    part, out = own_part(tmp_path, "cat3636", *hostile), tmp_path / "out"
    result("firmware --part", part, "--out", out)
    (source,) = out.glob("*.c")
    call("gcc", "-std=c99", *PICKY, "-I", out, "-fsyntax-only", source)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["out", "part.toml"]


def test_the_delays_follow_the_part_file(tmp_path):
    part = own_part(tmp_path, "cat3647", ('min = "1.5 ms"', 'min = "3 ms"'))
    assert "SHUTDOWN_US 3300u" in run("firmware --part", part).out


@pytest.mark.parametrize(
    ("base", "change", "words"),
    [
        ("cat3647", ('min = "1.5 ms"', 'min = "1 s"'), "waits are over the limit"),
        ("cat3647", ('max = "100 µs"', 'max = "3 µs"'), "too narrow"),
        ("cat3647", ("levels = 32", "levels = 256"), "more levels"),
        ("cat3636", ('step = { typ = "2 mA"', 'step = { typ = "20 mA"'), "steps do not fit"),
    ],
)
def test_a_part_that_the_driver_cannot_support_is_refused(tmp_path, base, change, words):
    assert words in refusal("firmware --part", own_part(tmp_path, base, change))


@pytest.mark.parametrize(("flag", "count"), [("--lockout", 1), ("", 0)])
def test_the_listed_calls_set_the_lockout(tmp_path, flag, count):
    shown = run(f"firmware --part cat3636 --ma 20 {flag} --out", tmp_path).out
    assert shown.count("cat3636_set_lockout(&led, true)") == count


@pytest.mark.parametrize("part", ["set3643", "cat3647"])
@pytest.mark.parametrize(("level", "number"), [("0%", 0), ("3.2%", 1)])
def test_only_a_level_of_zero_is_off(part, level, number):
    document = result(f"firmware --part {part} --ma 20 --level {level}")
    assert f"_DESIGN_LEVEL {number}\n" in document["firmware"]["files"][0]["text"]
    assert "level-range" not in [finding["rule"] for finding in document["findings"]]
