"""The C++ interface, and CalculiX on the decks that a C++ host has the library write."""

import math
import re

import pytest
from conftest import SANITIZED


def test_every_class_works_and_no_exception_passes_through_the_library(bench):
    bench.run(bench.build("tests/cpp/wrapper.cpp", *SANITIZED, "-Wshadow", "-Wconversion", "-Wold-style-cast"))


def test_calculix_finds_what_theory_gives(bench):
    bench.run(bench.build("tests/cpp/solver_decks.cpp"))

    def solved(job, pattern):
        assert "*ERROR" not in bench.run("ccx", job)
        value = float(re.search(pattern, (bench.folder / f"{job}.dat").read_text(), flags=re.M)[1])
        print(job, value)
        return value

    for job in ("roof", "linear_roof"):
        assert -solved(job, r"^ +\d+ +\S+ +\S+ +(\S+)$") == pytest.approx(0.3024, rel=0.02)

    # Simply supported Kirchhoff plates. For the disc, 4.935 is the first root at a Poisson's ratio of 0.3.
    speed = math.sqrt(210000 * 2**2 / (12 * (1 - 0.3**2) * 7.85e-9))
    for job, factor in [("plate", math.pi**2 * (600**-2 + 400**-2)), ("disc", 4.935 / 250**2)]:
        assert solved(job, r"^ +1 +\S+ +\S+ +(\S+)") == pytest.approx(factor * speed / (2 * math.pi), rel=0.02)
