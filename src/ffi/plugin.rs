//! The table of every function, for hosts that load the library at run time. `include/meshfront_plugin.h` is
//! generated from the list below.

use libc::c_void;

use super::{
    adapt, check, criteria, fields, geometry, labels, mesh, mesher, options, reference, report, solids, study,
};

/// It would change only with a table that is no longer this one with more at its end.
const VERSION: i32 = 1;

/// `mf_api`.
#[repr(C)]
struct Table<const N: usize> {
    struct_size: u64,
    version: i32,
    reserved: i32,
    functions: [*const (); N],
}

// SAFETY: it is never changed, and points only to code.
unsafe impl<const N: usize> Sync for Table<N> {}

macro_rules! table {
    ($($function:path,)*) => {
        const COUNT: usize = [$(stringify!($function)),*].len();
        static TABLE: Table<COUNT> = Table {
            struct_size: size_of::<Table<COUNT>>() as u64,
            version: VERSION,
            reserved: 0,
            functions: [$($function as *const ()),*],
        };
    };
}

// Hosts find a function by its place, so a new one goes at the end.
table! {
    super::mf_library_version,
    criteria::mf_criteria_new,
    criteria::mf_criteria_new_from_text,
    criteria::mf_criteria_new_from_file,
    criteria::mf_criteria_free,
    options::mf_options_new,
    options::mf_options_free,
    options::mf_options_set,
    options::mf_options_set_number,
    options::mf_options_get,
    options::mf_options_count,
    options::mf_options_describe,
    mesh::mf_shape_get_node_count,
    mesh::mf_mesh_new,
    mesh::mf_mesh_new_from_file,
    mesh::mf_mesh_free,
    mesh::mf_mesh_add_nodes,
    mesh::mf_mesh_add_elements,
    mesh::mf_mesh_get_info,
    mesh::mf_mesh_get_nodes,
    mesh::mf_mesh_get_elements,
    mesh::mf_mesh_get_ties,
    mesh::mf_mesh_get_faces,
    mesh::mf_mesh_get_removed,
    mesh::mf_mesh_write,
    check::mf_check_new,
    check::mf_check_free,
    check::mf_check_get_info,
    check::mf_check_get_failure,
    check::mf_check_get_failure_elements,
    check::mf_check_get_element_scores,
    check::mf_check_write_mesh,
    check::mf_check_write_failed,
    geometry::mf_geometry_new,
    geometry::mf_geometry_new_from_mesh,
    geometry::mf_geometry_free,
    geometry::mf_geometry_get_info,
    labels::mf_mesh_get_node_ids,
    labels::mf_mesh_get_element_labels,
    labels::mf_mesh_get_part,
    labels::mf_mesh_get_set,
    labels::mf_mesh_get_set_members,
    mesher::mf_mesher_new,
    mesher::mf_mesher_free,
    mesher::mf_mesher_add_real,
    mesher::mf_mesher_add_integer,
    reference::mf_reference_new,
    reference::mf_reference_free,
    reference::mf_reference_get_info,
    reference::mf_reference_get_line,
    reference::mf_reference_get_points,
    reference::mf_reference_add_edge,
    reference::mf_reference_suppress_edge,
    reference::mf_reference_weight_edge,
    reference::mf_reference_add_polyline,
    reference::mf_reference_clear,
    reference::mf_reference_keep_edge,
    reference::mf_reference_fix_point,
    reference::mf_reference_size_face,
    reference::mf_reference_size_edge,
    reference::mf_reference_size_near,
    reference::mf_reference_edit_from_file,
    reference::mf_reference_write,
    study::mf_study_new,
    study::mf_study_free,
    study::mf_study_add_mesh,
    study::mf_study_add_mesher,
    study::mf_study_add_external,
    study::mf_study_store_in,
    study::mf_study_run,
    study::mf_study_get_info,
    study::mf_study_get_candidate,
    study::mf_study_get_parameter,
    study::mf_study_get_mesh,
    study::mf_study_get_element_scores,
    study::mf_study_write_mesh,
    study::mf_study_get_check,
    report::mf_study_write_report,
    report::mf_study_write_stored_report,
    report::mf_check_write_report,
    report::mf_geometry_write_drawing,
    report::mf_reference_write_drawing,
    report::mf_mesh_write_drawing,
    solids::mf_mesh_new_filled,
    solids::mf_mesh_get_facets,
    labels::mf_mesh_add_set,
    labels::mf_mesh_set_parts,
    fields::mf_mesh_set_field,
    fields::mf_mesh_get_field,
    fields::mf_mesh_get_field_values,
    fields::mf_mesh_locate,
    fields::mf_mesh_transfer_from,
    adapt::mf_mesh_estimate,
    adapt::mf_mesh_new_remeshed,
    adapt::mf_mesh_new_refined,
    adapt::mf_mesh_new_damaged,
    adapt::mf_mesh_new_from_patches,
    adapt::mf_mesh_new_from_sizes,
    adapt::mf_study_add_sizes,
    adapt::mf_check_new_with_sizes,
}

#[unsafe(no_mangle)]
pub extern "C" fn mf_library_get_api(version: i32) -> *const c_void {
    if version == VERSION { (&raw const TABLE).cast() } else { std::ptr::null() }
}
