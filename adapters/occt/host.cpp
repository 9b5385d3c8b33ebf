// Fills meshfront's callback table from a Model. A CAD add-in does the same from its own kernel.
#include "exact.hpp"
#include "meshfront_occt.h"
#include "model.hpp"
#include "read.hpp"

#include <BRep_Tool.hxx>
#include <Standard_Failure.hxx>
#include <TopExp.hxx>

#include <algorithm>
#include <cfenv>
#include <cmath>
#include <cstddef>
#include <cstdio>
#include <stdexcept>

using namespace meshfront_occt;

struct mf_occt {
    Model model;
    Exact exact;
    mf_host host;
    char failure[512];
    std::vector<Part> parts;
};

namespace {

// No exception may pass through meshfront.
template <typename Work> mf_status guarded(char *message, int64_t capacity, Work work) noexcept {
    const auto fail = [&](const char *type, const char *text) {
        if (message != nullptr && capacity > 0) {
            std::snprintf(message, static_cast<size_t>(capacity), "%s%s%s", type, *type && *text ? ": " : "", text);
        }
        return MF_CALLBACK_FAILED;
    };
    try {
        return work();
    } catch (const Standard_Failure &failure) {
        return fail(failure.DynamicType()->Name(), failure.GetMessageString());
    } catch (const std::exception &failure) {
        return fail("", failure.what());
    } catch (...) {
        return fail("", "an unknown exception");
    }
}

// Makes a callback of a function whose first parameter is the model.
template <auto Function, typename... Arguments> mf_status callback(void *user, Arguments... arguments) noexcept {
    mf_occt &self = *static_cast<mf_occt *>(user);
    return guarded(self.failure, sizeof self.failure, [&] { return Function(self, arguments...); });
}

mf_status body_count(mf_occt &self, int64_t *count) {
    *count = static_cast<int64_t>(self.model.bodies().size());
    return MF_OK;
}

mf_status face_count(mf_occt &self, int64_t body, int64_t *count) {
    *count = static_cast<int64_t>(self.model.bodies().at(body).size());
    return MF_OK;
}

mf_status face_id(mf_occt &self, int64_t body, int64_t index, int64_t *face) {
    *face = self.model.bodies().at(body).at(index);
    return MF_OK;
}

mf_status face(mf_occt &self, int64_t id, mf_face *info) {
    const Face &face = self.model.face(id);
    const GeomAdaptor_Surface &surface = face.surface;
    info->loop_count = static_cast<int64_t>(face.loops.size());
    info->u_interval[0] = surface.FirstUParameter();
    info->u_interval[1] = surface.LastUParameter();
    info->v_interval[0] = surface.FirstVParameter();
    info->v_interval[1] = surface.LastVParameter();
    const auto spans = [](const double *interval, double period) {
        return std::abs(interval[1] - interval[0] - period) < 1e-9 * period;
    };
    info->u_periodic = surface.IsUPeriodic() && spans(info->u_interval, surface.UPeriod());
    info->v_periodic = surface.IsVPeriodic() && spans(info->v_interval, surface.VPeriod());
    info->reversed = face.shape.Orientation() == TopAbs_REVERSED;
    info->tolerance = BRep_Tool::Tolerance(face.shape);
    return MF_OK;
}

mf_status use_count(mf_occt &self, int64_t face, int64_t loop, int64_t *count) {
    *count = static_cast<int64_t>(self.model.face(face).loops.at(loop).size());
    return MF_OK;
}

mf_status edge_use(mf_occt &self, int64_t face, int64_t loop, int64_t index, int64_t *edge, int32_t *reversed) {
    const EdgeUse &use = self.model.face(face).loops.at(loop).at(index);
    *edge = use.edge;
    *reversed = use.reversed;
    return MF_OK;
}

mf_status edge(mf_occt &self, int64_t id, mf_edge *info) {
    const TopoDS_Edge &edge = self.model.edge(id);
    BRep_Tool::Range(edge, info->interval[0], info->interval[1]);
    info->degenerate = BRep_Tool::Degenerated(edge) || info->interval[0] == info->interval[1];
    info->tolerance = BRep_Tool::Tolerance(edge);
    const TopoDS_Vertex start = TopExp::FirstVertex(edge), end = TopExp::LastVertex(edge);
    info->has_vertices = !start.IsNull() && !end.IsNull();
    if (info->has_vertices) {
        info->vertices[0] = self.model.id_of(start);
        info->vertices[1] = self.model.id_of(end);
    }
    return MF_OK;
}

mf_status vertex(mf_occt &self, int64_t id, mf_vertex *info) {
    store(BRep_Tool::Pnt(self.model.vertex(id)).XYZ(), info->point);
    info->tolerance = BRep_Tool::Tolerance(self.model.vertex(id));
    return MF_OK;
}

mf_status surface_point(mf_occt &self, int64_t id, double u, double v, double *point) {
    const Face &face = self.model.face(id);
    store(face.surface.Value(u, v).Transformed(face.placement).XYZ(), point);
    return MF_OK;
}

mf_status curve_point(mf_occt &self, int64_t edge, double t, double *point) {
    store(self.model.curve(edge).Value(t).XYZ(), point);
    return MF_OK;
}

mf_status surface_derivatives(mf_occt &self, int64_t id, double u, double v, double *du, double *dv) {
    const Face &face = self.model.face(id);
    // An offset surface has none where its base has no normal.
    if (face.surface.GetType() == GeomAbs_OffsetSurface) {
        return MF_UNAVAILABLE;
    }
    gp_Pnt point;
    gp_Vec along_u, along_v;
    face.surface.D1(u, v, point, along_u, along_v);
    store(along_u.Transformed(face.placement).XYZ(), du);
    store(along_v.Transformed(face.placement).XYZ(), dv);
    return MF_OK;
}

mf_status curve_derivative(mf_occt &self, int64_t edge, double t, double *dt) {
    gp_Pnt point;
    gp_Vec slope;
    self.model.curve(edge).D1(t, point, slope);
    store(slope.XYZ(), dt);
    return MF_OK;
}

mf_status pcurve_point(mf_occt &self, int64_t face, int64_t edge, int32_t reversed, double t, double *uv) {
    const auto &pcurves = self.model.face(face).pcurves;
    const auto found = pcurves.find({edge, reversed != 0});
    if (found == pcurves.end()) {
        return MF_UNAVAILABLE;
    }
    found->second->Value(t).Coord(uv[0], uv[1]);
    return MF_OK;
}

mf_status exact_surface(mf_occt &self, int64_t id, mf_exact *exact) {
    const Face &face = self.model.face(id);
    return self.exact.describe(face.surface, face.placement, *exact) ? MF_OK : MF_UNAVAILABLE;
}

mf_status exact_curve(mf_occt &self, int64_t edge, mf_exact *exact) {
    return self.exact.describe(self.model.curve(edge), *exact) ? MF_OK : MF_UNAVAILABLE;
}

void describe_failure(void *user, char *text, int64_t capacity) {
    std::snprintf(text, static_cast<size_t>(capacity), "%s", static_cast<mf_occt *>(user)->failure);
}

mf_host table(mf_occt *self) {
    mf_host host{};
    host.struct_size = sizeof host;
    host.user = self;
    host.body_count = callback<body_count>;
    host.face_count = callback<face_count>;
    host.face_id = callback<face_id>;
    host.face = callback<face>;
    host.use_count = callback<use_count>;
    host.edge_use = callback<edge_use>;
    host.edge = callback<edge>;
    host.vertex = callback<vertex>;
    host.surface_point = callback<surface_point>;
    host.curve_point = callback<curve_point>;
    host.surface_derivatives = callback<surface_derivatives>;
    host.curve_derivative = callback<curve_derivative>;
    host.pcurve_point = callback<pcurve_point>;
    host.exact_surface = callback<exact_surface>;
    host.exact_curve = callback<exact_curve>;
    host.describe_failure = describe_failure;
    return host;
}

// The kernel is not written for a host's floating-point traps. In the callbacks, meshfront has masked them.
class QuietArithmetic {
  public:
    QuietArithmetic() {
        std::feholdexcept(&saved_);
        std::fesetround(FE_TONEAREST);
    }
    QuietArithmetic(const QuietArithmetic &) = delete;
    QuietArithmetic &operator=(const QuietArithmetic &) = delete;
    ~QuietArithmetic() { std::fesetenv(&saved_); }

  private:
    std::fenv_t saved_;
};

// Does `work` if `check` finds the arguments sound. `fault` is the status if the work fails.
template <typename Check, typename Work> mf_status call(Check check, Work work, mf_status fault, mf_error *error) {
    const QuietArithmetic quiet;
    mf_error own{sizeof own, MF_OK, ""};
    const auto fails = [&](auto step) {
        return guarded(own.message, sizeof own.message, [&] { return step(), MF_OK; }) != MF_OK;
    };
    own.status = fails(check) ? MF_BAD_ARGUMENT : fails(work) ? fault : MF_OK;
    if (error != nullptr && error->struct_size > offsetof(mf_error, message)) {
        const size_t room = std::min<uint64_t>(error->struct_size, sizeof own) - offsetof(mf_error, message);
        error->status = own.status;
        std::snprintf(error->message, room, "%s", own.message);
    }
    return own.status;
}

void check_given(const char *name, const void *argument) {
    if (argument == nullptr) {
        throw std::invalid_argument(std::string("the argument ") + name + " is null");
    }
}

void check_part(const mf_occt *model, int64_t index) {
    check_given("model", model);
    if (const int64_t count = mf_occt_get_part_count(model); index < 0 || index >= count) {
        throw std::out_of_range("there is no part " + std::to_string(index) + " among " + std::to_string(count));
    }
}

template <typename Read>
mf_status create(const char *name, const void *source, Read read, mf_status fault, mf_occt **model, mf_error *error) {
    const auto work = [&] {
        Assembly assembly = read();
        *model = new mf_occt{Model(assembly.shape), {}, {}, {}, std::move(assembly.parts)};
        (*model)->host = table(*model);
    };
    return call([&] { check_given(name, source), check_given("model", model); }, work, fault, error);
}

} // namespace

mf_status mf_occt_new_from_file(const char *path, mf_occt **model, mf_error *error) {
    const auto read = [&] { return read_file(path); };
    return create("path", path, read, MF_BAD_FILE, model, error);
}

mf_status mf_occt_new_from_shape(const TopoDS_Shape *shape, mf_occt **model, mf_error *error) {
    const auto read = [&] { return Assembly{*shape, {}}; };
    return create("shape", shape, read, MF_BAD_GEOMETRY, model, error);
}

int64_t mf_occt_get_part_count(const mf_occt *model) {
    return model != nullptr ? static_cast<int64_t>(model->parts.size()) : 0;
}

mf_status mf_occt_get_part(const mf_occt *model, int64_t index, mf_occt_part *info, mf_error *error) {
    const auto check = [&] {
        check_part(model, index), check_given("info", info);
        if (info->struct_size < sizeof *info) {
            throw std::invalid_argument("the struct_size of info is too small");
        }
    };
    const auto work = [&] {
        const Part &part = model->parts[static_cast<size_t>(index)];
        const auto count = static_cast<int64_t>(part.placements.size() / 12);
        *info = {info->struct_size, part.name.c_str(), count, part.placements.data()};
    };
    return call(check, work, MF_INTERNAL, error);
}

mf_status mf_occt_write_part(const mf_occt *model, int64_t index, const char *path, mf_error *error) {
    const auto work = [&] { write_brep(model->parts[static_cast<size_t>(index)].shape, path); };
    return call([&] { check_part(model, index), check_given("path", path); }, work, MF_BAD_FILE, error);
}

const mf_host *mf_occt_get_host(const mf_occt *model) { return model != nullptr ? &model->host : nullptr; }

void mf_occt_free(mf_occt *model) { delete model; }
