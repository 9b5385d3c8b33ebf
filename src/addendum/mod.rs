//! The die face of a stamping: the part, its holes filled, the addendum round it, and the binder.

mod apron;
mod binder;
mod closing;
mod die;
mod direction;
mod lip;
mod outline;
mod profile;
mod ring;
mod settings;
mod sheet;

use crate::error::{Result, error};
use crate::geometry::holes::{self, Patch, Rim};
use crate::geometry::{Geometry, Soup};
use crate::math::{Vec3, polyline_length};
use crate::mesh::Mesh;
use crate::options::Options;
use crate::workers::{Monitor, report};
use die::{Die, Face};
use direction::Press;
use settings::Settings;

const STAGE: &str = "building the addendum";
/// Meshes follow the rim of a filled hole if it is at least this many sizes long.
const SHORTEST_RIM: f64 = 3.0;
/// The sine by which a facet of a filling may overhang. Chords across an upright, curved wall do so.
const FILLING_OVERHANG: f64 = 0.02;

/// A stamping with the surfaces that a drawing die needs round it.
#[derive(Clone, Debug)]
pub struct Addendum {
    geometry: Geometry,
    direction: [f64; 3],
    draft: f64,
}

fn fill_holes(die: &mut Die, soup: &Soup, rims: &[Rim], size: f64, monitor: &mut dyn Monitor) -> Result<()> {
    let surface = holes::Surface::new(soup, soup.sides());
    let amend = |patch: &mut Patch| {
        die::lean_back(&mut patch.points, &patch.triangles, patch.rim, 0.7);
        patch.triangles.iter().all(|&triangle| !die::overhangs(&patch.corners(triangle), FILLING_OVERHANG))
    };
    for (index, rim) in rims.iter().enumerate() {
        report(monitor, STAGE, index, rims.len())?;
        let (patch, outcome) = surface.patch(rim, &amend, monitor)?;
        let place = die.show(&soup.points[rim.nodes[0] as usize]);
        let patch = patch.ok_or_else(|| error!(Geometry, "the hole at {place} is {outcome}; close it in the part"))?;
        let normals = patch.normals();
        let mut nodes = rim.nodes.clone();
        nodes.extend((patch.rim..patch.points.len()).map(|node| die.add(patch.points[node], normals[node])));
        rim.nodes.iter().zip(normals).for_each(|(&node, normal)| die.normals[node as usize] = normal);
        die.cover(Face::Filling, patch.triangles.iter().map(|triangle| triangle.map(|node| nodes[node as usize])));
        if polyline_length(&[&patch.points[..patch.rim], &patch.points[..1]].concat()) >= SHORTEST_RIM * size {
            die.partings.extend(&rim.nodes);
        }
    }
    Ok(())
}

impl Addendum {
    /// Builds the die face round a shell of one piece, under the options `addendum.*`.
    pub fn new(part: &Geometry, options: &Options, monitor: &mut dyn Monitor) -> Result<Self> {
        part.check_options(options)?;
        let settings = Settings::new(part, options)?;
        report(monitor, STAGE, 0, 1)?;
        sheet::check(&part.part)?;
        let press = Press::new(&part.part, settings.direction)?;
        let soup = press.upright(&part.part);
        let (border, rims) = sheet::rims(&soup)?;
        let mut die = Die::new(&soup, &press);
        fill_holes(&mut die, &soup, &rims, part.size(), monitor)?;
        die.partings.extend(&border.nodes);

        let lip = lip::add(&mut die, &outline::stations(&soup, &border), &settings, monitor)?;
        let apron = apron::Apron::new(&die, lip);
        let outline: Vec<Vec3> = border.nodes.iter().map(|&node| soup.points[node as usize]).collect();
        let (binder, sections) = profile::sections(&apron, &outline, &settings, &die, monitor)?;
        let [punch_line, die_line] = profile::add(&mut die, &sections, &settings);
        apron.add(&mut die, &punch_line, &settings, monitor)?;
        binder.add(&mut die, &die_line, &settings, monitor)?;
        let geometry = part.grafted(die.into_graft(), options, monitor)?;
        Ok(Self { geometry, direction: press.direction().into(), draft: press.draft.to_degrees() })
    }

    /// The press direction, of length 1. It points from the binder to the part.
    pub fn direction(&self) -> [f64; 3] {
        self.direction
    }

    /// The least angle between the part and the press direction, in degrees. It is 0 where a wall stands upright.
    pub fn draft(&self) -> f64 {
        self.draft
    }

    /// The whole die face. Meshes that a study makes of it have the parts that [`Addendum::label`] gives.
    pub fn geometry(&self) -> &Geometry {
        &self.geometry
    }

    /// Puts each element of a mesh of the die face into the part that lies under its centre: 1 `part`, 2 `filling`,
    /// 3 `addendum` or 4 `binder`.
    pub fn label(&self, mesh: &mut Mesh) {
        self.geometry.label(mesh);
    }
}
