/* Loads the library, meshes through its table and unloads it, 100 times, half of them on threads that end later. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <malloc.h>
#include <signal.h>

#include "meshfront_plugin.h"
#include "plate.h"
#include "process.h"

static void mesh_a_plate(const mf_api *mf) {
    plate model;
    const mf_host host = plate_host(&model);
    mf_candidate_info first = {.struct_size = sizeof first};
    mf_options *options = NULL;
    mf_geometry *geometry = NULL;
    mf_reference *reference = NULL;
    mf_study *study = NULL;
    OK(mf->options_new(&options, &error));
    OK(mf->options_set(options, "size", "2.5", &error));
    OK(mf->options_set(options, "candidates", "2", &error));
    OK(mf->geometry_new(&host, options, NULL, &geometry, &error));
    OK(mf->reference_new(geometry, options, NULL, &reference, &error));
    OK(mf->study_new(reference, NULL, options, &study, &error));
    OK(mf->study_run(study, NULL, &error));
    OK(mf->study_get_candidate(study, 0, &first, &error));
    CHECK(first.valid && first.element_count == 16);
    CHECK(!mf->study_free(study) && !mf->reference_free(reference));
    CHECK(!mf->geometry_free(geometry) && !mf->options_free(options));
}

static void *cycle(void *name) {
    void *library = dlopen(name, RTLD_NOW | RTLD_LOCAL);
    CHECK(library != NULL);
    union {
        void *address;
        mf_get_api call;
    } get_api = {dlsym(library, "mf_library_get_api")};
    const mf_api *api = get_api.call(MF_API_VERSION);
    CHECK(!get_api.call(0) && !get_api.call(MF_API_VERSION + 1));
    CHECK(api->version == MF_API_VERSION && api->struct_size == sizeof *api && MF_API_HAS(api, study_write_mesh));
    mesh_a_plate(api);
    CHECK(dlclose(library) == 0);
    return NULL;
}

static long bytes_in_use(void) {
    const struct mallinfo2 heap = mallinfo2();
    return (long)(heap.uordblks + heap.hblkhd);
}

int main(int argc, char **argv) {
    CHECK(argc == 2);
    const int files = entries_of("/proc/self/fd");
    long settled = 0;
    struct sigaction before[32], after;
    for (int signal = 1; signal < 32; ++signal) {
        CHECK(!sigaction(signal, NULL, &before[signal]));
    }
    for (int round = 1; round <= 100; ++round) {
        pthread_t thread;
        if (round % 2) {
            cycle(argv[1]);
        } else {
            CHECK(!pthread_create(&thread, NULL, cycle, argv[1]) && !pthread_join(thread, NULL));
        }
        CHECK(is_single_threaded() && entries_of("/proc/self/fd") == files);
        settled = round == 20 ? bytes_in_use() : settled;
    }
    for (int signal = 1; signal < 32; ++signal) {
        CHECK(!sigaction(signal, NULL, &after) && after.sa_handler == before[signal].sa_handler);
    }
    printf("%ld\n", bytes_in_use() - settled);
}
