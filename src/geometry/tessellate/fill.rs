//! Fills a chart's loops with triangles.

use rustc_hash::FxHashMap;
use spade::handles::FixedVertexHandle;
use spade::{ConstrainedDelaunayTriangulation, HasPosition, Point2, Triangulation};

use super::border::{Context, Node, Site};
use super::chart::Chart;
use crate::error::{Result, ensure, error};
use crate::math::{Bounds, Each, Tree, Vec2, segment_distance};

/// Grid points keep this many cells from the loops.
const CLEARANCE: f64 = 0.35;
/// The grid keeps each direction within the sag, so a cell's diagonal may sag by twice as much.
const SAG_FACTOR: f64 = 2.5;
const REFINEMENTS: usize = 4;
/// In cells.
const STRIP: f64 = 4.0;

struct Point {
    place: Vec2,
    index: usize,
}

impl HasPosition for Point {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        Point2::new(self.place.x, self.place.y)
    }
}

type Cdt = ConstrainedDelaunayTriangulation<Point>;

fn add_inner(chart: &mut Chart, place: Vec2) -> Point {
    let site = Site { node: Node::Inner(chart.sites.len() as u32), uv: chart.parameters(place) };
    Point { place, index: chart.add(site, place) }
}

fn grid_points(chart: &Chart) -> Vec<Vec2> {
    let sides: Vec<_> = chart.sides().map(|side| side.each(|point| chart.places[point].push(0.0))).collect();
    let mut rows = vec![Vec::new(); chart.rows()];
    for [a, b] in &sides {
        for row in a.y.min(b.y).ceil() as usize..(a.y.max(b.y).ceil() as usize).min(rows.len()) {
            rows[row].push(a.x + (b.x - a.x) * (row as f64 - a.y) / (b.y - a.y));
        }
    }
    let tree = Tree::new(sides.iter().map(|&side| Bounds::of(side)));
    let mut points = Vec::new();
    for (row, crossings) in rows.iter_mut().enumerate() {
        crossings.sort_by(f64::total_cmp);
        for column in crossings.chunks_exact(2).flat_map(|pair| pair[0].ceil() as usize..pair[1].ceil() as usize) {
            let point = Vec2::new(column as f64, row as f64).push(0.0);
            let squared = |side: usize| segment_distance(&point, &sides[side][0], &sides[side][1]).powi(2);
            if tree.nearest(&point, CLEARANCE * CLEARANCE, squared).is_none() {
                points.push(point.xy());
            }
        }
    }
    points
}

/// For each triangle of `cdt`, whether an odd number of sides lies between it and the outside.
fn inside(cdt: &Cdt, passages: &FxHashMap<[usize; 2], usize>) -> Vec<bool> {
    let mut known: Vec<Option<bool>> = vec![None; cdt.num_all_faces()];
    known[cdt.outer_face().index()] = Some(false);
    let mut pending: Vec<_> = cdt.convex_hull().map(|edge| (edge, false)).collect();
    while let Some((edge, was_inside)) = pending.pop() {
        let entry = edge.rev();
        if known[entry.face().index()].is_none() {
            let [a, b] = edge.vertices().each(|vertex| vertex.data().index);
            let crossed =
                edge.is_constraint_edge() && passages.get(&[a.min(b), a.max(b)]).is_some_and(|count| count % 2 == 1);
            known[entry.face().index()] = Some(was_inside != crossed);
            pending.extend([entry.next(), entry.prev()].each(|edge| (edge, was_inside != crossed)));
        }
    }
    known.into_iter().map(|inside| inside == Some(true)).collect()
}

/// The middles of inner edges that sag too far.
fn sagging(context: &Context, chart: &Chart, cdt: &Cdt, inside: &[bool]) -> Vec<Vec2> {
    let (surface, fineness) = (&context.face.surface, context.fineness);
    let points: Vec<_> = chart.sites.iter().map(|site| surface.point(site.uv)).collect();
    let edges =
        cdt.undirected_edges().filter(|edge| !edge.is_constraint_edge() && inside[edge.as_directed().face().index()]);
    let middles = edges.filter_map(|edge| {
        let [a, b] = edge.vertices().each(|vertex| vertex.data().index);
        let place = (chart.places[a] + chart.places[b]) * 0.5;
        let [point, du, dv] = surface.evaluate(chart.parameters(place));
        let sag = (point - (points[a] + points[b]) * 0.5).dot(&du.cross(&dv).try_normalize(0.0)?).abs();
        let length = (points[a] - points[b]).norm();
        (sag > SAG_FACTOR * fineness.sag && sag > length * fineness.least_turn / 4.0).then_some(place)
    });
    middles.collect()
}

pub fn fill(context: &Context, chart: &mut Chart) -> Result<()> {
    let mut passages: FxHashMap<[usize; 2], usize> = FxHashMap::default();
    let mut numbers = vec![usize::MAX; chart.sites.len()];
    let (mut points, mut constraints) = (Vec::new(), Vec::new());
    for [a, b] in chart.sides() {
        for index in [a, b] {
            if numbers[index] == usize::MAX {
                numbers[index] = points.len();
                points.push(Point { place: chart.places[index], index });
            }
        }
        let count = passages.entry([a.min(b), a.max(b)]).or_default();
        constraints.extend((*count == 0).then_some([numbers[a], numbers[b]]));
        *count += 1;
    }
    points.extend(grid_points(chart).into_iter().map(|place| add_inner(chart, place)));
    let failed = |cause| error!(Geometry, "it cannot be triangulated: {cause}");
    let mut cdt = Cdt::try_bulk_load_cdt(points, constraints.clone(), |_| {}).map_err(failed)?;
    let exists = |side: &[usize; 2]| {
        let [a, b] = side.each(FixedVertexHandle::from_index);
        side.iter().all(|&point| point < cdt.num_vertices()) && cdt.exists_constraint(a, b)
    };
    ensure!(constraints.iter().all(exists), Geometry, "its loops overlap; repair the face in the CAD system");

    let mut is_inside = inside(&cdt, &passages);
    for _ in (0..REFINEMENTS).filter(|_| !context.face.surface.is_plane()) {
        let places = sagging(context, chart, &cdt, &is_inside);
        if places.is_empty() {
            break;
        }
        for place in places {
            cdt.insert(add_inner(chart, place)).map_err(failed)?;
        }
        is_inside = inside(&cdt, &passages);
    }
    let faces = cdt.inner_faces().filter(|face| is_inside[face.index()]);
    chart.triangles.extend(faces.map(|face| face.vertices().each(|vertex| vertex.data().index)));
    // To and fro in strips, so that neighbours lie near each other in memory and in every pass over them.
    chart.triangles.sort_by_cached_key(|corners| {
        let centre = corners.iter().map(|&corner| chart.places[corner]).sum::<Vec2>() / 3.0;
        let (strip, along) = ((centre.y / STRIP) as i32, (centre.x * 2.0) as i32);
        (strip, if strip % 2 == 0 { along } else { -along }, (centre.y * 16.0) as i32 * (1 - 2 * (along & 1)))
    });
    Ok(())
}
