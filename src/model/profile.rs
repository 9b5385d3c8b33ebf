//! A profile as its user draws it.

use std::f64::consts::TAU;

use super::segment::{Segment, spline_through};
use super::track::circle_through;
use crate::error::{Result, ensure, error};
use crate::math::{Vec3, is_usable, segment_distance};

/// How many points a profile may have.
const MOST_POINTS: usize = 10_000;

/// A region of a plane, drawn as loops of lines, arcs and splines. A loop within another is a hole.
///
/// Loops may run either way, and must neither cross nor touch. A line closes one that does not end where it began.
#[derive(Clone, Debug, Default)]
pub struct Profile {
    loops: Vec<Vec<Segment>>,
    /// Where the last loop began and where it has come to, unless it is a circle.
    pen: Option<[Vec3; 2]>,
    points: usize,
}

fn checked(point: [f64; 2]) -> Result<Vec3> {
    ensure!(is_usable(&point), Argument, "the profile's point {point:?} is not finite");
    Ok(Vec3::new(point[0], point[1], 0.0))
}

impl Profile {
    /// A profile without loops.
    pub fn new() -> Self {
        Self::default()
    }

    fn count(&mut self, points: usize) -> Result<()> {
        ensure!(self.points + points <= MOST_POINTS, Limit, "a profile may have {MOST_POINTS} points");
        self.points += points;
        Ok(())
    }

    fn closing(&self) -> Option<Segment> {
        self.pen.filter(|[start, at]| start != at).map(|[start, at]| Segment::Line([at, start]))
    }

    fn begin(&mut self, segments: Vec<Segment>, pen: Option<[Vec3; 2]>) -> Result<&mut Self> {
        self.count(1)?;
        if let (Some(line), Some(last)) = (self.closing(), self.loops.last_mut()) {
            last.push(line);
        }
        self.loops.push(segments);
        self.pen = pen;
        Ok(self)
    }

    /// The pen's place and then the given points, of which the last is the loop's start if rounding alone parts them.
    fn path(&self, points: &[[f64; 2]]) -> Result<Vec<Vec3>> {
        let [start, at] = self.pen.ok_or_else(|| error!(Argument, "the profile has no open loop; start one first"))?;
        let mut path = [Ok(at)].into_iter().chain(points.iter().copied().map(checked)).collect::<Result<Vec<_>>>()?;
        if let [.., before, last] = &mut path[..]
            && (*last - start).norm() <= 1e-6 * (*last - *before).norm()
        {
            *last = start;
        }
        match path.windows(2).find(|pair| (pair[1] - pair[0]).norm() <= 1e-12 * pair[0].norm().max(1e-18)) {
            Some(pair) => {
                Err(error!(Argument, "the profile has the point [{}, {}] twice in a row", pair[0].x, pair[0].y))
            }
            None => Ok(path),
        }
    }

    fn draw(&mut self, path: &[Vec3], segments: Vec<Segment>) -> Result<&mut Self> {
        self.count(path.len() - 1)?;
        self.loops.last_mut().expect("the pen is down").extend(segments);
        self.pen = self.pen.map(|[start, _]| [start, path[path.len() - 1]]);
        Ok(self)
    }

    /// Begins a loop.
    pub fn start(&mut self, point: [f64; 2]) -> Result<&mut Self> {
        self.begin(Vec::new(), Some([checked(point)?; 2]))
    }

    /// Goes on straight to a point.
    pub fn line(&mut self, to: [f64; 2]) -> Result<&mut Self> {
        let path = self.path(&[to])?;
        self.draw(&path, vec![Segment::Line([path[0], path[1]])])
    }

    /// Goes on in a circular arc through one point to another.
    pub fn arc(&mut self, through: [f64; 2], to: [f64; 2]) -> Result<&mut Self> {
        let path = self.path(&[through, to])?;
        let (centre, normal) = circle_through([path[0], path[1], path[2]])
            .ok_or_else(|| error!(Argument, "the arc through {through:?} to {to:?} has its three points in line"))?;
        let [first, last] = [path[0], path[2]].map(|end| (end.y - centre.y).atan2(end.x - centre.x));
        let sweep = ((last - first) * normal.z.signum()).rem_euclid(TAU).copysign(normal.z);
        self.draw(
            &path,
            vec![Segment::Arc { centre, radius: (path[0] - centre).norm(), angles: [first, first + sweep] }],
        )
    }

    /// Goes on in a cubic spline through the points. One that is a whole loop closes smoothly.
    pub fn spline(&mut self, through: &[[f64; 2]]) -> Result<&mut Self> {
        ensure!(through.len() >= 2, Argument, "a spline needs two points or more, not {}", through.len());
        ensure!(through.len() <= MOST_POINTS, Limit, "a profile may have {MOST_POINTS} points");
        let path = self.path(through)?;
        let [from, to] = [path[0], path[path.len() - 1]];
        if path.iter().all(|point| segment_distance(point, &from, &to) <= 1e-9 * (to - from).norm()) {
            return self.draw(&path, vec![Segment::Line([from, to])]);
        }
        let track = spline_through(&path);
        // A face on a spline has two sides of its own.
        let half = (0.5 * track.end()).floor();
        let intervals = if from == to { vec![[0.0, half], [half, track.end()]] } else { vec![[0.0, track.end()]] };
        self.draw(&path, intervals.into_iter().map(|interval| Segment::Spline(track.between(interval))).collect())
    }

    /// Adds a circle as a loop of its own.
    pub fn circle(&mut self, centre: [f64; 2], radius: f64) -> Result<&mut Self> {
        super::check_length("circle's radius", radius)?;
        self.begin(vec![Segment::Arc { centre: checked(centre)?, radius, angles: [0.0, TAU] }], None)
    }

    pub(super) fn closed_loops(&self) -> Vec<Vec<Segment>> {
        let mut loops = self.loops.clone();
        loops.last_mut().into_iter().for_each(|last| last.extend(self.closing()));
        loops
    }
}
