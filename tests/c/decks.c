/* Converting, checking and ranking decks, and running a program as a mesher in a stored study. */
#define _GNU_SOURCE
#include <ftw.h>
#include <unistd.h>

#include "plate.h"

/* The plate as a strip of 1 by 10 and one of 9 by 10. */
static const char DECK[] = "GRID,11\nGRID,12,,1.\nGRID,13,,10.\nGRID,14,,10.,10.\nGRID,15,,1.,10.\nGRID,16,,0.,10.\n"
                           "CQUAD4,70,5,12,13,14,15\nCQUAD4,80,5,11,12,15,16\n"
                           "$HMNAME PROP 5\"lid\"\nPSHELL,5,1,1.5\nSET3,2,GRID,13,14\nMAT1,1\n";

static char heard[1024];

static void hear(void *user, const char *message) {
    (void)user;
    snprintf(heard + strlen(heard), sizeof heard - strlen(heard), "%s\n", message);
}

static const mf_monitor MONITOR = {.struct_size = sizeof MONITOR, .log = hear};

static void save(const char *name, const char *text) {
    FILE *file = fopen(name, "w");
    CHECK(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

static void a_deck_is_converted_with_its_labels(mf_mesh **mesh) {
    mf_mesh_info info = {.struct_size = sizeof info};
    mf_part_info part = {.struct_size = sizeof part};
    mf_set_info set = {.struct_size = sizeof set};
    int64_t ids[6], parts[2];
    double thicknesses[2];
    save("plate.bdf", DECK);
    OK(mf_mesh_new_from_file("plate.bdf", &MONITOR, mesh, &error));
    OK(mf_mesh_write(*mesh, "plate.mesh", NULL, &MONITOR, &error));
    CHECK(strstr(heard, "skipped: MAT1") && strstr(heard, "without their thickness"));
    OK(mf_mesh_write(*mesh, "plate.k", NULL, NULL, &error));
    CHECK(mf_mesh_free(*mesh) == MF_OK);

    OK(mf_mesh_new_from_file("plate.k", NULL, mesh, &error));
    OK(mf_mesh_get_info(*mesh, &info, &error));
    CHECK(info.part_count == 1 && info.set_count == 1 && info.thickness == 1.5 && info.bounds[4] == 10);
    OK(mf_mesh_get_part(*mesh, 0, &part, &error));
    CHECK(part.id == 5 && part.thickness == 1.5 && strcmp(part.name, "lid") == 0);
    REFUSED(mf_mesh_get_node_ids(*mesh, 5, ids, &error), MF_BAD_ARGUMENT, "6 are needed");
    OK(mf_mesh_get_node_ids(*mesh, 6, ids, &error));
    CHECK(ids[0] == 11 && ids[5] == 16);
    OK(mf_mesh_get_element_labels(*mesh, 2, ids, parts, thicknesses, &error));
    CHECK(ids[1] == 80 && parts[1] == 0 && thicknesses[1] == 1.5);
    OK(mf_mesh_get_set(*mesh, 0, &set, &error));
    OK(mf_mesh_get_set_members(*mesh, 0, 1, 6, ids, &error));
    CHECK(set.id == 2 && set.kind == MF_SET_OF_NODES && set.member_count == 2 && ids[0] == 3 && ids[1] == 4);
}

static void the_narrow_strip_fails(const mf_mesh *mesh, const mf_options *options) {
    mf_check *check = NULL;
    mf_check_info info = {.struct_size = sizeof info};
    mf_failure_info failure = {.struct_size = sizeof failure};
    int64_t element = 0;
    int32_t marks[2];
    double values[2];
    OK(mf_check_new(mesh, NULL, options, &check, &error));
    OK(mf_check_get_info(check, &info, &error));
    CHECK(info.size == 10 && info.failed_count == 1 && info.failure_count == 2);
    OK(mf_check_get_failure(check, 1, &failure, &error));
    CHECK(strcmp(failure.measure, "aspect") == 0 && failure.is_maximum && failure.limit == 5 && failure.worst == 10);
    OK(mf_check_get_failure_elements(check, 1, 1, 1, &element, &error));
    OK(mf_check_get_element_scores(check, 2, values, marks, &error));
    CHECK(element == 2 && marks[0] == 0 && marks[1] == (MF_FAILED | MF_FLAGGED) && values[1] > values[0]);
    OK(mf_check_write_failed(check, "failed.k", NULL, NULL, &error));
    OK(mf_check_write_mesh(check, "marked.inp", NULL, NULL, &error));
    CHECK(access("failed.k", R_OK) == 0 && access("marked.inp", R_OK) == 0 && mf_check_free(check) == MF_OK);
}

static void a_program_beats_the_deck_and_is_not_run_twice(const mf_mesh *mesh, const mf_options *options) {
    plate model;
    mf_host host = plate_host(&model);
    mf_geometry *geometry = NULL;
    mf_reference *reference = NULL;
    OK(mf_geometry_new(&host, options, NULL, &geometry, &error));
    OK(mf_reference_new(geometry, options, NULL, &reference, &error));
    save("square.off", "OFF 4 1 0\n0 0 0\n10 0 0\n10 10 0\n0 10 0\n4 0 1 2 3\n");
    save("mover.toml", "version = 1\ncommand = ['mv', '{folder}/square.off', '{output}']\noutput = 'mesh.off'\n");
    for (int64_t run = 0; run < 2; ++run) {
        mf_study *study = NULL;
        mf_study_info info = {.struct_size = sizeof info};
        OK(mf_study_new(reference, NULL, options, &study, &error));
        OK(mf_study_add_mesh(study, "deck", mesh, &error));
        REFUSED(mf_study_add_external(study, "absent.toml", NULL, &error), MF_BAD_FILE, "cannot be read");
        OK(mf_study_add_external(study, "mover.toml", NULL, &error));
        OK(mf_study_store_in(study, "study", &error));
        OK(mf_study_run(study, NULL, &error));
        OK(mf_study_get_info(study, &info, &error));
        CHECK(info.candidate_count == 2 && info.selected == 1 && info.reused_count == 2 * run);
        CHECK(mf_study_free(study) == MF_OK);
    }
    CHECK(!mf_reference_free(reference) && !mf_geometry_free(geometry));
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    return remove(path);
}

int main(void) {
    char folder[] = "/tmp/meshfront-decks-XXXXXX";
    mf_mesh *mesh = NULL;
    mf_options *options = NULL;
    CHECK(mkdtemp(folder) && chdir(folder) == 0);
    OK(mf_options_new(&options, &error));
    OK(mf_options_set_number(options, "size", 10, &error));
    OK(mf_options_set_number(options, "candidates", 1, &error));
    a_deck_is_converted_with_its_labels(&mesh);
    the_narrow_strip_fails(mesh, options);
    a_program_beats_the_deck_and_is_not_run_twice(mesh, options);
    CHECK(!mf_mesh_free(mesh) && !mf_options_free(options) && nftw(folder, remove_entry, 8, FTW_DEPTH) == 0);
    puts("decks: 3 passed, 0 failed");
    return EXIT_SUCCESS;
}
