/*
 * A pre-processor that loads meshfront as a plug-in: it registers its model, lends its own mesher, keeps the best
 * mesh in its own arrays, and unloads the library. It links nothing of meshfront.
 *
 *     preprocessor [LIBRARY]
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "meshfront_plugin.h"

#ifdef _WIN32
#include <windows.h>
#define LIBRARY "meshfront.dll"
#define load(name) ((void *)LoadLibraryA(name))
#define find(library, name) ((void *)GetProcAddress((HMODULE)(library), name))
#define unload(library) FreeLibrary((HMODULE)(library))
#else
#include <dlfcn.h>
#define LIBRARY "libmeshfront.so.1"
#define load(name) dlopen(name, RTLD_NOW | RTLD_LOCAL)
#define find dlsym
#define unload dlclose
#endif

/* The model: a profile in the x-z plane, drawn out along y. Face i stands on its segment i. */
enum { SEGMENTS = 3 };

typedef struct {
    double profile[SEGMENTS + 1][2];
    double length;
    const mf_api *api;
    int64_t node_count;
    double *nodes;
} document;

/* Its edges are the profile at y = 0, the same at the far end, and the rails through the profile's corners. */
enum { NEAR = 100, FAR = 200, RAIL = 300 };

static mf_status surface_point(void *user, int64_t face, double u, double v, double *point) {
    const document *model = user;
    point[0] = (1 - u) * model->profile[face][0] + u * model->profile[face + 1][0];
    point[1] = v * model->length;
    point[2] = (1 - u) * model->profile[face][1] + u * model->profile[face + 1][1];
    return MF_OK;
}

static mf_status curve_point(void *user, int64_t edge, double t, double *point) {
    if (edge < RAIL) {
        return surface_point(user, edge % 100, t, edge >= FAR, point);
    }
    return edge == RAIL ? surface_point(user, 0, 0, t, point) : surface_point(user, edge - RAIL - 1, 1, t, point);
}

static mf_status body_count(void *user, int64_t *count) { return (void)user, *count = 1, MF_OK; }

static mf_status face_count(void *user, int64_t body, int64_t *count) {
    return (void)user, (void)body, *count = SEGMENTS, MF_OK;
}

static mf_status face_id(void *user, int64_t body, int64_t index, int64_t *face) {
    return (void)user, (void)body, *face = index, MF_OK;
}

static mf_status face(void *user, int64_t id, mf_face *info) {
    info->loop_count = 1;
    info->u_interval[1] = info->v_interval[1] = 1;
    /* The library puts the edges in order, and finds their directions. */
    info->unsorted = 1;
    return (void)user, (void)id, MF_OK;
}

static mf_status use_count(void *user, int64_t face, int64_t loop, int64_t *count) {
    return (void)user, (void)face, (void)loop, *count = 4, MF_OK;
}

static mf_status edge_use(void *user, int64_t face, int64_t loop, int64_t index, int64_t *edge, int32_t *reversed) {
    const int64_t first[] = {NEAR, FAR, RAIL, RAIL + 1};
    return (void)user, (void)loop, (void)reversed, *edge = first[index] + face, MF_OK;
}

static mf_status edge(void *user, int64_t id, mf_edge *info) {
    return (void)user, (void)id, info->interval[1] = 1, MF_OK;
}

/* The mesher: a grid on each face, of sizes across and along that the study chooses. */
static mf_status mapped_mesher(void *user, double size, const double *values, mf_mesh *mesh, mf_error *error) {
    const document *model = user;
    const int64_t rows = (int64_t)ceil(model->length / (values[1] * size));
    int64_t node = 0;
    mf_status status = MF_OK;
    for (int face = 0; face < SEGMENTS; ++face) {
        const double *from = model->profile[face], *to = model->profile[face + 1];
        const double columns = ceil(hypot(to[0] - from[0], to[1] - from[1]) / (values[0] * size));
        for (int column = face > 0; column <= columns; ++column) {
            for (int64_t row = 0; row <= rows && !status; ++row, ++node) {
                const int64_t quad[] = {node - rows - 2, node - 1, node, node - rows - 1};
                double point[3];
                surface_point(user, face, column / columns, (double)row / (double)rows, point);
                status = model->api->mesh_add_nodes(mesh, 1, point, error);
                if (!status && column > 0 && row > 0) {
                    status = model->api->mesh_add_elements(mesh, MF_QUAD4, 0, 1, quad, error);
                }
            }
        }
    }
    return status;
}

static int remesh(document *model, mf_error *error) {
    const mf_api *mf = model->api;
    mf_host host = {.struct_size = sizeof host, .user = model, .face = face, .edge = edge};
    host.body_count = body_count, host.face_count = face_count, host.face_id = face_id;
    host.use_count = use_count, host.edge_use = edge_use;
    host.surface_point = surface_point, host.curve_point = curve_point;
    mf_study_info study_info = {.struct_size = sizeof study_info};
    mf_mesh_info mesh_info = {.struct_size = sizeof mesh_info};
    mf_options *options = NULL;
    mf_geometry *geometry = NULL;
    mf_reference *reference = NULL;
    mf_mesher *mesher = NULL;
    mf_study *study = NULL;
    mf_mesh *mesh = NULL;

    int failed = mf->options_new(&options, error) || mf->options_set(options, "size", "10", error) ||
                 mf->geometry_new(&host, options, NULL, &geometry, error) ||
                 mf->reference_new(geometry, options, NULL, &reference, error) ||
                 mf->mesher_new("mapped", mapped_mesher, model, &mesher, error) ||
                 mf->mesher_add_real(mesher, "across", 0.5, 2, 1.9, error) ||
                 mf->mesher_add_real(mesher, "along", 0.5, 2, 0.6, error) ||
                 mf->study_new(reference, NULL, options, &study, error) || mf->study_add_mesher(study, mesher, error) ||
                 mf->study_run(study, NULL, error) || mf->study_get_info(study, &study_info, error) ||
                 mf->study_get_mesh(study, study_info.selected, &mesh, error) ||
                 mf->mesh_get_info(mesh, &mesh_info, error);
    if (!failed) {
        model->node_count = mesh_info.node_count;
        model->nodes = malloc(3 * sizeof(double) * (size_t)mesh_info.node_count);
        failed = mf->mesh_get_nodes(mesh, mesh_info.node_count, model->nodes, error);
    }

    /* Everything of the library's is freed before it is unloaded. */
    mf->mesh_free(mesh);
    mf->study_free(study);
    mf->mesher_free(mesher);
    mf->reference_free(reference);
    mf->geometry_free(geometry);
    mf->options_free(options);
    return failed;
}

int main(int argc, char **argv) {
    document channel = {.profile = {{0, 20}, {0, 0}, {40, 0}, {40, 20}}, .length = 60};
    const char *name = argc > 1 ? argv[1] : LIBRARY;
    void *library = load(name);
    union {
        void *address;
        mf_get_api call;
    } get_api = {library ? find(library, "mf_library_get_api") : NULL};
    channel.api = get_api.address ? get_api.call(MF_API_VERSION) : NULL;
    if (channel.api == NULL) {
        fprintf(stderr, "%s cannot be loaded, or is no meshfront that this program knows\n", name);
        return EXIT_FAILURE;
    }

    mf_error error = {.struct_size = sizeof error};
    const int failed = remesh(&channel, &error);
    unload(library);
    if (failed) {
        fprintf(stderr, "%s\n", error.message);
    } else {
        printf("The channel has %ld nodes; the last is at y = %g.\n", (long)channel.node_count,
               channel.nodes[3 * channel.node_count - 2]);
    }
    free(channel.nodes);
    return failed;
}
