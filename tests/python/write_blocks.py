"""Has Gmsh and meshio write three unit cubes, of tets, hexes and wedges, in many ways. Prints the files' names."""

import gmsh
import meshio


def write(name, **options):
    for option, value in {"Binary": 0, "MshFileVersion": 4.1, **options}.items():
        gmsh.option.setNumber(f"Mesh.{option}", value)
    gmsh.write(name)
    print(name)


gmsh.initialize()
gmsh.option.setNumber("General.Terminal", 0)
kernel = gmsh.model.occ
kernel.addBox(0, 0, 0, 1, 1, 1)
square, other = kernel.addRectangle(2, 0, 0, 1, 1), kernel.addRectangle(4, 0, 0, 1, 1)
kernel.extrude([(2, square), (2, other)], 0, 0, 1, [2], recombine=True)
kernel.synchronize()
gmsh.model.mesh.setTransfiniteSurface(square)
gmsh.model.mesh.setRecombine(2, square)
gmsh.option.setNumber("Mesh.MeshSizeMin", 0.5)
gmsh.model.mesh.generate(3)

write("1.msh")
whole = meshio.read("1.msh", "gmsh")
blocks = meshio.Mesh(whole.points, [block for block in whole.cells if block.dim > 1])
blocks.write("1.mesh")
print("1.mesh")
for compression in ["zlib", "lzma", None]:
    meshio.vtu.write(f"1{compression}.vtu", blocks, compression=compression)
    print(f"1{compression}.vtu")
for version in ["4.2", "5.1"]:
    meshio.vtk.write(f"1meshio{version}.vtk", blocks, fmt_version=version)
    print(f"1meshio{version}.vtk")

for order in [1, 2]:
    gmsh.option.setNumber("Mesh.SecondOrderIncomplete", 1)
    gmsh.model.mesh.setOrder(order)
    for binary in [0, 1]:
        write(f"{order}new{binary}.msh", Binary=binary, SaveParametric=1)
        write(f"{order}old{binary}.msh", Binary=binary, MshFileVersion=2.2, SaveParametric=0)
        write(f"{order}grid{binary}.vtk", Binary=binary)
    for fields in [0, 1, 2]:
        write(f"{order}fields{fields}.bdf", BdfFieldFormat=fields)
    write(f"{order}.inp")
    write(f"{order}.unv")

gmsh.option.setNumber("Mesh.SecondOrderIncomplete", 0)
gmsh.model.mesh.setOrder(2)
write("2complete.msh")
gmsh.model.mesh.setOrder(3)
write("3.msh")
gmsh.model.mesh.setOrder(1)
gmsh.model.mesh.partition(2)
write("1partitioned.msh")
