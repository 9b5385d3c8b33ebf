/*
 * A filleted bracket with a hole, given through callbacks. Prints each candidate's quality pair and the front, and
 * writes the selected mesh.
 *
 *     bracket [MESH [CANDIDATES]]
 *
 * The foot, the fillet and the wall are the faces 0 to 2. All lie on one bent strip, with u along the profile and v
 * across the width. At station i of the profile, edge i runs across from vertex 2 i to vertex 2 i + 1. Between the
 * stations, edges 4 to 6 run along the upper side and 7 to 9 along the lower. Edge 10 is the hole, without a vertex.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "meshfront.h"

#define PI 3.14159265358979323846
#define FOOT 50.0
#define WALL 40.0
#define WIDTH 40.0
#define FILLET 6.0
#define ARC (FILLET * PI / 2)
#define HOLE 8.0

enum { FACES = 3, FIRST_UPPER_EDGE = 4, FIRST_LOWER_EDGE = 7, HOLE_EDGE = 10, VERTICES = 8, UNKNOWN_ID = 1 };

static const double STATIONS[FACES + 1] = {0, FOOT, FOOT + ARC, FOOT + ARC + WALL};

static void strip(double u, double v, double *point) {
    const double turn = fmin(fmax((u - FOOT) / FILLET, 0), PI / 2);
    point[0] = fmin(u, FOOT) + FILLET * sin(turn);
    point[1] = v;
    point[2] = FILLET * (1 - cos(turn)) + fmax(u - STATIONS[2], 0);
}

/* An edge in u and v. Its parameter runs from 0 to 1. */
static void trace(int64_t edge, double t, double *uv) {
    if (edge == HOLE_EDGE) {
        uv[0] = FOOT / 2 + HOLE * cos(2 * PI * t);
        uv[1] = WIDTH / 2 + HOLE * sin(2 * PI * t);
    } else if (edge < FIRST_UPPER_EDGE) {
        uv[0] = STATIONS[edge];
        uv[1] = WIDTH * t;
    } else {
        const int64_t face = (edge - FIRST_UPPER_EDGE) % FACES;
        uv[0] = STATIONS[face] + (STATIONS[face + 1] - STATIONS[face]) * t;
        uv[1] = edge < FIRST_LOWER_EDGE ? WIDTH : 0;
    }
}

static mf_status body_count(void *user, int64_t *count) {
    (void)user;
    *count = 1;
    return MF_OK;
}

static mf_status face_count(void *user, int64_t body, int64_t *count) {
    (void)user, (void)body;
    *count = FACES;
    return MF_OK;
}

static mf_status face_id(void *user, int64_t body, int64_t index, int64_t *id) {
    (void)user, (void)body;
    *id = index;
    return MF_OK;
}

static mf_status face(void *user, int64_t id, mf_face *info) {
    (void)user;
    if (id < 0 || id >= FACES) {
        return UNKNOWN_ID;
    }
    info->loop_count = id == 0 ? 2 : 1;
    info->u_interval[0] = STATIONS[id];
    info->u_interval[1] = STATIONS[id + 1];
    info->v_interval[1] = WIDTH;
    return MF_OK;
}

static mf_status use_count(void *user, int64_t face, int64_t loop, int64_t *count) {
    (void)user, (void)face;
    *count = loop == 0 ? 4 : 1;
    return MF_OK;
}

/* The outer loop runs anticlockwise and the hole clockwise, so that the face is on the left of both. */
static mf_status edge_use(void *user, int64_t face, int64_t loop, int64_t index, int64_t *edge, int32_t *reversed) {
    (void)user;
    const int64_t outer[] = {FIRST_LOWER_EDGE + face, face + 1, FIRST_UPPER_EDGE + face, face};
    *edge = loop == 0 ? outer[index] : HOLE_EDGE;
    *reversed = loop == 1 || index >= 2;
    return MF_OK;
}

static mf_status edge(void *user, int64_t id, mf_edge *info) {
    (void)user;
    if (id < 0 || id > HOLE_EDGE) {
        return UNKNOWN_ID;
    }
    const int is_across = id < FIRST_UPPER_EDGE;
    info->interval[1] = 1;
    info->has_vertices = id != HOLE_EDGE;
    info->vertices[0] = is_across ? 2 * id : 2 * ((id - FIRST_UPPER_EDGE) % FACES) + (id < FIRST_LOWER_EDGE);
    info->vertices[1] = info->vertices[0] + (is_across ? 1 : 2);
    return MF_OK;
}

static mf_status vertex(void *user, int64_t id, mf_vertex *info) {
    (void)user;
    if (id < 0 || id >= VERTICES) {
        return UNKNOWN_ID;
    }
    strip(STATIONS[id / 2], WIDTH * (double)(id % 2), info->point);
    return MF_OK;
}

static mf_status surface_point(void *user, int64_t face, double u, double v, double *point) {
    (void)user, (void)face;
    strip(u, v, point);
    return MF_OK;
}

static mf_status curve_point(void *user, int64_t edge, double t, double *point) {
    (void)user;
    double uv[2];
    trace(edge, t, uv);
    strip(uv[0], uv[1], point);
    return MF_OK;
}

static mf_status pcurve_point(void *user, int64_t face, int64_t edge, int32_t reversed, double t, double *uv) {
    (void)user, (void)face, (void)reversed;
    trace(edge, t, uv);
    return MF_OK;
}

static mf_error error = {.struct_size = sizeof error};

static void check(mf_status status) {
    if (status != MF_OK) {
        fprintf(stderr, "bracket: %s\n", error.message);
        exit(EXIT_FAILURE);
    }
}

static void print_candidates(const mf_study *study, const mf_study_info *outcome) {
    printf("candidate       SDG       SDE  elements  failed\n");
    for (int64_t index = 0; index < outcome->candidate_count; ++index) {
        mf_candidate_info candidate = {.struct_size = sizeof candidate};
        check(mf_study_get_candidate(study, index, &candidate, &error));
        printf("%9ld %9.5f %9.5f %9ld %7ld  %s%s%s\n", (long)index, candidate.sdg, candidate.sde,
               (long)candidate.element_count, (long)candidate.failed_count, candidate.on_front ? "front" : "",
               index == outcome->selected ? ", selected" : "", candidate.reason);
    }
}

int main(int argc, char **argv) {
    const char *path = argc > 1 ? argv[1] : "bracket.vtu";
    const mf_host host = {.struct_size = sizeof host,
                          .body_count = body_count,
                          .face_count = face_count,
                          .face_id = face_id,
                          .face = face,
                          .use_count = use_count,
                          .edge_use = edge_use,
                          .edge = edge,
                          .vertex = vertex,
                          .surface_point = surface_point,
                          .curve_point = curve_point,
                          .pcurve_point = pcurve_point};
    mf_options *options;
    mf_geometry *geometry;
    mf_reference *reference;
    mf_study *study;
    mf_study_info outcome = {.struct_size = sizeof outcome};

    check(mf_options_new(&options, &error));
    check(mf_options_set(options, "size", "3", &error));
    check(mf_options_set(options, "candidates", argc > 2 ? argv[2] : "30", &error));
    check(mf_geometry_new(&host, options, NULL, &geometry, &error));
    check(mf_reference_new(geometry, options, NULL, &reference, &error));
    check(mf_study_new(reference, NULL, options, &study, &error));
    check(mf_study_run(study, NULL, &error));
    check(mf_study_get_info(study, &outcome, &error));
    print_candidates(study, &outcome);
    check(mf_study_write_mesh(study, outcome.selected, path, NULL, &error));
    printf("Candidate %ld is written to %s.\n", (long)outcome.selected, path);

    mf_study_free(study);
    mf_reference_free(reference);
    mf_geometry_free(geometry);
    mf_options_free(options);
    return EXIT_SUCCESS;
}
