// Reads STEP, IGES and BREP files, and writes BREP.
#pragma once

#include "assembly.hpp"

#include <string>

namespace meshfront_occt {

// In millimetres. Throws std::runtime_error, also where the kernel could read only some of the file.
Assembly read_file(const std::string &path);

// The file appears whole or not at all. Throws std::runtime_error.
void write_brep(const TopoDS_Shape &shape, const std::string &path);

} // namespace meshfront_occt
