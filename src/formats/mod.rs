//! Files. The suffix picks the format, and an output file appears whole or not at all.

pub(crate) mod files;

mod deck;

mod abaqus;
mod dyna;
mod facets;
mod gmsh;
mod medit;
mod model_file;
mod nastran;
pub(crate) mod reference_file;
mod universal;
mod vtk;

use std::io::{self, Write};
use std::path::Path;

use crate::error::{Error, Result, error};
use crate::geometry::Geometry;
use crate::mesh::{Mesh, MeshSet};
use crate::model::Model;
use crate::options::Options;
use crate::reference::Reference;
use crate::score::{Check, Criteria, ElementScore};
use crate::text::decode;
use deck::{Input, Output, Values};
use files::{has_suffix, read_file, write_file};

type Writer = fn(&Output, &mut dyn Write) -> io::Result<()>;

struct Format {
    suffixes: &'static [&'static str],
    read: fn(&Input, &[u8]) -> Result<Mesh>,
    write: Writer,
    /// Writes the sets alone, as a file to include.
    write_sets: Option<Writer>,
    holds_lines: bool,
}

const fn format(suffixes: &'static [&'static str], read: fn(&Input, &[u8]) -> Result<Mesh>, write: Writer) -> Format {
    Format { suffixes, read, write, write_sets: None, holds_lines: false }
}

static FORMATS: [Format; 8] = [
    Format {
        write_sets: Some(nastran::write_sets),
        holds_lines: true,
        ..format(&["bdf", "nas", "fem", "dat", "blk", "bulk"], nastran::read, nastran::write)
    },
    Format { write_sets: Some(dyna::write_sets), ..format(&["k", "key", "dyn"], dyna::read, dyna::write) },
    Format { write_sets: Some(abaqus::write_sets), ..format(&["inp"], abaqus::read, abaqus::write) },
    Format { holds_lines: true, ..format(&["msh"], gmsh::read, gmsh::write) },
    Format { holds_lines: true, ..format(&["vtk"], vtk::read_legacy, vtk::write_legacy) },
    Format { holds_lines: true, ..format(&["vtu"], vtk::read_xml, vtk::write_xml) },
    format(&["mesh"], medit::read, medit::write),
    format(&["unv"], universal::read, universal::write),
];

fn unknown_suffix(path: &Path, purpose: &str, suffixes: impl Iterator<Item = &'static str>) -> Error {
    let suffixes = suffixes.collect::<Vec<_>>().join(", .");
    error!(File, "{}: the suffix names no format {purpose}; use .{suffixes}", path.display())
}

/// The path's format, among those that `serve`. `others` are the further suffixes that the caller takes.
fn format_of(
    path: &Path,
    purpose: &str,
    serves: fn(&&Format) -> bool,
    others: &[&'static str],
) -> Result<&'static Format> {
    let formats = || FORMATS.iter().filter(serves);
    let found = formats().find(|format| format.suffixes.iter().any(|suffix| has_suffix(path, suffix)));
    found.ok_or_else(|| {
        unknown_suffix(path, purpose, formats().flat_map(|format| format.suffixes).chain(others).copied())
    })
}

fn written_format(path: &Path) -> Result<&'static Format> {
    format_of(path, "that is written", |_| true, &[])
}

fn write_with(writer: Writer, output: &Output, path: &Path) -> Result<Vec<String>> {
    write_file(path, |out| writer(output, out)).map(|()| output.notices())
}

/// `scores` may be empty.
pub(crate) fn write_scored(
    mesh: &Mesh,
    scores: &[ElementScore],
    sets: &[MeshSet],
    path: &Path,
    options: &Options,
) -> Result<Vec<String>> {
    let mut output = Output::new(mesh, options);
    output.sets.retain(|old| sets.iter().all(|new| (new.kind, &new.name) != (old.kind, &old.name)));
    output.sets.extend(sets.iter().filter(|set| !set.members.is_empty()));
    if !mesh.element_faces().is_empty() {
        output.fields.push(("face", Values::Whole(mesh.element_faces().to_vec())));
    }
    if !scores.is_empty() {
        output.fields.push(("deviation", Values::Real(scores.iter().map(|score| score.value).collect())));
        output.fields.push(("flagged", Values::Whole(scores.iter().map(|score| score.flagged.into()).collect())));
        output.fields.push(("failed", Values::Whole(scores.iter().map(|score| score.failed.into()).collect())));
    }
    let format = written_format(path)?;
    let lost = mesh.fields().len() * usize::from(!format.suffixes[0].starts_with("vt"));
    output.remark("fields left out, as only .vtk and .vtu hold them", lost);
    write_with(format.write, &output, path)
}

/// Writes the part's fine triangulation as STL.
pub(crate) fn write_facets(geometry: &Geometry, path: &Path) -> Result<()> {
    let part = &geometry.part;
    write_file(path, |out| facets::write_stl((0..part.triangles.len()).map(|triangle| part.corners(triangle)), out))
}

impl Mesh {
    /// Reads Nastran, LS-DYNA, Abaqus, Gmsh, VTK, Medit, I-DEAS, STL, OBJ, PLY, OFF or XYZ, plain or gzipped. The
    /// suffix picks the format. [`Mesh::notices`] then says what was skipped or changed. XYZ, and PLY without faces,
    /// give nodes alone, which [`Geometry::from_mesh`] takes as a scan.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Self::check_readable(path)?;
        read_file(path, |bytes| match facets::READERS.iter().find(|entry| has_suffix(path, entry.0)) {
            Some(&(_, reader)) => facets::read(reader, bytes),
            None => Input::read(path, |input| (written_format(path)?.read)(input, bytes)),
        })
    }

    /// Writes Nastran, LS-DYNA, Abaqus, Gmsh, VTK, Medit or I-DEAS under the options `write.*`. The suffix picks the
    /// format, and a further `.gz` packs it. Returns a sentence for each thing that the format could not hold.
    pub fn write(&self, path: impl AsRef<Path>, options: &Options) -> Result<Vec<String>> {
        write_scored(self, &[], &[], path.as_ref(), options)
    }

    /// Checks that the suffix names a format that [`Mesh::read`] takes.
    pub fn check_readable(path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let facets = facets::READERS.map(|entry| entry.0);
        if facets.iter().any(|suffix| has_suffix(path, suffix)) {
            Ok(())
        } else {
            format_of(path, "that is read", |_| true, &facets).map(drop)
        }
    }

    /// Checks that a mesh could be written to a path, before the work of making it. Leaves no file.
    pub fn check_writable(path: impl AsRef<Path>) -> Result<()> {
        written_format(path.as_ref()).and_then(|_| files::check_writable(path.as_ref()))
    }
}

impl Check {
    /// Writes the mesh like [`Mesh::write`], with the failed elements as the set `failed`, a set for each criterion
    /// that some break, and the elements' scores where the format can hold them.
    pub fn write(&self, path: impl AsRef<Path>, options: &Options) -> Result<Vec<String>> {
        write_scored(self.mesh(), self.element_scores(), &self.sets(), path.as_ref(), options)
    }

    /// Writes those sets alone, as a file to include in a Nastran, LS-DYNA or Abaqus deck. With the suffix `.txt`,
    /// writes the id of each failed element on a line.
    pub fn write_failed(&self, path: impl AsRef<Path>, options: &Options) -> Result<Vec<String>> {
        let (path, sets, mesh) = (path.as_ref(), self.sets(), self.mesh());
        if has_suffix(path, "txt") {
            let mut failed = mesh.element_ids().zip(self.element_scores()).filter(|entry| entry.1.failed);
            return write_file(path, |out| failed.try_for_each(|(id, _)| writeln!(out, "{id}"))).map(|()| Vec::new());
        }
        let format = format_of(path, "for sets alone", |format| format.write_sets.is_some(), &["txt"])?;
        let mut output = Output::new(mesh, options);
        output.sets = sets.iter().filter(|set| !set.members.is_empty()).collect();
        write_with(format.write_sets.expect("it was chosen for that"), &output, path)
    }
}

impl Criteria {
    /// Reads a criteria file.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        read_file(path.as_ref(), |bytes| Self::from_toml(&decode(bytes)))
    }
}

impl Model {
    /// Reads a model file.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        read_file(path.as_ref(), |bytes| model_file::read(&decode(bytes)))
    }
}

impl Reference {
    /// Applies a reference file, all of it or none.
    pub fn edit_from_file(&mut self, path: impl AsRef<Path>) -> Result<()> {
        *self = read_file(path.as_ref(), |bytes| reference_file::edited(self.clone(), &decode(bytes)))?;
        Ok(())
    }

    /// Writes the lines as a reference file (`.toml`), or as segments for VTK, Gmsh or Nastran.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        if has_suffix(path, "toml") {
            return write_file(path, |out| reference_file::write(self, out));
        }
        let format = format_of(path, "for lines", |format| format.holds_lines, &["toml"])?;
        let (mut points, mut segments, mut edges, mut weights) = (Mesh::new(), Vec::new(), Vec::new(), Vec::new());
        for line in self.lines() {
            let first = points.nodes().len() as u32;
            points.add_nodes(line.points())?;
            segments.extend((first + 1..points.nodes().len() as u32).map(|end| [end - 1, end]));
            edges.resize(segments.len(), line.edge().unwrap_or(-1));
            weights.resize(segments.len(), line.weight());
        }
        let options = Options::default();
        let mut output = Output::new(&points, &options);
        (output.segments, output.fields) =
            (segments, vec![("edge", Values::Whole(edges)), ("weight", Values::Real(weights))]);
        write_with(format.write, &output, path).map(drop)
    }
}
