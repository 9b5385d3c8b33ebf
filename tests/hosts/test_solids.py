"""CalculiX on the solid decks that the command writes, with their parts, sets and surfaces."""

import math
import re

import pytest
from conftest import PREFIX

MODULUS, POISSON = 210000, 0.3
FACES = "4 0 3 2 1\n4 4 5 6 7\n4 0 1 5 4\n4 1 2 6 5\n4 2 3 7 6\n4 3 0 4 7\n"


def mesh_box(bench, sides, *flags):
    """Returns its nodes by id, and the name of the set on each of its sides, by axis and coordinate."""
    corners = [(x, y, z) for z in (0, sides[2]) for x, y in [(0, 0), (sides[0], 0), sides[:2], (0, sides[1])]]
    bench.write("box.off", "OFF\n8 6 0\n" + "".join(f"{x} {y} {z}\n" for x, y, z in corners) + FACES)
    command = "mesh box.off --candidates 1 --set write.inp=calculix -o box.inp"
    bench.run(PREFIX / "bin/meshfront", *command.split(), *flags)
    deck = (bench.folder / "box.inp").read_text()
    rows = [line.split(", ") for line in deck.split("*NODE\n")[1].split("*")[0].splitlines()]
    nodes = {int(row[0]): [float(word) for word in row[1:]] for row in rows}
    faces = {}
    for name, members in re.findall(r"NSET=(\w+)\n([^*]*)", deck):
        points = [nodes[int(word)] for word in re.findall(r"\d+", members)]
        (axis,) = (axis for axis in range(3) if all(abs(point[axis] - points[0][axis]) < 1e-9 for point in points))
        faces[axis, round(points[0][axis])] = name
    return nodes, faces


def solve(bench, supports, load, output):
    material = f"*MATERIAL, NAME=M\n*ELASTIC\n{MODULUS}, {POISSON}\n*SOLID SECTION, ELSET=body_1, MATERIAL=M\n"
    step = f"*STEP\n*STATIC\n{load}\n{output}\n*END STEP\n"
    bench.write("job.inp", f"*INCLUDE, INPUT=box.inp\n{material}*BOUNDARY\n{supports}\n{step}")
    assert "*ERROR" not in bench.run("ccx", "job")
    lines = (bench.folder / "job.dat").read_text().splitlines()
    return [[float(word) for word in line.split()] for line in lines if re.match(r" +\d", line)]


@pytest.mark.parametrize("order", ["1", "2"])
@pytest.mark.parametrize("elements", ["tet", "hex"])
def test_a_pressure_gives_the_same_stress_everywhere(bench, elements, order):
    _, faces = mesh_box(bench, (10, 8, 6), "--size", "2", "--elements", elements, "--order", order)
    supports = "\n".join(f"{faces[axis, 0]}, {axis + 1}, {axis + 1}" for axis in range(3))
    loads = "*DSLOAD\n" + "\n".join(f"{faces[at]}_surface, P, {p}" for at, p in [((0, 10), 100), ((2, 6), -30)])
    stresses = solve(bench, supports, loads, "*EL PRINT, ELSET=body_1\nS")
    assert len(stresses) > 300
    for row in stresses:
        assert row[2:] == pytest.approx([-100, 0, 30, 0, 0, 0], abs=1e-3)


def test_ten_node_tets_give_the_deflection_of_a_cantilever(bench):
    length, width, height, pressure = 200, 10, 10, 0.1
    _, faces = mesh_box(bench, (length, width, height), "--size", "5", "--elements", "tet", "--order", "2")
    load, output = f"*DSLOAD\n{faces[2, height]}_surface, P, {pressure}", f"*NODE PRINT, NSET={faces[0, length]}\nU"
    tip = solve(bench, f"{faces[0, 0]}, 1, 3", load, output)
    # Timoshenko's beam under an even load.
    bending = pressure * width * length**4 / (8 * MODULUS * width * height**3 / 12)
    shear = pressure * width * length**2 / (2 * 5 / 6 * MODULUS / (2 + 2 * POISSON) * width * height)
    deflection = -math.fsum(row[3] for row in tip) / len(tip)
    print("cantilever", deflection, bending + shear)
    assert deflection == pytest.approx(bending + shear, rel=0.02)
