// meshfront.hpp: each class, and an exception from each callback.
#include <fstream>
#include <set>

#include "shapes.hpp"

namespace {

static_assert(!std::is_copy_constructible_v<mf::Mesh> && std::is_nothrow_move_constructible_v<mf::Study>);
static_assert(!std::is_constructible_v<mf::Geometry, Patch>, "a temporary host would dangle");

bool holds(const std::string &path, const std::string &words) {
    std::string text;
    return std::getline(std::ifstream(path), text, '\0') && text.find(words) != std::string::npos;
}

template <typename Work> bool is_refused(mf_status status, const std::string &words, Work work) {
    try {
        work();
    } catch (const mf::Error &error) {
        return error.status() == status && std::string(error.what()).find(words) != std::string::npos;
    }
    return false;
}

// No std::exception, as those of many kernels are not.
struct KernelFault {
    long call;
};

// A plate of 10 by 10 with every optional answer, of which one throws.
class Plate : public Patch {
  public:
    Plate() : Patch(rectangle(10, 10)) {}

    long calls = 0, throwing_call = 0;
    std::set<std::string> asked;
    size_t lost_points = 0;

    std::vector<std::vector<mf::Id>> bodies() override { return count(__func__), Patch::bodies(); }
    Face face(mf::Id id) override { return count(__func__), Patch::face(id); }
    Edge edge(mf::Id id) override { return count(__func__), Edge{{0, 1}, {{id, (id + 1) % 4}}}; }
    std::optional<Vertex> vertex(mf::Id id) override { return count(__func__), Vertex{at(along(id, 0))}; }
    mf::Point surface_point(mf::Id, mf::Uv uv) override { return count(__func__), at(uv); }
    mf::Point curve_point(mf::Id id, double t) override { return count(__func__), at(along(id, t)); }
    std::optional<std::array<mf::Point, 2>> surface_derivatives(mf::Id, mf::Uv) override {
        return count(__func__), std::array{at({1, 0}), at({0, 1})};
    }
    std::optional<mf::Point> curve_derivative(mf::Id id, double) override {
        return count(__func__), at({along(id, 1)[0] - along(id, 0)[0], along(id, 1)[1] - along(id, 0)[1]});
    }
    std::optional<mf::Uv> pcurve_point(mf::Id, EdgeUse use, double t) override {
        return count(__func__), along(use.edge, t);
    }
    std::optional<mf::Uv> surface_closest(mf::Id, mf::Point point, mf::Uv) override {
        return count(__func__), mf::Uv{point[0] / 10, point[1] / 10};
    }
    std::optional<double> curve_closest(mf::Id id, mf::Point point, double) override {
        return count(__func__), std::hypot(point[0] / 10 - along(id, 0)[0], point[1] / 10 - along(id, 0)[1]);
    }
    std::optional<Exact> exact_surface(mf::Id) override { return count(__func__), std::nullopt; }
    std::optional<Exact> exact_curve(mf::Id id) override {
        Exact line{MF_NURBS, {}, {}, 0, 0, {1}, {{{0, 0, 1, 1}}}, {{0, 0, 0, 1}, {10, 0, 0, 1}}};
        line.points.resize(2 - lost_points);
        return count(__func__), id == 0 ? std::optional(line) : std::nullopt;
    }

  private:
    static mf::Point at(mf::Uv uv) { return {10 * uv[0], 10 * uv[1], 0}; }

    void count(const char *callback) {
        asked.insert(callback);
        if (++calls == throwing_call) {
            throw KernelFault{calls};
        }
    }
};

mf::Options options_for(int candidates) {
    return std::move(mf::Options().set("size", 5).set("candidates", candidates));
}

int64_t elements_on(Plate &plate, const mf::Monitor &monitor = {}) {
    const mf::Geometry geometry(plate, options_for(1), monitor);
    mf::Study study(mf::Reference(geometry, {}, monitor), {}, options_for(1));
    study.run(monitor);
    return study.candidate(study.selected()).element_count;
}

void each_callback_throws_and_the_caller_gets_the_same() {
    Plate sound;
    CHECK(elements_on(sound, {nullptr, [](std::string_view) { CHECK(!"nothing needs repair"); }}) == 4);
    CHECK(sound.asked.size() == 13);
    for (long call = 1; call <= sound.calls; ++call) {
        Plate plate;
        plate.throwing_call = call;
        try {
            elements_on(plate);
            CHECK(!"it throws");
        } catch (const KernelFault &fault) {
            CHECK(fault.call == call && plate.calls == call);
        }
    }
    sound.lost_points = 1;
    CHECK(is_refused(MF_BAD_GEOMETRY, "call for 2", [&] { elements_on(sound); }));
}

void a_monitor_cancels_or_throws() {
    Plate plate;
    CHECK(is_refused(MF_CANCELLED, "cancelled", [&] { elements_on(plate, {[](auto...) { return false; }}); }));
    const auto throwing = [](std::string_view stage, auto...) {
        // A call that fails within a callback is that callback's own affair.
        CHECK(is_refused(MF_BAD_ARGUMENT, "sise", [] { mf::Options().set("sise", 1); }));
        return stage == "meshing and scoring" ? throw mf::Error(77, "mine") : true;
    };
    CHECK(is_refused(77, "mine", [&] { elements_on(plate, {throwing}); }));
}

mf::Mesh grid(int64_t count) {
    mf::Mesh mesh;
    for (int64_t j = 0; j <= count; ++j) {
        for (int64_t i = 0; i <= count; ++i) {
            const int64_t node = j * (count + 1) + i;
            mesh.add_nodes({{10.0 * double(i) / double(count), 10.0 * double(j) / double(count), 0}});
            if (i == 1 && j == 1) {
                mesh.add_elements(MF_TRI3, {0, 1, node, 0, node, node - 1});
            } else if (i > 0 && j > 0) {
                mesh.add_elements(MF_QUAD4, {node - count - 2, node - count - 1, node, node - 1});
            }
        }
    }
    return mesh;
}

void a_mesher_that_throws_costs_one_candidate() {
    const mf::Options options = options_for(3);
    mf::Study study(mf::Reference(mf::Geometry(grid(1), options)), {}, options);
    const auto mesh = [calls = 0](double size, const std::vector<double> &values) mutable {
        CHECK(size == 5 && values.size() == 2);
        if (++calls == 2) {
            throw std::runtime_error(std::string(2000, 'x'));
        }
        return calls == 3 ? throw KernelFault{3} : grid(static_cast<int64_t>(values[0]));
    };
    CHECK(is_refused(MF_BAD_ARGUMENT, "callback is null", [&] { study.add_mesher({"none", nullptr}); }));
    CHECK(is_refused(MF_BAD_ARGUMENT, "wide", [&] {
        study.add_mesher(mf::Mesher{"", mesh}.add_real("wide", 2, 1, 1));
    }));
    CHECK(is_refused(MF_NO_MESH, "has not run", [&] { study.selected(); }));
    study.add_mesher(mf::Mesher{"grid", mesh}.add_integer("count", 2, 5, 3).add_real("unused", 0, 1, 0.5));
    mf::Study moved = std::move(study);
    CHECK(is_refused(MF_BAD_ARGUMENT, "study is null", [&] { study.run(); }));
    moved.run();
    CHECK(std::string(moved.stages().back().name) == "scoring");
    CHECK(moved.selected() == 0 && moved.parameters(0)[0].value == 3 && moved.element_scores(0).values.size() == 10);
    CHECK(moved.mesh(0).elements().connectivity == grid(3).elements().connectivity);
    CHECK(std::string(moved.candidate(1).reason).find("xxx") != std::string::npos);
    CHECK(std::string(moved.candidate(2).reason).find("no std::exception") != std::string::npos);
    CHECK(is_refused(78, "candidate", [&] {
        moved.add_external("idle.toml"),
            moved.run({nullptr, [](auto message) { throw mf::Error(78, std::string(message)); }});
    }));
}

void options_and_texts() {
    mf::Options options;
    options.set("seed", UINT64_MAX).set("size", 2.5).set("elements", "tri");
    CHECK(options.value("seed") == "18446744073709551615" && options.value("size") == "2.5");
    CHECK(std::string(mf::Options::list().at(0).name) == "size" && mf::version().at(1) == '.');
    CHECK(is_refused(MF_BAD_ARGUMENT, "zero byte", [&] { options.set("elements", std::string("tri\0x", 5)); }));
    CHECK(is_refused(MF_BAD_ARGUMENT, "no whole number", [] { grid(1).add_elements(MF_QUAD4, {0, 1, 2}); }));
    CHECK(is_refused(MF_BAD_FILE, "absent.toml", [] { mf::Criteria::from_file("absent.toml"); }));
}

void a_deck_is_checked_and_read_back() {
    // The two triangles have a side of 7.07, which is over 1.2 L.
    const auto criteria = mf::Criteria::from_text("version = 1\ncriterion = [{ measure = 'max_length', max = 1.2 }]");
    const mf::Check check(grid(2), criteria, options_for(1));
    CHECK(check.failures().size() == 1 && (check.failure_elements(0) == std::vector<int64_t>{0, 1}));
    CHECK((check.element_scores().marks[1] & MF_FAILED) && !(check.element_scores().marks[4] & MF_FAILED));
    check.write_failed("failed.txt");
    check.write_mesh("checked.inp");
    const mf::Mesh deck = mf::Mesh::from_file("checked.inp");
    CHECK(deck.nodes() == grid(2).nodes() && deck.node_ids().back() == 9 && deck.parts().size() == 1);
    CHECK(std::string(deck.sets().at(0).name) == "failed" && deck.set_members(0).size() == 2);
    CHECK(deck.element_labels().parts.at(4) == 0 && deck.removed().empty());
}

void a_surface_is_filled() {
    mf::Mesh surface;
    surface.add_nodes({{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}});
    surface.add_elements(MF_TRI3, {0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3});
    const mf::Mesh solid = surface.filled();
    CHECK(solid.elements().shapes == std::vector<int32_t>{MF_TET4} && solid.facets().sides.at(3) == 3);
}

void a_reference_is_edited_and_a_study_stored() {
    Plate plate;
    const mf::Options options = options_for(1);
    const mf::Geometry geometry(plate, options);
    mf::Reference reference(geometry);
    reference.write("lines.toml");
    reference.clear();
    reference.add_polyline({{0, 0, 0}, {3, 4, 0}}, 2);
    reference.add_edge(1), reference.add_edge(2), reference.suppress_edge(1), reference.weight_edge(2, 3);
    CHECK(std::abs(reference.info().length - 15) < 1e-9 && reference.line(1).weight == 3);
    CHECK((reference.points(0).back() == mf::Point{3, 4, 0}) && std::abs(geometry.info().area - 100) < 1e-9);
    reference.edit_from_file("lines.toml");
    reference.keep_edge(0), reference.fix_point({3, 6, 0});
    reference.size_face(7, 4), reference.size_edge(0, 3), reference.size_near({3, 6, 0}, 1, 3);
    mf::Study study(reference, mf::Criteria("nvh"), options);
    study.store_in("stored");
    study.run(), study.run();
    const mf::Mesh mesh = study.mesh(0);
    const std::vector<mf::Point> nodes = mesh.nodes();
    CHECK(study.info().reused_count == 1 && mesh.faces().at(0) == 7 && mesh.ties().ids.size() == nodes.size());
    CHECK(std::any_of(nodes.begin(), nodes.end(), [](auto at) { return std::hypot(at[0] - 3, at[1] - 6) < 1e-9; }));
    study.write_mesh(0, "best.vtu"), mesh.write("best.bdf");
    study.write_report("study.html"), study.check(0).write_report("check.html");
    mf::Study::write_stored_report("stored", "stored.svg");
    geometry.write_drawing("part.svg"), reference.write_drawing("lines.svg"), mesh.write_drawing("mesh.svg", options);
    CHECK(holds("study.html", "fix = [[3.0, 6.0, 0.0]]") && holds("check.html", "distance from the part"));
    CHECK(holds("stored.svg", "Candidate 0, builtin") && holds("part.svg", "class=\"edge\""));
    CHECK(holds("lines.svg", "class=\"line\"") && holds("mesh.svg", "class=\"side\""));
    mf::Study ranking(reference);
    ranking.add_mesh("deck", mf::Mesh::from_file("best.bdf"));
    ranking.run();
    CHECK(ranking.candidate(ranking.selected()).element_count == mesh.info().element_count);
}

void fields_go_with_a_changing_mesh() {
    mf::Mesh start = grid(2);
    std::vector<double> heights;
    for (const mf::Point &node : start.nodes()) {
        heights.push_back(node[1] / 8);
    }
    start.set_field("height", MF_SET_OF_NODES, heights);
    start.set_parts({1, 1, 1, 2, 2}), start.add_set("corner", MF_SET_OF_NODES, {0});
    CHECK(is_refused(MF_BAD_ARGUMENT, "not as many", [&] { start.set_field("odd", MF_SET_OF_ELEMENTS, heights); }));
    CHECK(start.fields().size() == 1 && (start.locate({{7, 7, 0}, {70, 7, 0}}) == std::vector<int64_t>{4, -1}));
    mf::Mesh pair;
    pair.append(start, "left"), pair.append(start, "right", {0, 0, 7}, {-1, 0, 0});
    CHECK(pair.parts().size() == 4 && std::string(pair.sets()[1].name) == "right.corner");
    CHECK((pair.nodes().back() == mf::Point{-start.nodes().back()[0], start.nodes().back()[1], 7}));
    mf::Mesh fine = start.refined({}, nullptr, mf::Options().set("refine.scheme", "split"));
    CHECK(fine.info().element_count == 20 && fine.parts().size() == 2 && fine.estimate("height").error == 0);
    mf::Mesh torn = fine.remeshed().damaged("height", mf::Options().set("damage.size", 0.5));
    torn.transfer_from(start);
    const std::vector<double> values = torn.field_values("height");
    CHECK(std::abs(*std::max_element(values.begin(), values.end()) - 0.95) < 0.04);
}

void a_function_gives_the_sizes_or_throws() {
    Plate plate;
    const mf::Options options = options_for(1);
    const mf::Geometry geometry(plate, options);
    const mf::Mesh background = mf::Mesh::from_sizes(geometry, [](mf::Point) { return mf::Wanted{1}; });
    mf::Study study(mf::Reference(geometry), {}, options);
    study.add_sizes(background), study.run();
    const mf::Mesh mesh = study.mesh(0);
    CHECK(mesh.info().element_count == 100 && mf::Check(mesh, {}, options).info().failed_count == 100);
    CHECK(mf::Check(mesh, background, {}, options).info().failed_count == 0);
    CHECK(is_refused(79, "mine", [&] {
        mf::Mesh::from_sizes(geometry, [](mf::Point) -> mf::Wanted { throw mf::Error(79, "mine"); });
    }));
    CHECK(is_refused(MF_BAD_ARGUMENT, "no NURBS", [&] { mf::Mesh::from_patches(geometry); }));
}

void models_are_built_checked_and_healed() {
    const double pi = std::acos(-1.0);
    const mf::Point origin{}, x{1, 0, 0}, y{0, 1, 0}, z{0, 0, 1};
    const auto has_volume = [](const mf::Model &model, double volume) {
        return std::abs(mf::Geometry(model, options_for(1)).info().volume / volume - 1) < 1e-3;
    };
    mf::Model cube = mf::Model::box(origin, {3, 3, 3});
    cube.combine(MF_DIFFERENCE, cube.copy()
                                    .scale({1 / 3., 1 / 3., 1})
                                    .rotate(origin, z, 90)
                                    .mirror(origin, x)
                                    .translate(x)
                                    .transform(y, x, y, z));
    CHECK(cube.info().genus == 1 && has_volume(cube, 24) && cube.classify({{1.5, 1.5, 1}})[0] == MF_OUTSIDE);
    CHECK(has_volume(mf::Model::cylinder(origin, z, 2).combine(MF_DIFFERENCE, mf::Model::cone(origin, z, 2, 0)),
                     8 * pi / 3));
    CHECK(has_volume(mf::Model::torus(origin, z, 3, 1).combine(MF_UNION, mf::Model::sphere(origin, 1)),
                     6 * pi * pi + pi / 0.75));
    mf::Profile profile;
    profile.start(1, 0).add_spline({{2, 0}, {5, 0}}).add_line(5, 2).add_arc(3, 4, 1, 2).add_circle(3, 2, 1);
    CHECK(has_volume(mf::Model::extrusion(profile, z), 8 + pi) &&
          has_volume(mf::Model::revolution(profile), (8 + pi) * 6 * pi));
    CHECK(is_refused(MF_BAD_FILE, "absent.toml", [] { mf::Model::from_file("absent.toml"); }));

    mf::Host::Exact square;
    square.kind = MF_NURBS, square.degrees = {1, 1}, square.knots = {{{0, 0, 10, 10}, {0, 0, 10, 10}}};
    square.points = {{0, 0, 0, 1}, {10, 0, 0, 1}, {0, 10, 0, 1}, {10, 10, 0, 1}};
    CHECK(std::abs(mf::Geometry(mf::Model::nurbs_face(square, &profile)).info().area - 8 - pi) < 1e-3);
    const mf::Geometry parted(
        mf::Model::nurbs_face(square).translate({10.02, 0, 0}).combine(MF_UNION, mf::Model::nurbs_face(square)),
        mf::Options().set("size", 4.0));
    CHECK(parted.faults().size() == 1 && !parted.faults()[0].is_healed && parted.healed().faults()[0].is_healed);
    CHECK(mf::Mesh::from_voxels(parted).info().element_count == 18 &&
          mf::Mesh::from_facets(parted).info().node_count > 8);
}

void a_plate_has_modes_and_an_addendum() {
    Plate plate;
    mf::Options options = options_for(1);
    options.set("modal.count", 2.0).set("modal.size", 1.0).set("modal.thickness", 0.1).set("modal.support", "pinned");
    const mf::Geometry geometry(plate, options);
    const mf::Modes modes(geometry, options), again(geometry, modes.mesh(), options);
    // Kirchhoff's plate of steel.
    CHECK(modes.frequencies().size() == 2 && std::abs(again.frequencies()[0] / 4917 - 1) < 0.03);
    mf::Reference reference(geometry);
    reference.weight_by_modes(modes);
    CHECK(std::abs(reference.line(0).weight - 1) < 0.1);
    const mf::Addendum die(geometry);
    mf::Mesh facets = mf::Mesh::from_facets(die.geometry());
    die.label(facets);
    CHECK(std::abs(die.info().direction[2]) > 0.999 && std::string(facets.parts().back().name) == "binder");
}

} // namespace

int main() {
    std::ofstream("idle.toml") << "version = 1\nname = 'idle'\ncommand = ['true']\noutput = 'mesh.vtk'\n";
    each_callback_throws_and_the_caller_gets_the_same();
    a_monitor_cancels_or_throws();
    a_mesher_that_throws_costs_one_candidate();
    options_and_texts();
    a_deck_is_checked_and_read_back();
    a_surface_is_filled();
    a_reference_is_edited_and_a_study_stored();
    fields_go_with_a_changing_mesh();
    a_function_gives_the_sizes_or_throws();
    models_are_built_checked_and_healed();
    a_plate_has_modes_and_an_addendum();
}
