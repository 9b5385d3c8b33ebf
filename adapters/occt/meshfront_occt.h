/*
 * OpenCASCADE behind meshfront's callback table. The adapter does not link meshfront, nor meshfront the adapter.
 *
 * OpenCASCADE's readers share global state, so read one file at a time.
 */
#ifndef MESHFRONT_OCCT_H
#define MESHFRONT_OCCT_H

#include "meshfront.h"

#ifdef __cplusplus
class TopoDS_Shape;

extern "C" {
#endif

#if defined(__GNUC__)
#pragma GCC visibility push(default)
#endif

/** A shape that OpenCASCADE holds. */
typedef struct mf_occt mf_occt;

/**
 * Reads STEP (.step, .stp), IGES (.iges, .igs) or BREP (.brep, .brp), in millimetres where the file states its unit.
 * Free the result with mf_occt_free. `error` may be NULL.
 */
mf_status mf_occt_new_from_file(const char *path, mf_occt **model, mf_error *error);

#ifdef __cplusplus
/**
 * Takes a shape that the caller holds, which must come from the OpenCASCADE that the adapter was built with. The model
 * shares the shape's data and never changes it; nor may the caller, until mf_occt_free. `error` may be NULL.
 */
mf_status mf_occt_new_from_shape(const TopoDS_Shape *shape, mf_occt **model, mf_error *error);
#endif

/** The table for mf_geometry_new. It is the model's, and lasts as long as that does. */
const mf_host *mf_occt_get_host(const mf_occt *model);

/** A part of a STEP file. What it points to is the model's, and lasts as long as that does. */
typedef struct mf_occt_part {
    uint64_t struct_size;
    /** That of its product. It may be empty, and another part may have the same. */
    const char *name;
    /** 0 for a product without faces. */
    int64_t instance_count;
    /** Twelve numbers for each instance, as mf_mesh_append takes them: its origin, and its x, y and z axis. */
    const double *placements;
} mf_occt_part;

/** How many different parts a STEP file has. 0 for any other model, and for NULL. */
int64_t mf_occt_get_part_count(const mf_occt *model);

/** Describes a part, counted from 0. Set the `struct_size` of `info` first. `error` may be NULL. */
mf_status mf_occt_get_part(const mf_occt *model, int64_t index, mf_occt_part *info, mf_error *error);

/** Writes a part in its own frame as a BREP file, whole or not at all. `error` may be NULL. */
mf_status mf_occt_write_part(const mf_occt *model, int64_t index, const char *path, mf_error *error);

/** Frees a model, after the geometry that was made from it. NULL does nothing. */
void mf_occt_free(mf_occt *model);

#if defined(__GNUC__)
#pragma GCC visibility pop
#endif

#ifdef __cplusplus
}
#endif

#endif
