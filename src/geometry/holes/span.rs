//! Spans a closed polygon in space with triangles on its own nodes.

use super::STAGE;
use super::rims::axes;
use crate::error::Result;
use crate::math::{Vec2, Vec3, area_vector, plane, snap, unit};
use crate::workers::{Monitor, report};

/// The search of all triangulations takes cubic time, so longer polygons are cut first.
const MOST_SEARCHED: usize = 200;

/// Whether two nodes of the rim are joined already, outside the patch.
pub type Taken<'a> = &'a dyn Fn(u32, u32) -> bool;

/// The Delaunay triangles of the polygon's shadow along a direction, if that does not cross itself.
fn by_shadow(points: &[Vec3], direction: Vec3, is_taken: Taken) -> Option<Vec<[u32; 3]>> {
    let [u, v] = plane::axes_across(&direction);
    let size = points.iter().map(|point| (point - points[0]).norm()).fold(0.0, f64::max);
    let flat = |point: &Vec3| Vec2::new(u.dot(&(point - points[0])), v.dot(&(point - points[0]))) / size;
    let shadow: Vec<Vec2> = points.iter().map(|point| flat(point).map(|x| snap(64.0 * x))).collect();
    let count = points.len() as u32;
    let triangles = plane::triangulate(&shadow, &[(0..count).collect()])?;
    let is_free = |a: u32, b: u32| (a + 1) % count == b || !is_taken(a, b);
    triangles.iter().all(|&[a, b, c]| is_free(a, b) && is_free(b, c) && is_free(c, a)).then_some(triangles)
}

/// The triangles that are least in area and in folding against each other, by dynamic programming.
fn by_search(points: &[Vec3], nodes: &[u32], is_taken: Taken) -> Option<Vec<[u32; 3]>> {
    let (count, point) = (nodes.len(), |i: usize| points[nodes[i] as usize]);
    // For each chord: the price of what it cuts off, and the third node and the normal of the triangle on it.
    let mut best = vec![vec![(0.0, 0, Vec3::zeros()); count]; count];
    for (first, last) in (2..count).flat_map(|span| (0..count - span).map(move |first| (first, first + span))) {
        best[first][last].0 = f64::INFINITY;
        if last - first < count - 1 && is_taken(nodes[first], nodes[last]) {
            continue;
        }
        for middle in first + 1..last {
            let area = area_vector(&[first, middle, last].map(point));
            let (normal, mut price) = (unit(area), area.norm());
            for (a, b) in [(first, middle), (middle, last)] {
                let fold = if b > a + 1 { 1.0 - normal.dot(&best[a][b].2) } else { 0.0 };
                price += best[a][b].0 + (0.01 + fold) * (point(a) - point(b)).norm_squared();
            }
            if price < best[first][last].0 * (1.0 - 1e-9) {
                best[first][last] = (price, middle, normal);
            }
        }
    }
    let (mut pending, mut triangles) = (vec![(0, count - 1)], Vec::new());
    while let Some((first, last)) = pending.pop() {
        if last > first + 1 {
            let middle = Some(best[first][last]).filter(|entry| entry.0.is_finite())?.1;
            triangles.push([first, middle, last].map(|i| nodes[i]));
            pending.extend([(first, middle), (middle, last)]);
        }
    }
    Some(triangles)
}

/// The shortest chord that leaves a quarter of the nodes or more on each side.
fn waist(points: &[Vec3], nodes: &[u32], is_taken: Taken) -> Option<(usize, usize)> {
    let (count, stride) = (nodes.len(), nodes.len() / MOST_SEARCHED);
    let ends = |a: usize| (a + count / 4..count.min(a + 3 * count / 4)).step_by(stride).map(move |b| (a, b));
    let length = |&(a, b): &(usize, usize)| (points[nodes[a] as usize] - points[nodes[b] as usize]).norm();
    let free = (0..count).step_by(stride).flat_map(ends).filter(|&(a, b)| !is_taken(nodes[a], nodes[b]));
    free.min_by(|a, b| length(a).total_cmp(&length(b)))
}

/// `None` if that would need an edge that is taken.
pub fn span(points: &[Vec3], is_taken: Taken, monitor: &mut dyn Monitor) -> Result<Option<Vec<[u32; 3]>>> {
    let area: Vec3 = points.windows(2).map(|pair| area_vector(&[points[0], pair[0], pair[1]])).sum();
    let thinnest = axes(points).1[0];
    let directions = [area, thinnest * thinnest.dot(&area)].into_iter().filter_map(|way| way.try_normalize(0.0));
    if let Some(triangles) = directions.into_iter().find_map(|direction| by_shadow(points, direction, is_taken)) {
        return Ok(Some(triangles));
    }
    let (mut pending, mut triangles) = (vec![(0..points.len() as u32).collect::<Vec<_>>()], Vec::new());
    while let Some(nodes) = pending.pop() {
        report(monitor, STAGE, triangles.len(), points.len())?;
        if nodes.len() <= MOST_SEARCHED {
            let Some(found) = by_search(points, &nodes, is_taken) else { return Ok(None) };
            triangles.extend(found);
        } else {
            let Some((a, b)) = waist(points, &nodes, is_taken) else { return Ok(None) };
            pending.extend([nodes[a..=b].to_vec(), [&nodes[b..], &nodes[..=a]].concat()]);
        }
    }
    Ok(Some(triangles))
}
