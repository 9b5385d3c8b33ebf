//! Hidden-line drawings of a part, a reference or a mesh, as SVG.

use std::fmt::Write;
use std::path::Path;

use super::hidden::Screen;
use super::markup::{BLUE, FAINT_INK, INK, sheet_head};
use super::view::View;
use crate::error::{Result, ensure};
use crate::formats::files::{has_suffix, write_file};
use crate::geometry::{EdgeKind, Geometry, Part};
use crate::math::{Bounds, Vec2, Vec3, area_vector, locate};
use crate::mesh::{Mesh, Sides, chains};
use crate::options::{Key, Options};
use crate::reference::{Reference, Stretch};
use crate::workers::{Crew, Monitor};

/// The drawing's longer side and its margin, in pixels.
const EXTENT: f64 = 1000.0;
const MARGIN: f64 = 40.0;
/// A supplied polyline may lie this many L inside the part and still be seen.
const POLYLINE_SLACK: f64 = 0.1;
/// Workers take so many segments at a time.
const BATCH: usize = 4096;

/// Lines that one pen draws.
struct Layer {
    name: &'static str,
    colour: &'static str,
    width: f64,
    slack: f64,
    segments: Vec<[Vec3; 2]>,
}

pub struct Scene {
    view: View,
    triangles: Vec<[Vec3; 3]>,
    layers: Vec<Layer>,
}

fn segments(points: impl Iterator<Item = Vec3> + Clone) -> impl Iterator<Item = [Vec3; 2]> {
    points.clone().zip(points.skip(1)).map(|(from, to)| [from, to])
}

/// The sides at which a curved face turns away from the viewer.
fn outlines(part: &Part, view: &View) -> Vec<[Vec3; 2]> {
    let real_edges = part.edges.iter().zip(&part.kinds).filter(|entry| *entry.1 != EdgeKind::Seam);
    let pairs = real_edges.flat_map(|(edge, _)| edge.nodes.windows(2));
    let drawn: rustc_hash::FxHashSet<_> = pairs.flat_map(|pair| [[pair[0], pair[1]], [pair[1], pair[0]]]).collect();
    let is_facing = |triangle: u32| {
        let normal = view.project(&area_vector(&part.corners(triangle as usize)));
        normal.z > 1e-7 * normal.norm()
    };
    let turning = part.sides.edges().filter_map(|sides| match sides {
        [a, b] if is_facing(a.element) != is_facing(b.element) => Some([a.from, a.to]),
        _ => None,
    });
    let turning: Vec<[u32; 2]> = turning.filter(|side| !drawn.contains(side)).collect();
    let chains = chains(&turning, |_| true);
    chains.iter().flat_map(|chain| segments(chain.nodes.iter().map(|&node| part.points[node as usize]))).collect()
}

/// A line on the chords of its edge, which the faces beside it cannot hide.
fn on_chords(part: &Part, stretch: &Stretch) -> Vec<Vec3> {
    let (edge, [from, to]) = (&part.edges[stretch.edge], stretch.parameters);
    let inner = edge.parameters.iter().copied().filter(|&t| from < t && t < to);
    let point = |t: f64| {
        let (chord, share) = locate(&edge.parameters, t);
        part.points[edge.nodes[chord] as usize].lerp(&part.points[edge.nodes[chord + 1] as usize], share)
    };
    [from].into_iter().chain(inner).chain([to]).map(point).collect()
}

/// The data of a path, whose pieces join where they touch.
fn path_data(pieces: impl Iterator<Item = [Vec2; 2]>) -> String {
    let (mut data, mut pen) = (String::new(), None);
    for [from, to] in pieces.map(|ends| ends.map(|end| end.map(|x| (100.0 * x).round() / 100.0))) {
        if from != to {
            let start = if pen == Some(from) { String::new() } else { format!("M{} {}", from.x, from.y) };
            write!(data, "{start}L{} {}", to.x, to.y).expect("a string takes all");
            pen = Some(to);
        }
    }
    data
}

impl Layer {
    fn path(&self, data: &str, is_hidden: bool) -> String {
        let Self { name, colour, width, .. } = self;
        match is_hidden {
            _ if data.is_empty() => String::new(),
            false => format!("<path class=\"{name}\" stroke=\"{colour}\" stroke-width=\"{width:.2}\" d=\"{data}\"/>\n"),
            true => format!(
                "<path class=\"hidden {name}\" stroke=\"{colour}\" stroke-width=\"{:.2}\" stroke-opacity=\"0.5\" \
                 stroke-dasharray=\"4 4\" d=\"{data}\"/>\n",
                0.6 * width
            ),
        }
    }
}

impl Scene {
    pub fn of_part(geometry: &Geometry, options: &Options) -> Self {
        let part = &geometry.part;
        let triangles: Vec<[Vec3; 3]> = (0..part.triangles.len()).map(|triangle| part.corners(triangle)).collect();
        let view = View::new(options, triangles.iter().copied());
        let real_edges = part.edges.iter().zip(&part.kinds).filter(|entry| *entry.1 != EdgeKind::Seam);
        let edges =
            real_edges.flat_map(|(edge, _)| segments(edge.nodes.iter().map(|&node| part.points[node as usize])));
        let layer = |name, segments| Layer { name, colour: INK, width: 1.0, slack: 0.0, segments };
        Self { layers: vec![layer("outline", outlines(part, &view)), layer("edge", edges.collect())], view, triangles }
    }

    pub fn of_reference(reference: &Reference, options: &Options) -> Self {
        let (geometry, mut scene) = (&reference.geometry, Self::of_part(&reference.geometry, options));
        scene.layers.iter_mut().for_each(|layer| (layer.colour, layer.width) = (FAINT_INK, 0.6));
        for line in reference.lines() {
            let (points, slack) = match &line.stretch {
                Some(stretch) => (on_chords(&geometry.part, stretch), 0.0),
                None => (line.points().iter().map(|&point| point.into()).collect(), POLYLINE_SLACK * geometry.size()),
            };
            let (width, segments) = ((2.0 * line.weight().sqrt()).clamp(0.8, 6.0), segments(points.into_iter()));
            match scene.layers[2..].last_mut().filter(|layer| (layer.width, layer.slack) == (width, slack)) {
                Some(layer) => layer.segments.extend(segments),
                None => {
                    scene.layers.push(Layer { name: "line", colour: BLUE, width, slack, segments: segments.collect() })
                }
            }
        }
        scene
    }

    pub fn of_mesh(mesh: &Mesh, options: &Options) -> Result<Self> {
        let skin = mesh.skin()?;
        let mesh = skin.as_ref().unwrap_or(mesh);
        ensure!(mesh.elements().len() > 0, NoMesh, "the mesh has no elements");
        let triangles: Vec<[Vec3; 3]> =
            mesh.triangles()?.iter().map(|nodes| nodes.map(|node| mesh.point(node))).collect();
        // Thinner where they crowd.
        let width = (40.0 / (mesh.elements().len() as f64).sqrt()).clamp(0.05, 0.8);
        let mut layers = [("side", width), ("border", 1.5 * width)].map(|(name, width)| Layer {
            name,
            colour: INK,
            width,
            slack: 0.0,
            segments: Vec::new(),
        });
        for sides in Sides::new(mesh.elements().map(|element| element.corners())).edges() {
            layers[usize::from(sides.len() != 2)]
                .segments
                .push([sides[0].from, sides[0].to].map(|node| mesh.point(node)));
        }
        Ok(Self { view: View::new(options, triangles.iter().copied()), triangles, layers: layers.into() })
    }

    pub fn write(mut self, path: &Path, options: &Options, monitor: &mut dyn Monitor) -> Result<()> {
        ensure!(has_suffix(path, "svg"), File, "{}: a drawing ends in .svg", path.display());
        let origin = self.triangles[0][0];
        let ends = self.layers.iter_mut().flat_map(|layer| layer.segments.as_flattened_mut());
        let mut bounds = Bounds::EMPTY;
        for point in ends.chain(self.triangles.as_flattened_mut()) {
            *point = self.view.project(&(*point - origin));
            bounds = bounds.union(&Bounds::of([*point]));
        }
        let extent = (bounds.high - bounds.low).xy();
        let scale = EXTENT / extent.max().max(1e-9 * bounds.diagonal()).max(1e-300);
        let on_sheet =
            |point: Vec3| (Vec2::new(point.x - bounds.low.x, bounds.high.y - point.y) * scale).add_scalar(MARGIN);

        let mut crew = Crew { threads: options.threads(), monitor };
        let screen = |_| Ok(Screen::new(self.triangles.iter().copied(), 1e-6 * bounds.diagonal()));
        let screen = crew.map("indexing the drawing", 1, screen)?.remove(0);
        let batches =
            self.layers.iter().flat_map(|layer| layer.segments.chunks(BATCH).map(move |batch| (layer, batch)));
        let (batches, is_dashed): (Vec<_>, _) = (batches.collect(), options.choice(Key::Hidden) == "dashed");
        let paths = crew.map("finding hidden lines", batches.len(), |index| {
            let ((layer, batch), mut pieces) = (batches[index], [Vec::new(), Vec::new()]);
            for ends in batch {
                let cuts = screen.hidden(ends, layer.slack).into_iter().flatten();
                let cuts: Vec<Vec2> =
                    [0.0].into_iter().chain(cuts).chain([1.0]).map(|t| on_sheet(ends[0].lerp(&ends[1], t))).collect();
                cuts.windows(2).enumerate().for_each(|(place, piece)| pieces[place % 2].push([piece[0], piece[1]]));
            }
            let [seen, hidden] = pieces.map(Vec::into_iter);
            Ok([layer.path(&path_data(hidden.filter(|_| is_dashed)), true), layer.path(&path_data(seen), false)])
        })?;
        let size = (extent * scale).add_scalar(2.0 * MARGIN).into();
        write_file(path, |out| {
            out.write_all(sheet_head(options.text(Key::Title), "Drawing", size).as_bytes())?;
            writeln!(out, "<g fill=\"none\" stroke-linecap=\"round\" stroke-linejoin=\"round\">")?;
            (0..2)
                .flat_map(|pass| paths.iter().map(move |own| &own[pass]))
                .try_for_each(|own| out.write_all(own.as_bytes()))?;
            writeln!(out, "</g>\n</svg>")
        })
    }
}
