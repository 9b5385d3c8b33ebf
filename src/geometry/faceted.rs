//! Reads a mesh as a part, or its nodes as a scan.

use super::division::Fineness;
use super::faults::{Fault, FaultKind, repairs};
use super::{Geometry, Part, Soup, Triangle, facets, holes, measure, resolution, scan, snapshot, target_size, weld};
use crate::error::{Result, ensure};
use crate::math::{Bounds, Vec2, Vec3};
use crate::mesh::Mesh;
use crate::options::{Key, Options};
use crate::workers::{Crew, Monitor, report};

/// Triangles that share their nodes.
struct Joined {
    soup: Soup,
    /// Of a scan, the only sides that may be creases.
    creases: Option<Vec<[u32; 2]>>,
    notices: Vec<String>,
    repairs: Vec<Fault>,
}

impl Joined {
    fn fill_holes(&mut self, widest: f64, monitor: &mut dyn Monitor) -> Result<()> {
        if widest <= 0.0 {
            return Ok(());
        }
        if let Some(creases) = &mut self.creases {
            // A flat lid meets its rim in a true edge.
            let sides = self.soup.sides();
            let free = sides.edges().filter(|group| group.len() == 1).map(|group| group[0]);
            creases.extend(free.map(|side| [side.from.min(side.to), side.from.max(side.to)]));
            creases.sort_unstable();
        }
        let count = self.soup.triangles.len();
        self.notices.extend(holes::fill(&mut self.soup, widest, monitor)?);
        self.repairs.extend(repairs::filled(&self.soup, count));
        Ok(())
    }
}

fn welded(mesh: &Mesh, options: &Options, monitor: &mut dyn Monitor) -> Result<Joined> {
    let (nodes, triangles) = (mesh.nodes(), &mesh.triangles()?);
    let diagonal = Bounds::of(triangles.iter().flatten().map(|&node| Vec3::from(nodes[node as usize]))).diagonal();
    report(monitor, "welding facets", 0, 3)?;
    let (soup, repairs) = weld::weld(nodes, triangles, snapshot::sewing_tolerance(options, diagonal));
    ensure!(!soup.triangles.is_empty() && diagonal > 1e-30, Geometry, "the part has no area");
    let copies = repairs.iter().filter(|repair| repair.kind == FaultKind::Duplicate).count();
    let notices = (copies > 0).then(|| format!("triangles left out as duplicates: {copies}")).into_iter().collect();
    Ok(Joined { soup, creases: None, notices, repairs })
}

fn scanned(points: &[[f64; 3]], options: &Options, monitor: &mut dyn Monitor) -> Result<Joined> {
    ensure!(!points.is_empty(), Geometry, "the part has no faces");
    let settings = scan::Settings {
        neighbours: options.integer(Key::ScanNeighbours) as usize,
        gap: options.real_or_auto(Key::ScanGap),
        crease: options.real(Key::CreaseAngle).to_radians(),
    };
    let scan::Surface { points, triangles, creases, notices } =
        scan::rebuild(points, &settings, &mut Crew { threads: options.threads(), monitor })?;
    let triangle = |nodes| Triangle { nodes, face: 0, uvs: [Vec2::zeros(); 3], normals: [Vec3::zeros(); 3] };
    let soup = Soup { points, triangles: triangles.into_iter().map(triangle).collect(), edges: Vec::new() };
    Ok(Joined { soup, creases: Some(creases), notices, repairs: Vec::new() })
}

impl Geometry {
    /// Takes a mesh as a faceted part. Its shells need not share their nodes; of solids, the free faces count. The
    /// nodes of a mesh without elements are taken as a scan, from which the surface is rebuilt.
    pub fn from_mesh(mesh: &Mesh, options: &Options, monitor: &mut dyn Monitor) -> Result<Self> {
        let skin = mesh.skin()?;
        let is_scan = mesh.elements().len() == 0;
        let mesh = skin.as_ref().unwrap_or(mesh);
        let mut joined =
            if is_scan { scanned(mesh.nodes(), options, monitor)? } else { welded(mesh, options, monitor)? };
        // A scan has no side of its own that could be flipped.
        let before: Vec<[u32; 3]> = joined.soup.triangles.iter().filter(|_| !is_scan).map(|own| own.nodes).collect();
        joined.fill_holes(options.real(Key::FillHoles), monitor)?;
        let Joined { mut soup, creases, notices, mut repairs } = joined;
        report(monitor, "welding facets", 1, 3)?;
        let may_crease = |side: [u32; 2]| creases.as_ref().is_none_or(|sides| sides.binary_search(&side).is_ok());
        facets::analyse(&mut soup, options.real(Key::CreaseAngle).to_radians(), may_crease);
        report(monitor, "welding facets", 2, 3)?;
        repairs.extend(repairs::turned(&soup, &before));
        let coarse = Part::new(soup, None)?;
        let repairs = repairs::on_faces(&coarse, repairs);
        let summary = measure::summarise(&coarse);
        let size = target_size(&coarse, &summary, options)?;
        let mut soup = Soup { points: coarse.points, triangles: coarse.triangles, edges: coarse.edges };
        facets::refine(&mut soup, Fineness::fine(resolution(size, &summary)).longest, monitor)?;
        report(monitor, "indexing the part", 0, 1)?;
        let part = Part::new(soup, None)?;
        Ok(Self { repairs, ..Self::finished(part, mesh.digest(), size, summary, notices, options, monitor)? })
    }
}
