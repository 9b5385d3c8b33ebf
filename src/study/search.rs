//! Chooses the parameters of one mesher's candidates.

use rand_core::{RngCore, SeedableRng};

use super::front::Pair;
use super::guide::{self, Trial};
use super::parameters::Parameter;
use crate::options::{Key, Options};

/// The Sobol sequence has this many points for one scrambling.
const SOBOL_POINTS: usize = 1 << 16;
/// The guided search spreads so many of a mesher's first candidates evenly.
const EXPLORING: usize = 10;
/// It then does without the results of so many candidates before each, or of this share of all, so that these can
/// run at the same time. Were it to use whatever has finished, the thread count would change the result.
const LAG: usize = 3;
const LAG_SHARE: f64 = 0.1;

pub struct Search {
    pub parameters: Vec<Parameter>,
    /// The values of each turn so far.
    tried: Vec<Vec<f64>>,
}

impl Search {
    pub fn new(parameters: Vec<Parameter>) -> Self {
        Self { parameters, tried: Vec::new() }
    }

    /// How many candidates of the study must have their results before the one with this index can start.
    pub fn awaits(&self, index: usize, options: &Options) -> usize {
        let is_guided =
            options.choice(Key::Search) == "guided" && self.tried.len() >= EXPLORING && !self.parameters.is_empty();
        let lag = LAG.max((LAG_SHARE * options.integer(Key::Candidates) as f64) as usize);
        if is_guided { index.saturating_sub(lag) } else { 0 }
    }

    fn values_at(&self, shares: &[f64]) -> Vec<f64> {
        self.parameters.iter().zip(shares).map(|(parameter, &share)| parameter.at(share)).collect()
    }

    fn guided(&self, pairs: &[Option<Pair>], options: &Options, random: &mut impl RngCore) -> Option<Vec<f64>> {
        let trial = |(values, &pair): (&Vec<f64>, &Option<Pair>)| Trial {
            shares: self.parameters.iter().zip(values).map(|(parameter, &value)| parameter.share_of(value)).collect(),
            pair,
        };
        let trials: Vec<Trial> = self.tried.iter().zip(pairs).map(trial).collect();
        guide::propose(&trials, self.tried.len(), options, random, |shares| {
            !self.tried.contains(&self.values_at(shares))
        })
    }

    /// Counts a turn of an earlier run. A parameter that the mesher did not have then takes its default.
    pub fn recall(&mut self, values: &[(String, f64)]) {
        let value = |parameter: &Parameter| {
            values.iter().find(|entry| entry.0 == parameter.name).map_or(parameter.default, |entry| entry.1)
        };
        self.tried.push(self.parameters.iter().map(value).collect());
    }

    /// The values for the next turn. `pairs` are those of the first turns, as far as they were awaited.
    pub fn next(&mut self, pairs: &[Option<Pair>], options: &Options) -> Vec<f64> {
        let stream = |number: usize| {
            rand_pcg::Pcg64::seed_from_u64(
                options.integer(Key::Seed).wrapping_mul(1 << 20 | 1).wrapping_add(number as u64),
            )
        };
        let values = match self.tried.len().checked_sub(1) {
            None => self.parameters.iter().map(|parameter| parameter.default).collect(),
            Some(index) => {
                let (mut random, scrambling) = (stream(index), stream(index / SOBOL_POINTS).next_u32());
                let guided = self.guided(pairs, options, &mut random);
                let share = |dimension: u32| match options.choice(Key::Search) {
                    "random" => guide::uniform(&mut random),
                    _ => sobol_burley::sample((index % SOBOL_POINTS) as u32, dimension, scrambling).into(),
                };
                self.values_at(&guided.unwrap_or_else(|| (0..self.parameters.len() as u32).map(share).collect()))
            }
        };
        self.tried.push(values);
        self.tried[self.tried.len() - 1].clone()
    }
}
