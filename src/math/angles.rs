//! Angles between directions. The criteria need several for each element, and libm's take three times as long.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, SQRT_2};

use super::Vec3;

/// (atan t - t) / t³ as a polynomial in t², interpolated at Chebyshev's points up to t = tan(π/8).
const SERIES: [f64; 11] = [
    -0.333_333_333_333_333_3,
    0.199_999_999_999_955_16,
    -0.142_857_142_846_656_82,
    0.111_111_110_151_870_18,
    -0.090_909_045_753_064_9,
    0.076_921_831_253_768_92,
    -0.066_645_105_255_089_36,
    0.058_581_409_048_663_28,
    -0.050_854_078_345_894_84,
    0.039_230_447_784_793_086,
    -0.019_175_404_711_104_925,
];

/// From 0 to π, by the same multiple of its sine and of its cosine; 0 if both are.
#[inline]
pub fn angle_of(sine: f64, cosine: f64) -> f64 {
    let is_steep = sine > cosine.abs();
    let (less, more) = if is_steep { (cosine.abs(), sine) } else { (sine, cosine.abs()) };
    let (over, under, base) =
        if less > (SQRT_2 - 1.0) * more { (less - more, less + more, FRAC_PI_4) } else { (less, more, 0.0) };
    let t = over / if under == 0.0 { 1.0 } else { under };
    let (c, t2) = (&SERIES, t * t);
    let (t4, pair) = (t2 * t2, |i: usize| c[i] + c[i + 1] * t2);
    let t8 = t4 * t4;
    let series = pair(0) + pair(2) * t4 + t8 * (pair(4) + pair(6) * t4 + t8 * (pair(8) + c[10] * t4));
    let slope = base + (t + t * t2 * series);
    let acute = if is_steep { FRAC_PI_2 - slope } else { slope };
    if cosine < 0.0 { PI - acute } else { acute }
}

/// The angle in radians, accurate near 0 and near π.
#[inline]
pub fn angle(a: &Vec3, b: &Vec3) -> f64 {
    angle_of(a.cross(b).norm(), a.dot(b))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn they_are_those_of_libm() {
        let turns = (0..=10_000).map(|step| PI * f64::from(step) / 1e4).chain([1e-200, 1e-9, PI - 1e-9]);
        for (sine, cosine) in turns.map(f64::sin_cos) {
            let expected = sine.atan2(cosine);
            assert!((angle_of(3.0 * sine, 3.0 * cosine) - expected).abs() <= 1e-15 * expected, "{expected}");
        }
        assert_eq!(angle_of(0.0, 0.0), 0.0);
    }
}
