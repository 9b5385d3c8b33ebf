/* The C interface, as a host uses and misuses it. */
#define _GNU_SOURCE
#include <fenv.h>
#include <math.h>
#include <stddef.h>

#include "plate.h"

static plate model;
static mf_options *options;
static mf_geometry *geometry;
static mf_reference *reference;

static const int64_t QUAD[] = {1, 2, 3, 4};

static void options_are_listed_set_and_checked(void) {
    int64_t count = 0;
    char value[64];
    mf_option_info info = {.struct_size = sizeof info};
    OK(mf_options_new(&options, &error));
    OK(mf_options_count(&count, &error));
    for (int64_t index = 0; index < count; ++index) {
        OK(mf_options_describe(index, &info, &error));
        OK(mf_options_get(options, info.name, sizeof value, value, &error));
        CHECK(strcmp(value, info.default_value) == 0 && info.help[strlen(info.help) - 1] == '.');
    }
    REFUSED(mf_options_describe(count, &info, &error), MF_BAD_ARGUMENT, "no option");
    OK(mf_options_set_number(options, "size", 2.5, &error));
    OK(mf_options_set_number(options, "candidates", 4, &error));
    REFUSED(mf_options_set_number(options, "size", NAN, &error), MF_BAD_ARGUMENT, "NaN");
    REFUSED(mf_options_get(options, "size", 3, value, &error), MF_BAD_ARGUMENT, "4 are needed");
    OK(mf_options_get(options, "size", 4, value, &error));
    CHECK(strcmp(value, "2.5") == 0 && mf_library_version()[1] == '.');
}

static void a_missing_callback_is_named(void) {
    mf_host host = plate_host(&model);
    OK(mf_geometry_new(&host, options, NULL, &geometry, &error));
    host.curve_point = NULL;
    REFUSED(mf_geometry_new(&host, options, NULL, &geometry, &error), MF_CALLBACK_FAILED, "curve_point is needed");
}

static void structs_may_be_shorter_or_longer(void) {
    mf_geometry_info info = {.struct_size = offsetof(mf_geometry_info, volume), .volume = -1};
    OK(mf_geometry_get_info(geometry, &info, &error));
    CHECK(info.face_count == 1 && info.edge_count == 4 && fabs(info.area - 100) < 1e-9 && info.volume == -1);
    struct {
        mf_geometry_info known;
        double future;
    } longer = {{.struct_size = sizeof longer}, -1};
    OK(mf_geometry_get_info(geometry, &longer.known, &error));
    CHECK(longer.known.size == 2.5 && longer.future == -1 && longer.known.struct_size == sizeof longer);
    info.struct_size = 0;
    REFUSED(mf_geometry_get_info(geometry, &info, &error), MF_BAD_ARGUMENT, "struct_size");
    REFUSED(mf_geometry_get_info(NULL, &longer.known, &error), MF_BAD_ARGUMENT, "geometry is null");
    REFUSED(mf_geometry_get_info((mf_geometry *)options, &longer.known, &error), MF_BAD_ARGUMENT, "no mf_geometry");
    CHECK(mf_geometry_get_info(geometry, NULL, NULL) == MF_BAD_ARGUMENT);
}

static void the_reference_is_read_and_edited(void) {
    mf_reference_info info = {.struct_size = sizeof info};
    mf_line_info line = {.struct_size = sizeof line};
    double points[2][3];
    OK(mf_reference_new(geometry, NULL, NULL, &reference, &error));
    OK(mf_reference_clear(reference, &error));
    OK(mf_reference_add_polyline(reference, 2, CORNERS[1], 1, &error));
    OK(mf_reference_add_edge(reference, FIRST_EDGE_ID, 1, &error));
    OK(mf_reference_add_edge(reference, FIRST_EDGE_ID + 2, 1, &error));
    OK(mf_reference_suppress_edge(reference, FIRST_EDGE_ID, &error));
    OK(mf_reference_weight_edge(reference, FIRST_EDGE_ID + 2, 3, &error));
    OK(mf_reference_get_info(reference, &info, &error));
    OK(mf_reference_get_line(reference, 1, &line, &error));
    OK(mf_reference_get_points(reference, 0, 2, points[0], &error));
    CHECK(info.line_count == 2 && fabs(info.length - 20) < 1e-9 && memcmp(points, CORNERS[1], sizeof points) == 0);
    CHECK(line.has_edge && line.edge == FIRST_EDGE_ID + 2 && line.weight == 3);
    REFUSED(mf_reference_edit_from_file(reference, "absent.toml", &error), MF_BAD_FILE, "absent.toml");
    REFUSED(mf_reference_write(reference, "lines.xyz", &error), MF_BAD_FILE, "suffix");
}

static mf_mesh *one_quad(void) {
    const double bad[] = {0, NAN, 0};
    int64_t nodes[4] = {-1};
    int32_t shape = -1;
    mf_mesh *mesh = NULL;
    OK(mf_mesh_new(&mesh, &error));
    OK(mf_mesh_add_nodes(mesh, 4, CORNERS[0], &error));
    REFUSED(mf_mesh_add_nodes(mesh, 1, bad, &error), MF_BAD_ARGUMENT, "NaN");
    REFUSED(mf_mesh_add_nodes(mesh, INT64_MAX, bad, &error), MF_BAD_ARGUMENT, "count");
    REFUSED(mf_mesh_add_elements(mesh, MF_QUAD4, 0, 1, QUAD, &error), MF_BAD_ARGUMENT, "names node 4");
    REFUSED(mf_mesh_add_elements(mesh, 99, 1, 1, QUAD, &error), MF_BAD_ARGUMENT, "99 is no element shape");
    OK(mf_mesh_add_elements(mesh, MF_QUAD4, 1, 1, QUAD, &error));
    REFUSED(mf_mesh_get_elements(mesh, 0, 1, &shape, 3, nodes, &error), MF_BAD_ARGUMENT, "room for 3");
    CHECK(shape == -1 && nodes[0] == -1);
    OK(mf_mesh_get_elements(mesh, 0, 1, &shape, 4, nodes, &error));
    CHECK(shape == MF_QUAD4 && nodes[0] == 0 && nodes[3] == 3);
    return mesh;
}

/* Tries to use the objects that are at work, and then fails. */
static mf_status meddler(void *study, double size, const double *values, mf_mesh *mesh, mf_error *reason) {
    CHECK(size == 2.5 && values[0] >= 1 && values[0] <= 2 && pthread_equal(model.thread, pthread_self()));
    REFUSED(mf_study_run(study, NULL, &error), MF_BUSY, "in use");
    CHECK(mf_study_free(study) == MF_BUSY && mf_geometry_free(geometry) == MF_BUSY);
    CHECK(mf_mesh_free(mesh) == MF_BAD_ARGUMENT);
    return mf_mesh_add_elements(mesh, MF_QUAD4, 1, 1, QUAD, reason);
}

static void nodes_are_tied_to_the_host(const mf_mesh *mesh) {
    enum { ROOM = 200 };
    double coordinates[ROOM][3], parameters[ROOM][2], point[3];
    int64_t ids[ROOM], faces[ROOM], on_vertices = 0;
    int32_t kinds[ROOM];
    mf_mesh_info info = {.struct_size = sizeof info};
    OK(mf_mesh_get_info(mesh, &info, &error));
    OK(mf_mesh_get_nodes(mesh, ROOM, coordinates[0], &error));
    OK(mf_mesh_get_ties(mesh, ROOM, kinds, ids, parameters[0], &error));
    OK(mf_mesh_get_faces(mesh, ROOM, faces, &error));
    for (int64_t node = 0; node < info.node_count; ++node) {
        if (kinds[node] == MF_ON_VERTEX) {
            memcpy(point, CORNERS[ids[node] - FIRST_VERTEX_ID], sizeof point);
            ++on_vertices;
        } else if (kinds[node] == MF_ON_EDGE) {
            curve_point(&model, ids[node], parameters[node][0], point);
        } else {
            surface_point(&model, ids[node], parameters[node][0], parameters[node][1], point);
        }
        CHECK(memcmp(point, coordinates[node], sizeof point) == 0);
    }
    CHECK(info.has_ties && on_vertices == 4 && faces[info.element_count - 1] == FACE_ID);
}

static void three_sources_compete(void) {
    mf_study_info outcome = {.struct_size = sizeof outcome};
    mf_candidate_info candidate = {.struct_size = sizeof candidate};
    mf_parameter_info parameter = {.struct_size = sizeof parameter};
    mf_mesh *quad = one_quad(), *best = NULL;
    mf_criteria *criteria = NULL;
    mf_mesher *mesher = NULL;
    mf_study *study = NULL;
    double value;
    int32_t marks;
    OK(mf_options_set(options, "study.builtin", "on", &error));
    OK(mf_options_set(options, "study.keep", "all", &error));
    REFUSED(mf_criteria_new("crush", &criteria, &error), MF_BAD_ARGUMENT, "crush");
    OK(mf_criteria_new_from_text("version = 1\ncriterion = [{ measure = 'max_length', max = 2 }]", &criteria, &error));
    OK(mf_study_new(reference, criteria, options, &study, &error));
    OK(mf_mesher_new("meddler", meddler, study, &mesher, &error));
    REFUSED(mf_mesher_add_real(mesher, "zeal", 1, 2, 3, &error), MF_BAD_ARGUMENT, "zeal");
    OK(mf_mesher_add_real(mesher, "zeal", 1, 2, 1.5, &error));
    OK(mf_study_add_mesher(study, mesher, &error));
    OK(mf_study_add_mesh(study, "one quad", quad, &error));
    CHECK(!mf_mesher_free(mesher) && !mf_mesh_free(quad) && !mf_criteria_free(criteria));

    OK(mf_study_run(study, NULL, &error));
    OK(mf_study_get_info(study, &outcome, &error));
    CHECK(outcome.candidate_count == 5 && outcome.ending == MF_ENDED_BY_COUNT && outcome.selected % 2 == 1);
    /* Its sides of 4 L are 2 L over the limit; the scale is L / 2, and the penalty 30. */
    OK(mf_study_get_candidate(study, 0, &candidate, &error));
    OK(mf_study_get_element_scores(study, 0, 1, &value, &marks, &error));
    CHECK(strcmp(candidate.source, "one quad") == 0 && candidate.valid && !candidate.on_front);
    CHECK(candidate.sde == 34 && value == 34 && marks == MF_FAILED);
    OK(mf_study_get_candidate(study, 2, &candidate, &error));
    OK(mf_study_get_parameter(study, 2, 0, &parameter, &error));
    CHECK(!candidate.valid && strstr(candidate.reason, "names node 1") && parameter.value == 1.5);
    REFUSED(mf_study_get_mesh(study, 2, &best, &error), MF_NO_MESH, "names node 1");
    REFUSED(mf_study_get_mesh(study, -1, &best, &error), MF_BAD_ARGUMENT, "no candidate -1");
    OK(mf_study_get_mesh(study, outcome.selected, &best, &error));
    nodes_are_tied_to_the_host(best);
    CHECK(!mf_mesh_free(best) && !mf_study_free(study));
}

static void wishes_and_second_order_reach_the_mesh(void) {
    enum { ROOM = 2000 };
    static double nodes[ROOM][3];
    static int64_t connectivity[8 * ROOM];
    static int32_t shapes[ROOM];
    const double weld[] = {3.25, 6.5, 0}, far[] = {3, 6, 1};
    mf_mesh_info info = {.struct_size = sizeof info};
    mf_removed_info removed = {.struct_size = sizeof removed};
    mf_reference *own = NULL;
    mf_options *settings = NULL;
    mf_study *study = NULL;
    mf_mesh *mesh = NULL;
    int64_t at_weld = 0, on_edge = 0;
    OK(mf_reference_new(geometry, NULL, NULL, &own, &error));
    OK(mf_reference_fix_point(own, weld, &error));
    OK(mf_reference_keep_edge(own, FIRST_EDGE_ID, &error));
    OK(mf_reference_size_edge(own, FIRST_EDGE_ID, 1, &error));
    OK(mf_reference_size_face(own, FACE_ID, 2, &error));
    OK(mf_reference_size_near(own, weld, 1, 1.5, &error));
    REFUSED(mf_reference_fix_point(own, far, &error), MF_BAD_ARGUMENT, "from the part");
    REFUSED(mf_reference_fix_point(own, NULL, &error), MF_BAD_ARGUMENT, "point");
    REFUSED(mf_reference_size_face(own, 5, 1, &error), MF_BAD_ARGUMENT, "no face 5");
    OK(mf_options_new(&settings, &error));
    OK(mf_options_set(settings, "order", "2", &error));
    OK(mf_options_set(settings, "candidates", "1", &error));
    OK(mf_study_new(own, NULL, settings, &study, &error));
    OK(mf_study_run(study, NULL, &error));
    OK(mf_study_get_mesh(study, 0, &mesh, &error));
    OK(mf_mesh_get_info(mesh, &info, &error));
    OK(mf_mesh_get_nodes(mesh, ROOM, nodes[0], &error));
    OK(mf_mesh_get_elements(mesh, 0, ROOM, shapes, 8 * ROOM, connectivity, &error));
    for (int64_t node = 0; node < info.node_count; ++node) {
        at_weld += memcmp(nodes[node], weld, sizeof weld) == 0;
        on_edge += nodes[node][1] == 0;
    }
    CHECK(at_weld == 1 && on_edge >= 17 && shapes[0] == MF_QUAD8 && info.thickness == 0 && info.removed_count == 0);
    REFUSED(mf_mesh_get_removed(mesh, 0, &removed, &error), MF_BAD_ARGUMENT, "no removed feature 0");
    CHECK(!mf_mesh_free(mesh) && !mf_study_free(study) && !mf_options_free(settings) && !mf_reference_free(own));
}

static void a_closed_hole_is_listed(void) {
    const double nodes[] = {0, 0, 0, 9, 0, 0, 9, 9, 0, 0, 9, 0, 4, 4, 0, 5, 4, 0, 5, 5, 0, 4, 5, 0};
    const int64_t quads[] = {0, 1, 5, 4, 1, 2, 6, 5, 2, 3, 7, 6, 3, 0, 4, 7};
    mf_removed_info removed = {.struct_size = sizeof removed};
    mf_mesh *ring = NULL, *mesh = NULL;
    mf_geometry *part = NULL;
    mf_reference *lines = NULL;
    mf_study *study = NULL;
    OK(mf_mesh_new(&ring, &error));
    OK(mf_mesh_add_nodes(ring, 8, nodes, &error));
    OK(mf_mesh_add_elements(ring, MF_QUAD4, 0, 4, quads, &error));
    OK(mf_geometry_new_from_mesh(ring, options, NULL, &part, &error));
    OK(mf_reference_new(part, options, NULL, &lines, &error));
    OK(mf_study_new(lines, NULL, options, &study, &error));
    OK(mf_study_run(study, NULL, &error));
    OK(mf_study_get_mesh(study, 0, &mesh, &error));
    OK(mf_mesh_get_removed(mesh, 0, &removed, &error));
    CHECK(removed.feature == MF_REMOVED_HOLE && removed.point[0] == 4.5 && fabs(removed.size - sqrt(2)) < 1e-9);
    CHECK(!mf_mesh_free(mesh) && !mf_mesh_free(ring) && !mf_study_free(study));
    CHECK(!mf_reference_free(lines) && !mf_geometry_free(part));
}

static int32_t cancel(void *user, const char *stage, int64_t done, int64_t total) {
    CHECK(user == &model && *stage && done <= total && pthread_equal(model.thread, pthread_self()));
    return 1;
}

static void a_study_can_be_cancelled_and_outlives_its_host(void) {
    const mf_monitor monitor = {.struct_size = sizeof monitor, .user = &model, .progress = cancel};
    mf_study *study = NULL;
    OK(mf_study_new(reference, NULL, options, &study, &error));
    CHECK(!mf_geometry_free(geometry) && !mf_reference_free(reference) && !mf_options_free(options));
    REFUSED(mf_study_run(study, &monitor, &error), MF_CANCELLED, "cancelled");
    model.calls = 0;

    /* The library divides by zero and compares infinities, and must neither trap nor change the host's settings. */
    fesetround(FE_UPWARD);
    const int traps = feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW) < 0 ? 0 : fegetexcept();
    OK(mf_study_run(study, NULL, &error));
    CHECK(fegetexcept() == traps && fegetround() == FE_UPWARD && model.calls == 0);
    fesetenv(FE_DFL_ENV);
    CHECK(!mf_study_free(study) && !mf_study_free(NULL));
}

static void a_mesh_can_be_the_part(void) {
    mf_geometry_info info = {.struct_size = sizeof info};
    mf_mesh *quad = one_quad();
    OK(mf_geometry_new_from_mesh(quad, NULL, NULL, &geometry, &error));
    OK(mf_geometry_get_info(geometry, &info, &error));
    CHECK(info.edge_count == 4 && info.bounds[4] == 10 && fabs(info.size - sqrt(200) / 50) < 1e-12);
    REFUSED(mf_mesh_write(quad, "absent/quad.vtk", NULL, NULL, &error), MF_BAD_FILE, "cannot be written");
    REFUSED(mf_mesh_new_from_file("absent.stl", NULL, &quad, &error), MF_BAD_FILE, "cannot be read");
    CHECK(!mf_mesh_free(quad) && !mf_geometry_free(geometry));
}

int main(void) {
    /* Each goes on with the objects of the one before. */
    void (*const tests[])(void) = {options_are_listed_set_and_checked,
                                   a_missing_callback_is_named,
                                   structs_may_be_shorter_or_longer,
                                   the_reference_is_read_and_edited,
                                   three_sources_compete,
                                   wishes_and_second_order_reach_the_mesh,
                                   a_closed_hole_is_listed,
                                   a_study_can_be_cancelled_and_outlives_its_host,
                                   a_mesh_can_be_the_part};
    const size_t count = sizeof tests / sizeof *tests;
    for (size_t test = 0; test < count; ++test) {
        tests[test]();
    }
    printf("interface: %zu passed, 0 failed\n", count);
    return EXIT_SUCCESS;
}
