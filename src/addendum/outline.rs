//! The directions in which the part's tangents leave its outline.

use crate::geometry::Soup;
use crate::geometry::holes::Rim;
use crate::math::{Vec3, angle, steps, unit};

/// Round a corner, the directions fan out in steps of these radians.
const FAN_STEP: f64 = 0.3;

#[derive(Clone, Copy)]
pub struct Station {
    pub node: u32,
    pub normal: Vec3,
    /// Across the outline, in the tangent plane.
    pub way: Vec3,
}

/// Anticlockwise. A convex corner has several.
pub fn stations(soup: &Soup, border: &Rim) -> Vec<Station> {
    let (count, mut stations) = (border.nodes.len(), Vec::new());
    for index in (0..count).rev() {
        let node = border.nodes[index];
        let [(arriving, first), (leaving, last)] = [index, (index + count - 1) % count].map(|side| {
            let [to, from] = [side, (side + 1) % count].map(|end| soup.points[border.nodes[end] as usize]);
            let triangle = &soup.triangles[border.beside[side] as usize];
            let normal = triangle.normals[triangle.nodes.iter().position(|&own| own == node).unwrap_or(0)];
            (unit(to - from), Station { node, normal, way: unit((to - from).cross(&normal)) })
        });
        let (turn, normal) = (angle(&first.way, &last.way), unit(first.normal + last.normal));
        let is_convex = (last.way - first.way).dot(&(arriving + leaving)) > 0.0;
        let way = unit(first.way + last.way);
        if !is_convex || turn < FAN_STEP {
            stations.push(Station { node, normal, way });
            continue;
        }
        let half = steps(0.5 * turn / FAN_STEP);
        let between = |from: &Vec3, to: &Vec3, step: usize| Station {
            node,
            normal,
            way: unit(from.lerp(to, step as f64 / half as f64)),
        };
        stations.extend((0..half).map(|step| between(&first.way, &way, step)));
        stations.extend((0..=half).map(|step| between(&way, &last.way, step)));
    }
    stations
}
