"""Meshes a part with Netgen. netgen.toml gives the arguments."""

import sys
from pathlib import Path
from typing import Any

from netgen import meshing, occ, stl

# By the number of nodes: the Abaqus type, and where Netgen keeps each of its nodes.
TYPES = {
    3: ("S3", [0, 1, 2]),
    4: ("S4", [0, 1, 2, 3]),
    6: ("STRI65", [0, 1, 2, 5, 3, 4]),
    8: ("S8R", [0, 1, 2, 3, 4, 7, 5, 6]),
}
SOLID_TYPES = {
    4: ("C3D4", [0, 2, 1, 3]),
    10: ("C3D10", [0, 2, 1, 3, 5, 7, 4, 6, 9, 8]),
}


def write(mesh: Any, path: str, is_solid: bool) -> None:
    lines = ["*NODE"]
    for number, point in enumerate(mesh.Points(), 1):
        lines.append(", ".join(map(repr, [number, *point.p])))
    last = ""
    for number, element in enumerate(mesh.Elements3D() if is_solid else mesh.Elements2D(), 1):
        nodes = [point.nr for point in element.points]
        name, order = (SOLID_TYPES if is_solid else TYPES)[len(nodes)]
        if name != last:
            lines.append("*ELEMENT, TYPE=" + name)
            last = name
        lines.append(", ".join(map(str, [number, *(nodes[place] for place in order)])))
    Path(path).write_text("\n".join(lines) + "\n")


def main() -> None:
    part, output, elements, order = sys.argv[1:5]
    sewing, crease, length, shortest, grading, curvature, segments, passes = map(float, sys.argv[5:])
    if elements in ("quad_only", "hex"):
        sys.exit("Netgen makes no mesh of quads alone, and none of hexes")
    is_solid = elements == "tet"
    settings: dict[str, Any] = {
        "maxh": length,
        "minh": shortest * length,
        "grading": grading,
        "curvaturesafety": curvature,
        "segmentsperedge": segments,
        "optsteps2d": int(passes),
        "quad_dominated": elements == "quad",
    }
    if not is_solid:
        settings.update(perfstepsend=meshing.MeshingStep.MESHSURFACE)
    if part.endswith(".stl"):
        geometry = stl.STLGeometry(part, surface=not is_solid)
        settings.update(yangle=crease, contyangle=crease)
    else:
        geometry = occ.OCCGeometry(part)
        if sewing > 0:
            geometry = occ.OCCGeometry(occ.Sew(geometry.shape.faces, sewing))
        settings.update(closeedgefac=None)
    mesh = geometry.GenerateMesh(**settings)
    if order == "2":
        mesh.SecondOrder()
    write(mesh, output, is_solid)


if __name__ == "__main__":
    main()
