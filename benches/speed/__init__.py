"""meshfront's time and memory beside those of Gmsh, Netgen and meshio: `make bench`."""
