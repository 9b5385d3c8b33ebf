/* A host that has set the locale of its environment, and traps floating-point faults. It writes each format. */
#define _GNU_SOURCE
#include <fenv.h>
#include <locale.h>

#include "job.h"
#include "meshfront_occt.h"

int main(int argc, char **argv) {
    static const char *const NAMES[] = {"a.bdf", "a.k", "a.inp", "a.msh", "a.vtk", "a.vtu", "a.mesh", "a.unv"};
    char text[64];
    CHECK(argc > 1 && setlocale(LC_ALL, "") != NULL);
    printf("%.1f", 0.5);
    const int traps = feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW) < 0 ? 0 : fegetexcept();

    for (int part = 1; part < argc; ++part) {
        mf_geometry_info info = {.struct_size = sizeof info};
        mf_occt *model = NULL;
        job work = new_job(1, 1);
        OK(mf_options_set(work.options, "size", "4.5", &error));
        OK(mf_options_get(work.options, "size", sizeof text, text, &error));
        CHECK(!strcmp(text, "4.5"));
        REFUSED(mf_options_set(work.options, "size", "4,5", &error), MF_BAD_ARGUMENT, "4,5");
        OK(mf_occt_new_from_file(argv[part], &model, &error));
        OK(run_job(&work, mf_occt_get_host(model), NULL));
        OK(mf_geometry_get_info(work.geometry, &info, &error));
        printf(" %ld", (long)(info.area + 0.5));
        for (size_t format = 0; format < sizeof NAMES / sizeof *NAMES; ++format) {
            mf_mesh *again = NULL;
            OK(mf_mesh_write(work.mesh, NAMES[format], NULL, NULL, &error));
            OK(mf_mesh_new_from_file(NAMES[format], NULL, &again, &error));
            CHECK(elements_of(&(job){.mesh = again}) == elements_of(&work) && !mf_mesh_free(again));
        }
        OK(mf_reference_write(work.reference, "lines.toml", &error));
        OK(mf_reference_edit_from_file(work.reference, "lines.toml", &error));
        free_job(&work);
        mf_occt_free(model);
    }
    CHECK(fegetexcept() == traps);
    printf(" %.1f\n", 0.5);
}
