//! Lays the mesh of some modes over a part.

use super::shell::Shell;
use crate::error::{Result, ensure};
use crate::geometry::Geometry;
use crate::math::{Bounds, Tree, Vec3, blend, centroid, longest_side, nearest_in_triangle, show};
use crate::options::{Key, Options};
use crate::workers::Stop;

/// This share of the nodes may lie a whole element off the part, as over holes that the mesh closes.
const STRAYS: f64 = 0.1;

pub struct Overlay<'a> {
    shell: &'a Shell,
    triangles: Vec<[u32; 3]>,
    /// For each triangle.
    cells: Vec<usize>,
    tree: Tree,
}

fn corners(shell: &Shell, triangle: [u32; 3]) -> [Vec3; 3] {
    triangle.map(|node| shell.points[node as usize])
}

impl<'a> Overlay<'a> {
    pub fn new(shell: &'a Shell) -> Self {
        let fans = shell
            .cells
            .iter()
            .flat_map(|cell| cell.nodes[1..].windows(2).map(|pair| [cell.nodes[0], pair[0], pair[1]]));
        let triangles: Vec<[u32; 3]> = fans.collect();
        let cells = shell
            .cells
            .iter()
            .enumerate()
            .flat_map(|(index, cell)| (2..cell.nodes.len()).map(move |_| index))
            .collect();
        Self {
            tree: Tree::new(triangles.iter().map(|&triangle| Bounds::of(corners(shell, triangle)))),
            shell,
            triangles,
            cells,
        }
    }

    /// The triangle nearest to a point of the part, the weights of its corners there, and the distance.
    fn nearest(&self, point: &Vec3) -> (usize, [f64; 3], f64) {
        let point = self.shell.scaled(point);
        let on = |index: usize| nearest_in_triangle(&point, &corners(self.shell, self.triangles[index]));
        let index = self.tree.nearest(&point, f64::INFINITY, |index| on(index).1).map_or(0, |found| found.0);
        let (weights, squared) = on(index);
        (index, weights, squared.sqrt() * self.shell.unit)
    }

    /// The cell nearest to a point of the part, and the nearest point in it.
    pub fn foot(&self, point: &Vec3) -> (usize, Vec3) {
        let (triangle, weights, _) = self.nearest(point);
        (self.cells[triangle], blend(&corners(self.shell, self.triangles[triangle]), weights))
    }

    /// Fails unless the mesh lies on the part and covers it, as closely as its elements can.
    pub fn check(&self, geometry: &Geometry, options: &Options, stop: &Stop) -> Result<()> {
        const ADVICE: &str = "is it a mesh of this part, in the same unit and place?";
        let (shell, part) = (self.shell, &geometry.part);
        // A host may mesh a sheet on one of its skins.
        let close = options.real(Key::OffDistance) * geometry.resolution() + 0.5 * geometry.thickness().unwrap_or(0.0);
        let allowed = |triangle: [u32; 3]| close.max(longest_side(&corners(shell, triangle)) * shell.unit);
        let mut reaches = vec![0.0f64; shell.points.len()];
        for &triangle in &self.triangles {
            triangle.iter().for_each(|&node| reaches[node as usize] = reaches[node as usize].max(allowed(triangle)));
        }
        let used = || reaches.iter().zip(0..).filter(|entry| *entry.0 > 0.0);
        let (mut hint, mut spare) = (0, STRAYS * used().count() as f64);
        for (&reach, node) in used() {
            stop.check()?;
            let point = shell.on_part(node);
            let (spot, distance) = part.nearest(&point, hint);
            (hint, spare) = (spot.triangle, spare - f64::from(u8::from(distance > close)));
            ensure!(
                distance <= reach && spare >= 0.0,
                Argument,
                "the mesh of the modes lies {distance:.3e} off the part at {}; {ADVICE}",
                show(&point)
            );
        }
        for point in (0..part.triangles.len()).map(|triangle| centroid(&part.corners(triangle))) {
            stop.check()?;
            let (triangle, _, distance) = self.nearest(&point);
            ensure!(
                distance <= allowed(self.triangles[triangle]),
                Argument,
                "the mesh of the modes leaves the part bare at {}, which is {distance:.3e} from it; {ADVICE}",
                show(&point)
            );
        }
        Ok(())
    }
}
