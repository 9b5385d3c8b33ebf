//! Which parts of a segment lie behind triangles. It works on the geometry and not on pixels, so the result can be
//! enlarged at will. Points are projected: the viewer looks down z.

use smallvec::SmallVec;

use crate::math::{Bounds, Tree, Vec3, area_vector, unit};

/// Between which shares of a segment something holds.
pub type Span = [f64; 2];

pub struct Screen {
    /// Anticlockwise.
    triangles: Vec<[Vec3; 3]>,
    tree: Tree,
    /// Shorter lengths are rounding.
    grain: f64,
}

fn shadow(points: impl IntoIterator<Item = Vec3>) -> Bounds {
    Bounds::of(points.into_iter().map(|point| Vec3::new(point.x, point.y, 0.0)))
}

/// Narrows a span to where a linear function, given at the segment's ends, is not negative.
fn clipped([from, to]: Span, [start, end]: [f64; 2]) -> Option<Span> {
    let root = start / (start - end);
    let span = match (start >= 0.0, end >= 0.0) {
        (true, true) => [from, to],
        (true, false) => [from, to.min(root)],
        (false, true) => [from.max(root), to],
        (false, false) => return None,
    };
    (span[0] < span[1]).then_some(span)
}

impl Screen {
    pub fn new(triangles: impl Iterator<Item = [Vec3; 3]>, grain: f64) -> Self {
        let facing = |[a, b, c]: [Vec3; 3]| {
            let towards = unit(area_vector(&[a, b, c])).z;
            (towards.abs() > 1e-9).then_some(if towards > 0.0 { [a, b, c] } else { [a, c, b] })
        };
        let triangles: Vec<[Vec3; 3]> = triangles.filter_map(facing).collect();
        Self { tree: Tree::new(triangles.iter().map(|&corners| shadow(corners))), triangles, grain }
    }

    fn behind(&self, corners: &[Vec3; 3], ends: &[Vec3; 2], depth: f64) -> Option<Span> {
        let normal = unit(area_vector(corners));
        let span = clipped([0.0, 1.0], ends.map(|end| normal.dot(&(corners[0] - end)) - depth))?;
        (0..3).try_fold(span, |span, side| {
            let (from, along) = (corners[side].xy(), (corners[(side + 1) % 3] - corners[side]).xy());
            // A little beyond the side, so that nothing shows between two triangles.
            clipped(span, ends.map(|end| along.perp(&(end.xy() - from)) + 1e-3 * self.grain * along.norm()))
        })
    }

    /// The hidden spans, apart and ascending. A segment may lie `slack` inside a surface and still be seen.
    pub fn hidden(&self, ends: &[Vec3; 2], slack: f64) -> SmallVec<[Span; 2]> {
        let near = self.tree.near(&shadow(*ends).grown(self.grain));
        let behind = |triangle: usize| self.behind(&self.triangles[triangle], ends, self.grain + slack);
        let mut spans: SmallVec<[Span; 8]> = near.into_iter().filter_map(behind).collect();
        spans.sort_by(|a, b| a[0].total_cmp(&b[0]));
        // Where a line runs into a corner of what hides it, the tolerance of depth leaves a stub to be seen.
        let least = (10.0 * self.grain / (ends[1] - ends[0]).xy().norm()).min(0.25);
        let mut merged = SmallVec::<[Span; 2]>::new();
        for [from, to] in spans {
            match merged.last_mut().filter(|last| from <= last[1] + least) {
                Some(last) => last[1] = last[1].max(to),
                None => merged.push([from, to]),
            }
        }
        merged.retain(|span| span[1] - span[0] > least);
        let to_ends =
            |[from, to]: Span| [if from < least { 0.0 } else { from }, if to > 1.0 - least { 1.0 } else { to }];
        merged.into_iter().map(to_ends).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeded;
    use proptest::prelude::*;

    #[test]
    fn a_segment_is_hidden_from_where_it_pierces_a_triangle_to_where_it_leaves_its_shadow() {
        let screen = Screen::new([[[0., 0., 0.], [0., 4., 0.], [4., 0., 0.]].map(Vec3::from)].into_iter(), 1e-12);
        let spans = screen.hidden(&[[-1., 1., 2.], [7., 1., -6.]].map(Vec3::from), 0.0);
        assert!(matches!(spans[..], [[from, to]] if (from - 0.25).abs() + (to - 0.5).abs() < 1e-9), "{spans:?}");
        assert!(screen.hidden(&[[0., 0., 0.], [2., 2., 0.]].map(Vec3::from), 0.0).is_empty());
    }

    /// Solves corner + u (b - a) + v (c - a) = point + t z.
    fn meets_ray([a, b, c]: &[Vec3; 3], point: &Vec3) -> bool {
        let solution = nalgebra::Matrix3::from_columns(&[b - a, c - a, -Vec3::z()]).lu().solve(&(point - a));
        solution.is_some_and(|uvt| uvt.min() > 0.0 && uvt.x + uvt.y < 1.0)
    }

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn a_point_is_hidden_if_its_ray_meets_a_triangle(
            triangles in prop::collection::vec(prop::array::uniform3(prop::array::uniform3(-1.0..1.0f64)), 1..12),
            ends in prop::array::uniform2(prop::array::uniform3(-1.0..1.0f64)),
        ) {
            let triangles: Vec<[Vec3; 3]> = triangles.into_iter().map(|corners| corners.map(Vec3::from)).collect();
            let ends = ends.map(Vec3::from);
            let spans = Screen::new(triangles.iter().copied(), 1e-12).hidden(&ends, 0.0);
            for share in (0..50).map(|step| (f64::from(step) + 0.5) / 50.0) {
                let is_hidden = triangles.iter().any(|corners| meets_ray(corners, &ends[0].lerp(&ends[1], share)));
                prop_assert_eq!(spans.iter().any(|span| (span[0]..span[1]).contains(&share)), is_hidden);
            }
        }
    }
}
