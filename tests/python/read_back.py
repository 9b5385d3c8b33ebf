"""For each READER:FILE, has Gmsh, meshio or pyNastran read the file. Writes what they found to readings.json."""

import json
import sys
from pathlib import Path

import gmsh
import meshio
import numpy as np
from pyNastran.bdf.bdf import read_bdf

# meshio 5.3 reads these two shapes, but forgot them in its tables.
meshio._mesh.topological_dimension.update(wedge15=3, pyramid13=3)
meshio._common.num_nodes_per_cell.update(wedge15=15, pyramid13=13)

# By the number of corners, and whether it is a solid: the edges of the mid-nodes, as VTK and Nastran document them.
VTK = {
    (3, False): "01 12 20",
    (4, False): "01 12 23 30",
    (4, True): "01 12 20 03 13 23",
    (5, True): "01 12 23 30 04 14 24 34",
    (6, True): "01 12 20 34 45 53 03 14 25",
    (8, True): "01 12 23 30 45 56 67 74 04 15 26 37",
}
NASTRAN = {**VTK, (6, True): "01 12 20 03 14 25 34 45 53", (8, True): "01 12 23 30 04 15 26 37 45 56 67 74"}


def measure(points, is_solid, orders):
    """The signed size of an element with flat faces, the offset of its mid-nodes, and whether it has any."""
    second = {6: 3, 8: 4} if not is_solid else {10: 4, 13: 5, 15: 6, 20: 8}
    corners = second.get(len(points), len(points))
    edges = [[int(digit) for digit in edge] for edge in orders[corners, is_solid].split()]
    offset = np.abs(points[edges].mean(1) - points[corners:]).max() if len(points) > corners else 0
    p = points - points[0]
    if not is_solid:
        return np.cross(p[2], p[corners - 1] - p[1])[2] / 2, offset, len(points) > corners
    across, up, share = {4: (2, 3, 1 / 6), 5: (3, 4, 1 / 3), 6: (2, 3, 1 / 2), 8: (3, 4, 1)}[corners]
    is_pyramid = corners == 8 and (p[4] == p[6]).all()
    return np.linalg.det(p[[1, across, up]]) * (1 / 3 if is_pyramid else share), offset, len(points) > corners


def by_meshio(file):
    mesh = meshio.read(file, {".msh": "gmsh"}.get(file.suffix))
    return [measure(mesh.points[cell], block.dim == 3, VTK) for block in mesh.cells for cell in block.data]


def by_pynastran(file):
    model = read_bdf(file, xref=False, debug=None)
    assert model.sets[4].ids == [1, 2]
    assert "mixed" not in file.name or (model.properties[1].t, model.sets[3].ids) == (1.5, [1, 4])
    points = {id: node.xyz for id, node in model.nodes.items()}
    cards = [(np.array([points[id] for id in card.node_ids]), card.type) for card in model.elements.values()]
    return [measure(nodes, not name.startswith(("CTRIA", "CQUAD")), NASTRAN) for nodes, name in cards]


def by_gmsh(file):
    """Gmsh integrates its own shape functions, and knows where they want each node."""
    gmsh.clear()
    gmsh.open(str(file))
    found = []
    for kind, tags, nodes in zip(*gmsh.model.mesh.getElements(), strict=True):
        _, dimension, order, count, local, corners = gmsh.model.mesh.getElementProperties(kind)
        local = np.pad(local.reshape(count, dimension), ((0, 0), (0, 3 - dimension)))
        places, weights = gmsh.model.mesh.getIntegrationPoints(kind, "Gauss4")
        straight = gmsh.model.mesh.getBasisFunctions(kind, local.ravel(), "Lagrange1")[1].reshape(count, corners)
        for tag, own in zip(tags, nodes.reshape(-1, count), strict=True):
            points = np.array([gmsh.model.mesh.getNode(node)[0] for node in own])
            size = gmsh.model.mesh.getJacobian(tag, places)[1] @ weights
            found.append((size, np.abs(straight @ points[:corners] - points).max(), order == 2))
    return found


gmsh.initialize()
readings = {}
for request in sys.argv[1:]:
    print(request, file=sys.stderr)
    reader, file = request.split(":")
    found = {"gmsh": by_gmsh, "meshio": by_meshio, "pynastran": by_pynastran}[reader](Path(file))
    sizes, offsets, orders = zip(*found, strict=True)
    readings[request] = {
        "sizes": sorted(round(float(size), 6) for size in sizes),
        "mid_node_offset": round(float(max(offsets)), 9),
        "second_order": int(sum(orders)),
    }
Path("readings.json").write_text(json.dumps(readings))
