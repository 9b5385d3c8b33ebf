/*
 * Faults inside the library. Rust's standard library panics when the clock cannot be read, so this host stands in for
 * that function of the C library, and needs no way in of its own. The test that runs it sees that it prints nothing.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <stdatomic.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "job.h"
#include "plate.h"
#include "process.h"

static plate model;
static atomic_int is_clock_broken_here, is_clock_broken_elsewhere, refusals, threads_left = -1;

static int has_this_thread_a_child(void) {
    siginfo_t child;
    return waitid(P_ALL, 0, &child, WEXITED | WNOHANG | WNOWAIT | __WNOTHREAD) == 0;
}

int clock_gettime(clockid_t clock, struct timespec *time) {
    if (pthread_equal(model.thread, pthread_self()) ? is_clock_broken_here
                                                    : is_clock_broken_elsewhere && has_this_thread_a_child()) {
        ++refusals;
        return errno = EINVAL, -1;
    }
    return (int)syscall(SYS_clock_gettime, clock, time);
}

int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *), void *argument) {
    union {
        void *address;
        int (*call)(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);
    } real = {dlsym(RTLD_NEXT, "pthread_create")};
    if (threads_left == 0) {
        return EAGAIN;
    }
    threads_left -= threads_left > 0;
    return real.call(thread, attributes, run, argument);
}

static job prepared(void) {
    const mf_host host = plate_host(&model);
    job work = new_job(2.5, 2);
    OK(prepare_job(&work, &host, NULL));
    return work;
}

static void recovers(job *work) {
    CHECK(is_single_threaded());
    OK(finish_job(work, NULL));
    CHECK(elements_of(work) == 16);
    free_job(work);
}

static int32_t break_the_clock(void *user, const char *stage, int64_t done, int64_t total) {
    is_clock_broken_here = !strcmp(stage, user);
    return (void)done, (void)total, 0;
}

static void on_the_calling_thread(void) {
    job work = prepared();
    is_clock_broken_here = 1;
    REFUSED(mf_study_run(work.study, NULL, &error), MF_INTERNAL, "a fault inside meshfront");
    is_clock_broken_here = 0;

    /* And while the workers exist. */
    const mf_monitor monitor = {
        .struct_size = sizeof monitor, .user = "meshing and scoring", .progress = break_the_clock};
    REFUSED(mf_study_run(work.study, &monitor, &error), MF_INTERNAL, "a fault inside meshfront");
    is_clock_broken_here = 0;
    recovers(&work);
}

/* The clock breaks for the worker that has started an external mesher. */
static void on_a_worker(void) {
    mf_candidate_info candidate = {.struct_size = sizeof candidate};
    FILE *file = fopen("sleeper.toml", "w");
    fputs("version = 1\nname = 'sleeper'\ncommand = ['sleep', '600']\noutput = 'mesh.vtk'\n", file);
    fclose(file);
    job work = prepared();
    OK(mf_options_set(work.options, "study.builtin", "on", &error));
    CHECK(!mf_study_free(work.study));
    OK(mf_study_new(work.reference, NULL, work.options, &work.study, &error));
    OK(mf_study_add_external(work.study, "sleeper.toml", NULL, &error));
    is_clock_broken_elsewhere = 1;
    refusals = 0;
    OK(finish_job(&work, NULL));
    is_clock_broken_elsewhere = 0;
    OK(mf_study_get_candidate(work.study, 1, &candidate, &error));
    CHECK(refusals > 0 && !candidate.valid && strstr(candidate.reason, "a fault inside meshfront"));
    CHECK(elements_of(&work) == 16 && is_single_threaded() && waitpid(-1, NULL, WNOHANG) == -1 && errno == ECHILD);
    free_job(&work);
}

static void without_threads(void) {
    /* The run starts three threads to prepare, and then two to mesh. */
    for (int allowed = 0; allowed < 5; ++allowed) {
        job work = prepared();
        threads_left = allowed;
        REFUSED(mf_study_run(work.study, NULL, &error), MF_LIMIT, "cannot start 2 threads");
        threads_left = -1;
        recovers(&work);
    }
}

int main(void) {
    on_the_calling_thread();
    on_a_worker();
    without_threads();
}
