"""Code written for the headers of release 1.0.0 still builds without a warning, and runs."""

import pytest
from firmware.building import HERE, STRICT, call
from support import run

RELEASED = HERE / "1.0.0"


@pytest.mark.parametrize("compiler", ["gcc -std=c99 -xc", "g++ -std=c++11 -xc++"])
def test_a_program_for_the_released_header_still_builds(tmp_path, compiler):
    command = [*compiler.split(), *STRICT, RELEASED / "user.c"]
    call(*command, "-I", RELEASED, "-fsyntax-only")
    for design in ("cat3636 --ma 20 --lockout", "cat3647 --ma 20 --level 50%"):
        assert run(f"firmware --part {design} --out", tmp_path).status == 0
    call(*command, "-I", tmp_path, *tmp_path.glob("*.c"), "-o", tmp_path / "user")
    call(tmp_path / "user")
