//! The guided search: of many variations on the best parameters so far, it tries the one that promises most.

use rand_core::RngCore;

use super::front::Pair;
use super::surrogate::Surrogate;
use crate::options::{Key, Options};

/// So many variations are weighed for each candidate, from so many of the best sets of parameters.
const VARIATIONS: usize = 400;
const PARENTS: usize = 4;
/// The surrogates learn from so many candidates, the best ones, which bounds their cost.
const REMEMBERED: usize = 60;
/// A variation is credited with a score this many standard deviations better than is likely.
const OPTIMISM: f64 = 0.7;
/// Beside the logarithm of the worst valid score, what a candidate without a valid mesh counts.
const INVALID: f64 = 0.3;
/// Scores are taken as at least this, so that a perfect one has a logarithm.
const FLOOR: f64 = 1e-4;

/// One set of parameters, as shares of their ranges, and its pair if the mesh was valid.
pub struct Trial {
    pub shares: Vec<f64>,
    pub pair: Option<Pair>,
}

pub fn uniform(random: &mut impl RngCore) -> f64 {
    f64::from(random.next_u32()) / 2f64.powi(32)
}

/// Rounded, so that the part's unit, which changes the last digits of a score, does not change the search.
fn logarithms(pair: &Pair) -> [f64; 2] {
    [pair.sdg, pair.sde].map(|value| (1e3 * (value + FLOOR).ln()).round() / 1e3)
}

/// Redraws some coordinates, often onto an end of their range, and nudges the others.
fn variation(parent: &[f64], random: &mut impl RngCore) -> Vec<f64> {
    let boldness = uniform(random);
    let vary = |share: &f64| match uniform(random) < 0.6 * boldness {
        true => 1.4 * uniform(random) - 0.2,
        false => share + 0.4 * boldness * (uniform(random) - 0.5),
    };
    parent.iter().map(vary).map(|share| share.clamp(0.0, 1.0)).collect()
}

/// The shares to try in a mesher's turn; `None` if nothing valid is known or no variation `is_new`.
///
/// Every other turn aims at the mesh that `study.aim` would select, and the turns between sweep along the front.
pub fn propose(
    trials: &[Trial],
    turn: usize,
    options: &Options,
    random: &mut impl RngCore,
    is_new: impl Fn(&[f64]) -> bool,
) -> Option<Vec<f64>> {
    let valid = || trials.iter().filter_map(|trial| trial.pair.as_ref().map(logarithms));
    let extreme = |pick: fn(f64, f64) -> f64| valid().reduce(|a, b| [pick(a[0], b[0]), pick(a[1], b[1])]);
    let (best, worst) = (extreme(f64::min)?, extreme(f64::max)?);
    let leaning = (0.618_033_988_75 * (turn / 2) as f64).fract();
    let badness = |logarithms: [f64; 2]| {
        if turn.is_multiple_of(2) {
            return Pair { sdg: logarithms[0].exp(), sde: logarithms[1].exp() }
                .distance(options.real(Key::Aim), options);
        }
        let [geometry, elements] = [0, 1].map(|i| (logarithms[i] - best[i]) / (worst[i] - best[i]).max(1e-3));
        let terms = [leaning * geometry, (1.0 - leaning) * elements];
        terms[0].max(terms[1]) + 0.3 * (terms[0] + terms[1])
    };

    let scores = |trial: &Trial| trial.pair.as_ref().map_or(worst.map(|worst| worst + INVALID), logarithms);
    let mut ranked: Vec<&Trial> = trials.iter().collect();
    ranked.sort_by(|a, b| badness(scores(a)).total_cmp(&badness(scores(b))));
    ranked.truncate(REMEMBERED);
    let points: Vec<Vec<f64>> = ranked.iter().map(|trial| trial.shares.clone()).collect();
    let surrogates =
        [0, 1].map(|i| Surrogate::new(&points, &ranked.iter().map(|trial| scores(trial)[i]).collect::<Vec<_>>()));
    let promise = |shares: &[f64]| {
        badness(
            surrogates
                .each_ref()
                .map(|surrogate| surrogate.at(shares))
                .map(|(likely, doubt)| likely - OPTIMISM * doubt),
        )
    };
    let variations = (0..VARIATIONS).map(|i| variation(&points[i % PARENTS.min(points.len())], random));
    let weighed = variations.filter(|shares| is_new(shares)).map(|shares| (promise(&shares), shares));
    weighed.min_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1)
}
