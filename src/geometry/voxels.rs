//! A part as cubes: voxels, or the leaves of an octree.

use rustc_hash::FxHashMap;

use super::{Geometry, measure};
use crate::error::{Result, ensure, reserved};
use crate::math::{Bounds, Vec2, Vec3, area_vector, blend, longest_side, orientation, steps};
use crate::mesh::{Mesh, Shape};
use crate::options::{Key, Options};
use crate::workers::{Monitor, report};

/// The grid may have this many cells for each element that is allowed.
const CELLS_PER_ELEMENT: f64 = 40.0;
const CORNERS: [[usize; 3]; 8] =
    [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]];

struct Grid {
    origin: Vec3,
    size: f64,
    counts: [usize; 3],
    is_full: Vec<bool>,
}

/// By its lowest cell and its width in cells.
type Cube = ([usize; 3], usize);

impl Grid {
    fn index(&self, [i, j, k]: [usize; 3]) -> usize {
        (i * self.counts[1] + j) * self.counts[2] + k
    }

    fn cell(&self, point: &Vec3) -> [usize; 3] {
        [0, 1, 2].map(|axis| (((point[axis] - self.origin[axis]) / self.size) as usize).min(self.counts[axis] - 1))
    }

    fn mark(&mut self, corners: &[Vec3; 3]) {
        let count = steps(4.0 * longest_side(corners) / self.size);
        for (i, j) in (0..count).flat_map(|i| (0..count - i).map(move |j| (i, j))) {
            let [u, v] = [i, j].map(|own| (own as f64 + 1.0 / 3.0) / count as f64);
            let index = self.index(self.cell(&blend(corners, [u, v, 1.0 - u - v])));
            self.is_full[index] = true;
        }
    }

    /// Notes at which height each column passes a triangle, and whether it enters the material there.
    fn pierce(&self, corners: &[Vec3; 3], weight: f64, passages: &mut Vec<([usize; 2], f64, f64)>) {
        let (bounds, normal) = (Bounds::of(*corners), area_vector(corners));
        let ([low, high], flat) = ([bounds.low, bounds.high].map(|end| self.cell(&end)), corners.map(|own| own.xy()));
        for column in (low[0]..=high[0]).flat_map(|i| (low[1]..=high[1]).map(move |j| [i, j])) {
            // A little off the centre, through which edges like to run.
            let at = self.origin.xy()
                + Vec2::new(column[0] as f64 + 0.500_003_7, column[1] as f64 + 0.500_006_1) * self.size;
            let sides = [0, 1, 2].map(|side| orientation(&flat[side], &flat[(side + 1) % 3], &at));
            if sides.iter().all(|&side| side > 0.0) || sides.iter().all(|&side| side < 0.0) {
                let z = corners[0].z - (at - flat[0]).dot(&normal.xy()) / normal.z;
                passages.push((column, z.max(bounds.low.z).min(bounds.high.z), -weight * sides[0].signum()));
            }
        }
    }

    /// Appends the full cubes within one, unless it is full itself.
    fn gather(&self, (low, width): Cube, merges: bool, cubes: &mut Vec<Cube>) -> bool {
        if (0..3).any(|axis| low[axis] >= self.counts[axis]) || width == 1 {
            return (0..3).all(|axis| low[axis] < self.counts[axis]) && self.is_full[self.index(low)];
        }
        let children = CORNERS.map(|corner| ([0, 1, 2].map(|axis| low[axis] + corner[axis] * width / 2), width / 2));
        let are_full = children.map(|child| self.gather(child, merges, cubes));
        let is_full = merges && are_full == [true; 8];
        cubes.extend(children.into_iter().zip(are_full).filter(|entry| entry.1 && !is_full).map(|entry| entry.0));
        is_full
    }

    fn mesh(&self, cubes: &[Cube]) -> Result<Mesh> {
        let (mut numbers, mut nodes, mut connectivity) = (FxHashMap::default(), Vec::new(), reserved(8 * cubes.len())?);
        for ((low, width), corner) in cubes.iter().flat_map(|cube| CORNERS.map(|corner| (cube, corner))) {
            let place = [0, 1, 2].map(|axis| low[axis] + corner[axis] * width);
            connectivity.push(*numbers.entry(place).or_insert_with(|| {
                nodes.push([0, 1, 2].map(|axis| self.origin[axis] + place[axis] as f64 * self.size));
                nodes.len() as u32 - 1
            }));
        }
        let mut mesh = Mesh::new();
        mesh.add_nodes(&nodes).and_then(|()| mesh.add_elements(Shape::Hex8, &connectivity)).map(|()| mesh)
    }
}

impl Geometry {
    /// The cubes of the size L whose centres are in the material, and those that an open shell passes, as hexahedra.
    /// Under the option `voxels.octree`, eight that fill a cube of the octree become one, and nodes hang.
    pub fn voxels(&self, options: &Options, monitor: &mut dyn Monitor) -> Result<Mesh> {
        self.check_options(options)?;
        let (part, size, [low, high]) = (&self.part, self.size, self.summary.bounds.map(Vec3::from));
        let (counts, limit) =
            ([0, 1, 2].map(|axis| steps((high[axis] - low[axis]) / size)), options.integer(Key::ElementLimit));
        let cells: f64 = counts.iter().map(|&count| count as f64).product();
        super::check_element_count((self.summary.volume / size.powi(3)).max(0.0), size, options)?;
        ensure!(
            cells <= CELLS_PER_ELEMENT * limit as f64,
            Limit,
            "the size {size} would need a grid of {cells:.2e} cells; choose a larger size or raise the option limit.elements"
        );
        let origin = (low + high - Vec3::from(counts.map(|count| count as f64 * size))) * 0.5;
        let mut grid = Grid { origin, size, counts, is_full: reserved(cells as usize)? };
        grid.is_full.resize(cells as usize, false);
        let (enclosure, mut passages) = (measure::enclosure(part), Vec::new());
        for (index, triangle) in part.triangles.iter().enumerate() {
            if index % 4096 == 0 {
                report(monitor, "finding voxels", index, part.triangles.len())?;
            }
            match enclosure.weights[triangle.face as usize] {
                0.0 => grid.mark(&part.corners(index)),
                weight => grid.pierce(&part.corners(index), weight, &mut passages),
            }
        }
        passages.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        for column in passages.chunk_by(|a, b| a.0 == b.0) {
            let mut depth = 0.0;
            for pair in column.windows(2) {
                depth += pair[0].2;
                let [from, to] =
                    [pair[0].1, pair[1].1].map(|z| (((z - origin.z) / size).round() as usize).min(counts[2]));
                let first = grid.index([pair[0].0[0], pair[0].0[1], 0]);
                grid.is_full[first + from..first + to].iter_mut().for_each(|is_full| *is_full |= depth > 0.5);
            }
        }
        report(monitor, "joining voxels", 0, 1)?;
        let (root, mut cubes) = (([0; 3], counts.into_iter().max().unwrap_or(1).next_power_of_two()), Vec::new());
        if grid.gather(root, options.choice(Key::VoxelsOctree) == "on", &mut cubes) {
            cubes.push(root);
        }
        ensure!(
            !cubes.is_empty(),
            Geometry,
            "no voxel of the size {size} has its centre in the part; choose a smaller size"
        );
        grid.mesh(&cubes)
    }
}
