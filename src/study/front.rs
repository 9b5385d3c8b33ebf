//! The Pareto front, and the choice from it.

use crate::options::{Key, Options};
use crate::score::Score;

/// Differences below this are rounding, which must not decide between two meshes.
const GRAIN: f64 = 1e-9;

fn rounded(value: f64) -> f64 {
    (value / GRAIN).round() * GRAIN
}

/// A valid mesh's quality pair, free of the part's unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pair {
    /// In units of the target size.
    pub sdg: f64,
    pub sde: f64,
}

impl Pair {
    pub fn new(score: &Score, size: f64) -> Self {
        Self { sdg: rounded(score.sdg / size), sde: rounded(score.sde) }
    }

    pub fn dominates(&self, other: &Self) -> bool {
        self.sdg <= other.sdg && self.sde <= other.sde && self != other
    }

    /// From the origin, in fixed scales, so that no third candidate changes the order of two.
    pub fn distance(&self, preference: f64, options: &Options) -> f64 {
        let geometry = 2.0 * preference * self.sdg / options.real(Key::GeometryScale);
        geometry.hypot(2.0 * (1.0 - preference) * self.sde / options.real(Key::ElementScale))
    }
}

#[derive(Clone)]
pub struct Member {
    pub candidate: usize,
    pub pair: Pair,
    pub elements: usize,
}

#[derive(Clone, Default)]
pub struct Front {
    members: Vec<Member>,
}

/// What a new candidate did to the front.
pub struct Entry {
    /// Whether it is on the front and its pair was not before.
    pub improves: bool,
    /// The candidates that are dominated from now on, the new one perhaps among them.
    pub dominated: Vec<usize>,
}

impl Front {
    pub fn add(&mut self, new: Member) -> Entry {
        if self.members.iter().any(|member| member.pair.dominates(&new.pair)) {
            return Entry { improves: false, dominated: vec![new.candidate] };
        }
        let improves = self.members.iter().all(|member| member.pair != new.pair);
        let dominated = self
            .members
            .extract_if(.., |member| new.pair.dominates(&member.pair))
            .map(|member| member.candidate)
            .collect();
        self.members.push(new);
        Entry { improves, dominated }
    }

    pub fn select(&self, options: &Options) -> Option<usize> {
        self.select_at(options.real(Key::Preference), options)
    }

    /// Ties go to fewer elements, then to the earlier candidate.
    pub fn select_at(&self, preference: f64, options: &Options) -> Option<usize> {
        let order = |a: &&Member, b: &&Member| {
            a.pair
                .distance(preference, options)
                .total_cmp(&b.pair.distance(preference, options))
                .then((a.elements, a.candidate).cmp(&(b.elements, b.candidate)))
        };
        self.members.iter().min_by(order).map(|member| member.candidate)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeded;
    use proptest::prelude::*;

    fn front(entries: &[(f64, f64, usize)]) -> Front {
        let mut front = Front::default();
        for (candidate, &(sdg, sde, elements)) in entries.iter().enumerate() {
            front.add(Member { candidate, pair: Pair { sdg, sde }, elements });
        }
        front
    }

    fn preferring(preference: f64) -> Options {
        let mut options = Options::default();
        options.set("select.preference", preference).unwrap().set("select.geometry_scale", 0.1).unwrap();
        options
    }

    #[test]
    fn the_preference_moves_the_choice_along_the_front() {
        // In scaled units (0.1, 0.9), (0.3, 0.4) and (0.8, 0.1), at the distances 0.906, 0.5 and 0.806.
        let front = front(&[(0.01, 0.9, 1), (0.03, 0.4, 1), (0.08, 0.1, 1), (0.03, 0.5, 1)]);
        assert_eq!(
            [1.0, 0.5, 0.0].map(|preference| front.select(&preferring(preference))),
            [Some(0), Some(1), Some(2)]
        );
    }

    #[test]
    fn ties_go_to_fewer_elements_and_then_to_the_earlier() {
        assert_eq!(front(&[(0.1, 0.1, 9), (0.1, 0.1, 8), (0.1, 0.1, 8)]).select(&Options::default()), Some(1));
    }

    proptest! {
        #![proptest_config(seeded(256))]

        #[test]
        fn the_front_is_what_no_pair_beats(grid in prop::collection::vec((0..6, 0..6), 1..20)) {
            let entries: Vec<_> = grid.iter().map(|&(g, e)| (f64::from(g), f64::from(e), 1)).collect();
            let unbeaten = |&i: &usize| !grid.iter().any(|&(g, e)| g <= grid[i].0 && e <= grid[i].1 && g + e < grid[i].0 + grid[i].1);
            let members: Vec<usize> = front(&entries).members.iter().map(|member| member.candidate).collect();
            prop_assert_eq!(members, (0..grid.len()).filter(unbeaten).collect::<Vec<_>>());
        }
    }
}
