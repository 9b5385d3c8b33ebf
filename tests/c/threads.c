/* Eight host threads, each with its own study. Every callback checks that it runs on the thread that called. */
#define _POSIX_C_SOURCE 200809L
#include "job.h"
#include "plate.h"
#include "process.h"

enum { THREADS = 8, ROOM = 500 };

typedef struct {
    plate model;
    double size;
    /* One that all threads share, or NULL. */
    const mf_reference *reference;
    long reports, notes, meshes;
    double nodes[ROOM][3];
} task;

static pthread_barrier_t start;

static void is_at_home(task *self) { CHECK(pthread_equal(self->model.thread, pthread_self())); }

static int32_t progress(void *user, const char *stage, int64_t done, int64_t total) {
    return is_at_home(user), ++((task *)user)->reports, (void)stage, (void)done, (void)total, 0;
}

static void note(void *user, const char *message) { is_at_home(user), ++((task *)user)->notes, (void)message; }

static mf_status refusing_mesher(void *user, double size, const double *values, mf_mesh *mesh, mf_error *reason) {
    return is_at_home(user), ++((task *)user)->meshes, (void)size, (void)values, (void)mesh, (void)reason, 1;
}

static void run(task *self) {
    const mf_monitor monitor = {.struct_size = sizeof monitor, .user = self, .progress = progress, .log = note};
    const mf_host host = full_plate_host(&self->model);
    mf_mesher *mesher = NULL;
    job work = new_job(self->size, 8);
    OK(mf_options_set(work.options, "study.builtin", "on", &error));
    OK(self->reference ? mf_study_new(self->reference, NULL, work.options, &work.study, &error)
                       : prepare_job(&work, &host, &monitor));
    OK(mf_mesher_new("refusing", refusing_mesher, self, &mesher, &error));
    OK(mf_study_add_mesher(work.study, mesher, &error));
    OK(finish_job(&work, &monitor));
    OK(mf_mesh_get_nodes(work.mesh, ROOM, self->nodes[0], &error));
    CHECK(!mf_mesher_free(mesher) && self->reports > 0 && self->notes == 4 && self->meshes == 4);
    free_job(&work);
}

static void *run_together(void *self) { return pthread_barrier_wait(&start), run(self), NULL; }

static void each_gets_what_it_would_alone(const mf_reference *shared) {
    static task alone[THREADS], together[THREADS];
    pthread_t threads[THREADS];
    pthread_attr_t small_stack;
    CHECK(!pthread_attr_init(&small_stack) && !pthread_attr_setstacksize(&small_stack, 256 * 1024));
    for (int i = 0; i < THREADS; ++i) {
        alone[i] = together[i] = (task){.size = shared ? 1 : 0.7 + 0.2 * i, .reference = shared};
        run(&alone[i]);
    }
    for (int i = 0; i < THREADS; ++i) {
        CHECK(!pthread_create(&threads[i], &small_stack, run_together, &together[i]));
    }
    for (int i = 0; i < THREADS; ++i) {
        CHECK(!pthread_join(threads[i], NULL) && !memcmp(alone[i].nodes, together[i].nodes, sizeof alone[i].nodes));
    }
    CHECK(!pthread_attr_destroy(&small_stack) && is_single_threaded());
}

int main(void) {
    CHECK(!pthread_barrier_init(&start, NULL, THREADS));
    each_gets_what_it_would_alone(NULL);

    plate model;
    const mf_host host = plate_host(&model);
    job shared = new_job(1, 1);
    OK(prepare_job(&shared, &host, NULL));
    /* Without the geometry, no study calls its host. */
    CHECK(!mf_geometry_free(shared.geometry));
    shared.geometry = NULL;
    each_gets_what_it_would_alone(shared.reference);
    free_job(&shared);
}
