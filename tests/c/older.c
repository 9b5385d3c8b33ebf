/* A host that was built against shorter structs. Each ends at a page that must not be touched. */
#define _GNU_SOURCE
#include <stddef.h>

#include "fence.h"
#include "job.h"
#include "plate.h"

static int32_t count_reports(void *user, const char *stage, int64_t done, int64_t total) {
    return ++*(long *)user, (void)stage, (void)done, (void)total, 0;
}

int main(void) {
    const size_t required = offsetof(mf_host, surface_derivatives);
    for (size_t size = 16; size <= sizeof(mf_host); size += 8) {
        plate model;
        long reports = 0;
        const mf_host host = full_plate_host(&model);
        const mf_monitor monitor = {.user = &reports, .progress = count_reports};
        job work = new_job(2.5, 1);
        const mf_status status = run_job(&work, fenced(0, &host, size), fenced(1, &monitor, offsetof(mf_monitor, log)));
        if (size < required) {
            REFUSED(status, MF_CALLBACK_FAILED, "is needed");
        } else {
            OK(status);
            CHECK(elements_of(&work) == 16 && reports > 0);
        }
        free_job(&work);
    }

    mf_error *brief = fenced(0, &error, 24);
    mf_criteria *criteria = NULL;
    CHECK(mf_criteria_new("a name too long for the message", &criteria, brief) == MF_BAD_ARGUMENT);
    CHECK(brief->status == MF_BAD_ARGUMENT && brief->struct_size == 24 && strlen(brief->message) == 11);
}
