/*
 * Gmsh as a host, through its C API: its model answers the geometry callbacks, and its mesher is lent to the study.
 * Gmsh is under the GPL, so only this example links it. Written for Gmsh 4.8.
 *
 *     gmsh_host PART SIZE CANDIDATES MESH [gmsh|builtin|both]
 */
#include <gmshc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "meshfront.h"

/* Gmsh lists entities as pairs of dimension and tag. */
typedef struct {
    int *pairs;
    size_t length;
} entities;

typedef struct {
    entities faces;
    /* The edges of the face that was last described. */
    entities edges;
} model;

static mf_status status_of(int code) { return code ? MF_CALLBACK_FAILED : MF_OK; }

/* Moves `count` numbers out of an array that Gmsh has allocated. */
static mf_status take(int code, double *numbers, size_t length, double *target, size_t count) {
    const int is_whole = !code && length >= count;
    if (is_whole) {
        memcpy(target, numbers, count * sizeof *target);
    }
    gmshFree(numbers);
    return status_of(!is_whole);
}

static mf_status boundary(int dimension, int64_t tag, entities *found) {
    int code, own[] = {dimension, (int)tag};
    gmshFree(found->pairs);
    *found = (entities){0};
    gmshModelGetBoundary(own, 2, &found->pairs, &found->length, 0, 0, 0, &code);
    return status_of(code);
}

static mf_status bounds(int dimension, int64_t tag, double *low, double *high) {
    double *lows = NULL, *highs = NULL;
    size_t length = 0;
    int code;
    gmshModelGetParametrizationBounds(dimension, (int)tag, &lows, &length, &highs, &length, &code);
    return take(code, lows, length, low, (size_t)dimension) | take(code, highs, length, high, (size_t)dimension);
}

typedef void evaluator(int dimension, int tag, double *at, size_t count, double **result, size_t *length, int *code);

static mf_status evaluate(evaluator *function, int dimension, int64_t tag, double u, double v, double *result,
                          size_t count) {
    double at[] = {u, v}, *numbers = NULL;
    size_t length = 0;
    int code;
    function(dimension, (int)tag, at, (size_t)dimension, &numbers, &length, &code);
    return take(code, numbers, length, result, count);
}

/* The library finds the shells, so all faces can be one body. */
static mf_status body_count(void *user, int64_t *count) { return (void)user, *count = 1, MF_OK; }

static mf_status face_count(void *user, int64_t body, int64_t *count) {
    return (void)body, *count = (int64_t)((model *)user)->faces.length / 2, MF_OK;
}

static mf_status face_id(void *user, int64_t body, int64_t index, int64_t *face) {
    return (void)body, *face = ((model *)user)->faces.pairs[2 * index + 1], MF_OK;
}

static mf_status face(void *user, int64_t id, mf_face *info) {
    double low[2] = {0}, high[2] = {0};
    const mf_status status = bounds(2, id, low, high) | boundary(2, id, &((model *)user)->edges);
    info->u_interval[0] = low[0], info->u_interval[1] = high[0];
    info->v_interval[0] = low[1], info->v_interval[1] = high[1];
    /* Gmsh does not tell the loops apart, and its signs run either way round a hole. */
    info->loop_count = ((model *)user)->edges.length > 0;
    info->unsorted = 1;
    return status;
}

static mf_status use_count(void *user, int64_t face, int64_t loop, int64_t *count) {
    return (void)face, (void)loop, *count = (int64_t)((model *)user)->edges.length / 2, MF_OK;
}

static mf_status edge_use(void *user, int64_t face, int64_t loop, int64_t index, int64_t *edge, int32_t *reversed) {
    return (void)face, (void)loop, (void)reversed, *edge = abs(((model *)user)->edges.pairs[2 * index + 1]), MF_OK;
}

static mf_status edge(void *user, int64_t id, mf_edge *info) {
    entities ends = {0};
    const mf_status status = bounds(1, id, info->interval, info->interval + 1) | boundary(1, id, &ends);
    info->has_vertices = ends.length == 4;
    for (int end = 0; end < 2 && info->has_vertices; ++end) {
        info->vertices[end] = abs(ends.pairs[2 * end + 1]);
    }
    gmshFree(ends.pairs);
    return (void)user, status;
}

static mf_status vertex(void *user, int64_t id, mf_vertex *info) {
    info->has_no_tolerance = 1;
    return (void)user, evaluate(gmshModelGetValue, 0, id, 0, 0, info->point, 3);
}

static mf_status surface_point(void *user, int64_t face, double u, double v, double *point) {
    return (void)user, evaluate(gmshModelGetValue, 2, face, u, v, point, 3);
}

static mf_status curve_point(void *user, int64_t edge, double t, double *point) {
    return (void)user, evaluate(gmshModelGetValue, 1, edge, t, 0, point, 3);
}

static mf_status pcurve_point(void *user, int64_t face, int64_t edge, int32_t reversed, double t, double *uv) {
    double *numbers = NULL;
    size_t length = 0;
    int code;
    gmshModelReparametrizeOnSurface(1, (int)edge, &t, 1, (int)face, &numbers, &length, reversed, &code);
    return (void)user, take(code, numbers, length, uv, 2);
}

static void describe_failure(void *user, char *text, int64_t capacity) {
    char *words = NULL;
    int code;
    gmshLoggerGetLastError(&words, &code);
    snprintf(text, (size_t)capacity, "Gmsh: %s", code ? "no reason given" : words);
    gmshFree(words);
    (void)user;
}

/* Gmsh's type 2 is the triangle, and 3 the quad. Its nodes have been numbered from 1 without gaps. */
static mf_status add_elements(int type, int32_t shape, mf_mesh *mesh, mf_error *error) {
    size_t *tags = NULL, *nodes = NULL, count = 0, length = 0;
    int code;
    gmshModelMeshGetElementsByType(type, &tags, &count, &nodes, &length, -1, 0, 1, &code);
    int64_t *connectivity = malloc((length + 1) * sizeof *connectivity);
    for (size_t index = 0; connectivity && index < length; ++index) {
        connectivity[index] = (int64_t)nodes[index];
    }
    const mf_status status = mf_mesh_add_elements(mesh, shape, 1, (int64_t)count, connectivity, error);
    free(connectivity), gmshFree(tags), gmshFree(nodes);
    return status | status_of(code);
}

static mf_status add_nodes(mf_mesh *mesh, mf_error *error) {
    size_t *tags = NULL, count = 0, length = 0, unused = 0;
    double *given = NULL, *parameters = NULL;
    int code;
    gmshModelMeshRenumberNodes(&code);
    gmshModelMeshGetNodes(&tags, &count, &given, &length, &parameters, &unused, -1, -1, 0, 0, &code);
    double *by_tag = calloc(length + 1, sizeof *by_tag);
    for (size_t node = 0; by_tag && node < count && tags[node] <= count; ++node) {
        memcpy(by_tag + 3 * (tags[node] - 1), given + 3 * node, 3 * sizeof *by_tag);
    }
    const mf_status status = mf_mesh_add_nodes(mesh, (int64_t)count, by_tag, error);
    free(by_tag), gmshFree(tags), gmshFree(given), gmshFree(parameters);
    return status | status_of(code);
}

static mf_status gmsh_mesher(void *user, double size, const double *values, mf_mesh *mesh, mf_error *error) {
    const double algorithms[] = {6, 8, 5};
    int code;
    gmshModelMeshClear(NULL, 0, &code);
    gmshOptionSetNumber("Mesh.MeshSizeMax", values[0] * size, &code);
    gmshOptionSetNumber("Mesh.MeshSizeMin", values[0] * size, &code);
    gmshOptionSetNumber("Mesh.Algorithm", algorithms[(int)values[1]], &code);
    gmshOptionSetNumber("Mesh.Smoothing", values[2], &code);
    gmshOptionSetNumber("Mesh.RecombineAll", 1, &code);
    gmshModelMeshGenerate(2, &code);
    if (code) {
        describe_failure(user, error->message, sizeof error->message);
        return MF_CALLBACK_FAILED;
    }
    return status_of(add_nodes(mesh, error) || add_elements(2, MF_TRI3, mesh, error) ||
                     add_elements(3, MF_QUAD4, mesh, error));
}

static int print(const mf_geometry *geometry, const mf_study *study, const char *path, mf_error *error) {
    mf_geometry_info part = {.struct_size = sizeof part};
    mf_study_info outcome = {.struct_size = sizeof outcome};
    mf_candidate_info each = {.struct_size = sizeof each};
    int failed = mf_geometry_get_info(geometry, &part, error) || mf_study_get_info(study, &outcome, error);
    printf("faces %ld area %.8g volume %.8g\n", (long)part.face_count, part.area, part.volume);
    for (int64_t index = 0; !failed && index < outcome.candidate_count; ++index) {
        failed = mf_study_get_candidate(study, index, &each, error);
        printf("%s: SDG %.4f SDE %.4f, %ld of %ld elements fail%s %s\n", each.source, each.sdg, each.sde,
               (long)each.failed_count, (long)each.element_count, index == outcome.selected ? ", selected" : "",
               each.reason);
    }
    return failed || mf_study_write_mesh(study, outcome.selected, path, NULL, error);
}

int main(int argc, char **argv) {
    if (argc < 5) {
        return fprintf(stderr, "usage: gmsh_host PART SIZE CANDIDATES MESH [gmsh|builtin|both]\n"), 2;
    }
    const char *meshers = argc > 5 ? argv[5] : "both";
    model part = {0};
    int code;
    gmshInitialize(0, NULL, 0, &code);
    gmshOptionSetNumber("General.Terminal", 0, &code);
    gmshMerge(argv[1], &code);
    if (code) {
        char reason[1000];
        describe_failure(NULL, reason, sizeof reason);
        return fprintf(stderr, "%s\n", reason), 2;
    }
    gmshModelGetEntities(&part.faces.pairs, &part.faces.length, 2, &code);

    mf_host host = {.struct_size = sizeof host, .user = &part, .describe_failure = describe_failure};
    host.body_count = body_count, host.face_count = face_count, host.face_id = face_id, host.face = face;
    host.use_count = use_count, host.edge_use = edge_use, host.edge = edge, host.vertex = vertex;
    host.surface_point = surface_point, host.curve_point = curve_point, host.pcurve_point = pcurve_point;
    mf_error error = {.struct_size = sizeof error};
    mf_options *options = NULL;
    mf_geometry *geometry = NULL;
    mf_reference *reference = NULL;
    mf_mesher *mesher = NULL;
    mf_study *study = NULL;
    const int failed = mf_options_new(&options, &error) || mf_options_set(options, "size", argv[2], &error) ||
                       mf_options_set(options, "candidates", argv[3], &error) ||
                       mf_options_set(options, "study.builtin", strcmp(meshers, "gmsh") ? "on" : "off", &error) ||
                       mf_geometry_new(&host, options, NULL, &geometry, &error) ||
                       mf_reference_new(geometry, options, NULL, &reference, &error) ||
                       mf_mesher_new("gmsh", gmsh_mesher, &part, &mesher, &error) ||
                       mf_mesher_add_real(mesher, "size", 0.8, 1.3, 1, &error) ||
                       mf_mesher_add_integer(mesher, "algorithm", 0, 2, 0, &error) ||
                       mf_mesher_add_integer(mesher, "smoothing", 1, 10, 3, &error) ||
                       mf_study_new(reference, NULL, options, &study, &error) ||
                       (strcmp(meshers, "builtin") && mf_study_add_mesher(study, mesher, &error)) ||
                       mf_study_run(study, NULL, &error) || print(geometry, study, argv[4], &error);
    if (failed) {
        fprintf(stderr, "%s\n", error.message);
    }

    mf_study_free(study), mf_mesher_free(mesher), mf_reference_free(reference);
    mf_geometry_free(geometry), mf_options_free(options);
    gmshFree(part.faces.pairs), gmshFree(part.edges.pairs);
    gmshFinalize(&code);
    return failed;
}
