/*
 * How long a host waits from wanting to cancel until the call has returned, at moments spread evenly over reading a
 * part, analysing it, and a study of two candidates.
 *
 *     cancel PART [NAME=VALUE]...
 */
#define _POSIX_C_SOURCE 200809L
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "meshfront_occt.h"

enum { MOMENTS = 40 };

static mf_error error = {.struct_size = sizeof error};
static mf_options *options;
static mf_occt *model;
static mf_geometry *geometry;
static mf_reference *reference;
static mf_study *study;

static void check(mf_status status) {
    if (status != MF_OK && status != MF_CANCELLED) {
        fprintf(stderr, "%s\n", error.message);
        exit(EXIT_FAILURE);
    }
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static int32_t is_past(void *moment, const char *stage, int64_t done, int64_t total) {
    return (void)stage, (void)done, (void)total, now() >= *(double *)moment;
}

static mf_status read_part(const mf_monitor *monitor) {
    return mf_geometry_new(mf_occt_get_host(model), options, monitor, &geometry, &error);
}

static mf_status analyse(const mf_monitor *monitor) {
    return mf_reference_new(geometry, options, monitor, &reference, &error);
}

static mf_status run(const mf_monitor *monitor) { return mf_study_run(study, monitor, &error); }

static void free_geometry(void) { mf_geometry_free(geometry), geometry = NULL; }

static void free_reference(void) { mf_reference_free(reference), reference = NULL; }

static void keep(void) {}

static void measure(const char *name, mf_status (*call)(const mf_monitor *), void (*undo)(void)) {
    double moment = now(), longest = 0, sum = 0;
    const mf_monitor monitor = {.struct_size = sizeof monitor, .user = &moment, .progress = is_past};
    check(call(NULL));
    const double duration = now() - moment;
    for (int step = 0; step < MOMENTS; ++step) {
        undo();
        moment = now() + duration * step / MOMENTS;
        check(call(&monitor));
        const double wait = now() > moment ? now() - moment : 0;
        longest = wait > longest ? wait : longest, sum += wait;
    }
    printf("%-17s takes %6.3f s; cancelling takes %.3f s on average, %.3f s at most\n", name, duration, sum / MOMENTS,
           longest);
    undo();
    check(call(NULL));
}

int main(int argc, char **argv) {
    check(mf_options_new(&options, &error));
    check(mf_options_set(options, "candidates", "2", &error));
    for (int index = 2; index < argc; ++index) {
        const char *name = strtok(argv[index], "="), *value = strtok(NULL, "");
        check(mf_options_set(options, name, value ? value : "auto", &error));
    }
    check(mf_occt_new_from_file(argc > 1 ? argv[1] : NULL, &model, &error));
    measure("mf_geometry_new", read_part, free_geometry);
    measure("mf_reference_new", analyse, free_reference);
    check(mf_study_new(reference, NULL, options, &study, &error));
    measure("mf_study_run", run, keep);
}
