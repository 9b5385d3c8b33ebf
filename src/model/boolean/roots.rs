//! Where a curve passes through a face, or touches it.

use crate::math::{Bounds, Vec3};
use crate::model::patch::Patch;
use crate::model::track::{Track, bisect, part_of};

pub struct Root {
    pub point: Vec3,
    /// The sine of the angle between the curve and the face, which tells how well the point is known.
    pub steepness: f64,
}

#[derive(Clone, Copy)]
struct Station {
    t: f64,
    distance: f64,
    slope: f64,
    is_turn: bool,
}

/// Ascending parameters, no further apart than the patch's step, for each stretch of the curve that is near it.
fn stretches(track: &Track, patch: &Patch) -> Vec<Vec<f64>> {
    let mut stretches: Vec<Vec<f64>> = Vec::new();
    for (index, span) in track.spans.iter().enumerate().filter(|entry| Bounds::of(*entry.1).meets(&patch.bounds)) {
        let mut pending = vec![[0.0, 1.0]];
        while let Some([low, high]) = pending.pop() {
            let (bounds, [from, to]) = (Bounds::of(part_of(span, [low, high])), [low, high].map(|t| index as f64 + t));
            if !bounds.meets(&patch.bounds) {
                continue;
            } else if bounds.diagonal() > patch.step && high - low > 1e-9 {
                pending.extend([[0.5 * (low + high), high], [low, 0.5 * (low + high)]]);
            } else if let Some(last) = stretches.last_mut().filter(|last| last.last() == Some(&from)) {
                last.push(to);
            } else {
                stretches.push(vec![from, to]);
            }
        }
    }
    stretches
}

/// A curve that lies on the surface has none.
pub fn roots(track: &Track, patch: &Patch, tolerance: f64, margin: f64) -> Vec<Root> {
    let at = |t: f64| {
        let [point, direction] = track.at(t);
        let (distance, normal) = patch.gauge(&point);
        Station { t, distance, slope: normal.dot(&direction), is_turn: false }
    };
    let touches = |station: &Station| station.is_turn && station.distance.abs() <= tolerance;
    let mut found = Vec::new();
    for stretch in stretches(track, patch) {
        let mut stations: Vec<Station> = Vec::new();
        for next in stretch.into_iter().map(at) {
            if let Some(&last) = stations.last()
                && (last.slope < 0.0) != (next.slope < 0.0)
                && last.slope.abs().max(next.slope.abs()) > 1e-9
            {
                let turn = bisect([last.t, next.t], |t| (at(t).slope < 0.0) == (last.slope < 0.0));
                stations.push(Station { is_turn: true, ..at(turn) });
            }
            stations.push(next);
        }
        // Between two places that are clearly off the surface, there is one root at most.
        let (mut clear, mut touch) = (None::<Station>, None::<Station>);
        if stations.iter().all(|station| station.distance.abs() <= tolerance) {
            continue;
        }
        for station in stations {
            touch = touch.or(touches(&station).then_some(station));
            if station.distance.abs() > tolerance {
                match (clear.replace(station), touch.take()) {
                    (Some(last), _) if (last.distance < 0.0) != (station.distance < 0.0) => {
                        found
                            .push(at(bisect([last.t, station.t], |t| (at(t).distance < 0.0) == (last.distance < 0.0))));
                    }
                    (_, touch) => found.extend(touch),
                }
            }
        }
        found.extend(touch);
    }
    let root = |station: &Station| Root { point: track.at(station.t)[0], steepness: station.slope.abs() };
    found.iter().map(root).filter(|root| patch.holds(&root.point, margin)).collect()
}
