//! Follows the curves in which two faces cross, from vertex to vertex.

use std::f64::consts::TAU;

use super::Piece;
use crate::math::plane::axes_across;
use crate::math::{Vec3, angle, unit};
use crate::model::patch::Patch;
use crate::model::track::{Span, Track, bisect, on_span, span};

/// Where two curved surfaces meet at less than this sine, a vertex may have any number of branches.
const GRAZING: f64 = 1e-3;
/// The branches there are sought on a circle of this share of the radius of curvature.
const CIRCLE: f64 = 0.006;
/// A section keeps within this share of the tolerance.
const ACCURACY: f64 = 0.01;
const MOST_TURN: f64 = 0.2;
const MOST_TRIALS: usize = 50_000;

pub struct Pair<'a> {
    pub patches: [&'a Patch<'a>; 2],
    pub tolerance: f64,
    pub margin: f64,
}

/// A vertex on both faces.
struct Stop {
    vertex: usize,
    point: Vec3,
    /// If the surfaces give no direction here, the radius within which they are not asked for one.
    blur: Option<f64>,
}

/// The direction at the other end of a chord, on a circle.
fn mirrored(direction: &Vec3, chord: Vec3) -> Vec3 {
    let chord = unit(chord);
    chord * (2.0 * chord.dot(direction)) - direction
}

impl Pair<'_> {
    pub fn holds(&self, point: &Vec3) -> bool {
        self.patches.iter().all(|patch| patch.holds(point, self.margin))
    }

    /// Along the section, and as long as the sine between the surfaces.
    pub fn crossing(&self, point: &Vec3) -> Vec3 {
        self.patches[0].gauge(point).1.cross(&self.patches[1].gauge(point).1)
    }

    /// The point of both surfaces that is nearest, by Newton's method.
    pub fn settle(&self, mut point: Vec3) -> Option<Vec3> {
        for _ in 0..12 {
            let [(first, m), (second, n)] = self.patches.map(|patch| patch.gauge(&point));
            let along = m.cross(&n);
            let step = (n.cross(&along) * first + along.cross(&m) * second) / along.norm_squared();
            point -= step;
            if !step.norm().is_finite() {
                break;
            } else if step.norm() <= 0.1 * ACCURACY * self.tolerance {
                return Some(point);
            }
        }
        None
    }

    fn extent(&self) -> f64 {
        self.patches[0].bounds.diagonal().min(self.patches[1].bounds.diagonal())
    }

    fn is_apex(patch: &Patch, point: &Vec3) -> bool {
        patch.curvature(point) * patch.bounds.diagonal() > 3e3
    }

    fn stop(&self, vertex: usize, point: Vec3) -> Stop {
        let is_flat = self.patches.iter().all(|patch| patch.is_planar());
        let smooth = || self.patches.iter().filter(|patch| !Self::is_apex(patch, &point));
        let is_blurred = !is_flat && (self.crossing(&point).norm() < GRAZING || smooth().count() < 2);
        let curvature = || smooth().map(|patch| patch.curvature(&point)).fold(1.0 / self.extent(), f64::max);
        Stop { vertex, point, blur: is_blurred.then(|| CIRCLE / curvature()) }
    }

    /// The points where the second surface passes through a circle on the first.
    fn branches(&self, centre: &Vec3, radius: f64) -> Vec<Vec3> {
        const SAMPLES: usize = 180;
        let [a, b] = self.patches;
        let [ground, other] = if Self::is_apex(a, centre) { [b, a] } else { [a, b] };
        let [x, y] = axes_across(&ground.gauge(centre).1);
        let at = |turn: f64| ground.settle(centre + (x * turn.cos() + y * turn.sin()) * radius);
        let noise = 2.0 * (a.gauge(centre).0.abs() + b.gauge(centre).0.abs()) + ACCURACY * self.tolerance;
        let turns = (0..SAMPLES).map(|sample| (sample as f64 + 0.37) * TAU / SAMPLES as f64);
        let mut clear: Vec<(f64, f64)> = turns.map(|turn| (turn, other.gauge(&at(turn)).0)).collect();
        clear.retain(|sample| sample.1.abs() > noise);
        clear.extend(clear.first().map(|&(turn, distance)| (turn + TAU, distance)));
        let changes = clear.windows(2).filter(|pair| (pair[0].1 < 0.0) != (pair[1].1 < 0.0));
        let root = |pair: &[(f64, f64)]| {
            at(bisect([pair[0].0, pair[1].0], |turn| (other.gauge(&at(turn)).0 < 0.0) == (pair[0].1 < 0.0)))
        };
        changes.map(root).collect()
    }

    /// The next span, if a step of that length keeps to the section.
    fn step(&self, [from, direction]: [Vec3; 2], sense: f64, length: f64) -> Option<Span> {
        let aim = from + direction * length;
        let to = self.settle(aim).filter(|to| (to - aim).norm() < MOST_TURN * length)?;
        // Beyond a place where two sections nearly cross, the direction turns round.
        let onward = unit(self.crossing(&to)) * sense;
        let span = span([from, to], [direction, onward]);
        let is_close = |t: f64| {
            let point = on_span(&span, t)[0];
            self.settle(point).is_some_and(|on| (on - point).norm() <= ACCURACY * self.tolerance)
        };
        (angle(&direction, &onward) < MOST_TURN && is_close(0.5) && is_close(0.22)).then_some(span)
    }

    /// The last span, if the section leads to that stop.
    fn arrival(&self, [from, direction]: [Vec3; 2], sense: f64, stop: &Stop) -> Option<Span> {
        let chord = stop.point - from;
        let onward =
            if stop.blur.is_some() { mirrored(&direction, chord) } else { unit(self.crossing(&stop.point)) * sense };
        let span = span([from, stop.point], [direction, onward]);
        let off = |point: &Vec3| self.patches.iter().map(|patch| patch.gauge(point).0.abs()).sum::<f64>();
        let allowed = 2.0 * (off(&from) + off(&stop.point)) + 0.2 * self.tolerance;
        let is_ahead = angle(&direction, &chord) < MOST_TURN && angle(&onward, &chord) < MOST_TURN;
        (is_ahead && [0.25, 0.5, 0.75].iter().all(|&t| off(&on_span(&span, t)[0]) <= allowed)).then_some(span)
    }

    /// The rest of a section, and the stop at its end. `None` if it does not lie within both faces.
    fn follow(&self, mut spans: Vec<Span>, mut head: [Vec3; 2], stops: &[Stop]) -> Option<(Track, usize)> {
        let sense = self.crossing(&head[0]).dot(&head[1]).signum();
        let longest = self.patches[0].step.min(self.patches[1].step).min(self.extent());
        let mut length = longest;
        for _ in 0..MOST_TRIALS {
            let next = self.step(head, sense, length);
            let distance = |stop: usize| (stops[stop].point - head[0]).norm();
            let is_in_reach = |&stop: &usize| match stops[stop].blur {
                Some(blur) => {
                    distance(stop) <= 1.5 * length.max(blur) && (next.is_some() || distance(stop) <= 1.5 * blur)
                }
                None => distance(stop) <= 1.3 * length && next.is_some(),
            };
            let near = (0..stops.len()).filter(|&stop| distance(stop) > self.margin).filter(is_in_reach);
            let arrivals = near.filter_map(|stop| Some((stop, self.arrival(head, sense, &stops[stop])?)));
            if let Some((stop, last)) = arrivals.min_by(|a, b| distance(a.0).total_cmp(&distance(b.0))) {
                spans.push(last);
                return self.holds(&on_span(&last, 0.47)[0]).then_some((Track { spans }, stop));
            }
            match next {
                Some(span) if self.holds(&span[3]) => {
                    head = [span[3], unit(span[3] - span[2])];
                    spans.push(span);
                    length = (1.3 * length).min(longest);
                }
                None if length > self.margin => length *= 0.6,
                _ => break,
            }
        }
        None
    }

    /// The sections that leave a stop, except those known to arrive there.
    fn leave(&self, start: usize, stops: &[Stop], sections: &mut Vec<Piece>) {
        let Stop { vertex, point, blur } = stops[start];
        let others = stops.iter().filter(|other| other.vertex != vertex).map(|other| (other.point - point).norm());
        let starts: Vec<(Vec<Span>, [Vec3; 2])> = match blur {
            None => [1.0, -1.0].map(|sense| (Vec::new(), [point, unit(self.crossing(&point)) * sense])).into(),
            Some(blur) => {
                let begin = |to: Vec3| {
                    let along = unit(self.crossing(&to));
                    let onward = along * along.dot(&(to - point)).signum();
                    (vec![span([point, to], [mirrored(&onward, to - point), onward])], [to, onward])
                };
                let branches = self.branches(&point, others.fold(blur, |radius, other| radius.min(0.3 * other)));
                branches.into_iter().filter(|to| self.holds(to)).map(begin).collect()
            }
        };
        for (spans, head) in starts {
            let leaving = spans.first().map_or(head[1], |span| unit(span[1] - span[0]));
            let arrives = |known: &Piece| {
                known.ends[1] == vertex && angle(&known.track.at(known.track.end())[1], &-leaving) < 0.01
            };
            if !sections.iter().any(arrives)
                && let Some((track, stop)) = self.follow(spans, head, stops)
            {
                sections.push(Piece { track, ends: [vertex, stops[stop].vertex] });
            }
        }
    }

    /// All sections. It adds a vertex where they cross each other, and on each that meets no edge.
    pub fn sections(&self, vertices: &mut Vec<Vec3>) -> Vec<Piece> {
        let held = vertices.iter().enumerate().filter(|entry| self.holds(entry.1));
        let mut stops: Vec<Stop> = held.map(|(vertex, &point)| self.stop(vertex, point)).collect();
        let (saddles, seeds) = self.seeds();
        let mut add = |point: Vec3, stops: &mut Vec<Stop>| {
            stops.push(self.stop(vertices.len(), point));
            vertices.push(point);
        };
        let is_at_stop = |point: &Vec3, stops: &[Stop]| {
            stops.iter().any(|stop| (stop.point - point).norm() <= stop.blur.unwrap_or(0.0).max(self.margin))
        };
        for saddle in saddles {
            if !is_at_stop(&saddle, &stops) {
                add(saddle, &mut stops);
            }
        }
        let mut sections = Vec::new();
        (0..stops.len()).for_each(|start| self.leave(start, &stops, &mut sections));
        let mut failures = 0;
        for seed in seeds {
            let reach = self.margin / self.crossing(&seed).norm();
            let is_known = |known: &Piece| known.track.nearest(&seed).1 <= reach;
            if failures < 8 && !is_at_stop(&seed, &stops) && !sections.iter().any(is_known) {
                let before = sections.len();
                add(seed, &mut stops);
                self.leave(stops.len() - 1, &stops, &mut sections);
                failures += usize::from(sections.len() == before);
            }
        }
        sections
    }
}
