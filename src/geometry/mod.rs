//! The common geometry interface, the snapshot of a host's B-Rep, and faceted input.

mod brep;
mod checked;
mod curve;
mod division;
mod duplicates;
mod faceted;
mod facets;
mod faults;
mod fit;
mod graft;
pub(crate) mod holes;
mod host;
mod loops;
mod measure;
mod midsurface;
mod orient;
mod part;
mod patches;
mod scan;
mod settle;
mod sew;
mod shells;
mod snapshot;
mod spline;
mod surface;
mod tessellate;
mod topology;
mod voxels;
mod weld;

use std::sync::Arc;

pub(crate) use curve::Curve;
pub use faults::{Fault, FaultKind};
pub(crate) use graft::Graft;
pub use host::{EdgeInfo, EdgeUse, ExactCurve, ExactSurface, FaceInfo, Frame, Host, Nurbs, VertexInfo};
pub use measure::Summary;
pub(crate) use part::{EdgeKind, Part, Polyline, Soup, Spot, Triangle};
pub(crate) use surface::{Form, Surface};

use crate::error::{Result, ensure};
use crate::math::Digest;
use crate::mesh::Mesh;
use crate::options::{Key, Options};
use crate::workers::{Crew, Monitor, report};
use brep::Brep;
use division::Fineness;
use sew::Sewn;

/// However large the size, the part is resolved by this many sizes along its diagonal.
const FEWEST_SIZES: f64 = 8.0;

/// A part, read once at one target size. It holds nothing of its host, and clones share its data.
#[derive(Clone)]
pub struct Geometry {
    pub(crate) part: Arc<Part>,
    pub(crate) digest: Digest,
    size: f64,
    thickness: Option<f64>,
    summary: Summary,
    notices: Vec<String>,
    repairs: Vec<Fault>,
}

/// What tells the bodies of a B-Rep.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Bodies {
    Host,
    /// Each outer shell is one, with its voids.
    Shells,
}

impl std::fmt::Debug for Geometry {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Geometry").field("size", &self.size).field("summary", &self.summary).finish_non_exhaustive()
    }
}

/// The target size, unless it would need too many elements.
fn target_size(part: &Part, summary: &Summary, options: &Options) -> Result<f64> {
    ensure!(summary.area > 1e-14 * summary.diagonal().powi(2), Geometry, "the part has no area");
    let size = options.real_or_auto(Key::Size).unwrap_or(summary.diagonal() / snapshot::SIZES_PER_DIAGONAL);
    let chords = part.edges.iter().flat_map(|edge| edge.nodes.windows(2));
    let length: f64 = chords.map(|pair| (part.points[pair[0] as usize] - part.points[pair[1] as usize]).norm()).sum();
    check_element_count((summary.area / (3f64.sqrt() / 4.0 * size * size)).max(length / size), size, options)?;
    snapshot::check_size(size, summary.diagonal())?;
    Ok(size)
}

pub(crate) fn check_element_count(needed: f64, size: f64, options: &Options) -> Result<()> {
    let limit = options.integer(Key::ElementLimit);
    ensure!(
        needed <= limit as f64,
        Limit,
        "the size {size} would need about {needed:.2e} elements, more than the limit of {limit}; \
         choose a larger size or raise the option limit.elements"
    );
    Ok(())
}

/// Hexahedra fill the sheet itself, and find its mid-surface on their own.
fn wants_midsurface(options: &Options) -> bool {
    options.choice(Key::Midsurface) == "on" && options.choice(Key::Elements) != "hex"
}

fn resolution(size: f64, summary: &Summary) -> f64 {
    size.min(summary.diagonal() / FEWEST_SIZES)
}

/// Orients the faces, and returns for each whether it was turned over.
fn orient_faces(brep: &Brep, soup: &mut Soup) -> Vec<bool> {
    let body_of = |face: u32| brep.faces[face as usize].bodies[0];
    let orientation = orient::orient(&soup.points, &soup.triangles, brep.faces.len(), body_of);
    orientation.apply(&mut soup.triangles);
    orientation.flips
}

/// A coarse triangulation, after duplicate faces have been removed from `brep`, and what was mended.
fn first_look(brep: &mut Brep, sewn: &Sewn, crew: &mut Crew, notices: &mut Vec<String>) -> Result<(Soup, Vec<Fault>)> {
    let fineness = Fineness::coarse(brep.extent);
    let mut soup = tessellate::triangulate(brep, sewn, &fineness, crew)?;
    let copies = duplicates::find(brep, sewn, &soup, brep.sewing + 4.0 * fineness.sag);
    let (mut repairs, places) = (faults::repairs::sewn(brep, sewn), faults::repairs::places(&soup, brep.faces.len()));
    for &(copy, original) in &copies {
        let faces = [copy, original].map(|face| brep.faces[face].id);
        repairs.push(Fault::found(FaultKind::Duplicate, faces, places[copy].0, places[copy].1).healed());
        notices
            .push(format!("face {}: left out, as it duplicates face {}", brep.faces[copy].id, brep.faces[original].id));
        let bodies = brep.faces[copy].bodies.clone();
        let known = &mut brep.faces[original].bodies;
        known.extend(bodies.into_iter().filter(|body| !known.contains(body)).collect::<Vec<_>>());
    }
    if !copies.is_empty() {
        copies.iter().rev().for_each(|&(copy, _)| drop(brep.faces.remove(copy)));
        soup = tessellate::triangulate(brep, sewn, &fineness, crew)?;
    }
    let mut present = vec![false; brep.faces.len()];
    soup.triangles.iter().for_each(|triangle| present[triangle.face as usize] = true);
    ensure!(
        present.contains(&true),
        Geometry,
        "the part has no face wider than the sewing tolerance of {:.3e}",
        brep.sewing
    );
    for (face, _) in brep.faces.iter().zip(present).filter(|entry| !entry.1) {
        notices.push(format!("face {}: left out, as its edges lie on each other within their tolerance", face.id));
    }
    let (flips, places) = (orient_faces(brep, &mut soup), faults::repairs::places(&soup, brep.faces.len()));
    let flipped = || (0..flips.len()).filter(|&face| flips[face]);
    let turned =
        |face: usize| Fault::found(FaultKind::Flipped, [brep.faces[face].id; 2], places[face].0, places[face].1);
    repairs.extend(flipped().map(|face| turned(face).healed()));
    match flipped().count() {
        0 => {}
        count => notices.push(format!("faces turned over to agree with their shell: {count}")),
    }
    Ok((soup, repairs))
}

impl Geometry {
    /// Reads a host's B-Rep, checks it, sews its faces and orients them alike.
    pub fn from_host(host: &dyn Host, options: &Options, monitor: &mut dyn Monitor) -> Result<Self> {
        Self::read(host, Bodies::Host, options, monitor)
    }

    pub(crate) fn read(host: &dyn Host, bodies: Bodies, options: &Options, monitor: &mut dyn Monitor) -> Result<Self> {
        let (brep, digest, notices) = snapshot::take(host, options, monitor)?;
        Self::of_brep(brep, bodies, digest, notices, options, monitor)
    }

    fn of_brep(
        mut brep: Brep,
        bodies: Bodies,
        digest: Digest,
        mut notices: Vec<String>,
        options: &Options,
        monitor: &mut dyn Monitor,
    ) -> Result<Self> {
        report(monitor, "sewing", 0, 1)?;
        let sewn = sew::sew(&brep);
        let mut crew = Crew { threads: options.threads(), monitor };
        let (soup, repairs) = first_look(&mut brep, &sewn, &mut crew, &mut notices)?;
        if bodies == Bodies::Shells {
            let orientation = orient::orient(&soup.points, &soup.triangles, brep.faces.len(), |_| 0);
            brep.faces.iter_mut().zip(orientation.bodies).for_each(|(face, body)| face.bodies = vec![body]);
            brep.body_count = orientation.outer_shells;
        }
        let coarse = Part::new(soup, Some(brep))?;
        report(crew.monitor, "measuring", 0, 1)?;
        let summary = measure::summarise(&coarse);
        let size = target_size(&coarse, &summary, options)?;
        let brep = coarse.brep.expect("it was given");
        let mut soup = tessellate::triangulate(&brep, &sewn, &Fineness::fine(resolution(size, &summary)), &mut crew)?;
        report(crew.monitor, "indexing the part", 0, 2)?;
        orient_faces(&brep, &mut soup);
        report(crew.monitor, "indexing the part", 1, 2)?;
        let part = Part::new(soup, Some(brep))?;
        Ok(Self { repairs, ..Self::finished(part, digest, size, summary, notices, options, crew.monitor)? })
    }

    fn finished(
        part: Part,
        digest: Digest,
        size: f64,
        summary: Summary,
        notices: Vec<String>,
        options: &Options,
        monitor: &mut dyn Monitor,
    ) -> Result<Self> {
        notices.iter().for_each(|notice| monitor.log(notice));
        let solid = Self { part: Arc::new(part), digest, size, thickness: None, summary, notices, repairs: Vec::new() };
        if wants_midsurface(options) { solid.midsurface(monitor) } else { Ok(solid) }
    }

    pub(crate) fn midsurface(&self, monitor: &mut dyn Monitor) -> Result<Self> {
        let (part, summary, thickness) = midsurface::of(&self.part, &self.summary, monitor)?;
        Ok(Self { part: Arc::new(part), thickness: Some(thickness), summary, ..self.clone() })
    }

    /// The same part at another target size. Its triangulation keeps the fineness at which it was read.
    pub(crate) fn at_size(&self, size: f64) -> Self {
        Self { size, ..self.clone() }
    }

    /// The target size L.
    pub fn size(&self) -> f64 {
        self.size
    }

    /// The thickness of the sheet, if the option `midsurface` made this its mid-surface.
    pub fn thickness(&self) -> Option<f64> {
        self.thickness
    }

    /// Its counts and measures.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    /// What reading repaired or left out, as the monitor heard it.
    pub fn notices(&self) -> &[String] {
        &self.notices
    }

    /// The size, or less if the part is small beside it.
    pub(crate) fn resolution(&self) -> f64 {
        resolution(self.size, &self.summary)
    }

    /// The tolerance with which its faces were sewn; 0 if they needed none.
    pub(crate) fn sewing(&self) -> f64 {
        let was_sewn = self.part.edges.iter().any(|edge| edge.partners.iter().any(|&partner| partner != edge.id));
        self.part.brep.as_ref().filter(|_| was_sewn).map_or(0.0, |brep| brep.sewing)
    }

    pub(crate) fn check_options(&self, options: &Options) -> Result<()> {
        let size = options.real_or_auto(Key::Size).unwrap_or(self.size);
        ensure!(
            size == self.size,
            Argument,
            "the option size is {size}, but the geometry was read at the size {}; read it again with the new size",
            self.size
        );
        ensure!(
            !wants_midsurface(options) || self.thickness.is_some(),
            Argument,
            "the option midsurface is on, but the geometry was read without it; read it again"
        );
        Ok(())
    }

    /// Moves the nodes of a built-in mesh from fitted curves and surfaces onto the host's own. Returns whether there were any.
    pub(crate) fn settle(&self, host: &dyn Host, mesh: &mut Mesh, monitor: &mut dyn Monitor) -> Result<bool> {
        self.part.brep.as_ref().map_or(Ok(false), |brep| settle::settle(brep, host, mesh, 0.1 * self.size, monitor))
    }
}
