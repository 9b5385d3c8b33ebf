/* The parts of an assembly, through the adapter. assembly.step has a pin, and the same along y at x = 100. */
#include "check.h"

#include <math.h>
#include <meshfront_occt.h>

int main(void) {
    mf_occt *model, *pin;
    mf_occt_part part = {sizeof part, NULL, 0, NULL}, unsized = {0, NULL, 0, NULL};
    OK(mf_occt_new_from_file("assembly.step", &model, &error));
    OK(mf_occt_get_part(model, 0, &part, &error));
    CHECK(mf_occt_get_part_count(model) == 1 && part.instance_count == 2 && strlen(part.name) > 0);
    const double second[12] = {100, 0, 0, 1, 0, 0, 0, 0, -1, 0, 1, 0};
    for (int index = 0; index < 12; ++index) {
        CHECK(fabs(part.placements[12 + index] - second[index]) < 1e-9);
    }
    OK(mf_occt_write_part(model, 0, "pin.brep", &error));
    OK(mf_occt_new_from_file("pin.brep", &pin, &error));
    CHECK(mf_occt_get_part_count(pin) == 0 && mf_occt_get_part_count(NULL) == 0);

    REFUSED(mf_occt_get_part(NULL, 0, &part, &error), MF_BAD_ARGUMENT, "model is null");
    REFUSED(mf_occt_get_part(model, 1, &part, &error), MF_BAD_ARGUMENT, "no part 1 among 1");
    REFUSED(mf_occt_get_part(model, 0, NULL, &error), MF_BAD_ARGUMENT, "info is null");
    REFUSED(mf_occt_get_part(model, 0, &unsized, &error), MF_BAD_ARGUMENT, "struct_size");
    REFUSED(mf_occt_write_part(model, -1, "pin.brep", &error), MF_BAD_ARGUMENT, "no part -1");
    REFUSED(mf_occt_write_part(model, 0, NULL, &error), MF_BAD_ARGUMENT, "path is null");
    REFUSED(mf_occt_write_part(model, 0, "absent/pin.brep", &error), MF_BAD_FILE, "absent/pin.brep: cannot be written");
    mf_occt_free(pin);
    mf_occt_free(model);
}
