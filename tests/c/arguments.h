/* Sound arguments for every function. tests/hosts/test_arguments.py writes the calls that spoil one at a time. */
#define _GNU_SOURCE
#include <stddef.h>

#include "fence.h"
#include "meshfront_plugin.h"
#include "plate.h"

enum { ROOM = 1000, UNTOUCHED = 0x5a };

/* One of each kind. The mesh has parts and sets, and the tied one has lost a hole. */
static mf_options *options;
static mf_criteria *criteria;
static mf_mesh *mesh, *tied, *closed, *solid, *sized_plate;
static mf_check *check;
static mf_geometry *geometry, *patch;
static mf_reference *reference;
static mf_mesher *mesher;
static mf_study *study;
static mf_profile *profile, *drawn;
static mf_model *model;
static mf_faults *faults;
static mf_modes *modes;
static mf_mesh *shaken;
static mf_addendum *addendum;

static plate kernel;
static mf_host host;
static const mf_monitor monitor = {.struct_size = sizeof monitor};
static const int64_t QUAD[] = {0, 1, 2, 3};
static const double SIZES[] = {3, 3, 4, 4, 3, 3, 4, 4}, UP[] = {0, 0, 1};
static mf_exact square;

/* Where calls put their results. */
static _Alignas(16) char outputs[4][24 * ROOM];

static mf_status no_mesher(void *user, double size, const double *values, mf_mesh *target, mf_error *reason) {
    return (void)user, (void)size, (void)values, (void)target, (void)reason, 1;
}

static mf_status even_size(void *user, const double *point, double *size, double *metric, mf_error *reason) {
    return (void)user, (void)point, (void)metric, (void)reason, *size = 3, MF_OK;
}

static mf_status bilinear(void *user, int64_t id, mf_exact *exact) {
    static const double knots[] = {0, 0, 10, 10}, points[] = {0, 0, 0, 1, 10, 0, 0, 1, 0, 10, 0, 1, 10, 10, 0, 1};
    *exact = (mf_exact){.struct_size = exact->struct_size,
                        .kind = MF_NURBS,
                        .degrees = {1, 1},
                        .counts = {2, 2},
                        .knots = {knots, knots},
                        .points = points};
    return (void)user, (void)id, MF_OK;
}

/* A coordinate that no profile has yet. */
static double fresh(void) {
    static double count;
    return ++count, count * count * count;
}

static void write_file(const char *name, const char *text) {
    FILE *file = fopen(name, "w");
    CHECK(file && fputs(text, file) >= 0 && !fclose(file));
}

static void set_up(void) {
    write_file("criteria.toml", "version = 1\ncriterion = [{ measure = 'max_length', max = 2 }]\n");
    write_file("reference.toml", "version = 1\n");
    write_file("mesher.toml", "version = 1\nname = 'idle'\ncommand = ['true']\noutput = 'mesh.vtk'\n");
    write_file("ring.inp", "*NODE\n1,0,0,0\n2,9,0,0\n3,9,9,0\n4,0,9,0\n5,4,4,0\n6,5,4,0\n7,5,5,0\n8,4,5,0\n"
                           "*ELEMENT,TYPE=S4,ELSET=RING\n1,1,2,6,5\n2,2,3,7,6\n3,3,4,8,7\n4,4,1,5,8\n"
                           "*SHELL SECTION,ELSET=RING,MATERIAL=STEEL\n1.5\n*NSET,NSET=RIM\n1,2,3,4\n");
    OK(mf_options_new(&options, &error));
    OK(mf_options_set(options, "size", "2.5", &error));
    OK(mf_options_set(options, "candidates", "1", &error));
    OK(mf_options_set(options, "modal.size", "2.5", &error));
    OK(mf_criteria_new("crash", &criteria, &error));
    OK(mf_mesh_new_from_file("ring.inp", NULL, &mesh, &error));
    write_file("tet.off", "OFF\n4 4 0\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n3 0 2 1\n3 0 1 3\n3 1 2 3\n3 2 0 3\n");
    OK(mf_mesh_new_from_file("tet.off", NULL, &closed, &error));
    OK(mf_mesh_new_filled(closed, NULL, NULL, &solid, &error));
    OK(mf_check_new(mesh, criteria, options, &check, &error));
    OK(mf_mesher_new("none", no_mesher, NULL, &mesher, &error));
    OK(mf_geometry_new_from_mesh(mesh, options, NULL, &geometry, &error));
    OK(mf_reference_new(geometry, options, NULL, &reference, &error));
    OK(mf_study_new(reference, criteria, options, &study, &error));
    OK(mf_study_store_in(study, "stored", &error));
    OK(mf_study_run(study, NULL, &error));
    OK(mf_study_get_mesh(study, 0, &tied, &error));
    CHECK(!mf_reference_free(reference) && !mf_geometry_free(geometry));
    OK(mf_mesh_new(&sized_plate, &error));
    OK(mf_mesh_add_nodes(sized_plate, 4, CORNERS[0], &error));
    OK(mf_mesh_add_elements(sized_plate, MF_TRI3, 0, 2, (int64_t[]){0, 1, 2, 0, 2, 3}, &error));
    OK(mf_mesh_set_field(sized_plate, "size", MF_SET_OF_NODES, 1, 4, SIZES, &error));
    OK(mf_mesh_set_field(sized_plate, "damage", MF_SET_OF_ELEMENTS, 1, 2, (double[]){0, 0}, &error));
    host = plate_host(&kernel);
    host.exact_surface = bilinear;
    OK(mf_geometry_new(&host, options, NULL, &patch, &error));
    host = plate_host(&kernel);
    OK(mf_geometry_new(&host, options, NULL, &geometry, &error));
    OK(mf_reference_new(geometry, options, NULL, &reference, &error));
    write_file("model.toml", "version = 1\nshape = [{ sphere = { centre = [0, 0, 0], radius = 1 } }]\n");
    square.struct_size = sizeof square;
    bilinear(NULL, 0, &square);
    OK(mf_profile_new(&profile, &error));
    OK(mf_profile_add_circle(profile, 5, 5, 3, &error));
    OK(mf_profile_new(&drawn, &error));
    OK(mf_profile_start(drawn, -1, -1, &error));
    OK(mf_model_new_box(CORNERS[0], SIZES, &model, &error));
    mf_mesh *open;
    mf_geometry *turned;
    write_file("turned.off", "OFF\n4 2 0\n0 0 0\n2 0 0\n1 1 0\n0 1 0\n3 0 1 2\n3 0 3 2\n");
    OK(mf_mesh_new_from_file("turned.off", NULL, &open, &error));
    OK(mf_geometry_new_from_mesh(open, options, NULL, &turned, &error));
    OK(mf_faults_new(turned, NULL, &faults, &error));
    CHECK(!mf_mesh_free(open) && !mf_geometry_free(turned));
}

/* What takes long to make, and no call changes. */
static void set_up_once(void) {
    set_up();
    OK(mf_modes_new(geometry, options, NULL, &modes, &error));
    OK(mf_modes_get_mesh(modes, &shaken, &error));
    OK(mf_addendum_new(geometry, options, NULL, &addendum, &error));
}

static void tear_down(void) {
    CHECK(!mf_options_free(options) && !mf_criteria_free(criteria) && !mf_mesh_free(mesh) && !mf_mesh_free(tied));
    CHECK(!mf_check_free(check) && !mf_geometry_free(geometry) && !mf_reference_free(reference));
    CHECK(!mf_mesher_free(mesher) && !mf_study_free(study) && !mf_mesh_free(closed) && !mf_mesh_free(solid));
    CHECK(!mf_mesh_free(sized_plate) && !mf_geometry_free(patch) && !mf_faults_free(faults));
    CHECK(!mf_profile_free(profile) && !mf_profile_free(drawn) && !mf_model_free(model));
}

static void clear_outputs(void) { memset(outputs, UNTOUCHED, sizeof outputs); }

static uint64_t stated_size;

static void *sized(int place, uint64_t size) { return stated_size = size, memcpy(outputs[place], &size, sizeof size); }

/* But for the size that `sized` has put there. */
static int are_outputs_untouched(void) {
    for (size_t place = 0; place < 4; ++place) {
        for (size_t byte = memcmp(outputs[place], &stated_size, 8) ? 0 : 8; byte < sizeof *outputs; ++byte) {
            if (outputs[place][byte] != UNTOUCHED) {
                return 0;
            }
        }
    }
    return 1;
}

static void *made(void) {
    void *handle;
    return memcpy(&handle, outputs[0], sizeof handle), handle;
}

#define SPOILED(call, words) (clear_outputs(), REFUSED(call, MF_BAD_ARGUMENT, words), CHECK(are_outputs_untouched()))
