//! An oriented surface of triangles that can grow and shrink at its borders.

use smallvec::SmallVec;

use super::creases::Node;
use super::delaunay::to_circumcentre;
use crate::math::{Sets, Vec3, area_vector, unit};

pub struct Sheet {
    pub nodes: Vec<Node>,
    /// For each node, the other two corners of its triangles, anticlockwise.
    fans: Vec<SmallVec<[[u32; 2]; 8]>>,
}

pub fn turns([a, b, c]: [u32; 3]) -> [[u32; 3]; 3] {
    [[a, b, c], [b, c, a], [c, a, b]]
}

impl Sheet {
    pub fn new(nodes: Vec<Node>) -> Self {
        Self { fans: vec![SmallVec::new(); nodes.len()], nodes }
    }

    pub fn indices(&self) -> std::ops::Range<u32> {
        0..self.nodes.len() as u32
    }

    pub fn point(&self, node: u32) -> Vec3 {
        self.nodes[node as usize].point
    }

    pub fn corners(&self, triangle: [u32; 3]) -> [Vec3; 3] {
        triangle.map(|node| self.point(node))
    }

    pub fn length(&self, a: u32, b: u32) -> f64 {
        (self.point(a) - self.point(b)).norm()
    }

    pub fn normal(&self, triangle: [u32; 3]) -> Vec3 {
        unit(area_vector(&self.corners(triangle)))
    }

    /// The mean of a node's triangles, by area.
    pub fn normal_at(&self, node: u32) -> Vec3 {
        unit(self.around(node).map(|triangle| area_vector(&self.corners(triangle))).sum())
    }

    /// That of the circle through the corners.
    pub fn radius(&self, triangle: [u32; 3]) -> f64 {
        Some(to_circumcentre(&self.corners(triangle)).norm()).filter(|x| x.is_finite()).unwrap_or(f64::MAX)
    }

    /// The triangles at a node, each beginning with it.
    pub fn around(&self, node: u32) -> impl Iterator<Item = [u32; 3]> + Clone {
        self.fans[node as usize].iter().map(move |&[b, c]| [node, b, c])
    }

    pub fn triangles(&self) -> impl Iterator<Item = [u32; 3]> {
        self.indices().flat_map(|node| self.around(node)).filter(|&[a, b, c]| a < b && a < c)
    }

    pub fn is_used(&self, node: u32) -> bool {
        !self.fans[node as usize].is_empty()
    }

    /// The third corner of the triangle that runs from one node to another.
    pub fn apex(&self, from: u32, to: u32) -> Option<u32> {
        self.fans[from as usize].iter().find(|others| others[0] == to).map(|others| others[1])
    }

    pub fn has_edge(&self, a: u32, b: u32) -> bool {
        self.fans[a as usize].iter().any(|others| others.contains(&b))
    }

    pub fn is_border(&self, from: u32, to: u32) -> bool {
        self.apex(from, to).is_some() && self.apex(to, from).is_none()
    }

    /// The node that follows on a border, with the surface to the left.
    pub fn next(&self, node: u32) -> Option<u32> {
        let fan = &self.fans[node as usize];
        fan.iter().map(|others| others[0]).find(|&to| fan.iter().all(|others| others[1] != to))
    }

    pub fn previous(&self, node: u32) -> Option<u32> {
        let fan = &self.fans[node as usize];
        fan.iter().map(|others| others[1]).find(|&from| fan.iter().all(|others| others[0] != from))
    }

    pub fn add(&mut self, triangle: [u32; 3]) {
        turns(triangle).into_iter().for_each(|[a, b, c]| self.fans[a as usize].push([b, c]));
    }

    pub fn remove(&mut self, triangle: [u32; 3]) {
        turns(triangle).into_iter().for_each(|[a, b, c]| self.fans[a as usize].retain(|others| *others != [b, c]));
    }

    pub fn borders(&self) -> Vec<Vec<u32>> {
        let mut seen = vec![false; self.nodes.len()];
        let mut border = |first: u32| -> Vec<u32> {
            let nodes = std::iter::successors(self.next(first), |&node| self.next(node));
            nodes.take_while(|&node| !std::mem::replace(&mut seen[node as usize], true)).collect()
        };
        self.indices().map(&mut border).filter(|border| !border.is_empty()).collect()
    }

    /// For each node, the number of its piece; and how many numbers there are.
    pub fn pieces(&self) -> (Vec<u32>, usize) {
        let mut sets = Sets::new(self.nodes.len());
        for [a, b, c] in self.triangles() {
            sets.join(a as usize, b as usize);
            sets.join(a as usize, c as usize);
        }
        sets.labels()
    }
}
