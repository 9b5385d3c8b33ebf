//! The nodes that rules and the host put at set places: fixed points, and the rings of washers.

use super::draft::Draft;
use super::ground::Foot;
use super::rules::Washer;
use super::site::{RING, Vertex};
use crate::math::{Each, NONE, Vec3, nearest_on_segment, unit};

/// A fixed node this near to a vertex takes its place, and this near to a line lies on it.
const SAME_PLACE: f64 = 0.02;

impl Draft<'_> {
    /// Fixes a vertex at a point of the ground, while the draft still has the ground's triangles.
    fn plant(&mut self, foot: &Foot) -> Option<u32> {
        let (ground, new) = (self.site.ground, self.site.vertex_at(foot));
        let triangle = foot.triangle as usize;
        let (index, weights) = self.locate(&new.point, ground.patches[triangle], ground.triangles[triangle])?;
        let face = *self.web.face(index);
        let distance = |point: Vec3| (point - new.point).norm();
        let takes_place = |&vertex: &u32| {
            let other = self.vertex(vertex);
            distance(other.point) < if other.fixed { 1e-9 } else { SAME_PLACE }
        };
        let side = |i: usize| [face.vertices[i], face.vertices[(i + 1) % 3]];
        let is_on = |&i: &usize| {
            let [a, b] = side(i).each(|end| self.vertex(end).point);
            let is_near = distance(a.lerp(&b, nearest_on_segment(&new.point, &a, &b))) < SAME_PLACE;
            if face.lines[i] == NONE { weights[(i + 2) % 3] < 1e-3 } else { is_near }
        };
        let vertex = match (face.vertices.into_iter().find(takes_place), (0..3).find(is_on)) {
            (Some(vertex), _) => {
                if self.vertex(vertex).line == NONE {
                    self.vertices[vertex as usize] = Vertex { wish: self.vertex(vertex).wish, ..new };
                }
                vertex
            }
            (None, Some(i)) => {
                let [a, b] = side(i);
                let on_line = self.site.vertex_along(face.lines[i], [self.vertex(a), self.vertex(b)], &new.point);
                let vertex = self.add(on_line.unwrap_or(new));
                self.web.split_edge(a, b, vertex);
                vertex
            }
            (None, None) => {
                let vertex = self.add(new);
                self.web.split_face(index, vertex);
                vertex
            }
        };
        let planted = &mut self.vertices[vertex as usize];
        (planted.fixed, planted.pinned, planted.placed) = (true, true, true);
        Some(vertex)
    }

    pub fn plant_fixed_points(&mut self) {
        for (point, wish) in self.site.rules.fixed_points.iter().zip(0..) {
            if let Some(vertex) = self.plant(&point.foot) {
                self.vertices[vertex as usize].wish = wish;
            }
        }
    }

    /// For the rim and each ring, the points on the spokes.
    fn washer_points(&self, washer: &Washer) -> Option<Vec<Vec<Foot>>> {
        let (ground, lines) = (self.site.ground, self.site.lines);
        let rim = lines.iter().find(|line| line.node_count.is_some() && washer.edges.contains(&line.chords[0].edge))?;
        let onto =
            |point: Vec3, hint: u32| ground.project(&point, washer.patch, &Vec3::zeros(), hint, washer.outer_radius());
        let on_rim = |step: usize| {
            onto(rim.point(rim.length() * step as f64 / washer.node_count as f64), ground.homes[rim.nodes[0] as usize])
        };
        let mut rings = vec![(0..washer.node_count).map(on_rim).collect::<Option<Vec<Foot>>>()?];
        for radii in washer.radii.windows(2) {
            let outward = |foot: &Foot| {
                let (normal, radial) = (ground.normal(foot), foot.point - washer.centre);
                let step = unit(radial - normal * normal.dot(&radial)) * (radii[1] - radii[0]);
                onto(foot.point + step, foot.triangle)
                    .filter(|next| (next.point - foot.point).norm() > 0.7 * (radii[1] - radii[0]))
            };
            rings.push(rings[rings.len() - 1].iter().map(outward).collect::<Option<_>>()?);
        }
        Some(rings)
    }

    pub fn plant_rings(&mut self) {
        for washer in &self.site.rules.washers {
            for foot in self.washer_points(washer).iter().flat_map(|rings| rings[1..].concat()) {
                self.plant(&foot);
            }
        }
    }

    /// Flips the edges that stand between two vertices, from the first one's side.
    fn join(&mut self, a: u32, b: u32) -> bool {
        for _ in 0..4 {
            if self.web.has_edge(a, b) {
                break;
            }
            let way = self.vertex(b).point - self.vertex(a).point;
            let faces: Vec<_> = self.web.fan(a).collect();
            for face in faces {
                let [here, left, right] = self.corners(&face).each(|corner| corner.point);
                let normal = self.normal(&face);
                if (left - here).cross(&way).dot(&normal) > 0.0 && way.cross(&(right - here)).dot(&normal) > 0.0 {
                    self.flip_if(face.vertices[1], face.vertices[2], |_, _, _| true);
                }
            }
        }
        self.web.has_edge(a, b)
    }

    fn lay_washer(&mut self, washer: &Washer, fixed: &[u32]) -> Option<()> {
        let vertex_at = |foot: &Foot| {
            let distance = |vertex: u32| (self.vertex(vertex).point - foot.point).norm_squared();
            fixed.iter().copied().min_by(|&a, &b| distance(a).total_cmp(&distance(b)))
        };
        let rings: Vec<Vec<u32>> = self
            .washer_points(washer)?
            .iter()
            .map(|ring| ring.iter().map(vertex_at).collect())
            .collect::<Option<_>>()?;
        let is_within = |vertex: &Vertex| (vertex.point - washer.centre).norm() < washer.reach();
        for _ in 0..4 {
            for &vertex in rings.iter().flatten() {
                for (other, _) in self.web.neighbours(vertex) {
                    let is_spare = !self.vertex(other).placed && is_within(self.vertex(other));
                    if is_spare && self.collapse_if(other, vertex, |_, _| true) {
                        self.relax_around(vertex);
                    }
                }
            }
        }
        let mut is_whole = washer.is_whole;
        for pair in rings.windows(2) {
            for (spoke, &vertex) in pair[1].iter().enumerate() {
                for other in [pair[0][spoke], pair[1][(spoke + 1) % washer.node_count]] {
                    is_whole &= self.join(vertex, other) || self.join(other, vertex);
                    if self.web.line(vertex, other) == NONE {
                        self.web.set_line(vertex, other, RING);
                    }
                }
            }
        }
        is_whole.then_some(())
    }

    /// Joins the nodes of each washer, and returns for each whether it is as its rule asks.
    pub fn lay_washers(&mut self) -> Vec<bool> {
        let fixed: Vec<u32> = (0..self.vertices.len() as u32).filter(|&vertex| self.vertex(vertex).fixed).collect();
        self.site.rules.washers.iter().map(|washer| self.lay_washer(washer, &fixed).is_some()).collect()
    }
}
