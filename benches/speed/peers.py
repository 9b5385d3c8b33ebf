"""One job of another program: `peers JOB FILE [ARGUMENT...]`. Its last line is the time of the work, and the elements.

Each job imports only its own program, whose memory is then the process's. Gmsh and Netgen also each bring their own
OpenCASCADE.
"""

import json
import sys
import time
from typing import Any

GMSH_ELEMENTS = {
    "tri": {},
    # Blossom.
    "quad": {"Mesh.RecombineAll": 1, "Mesh.RecombinationAlgorithm": 1, "Mesh.Smoothing": 5},
    # HXT.
    "tet": {"Mesh.Algorithm3D": 10},
}
# In millimetres.
SEWING_GAP = 1e-3


def gmsh_with(path: str) -> Any:
    import gmsh

    gmsh.initialize(readConfigFiles=False)
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.option.setNumber("General.NumThreads", 1)
    gmsh.model.occ.importShapes(path)
    return gmsh


def sew(path: str, brep: str, kind: str) -> None:
    """Neither peer sews loose faces by itself, as IGES has them. Sewing can spoil faces that share edges already."""
    gmsh = gmsh_with(path)
    gmsh.model.occ.synchronize()
    is_joined = any(len(gmsh.model.getAdjacencies(*curve)[0]) > 1 for curve in gmsh.model.getEntities(1))
    if not gmsh.model.getEntities(3) and (kind == "solid" or not is_joined):
        repairs = dict.fromkeys(["fixDegenerated", "fixSmallEdges", "fixSmallFaces"], False)
        gmsh.model.occ.healShapes(tolerance=SEWING_GAP, sewFaces=True, makeSolids=kind == "solid", **repairs)
    gmsh.model.occ.synchronize()
    gmsh.write(brep)


def with_gmsh(path: str, elements: str, size: float) -> tuple[float, int]:
    gmsh, dimension = gmsh_with(path), 3 if elements == "tet" else 2
    # Frontal Delaunay, at one size everywhere.
    options = {"Mesh.Algorithm": 6, "Mesh.MeshSizeMin": size, "Mesh.MeshSizeMax": size, "Mesh.MinimumCirclePoints": 4}
    options |= {"Mesh.MeshSizeFromPoints": 0, "Mesh.MeshSizeExtendFromBoundary": 0, **GMSH_ELEMENTS[elements]}
    for name, value in options.items():
        gmsh.option.setNumber(name, value)
    gmsh.model.occ.synchronize()
    start = time.perf_counter()
    gmsh.model.mesh.generate(dimension)
    seconds = time.perf_counter() - start
    # The counts, unlike the elements themselves, add nothing to the peak.
    shapes = ["Tetrahedra"] if elements == "tet" else ["Triangles", "Quadrangles"]
    return seconds, sum(int(gmsh.option.getNumber(f"Mesh.Nb{shape}")) for shape in shapes)


def with_netgen(path: str, elements: str, size: float) -> tuple[float, int]:
    import pyngcore
    from netgen.meshing import MeshingStep
    from netgen.occ import OCCGeometry

    geometry = OCCGeometry(path)
    # As near to one size everywhere as it comes.
    sizing = {"maxh": size, "minh": size, "grading": 0.9, "curvaturesafety": 0.3, "segmentsperedge": 0.1}
    last_step = MeshingStep.MESHVOLUME if elements == "tet" else MeshingStep.MESHSURFACE
    pyngcore.SetNumThreads(1)
    with pyngcore.TaskManager():
        start = time.perf_counter()
        mesh = geometry.GenerateMesh(
            **sizing, closeedgefac=None, quad_dominated=elements == "quad", perfstepsend=last_step
        )
        seconds = time.perf_counter() - start
    return seconds, len(mesh.Elements3D() if elements == "tet" else mesh.Elements2D())


def with_meshio(path: str) -> tuple[float, int]:
    import meshio

    start = time.perf_counter()
    mesh = meshio.read(path)
    return time.perf_counter() - start, sum(len(block) for block in mesh.cells)


def main(job: str, path: str, *rest: str) -> None:
    if job == "sew":
        return sew(path, *rest)
    meshers = {"gmsh": with_gmsh, "netgen": with_netgen}
    seconds, elements = with_meshio(path) if job == "meshio" else meshers[job](path, rest[0], float(rest[1]))
    if not elements:
        sys.exit("no elements")
    print("\n" + json.dumps({"seconds": seconds, "elements": elements}), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
