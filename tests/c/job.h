/* From a host's table to the selected mesh, for the tests that do so again and again. */
#include "check.h"

typedef struct {
    mf_options *options;
    mf_geometry *geometry;
    mf_reference *reference;
    mf_study *study;
    mf_mesh *mesh;
} job;

static inline job new_job(double size, double candidates) {
    job self = {0};
    OK(mf_options_new(&self.options, &error));
    OK(mf_options_set_number(self.options, "size", size, &error));
    OK(mf_options_set_number(self.options, "candidates", candidates, &error));
    OK(mf_options_set_number(self.options, "threads", 2, &error));
    return self;
}

static inline mf_status prepare_job(job *self, const mf_host *host, const mf_monitor *monitor) {
    mf_status status = mf_geometry_new(host, self->options, monitor, &self->geometry, &error);
    status = status ? status : mf_reference_new(self->geometry, self->options, monitor, &self->reference, &error);
    return status ? status : mf_study_new(self->reference, NULL, self->options, &self->study, &error);
}

static inline mf_status finish_job(job *self, const mf_monitor *monitor) {
    mf_study_info outcome = {.struct_size = sizeof outcome};
    mf_status status = mf_study_run(self->study, monitor, &error);
    status = status ? status : mf_study_get_info(self->study, &outcome, &error);
    return status ? status : mf_study_get_mesh(self->study, outcome.selected, &self->mesh, &error);
}

static inline mf_status run_job(job *self, const mf_host *host, const mf_monitor *monitor) {
    const mf_status status = prepare_job(self, host, monitor);
    return status ? status : finish_job(self, monitor);
}

static inline int64_t elements_of(const job *self) {
    mf_mesh_info info = {.struct_size = sizeof info};
    OK(mf_mesh_get_info(self->mesh, &info, &error));
    return info.element_count;
}

static inline void free_job(job *self) {
    CHECK(!mf_mesh_free(self->mesh) && !mf_study_free(self->study) && !mf_reference_free(self->reference));
    CHECK(!mf_geometry_free(self->geometry) && !mf_options_free(self->options));
    *self = (job){0};
}
