//! What the mesher takes a good tetrahedron to be.

use crate::math::lanes::{Real, Triple};
use crate::math::{Each, Vec3, side_of};

/// The sine of the sharpest or bluntest dihedral angle counts this many times, so that 15° are as bad as a radius
/// ratio of 0.4.
const SINE_WEIGHT: f64 = 1.55;

/// Below this quality, the measures need care.
pub const DEGENERATE: f64 = 1e-6;
const PENALTY: f64 = 0.002;

/// The radius ratio, and the lesser of that and the weighted sine.
#[inline(always)]
pub fn measures<T: Real>([a, b, c, d]: [Triple<T>; 4]) -> [T; 2] {
    let [u, v, w] = [b - a, c - a, d - a];
    let [vw, wu, uv] = [v.cross(w), w.cross(u), u.cross(v)];
    let (volume, [uu, vv, ww]) = (u.dot(vw), [u.square(), v.square(), w.square()]);
    let areas = [(vw + wu + uv).square(), vw.square(), wu.square(), uv.square()];
    let centre = (vw * uu + wu * vv + uv * ww).square().root();
    let surface = areas[0].root() + areas[1].root() + areas[2].root() + areas[3].root();
    let ratio = T::of(6.0) * volume * volume / (surface * centre);
    let [first, second] = [T::of(1.0) / (areas[0] * areas[1]), T::of(1.0) / (areas[2] * areas[3])];
    let per_area = [first * areas[1], first * areas[0], second * areas[3], second * areas[2]];
    let at_first = (uu * second).lesser(vv * per_area[1] * per_area[3]).lesser(ww * per_area[1] * per_area[2]);
    let at_base = ((u - v).square() * per_area[3]).lesser((u - w).square() * per_area[2]) * per_area[0];
    let least = at_first.lesser(at_base).lesser((v - w).square() * first);
    [ratio, ratio.lesser(T::of(SINE_WEIGHT) * volume * least.root())]
}

/// The same with care. Both are 0 for an inverted tet.
#[inline]
fn sure_measures(corners @ &[a, b, c, d]: &[Vec3; 4]) -> [f64; 2] {
    let own @ [_, worst] = measures(corners.each_ref().each(Triple::<f64>::of));
    if worst > DEGENERATE {
        return own;
    }
    let [u, v, w] = [b - a, c - a, d - a];
    let (volume, squares) = (u.dot(&v.cross(&w)), u.norm_squared() * v.norm_squared() * w.norm_squared());
    let is_upright = if volume * volume > 1e-10 * squares { volume > 0.0 } else { side_of(&[a, b, c], &d) > 0.0 };
    [0.0, if is_upright { worst.max(1e-18) } else { 0.0 }]
}

/// From 1 for a regular tet down to 0, which only a flat or an inverted one has.
pub fn quality(corners: &[Vec3; 4]) -> f64 {
    sure_measures(corners)[1]
}

#[inline(always)]
pub fn cost_of<T: Real>(ratio: T, worst: T) -> T {
    let cube = worst * worst * worst;
    T::of(1.0) - ratio + T::of(PENALTY) / (cube * cube)
}

/// The sum of these is what the optimiser lowers. It serves the mean among good tets, and the worst among bad ones.
pub fn cost(corners: &[Vec3; 4]) -> f64 {
    let [ratio, worst] = sure_measures(corners);
    cost_of(ratio, worst)
}

/// The part of the cost that grows without bound.
pub const fn penalty(quality: f64) -> f64 {
    let cube = quality * quality * quality;
    PENALTY / (cube * cube)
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
