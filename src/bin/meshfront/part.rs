//! Opens a part by its suffix.

use std::path::Path;
use std::time::Instant;

use meshfront::{CallbackHost, Error, Geometry, Mesh, Model, Monitor, Options, Result};

use crate::common::{has_suffix, in_file};
use crate::occt;

const KERNEL_SUFFIXES: [&str; 6] = ["step", "stp", "iges", "igs", "brep", "brp"];

pub struct Part {
    pub geometry: Geometry,
    pub host: Option<CallbackHost>,
    /// Loading the file, without sewing or the snapshot.
    pub read_seconds: f64,
}

pub fn needs_kernel(path: &Path) -> bool {
    has_suffix(path, &KERNEL_SUFFIXES)
}

/// Whether a file describes a shape, and not elements.
pub fn is_shape(path: &Path) -> bool {
    let unpacked = if has_suffix(path, &["gz"]) { path.with_extension("") } else { path.into() };
    needs_kernel(path) || has_suffix(&unpacked, &["stl", "obj", "ply", "off", "xyz", "toml"])
}

pub fn open(path: &Path, options: &Options, monitor: &mut dyn Monitor) -> Result<Part> {
    let in_file = in_file(path);
    let start = Instant::now();
    if has_suffix(path, &["toml"]) {
        let (model, read_seconds) = (Model::read(path)?, start.elapsed().as_secs_f64());
        return Ok(Part {
            geometry: Geometry::from_model(&model, options, monitor).map_err(in_file)?,
            host: None,
            read_seconds,
        });
    }
    if !needs_kernel(path) {
        Mesh::check_readable(path).map_err(|error| {
            Error::new(
                error.kind(),
                format!("{error}, or .toml for a model, or for a CAD part .{}", KERNEL_SUFFIXES.join(", .")),
            )
        })?;
        let (mesh, read_seconds) = (Mesh::read(path)?, start.elapsed().as_secs_f64());
        mesh.notices().iter().for_each(|notice| monitor.log(&format!("{}: {notice}", path.display())));
        return Ok(Part {
            geometry: Geometry::from_mesh(&mesh, options, monitor).map_err(in_file)?,
            host: None,
            read_seconds,
        });
    }
    let (host, read_seconds) = (occt::open(path).map_err(in_file)?, start.elapsed().as_secs_f64());
    Ok(Part {
        geometry: Geometry::from_host(&host, options, monitor).map_err(in_file)?,
        host: Some(host),
        read_seconds,
    })
}
