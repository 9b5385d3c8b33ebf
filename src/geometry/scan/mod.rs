//! Rebuilds a surface from points.

mod borders;
mod cloud;
mod creases;
mod delaunay;
mod flaws;
mod flips;
mod front;
mod gaps;
mod join;
mod noise;
mod outliers;
mod patch;
mod samples;
mod sheet;

use crate::error::{Result, ensure};
use crate::math::{Bounds, NONE, Sets, Vec3, angle};
use crate::workers::{Crew, report};
use cloud::{Cloud, along_curve, each, median, quantile};
use noise::Survey;
use patch::Patch;
use sheet::{Sheet, turns};

const FEWEST_POINTS: usize = 10;
const MOST_POINTS: usize = 20_000_000;
/// Coordinates are rounded to this share of the scan's size, which removes what depends on its unit and place.
const GRID: f64 = 1.0 / (1u32 << 24) as f64;
/// A fold of fewer sides is no edge of the part.
const SHORTEST_CREASE: usize = 4;
/// A fold of this many radians is an edge wherever it is: without noise, and with it.
const STEEP: [f64; 2] = [1.25, 1.8];

pub struct Settings {
    /// How many points are averaged; 0 chooses.
    pub neighbours: usize,
    /// The widest gap that is closed.
    pub gap: Option<f64>,
    /// In radians.
    pub crease: f64,
}

/// A manifold whose triangles share their nodes.
pub struct Surface {
    pub points: Vec<Vec3>,
    pub triangles: Vec<[u32; 3]>,
    /// The sides on sharp edges, the lower node first, in ascending order. Other folds come from the sampling.
    pub creases: Vec<[u32; 2]>,
    pub notices: Vec<String>,
}

/// The different points about their middle, in units of their size; that middle; and that size.
fn normalised(nodes: &[[f64; 3]]) -> (Vec<Vec3>, Vec3, f64) {
    let middle = Vec3::from([0, 1, 2].map(|axis| median(nodes.iter().map(|node| node[axis]))));
    let distances = nodes.iter().map(|&node| (Vec3::from(node) - middle).norm());
    let size = quantile(distances.filter(|&distance| distance > 0.0), 0.75).max(1e-100);
    let rounded = |&node: &[f64; 3]| (Vec3::from(node) - middle).map(|x| (x / size / GRID).round() * GRID + 0.0);
    let bounds = Bounds::around(Vec3::zeros(), 4.0);
    let placed = |point: Vec3| (along_curve(&point, &bounds), [point.x, point.y, point.z].map(f64::to_bits));
    let mut points: Vec<_> = nodes.iter().map(rounded).map(placed).collect();
    points.sort_unstable();
    points.dedup();
    (points.into_iter().map(|entry| entry.1.map(f64::from_bits).into()).collect(), middle, size)
}

fn check_width(points: &[Vec3]) -> Result<()> {
    let is_wide = Patch::plane(points, |_| 1.0).is_some_and(|plane| plane.spread[1] > 1e-4 * plane.spread[0]);
    ensure!(is_wide, Geometry, "the points lie on a line, and cover no surface");
    Ok(())
}

/// The sides that fold by `crease` radians on sharp edges, or so steeply that no mesh could run across them.
fn sharp_sides(sheet: &Sheet, crease: f64, is_noisy: bool) -> Vec<[u32; 2]> {
    let steep = STEEP[usize::from(is_noisy)].max(crease);
    let bend = |[a, b]: [u32; 2]| {
        let apices = sheet.apex(a, b).zip(sheet.apex(b, a));
        apices.map_or(0.0, |(c, d)| angle(&sheet.normal([a, b, c]), &sheet.normal([b, a, d])))
    };
    let folds = |&side: &[u32; 2]| {
        let is_sharp = side.iter().all(|&node| sheet.nodes[node as usize].is_sharp);
        side[0] < side[1] && bend(side) >= if is_sharp { crease } else { steep }
    };
    let mut sides: Vec<[u32; 2]> = sheet.triangles().flat_map(turns).map(|[a, b, _]| [a, b]).filter(folds).collect();
    let (mut sets, mut lengths) = (Sets::new(sheet.nodes.len()), vec![0; sheet.nodes.len()]);
    sides.iter().for_each(|&[a, b]| _ = sets.join(a as usize, b as usize));
    sides.iter().for_each(|side| lengths[sets.find(side[0] as usize)] += 1);
    sides.retain(|&side| lengths[sets.find(side[0] as usize)] >= SHORTEST_CREASE || !is_noisy && bend(side) >= steep);
    sides.sort_unstable();
    sides
}

/// How many points the surface passes by: those whose nearest node it has left far aside.
fn passed_by(cloud: &Cloud, sheet: &Sheet, crew: &mut Crew) -> Result<usize> {
    let used: Vec<u32> = sheet.indices().filter(|&node| sheet.is_used(node)).collect();
    if used.len() == sheet.nodes.len() {
        return Ok(0);
    }
    let nodes = Cloud::new(sheet.nodes.iter().map(|node| node.point).collect());
    let surface = Cloud::new(used.iter().map(|&node| sheet.point(node)).collect());
    let is_far = |node: usize| {
        surface.nearest(&nodes.points[node], 1).first().is_none_or(|&near| {
            let side = median(sheet.around(used[near]).map(|[a, b, _]| sheet.length(a, b)));
            sheet.length(used[near], node as u32) > 1.5 * side
        })
    };
    let stage = "measuring the surface";
    let far = each(crew, stage, nodes.len(), |node| !sheet.is_used(node as u32) && is_far(node))?;
    if !far.contains(&true) {
        return Ok(0);
    }
    let marks = each(crew, stage, cloud.len(), |index| far[nodes.nearest(&cloud.points[index], 1)[0]])?;
    Ok(marks.into_iter().filter(|&is_far| is_far).count())
}

pub fn rebuild(nodes: &[[f64; 3]], settings: &Settings, crew: &mut Crew) -> Result<Surface> {
    let count = nodes.len();
    ensure!(count <= MOST_POINTS, Limit, "the scan has {count} points; the limit is {MOST_POINTS}, so thin it first");
    report(crew.monitor, "sorting the points", 0, 2)?;
    let (points, middle, size) = normalised(nodes);
    let different = points.len();
    ensure!(
        different >= FEWEST_POINTS,
        Geometry,
        "the part has no faces, and too few points for a scan: {different} different ones, of at least {FEWEST_POINTS}"
    );
    report(crew.monitor, "sorting the points", 1, 2)?;
    let all = Cloud::new(points);
    let survey = Survey::new(&all, crew)?;
    let kept = outliers::without(&all, &survey, crew)?;
    let cloud = if kept.len() < different { Cloud::new(all.at(&kept)) } else { all };
    check_width(&cloud.points)?;
    ensure!(!survey.is_shapeless(), Geometry, "the points fill a volume or scatter about a line, and cover no surface");
    let samples = samples::take(&cloud, &survey, settings.neighbours, crew)?;
    ensure!(
        samples.len() >= 2 * FEWEST_POINTS || 4 * samples.len() > cloud.len(),
        Geometry,
        "the points lie along a line or in a few heaps, and cover no surface"
    );
    let (nodes, noise) = (creases::nodes(&samples, settings.crease, crew)?, survey.typical_noise());
    let sheet = join::join(&nodes, settings.gap.map(|gap| gap / size), noise, crew)?;
    let unused = passed_by(&cloud, &sheet, crew)?;
    ensure!(
        2 * unused < cloud.len(),
        Geometry,
        "{unused} of the {count} points join into no surface; {}",
        if settings.gap.is_some() { "raise the option scan.gap" } else { "do they lie along lines?" }
    );

    let (mut numbers, mut points) = (vec![NONE; nodes.len()], Vec::new());
    for node in sheet.indices().filter(|&node| sheet.is_used(node)) {
        numbers[node as usize] = points.len() as u32;
        points.push(middle + sheet.point(node) * size);
    }
    let left_out = [("as duplicates", count - different), ("as outliers", different - kept.len())];
    let left_out = left_out.into_iter().chain([("as they join no surface", unused)]).filter(|entry| entry.1 > 0);
    let mut notices: Vec<_> = left_out.map(|(reason, count)| format!("points left out {reason}: {count}")).collect();
    notices.extend((noise > 0.0).then(|| format!("noise smoothed away: about {:.1e} (RMS)", noise * size)));
    let triangles = sheet.triangles().map(|triangle| triangle.map(|node| numbers[node as usize])).collect();
    let creases = sharp_sides(&sheet, settings.crease, noise > 0.0);
    let creases = creases.iter().map(|side| side.map(|node| numbers[node as usize])).collect();
    Ok(Surface { points, triangles, creases, notices })
}
