//! A checksum that stored studies hold, so it must never change. It notices accidents, not forgery.

use super::Vec3;

/// FNV-1a of 64 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Digest(u64);

impl Default for Digest {
    fn default() -> Self {
        Self(0xcbf2_9ce4_8422_2325)
    }
}

impl Digest {
    pub fn bytes(self, bytes: impl IntoIterator<Item = u8>) -> Self {
        Self(bytes.into_iter().fold(self.0, |sum, byte| (sum ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)))
    }

    pub fn wholes(self, values: impl IntoIterator<Item = i64>) -> Self {
        self.bytes(values.into_iter().flat_map(i64::to_le_bytes))
    }

    /// Points count to about seven digits of the furthest, so that another machine's rounding changes nothing.
    pub fn points(self, points: &[Vec3]) -> Self {
        // Round coordinates are far from the borders of a grid with an irrational step.
        let furthest = points.iter().map(Vec3::amax).fold(f64::MIN_POSITIVE, f64::max);
        let power = (furthest * std::f64::consts::E).log2().ceil();
        let step = power.exp2() * std::f64::consts::PI * 1e-8;
        self.wholes([power as i64]).wholes(points.iter().flatten().map(|coordinate| (coordinate / step).round() as i64))
    }
}

impl std::fmt::Display for Digest {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:016x}", self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_is_fnv_1a() {
        assert_eq!(Digest::default().bytes(*b"foobar").to_string(), "85944171f73967e8");
    }

    #[test]
    fn rounding_changes_nothing_but_a_move_or_a_scale_does() {
        let of = |x: f64, y: f64| Digest::default().points(&[Vec3::new(x, y, 0.0)]);
        assert_eq!(of(128.0, 0.0), of(128.0 - 1e-13, -1e-14));
        assert!(of(128.0, 0.0) != of(128.0, 1e-3) && of(128.0, 0.0) != of(256.0, 0.0));
    }
}
