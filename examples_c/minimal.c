/* A whole host: gives a barrel roof by its points alone, lends its own quad mesher, and writes the best mesh. */
#include <math.h>
#include <stdio.h>

#include "meshfront.h"

static const double RADIUS = 25, LENGTH = 50, HALF_ANGLE = 0.7;

static mf_status one(void *user, int64_t *count) { return (void)user, *count = 1, MF_OK; }

static mf_status face_count(void *user, int64_t body, int64_t *count) { return (void)body, one(user, count); }

static mf_status face_id(void *user, int64_t body, int64_t index, int64_t *id) {
    return (void)body, (void)index, one(user, id);
}

static mf_status face(void *user, int64_t id, mf_face *info) {
    info->u_interval[1] = info->v_interval[1] = 1;
    return (void)id, one(user, &info->loop_count);
}

static mf_status use_count(void *user, int64_t face, int64_t loop, int64_t *count) {
    return (void)user, (void)face, (void)loop, *count = 4, MF_OK;
}

static mf_status edge_use(void *user, int64_t face, int64_t loop, int64_t index, int64_t *edge, int32_t *reversed) {
    return (void)user, (void)face, (void)loop, *edge = index, *reversed = 0, MF_OK;
}

static mf_status edge(void *user, int64_t id, mf_edge *info) {
    return (void)user, (void)id, info->interval[1] = 1, MF_OK;
}

static mf_status surface_point(void *user, int64_t face, double u, double v, double *point) {
    point[0] = RADIUS * sin(HALF_ANGLE * (2 * u - 1));
    point[1] = LENGTH * v;
    point[2] = RADIUS * cos(HALF_ANGLE * (2 * u - 1));
    return (void)user, (void)face, MF_OK;
}

/* The four edges run anticlockwise round the unit square of u and v. */
static mf_status curve_point(void *user, int64_t edge, double t, double *point) {
    const double u[] = {t, 1, 1 - t, 0}, v[] = {0, t, 1, 1 - t};
    return surface_point(user, 1, u[edge], v[edge], point);
}

static mf_status grid_mesher(void *user, double size, const double *values, mf_mesh *mesh, mf_error *error) {
    const int64_t columns = (int64_t)values[0], rows = (int64_t)values[1];
    mf_status status = MF_OK;
    for (int64_t node = 0; node < (columns + 1) * (rows + 1) && !status; ++node) {
        const int64_t i = node % (columns + 1), j = node / (columns + 1);
        const int64_t quad[] = {node - columns - 2, node - columns - 1, node, node - 1};
        double point[3];
        surface_point(user, 1, (double)i / (double)columns, (double)j / (double)rows, point);
        status = mf_mesh_add_nodes(mesh, 1, point, error);
        if (i > 0 && j > 0 && !status) {
            status = mf_mesh_add_elements(mesh, MF_QUAD4, 0, 1, quad, error);
        }
    }
    return (void)size, status;
}

int main(int argc, char **argv) {
    const mf_host host = {.struct_size = sizeof host,
                          .body_count = one,
                          .face_count = face_count,
                          .face_id = face_id,
                          .face = face,
                          .use_count = use_count,
                          .edge_use = edge_use,
                          .edge = edge,
                          .surface_point = surface_point,
                          .curve_point = curve_point};
    mf_error error = {.struct_size = sizeof error};
    mf_study_info outcome = {.struct_size = sizeof outcome};
    mf_candidate_info best = {.struct_size = sizeof best};
    mf_options *options = NULL;
    mf_geometry *geometry = NULL;
    mf_reference *reference = NULL;
    mf_mesher *mesher = NULL;
    mf_study *study = NULL;

    /* Each call returns 0 for success, so the first failure ends the chain. */
    int failed = mf_options_new(&options, &error);
    failed = failed || mf_options_set_number(options, "size", 2.5, &error);
    failed = failed || mf_geometry_new(&host, options, NULL, &geometry, &error);
    failed = failed || mf_reference_new(geometry, options, NULL, &reference, &error);
    failed = failed || mf_mesher_new("grid", grid_mesher, NULL, &mesher, &error);
    failed = failed || mf_mesher_add_integer(mesher, "columns", 4, 40, 10, &error);
    failed = failed || mf_mesher_add_integer(mesher, "rows", 4, 40, 10, &error);
    failed = failed || mf_study_new(reference, NULL, options, &study, &error);
    failed = failed || mf_study_add_mesher(study, mesher, &error);
    failed = failed || mf_study_run(study, NULL, &error);
    failed = failed || mf_study_get_info(study, &outcome, &error);
    failed = failed || mf_study_get_candidate(study, outcome.selected, &best, &error);
    failed = failed || mf_study_write_mesh(study, outcome.selected, argc > 1 ? argv[1] : "roof.vtu", NULL, &error);
    if (failed) {
        fprintf(stderr, "%s\n", error.message);
    } else {
        printf("Selected %ld quads with SDG %.4f and SDE %.4f.\n", (long)best.element_count, best.sdg, best.sde);
    }

    mf_study_free(study);
    mf_mesher_free(mesher);
    mf_reference_free(reference);
    mf_geometry_free(geometry);
    mf_options_free(options);
    return failed;
}
