/* 200 steps of a growing crack, on arrays in memory. The heap holds the mesh and nothing else. */
#include <malloc.h>
#include <math.h>

#include "check.h"

enum { STEPS = 200, MOST_NODES = 20000 };

static double points[MOST_NODES][3], damage[MOST_NODES];

static double heap(void) {
    const struct mallinfo2 info = mallinfo2();
    return (double)info.uordblks + (double)info.hblkhd;
}

/* Returns the number of elements. */
static double grow(mf_mesh **mesh, int step) {
    mf_mesh_info info = {.struct_size = sizeof info};
    OK(mf_mesh_get_info(*mesh, &info, &error));
    OK(mf_mesh_get_nodes(*mesh, MOST_NODES, points[0], &error));
    const double x = 0.9 * step / STEPS, y = 0.5 + 0.15 * sin(6 * x);
    for (int64_t node = 0; node < info.node_count; ++node) {
        damage[node] = 1.3 * exp(-pow(hypot(points[node][0] - x, points[node][1] - y) / 0.03, 2));
    }
    OK(mf_mesh_set_field(*mesh, "damage", MF_SET_OF_NODES, 1, info.node_count, damage, &error));
    mf_mesh *next;
    OK(mf_mesh_new_damaged(*mesh, "damage", NULL, NULL, &next, &error));
    CHECK(!mf_mesh_free(*mesh));
    OK(mf_mesh_get_info(*mesh = next, &info, &error));
    return (double)info.element_count;
}

static mf_mesh *plate(void) {
    mf_mesh *square, *mesh;
    OK(mf_mesh_new(&square, &error));
    OK(mf_mesh_add_nodes(square, 4, (double[]){0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0}, &error));
    OK(mf_mesh_add_elements(square, MF_QUAD4, 0, 1, (int64_t[]){0, 1, 2, 3}, &error));
    OK(mf_mesh_set_field(square, "size", MF_SET_OF_NODES, 1, 4, (double[]){0.04, 0.04, 0.04, 0.04}, &error));
    OK(mf_mesh_new_remeshed(square, NULL, NULL, NULL, &mesh, &error));
    CHECK(!mf_mesh_free(square));
    return mesh;
}

int main(void) {
    mf_mesh *mesh = plate();
    grow(&mesh, 0);
    CHECK(!mf_mesh_free(mesh));
    const double before = heap();
    double least = INFINITY, most = 0, count = 0;
    mesh = plate();
    for (int step = 0; step < STEPS; ++step) {
        count = grow(&mesh, step);
        least = fmin(least, (heap() - before) / count);
        most = fmax(most, (heap() - before) / count);
    }
    CHECK(!mf_mesh_free(mesh));
    const double left = heap() - before;
    printf("%.0f elements; %.0f to %.0f bytes for each; %.0f bytes left\n", count, least, most, left);
    /* The allocator keeps a few small blocks for reuse. */
    CHECK(least > 0 && most < 1.5 * least && left < 65536);
}
