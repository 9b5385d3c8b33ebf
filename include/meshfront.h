/*
 * meshfront: scores finite-element meshes of a CAD part, and selects the best. MIT OR Apache-2.0.
 * Generated from src/ffi by `make header`.
 *
 * Threads. The library has no shared state, so threads with their own objects never meet. Calls that take an object
 * as const may run together; any other use of an object that is in use, from a thread or from a callback, returns
 * MF_BUSY. Freeing an object while another thread is about to use it is an error that cannot be caught. Callbacks
 * run only on the thread that made the call. Worker threads are joined, and the processes of external meshers ended,
 * before a call returns.
 *
 * Ownership. What a `_new` function or mf_study_get_mesh or mf_study_get_check makes is the caller's, and goes with
 * its `_free`, in any order; freeing NULL does nothing. No object needs another to stay alive. All arrays, texts and structs are the
 * caller's, and the library keeps no pointer to them.
 *
 * Pointers. A const pointer is read; any other is written, or is the object that the call changes. Each must be valid
 * for the stated length, and none may be NULL unless its function says so. Texts are terminated and UTF-8; paths are
 * the system's bytes. Indices start from 0, except where a call takes a base.
 *
 * Structs. Each begins with `struct_size`, which whoever owns the memory sets to the struct's size. Later versions
 * add fields only at the end, and take a missing one as 0. Set `reserved` to 0.
 *
 * Errors. A call returns MF_OK or a code, and describes it in `error`, which may be NULL. After an error the other
 * outputs are untouched, and every object is still usable.
 *
 * Callbacks. They must return: no exception and no longjmp may pass through the library. During a call, and so in its
 * callbacks, floating-point traps are masked and rounding is to nearest; the caller's settings return with the call.
 */

#ifndef MESHFRONT_H
#define MESHFRONT_H

#include <stdint.h>

/**
 * The curve O + t X.
 */
#define MF_LINE 1

/**
 * The curve O + a X cos t + b Y sin t; a circle has a = b.
 */
#define MF_ELLIPSE 2

/**
 * The surface O + u X + v Y.
 */
#define MF_PLANE 3

/**
 * The surface O + (a + b v) (X cos u + Y sin u) + v Z; a cylinder has b = 0.
 */
#define MF_CONE 4

/**
 * The surface O + (a + b cos v) (X cos u + Y sin u) + b Z sin v; a sphere has a = 0.
 */
#define MF_TORUS 5

/**
 * A rational B-spline curve or surface.
 */
#define MF_NURBS 6

/**
 * A triangle with three nodes, anticlockwise about its normal.
 */
#define MF_TRI3 1

/**
 * A quadrilateral with four nodes, anticlockwise about its normal.
 */
#define MF_QUAD4 2

/**
 * A triangle with three corners, and then a node on the side that leaves each.
 */
#define MF_TRI6 3

/**
 * A quadrilateral with four corners, and then a node on the side that leaves each.
 */
#define MF_QUAD8 4

/**
 * A tetrahedron: a triangle, anticlockwise as seen from its apex, and the apex.
 */
#define MF_TET4 5

/**
 * A tetrahedron with further nodes on the edges 01, 12, 20, 03, 13 and 23.
 */
#define MF_TET10 6

/**
 * A hexahedron: a quadrilateral, anticlockwise as seen from above, and the corner above each of its own.
 */
#define MF_HEX8 7

/**
 * A hexahedron with further nodes on the edges 01, 12, 23, 30, 45, 56, 67, 74, 04, 15, 26 and 37.
 */
#define MF_HEX20 8

/**
 * A wedge: a triangle, anticlockwise as seen from above, and the corner above each of its own.
 */
#define MF_WEDGE6 9

/**
 * A wedge with further nodes on the edges 01, 12, 20, 34, 45, 53, 03, 14 and 25.
 */
#define MF_WEDGE15 10

/**
 * A pyramid: a quadrilateral, anticlockwise as seen from its apex, and the apex.
 */
#define MF_PYRAMID5 11

/**
 * A pyramid with further nodes on the edges 01, 12, 23, 30, 04, 14, 24 and 34.
 */
#define MF_PYRAMID13 12

/**
 * A hole that was closed. Its id is that of one edge of its rim, and its size is its diameter.
 */
#define MF_REMOVED_HOLE 1

/**
 * A sharp edge, a border or a reference line that no edges follow for most of its length. Its size is its length.
 */
#define MF_REMOVED_LINE 2

/**
 * A face that lies under no element's centre. Its size is its area.
 */
#define MF_REMOVED_FACE 3

/**
 * A washer that is not as its rule asks, with the id and size of its hole.
 */
#define MF_REMOVED_WASHER 4

/**
 * A node on a vertex. It has no parameters.
 */
#define MF_ON_VERTEX 0

/**
 * A node on an edge. Its first parameter is t.
 */
#define MF_ON_EDGE 1

/**
 * A node on a face. Its parameters are u and v.
 */
#define MF_ON_FACE 2

/**
 * The node lies within a body. Its id is the index of that, counted from 0.
 */
#define MF_IN_BODY 3

/**
 * The bit for an element whose value exceeds the mesh's SDE.
 */
#define MF_FLAGGED 1

/**
 * The bit for an element that breaks a limit.
 */
#define MF_FAILED 2

/**
 * A set of nodes.
 */
#define MF_SET_OF_NODES 1

/**
 * A set of elements.
 */
#define MF_SET_OF_ELEMENTS 2

/**
 * Two free edges run along each other. The size is their largest distance.
 */
#define MF_FAULT_GAP 1

/**
 * A face looks the other way than its shell. The size is its area.
 */
#define MF_FAULT_FLIPPED 2

/**
 * Two faces pass through each other, or one through itself. The size is the extent of the crossing.
 */
#define MF_FAULT_INTERSECTION 3

/**
 * A face lies on another. The size is its area.
 */
#define MF_FAULT_DUPLICATE 4

/**
 * A shell is closed but for a few holes, of which this is one. The size is its extent.
 */
#define MF_FAULT_OPENING 5

/**
 * What is in either of two models.
 */
#define MF_UNION 1

/**
 * What is in both.
 */
#define MF_INTERSECTION 2

/**
 * What is in the first and not in the second.
 */
#define MF_DIFFERENCE 3

/**
 * A point that is not in a solid.
 */
#define MF_OUTSIDE 0

/**
 * A point on its boundary.
 */
#define MF_ON_BOUNDARY 1

/**
 * A point in its material.
 */
#define MF_INSIDE 2

/**
 * The study has not run, or its run failed early.
 */
#define MF_NOT_ENDED 0

/**
 * Every candidate was made.
 */
#define MF_ENDED_BY_COUNT 1

/**
 * The option stop.seconds ran out.
 */
#define MF_ENDED_BY_TIME 2

/**
 * A mesh met stop.sdg and stop.sde.
 */
#define MF_ENDED_GOOD_ENOUGH 3

/**
 * The front did not improve for stop.stall candidates.
 */
#define MF_ENDED_STALLED 4

/**
 * The monitor cancelled.
 */
#define MF_ENDED_CANCELLED 5

/**
 * A stamping with the surfaces that a drawing die needs round it.
 */
typedef struct mf_addendum mf_addendum;

/**
 * A mesh, and what the criteria say of its elements.
 */
typedef struct mf_check mf_check;

/**
 * What elements are judged by.
 */
typedef struct mf_criteria mf_criteria;

/**
 * What is or was wrong with a part.
 */
typedef struct mf_faults mf_faults;

/**
 * A part, read once at one target size.
 */
typedef struct mf_geometry mf_geometry;

/**
 * Nodes and elements.
 */
typedef struct mf_mesh mf_mesh;

/**
 * A host's mesher, with the parameters that a study may vary.
 */
typedef struct mf_mesher mf_mesher;

/**
 * A solid or a set of sheets, as a tree of primitives and Boolean operations. Free each with mf_model_free. Points and
 * vectors are three numbers.
 */
typedef struct mf_model mf_model;

/**
 * The natural modes of a part as a shell, without its rigid motions. Free them with mf_modes_free.
 */
typedef struct mf_modes mf_modes;

/**
 * Settings by name. One set serves the geometry, the reference and the study; each copies what it needs.
 */
typedef struct mf_options mf_options;

/**
 * A region of a plane, drawn as loops of lines, arcs and splines. A loop within another is a hole. Loops may run either
 * way, and must neither cross nor touch. A line closes one that does not end where it began.
 */
typedef struct mf_profile mf_profile;

/**
 * The lines of a part that meshes are scored against.
 */
typedef struct mf_reference mf_reference;

/**
 * Candidates from any mix of sources, their front, and the selected mesh.
 */
typedef struct mf_study mf_study;

/**
 * What a call returns: MF_OK, or one of the codes below. Later versions may add codes.
 */
typedef int32_t mf_status;

/**
 * The outcome of a call, in the caller's memory.
 */
typedef struct mf_error {
  uint64_t struct_size;
  /**
   * As the call returned it.
   */
  mf_status status;
  /**
   * What went wrong, where, and what to do; empty after success.
   */
  char message[1020];
} mf_error;

/**
 * The description of one option.
 */
typedef struct mf_option_info {
  uint64_t struct_size;
  char name[64];
  /**
   * "real", "integer", "choice", "range", "steps" or "text".
   */
  char kind[16];
  /**
   * As mf_options_set takes it.
   */
  char default_value[64];
  /**
   * The values that it takes, in words.
   */
  char allowed[256];
  char help[512];
} mf_option_info;

/**
 * Watches a long call. Either callback may be NULL. Their texts are valid until they return.
 */
typedef struct mf_monitor {
  uint64_t struct_size;
  /**
   * Passed to each callback.
   */
  void *user;
  /**
   * Hears that `done` of the `total` steps of a stage are done. Any result but 0 cancels the call.
   */
  int32_t (*progress)(void *user, const char *stage, int64_t done, int64_t total);
  /**
   * Hears of what the library repaired or left out, and of invalid candidates.
   */
  void (*log)(void *user, const char *message);
} mf_monitor;

/**
 * The sizes of a mesh's arrays.
 */
typedef struct mf_mesh_info {
  uint64_t struct_size;
  int64_t node_count;
  int64_t element_count;
  /**
   * The nodes of all elements together.
   */
  int64_t connectivity_length;
  /**
   * 1 if the mesh has ties and face ids, as those of the built-in mesher do; else 0.
   */
  int32_t has_ties;
  int32_t reserved;
  /**
   * The features of the part that the built-in mesher has left out.
   */
  int64_t removed_count;
  /**
   * If all shells have the same, as on a mid-surface; else 0.
   */
  double thickness;
  int64_t part_count;
  int64_t set_count;
  /**
   * The lowest corner of the box round all nodes, and then the highest.
   */
  double bounds[6];
  /**
   * Faces of solids that lie on faces of the part.
   */
  int64_t facet_count;
  int64_t field_count;
} mf_mesh_info;

/**
 * A feature of the part that a mesh does not show.
 */
typedef struct mf_removed_info {
  uint64_t struct_size;
  /**
   * MF_REMOVED_HOLE, MF_REMOVED_LINE, MF_REMOVED_FACE or MF_REMOVED_WASHER.
   */
  int32_t feature;
  int32_t reserved;
  /**
   * The host's id of its face or edge.
   */
  int64_t id;
  /**
   * A hole's centre, the middle of a line, or a point of a face.
   */
  double point[3];
  double size;
} mf_removed_info;

/**
 * The outcome of a check.
 */
typedef struct mf_check_info {
  uint64_t struct_size;
  /**
   * The target size L.
   */
  double size;
  /**
   * The elements' deviations, condensed.
   */
  double sde;
  /**
   * Elements that break a limit.
   */
  int64_t failed_count;
  /**
   * Limits that are broken.
   */
  int64_t failure_count;
  int64_t element_count;
} mf_check_info;

/**
 * The elements that break one limit.
 */
typedef struct mf_failure_info {
  uint64_t struct_size;
  /**
   * In the mesh's units.
   */
  double limit;
  /**
   * The value furthest beyond it.
   */
  double worst;
  /**
   * The element with that value, counted from 0; -1 for a measure of the whole mesh.
   */
  int64_t worst_element;
  int64_t element_count;
  /**
   * 1 if the limit is a maximum; 0 for a minimum.
   */
  int32_t is_maximum;
  int32_t reserved;
  /**
   * The measure's name, or "inverted".
   */
  char measure[64];
  /**
   * The elements that the limit is for: a shape of the criteria file, such as "all" or "tet", or "second_order".
   */
  char shapes[32];
} mf_failure_info;

/**
 * A face. The library zeroes it, sets its size, and has the host fill the rest.
 */
typedef struct mf_face {
  uint64_t struct_size;
  /**
   * 0 only for a whole sphere, torus or other closed surface.
   */
  int64_t loop_count;
  /**
   * The lowest and highest u: finite, and covering the face.
   */
  double u_interval[2];
  /**
   * The same for v.
   */
  double v_interval[2];
  /**
   * How far its edges may lie from its surface.
   */
  double tolerance;
  /**
   * Not 0 to have it checked that the surface repeats itself in u, with the interval as its period.
   */
  int32_t u_periodic;
  /**
   * The same for v.
   */
  int32_t v_periodic;
  /**
   * Not 0 if the face's normal is opposite to dS/du x dS/dv.
   */
  int32_t reversed;
  /**
   * Not 0 if its loops merely list its edges, in any grouping, order and direction, with each seam twice. A closed
   * surface then needs pcurves, which are asked for with `reversed` set for a seam's second use alone.
   */
  int32_t unsorted;
} mf_face;

/**
 * An edge. The library zeroes it, sets its size, and has the host fill the rest.
 */
typedef struct mf_edge {
  uint64_t struct_size;
  /**
   * The lowest and highest parameter of its curve.
   */
  double interval[2];
  /**
   * How far it may lie from its faces and vertices.
   */
  double tolerance;
  /**
   * The ids of the vertices at its start and end.
   */
  int64_t vertices[2];
  /**
   * Not 0 if `vertices` is filled. Without them, loops are joined by the ends of their curves.
   */
  int32_t has_vertices;
  /**
   * Not 0 if it is a single point, such as a pole. Nothing else is then asked of it. A curve that stays at one
   * point is noticed without this.
   */
  int32_t degenerate;
} mf_edge;

/**
 * A vertex. The library zeroes it, sets its size, and has the host fill the rest.
 */
typedef struct mf_vertex {
  uint64_t struct_size;
  double point[3];
  /**
   * How far the ends of its edges may lie from it.
   */
  double tolerance;
  /**
   * Not 0 if the host does not know that. It is then measured, up to 0.5 % of the part's diagonal.
   */
  int32_t has_no_tolerance;
  int32_t reserved;
} mf_vertex;

/**
 * A curve or surface in closed form, under the same parameters as its points. The library zeroes it, sets its size,
 * and has the host fill what its kind needs. The arrays stay the host's, and must last until its next callback.
 */
typedef struct mf_exact {
  uint64_t struct_size;
  /**
   * MF_LINE to MF_NURBS.
   */
  int32_t kind;
  int32_t reserved;
  /**
   * O.
   */
  double origin[3];
  /**
   * X, Y and Z, one after the other. They need be neither of unit length nor right-handed.
   */
  double axes[9];
  double a;
  double b;
  /**
   * The degree in u (or t) and in v, from 1 to 25.
   */
  int32_t degrees[2];
  /**
   * The number of control points in u (or t) and in v.
   */
  int32_t counts[2];
  /**
   * For u (or t) and for v, count + degree + 1 knots, each repeated by its multiplicity.
   */
  const double *knots[2];
  /**
   * x, y, z and the weight of each control point, not multiplied by it; u runs fastest.
   */
  const double *points;
} mf_exact;

/**
 * A host's B-Rep under its own ids. Counts and indices start from 0.
 *
 * A callback returns MF_OK, or any positive number to stop the reading. Those from `surface_derivatives` on may be
 * NULL, and may return MF_UNAVAILABLE for a face or an edge that they cannot answer for.
 */
typedef struct mf_host {
  uint64_t struct_size;
  /**
   * Passed to each callback.
   */
  void *user;
  /**
   * Gives the number of bodies.
   */
  mf_status (*body_count)(void *user, int64_t *count);
  /**
   * Gives the number of a body's faces, in all its shells.
   */
  mf_status (*face_count)(void *user, int64_t body, int64_t *count);
  /**
   * Gives the id of one of a body's faces. A face between two bodies appears in both.
   */
  mf_status (*face_id)(void *user, int64_t body, int64_t index, int64_t *face);
  /**
   * Describes a face.
   */
  mf_status (*face)(void *user, int64_t face, struct mf_face *info);
  /**
   * Gives the number of edge uses in one of a face's loops.
   */
  mf_status (*use_count)(void *user, int64_t face, int64_t loop_index, int64_t *count);
  /**
   * Gives an edge of a loop, and not 0 if the loop runs against the edge's parameter. The uses follow each other
   * with the face on their left, seen against its normal.
   */
  mf_status (*edge_use)(void *user, int64_t face, int64_t loop_index, int64_t index, int64_t *edge, int32_t *reversed);
  /**
   * Describes an edge.
   */
  mf_status (*edge)(void *user, int64_t edge, struct mf_edge *info);
  /**
   * Describes a vertex. May be NULL if no edge has vertices.
   */
  mf_status (*vertex)(void *user, int64_t vertex, struct mf_vertex *info);
  /**
   * Gives x, y and z of a face's surface, anywhere within its intervals.
   */
  mf_status (*surface_point)(void *user, int64_t face, double u, double v, double *point);
  /**
   * Gives x, y and z of an edge's curve.
   */
  mf_status (*curve_point)(void *user, int64_t edge, double t, double *point);
  /**
   * Gives dS/du and dS/dv, three numbers each.
   */
  mf_status (*surface_derivatives)(void *user, int64_t face, double u, double v, double *du, double *dv);
  /**
   * Gives the three numbers of dC/dt.
   */
  mf_status (*curve_derivative)(void *user, int64_t edge, double t, double *dt);
  /**
   * Gives the face's u and v at the edge's parameter t. The two uses of a seam differ in `reversed`.
   */
  mf_status (*pcurve_point)(void *user, int64_t face, int64_t edge, int32_t reversed, double t, double *uv);
  /**
   * Replaces the guess in `uv` by the parameters of the surface's point nearest to `point`.
   */
  mf_status (*surface_closest)(void *user, int64_t face, const double *point, double *uv);
  /**
   * Replaces the guess in `t` by the parameter of the curve's point nearest to `point`.
   */
  mf_status (*curve_closest)(void *user, int64_t edge, const double *point, double *t);
  /**
   * Gives a face's surface in closed form.
   */
  mf_status (*exact_surface)(void *user, int64_t face, struct mf_exact *exact);
  /**
   * Gives an edge's curve in closed form.
   */
  mf_status (*exact_curve)(void *user, int64_t edge, struct mf_exact *exact);
  /**
   * After a callback has failed, writes why into `text`, which holds `capacity` bytes.
   */
  void (*describe_failure)(void *user, char *text, int64_t capacity);
} mf_host;

/**
 * The counts and measures of a part, after sewing.
 */
typedef struct mf_geometry_info {
  uint64_t struct_size;
  int64_t body_count;
  int64_t face_count;
  /**
   * With seams, without degenerate edges.
   */
  int64_t edge_count;
  double area;
  /**
   * Within closed shells.
   */
  double volume;
  /**
   * The lowest corner of the bounding box, then the highest.
   */
  double bounds[6];
  /**
   * The target size L.
   */
  double size;
  /**
   * Of the sheet, if the option `midsurface` made this its mid-surface; else 0.
   */
  double thickness;
  /**
   * The centre of mass of the volume; of the faces, if they enclose none.
   */
  double centre[3];
  /**
   * The tensor of inertia about that centre, for a mass of 1 in each unit of volume, or else of area.
   */
  double inertia[9];
  /**
   * The connected pieces of the boundary, those of voids too.
   */
  int64_t shell_count;
  /**
   * The through holes of all shells.
   */
  int64_t genus;
} mf_geometry_info;

/**
 * Elements that share a property. They are all shells or all solids.
 */
typedef struct mf_part_info {
  uint64_t struct_size;
  /**
   * Its id in the file.
   */
  int64_t id;
  /**
   * Of those of its shells that have none of their own; 0 if it has none.
   */
  double thickness;
  char name[256];
} mf_part_info;

/**
 * Nodes or elements under a name or an id.
 */
typedef struct mf_set_info {
  uint64_t struct_size;
  /**
   * Its id in the file; 0 if it has none.
   */
  int64_t id;
  int64_t member_count;
  /**
   * MF_SET_OF_NODES or MF_SET_OF_ELEMENTS.
   */
  int32_t kind;
  int32_t reserved;
  char name[256];
} mf_set_info;

/**
 * Makes one mesh for the target `size`, from one value for each parameter in the order of their adding.
 *
 * It fills `mesh`, which is empty and stays the library's. Any result but MF_OK costs only this candidate, and what
 * `error->message` then holds is kept as the reason; so `error` can be passed on to mf_mesh_add_nodes and the like.
 */
typedef mf_status (*mf_mesher_callback)(void *user,
                                        double size,
                                        const double *values,
                                        struct mf_mesh *mesh,
                                        struct mf_error *error);

/**
 * How a stamping is pressed.
 */
typedef struct mf_addendum_info {
  uint64_t struct_size;
  /**
   * The press direction, of length 1. It points from the binder to the part.
   */
  double direction[3];
  /**
   * The least angle between the part and that direction, in degrees.
   */
  double draft;
} mf_addendum_info;

/**
 * Values under a name, on each node or on each element.
 */
typedef struct mf_field_info {
  uint64_t struct_size;
  /**
   * The nodes or the elements.
   */
  int64_t item_count;
  /**
   * MF_SET_OF_NODES or MF_SET_OF_ELEMENTS.
   */
  int32_t kind;
  /**
   * The values that each has.
   */
  int32_t components;
  char name[256];
} mf_field_info;

/**
 * One fault of a part.
 */
typedef struct mf_fault_info {
  uint64_t struct_size;
  /**
   * MF_FAULT_GAP to MF_FAULT_OPENING.
   */
  int32_t kind;
  /**
   * 1 if reading or healing the part has mended it; else 0.
   */
  int32_t is_healed;
  /**
   * The ids of its faces; the same twice if it has one.
   */
  int64_t faces[2];
  double point[3];
  /**
   * A length or an area, by its kind.
   */
  double size;
} mf_fault_info;

/**
 * The counts of a solid's B-Rep, for which vertices - edges + faces = 2 (shells - genus) + rings.
 */
typedef struct mf_model_info {
  uint64_t struct_size;
  int64_t vertex_count;
  int64_t edge_count;
  int64_t face_count;
  int64_t shell_count;
  int64_t genus;
  /**
   * The loops of each face beyond its first.
   */
  int64_t ring_count;
} mf_model_info;

/**
 * A reference in figures.
 */
typedef struct mf_reference_info {
  uint64_t struct_size;
  int64_t line_count;
  /**
   * Of all lines.
   */
  double length;
  /**
   * The mean inclination times its factor, in degrees.
   */
  double global_edge_value;
} mf_reference_info;

/**
 * One line of a reference.
 */
typedef struct mf_line_info {
  uint64_t struct_size;
  int64_t point_count;
  double length;
  double weight;
  /**
   * The id of the edge that it follows.
   */
  int64_t edge;
  /**
   * 1 if it follows an edge, 0 if it was supplied as a polyline.
   */
  int32_t has_edge;
  int32_t reserved;
} mf_line_info;

/**
 * The modes in figures.
 */
typedef struct mf_modes_info {
  uint64_t struct_size;
  int64_t mode_count;
} mf_modes_info;

/**
 * The outcome of a study's last run.
 */
typedef struct mf_study_info {
  uint64_t struct_size;
  int64_t candidate_count;
  /**
   * The index of the candidate on the front that is nearest to the origin; -1 if none is valid.
   */
  int64_t selected;
  /**
   * MF_NOT_ENDED, or one of MF_ENDED_*.
   */
  int32_t ending;
  int32_t reserved;
  /**
   * How many of the candidates were taken from the study's folder, not made.
   */
  int64_t reused_count;
  /**
   * How many stages were timed.
   */
  int64_t stage_count;
} mf_study_info;

/**
 * One stage of a study's last run. The stages may change with a release.
 */
typedef struct mf_stage_info {
  uint64_t struct_size;
  /**
   * Summed over all candidates and threads.
   */
  double seconds;
  char name[32];
} mf_stage_info;

/**
 * One candidate. Without a mesh, its three values are -1 and its element counts 0.
 */
typedef struct mf_candidate_info {
  uint64_t struct_size;
  /**
   * The geometry deviations, condensed; a length.
   */
  double sdg;
  /**
   * The element deviations, condensed.
   */
  double sde;
  /**
   * Of the pair from the origin, in the scales that select.
   */
  double distance;
  int64_t element_count;
  /**
   * Elements that break a limit.
   */
  int64_t failed_count;
  /**
   * Elements whose value exceeds SDE.
   */
  int64_t flagged_count;
  int64_t parameter_count;
  /**
   * 1 if it has a mesh without faults; else 0.
   */
  int32_t valid;
  /**
   * 1 if it is valid and not dominated; else 0.
   */
  int32_t on_front;
  /**
   * "builtin", the name of the mesher, or the name under which the mesh was supplied.
   */
  char source[256];
  /**
   * Why it is not valid; else empty.
   */
  char reason[1024];
} mf_candidate_info;

/**
 * One parameter that a candidate was made with.
 */
typedef struct mf_parameter_info {
  uint64_t struct_size;
  double value;
  char name[128];
} mf_parameter_info;

/**
 * How large the error of a solution is.
 */
typedef struct mf_estimate_info {
  uint64_t struct_size;
  /**
   * The root of the integral of its square: that of the gradient, or with the Hessian that of the values.
   */
  double error;
  /**
   * As a share of the same norm of the solution.
   */
  double relative;
  /**
   * About how many triangles or tetrahedra the new sizes need.
   */
  int64_t element_count;
} mf_estimate_info;

/**
 * Says what is wanted at a point: it sets either `size`, or the six entries xx, yy, zz, xy, yz and xz of `metric`. All
 * begin as 0. Any result but MF_OK ends the call, with what `error->message` then holds as the reason.
 */
typedef mf_status (*mf_size_callback)(void *user,
                                      const double *point,
                                      double *size,
                                      double *metric,
                                      struct mf_error *error);

/**
 * Success.
 */
#define MF_OK 0

/**
 * An argument or option is null, unknown, of the wrong kind or out of range, or a buffer is too short.
 */
#define MF_BAD_ARGUMENT 1

/**
 * The part is inconsistent.
 */
#define MF_BAD_GEOMETRY 2

/**
 * One of the host's callbacks failed.
 */
#define MF_CALLBACK_FAILED 3

/**
 * A file cannot be read or written, or its content is malformed.
 */
#define MF_BAD_FILE 4

/**
 * The work would pass a stated limit, or memory is short.
 */
#define MF_LIMIT 5

/**
 * The monitor cancelled.
 */
#define MF_CANCELLED 6

/**
 * The mesh asked for does not exist.
 */
#define MF_NO_MESH 7

/**
 * A fault in the library.
 */
#define MF_INTERNAL 8

/**
 * The object is in use by a call that has not returned.
 */
#define MF_BUSY 9

/**
 * An optional geometry callback returns this where it has no answer. The library never returns it.
 */
#define MF_UNAVAILABLE -1

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * The library's version as "major.minor.patch". The text is never freed.
 */
const char *mf_library_version(void);

/**
 * Makes the criteria of the preset "crash", "nvh" or "general". Free them with mf_criteria_free.
 */
mf_status mf_criteria_new(const char *preset, struct mf_criteria **criteria, struct mf_error *error);

/**
 * Makes criteria from the text of a criteria file. Free them with mf_criteria_free.
 */
mf_status mf_criteria_new_from_text(const char *toml, struct mf_criteria **criteria, struct mf_error *error);

/**
 * Reads a criteria file. Free the result with mf_criteria_free.
 */
mf_status mf_criteria_new_from_file(const char *path, struct mf_criteria **criteria, struct mf_error *error);

/**
 * Frees criteria.
 */
mf_status mf_criteria_free(struct mf_criteria *criteria);

/**
 * Makes options with their defaults. Free them with mf_options_free.
 */
mf_status mf_options_new(struct mf_options **options, struct mf_error *error);

/**
 * Frees options.
 */
mf_status mf_options_free(struct mf_options *options);

/**
 * Sets an option from text, such as "4.5", "auto" or "0.9..1.1". Numbers have a decimal point in any locale.
 */
mf_status mf_options_set(struct mf_options *options, const char *name, const char *value, struct mf_error *error);

/**
 * Sets an option from a number.
 */
mf_status mf_options_set_number(struct mf_options *options, const char *name, double value, struct mf_error *error);

/**
 * Writes an option's value into `value`, which holds `capacity` bytes. 4096 are always enough.
 */
mf_status mf_options_get(const struct mf_options *options,
                         const char *name,
                         int64_t capacity,
                         char *value,
                         struct mf_error *error);

/**
 * Gives the number of options that exist.
 */
mf_status mf_options_count(int64_t *count, struct mf_error *error);

/**
 * Describes one of the options that exist.
 */
mf_status mf_options_describe(int64_t index, struct mf_option_info *info, struct mf_error *error);

/**
 * Gives the number of nodes that an element of a shape has.
 */
mf_status mf_shape_get_node_count(int32_t shape, int64_t *count, struct mf_error *error);

/**
 * Makes a mesh without nodes. Free it with mf_mesh_free.
 */
mf_status mf_mesh_new(struct mf_mesh **mesh, struct mf_error *error);

/**
 * Reads Nastran, LS-DYNA, Abaqus, Gmsh, VTK, Medit, I-DEAS, STL, OBJ, PLY or OFF, by the suffix. The log of
 * `monitor`, which may be NULL, hears what was skipped or changed. Free the result with mf_mesh_free.
 */
mf_status mf_mesh_new_from_file(const char *path,
                                const struct mf_monitor *monitor,
                                struct mf_mesh **mesh,
                                struct mf_error *error);

/**
 * Frees a mesh.
 */
mf_status mf_mesh_free(struct mf_mesh *mesh);

/**
 * Appends `count` nodes, all or none, from x, y and z of each.
 */
mf_status mf_mesh_add_nodes(struct mf_mesh *mesh, int64_t count, const double *coordinates, struct mf_error *error);

/**
 * Appends `count` elements of one shape, all or none, from the nodes of each. The first node is `base`, 0 or 1.
 */
mf_status mf_mesh_add_elements(struct mf_mesh *mesh,
                               int32_t shape,
                               int32_t base,
                               int64_t count,
                               const int64_t *connectivity,
                               struct mf_error *error);

/**
 * Gives the sizes of a mesh's arrays.
 */
mf_status mf_mesh_get_info(const struct mf_mesh *mesh, struct mf_mesh_info *info, struct mf_error *error);

/**
 * Writes x, y and z of each node into `coordinates`, which holds `capacity` nodes.
 */
mf_status mf_mesh_get_nodes(const struct mf_mesh *mesh, int64_t capacity, double *coordinates, struct mf_error *error);

/**
 * Writes the shape of each element, and the nodes of one element after the other. The first node is `base`, 0 or 1.
 */
mf_status mf_mesh_get_elements(const struct mf_mesh *mesh,
                               int32_t base,
                               int64_t shape_capacity,
                               int32_t *shapes,
                               int64_t connectivity_capacity,
                               int64_t *connectivity,
                               struct mf_error *error);

/**
 * Writes where each node lies: MF_ON_VERTEX, MF_ON_EDGE, MF_ON_FACE or MF_IN_BODY, the host's id of that, and two parameters.
 * Each array holds `capacity` nodes.
 */
mf_status mf_mesh_get_ties(const struct mf_mesh *mesh,
                           int64_t capacity,
                           int32_t *kinds,
                           int64_t *ids,
                           double *parameters,
                           struct mf_error *error);

/**
 * Writes the id of the face under each element's centre into `faces`, which holds `capacity` ids.
 */
mf_status mf_mesh_get_faces(const struct mf_mesh *mesh, int64_t capacity, int64_t *faces, struct mf_error *error);

/**
 * Describes one of the features that the built-in mesher has left out.
 */
mf_status mf_mesh_get_removed(const struct mf_mesh *mesh,
                              int64_t index,
                              struct mf_removed_info *info,
                              struct mf_error *error);

/**
 * Writes Nastran, LS-DYNA, Abaqus, Gmsh, VTK, Medit or I-DEAS, by the suffix and the options "write.*". The file
 * appears whole or not at all. The log of `monitor` hears what the format cannot hold. Both may be NULL.
 */
mf_status mf_mesh_write(const struct mf_mesh *mesh,
                        const char *path,
                        const struct mf_options *options,
                        const struct mf_monitor *monitor,
                        struct mf_error *error);

/**
 * Judges the elements of a copy of a mesh, without a part. The option "size" is the target size; by default that is
 * the mean edge length. NULL `criteria` are the preset "crash", NULL `options` the defaults. Free the result with
 * mf_check_free.
 */
mf_status mf_check_new(const struct mf_mesh *mesh,
                       const struct mf_criteria *criteria,
                       const struct mf_options *options,
                       struct mf_check **check,
                       struct mf_error *error);

/**
 * Frees a check.
 */
mf_status mf_check_free(struct mf_check *check);

/**
 * Gives the outcome.
 */
mf_status mf_check_get_info(const struct mf_check *check, struct mf_check_info *info, struct mf_error *error);

/**
 * Describes one broken limit.
 */
mf_status mf_check_get_failure(const struct mf_check *check,
                               int64_t index,
                               struct mf_failure_info *info,
                               struct mf_error *error);

/**
 * Writes the elements that break one limit into `elements`, which holds `capacity`. The first is `base`, 0 or 1.
 */
mf_status mf_check_get_failure_elements(const struct mf_check *check,
                                        int64_t index,
                                        int32_t base,
                                        int64_t capacity,
                                        int64_t *elements,
                                        struct mf_error *error);

/**
 * Writes each element's condensed deviation, and its bits MF_FLAGGED and MF_FAILED. Each array holds `capacity`
 * elements.
 */
mf_status mf_check_get_element_scores(const struct mf_check *check,
                                      int64_t capacity,
                                      double *values,
                                      int32_t *marks,
                                      struct mf_error *error);

/**
 * Writes the mesh like mf_mesh_write, with the set "failed" and a set for each measure that some elements break.
 */
mf_status mf_check_write_mesh(const struct mf_check *check,
                              const char *path,
                              const struct mf_options *options,
                              const struct mf_monitor *monitor,
                              struct mf_error *error);

/**
 * Writes those sets alone, as a file to include in a Nastran, LS-DYNA or Abaqus deck. With the suffix .txt, writes
 * the id of each failed element on a line. `options` and `monitor` may be NULL.
 */
mf_status mf_check_write_failed(const struct mf_check *check,
                                const char *path,
                                const struct mf_options *options,
                                const struct mf_monitor *monitor,
                                struct mf_error *error);

/**
 * Reads a host's B-Rep, checks it, sews its faces and orients them alike. `options` and `monitor` may be NULL.
 *
 * The table is copied. Its callbacks and user pointer must stay valid until mf_geometry_free, because mf_study_run
 * puts the nodes of its meshes onto the host's own surfaces.
 */
mf_status mf_geometry_new(const struct mf_host *host,
                          const struct mf_options *options,
                          const struct mf_monitor *monitor,
                          struct mf_geometry **geometry,
                          struct mf_error *error);

/**
 * Takes a mesh as a faceted part, or nodes without elements as a scan. `options` and `monitor` may be NULL. Free the
 * result with mf_geometry_free.
 */
mf_status mf_geometry_new_from_mesh(const struct mf_mesh *mesh,
                                    const struct mf_options *options,
                                    const struct mf_monitor *monitor,
                                    struct mf_geometry **geometry,
                                    struct mf_error *error);

/**
 * Frees a geometry. The host is never called again. References and studies made from it stay usable.
 */
mf_status mf_geometry_free(struct mf_geometry *geometry);

/**
 * Gives a part's counts and measures.
 */
mf_status mf_geometry_get_info(const struct mf_geometry *geometry,
                               struct mf_geometry_info *info,
                               struct mf_error *error);

/**
 * Writes the id of each node into `ids`, which holds `capacity`. Nodes that no file gave one count from 1.
 */
mf_status mf_mesh_get_node_ids(const struct mf_mesh *mesh, int64_t capacity, int64_t *ids, struct mf_error *error);

/**
 * Writes each element's id, the index of its part (counted from 0; -1 for none) and its thickness (0 for none).
 * Each array holds `capacity` elements.
 */
mf_status mf_mesh_get_element_labels(const struct mf_mesh *mesh,
                                     int64_t capacity,
                                     int64_t *ids,
                                     int64_t *parts,
                                     double *thicknesses,
                                     struct mf_error *error);

/**
 * Describes one part.
 */
mf_status mf_mesh_get_part(const struct mf_mesh *mesh,
                           int64_t index,
                           struct mf_part_info *info,
                           struct mf_error *error);

/**
 * Describes one set.
 */
mf_status mf_mesh_get_set(const struct mf_mesh *mesh, int64_t index, struct mf_set_info *info, struct mf_error *error);

/**
 * Writes the members of a set into `members`, which holds `capacity`. The first node or element is `base`, 0 or 1.
 */
mf_status mf_mesh_get_set_members(const struct mf_mesh *mesh,
                                  int64_t index,
                                  int32_t base,
                                  int64_t capacity,
                                  int64_t *members,
                                  struct mf_error *error);

/**
 * Adds a set of `count` members, or replaces the one of that name and kind. The first node or element is `base`, 0 or 1.
 */
mf_status mf_mesh_add_set(struct mf_mesh *mesh,
                          const char *name,
                          int32_t kind,
                          int32_t base,
                          int64_t count,
                          const int64_t *members,
                          struct mf_error *error);

/**
 * Puts each of the `count` elements into the part with an id, or with 0 into none. Remeshing keeps the borders of parts.
 */
mf_status mf_mesh_set_parts(struct mf_mesh *mesh,
                            int64_t count,
                            const int64_t *ids,
                            struct mf_error *error);

/**
 * Appends a copy of `source`, with its origin at `point` and its axes along three vectors that are equally long and at
 * right angles. If they mirror, solids stay right-handed. The copy's nodes, elements, parts and sets get the ids after
 * the largest in the mesh. Its one part is called `name`; several parts, and its sets, have that and a dot before their
 * own names. The mesh loses its fields, ties and facets.
 */
mf_status mf_mesh_append(struct mf_mesh *mesh,
                         const struct mf_mesh *source,
                         const char *name,
                         const double *point,
                         const double *x_axis,
                         const double *y_axis,
                         const double *z_axis,
                         struct mf_error *error);

/**
 * Makes a mesher without parameters. Free it with mf_mesher_free.
 */
mf_status mf_mesher_new(const char *name,
                        mf_mesher_callback callback,
                        void *user,
                        struct mf_mesher **mesher,
                        struct mf_error *error);

/**
 * Frees a mesher.
 */
mf_status mf_mesher_free(struct mf_mesher *mesher);

/**
 * Declares a real parameter. The mesher's first candidate takes `first`.
 */
mf_status mf_mesher_add_real(struct mf_mesher *mesher,
                             const char *name,
                             double min,
                             double max,
                             double first,
                             struct mf_error *error);

/**
 * Declares a parameter that takes whole numbers, both ends included.
 */
mf_status mf_mesher_add_integer(struct mf_mesher *mesher,
                                const char *name,
                                int32_t min,
                                int32_t max,
                                int32_t first,
                                struct mf_error *error);

/**
 * Makes a profile without loops. Free it with mf_profile_free.
 */
mf_status mf_profile_new(struct mf_profile **profile, struct mf_error *error);

/**
 * Frees a profile. Models made from it stay usable.
 */
mf_status mf_profile_free(struct mf_profile *profile);

/**
 * Begins a loop.
 */
mf_status mf_profile_start(struct mf_profile *profile, double x, double y, struct mf_error *error);

/**
 * Goes on straight to a point.
 */
mf_status mf_profile_add_line(struct mf_profile *profile, double x, double y, struct mf_error *error);

/**
 * Goes on in a circular arc through one point to another.
 */
mf_status mf_profile_add_arc(struct mf_profile *profile,
                             double through_x,
                             double through_y,
                             double x,
                             double y,
                             struct mf_error *error);

/**
 * Goes on in a cubic spline through `count` points of two coordinates each. One that is a whole loop closes smoothly.
 */
mf_status mf_profile_add_spline(struct mf_profile *profile,
                                int64_t count,
                                const double *places,
                                struct mf_error *error);

/**
 * Adds a circle about a point as a loop of its own.
 */
mf_status mf_profile_add_circle(struct mf_profile *profile, double x, double y, double radius, struct mf_error *error);

/**
 * Fills a closed surface of triangles with tetrahedra, whose boundary is just those triangles. The nodes keep their
 * places, order and ids, and the new ones follow; of several at one point, the first serves. The option "size" is the
 * size inside, by default that of the triangles. `options` and `monitor` may be NULL. Free the result with mf_mesh_free.
 */
mf_status mf_mesh_new_filled(const struct mf_mesh *surface,
                             const struct mf_options *options,
                             const struct mf_monitor *monitor,
                             struct mf_mesh **mesh,
                             struct mf_error *error);

/**
 * Writes the faces of solids that lie on the part: the element, which of its faces, and the id of the part's face.
 * Elements and their faces count from `base`, 0 or 1. A tet's faces are 021, 013, 123 and 203, and a hex's 0321, 4567,
 * 0154, 1265, 2376 and 3047. Each array holds `capacity` facets.
 */
mf_status mf_mesh_get_facets(const struct mf_mesh *mesh,
                             int32_t base,
                             int64_t capacity,
                             int64_t *elements,
                             int32_t *sides,
                             int64_t *faces,
                             struct mf_error *error);

/**
 * Builds the die face round a shell of one piece, under the options "addendum.*". `options` and `monitor` may be NULL.
 * Free the result with mf_addendum_free.
 */
mf_status mf_addendum_new(const struct mf_geometry *geometry,
                          const struct mf_options *options,
                          const struct mf_monitor *monitor,
                          struct mf_addendum **addendum,
                          struct mf_error *error);

/**
 * Frees an addendum. What was made from it stays usable.
 */
mf_status mf_addendum_free(struct mf_addendum *addendum);

/**
 * Gives the press direction and the draft.
 */
mf_status mf_addendum_get_info(const struct mf_addendum *addendum,
                               struct mf_addendum_info *info,
                               struct mf_error *error);

/**
 * Gives the whole die face as a part, which never calls the host. Free the result with mf_geometry_free.
 */
mf_status mf_geometry_new_from_addendum(const struct mf_addendum *addendum,
                                        struct mf_geometry **geometry,
                                        struct mf_error *error);

/**
 * Puts each element of a mesh of the die face into the part that lies under its centre: 1 "part", 2 "filling",
 * 3 "addendum" or 4 "binder". The meshes that a study makes have those parts already.
 */
mf_status mf_addendum_label(const struct mf_addendum *addendum, struct mf_mesh *mesh, struct mf_error *error);

/**
 * Adds a field, or replaces the one of that name and kind, which is MF_SET_OF_NODES or MF_SET_OF_ELEMENTS. `values` has
 * `components` numbers, one after the other, for each of the `count` nodes or elements. Adding nodes or elements drops the
 * fields on them.
 */
mf_status mf_mesh_set_field(struct mf_mesh *mesh,
                            const char *name,
                            int32_t kind,
                            int32_t components,
                            int64_t count,
                            const double *values,
                            struct mf_error *error);

/**
 * Describes one field.
 */
mf_status mf_mesh_get_field(const struct mf_mesh *mesh,
                            int64_t index,
                            struct mf_field_info *info,
                            struct mf_error *error);

/**
 * Writes the field of that name and kind into `values`, which holds `capacity` numbers.
 */
mf_status mf_mesh_get_field_values(const struct mf_mesh *mesh,
                                   const char *name,
                                   int32_t kind,
                                   int64_t capacity,
                                   double *values,
                                   struct mf_error *error);

/**
 * For each of `count` points, writes into `elements` the element that holds it or is nearest. The first element is
 * `base`, 0 or 1. A point beyond the option "transfer.reach" gets one less than that. `options` may be NULL.
 */
mf_status mf_mesh_locate(const struct mf_mesh *mesh,
                         int64_t count,
                         const double *coordinates,
                         const struct mf_options *options,
                         int32_t base,
                         int64_t *elements,
                         struct mf_error *error);

/**
 * Gives a mesh all fields of another of the same body, under the options "transfer.*", in place of its own of the same
 * names. `options` and `monitor` may be NULL.
 */
mf_status mf_mesh_transfer_from(struct mf_mesh *mesh,
                                const struct mf_mesh *source,
                                const struct mf_options *options,
                                const struct mf_monitor *monitor,
                                struct mf_error *error);

/**
 * Checks a part. The list has what reading and healing have mended, and then what is still wrong. `monitor` may be NULL.
 * Free the result with mf_faults_free.
 */
mf_status mf_faults_new(const struct mf_geometry *geometry,
                        const struct mf_monitor *monitor,
                        struct mf_faults **faults,
                        struct mf_error *error);

/**
 * Frees a list of faults.
 */
mf_status mf_faults_free(struct mf_faults *faults);

/**
 * Gives the number of faults.
 */
mf_status mf_faults_count(const struct mf_faults *faults, int64_t *count, struct mf_error *error);

/**
 * Describes a fault.
 */
mf_status mf_faults_get(const struct mf_faults *faults,
                        int64_t index,
                        struct mf_fault_info *info,
                        struct mf_error *error);

/**
 * Copies a part with its gaps sewn, as wide as they are or as the option "geometry.sewing" says. If "geometry.fill_holes"
 * is set, its holes are filled too, and the copy is faceted. mf_faults_new then tells what was changed. The copy never
 * calls the host. `options` and `monitor` may be NULL. Free the result with mf_geometry_free.
 */
mf_status mf_geometry_new_healed(const struct mf_geometry *original,
                                 const struct mf_options *options,
                                 const struct mf_monitor *monitor,
                                 struct mf_geometry **geometry,
                                 struct mf_error *error);

/**
 * Gives the fine triangulation on which a part is meshed and measured. Free the result with mf_mesh_free.
 */
mf_status mf_mesh_new_from_facets(const struct mf_geometry *geometry, struct mf_mesh **mesh, struct mf_error *error);

/**
 * Gives as hexahedra the cubes of the size L whose centres are in the material, and those that an open shell passes.
 * The option "voxels.octree" merges them into an octree. `options` and `monitor` may be NULL. Free the result with
 * mf_mesh_free.
 */
mf_status mf_mesh_new_from_voxels(const struct mf_geometry *geometry,
                                  const struct mf_options *options,
                                  const struct mf_monitor *monitor,
                                  struct mf_mesh **mesh,
                                  struct mf_error *error);

/**
 * Makes a box along the axes, between two opposite corners.
 */
mf_status mf_model_new_box(const double *corner,
                           const double *opposite,
                           struct mf_model **model,
                           struct mf_error *error);

/**
 * Makes a cylinder. `axis` leads from the centre of its base to that of its top.
 */
mf_status mf_model_new_cylinder(const double *centre,
                                const double *axis,
                                double radius,
                                struct mf_model **model,
                                struct mf_error *error);

/**
 * Makes a cone in the same way. One of its radii may be 0.
 */
mf_status mf_model_new_cone(const double *centre,
                            const double *axis,
                            double radius,
                            double top_radius,
                            struct mf_model **model,
                            struct mf_error *error);

/**
 * Makes a ball.
 */
mf_status mf_model_new_sphere(const double *centre, double radius, struct mf_model **model, struct mf_error *error);

/**
 * Makes a ring about an axis. `radius` leads to the middle of its tube.
 */
mf_status mf_model_new_torus(const double *centre,
                             const double *axis,
                             double radius,
                             double tube_radius,
                             struct mf_model **model,
                             struct mf_error *error);

/**
 * Sweeps a profile in the xy plane along a vector.
 */
mf_status mf_model_new_extrusion(const struct mf_profile *profile,
                                 const double *vector,
                                 struct mf_model **model,
                                 struct mf_error *error);

/**
 * Turns a profile about the z axis, from x towards y. Its first coordinate is the radius, and its second z.
 */
mf_status mf_model_new_revolution(const struct mf_profile *profile,
                                  double degrees,
                                  struct mf_model **model,
                                  struct mf_error *error);

/**
 * Makes a sheet: the part of a surface of the kind MF_NURBS that a profile in its parameters u and v bounds. If
 * `outline` is NULL, it is all of the surface.
 */
mf_status mf_model_new_nurbs_face(const struct mf_exact *surface,
                                  const struct mf_profile *outline,
                                  struct mf_model **model,
                                  struct mf_error *error);

/**
 * Reads a model file.
 */
mf_status mf_model_new_from_file(const char *path, struct mf_model **model, struct mf_error *error);

/**
 * Copies a model.
 */
mf_status mf_model_new_copy(const struct mf_model *original, struct mf_model **model, struct mf_error *error);

/**
 * Frees a model. What was made from it stays usable.
 */
mf_status mf_model_free(struct mf_model *model);

/**
 * Combines a model with another by MF_UNION, MF_INTERSECTION or MF_DIFFERENCE. The other stays as it is. Sheets can be
 * united with sheets, and intersected with or cut by solids.
 */
mf_status mf_model_combine(struct mf_model *model,
                           int32_t operation,
                           const struct mf_model *other,
                           struct mf_error *error);

/**
 * Shifts a model.
 */
mf_status mf_model_translate(struct mf_model *model, const double *vector, struct mf_error *error);

/**
 * Turns a model about an axis through a point, by the right-hand rule.
 */
mf_status mf_model_rotate(struct mf_model *model,
                          const double *point,
                          const double *axis,
                          double degrees,
                          struct mf_error *error);

/**
 * Scales a model about the origin, by a factor for each axis.
 */
mf_status mf_model_scale(struct mf_model *model, const double *factors, struct mf_error *error);

/**
 * Reflects a model in the plane through a point with that normal.
 */
mf_status mf_model_mirror(struct mf_model *model, const double *point, const double *normal, struct mf_error *error);

/**
 * Maps the origin to a point, and the unit vectors to three others.
 */
mf_status mf_model_transform(struct mf_model *model,
                             const double *point,
                             const double *x_axis,
                             const double *y_axis,
                             const double *z_axis,
                             struct mf_error *error);

/**
 * Writes MF_OUTSIDE, MF_ON_BOUNDARY or MF_INSIDE for each of `count` points.
 */
mf_status mf_model_classify(const struct mf_model *model,
                            int64_t count,
                            const double *coordinates,
                            int32_t *locations,
                            struct mf_error *error);

/**
 * Evaluates a solid, and gives its counts. All are 0 if nothing is left of it. `monitor` may be NULL.
 */
mf_status mf_model_get_info(const struct mf_model *model,
                            const struct mf_monitor *monitor,
                            struct mf_model_info *info,
                            struct mf_error *error);

/**
 * Evaluates a model as a part. `options` and `monitor` may be NULL. Free the result with mf_geometry_free.
 */
mf_status mf_geometry_new_from_model(const struct mf_model *model,
                                     const struct mf_options *options,
                                     const struct mf_monitor *monitor,
                                     struct mf_geometry **geometry,
                                     struct mf_error *error);

/**
 * Finds the lines of a part. `options` and `monitor` may be NULL. Free the result with mf_reference_free.
 */
mf_status mf_reference_new(const struct mf_geometry *geometry,
                           const struct mf_options *options,
                           const struct mf_monitor *monitor,
                           struct mf_reference **reference,
                           struct mf_error *error);

/**
 * Frees a reference.
 */
mf_status mf_reference_free(struct mf_reference *reference);

/**
 * Gives a reference in figures.
 */
mf_status mf_reference_get_info(const struct mf_reference *reference,
                                struct mf_reference_info *info,
                                struct mf_error *error);

/**
 * Describes one line.
 */
mf_status mf_reference_get_line(const struct mf_reference *reference,
                                int64_t index,
                                struct mf_line_info *info,
                                struct mf_error *error);

/**
 * Writes x, y and z of each point of one line into `coordinates`, which holds `capacity` points.
 */
mf_status mf_reference_get_points(const struct mf_reference *reference,
                                  int64_t index,
                                  int64_t capacity,
                                  double *coordinates,
                                  struct mf_error *error);

/**
 * Makes the whole of an edge a line with this weight, whether or not it was one. The usual weight is 1.
 */
mf_status mf_reference_add_edge(struct mf_reference *reference, int64_t edge, double weight, struct mf_error *error);

/**
 * Removes the lines along an edge.
 */
mf_status mf_reference_suppress_edge(struct mf_reference *reference, int64_t edge, struct mf_error *error);

/**
 * Sets the weight of the lines along an edge.
 */
mf_status mf_reference_weight_edge(struct mf_reference *reference, int64_t edge, double weight, struct mf_error *error);

/**
 * Adds a line through `count` points, from x, y and z of each.
 */
mf_status mf_reference_add_polyline(struct mf_reference *reference,
                                    int64_t count,
                                    const double *coordinates,
                                    double weight,
                                    struct mf_error *error);

/**
 * Removes every line, so that the caller can supply the whole reference.
 */
mf_status mf_reference_clear(struct mf_reference *reference, struct mf_error *error);

/**
 * Has the built-in mesher put edges along the whole of an edge, and no node of them beside it.
 */
mf_status mf_reference_keep_edge(struct mf_reference *reference, int64_t edge, struct mf_error *error);

/**
 * Has the built-in mesher put a node exactly at a point, given as x, y and z, which lies within 0.1 L of the part.
 */
mf_status mf_reference_fix_point(struct mf_reference *reference, const double *point, struct mf_error *error);

/**
 * Has the built-in mesher use another size on a face, from 0.01 L to 10 L.
 */
mf_status mf_reference_size_face(struct mf_reference *reference, int64_t face, double size, struct mf_error *error);

/**
 * Has the built-in mesher use another size along an edge, from 0.01 L to 10 L.
 */
mf_status mf_reference_size_edge(struct mf_reference *reference, int64_t edge, double size, struct mf_error *error);

/**
 * Has the built-in mesher use another size, from 0.01 L to 10 L, within a radius of a centre given as x, y and z.
 */
mf_status mf_reference_size_near(struct mf_reference *reference,
                                 const double *centre,
                                 double radius,
                                 double size,
                                 struct mf_error *error);

/**
 * Applies a reference file, all of it or none.
 */
mf_status mf_reference_edit_from_file(struct mf_reference *reference, const char *path, struct mf_error *error);

/**
 * Writes the lines as a reference file (.toml), or as segments (.vtk, .vtu, .msh, .bdf).
 */
mf_status mf_reference_write(const struct mf_reference *reference, const char *path, struct mf_error *error);

/**
 * Meshes a part and computes its first modes, under the options "modal.*". `options` and `monitor` may be NULL.
 */
mf_status mf_modes_new(const struct mf_geometry *geometry,
                       const struct mf_options *options,
                       const struct mf_monitor *monitor,
                       struct mf_modes **modes,
                       struct mf_error *error);

/**
 * Takes a host's own modes from any shell mesh of the part: the node fields "mode_1", "mode_2" and so on, at any scale.
 * Each holds three translations, which three rotations may follow. `options` and `monitor` may be NULL.
 */
mf_status mf_modes_new_from_mesh(const struct mf_geometry *geometry,
                                 const struct mf_mesh *mesh,
                                 const struct mf_options *options,
                                 const struct mf_monitor *monitor,
                                 struct mf_modes **modes,
                                 struct mf_error *error);

/**
 * Frees modes.
 */
mf_status mf_modes_free(struct mf_modes *modes);

/**
 * Counts the modes.
 */
mf_status mf_modes_get_info(const struct mf_modes *modes, struct mf_modes_info *info, struct mf_error *error);

/**
 * Writes the cycles per unit of time of each mode to `frequencies`, which holds `capacity`.
 */
mf_status mf_modes_get_frequencies(const struct mf_modes *modes,
                                   int64_t capacity,
                                   double *frequencies,
                                   struct mf_error *error);

/**
 * Copies the mesh, with the node fields "mode_1", "rotation_1" and so on. Free the result with mf_mesh_free.
 */
mf_status mf_modes_get_mesh(const struct mf_modes *modes, struct mf_mesh **mesh, struct mf_error *error);

/**
 * Weights the lines by how much they matter to the modes, and if the option "modal.use" is "choose" drops those that
 * matter little. The caller's edits stand. `options` and `monitor` may be NULL.
 */
mf_status mf_reference_weight_by_modes(struct mf_reference *reference,
                                       const struct mf_modes *modes,
                                       const struct mf_options *options,
                                       const struct mf_monitor *monitor,
                                       struct mf_error *error);

/**
 * Makes a study with its own copies of the three. NULL `criteria` are the preset "crash", NULL `options` the
 * defaults. Free it with mf_study_free.
 */
mf_status mf_study_new(const struct mf_reference *reference,
                       const struct mf_criteria *criteria,
                       const struct mf_options *options,
                       struct mf_study **study,
                       struct mf_error *error);

/**
 * Frees a study.
 */
mf_status mf_study_free(struct mf_study *study);

/**
 * Adds a copy of a mesh as a candidate. Supplied meshes come first in the list, and are always scored.
 */
mf_status mf_study_add_mesh(struct mf_study *study,
                            const char *name,
                            const struct mf_mesh *mesh,
                            struct mf_error *error);

/**
 * Adds a copy of a mesher, whose callback and user pointer must be valid whenever the study runs. The meshers take
 * turns until they have made the option "candidates" together.
 */
mf_status mf_study_add_mesher(struct mf_study *study, const struct mf_mesher *mesher, struct mf_error *error);

/**
 * Adds a program as a mesher: "gmsh", "netgen", or the path of a mesher file, which ends in ".toml". `part` is the
 * file that the geometry was read from. If it is NULL, and for a mid-surface, the program gets STL.
 *
 * The program runs once for each candidate as a child process, which is ended and reaped before the run returns.
 */
mf_status mf_study_add_external(struct mf_study *study, const char *mesher, const char *part, struct mf_error *error);

/**
 * Has each run keep its candidates in a folder, and begin with those that are there. A run fails, and changes
 * nothing there, if they are of another part, other options or other meshers.
 */
mf_status mf_study_store_in(struct mf_study *study, const char *folder, struct mf_error *error);

/**
 * Makes and scores the candidates, in place of those of an earlier run. `monitor` may be NULL.
 *
 * It succeeds even if no candidate is valid. After an error, and after cancelling, the finished candidates remain.
 */
mf_status mf_study_run(struct mf_study *study, const struct mf_monitor *monitor, struct mf_error *error);

/**
 * Gives the outcome of the last run.
 */
mf_status mf_study_get_info(const struct mf_study *study, struct mf_study_info *info, struct mf_error *error);

/**
 * Gives the time that the last run spent in one stage.
 */
mf_status mf_study_get_stage(const struct mf_study *study,
                             int64_t index,
                             struct mf_stage_info *info,
                             struct mf_error *error);

/**
 * Describes one candidate.
 */
mf_status mf_study_get_candidate(const struct mf_study *study,
                                 int64_t candidate,
                                 struct mf_candidate_info *info,
                                 struct mf_error *error);

/**
 * Gives one of the parameters that a candidate was made with.
 */
mf_status mf_study_get_parameter(const struct mf_study *study,
                                 int64_t candidate,
                                 int64_t index,
                                 struct mf_parameter_info *info,
                                 struct mf_error *error);

/**
 * Makes a copy of a candidate's mesh. Free it with mf_mesh_free. Meshes off the front are kept only if the option
 * "study.keep" is "all".
 */
mf_status mf_study_get_mesh(const struct mf_study *study,
                            int64_t candidate,
                            struct mf_mesh **mesh,
                            struct mf_error *error);

/**
 * Writes each element's condensed deviation, and its bits MF_FLAGGED and MF_FAILED. Each array holds `capacity`
 * elements.
 */
mf_status mf_study_get_element_scores(const struct mf_study *study,
                                      int64_t candidate,
                                      int64_t capacity,
                                      double *values,
                                      int32_t *marks,
                                      struct mf_error *error);

/**
 * Writes a candidate's mesh like mf_mesh_write, under the study's options, with the elements' scores where the
 * format can hold them. `monitor` may be NULL.
 */
mf_status mf_study_write_mesh(const struct mf_study *study,
                              int64_t candidate,
                              const char *path,
                              const struct mf_monitor *monitor,
                              struct mf_error *error);

/**
 * Makes a check of a candidate's mesh as the study judges it, to tell which limits its elements break. Free it with
 * mf_check_free.
 */
mf_status mf_study_get_check(const struct mf_study *study,
                             int64_t candidate,
                             struct mf_check **check,
                             struct mf_error *error);

/**
 * Estimates the error of the solution in the field `name`, under the options "adapt.*". Sets the field "error" on the
 * elements, and on the nodes the "size" or the "metric" that mf_mesh_new_remeshed takes, in place of both. `options` and
 * `monitor` may be NULL.
 */
mf_status mf_mesh_estimate(struct mf_mesh *mesh,
                           const char *name,
                           const struct mf_options *options,
                           const struct mf_monitor *monitor,
                           struct mf_estimate_info *info,
                           struct mf_error *error);

/**
 * Makes triangles or tetrahedra to the field "size" or "metric" of `source`, with its boundaries, parts, sets and fields.
 * New nodes go onto `part`, or without one onto a smooth surface through the old nodes. `part`, `options` and `monitor`
 * may be NULL. Free the result with mf_mesh_free.
 */
mf_status mf_mesh_new_remeshed(const struct mf_mesh *source,
                               const struct mf_geometry *part,
                               const struct mf_options *options,
                               const struct mf_monitor *monitor,
                               struct mf_mesh **mesh,
                               struct mf_error *error);

/**
 * Refines `source` under the options "refine.*", and keeps its nodes, parts, sets and fields. `marked` names a set, or a
 * field that is above 0 where it is to be refined; without it all is. New nodes go onto `part`. `marked`, `part`,
 * `options` and `monitor` may be NULL. Free the result with mf_mesh_free.
 */
mf_status mf_mesh_new_refined(const struct mf_mesh *source,
                              const char *marked,
                              const struct mf_geometry *part,
                              const struct mf_options *options,
                              const struct mf_monitor *monitor,
                              struct mf_mesh **mesh,
                              struct mf_error *error);

/**
 * One step of the damage in the field `name`, under the options "damage.*": refines, removes the failed elements and the
 * chips, smooths the new boundary, remeshes round it, and carries all fields over. `options` and `monitor` may be NULL.
 * Free the result with mf_mesh_free.
 */
mf_status mf_mesh_new_damaged(const struct mf_mesh *source,
                              const char *name,
                              const struct mf_options *options,
                              const struct mf_monitor *monitor,
                              struct mf_mesh **mesh,
                              struct mf_error *error);

/**
 * Makes two triangles on each Bézier patch of a part, as a start for mf_mesh_new_refined. Every face must be a whole
 * NURBS surface that the host gave exactly. Free the result with mf_mesh_free.
 */
mf_status mf_mesh_new_from_patches(const struct mf_geometry *geometry, struct mf_mesh **mesh, struct mf_error *error);

/**
 * Makes a background for mf_study_add_sizes that is within about 2 % of a callback. That is asked only during this call:
 * on the faces, and inside too if the option "elements" names solids. It must show what it asks for at points about L
 * apart. `options` and `monitor` may be NULL. Free the result with mf_mesh_free.
 */
mf_status mf_mesh_new_from_sizes(const struct mf_geometry *geometry,
                                 mf_size_callback callback,
                                 void *user,
                                 const struct mf_options *options,
                                 const struct mf_monitor *monitor,
                                 struct mf_mesh **mesh,
                                 struct mf_error *error);

/**
 * Has the built-in mesher follow the field "size" or "metric" on the nodes of `background`, and has all elements judged
 * in it. Of several, the smallest size in each direction counts. The candidates of an earlier run go. `monitor` may be NULL.
 */
mf_status mf_study_add_sizes(struct mf_study *study,
                             const struct mf_mesh *background,
                             const struct mf_monitor *monitor,
                             struct mf_error *error);

/**
 * As mf_check_new, but in the field "size" or "metric" of `background`.
 */
mf_status mf_check_new_with_sizes(const struct mf_mesh *mesh,
                                  const struct mf_mesh *background,
                                  const struct mf_criteria *criteria,
                                  const struct mf_options *options,
                                  struct mf_check **check,
                                  struct mf_error *error);

/**
 * Writes the last run as one page that needs no network (.html), or its Pareto diagram alone (.svg). The study's
 * options "report.*" and "draw.*" apply. `monitor` may be NULL.
 */
mf_status mf_study_write_report(const struct mf_study *study,
                                const char *path,
                                const struct mf_monitor *monitor,
                                struct mf_error *error);

/**
 * Does what mf_study_write_report does for a study in a folder, under the options of its last run. It needs nothing
 * but the folder. `monitor` may be NULL.
 */
mf_status mf_study_write_stored_report(const char *folder,
                                       const char *path,
                                       const struct mf_monitor *monitor,
                                       struct mf_error *error);

/**
 * Writes the mesh and its failures as one page that needs no network (.html). The options "report.*" and "draw.*"
 * that the check was made with apply. `monitor` may be NULL.
 */
mf_status mf_check_write_report(const struct mf_check *check,
                                const char *path,
                                const struct mf_monitor *monitor,
                                struct mf_error *error);

/**
 * Draws the edges and outlines as SVG, without the hidden ones. The options "draw.*" and "report.title" apply.
 * `options` and `monitor` may be NULL.
 */
mf_status mf_geometry_write_drawing(const struct mf_geometry *geometry,
                                    const char *path,
                                    const struct mf_options *options,
                                    const struct mf_monitor *monitor,
                                    struct mf_error *error);

/**
 * Draws the part like mf_geometry_write_drawing, and the lines over it, the wider the more they weigh.
 */
mf_status mf_reference_write_drawing(const struct mf_reference *reference,
                                     const char *path,
                                     const struct mf_options *options,
                                     const struct mf_monitor *monitor,
                                     struct mf_error *error);

/**
 * Draws the edges of the shells, and of the free faces of solids, like mf_geometry_write_drawing.
 */
mf_status mf_mesh_write_drawing(const struct mf_mesh *mesh,
                                const char *path,
                                const struct mf_options *options,
                                const struct mf_monitor *monitor,
                                struct mf_error *error);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* MESHFRONT_H */
