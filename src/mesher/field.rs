//! The directions of the quads, and where their rows lie, on each face of the scaffold.
//!
//! A cross is an angle times four. Along each of its two axes a phase grows by a full turn per row, and nodes belong
//! where both are 0. Lines anchor both; in between, `agree` spreads what does not fit, and a row ends where it cannot.

use std::f64::consts::TAU;

use smallvec::SmallVec;

use super::draft::Draft;
use super::site::{RING, points};
use crate::error::Result;
use crate::math::phases::{Link, Phase, agree};
use crate::math::{Each, NONE, Vec3, centroid, unit};

/// Beside a link's weight of 1, the pull of a line on directions and on rows, and of a corner on rows.
const LINE_PULL: f64 = 6.0;
const CORNER_PULL: f64 = 1.5;
/// The pull of a bend on directions, per radian that one element spans, and at most.
const BEND_PULL: f64 = 3.0;
const STRONGEST_BEND: f64 = 1.0;
/// The rim of a hole pulls with its full strength from this length on. Round a smaller one the rows run straight.
const LARGE_HOLE: f64 = 14.0;

/// A whole number of rows is fitted between lines up to this many apart, which they meet within this cosine of head-on.
const WIDEST_STRIP: f64 = 12.0;
const HEAD_ON: f64 = 0.8;
/// Added to the number before it is rounded down. Not a half, since widths of just so many and a half are common.
const ROUND_UP: f64 = 0.57;

/// The field on one face.
#[derive(Clone, Copy)]
pub struct Cross {
    pub centre: Vec3,
    pub axes: [Vec3; 2],
    /// The rows per unit of length along each axis.
    pub rates: [f64; 2],
    /// At the centre, in rows, from -0.5 to 0.5.
    pub phases: [f64; 2],
}

impl Cross {
    /// The axis that runs most nearly along a direction, and whether against it.
    pub fn axis_along(&self, direction: &Vec3) -> (usize, bool) {
        let cosines = self.axes.each(|axis| axis.dot(direction));
        let axis = usize::from(cosines[1].abs() > cosines[0].abs());
        (axis, cosines[axis] < 0.0)
    }

    /// The rows from the centre to a point.
    pub fn rows_to(&self, point: &Vec3, axis: usize) -> f64 {
        (point - self.centre).dot(&self.axes[axis]) * self.rates[axis]
    }
}

/// An edge of the scaffold.
struct Hinge {
    ends: [Vec3; 2],
    line: u32,
    faces: SmallVec<[u32; 2]>,
}

/// A direction as a number on the unit circle of a face's axes.
fn bearing(axes: &[Vec3; 2], direction: &Vec3) -> Phase {
    let bearing = Phase::new(axes[0].dot(direction), axes[1].dot(direction));
    bearing / bearing.norm_sqr().sqrt().max(1e-30)
}

impl Draft<'_> {
    fn pull_of(&self, line: u32) -> f64 {
        let rim = self.site.lines.get(line as usize).filter(|line| line.is_closed());
        let share = rim.map_or(1.0, |rim| (rim.length() / (LARGE_HOLE * self.site.settings.size)).min(1.0));
        LINE_PULL * share.powi(3)
    }

    fn crosses(&self, hinges: &[Hinge]) -> Result<Vec<Cross>> {
        let (mut frames, mut pulls) = (Vec::new(), Vec::new());
        for face in &self.web.faces {
            let corners = self.corners(face);
            let x = unit(corners[1].point - corners[0].point);
            let frame = [x, self.normal(face).cross(&x)];
            let bend = |home: u32| {
                let bend = &self.site.bends[self.site.ground.triangles[home as usize][0] as usize];
                let strength = BEND_PULL * (bend.most - bend.least).max(0.0) * self.site.settings.size;
                bearing(&frame, &bend.direction).powi(4) * strength.min(STRONGEST_BEND)
            };
            let inner = corners.iter().filter(|corner| corner.line == NONE);
            pulls.push(inner.map(|corner| bend(corner.home)).sum::<Phase>() / 3.0);
            frames.push(frame);
        }
        let mut links = Vec::with_capacity(hinges.len());
        for hinge in hinges {
            self.site.stop.check()?;
            let turn = |face: u32| bearing(&frames[face as usize], &(hinge.ends[1] - hinge.ends[0])).powi(4);
            if hinge.line != NONE {
                hinge.faces.iter().for_each(|&face| pulls[face as usize] += turn(face) * self.pull_of(hinge.line));
            } else if let [a, b] = hinge.faces[..] {
                links.push(Link { a, b, turn: turn(a) * turn(b).conj(), mirrored: false });
            }
        }
        let cross = |((face, [x, y]), angle): ((&super::web::Face, [Vec3; 2]), Phase)| {
            self.site.stop.check()?;
            let (sin, cos) = (0.25 * angle.arg()).sin_cos();
            let (axes, corners) = ([x * cos + y * sin, y * cos - x * sin], self.corners(face));
            let centre = centroid(&points(corners));
            let is_even = corners[0].metric == corners[1].metric
                && corners[0].metric == corners[2].metric
                && !self.site.is_ruled(corners[0].home)
                && corners.iter().all(|corner| corner.line == NONE);
            let foot = if is_even { None } else { self.site.project(&centre, face.patch, &Vec3::zeros(), &corners) };
            let metric = foot.map_or(corners[0].metric, |foot| self.site.vertex_at(&foot).metric);
            Ok(Cross { centre, axes, rates: axes.each(|axis| metric.length(&axis).max(1e-3)), phases: [0.0; 2] })
        };
        self.web.faces.iter().zip(frames).zip(agree(pulls, links, self.site.stop)?).map(cross).collect()
    }

    /// The rows from a face's centre to the next line, one way along an axis; `None` if there is none nearby. Notes
    /// each face and axis on the way.
    fn rows_to_line(
        &self,
        crosses: &[Cross],
        beyond: &[[u32; 3]],
        mut face: usize,
        mut way: Vec3,
        passed: &mut Vec<(usize, usize)>,
    ) -> Option<f64> {
        let (mut point, mut rows) = (crosses[face].centre, 0.0);
        for _ in 0..4 * WIDEST_STRIP as usize {
            let (cross, corners) = (&crosses[face], points(self.corners(&self.web.faces[face])));
            let (axis, against) = cross.axis_along(&way);
            passed.push((face, axis));
            way = if against { -cross.axes[axis] } else { cross.axes[axis] };
            let normal = cross.axes[0].cross(&cross.axes[1]);
            let exit = |side: usize| {
                let outward = (corners[(side + 1) % 3] - corners[side]).cross(&normal);
                (way.dot(&outward) > 0.0)
                    .then(|| ((corners[side] - point).dot(&outward) / way.dot(&outward), side, outward))
            };
            let (length, side, outward) = (0..3).filter_map(exit).min_by(|a, b| a.0.total_cmp(&b.0))?;
            (point, rows) = (point + way * length, rows + length * cross.rates[axis]);
            let line = self.web.faces[face].lines[side];
            if line != NONE {
                return (self.pull_of(line) > 0.5 * LINE_PULL && unit(outward).dot(&way) > HEAD_ON).then_some(rows);
            }
            face = *beyond.get(face)?.get(side).filter(|&&next| next != NONE)? as usize;
        }
        None
    }

    /// Stretches the rows between two lines until a whole number fits. Else, where the width is near a half, the
    /// number would change back and forth along the strip.
    fn fit_rows(&self, crosses: &mut [Cross]) -> Result<()> {
        let beyond = |(face, index): (&super::web::Face, u32)| {
            [0, 1, 2].each(|i| {
                self.web
                    .on_edge(face.vertices[i], face.vertices[(i + 1) % 3])
                    .find(|&other| other != index)
                    .unwrap_or(NONE)
            })
        };
        let beyond: Vec<[u32; 3]> = self.web.faces.iter().zip(0..).map(beyond).collect();
        // All faces along one way across a strip have the same stretch.
        let (mut stretches, mut passed) = (vec![[None; 2]; crosses.len()], Vec::new());
        for (face, axis) in (0..crosses.len()).flat_map(|face| [(face, 0), (face, 1)]) {
            if stretches[face][axis].is_some() {
                continue;
            }
            self.site.stop.check()?;
            let mut rows = |way: Vec3| self.rows_to_line(crosses, &beyond, face, way, &mut passed);
            let way = crosses[face].axes[axis];
            let rows =
                rows(way).and_then(|ahead| Some(ahead + rows(-way)?)).filter(|rows| (0.3..WIDEST_STRIP).contains(rows));
            let stretch = rows.map_or(1.0, |rows| (rows + ROUND_UP).floor().max(1.0) / rows);
            passed.drain(..).for_each(|(face, axis)| _ = stretches[face][axis].get_or_insert(stretch));
        }
        for (cross, stretches) in crosses.iter_mut().zip(stretches) {
            cross.rates = [0, 1].each(|axis| cross.rates[axis] * stretches[axis].unwrap_or(1.0));
        }
        Ok(())
    }

    /// Ties the phases of two faces along the axis that runs with their edge, and unless it is a line, along the other.
    fn link_rows(&self, hinge: &Hinge, faces: [u32; 2], crosses: &[Cross], links: &mut Vec<Link>) {
        let [a, b] = faces.each(|face| &crosses[face as usize]);
        let (middle, along) = ((hinge.ends[0] + hinge.ends[1]) * 0.5, hinge.ends[1] - hinge.ends[0]);
        let [in_a, in_b] = [a, b].each(|cross| bearing(&cross.axes, &along));
        let with_edge = a.axis_along(&along).0;
        for axis in (0..2).filter(|&axis| hinge.line == NONE || axis == with_edge) {
            // The axis as the other face sees it, were the two unfolded about their edge.
            let seen = in_b * in_a.conj() * if axis == 0 { Phase::new(1.0, 0.0) } else { Phase::i() };
            let unfolded = b.axes[0] * seen.re + b.axes[1] * seen.im;
            let (other, mirrored) =
                b.axis_along(&if hinge.line == NONE { unfolded } else { along * along.dot(&a.axes[axis]) });
            let rows = b.rows_to(&middle, other) * if mirrored { -1.0 } else { 1.0 } - a.rows_to(&middle, axis);

            let [a, b] = [2 * faces[0] + axis as u32, 2 * faces[1] + other as u32];
            links.push(Link { a, b, turn: Phase::cis(TAU * rows), mirrored });
        }
    }

    /// The draft must be compact.
    pub fn field(&self) -> Result<Vec<Cross>> {
        let hinge = |[a, b]: [u32; 2]| Hinge {
            ends: [a, b].each(|end| self.vertex(end).point),
            line: self.web.line(a, b),
            faces: self.web.on_edge(a, b).collect(),
        };
        let hinges: Vec<Hinge> = self.edges().into_iter().map(hinge).collect();
        let mut crosses = self.crosses(&hinges)?;
        self.fit_rows(&mut crosses)?;

        let (mut pulls, mut links) = (vec![Phase::default(); 2 * crosses.len()], Vec::with_capacity(2 * hinges.len()));
        let mut anchor = |face: u32, axis: usize, point: &Vec3, weight: f64| {
            pulls[2 * face as usize + axis] += Phase::cis(-TAU * crosses[face as usize].rows_to(point, axis)) * weight;
        };
        for hinge in &hinges {
            self.site.stop.check()?;
            for &face in hinge.faces.iter().filter(|_| hinge.line != NONE) {
                let across = 1 - crosses[face as usize].axis_along(&(hinge.ends[1] - hinge.ends[0])).0;
                anchor(face, across, &((hinge.ends[0] + hinge.ends[1]) * 0.5), self.pull_of(hinge.line));
            }
            for pair in hinge.faces.windows(2).filter(|_| hinge.line != RING) {
                self.link_rows(hinge, [pair[0], pair[1]], &crosses, &mut links);
            }
        }
        drop(hinges);
        for (vertex, index) in self.vertices.iter().zip(0..).filter(|entry| entry.0.pinned) {
            for &face in self.web.star(index) {
                (0..2).for_each(|axis| anchor(face, axis, &vertex.point, CORNER_PULL));
            }
        }
        for (cross, phases) in crosses.iter_mut().zip(agree(pulls, links, self.site.stop)?.chunks(2)) {
            cross.phases = [0, 1].each(|axis| phases[axis].arg() / TAU);
        }
        Ok(crosses)
    }
}
