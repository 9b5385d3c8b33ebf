"""Each program in docs/guide.md is built and run as it stands. rustdoc runs the one in Rust."""

import json
import re

import pytest
from conftest import PREFIX, ROOT, SANITIZED

SUFFIXES = {"c": ".c", "cpp": ".cpp", "fortran": ".f90", "fortran-fixed": ".f"}
BLOCKS = re.findall(r"^```([\w-]*)\n(.*?)^```", (ROOT / "docs/guide.md").read_text(), flags=re.M | re.S)
PROGRAMS = [(language, code) for language, code in BLOCKS if language in SUFFIXES]


def test_the_guide_has_no_code_in_another_language():
    assert {language for language, _ in BLOCKS} == {*SUFFIXES, "rust", "sh"}


@pytest.mark.parametrize(("language", "code"), PROGRAMS, ids=[language for language, _ in PROGRAMS])
def test_a_program_of_the_guide_writes_its_mesh(bench, language, code):
    bench.write_plate()
    package = "meshfront-fortran" if language == "fortran" else "meshfront"
    source = bench.write(f"host{SUFFIXES[language]}", code)
    # The shortest ones end without freeing.
    leaks = {"ASAN_OPTIONS": f"detect_leaks={int('_free' in code or language == 'cpp')}"}
    bench.run(bench.build(source, *SANITIZED, package=package), **leaks)
    checked = json.loads(bench.run(PREFIX / "bin/meshfront", "check", "part.bdf", "--json"))
    assert checked["bbox"] == [[0, 0, 0], [100, 60, 0]] and checked["failed"] == 0 and checked["counts"]["quad"] >= 60
