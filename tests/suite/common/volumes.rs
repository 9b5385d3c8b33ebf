//! Checks and measures a mesh of tets or hexes by the textbook.

use std::collections::HashMap;

use meshfront::Mesh;

use super::Vec3;
use super::solids::points_of;

#[derive(Debug, Default)]
pub struct Volumes {
    /// By part.
    pub parts: Vec<f64>,
    /// The faces that one element has, anticlockwise from outside and beginning at their least node.
    pub skin: Vec<Vec<u32>>,
    pub area: f64,
    /// 3 r / R of tets, and the scaled Jacobian of hexes.
    pub worst: f64,
    pub mean: f64,
}

impl Volumes {
    pub fn total(&self) -> f64 {
        self.parts.iter().sum()
    }
}

pub fn from_least(mut face: Vec<u32>) -> Vec<u32> {
    let least = (0..face.len()).min_by_key(|&place| face[place]).unwrap();
    face.rotate_left(least);
    face
}

pub fn faces(corners: usize) -> impl Iterator<Item = Vec<usize>> {
    let faces = if corners == 4 { "021 013 123 203" } else { "0321 4567 0154 1265 2376 3047" };
    faces.split(' ').map(|face| face.bytes().map(|digit| usize::from(digit - b'0')).collect())
}

pub fn area_vector(points: &[Vec3]) -> Vec3 {
    (2..points.len()).map(|last| (points[last - 1] - points[0]).cross(&(points[last] - points[0])) / 2.0).sum()
}

fn quality(p: &[Vec3], volume: f64, area: f64) -> f64 {
    if p.len() == 4 {
        let [a, b, c] = [[1, 2, 3], [2, 1, 3], [3, 1, 2]].map(|[i, j, k]| (p[0] - p[i]).norm() * (p[j] - p[k]).norm());
        let outer = ((a + b + c) * (a + b - c) * (a + c - b) * (b + c - a)).sqrt() / (24.0 * volume.abs());
        return 9.0 * volume / area / outer;
    }
    let at = |corner: usize| {
        let (level, turn) = (corner / 4 * 4, if corner < 4 { [1, 3] } else { [3, 1] });
        let [a, b, c] = [level + (corner + turn[0]) % 4, level + (corner + turn[1]) % 4, (corner + 4) % 8];
        let [a, b, c] = [a, b, c].map(|other| (p[other] - p[corner]).normalize());
        a.cross(&b).dot(&c)
    };
    (0..8).map(at).fold(1.0, f64::min)
}

/// Fails unless every element is upright, and no two have a face from the same side.
#[track_caller]
pub fn volumes(mesh: &Mesh) -> Volumes {
    let mut all = Volumes { parts: vec![0.0; mesh.parts().len().max(1)], worst: 1.0, ..Volumes::default() };
    let mut areas = HashMap::new();
    for (index, element) in mesh.elements().enumerate() {
        let p = &points_of(mesh, element)[..if element.shape.name() == "tet" { 4 } else { 8 }];
        let (mut volume, mut area) = (0.0, 0.0);
        for face in faces(p.len()) {
            let points: Vec<Vec3> = face.iter().map(|&corner| p[corner] - p[0]).collect();
            volume += area_vector(&points).dot(&points.iter().sum()) / (3 * face.len()) as f64;
            area += area_vector(&points).norm();
            let nodes = from_least(face.iter().map(|&corner| element.nodes[corner]).collect());
            assert!(areas.insert(nodes, area_vector(&points).norm()).is_none(), "element {index} overlaps another");
        }
        let quality = quality(p, volume, area);
        assert!(quality > 0.0, "element {index} is inverted");
        all.parts[if mesh.parts().is_empty() { 0 } else { mesh.element_part(index).unwrap() }] += volume;
        (all.worst, all.mean) = (all.worst.min(quality), all.mean + quality / mesh.elements().len() as f64);
    }
    for (face, area) in &areas {
        if !areas.contains_key(&from_least(face.iter().rev().copied().collect())) {
            all.skin.push(face.clone());
            all.area += area;
        }
    }
    all.skin.sort();
    all
}

/// The determinant of a ten-node tet's mapping, from the differences of its shape functions.
pub fn jacobian(points: &[Vec3], at: Vec3) -> f64 {
    let map = |at: Vec3| {
        let l = [1.0 - at.sum(), at.x, at.y, at.z];
        let middles = [[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]].map(|[i, j]| 4.0 * l[i] * l[j]);
        l.iter()
            .map(|l| l * (2.0 * l - 1.0))
            .chain(middles)
            .zip(points)
            .map(|(share, point)| share * point)
            .sum::<Vec3>()
    };
    let [a, b, c] = [0, 1, 2].map(|axis| map(at + Vec3::ith(axis, 0.5)) - map(at - Vec3::ith(axis, 0.5)));
    a.cross(&b).dot(&c)
}
