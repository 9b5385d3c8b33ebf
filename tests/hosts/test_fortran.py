"""The module and the FORTRAN 77 subroutines, always under floating-point traps."""

import re
import signal

import pytest
from conftest import COMPILERS, PREFIX, ROOT, SANITIZED, WARNINGS

from bindings import header

SOURCES = [PREFIX / "include/meshfront.f90", ROOT / "tests/fortran/plate.f90"]


@pytest.mark.parametrize("flags", [SANITIZED, ["-fdefault-integer-8"]], ids=["sanitized", "long integers"])
def test_every_subroutine_of_the_module_works(bench, flags):
    source = (ROOT / "tests/fortran/interface.f90").read_text()
    assert set(header.read().functions) <= set(re.findall(r"call (mf_\w+)", source))
    bench.write("idle.toml", "version = 1\nname = 'idle'\ncommand = ['true', '{part}']\noutput = 'mesh.vtk'\n")
    bench.run(*COMPILERS[".f90"], *WARNINGS, *flags, "-O0", "-c", *SOURCES)
    program = bench.build("tests/fortran/interface.f90", *flags, "meshfront.o", "plate.o")
    bench.run(program)
    if flags is not SANITIZED:
        bench.run("rm", "-r", "stored")
        assert bench.attempt(program, "divide by zero").returncode == -signal.SIGFPE


def test_the_module_compiles_without_a_warning_when_optimised(bench):
    bench.run("gfortran", "-std=f2008", "-pedantic", "-O2", *WARNINGS, "-c", SOURCES[0])
    # Threads share any variable that is static, but the tables of its types never change.
    static = re.findall(r" [bBdD] (\S+)", bench.run("nm", "meshfront.o"))
    assert [name for name in static if "_vtab_" not in name and "_def_init_" not in name] == []


def test_every_fortran_77_subroutine_works_and_is_documented(bench):
    exported = set(re.findall(r"(mf_job_\w+)_$", bench.run("nm", "-D", PREFIX / "lib/libmeshfront.so"), flags=re.M))
    for path in ("tests/fortran/job.f", "docs/fortran.md"):
        assert exported == set(re.findall(r"(mf_job_\w+)\(", (ROOT / path).read_text().lower())), path
    bench.run(bench.build("tests/fortran/job.f", *SANITIZED))
    assert '"elements":4' in (bench.folder / "best.html").read_text()
    assert 'class="side"' in (bench.folder / "best.svg").read_text()
