! meshfront for Fortran 2008. MIT OR Apache-2.0. `make header` generates it from meshfront.h and bindings/fortran.
!
! Each function of meshfront.h is a subroutine of the same name, under the same rules, except:
!
! - It ends with the optional arguments `status` and `message`. It never stops the program, so test `status`.
! - What may be NULL in C is an optional argument, after the others.
! - Strings are Fortran's, and their trailing blanks do not count. Flags are logical.
! - Indices count from 1, and 0 stands for none. The host's ids have the kind mf_id.
! - Arrays carry their own sizes, with a column for each node or element. Results are allocatable.
! - A `_free` subroutine nullifies its handle.
! - Callbacks are the procedures of types that extend mf_host, mf_host_mesher, mf_host_sizes and mf_monitor.
module meshfront
  use, intrinsic :: iso_c_binding
  implicit none
  private

  integer, parameter, public :: mf_id = c_int64_t
  integer, parameter, public :: mf_real = c_double

  ! The curve O + t X.
  integer, parameter, public :: MF_LINE = 1
  ! The curve O + a X cos t + b Y sin t; a circle has a = b.
  integer, parameter, public :: MF_ELLIPSE = 2
  ! The surface O + u X + v Y.
  integer, parameter, public :: MF_PLANE = 3
  ! The surface O + (a + b v) (X cos u + Y sin u) + v Z; a cylinder has b = 0.
  integer, parameter, public :: MF_CONE = 4
  ! The surface O + (a + b cos v) (X cos u + Y sin u) + b Z sin v; a sphere has a = 0.
  integer, parameter, public :: MF_TORUS = 5
  ! A rational B-spline curve or surface.
  integer, parameter, public :: MF_NURBS = 6
  ! A triangle with three nodes, anticlockwise about its normal.
  integer, parameter, public :: MF_TRI3 = 1
  ! A quadrilateral with four nodes, anticlockwise about its normal.
  integer, parameter, public :: MF_QUAD4 = 2
  ! A triangle with three corners, and then a node on the side that leaves each.
  integer, parameter, public :: MF_TRI6 = 3
  ! A quadrilateral with four corners, and then a node on the side that leaves each.
  integer, parameter, public :: MF_QUAD8 = 4
  ! A tetrahedron: a triangle, anticlockwise as seen from its apex, and the apex.
  integer, parameter, public :: MF_TET4 = 5
  ! A tetrahedron with further nodes on the edges 01, 12, 20, 03, 13 and 23.
  integer, parameter, public :: MF_TET10 = 6
  ! A hexahedron: a quadrilateral, anticlockwise as seen from above, and the corner above each of its own.
  integer, parameter, public :: MF_HEX8 = 7
  ! A hexahedron with further nodes on the edges 01, 12, 23, 30, 45, 56, 67, 74, 04, 15, 26 and 37.
  integer, parameter, public :: MF_HEX20 = 8
  ! A wedge: a triangle, anticlockwise as seen from above, and the corner above each of its own.
  integer, parameter, public :: MF_WEDGE6 = 9
  ! A wedge with further nodes on the edges 01, 12, 20, 34, 45, 53, 03, 14 and 25.
  integer, parameter, public :: MF_WEDGE15 = 10
  ! A pyramid: a quadrilateral, anticlockwise as seen from its apex, and the apex.
  integer, parameter, public :: MF_PYRAMID5 = 11
  ! A pyramid with further nodes on the edges 01, 12, 23, 30, 04, 14, 24 and 34.
  integer, parameter, public :: MF_PYRAMID13 = 12
  ! A hole that was closed. Its id is that of one edge of its rim, and its size is its diameter.
  integer, parameter, public :: MF_REMOVED_HOLE = 1
  ! A sharp edge, a border or a reference line that no edges follow for most of its length. Its size is its length.
  integer, parameter, public :: MF_REMOVED_LINE = 2
  ! A face that lies under no element's centre. Its size is its area.
  integer, parameter, public :: MF_REMOVED_FACE = 3
  ! A washer that is not as its rule asks, with the id and size of its hole.
  integer, parameter, public :: MF_REMOVED_WASHER = 4
  ! A node on a vertex. It has no parameters.
  integer, parameter, public :: MF_ON_VERTEX = 0
  ! A node on an edge. Its first parameter is t.
  integer, parameter, public :: MF_ON_EDGE = 1
  ! A node on a face. Its parameters are u and v.
  integer, parameter, public :: MF_ON_FACE = 2
  ! The node lies within a body. Its id is the index of that, counted from 0.
  integer, parameter, public :: MF_IN_BODY = 3
  ! The bit for an element whose value exceeds the mesh's SDE.
  integer, parameter, public :: MF_FLAGGED = 1
  ! The bit for an element that breaks a limit.
  integer, parameter, public :: MF_FAILED = 2
  ! A set of nodes.
  integer, parameter, public :: MF_SET_OF_NODES = 1
  ! A set of elements.
  integer, parameter, public :: MF_SET_OF_ELEMENTS = 2
  ! Two free edges run along each other. The size is their largest distance.
  integer, parameter, public :: MF_FAULT_GAP = 1
  ! A face looks the other way than its shell. The size is its area.
  integer, parameter, public :: MF_FAULT_FLIPPED = 2
  ! Two faces pass through each other, or one through itself. The size is the extent of the crossing.
  integer, parameter, public :: MF_FAULT_INTERSECTION = 3
  ! A face lies on another. The size is its area.
  integer, parameter, public :: MF_FAULT_DUPLICATE = 4
  ! A shell is closed but for a few holes, of which this is one. The size is its extent.
  integer, parameter, public :: MF_FAULT_OPENING = 5
  ! What is in either of two models.
  integer, parameter, public :: MF_UNION = 1
  ! What is in both.
  integer, parameter, public :: MF_INTERSECTION = 2
  ! What is in the first and not in the second.
  integer, parameter, public :: MF_DIFFERENCE = 3
  ! A point that is not in a solid.
  integer, parameter, public :: MF_OUTSIDE = 0
  ! A point on its boundary.
  integer, parameter, public :: MF_ON_BOUNDARY = 1
  ! A point in its material.
  integer, parameter, public :: MF_INSIDE = 2
  ! The study has not run, or its run failed early.
  integer, parameter, public :: MF_NOT_ENDED = 0
  ! Every candidate was made.
  integer, parameter, public :: MF_ENDED_BY_COUNT = 1
  ! The option stop.seconds ran out.
  integer, parameter, public :: MF_ENDED_BY_TIME = 2
  ! A mesh met stop.sdg and stop.sde.
  integer, parameter, public :: MF_ENDED_GOOD_ENOUGH = 3
  ! The front did not improve for stop.stall candidates.
  integer, parameter, public :: MF_ENDED_STALLED = 4
  ! The monitor cancelled.
  integer, parameter, public :: MF_ENDED_CANCELLED = 5
  ! Success.
  integer, parameter, public :: MF_OK = 0
  ! An argument or option is null, unknown, of the wrong kind or out of range, or a buffer is too short.
  integer, parameter, public :: MF_BAD_ARGUMENT = 1
  ! The part is inconsistent.
  integer, parameter, public :: MF_BAD_GEOMETRY = 2
  ! One of the host's callbacks failed.
  integer, parameter, public :: MF_CALLBACK_FAILED = 3
  ! A file cannot be read or written, or its content is malformed.
  integer, parameter, public :: MF_BAD_FILE = 4
  ! The work would pass a stated limit, or memory is short.
  integer, parameter, public :: MF_LIMIT = 5
  ! The monitor cancelled.
  integer, parameter, public :: MF_CANCELLED = 6
  ! The mesh asked for does not exist.
  integer, parameter, public :: MF_NO_MESH = 7
  ! A fault in the library.
  integer, parameter, public :: MF_INTERNAL = 8
  ! The object is in use by a call that has not returned.
  integer, parameter, public :: MF_BUSY = 9
  ! An optional geometry callback returns this where it has no answer. The library never returns it.
  integer, parameter, public :: MF_UNAVAILABLE = -1

  public :: mf_library_version
  public :: mf_criteria_new
  public :: mf_criteria_new_from_text
  public :: mf_criteria_new_from_file
  public :: mf_criteria_free
  public :: mf_options_new
  public :: mf_options_free
  public :: mf_options_set
  public :: mf_options_set_number
  public :: mf_options_get
  public :: mf_options_count
  public :: mf_options_describe
  public :: mf_shape_get_node_count
  public :: mf_mesh_new
  public :: mf_mesh_new_from_file
  public :: mf_mesh_free
  public :: mf_mesh_add_nodes
  public :: mf_mesh_add_elements
  public :: mf_mesh_get_info
  public :: mf_mesh_get_nodes
  public :: mf_mesh_get_elements
  public :: mf_mesh_get_ties
  public :: mf_mesh_get_faces
  public :: mf_mesh_get_removed
  public :: mf_mesh_write
  public :: mf_check_new
  public :: mf_check_free
  public :: mf_check_get_info
  public :: mf_check_get_failure
  public :: mf_check_get_failure_elements
  public :: mf_check_get_element_scores
  public :: mf_check_write_mesh
  public :: mf_check_write_failed
  public :: mf_geometry_new
  public :: mf_geometry_new_from_mesh
  public :: mf_geometry_free
  public :: mf_geometry_get_info
  public :: mf_mesh_get_node_ids
  public :: mf_mesh_get_element_labels
  public :: mf_mesh_get_part
  public :: mf_mesh_get_set
  public :: mf_mesh_get_set_members
  public :: mf_mesh_add_set
  public :: mf_mesh_set_parts
  public :: mf_mesh_append
  public :: mf_mesher_new
  public :: mf_mesher_free
  public :: mf_mesher_add_real
  public :: mf_mesher_add_integer
  public :: mf_profile_new
  public :: mf_profile_free
  public :: mf_profile_start
  public :: mf_profile_add_line
  public :: mf_profile_add_arc
  public :: mf_profile_add_spline
  public :: mf_profile_add_circle
  public :: mf_mesh_new_filled
  public :: mf_mesh_get_facets
  public :: mf_addendum_new
  public :: mf_addendum_free
  public :: mf_addendum_get_info
  public :: mf_geometry_new_from_addendum
  public :: mf_addendum_label
  public :: mf_mesh_set_field
  public :: mf_mesh_get_field
  public :: mf_mesh_get_field_values
  public :: mf_mesh_locate
  public :: mf_mesh_transfer_from
  public :: mf_faults_new
  public :: mf_faults_free
  public :: mf_faults_count
  public :: mf_faults_get
  public :: mf_geometry_new_healed
  public :: mf_mesh_new_from_facets
  public :: mf_mesh_new_from_voxels
  public :: mf_model_new_box
  public :: mf_model_new_cylinder
  public :: mf_model_new_cone
  public :: mf_model_new_sphere
  public :: mf_model_new_torus
  public :: mf_model_new_extrusion
  public :: mf_model_new_revolution
  public :: mf_model_new_nurbs_face
  public :: mf_model_new_from_file
  public :: mf_model_new_copy
  public :: mf_model_free
  public :: mf_model_combine
  public :: mf_model_translate
  public :: mf_model_rotate
  public :: mf_model_scale
  public :: mf_model_mirror
  public :: mf_model_transform
  public :: mf_model_classify
  public :: mf_model_get_info
  public :: mf_geometry_new_from_model
  public :: mf_reference_new
  public :: mf_reference_free
  public :: mf_reference_get_info
  public :: mf_reference_get_line
  public :: mf_reference_get_points
  public :: mf_reference_add_edge
  public :: mf_reference_suppress_edge
  public :: mf_reference_weight_edge
  public :: mf_reference_add_polyline
  public :: mf_reference_clear
  public :: mf_reference_keep_edge
  public :: mf_reference_fix_point
  public :: mf_reference_size_face
  public :: mf_reference_size_edge
  public :: mf_reference_size_near
  public :: mf_reference_edit_from_file
  public :: mf_reference_write
  public :: mf_modes_new
  public :: mf_modes_new_from_mesh
  public :: mf_modes_free
  public :: mf_modes_get_info
  public :: mf_modes_get_frequencies
  public :: mf_modes_get_mesh
  public :: mf_reference_weight_by_modes
  public :: mf_study_new
  public :: mf_study_free
  public :: mf_study_add_mesh
  public :: mf_study_add_mesher
  public :: mf_study_add_external
  public :: mf_study_store_in
  public :: mf_study_run
  public :: mf_study_get_info
  public :: mf_study_get_stage
  public :: mf_study_get_candidate
  public :: mf_study_get_parameter
  public :: mf_study_get_mesh
  public :: mf_study_get_element_scores
  public :: mf_study_write_mesh
  public :: mf_study_get_check
  public :: mf_mesh_estimate
  public :: mf_mesh_new_remeshed
  public :: mf_mesh_new_refined
  public :: mf_mesh_new_damaged
  public :: mf_mesh_new_from_patches
  public :: mf_mesh_new_from_sizes
  public :: mf_study_add_sizes
  public :: mf_check_new_with_sizes
  public :: mf_study_write_report
  public :: mf_study_write_stored_report
  public :: mf_check_write_report
  public :: mf_geometry_write_drawing
  public :: mf_reference_write_drawing
  public :: mf_mesh_write_drawing
  public :: mf_geometry_new_from_table

  ! A stamping with the surfaces that a drawing die needs round it.
  type, public :: mf_addendum
    type(c_ptr) :: handle = c_null_ptr
  end type mf_addendum

  ! A mesh, and what the criteria say of its elements.
  type, public :: mf_check
    type(c_ptr) :: handle = c_null_ptr
  end type mf_check

  ! What elements are judged by.
  type, public :: mf_criteria
    type(c_ptr) :: handle = c_null_ptr
  end type mf_criteria

  ! What is or was wrong with a part.
  type, public :: mf_faults
    type(c_ptr) :: handle = c_null_ptr
  end type mf_faults

  ! A part, read once at one target size.
  type, public :: mf_geometry
    type(c_ptr) :: handle = c_null_ptr
  end type mf_geometry

  ! Nodes and elements.
  type, public :: mf_mesh
    type(c_ptr) :: handle = c_null_ptr
  end type mf_mesh

  ! A host's mesher, with the parameters that a study may vary.
  type, public :: mf_mesher
    type(c_ptr) :: handle = c_null_ptr
  end type mf_mesher

  ! A solid or a set of sheets, as a tree of primitives and Boolean operations. Free each with mf_model_free. Points
  ! and vectors are three numbers.
  type, public :: mf_model
    type(c_ptr) :: handle = c_null_ptr
  end type mf_model

  ! The natural modes of a part as a shell, without its rigid motions. Free them with mf_modes_free.
  type, public :: mf_modes
    type(c_ptr) :: handle = c_null_ptr
  end type mf_modes

  ! Settings by name. One set serves the geometry, the reference and the study; each copies what it needs.
  type, public :: mf_options
    type(c_ptr) :: handle = c_null_ptr
  end type mf_options

  ! A region of a plane, drawn as loops of lines, arcs and splines. A loop within another is a hole. Loops may run
  ! either way, and must neither cross nor touch. A line closes one that does not end where it began.
  type, public :: mf_profile
    type(c_ptr) :: handle = c_null_ptr
  end type mf_profile

  ! The lines of a part that meshes are scored against.
  type, public :: mf_reference
    type(c_ptr) :: handle = c_null_ptr
  end type mf_reference

  ! Candidates from any mix of sources, their front, and the selected mesh.
  type, public :: mf_study
    type(c_ptr) :: handle = c_null_ptr
  end type mf_study

  ! The description of one option.
  type, public :: mf_option_info
    character(len=:), allocatable :: name
    ! "real", "integer", "choice", "range", "steps" or "text".
    character(len=:), allocatable :: kind
    ! As mf_options_set takes it.
    character(len=:), allocatable :: default_value
    ! The values that it takes, in words.
    character(len=:), allocatable :: allowed
    character(len=:), allocatable :: help
  end type mf_option_info

  ! The sizes of a mesh's arrays.
  type, public :: mf_mesh_info
    integer :: node_count = 0
    integer :: element_count = 0
    ! The nodes of all elements together.
    integer :: connectivity_length = 0
    ! True if the mesh has ties and face ids, as those of the built-in mesher do.
    logical :: has_ties = .false.
    ! The features of the part that the built-in mesher has left out.
    integer :: removed_count = 0
    ! If all shells have the same, as on a mid-surface; else 0.
    real(c_double) :: thickness = 0
    integer :: part_count = 0
    integer :: set_count = 0
    ! The lowest corner of the box round all nodes, and then the highest.
    real(c_double) :: bounds(6) = 0
    ! Faces of solids that lie on faces of the part.
    integer :: facet_count = 0
    integer :: field_count = 0
  end type mf_mesh_info

  ! A feature of the part that a mesh does not show.
  type, public :: mf_removed_info
    ! MF_REMOVED_HOLE, MF_REMOVED_LINE, MF_REMOVED_FACE or MF_REMOVED_WASHER.
    integer :: feature = 0
    ! The host's id of its face or edge.
    integer(mf_id) :: id = 0
    ! A hole's centre, the middle of a line, or a point of a face.
    real(c_double) :: point(3) = 0
    real(c_double) :: size = 0
  end type mf_removed_info

  ! The outcome of a check.
  type, public :: mf_check_info
    ! The target size L.
    real(c_double) :: size = 0
    ! The elements' deviations, condensed.
    real(c_double) :: sde = 0
    ! Elements that break a limit.
    integer :: failed_count = 0
    ! Limits that are broken.
    integer :: failure_count = 0
    integer :: element_count = 0
  end type mf_check_info

  ! The elements that break one limit.
  type, public :: mf_failure_info
    ! In the mesh's units.
    real(c_double) :: limit = 0
    ! The value furthest beyond it.
    real(c_double) :: worst = 0
    ! The element with that value; 0 for a measure of the whole mesh.
    integer :: worst_element = 0
    integer :: element_count = 0
    ! True if the limit is a maximum.
    logical :: is_maximum = .false.
    ! The measure's name, or "inverted".
    character(len=:), allocatable :: measure
    ! The elements that the limit is for: a shape of the criteria file, such as "all" or "tet", or "second_order".
    character(len=:), allocatable :: shapes
  end type mf_failure_info

  ! A face.
  type, public :: mf_face
    ! 0 only for a whole sphere, torus or other closed surface.
    integer :: loop_count = 0
    ! The lowest and highest u: finite, and covering the face.
    real(c_double) :: u_interval(2) = 0
    ! The same for v.
    real(c_double) :: v_interval(2) = 0
    ! How far its edges may lie from its surface.
    real(c_double) :: tolerance = 0
    ! True to have it checked that the surface repeats itself in u, with the interval as its period.
    logical :: u_periodic = .false.
    ! The same for v.
    logical :: v_periodic = .false.
    ! True if the face's normal is opposite to dS/du x dS/dv.
    logical :: reversed = .false.
    ! True if its loops merely list its edges, in any grouping, order and direction, with each seam twice. A closed
    ! surface then needs pcurves, which are asked for with `reversed` set for a seam's second use alone.
    logical :: unsorted = .false.
  end type mf_face

  ! An edge.
  type, public :: mf_edge
    ! The lowest and highest parameter of its curve.
    real(c_double) :: interval(2) = 0
    ! How far it may lie from its faces and vertices.
    real(c_double) :: tolerance = 0
    ! The ids of the vertices at its start and end.
    integer(mf_id) :: vertices(2) = 0
    ! True if `vertices` is filled. Without them, loops are joined by the ends of their curves.
    logical :: has_vertices = .false.
    ! True if it is a single point, such as a pole. Nothing else is then asked of it. A curve that stays at one point
    ! is noticed without this.
    logical :: degenerate = .false.
  end type mf_edge

  ! A vertex.
  type, public :: mf_vertex
    real(c_double) :: point(3) = 0
    ! How far the ends of its edges may lie from it.
    real(c_double) :: tolerance = 0
    ! True if the host does not know that. It is then measured, up to 0.5 % of the part's diagonal.
    logical :: has_no_tolerance = .false.
  end type mf_vertex

  ! The counts and measures of a part, after sewing.
  type, public :: mf_geometry_info
    integer :: body_count = 0
    integer :: face_count = 0
    ! With seams, without degenerate edges.
    integer :: edge_count = 0
    real(c_double) :: area = 0
    ! Within closed shells.
    real(c_double) :: volume = 0
    ! The lowest corner of the bounding box, then the highest.
    real(c_double) :: bounds(6) = 0
    ! The target size L.
    real(c_double) :: size = 0
    ! Of the sheet, if the option `midsurface` made this its mid-surface; else 0.
    real(c_double) :: thickness = 0
    ! The centre of mass of the volume; of the faces, if they enclose none.
    real(c_double) :: centre(3) = 0
    ! The tensor of inertia about that centre, for a mass of 1 in each unit of volume, or else of area.
    real(c_double) :: inertia(9) = 0
    ! The connected pieces of the boundary, those of voids too.
    integer :: shell_count = 0
    ! The through holes of all shells.
    integer :: genus = 0
  end type mf_geometry_info

  ! Elements that share a property. They are all shells or all solids.
  type, public :: mf_part_info
    ! Its id in the file.
    integer(mf_id) :: id = 0
    ! Of those of its shells that have none of their own; 0 if it has none.
    real(c_double) :: thickness = 0
    character(len=:), allocatable :: name
  end type mf_part_info

  ! Nodes or elements under a name or an id.
  type, public :: mf_set_info
    ! Its id in the file; 0 if it has none.
    integer(mf_id) :: id = 0
    integer :: member_count = 0
    ! MF_SET_OF_NODES or MF_SET_OF_ELEMENTS.
    integer :: kind = 0
    character(len=:), allocatable :: name
  end type mf_set_info

  ! How a stamping is pressed.
  type, public :: mf_addendum_info
    ! The press direction, of length 1. It points from the binder to the part.
    real(c_double) :: direction(3) = 0
    ! The least angle between the part and that direction, in degrees.
    real(c_double) :: draft = 0
  end type mf_addendum_info

  ! Values under a name, on each node or on each element.
  type, public :: mf_field_info
    ! The nodes or the elements.
    integer :: item_count = 0
    ! MF_SET_OF_NODES or MF_SET_OF_ELEMENTS.
    integer :: kind = 0
    ! The values that each has.
    integer :: components = 0
    character(len=:), allocatable :: name
  end type mf_field_info

  ! One fault of a part.
  type, public :: mf_fault_info
    ! MF_FAULT_GAP to MF_FAULT_OPENING.
    integer :: kind = 0
    ! True if reading or healing the part has mended it.
    logical :: is_healed = .false.
    ! The ids of its faces; the same twice if it has one.
    integer(mf_id) :: faces(2) = 0
    real(c_double) :: point(3) = 0
    ! A length or an area, by its kind.
    real(c_double) :: size = 0
  end type mf_fault_info

  ! The counts of a solid's B-Rep, for which vertices - edges + faces = 2 (shells - genus) + rings.
  type, public :: mf_model_info
    integer :: vertex_count = 0
    integer :: edge_count = 0
    integer :: face_count = 0
    integer :: shell_count = 0
    integer :: genus = 0
    ! The loops of each face beyond its first.
    integer :: ring_count = 0
  end type mf_model_info

  ! A reference in figures.
  type, public :: mf_reference_info
    integer :: line_count = 0
    ! Of all lines.
    real(c_double) :: length = 0
    ! The mean inclination times its factor, in degrees.
    real(c_double) :: global_edge_value = 0
  end type mf_reference_info

  ! One line of a reference.
  type, public :: mf_line_info
    integer :: point_count = 0
    real(c_double) :: length = 0
    real(c_double) :: weight = 0
    ! The id of the edge that it follows.
    integer(mf_id) :: edge = 0
    ! True if it follows an edge.
    logical :: has_edge = .false.
  end type mf_line_info

  ! The modes in figures.
  type, public :: mf_modes_info
    integer :: mode_count = 0
  end type mf_modes_info

  ! The outcome of a study's last run.
  type, public :: mf_study_info
    integer :: candidate_count = 0
    ! The index of the candidate on the front that is nearest to the origin; 0 if none is valid.
    integer :: selected = 0
    ! MF_NOT_ENDED, or one of MF_ENDED_*.
    integer :: ending = 0
    ! How many of the candidates were taken from the study's folder, not made.
    integer :: reused_count = 0
    ! How many stages were timed.
    integer :: stage_count = 0
  end type mf_study_info

  ! One stage of a study's last run. The stages may change with a release.
  type, public :: mf_stage_info
    ! Summed over all candidates and threads.
    real(c_double) :: seconds = 0
    character(len=:), allocatable :: name
  end type mf_stage_info

  ! One candidate. Without a mesh, its three values are -1 and its element counts 0.
  type, public :: mf_candidate_info
    ! The geometry deviations, condensed; a length.
    real(c_double) :: sdg = 0
    ! The element deviations, condensed.
    real(c_double) :: sde = 0
    ! Of the pair from the origin, in the scales that select.
    real(c_double) :: distance = 0
    integer :: element_count = 0
    ! Elements that break a limit.
    integer :: failed_count = 0
    ! Elements whose value exceeds SDE.
    integer :: flagged_count = 0
    integer :: parameter_count = 0
    ! True if it has a mesh without faults.
    logical :: valid = .false.
    ! True if it is valid and not dominated.
    logical :: on_front = .false.
    ! "builtin", the name of the mesher, or the name under which the mesh was supplied.
    character(len=:), allocatable :: source
    ! Why it is not valid; else empty.
    character(len=:), allocatable :: reason
  end type mf_candidate_info

  ! One parameter that a candidate was made with.
  type, public :: mf_parameter_info
    real(c_double) :: value = 0
    character(len=:), allocatable :: name
  end type mf_parameter_info

  ! How large the error of a solution is.
  type, public :: mf_estimate_info
    ! The root of the integral of its square: that of the gradient, or with the Hessian that of the values.
    real(c_double) :: error = 0
    ! As a share of the same norm of the solution.
    real(c_double) :: relative = 0
    ! About how many triangles or tetrahedra the new sizes need.
    integer :: element_count = 0
  end type mf_estimate_info

  ! A curve or surface in closed form, under the same parameters as its points.
  type, public :: mf_exact
    ! MF_LINE to MF_NURBS.
    integer :: kind = 0
    real(c_double) :: origin(3) = 0
    ! X, Y and Z as columns. They need be neither of unit length nor right-handed.
    real(c_double) :: axes(3, 3) = 0
    real(c_double) :: a = 0, b = 0
    ! In u (or t) and in v, from 1 to 25.
    integer :: degrees(2) = 0
    ! For u (or t) and for v: as many as the control points, plus the degree, plus 1.
    real(c_double), allocatable :: u_knots(:), v_knots(:)
    ! x, y, z and the weight, not multiplied by it, by u and by v. A curve has the shape (4, n, 1).
    real(c_double), allocatable :: points(:, :, :)
  end type mf_exact

  ! C cannot point to a polymorphic object, so it points to one of these.
  type :: host_link
    class(mf_host), pointer :: host => null()
    integer(c_int32_t) :: code = MF_OK
    character(len=511) :: reason = ''
    type(mf_exact) :: exact
  end type host_link

  type :: mesher_link
    class(mf_host_mesher), pointer :: mesher => null()
  end type mesher_link

  type :: sizes_link
    class(mf_host_sizes), pointer :: sizes => null()
  end type sizes_link

  type :: monitor_link
    class(mf_monitor), pointer :: monitor => null()
  end type monitor_link

  ! A host's B-Rep under its own ids. Extend it, and give mf_geometry_new a variable that is a TARGET.
  type, abstract, public :: mf_host
    type(host_link), private :: link
  contains
    ! A procedure calls this, with its reason, to stop the reading.
    procedure, non_overridable :: fail => host_fail
    ! One that is not deferred calls this for a face or an edge that it cannot answer for.
    procedure, non_overridable :: no_answer => host_no_answer
    ! Gives the number of bodies.
    procedure(host_body_count), deferred :: body_count
    ! Gives the number of a body's faces, in all its shells.
    procedure(host_face_count), deferred :: face_count
    ! Gives the id of one of a body's faces. A face between two bodies appears in both.
    procedure(host_face_id), deferred :: face_id
    ! Describes a face.
    procedure(host_face), deferred :: face
    ! Gives the number of edge uses in one of a face's loops.
    procedure(host_use_count), deferred :: use_count
    ! Gives an edge of a loop, and true if the loop runs against the edge's parameter. The uses follow each other with
    ! the face on their left, seen against its normal.
    procedure(host_edge_use), deferred :: edge_use
    ! Describes an edge.
    procedure(host_edge), deferred :: edge
    ! Describes a vertex. May be left out if no edge has vertices.
    procedure :: vertex => no_vertex
    ! Gives x, y and z of a face's surface, anywhere within its intervals.
    procedure(host_surface_point), deferred :: surface_point
    ! Gives x, y and z of an edge's curve.
    procedure(host_curve_point), deferred :: curve_point
    ! Gives dS/du and dS/dv, three numbers each.
    procedure :: surface_derivatives => no_surface_derivatives
    ! Gives the three numbers of dC/dt.
    procedure :: curve_derivative => no_curve_derivative
    ! Gives the face's u and v at the edge's parameter t. The two uses of a seam differ in `reversed`.
    procedure :: pcurve_point => no_pcurve_point
    ! Replaces the guess in `uv` by the parameters of the surface's point nearest to `point`.
    procedure :: surface_closest => no_surface_closest
    ! Replaces the guess in `t` by the parameter of the curve's point nearest to `point`.
    procedure :: curve_closest => no_curve_closest
    ! Gives a face's surface in closed form.
    procedure :: exact_surface => no_exact_surface
    ! Gives an edge's curve in closed form.
    procedure :: exact_curve => no_exact_curve
  end type mf_host

  ! A host's mesher. Extend it, and give mf_mesher_new a variable that is a TARGET.
  type, abstract, public :: mf_host_mesher
    type(mesher_link), private :: link
  contains
    procedure(mesher_mesh), deferred :: mesh
  end type mf_host_mesher

  ! A host's function for sizes. Extend it, and give it to mf_mesh_new_from_sizes.
  type, abstract, public :: mf_host_sizes
  contains
    procedure(sizes_at), deferred :: at
  end type mf_host_sizes

  ! Watches a long call. Extend it, and override either procedure.
  type, public :: mf_monitor
  contains
    ! Hears that `done` of the `total` steps of a stage are done, and may set `cancel`.
    procedure :: progress => no_progress
    ! Hears of what the library repaired or left out, and of invalid candidates, which it counts from 0.
    procedure :: log => no_log
  end type mf_monitor

  abstract interface
    ! Fills `mesh` for the target `size`, from one value for each parameter in the order of their adding. Any status
    ! but MF_OK, with which it starts, costs only this candidate, and `message` is kept as the reason.
    subroutine mesher_mesh(self, size, values, mesh, status, message)
      import
      class(mf_host_mesher), intent(inout) :: self
      real(c_double), intent(in) :: size, values(*)
      type(mf_mesh), intent(in) :: mesh
      integer, intent(inout) :: status
      character(len=*), intent(inout) :: message
    end subroutine mesher_mesh

    ! Sets either `size`, or the entries xx, yy, zz, xy, yz and xz of `metric`. All begin as 0. Any status but MF_OK,
    ! with which it starts, ends the call, with `message` as the reason.
    subroutine sizes_at(self, point, size, metric, status, message)
      import
      class(mf_host_sizes), intent(inout) :: self
      real(c_double), intent(in) :: point(3)
      real(c_double), intent(inout) :: size, metric(6)
      integer, intent(inout) :: status
      character(len=*), intent(inout) :: message
    end subroutine sizes_at

    subroutine host_body_count(self, count)
      import
      class(mf_host), intent(inout) :: self
      integer, intent(out) :: count
    end subroutine host_body_count

    subroutine host_face_count(self, body, count)
      import
      class(mf_host), intent(inout) :: self
      integer, intent(in) :: body
      integer, intent(out) :: count
    end subroutine host_face_count

    subroutine host_face_id(self, body, index, face)
      import
      class(mf_host), intent(inout) :: self
      integer, intent(in) :: body
      integer, intent(in) :: index
      integer(mf_id), intent(out) :: face
    end subroutine host_face_id

    subroutine host_face(self, face, info)
      import
      class(mf_host), intent(inout) :: self
      integer(mf_id), intent(in) :: face
      type(mf_face), intent(out) :: info
    end subroutine host_face

    subroutine host_use_count(self, face, loop_index, count)
      import
      class(mf_host), intent(inout) :: self
      integer(mf_id), intent(in) :: face
      integer, intent(in) :: loop_index
      integer, intent(out) :: count
    end subroutine host_use_count

    subroutine host_edge_use(self, face, loop_index, index, edge, reversed)
      import
      class(mf_host), intent(inout) :: self
      integer(mf_id), intent(in) :: face
      integer, intent(in) :: loop_index
      integer, intent(in) :: index
      integer(mf_id), intent(out) :: edge
      logical, intent(out) :: reversed
    end subroutine host_edge_use

    subroutine host_edge(self, edge, info)
      import
      class(mf_host), intent(inout) :: self
      integer(mf_id), intent(in) :: edge
      type(mf_edge), intent(out) :: info
    end subroutine host_edge

    subroutine host_surface_point(self, face, u, v, point)
      import
      class(mf_host), intent(inout) :: self
      integer(mf_id), intent(in) :: face
      real(c_double), intent(in) :: u
      real(c_double), intent(in) :: v
      real(c_double), intent(out) :: point(3)
    end subroutine host_surface_point

    subroutine host_curve_point(self, edge, t, point)
      import
      class(mf_host), intent(inout) :: self
      integer(mf_id), intent(in) :: edge
      real(c_double), intent(in) :: t
      real(c_double), intent(out) :: point(3)
    end subroutine host_curve_point
  end interface

  type, bind(C) :: c_error
    integer(c_int64_t) :: struct_size
    integer(c_int32_t) :: status
    character(kind=c_char) :: message(1020)
  end type c_error

  type, bind(C) :: c_option_info
    integer(c_int64_t) :: struct_size
    character(kind=c_char) :: name(64)
    character(kind=c_char) :: kind(16)
    character(kind=c_char) :: default_value(64)
    character(kind=c_char) :: allowed(256)
    character(kind=c_char) :: help(512)
  end type c_option_info

  type, bind(C) :: c_monitor
    integer(c_int64_t) :: struct_size
    type(c_ptr) :: user = c_null_ptr
    type(c_funptr) :: progress = c_null_funptr
    type(c_funptr) :: log = c_null_funptr
  end type c_monitor

  type, bind(C) :: c_mesh_info
    integer(c_int64_t) :: struct_size
    integer(c_int64_t) :: node_count
    integer(c_int64_t) :: element_count
    integer(c_int64_t) :: connectivity_length
    integer(c_int32_t) :: has_ties
    integer(c_int32_t) :: reserved = 0
    integer(c_int64_t) :: removed_count
    real(c_double) :: thickness
    integer(c_int64_t) :: part_count
    integer(c_int64_t) :: set_count
    real(c_double) :: bounds(6)
    integer(c_int64_t) :: facet_count
    integer(c_int64_t) :: field_count
  end type c_mesh_info

  type, bind(C) :: c_removed_info
    integer(c_int64_t) :: struct_size
    integer(c_int32_t) :: feature
    integer(c_int32_t) :: reserved = 0
    integer(c_int64_t) :: id
    real(c_double) :: point(3)
    real(c_double) :: size
  end type c_removed_info

  type, bind(C) :: c_check_info
    integer(c_int64_t) :: struct_size
    real(c_double) :: size
    real(c_double) :: sde
    integer(c_int64_t) :: failed_count
    integer(c_int64_t) :: failure_count
    integer(c_int64_t) :: element_count
  end type c_check_info

  type, bind(C) :: c_failure_info
    integer(c_int64_t) :: struct_size
    real(c_double) :: limit
    real(c_double) :: worst
    integer(c_int64_t) :: worst_element
    integer(c_int64_t) :: element_count
    integer(c_int32_t) :: is_maximum
    integer(c_int32_t) :: reserved = 0
    character(kind=c_char) :: measure(64)
    character(kind=c_char) :: shapes(32)
  end type c_failure_info

  type, bind(C) :: c_face
    integer(c_int64_t) :: struct_size
    integer(c_int64_t) :: loop_count
    real(c_double) :: u_interval(2)
    real(c_double) :: v_interval(2)
    real(c_double) :: tolerance
    integer(c_int32_t) :: u_periodic
    integer(c_int32_t) :: v_periodic
    integer(c_int32_t) :: reversed
    integer(c_int32_t) :: unsorted
  end type c_face

  type, bind(C) :: c_edge
    integer(c_int64_t) :: struct_size
    real(c_double) :: interval(2)
    real(c_double) :: tolerance
    integer(c_int64_t) :: vertices(2)
    integer(c_int32_t) :: has_vertices
    integer(c_int32_t) :: degenerate
  end type c_edge

  type, bind(C) :: c_vertex
    integer(c_int64_t) :: struct_size
    real(c_double) :: point(3)
    real(c_double) :: tolerance
    integer(c_int32_t) :: has_no_tolerance
    integer(c_int32_t) :: reserved = 0
  end type c_vertex

  type, bind(C) :: c_exact
    integer(c_int64_t) :: struct_size
    integer(c_int32_t) :: kind
    integer(c_int32_t) :: reserved = 0
    real(c_double) :: origin(3)
    real(c_double) :: axes(9)
    real(c_double) :: a
    real(c_double) :: b
    integer(c_int32_t) :: degrees(2)
    integer(c_int32_t) :: counts(2)
    type(c_ptr) :: knots(2) = c_null_ptr
    type(c_ptr) :: points = c_null_ptr
  end type c_exact

  type, bind(C) :: c_host
    integer(c_int64_t) :: struct_size
    type(c_ptr) :: user = c_null_ptr
    type(c_funptr) :: body_count = c_null_funptr
    type(c_funptr) :: face_count = c_null_funptr
    type(c_funptr) :: face_id = c_null_funptr
    type(c_funptr) :: face = c_null_funptr
    type(c_funptr) :: use_count = c_null_funptr
    type(c_funptr) :: edge_use = c_null_funptr
    type(c_funptr) :: edge = c_null_funptr
    type(c_funptr) :: vertex = c_null_funptr
    type(c_funptr) :: surface_point = c_null_funptr
    type(c_funptr) :: curve_point = c_null_funptr
    type(c_funptr) :: surface_derivatives = c_null_funptr
    type(c_funptr) :: curve_derivative = c_null_funptr
    type(c_funptr) :: pcurve_point = c_null_funptr
    type(c_funptr) :: surface_closest = c_null_funptr
    type(c_funptr) :: curve_closest = c_null_funptr
    type(c_funptr) :: exact_surface = c_null_funptr
    type(c_funptr) :: exact_curve = c_null_funptr
    type(c_funptr) :: describe_failure = c_null_funptr
  end type c_host

  type, bind(C) :: c_geometry_info
    integer(c_int64_t) :: struct_size
    integer(c_int64_t) :: body_count
    integer(c_int64_t) :: face_count
    integer(c_int64_t) :: edge_count
    real(c_double) :: area
    real(c_double) :: volume
    real(c_double) :: bounds(6)
    real(c_double) :: size
    real(c_double) :: thickness
    real(c_double) :: centre(3)
    real(c_double) :: inertia(9)
    integer(c_int64_t) :: shell_count
    integer(c_int64_t) :: genus
  end type c_geometry_info

  type, bind(C) :: c_part_info
    integer(c_int64_t) :: struct_size
    integer(c_int64_t) :: id
    real(c_double) :: thickness
    character(kind=c_char) :: name(256)
  end type c_part_info

  type, bind(C) :: c_set_info
    integer(c_int64_t) :: struct_size
    integer(c_int64_t) :: id
    integer(c_int64_t) :: member_count
    integer(c_int32_t) :: kind
    integer(c_int32_t) :: reserved = 0
    character(kind=c_char) :: name(256)
  end type c_set_info

  type, bind(C) :: c_addendum_info
    integer(c_int64_t) :: struct_size
    real(c_double) :: direction(3)
    real(c_double) :: draft
  end type c_addendum_info

  type, bind(C) :: c_field_info
    integer(c_int64_t) :: struct_size
    integer(c_int64_t) :: item_count
    integer(c_int32_t) :: kind
    integer(c_int32_t) :: components
    character(kind=c_char) :: name(256)
  end type c_field_info

  type, bind(C) :: c_fault_info
    integer(c_int64_t) :: struct_size
    integer(c_int32_t) :: kind
    integer(c_int32_t) :: is_healed
    integer(c_int64_t) :: faces(2)
    real(c_double) :: point(3)
    real(c_double) :: size
  end type c_fault_info

  type, bind(C) :: c_model_info
    integer(c_int64_t) :: struct_size
    integer(c_int64_t) :: vertex_count
    integer(c_int64_t) :: edge_count
    integer(c_int64_t) :: face_count
    integer(c_int64_t) :: shell_count
    integer(c_int64_t) :: genus
    integer(c_int64_t) :: ring_count
  end type c_model_info

  type, bind(C) :: c_reference_info
    integer(c_int64_t) :: struct_size
    integer(c_int64_t) :: line_count
    real(c_double) :: length
    real(c_double) :: global_edge_value
  end type c_reference_info

  type, bind(C) :: c_line_info
    integer(c_int64_t) :: struct_size
    integer(c_int64_t) :: point_count
    real(c_double) :: length
    real(c_double) :: weight
    integer(c_int64_t) :: edge
    integer(c_int32_t) :: has_edge
    integer(c_int32_t) :: reserved = 0
  end type c_line_info

  type, bind(C) :: c_modes_info
    integer(c_int64_t) :: struct_size
    integer(c_int64_t) :: mode_count
  end type c_modes_info

  type, bind(C) :: c_study_info
    integer(c_int64_t) :: struct_size
    integer(c_int64_t) :: candidate_count
    integer(c_int64_t) :: selected
    integer(c_int32_t) :: ending
    integer(c_int32_t) :: reserved = 0
    integer(c_int64_t) :: reused_count
    integer(c_int64_t) :: stage_count
  end type c_study_info

  type, bind(C) :: c_stage_info
    integer(c_int64_t) :: struct_size
    real(c_double) :: seconds
    character(kind=c_char) :: name(32)
  end type c_stage_info

  type, bind(C) :: c_candidate_info
    integer(c_int64_t) :: struct_size
    real(c_double) :: sdg
    real(c_double) :: sde
    real(c_double) :: distance
    integer(c_int64_t) :: element_count
    integer(c_int64_t) :: failed_count
    integer(c_int64_t) :: flagged_count
    integer(c_int64_t) :: parameter_count
    integer(c_int32_t) :: valid
    integer(c_int32_t) :: on_front
    character(kind=c_char) :: source(256)
    character(kind=c_char) :: reason(1024)
  end type c_candidate_info

  type, bind(C) :: c_parameter_info
    integer(c_int64_t) :: struct_size
    real(c_double) :: value
    character(kind=c_char) :: name(128)
  end type c_parameter_info

  type, bind(C) :: c_estimate_info
    integer(c_int64_t) :: struct_size
    real(c_double) :: error
    real(c_double) :: relative
    integer(c_int64_t) :: element_count
  end type c_estimate_info

  interface
    function c_library_version() bind(C, name='mf_library_version')
      import
      type(c_ptr) :: c_library_version
    end function c_library_version

    function c_criteria_new(preset, criteria, error) bind(C, name='mf_criteria_new')
      import
      character(kind=c_char), intent(in) :: preset(*)
      type(c_ptr), intent(inout) :: criteria
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_criteria_new
    end function c_criteria_new

    function c_criteria_new_from_text(toml, criteria, error) bind(C, name='mf_criteria_new_from_text')
      import
      character(kind=c_char), intent(in) :: toml(*)
      type(c_ptr), intent(inout) :: criteria
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_criteria_new_from_text
    end function c_criteria_new_from_text

    function c_criteria_new_from_file(path, criteria, error) bind(C, name='mf_criteria_new_from_file')
      import
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), intent(inout) :: criteria
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_criteria_new_from_file
    end function c_criteria_new_from_file

    function c_criteria_free(criteria) bind(C, name='mf_criteria_free')
      import
      type(c_ptr), value :: criteria
      integer(c_int32_t) :: c_criteria_free
    end function c_criteria_free

    function c_options_new(options, error) bind(C, name='mf_options_new')
      import
      type(c_ptr), intent(inout) :: options
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_options_new
    end function c_options_new

    function c_options_free(options) bind(C, name='mf_options_free')
      import
      type(c_ptr), value :: options
      integer(c_int32_t) :: c_options_free
    end function c_options_free

    function c_options_set(options, name, value, error) bind(C, name='mf_options_set')
      import
      type(c_ptr), value :: options
      character(kind=c_char), intent(in) :: name(*)
      character(kind=c_char), intent(in) :: value(*)
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_options_set
    end function c_options_set

    function c_options_set_number(options, name, value, error) bind(C, name='mf_options_set_number')
      import
      type(c_ptr), value :: options
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), value :: value
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_options_set_number
    end function c_options_set_number

    function c_options_get(options, name, capacity, value, error) bind(C, name='mf_options_get')
      import
      type(c_ptr), value :: options
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), value :: capacity
      character(kind=c_char), intent(inout) :: value(*)
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_options_get
    end function c_options_get

    function c_options_count(count, error) bind(C, name='mf_options_count')
      import
      integer(c_int64_t), intent(inout) :: count
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_options_count
    end function c_options_count

    function c_options_describe(index, info, error) bind(C, name='mf_options_describe')
      import
      integer(c_int64_t), value :: index
      type(c_option_info), intent(inout) :: info
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_options_describe
    end function c_options_describe

    function c_shape_get_node_count(shape, count, error) bind(C, name='mf_shape_get_node_count')
      import
      integer(c_int32_t), value :: shape
      integer(c_int64_t), intent(inout) :: count
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_shape_get_node_count
    end function c_shape_get_node_count

    function c_mesh_new(mesh, error) bind(C, name='mf_mesh_new')
      import
      type(c_ptr), intent(inout) :: mesh
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_mesh_new
    end function c_mesh_new

    function c_mesh_new_from_file(path, monitor, mesh, error) bind(C, name='mf_mesh_new_from_file')
      import
      character(kind=c_char), intent(in) :: path(*)
      type(c_monitor), intent(in) :: monitor
      type(c_ptr), intent(inout) :: mesh
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_mesh_new_from_file
    end function c_mesh_new_from_file

    function c_mesh_free(mesh) bind(C, name='mf_mesh_free')
      import
      type(c_ptr), value :: mesh
      integer(c_int32_t) :: c_mesh_free
    end function c_mesh_free

    function c_mesh_add_nodes(mesh, count, coordinates, error) bind(C, name='mf_mesh_add_nodes')
      import
      type(c_ptr), value :: mesh
      integer(c_int64_t), value :: count
      real(c_double), intent(in) :: coordinates(*)
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_mesh_add_nodes
    end function c_mesh_add_nodes

    function c_mesh_add_elements(mesh, shape, base, count, connectivity, error) bind(C, name='mf_mesh_add_elements')
      import
      type(c_ptr), value :: mesh
      integer(c_int32_t), value :: shape
      integer(c_int32_t), value :: base
      integer(c_int64_t), value :: count
      integer(c_int64_t), intent(in) :: connectivity(*)
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_mesh_add_elements
    end function c_mesh_add_elements

    function c_mesh_get_info(mesh, info, error) bind(C, name='mf_mesh_get_info')
      import
      type(c_ptr), value :: mesh
      type(c_mesh_info), intent(inout) :: info
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_mesh_get_info
    end function c_mesh_get_info

    function c_mesh_get_nodes(mesh, capacity, coordinates, error) bind(C, name='mf_mesh_get_nodes')
      import
      type(c_ptr), value :: mesh
      integer(c_int64_t), value :: capacity
      real(c_double), intent(inout) :: coordinates(*)
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_mesh_get_nodes
    end function c_mesh_get_nodes

    function c_mesh_get_elements(mesh, base, shape_capacity, shapes, connectivity_capacity, connectivity, &
        error) bind(C, name='mf_mesh_get_elements')
      import
      type(c_ptr), value :: mesh
      integer(c_int32_t), value :: base
      integer(c_int64_t), value :: shape_capacity
      integer(c_int32_t), intent(inout) :: shapes(*)
      integer(c_int64_t), value :: connectivity_capacity
      integer(c_int64_t), intent(inout) :: connectivity(*)
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_mesh_get_elements
    end function c_mesh_get_elements

    function c_mesh_get_ties(mesh, capacity, kinds, ids, parameters, error) bind(C, name='mf_mesh_get_ties')
      import
      type(c_ptr), value :: mesh
      integer(c_int64_t), value :: capacity
      integer(c_int32_t), intent(inout) :: kinds(*)
      integer(c_int64_t), intent(inout) :: ids(*)
      real(c_double), intent(inout) :: parameters(*)
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_mesh_get_ties
    end function c_mesh_get_ties

    function c_mesh_get_faces(mesh, capacity, faces, error) bind(C, name='mf_mesh_get_faces')
      import
      type(c_ptr), value :: mesh
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(inout) :: faces(*)
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_mesh_get_faces
    end function c_mesh_get_faces

    function c_mesh_get_removed(mesh, index, info, error) bind(C, name='mf_mesh_get_removed')
      import
      type(c_ptr), value :: mesh
      integer(c_int64_t), value :: index
      type(c_removed_info), intent(inout) :: info
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_mesh_get_removed
    end function c_mesh_get_removed

    function c_mesh_write(mesh, path, options, monitor, error) bind(C, name='mf_mesh_write')
      import
      type(c_ptr), value :: mesh
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), value :: options
      type(c_monitor), intent(in) :: monitor
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_mesh_write
    end function c_mesh_write

    function c_check_new(mesh, criteria, options, check, error) bind(C, name='mf_check_new')
      import
      type(c_ptr), value :: mesh
      type(c_ptr), value :: criteria
      type(c_ptr), value :: options
      type(c_ptr), intent(inout) :: check
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_check_new
    end function c_check_new

    function c_check_free(check) bind(C, name='mf_check_free')
      import
      type(c_ptr), value :: check
      integer(c_int32_t) :: c_check_free
    end function c_check_free

    function c_check_get_info(check, info, error) bind(C, name='mf_check_get_info')
      import
      type(c_ptr), value :: check
      type(c_check_info), intent(inout) :: info
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_check_get_info
    end function c_check_get_info

    function c_check_get_failure(check, index, info, error) bind(C, name='mf_check_get_failure')
      import
      type(c_ptr), value :: check
      integer(c_int64_t), value :: index
      type(c_failure_info), intent(inout) :: info
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_check_get_failure
    end function c_check_get_failure

    function c_check_get_failure_elements(check, index, base, capacity, elements, error) bind(C, &
        name='mf_check_get_failure_elements')
      import
      type(c_ptr), value :: check
      integer(c_int64_t), value :: index
      integer(c_int32_t), value :: base
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(inout) :: elements(*)
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_check_get_failure_elements
    end function c_check_get_failure_elements

    function c_check_get_element_scores(check, capacity, values, marks, error) bind(C, &
        name='mf_check_get_element_scores')
      import
      type(c_ptr), value :: check
      integer(c_int64_t), value :: capacity
      real(c_double), intent(inout) :: values(*)
      integer(c_int32_t), intent(inout) :: marks(*)
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_check_get_element_scores
    end function c_check_get_element_scores

    function c_check_write_mesh(check, path, options, monitor, error) bind(C, name='mf_check_write_mesh')
      import
      type(c_ptr), value :: check
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), value :: options
      type(c_monitor), intent(in) :: monitor
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_check_write_mesh
    end function c_check_write_mesh

    function c_check_write_failed(check, path, options, monitor, error) bind(C, name='mf_check_write_failed')
      import
      type(c_ptr), value :: check
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), value :: options
      type(c_monitor), intent(in) :: monitor
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_check_write_failed
    end function c_check_write_failed

    function c_geometry_new(host, options, monitor, geometry, error) bind(C, name='mf_geometry_new')
      import
      type(c_ptr), value :: host
      type(c_ptr), value :: options
      type(c_monitor), intent(in) :: monitor
      type(c_ptr), intent(inout) :: geometry
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_geometry_new
    end function c_geometry_new

    function c_geometry_new_from_mesh(mesh, options, monitor, geometry, error) bind(C, name='mf_geometry_new_from_mesh')
      import
      type(c_ptr), value :: mesh
      type(c_ptr), value :: options
      type(c_monitor), intent(in) :: monitor
      type(c_ptr), intent(inout) :: geometry
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_geometry_new_from_mesh
    end function c_geometry_new_from_mesh

    function c_geometry_free(geometry) bind(C, name='mf_geometry_free')
      import
      type(c_ptr), value :: geometry
      integer(c_int32_t) :: c_geometry_free
    end function c_geometry_free

    function c_geometry_get_info(geometry, info, error) bind(C, name='mf_geometry_get_info')
      import
      type(c_ptr), value :: geometry
      type(c_geometry_info), intent(inout) :: info
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_geometry_get_info
    end function c_geometry_get_info

    function c_mesh_get_node_ids(mesh, capacity, ids, error) bind(C, name='mf_mesh_get_node_ids')
      import
      type(c_ptr), value :: mesh
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(inout) :: ids(*)
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_mesh_get_node_ids
    end function c_mesh_get_node_ids

    function c_mesh_get_element_labels(mesh, capacity, ids, parts, thicknesses, error) bind(C, &
        name='mf_mesh_get_element_labels')
      import
      type(c_ptr), value :: mesh
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(inout) :: ids(*)
      integer(c_int64_t), intent(inout) :: parts(*)
      real(c_double), intent(inout) :: thicknesses(*)
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_mesh_get_element_labels
    end function c_mesh_get_element_labels

    function c_mesh_get_part(mesh, index, info, error) bind(C, name='mf_mesh_get_part')
      import
      type(c_ptr), value :: mesh
      integer(c_int64_t), value :: index
      type(c_part_info), intent(inout) :: info
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_mesh_get_part
    end function c_mesh_get_part

    function c_mesh_get_set(mesh, index, info, error) bind(C, name='mf_mesh_get_set')
      import
      type(c_ptr), value :: mesh
      integer(c_int64_t), value :: index
      type(c_set_info), intent(inout) :: info
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_mesh_get_set
    end function c_mesh_get_set

    function c_mesh_get_set_members(mesh, index, base, capacity, members, error) bind(C, name='mf_mesh_get_set_members')
      import
      type(c_ptr), value :: mesh
      integer(c_int64_t), value :: index
      integer(c_int32_t), value :: base
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(inout) :: members(*)
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_mesh_get_set_members
    end function c_mesh_get_set_members

    function c_mesh_add_set(mesh, name, kind, base, count, members, error) bind(C, name='mf_mesh_add_set')
      import
      type(c_ptr), value :: mesh
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int32_t), value :: kind
      integer(c_int32_t), value :: base
      integer(c_int64_t), value :: count
      integer(c_int64_t), intent(in) :: members(*)
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_mesh_add_set
    end function c_mesh_add_set

    function c_mesh_set_parts(mesh, count, ids, error) bind(C, name='mf_mesh_set_parts')
      import
      type(c_ptr), value :: mesh
      integer(c_int64_t), value :: count
      integer(c_int64_t), intent(in) :: ids(*)
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_mesh_set_parts
    end function c_mesh_set_parts

    function c_mesh_append(mesh, source, name, point, x_axis, y_axis, z_axis, error) bind(C, name='mf_mesh_append')
      import
      type(c_ptr), value :: mesh
      type(c_ptr), value :: source
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), intent(in) :: point(*)
      real(c_double), intent(in) :: x_axis(*)
      real(c_double), intent(in) :: y_axis(*)
      real(c_double), intent(in) :: z_axis(*)
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_mesh_append
    end function c_mesh_append

    function c_mesher_new(name, callback, user, mesher, error) bind(C, name='mf_mesher_new')
      import
      character(kind=c_char), intent(in) :: name(*)
      type(c_funptr), value :: callback
      type(c_ptr), value :: user
      type(c_ptr), intent(inout) :: mesher
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_mesher_new
    end function c_mesher_new

    function c_mesher_free(mesher) bind(C, name='mf_mesher_free')
      import
      type(c_ptr), value :: mesher
      integer(c_int32_t) :: c_mesher_free
    end function c_mesher_free

    function c_mesher_add_real(mesher, name, min, max, first, error) bind(C, name='mf_mesher_add_real')
      import
      type(c_ptr), value :: mesher
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), value :: min
      real(c_double), value :: max
      real(c_double), value :: first
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_mesher_add_real
    end function c_mesher_add_real

    function c_mesher_add_integer(mesher, name, min, max, first, error) bind(C, name='mf_mesher_add_integer')
      import
      type(c_ptr), value :: mesher
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int32_t), value :: min
      integer(c_int32_t), value :: max
      integer(c_int32_t), value :: first
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_mesher_add_integer
    end function c_mesher_add_integer

    function c_profile_new(profile, error) bind(C, name='mf_profile_new')
      import
      type(c_ptr), intent(inout) :: profile
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_profile_new
    end function c_profile_new

    function c_profile_free(profile) bind(C, name='mf_profile_free')
      import
      type(c_ptr), value :: profile
      integer(c_int32_t) :: c_profile_free
    end function c_profile_free

    function c_profile_start(profile, x, y, error) bind(C, name='mf_profile_start')
      import
      type(c_ptr), value :: profile
      real(c_double), value :: x
      real(c_double), value :: y
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_profile_start
    end function c_profile_start

    function c_profile_add_line(profile, x, y, error) bind(C, name='mf_profile_add_line')
      import
      type(c_ptr), value :: profile
      real(c_double), value :: x
      real(c_double), value :: y
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_profile_add_line
    end function c_profile_add_line

    function c_profile_add_arc(profile, through_x, through_y, x, y, error) bind(C, name='mf_profile_add_arc')
      import
      type(c_ptr), value :: profile
      real(c_double), value :: through_x
      real(c_double), value :: through_y
      real(c_double), value :: x
      real(c_double), value :: y
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_profile_add_arc
    end function c_profile_add_arc

    function c_profile_add_spline(profile, count, places, error) bind(C, name='mf_profile_add_spline')
      import
      type(c_ptr), value :: profile
      integer(c_int64_t), value :: count
      real(c_double), intent(in) :: places(*)
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_profile_add_spline
    end function c_profile_add_spline

    function c_profile_add_circle(profile, x, y, radius, error) bind(C, name='mf_profile_add_circle')
      import
      type(c_ptr), value :: profile
      real(c_double), value :: x
      real(c_double), value :: y
      real(c_double), value :: radius
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_profile_add_circle
    end function c_profile_add_circle

    function c_mesh_new_filled(surface, options, monitor, mesh, error) bind(C, name='mf_mesh_new_filled')
      import
      type(c_ptr), value :: surface
      type(c_ptr), value :: options
      type(c_monitor), intent(in) :: monitor
      type(c_ptr), intent(inout) :: mesh
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_mesh_new_filled
    end function c_mesh_new_filled

    function c_mesh_get_facets(mesh, base, capacity, elements, sides, faces, error) bind(C, name='mf_mesh_get_facets')
      import
      type(c_ptr), value :: mesh
      integer(c_int32_t), value :: base
      integer(c_int64_t), value :: capacity
      integer(c_int64_t), intent(inout) :: elements(*)
      integer(c_int32_t), intent(inout) :: sides(*)
      integer(c_int64_t), intent(inout) :: faces(*)
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_mesh_get_facets
    end function c_mesh_get_facets

    function c_addendum_new(geometry, options, monitor, addendum, error) bind(C, name='mf_addendum_new')
      import
      type(c_ptr), value :: geometry
      type(c_ptr), value :: options
      type(c_monitor), intent(in) :: monitor
      type(c_ptr), intent(inout) :: addendum
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_addendum_new
    end function c_addendum_new

    function c_addendum_free(addendum) bind(C, name='mf_addendum_free')
      import
      type(c_ptr), value :: addendum
      integer(c_int32_t) :: c_addendum_free
    end function c_addendum_free

    function c_addendum_get_info(addendum, info, error) bind(C, name='mf_addendum_get_info')
      import
      type(c_ptr), value :: addendum
      type(c_addendum_info), intent(inout) :: info
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_addendum_get_info
    end function c_addendum_get_info

    function c_geometry_new_from_addendum(addendum, geometry, error) bind(C, name='mf_geometry_new_from_addendum')
      import
      type(c_ptr), value :: addendum
      type(c_ptr), intent(inout) :: geometry
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_geometry_new_from_addendum
    end function c_geometry_new_from_addendum

    function c_addendum_label(addendum, mesh, error) bind(C, name='mf_addendum_label')
      import
      type(c_ptr), value :: addendum
      type(c_ptr), value :: mesh
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_addendum_label
    end function c_addendum_label

    function c_mesh_set_field(mesh, name, kind, components, count, values, error) bind(C, name='mf_mesh_set_field')
      import
      type(c_ptr), value :: mesh
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int32_t), value :: kind
      integer(c_int32_t), value :: components
      integer(c_int64_t), value :: count
      real(c_double), intent(in) :: values(*)
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_mesh_set_field
    end function c_mesh_set_field

    function c_mesh_get_field(mesh, index, info, error) bind(C, name='mf_mesh_get_field')
      import
      type(c_ptr), value :: mesh
      integer(c_int64_t), value :: index
      type(c_field_info), intent(inout) :: info
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_mesh_get_field
    end function c_mesh_get_field

    function c_mesh_get_field_values(mesh, name, kind, capacity, values, error) bind(C, name='mf_mesh_get_field_values')
      import
      type(c_ptr), value :: mesh
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int32_t), value :: kind
      integer(c_int64_t), value :: capacity
      real(c_double), intent(inout) :: values(*)
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_mesh_get_field_values
    end function c_mesh_get_field_values

    function c_mesh_locate(mesh, count, coordinates, options, base, elements, error) bind(C, name='mf_mesh_locate')
      import
      type(c_ptr), value :: mesh
      integer(c_int64_t), value :: count
      real(c_double), intent(in) :: coordinates(*)
      type(c_ptr), value :: options
      integer(c_int32_t), value :: base
      integer(c_int64_t), intent(inout) :: elements(*)
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_mesh_locate
    end function c_mesh_locate

    function c_mesh_transfer_from(mesh, source, options, monitor, error) bind(C, name='mf_mesh_transfer_from')
      import
      type(c_ptr), value :: mesh
      type(c_ptr), value :: source
      type(c_ptr), value :: options
      type(c_monitor), intent(in) :: monitor
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_mesh_transfer_from
    end function c_mesh_transfer_from

    function c_faults_new(geometry, monitor, faults, error) bind(C, name='mf_faults_new')
      import
      type(c_ptr), value :: geometry
      type(c_monitor), intent(in) :: monitor
      type(c_ptr), intent(inout) :: faults
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_faults_new
    end function c_faults_new

    function c_faults_free(faults) bind(C, name='mf_faults_free')
      import
      type(c_ptr), value :: faults
      integer(c_int32_t) :: c_faults_free
    end function c_faults_free

    function c_faults_count(faults, count, error) bind(C, name='mf_faults_count')
      import
      type(c_ptr), value :: faults
      integer(c_int64_t), intent(inout) :: count
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_faults_count
    end function c_faults_count

    function c_faults_get(faults, index, info, error) bind(C, name='mf_faults_get')
      import
      type(c_ptr), value :: faults
      integer(c_int64_t), value :: index
      type(c_fault_info), intent(inout) :: info
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_faults_get
    end function c_faults_get

    function c_geometry_new_healed(original, options, monitor, geometry, error) bind(C, name='mf_geometry_new_healed')
      import
      type(c_ptr), value :: original
      type(c_ptr), value :: options
      type(c_monitor), intent(in) :: monitor
      type(c_ptr), intent(inout) :: geometry
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_geometry_new_healed
    end function c_geometry_new_healed

    function c_mesh_new_from_facets(geometry, mesh, error) bind(C, name='mf_mesh_new_from_facets')
      import
      type(c_ptr), value :: geometry
      type(c_ptr), intent(inout) :: mesh
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_mesh_new_from_facets
    end function c_mesh_new_from_facets

    function c_mesh_new_from_voxels(geometry, options, monitor, mesh, error) bind(C, name='mf_mesh_new_from_voxels')
      import
      type(c_ptr), value :: geometry
      type(c_ptr), value :: options
      type(c_monitor), intent(in) :: monitor
      type(c_ptr), intent(inout) :: mesh
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_mesh_new_from_voxels
    end function c_mesh_new_from_voxels

    function c_model_new_box(corner, opposite, model, error) bind(C, name='mf_model_new_box')
      import
      real(c_double), intent(in) :: corner(*)
      real(c_double), intent(in) :: opposite(*)
      type(c_ptr), intent(inout) :: model
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_model_new_box
    end function c_model_new_box

    function c_model_new_cylinder(centre, axis, radius, model, error) bind(C, name='mf_model_new_cylinder')
      import
      real(c_double), intent(in) :: centre(*)
      real(c_double), intent(in) :: axis(*)
      real(c_double), value :: radius
      type(c_ptr), intent(inout) :: model
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_model_new_cylinder
    end function c_model_new_cylinder

    function c_model_new_cone(centre, axis, radius, top_radius, model, error) bind(C, name='mf_model_new_cone')
      import
      real(c_double), intent(in) :: centre(*)
      real(c_double), intent(in) :: axis(*)
      real(c_double), value :: radius
      real(c_double), value :: top_radius
      type(c_ptr), intent(inout) :: model
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_model_new_cone
    end function c_model_new_cone

    function c_model_new_sphere(centre, radius, model, error) bind(C, name='mf_model_new_sphere')
      import
      real(c_double), intent(in) :: centre(*)
      real(c_double), value :: radius
      type(c_ptr), intent(inout) :: model
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_model_new_sphere
    end function c_model_new_sphere

    function c_model_new_torus(centre, axis, radius, tube_radius, model, error) bind(C, name='mf_model_new_torus')
      import
      real(c_double), intent(in) :: centre(*)
      real(c_double), intent(in) :: axis(*)
      real(c_double), value :: radius
      real(c_double), value :: tube_radius
      type(c_ptr), intent(inout) :: model
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_model_new_torus
    end function c_model_new_torus

    function c_model_new_extrusion(profile, vector, model, error) bind(C, name='mf_model_new_extrusion')
      import
      type(c_ptr), value :: profile
      real(c_double), intent(in) :: vector(*)
      type(c_ptr), intent(inout) :: model
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_model_new_extrusion
    end function c_model_new_extrusion

    function c_model_new_revolution(profile, degrees, model, error) bind(C, name='mf_model_new_revolution')
      import
      type(c_ptr), value :: profile
      real(c_double), value :: degrees
      type(c_ptr), intent(inout) :: model
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_model_new_revolution
    end function c_model_new_revolution

    function c_model_new_nurbs_face(surface, outline, model, error) bind(C, name='mf_model_new_nurbs_face')
      import
      type(c_exact), intent(in) :: surface
      type(c_ptr), value :: outline
      type(c_ptr), intent(inout) :: model
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_model_new_nurbs_face
    end function c_model_new_nurbs_face

    function c_model_new_from_file(path, model, error) bind(C, name='mf_model_new_from_file')
      import
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), intent(inout) :: model
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_model_new_from_file
    end function c_model_new_from_file

    function c_model_new_copy(original, model, error) bind(C, name='mf_model_new_copy')
      import
      type(c_ptr), value :: original
      type(c_ptr), intent(inout) :: model
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_model_new_copy
    end function c_model_new_copy

    function c_model_free(model) bind(C, name='mf_model_free')
      import
      type(c_ptr), value :: model
      integer(c_int32_t) :: c_model_free
    end function c_model_free

    function c_model_combine(model, operation, other, error) bind(C, name='mf_model_combine')
      import
      type(c_ptr), value :: model
      integer(c_int32_t), value :: operation
      type(c_ptr), value :: other
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_model_combine
    end function c_model_combine

    function c_model_translate(model, vector, error) bind(C, name='mf_model_translate')
      import
      type(c_ptr), value :: model
      real(c_double), intent(in) :: vector(*)
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_model_translate
    end function c_model_translate

    function c_model_rotate(model, point, axis, degrees, error) bind(C, name='mf_model_rotate')
      import
      type(c_ptr), value :: model
      real(c_double), intent(in) :: point(*)
      real(c_double), intent(in) :: axis(*)
      real(c_double), value :: degrees
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_model_rotate
    end function c_model_rotate

    function c_model_scale(model, factors, error) bind(C, name='mf_model_scale')
      import
      type(c_ptr), value :: model
      real(c_double), intent(in) :: factors(*)
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_model_scale
    end function c_model_scale

    function c_model_mirror(model, point, normal, error) bind(C, name='mf_model_mirror')
      import
      type(c_ptr), value :: model
      real(c_double), intent(in) :: point(*)
      real(c_double), intent(in) :: normal(*)
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_model_mirror
    end function c_model_mirror

    function c_model_transform(model, point, x_axis, y_axis, z_axis, error) bind(C, name='mf_model_transform')
      import
      type(c_ptr), value :: model
      real(c_double), intent(in) :: point(*)
      real(c_double), intent(in) :: x_axis(*)
      real(c_double), intent(in) :: y_axis(*)
      real(c_double), intent(in) :: z_axis(*)
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_model_transform
    end function c_model_transform

    function c_model_classify(model, count, coordinates, locations, error) bind(C, name='mf_model_classify')
      import
      type(c_ptr), value :: model
      integer(c_int64_t), value :: count
      real(c_double), intent(in) :: coordinates(*)
      integer(c_int32_t), intent(inout) :: locations(*)
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_model_classify
    end function c_model_classify

    function c_model_get_info(model, monitor, info, error) bind(C, name='mf_model_get_info')
      import
      type(c_ptr), value :: model
      type(c_monitor), intent(in) :: monitor
      type(c_model_info), intent(inout) :: info
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_model_get_info
    end function c_model_get_info

    function c_geometry_new_from_model(model, options, monitor, geometry, error) bind(C, &
        name='mf_geometry_new_from_model')
      import
      type(c_ptr), value :: model
      type(c_ptr), value :: options
      type(c_monitor), intent(in) :: monitor
      type(c_ptr), intent(inout) :: geometry
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_geometry_new_from_model
    end function c_geometry_new_from_model

    function c_reference_new(geometry, options, monitor, reference, error) bind(C, name='mf_reference_new')
      import
      type(c_ptr), value :: geometry
      type(c_ptr), value :: options
      type(c_monitor), intent(in) :: monitor
      type(c_ptr), intent(inout) :: reference
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_reference_new
    end function c_reference_new

    function c_reference_free(reference) bind(C, name='mf_reference_free')
      import
      type(c_ptr), value :: reference
      integer(c_int32_t) :: c_reference_free
    end function c_reference_free

    function c_reference_get_info(reference, info, error) bind(C, name='mf_reference_get_info')
      import
      type(c_ptr), value :: reference
      type(c_reference_info), intent(inout) :: info
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_reference_get_info
    end function c_reference_get_info

    function c_reference_get_line(reference, index, info, error) bind(C, name='mf_reference_get_line')
      import
      type(c_ptr), value :: reference
      integer(c_int64_t), value :: index
      type(c_line_info), intent(inout) :: info
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_reference_get_line
    end function c_reference_get_line

    function c_reference_get_points(reference, index, capacity, coordinates, error) bind(C, &
        name='mf_reference_get_points')
      import
      type(c_ptr), value :: reference
      integer(c_int64_t), value :: index
      integer(c_int64_t), value :: capacity
      real(c_double), intent(inout) :: coordinates(*)
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_reference_get_points
    end function c_reference_get_points

    function c_reference_add_edge(reference, edge, weight, error) bind(C, name='mf_reference_add_edge')
      import
      type(c_ptr), value :: reference
      integer(c_int64_t), value :: edge
      real(c_double), value :: weight
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_reference_add_edge
    end function c_reference_add_edge

    function c_reference_suppress_edge(reference, edge, error) bind(C, name='mf_reference_suppress_edge')
      import
      type(c_ptr), value :: reference
      integer(c_int64_t), value :: edge
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_reference_suppress_edge
    end function c_reference_suppress_edge

    function c_reference_weight_edge(reference, edge, weight, error) bind(C, name='mf_reference_weight_edge')
      import
      type(c_ptr), value :: reference
      integer(c_int64_t), value :: edge
      real(c_double), value :: weight
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_reference_weight_edge
    end function c_reference_weight_edge

    function c_reference_add_polyline(reference, count, coordinates, weight, error) bind(C, &
        name='mf_reference_add_polyline')
      import
      type(c_ptr), value :: reference
      integer(c_int64_t), value :: count
      real(c_double), intent(in) :: coordinates(*)
      real(c_double), value :: weight
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_reference_add_polyline
    end function c_reference_add_polyline

    function c_reference_clear(reference, error) bind(C, name='mf_reference_clear')
      import
      type(c_ptr), value :: reference
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_reference_clear
    end function c_reference_clear

    function c_reference_keep_edge(reference, edge, error) bind(C, name='mf_reference_keep_edge')
      import
      type(c_ptr), value :: reference
      integer(c_int64_t), value :: edge
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_reference_keep_edge
    end function c_reference_keep_edge

    function c_reference_fix_point(reference, point, error) bind(C, name='mf_reference_fix_point')
      import
      type(c_ptr), value :: reference
      real(c_double), intent(in) :: point(*)
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_reference_fix_point
    end function c_reference_fix_point

    function c_reference_size_face(reference, face, size, error) bind(C, name='mf_reference_size_face')
      import
      type(c_ptr), value :: reference
      integer(c_int64_t), value :: face
      real(c_double), value :: size
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_reference_size_face
    end function c_reference_size_face

    function c_reference_size_edge(reference, edge, size, error) bind(C, name='mf_reference_size_edge')
      import
      type(c_ptr), value :: reference
      integer(c_int64_t), value :: edge
      real(c_double), value :: size
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_reference_size_edge
    end function c_reference_size_edge

    function c_reference_size_near(reference, centre, radius, size, error) bind(C, name='mf_reference_size_near')
      import
      type(c_ptr), value :: reference
      real(c_double), intent(in) :: centre(*)
      real(c_double), value :: radius
      real(c_double), value :: size
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_reference_size_near
    end function c_reference_size_near

    function c_reference_edit_from_file(reference, path, error) bind(C, name='mf_reference_edit_from_file')
      import
      type(c_ptr), value :: reference
      character(kind=c_char), intent(in) :: path(*)
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_reference_edit_from_file
    end function c_reference_edit_from_file

    function c_reference_write(reference, path, error) bind(C, name='mf_reference_write')
      import
      type(c_ptr), value :: reference
      character(kind=c_char), intent(in) :: path(*)
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_reference_write
    end function c_reference_write

    function c_modes_new(geometry, options, monitor, modes, error) bind(C, name='mf_modes_new')
      import
      type(c_ptr), value :: geometry
      type(c_ptr), value :: options
      type(c_monitor), intent(in) :: monitor
      type(c_ptr), intent(inout) :: modes
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_modes_new
    end function c_modes_new

    function c_modes_new_from_mesh(geometry, mesh, options, monitor, modes, error) bind(C, &
        name='mf_modes_new_from_mesh')
      import
      type(c_ptr), value :: geometry
      type(c_ptr), value :: mesh
      type(c_ptr), value :: options
      type(c_monitor), intent(in) :: monitor
      type(c_ptr), intent(inout) :: modes
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_modes_new_from_mesh
    end function c_modes_new_from_mesh

    function c_modes_free(modes) bind(C, name='mf_modes_free')
      import
      type(c_ptr), value :: modes
      integer(c_int32_t) :: c_modes_free
    end function c_modes_free

    function c_modes_get_info(modes, info, error) bind(C, name='mf_modes_get_info')
      import
      type(c_ptr), value :: modes
      type(c_modes_info), intent(inout) :: info
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_modes_get_info
    end function c_modes_get_info

    function c_modes_get_frequencies(modes, capacity, frequencies, error) bind(C, name='mf_modes_get_frequencies')
      import
      type(c_ptr), value :: modes
      integer(c_int64_t), value :: capacity
      real(c_double), intent(inout) :: frequencies(*)
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_modes_get_frequencies
    end function c_modes_get_frequencies

    function c_modes_get_mesh(modes, mesh, error) bind(C, name='mf_modes_get_mesh')
      import
      type(c_ptr), value :: modes
      type(c_ptr), intent(inout) :: mesh
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_modes_get_mesh
    end function c_modes_get_mesh

    function c_reference_weight_by_modes(reference, modes, options, monitor, error) bind(C, &
        name='mf_reference_weight_by_modes')
      import
      type(c_ptr), value :: reference
      type(c_ptr), value :: modes
      type(c_ptr), value :: options
      type(c_monitor), intent(in) :: monitor
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_reference_weight_by_modes
    end function c_reference_weight_by_modes

    function c_study_new(reference, criteria, options, study, error) bind(C, name='mf_study_new')
      import
      type(c_ptr), value :: reference
      type(c_ptr), value :: criteria
      type(c_ptr), value :: options
      type(c_ptr), intent(inout) :: study
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_study_new
    end function c_study_new

    function c_study_free(study) bind(C, name='mf_study_free')
      import
      type(c_ptr), value :: study
      integer(c_int32_t) :: c_study_free
    end function c_study_free

    function c_study_add_mesh(study, name, mesh, error) bind(C, name='mf_study_add_mesh')
      import
      type(c_ptr), value :: study
      character(kind=c_char), intent(in) :: name(*)
      type(c_ptr), value :: mesh
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_study_add_mesh
    end function c_study_add_mesh

    function c_study_add_mesher(study, mesher, error) bind(C, name='mf_study_add_mesher')
      import
      type(c_ptr), value :: study
      type(c_ptr), value :: mesher
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_study_add_mesher
    end function c_study_add_mesher

    function c_study_add_external(study, mesher, part, error) bind(C, name='mf_study_add_external')
      import
      type(c_ptr), value :: study
      character(kind=c_char), intent(in) :: mesher(*)
      type(c_ptr), value :: part
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_study_add_external
    end function c_study_add_external

    function c_study_store_in(study, folder, error) bind(C, name='mf_study_store_in')
      import
      type(c_ptr), value :: study
      character(kind=c_char), intent(in) :: folder(*)
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_study_store_in
    end function c_study_store_in

    function c_study_run(study, monitor, error) bind(C, name='mf_study_run')
      import
      type(c_ptr), value :: study
      type(c_monitor), intent(in) :: monitor
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_study_run
    end function c_study_run

    function c_study_get_info(study, info, error) bind(C, name='mf_study_get_info')
      import
      type(c_ptr), value :: study
      type(c_study_info), intent(inout) :: info
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_study_get_info
    end function c_study_get_info

    function c_study_get_stage(study, index, info, error) bind(C, name='mf_study_get_stage')
      import
      type(c_ptr), value :: study
      integer(c_int64_t), value :: index
      type(c_stage_info), intent(inout) :: info
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_study_get_stage
    end function c_study_get_stage

    function c_study_get_candidate(study, candidate, info, error) bind(C, name='mf_study_get_candidate')
      import
      type(c_ptr), value :: study
      integer(c_int64_t), value :: candidate
      type(c_candidate_info), intent(inout) :: info
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_study_get_candidate
    end function c_study_get_candidate

    function c_study_get_parameter(study, candidate, index, info, error) bind(C, name='mf_study_get_parameter')
      import
      type(c_ptr), value :: study
      integer(c_int64_t), value :: candidate
      integer(c_int64_t), value :: index
      type(c_parameter_info), intent(inout) :: info
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_study_get_parameter
    end function c_study_get_parameter

    function c_study_get_mesh(study, candidate, mesh, error) bind(C, name='mf_study_get_mesh')
      import
      type(c_ptr), value :: study
      integer(c_int64_t), value :: candidate
      type(c_ptr), intent(inout) :: mesh
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_study_get_mesh
    end function c_study_get_mesh

    function c_study_get_element_scores(study, candidate, capacity, values, marks, error) bind(C, &
        name='mf_study_get_element_scores')
      import
      type(c_ptr), value :: study
      integer(c_int64_t), value :: candidate
      integer(c_int64_t), value :: capacity
      real(c_double), intent(inout) :: values(*)
      integer(c_int32_t), intent(inout) :: marks(*)
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_study_get_element_scores
    end function c_study_get_element_scores

    function c_study_write_mesh(study, candidate, path, monitor, error) bind(C, name='mf_study_write_mesh')
      import
      type(c_ptr), value :: study
      integer(c_int64_t), value :: candidate
      character(kind=c_char), intent(in) :: path(*)
      type(c_monitor), intent(in) :: monitor
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_study_write_mesh
    end function c_study_write_mesh

    function c_study_get_check(study, candidate, check, error) bind(C, name='mf_study_get_check')
      import
      type(c_ptr), value :: study
      integer(c_int64_t), value :: candidate
      type(c_ptr), intent(inout) :: check
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_study_get_check
    end function c_study_get_check

    function c_mesh_estimate(mesh, name, options, monitor, info, error) bind(C, name='mf_mesh_estimate')
      import
      type(c_ptr), value :: mesh
      character(kind=c_char), intent(in) :: name(*)
      type(c_ptr), value :: options
      type(c_monitor), intent(in) :: monitor
      type(c_estimate_info), intent(inout) :: info
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_mesh_estimate
    end function c_mesh_estimate

    function c_mesh_new_remeshed(source, part, options, monitor, mesh, error) bind(C, name='mf_mesh_new_remeshed')
      import
      type(c_ptr), value :: source
      type(c_ptr), value :: part
      type(c_ptr), value :: options
      type(c_monitor), intent(in) :: monitor
      type(c_ptr), intent(inout) :: mesh
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_mesh_new_remeshed
    end function c_mesh_new_remeshed

    function c_mesh_new_refined(source, marked, part, options, monitor, mesh, error) bind(C, name='mf_mesh_new_refined')
      import
      type(c_ptr), value :: source
      type(c_ptr), value :: marked
      type(c_ptr), value :: part
      type(c_ptr), value :: options
      type(c_monitor), intent(in) :: monitor
      type(c_ptr), intent(inout) :: mesh
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_mesh_new_refined
    end function c_mesh_new_refined

    function c_mesh_new_damaged(source, name, options, monitor, mesh, error) bind(C, name='mf_mesh_new_damaged')
      import
      type(c_ptr), value :: source
      character(kind=c_char), intent(in) :: name(*)
      type(c_ptr), value :: options
      type(c_monitor), intent(in) :: monitor
      type(c_ptr), intent(inout) :: mesh
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_mesh_new_damaged
    end function c_mesh_new_damaged

    function c_mesh_new_from_patches(geometry, mesh, error) bind(C, name='mf_mesh_new_from_patches')
      import
      type(c_ptr), value :: geometry
      type(c_ptr), intent(inout) :: mesh
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_mesh_new_from_patches
    end function c_mesh_new_from_patches

    function c_mesh_new_from_sizes(geometry, callback, user, options, monitor, mesh, error) bind(C, &
        name='mf_mesh_new_from_sizes')
      import
      type(c_ptr), value :: geometry
      type(c_funptr), value :: callback
      type(c_ptr), value :: user
      type(c_ptr), value :: options
      type(c_monitor), intent(in) :: monitor
      type(c_ptr), intent(inout) :: mesh
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_mesh_new_from_sizes
    end function c_mesh_new_from_sizes

    function c_study_add_sizes(study, background, monitor, error) bind(C, name='mf_study_add_sizes')
      import
      type(c_ptr), value :: study
      type(c_ptr), value :: background
      type(c_monitor), intent(in) :: monitor
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_study_add_sizes
    end function c_study_add_sizes

    function c_check_new_with_sizes(mesh, background, criteria, options, check, error) bind(C, &
        name='mf_check_new_with_sizes')
      import
      type(c_ptr), value :: mesh
      type(c_ptr), value :: background
      type(c_ptr), value :: criteria
      type(c_ptr), value :: options
      type(c_ptr), intent(inout) :: check
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_check_new_with_sizes
    end function c_check_new_with_sizes

    function c_study_write_report(study, path, monitor, error) bind(C, name='mf_study_write_report')
      import
      type(c_ptr), value :: study
      character(kind=c_char), intent(in) :: path(*)
      type(c_monitor), intent(in) :: monitor
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_study_write_report
    end function c_study_write_report

    function c_study_write_stored_report(folder, path, monitor, error) bind(C, name='mf_study_write_stored_report')
      import
      character(kind=c_char), intent(in) :: folder(*)
      character(kind=c_char), intent(in) :: path(*)
      type(c_monitor), intent(in) :: monitor
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_study_write_stored_report
    end function c_study_write_stored_report

    function c_check_write_report(check, path, monitor, error) bind(C, name='mf_check_write_report')
      import
      type(c_ptr), value :: check
      character(kind=c_char), intent(in) :: path(*)
      type(c_monitor), intent(in) :: monitor
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_check_write_report
    end function c_check_write_report

    function c_geometry_write_drawing(geometry, path, options, monitor, error) bind(C, name='mf_geometry_write_drawing')
      import
      type(c_ptr), value :: geometry
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), value :: options
      type(c_monitor), intent(in) :: monitor
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_geometry_write_drawing
    end function c_geometry_write_drawing

    function c_reference_write_drawing(reference, path, options, monitor, error) bind(C, &
        name='mf_reference_write_drawing')
      import
      type(c_ptr), value :: reference
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), value :: options
      type(c_monitor), intent(in) :: monitor
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_reference_write_drawing
    end function c_reference_write_drawing

    function c_mesh_write_drawing(mesh, path, options, monitor, error) bind(C, name='mf_mesh_write_drawing')
      import
      type(c_ptr), value :: mesh
      character(kind=c_char), intent(in) :: path(*)
      type(c_ptr), value :: options
      type(c_monitor), intent(in) :: monitor
      type(c_error), intent(inout) :: error
      integer(c_int32_t) :: c_mesh_write_drawing
    end function c_mesh_write_drawing
  end interface

contains

  ! The library's version as "major.minor.patch".
  recursive subroutine mf_library_version(version)
    character(len=:), allocatable, intent(out) :: version
    character(kind=c_char), pointer :: letters(:)
    call c_f_pointer(c_library_version(), letters, [64])
    call take_text(letters, version)
  end subroutine mf_library_version

  ! Gives an option's value.
  recursive subroutine mf_options_get(options, name, value, status, message)
    type(mf_options), intent(in) :: options
    character(len=*), intent(in) :: name
    character(len=:), allocatable, intent(out) :: value
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    character(kind=c_char) :: letters(4096)
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_options_get(options%handle, trim(name) // c_null_char, size(letters, kind=c_int64_t), letters, error)
    if (failed(code, error, status, message)) return
    call take_text(letters, value)
  end subroutine mf_options_get

  ! Appends elements of one shape, all or none, from a column of nodes for each.
  recursive subroutine mf_mesh_add_elements(mesh, shape, connectivity, status, message)
    type(mf_mesh), intent(in) :: mesh
    integer, intent(in) :: shape, connectivity(:, :)
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    integer(c_int64_t), allocatable :: wide(:, :)
    integer(c_int64_t) :: rows
    type(c_error) :: error
    integer(c_int32_t) :: code
    integer :: shortage
    call begin(error)
    if (failed(c_shape_get_node_count(int(shape, c_int32_t), rows, error), error, status, message)) return
    if (has_other_rows('connectivity', size(connectivity, 1), int(rows), status, message)) return
    allocate (wide(rows, size(connectivity, 2)), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    wide(:, :) = connectivity
    code = c_mesh_add_elements(mesh%handle, int(shape, c_int32_t), 1_c_int32_t, size(wide, 2, c_int64_t), wide, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_mesh_add_elements

  ! Adds a set, or replaces the one of that name and kind.
  recursive subroutine mf_mesh_add_set(mesh, name, kind, members, status, message)
    type(mf_mesh), intent(in) :: mesh
    character(len=*), intent(in) :: name
    integer, intent(in) :: kind, members(:)
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    integer(c_int64_t), allocatable :: wide(:)
    type(c_error) :: error
    integer(c_int32_t) :: code
    integer :: shortage
    call begin(error)
    allocate (wide(size(members)), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    wide(:) = members
    code = c_mesh_add_set(mesh%handle, trim(name) // c_null_char, int(kind, c_int32_t), 1_c_int32_t, &
        size(wide, 1, c_int64_t), wide, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_mesh_add_set

  ! Puts each element into the part with an id, or with 0 into none. Remeshing keeps the borders of parts.
  recursive subroutine mf_mesh_set_parts(mesh, ids, status, message)
    type(mf_mesh), intent(in) :: mesh
    integer(mf_id), intent(in) :: ids(:)
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_mesh_set_parts(mesh%handle, size(ids, 1, c_int64_t), ids, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_mesh_set_parts

  ! Adds a field, or replaces the one of that name and kind, which is MF_SET_OF_NODES or MF_SET_OF_ELEMENTS. `values`
  ! has a column for each node or element. Adding nodes or elements drops the fields on them.
  recursive subroutine mf_mesh_set_field(mesh, name, kind, values, status, message)
    type(mf_mesh), intent(in) :: mesh
    character(len=*), intent(in) :: name
    integer, intent(in) :: kind
    real(c_double), intent(in) :: values(:, :)
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_mesh_set_field(mesh%handle, trim(name) // c_null_char, int(kind, c_int32_t), size(values, 1, c_int32_t), &
        size(values, 2, c_int64_t), values, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_mesh_set_field

  ! Gives the field of that name and kind, with a column for each node or element.
  recursive subroutine mf_mesh_get_field_values(mesh, name, kind, values, status, message)
    type(mf_mesh), intent(in) :: mesh
    character(len=*), intent(in) :: name
    integer, intent(in) :: kind
    real(c_double), allocatable, intent(out) :: values(:, :)
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    real(c_double), allocatable :: own(:, :)
    type(mf_field_info) :: info
    type(c_error) :: error
    integer(c_int32_t) :: code
    integer :: index, found, extents(2), shortage
    extents = 0
    index = 0
    found = MF_OK
    do while (found == MF_OK .and. extents(1) == 0)
      index = index + 1
      call mf_mesh_get_field(mesh, index, info, found)
      if (found /= MF_OK) exit
      if (info%name == name .and. info%kind == kind) extents = [info%components, info%item_count]
    end do
    allocate (own(extents(1), extents(2)), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    call begin(error)
    code = c_mesh_get_field_values(mesh%handle, trim(name) // c_null_char, int(kind, c_int32_t), &
        size(own, kind=c_int64_t), own, error)
    if (failed(code, error, status, message)) return
    call move_alloc(own, values)
  end subroutine mf_mesh_get_field_values

  ! For each point, the element that holds it or is nearest; 0 beyond the option "transfer.reach".
  recursive subroutine mf_mesh_locate(mesh, coordinates, elements, options, status, message)
    type(mf_mesh), intent(in) :: mesh
    real(c_double), intent(in) :: coordinates(:, :)
    integer, allocatable, intent(out) :: elements(:)
    type(mf_options), intent(in), optional :: options
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    integer(c_int64_t), allocatable :: wide(:)
    type(mf_options) :: own_options
    type(c_error) :: error
    integer(c_int32_t) :: code
    integer :: shortage
    call begin(error)
    if (present(options)) own_options = options
    if (has_other_rows('coordinates', size(coordinates, 1), 3, status, message)) return
    allocate (wide(size(coordinates, 2)), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    code = c_mesh_locate(mesh%handle, size(wide, 1, c_int64_t), coordinates, own_options%handle, 1_c_int32_t, &
        wide, error)
    if (failed(code, error, status, message)) return
    allocate (elements(size(wide)), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    elements(:) = narrowed(wide)
  end subroutine mf_mesh_locate

  ! Makes a background for mf_study_add_sizes that is within about 2 % of a function. That is asked only during this
  ! call: on the faces, and inside too if the option "elements" names solids.
  recursive subroutine mf_mesh_new_from_sizes(geometry, callback, mesh, options, monitor, status, message)
    type(mf_geometry), intent(in) :: geometry
    class(mf_host_sizes), intent(inout), target :: callback
    type(mf_mesh), intent(out) :: mesh
    type(mf_options), intent(in), optional :: options
    class(mf_monitor), intent(inout), target, optional :: monitor
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(mf_options) :: own_options
    type(sizes_link), target :: user
    type(monitor_link), target :: link
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    if (present(options)) own_options = options
    user%sizes => callback
    code = c_mesh_new_from_sizes(geometry%handle, c_funloc(on_size_callback), c_loc(user), own_options%handle, &
        monitor_table(monitor, link), mesh%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_mesh_new_from_sizes

  ! Reads a host's B-Rep, checks it, sews its faces and orients them alike. `host` must last until mf_geometry_free,
  ! because mf_study_run puts the nodes of its meshes onto the host's own surfaces.
  recursive subroutine mf_geometry_new(host, geometry, options, monitor, status, message)
    class(mf_host), pointer, intent(in) :: host
    type(mf_geometry), intent(out) :: geometry
    type(mf_options), intent(in), optional :: options
    class(mf_monitor), intent(inout), target, optional :: monitor
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_host), target :: table
    if (refused(.not. associated(host), MF_BAD_ARGUMENT, 'the argument host is null', status, message)) return
    host%link%host => host
    table%struct_size = c_sizeof(table)
    table%user = c_loc(host%link)
    table%body_count = c_funloc(on_body_count)
    table%face_count = c_funloc(on_face_count)
    table%face_id = c_funloc(on_face_id)
    table%face = c_funloc(on_face)
    table%use_count = c_funloc(on_use_count)
    table%edge_use = c_funloc(on_edge_use)
    table%edge = c_funloc(on_edge)
    table%vertex = c_funloc(on_vertex)
    table%surface_point = c_funloc(on_surface_point)
    table%curve_point = c_funloc(on_curve_point)
    table%surface_derivatives = c_funloc(on_surface_derivatives)
    table%curve_derivative = c_funloc(on_curve_derivative)
    table%pcurve_point = c_funloc(on_pcurve_point)
    table%surface_closest = c_funloc(on_surface_closest)
    table%curve_closest = c_funloc(on_curve_closest)
    table%exact_surface = c_funloc(on_exact_surface)
    table%exact_curve = c_funloc(on_exact_curve)
    table%describe_failure = c_funloc(on_describe_failure)
    call mf_geometry_new_from_table(c_loc(table), geometry, options, monitor, status, message)
  end subroutine mf_geometry_new

  ! The same from the address of an mf_host that C has filled, such as the OpenCASCADE adapter's.
  recursive subroutine mf_geometry_new_from_table(table, geometry, options, monitor, status, message)
    type(c_ptr), intent(in) :: table
    type(mf_geometry), intent(out) :: geometry
    type(mf_options), intent(in), optional :: options
    class(mf_monitor), intent(inout), target, optional :: monitor
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(mf_options) :: own_options
    type(monitor_link), target :: link
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    if (present(options)) own_options = options
    code = c_geometry_new(table, own_options%handle, monitor_table(monitor, link), geometry%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_geometry_new_from_table

  ! Makes a mesher without parameters. `callback` must exist whenever a study with this mesher runs.
  recursive subroutine mf_mesher_new(name, callback, mesher, status, message)
    character(len=*), intent(in) :: name
    class(mf_host_mesher), pointer, intent(in) :: callback
    type(mf_mesher), intent(out) :: mesher
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    if (refused(.not. associated(callback), MF_BAD_ARGUMENT, 'the argument callback is null', status, message)) return
    call begin(error)
    callback%link%mesher => callback
    code = c_mesher_new(trim(name) // c_null_char, c_funloc(on_mesher_callback), c_loc(callback%link), &
        mesher%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_mesher_new

  ! Makes a sheet: the part of a surface of the kind MF_NURBS that a profile in its parameters u and v bounds, or all
  ! of it.
  recursive subroutine mf_model_new_nurbs_face(surface, model, outline, status, message)
    type(mf_exact), intent(in) :: surface
    type(mf_model), intent(out) :: model
    type(mf_profile), intent(in), optional :: outline
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(host_link), target :: link
    type(mf_profile) :: own_outline
    type(c_exact) :: exact
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    if (present(outline)) own_outline = outline
    link%exact = surface
    exact%struct_size = c_sizeof(exact)
    exact%counts = 0
    call give_exact(link, exact)
    code = c_model_new_nurbs_face(exact, own_outline%handle, model%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_model_new_nurbs_face

  ! Makes the criteria of the preset "crash", "nvh" or "general". Free them with mf_criteria_free.
  recursive subroutine mf_criteria_new(preset, criteria, status, message)
    character(len=*), intent(in) :: preset
    type(mf_criteria), intent(out) :: criteria
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_criteria_new(trim(preset) // c_null_char, criteria%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_criteria_new

  ! Makes criteria from the text of a criteria file. Free them with mf_criteria_free.
  recursive subroutine mf_criteria_new_from_text(toml, criteria, status, message)
    character(len=*), intent(in) :: toml
    type(mf_criteria), intent(out) :: criteria
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_criteria_new_from_text(trim(toml) // c_null_char, criteria%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_criteria_new_from_text

  ! Reads a criteria file. Free the result with mf_criteria_free.
  recursive subroutine mf_criteria_new_from_file(path, criteria, status, message)
    character(len=*), intent(in) :: path
    type(mf_criteria), intent(out) :: criteria
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_criteria_new_from_file(trim(path) // c_null_char, criteria%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_criteria_new_from_file

  ! Frees criteria.
  recursive subroutine mf_criteria_free(criteria, status, message)
    type(mf_criteria), intent(inout) :: criteria
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_criteria_free(criteria%handle)
    if (failed(code, error, status, message)) return
    criteria%handle = c_null_ptr
  end subroutine mf_criteria_free

  ! Makes options with their defaults. Free them with mf_options_free.
  recursive subroutine mf_options_new(options, status, message)
    type(mf_options), intent(out) :: options
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_options_new(options%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_options_new

  ! Frees options.
  recursive subroutine mf_options_free(options, status, message)
    type(mf_options), intent(inout) :: options
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_options_free(options%handle)
    if (failed(code, error, status, message)) return
    options%handle = c_null_ptr
  end subroutine mf_options_free

  ! Sets an option from text, such as "4.5", "auto" or "0.9..1.1". Numbers have a decimal point in any locale.
  recursive subroutine mf_options_set(options, name, value, status, message)
    type(mf_options), intent(in) :: options
    character(len=*), intent(in) :: name
    character(len=*), intent(in) :: value
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_options_set(options%handle, trim(name) // c_null_char, trim(value) // c_null_char, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_options_set

  ! Sets an option from a number.
  recursive subroutine mf_options_set_number(options, name, value, status, message)
    type(mf_options), intent(in) :: options
    character(len=*), intent(in) :: name
    real(c_double), intent(in) :: value
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_options_set_number(options%handle, trim(name) // c_null_char, value, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_options_set_number

  ! Gives the number of options that exist.
  recursive subroutine mf_options_count(count, status, message)
    integer, intent(out) :: count
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    integer(c_int64_t) :: given
    call begin(error)
    given = 0
    count = 0
    code = c_options_count(given, error)
    if (failed(code, error, status, message)) return
    count = narrowed(given)
  end subroutine mf_options_count

  ! Describes one of the options that exist.
  recursive subroutine mf_options_describe(index, info, status, message)
    integer, intent(in) :: index
    type(mf_option_info), intent(out) :: info
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(c_option_info) :: given
    call begin(error)
    given%struct_size = c_sizeof(given)
    code = c_options_describe(int(index, c_int64_t) - 1, given, error)
    if (failed(code, error, status, message)) return
    call take_text(given%name, info%name)
    call take_text(given%kind, info%kind)
    call take_text(given%default_value, info%default_value)
    call take_text(given%allowed, info%allowed)
    call take_text(given%help, info%help)
  end subroutine mf_options_describe

  ! Gives the number of nodes that an element of a shape has.
  recursive subroutine mf_shape_get_node_count(shape, count, status, message)
    integer, intent(in) :: shape
    integer, intent(out) :: count
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    integer(c_int64_t) :: given
    call begin(error)
    given = 0
    count = 0
    code = c_shape_get_node_count(int(shape, c_int32_t), given, error)
    if (failed(code, error, status, message)) return
    count = narrowed(given)
  end subroutine mf_shape_get_node_count

  ! Makes a mesh without nodes. Free it with mf_mesh_free.
  recursive subroutine mf_mesh_new(mesh, status, message)
    type(mf_mesh), intent(out) :: mesh
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_mesh_new(mesh%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_mesh_new

  ! Reads Nastran, LS-DYNA, Abaqus, Gmsh, VTK, Medit, I-DEAS, STL, OBJ, PLY or OFF, by the suffix. The log of
  ! `monitor`, which may be absent, hears what was skipped or changed. Free the result with mf_mesh_free.
  recursive subroutine mf_mesh_new_from_file(path, mesh, monitor, status, message)
    character(len=*), intent(in) :: path
    class(mf_monitor), intent(inout), target, optional :: monitor
    type(mf_mesh), intent(out) :: mesh
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(monitor_link), target :: link
    call begin(error)
    code = c_mesh_new_from_file(trim(path) // c_null_char, monitor_table(monitor, link), mesh%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_mesh_new_from_file

  ! Frees a mesh.
  recursive subroutine mf_mesh_free(mesh, status, message)
    type(mf_mesh), intent(inout) :: mesh
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_mesh_free(mesh%handle)
    if (failed(code, error, status, message)) return
    mesh%handle = c_null_ptr
  end subroutine mf_mesh_free

  ! Appends nodes, all or none, from x, y and z of each.
  recursive subroutine mf_mesh_add_nodes(mesh, coordinates, status, message)
    type(mf_mesh), intent(in) :: mesh
    real(c_double), intent(in) :: coordinates(:, :)
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    if (has_other_rows('coordinates', ubound(coordinates, 1), 3, status, message)) return
    code = c_mesh_add_nodes(mesh%handle, ubound(coordinates, 2, c_int64_t), coordinates, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_mesh_add_nodes

  ! Gives the sizes of a mesh's arrays.
  recursive subroutine mf_mesh_get_info(mesh, info, status, message)
    type(mf_mesh), intent(in) :: mesh
    type(mf_mesh_info), intent(out) :: info
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(c_mesh_info) :: given
    call begin(error)
    given%struct_size = c_sizeof(given)
    code = c_mesh_get_info(mesh%handle, given, error)
    if (failed(code, error, status, message)) return
    info%node_count = narrowed(given%node_count)
    info%element_count = narrowed(given%element_count)
    info%connectivity_length = narrowed(given%connectivity_length)
    info%has_ties = given%has_ties /= 0
    info%removed_count = narrowed(given%removed_count)
    info%thickness = given%thickness
    info%part_count = narrowed(given%part_count)
    info%set_count = narrowed(given%set_count)
    info%bounds = given%bounds
    info%facet_count = narrowed(given%facet_count)
    info%field_count = narrowed(given%field_count)
  end subroutine mf_mesh_get_info

  ! Writes x, y and z of each node into `coordinates`.
  recursive subroutine mf_mesh_get_nodes(mesh, coordinates, status, message)
    type(mf_mesh), intent(in) :: mesh
    real(c_double), allocatable, intent(out) :: coordinates(:, :)
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(c_mesh_info) :: sizes
    real(c_double), allocatable :: own_coordinates(:, :)
    integer :: shortage
    call begin(error)
    sizes%struct_size = c_sizeof(sizes)
    if (failed(c_mesh_get_info(mesh%handle, sizes, error), error, status, message)) return
    allocate (own_coordinates(3, sizes%node_count), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    code = c_mesh_get_nodes(mesh%handle, sizes%node_count, own_coordinates, error)
    if (failed(code, error, status, message)) return
    call move_alloc(own_coordinates, coordinates)
  end subroutine mf_mesh_get_nodes

  ! Writes the shape of each element, and the nodes of one element after the other.
  recursive subroutine mf_mesh_get_elements(mesh, shapes, connectivity, status, message)
    type(mf_mesh), intent(in) :: mesh
    integer, allocatable, intent(out) :: shapes(:)
    integer, allocatable, intent(out) :: connectivity(:)
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(c_mesh_info) :: sizes
    integer(c_int32_t), allocatable :: own_shapes(:)
    integer :: shortage
    integer(c_int64_t), allocatable :: own_connectivity(:)
    call begin(error)
    sizes%struct_size = c_sizeof(sizes)
    if (failed(c_mesh_get_info(mesh%handle, sizes, error), error, status, message)) return
    allocate (own_shapes(sizes%element_count), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    allocate (own_connectivity(sizes%connectivity_length), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    code = c_mesh_get_elements(mesh%handle, 1_c_int32_t, sizes%element_count, own_shapes, sizes%connectivity_length, &
        own_connectivity, error)
    if (failed(code, error, status, message)) return
    allocate (shapes(sizes%element_count), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    shapes(:) = int(own_shapes)
    allocate (connectivity(sizes%connectivity_length), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    connectivity(:) = narrowed(own_connectivity)
  end subroutine mf_mesh_get_elements

  ! Writes where each node lies: MF_ON_VERTEX, MF_ON_EDGE, MF_ON_FACE or MF_IN_BODY, the host's id of that, and two
  ! parameters.
  recursive subroutine mf_mesh_get_ties(mesh, kinds, ids, parameters, status, message)
    type(mf_mesh), intent(in) :: mesh
    integer, allocatable, intent(out) :: kinds(:)
    integer(mf_id), allocatable, intent(out) :: ids(:)
    real(c_double), allocatable, intent(out) :: parameters(:, :)
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(c_mesh_info) :: sizes
    integer(c_int32_t), allocatable :: own_kinds(:)
    integer :: shortage
    integer(c_int64_t), allocatable :: own_ids(:)
    real(c_double), allocatable :: own_parameters(:, :)
    call begin(error)
    sizes%struct_size = c_sizeof(sizes)
    if (failed(c_mesh_get_info(mesh%handle, sizes, error), error, status, message)) return
    allocate (own_kinds(sizes%node_count), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    allocate (own_ids(sizes%node_count), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    allocate (own_parameters(2, sizes%node_count), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    code = c_mesh_get_ties(mesh%handle, sizes%node_count, own_kinds, own_ids, own_parameters, error)
    if (failed(code, error, status, message)) return
    allocate (kinds(sizes%node_count), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    kinds(:) = int(own_kinds)
    call move_alloc(own_ids, ids)
    call move_alloc(own_parameters, parameters)
  end subroutine mf_mesh_get_ties

  ! Writes the id of the face under each element's centre into `faces`.
  recursive subroutine mf_mesh_get_faces(mesh, faces, status, message)
    type(mf_mesh), intent(in) :: mesh
    integer(mf_id), allocatable, intent(out) :: faces(:)
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(c_mesh_info) :: sizes
    integer(c_int64_t), allocatable :: own_faces(:)
    integer :: shortage
    call begin(error)
    sizes%struct_size = c_sizeof(sizes)
    if (failed(c_mesh_get_info(mesh%handle, sizes, error), error, status, message)) return
    allocate (own_faces(sizes%element_count), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    code = c_mesh_get_faces(mesh%handle, sizes%element_count, own_faces, error)
    if (failed(code, error, status, message)) return
    call move_alloc(own_faces, faces)
  end subroutine mf_mesh_get_faces

  ! Describes one of the features that the built-in mesher has left out.
  recursive subroutine mf_mesh_get_removed(mesh, index, info, status, message)
    type(mf_mesh), intent(in) :: mesh
    integer, intent(in) :: index
    type(mf_removed_info), intent(out) :: info
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(c_removed_info) :: given
    call begin(error)
    given%struct_size = c_sizeof(given)
    code = c_mesh_get_removed(mesh%handle, int(index, c_int64_t) - 1, given, error)
    if (failed(code, error, status, message)) return
    info%feature = int(given%feature)
    info%id = given%id
    info%point = given%point
    info%size = given%size
  end subroutine mf_mesh_get_removed

  ! Writes Nastran, LS-DYNA, Abaqus, Gmsh, VTK, Medit or I-DEAS, by the suffix and the options "write.*". The file
  ! appears whole or not at all. The log of `monitor` hears what the format cannot hold. Both may be absent.
  recursive subroutine mf_mesh_write(mesh, path, options, monitor, status, message)
    type(mf_mesh), intent(in) :: mesh
    character(len=*), intent(in) :: path
    type(mf_options), intent(in), optional :: options
    class(mf_monitor), intent(inout), target, optional :: monitor
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(mf_options) :: own_options
    type(monitor_link), target :: link
    call begin(error)
    if (present(options)) own_options = options
    code = c_mesh_write(mesh%handle, trim(path) // c_null_char, own_options%handle, monitor_table(monitor, link), error)
    if (failed(code, error, status, message)) return
  end subroutine mf_mesh_write

  ! Judges the elements of a copy of a mesh, without a part. The option "size" is the target size; by default that
  ! is the mean edge length. absent `criteria` are the preset "crash", absent `options` the defaults. Free the
  ! result with mf_check_free.
  recursive subroutine mf_check_new(mesh, check, criteria, options, status, message)
    type(mf_mesh), intent(in) :: mesh
    type(mf_criteria), intent(in), optional :: criteria
    type(mf_options), intent(in), optional :: options
    type(mf_check), intent(out) :: check
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(mf_criteria) :: own_criteria
    type(mf_options) :: own_options
    call begin(error)
    if (present(criteria)) own_criteria = criteria
    if (present(options)) own_options = options
    code = c_check_new(mesh%handle, own_criteria%handle, own_options%handle, check%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_check_new

  ! Frees a check.
  recursive subroutine mf_check_free(check, status, message)
    type(mf_check), intent(inout) :: check
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_check_free(check%handle)
    if (failed(code, error, status, message)) return
    check%handle = c_null_ptr
  end subroutine mf_check_free

  ! Gives the outcome.
  recursive subroutine mf_check_get_info(check, info, status, message)
    type(mf_check), intent(in) :: check
    type(mf_check_info), intent(out) :: info
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(c_check_info) :: given
    call begin(error)
    given%struct_size = c_sizeof(given)
    code = c_check_get_info(check%handle, given, error)
    if (failed(code, error, status, message)) return
    info%size = given%size
    info%sde = given%sde
    info%failed_count = narrowed(given%failed_count)
    info%failure_count = narrowed(given%failure_count)
    info%element_count = narrowed(given%element_count)
  end subroutine mf_check_get_info

  ! Describes one broken limit.
  recursive subroutine mf_check_get_failure(check, index, info, status, message)
    type(mf_check), intent(in) :: check
    integer, intent(in) :: index
    type(mf_failure_info), intent(out) :: info
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(c_failure_info) :: given
    call begin(error)
    given%struct_size = c_sizeof(given)
    code = c_check_get_failure(check%handle, int(index, c_int64_t) - 1, given, error)
    if (failed(code, error, status, message)) return
    info%limit = given%limit
    info%worst = given%worst
    info%worst_element = narrowed(given%worst_element + 1)
    info%element_count = narrowed(given%element_count)
    info%is_maximum = given%is_maximum /= 0
    call take_text(given%measure, info%measure)
    call take_text(given%shapes, info%shapes)
  end subroutine mf_check_get_failure

  ! Writes the elements that break one limit into `elements`.
  recursive subroutine mf_check_get_failure_elements(check, index, elements, status, message)
    type(mf_check), intent(in) :: check
    integer, intent(in) :: index
    integer, allocatable, intent(out) :: elements(:)
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(c_failure_info) :: sizes
    integer(c_int64_t), allocatable :: own_elements(:)
    integer :: shortage
    call begin(error)
    sizes%struct_size = c_sizeof(sizes)
    if (failed(c_check_get_failure(check%handle, int(index, c_int64_t) - 1, sizes, error), error, status, &
        message)) return
    allocate (own_elements(sizes%element_count), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    code = c_check_get_failure_elements(check%handle, int(index, c_int64_t) - 1, 1_c_int32_t, sizes%element_count, &
        own_elements, error)
    if (failed(code, error, status, message)) return
    allocate (elements(sizes%element_count), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    elements(:) = narrowed(own_elements)
  end subroutine mf_check_get_failure_elements

  ! Writes each element's condensed deviation, and its bits MF_FLAGGED and MF_FAILED.
  recursive subroutine mf_check_get_element_scores(check, values, marks, status, message)
    type(mf_check), intent(in) :: check
    real(c_double), allocatable, intent(out) :: values(:)
    integer, allocatable, intent(out) :: marks(:)
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(c_check_info) :: sizes
    real(c_double), allocatable :: own_values(:)
    integer :: shortage
    integer(c_int32_t), allocatable :: own_marks(:)
    call begin(error)
    sizes%struct_size = c_sizeof(sizes)
    if (failed(c_check_get_info(check%handle, sizes, error), error, status, message)) return
    allocate (own_values(sizes%element_count), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    allocate (own_marks(sizes%element_count), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    code = c_check_get_element_scores(check%handle, sizes%element_count, own_values, own_marks, error)
    if (failed(code, error, status, message)) return
    call move_alloc(own_values, values)
    allocate (marks(sizes%element_count), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    marks(:) = int(own_marks)
  end subroutine mf_check_get_element_scores

  ! Writes the mesh like mf_mesh_write, with the set "failed" and a set for each measure that some elements break.
  recursive subroutine mf_check_write_mesh(check, path, options, monitor, status, message)
    type(mf_check), intent(in) :: check
    character(len=*), intent(in) :: path
    type(mf_options), intent(in), optional :: options
    class(mf_monitor), intent(inout), target, optional :: monitor
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(mf_options) :: own_options
    type(monitor_link), target :: link
    call begin(error)
    if (present(options)) own_options = options
    code = c_check_write_mesh(check%handle, trim(path) // c_null_char, own_options%handle, monitor_table(monitor, &
        link), error)
    if (failed(code, error, status, message)) return
  end subroutine mf_check_write_mesh

  ! Writes those sets alone, as a file to include in a Nastran, LS-DYNA or Abaqus deck. With the suffix .txt, writes
  ! the id of each failed element on a line. `options` and `monitor` may be absent.
  recursive subroutine mf_check_write_failed(check, path, options, monitor, status, message)
    type(mf_check), intent(in) :: check
    character(len=*), intent(in) :: path
    type(mf_options), intent(in), optional :: options
    class(mf_monitor), intent(inout), target, optional :: monitor
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(mf_options) :: own_options
    type(monitor_link), target :: link
    call begin(error)
    if (present(options)) own_options = options
    code = c_check_write_failed(check%handle, trim(path) // c_null_char, own_options%handle, monitor_table(monitor, &
        link), error)
    if (failed(code, error, status, message)) return
  end subroutine mf_check_write_failed

  ! Takes a mesh as a faceted part, or nodes without elements as a scan. `options` and `monitor` may be absent. Free
  ! the result with mf_geometry_free.
  recursive subroutine mf_geometry_new_from_mesh(mesh, geometry, options, monitor, status, message)
    type(mf_mesh), intent(in) :: mesh
    type(mf_options), intent(in), optional :: options
    class(mf_monitor), intent(inout), target, optional :: monitor
    type(mf_geometry), intent(out) :: geometry
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(mf_options) :: own_options
    type(monitor_link), target :: link
    call begin(error)
    if (present(options)) own_options = options
    code = c_geometry_new_from_mesh(mesh%handle, own_options%handle, monitor_table(monitor, link), geometry%handle, &
        error)
    if (failed(code, error, status, message)) return
  end subroutine mf_geometry_new_from_mesh

  ! Frees a geometry. The host is never called again. References and studies made from it stay usable.
  recursive subroutine mf_geometry_free(geometry, status, message)
    type(mf_geometry), intent(inout) :: geometry
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_geometry_free(geometry%handle)
    if (failed(code, error, status, message)) return
    geometry%handle = c_null_ptr
  end subroutine mf_geometry_free

  ! Gives a part's counts and measures.
  recursive subroutine mf_geometry_get_info(geometry, info, status, message)
    type(mf_geometry), intent(in) :: geometry
    type(mf_geometry_info), intent(out) :: info
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(c_geometry_info) :: given
    call begin(error)
    given%struct_size = c_sizeof(given)
    code = c_geometry_get_info(geometry%handle, given, error)
    if (failed(code, error, status, message)) return
    info%body_count = narrowed(given%body_count)
    info%face_count = narrowed(given%face_count)
    info%edge_count = narrowed(given%edge_count)
    info%area = given%area
    info%volume = given%volume
    info%bounds = given%bounds
    info%size = given%size
    info%thickness = given%thickness
    info%centre = given%centre
    info%inertia = given%inertia
    info%shell_count = narrowed(given%shell_count)
    info%genus = narrowed(given%genus)
  end subroutine mf_geometry_get_info

  ! Writes the id of each node into `ids`. Nodes that no file gave one count from 1.
  recursive subroutine mf_mesh_get_node_ids(mesh, ids, status, message)
    type(mf_mesh), intent(in) :: mesh
    integer(mf_id), allocatable, intent(out) :: ids(:)
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(c_mesh_info) :: sizes
    integer(c_int64_t), allocatable :: own_ids(:)
    integer :: shortage
    call begin(error)
    sizes%struct_size = c_sizeof(sizes)
    if (failed(c_mesh_get_info(mesh%handle, sizes, error), error, status, message)) return
    allocate (own_ids(sizes%node_count), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    code = c_mesh_get_node_ids(mesh%handle, sizes%node_count, own_ids, error)
    if (failed(code, error, status, message)) return
    call move_alloc(own_ids, ids)
  end subroutine mf_mesh_get_node_ids

  ! Writes each element's id, the index of its part (0 for none) and its thickness (0 for none).
  recursive subroutine mf_mesh_get_element_labels(mesh, ids, parts, thicknesses, status, message)
    type(mf_mesh), intent(in) :: mesh
    integer(mf_id), allocatable, intent(out) :: ids(:)
    integer, allocatable, intent(out) :: parts(:)
    real(c_double), allocatable, intent(out) :: thicknesses(:)
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(c_mesh_info) :: sizes
    integer(c_int64_t), allocatable :: own_ids(:)
    integer :: shortage
    integer(c_int64_t), allocatable :: own_parts(:)
    real(c_double), allocatable :: own_thicknesses(:)
    call begin(error)
    sizes%struct_size = c_sizeof(sizes)
    if (failed(c_mesh_get_info(mesh%handle, sizes, error), error, status, message)) return
    allocate (own_ids(sizes%element_count), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    allocate (own_parts(sizes%element_count), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    allocate (own_thicknesses(sizes%element_count), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    code = c_mesh_get_element_labels(mesh%handle, sizes%element_count, own_ids, own_parts, own_thicknesses, error)
    if (failed(code, error, status, message)) return
    call move_alloc(own_ids, ids)
    allocate (parts(sizes%element_count), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    parts(:) = narrowed(own_parts + 1)
    call move_alloc(own_thicknesses, thicknesses)
  end subroutine mf_mesh_get_element_labels

  ! Describes one part.
  recursive subroutine mf_mesh_get_part(mesh, index, info, status, message)
    type(mf_mesh), intent(in) :: mesh
    integer, intent(in) :: index
    type(mf_part_info), intent(out) :: info
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(c_part_info) :: given
    call begin(error)
    given%struct_size = c_sizeof(given)
    code = c_mesh_get_part(mesh%handle, int(index, c_int64_t) - 1, given, error)
    if (failed(code, error, status, message)) return
    info%id = given%id
    info%thickness = given%thickness
    call take_text(given%name, info%name)
  end subroutine mf_mesh_get_part

  ! Describes one set.
  recursive subroutine mf_mesh_get_set(mesh, index, info, status, message)
    type(mf_mesh), intent(in) :: mesh
    integer, intent(in) :: index
    type(mf_set_info), intent(out) :: info
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(c_set_info) :: given
    call begin(error)
    given%struct_size = c_sizeof(given)
    code = c_mesh_get_set(mesh%handle, int(index, c_int64_t) - 1, given, error)
    if (failed(code, error, status, message)) return
    info%id = given%id
    info%member_count = narrowed(given%member_count)
    info%kind = int(given%kind)
    call take_text(given%name, info%name)
  end subroutine mf_mesh_get_set

  ! Writes the members of a set into `members`.
  recursive subroutine mf_mesh_get_set_members(mesh, index, members, status, message)
    type(mf_mesh), intent(in) :: mesh
    integer, intent(in) :: index
    integer, allocatable, intent(out) :: members(:)
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(c_set_info) :: sizes
    integer(c_int64_t), allocatable :: own_members(:)
    integer :: shortage
    call begin(error)
    sizes%struct_size = c_sizeof(sizes)
    if (failed(c_mesh_get_set(mesh%handle, int(index, c_int64_t) - 1, sizes, error), error, status, message)) return
    allocate (own_members(sizes%member_count), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    code = c_mesh_get_set_members(mesh%handle, int(index, c_int64_t) - 1, 1_c_int32_t, sizes%member_count, &
        own_members, error)
    if (failed(code, error, status, message)) return
    allocate (members(sizes%member_count), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    members(:) = narrowed(own_members)
  end subroutine mf_mesh_get_set_members

  ! Appends a copy of `source`, with its origin at `point` and its axes along three vectors that are equally long
  ! and at right angles. If they mirror, solids stay right-handed. The copy's nodes, elements, parts and sets get
  ! the ids after the largest in the mesh. Its one part is called `name`; several parts, and its sets, have that and
  ! a dot before their own names. The mesh loses its fields, ties and facets.
  recursive subroutine mf_mesh_append(mesh, source, name, point, x_axis, y_axis, z_axis, status, message)
    type(mf_mesh), intent(in) :: mesh
    type(mf_mesh), intent(in) :: source
    character(len=*), intent(in) :: name
    real(c_double), intent(in) :: point(3)
    real(c_double), intent(in) :: x_axis(3)
    real(c_double), intent(in) :: y_axis(3)
    real(c_double), intent(in) :: z_axis(3)
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_mesh_append(mesh%handle, source%handle, trim(name) // c_null_char, point, x_axis, y_axis, z_axis, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_mesh_append

  ! Frees a mesher.
  recursive subroutine mf_mesher_free(mesher, status, message)
    type(mf_mesher), intent(inout) :: mesher
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_mesher_free(mesher%handle)
    if (failed(code, error, status, message)) return
    mesher%handle = c_null_ptr
  end subroutine mf_mesher_free

  ! Declares a real parameter. The mesher's first candidate takes `first`.
  recursive subroutine mf_mesher_add_real(mesher, name, min, max, first, status, message)
    type(mf_mesher), intent(in) :: mesher
    character(len=*), intent(in) :: name
    real(c_double), intent(in) :: min
    real(c_double), intent(in) :: max
    real(c_double), intent(in) :: first
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_mesher_add_real(mesher%handle, trim(name) // c_null_char, min, max, first, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_mesher_add_real

  ! Declares a parameter that takes whole numbers, both ends included.
  recursive subroutine mf_mesher_add_integer(mesher, name, min, max, first, status, message)
    type(mf_mesher), intent(in) :: mesher
    character(len=*), intent(in) :: name
    integer, intent(in) :: min
    integer, intent(in) :: max
    integer, intent(in) :: first
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_mesher_add_integer(mesher%handle, trim(name) // c_null_char, int(min, c_int32_t), int(max, c_int32_t), &
        int(first, c_int32_t), error)
    if (failed(code, error, status, message)) return
  end subroutine mf_mesher_add_integer

  ! Makes a profile without loops. Free it with mf_profile_free.
  recursive subroutine mf_profile_new(profile, status, message)
    type(mf_profile), intent(out) :: profile
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_profile_new(profile%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_profile_new

  ! Frees a profile. Models made from it stay usable.
  recursive subroutine mf_profile_free(profile, status, message)
    type(mf_profile), intent(inout) :: profile
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_profile_free(profile%handle)
    if (failed(code, error, status, message)) return
    profile%handle = c_null_ptr
  end subroutine mf_profile_free

  ! Begins a loop.
  recursive subroutine mf_profile_start(profile, x, y, status, message)
    type(mf_profile), intent(in) :: profile
    real(c_double), intent(in) :: x
    real(c_double), intent(in) :: y
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_profile_start(profile%handle, x, y, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_profile_start

  ! Goes on straight to a point.
  recursive subroutine mf_profile_add_line(profile, x, y, status, message)
    type(mf_profile), intent(in) :: profile
    real(c_double), intent(in) :: x
    real(c_double), intent(in) :: y
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_profile_add_line(profile%handle, x, y, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_profile_add_line

  ! Goes on in a circular arc through one point to another.
  recursive subroutine mf_profile_add_arc(profile, through_x, through_y, x, y, status, message)
    type(mf_profile), intent(in) :: profile
    real(c_double), intent(in) :: through_x
    real(c_double), intent(in) :: through_y
    real(c_double), intent(in) :: x
    real(c_double), intent(in) :: y
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_profile_add_arc(profile%handle, through_x, through_y, x, y, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_profile_add_arc

  ! Goes on in a cubic spline through points of two coordinates each. One that is a whole loop closes smoothly.
  recursive subroutine mf_profile_add_spline(profile, places, status, message)
    type(mf_profile), intent(in) :: profile
    real(c_double), intent(in) :: places(:, :)
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    if (has_other_rows('places', ubound(places, 1), 2, status, message)) return
    code = c_profile_add_spline(profile%handle, ubound(places, 2, c_int64_t), places, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_profile_add_spline

  ! Adds a circle about a point as a loop of its own.
  recursive subroutine mf_profile_add_circle(profile, x, y, radius, status, message)
    type(mf_profile), intent(in) :: profile
    real(c_double), intent(in) :: x
    real(c_double), intent(in) :: y
    real(c_double), intent(in) :: radius
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_profile_add_circle(profile%handle, x, y, radius, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_profile_add_circle

  ! Fills a closed surface of triangles with tetrahedra, whose boundary is just those triangles. The nodes keep
  ! their places, order and ids, and the new ones follow; of several at one point, the first serves. The option
  ! "size" is the size inside, by default that of the triangles. `options` and `monitor` may be absent. Free the
  ! result with mf_mesh_free.
  recursive subroutine mf_mesh_new_filled(surface, mesh, options, monitor, status, message)
    type(mf_mesh), intent(in) :: surface
    type(mf_options), intent(in), optional :: options
    class(mf_monitor), intent(inout), target, optional :: monitor
    type(mf_mesh), intent(out) :: mesh
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(mf_options) :: own_options
    type(monitor_link), target :: link
    call begin(error)
    if (present(options)) own_options = options
    code = c_mesh_new_filled(surface%handle, own_options%handle, monitor_table(monitor, link), mesh%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_mesh_new_filled

  ! Writes the faces of solids that lie on the part: the element, which of its faces, and the id of the part's face.
  ! Elements and their faces count from `base`, 0 or 1. A tet's faces are 021, 013, 123 and 203, and a hex's 0321,
  ! 4567, 0154, 1265, 2376 and 3047.
  recursive subroutine mf_mesh_get_facets(mesh, elements, sides, faces, status, message)
    type(mf_mesh), intent(in) :: mesh
    integer, allocatable, intent(out) :: elements(:)
    integer, allocatable, intent(out) :: sides(:)
    integer(mf_id), allocatable, intent(out) :: faces(:)
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(c_mesh_info) :: sizes
    integer(c_int64_t), allocatable :: own_elements(:)
    integer :: shortage
    integer(c_int32_t), allocatable :: own_sides(:)
    integer(c_int64_t), allocatable :: own_faces(:)
    call begin(error)
    sizes%struct_size = c_sizeof(sizes)
    if (failed(c_mesh_get_info(mesh%handle, sizes, error), error, status, message)) return
    allocate (own_elements(sizes%facet_count), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    allocate (own_sides(sizes%facet_count), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    allocate (own_faces(sizes%facet_count), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    code = c_mesh_get_facets(mesh%handle, 1_c_int32_t, sizes%facet_count, own_elements, own_sides, own_faces, error)
    if (failed(code, error, status, message)) return
    allocate (elements(sizes%facet_count), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    elements(:) = narrowed(own_elements)
    allocate (sides(sizes%facet_count), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    sides(:) = int(own_sides)
    call move_alloc(own_faces, faces)
  end subroutine mf_mesh_get_facets

  ! Builds the die face round a shell of one piece, under the options "addendum.*". `options` and `monitor` may be
  ! absent. Free the result with mf_addendum_free.
  recursive subroutine mf_addendum_new(geometry, addendum, options, monitor, status, message)
    type(mf_geometry), intent(in) :: geometry
    type(mf_options), intent(in), optional :: options
    class(mf_monitor), intent(inout), target, optional :: monitor
    type(mf_addendum), intent(out) :: addendum
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(mf_options) :: own_options
    type(monitor_link), target :: link
    call begin(error)
    if (present(options)) own_options = options
    code = c_addendum_new(geometry%handle, own_options%handle, monitor_table(monitor, link), addendum%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_addendum_new

  ! Frees an addendum. What was made from it stays usable.
  recursive subroutine mf_addendum_free(addendum, status, message)
    type(mf_addendum), intent(inout) :: addendum
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_addendum_free(addendum%handle)
    if (failed(code, error, status, message)) return
    addendum%handle = c_null_ptr
  end subroutine mf_addendum_free

  ! Gives the press direction and the draft.
  recursive subroutine mf_addendum_get_info(addendum, info, status, message)
    type(mf_addendum), intent(in) :: addendum
    type(mf_addendum_info), intent(out) :: info
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(c_addendum_info) :: given
    call begin(error)
    given%struct_size = c_sizeof(given)
    code = c_addendum_get_info(addendum%handle, given, error)
    if (failed(code, error, status, message)) return
    info%direction = given%direction
    info%draft = given%draft
  end subroutine mf_addendum_get_info

  ! Gives the whole die face as a part, which never calls the host. Free the result with mf_geometry_free.
  recursive subroutine mf_geometry_new_from_addendum(addendum, geometry, status, message)
    type(mf_addendum), intent(in) :: addendum
    type(mf_geometry), intent(out) :: geometry
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_geometry_new_from_addendum(addendum%handle, geometry%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_geometry_new_from_addendum

  ! Puts each element of a mesh of the die face into the part that lies under its centre: 1 "part", 2 "filling", 3
  ! "addendum" or 4 "binder". The meshes that a study makes have those parts already.
  recursive subroutine mf_addendum_label(addendum, mesh, status, message)
    type(mf_addendum), intent(in) :: addendum
    type(mf_mesh), intent(in) :: mesh
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_addendum_label(addendum%handle, mesh%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_addendum_label

  ! Describes one field.
  recursive subroutine mf_mesh_get_field(mesh, index, info, status, message)
    type(mf_mesh), intent(in) :: mesh
    integer, intent(in) :: index
    type(mf_field_info), intent(out) :: info
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(c_field_info) :: given
    call begin(error)
    given%struct_size = c_sizeof(given)
    code = c_mesh_get_field(mesh%handle, int(index, c_int64_t) - 1, given, error)
    if (failed(code, error, status, message)) return
    info%item_count = narrowed(given%item_count)
    info%kind = int(given%kind)
    info%components = int(given%components)
    call take_text(given%name, info%name)
  end subroutine mf_mesh_get_field

  ! Gives a mesh all fields of another of the same body, under the options "transfer.*", in place of its own of the
  ! same names. `options` and `monitor` may be absent.
  recursive subroutine mf_mesh_transfer_from(mesh, source, options, monitor, status, message)
    type(mf_mesh), intent(in) :: mesh
    type(mf_mesh), intent(in) :: source
    type(mf_options), intent(in), optional :: options
    class(mf_monitor), intent(inout), target, optional :: monitor
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(mf_options) :: own_options
    type(monitor_link), target :: link
    call begin(error)
    if (present(options)) own_options = options
    code = c_mesh_transfer_from(mesh%handle, source%handle, own_options%handle, monitor_table(monitor, link), error)
    if (failed(code, error, status, message)) return
  end subroutine mf_mesh_transfer_from

  ! Checks a part. The list has what reading and healing have mended, and then what is still wrong. `monitor` may be
  ! absent. Free the result with mf_faults_free.
  recursive subroutine mf_faults_new(geometry, faults, monitor, status, message)
    type(mf_geometry), intent(in) :: geometry
    class(mf_monitor), intent(inout), target, optional :: monitor
    type(mf_faults), intent(out) :: faults
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(monitor_link), target :: link
    call begin(error)
    code = c_faults_new(geometry%handle, monitor_table(monitor, link), faults%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_faults_new

  ! Frees a list of faults.
  recursive subroutine mf_faults_free(faults, status, message)
    type(mf_faults), intent(inout) :: faults
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_faults_free(faults%handle)
    if (failed(code, error, status, message)) return
    faults%handle = c_null_ptr
  end subroutine mf_faults_free

  ! Gives the number of faults.
  recursive subroutine mf_faults_count(faults, count, status, message)
    type(mf_faults), intent(in) :: faults
    integer, intent(out) :: count
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    integer(c_int64_t) :: given
    call begin(error)
    given = 0
    count = 0
    code = c_faults_count(faults%handle, given, error)
    if (failed(code, error, status, message)) return
    count = narrowed(given)
  end subroutine mf_faults_count

  ! Describes a fault.
  recursive subroutine mf_faults_get(faults, index, info, status, message)
    type(mf_faults), intent(in) :: faults
    integer, intent(in) :: index
    type(mf_fault_info), intent(out) :: info
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(c_fault_info) :: given
    call begin(error)
    given%struct_size = c_sizeof(given)
    code = c_faults_get(faults%handle, int(index, c_int64_t) - 1, given, error)
    if (failed(code, error, status, message)) return
    info%kind = int(given%kind)
    info%is_healed = given%is_healed /= 0
    info%faces = given%faces
    info%point = given%point
    info%size = given%size
  end subroutine mf_faults_get

  ! Copies a part with its gaps sewn, as wide as they are or as the option "geometry.sewing" says. If
  ! "geometry.fill_holes" is set, its holes are filled too, and the copy is faceted. mf_faults_new then tells what
  ! was changed. The copy never calls the host. `options` and `monitor` may be absent. Free the result with
  ! mf_geometry_free.
  recursive subroutine mf_geometry_new_healed(original, geometry, options, monitor, status, message)
    type(mf_geometry), intent(in) :: original
    type(mf_options), intent(in), optional :: options
    class(mf_monitor), intent(inout), target, optional :: monitor
    type(mf_geometry), intent(out) :: geometry
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(mf_options) :: own_options
    type(monitor_link), target :: link
    call begin(error)
    if (present(options)) own_options = options
    code = c_geometry_new_healed(original%handle, own_options%handle, monitor_table(monitor, link), geometry%handle, &
        error)
    if (failed(code, error, status, message)) return
  end subroutine mf_geometry_new_healed

  ! Gives the fine triangulation on which a part is meshed and measured. Free the result with mf_mesh_free.
  recursive subroutine mf_mesh_new_from_facets(geometry, mesh, status, message)
    type(mf_geometry), intent(in) :: geometry
    type(mf_mesh), intent(out) :: mesh
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_mesh_new_from_facets(geometry%handle, mesh%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_mesh_new_from_facets

  ! Gives as hexahedra the cubes of the size L whose centres are in the material, and those that an open shell
  ! passes. The option "voxels.octree" merges them into an octree. `options` and `monitor` may be absent. Free the
  ! result with mf_mesh_free.
  recursive subroutine mf_mesh_new_from_voxels(geometry, mesh, options, monitor, status, message)
    type(mf_geometry), intent(in) :: geometry
    type(mf_options), intent(in), optional :: options
    class(mf_monitor), intent(inout), target, optional :: monitor
    type(mf_mesh), intent(out) :: mesh
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(mf_options) :: own_options
    type(monitor_link), target :: link
    call begin(error)
    if (present(options)) own_options = options
    code = c_mesh_new_from_voxels(geometry%handle, own_options%handle, monitor_table(monitor, link), mesh%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_mesh_new_from_voxels

  ! Makes a box along the axes, between two opposite corners.
  recursive subroutine mf_model_new_box(corner, opposite, model, status, message)
    real(c_double), intent(in) :: corner(3)
    real(c_double), intent(in) :: opposite(3)
    type(mf_model), intent(out) :: model
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_model_new_box(corner, opposite, model%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_model_new_box

  ! Makes a cylinder. `axis` leads from the centre of its base to that of its top.
  recursive subroutine mf_model_new_cylinder(centre, axis, radius, model, status, message)
    real(c_double), intent(in) :: centre(3)
    real(c_double), intent(in) :: axis(3)
    real(c_double), intent(in) :: radius
    type(mf_model), intent(out) :: model
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_model_new_cylinder(centre, axis, radius, model%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_model_new_cylinder

  ! Makes a cone in the same way. One of its radii may be 0.
  recursive subroutine mf_model_new_cone(centre, axis, radius, top_radius, model, status, message)
    real(c_double), intent(in) :: centre(3)
    real(c_double), intent(in) :: axis(3)
    real(c_double), intent(in) :: radius
    real(c_double), intent(in) :: top_radius
    type(mf_model), intent(out) :: model
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_model_new_cone(centre, axis, radius, top_radius, model%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_model_new_cone

  ! Makes a ball.
  recursive subroutine mf_model_new_sphere(centre, radius, model, status, message)
    real(c_double), intent(in) :: centre(3)
    real(c_double), intent(in) :: radius
    type(mf_model), intent(out) :: model
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_model_new_sphere(centre, radius, model%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_model_new_sphere

  ! Makes a ring about an axis. `radius` leads to the middle of its tube.
  recursive subroutine mf_model_new_torus(centre, axis, radius, tube_radius, model, status, message)
    real(c_double), intent(in) :: centre(3)
    real(c_double), intent(in) :: axis(3)
    real(c_double), intent(in) :: radius
    real(c_double), intent(in) :: tube_radius
    type(mf_model), intent(out) :: model
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_model_new_torus(centre, axis, radius, tube_radius, model%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_model_new_torus

  ! Sweeps a profile in the xy plane along a vector.
  recursive subroutine mf_model_new_extrusion(profile, vector, model, status, message)
    type(mf_profile), intent(in) :: profile
    real(c_double), intent(in) :: vector(3)
    type(mf_model), intent(out) :: model
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_model_new_extrusion(profile%handle, vector, model%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_model_new_extrusion

  ! Turns a profile about the z axis, from x towards y. Its first coordinate is the radius, and its second z.
  recursive subroutine mf_model_new_revolution(profile, degrees, model, status, message)
    type(mf_profile), intent(in) :: profile
    real(c_double), intent(in) :: degrees
    type(mf_model), intent(out) :: model
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_model_new_revolution(profile%handle, degrees, model%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_model_new_revolution

  ! Reads a model file.
  recursive subroutine mf_model_new_from_file(path, model, status, message)
    character(len=*), intent(in) :: path
    type(mf_model), intent(out) :: model
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_model_new_from_file(trim(path) // c_null_char, model%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_model_new_from_file

  ! Copies a model.
  recursive subroutine mf_model_new_copy(original, model, status, message)
    type(mf_model), intent(in) :: original
    type(mf_model), intent(out) :: model
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_model_new_copy(original%handle, model%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_model_new_copy

  ! Frees a model. What was made from it stays usable.
  recursive subroutine mf_model_free(model, status, message)
    type(mf_model), intent(inout) :: model
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_model_free(model%handle)
    if (failed(code, error, status, message)) return
    model%handle = c_null_ptr
  end subroutine mf_model_free

  ! Combines a model with another by MF_UNION, MF_INTERSECTION or MF_DIFFERENCE. The other stays as it is. Sheets
  ! can be united with sheets, and intersected with or cut by solids.
  recursive subroutine mf_model_combine(model, operation, other, status, message)
    type(mf_model), intent(in) :: model
    integer, intent(in) :: operation
    type(mf_model), intent(in) :: other
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_model_combine(model%handle, int(operation, c_int32_t), other%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_model_combine

  ! Shifts a model.
  recursive subroutine mf_model_translate(model, vector, status, message)
    type(mf_model), intent(in) :: model
    real(c_double), intent(in) :: vector(3)
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_model_translate(model%handle, vector, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_model_translate

  ! Turns a model about an axis through a point, by the right-hand rule.
  recursive subroutine mf_model_rotate(model, point, axis, degrees, status, message)
    type(mf_model), intent(in) :: model
    real(c_double), intent(in) :: point(3)
    real(c_double), intent(in) :: axis(3)
    real(c_double), intent(in) :: degrees
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_model_rotate(model%handle, point, axis, degrees, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_model_rotate

  ! Scales a model about the origin, by a factor for each axis.
  recursive subroutine mf_model_scale(model, factors, status, message)
    type(mf_model), intent(in) :: model
    real(c_double), intent(in) :: factors(3)
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_model_scale(model%handle, factors, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_model_scale

  ! Reflects a model in the plane through a point with that normal.
  recursive subroutine mf_model_mirror(model, point, normal, status, message)
    type(mf_model), intent(in) :: model
    real(c_double), intent(in) :: point(3)
    real(c_double), intent(in) :: normal(3)
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_model_mirror(model%handle, point, normal, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_model_mirror

  ! Maps the origin to a point, and the unit vectors to three others.
  recursive subroutine mf_model_transform(model, point, x_axis, y_axis, z_axis, status, message)
    type(mf_model), intent(in) :: model
    real(c_double), intent(in) :: point(3)
    real(c_double), intent(in) :: x_axis(3)
    real(c_double), intent(in) :: y_axis(3)
    real(c_double), intent(in) :: z_axis(3)
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_model_transform(model%handle, point, x_axis, y_axis, z_axis, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_model_transform

  ! Writes MF_OUTSIDE, MF_ON_BOUNDARY or MF_INSIDE for each of points.
  recursive subroutine mf_model_classify(model, coordinates, locations, status, message)
    type(mf_model), intent(in) :: model
    real(c_double), intent(in) :: coordinates(:, :)
    integer, allocatable, intent(out) :: locations(:)
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    integer(c_int32_t), allocatable :: own_locations(:)
    integer :: shortage
    call begin(error)
    if (has_other_rows('coordinates', ubound(coordinates, 1), 3, status, message)) return
    allocate (own_locations(ubound(coordinates, 2, c_int64_t)), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    code = c_model_classify(model%handle, ubound(coordinates, 2, c_int64_t), coordinates, own_locations, error)
    if (failed(code, error, status, message)) return
    allocate (locations(ubound(coordinates, 2, c_int64_t)), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    locations(:) = int(own_locations)
  end subroutine mf_model_classify

  ! Evaluates a solid, and gives its counts. All are 0 if nothing is left of it. `monitor` may be absent.
  recursive subroutine mf_model_get_info(model, info, monitor, status, message)
    type(mf_model), intent(in) :: model
    class(mf_monitor), intent(inout), target, optional :: monitor
    type(mf_model_info), intent(out) :: info
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(monitor_link), target :: link
    type(c_model_info) :: given
    call begin(error)
    given%struct_size = c_sizeof(given)
    code = c_model_get_info(model%handle, monitor_table(monitor, link), given, error)
    if (failed(code, error, status, message)) return
    info%vertex_count = narrowed(given%vertex_count)
    info%edge_count = narrowed(given%edge_count)
    info%face_count = narrowed(given%face_count)
    info%shell_count = narrowed(given%shell_count)
    info%genus = narrowed(given%genus)
    info%ring_count = narrowed(given%ring_count)
  end subroutine mf_model_get_info

  ! Evaluates a model as a part. `options` and `monitor` may be absent. Free the result with mf_geometry_free.
  recursive subroutine mf_geometry_new_from_model(model, geometry, options, monitor, status, message)
    type(mf_model), intent(in) :: model
    type(mf_options), intent(in), optional :: options
    class(mf_monitor), intent(inout), target, optional :: monitor
    type(mf_geometry), intent(out) :: geometry
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(mf_options) :: own_options
    type(monitor_link), target :: link
    call begin(error)
    if (present(options)) own_options = options
    code = c_geometry_new_from_model(model%handle, own_options%handle, monitor_table(monitor, link), geometry%handle, &
        error)
    if (failed(code, error, status, message)) return
  end subroutine mf_geometry_new_from_model

  ! Finds the lines of a part. `options` and `monitor` may be absent. Free the result with mf_reference_free.
  recursive subroutine mf_reference_new(geometry, reference, options, monitor, status, message)
    type(mf_geometry), intent(in) :: geometry
    type(mf_options), intent(in), optional :: options
    class(mf_monitor), intent(inout), target, optional :: monitor
    type(mf_reference), intent(out) :: reference
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(mf_options) :: own_options
    type(monitor_link), target :: link
    call begin(error)
    if (present(options)) own_options = options
    code = c_reference_new(geometry%handle, own_options%handle, monitor_table(monitor, link), reference%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_reference_new

  ! Frees a reference.
  recursive subroutine mf_reference_free(reference, status, message)
    type(mf_reference), intent(inout) :: reference
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_reference_free(reference%handle)
    if (failed(code, error, status, message)) return
    reference%handle = c_null_ptr
  end subroutine mf_reference_free

  ! Gives a reference in figures.
  recursive subroutine mf_reference_get_info(reference, info, status, message)
    type(mf_reference), intent(in) :: reference
    type(mf_reference_info), intent(out) :: info
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(c_reference_info) :: given
    call begin(error)
    given%struct_size = c_sizeof(given)
    code = c_reference_get_info(reference%handle, given, error)
    if (failed(code, error, status, message)) return
    info%line_count = narrowed(given%line_count)
    info%length = given%length
    info%global_edge_value = given%global_edge_value
  end subroutine mf_reference_get_info

  ! Describes one line.
  recursive subroutine mf_reference_get_line(reference, index, info, status, message)
    type(mf_reference), intent(in) :: reference
    integer, intent(in) :: index
    type(mf_line_info), intent(out) :: info
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(c_line_info) :: given
    call begin(error)
    given%struct_size = c_sizeof(given)
    code = c_reference_get_line(reference%handle, int(index, c_int64_t) - 1, given, error)
    if (failed(code, error, status, message)) return
    info%point_count = narrowed(given%point_count)
    info%length = given%length
    info%weight = given%weight
    info%edge = given%edge
    info%has_edge = given%has_edge /= 0
  end subroutine mf_reference_get_line

  ! Writes x, y and z of each point of one line into `coordinates`.
  recursive subroutine mf_reference_get_points(reference, index, coordinates, status, message)
    type(mf_reference), intent(in) :: reference
    integer, intent(in) :: index
    real(c_double), allocatable, intent(out) :: coordinates(:, :)
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(c_line_info) :: sizes
    real(c_double), allocatable :: own_coordinates(:, :)
    integer :: shortage
    call begin(error)
    sizes%struct_size = c_sizeof(sizes)
    if (failed(c_reference_get_line(reference%handle, int(index, c_int64_t) - 1, sizes, error), error, status, &
        message)) return
    allocate (own_coordinates(3, sizes%point_count), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    code = c_reference_get_points(reference%handle, int(index, c_int64_t) - 1, sizes%point_count, own_coordinates, &
        error)
    if (failed(code, error, status, message)) return
    call move_alloc(own_coordinates, coordinates)
  end subroutine mf_reference_get_points

  ! Makes the whole of an edge a line with this weight, whether or not it was one. The usual weight is 1.
  recursive subroutine mf_reference_add_edge(reference, edge, weight, status, message)
    type(mf_reference), intent(in) :: reference
    integer(mf_id), intent(in) :: edge
    real(c_double), intent(in) :: weight
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_reference_add_edge(reference%handle, edge, weight, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_reference_add_edge

  ! Removes the lines along an edge.
  recursive subroutine mf_reference_suppress_edge(reference, edge, status, message)
    type(mf_reference), intent(in) :: reference
    integer(mf_id), intent(in) :: edge
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_reference_suppress_edge(reference%handle, edge, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_reference_suppress_edge

  ! Sets the weight of the lines along an edge.
  recursive subroutine mf_reference_weight_edge(reference, edge, weight, status, message)
    type(mf_reference), intent(in) :: reference
    integer(mf_id), intent(in) :: edge
    real(c_double), intent(in) :: weight
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_reference_weight_edge(reference%handle, edge, weight, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_reference_weight_edge

  ! Adds a line through points, from x, y and z of each.
  recursive subroutine mf_reference_add_polyline(reference, coordinates, weight, status, message)
    type(mf_reference), intent(in) :: reference
    real(c_double), intent(in) :: coordinates(:, :)
    real(c_double), intent(in) :: weight
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    if (has_other_rows('coordinates', ubound(coordinates, 1), 3, status, message)) return
    code = c_reference_add_polyline(reference%handle, ubound(coordinates, 2, c_int64_t), coordinates, weight, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_reference_add_polyline

  ! Removes every line, so that the caller can supply the whole reference.
  recursive subroutine mf_reference_clear(reference, status, message)
    type(mf_reference), intent(in) :: reference
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_reference_clear(reference%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_reference_clear

  ! Has the built-in mesher put edges along the whole of an edge, and no node of them beside it.
  recursive subroutine mf_reference_keep_edge(reference, edge, status, message)
    type(mf_reference), intent(in) :: reference
    integer(mf_id), intent(in) :: edge
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_reference_keep_edge(reference%handle, edge, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_reference_keep_edge

  ! Has the built-in mesher put a node exactly at a point, given as x, y and z, which lies within 0.1 L of the part.
  recursive subroutine mf_reference_fix_point(reference, point, status, message)
    type(mf_reference), intent(in) :: reference
    real(c_double), intent(in) :: point(3)
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_reference_fix_point(reference%handle, point, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_reference_fix_point

  ! Has the built-in mesher use another size on a face, from 0.01 L to 10 L.
  recursive subroutine mf_reference_size_face(reference, face, size, status, message)
    type(mf_reference), intent(in) :: reference
    integer(mf_id), intent(in) :: face
    real(c_double), intent(in) :: size
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_reference_size_face(reference%handle, face, size, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_reference_size_face

  ! Has the built-in mesher use another size along an edge, from 0.01 L to 10 L.
  recursive subroutine mf_reference_size_edge(reference, edge, size, status, message)
    type(mf_reference), intent(in) :: reference
    integer(mf_id), intent(in) :: edge
    real(c_double), intent(in) :: size
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_reference_size_edge(reference%handle, edge, size, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_reference_size_edge

  ! Has the built-in mesher use another size, from 0.01 L to 10 L, within a radius of a centre given as x, y and z.
  recursive subroutine mf_reference_size_near(reference, centre, radius, size, status, message)
    type(mf_reference), intent(in) :: reference
    real(c_double), intent(in) :: centre(3)
    real(c_double), intent(in) :: radius
    real(c_double), intent(in) :: size
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_reference_size_near(reference%handle, centre, radius, size, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_reference_size_near

  ! Applies a reference file, all of it or none.
  recursive subroutine mf_reference_edit_from_file(reference, path, status, message)
    type(mf_reference), intent(in) :: reference
    character(len=*), intent(in) :: path
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_reference_edit_from_file(reference%handle, trim(path) // c_null_char, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_reference_edit_from_file

  ! Writes the lines as a reference file (.toml), or as segments (.vtk, .vtu, .msh, .bdf).
  recursive subroutine mf_reference_write(reference, path, status, message)
    type(mf_reference), intent(in) :: reference
    character(len=*), intent(in) :: path
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_reference_write(reference%handle, trim(path) // c_null_char, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_reference_write

  ! Meshes a part and computes its first modes, under the options "modal.*". `options` and `monitor` may be absent.
  recursive subroutine mf_modes_new(geometry, modes, options, monitor, status, message)
    type(mf_geometry), intent(in) :: geometry
    type(mf_options), intent(in), optional :: options
    class(mf_monitor), intent(inout), target, optional :: monitor
    type(mf_modes), intent(out) :: modes
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(mf_options) :: own_options
    type(monitor_link), target :: link
    call begin(error)
    if (present(options)) own_options = options
    code = c_modes_new(geometry%handle, own_options%handle, monitor_table(monitor, link), modes%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_modes_new

  ! Takes a host's own modes from any shell mesh of the part: the node fields "mode_1", "mode_2" and so on, at any
  ! scale. Each holds three translations, which three rotations may follow. `options` and `monitor` may be absent.
  recursive subroutine mf_modes_new_from_mesh(geometry, mesh, modes, options, monitor, status, message)
    type(mf_geometry), intent(in) :: geometry
    type(mf_mesh), intent(in) :: mesh
    type(mf_options), intent(in), optional :: options
    class(mf_monitor), intent(inout), target, optional :: monitor
    type(mf_modes), intent(out) :: modes
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(mf_options) :: own_options
    type(monitor_link), target :: link
    call begin(error)
    if (present(options)) own_options = options
    code = c_modes_new_from_mesh(geometry%handle, mesh%handle, own_options%handle, monitor_table(monitor, link), &
        modes%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_modes_new_from_mesh

  ! Frees modes.
  recursive subroutine mf_modes_free(modes, status, message)
    type(mf_modes), intent(inout) :: modes
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_modes_free(modes%handle)
    if (failed(code, error, status, message)) return
    modes%handle = c_null_ptr
  end subroutine mf_modes_free

  ! Counts the modes.
  recursive subroutine mf_modes_get_info(modes, info, status, message)
    type(mf_modes), intent(in) :: modes
    type(mf_modes_info), intent(out) :: info
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(c_modes_info) :: given
    call begin(error)
    given%struct_size = c_sizeof(given)
    code = c_modes_get_info(modes%handle, given, error)
    if (failed(code, error, status, message)) return
    info%mode_count = narrowed(given%mode_count)
  end subroutine mf_modes_get_info

  ! Writes the cycles per unit of time of each mode to `frequencies`.
  recursive subroutine mf_modes_get_frequencies(modes, frequencies, status, message)
    type(mf_modes), intent(in) :: modes
    real(c_double), allocatable, intent(out) :: frequencies(:)
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(c_modes_info) :: sizes
    real(c_double), allocatable :: own_frequencies(:)
    integer :: shortage
    call begin(error)
    sizes%struct_size = c_sizeof(sizes)
    if (failed(c_modes_get_info(modes%handle, sizes, error), error, status, message)) return
    allocate (own_frequencies(sizes%mode_count), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    code = c_modes_get_frequencies(modes%handle, sizes%mode_count, own_frequencies, error)
    if (failed(code, error, status, message)) return
    call move_alloc(own_frequencies, frequencies)
  end subroutine mf_modes_get_frequencies

  ! Copies the mesh, with the node fields "mode_1", "rotation_1" and so on. Free the result with mf_mesh_free.
  recursive subroutine mf_modes_get_mesh(modes, mesh, status, message)
    type(mf_modes), intent(in) :: modes
    type(mf_mesh), intent(out) :: mesh
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_modes_get_mesh(modes%handle, mesh%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_modes_get_mesh

  ! Weights the lines by how much they matter to the modes, and if the option "modal.use" is "choose" drops those
  ! that matter little. The caller's edits stand. `options` and `monitor` may be absent.
  recursive subroutine mf_reference_weight_by_modes(reference, modes, options, monitor, status, message)
    type(mf_reference), intent(in) :: reference
    type(mf_modes), intent(in) :: modes
    type(mf_options), intent(in), optional :: options
    class(mf_monitor), intent(inout), target, optional :: monitor
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(mf_options) :: own_options
    type(monitor_link), target :: link
    call begin(error)
    if (present(options)) own_options = options
    code = c_reference_weight_by_modes(reference%handle, modes%handle, own_options%handle, monitor_table(monitor, &
        link), error)
    if (failed(code, error, status, message)) return
  end subroutine mf_reference_weight_by_modes

  ! Makes a study with its own copies of the three. absent `criteria` are the preset "crash", absent `options` the
  ! defaults. Free it with mf_study_free.
  recursive subroutine mf_study_new(reference, study, criteria, options, status, message)
    type(mf_reference), intent(in) :: reference
    type(mf_criteria), intent(in), optional :: criteria
    type(mf_options), intent(in), optional :: options
    type(mf_study), intent(out) :: study
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(mf_criteria) :: own_criteria
    type(mf_options) :: own_options
    call begin(error)
    if (present(criteria)) own_criteria = criteria
    if (present(options)) own_options = options
    code = c_study_new(reference%handle, own_criteria%handle, own_options%handle, study%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_study_new

  ! Frees a study.
  recursive subroutine mf_study_free(study, status, message)
    type(mf_study), intent(inout) :: study
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_study_free(study%handle)
    if (failed(code, error, status, message)) return
    study%handle = c_null_ptr
  end subroutine mf_study_free

  ! Adds a copy of a mesh as a candidate. Supplied meshes come first in the list, and are always scored.
  recursive subroutine mf_study_add_mesh(study, name, mesh, status, message)
    type(mf_study), intent(in) :: study
    character(len=*), intent(in) :: name
    type(mf_mesh), intent(in) :: mesh
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_study_add_mesh(study%handle, trim(name) // c_null_char, mesh%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_study_add_mesh

  ! Adds a copy of a mesher, whose callback and user pointer must be valid whenever the study runs. The meshers take
  ! turns until they have made the option "candidates" together.
  recursive subroutine mf_study_add_mesher(study, mesher, status, message)
    type(mf_study), intent(in) :: study
    type(mf_mesher), intent(in) :: mesher
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_study_add_mesher(study%handle, mesher%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_study_add_mesher

  ! Adds a program as a mesher: "gmsh", "netgen", or the path of a mesher file, which ends in ".toml". `part` is the
  ! file that the geometry was read from. If it is absent, and for a mid-surface, the program gets STL. The program
  ! runs once for each candidate as a child process, which is ended and reaped before the run returns.
  recursive subroutine mf_study_add_external(study, mesher, part, status, message)
    type(mf_study), intent(in) :: study
    character(len=*), intent(in) :: mesher
    character(len=*), intent(in), optional :: part
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    character(kind=c_char), allocatable, target :: own_part(:)
    call begin(error)
    code = c_study_add_external(study%handle, trim(mesher) // c_null_char, optional_text(part, own_part), error)
    if (failed(code, error, status, message)) return
  end subroutine mf_study_add_external

  ! Has each run keep its candidates in a folder, and begin with those that are there. A run fails, and changes
  ! nothing there, if they are of another part, other options or other meshers.
  recursive subroutine mf_study_store_in(study, folder, status, message)
    type(mf_study), intent(in) :: study
    character(len=*), intent(in) :: folder
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_study_store_in(study%handle, trim(folder) // c_null_char, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_study_store_in

  ! Makes and scores the candidates, in place of those of an earlier run. `monitor` may be absent. It succeeds even
  ! if no candidate is valid. After an error, and after cancelling, the finished candidates remain.
  recursive subroutine mf_study_run(study, monitor, status, message)
    type(mf_study), intent(in) :: study
    class(mf_monitor), intent(inout), target, optional :: monitor
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(monitor_link), target :: link
    call begin(error)
    code = c_study_run(study%handle, monitor_table(monitor, link), error)
    if (failed(code, error, status, message)) return
  end subroutine mf_study_run

  ! Gives the outcome of the last run.
  recursive subroutine mf_study_get_info(study, info, status, message)
    type(mf_study), intent(in) :: study
    type(mf_study_info), intent(out) :: info
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(c_study_info) :: given
    call begin(error)
    given%struct_size = c_sizeof(given)
    code = c_study_get_info(study%handle, given, error)
    if (failed(code, error, status, message)) return
    info%candidate_count = narrowed(given%candidate_count)
    info%selected = narrowed(given%selected + 1)
    info%ending = int(given%ending)
    info%reused_count = narrowed(given%reused_count)
    info%stage_count = narrowed(given%stage_count)
  end subroutine mf_study_get_info

  ! Gives the time that the last run spent in one stage.
  recursive subroutine mf_study_get_stage(study, index, info, status, message)
    type(mf_study), intent(in) :: study
    integer, intent(in) :: index
    type(mf_stage_info), intent(out) :: info
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(c_stage_info) :: given
    call begin(error)
    given%struct_size = c_sizeof(given)
    code = c_study_get_stage(study%handle, int(index, c_int64_t) - 1, given, error)
    if (failed(code, error, status, message)) return
    info%seconds = given%seconds
    call take_text(given%name, info%name)
  end subroutine mf_study_get_stage

  ! Describes one candidate.
  recursive subroutine mf_study_get_candidate(study, candidate, info, status, message)
    type(mf_study), intent(in) :: study
    integer, intent(in) :: candidate
    type(mf_candidate_info), intent(out) :: info
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(c_candidate_info) :: given
    call begin(error)
    given%struct_size = c_sizeof(given)
    code = c_study_get_candidate(study%handle, int(candidate, c_int64_t) - 1, given, error)
    if (failed(code, error, status, message)) return
    info%sdg = given%sdg
    info%sde = given%sde
    info%distance = given%distance
    info%element_count = narrowed(given%element_count)
    info%failed_count = narrowed(given%failed_count)
    info%flagged_count = narrowed(given%flagged_count)
    info%parameter_count = narrowed(given%parameter_count)
    info%valid = given%valid /= 0
    info%on_front = given%on_front /= 0
    call take_text(given%source, info%source)
    call take_text(given%reason, info%reason)
  end subroutine mf_study_get_candidate

  ! Gives one of the parameters that a candidate was made with.
  recursive subroutine mf_study_get_parameter(study, candidate, index, info, status, message)
    type(mf_study), intent(in) :: study
    integer, intent(in) :: candidate
    integer, intent(in) :: index
    type(mf_parameter_info), intent(out) :: info
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(c_parameter_info) :: given
    call begin(error)
    given%struct_size = c_sizeof(given)
    code = c_study_get_parameter(study%handle, int(candidate, c_int64_t) - 1, int(index, c_int64_t) - 1, given, error)
    if (failed(code, error, status, message)) return
    info%value = given%value
    call take_text(given%name, info%name)
  end subroutine mf_study_get_parameter

  ! Makes a copy of a candidate's mesh. Free it with mf_mesh_free. Meshes off the front are kept only if the option
  ! "study.keep" is "all".
  recursive subroutine mf_study_get_mesh(study, candidate, mesh, status, message)
    type(mf_study), intent(in) :: study
    integer, intent(in) :: candidate
    type(mf_mesh), intent(out) :: mesh
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_study_get_mesh(study%handle, int(candidate, c_int64_t) - 1, mesh%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_study_get_mesh

  ! Writes each element's condensed deviation, and its bits MF_FLAGGED and MF_FAILED.
  recursive subroutine mf_study_get_element_scores(study, candidate, values, marks, status, message)
    type(mf_study), intent(in) :: study
    integer, intent(in) :: candidate
    real(c_double), allocatable, intent(out) :: values(:)
    integer, allocatable, intent(out) :: marks(:)
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(c_candidate_info) :: sizes
    real(c_double), allocatable :: own_values(:)
    integer :: shortage
    integer(c_int32_t), allocatable :: own_marks(:)
    call begin(error)
    sizes%struct_size = c_sizeof(sizes)
    if (failed(c_study_get_candidate(study%handle, int(candidate, c_int64_t) - 1, sizes, error), error, status, &
        message)) return
    allocate (own_values(sizes%element_count), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    allocate (own_marks(sizes%element_count), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    code = c_study_get_element_scores(study%handle, int(candidate, c_int64_t) - 1, sizes%element_count, own_values, &
        own_marks, error)
    if (failed(code, error, status, message)) return
    call move_alloc(own_values, values)
    allocate (marks(sizes%element_count), stat=shortage)
    if (lacks_memory(shortage, status, message)) return
    marks(:) = int(own_marks)
  end subroutine mf_study_get_element_scores

  ! Writes a candidate's mesh like mf_mesh_write, under the study's options, with the elements' scores where the
  ! format can hold them. `monitor` may be absent.
  recursive subroutine mf_study_write_mesh(study, candidate, path, monitor, status, message)
    type(mf_study), intent(in) :: study
    integer, intent(in) :: candidate
    character(len=*), intent(in) :: path
    class(mf_monitor), intent(inout), target, optional :: monitor
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(monitor_link), target :: link
    call begin(error)
    code = c_study_write_mesh(study%handle, int(candidate, c_int64_t) - 1, trim(path) // c_null_char, &
        monitor_table(monitor, link), error)
    if (failed(code, error, status, message)) return
  end subroutine mf_study_write_mesh

  ! Makes a check of a candidate's mesh as the study judges it, to tell which limits its elements break. Free it
  ! with mf_check_free.
  recursive subroutine mf_study_get_check(study, candidate, check, status, message)
    type(mf_study), intent(in) :: study
    integer, intent(in) :: candidate
    type(mf_check), intent(out) :: check
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_study_get_check(study%handle, int(candidate, c_int64_t) - 1, check%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_study_get_check

  ! Estimates the error of the solution in the field `name`, under the options "adapt.*". Sets the field "error" on
  ! the elements, and on the nodes the "size" or the "metric" that mf_mesh_new_remeshed takes, in place of both.
  ! `options` and `monitor` may be absent.
  recursive subroutine mf_mesh_estimate(mesh, name, info, options, monitor, status, message)
    type(mf_mesh), intent(in) :: mesh
    character(len=*), intent(in) :: name
    type(mf_options), intent(in), optional :: options
    class(mf_monitor), intent(inout), target, optional :: monitor
    type(mf_estimate_info), intent(out) :: info
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(mf_options) :: own_options
    type(monitor_link), target :: link
    type(c_estimate_info) :: given
    call begin(error)
    if (present(options)) own_options = options
    given%struct_size = c_sizeof(given)
    code = c_mesh_estimate(mesh%handle, trim(name) // c_null_char, own_options%handle, monitor_table(monitor, link), &
        given, error)
    if (failed(code, error, status, message)) return
    info%error = given%error
    info%relative = given%relative
    info%element_count = narrowed(given%element_count)
  end subroutine mf_mesh_estimate

  ! Makes triangles or tetrahedra to the field "size" or "metric" of `source`, with its boundaries, parts, sets and
  ! fields. New nodes go onto `part`, or without one onto a smooth surface through the old nodes. `part`, `options`
  ! and `monitor` may be absent. Free the result with mf_mesh_free.
  recursive subroutine mf_mesh_new_remeshed(source, mesh, part, options, monitor, status, message)
    type(mf_mesh), intent(in) :: source
    type(mf_geometry), intent(in), optional :: part
    type(mf_options), intent(in), optional :: options
    class(mf_monitor), intent(inout), target, optional :: monitor
    type(mf_mesh), intent(out) :: mesh
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(mf_geometry) :: own_part
    type(mf_options) :: own_options
    type(monitor_link), target :: link
    call begin(error)
    if (present(part)) own_part = part
    if (present(options)) own_options = options
    code = c_mesh_new_remeshed(source%handle, own_part%handle, own_options%handle, monitor_table(monitor, link), &
        mesh%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_mesh_new_remeshed

  ! Refines `source` under the options "refine.*", and keeps its nodes, parts, sets and fields. `marked` names a
  ! set, or a field that is above 0 where it is to be refined; without it all is. New nodes go onto `part`.
  ! `marked`, `part`, `options` and `monitor` may be absent. Free the result with mf_mesh_free.
  recursive subroutine mf_mesh_new_refined(source, mesh, marked, part, options, monitor, status, message)
    type(mf_mesh), intent(in) :: source
    character(len=*), intent(in), optional :: marked
    type(mf_geometry), intent(in), optional :: part
    type(mf_options), intent(in), optional :: options
    class(mf_monitor), intent(inout), target, optional :: monitor
    type(mf_mesh), intent(out) :: mesh
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    character(kind=c_char), allocatable, target :: own_marked(:)
    type(mf_geometry) :: own_part
    type(mf_options) :: own_options
    type(monitor_link), target :: link
    call begin(error)
    if (present(part)) own_part = part
    if (present(options)) own_options = options
    code = c_mesh_new_refined(source%handle, optional_text(marked, own_marked), own_part%handle, own_options%handle, &
        monitor_table(monitor, link), mesh%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_mesh_new_refined

  ! One step of the damage in the field `name`, under the options "damage.*": refines, removes the failed elements
  ! and the chips, smooths the new boundary, remeshes round it, and carries all fields over. `options` and `monitor`
  ! may be absent. Free the result with mf_mesh_free.
  recursive subroutine mf_mesh_new_damaged(source, name, mesh, options, monitor, status, message)
    type(mf_mesh), intent(in) :: source
    character(len=*), intent(in) :: name
    type(mf_options), intent(in), optional :: options
    class(mf_monitor), intent(inout), target, optional :: monitor
    type(mf_mesh), intent(out) :: mesh
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(mf_options) :: own_options
    type(monitor_link), target :: link
    call begin(error)
    if (present(options)) own_options = options
    code = c_mesh_new_damaged(source%handle, trim(name) // c_null_char, own_options%handle, monitor_table(monitor, &
        link), mesh%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_mesh_new_damaged

  ! Makes two triangles on each Bézier patch of a part, as a start for mf_mesh_new_refined. Every face must be a
  ! whole NURBS surface that the host gave exactly. Free the result with mf_mesh_free.
  recursive subroutine mf_mesh_new_from_patches(geometry, mesh, status, message)
    type(mf_geometry), intent(in) :: geometry
    type(mf_mesh), intent(out) :: mesh
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    call begin(error)
    code = c_mesh_new_from_patches(geometry%handle, mesh%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_mesh_new_from_patches

  ! Has the built-in mesher follow the field "size" or "metric" on the nodes of `background`, and has all elements
  ! judged in it. Of several, the smallest size in each direction counts. The candidates of an earlier run go.
  ! `monitor` may be absent.
  recursive subroutine mf_study_add_sizes(study, background, monitor, status, message)
    type(mf_study), intent(in) :: study
    type(mf_mesh), intent(in) :: background
    class(mf_monitor), intent(inout), target, optional :: monitor
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(monitor_link), target :: link
    call begin(error)
    code = c_study_add_sizes(study%handle, background%handle, monitor_table(monitor, link), error)
    if (failed(code, error, status, message)) return
  end subroutine mf_study_add_sizes

  ! As mf_check_new, but in the field "size" or "metric" of `background`.
  recursive subroutine mf_check_new_with_sizes(mesh, background, check, criteria, options, status, message)
    type(mf_mesh), intent(in) :: mesh
    type(mf_mesh), intent(in) :: background
    type(mf_criteria), intent(in), optional :: criteria
    type(mf_options), intent(in), optional :: options
    type(mf_check), intent(out) :: check
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(mf_criteria) :: own_criteria
    type(mf_options) :: own_options
    call begin(error)
    if (present(criteria)) own_criteria = criteria
    if (present(options)) own_options = options
    code = c_check_new_with_sizes(mesh%handle, background%handle, own_criteria%handle, own_options%handle, &
        check%handle, error)
    if (failed(code, error, status, message)) return
  end subroutine mf_check_new_with_sizes

  ! Writes the last run as one page that needs no network (.html), or its Pareto diagram alone (.svg). The study's
  ! options "report.*" and "draw.*" apply. `monitor` may be absent.
  recursive subroutine mf_study_write_report(study, path, monitor, status, message)
    type(mf_study), intent(in) :: study
    character(len=*), intent(in) :: path
    class(mf_monitor), intent(inout), target, optional :: monitor
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(monitor_link), target :: link
    call begin(error)
    code = c_study_write_report(study%handle, trim(path) // c_null_char, monitor_table(monitor, link), error)
    if (failed(code, error, status, message)) return
  end subroutine mf_study_write_report

  ! Does what mf_study_write_report does for a study in a folder, under the options of its last run. It needs
  ! nothing but the folder. `monitor` may be absent.
  recursive subroutine mf_study_write_stored_report(folder, path, monitor, status, message)
    character(len=*), intent(in) :: folder
    character(len=*), intent(in) :: path
    class(mf_monitor), intent(inout), target, optional :: monitor
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(monitor_link), target :: link
    call begin(error)
    code = c_study_write_stored_report(trim(folder) // c_null_char, trim(path) // c_null_char, monitor_table(monitor, &
        link), error)
    if (failed(code, error, status, message)) return
  end subroutine mf_study_write_stored_report

  ! Writes the mesh and its failures as one page that needs no network (.html). The options "report.*" and "draw.*"
  ! that the check was made with apply. `monitor` may be absent.
  recursive subroutine mf_check_write_report(check, path, monitor, status, message)
    type(mf_check), intent(in) :: check
    character(len=*), intent(in) :: path
    class(mf_monitor), intent(inout), target, optional :: monitor
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(monitor_link), target :: link
    call begin(error)
    code = c_check_write_report(check%handle, trim(path) // c_null_char, monitor_table(monitor, link), error)
    if (failed(code, error, status, message)) return
  end subroutine mf_check_write_report

  ! Draws the edges and outlines as SVG, without the hidden ones. The options "draw.*" and "report.title" apply.
  ! `options` and `monitor` may be absent.
  recursive subroutine mf_geometry_write_drawing(geometry, path, options, monitor, status, message)
    type(mf_geometry), intent(in) :: geometry
    character(len=*), intent(in) :: path
    type(mf_options), intent(in), optional :: options
    class(mf_monitor), intent(inout), target, optional :: monitor
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(mf_options) :: own_options
    type(monitor_link), target :: link
    call begin(error)
    if (present(options)) own_options = options
    code = c_geometry_write_drawing(geometry%handle, trim(path) // c_null_char, own_options%handle, &
        monitor_table(monitor, link), error)
    if (failed(code, error, status, message)) return
  end subroutine mf_geometry_write_drawing

  ! Draws the part like mf_geometry_write_drawing, and the lines over it, the wider the more they weigh.
  recursive subroutine mf_reference_write_drawing(reference, path, options, monitor, status, message)
    type(mf_reference), intent(in) :: reference
    character(len=*), intent(in) :: path
    type(mf_options), intent(in), optional :: options
    class(mf_monitor), intent(inout), target, optional :: monitor
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(mf_options) :: own_options
    type(monitor_link), target :: link
    call begin(error)
    if (present(options)) own_options = options
    code = c_reference_write_drawing(reference%handle, trim(path) // c_null_char, own_options%handle, &
        monitor_table(monitor, link), error)
    if (failed(code, error, status, message)) return
  end subroutine mf_reference_write_drawing

  ! Draws the edges of the shells, and of the free faces of solids, like mf_geometry_write_drawing.
  recursive subroutine mf_mesh_write_drawing(mesh, path, options, monitor, status, message)
    type(mf_mesh), intent(in) :: mesh
    character(len=*), intent(in) :: path
    type(mf_options), intent(in), optional :: options
    class(mf_monitor), intent(inout), target, optional :: monitor
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    type(c_error) :: error
    integer(c_int32_t) :: code
    type(mf_options) :: own_options
    type(monitor_link), target :: link
    call begin(error)
    if (present(options)) own_options = options
    code = c_mesh_write_drawing(mesh%handle, trim(path) // c_null_char, own_options%handle, monitor_table(monitor, &
        link), error)
    if (failed(code, error, status, message)) return
  end subroutine mf_mesh_write_drawing

  ! Statuses and messages.

  recursive subroutine begin(error)
    type(c_error), intent(out) :: error
    error%struct_size = c_sizeof(error)
    error%status = MF_OK
    error%message(1) = c_null_char
  end subroutine begin

  recursive logical function refused(condition, code, words, status, message)
    logical, intent(in) :: condition
    integer, intent(in) :: code
    character(len=*), intent(in) :: words
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    refused = condition
    if (present(status)) status = merge(code, MF_OK, condition)
    if (present(message)) message = words(:merge(len(words), 0, condition))
  end function refused

  recursive logical function failed(code, error, status, message)
    integer(c_int32_t), intent(in) :: code
    type(c_error), intent(in) :: error
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    character(len=:), allocatable :: words
    call take_text(error%message, words)
    ! The functions that free have no message of their own.
    if (code == MF_BUSY .and. words == '') words = 'the object is in use by a call that has not returned'
    if (code == MF_BAD_ARGUMENT .and. words == '') words = 'the object is not the caller''s to free'
    if (code == MF_BAD_ARGUMENT) call count_from_one(words)
    failed = refused(code /= MF_OK, int(code), words, status, message)
  end function failed

  ! "there is no line 4; there are 4, counted from 0" is about Fortran's line 5.
  recursive subroutine count_from_one(words)
    character(len=:), allocatable, intent(inout) :: words
    character(len=24) :: digits
    integer(c_int64_t) :: number
    integer :: first, last, place
    if (index(words, 'there is no ') /= 1 .or. index(words, 'counted from 0') /= len(words) - 13) return
    last = index(words, ';') - 1
    first = index(words(:last), ' ', back=.true.) + 1
    ! Internal input and output would be illegal while the caller is within an output statement.
    number = 0
    do place = verify(words(first:), '-') + first - 1, last
      number = 10 * number + (iachar(words(place:place)) - iachar('0'))
    end do
    call take_digits(merge(-number, number, words(first:first) == '-') + 1, digits)
    words = words(:first - 1) // trim(digits) // words(last + 1:len(words) - 1) // '1'
  end subroutine count_from_one

  recursive subroutine take_digits(number, digits)
    integer(c_int64_t), intent(in) :: number
    character(len=24), intent(out) :: digits
    integer(c_int64_t) :: rest
    digits = ''
    rest = abs(number)
    do while (rest > 0 .or. digits == '')
      digits = achar(iachar('0') + int(mod(rest, 10_c_int64_t))) // digits(:23)
      rest = rest / 10
    end do
    if (number < 0) digits = '-' // digits(:23)
  end subroutine take_digits

  recursive logical function lacks_memory(shortage, status, message)
    integer, intent(in) :: shortage
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    lacks_memory = refused(shortage /= 0, MF_LIMIT, 'not enough memory for arrays of this size', status, message)
  end function lacks_memory

  recursive logical function has_other_rows(name, rows, wanted, status, message)
    character(len=*), intent(in) :: name
    integer, intent(in) :: rows, wanted
    integer, intent(out), optional :: status
    character(len=*), intent(out), optional :: message
    character(len=24) :: digits(2)
    call take_digits(int(rows, c_int64_t), digits(1))
    call take_digits(int(wanted, c_int64_t), digits(2))
    has_other_rows = refused(rows /= wanted, MF_BAD_ARGUMENT, &
        'the first extent of ' // name // ' is ' // trim(digits(1)) // '; it must be ' // digits(2), status, message)
  end function has_other_rows

  ! Values between the two languages.

  elemental integer function narrowed(number)
    integer(c_int64_t), intent(in) :: number
    narrowed = int(min(number, int(huge(0), c_int64_t)))
  end function narrowed

  recursive subroutine take_text(letters, text)
    character(kind=c_char), intent(in) :: letters(*)
    character(len=:), allocatable, intent(out) :: text
    integer :: length, place
    length = 0
    do while (letters(length + 1) /= c_null_char)
      length = length + 1
    end do
    allocate (character(len=length) :: text)
    do place = 1, length
      text(place:place) = letters(place)
    end do
  end subroutine take_text

  recursive subroutine give_text(text, letters, capacity)
    character(len=*), intent(in) :: text
    character(kind=c_char), intent(inout) :: letters(*)
    integer, intent(in) :: capacity
    integer :: place
    do place = 1, min(len_trim(text), capacity - 1)
      letters(place) = text(place:place)
    end do
    letters(place) = c_null_char
  end subroutine give_text

  recursive type(c_ptr) function optional_text(text, letters)
    character(len=*), intent(in), optional :: text
    character(kind=c_char), allocatable, target, intent(out) :: letters(:)
    optional_text = c_null_ptr
    if (.not. present(text)) return
    allocate (letters(len_trim(text) + 1))
    call give_text(text, letters, size(letters))
    optional_text = c_loc(letters)
  end function optional_text

  ! Keeps compilers from warning of an argument that a default procedure has no use for.
  pure subroutine ignore(number)
    integer, intent(in) :: number
    if (number < 0) return
  end subroutine ignore

  ! The monitor.

  recursive type(c_monitor) function monitor_table(watcher, link) result(monitor)
    class(mf_monitor), intent(inout), target, optional :: watcher
    type(monitor_link), intent(inout), target :: link
    monitor%struct_size = c_sizeof(monitor)
    if (.not. present(watcher)) return
    link%monitor => watcher
    monitor%user = c_loc(link)
    monitor%progress = c_funloc(on_progress)
    monitor%log = c_funloc(on_log)
  end function monitor_table

  subroutine no_progress(self, stage, done, total, cancel)
    class(mf_monitor), intent(inout) :: self
    character(len=*), intent(in) :: stage
    integer, intent(in) :: done, total
    logical, intent(inout) :: cancel
    call ignore(storage_size(self) + len(stage) + storage_size(done) + storage_size(total) + storage_size(cancel))
  end subroutine no_progress

  subroutine no_log(self, message)
    class(mf_monitor), intent(inout) :: self
    character(len=*), intent(in) :: message
    call ignore(storage_size(self) + len(message))
  end subroutine no_log

  recursive function on_progress(user, stage, done, total) result(code) bind(C, name='')
    type(c_ptr), value :: user
    character(kind=c_char), intent(in) :: stage(*)
    integer(c_int64_t), value :: done, total
    integer(c_int32_t) :: code
    type(monitor_link), pointer :: link
    character(len=:), allocatable :: words
    logical :: cancel
    call c_f_pointer(user, link)
    call take_text(stage, words)
    cancel = .false.
    call link%monitor%progress(words, narrowed(done), narrowed(total), cancel)
    code = merge(1_c_int32_t, 0_c_int32_t, cancel)
  end function on_progress

  recursive subroutine on_log(user, message) bind(C, name='')
    type(c_ptr), value :: user
    character(kind=c_char), intent(in) :: message(*)
    type(monitor_link), pointer :: link
    character(len=:), allocatable :: words
    call c_f_pointer(user, link)
    call take_text(message, words)
    call link%monitor%log(words)
  end subroutine on_log

  ! The mesher.

  recursive function on_mesher_callback(user, size, values, mesh, error) result(code) bind(C, name='')
    type(c_ptr), value :: user, mesh
    real(c_double), value :: size
    real(c_double), intent(in) :: values(*)
    type(c_error), intent(inout) :: error
    integer(c_int32_t) :: code
    type(mesher_link), pointer :: link
    character(len=ubound(error%message, 1)) :: message
    integer :: status
    call c_f_pointer(user, link)
    status = MF_OK
    message = ''
    call link%mesher%mesh(size, values, mf_mesh(mesh), status, message)
    call give_text(message, error%message, len(message))
    code = int(status, c_int32_t)
  end function on_mesher_callback

  ! The function for sizes.

  recursive function on_size_callback(user, point, size, metric, error) result(code) bind(C, name='')
    type(c_ptr), value :: user
    real(c_double), intent(in) :: point(3)
    real(c_double), intent(inout) :: size, metric(6)
    type(c_error), intent(inout) :: error
    integer(c_int32_t) :: code
    type(sizes_link), pointer :: link
    character(len=ubound(error%message, 1)) :: message
    integer :: status
    call c_f_pointer(user, link)
    status = MF_OK
    message = ''
    call link%sizes%at(point, size, metric, status, message)
    call give_text(message, error%message, len(message))
    code = int(status, c_int32_t)
  end function on_size_callback

  ! The host's geometry.

  recursive subroutine host_fail(self, reason)
    class(mf_host), intent(inout) :: self
    character(len=*), intent(in) :: reason
    self%link%code = MF_CALLBACK_FAILED
    self%link%reason = reason
  end subroutine host_fail

  recursive subroutine host_no_answer(self)
    class(mf_host), intent(inout) :: self
    self%link%code = MF_UNAVAILABLE
  end subroutine host_no_answer

  ! Ready for a callback.
  recursive function host_link_at(user) result(link)
    type(c_ptr), intent(in) :: user
    type(host_link), pointer :: link
    call c_f_pointer(user, link)
    link%code = MF_OK
  end function host_link_at

  recursive subroutine on_describe_failure(user, text, capacity) bind(C, name='')
    type(c_ptr), value :: user
    character(kind=c_char), intent(inout) :: text(*)
    integer(c_int64_t), value :: capacity
    type(host_link), pointer :: link
    link => host_link_at(user)
    call give_text(link%reason, text, narrowed(capacity))
  end subroutine on_describe_failure

  ! An array of the wrong size is left out, which the library reports.
  recursive subroutine give_exact(link, exact)
    type(host_link), intent(in), target :: link
    type(c_exact), intent(inout) :: exact
    exact%struct_size = min(exact%struct_size, c_sizeof(exact))
    exact%kind = int(link%exact%kind, c_int32_t)
    exact%origin = link%exact%origin
    exact%axes = reshape(link%exact%axes, [9])
    exact%a = link%exact%a
    exact%b = link%exact%b
    exact%degrees = int(link%exact%degrees, c_int32_t)
    if (.not. allocated(link%exact%points)) return
    if (size(link%exact%points, 1) /= 4 .or. size(link%exact%points) == 0) return
    exact%counts = int([size(link%exact%points, 2), size(link%exact%points, 3)], c_int32_t)
    exact%points = c_loc(link%exact%points)
    exact%knots(1) = knots_for(link%exact%u_knots, int(exact%counts(1) + exact%degrees(1) + 1))
    exact%knots(2) = knots_for(link%exact%v_knots, int(exact%counts(2) + exact%degrees(2) + 1))
  end subroutine give_exact

  recursive type(c_ptr) function knots_for(knots, wanted)
    real(c_double), allocatable, target, intent(in) :: knots(:)
    integer, intent(in) :: wanted
    knots_for = c_null_ptr
    if (.not. allocated(knots)) return
    if (size(knots) == wanted .and. wanted > 0) knots_for = c_loc(knots)
  end function knots_for

  subroutine no_vertex(self, vertex, info)
    class(mf_host), intent(inout) :: self
    integer(mf_id), intent(in) :: vertex
    type(mf_vertex), intent(out) :: info
    call self%no_answer()
    call ignore(storage_size(vertex))
    info = mf_vertex()
  end subroutine no_vertex

  subroutine no_surface_derivatives(self, face, u, v, du, dv)
    class(mf_host), intent(inout) :: self
    integer(mf_id), intent(in) :: face
    real(c_double), intent(in) :: u
    real(c_double), intent(in) :: v
    real(c_double), intent(out) :: du(3)
    real(c_double), intent(out) :: dv(3)
    call self%no_answer()
    call ignore(storage_size(face))
    call ignore(storage_size(u))
    call ignore(storage_size(v))
    du = 0
    dv = 0
  end subroutine no_surface_derivatives

  subroutine no_curve_derivative(self, edge, t, dt)
    class(mf_host), intent(inout) :: self
    integer(mf_id), intent(in) :: edge
    real(c_double), intent(in) :: t
    real(c_double), intent(out) :: dt(3)
    call self%no_answer()
    call ignore(storage_size(edge))
    call ignore(storage_size(t))
    dt = 0
  end subroutine no_curve_derivative

  subroutine no_pcurve_point(self, face, edge, reversed, t, uv)
    class(mf_host), intent(inout) :: self
    integer(mf_id), intent(in) :: face
    integer(mf_id), intent(in) :: edge
    logical, intent(in) :: reversed
    real(c_double), intent(in) :: t
    real(c_double), intent(out) :: uv(2)
    call self%no_answer()
    call ignore(storage_size(face))
    call ignore(storage_size(edge))
    call ignore(storage_size(reversed))
    call ignore(storage_size(t))
    uv = 0
  end subroutine no_pcurve_point

  subroutine no_surface_closest(self, face, point, uv)
    class(mf_host), intent(inout) :: self
    integer(mf_id), intent(in) :: face
    real(c_double), intent(in) :: point(3)
    real(c_double), intent(inout) :: uv(2)
    call self%no_answer()
    call ignore(storage_size(face))
    call ignore(storage_size(point))
    call ignore(storage_size(uv))
  end subroutine no_surface_closest

  subroutine no_curve_closest(self, edge, point, t)
    class(mf_host), intent(inout) :: self
    integer(mf_id), intent(in) :: edge
    real(c_double), intent(in) :: point(3)
    real(c_double), intent(inout) :: t
    call self%no_answer()
    call ignore(storage_size(edge))
    call ignore(storage_size(point))
    call ignore(storage_size(t))
  end subroutine no_curve_closest

  subroutine no_exact_surface(self, face, exact)
    class(mf_host), intent(inout) :: self
    integer(mf_id), intent(in) :: face
    type(mf_exact), intent(out) :: exact
    call self%no_answer()
    call ignore(storage_size(face))
    exact = mf_exact()
  end subroutine no_exact_surface

  subroutine no_exact_curve(self, edge, exact)
    class(mf_host), intent(inout) :: self
    integer(mf_id), intent(in) :: edge
    type(mf_exact), intent(out) :: exact
    call self%no_answer()
    call ignore(storage_size(edge))
    exact = mf_exact()
  end subroutine no_exact_curve

  recursive function on_body_count(user, count) result(code) bind(C, name='')
    type(c_ptr), value :: user
    integer(c_int64_t), intent(inout) :: count
    integer(c_int32_t) :: code
    type(host_link), pointer :: link
    integer :: own_count
    link => host_link_at(user)
    call link%host%body_count(own_count)
    code = link%code
    if (code /= MF_OK) return
    count = int(own_count, c_int64_t)
  end function on_body_count

  recursive function on_face_count(user, body, count) result(code) bind(C, name='')
    type(c_ptr), value :: user
    integer(c_int64_t), value :: body
    integer(c_int64_t), intent(inout) :: count
    integer(c_int32_t) :: code
    type(host_link), pointer :: link
    integer :: own_count
    link => host_link_at(user)
    call link%host%face_count(narrowed(body + 1), own_count)
    code = link%code
    if (code /= MF_OK) return
    count = int(own_count, c_int64_t)
  end function on_face_count

  recursive function on_face_id(user, body, index, face) result(code) bind(C, name='')
    type(c_ptr), value :: user
    integer(c_int64_t), value :: body
    integer(c_int64_t), value :: index
    integer(c_int64_t), intent(inout) :: face
    integer(c_int32_t) :: code
    type(host_link), pointer :: link
    link => host_link_at(user)
    call link%host%face_id(narrowed(body + 1), narrowed(index + 1), face)
    code = link%code
  end function on_face_id

  recursive function on_face(user, face, info) result(code) bind(C, name='')
    type(c_ptr), value :: user
    integer(c_int64_t), value :: face
    type(c_face), intent(inout) :: info
    integer(c_int32_t) :: code
    type(host_link), pointer :: link
    type(mf_face) :: own_info
    link => host_link_at(user)
    call link%host%face(face, own_info)
    code = link%code
    if (code /= MF_OK) return
    info%loop_count = int(own_info%loop_count, c_int64_t)
    info%u_interval = own_info%u_interval
    info%v_interval = own_info%v_interval
    info%tolerance = own_info%tolerance
    info%u_periodic = merge(1_c_int32_t, 0_c_int32_t, own_info%u_periodic)
    info%v_periodic = merge(1_c_int32_t, 0_c_int32_t, own_info%v_periodic)
    info%reversed = merge(1_c_int32_t, 0_c_int32_t, own_info%reversed)
    info%unsorted = merge(1_c_int32_t, 0_c_int32_t, own_info%unsorted)
  end function on_face

  recursive function on_use_count(user, face, loop_index, count) result(code) bind(C, name='')
    type(c_ptr), value :: user
    integer(c_int64_t), value :: face
    integer(c_int64_t), value :: loop_index
    integer(c_int64_t), intent(inout) :: count
    integer(c_int32_t) :: code
    type(host_link), pointer :: link
    integer :: own_count
    link => host_link_at(user)
    call link%host%use_count(face, narrowed(loop_index + 1), own_count)
    code = link%code
    if (code /= MF_OK) return
    count = int(own_count, c_int64_t)
  end function on_use_count

  recursive function on_edge_use(user, face, loop_index, index, edge, reversed) result(code) bind(C, name='')
    type(c_ptr), value :: user
    integer(c_int64_t), value :: face
    integer(c_int64_t), value :: loop_index
    integer(c_int64_t), value :: index
    integer(c_int64_t), intent(inout) :: edge
    integer(c_int32_t), intent(inout) :: reversed
    integer(c_int32_t) :: code
    type(host_link), pointer :: link
    logical :: own_reversed
    link => host_link_at(user)
    call link%host%edge_use(face, narrowed(loop_index + 1), narrowed(index + 1), edge, own_reversed)
    code = link%code
    if (code /= MF_OK) return
    reversed = merge(1_c_int32_t, 0_c_int32_t, own_reversed)
  end function on_edge_use

  recursive function on_edge(user, edge, info) result(code) bind(C, name='')
    type(c_ptr), value :: user
    integer(c_int64_t), value :: edge
    type(c_edge), intent(inout) :: info
    integer(c_int32_t) :: code
    type(host_link), pointer :: link
    type(mf_edge) :: own_info
    link => host_link_at(user)
    call link%host%edge(edge, own_info)
    code = link%code
    if (code /= MF_OK) return
    info%interval = own_info%interval
    info%tolerance = own_info%tolerance
    info%vertices = own_info%vertices
    info%has_vertices = merge(1_c_int32_t, 0_c_int32_t, own_info%has_vertices)
    info%degenerate = merge(1_c_int32_t, 0_c_int32_t, own_info%degenerate)
  end function on_edge

  recursive function on_vertex(user, vertex, info) result(code) bind(C, name='')
    type(c_ptr), value :: user
    integer(c_int64_t), value :: vertex
    type(c_vertex), intent(inout) :: info
    integer(c_int32_t) :: code
    type(host_link), pointer :: link
    type(mf_vertex) :: own_info
    link => host_link_at(user)
    call link%host%vertex(vertex, own_info)
    code = link%code
    if (code /= MF_OK) return
    info%point = own_info%point
    info%tolerance = own_info%tolerance
    info%has_no_tolerance = merge(1_c_int32_t, 0_c_int32_t, own_info%has_no_tolerance)
  end function on_vertex

  recursive function on_surface_point(user, face, u, v, point) result(code) bind(C, name='')
    type(c_ptr), value :: user
    integer(c_int64_t), value :: face
    real(c_double), value :: u
    real(c_double), value :: v
    real(c_double), intent(inout) :: point(*)
    integer(c_int32_t) :: code
    type(host_link), pointer :: link
    link => host_link_at(user)
    call link%host%surface_point(face, u, v, point)
    code = link%code
  end function on_surface_point

  recursive function on_curve_point(user, edge, t, point) result(code) bind(C, name='')
    type(c_ptr), value :: user
    integer(c_int64_t), value :: edge
    real(c_double), value :: t
    real(c_double), intent(inout) :: point(*)
    integer(c_int32_t) :: code
    type(host_link), pointer :: link
    link => host_link_at(user)
    call link%host%curve_point(edge, t, point)
    code = link%code
  end function on_curve_point

  recursive function on_surface_derivatives(user, face, u, v, du, dv) result(code) bind(C, name='')
    type(c_ptr), value :: user
    integer(c_int64_t), value :: face
    real(c_double), value :: u
    real(c_double), value :: v
    real(c_double), intent(inout) :: du(*)
    real(c_double), intent(inout) :: dv(*)
    integer(c_int32_t) :: code
    type(host_link), pointer :: link
    link => host_link_at(user)
    call link%host%surface_derivatives(face, u, v, du, dv)
    code = link%code
  end function on_surface_derivatives

  recursive function on_curve_derivative(user, edge, t, dt) result(code) bind(C, name='')
    type(c_ptr), value :: user
    integer(c_int64_t), value :: edge
    real(c_double), value :: t
    real(c_double), intent(inout) :: dt(*)
    integer(c_int32_t) :: code
    type(host_link), pointer :: link
    link => host_link_at(user)
    call link%host%curve_derivative(edge, t, dt)
    code = link%code
  end function on_curve_derivative

  recursive function on_pcurve_point(user, face, edge, reversed, t, uv) result(code) bind(C, name='')
    type(c_ptr), value :: user
    integer(c_int64_t), value :: face
    integer(c_int64_t), value :: edge
    integer(c_int32_t), value :: reversed
    real(c_double), value :: t
    real(c_double), intent(inout) :: uv(*)
    integer(c_int32_t) :: code
    type(host_link), pointer :: link
    link => host_link_at(user)
    call link%host%pcurve_point(face, edge, reversed /= 0, t, uv)
    code = link%code
  end function on_pcurve_point

  recursive function on_surface_closest(user, face, point, uv) result(code) bind(C, name='')
    type(c_ptr), value :: user
    integer(c_int64_t), value :: face
    real(c_double), intent(in) :: point(*)
    real(c_double), intent(inout) :: uv(*)
    integer(c_int32_t) :: code
    type(host_link), pointer :: link
    link => host_link_at(user)
    call link%host%surface_closest(face, point, uv)
    code = link%code
  end function on_surface_closest

  recursive function on_curve_closest(user, edge, point, t) result(code) bind(C, name='')
    type(c_ptr), value :: user
    integer(c_int64_t), value :: edge
    real(c_double), intent(in) :: point(*)
    real(c_double), intent(inout) :: t
    integer(c_int32_t) :: code
    type(host_link), pointer :: link
    link => host_link_at(user)
    call link%host%curve_closest(edge, point, t)
    code = link%code
  end function on_curve_closest

  recursive function on_exact_surface(user, face, exact) result(code) bind(C, name='')
    type(c_ptr), value :: user
    integer(c_int64_t), value :: face
    type(c_exact), intent(inout) :: exact
    integer(c_int32_t) :: code
    type(host_link), pointer :: link
    link => host_link_at(user)
    call link%host%exact_surface(face, link%exact)
    code = link%code
    if (code /= MF_OK) return
    call give_exact(link, exact)
  end function on_exact_surface

  recursive function on_exact_curve(user, edge, exact) result(code) bind(C, name='')
    type(c_ptr), value :: user
    integer(c_int64_t), value :: edge
    type(c_exact), intent(inout) :: exact
    integer(c_int32_t) :: code
    type(host_link), pointer :: link
    link => host_link_at(user)
    call link%host%exact_curve(edge, link%exact)
    code = link%code
    if (code /= MF_OK) return
    call give_exact(link, exact)
  end function on_exact_curve

end module meshfront
