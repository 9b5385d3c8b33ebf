//! Segments, triangles and tetrahedra in space, given by their two, three or four corners.

use super::{Vec3, area_vector, nearest_in_triangle, nearest_on_segment};

/// One for each corner, and then zeros.
pub type Weights = [f64; 4];

/// The length, the area, or the volume with its sign.
pub fn content(corners: &[Vec3]) -> f64 {
    match *corners {
        [a, b, c, d] => (b - a).cross(&(c - a)).dot(&(d - a)) / 6.0,
        _ => direction(corners).norm(),
    }
}

/// Along a segment, or the normal of a triangle; as long as its content.
pub fn direction(corners: &[Vec3]) -> Vec3 {
    match *corners {
        [a, b] => b - a,
        [a, b, c] => area_vector(&[a, b, c]),
        _ => Vec3::zeros(),
    }
}

pub fn centre(corners: &[Vec3]) -> Vec3 {
    corners.iter().sum::<Vec3>() / corners.len() as f64
}

pub fn longest_edge(corners: &[Vec3]) -> f64 {
    let squares = (1..corners.len()).flat_map(|i| (0..i).map(move |j| (corners[i] - corners[j]).norm_squared()));
    squares.fold(0.0, f64::max).sqrt()
}

pub fn point_at(corners: &[Vec3], weights: &Weights) -> Vec3 {
    corners[0] + corners.iter().zip(weights).map(|(corner, &weight)| (corner - corners[0]) * weight).sum::<Vec3>()
}

/// The gradient of each corner's weight; `None` if a triangle or a tetrahedron is flat.
pub fn slopes(corners: &[Vec3]) -> Option<[Vec3; 4]> {
    let [u, v] = [corners[1] - corners[0], corners[2] - corners[0]];
    let normal = u.cross(&v);
    let w = corners.get(3).map_or(normal, |apex| apex - corners[0]);
    let volume = normal.dot(&w);
    (volume * volume > 1e-26 * u.norm_squared() * v.norm_squared() * w.norm_squared()).then(|| {
        let [b, c] = [v.cross(&w) / volume, w.cross(&u) / volume];
        let d = if corners.len() == 4 { normal / volume } else { Vec3::zeros() };
        [-b - c - d, b, c, d]
    })
}

/// Of a point, or of its shadow on the plane of a triangle. They are negative beyond the sides.
pub fn weights(point: &Vec3, corners: &[Vec3]) -> Option<Weights> {
    let [_, b, c, d] = slopes(corners)?.map(|slope| slope.dot(&(point - corners[0])));
    Some([1.0 - b - c - d, b, c, d])
}

/// The weights of the nearest point, and the squared distance.
pub fn nearest(point: &Vec3, corners: &[Vec3]) -> (Weights, f64) {
    if let [a, b] = corners {
        let share = nearest_on_segment(point, a, b);
        return ([1.0 - share, share, 0.0, 0.0], (point - a - (b - a) * share).norm_squared());
    }
    let on_side = |opposite: usize| {
        let places = [1, 2, 3].map(|step| (opposite + step) % 4);
        let (found, squared) = nearest_in_triangle(point, &places.map(|place| corners[place]));
        let mut weights = [0.0; 4];
        places.into_iter().zip(found).for_each(|(place, weight)| weights[place] = weight);
        (weights, squared)
    };
    if corners.len() == 3 {
        return on_side(3);
    }
    let inside = weights(point, corners).unwrap_or([-1.0; 4]);
    (0..4).filter(|&side| inside[side] < 0.0).map(on_side).min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((inside, 0.0))
}

/// The cube of the mean ratio of a triangle or a tetrahedron, given by the edges from one corner: 1 if it is regular, and
/// 0 if it is flat or inverted. A root would take most of the time.
pub fn cubed_ratio(u: Vec3, v: Vec3, w: Option<Vec3>) -> f64 {
    let (normal, squares) = (u.cross(&v), u.norm_squared() + v.norm_squared() + (u - v).norm_squared());
    let cube = match w {
        None => (12f64.sqrt() * normal.norm() / squares).powi(3),
        Some(w) => {
            let rest = w.norm_squared() + (w - u).norm_squared() + (w - v).norm_squared();
            432.0 * normal.dot(&w).max(0.0).powi(2) / (squares + rest).powi(3)
        }
    };
    cube.max(0.0)
}

/// The same by the corners.
pub fn regularity(corners: &[Vec3]) -> f64 {
    cubed_ratio(corners[1] - corners[0], corners[2] - corners[0], corners.get(3).map(|apex| apex - corners[0]))
}

/// Of the regular one with so many corners and edges of length 1.
pub fn unit_content(corners: usize) -> f64 {
    if corners == 4 { 2f64.sqrt() / 12.0 } else { 3f64.sqrt() / 4.0 }
}
