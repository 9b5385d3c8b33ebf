//! The inner points that a space begins with: a layer over its faces, and further in a body-centred cubic lattice,
//! whose tetrahedra are nearly regular.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::shells::{corners, index};
use super::tets::{Face, Tets};
use crate::error::Result;
use crate::math::{
    Bounds, Each, Tree, Vec2, Vec3, area_vector, blend, centroid, nearest_in_triangle, orientation, unit,
};
use crate::workers::Stop;

/// The lattice's tets have the volume of regular ones at a spacing of this many sizes.
const LATTICE: f64 = 1.12;
/// In sizes: the heights at which a point over a face is tried,
const HEIGHTS: [f64; 2] = [0.8, 0.58];
/// how near it may come to any face, and a lattice point,
const CLEARANCES: [f64; 2] = [0.5, 1.15];
/// and how near two points may come to each other.
const SPACING: f64 = 0.8;

/// Under a field, the sizes of the boundary give way at this rate at least.
const FIELD_GRADATION: f64 = 0.8;

/// The lattice stands where the size is within this share of its own.
const ON_SIZE: f64 = 0.2;

/// In sizes, a shift too small to matter. Without it, points of the lattice share spheres, which needs exact arithmetic.
fn scatter([i, j, k]: [i64; 3]) -> Vec3 {
    let mixed = |seed: u64, step: i64| (seed ^ seed >> 29 ^ step as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let bits = [i, j, k, 0].into_iter().fold(1, mixed);
    Vec3::from([16, 32, 48].each(|shift| f64::from((bits >> shift) as i16))) * 1e-9
}

/// The sizes within a space, which begin as those of its boundary.
pub struct Sizing<'a> {
    pub size: f64,
    pub gradation: f64,
    /// Centres, radii and sizes.
    pub balls: &'a [(Vec3, f64, f64)],
    /// In the place of `size`, which then is only that of the lattice.
    pub field: Option<&'a dyn Fn(&Vec3) -> f64>,
}

impl Sizing<'_> {
    /// At a distance from where the size is `known`.
    pub fn grown(&self, known: f64, distance: f64, point: &Vec3) -> f64 {
        let own = match self.field {
            Some(field) => field(point).min(known + self.gradation.max(FIELD_GRADATION) * distance),
            None => self.size.clamp(known - self.gradation * distance, known + self.gradation * distance),
        };
        let of_ball = |(centre, radius, size): &(Vec3, f64, f64)| {
            size + self.gradation * ((point - centre).norm() - radius).max(0.0)
        };
        self.balls.iter().map(of_ball).fold(own, f64::min)
    }
}

/// The faces of a space, and the points so far.
struct Seeding<'a> {
    tets: &'a mut Tets,
    faces: &'a [Face],
    sizing: &'a Sizing<'a>,
    tree: Tree,
    /// The points of the layer, in cubes of the largest size.
    cubes: FxHashMap<[i64; 3], SmallVec<[u32; 4]>>,
    cube: f64,
}

impl Seeding<'_> {
    /// The distance to the nearest face, if that is within reach, and the size there.
    fn wall(&self, point: &Vec3, reach: f64) -> Option<(f64, f64)> {
        let on = |face: usize| nearest_in_triangle(point, &self.tets.points_of(self.faces[face]));
        let (face, squared) = self.tree.nearest(point, reach * reach, |face| on(face).1)?;
        Some((squared.sqrt(), blend(&self.faces[face].each(|node| self.tets.sizes[node as usize]), on(face).0)))
    }

    fn cube_of(&self, point: &Vec3) -> [i64; 3] {
        point.map(|x| (x / self.cube).floor() as i64).into()
    }

    fn is_crowded(&self, point: &Vec3, size: f64) -> bool {
        let [low, high] = [-1.0, 1.0].each(|way| self.cube_of(&point.add_scalar(way * SPACING * size.min(self.cube))));
        let cubes = (low[0]..=high[0])
            .flat_map(|x| (low[1]..=high[1]).flat_map(move |y| (low[2]..=high[2]).map(move |z| [x, y, z])));
        let mut near = cubes.filter_map(|cube| self.cubes.get(&cube)).flatten();
        near.any(|&node| {
            (self.tets.point(node) - point).norm() < SPACING * 0.5 * (size + self.tets.sizes[node as usize])
        })
    }

    fn lay_over(&mut self, face: Face, height: f64) {
        let (own, size) = (self.tets.points_of(face), self.tets.mean_size(&face));
        let point = centroid(&own) + unit(area_vector(&own)) * height * size;
        let grown = self.sizing.grown(size, 0.5 * height * size, &point);
        if !self.is_crowded(&point, grown) && self.wall(&point, CLEARANCES[0] * size).is_none() {
            let node = self.tets.add_point(point, grown);
            self.cubes.entry(self.cube_of(&point)).or_default().push(node);
        }
    }

    /// The heights at which an upright line passes a face. One through an edge may count twice, which loses or gains
    /// some points and does no harm.
    fn passages(&self, at: Vec2, bounds: &Bounds) -> Vec<f64> {
        let line = Bounds::of([bounds.low.z, bounds.high.z].each(|z| Vec3::new(at.x, at.y, z)));
        let height = |face: usize| {
            let own = corners(&self.tets.points, self.faces[face]);
            let areas = [1, 2, 0].each(|next| orientation(&own[next].xy(), &own[(next + 1) % 3].xy(), &at));
            let is_within = areas.iter().all(|&area| area > 0.0) || areas.iter().all(|&area| area < 0.0);
            is_within.then(|| blend(&own, areas).z / areas.iter().sum::<f64>())
        };
        let mut heights: Vec<f64> = self.tree.near(&line).into_iter().filter_map(height).collect();
        heights.sort_by(f64::total_cmp);
        heights
    }

    fn lay_lattice(&mut self, stop: &Stop) -> Result<()> {
        let (bounds, size) = (Bounds::of(self.tets.points.iter().copied()), self.sizing.size);
        // Off the centre by odd shares, so that no line runs along the edges of a regular part.
        let (origin, step) = (bounds.centre() + Vec3::new(0.0137, 0.0291, 0.0) * size, 0.5 * LATTICE * size);
        let steps = |axis: usize, [from, to]: [f64; 2]| {
            ((from - origin[axis]) / step).ceil() as i64..=((to - origin[axis]) / step).floor() as i64
        };
        let walls = self.faces.iter().flatten().map(|&node| (self.tets.sizes[node as usize] - size).abs());
        let (unlike, largest) = (walls.fold(0.0, f64::max), self.tets.sizes.iter().copied().fold(size, f64::max));
        // Beyond this, no face has a say in the size, and no point of the layer is in the way.
        let reach = match self.sizing.field {
            Some(_) => (CLEARANCES[1] + 2.0) * size + unlike / self.sizing.gradation,
            None => ((HEIGHTS[0] + SPACING) * largest).max((unlike - ON_SIZE * size) / self.sizing.gradation),
        };
        for i in steps(0, [bounds.low.x, bounds.high.x]) {
            for j in steps(1, [bounds.low.y, bounds.high.y]).filter(|j| (i + j) % 2 == 0) {
                stop.check()?;
                let at = origin.xy() + Vec2::new(i as f64, j as f64) * step;
                let passages = self.passages(at, &bounds);
                for k in passages.as_chunks().0.iter().flat_map(|&inside| steps(2, inside)).filter(|k| (i + k) % 2 == 0)
                {
                    let point = Vec3::new(at.x, at.y, origin.z + k as f64 * step) + scatter([i, j, k]) * size;
                    let (distance, known) = self.wall(&point, reach).unwrap_or((reach, size));
                    let is_on_size = (self.sizing.grown(known, distance, &point) / size - 1.0).abs() < ON_SIZE;
                    if is_on_size
                        && distance > CLEARANCES[1] * known.max(size)
                        && (distance >= reach || !self.is_crowded(&point, size))
                    {
                        self.tets.add_point(point, size);
                    }
                }
            }
        }
        Ok(())
    }
}

/// `faces` look into the space.
pub fn sow(tets: &mut Tets, faces: &[Face], sizing: &Sizing, stop: &Stop) -> Result<()> {
    let mut sizes = tets.sizes.clone();
    let cube = 2.0 * *sizes.select_nth_unstable_by(tets.sizes.len() / 2, f64::total_cmp).1;
    let mut seeding =
        Seeding { tree: index(&tets.points, faces), tets, faces, sizing, cubes: FxHashMap::default(), cube };
    for height in HEIGHTS {
        for &face in faces {
            stop.check()?;
            seeding.lay_over(face, height);
        }
    }
    seeding.lay_lattice(stop)
}
