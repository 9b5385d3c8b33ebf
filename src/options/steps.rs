//! A value that depends on a length, such as the rows across a fillet on its width.

use std::fmt;

use super::short;

/// So that a value fits into the buffer that `mf_options_get` promises to be enough.
pub(super) const MOST_STEPS: usize = 64;

/// Each value holds from its length up to the next one's. Below the first length the value is 0.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Steps(Vec<[f64; 2]>);

impl Steps {
    /// From `value`, or from `from:value,from:value`.
    pub(super) fn parse(text: &str, fits: impl Fn(f64) -> bool) -> Option<Self> {
        let step = |text: &str| {
            let (from, value) = text.split_once(':')?;
            Some([from.trim().parse().ok()?, value.trim().parse().ok()?])
        };
        let steps: Vec<[f64; 2]> = match text.parse() {
            Ok(value) => vec![[0.0, value]],
            Err(_) => text.split(',').map(step).collect::<Option<_>>()?,
        };
        let is_sound = steps.iter().all(|&[from, value]| (0.0..=1e30).contains(&from) && fits(value));
        (is_sound && steps.len() <= MOST_STEPS && steps.is_sorted_by(|a, b| a[0] < b[0])).then_some(Self(steps))
    }

    /// A measured length that falls short of a step by rounding alone still reaches it.
    pub fn at(&self, length: f64) -> f64 {
        self.0.iter().rfind(|step| step[0] <= length * (1.0 + 1e-3)).map_or(0.0, |step| step[1])
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|step| step[1] == 0.0)
    }
}

impl fmt::Display for Steps {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let [[0.0, value]] = self.0[..] {
            return f.write_str(&short(value));
        }
        let steps: Vec<String> =
            self.0.iter().map(|&[from, value]| format!("{}:{}", short(from), short(value))).collect();
        f.write_str(&steps.join(","))
    }
}

#[cfg(test)]
mod tests {
    use crate::options::{Key, Options};

    #[test]
    fn each_value_holds_up_to_the_next_length() {
        let mut options = Options::default();
        options.set("features.hole_nodes", "5:6, 10 : 8,20:0").unwrap();
        let steps = options.steps(Key::HoleNodes);
        assert_eq!([4.9, 5.0, 9.9, 9.9999, 19.0, 25.0].map(|diameter| steps.at(diameter)), [0., 6., 6., 8., 8., 0.]);
        assert_eq!(options.get("features.hole_nodes").unwrap(), "5:6,10:8,20:0");
    }

    #[test]
    fn odd_counts_and_disorder_are_refused() {
        for bad in ["7", "2", "-4", "6.5", "10:6,5:8", "5:6,5:8", "6,8", "nan:6", "5:", ""] {
            assert!(Options::default().set("features.hole_nodes", bad).is_err(), "{bad}");
        }
    }
}
