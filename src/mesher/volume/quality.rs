//! What the mesher takes a good tetrahedron to be.

use crate::math::{Vec3, side_of};

/// The sine of the sharpest or bluntest dihedral angle counts this many times, so that 15° are as bad as a radius
/// ratio of 0.4.
const SINE_WEIGHT: f64 = 1.55;

/// The radius ratio, and the lesser of that and the weighted sine. Both are 0 for an inverted tet.
fn measures(&[a, b, c, d]: &[Vec3; 4]) -> [f64; 2] {
    let [u, v, w] = [b - a, c - a, d - a];
    let [vw, wu, uv] = [v.cross(&w), w.cross(&u), u.cross(&v)];
    let (volume, [uu, vv, ww]) = (u.dot(&vw), [u, v, w].map(|edge| edge.norm_squared()));
    let areas = [(vw + wu + uv).norm_squared(), vw.norm_squared(), wu.norm_squared(), uv.norm_squared()];
    let centre = (vw * uu + wu * vv + uv * ww).norm();
    let ratio = 6.0 * volume * volume / (areas.iter().map(|area| area.sqrt()).sum::<f64>() * centre);
    let spans = [
        uu / (areas[2] * areas[3]),
        vv / (areas[1] * areas[3]),
        ww / (areas[1] * areas[2]),
        (u - v).norm_squared() / (areas[0] * areas[3]),
        (u - w).norm_squared() / (areas[0] * areas[2]),
        (v - w).norm_squared() / (areas[0] * areas[1]),
    ];
    let least = spans.into_iter().fold(f64::INFINITY, |least, span| if span < least { span } else { least });
    let worst = ratio.min(SINE_WEIGHT * volume * least.sqrt());
    if worst > 1e-6 {
        return [ratio, worst];
    }
    let is_upright = if volume * volume > 1e-10 * uu * vv * ww { volume > 0.0 } else { side_of(&[a, b, c], &d) > 0.0 };
    [0.0, if is_upright { worst.max(1e-18) } else { 0.0 }]
}

/// From 1 for a regular tet down to 0, which only a flat or an inverted one has.
pub fn quality(corners: &[Vec3; 4]) -> f64 {
    measures(corners)[1]
}

/// The sum of these is what the optimiser lowers. It serves the mean among good tets, and the worst among bad ones.
pub fn cost(corners: &[Vec3; 4]) -> f64 {
    let [ratio, worst] = measures(corners);
    1.0 - ratio + penalty(worst)
}

/// The part of the cost that grows without bound.
pub const fn penalty(quality: f64) -> f64 {
    let cube = quality * quality * quality;
    0.002 / (cube * cube)
}

/// The centre of the sphere through the corners.
pub fn circumcentre(&[a, b, c, d]: &[Vec3; 4]) -> Vec3 {
    let [u, v, w] = [b - a, c - a, d - a];
    let sum = v.cross(&w) * u.norm_squared() + w.cross(&u) * v.norm_squared() + u.cross(&v) * w.norm_squared();
    a + sum / (2.0 * u.dot(&v.cross(&w)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_near;

    #[test]
    fn a_regular_a_right_and_a_flat_tet() {
        let regular = [[1., 1., 1.], [1., -1., -1.], [-1., -1., 1.], [-1., 1., -1.]].map(Vec3::from);
        assert_near(quality(&regular), 1.0);
        // Its inner radius is 1 / (3 + √3), and its outer one √3 / 2.
        let [a, b, c, d] = [[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], [0., 0., 1.]].map(Vec3::from);
        assert_near(quality(&[a, b, c, d]), 3f64.sqrt() - 1.0);
        assert_eq!([quality(&[b, a, c, d]), quality(&[a, b, c, b + c])], [0.0; 2]);
        assert!(quality(&[a, b, c, b + c + d * 1e-40]) > 0.0);
    }
}
