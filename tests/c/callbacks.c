/* Each callback of a small model in turn fails, answers with no number, cancels, or calls back into the library. */
#include "job.h"
#include "plate.h"

/* A grid of two by two. */
enum { SIZE = 5, ELEMENTS = 4 };

static plate model;
static job work;

static mf_status run(long failing, long spoiling, double spoiled) {
    const mf_host host = full_plate_host(&model);
    model.failing_call = failing, model.spoiling_call = spoiling, model.spoiled = spoiled;
    work = new_job(SIZE, 1);
    return run_job(&work, &host, NULL);
}

static int names_a_place(void) { return strstr(error.message, "face 70") || strstr(error.message, "edge 8"); }

/* A study whose last projection has failed can run again. */
static void recover_and_free(void) {
    if (work.study) {
        OK(finish_job(&work, NULL));
        CHECK(elements_of(&work) == ELEMENTS);
    }
    free_job(&work);
}

static long count_calls(void) {
    OK(run(0, 0, 0));
    CHECK(elements_of(&work) == ELEMENTS);
    free_job(&work);
    return model.calls;
}

static void each_callback_fails(long calls) {
    int in_studies = 0;
    for (long call = 1; call <= calls; ++call) {
        char words[100];
        const mf_status status = run(call, 0, 0);
        snprintf(words, sizeof words, "the callback %s returned 42: call %ld", model.culprit, call);
        REFUSED(status, MF_CALLBACK_FAILED, words);
        CHECK(model.calls == call && (call <= 3 || names_a_place()) && !work.geometry == !work.study);
        in_studies += work.study != NULL;
        recover_and_free();
    }
    CHECK(in_studies > 0);
}

static void each_callback_gives_no_number(long calls, double spoiled) {
    for (long call = 1; call <= calls; ++call) {
        const mf_status status = run(0, call, spoiled);
        if (model.culprit == NULL) {
            OK(status);
            free_job(&work);
        } else {
            REFUSED(status, MF_BAD_GEOMETRY, "finite");
            CHECK(names_a_place());
            recover_and_free();
        }
    }
}

static long reports, cancelling_report;

static int32_t cancel_once(void *user, const char *stage, int64_t done, int64_t total) {
    CHECK(user == NULL && *stage && done >= 0 && done <= total && pthread_equal(model.thread, pthread_self()));
    CHECK(reports < cancelling_report);
    return ++reports == cancelling_report;
}

/* The number of reports depends on timing, so this goes on until a run has fewer. */
static void each_report_cancels(void) {
    const mf_monitor monitor = {.struct_size = sizeof monitor, .progress = cancel_once};
    for (cancelling_report = 1;; ++cancelling_report) {
        const mf_host host = full_plate_host(&model);
        work = new_job(SIZE, 2), reports = 0;
        const mf_status status = run_job(&work, &host, &monitor);
        if (reports < cancelling_report) {
            OK(status);
            break;
        }
        REFUSED(status, MF_CANCELLED, "cancelled");
        recover_and_free();
    }
    free_job(&work);
    CHECK(cancelling_report > 15);
}

static long meddlings;

static void meddle(plate *self) {
    mf_study_info outcome = {.struct_size = sizeof outcome};
    mf_geometry_info part = {.struct_size = sizeof part};
    CHECK(self == &model);
    /* The options were copied, so they are free. */
    OK(mf_options_set(work.options, "seed", "0", &error));
    if (work.study) {
        REFUSED(mf_study_get_info(work.study, &outcome, &error), MF_BUSY, "study is in use");
        REFUSED(mf_study_run(work.study, NULL, &error), MF_BUSY, "study is in use");
        CHECK(mf_study_free(work.study) == MF_BUSY && mf_geometry_free(work.geometry) == MF_BUSY);
        OK(mf_geometry_get_info(work.geometry, &part, &error));
        ++meddlings;
    }
}

static int32_t meddling_progress(void *user, const char *stage, int64_t done, int64_t total) {
    if (work.geometry) {
        CHECK(mf_geometry_free(work.geometry) == MF_BUSY);
    }
    return meddle(user), (void)stage, (void)done, (void)total, 0;
}

static void callbacks_meet_busy_objects(void) {
    const mf_monitor monitor = {.struct_size = sizeof monitor, .user = &model, .progress = meddling_progress};
    const mf_host host = full_plate_host(&model);
    model.meddle = meddle;
    work = new_job(SIZE, 2);
    OK(run_job(&work, &host, &monitor));
    CHECK(elements_of(&work) == ELEMENTS && meddlings > 10);
    free_job(&work);
}

int main(void) {
    const long calls = count_calls();
    each_callback_fails(calls);
    each_callback_gives_no_number(calls, NAN);
    each_callback_gives_no_number(calls, -INFINITY);
    each_report_cancels();
    callbacks_meet_busy_objects();
    printf("%ld callbacks\n", calls);
}
