//! Reads a mesh as a part.

use super::division::Fineness;
use super::{Geometry, Part, Soup, facets, measure, resolution, snapshot, target_size, weld};
use crate::error::{Result, ensure};
use crate::math::{Bounds, Vec3};
use crate::mesh::Mesh;
use crate::options::{Key, Options};
use crate::workers::{Monitor, report};

impl Geometry {
    /// Takes a mesh as a faceted part. Its shells need not share their nodes; of solids, the free faces count.
    pub fn from_mesh(mesh: &Mesh, options: &Options, monitor: &mut dyn Monitor) -> Result<Self> {
        ensure!(mesh.elements().len() > 0, Geometry, "the part has no faces");
        let skin = mesh.skin()?;
        let mesh = skin.as_ref().unwrap_or(mesh);
        let (nodes, triangles) = (mesh.nodes(), &mesh.triangles()?);
        let diagonal = Bounds::of(triangles.iter().flatten().map(|&node| Vec3::from(nodes[node as usize]))).diagonal();
        report(monitor, "welding facets", 0, 3)?;
        let (mut soup, copies) = weld::weld(nodes, triangles, snapshot::sewing_tolerance(options, diagonal));
        ensure!(!soup.triangles.is_empty() && diagonal > 1e-30, Geometry, "the part has no area");
        report(monitor, "welding facets", 1, 3)?;
        facets::analyse(&mut soup, options.real(Key::CreaseAngle).to_radians());
        report(monitor, "welding facets", 2, 3)?;
        let coarse = Part::new(soup, None)?;
        let summary = measure::summarise(&coarse);
        let size = target_size(&coarse, &summary, options)?;
        let mut soup = Soup { points: coarse.points, triangles: coarse.triangles, edges: coarse.edges };
        facets::refine(&mut soup, Fineness::fine(resolution(size, &summary)).longest, monitor)?;
        let notices = (copies > 0).then(|| format!("triangles left out as duplicates: {copies}")).into_iter().collect();
        report(monitor, "indexing the part", 0, 1)?;
        Self::finished(Part::new(soup, None)?, mesh.digest(), size, summary, notices, options, monitor)
    }
}
