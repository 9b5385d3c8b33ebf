//! Draws back the borders of a plane mesh where deformation has pushed them through each other.

use crate::error::{Result, error};
use crate::math::{Bounds, NONE, Tree, Vec3, nearest_on_segment, show, simplex, unit};
use crate::mesh::{Mesh, Simplex, neighbours};
use crate::workers::Stop;

const MOST_ROUNDS: usize = 50;

/// Where two segments cross, if they lie in one plane.
fn crossing([a, b]: [Vec3; 2], [c, d]: [Vec3; 2]) -> Option<Vec3> {
    let normal = unit((b - a).cross(&(d - c)));
    let height = |point: Vec3, [from, to]: [Vec3; 2]| (to - from).cross(&(point - from)).dot(&normal);
    let ([first, second], tiny) =
        ([a, b].map(|end| height(end, [c, d])), 1e-18 * ((b - a).norm() * (d - c).norm()).powi(2));
    let point = a.lerp(&b, first / (first - second));
    let meets = (c.lerp(&d, nearest_on_segment(&point, &c, &d)) - point).norm() <= 1e-6 * (d - c).norm();
    (first * second < -tiny && height(c, [a, b]) * height(d, [a, b]) < -tiny && meets).then_some(point)
}

/// As in the thesis, the end that is nearest to a crossing goes towards the mean of its triangles' centres.
pub fn untangle(mesh: &mut Mesh, stop: &Stop) -> Result<()> {
    let cells = mesh.all_simplices(|shape| !shape.is_solid())?.0;
    let free = |(cell, beyond): (&Simplex, [u32; 4])| {
        [0, 1, 2].map(|corner| (beyond[corner] == NONE).then(|| cell.side(corner)))
    };
    let border: Vec<Simplex> = cells.iter().zip(neighbours(&cells)?).flat_map(free).flatten().collect();
    let mut last = Vec3::zeros();
    for _ in 0..MOST_ROUNDS {
        let ends = |edge: &Simplex| [0, 1].map(|end| mesh.point(edge[end]));
        let (tree, mut strays) = (Tree::new(border.iter().map(|edge| Bounds::of(ends(edge)))), Vec::new());
        for edge in &border {
            stop.check()?;
            let others = tree.near(&Bounds::of(ends(edge))).into_iter().map(|other| &border[other]);
            for other in others.filter(|other| edge < *other && !other.iter().any(|&node| edge.has(node))) {
                let Some(point) = crossing(ends(edge), ends(other)) else { continue };
                let distance = |node: &u32| (mesh.point(*node) - point).norm().to_bits();
                strays.extend(edge.iter().chain(other.iter()).copied().min_by_key(distance));
                last = point;
            }
        }
        if strays.is_empty() {
            return Ok(());
        }
        strays.sort_unstable();
        strays.dedup();
        for node in strays {
            let (star, from): (Vec<&Simplex>, _) =
                (cells.iter().filter(|cell| cell.has(node)).collect(), mesh.point(node));
            let corners = |cell: &Simplex, at: Vec3| cell.points(|own| if own == node { at } else { mesh.point(own) });
            let goal = star.iter().map(|cell| simplex::centre(&corners(cell, from))).sum::<Vec3>() / star.len() as f64;
            let stays_upright = |to: &Vec3| {
                star.iter()
                    .map(|cell| [from, *to].map(|at| simplex::direction(&corners(cell, at))))
                    .all(|[old, new]| old.dot(&new) > 0.2 * old.norm_squared())
            };
            let to = [0.5, 0.2, 0.05].map(|share| from.lerp(&goal, share)).into_iter().find(stays_upright);
            mesh.shift_node(node, to.unwrap_or(from));
        }
    }
    Err(error!(Geometry, "the border crosses itself near {}, too deeply to be drawn back", show(&last)))
}
