/* A plate of 10 by 10 as a host, which can be told to misbehave in one of its callbacks. */
#include <math.h>
#include <pthread.h>

#include "check.h"

enum { FACE_ID = 70, FIRST_EDGE_ID = 80, FIRST_VERTEX_ID = 90 };

static const double CORNERS[5][3] = {{0, 0, 0}, {10, 0, 0}, {10, 10, 0}, {0, 10, 0}, {0, 0, 0}};

typedef struct plate {
    pthread_t thread;
    long calls;
    /* The call that fails, and the one that spoils a number of its answer, counted from 1. */
    long failing_call, spoiling_call;
    double spoiled;
    /* The callback that has done either. */
    const char *culprit;
    /* Runs in each callback. */
    void (*meddle)(struct plate *self);
} plate;

static mf_status answered(plate *self, const char *callback, double *numbers, long count) {
    CHECK(pthread_equal(self->thread, pthread_self()));
    if (self->meddle) {
        self->meddle(self);
    }
    if (++self->calls == self->spoiling_call && count > 0) {
        numbers[self->calls % count] = self->spoiled;
        self->culprit = callback;
    }
    return self->calls == self->failing_call ? (self->culprit = callback, 42) : MF_OK;
}

#define ANSWERED(numbers, count) answered(user, __func__, numbers, count)

static mf_status body_count(void *user, int64_t *count) {
    *count = 1;
    return ANSWERED(NULL, 0);
}

static mf_status face_count(void *user, int64_t body, int64_t *count) {
    *count = body == 0;
    return ANSWERED(NULL, 0);
}

static mf_status face_id(void *user, int64_t body, int64_t index, int64_t *id) {
    *id = FACE_ID + body + index;
    return ANSWERED(NULL, 0);
}

static mf_status face(void *user, int64_t id, mf_face *info) {
    CHECK(id == FACE_ID && info->struct_size == sizeof *info);
    info->loop_count = 1;
    info->u_interval[1] = info->v_interval[1] = 10;
    return ANSWERED(info->v_interval, 2);
}

static mf_status use_count(void *user, int64_t face, int64_t loop, int64_t *count) {
    *count = face == FACE_ID && loop == 0 ? 4 : 0;
    return ANSWERED(NULL, 0);
}

static mf_status edge_use(void *user, int64_t face, int64_t loop, int64_t index, int64_t *edge, int32_t *reversed) {
    CHECK(face == FACE_ID && loop == 0);
    *edge = FIRST_EDGE_ID + index;
    *reversed = 0;
    return ANSWERED(NULL, 0);
}

static mf_status edge(void *user, int64_t id, mf_edge *info) {
    info->interval[1] = 1;
    info->has_vertices = 1;
    info->vertices[0] = FIRST_VERTEX_ID + id - FIRST_EDGE_ID;
    info->vertices[1] = FIRST_VERTEX_ID + (id - FIRST_EDGE_ID + 1) % 4;
    return ANSWERED(info->interval, 2);
}

static mf_status vertex(void *user, int64_t id, mf_vertex *info) {
    memcpy(info->point, CORNERS[id - FIRST_VERTEX_ID], sizeof info->point);
    return ANSWERED(info->point, 3);
}

static mf_status surface_point(void *user, int64_t face, double u, double v, double *point) {
    CHECK(face == FACE_ID);
    point[0] = u, point[1] = v, point[2] = 0;
    return ANSWERED(point, 3);
}

static mf_status curve_point(void *user, int64_t edge, double t, double *point) {
    for (int axis = 0; axis < 3; ++axis) {
        point[axis] = (1 - t) * CORNERS[edge - FIRST_EDGE_ID][axis] + t * CORNERS[edge - FIRST_EDGE_ID + 1][axis];
    }
    return ANSWERED(point, 3);
}

static mf_status surface_derivatives(void *user, int64_t face, double u, double v, double *du, double *dv) {
    CHECK(face == FACE_ID && u >= 0 && u <= 10 && v >= 0 && v <= 10);
    du[0] = dv[1] = 1, du[1] = du[2] = dv[0] = dv[2] = 0;
    return ANSWERED(u < 5 ? du : dv, 3);
}

static mf_status curve_derivative(void *user, int64_t edge, double t, double *dt) {
    CHECK(t >= 0 && t <= 1);
    for (int axis = 0; axis < 3; ++axis) {
        dt[axis] = CORNERS[edge - FIRST_EDGE_ID + 1][axis] - CORNERS[edge - FIRST_EDGE_ID][axis];
    }
    return ANSWERED(dt, 3);
}

static mf_status pcurve_point(void *user, int64_t face, int64_t edge, int32_t reversed, double t, double *uv) {
    CHECK(face == FACE_ID && !reversed);
    for (int axis = 0; axis < 2; ++axis) {
        uv[axis] = (1 - t) * CORNERS[edge - FIRST_EDGE_ID][axis] + t * CORNERS[edge - FIRST_EDGE_ID + 1][axis];
    }
    return ANSWERED(uv, 2);
}

static mf_status surface_closest(void *user, int64_t face, const double *point, double *uv) {
    CHECK(face == FACE_ID);
    uv[0] = point[0], uv[1] = point[1];
    return ANSWERED(uv, 2);
}

static mf_status curve_closest(void *user, int64_t edge, const double *point, double *t) {
    const double *start = CORNERS[edge - FIRST_EDGE_ID];
    *t = hypot(point[0] - start[0], point[1] - start[1]) / 10;
    return ANSWERED(t, 1);
}

/* The face and two edges have no exact data, so that they are fitted. */
static mf_status exact_surface(void *user, int64_t face, mf_exact *exact) {
    CHECK(face == FACE_ID && exact->kind == 0);
    const mf_status status = ANSWERED(NULL, 0);
    return status ? status : MF_UNAVAILABLE;
}

static mf_status exact_curve(void *user, int64_t edge, mf_exact *exact) {
    static _Thread_local double knots[4], points[8];
    if (edge == FIRST_EDGE_ID) {
        exact->kind = MF_LINE, exact->axes[0] = 10;
        return ANSWERED(exact->origin, 3);
    }
    if (edge == FIRST_EDGE_ID + 1) {
        memcpy(knots, (double[]){0, 0, 1, 1}, sizeof knots);
        memcpy(points, (double[]){10, 0, 0, 1, 10, 10, 0, 1}, sizeof points);
        exact->kind = MF_NURBS, exact->degrees[0] = 1, exact->counts[0] = 2;
        exact->knots[0] = knots, exact->points = points;
        return ANSWERED(points, 8);
    }
    const mf_status status = ANSWERED(NULL, 0);
    return status ? status : MF_UNAVAILABLE;
}

static void describe_failure(void *user, char *text, int64_t capacity) {
    snprintf(text, (size_t)capacity, "call %ld", ((plate *)user)->calls);
}

static mf_host plate_host(plate *self) {
    *self = (plate){.thread = pthread_self()};
    return (mf_host){.struct_size = sizeof(mf_host),
                     .user = self,
                     .body_count = body_count,
                     .face_count = face_count,
                     .face_id = face_id,
                     .face = face,
                     .use_count = use_count,
                     .edge_use = edge_use,
                     .edge = edge,
                     .vertex = vertex,
                     .surface_point = surface_point,
                     .curve_point = curve_point,
                     .describe_failure = describe_failure};
}

/* With the optional callbacks too. */
static inline mf_host full_plate_host(plate *self) {
    mf_host host = plate_host(self);
    host.surface_derivatives = surface_derivatives, host.curve_derivative = curve_derivative;
    host.pcurve_point = pcurve_point;
    host.surface_closest = surface_closest, host.curve_closest = curve_closest;
    host.exact_surface = exact_surface, host.exact_curve = exact_curve;
    return host;
}
