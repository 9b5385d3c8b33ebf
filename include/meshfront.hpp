// meshfront for C++17, header only. MIT OR Apache-2.0.
//
// Each class owns one object of meshfront.h, which documents it, and each method is the function of that name there.
// Objects move and are not copied. A failed call throws meshfront::Error. Indices start from 0.
//
// A callback may throw. The exception stops at this header and never passes through the library. That of a Mesher costs
// one candidate. Any other is thrown again, as it was, when the library's call has returned.
#ifndef MESHFRONT_HPP
#define MESHFRONT_HPP

#include <algorithm>
#include <array>
#include <cstddef>
#include <exception>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "meshfront.h"

namespace meshfront {

using Id = int64_t;
using Point = std::array<double, 3>;
using Uv = std::array<double, 2>;
using Interval = std::array<double, 2>;

static_assert(sizeof(Point) == 3 * sizeof(double) && sizeof(Uv) == 2 * sizeof(double), "arrays cross as they are");

class Error : public std::runtime_error {
  public:
    Error(mf_status status, const std::string &message) : std::runtime_error(message), status_(status) {}
    // MF_BAD_ARGUMENT, MF_CANCELLED and so on.
    mf_status status() const noexcept { return status_; }

  private:
    mf_status status_;
};

// Watches a long call. Either function may be empty.
struct Monitor {
    // Returns whether to go on.
    std::function<bool(std::string_view stage, int64_t done, int64_t total)> progress = nullptr;
    std::function<void(std::string_view message)> log = nullptr;
};

// A kernel's B-Rep under its own ids: derive from it. mf_host and its structs say what each answer means.
class Host {
  public:
    struct EdgeUse {
        Id edge = 0;
        bool reversed = false;
    };
    struct Face {
        Interval u_interval{}, v_interval{};
        std::vector<std::vector<EdgeUse>> loops{};
        bool reversed = false, unsorted = false, u_periodic = false, v_periodic = false;
        double tolerance = 0;
    };
    struct Edge {
        Interval interval{};
        std::optional<std::array<Id, 2>> vertices{};
        bool degenerate = false;
        double tolerance = 0;
    };
    struct Vertex {
        Point point{};
        double tolerance = 0;
        bool has_no_tolerance = false;
    };
    struct Exact {
        int32_t kind = 0;
        Point origin{};
        std::array<Point, 3> axes{};
        double a = 0, b = 0;
        // Of a NURBS, in u (or t) and in v. The knots and degrees decide how many points there must be.
        std::array<int32_t, 2> degrees{};
        std::array<std::vector<double>, 2> knots{};
        std::vector<std::array<double, 4>> points{};
    };

    virtual ~Host() = default;

    // The ids of each body's faces.
    virtual std::vector<std::vector<Id>> bodies() = 0;
    virtual Face face(Id face) = 0;
    virtual Edge edge(Id edge) = 0;
    virtual Point surface_point(Id face, Uv uv) = 0;
    virtual Point curve_point(Id edge, double t) = 0;

    // Needed if an edge has vertices.
    virtual std::optional<Vertex> vertex(Id /*vertex*/) { return {}; }
    virtual std::optional<std::array<Point, 2>> surface_derivatives(Id /*face*/, Uv /*uv*/) { return {}; }
    virtual std::optional<Point> curve_derivative(Id /*edge*/, double /*t*/) { return {}; }
    virtual std::optional<Uv> pcurve_point(Id /*face*/, EdgeUse /*use*/, double /*t*/) { return {}; }
    virtual std::optional<Uv> surface_closest(Id /*face*/, Point /*point*/, Uv /*guess*/) { return {}; }
    virtual std::optional<double> curve_closest(Id /*edge*/, Point /*point*/, double /*guess*/) { return {}; }
    virtual std::optional<Exact> exact_surface(Id /*face*/) { return {}; }
    virtual std::optional<Exact> exact_curve(Id /*edge*/) { return {}; }
};

namespace detail {

// Where the innermost call on this thread keeps what a callback threw. Callbacks run on the calling thread.
inline std::exception_ptr *&thrown() noexcept {
    static thread_local std::exception_ptr *place = nullptr;
    return place;
}

// Runs the body of a callback, unless an earlier one has thrown.
template <typename Body> mf_status shielded(Body &&body) noexcept {
    std::exception_ptr *const place = thrown();
    try {
        return place != nullptr && *place ? MF_CALLBACK_FAILED : body();
    } catch (...) {
        if (place != nullptr) {
            *place = std::current_exception();
        }
        return MF_CALLBACK_FAILED;
    }
}

template <typename Struct> Struct sized() noexcept {
    Struct value{};
    value.struct_size = sizeof value;
    return value;
}

template <typename Function, typename... Arguments> void call(Function function, Arguments... arguments) {
    mf_error error = sized<mf_error>();
    std::exception_ptr caught;
    std::exception_ptr *const outer = std::exchange(thrown(), &caught);
    const mf_status status = function(arguments..., &error);
    thrown() = outer;
    if (caught) {
        std::rethrow_exception(caught);
    }
    if (status != MF_OK) {
        throw Error(status, error.message);
    }
}

template <typename Info, typename Function, typename... Arguments> Info ask(Function function, Arguments... arguments) {
    Info info = sized<Info>();
    call(function, arguments..., &info);
    return info;
}

inline const char *text(const std::string &text) {
    if (text.find('\0') != std::string::npos) {
        throw Error(MF_BAD_ARGUMENT, "a text holds a zero byte after \"" + std::string(text.c_str()) + '"');
    }
    return text.c_str();
}

template <typename Items> int64_t count(const Items &items) noexcept { return static_cast<int64_t>(items.size()); }

template <typename Item> std::vector<Item> room(int64_t count) { return std::vector<Item>(static_cast<size_t>(count)); }

template <size_t N> const double *flat(const std::vector<std::array<double, N>> &items) noexcept {
    return reinterpret_cast<const double *>(items.data());
}

template <size_t N> double *flat(std::vector<std::array<double, N>> &items) noexcept {
    return reinterpret_cast<double *>(items.data());
}

// What `get` gives for each index below `count`.
template <typename Get> auto each(int64_t count, Get get) {
    std::vector<decltype(get(count))> items;
    for (int64_t index = 0; index < count; ++index) {
        items.push_back(get(index));
    }
    return items;
}

// The kind, and what a NURBS with that many parameters needs. `exact` then points into `given`.
inline void give_spline(const Host::Exact &given, size_t parameters, mf_exact &exact) {
    int64_t needed = 1;
    for (size_t axis = 0; axis < parameters; ++axis) {
        exact.degrees[axis] = given.degrees[axis];
        exact.counts[axis] = static_cast<int32_t>(count(given.knots[axis]) - given.degrees[axis] - 1);
        exact.knots[axis] = given.knots[axis].data();
        needed *= exact.counts[axis];
    }
    if (given.kind == MF_NURBS && needed != count(given.points)) {
        throw Error(MF_BAD_GEOMETRY, "a NURBS has " + std::to_string(given.points.size()) +
                                         " points, but its knots and degrees call for " + std::to_string(needed));
    }
    exact.kind = given.kind;
    exact.points = flat(given.points);
}

// Owns a handle, and what its callbacks need.
template <typename Object, mf_status (*Free)(Object *)> class Owner {
  public:
    Owner(Owner &&other) noexcept : object_(std::exchange(other.object_, nullptr)), kept_(std::move(other.kept_)) {}
    Owner &operator=(Owner &&other) noexcept {
        Owner moved(std::move(other));
        std::swap(object_, moved.object_);
        std::swap(kept_, moved.kept_);
        return *this;
    }
    ~Owner() {
        // An object that is busy cannot be freed, and its callbacks may still run.
        if (Free(object_) != MF_OK) {
            static_cast<void>(kept_.release());
        }
    }

    // For calls of the C interface. It stays this object's.
    Object *get() noexcept { return object_; }
    const Object *get() const noexcept { return object_; }

  protected:
    Owner() = default;

    template <typename Function, typename... Arguments> void make(Function function, Arguments... arguments) {
        call(function, arguments..., &object_);
    }

    void keep(std::shared_ptr<void> needed) {
        if (!kept_) {
            kept_ = std::make_unique<std::vector<std::shared_ptr<void>>>();
        }
        kept_->push_back(std::move(needed));
    }

  private:
    Object *object_ = nullptr;
    std::unique_ptr<std::vector<std::shared_ptr<void>>> kept_;
};

// A Monitor as the table that C takes.
class Watcher {
  public:
    explicit Watcher(const Monitor &monitor) noexcept : table_(sized<mf_monitor>()) {
        table_.user = const_cast<Monitor *>(&monitor);
        table_.progress = [](void *user, const char *stage, int64_t done, int64_t total) noexcept {
            const auto &progress = static_cast<const Monitor *>(user)->progress;
            return shielded([&] { return !progress || progress(stage, done, total) ? MF_OK : MF_CANCELLED; });
        };
        table_.log = [](void *user, const char *message) noexcept {
            const auto &log = static_cast<const Monitor *>(user)->log;
            shielded([&] { return log ? log(message) : void(), MF_OK; });
        };
    }
    const mf_monitor *get() const noexcept { return &table_; }

  private:
    mf_monitor table_;
};

// A Host as the table that C takes.
class Bridge {
  public:
    explicit Bridge(Host &host) noexcept : host_(host) {}

    mf_host table() noexcept {
        mf_host table = sized<mf_host>();
        table.user = this;
        table.body_count = forward<&Bridge::body_count>;
        table.face_count = forward<&Bridge::face_count>;
        table.face_id = forward<&Bridge::face_id>;
        table.face = forward<&Bridge::face>;
        table.use_count = forward<&Bridge::use_count>;
        table.edge_use = forward<&Bridge::edge_use>;
        table.edge = forward<&Bridge::edge>;
        table.vertex = forward<&Bridge::vertex>;
        table.surface_point = forward<&Bridge::surface_point>;
        table.curve_point = forward<&Bridge::curve_point>;
        table.surface_derivatives = forward<&Bridge::surface_derivatives>;
        table.curve_derivative = forward<&Bridge::curve_derivative>;
        table.pcurve_point = forward<&Bridge::pcurve_point>;
        table.surface_closest = forward<&Bridge::surface_closest>;
        table.curve_closest = forward<&Bridge::curve_closest>;
        table.exact_surface = forward<&Bridge::exact_surface>;
        table.exact_curve = forward<&Bridge::exact_curve>;
        // The exception itself tells.
        table.describe_failure = nullptr;
        return table;
    }

  private:
    template <auto Method, typename... Arguments>
    static mf_status forward(void *user, Arguments... arguments) noexcept {
        return shielded([&] { return (static_cast<Bridge *>(user)->*Method)(arguments...); });
    }

    template <typename Item> static const Item &at(const std::vector<Item> &items, int64_t index) {
        return items.at(static_cast<size_t>(index));
    }

    template <typename Value> static mf_status give(Value value, Value *target) { return *target = value, MF_OK; }

    template <size_t N> static mf_status give(const std::array<double, N> &values, double *target) {
        return std::copy(values.begin(), values.end(), target), MF_OK;
    }

    template <typename Value> static mf_status give(const std::optional<Value> &value, double *target) {
        return value ? give(*value, target) : MF_UNAVAILABLE;
    }

    const Host::Face &described(Id id) {
        if (face_id_ != id) {
            face_ = host_.face(id);
            face_id_ = id;
        }
        return face_;
    }

    mf_status body_count(int64_t *bodies) { return give(count(bodies_ = host_.bodies()), bodies); }
    mf_status face_count(int64_t body, int64_t *faces) { return give(count(at(bodies_, body)), faces); }
    mf_status face_id(int64_t body, int64_t index, Id *id) { return give(at(at(bodies_, body), index), id); }
    mf_status use_count(Id id, int64_t loop, int64_t *uses) { return give(count(at(described(id).loops, loop)), uses); }

    mf_status face(Id id, mf_face *info) {
        const Host::Face &face = described(id);
        give(face.u_interval, info->u_interval);
        give(face.v_interval, info->v_interval);
        info->tolerance = face.tolerance;
        info->u_periodic = face.u_periodic;
        info->v_periodic = face.v_periodic;
        info->reversed = face.reversed;
        info->unsorted = face.unsorted;
        return give(count(face.loops), &info->loop_count);
    }

    mf_status edge_use(Id id, int64_t loop, int64_t index, Id *edge, int32_t *reversed) {
        const Host::EdgeUse &use = at(at(described(id).loops, loop), index);
        *reversed = use.reversed;
        return give(use.edge, edge);
    }

    mf_status edge(Id id, mf_edge *info) {
        const Host::Edge edge = host_.edge(id);
        info->has_vertices = edge.vertices.has_value();
        if (edge.vertices) {
            std::copy(edge.vertices->begin(), edge.vertices->end(), info->vertices);
        }
        info->degenerate = edge.degenerate;
        info->tolerance = edge.tolerance;
        return give(edge.interval, info->interval);
    }

    mf_status vertex(Id id, mf_vertex *info) {
        const std::optional<Host::Vertex> vertex = host_.vertex(id);
        if (!vertex) {
            return MF_UNAVAILABLE;
        }
        info->tolerance = vertex->tolerance;
        info->has_no_tolerance = vertex->has_no_tolerance;
        return give(vertex->point, info->point);
    }

    mf_status surface_point(Id id, double u, double v, double *point) {
        return give(host_.surface_point(id, {u, v}), point);
    }

    mf_status curve_point(Id id, double t, double *point) { return give(host_.curve_point(id, t), point); }

    mf_status surface_derivatives(Id id, double u, double v, double *du, double *dv) {
        const auto both = host_.surface_derivatives(id, {u, v});
        return both ? (give((*both)[0], du), give((*both)[1], dv)) : MF_UNAVAILABLE;
    }

    mf_status curve_derivative(Id id, double t, double *dt) { return give(host_.curve_derivative(id, t), dt); }

    mf_status pcurve_point(Id face, Id edge, int32_t reversed, double t, double *uv) {
        return give(host_.pcurve_point(face, {edge, reversed != 0}, t), uv);
    }

    mf_status surface_closest(Id id, const double *point, double *uv) {
        return give(host_.surface_closest(id, {point[0], point[1], point[2]}, {uv[0], uv[1]}), uv);
    }

    mf_status curve_closest(Id id, const double *point, double *t) {
        return give(host_.curve_closest(id, {point[0], point[1], point[2]}, *t), t);
    }

    mf_status exact_surface(Id id, mf_exact *exact) { return give_exact(host_.exact_surface(id), 2, *exact); }
    mf_status exact_curve(Id id, mf_exact *exact) { return give_exact(host_.exact_curve(id), 1, *exact); }

    mf_status give_exact(std::optional<Host::Exact> answer, size_t parameters, mf_exact &exact) {
        if (!answer) {
            return MF_UNAVAILABLE;
        }
        exact_ = std::move(*answer);
        exact.a = exact_.a;
        exact.b = exact_.b;
        for (size_t axis = 0; axis < 3; ++axis) {
            give(exact_.axes[axis], exact.axes + 3 * axis);
        }
        give_spline(exact_, parameters, exact);
        return give(exact_.origin, exact.origin);
    }

    Host &host_;
    std::vector<std::vector<Id>> bodies_;
    std::optional<Id> face_id_;
    Host::Face face_;
    Host::Exact exact_;
};

} // namespace detail

inline std::string version() { return mf_library_version(); }

// Of MF_TRI3, MF_QUAD4 and so on.
inline int64_t node_count(int32_t shape) {
    int64_t count = 0;
    detail::call(mf_shape_get_node_count, shape, &count);
    return count;
}

class Options : public detail::Owner<mf_options, mf_options_free> {
  public:
    Options() { make(mf_options_new); }

    Options &set(const std::string &name, const std::string &value) {
        return detail::call(mf_options_set, get(), detail::text(name), detail::text(value)), *this;
    }
    Options &set(const std::string &name, double value) {
        return detail::call(mf_options_set_number, get(), detail::text(name), value), *this;
    }
    // A seed has more digits than a double.
    template <typename Whole, typename = std::enable_if_t<std::is_integral_v<Whole>>>
    Options &set(const std::string &name, Whole value) {
        return set(name, std::to_string(value));
    }

    std::string value(const std::string &name) const {
        char value[4096];
        detail::call(mf_options_get, get(), detail::text(name), int64_t{sizeof value}, value);
        return value;
    }

    static std::vector<mf_option_info> list() {
        int64_t count = 0;
        detail::call(mf_options_count, &count);
        return detail::each(count, [](int64_t i) { return detail::ask<mf_option_info>(mf_options_describe, i); });
    }
};

class Criteria : public detail::Owner<mf_criteria, mf_criteria_free> {
  public:
    Criteria() : Criteria("crash") {}
    explicit Criteria(const std::string &preset) : Criteria(mf_criteria_new, preset) {}
    static Criteria from_text(const std::string &toml) { return Criteria(mf_criteria_new_from_text, toml); }
    static Criteria from_file(const std::string &path) { return Criteria(mf_criteria_new_from_file, path); }

  private:
    Criteria(decltype(&mf_criteria_new) function, const std::string &text) { make(function, detail::text(text)); }
};

class Geometry;

// What a function for sizes asks for at a point: a size, or else a metric as xx, yy, zz, xy, yz and xz.
struct Wanted {
    double size = 0;
    std::array<double, 6> metric{};
};

class Mesh : public detail::Owner<mf_mesh, mf_mesh_free> {
  public:
    struct Elements {
        std::vector<int32_t> shapes;
        // The nodes of one element after the other.
        std::vector<int64_t> connectivity;
    };
    struct Ties {
        std::vector<int32_t> kinds;
        std::vector<Id> ids;
        std::vector<Uv> parameters;
    };
    struct Facets {
        std::vector<int64_t> elements;
        std::vector<int32_t> sides;
        std::vector<Id> faces;
    };
    struct Labels {
        std::vector<int64_t> ids, parts;
        std::vector<double> thicknesses;
    };

    Mesh() { make(mf_mesh_new); }

    static Mesh from_file(const std::string &path, const Monitor &monitor = {}) {
        return Mesh(mf_mesh_new_from_file, detail::text(path), detail::Watcher(monitor).get());
    }

    void add_nodes(const std::vector<Point> &nodes) {
        detail::call(mf_mesh_add_nodes, get(), detail::count(nodes), detail::flat(nodes));
    }

    void add_elements(int32_t shape, const std::vector<int64_t> &connectivity) {
        const int64_t given = detail::count(connectivity), each = node_count(shape);
        if (given % each != 0) {
            throw Error(MF_BAD_ARGUMENT,
                        std::to_string(given) + " nodes are no whole number of elements of " + std::to_string(each));
        }
        detail::call(mf_mesh_add_elements, get(), shape, 0, given / each, connectivity.data());
    }

    mf_mesh_info info() const { return detail::ask<mf_mesh_info>(mf_mesh_get_info, get()); }

    std::vector<Point> nodes() const {
        auto nodes = detail::room<Point>(info().node_count);
        return detail::call(mf_mesh_get_nodes, get(), detail::count(nodes), detail::flat(nodes)), nodes;
    }

    Elements elements() const {
        const mf_mesh_info sizes = info();
        Elements all{detail::room<int32_t>(sizes.element_count), detail::room<int64_t>(sizes.connectivity_length)};
        detail::call(mf_mesh_get_elements, get(), 0, sizes.element_count, all.shapes.data(), sizes.connectivity_length,
                     all.connectivity.data());
        return all;
    }

    Ties ties() const {
        const int64_t count = info().node_count;
        Ties ties{detail::room<int32_t>(count), detail::room<Id>(count), detail::room<Uv>(count)};
        detail::call(mf_mesh_get_ties, get(), count, ties.kinds.data(), ties.ids.data(), detail::flat(ties.parameters));
        return ties;
    }

    std::vector<Id> faces() const {
        auto faces = detail::room<Id>(info().element_count);
        return detail::call(mf_mesh_get_faces, get(), detail::count(faces), faces.data()), faces;
    }

    Facets facets() const {
        const int64_t count = info().facet_count;
        Facets all{detail::room<int64_t>(count), detail::room<int32_t>(count), detail::room<Id>(count)};
        detail::call(mf_mesh_get_facets, get(), 0, count, all.elements.data(), all.sides.data(), all.faces.data());
        return all;
    }

    Mesh filled(const Options &options = {}, const Monitor &monitor = {}) const {
        return Mesh(mf_mesh_new_filled, get(), options.get(), detail::Watcher(monitor).get());
    }

    std::vector<int64_t> node_ids() const {
        auto ids = detail::room<int64_t>(info().node_count);
        return detail::call(mf_mesh_get_node_ids, get(), detail::count(ids), ids.data()), ids;
    }

    Labels element_labels() const {
        const int64_t count = info().element_count;
        Labels all{detail::room<int64_t>(count), detail::room<int64_t>(count), detail::room<double>(count)};
        detail::call(mf_mesh_get_element_labels, get(), count, all.ids.data(), all.parts.data(),
                     all.thicknesses.data());
        return all;
    }

    std::vector<mf_removed_info> removed() const {
        return list<mf_removed_info>(mf_mesh_get_removed, info().removed_count);
    }
    std::vector<mf_part_info> parts() const { return list<mf_part_info>(mf_mesh_get_part, info().part_count); }
    std::vector<mf_set_info> sets() const { return list<mf_set_info>(mf_mesh_get_set, info().set_count); }

    std::vector<int64_t> set_members(int64_t set) const {
        auto members = detail::room<int64_t>(detail::ask<mf_set_info>(mf_mesh_get_set, get(), set).member_count);
        return detail::call(mf_mesh_get_set_members, get(), set, 0, detail::count(members), members.data()), members;
    }

    void add_set(const std::string &name, int32_t kind, const std::vector<int64_t> &members) {
        detail::call(mf_mesh_add_set, get(), detail::text(name), kind, 0, detail::count(members), members.data());
    }

    void set_parts(const std::vector<Id> &ids) {
        detail::call(mf_mesh_set_parts, get(), detail::count(ids), ids.data());
    }

    void append(const Mesh &source, const std::string &name, const Point &point = {}, const Point &x_axis = {1, 0, 0},
                const Point &y_axis = {0, 1, 0}, const Point &z_axis = {0, 0, 1}) {
        detail::call(mf_mesh_append, get(), source.get(), detail::text(name), point.data(), x_axis.data(),
                     y_axis.data(), z_axis.data());
    }

    // The number of components follows from that of the values.
    void set_field(const std::string &name, int32_t kind, const std::vector<double> &values) {
        const int64_t given = detail::count(values),
                      count = kind == MF_SET_OF_NODES ? info().node_count : info().element_count;
        if (count == 0 || given % count != 0) {
            throw Error(MF_BAD_ARGUMENT,
                        std::to_string(given) + " values are not as many for each of " + std::to_string(count));
        }
        detail::call(mf_mesh_set_field, get(), detail::text(name), kind, static_cast<int32_t>(given / count), count,
                     values.data());
    }

    std::vector<mf_field_info> fields() const { return list<mf_field_info>(mf_mesh_get_field, info().field_count); }

    std::vector<double> field_values(const std::string &name, int32_t kind = MF_SET_OF_NODES) const {
        std::vector<double> values;
        for (const mf_field_info &field : fields()) {
            if (field.name == name && field.kind == kind) {
                values = detail::room<double>(field.item_count * field.components);
            }
        }
        detail::call(mf_mesh_get_field_values, get(), detail::text(name), kind, detail::count(values), values.data());
        return values;
    }

    // -1 for a point that is outside.
    std::vector<int64_t> locate(const std::vector<Point> &points, const Options &options = {}) const {
        std::vector<int64_t> all(points.size());
        return detail::call(mf_mesh_locate, get(), detail::count(points), detail::flat(points), options.get(), 0,
                            all.data()),
               all;
    }

    void transfer_from(const Mesh &source, const Options &options = {}, const Monitor &monitor = {}) {
        detail::call(mf_mesh_transfer_from, get(), source.get(), options.get(), detail::Watcher(monitor).get());
    }

    mf_estimate_info estimate(const std::string &field, const Options &options = {}, const Monitor &monitor = {}) {
        return detail::ask<mf_estimate_info>(mf_mesh_estimate, get(), detail::text(field), options.get(),
                                             detail::Watcher(monitor).get());
    }

    Mesh remeshed(const Geometry *part = nullptr, const Options &options = {}, const Monitor &monitor = {}) const {
        return Mesh(mf_mesh_new_remeshed, get(), handle_of(part), options.get(), detail::Watcher(monitor).get());
    }

    Mesh refined(const std::optional<std::string> &marked = {}, const Geometry *part = nullptr,
                 const Options &options = {}, const Monitor &monitor = {}) const {
        return Mesh(mf_mesh_new_refined, get(), marked ? detail::text(*marked) : nullptr, handle_of(part),
                    options.get(), detail::Watcher(monitor).get());
    }

    Mesh damaged(const std::string &field, const Options &options = {}, const Monitor &monitor = {}) const {
        return Mesh(mf_mesh_new_damaged, get(), detail::text(field), options.get(), detail::Watcher(monitor).get());
    }

    static Mesh from_patches(const Geometry &geometry) { return Mesh(mf_mesh_new_from_patches, handle_of(&geometry)); }

    static Mesh from_facets(const Geometry &geometry) { return Mesh(mf_mesh_new_from_facets, handle_of(&geometry)); }

    static Mesh from_voxels(const Geometry &geometry, const Options &options = {}, const Monitor &monitor = {}) {
        return Mesh(mf_mesh_new_from_voxels, handle_of(&geometry), options.get(), detail::Watcher(monitor).get());
    }

    static Mesh from_sizes(const Geometry &geometry, std::function<Wanted(Point)> function, const Options &options = {},
                           const Monitor &monitor = {}) {
        const mf_size_callback ask = [](void *user, const double *point, double *size, double *metric,
                                        mf_error *) noexcept {
            return detail::shielded([&] {
                const Wanted wanted =
                    (*static_cast<std::function<Wanted(Point)> *>(user))({point[0], point[1], point[2]});
                return *size = wanted.size, std::copy(wanted.metric.begin(), wanted.metric.end(), metric), MF_OK;
            });
        };
        return Mesh(mf_mesh_new_from_sizes, handle_of(&geometry), ask, &function, options.get(),
                    detail::Watcher(monitor).get());
    }

    void write(const std::string &path, const Options &options = {}, const Monitor &monitor = {}) const {
        detail::call(mf_mesh_write, get(), detail::text(path), options.get(), detail::Watcher(monitor).get());
    }

    void write_drawing(const std::string &path, const Options &options = {}, const Monitor &monitor = {}) const {
        detail::call(mf_mesh_write_drawing, get(), detail::text(path), options.get(), detail::Watcher(monitor).get());
    }

  private:
    friend class Modes;
    friend class Study;

    static const mf_geometry *handle_of(const Geometry *part) noexcept;

    template <typename Function, typename First, typename... Rest> Mesh(Function function, First first, Rest... rest) {
        make(function, first, rest...);
    }

    template <typename Info, typename Function> std::vector<Info> list(Function function, int64_t count) const {
        return detail::each(count, [&](int64_t index) { return detail::ask<Info>(function, get(), index); });
    }
};

struct ElementScores {
    std::vector<double> values;
    // MF_FLAGGED and MF_FAILED.
    std::vector<int32_t> marks;
};

class Check : public detail::Owner<mf_check, mf_check_free> {
  public:
    explicit Check(const Mesh &mesh, const Criteria &criteria = {}, const Options &options = {}) {
        make(mf_check_new, mesh.get(), criteria.get(), options.get());
    }

    // A template, so that `Check(mesh, {})` still means the default criteria.
    template <typename Background, typename = std::enable_if_t<std::is_same_v<Background, Mesh>>>
    Check(const Mesh &mesh, const Background &background, const Criteria &criteria = {}, const Options &options = {}) {
        make(mf_check_new_with_sizes, mesh.get(), background.get(), criteria.get(), options.get());
    }

    mf_check_info info() const { return detail::ask<mf_check_info>(mf_check_get_info, get()); }

    std::vector<mf_failure_info> failures() const {
        return detail::each(info().failure_count, [&](int64_t index) { return failure(index); });
    }

    std::vector<int64_t> failure_elements(int64_t index) const {
        auto all = detail::room<int64_t>(failure(index).element_count);
        return detail::call(mf_check_get_failure_elements, get(), index, 0, detail::count(all), all.data()), all;
    }

    ElementScores element_scores() const {
        const int64_t count = info().element_count;
        ElementScores all{detail::room<double>(count), detail::room<int32_t>(count)};
        return detail::call(mf_check_get_element_scores, get(), count, all.values.data(), all.marks.data()), all;
    }

    void write_mesh(const std::string &path, const Options &options = {}, const Monitor &monitor = {}) const {
        detail::call(mf_check_write_mesh, get(), detail::text(path), options.get(), detail::Watcher(monitor).get());
    }

    void write_failed(const std::string &path, const Options &options = {}, const Monitor &monitor = {}) const {
        detail::call(mf_check_write_failed, get(), detail::text(path), options.get(), detail::Watcher(monitor).get());
    }

    void write_report(const std::string &path, const Monitor &monitor = {}) const {
        detail::call(mf_check_write_report, get(), detail::text(path), detail::Watcher(monitor).get());
    }

  private:
    friend class Study;

    Check(const mf_study *study, int64_t candidate) { make(mf_study_get_check, study, candidate); }

    mf_failure_info failure(int64_t index) const {
        return detail::ask<mf_failure_info>(mf_check_get_failure, get(), index);
    }
};

class Profile : public detail::Owner<mf_profile, mf_profile_free> {
  public:
    Profile() { make(mf_profile_new); }

    Profile &start(double x, double y) { return detail::call(mf_profile_start, get(), x, y), *this; }
    Profile &add_line(double x, double y) { return detail::call(mf_profile_add_line, get(), x, y), *this; }
    Profile &add_arc(double through_x, double through_y, double x, double y) {
        return detail::call(mf_profile_add_arc, get(), through_x, through_y, x, y), *this;
    }
    Profile &add_spline(const std::vector<Uv> &places) {
        return detail::call(mf_profile_add_spline, get(), detail::count(places), detail::flat(places)), *this;
    }
    Profile &add_circle(double x, double y, double radius) {
        return detail::call(mf_profile_add_circle, get(), x, y, radius), *this;
    }
};

class Model : public detail::Owner<mf_model, mf_model_free> {
  public:
    static Model box(const Point &corner, const Point &opposite) {
        return made(mf_model_new_box, corner.data(), opposite.data());
    }
    static Model cylinder(const Point &centre, const Point &axis, double radius) {
        return made(mf_model_new_cylinder, centre.data(), axis.data(), radius);
    }
    static Model cone(const Point &centre, const Point &axis, double radius, double top_radius) {
        return made(mf_model_new_cone, centre.data(), axis.data(), radius, top_radius);
    }
    static Model sphere(const Point &centre, double radius) { return made(mf_model_new_sphere, centre.data(), radius); }
    static Model torus(const Point &centre, const Point &axis, double radius, double tube_radius) {
        return made(mf_model_new_torus, centre.data(), axis.data(), radius, tube_radius);
    }
    static Model extrusion(const Profile &profile, const Point &vector) {
        return made(mf_model_new_extrusion, profile.get(), vector.data());
    }
    static Model revolution(const Profile &profile, double degrees = 360) {
        return made(mf_model_new_revolution, profile.get(), degrees);
    }
    static Model nurbs_face(const Host::Exact &surface, const Profile *outline = nullptr) {
        mf_exact exact = detail::sized<mf_exact>();
        detail::give_spline(surface, 2, exact);
        return made(mf_model_new_nurbs_face, &exact, outline ? outline->get() : nullptr);
    }
    static Model from_file(const std::string &path) { return made(mf_model_new_from_file, detail::text(path)); }

    Model copy() const { return made(mf_model_new_copy, get()); }

    // By MF_UNION, MF_INTERSECTION or MF_DIFFERENCE.
    Model &combine(int32_t operation, const Model &other) {
        return detail::call(mf_model_combine, get(), operation, other.get()), *this;
    }
    Model &translate(const Point &vector) { return detail::call(mf_model_translate, get(), vector.data()), *this; }
    Model &rotate(const Point &point, const Point &axis, double degrees) {
        return detail::call(mf_model_rotate, get(), point.data(), axis.data(), degrees), *this;
    }
    Model &scale(const Point &factors) { return detail::call(mf_model_scale, get(), factors.data()), *this; }
    Model &mirror(const Point &point, const Point &normal) {
        return detail::call(mf_model_mirror, get(), point.data(), normal.data()), *this;
    }
    Model &transform(const Point &point, const Point &x_axis, const Point &y_axis, const Point &z_axis) {
        return detail::call(mf_model_transform, get(), point.data(), x_axis.data(), y_axis.data(), z_axis.data()),
               *this;
    }

    std::vector<int32_t> classify(const std::vector<Point> &points) const {
        std::vector<int32_t> locations(points.size());
        detail::call(mf_model_classify, get(), detail::count(points), detail::flat(points), locations.data());
        return locations;
    }

    mf_model_info info(const Monitor &monitor = {}) const {
        return detail::ask<mf_model_info>(mf_model_get_info, get(), detail::Watcher(monitor).get());
    }

  private:
    Model() = default;

    template <typename Function, typename... Arguments> static Model made(Function function, Arguments... arguments) {
        Model model;
        return model.make(function, arguments...), std::move(model);
    }
};

class Geometry : public detail::Owner<mf_geometry, mf_geometry_free> {
  public:
    // The host must outlive this object. References and studies need neither.
    explicit Geometry(Host &host, const Options &options = {}, const Monitor &monitor = {}) {
        const auto bridge = std::make_shared<detail::Bridge>(host);
        read(bridge->table(), bridge, options, monitor);
    }

    // From a table of the C interface. `owner`, which may be null, is kept for as long as the table is needed.
    Geometry(const mf_host &table, std::shared_ptr<void> owner, const Options &options = {},
             const Monitor &monitor = {}) {
        read(table, std::move(owner), options, monitor);
    }

    explicit Geometry(const Mesh &facets, const Options &options = {}, const Monitor &monitor = {}) {
        make(mf_geometry_new_from_mesh, facets.get(), options.get(), detail::Watcher(monitor).get());
    }

    explicit Geometry(const Model &model, const Options &options = {}, const Monitor &monitor = {}) {
        make(mf_geometry_new_from_model, model.get(), options.get(), detail::Watcher(monitor).get());
    }

    mf_geometry_info info() const { return detail::ask<mf_geometry_info>(mf_geometry_get_info, get()); }

    std::vector<mf_fault_info> faults(const Monitor &monitor = {}) const {
        struct List : detail::Owner<mf_faults, mf_faults_free> {
            using Owner::make;
        } list;
        list.make(mf_faults_new, get(), detail::Watcher(monitor).get());
        int64_t count = 0;
        detail::call(mf_faults_count, list.get(), &count);
        return detail::each(
            count, [&](int64_t index) { return detail::ask<mf_fault_info>(mf_faults_get, list.get(), index); });
    }

    Geometry healed(const Options &options = {}, const Monitor &monitor = {}) const {
        Geometry copy;
        copy.make(mf_geometry_new_healed, get(), options.get(), detail::Watcher(monitor).get());
        return copy;
    }

    void write_drawing(const std::string &path, const Options &options = {}, const Monitor &monitor = {}) const {
        detail::call(mf_geometry_write_drawing, get(), detail::text(path), options.get(),
                     detail::Watcher(monitor).get());
    }

  private:
    friend class Addendum;
    Geometry() = default;

    void read(const mf_host &table, std::shared_ptr<void> owner, const Options &options, const Monitor &monitor) {
        keep(std::move(owner));
        make(mf_geometry_new, &table, options.get(), detail::Watcher(monitor).get());
    }
};

inline const mf_geometry *Mesh::handle_of(const Geometry *part) noexcept { return part ? part->get() : nullptr; }

class Addendum : public detail::Owner<mf_addendum, mf_addendum_free> {
  public:
    explicit Addendum(const Geometry &part, const Options &options = {}, const Monitor &monitor = {}) {
        make(mf_addendum_new, part.get(), options.get(), detail::Watcher(monitor).get());
    }

    mf_addendum_info info() const { return detail::ask<mf_addendum_info>(mf_addendum_get_info, get()); }
    void label(Mesh &mesh) const { detail::call(mf_addendum_label, get(), mesh.get()); }

    Geometry geometry() const {
        Geometry face;
        face.make(mf_geometry_new_from_addendum, get());
        return face;
    }
};

class Modes : public detail::Owner<mf_modes, mf_modes_free> {
  public:
    explicit Modes(const Geometry &geometry, const Options &options = {}, const Monitor &monitor = {}) {
        make(mf_modes_new, geometry.get(), options.get(), detail::Watcher(monitor).get());
    }

    Modes(const Geometry &geometry, const Mesh &mesh, const Options &options = {}, const Monitor &monitor = {}) {
        make(mf_modes_new_from_mesh, geometry.get(), mesh.get(), options.get(), detail::Watcher(monitor).get());
    }

    std::vector<double> frequencies() const {
        auto values = detail::room<double>(detail::ask<mf_modes_info>(mf_modes_get_info, get()).mode_count);
        return detail::call(mf_modes_get_frequencies, get(), detail::count(values), values.data()), values;
    }

    Mesh mesh() const { return Mesh(mf_modes_get_mesh, get()); }
};

class Reference : public detail::Owner<mf_reference, mf_reference_free> {
  public:
    explicit Reference(const Geometry &geometry, const Options &options = {}, const Monitor &monitor = {}) {
        make(mf_reference_new, geometry.get(), options.get(), detail::Watcher(monitor).get());
    }

    mf_reference_info info() const { return detail::ask<mf_reference_info>(mf_reference_get_info, get()); }
    mf_line_info line(int64_t index) const { return detail::ask<mf_line_info>(mf_reference_get_line, get(), index); }

    std::vector<Point> points(int64_t index) const {
        auto points = detail::room<Point>(line(index).point_count);
        return detail::call(mf_reference_get_points, get(), index, detail::count(points), detail::flat(points)), points;
    }

    void add_edge(Id edge, double weight = 1) { detail::call(mf_reference_add_edge, get(), edge, weight); }
    void suppress_edge(Id edge) { detail::call(mf_reference_suppress_edge, get(), edge); }
    void weight_edge(Id edge, double weight) { detail::call(mf_reference_weight_edge, get(), edge, weight); }
    void weight_by_modes(const Modes &modes, const Options &options = {}, const Monitor &monitor = {}) {
        detail::call(mf_reference_weight_by_modes, get(), modes.get(), options.get(), detail::Watcher(monitor).get());
    }
    void add_polyline(const std::vector<Point> &points, double weight = 1) {
        detail::call(mf_reference_add_polyline, get(), detail::count(points), detail::flat(points), weight);
    }
    void clear() { detail::call(mf_reference_clear, get()); }
    void keep_edge(Id edge) { detail::call(mf_reference_keep_edge, get(), edge); }
    void fix_point(const Point &point) { detail::call(mf_reference_fix_point, get(), point.data()); }
    void size_face(Id face, double size) { detail::call(mf_reference_size_face, get(), face, size); }
    void size_edge(Id edge, double size) { detail::call(mf_reference_size_edge, get(), edge, size); }
    void size_near(const Point &centre, double radius, double size) {
        detail::call(mf_reference_size_near, get(), centre.data(), radius, size);
    }
    void edit_from_file(const std::string &path) {
        detail::call(mf_reference_edit_from_file, get(), detail::text(path));
    }
    void write(const std::string &path) const { detail::call(mf_reference_write, get(), detail::text(path)); }

    void write_drawing(const std::string &path, const Options &options = {}, const Monitor &monitor = {}) const {
        detail::call(mf_reference_write_drawing, get(), detail::text(path), options.get(),
                     detail::Watcher(monitor).get());
    }
};

// A host's mesher, with the parameters that a study may vary. Study::add_mesher checks and copies it.
struct Mesher {
    struct Parameter {
        std::string name;
        double min = 0, max = 0, first = 0;
        bool is_integer = false;
    };

    std::string name;
    // Gets the target size, and a value for each parameter. The nodes and elements of its result are the candidate.
    std::function<Mesh(double size, const std::vector<double> &values)> mesh;
    std::vector<Parameter> parameters{};

    Mesher &add_real(std::string parameter, double min, double max, double first) {
        return parameters.push_back({std::move(parameter), min, max, first, false}), *this;
    }
    Mesher &add_integer(std::string parameter, int32_t min, int32_t max, int32_t first) {
        return parameters.push_back({std::move(parameter), 1.0 * min, 1.0 * max, 1.0 * first, true}), *this;
    }
};

class Study : public detail::Owner<mf_study, mf_study_free> {
  public:
    explicit Study(const Reference &reference, const Criteria &criteria = {}, const Options &options = {}) {
        make(mf_study_new, reference.get(), criteria.get(), options.get());
    }

    void add_mesh(const std::string &name, const Mesh &mesh) {
        detail::call(mf_study_add_mesh, get(), detail::text(name), mesh.get());
    }

    void add_mesher(Mesher mesher) {
        const auto copy = std::make_shared<Mesher>(std::move(mesher));
        mf_mesher *made = nullptr;
        detail::call(mf_mesher_new, detail::text(copy->name), copy->mesh ? run_mesher : nullptr, copy.get(), &made);
        const std::unique_ptr<mf_mesher, decltype(&mf_mesher_free)> owner(made, mf_mesher_free);
        for (const auto &[name, min, max, first, is_integer] : copy->parameters) {
            if (is_integer) {
                const auto whole = [](double value) { return static_cast<int32_t>(value); };
                detail::call(mf_mesher_add_integer, made, detail::text(name), whole(min), whole(max), whole(first));
            } else {
                detail::call(mf_mesher_add_real, made, detail::text(name), min, max, first);
            }
        }
        keep(copy);
        detail::call(mf_study_add_mesher, get(), made);
    }

    void add_external(const std::string &mesher, const std::optional<std::string> &part = {}) {
        detail::call(mf_study_add_external, get(), detail::text(mesher), part ? detail::text(*part) : nullptr);
    }

    void add_sizes(const Mesh &background, const Monitor &monitor = {}) {
        detail::call(mf_study_add_sizes, get(), background.get(), detail::Watcher(monitor).get());
    }

    void store_in(const std::string &folder) { detail::call(mf_study_store_in, get(), detail::text(folder)); }
    void run(const Monitor &monitor = {}) { detail::call(mf_study_run, get(), detail::Watcher(monitor).get()); }
    mf_study_info info() const { return detail::ask<mf_study_info>(mf_study_get_info, get()); }

    // Throws MF_NO_MESH if no candidate is valid.
    int64_t selected() const {
        const mf_study_info outcome = info();
        if (outcome.selected < 0) {
            const std::string why = outcome.candidate_count > 0 ? candidate(0).reason : "the study has not run";
            throw Error(MF_NO_MESH, "no candidate is valid: " + why);
        }
        return outcome.selected;
    }

    mf_candidate_info candidate(int64_t index) const {
        return detail::ask<mf_candidate_info>(mf_study_get_candidate, get(), index);
    }

    std::vector<mf_parameter_info> parameters(int64_t index) const {
        return detail::each(candidate(index).parameter_count, [&](int64_t parameter) {
            return detail::ask<mf_parameter_info>(mf_study_get_parameter, get(), index, parameter);
        });
    }

    std::vector<mf_stage_info> stages() const {
        return detail::each(info().stage_count, [&](int64_t index) {
            return detail::ask<mf_stage_info>(mf_study_get_stage, get(), index);
        });
    }

    Mesh mesh(int64_t index) const { return Mesh(mf_study_get_mesh, get(), index); }
    Check check(int64_t index) const { return Check(get(), index); }

    ElementScores element_scores(int64_t index) const {
        const int64_t count = candidate(index).element_count;
        ElementScores all{detail::room<double>(count), detail::room<int32_t>(count)};
        return detail::call(mf_study_get_element_scores, get(), index, count, all.values.data(), all.marks.data()), all;
    }

    void write_mesh(int64_t index, const std::string &path, const Monitor &monitor = {}) const {
        detail::call(mf_study_write_mesh, get(), index, detail::text(path), detail::Watcher(monitor).get());
    }

    void write_report(const std::string &path, const Monitor &monitor = {}) const {
        detail::call(mf_study_write_report, get(), detail::text(path), detail::Watcher(monitor).get());
    }

    static void write_stored_report(const std::string &folder, const std::string &path, const Monitor &monitor = {}) {
        detail::call(mf_study_write_stored_report, detail::text(folder), detail::text(path),
                     detail::Watcher(monitor).get());
    }

  private:
    static void copy(const Mesh &mesh, mf_mesh *target) {
        const std::vector<Point> nodes = mesh.nodes();
        detail::call(mf_mesh_add_nodes, target, detail::count(nodes), detail::flat(nodes));
        const Mesh::Elements elements = mesh.elements();
        const int64_t *connectivity = elements.connectivity.data();
        for (auto first = elements.shapes.begin(), end = first; first != elements.shapes.end(); first = end) {
            end = std::find_if(first, elements.shapes.end(), [&](int32_t shape) { return shape != *first; });
            detail::call(mf_mesh_add_elements, target, *first, 0, end - first, connectivity);
            connectivity += (end - first) * node_count(*first);
        }
    }

    static mf_status run_mesher(void *user, double size, const double *values, mf_mesh *mesh,
                                mf_error *error) noexcept {
        const auto fail = [&](std::string_view reason) {
            error->message[reason.copy(error->message, sizeof error->message - 1)] = '\0';
            return MF_CALLBACK_FAILED;
        };
        const Mesher &mesher = *static_cast<const Mesher *>(user);
        try {
            return copy(mesher.mesh(size, {values, values + mesher.parameters.size()}), mesh), MF_OK;
        } catch (const std::exception &exception) {
            return fail(exception.what());
        } catch (...) {
            return fail("it threw something that is no std::exception");
        }
    }
};

} // namespace meshfront

#endif
