//! Orients faces alike, and closed shells away from the material.

use super::part::Triangle;
use crate::math::{Bounds, Each, NONE, Vec3, area_vector, centroid, solid_angle};
use crate::mesh::Sides;

/// Faces that are joined by manifold edges.
struct Shell {
    triangles: Vec<usize>,
    closed: bool,
}

pub struct Orientation {
    /// For each face, whether it must be turned over.
    pub flips: Vec<bool>,
    /// For each face, whether its shell is closed.
    pub closed: Vec<bool>,
    /// How many shells there are that bound no void.
    pub outer_shells: usize,
    /// For each face, which of those it belongs to, or has its void in.
    pub bodies: Vec<usize>,
}

/// Labels each face with its shell, and says which to flip to agree with the shell's first face.
fn spread(triangles: &[Triangle], sides: &Sides, face_count: usize) -> (Vec<u32>, Vec<bool>, usize) {
    let mut links = vec![Vec::new(); face_count];
    for group in sides.edges() {
        if let [a, b] = group {
            let [first, second] = [a, b].each(|side| triangles[side.element as usize].face as usize);
            if first != second {
                links[first].push((second, a.from == b.from));
                links[second].push((first, a.from == b.from));
            }
        }
    }
    let (mut labels, mut flips, mut count) = (vec![NONE; face_count], vec![false; face_count], 0);
    for first in triangles.iter().map(|triangle| triangle.face as usize) {
        if labels[first] != NONE {
            continue;
        }
        labels[first] = count;
        let mut pending = std::collections::VecDeque::from([first]);
        while let Some(face) = pending.pop_front() {
            for &(other, opposed) in &links[face] {
                if labels[other] == NONE {
                    (labels[other], flips[other]) = (count, flips[face] != opposed);
                    pending.push_back(other);
                }
            }
        }
        count += 1;
    }
    (labels, flips, count as usize)
}

/// An open shell keeps the side that most of its area has. A closed shell is a void if an odd number of closed shells
/// of the same body surround it.
pub fn orient(
    points: &[Vec3],
    triangles: &[Triangle],
    face_count: usize,
    body_of: impl Fn(u32) -> usize,
) -> Orientation {
    let sides = Sides::new(triangles.iter().map(|triangle| &triangle.nodes[..]));
    let (labels, mut flips, count) = spread(triangles, &sides, face_count);
    let label = |triangle: usize| labels[triangles[triangle].face as usize] as usize;
    let mut shells: Vec<Shell> = (0..count).map(|_| Shell { triangles: Vec::new(), closed: true }).collect();
    (0..triangles.len()).for_each(|triangle| shells[label(triangle)].triangles.push(triangle));
    for group in sides.edges().filter(|group| group.len() != 2) {
        for shell in group.iter().map(|side| label(side.element as usize)) {
            shells[shell].closed &= group.iter().filter(|side| label(side.element as usize) == shell).count() % 2 == 0;
        }
    }

    let corners = |triangle: usize| triangles[triangle].corners(points);
    let sign = |triangle: usize| if flips[triangles[triangle].face as usize] { -1.0 } else { 1.0 };
    let bounds: Vec<Bounds> =
        shells.iter().map(|shell| Bounds::of(shell.triangles.iter().flat_map(|&t| corners(t)))).collect();
    let body = |shell: &Shell| body_of(triangles[shell.triangles[0]].face);
    let closed: Vec<usize> = (0..count).filter(|&shell| shells[shell].closed).collect();
    let surrounds = |outer: usize, inner: usize| {
        let is_inside = |&triangle: &usize| {
            let point = centroid(&corners(triangle));
            shells[outer].triangles.iter().map(|&t| sign(t) * solid_angle(&point, corners(t))).sum::<f64>().abs() > 10.0
        };
        let within = bounds[outer].squared_distance(&bounds[inner].low)
            + bounds[outer].squared_distance(&bounds[inner].high)
            == 0.0;
        let tested = || shells[inner].triangles.iter().step_by(shells[inner].triangles.len() / 5 + 1);
        outer != inner && within && body(&shells[outer]) == body(&shells[inner]) && tested().all(is_inside)
    };
    let mut outer_shells = 0;
    let (mut turned, mut owners, mut numbers) = (Vec::new(), Vec::new(), Vec::new());
    for (index, shell) in shells.iter().enumerate() {
        let around: Vec<usize> =
            closed.iter().copied().filter(|&outer| shell.closed && surrounds(outer, index)).collect();
        let void = around.len() % 2 == 1;
        let innermost = around.into_iter().min_by(|&a, &b| bounds[a].diagonal().total_cmp(&bounds[b].diagonal()));
        owners.push(innermost.filter(|_| void).unwrap_or(index));
        numbers.push(outer_shells);
        let vote = |&triangle: &usize| {
            let (area, from_centre) = (area_vector(&corners(triangle)), corners(triangle)[0] - bounds[index].centre());
            sign(triangle) * if shell.closed { area.dot(&from_centre) } else { area.norm() }
        };
        turned.push((shell.triangles.iter().map(vote).sum::<f64>() < 0.0) != void);
        outer_shells += usize::from(!void);
    }
    for (flip, &label) in flips.iter_mut().zip(&labels).filter(|entry| *entry.1 != NONE) {
        *flip ^= turned[label as usize];
    }
    let closed = labels.iter().map(|&label| label != NONE && shells[label as usize].closed).collect();
    let bodies = labels.iter().map(|&label| owners.get(label as usize).map_or(0, |&owner| numbers[owner])).collect();
    Orientation { flips, closed, outer_shells, bodies }
}

impl Orientation {
    pub fn apply(&self, triangles: &mut [Triangle]) {
        triangles.iter_mut().filter(|triangle| self.flips[triangle.face as usize]).for_each(Triangle::flip);
    }
}
