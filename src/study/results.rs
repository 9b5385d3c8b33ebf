//! Takes a study's candidates in order, keeps the front, and says when to stop.

use super::candidate::Candidate;
use super::front::{Front, Member, Pair};
use crate::options::{Key, Options};

/// Why a study ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// Every candidate was made.
    Count,
    /// The option `stop.seconds` ran out.
    Time,
    /// A mesh met `stop.sdg` and `stop.sde`.
    GoodEnough,
    /// The front did not improve for `stop.stall` candidates.
    Stalled,
    /// The monitor cancelled.
    Cancelled,
}

#[derive(Clone, Default)]
pub struct Results {
    pub candidates: Vec<Candidate>,
    pub front: Front,
    pub ending: Option<Ending>,
    /// How many of the candidates were made in an earlier run.
    pub reused: usize,
    pub stages: Vec<(&'static str, f64)>,
    since_improvement: u64,
    is_good_enough: bool,
}

impl Results {
    pub fn add(&mut self, mut candidate: Candidate, size: f64, options: &Options) {
        let index = self.candidates.len();
        let mut off_front = vec![index];
        self.since_improvement += 1;
        if let Ok(score) = &candidate.score {
            let pair = Pair::new(score, size);
            candidate.distance = Some(pair.distance(options.real(Key::Preference), options));
            if candidate.is_valid() {
                let entry = self.front.add(Member { candidate: index, pair, elements: score.elements });
                off_front = entry.dominated;
                self.since_improvement *= u64::from(!entry.improves);
                let bounds = [(Key::StopSdg, pair.sdg), (Key::StopSde, pair.sde)];
                let met = bounds.iter().filter_map(|&(key, value)| Some(value <= options.real_or_auto(key)?));
                self.is_good_enough |= met.reduce(|a, b| a && b) == Some(true);
            }
        }
        self.candidates.push(Candidate { on_front: true, ..candidate });
        for index in off_front {
            self.candidates[index].on_front = false;
            self.candidates[index].kept.take_if(|_| options.choice(Key::Keep) == "front");
        }
    }

    /// The rule by which the study ends here, if any. None holds before there is a valid mesh.
    pub fn early_ending(&self, seconds: f64, options: &Options) -> Option<Ending> {
        self.front.select(options)?;
        let (stall, limit) = (options.integer(Key::StopStall), options.real(Key::StopSeconds));
        let rules = [
            (self.is_good_enough, Ending::GoodEnough),
            (stall > 0 && self.since_improvement >= stall, Ending::Stalled),
            (limit > 0.0 && seconds >= limit, Ending::Time),
        ];
        rules.into_iter().find(|rule| rule.0).map(|rule| rule.1)
    }
}
