"""Makes the benchmark's own parts as STEP files, with a table of their sizes: `shapes FOLDER`."""

import math
import sys
from collections.abc import Sequence
from pathlib import Path

import gmsh

occ = gmsh.model.occ
Entities = list[tuple[int, int]]


def rounded_outline(corners: list[tuple[float, float]], radius: float) -> Entities:
    """A line through points of the plane y = 0, with an arc at each inner corner."""
    curves, last = [], occ.addPoint(corners[0][0], 0, corners[0][1])
    points = [complex(*corner) for corner in corners]
    for before, corner, after in zip(points, points[1:], points[2:], strict=False):
        back, on = ((end - corner) / abs(end - corner) for end in (before, after))
        half = math.acos((back * on.conjugate()).real) / 2
        centre = corner + (back + on) / abs(back + on) * radius / math.sin(half)
        ends = [corner + way * radius / math.tan(half) for way in (back, on)]
        start, middle, end = (occ.addPoint(point.real, 0, point.imag) for point in (ends[0], centre, ends[1]))
        curves += [occ.addLine(last, start), occ.addCircleArc(start, middle, end)]
        occ.remove([(0, middle)])
        last = end
    curves.append(occ.addLine(last, occ.addPoint(corners[-1][0], 0, corners[-1][1])))
    return [(1, curve) for curve in curves]


def drills(holes: Sequence[tuple[float, float, float]]) -> Entities:
    """Along z, each from its x, y and radius."""
    return [(3, occ.addCylinder(x, y, -500, 0, 0, 1000, radius)) for x, y, radius in holes]


def on_circle(radius: float, degrees: float) -> tuple[float, float]:
    return radius * math.cos(math.radians(degrees)), radius * math.sin(math.radians(degrees))


def hat_rail() -> None:
    """A stamped hat section along an arc, with fillets, holes in its top and pilot holes in its flanges."""
    section: list[tuple[float, float]] = [(1125, 0), (1155, 0), (1165, 60), (1235, 60), (1245, 0), (1275, 0)]
    swept = occ.revolve(rounded_outline(section, 6), 0, 0, 0, 0, 0, 1, math.radians(30))
    holes = [(*on_circle(1200, degrees), radius) for degrees, radius in [(4, 9), (11, 18), (19, 18), (26, 9)]]
    holes += [(*on_circle(ring, degrees), 4) for ring in (1137, 1263) for degrees in (3, 15, 27)]
    occ.cut([entity for entity in swept if entity[0] == 2], drills(holes))


def curved_panel() -> None:
    """A doubly curved skin with a window and four holes."""
    heights = [[0, 25, 30, 20, 0], [35, 75, 60, 70, 30], [40, 60, 95, 65, 45], [10, 40, 35, 45, 5]]
    poles = [occ.addPoint(200 * i, 160 * j, z) for j, row in enumerate(heights) for i, z in enumerate(row)]
    skin = occ.addBSplineSurface(poles, len(heights[0]))
    occ.remove([(0, pole) for pole in poles])
    window = occ.extrude([(2, occ.addRectangle(420, 170, -100, 240, 150, roundedRadius=35))], 0, 0, 300)
    holes = drills([(90, 90, 12), (90, 390, 12), (260, 240, 45), (720, 70, 20)])
    occ.cut([(2, skin)], [entity for entity in window if entity[0] == 3] + holes)


def bearing_block() -> None:
    """A foot with rounded corners and four holes, under a bored upright with a rib."""
    foot = occ.extrude([(2, occ.addRectangle(-70, -40, 0, 140, 80, roundedRadius=12))], 0, 0, 14)
    upright = [occ.addBox(-32, -15, 7, 64, 30, 53), occ.addCylinder(0, -15, 60, 0, 30, 0, 32)]
    rib = occ.addWedge(30, -5, 14, 34, 36, 10)
    occ.rotate([(3, rib)], 30, -5, 14, 1, 0, 0, math.pi / 2)
    occ.translate([(3, rib)], 0, 10, 0)
    body, _ = occ.fuse([entity for entity in foot if entity[0] == 3], [(3, tag) for tag in [*upright, rib]])
    bore = (3, occ.addCylinder(0, -50, 60, 0, 100, 0, 18))
    occ.cut(body, [bore, *drills([(x, y, 6) for x in (-55, 55) for y in (-25, 25)])])


def pipe_flange() -> None:
    """A turned flange with a filleted neck and eight bolt holes."""
    outer = rounded_outline([(80, 16), (46, 16), (38, 44), (38, 70)], 8)
    rim, top = (max(occ.getEntities(0), key=lambda point: occ.getBoundingBox(*point)[axis])[1] for axis in (0, 2))
    way_back = [top, *(occ.addPoint(x, 0, z) for x, z in [(28, 70), (28, 0), (80, 0)]), rim]
    lines = [occ.addLine(start, end) for start, end in zip(way_back, way_back[1:], strict=False)]
    section = occ.addPlaneSurface([occ.addCurveLoop([curve for _, curve in outer] + lines)])
    turned = occ.revolve([(2, section)], 0, 0, 0, 0, 0, 1, 2 * math.pi)
    occ.remove([(2, section)], recursive=True)
    holes = drills([(*on_circle(66, 22.5 + 45 * bolt), 7) for bolt in range(8)])
    occ.cut([entity for entity in turned if entity[0] == 3], holes)


# With their target sizes.
PARTS = [(hat_rail, 5), (curved_panel, 8), (bearing_block, 5), (pipe_flange, 6)]


def main(folder: Path) -> None:
    gmsh.initialize(readConfigFiles=False)
    gmsh.option.setNumber("General.Terminal", 0)
    for make, _ in PARTS:
        gmsh.clear()
        make()
        occ.synchronize()
        gmsh.write(str(folder / f"{make.__name__}.step"))
    rows = "".join(f"{make.__name__}.step\t{size}\n" for make, size in PARTS)
    (folder / "sizes.tsv").write_text(f"file\tsize\n{rows}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
