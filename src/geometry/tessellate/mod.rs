//! Triangulates a sewn B-Rep so that neighbouring faces share their points.

mod border;
mod chart;
mod fill;
mod samples;
mod untangle;
mod unwrap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::brep::{Brep, Face, Use};
use super::division::Fineness;
use super::part::{Polyline, Soup, Triangle};
use super::sew::Sewn;
use crate::error::{Result, ensure, error};
use crate::math::{Each, Vec2, Vec3};
use crate::mesh::{Side, Sides};
use crate::workers::Crew;
use border::{Context, Node, Segment, signed_area};
use chart::Chart;
use samples::{Request, Samples};
use unwrap::Unwrapper;

/// How often faces may ask for finer edges before they make do.
const ROUNDS: usize = 6;

enum Outline {
    Chart(Chart),
    Wanting(Vec<Request>),
    /// Sewing has closed the face up: it is narrower than the tolerance.
    Vanished,
}

/// The loops as the host's pcurves draw them, if they close and bound the face by themselves.
fn drawn_loops(context: &Context, passages: &[border::Passage]) -> Option<Vec<Vec<Segment>>> {
    let face = context.face;
    if face.loops.is_empty() || face.uses().any(|edge_use| edge_use.pcurve.is_none()) {
        return None;
    }
    let mut loops = context.link(&context.without_slits(passages, true))?;
    context.gather(&mut loops);
    (!face.surface.is_whole() || signed_area(loops.iter().flatten()) > 0.0).then_some(loops)
}

/// For a face whose edges all cancel: whether it is its whole surface, cut open along seams, or has no area.
fn is_whole(face: &Face, passages: &[border::Passage]) -> bool {
    let surface = &face.surface;
    let is_doubled = |one: &Use| face.uses().any(|other| other.edge == one.edge && other.reversed != one.reversed);
    let runs_through = |axis: usize| {
        let step = |segment: &Segment| surface.step(axis, segment.from.uv[axis], segment.to.uv[axis]);
        passages.iter().flat_map(|passage| &passage.segments).map(|segment| step(segment).abs()).sum::<f64>()
            > 1.9 * surface.width(axis)
    };
    surface.is_whole()
        && (face.uses().all(is_doubled) || (0..2).all(|axis| !surface.closed[axis] || runs_through(1 - axis)))
}

fn outline(context: &Context) -> Result<Outline> {
    let face = context.face;
    ensure!(
        !face.loops.is_empty() || face.surface.is_whole(),
        Geometry,
        "it has no loop, and its surface is not closed like a sphere or a torus; give its border as a loop"
    );
    let passages = context.passages()?;
    let mut loops = match drawn_loops(context, &passages) {
        Some(loops) => loops,
        None => {
            let segments = context.without_slits(&passages, false);
            if segments.is_empty() && !is_whole(face, &passages) {
                return Ok(Outline::Vanished);
            }
            let mut unwrapper = Unwrapper::new(context);
            let segments = unwrapper.close(segments)?;
            if !unwrapper.requests.is_empty() {
                return Ok(Outline::Wanting(unwrapper.requests));
            }
            context.link(&segments).ok_or_else(|| error!(Geometry, "its loops do not close on its surface"))?
        }
    };
    if loops.is_empty() {
        return Ok(Outline::Vanished);
    }
    if signed_area(loops.iter().flatten()) < 0.0 {
        loops = loops.iter().map(|path| path.iter().rev().map(Segment::reversed).collect()).collect();
    }
    let mut chart = Chart::new(context, &loops);
    if context.can_refine {
        let requests = untangle::requests(context, &chart);
        if !requests.is_empty() {
            return Ok(Outline::Wanting(requests));
        }
    }
    untangle::clip(context, &mut chart)?;
    Ok(Outline::Chart(chart))
}

/// A face's triangles. Their nodes from `samples.points.len()` on are the face's own `points`.
#[derive(Default)]
struct Patch {
    points: Vec<Vec3>,
    triangles: Vec<Triangle>,
}

fn normal(face: &Face, uv: Vec2) -> Vec3 {
    face.surface.normal(uv) * if face.reversed { -1.0 } else { 1.0 }
}

fn patch(context: &Context, face: u32, mut chart: Chart) -> Result<Patch> {
    fill::fill(context, &mut chart)?;
    let mut patch = Patch::default();
    let mut own: FxHashMap<Node, u32> = FxHashMap::default();
    let mut number = |site: &border::Site| match site.node {
        Node::Shared(node) => node,
        node => *own.entry(node).or_insert_with(|| {
            patch.points.push(context.point(site));
            (context.samples.points.len() + patch.points.len() - 1) as u32
        }),
    };
    let nodes: Vec<u32> = chart.sites.iter().map(&mut number).collect();
    let normals: Vec<Vec3> = chart.sites.iter().map(|site| normal(context.face, site.uv)).collect();
    for [a, b, c] in chart.triangles {
        if nodes[a] != nodes[b] && nodes[b] != nodes[c] && nodes[c] != nodes[a] {
            let sites = if context.face.reversed { [a, c, b] } else { [a, b, c] };
            let (uvs, normals) = (sites.each(|site| chart.sites[site].uv), sites.each(|site| normals[site]));
            patch.triangles.push(Triangle { nodes: sites.each(|site| nodes[site]), face, uvs, normals });
        }
    }
    Ok(patch)
}

pub fn triangulate(brep: &Brep, sewn: &Sewn, fineness: &Fineness, crew: &mut Crew) -> Result<Soup> {
    let mut samples = Samples::new(brep, sewn, fineness);
    let mut round = 0;
    let patches = loop {
        round += 1;
        let on_face = |index: usize| move |error: crate::Error| error.at(format_args!("face {}", brep.faces[index].id));
        let context = |index: usize| Context {
            brep,
            sewn,
            samples: &samples,
            fineness,
            face: &brep.faces[index],
            can_refine: round < ROUNDS,
        };
        let outlines = crew.map("outlining faces", brep.faces.len(), |i| outline(&context(i)).map_err(on_face(i)))?;
        let (mut charts, mut requests) = (Vec::new(), Vec::new());
        for outline in outlines {
            match outline {
                Outline::Chart(chart) => charts.push(std::sync::Mutex::new(Some(chart))),
                Outline::Vanished => charts.push(std::sync::Mutex::new(None)),
                Outline::Wanting(wanted) => requests.extend(wanted),
            }
        }
        if requests.is_empty() {
            break crew.map("triangulating faces", charts.len(), |i| {
                match charts[i].lock().ok().and_then(|mut chart| chart.take()) {
                    Some(chart) => patch(&context(i), i as u32, chart).map_err(on_face(i)),
                    None => Ok(Patch::default()),
                }
            })?;
        }
        samples = samples.refined(brep, sewn, requests);
    };

    let Samples { parameters, nodes, points } = samples;
    let shared = points.len() as u32;
    let polyline = |((joint, nodes), parameters): ((&super::sew::Joint, _), _)| Polyline {
        id: brep.edges[joint.edge].id,
        partners: Vec::new(),
        source: joint.edge,
        nodes,
        parameters,
    };
    let mut soup = Soup {
        points,
        triangles: Vec::new(),
        edges: sewn.joints.iter().zip(nodes).zip(parameters).map(polyline).collect(),
    };
    for span in sewn.spans.iter().flatten().filter(|span| span.edge != sewn.joints[span.joint].edge) {
        soup.edges[span.joint].partners.push(brep.edges[span.edge].id);
    }
    soup.triangles.try_reserve(patches.iter().map(|patch| patch.triangles.len()).sum())?;
    for patch in patches {
        let offset = soup.points.len() as u32 - shared;
        soup.points.extend(patch.points);
        let renumber = |node: u32| if node < shared { node } else { node + offset };
        soup.triangles.extend(
            patch.triangles.iter().map(|triangle| Triangle { nodes: triangle.nodes.each(renumber), ..*triangle }),
        );
    }
    separate(brep, &mut soup)?;
    Ok(soup)
}

/// Two faces can each join the same two samples by an inner edge. Splits such edges until each has two triangles.
fn separate(brep: &Brep, soup: &mut Soup) -> Result<()> {
    let key = |a: u32, b: u32| (a.min(b), a.max(b));
    let chords: FxHashSet<_> =
        soup.edges.iter().flat_map(|edge| edge.nodes.windows(2).map(|pair| key(pair[0], pair[1]))).collect();
    loop {
        let sides = Sides::new(soup.triangles.iter().map(|triangle| &triangle.nodes[..]));
        let mut changed = FxHashSet::default();
        for group in
            sides.edges().filter(|group| group.len() != 2 && !chords.contains(&key(group[0].from, group[0].to)))
        {
            if group.iter().any(|side| changed.contains(&side.element)) {
                continue;
            }
            let uv =
                |side: &Side, step: u32| soup.triangles[side.element as usize].uvs[((side.corner + step) % 3) as usize];
            let face_of = |side: &Side| soup.triangles[side.element as usize].face as usize;
            let (last, face) = (group[group.len() - 1], &brep.faces[face_of(&group[group.len() - 1])]);
            let apart = |side: &Side| (uv(side, 0) - uv(&last, 1)).norm() + (uv(side, 1) - uv(&last, 0)).norm();
            let partners = group.iter().filter(|side| side.from == last.to && face_of(side) == face_of(&last));
            let partner = *partners.min_by(|a, b| apart(a).total_cmp(&apart(b))).ok_or_else(|| {
                let place = crate::math::show(&soup.points[last.from as usize]);
                error!(
                    Geometry,
                    "face {}: its triangulation does not close near {place}; check its loops and seams", face.id
                )
            })?;
            let middles = [last, partner].each(|side| (uv(&side, 0) + uv(&side, 1)) * 0.5);
            soup.points.push(face.surface.point(middles[0]));
            for (side, middle) in [last, partner].into_iter().zip(middles) {
                soup.split(&side, soup.points.len() as u32 - 1, middle, normal(face, middle));
                changed.insert(side.element);
            }
        }
        if changed.is_empty() {
            return Ok(());
        }
    }
}
