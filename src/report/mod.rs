//! Reports, diagrams and drawings.

pub(crate) mod markup;
mod view;

mod hidden;

mod drawing;

mod diagram;
mod histogram;
mod packing;

mod exhibit;

mod html;

use std::path::Path;

use crate::error::{Result, ensure};
use crate::formats::files::{has_suffix, write_file};
use crate::geometry::Geometry;
use crate::mesh::Mesh;
use crate::options::Options;
use crate::reference::Reference;
use crate::score::Check;
use crate::study::{Findings, Study};
use crate::workers::Monitor;
use diagram::Diagram;
use drawing::Scene;
use html::Page;

fn is_page(path: &Path) -> bool {
    has_suffix(path, "html") || has_suffix(path, "htm")
}

fn check_suffix(path: &Path) -> Result<()> {
    let is_known = is_page(path) || has_suffix(path, "svg");
    ensure!(is_known, File, "{}: a report ends in .html, or in .svg for the diagram alone", path.display());
    Ok(())
}

fn write_findings(findings: &Findings, path: &Path, monitor: &mut dyn Monitor) -> Result<()> {
    ensure!(!findings.candidates().is_empty(), NoMesh, "the study has no candidates yet; run it first");
    if is_page(path) {
        let page = Page::of_study(findings, monitor)?;
        write_file(path, |out| page.write(out))
    } else {
        write_file(path, |out| out.write_all(Diagram::new(findings).sheet().as_bytes()))
    }
}

impl Study<'_> {
    /// Writes the last run as one page that needs no network (`.html`), or its Pareto diagram alone (`.svg`). The
    /// study's options `report.*` and `draw.*` apply.
    pub fn write_report(&self, path: impl AsRef<Path>, monitor: &mut dyn Monitor) -> Result<()> {
        check_suffix(path.as_ref())?;
        write_findings(&Findings::of(self), path.as_ref(), monitor)
    }

    /// Does that for a study in a folder, under the options of its last run. It needs nothing but the folder.
    pub fn write_stored_report(
        folder: impl AsRef<Path>,
        path: impl AsRef<Path>,
        monitor: &mut dyn Monitor,
    ) -> Result<()> {
        check_suffix(path.as_ref())?;
        write_findings(&Findings::stored_in(folder.as_ref(), monitor)?, path.as_ref(), monitor)
    }
}

impl Check {
    /// Writes the mesh and its failures as one page that needs no network (`.html`). The options `report.*` and
    /// `draw.*` that the check was made with apply.
    pub fn write_report(&self, path: impl AsRef<Path>, monitor: &mut dyn Monitor) -> Result<()> {
        let path = path.as_ref();
        ensure!(is_page(path), File, "{}: the report of a check ends in .html", path.display());
        let page = Page::of_check(self, monitor)?;
        write_file(path, |out| page.write(out))
    }
}

impl Geometry {
    /// Draws the edges and outlines as SVG, without the hidden ones. The options `draw.*` and `report.title` apply.
    pub fn write_drawing(&self, path: impl AsRef<Path>, options: &Options, monitor: &mut dyn Monitor) -> Result<()> {
        Scene::of_part(self, options).write(path.as_ref(), options, monitor)
    }
}

impl Reference {
    /// Draws the part like [`Geometry::write_drawing`], and the lines over it, the wider the more they weigh.
    pub fn write_drawing(&self, path: impl AsRef<Path>, options: &Options, monitor: &mut dyn Monitor) -> Result<()> {
        Scene::of_reference(self, options).write(path.as_ref(), options, monitor)
    }
}

impl Mesh {
    /// Draws the edges of the shells, and of the free faces of solids, like [`Geometry::write_drawing`].
    pub fn write_drawing(&self, path: impl AsRef<Path>, options: &Options, monitor: &mut dyn Monitor) -> Result<()> {
        Scene::of_mesh(self, options)?.write(path.as_ref(), options, monitor)
    }
}
