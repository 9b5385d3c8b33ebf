// OpenCASCADE shapes and files as a meshfront::Geometry, header only. Link meshfront and meshfront_occt.
#ifndef MESHFRONT_OCCT_HPP
#define MESHFRONT_OCCT_HPP

#include "meshfront.hpp"
#include "meshfront_occt.h"

namespace meshfront {
namespace detail {

template <typename Function, typename Source>
Geometry through_occt(Function function, Source source, const Options &options, const Monitor &monitor) {
    mf_occt *model = nullptr;
    call(function, source, &model);
    const std::shared_ptr<mf_occt> owner(model, mf_occt_free);
    return Geometry(*mf_occt_get_host(model), owner, options, monitor);
}

} // namespace detail

namespace occt {

// The result shares the shape's data, which must not be changed while it lives.
inline Geometry from_shape(const TopoDS_Shape &shape, const Options &options = {}, const Monitor &monitor = {}) {
    return detail::through_occt(mf_occt_new_from_shape, &shape, options, monitor);
}

inline Geometry from_file(const std::string &path, const Options &options = {}, const Monitor &monitor = {}) {
    return detail::through_occt(mf_occt_new_from_file, detail::text(path), options, monitor);
}

} // namespace occt
} // namespace meshfront

#endif
