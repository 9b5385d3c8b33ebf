//! Solid meshes: fills the triangles of a part with tetrahedra, improves them, and makes hexahedra of them.

mod bodies;
mod hull;

mod block;
mod improve;

mod split;

mod lift;
mod swell;
mod templates;
mod trouble;

mod given;
mod layers;

pub use bodies::{Group, groups};
pub use layers::extrude;

use rustc_hash::{FxHashMap, FxHashSet};

use super::quilt::Quilt;
use super::settings::Elements;
use super::volume::{self, Face, Flaw, Sizing, Tets, boundary_points, chambers, flaw, key, sides};
use crate::error::{Error, Result, error};
use crate::geometry::Geometry;
use crate::math::{NONE, Vec3, show};
use crate::mesh::{Mesh, Sides};
use crate::options::{Key, Options};
use crate::workers::Stop;
use block::Block;
use hull::Hull;
use improve::Improver;

/// So many regular tets fill a cube of their edge's length.
pub const TETS_IN_CUBE: f64 = 8.49;

/// Refinement leaves edges longer than it is asked for, so a field is taken at this share.
const INNER_SHARE: f64 = 0.9;

/// Hexes are made again so many times with more nodes held, before the triangles are made finer.
const HOLDS: usize = 4;

/// Its faces, which look into it, and its body.
type Chamber = (Vec<Face>, u32);

/// Returns each tet's body, or a place that cannot be filled.
fn fill_chambers<'a>(
    tets: &mut Tets,
    chambers: impl Iterator<Item = (&'a Vec<Face>, u32)>,
    sizing: &Sizing,
    options: &Options,
    stop: &Stop,
) -> Result<Result<Vec<u32>, Vec3>> {
    let mut bodies = Vec::new();
    for (faces, body) in chambers {
        let room = (options.integer(Key::ElementLimit) as usize).saturating_sub(bodies.len());
        match volume::fill(tets, faces, sizing, room, stop)? {
            Ok(made) => bodies.resize(made.end as usize, body),
            Err(place) => return Ok(Err(place)),
        }
    }
    Ok(Ok(bodies))
}

/// Where the triangles must be finer before they can be filled, and the error if that does not help.
pub struct Setback {
    pub places: Vec<Vec3>,
    pub error: Error,
}

/// What one candidate's solid mesh is made from.
pub struct Order<'a> {
    pub geometry: &'a Geometry,
    pub options: &'a Options,
    pub groups: &'a [Group],
    /// The host's local sizes on the ground: centres, radii and sizes.
    pub balls: &'a [(Vec3, f64, f64)],
}

/// Marks the nodes at which the boundary is no single sheet round a single body.
fn freeze(hull: &mut Hull, tets: &mut Tets, chambers: &[Chamber]) {
    let mut counts = vec![0; tets.points.len()];
    let all = || chambers.iter().flat_map(|chamber| &chamber.0);
    all().flatten().for_each(|&node| counts[node as usize] += 1);
    for (node, count) in (0..).zip(counts).filter(|entry| entry.1 > 0) {
        let star = tets.star(node);
        hull.frozen.extend((tets.fan(node, &star).len() != count).then_some(node));
    }
    let sides = Sides::new(all().map(|face| &face[..]));
    hull.frozen.extend(sides.edges().filter(|group| group.len() != 2).flat_map(|group| [group[0].from, group[0].to]));
}

impl Order<'_> {
    fn chambers(&self, hull: &mut Hull, points: &[Vec3], faces: &[Face]) -> Result<Result<Vec<Chamber>, Setback>> {
        let (ground, mut all) = (hull.site.ground, Vec::new());
        let mut unnamed = self.groups.iter().filter_map(|group| group.body).map(|body| body + 1).max().unwrap_or(0)..;
        for group in self.groups {
            let own: Vec<Face> =
                faces.iter().copied().filter(|&face| group.has[hull.covers[&key(face)].patch as usize]).collect();
            let found =
                flaw(points, &own, hull.site.stop)?.map_or_else(|| chambers(points, &own).map_err(Flaw::Open), Err);
            match found {
                Ok(found) => all.extend(
                    found.into_iter().map(|faces| (faces, group.body.or_else(|| unnamed.next()).unwrap_or(NONE))),
                ),
                Err(flaw) => {
                    let error = flaw.error(|place| ground.to_model(place));
                    let places = match flaw {
                        Flaw::Crossing(places) => places,
                        Flaw::Open(place) | Flaw::Flat(place) | Flaw::Doubled(place) => vec![place],
                    };
                    return Ok(Err(Setback { places, error }));
                }
            }
        }
        let as_laid: FxHashMap<Face, Face> = faces.iter().map(|&face| (key(face), face)).collect();
        for &wall in all.iter().flat_map(|chamber: &Chamber| &chamber.0) {
            let is_reversed = sides(as_laid[&key(wall)]).contains(&[wall[0], wall[1]]);
            hull.covers.entry(key(wall)).and_modify(|cover| cover.is_reversed = is_reversed);
        }
        Ok(Ok(all))
    }

    fn split_and_swell(&self, block: &mut Block, hull: &mut Hull, held: &FxHashSet<u32>) -> Result<()> {
        let (site, stop) = (hull.site, hull.site.stop);
        let is_wanted = |node: u32| {
            let point = block.points[node as usize];
            let on_part = hull.nodes.get(&node).map(|own| site.ground.triangles[own.anchor.home as usize]);
            let wished = on_part.map_or(f64::INFINITY, |nodes| {
                nodes.iter().map(|&own| site.rules.sizes[own as usize]).fold(0.0, f64::max)
            });
            let in_balls = self.balls.iter().filter(|ball| (ball.0 - point).norm() <= ball.1).map(|ball| ball.2);
            in_balls.fold(wished, f64::min) < 0.8 * site.settings.size / site.settings.coarsening
        };
        let stars = if site.settings.uses_templates { templates::choose(block, hull, is_wanted) } else { Vec::new() };
        let centres = split::split(block, Some(hull), stop)?;
        stars.iter().for_each(|star| star.apply(block, hull, &centres));
        swell::swell(block, hull, held, stop)?;
        for _ in 0..self.options.integer(Key::HexSplits) {
            split::split(block, Some(hull), stop)?;
            swell::swell(block, hull, held, stop)?;
        }
        Ok(())
    }

    /// Splitting alone spoils no boundary, so where the moves of the nodes do, it is done again without them. Returns
    /// the places that are still in trouble.
    fn make_hexes(&self, block: &mut Block, hull: &mut Hull) -> Result<Vec<Vec3>> {
        let (start, mut held, mut tries_left) = ((block.clone(), hull.clone()), FxHashSet::default(), HOLDS);
        loop {
            self.split_and_swell(block, hull, &held)?;
            let trouble = trouble::find(block, hull, self.groups)?;
            if tries_left == 0 || trouble.nodes.iter().all(|node| held.contains(node)) {
                return Ok(trouble.places);
            }
            held.extend(trouble.nodes);
            ((*block, *hull), tries_left) = (start.clone(), tries_left - 1);
        }
    }

    pub fn mesh(&self, quilt: &Quilt) -> Result<Result<Mesh, Setback>> {
        let ((mut hull, points, faces), site) = (Hull::of(quilt), quilt.site);
        let chambers = match self.chambers(&mut hull, &points, &faces)? {
            Ok(chambers) => chambers,
            Err(setback) => return Ok(Err(setback)),
        };
        let (mut tets, settings) = (boundary_points(&points, &faces), site.settings);
        let balls = self
            .balls
            .iter()
            .filter(|_| !settings.uses_templates)
            .map(|&(centre, radius, size)| (centre, radius, size * settings.coarsening));
        let field: &dyn Fn(&Vec3) -> f64 =
            &|point| site.field_size(point).map_or(settings.size, |size| INNER_SHARE * size);
        let size = site
            .rules
            .field_sizes
            .iter()
            .copied()
            .reduce(f64::max)
            .map_or(settings.size, |most| most * settings.factor);
        let (balls, field) = (&balls.collect::<Vec<_>>(), site.rules.has_field().then_some(field));
        let sizing = Sizing { size, gradation: settings.gradation, balls, field };
        let all = chambers.iter().map(|(faces, body)| (faces, *body));
        let bodies = match fill_chambers(&mut tets, all, &sizing, self.options, site.stop)? {
            Ok(bodies) => bodies,
            Err(place) => {
                let error = error!(
                    NoMesh,
                    "no tetrahedra were found for the space near {}",
                    show(&site.ground.to_model(&place))
                );
                return Ok(Err(Setback { places: vec![place], error }));
            }
        };
        freeze(&mut hull, &mut tets, &chambers);
        let improved = |mut tets: Tets, hull: Option<&mut Hull>| {
            let mut bodies = bodies.clone();
            Improver::new(&mut tets, hull, &mut bodies).run(site.stop).map(|()| Block::of(tets, &bodies))
        };
        let mut moved = hull.clone();
        let mut block = improved(tets.clone(), Some(&mut moved))?;
        let mut places = trouble::find(&block, &moved, self.groups)?.places;
        if places.is_empty() {
            hull = moved;
        } else {
            block = improved(tets, None)?;
            places = trouble::find(&block, &hull, self.groups)?.places;
        }
        if settings.elements == Elements::Hexes && places.is_empty() {
            places = self.make_hexes(&mut block, &mut hull)?;
        }
        if let Some(place) = places.first().map(|place| show(&site.ground.to_model(place))) {
            return Ok(Err(Setback {
                places,
                error: error!(NoMesh, "the boundary folds or crosses itself near {place}"),
            }));
        }
        lift::lift(block, &hull, self.geometry, self.options.integer(Key::Order) == 2).map(Ok)
    }
}
