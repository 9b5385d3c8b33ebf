//! `mf_study`.

use libc::c_char;

use super::boundary::call;
use super::check::{give_scores, mf_check};
use super::criteria::mf_criteria;
use super::geometry::Hosted;
use super::handle::{Object, create, free, or_default, read, write};
use super::mesh::mf_mesh;
use super::mesher::mf_mesher;
use super::monitor::{logging, mf_monitor, watcher};
use super::options::mf_options;
use super::pointers::{self, Growable, give_struct, item, text};
use super::reference::mf_reference;
use super::status::{field, mf_error, mf_status};
use crate::{Candidate, Ending, ExternalMesher, Host, Study};

/// The study has not run, or its run failed early.
pub const MF_NOT_ENDED: i32 = 0;
/// Every candidate was made.
pub const MF_ENDED_BY_COUNT: i32 = 1;
/// The option stop.seconds ran out.
pub const MF_ENDED_BY_TIME: i32 = 2;
/// A mesh met stop.sdg and stop.sde.
pub const MF_ENDED_GOOD_ENOUGH: i32 = 3;
/// The front did not improve for stop.stall candidates.
pub const MF_ENDED_STALLED: i32 = 4;
/// The monitor cancelled.
pub const MF_ENDED_CANCELLED: i32 = 5;

/// Candidates from any mix of sources, their front, and the selected mesh.
pub struct mf_study(());

impl Object for mf_study {
    type Value = Hosted<Study<'static>>;
    const NAME: &'static str = "study";
    const TAG: &'static [u8; 8] = b"mf:study";
}

/// The outcome of a study's last run.
#[repr(C)]
pub struct mf_study_info {
    pub struct_size: u64,
    pub candidate_count: i64,
    /// The index of the candidate on the front that is nearest to the origin; -1 if none is valid.
    pub selected: i64,
    /// MF_NOT_ENDED, or one of MF_ENDED_*.
    pub ending: i32,
    pub reserved: i32,
    /// How many of the candidates were taken from the study's folder, not made.
    pub reused_count: i64,
    /// How many stages were timed.
    pub stage_count: i64,
}

// SAFETY: a size, then plain numbers.
unsafe impl Growable for mf_study_info {}

/// One candidate. Without a mesh, its three values are -1 and its element counts 0.
#[repr(C)]
pub struct mf_candidate_info {
    pub struct_size: u64,
    /// The geometry deviations, condensed; a length.
    pub sdg: f64,
    /// The element deviations, condensed.
    pub sde: f64,
    /// Of the pair from the origin, in the scales that select.
    pub distance: f64,
    pub element_count: i64,
    /// Elements that break a limit.
    pub failed_count: i64,
    /// Elements whose value exceeds SDE.
    pub flagged_count: i64,
    pub parameter_count: i64,
    /// 1 if it has a mesh without faults; else 0.
    pub valid: i32,
    /// 1 if it is valid and not dominated; else 0.
    pub on_front: i32,
    /// "builtin", the name of the mesher, or the name under which the mesh was supplied.
    pub source: [c_char; 256],
    /// Why it is not valid; else empty.
    pub reason: [c_char; 1024],
}

// SAFETY: a size, then plain numbers.
unsafe impl Growable for mf_candidate_info {}

/// One parameter that a candidate was made with.
#[repr(C)]
pub struct mf_parameter_info {
    pub struct_size: u64,
    pub value: f64,
    pub name: [c_char; 128],
}

// SAFETY: a size, then plain numbers.
unsafe impl Growable for mf_parameter_info {}

/// One stage of a study's last run. The stages may change with a release.
#[repr(C)]
pub struct mf_stage_info {
    pub struct_size: u64,
    /// Summed over all candidates and threads.
    pub seconds: f64,
    pub name: [c_char; 32],
}

// SAFETY: a size, then plain numbers.
unsafe impl Growable for mf_stage_info {}

fn ending_code(ending: Option<Ending>) -> i32 {
    match ending {
        None => MF_NOT_ENDED,
        Some(Ending::Count) => MF_ENDED_BY_COUNT,
        Some(Ending::Time) => MF_ENDED_BY_TIME,
        Some(Ending::GoodEnough) => MF_ENDED_GOOD_ENOUGH,
        Some(Ending::Stalled) => MF_ENDED_STALLED,
        Some(Ending::Cancelled) => MF_ENDED_CANCELLED,
    }
}

fn describe(candidate: &Candidate) -> mf_candidate_info {
    let score = candidate.score();
    mf_candidate_info {
        struct_size: 0,
        sdg: score.map_or(-1.0, |score| score.sdg),
        sde: score.map_or(-1.0, |score| score.sde),
        distance: candidate.distance().unwrap_or(-1.0),
        element_count: score.map_or(0, |score| score.elements as i64),
        failed_count: score.map_or(0, |score| score.failed as i64),
        flagged_count: score.map_or(0, |score| score.flagged as i64),
        parameter_count: candidate.parameters().len() as i64,
        valid: candidate.is_valid().into(),
        on_front: candidate.is_on_front().into(),
        source: field(candidate.source()),
        reason: field(&candidate.reason().unwrap_or_default()),
    }
}

/// Makes a study with its own copies of the three. NULL `criteria` are the preset "crash", NULL `options` the
/// defaults. Free it with mf_study_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_study_new(
    reference: *const mf_reference,
    criteria: *const mf_criteria,
    options: *const mf_options,
    study: *mut *mut mf_study,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            create(study, || {
                let Hosted { value, host } = &*read(reference)?;
                Ok(Hosted {
                    value: Study::new(value, &or_default(criteria)?, &or_default(options)?)?,
                    host: host.clone(),
                })
            })
        })
    }
}

/// Frees a study.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_study_free(study: *mut mf_study) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(std::ptr::null_mut(), || free(study)) }
}

/// Adds a copy of a mesh as a candidate. Supplied meshes come first in the list, and are always scored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_study_add_mesh(
    study: *mut mf_study,
    name: *const c_char,
    mesh: *const mf_mesh,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            write(study)?.value.add_mesh(text("name", name)?, read(mesh)?.try_clone()?);
            Ok(())
        })
    }
}

/// Adds a copy of a mesher, whose callback and user pointer must be valid whenever the study runs. The meshers take
/// turns until they have made the option "candidates" together.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_study_add_mesher(
    study: *mut mf_study,
    mesher: *const mf_mesher,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe { call(error, || write(study)?.value.add_mesher(read(mesher)?.clone())) }
}

/// Adds a program as a mesher: "gmsh", "netgen", or the path of a mesher file, which ends in ".toml". `part` is the
/// file that the geometry was read from. If it is NULL, and for a mid-surface, the program gets STL.
///
/// The program runs once for each candidate as a child process, which is ended and reaped before the run returns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_study_add_external(
    study: *mut mf_study,
    mesher: *const c_char,
    part: *const c_char,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let (mut study, name) = (write(study)?, pointers::path("mesher", mesher)?);
            let mesher = if name.extension().is_some() {
                ExternalMesher::read(name)
            } else {
                ExternalMesher::preset(&name.to_string_lossy())
            };
            let part = (!part.is_null()).then(|| pointers::path("part", part)).transpose()?;
            study.value.add_external(&mesher?, part.as_deref())
        })
    }
}

/// Has each run keep its candidates in a folder, and begin with those that are there. A run fails, and changes
/// nothing there, if they are of another part, other options or other meshers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_study_store_in(
    study: *mut mf_study,
    folder: *const c_char,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            write(study)?.value.store_in(pointers::path("folder", folder)?);
            Ok(())
        })
    }
}

/// Makes and scores the candidates, in place of those of an earlier run. `monitor` may be NULL.
///
/// It succeeds even if no candidate is valid. After an error, and after cancelling, the finished candidates remain.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_study_run(
    study: *mut mf_study,
    monitor: *const mf_monitor,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let mut study = write(study)?;
            let host = study.host.upgrade();
            study.value.run(host.as_ref().map(|host| &host.0 as &dyn Host), &mut watcher(monitor)?)
        })
    }
}

/// Gives the outcome of the last run.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_study_get_info(
    study: *const mf_study,
    info: *mut mf_study_info,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let study = &read(study)?.value;
            let (candidate_count, selected) =
                (study.candidates().len() as i64, study.selected().map_or(-1, |index| index as i64));
            give_struct(
                "info",
                info,
                mf_study_info {
                    struct_size: 0,
                    candidate_count,
                    selected,
                    ending: ending_code(study.ending()),
                    reserved: 0,
                    reused_count: study.reused() as i64,
                    stage_count: study.stages().len() as i64,
                },
            )
        })
    }
}

/// Gives the time that the last run spent in one stage.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_study_get_stage(
    study: *const mf_study,
    index: i64,
    info: *mut mf_stage_info,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let &(name, seconds) = item("stage", read(study)?.value.stages(), index)?;
            give_struct("info", info, mf_stage_info { struct_size: 0, seconds, name: field(name) })
        })
    }
}

/// Describes one candidate.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_study_get_candidate(
    study: *const mf_study,
    candidate: i64,
    info: *mut mf_candidate_info,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            give_struct("info", info, describe(item("candidate", read(study)?.value.candidates(), candidate)?))
        })
    }
}

/// Gives one of the parameters that a candidate was made with.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_study_get_parameter(
    study: *const mf_study,
    candidate: i64,
    index: i64,
    info: *mut mf_parameter_info,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let study = &read(study)?.value;
            let (name, value) =
                item("parameter", item("candidate", study.candidates(), candidate)?.parameters(), index)?;
            give_struct("info", info, mf_parameter_info { struct_size: 0, value: *value, name: field(name) })
        })
    }
}

/// Makes a copy of a candidate's mesh. Free it with mf_mesh_free. Meshes off the front are kept only if the option
/// "study.keep" is "all".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_study_get_mesh(
    study: *const mf_study,
    candidate: i64,
    mesh: *mut *mut mf_mesh,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            create(mesh, || item("candidate", read(study)?.value.candidates(), candidate)?.mesh()?.try_clone())
        })
    }
}

/// Writes each element's condensed deviation, and its bits MF_FLAGGED and MF_FAILED. Each array holds `capacity`
/// elements.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_study_get_element_scores(
    study: *const mf_study,
    candidate: i64,
    capacity: i64,
    values: *mut f64,
    marks: *mut i32,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let study = &read(study)?.value;
            let scores = item("candidate", study.candidates(), candidate)?.element_scores()?;
            give_scores(scores, capacity, values, marks)
        })
    }
}

/// Writes a candidate's mesh like mf_mesh_write, under the study's options, with the elements' scores where the
/// format can hold them. `monitor` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_study_write_mesh(
    study: *const mf_study,
    candidate: i64,
    path: *const c_char,
    monitor: *const mf_monitor,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            let study = &read(study)?.value;
            logging(monitor, || {
                item("candidate", study.candidates(), candidate)?.write(pointers::path("path", path)?, study.options())
            })
        })
    }
}

/// Makes a check of a candidate's mesh as the study judges it, to tell which limits its elements break. Free it with
/// mf_check_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_study_get_check(
    study: *const mf_study,
    candidate: i64,
    check: *mut *mut mf_check,
    error: *mut mf_error,
) -> mf_status {
    // SAFETY: the caller keeps the header's rules for pointers.
    unsafe {
        call(error, || {
            create(check, || {
                let study = &read(study)?.value;
                item("candidate", study.candidates(), candidate)?;
                study.check(candidate as usize)
            })
        })
    }
}
