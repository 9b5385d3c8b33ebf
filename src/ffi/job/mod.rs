//! The subroutines for FORTRAN 77, which `docs/fortran.md` describes. A job's handle is its address in an
//! `INTEGER*8`, so the library needs no table of them.

mod arguments;

use std::path::Path;

use libc::c_char;

use super::boundary::call;
use super::handle::{Object, create, free, read, write};
use super::pointers::{Buffer, check, give};
use super::status::mf_status;
use crate::error::{Result, error};
use crate::formats::files::has_suffix;
use crate::workers::catching;
use crate::{Candidate, Criteria, Geometry, Mesh, Model, Options, Reference, Study};
use arguments::{Arrays, Length, path, text, value};

enum Source {
    Facets(Box<Mesh>),
    Model(Model),
}

impl Source {
    fn read(path: &Path) -> Result<Self> {
        if has_suffix(path, "toml") { Model::read(path).map(Self::Model) } else { Mesh::read(path).map(Self::of) }
    }

    fn of(mesh: Mesh) -> Self {
        Self::Facets(mesh.into())
    }
}

#[derive(Default)]
pub struct Job {
    options: Options,
    criteria: Criteria,
    part: Option<Source>,
    supplied: Vec<Mesh>,
    study: Option<Study<'static>>,
    /// In place of a study's mesh.
    filled: Option<Mesh>,
    message: String,
}

pub struct mf_job(());

impl Object for mf_job {
    type Value = Job;
    const NAME: &'static str = "job";
    const TAG: &'static [u8; 8] = b"mf:job..";
}

impl Job {
    fn part(&self) -> Result<&Source> {
        self.part.as_ref().ok_or_else(|| error!(Argument, "the job has no part; call MF_JOB_SET_PART first"))
    }

    fn fill(&mut self) -> Result<()> {
        (self.study, self.filled) = (None, None);
        let Source::Facets(surface) = self.part()? else {
            return Err(error!(
                Argument,
                "a model has no triangles of its own; set elements to tet, and call MF_JOB_RUN"
            ));
        };
        self.filled = Some(surface.fill(&self.options, &mut ())?);
        Ok(())
    }

    fn mesh(&self) -> Result<&Mesh> {
        self.filled.as_ref().map_or_else(|| self.selected()?.1.mesh(), Ok)
    }

    fn run(&mut self) -> Result<()> {
        (self.study, self.filled) = (None, None);
        let geometry = match self.part()? {
            Source::Facets(mesh) => Geometry::from_mesh(mesh, &self.options, &mut ())?,
            Source::Model(model) => Geometry::from_model(model, &self.options, &mut ())?,
        };
        let mut study = Study::new(&Reference::new(&geometry, &self.options, &mut ())?, &self.criteria, &self.options)?;
        for (mesh, number) in self.supplied.iter().zip(1u32..) {
            study.add_mesh(&format!("mesh {number}"), mesh.try_clone()?);
        }
        study.run(None, &mut ())?;
        self.study = Some(study);
        self.selected().map(drop)
    }

    fn study(&self) -> Result<&Study<'static>> {
        self.study.as_ref().ok_or_else(|| error!(NoMesh, "the job has selected no mesh; call MF_JOB_RUN first"))
    }

    fn selected(&self) -> Result<(usize, &Candidate)> {
        let study = self.study()?;
        let reason = || study.candidates().iter().find_map(Candidate::reason).unwrap_or_default();
        let index = study.selected().ok_or_else(|| error!(NoMesh, "no candidate is valid; the first: {}", reason()))?;
        Ok((index, &study.candidates()[index]))
    }
}

/// # Safety
/// Here and below, each pointer is null or valid as the manual says, and a handle is 0 or that of a live job.
unsafe fn address(job: *const i64) -> Result<*mut mf_job> {
    // SAFETY: passed on from the caller.
    Ok(std::ptr::with_exposed_provenance_mut(unsafe { value("JOB", job) }? as usize))
}

unsafe fn subroutine(status: *mut mf_status, body: impl FnOnce() -> Result<()>) {
    // SAFETY: passed on from the caller. Without a place for the status there is nobody to tell.
    let _ = unsafe { give("ISTAT", status, call(std::ptr::null_mut(), body)) };
}

/// Runs `body` on a job, and keeps the message there.
unsafe fn on_job(job: *const i64, status: *mut mf_status, body: impl FnOnce(&mut Job) -> Result<()>) {
    // SAFETY: passed on from the caller.
    unsafe {
        subroutine(status, || {
            let mut job = write(address(job)?)?;
            let outcome = catching(|| body(&mut job));
            job.message = outcome.as_ref().err().map(ToString::to_string).unwrap_or_default();
            outcome
        })
    }
}

fn counted(count: usize) -> Result<i32> {
    i32::try_from(count).map_err(|_| error!(Limit, "{count} does not fit into an INTEGER"))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_job_new_(job: *mut i64, status: *mut mf_status) {
    // SAFETY: the caller keeps the manual's rules for arguments.
    unsafe {
        subroutine(status, || {
            let mut made: *mut mf_job = std::ptr::null_mut();
            check("JOB", job)?;
            create(&mut made, || Ok(Job::default()))?;
            give("JOB", job, made.expose_provenance() as i64)
        })
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_job_free_(job: *mut i64, status: *mut mf_status) {
    // SAFETY: the caller keeps the manual's rules for arguments.
    unsafe { subroutine(status, || free(address(job)?).and_then(|()| give("JOB", job, 0))) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_job_get_message_(job: *const i64, message: *mut c_char, length: Length) {
    // SAFETY: the caller keeps the manual's rules for arguments.
    unsafe {
        subroutine(std::ptr::null_mut(), || {
            let kept = address(job).and_then(|job| read(job)).map(|job| job.message.clone());
            let words = kept.unwrap_or_else(|error| error.to_string());
            Buffer::new("TEXT", message, length.get(), length.get().max(0) as usize, 1)?
                .fill(words.bytes().chain(std::iter::repeat(b' ')).map(|byte| byte as c_char));
            Ok(())
        })
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_job_set_(
    job: *const i64,
    name: *const c_char,
    setting: *const c_char,
    status: *mut mf_status,
    name_length: Length,
    setting_length: Length,
) {
    // SAFETY: the caller keeps the manual's rules for arguments.
    unsafe {
        on_job(job, status, |job| {
            job.options.set(text("NAME", name, name_length)?, text("VALUE", setting, setting_length)?).map(drop)
        })
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_job_set_number_(
    job: *const i64,
    name: *const c_char,
    number: *const f64,
    status: *mut mf_status,
    length: Length,
) {
    // SAFETY: the caller keeps the manual's rules for arguments.
    unsafe { on_job(job, status, |job| job.options.set(text("NAME", name, length)?, value("X", number)?).map(drop)) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_job_set_criteria_(
    job: *const i64,
    name: *const c_char,
    status: *mut mf_status,
    length: Length,
) {
    // SAFETY: the caller keeps the manual's rules for arguments.
    unsafe {
        on_job(job, status, |job| {
            let name = path("NAME", name, length)?;
            let is_file = name.extension().is_some();
            job.criteria = if is_file { Criteria::read(name) } else { Criteria::preset(&name.to_string_lossy()) }?;
            Ok(())
        })
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_job_set_part_(
    job: *const i64,
    node_count: *const i32,
    coordinates: *mut f64,
    rows: *const i32,
    element_count: *const i32,
    elements: *mut i32,
    status: *mut mf_status,
) {
    let arrays = Arrays { node_count, coordinates, rows, element_count, elements };
    // SAFETY: the caller keeps the manual's rules for arguments.
    unsafe { on_job(job, status, |job| arrays.read(&job.options).map(|mesh| job.part = Some(Source::of(mesh)))) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_job_read_part_(
    job: *const i64,
    file: *const c_char,
    status: *mut mf_status,
    length: Length,
) {
    // SAFETY: the caller keeps the manual's rules for arguments.
    unsafe { on_job(job, status, |job| Source::read(&path("PATH", file, length)?).map(|part| job.part = Some(part))) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_job_add_mesh_(
    job: *const i64,
    node_count: *const i32,
    coordinates: *mut f64,
    rows: *const i32,
    element_count: *const i32,
    elements: *mut i32,
    status: *mut mf_status,
) {
    let arrays = Arrays { node_count, coordinates, rows, element_count, elements };
    // SAFETY: the caller keeps the manual's rules for arguments.
    unsafe { on_job(job, status, |job| arrays.read(&job.options).map(|mesh| job.supplied.push(mesh))) }
}

/// Has `make` give the job its mesh, and tells the numbers of its nodes and elements.
unsafe fn making(
    job: *const i64,
    [nodes, elements]: [*mut i32; 2],
    status: *mut mf_status,
    make: fn(&mut Job) -> Result<()>,
) {
    // SAFETY: passed on from the caller.
    unsafe {
        on_job(job, status, |job| {
            check("NNODE", nodes).and(check("NELEM", elements))?;
            make(job)?;
            let counts = [counted(job.mesh()?.nodes().len())?, counted(job.mesh()?.elements().len())?];
            give("NNODE", nodes, counts[0]).and(give("NELEM", elements, counts[1]))
        })
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_job_run_(
    job: *const i64,
    node_count: *mut i32,
    element_count: *mut i32,
    status: *mut mf_status,
) {
    // SAFETY: the caller keeps the manual's rules for arguments.
    unsafe { making(job, [node_count, element_count], status, Job::run) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_job_fill_(
    job: *const i64,
    node_count: *mut i32,
    element_count: *mut i32,
    status: *mut mf_status,
) {
    // SAFETY: the caller keeps the manual's rules for arguments.
    unsafe { making(job, [node_count, element_count], status, Job::fill) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_job_get_score_(
    job: *const i64,
    selected: *mut i32,
    sdg: *mut f64,
    sde: *mut f64,
    failed: *mut i32,
    status: *mut mf_status,
) {
    // SAFETY: the caller keeps the manual's rules for arguments.
    unsafe {
        on_job(job, status, |job| {
            check("ISEL", selected).and(check("SDG", sdg)).and(check("SDE", sde)).and(check("NFAIL", failed))?;
            let (index, candidate) = job.selected()?;
            let score = candidate.score().expect("it is valid");
            give("ISEL", selected, counted(index + 1)?)?;
            give("NFAIL", failed, counted(score.failed)?)?;
            give("SDG", sdg, score.sdg).and(give("SDE", sde, score.sde))
        })
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_job_get_mesh_(
    job: *const i64,
    node_count: *const i32,
    coordinates: *mut f64,
    rows: *const i32,
    element_count: *const i32,
    elements: *mut i32,
    status: *mut mf_status,
) {
    let arrays = Arrays { node_count, coordinates, rows, element_count, elements };
    // SAFETY: the caller keeps the manual's rules for arguments.
    unsafe { on_job(job, status, |job| arrays.fill(job.mesh()?)) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_job_write_mesh_(
    job: *const i64,
    file: *const c_char,
    status: *mut mf_status,
    length: Length,
) {
    // SAFETY: the caller keeps the manual's rules for arguments.
    unsafe {
        on_job(job, status, |job| {
            let path = path("PATH", file, length)?;
            match &job.filled {
                Some(mesh) => mesh.write(path, &job.options).map(drop),
                None => job.selected()?.1.write(path, &job.options).map(drop),
            }
        })
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_job_write_report_(
    job: *const i64,
    file: *const c_char,
    status: *mut mf_status,
    length: Length,
) {
    // SAFETY: the caller keeps the manual's rules for arguments.
    unsafe { on_job(job, status, |job| job.study()?.write_report(path("PATH", file, length)?, &mut ())) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn mf_job_write_drawing_(
    job: *const i64,
    file: *const c_char,
    status: *mut mf_status,
    length: Length,
) {
    // SAFETY: the caller keeps the manual's rules for arguments.
    unsafe { on_job(job, status, |job| job.mesh()?.write_drawing(path("PATH", file, length)?, &job.options, &mut ())) }
}
