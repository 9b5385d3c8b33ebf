//! One candidate of solid elements: layers in a sheet, or else triangles that are made anew until they can be filled.

use super::quilt::Quilt;
use super::settings::{Elements, Settings};
use super::{Builtin, solid, walls};
use crate::error::{ErrorKind, Result};
use crate::math::snap;
use crate::mesh::Mesh;
use crate::options::Options;
use crate::reference::{Reference, Region, Wishes};
use crate::score::{Criteria, Validity};
use crate::workers::Stop;

/// Triangles that cannot be filled are made anew so many times, each time this much finer where they failed.
const SETBACKS: (usize, f64) = (6, 0.6);

/// Where the triangles of hexes are on average shorter than this share of their size, that grows by up to this factor.
const LEAST_MEAN: f64 = 0.9;
const MOST_GROWTH: f64 = 1.4;

impl Builtin {
    /// `None` if the part is no sheet.
    pub(super) fn of_sheet(
        solid: &Reference,
        criteria: &Criteria,
        options: &Options,
        stop: &Stop,
    ) -> Result<Option<Box<Self>>> {
        let Some(middle) = Some(&solid.geometry)
            .filter(|own| own.summary().bodies == 1)
            .and_then(|own| own.midsurface(&mut &*stop).ok())
        else {
            return stop.check().map(|()| None);
        };
        let mut options = options.clone();
        let own = [("elements", "quad_only"), ("order", "1"), ("mesher.leave_part", "off")];
        // The solid has its holes, however small.
        for (name, value) in own.into_iter().chain([("features.hole_rim", "0"), ("features.hole_diameter", "0")]) {
            options.set(name, value)?;
        }
        let mut reference = Reference::new(&middle, &options, &mut &*stop)?;
        reference.sizes = solid.sizes.clone();
        reference.wishes = Wishes { fixed_points: Vec::new(), ..solid.wishes.clone() };
        Self::new(&reference, criteria, &options, stop).map(|own| Some(own.into()))
    }

    pub(super) fn mesh_solid(&self, values: &[f64], settings: &Settings, stop: &Stop) -> Result<Mesh> {
        let geometry = &self.reference.geometry;
        if let Some((sheet, thickness)) =
            self.sheet.as_ref().and_then(|sheet| Some((sheet, sheet.reference.geometry.thickness()?)))
        {
            match sheet
                .mesh(values, stop)
                .and_then(|quads| solid::extrude(&quads, thickness, geometry, &self.options, stop))
            {
                // Then hexes from tets serve.
                Err(error) if error.kind() == ErrorKind::NoMesh => {}
                Ok(layers) if self.is_folded(&layers)? => {}
                outcome => return outcome,
            }
        }
        self.fill(settings, stop)
    }

    fn is_folded(&self, layers: &Mesh) -> Result<bool> {
        Ok(layers.skin()?.is_some_and(|skin| !Validity::new(&self.reference, &self.options).faults(&skin).is_empty()))
    }

    fn fill(&self, settings: &Settings, stop: &Stop) -> Result<Mesh> {
        let ball = |&(region, size): &(Region, f64)| match region {
            Region::Ball(centre, radius) => {
                Some((self.ground.place_of(&centre), self.ground.length_of(radius), self.ground.length_of(size)))
            }
            _ => None,
        };
        let balls: Vec<_> = self.reference.wishes.sizes.iter().filter_map(ball).collect();
        let order = solid::Order {
            geometry: &self.reference.geometry,
            options: &self.options,
            groups: &self.groups,
            balls: &balls,
        };
        let settings = &self.on_size(settings, stop)?;
        let mut asked = walls::sizes(&self.rules.sizes, &self.rules.walls, &self.bends, settings);
        let (mut finer, mut tries_left) = (settings.size.min(settings.coarsening), SETBACKS.0);
        loop {
            let fill = |quilt: &Quilt, removed| Ok(order.mesh(quilt)?.map(|mesh| mesh.without(removed)));
            match self.with_surface(settings, &asked, stop, fill)? {
                Ok(mesh) => return Ok(mesh),
                Err(setback) if tries_left == 0 => return Err(setback.error),
                Err(setback) => {
                    (finer, tries_left) = (finer * SETBACKS.1, tries_left - 1);
                    walls::refine_near(&self.ground, &setback.places, finer, &mut asked);
                }
            }
        }
    }

    /// Details keep the large triangles of hexes from their size. Then the others grow, so that the mean comes nearer.
    fn on_size(&self, settings: &Settings, stop: &Stop) -> Result<Settings> {
        if settings.elements != Elements::Hexes || self.target() > 1.0 || self.rules.has_field() {
            return Ok(settings.clone());
        }
        let mean_edge = |quilt: &Quilt, _| {
            let lengths =
                || quilt.cells().flat_map(|cell| cell.sides()).map(|[a, b]| (quilt.point(a) - quilt.point(b)).norm());
            Ok(lengths().sum::<f64>() / lengths().count() as f64)
        };
        let asked =
            walls::sizes(&vec![f64::INFINITY; self.rules.walls.len()], &self.rules.walls, &self.bends, settings);
        let shortfall = LEAST_MEAN * settings.size / self.with_surface(settings, &asked, stop, mean_edge)?;
        // The details do not grow along.
        Ok(settings.coarser(snap(shortfall.powf(1.4).clamp(1.0, MOST_GROWTH))))
    }
}
