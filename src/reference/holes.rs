//! The holes of a shell, and the rule that closes the small ones.

use rustc_hash::FxHashMap;

use super::EdgeSurvey;
use crate::geometry::{EdgeKind, Part};
use crate::math::{Bounds, Sets, Vec3};
use crate::options::{Key, Options};

#[derive(Clone)]
pub(crate) struct Hole {
    pub centre: Vec3,
    pub radius: f64,
    /// The length of its rim.
    pub length: f64,
    /// The indices of the edges of its rim.
    pub edges: Vec<usize>,
}

impl Hole {
    pub fn is_closed_by(&self, options: &Options, size: f64) -> bool {
        match options.real_or_auto(Key::HoleDiameter) {
            Some(diameter) => 2.0 * self.radius * (1.0 + 1e-3) < diameter,
            None => self.length * (1.0 + 1e-9) < options.real(Key::HoleRim) * size,
        }
    }
}

/// A small ball round the points of a rim: the best of three that are easy to find.
fn enclose(points: &[Vec3]) -> (Vec3, f64) {
    let furthest =
        |from: Vec3| points.iter().fold(from, |a, &b| if (b - from).norm() > (a - from).norm() { b } else { a });
    let lengths = || points.windows(2).map(|pair| ((pair[0] + pair[1]) * 0.5, (pair[1] - pair[0]).norm()));
    let mean =
        lengths().map(|(middle, length)| middle * length).sum::<Vec3>() / lengths().map(|chord| chord.1).sum::<f64>();
    let end = furthest(points[0]);
    let balls = [mean, (end + furthest(end)) * 0.5, Bounds::of(points.iter().copied()).centre()]
        .map(|centre| (centre, (furthest(centre) - centre).norm()));
    balls.into_iter().fold(balls[2], |best, ball| if ball.1 < best.1 { ball } else { best })
}

/// The free loops. The outline of a shell is no hole.
pub fn find(part: &Part, surveys: &[EdgeSurvey]) -> Vec<Hole> {
    let free = || (0..part.edges.len()).filter(|&edge| part.kinds[edge] == EdgeKind::Free);
    let first_node = |edge: usize| part.edges[edge].nodes[0] as usize;
    let mut loops = Sets::new(part.points.len());
    for edge in free() {
        loops.join(first_node(edge), part.edges[edge].nodes[part.edges[edge].nodes.len() - 1] as usize);
    }
    let mut rims: Vec<(usize, usize)> = free().map(|edge| (loops.find(first_node(edge)), edge)).collect();
    rims.sort_unstable();

    let mut shells = Sets::new(part.points.len());
    for [a, b, c] in part.triangles.iter().map(|triangle| triangle.nodes.map(|node| node as usize)) {
        shells.join(a, b);
        shells.join(a, c);
    }
    let mut extents: FxHashMap<usize, Bounds> = FxHashMap::default();
    for (node, &point) in part.points.iter().enumerate() {
        let bounds = extents.entry(shells.find(node)).or_insert(Bounds::EMPTY);
        *bounds = bounds.union(&Bounds::around(point, 0.0));
    }

    let mut holes = Vec::new();
    for rim in rims.chunk_by(|a, b| a.0 == b.0) {
        let edges: Vec<usize> = rim.iter().map(|entry| entry.1).collect();
        let length = edges.iter().map(|&edge| surveys[edge].ruler.length()).sum::<f64>();
        let points: Vec<Vec3> =
            edges.iter().flat_map(|&edge| &part.edges[edge].nodes).map(|&node| part.points[node as usize]).collect();
        if Bounds::of(points.iter().copied()).diagonal() < 0.9 * extents[&shells.find(rim[0].0)].diagonal() {
            let (centre, radius) = enclose(&points);
            holes.push(Hole { centre, radius, length, edges });
        }
    }
    holes
}
