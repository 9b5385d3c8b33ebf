// A CAD add-in: meshes the mid-surface of a sheet that it holds as an OpenCASCADE shape, with a washer round its hole.
#include <BRepAlgoAPI_Cut.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <TopExp.hxx>
#include <TopTools_IndexedMapOfShape.hxx>

#include <iostream>

#include "meshfront_occt.hpp"

int main(int argc, char **argv) try {
    const TopoDS_Shape drill = BRepPrimAPI_MakeCylinder(gp_Ax2({30, 20, -1}, gp::DZ()), 8, 4);
    const TopoDS_Shape sheet = BRepAlgoAPI_Cut(BRepPrimAPI_MakeBox(60, 40, 1.5).Shape(), drill);

    meshfront::Options options;
    options.set("size", 4).set("candidates", 4).set("midsurface", "on").set("features.washer_rings", 1);
    const meshfront::Geometry geometry = meshfront::occt::from_shape(sheet, options);
    meshfront::Study study(meshfront::Reference(geometry, options), meshfront::Criteria("crash"), options);
    study.run({nullptr, [](std::string_view message) { std::cerr << message << '\n'; }});
    const meshfront::Mesh mesh = study.mesh(study.selected());
    mesh.write(argc > 1 ? argv[1] : "sheet.bdf");

    // The ids are those of TopExp::MapShapes, so they lead back to the add-in's own faces.
    TopTools_IndexedMapOfShape faces;
    TopExp::MapShapes(sheet, TopAbs_FACE, faces);
    const TopoDS_Shape &under_first = faces(static_cast<int>(mesh.faces().front()));
    std::cout << mesh.info().element_count << " elements of thickness " << mesh.info().thickness << ", on a face with "
              << under_first.NbChildren() << " loops.\n";
} catch (const meshfront::Error &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
