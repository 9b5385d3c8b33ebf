// The parts of a STEP assembly, and where their instances are.
#pragma once

#include <TopoDS_Shape.hxx>
#include <string>
#include <vector>

class XSControl_Reader;

namespace meshfront_occt {

struct Part {
    std::string name;
    // In its own frame. Null for a product without faces, which has no instances.
    TopoDS_Shape shape;
    // Twelve numbers for each instance: its origin, and its x, y and z axis.
    std::vector<double> placements;
};

struct Assembly {
    // With every instance in its place.
    TopoDS_Shape shape;
    // Empty for formats without products.
    std::vector<Part> parts;
};

// Of a reader that has transferred a STEP file. Throws std::runtime_error.
Assembly assembly_of(const XSControl_Reader &reader);

} // namespace meshfront_occt
