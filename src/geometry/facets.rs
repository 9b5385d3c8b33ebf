//! Gives faceted input its faces, edges and normals.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::orient::orient;
use super::part::{Polyline, Soup};
use crate::error::Result;
use crate::math::{Sets, Vec2, Vec3, angle, area_vector, running_totals, snap, unit};
use crate::mesh::{Side, Sides, chains};
use crate::workers::{Monitor, report};

/// A triangle flatter than this has a normal that single precision cannot tell.
const FLATTEST: f64 = 1e-4;

type Edge = [u32; 2];

fn edge(a: u32, b: u32) -> Edge {
    [a.min(b), a.max(b)]
}

/// A flat triangle takes the normal of the one beyond its longest side.
fn facet_normals(soup: &Soup, sides: &Sides) -> Vec<Vec3> {
    let normal = |mut index: usize| {
        for _ in 0..8 {
            let (triangle, corners) = (&soup.triangles[index], soup.triangles[index].corners(&soup.points));
            let length = |corner: usize| (corners[(corner + 1) % 3] - corners[corner]).norm_squared();
            let longest = (0..3).max_by(|&a, &b| length(a).total_cmp(&length(b))).unwrap_or(0);
            match sides.between(triangle.nodes[longest], triangle.nodes[(longest + 1) % 3]) {
                [a, b] if 2.0 * area_vector(&corners).norm() < FLATTEST * length(longest) => {
                    index = (a.element + b.element) as usize - index;
                }
                _ => break,
            }
        }
        unit(area_vector(&soup.triangles[index].corners(&soup.points)))
    };
    (0..soup.triangles.len()).map(normal).collect()
}

/// Orients the triangles, groups them into faces, sets their normals, and finds the edges. `crease` is in radians;
/// a fold that sharp ends a face if `may_crease` holds for its nodes, the lower first.
pub fn analyse(soup: &mut Soup, crease: f64, may_crease: impl Fn(Edge) -> bool) {
    let count = soup.triangles.len();
    soup.triangles.iter_mut().zip(0..).for_each(|(triangle, index)| triangle.face = index);
    orient(&soup.points, &soup.triangles, count, |_| 0).apply(&mut soup.triangles);
    let sides = soup.sides();
    let normals = facet_normals(soup, &sides);
    let (mut faces, mut fans, mut creases) = (Sets::new(count), Sets::new(3 * count), Vec::new());
    let corner = |side: &Side, step: u32| (3 * side.element + (side.corner + step) % 3) as usize;
    for group in sides.edges() {
        match group {
            [a, b]
                if a.from == b.to
                    && (angle(&normals[a.element as usize], &normals[b.element as usize]) < crease - 1e-4
                        || !may_crease(edge(a.from, a.to))) =>
            {
                faces.join(a.element as usize, b.element as usize);
                fans.join(corner(a, 0), corner(b, 1));
                fans.join(corner(a, 1), corner(b, 0));
            }
            _ => creases.push([group[0].from, group[0].to]),
        }
    }
    // Weighting by area keeps a large flat face flat up to the fine facets of its fillets.
    let mut sums = vec![Vec3::zeros(); 3 * count];
    for (index, triangle) in soup.triangles.iter().enumerate() {
        let corners = triangle.corners(&soup.points);
        for i in 0..3 {
            let opening = angle(&(corners[(i + 1) % 3] - corners[i]), &(corners[(i + 2) % 3] - corners[i]));
            sums[fans.find(3 * index + i)] += normals[index] * (opening * area_vector(&corners).norm());
        }
    }
    for (index, (triangle, face)) in soup.triangles.iter_mut().zip(faces.labels().0).enumerate() {
        triangle.face = face;
        triangle.normals =
            [0, 1, 2].map(|i| sums[fans.find(3 * index + i)].try_normalize(0.0).unwrap_or(normals[index]));
    }

    let point = |node: u32| soup.points[node as usize];
    let sides_on = |a, b| {
        sides
            .between(a, b)
            .iter()
            .map(|side| if side.from == a { 1 } else { -1 })
            .fold((0, 0), |(n, sum), s| (n + 1, sum + s))
    };
    let continues = |[a, b, c]: [u32; 3]| {
        sides_on(a, b) == sides_on(b, c) && angle(&(point(b) - point(a)), &(point(c) - point(b))) < 2.0 * crease
    };
    let polyline = |(chain, id): (crate::mesh::Chain, i64)| Polyline {
        id,
        partners: Vec::new(),
        source: 0,
        nodes: chain.nodes,
        parameters: Vec::new(),
    };
    soup.edges = chains(&creases, continues).into_iter().zip(1..).map(polyline).collect();
    measure_edges(soup);
}

fn measure_edges(soup: &mut Soup) {
    for edge in &mut soup.edges {
        let length = |pair: &[u32]| (soup.points[pair[0] as usize] - soup.points[pair[1] as usize]).norm();
        edge.parameters = running_totals(edge.nodes.windows(2).map(length));
    }
}

/// Halves edges, the longest first, until none is longer than `longest`.
pub fn refine(soup: &mut Soup, longest: f64, monitor: &mut dyn Monitor) -> Result<()> {
    let excess = |soup: &Soup, [a, b]: Edge| snap((soup.points[a as usize] - soup.points[b as usize]).norm() / longest);
    let mut users: FxHashMap<Edge, SmallVec<[u32; 2]>> = FxHashMap::default();
    let mut queue = BinaryHeap::new();
    let enlist = |soup: &Soup, users: &mut FxHashMap<Edge, SmallVec<_>>, queue: &mut BinaryHeap<_>, index: u32| {
        let [a, b, c] = soup.triangles[index as usize].nodes;
        for side in [edge(a, b), edge(b, c), edge(c, a)].into_iter().filter(|&side| excess(soup, side) > 1.0) {
            let triangles = users.entry(side).or_default();
            queue.extend(triangles.is_empty().then_some((excess(soup, side).to_bits(), Reverse(side))));
            triangles.push(index);
        }
    };
    (0..soup.triangles.len() as u32).for_each(|index| enlist(soup, &mut users, &mut queue, index));
    let chords: FxHashSet<Edge> =
        soup.edges.iter().flat_map(|line| line.nodes.windows(2).map(|pair| edge(pair[0], pair[1]))).collect();
    let (original, mut middles) = (soup.points.len() as u32, FxHashMap::default());
    while let Some((_, Reverse([a, b]))) = queue.pop() {
        let node = soup.points.len() as u32;
        if node.is_multiple_of(16_384) {
            report(monitor, "refining facets", middles.len(), middles.len() + queue.len())?;
        }
        soup.points.push((soup.points[a as usize] + soup.points[b as usize]) * 0.5);
        if b >= original || chords.contains(&[a, b]) {
            middles.insert([a, b], node);
        }
        for element in users.remove(&[a, b]).unwrap_or_default() {
            let triangle = soup.triangles[element as usize];
            // A triangle stays listed under the sides that it has lost to its other half.
            let Some(corner) = (0..3).find(|&i| edge(triangle.nodes[i], triangle.nodes[(i + 1) % 3]) == [a, b]) else {
                continue;
            };
            let side = Side { from: a, to: b, element, corner: corner as u32 };
            soup.split(&side, node, Vec2::zeros(), unit(triangle.normals[corner] + triangle.normals[(corner + 1) % 3]));
            enlist(soup, &mut users, &mut queue, element);
            enlist(soup, &mut users, &mut queue, soup.triangles.len() as u32 - 1);
        }
    }
    for line in &mut soup.edges {
        let mut pending: Vec<u32> = line.nodes.drain(1..).rev().collect();
        while let Some(&next) = pending.last() {
            match middles.get(&edge(line.nodes[line.nodes.len() - 1], next)) {
                Some(&middle) => pending.push(middle),
                None => line.nodes.extend(pending.pop()),
            }
        }
    }
    measure_edges(soup);
    Ok(())
}
