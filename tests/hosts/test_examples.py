"""Each example does what it says, and Valgrind finds nothing in it."""

import math
import re
import statistics

import pytest
from conftest import OCCT_INCLUDE, PREFIX, STATIC

KERNEL = [f"-lTK{name}" for name in ("BO", "Prim", "TopAlgo", "BRep", "G3d", "Math", "ernel")]
SHAPES = """SetFactory("OpenCASCADE");
Sphere(1) = {0, 0, 0, 1};
Cylinder(2) = {3, 0, 0, 0, 0, 2, 1};
Torus(3) = {9, 0, 0, 3, 1};
Rectangle(20) = {0, 5, 0, 4, 4};
Disk(21) = {2, 7, 0, 1};
BooleanDifference{Surface{20}; Delete;}{Surface{21}; Delete;}
"""
# What Gmsh loses inside its mesher. The arrays that it hands out come from malloc, and still count.
OWN_LEAKS = "{\ngmsh\nMemcheck:Leak\nfun:_Znwm\nobj:*/libgmsh.so*\n}\n"
# In Gmsh's other kernel, with a curve against its loop.
PLATE = """Point(1) = {0, 0, 0}; Point(2) = {4, 0, 0}; Point(3) = {4, 3, 0}; Point(4) = {0, 3, 0};
Line(1) = {1, 2}; Line(2) = {3, 2}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1, -2, 3, 4}; Plane Surface(1) = {1};
"""


def test_minimal(bench):
    quads = re.search(r"Selected (\d+) quads", bench.valgrind(bench.build("examples_c/minimal.c", link=STATIC)))
    assert f'NumberOfCells="{quads[1]}"' in (bench.folder / "roof.vtu").read_text()


def test_bracket(bench):
    assert "is written to out.vtu" in bench.valgrind(bench.build("examples_c/bracket.c"), "out.vtu", "2")


def test_preprocessor(bench):
    program = bench.build("examples_c/preprocessor.c", link=["-ldl"])
    assert "meshfront" not in bench.run("ldd", program)
    # 8 by 6 elements.
    assert bench.valgrind(program) == "The channel has 63 nodes; the last is at y = 60.\n"
    assert "cannot be loaded" in bench.attempt(program, "absent.so").stderr


@pytest.mark.parametrize("linkage", ["shared", "static"])
@pytest.mark.parametrize(
    ("source", "pattern"),
    [
        ("solver.f90", r"of which 0 fail.\nThe radii run over +20.0000 +50.0000"),
        ("legacy.f", "121 NODES, 100 ELEMENTS, 0"),
    ],
    ids=["solver", "legacy"],
)
def test_fortran(bench, source, pattern, linkage):
    package = "meshfront-fortran" if source.endswith("90") else "meshfront"
    link = {"shared": None, "static": [PREFIX / "lib/libmeshfront_fortran.a", *STATIC]}[linkage]
    program = bench.build(f"examples_c/{source}", package=package, link=link)
    assert ("libmeshfront" in bench.run("ldd", program)) == (linkage == "shared")
    # Valgrind ignores the traps.
    assert re.search(pattern, bench.run(program))
    if linkage == "shared":
        bench.valgrind(program)


def test_model(bench):
    program = bench.build("examples_c/model.f90", link=[PREFIX / "lib/libmeshfront_fortran.a", *STATIC])
    assert not re.search("meshfront|libTK", bench.run("ldd", program))
    area, failed = re.search(
        r"area (\S+) and the thickness 2.0.*which (\d+)", bench.run(program, 2), flags=re.S
    ).groups()
    # Two legs and a quarter circle of radius 5, less three holes.
    assert (float(area), failed) == (pytest.approx(40 * (54 + 39 + 2.5 * math.pi) - 96 * math.pi, abs=0.1), "0")
    assert "CQUAD4" in (bench.folder / "bracket.bdf").read_text()


def test_poisson_converges_as_theory_says(bench):
    output = bench.run(bench.build("examples_c/poisson.f90", package="meshfront-fortran"))
    print(output)
    for label, rate in [("uniform", -1 / 3), ("adapted", -1 / 2)]:
        rows = [[float(word) for word in row.split()] for row in re.findall(rf"^ *{label}(.*)$", output, flags=re.M)]
        nodes, errors, estimates = zip(*rows[-4:], strict=True)
        slope = statistics.linear_regression([*map(math.log, nodes)], [*map(math.log, errors)]).slope
        print(label, slope)
        assert slope == pytest.approx(rate, abs=0.03) and nodes[-1] > 10_000
        assert estimates == pytest.approx(errors, rel=0.2)


def test_addin(bench):
    program = bench.build("examples_c/addin.cpp", f"-isystem{OCCT_INCLUDE}", *KERNEL, package="meshfront-occt")
    assert bench.valgrind(program).endswith("of thickness 1.5, on a face with 2 loops.\n")
    assert re.search(r"PSHELL.*1\.5", (bench.folder / "sheet.bdf").read_text())


def test_gmsh_host(bench):
    program = bench.build("examples_c/gmsh_host.c", "-lgmsh")

    def measures(output):
        return [float(word) for word in output.split()[1:6:2]]

    output = bench.run(program, bench.write("shapes.geo", SHAPES), 0.4, 4, "shapes.vtu")
    area, volume = 9 * math.pi + 12 * math.pi**2 + 16, 10 / 3 * math.pi + 6 * math.pi**2
    assert measures(output) == pytest.approx([6, area, volume], rel=1e-3)
    assert len(re.findall(r"^(builtin|gmsh): .* fail(, selected)? $", output, flags=re.M)) == 4

    output = bench.valgrind(program, bench.write("plate.geo", PLATE), 1, 2, "plate.vtu", "gmsh", suppressions=OWN_LEAKS)
    assert measures(output) == pytest.approx([1, 12, 0]) and re.search(r"gmsh: .*selected", output)
    assert "Gmsh: " in bench.attempt(program, bench.write("broken.geo", "Pint(1)"), 1, 1, "none.vtu").stderr
