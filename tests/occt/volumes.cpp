// Reads lines of an operation and two primitives, and prints the volume that OpenCASCADE finds for each.
#include <BRepAlgoAPI_BooleanOperation.hxx>
#include <BRepGProp.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>
#include <GProp_GProps.hxx>

#include <iostream>

namespace {

// A kind, a point, a vector and two radii.
TopTools_ListOfShape read_primitive() {
    int kind = 0;
    double x = 0, y = 0, z = 0, dx = 0, dy = 0, dz = 0, first = 0, second = 0;
    std::cin >> kind >> x >> y >> z >> dx >> dy >> dz >> first >> second;
    const gp_Vec along(dx, dy, dz);
    // The seams avoid the places of symmetry, where other surfaces touch.
    const gp_Ax2 frame(gp_Pnt(x, y, z), along, gp_Dir(0.53, 0.79, 0.31));
    TopTools_ListOfShape shapes;
    shapes.Append(kind == 0   ? BRepPrimAPI_MakeBox(frame.Location(), dx, dy, dz).Shape()
                  : kind == 1 ? BRepPrimAPI_MakeCylinder(frame, first, along.Magnitude()).Shape()
                  : kind == 2 ? BRepPrimAPI_MakeCone(frame, first, second, along.Magnitude()).Shape()
                  : kind == 3 ? BRepPrimAPI_MakeSphere(frame, first).Shape()
                              : BRepPrimAPI_MakeTorus(frame, first, second).Shape());
    return shapes;
}

} // namespace

int main() {
    std::cout.precision(12);
    for (int index = 0; std::cin >> index;) {
        BRepAlgoAPI_BooleanOperation operation;
        operation.SetOperation(index == 0 ? BOPAlgo_FUSE : index == 1 ? BOPAlgo_COMMON : BOPAlgo_CUT);
        operation.SetArguments(read_primitive());
        operation.SetTools(read_primitive());
        operation.Build();
        GProp_GProps properties;
        if (operation.IsDone()) {
            BRepGProp::VolumeProperties(operation.Shape(), properties, 1e-5);
        }
        std::cout << (operation.IsDone() ? properties.Mass() : -1) << '\n';
    }
}
