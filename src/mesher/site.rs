//! What every stage of one candidate stands on: the ground, the lines, the metric, and vertices placed there.

use super::curvature::Bend;
use super::ground::{Foot, Ground};
use super::lines::{LARGEST_SAG, Line};
use super::rules::Rules;
use super::settings::{Elements, Settings};
use super::sizing::Sizes;
use crate::math::{Each, Metric, NONE, Vec3, area_vector, centroid, locate, unit};
use crate::workers::Stop;

/// In the place of a line's number, marks the edges of a washer, which follow no line of the part.
pub const RING: u32 = NONE - 1;

/// A triangle whose normal is within this cosine of its vertices' normals needs no closer look.
const SURELY_FITS: f64 = 0.87;
/// A triangle whose normal is not within this cosine of the surface's under it stands on its edge or is folded over.
pub const STEEPEST: f64 = 0.55;
/// A triangle whose centre is further from the surface than this cuts through the part.
const FURTHEST: f64 = 0.17;
/// A vertex whose normal is beyond this cosine of its triangle's lies on the other side of a hem or a thin wall.
pub const BEHIND: f64 = -0.5;
/// Where sizes change, the front leaves edges longer than it aims for. So it aims at this share of a field.
const FRONT_SHARE: f64 = 0.95;
/// The misfit of a triangle without area: so small that removing some can never pay for one that is upside down.
const FLAT: f64 = 1e-3;

#[derive(Clone, Copy)]
pub struct Vertex {
    pub point: Vec3,
    pub metric: Metric,
    /// Zero where the surface has none.
    pub normal: Vec3,
    /// The ground triangle that it lies in or on.
    pub home: u32,
    /// The line that it lies on, or `NONE`, and the length along it.
    pub line: u32,
    pub arc: f64,
    /// A corner of a hard line, or a tip.
    pub pinned: bool,
    /// Put there by a rule or by the host: it neither moves nor goes.
    pub fixed: bool,
    /// The index of the host's point that it stands for, or `NONE`.
    pub wish: u32,
    /// Whether it was placed for the mesh, rather than left over from the ground.
    pub placed: bool,
    /// How far off the hard lines and corners lie that it has absorbed.
    pub drift: f64,
}

pub type Corners<'a> = [&'a Vertex; 3];

#[inline]
pub fn points(corners: Corners) -> [Vec3; 3] {
    corners.each(|corner| corner.point)
}

#[derive(Clone, Copy)]
pub struct Site<'a> {
    pub ground: &'a Ground,
    pub lines: &'a [Line],
    pub bends: &'a [Bend],
    pub rules: &'a Rules,
    pub sizes: &'a Sizes,
    pub settings: &'a Settings,
    pub stop: &'a Stop,
}

impl Site<'_> {
    #[inline]
    pub fn is_hard(&self, line: u32) -> bool {
        line == RING || (line != NONE && self.lines[line as usize].hard)
    }

    /// A metric on a triangle of the ground, with the size across it that a rule for rows sets there.
    #[inline]
    pub fn with_rows(&self, metric: Metric, triangle: u32) -> Metric {
        self.rules.row(triangle).map_or(metric, |row| {
            Metric::new(&row.across, self.settings.edge_for_row(row.size), 1.0 / metric.length(&row.along))
        })
    }

    /// Sizes that change all over cost triangles their shape, so the optimiser then cares more for that.
    #[inline]
    pub fn has_graded_triangles(&self) -> bool {
        self.rules.has_field() && self.settings.elements == Elements::Triangles
    }

    /// What the field asks of this candidate's triangles at a point.
    #[inline]
    pub fn field_size(&self, point: &Vec3) -> Option<f64> {
        let share = if self.has_graded_triangles() { FRONT_SHARE } else { 1.0 };
        self.rules.field_size(self.ground, point).map(|size| size * self.settings.factor * share)
    }

    /// A metric of the ground, with no size above the field's.
    #[inline]
    pub fn with_field(&self, metric: Metric, point: &Vec3) -> Metric {
        self.field_size(point).map_or(metric, |size| metric.at_most(size))
    }

    #[inline]
    pub fn vertex_at(&self, foot: &Foot) -> Vertex {
        let metrics = self.ground.triangles[foot.triangle as usize].each(|node| self.sizes.metrics[node as usize]);
        let (metric, normal) =
            (self.with_rows(Metric::between(&metrics, foot.weights), foot.triangle), self.ground.normal(foot));
        Vertex {
            point: foot.point,
            metric: self.with_field(metric, &foot.point),
            normal,
            home: foot.triangle,
            line: NONE,
            arc: 0.0,
            pinned: false,
            fixed: false,
            wish: NONE,
            placed: true,
            drift: 0.0,
        }
    }

    pub fn vertex_on(&self, index: u32, arc: f64) -> Vertex {
        let line = &self.lines[index as usize];
        let (chord, share) = locate(&line.arcs, arc);
        let [a, b] = [chord, chord + 1].each(|i| line.nodes[i] as usize);
        let normals = [a, b].each(|node| self.ground.node_normals[node]);
        Vertex {
            point: line.point(arc),
            metric: self
                .with_field(self.sizes.metrics[a] * (1.0 - share) + self.sizes.metrics[b] * share, &line.point(arc)),
            normal: unit(normals[0].lerp(&normals[1], share)),
            home: self.ground.homes[a],
            line: index,
            arc,
            pinned: false,
            fixed: false,
            wish: NONE,
            placed: true,
            drift: 0.0,
        }
    }

    /// The point of a patch nearest to `point`, sought from beside the given vertices.
    pub fn project(&self, point: &Vec3, patch: u32, facing: &Vec3, beside: &[&Vertex]) -> Option<Foot> {
        let near =
            beside.iter().find(|vertex| self.ground.patches[vertex.home as usize] == patch).unwrap_or(&beside[0]);
        let reach = beside.iter().map(|vertex| (vertex.point - point).norm_squared()).fold(0.0, f64::max).sqrt();
        self.ground.project(point, patch, facing, near.home, 1.01 * reach + self.settings.merge)
    }

    /// 0 for a triangle that lies on its patch the right way up, and the more the worse it does.
    pub fn misfit(&self, corners: Corners, patch: u32) -> f64 {
        let points = points(corners);
        let (across, length) = (area_vector(&points), area_vector(&points).norm());
        if length <= 1e-14 {
            return FLAT;
        }
        let normal = across * length.recip();
        if let Some(plane) = &self.ground.planes[patch as usize] {
            return (STEEPEST - normal.dot(plane)).max(0.0);
        }
        let known = corners.iter().filter(|corner| corner.normal != Vec3::zeros());
        if known.clone().count() > 0 && known.clone().all(|corner| corner.normal.dot(&normal) > SURELY_FITS) {
            return 0.0;
        }
        let centre = centroid(&points);
        let cuts_through = known.map(|corner| (BEHIND - corner.normal.dot(&normal)).max(0.0)).sum::<f64>();
        cuts_through
            + self.project(&centre, patch, &Vec3::zeros(), &corners).map_or(2.0, |foot| {
                (STEEPEST - normal.dot(&self.ground.normal(&foot))).max(0.0)
                    + ((foot.point - centre).norm() - FURTHEST).max(0.0)
            })
    }

    /// Whether the host or a rule wants the mesh's edges exactly on this line.
    pub fn is_kept(&self, line: u32) -> bool {
        line == RING || (line != NONE && self.lines[line as usize].kept)
    }

    /// Whether a solid is so thin at a vertex that lengthening a short edge would thicken it.
    pub fn is_on_thin_wall(&self, vertex: &Vertex) -> bool {
        let is_thin =
            |&node: &u32| self.rules.walls.get(node as usize).is_some_and(|&wall| wall < 0.5 * self.settings.size);
        self.ground.triangles[vertex.home as usize].iter().any(is_thin)
    }

    /// Whether the host has set the size along this line.
    pub fn is_sized(&self, line: u32) -> bool {
        self.lines.get(line as usize).is_some_and(|line| line.is_sized)
    }

    /// Whether the part itself may fold flat along this line.
    pub fn is_knife(&self, line: u32) -> bool {
        self.lines.get(line as usize).is_some_and(|line| line.chords.iter().any(|chord| chord.is_knife))
    }

    /// How far the line of the vertex `on` strays from an edge between two points near that vertex.
    pub fn line_sag(&self, on: &Vertex, ends: [Vec3; 2]) -> f64 {
        let line = &self.lines[on.line as usize];
        let arc_of = |end: Vec3| {
            let reach = 2.0 * (end - on.point).norm() + 4.0 * LARGEST_SAG;
            line.nearest(&end, [on.arc - reach, on.arc + reach])
        };
        line.sag(ends.each(arc_of), ends)
    }

    /// A vertex as it would be after sliding along its line to as near to `target` as it can.
    pub fn slid(&self, vertex: &Vertex, target: &Vec3) -> Vertex {
        let reach = (target - vertex.point).norm();
        let arc = self.lines[vertex.line as usize].nearest(target, [vertex.arc - reach, vertex.arc + reach]);
        Vertex { drift: vertex.drift, ..self.vertex_on(vertex.line, arc) }
    }

    /// The length at which a line is nearest to `point`, between the ends of an edge along it; 0 on a ring.
    pub fn arc_between(&self, line: u32, ends: [&Vertex; 2], point: &Vec3) -> f64 {
        let Some(course) = self.lines.get(line as usize) else { return 0.0 };
        let reach = 2.0 * (ends[0].point - ends[1].point).norm();
        let on_it = ends.iter().find(|end| end.line == line);
        course.nearest(point, on_it.map_or([0.0, course.length()], |end| [end.arc - reach, end.arc + reach]))
    }

    /// Whether no rule has set the number of nodes on this line.
    pub fn takes_nodes(&self, line: u32) -> bool {
        self.lines.get(line as usize).is_some_and(|line| line.node_count.is_none())
    }

    /// The vertex on a line that is nearest to `point`, between the ends of an edge along it.
    pub fn vertex_along(&self, line: u32, ends: [&Vertex; 2], point: &Vec3) -> Option<Vertex> {
        let drift = ends[0].drift.max(ends[1].drift);
        self.takes_nodes(line).then(|| Vertex { drift, ..self.vertex_on(line, self.arc_between(line, ends, point)) })
    }

    /// Whether a rule or the host has set the size on a triangle of the ground.
    #[inline]
    pub fn is_ruled(&self, triangle: u32) -> bool {
        self.rules.has_field() || self.rules.row(triangle).is_some() || self.sizes.is_ruled[triangle as usize]
    }
}
