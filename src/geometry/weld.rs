//! Makes a connected surface of loose triangles.

use rustc_hash::{FxHashMap, FxHashSet};

use super::faults::repairs::mended;
use super::faults::{Fault, FaultKind};
use super::part::{Soup, Triangle};
use crate::math::{Bounds, Sets, Tree, Vec2, Vec3, area_vector, centroid, nearest_on_segment, segment_distance};
use crate::mesh::Side;

/// Each round splits a triangle once, in the middle of its T-joints.
const MAX_ROUNDS: usize = 64;

/// Drops triangles that have lost a side or occur twice, and notes the latter.
fn tidy(soup: &mut Soup, repairs: &mut Vec<Fault>) {
    soup.triangles.retain(|Triangle { nodes: [a, b, c], .. }| a != b && b != c && c != a);
    let mut seen = FxHashSet::default();
    soup.triangles.retain(|triangle| {
        let (mut nodes, corners) = (triangle.nodes, triangle.corners(&soup.points));
        nodes.sort_unstable();
        let is_first = seen.insert(nodes);
        repairs.extend(
            (!is_first).then(|| mended(FaultKind::Duplicate, centroid(&corners), area_vector(&corners).norm())),
        );
        is_first
    });
}

/// The free sides, their nodes, and a tree of those.
fn borders(soup: &Soup) -> (Vec<Side>, Vec<u32>, Tree) {
    let sides: Vec<Side> = soup.sides().edges().filter(|group| group.len() == 1).map(|group| group[0]).collect();
    let mut nodes: Vec<u32> = sides.iter().flat_map(|side| [side.from, side.to]).collect();
    nodes.sort_unstable();
    nodes.dedup();
    let tree = Tree::new(nodes.iter().map(|&node| Bounds::around(soup.points[node as usize], 0.0)));
    (sides, nodes, tree)
}

fn join_near_nodes(soup: &mut Soup, tolerance: f64, repairs: &mut Vec<Fault>) {
    let (sides, nodes, tree) = borders(soup);
    let point = |node: u32| soup.points[node as usize];
    // A border sampled more finely than the tolerance must not shrink to a point.
    let mut reach = vec![tolerance; soup.points.len()];
    for side in &sides {
        for node in [side.from, side.to] {
            reach[node as usize] = reach[node as usize].min(0.5 * (point(side.from) - point(side.to)).norm());
        }
    }
    let mut same = Sets::new(soup.points.len());
    for &node in &nodes {
        for other in tree.near(&Bounds::around(point(node), reach[node as usize])).into_iter().map(|i| nodes[i]) {
            if (point(other) - point(node)).norm() <= reach[node as usize].min(reach[other as usize]) {
                let is_new = same.join(node as usize, other as usize);
                repairs
                    .extend(is_new.then(|| mended(FaultKind::Gap, point(node), (point(other) - point(node)).norm())));
            }
        }
    }
    soup.triangles
        .iter_mut()
        .for_each(|triangle| triangle.nodes = triangle.nodes.map(|node| same.find(node as usize) as u32));
}

fn split_t_joints(soup: &mut Soup, tolerance: f64, repairs: &mut Vec<Fault>) -> bool {
    let (sides, nodes, tree) = borders(soup);
    let mut changed = FxHashSet::default();
    for side in &sides {
        let [a, b] = [side.from, side.to].map(|node| soup.points[node as usize]);
        let corners = soup.triangles[side.element as usize].nodes;
        let on_side = |node: u32| {
            let point = &soup.points[node as usize];
            let share = nearest_on_segment(point, &a, &b);
            let room = share.min(1.0 - share) * (b - a).norm();
            (!corners.contains(&node) && segment_distance(point, &a, &b) < tolerance.min(0.1 * room))
                .then_some((node, room))
        };
        let near = tree.near(&Bounds::of([a, b]).grown(tolerance)).into_iter().filter_map(|i| on_side(nodes[i]));
        if let Some((node, _)) = near.max_by(|a, b| a.1.total_cmp(&b.1))
            && changed.insert(side.element)
        {
            let point = soup.points[node as usize];
            repairs.push(mended(FaultKind::Gap, point, segment_distance(&point, &a, &b)));
            soup.split(side, node, Vec2::zeros(), Vec3::zeros());
        }
    }
    !changed.is_empty()
}

/// Joins equal nodes, and free edges within `tolerance`. Also returns each gap and duplicate.
pub fn weld(nodes: &[[f64; 3]], triangles: &[[u32; 3]], tolerance: f64) -> (Soup, Vec<Fault>) {
    let mut soup = Soup { points: Vec::new(), triangles: Vec::new(), edges: Vec::new() };
    let mut numbers: FxHashMap<[u64; 3], u32> = FxHashMap::default();
    for triangle in triangles {
        let nodes = triangle.map(|node| nodes[node as usize]).map(|point| {
            *numbers.entry(point.map(|x| (x + 0.0).to_bits())).or_insert_with(|| {
                soup.points.push(point.into());
                soup.points.len() as u32 - 1
            })
        });
        soup.triangles.push(Triangle { nodes, face: 0, uvs: [Vec2::zeros(); 3], normals: [Vec3::zeros(); 3] });
    }
    let mut repairs = Vec::new();
    tidy(&mut soup, &mut repairs);
    if tolerance > 0.0 {
        join_near_nodes(&mut soup, tolerance, &mut repairs);
        tidy(&mut soup, &mut repairs);
        let _ = (0..MAX_ROUNDS).all(|_| split_t_joints(&mut soup, tolerance, &mut repairs));
        tidy(&mut soup, &mut repairs);
    }
    (soup, repairs)
}
