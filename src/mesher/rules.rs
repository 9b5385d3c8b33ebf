//! The feature rules and the host's wishes, as places and sizes on the ground.

use std::f64::consts::TAU;

use super::ground::{Foot, Ground};
use crate::field::Sizes;
use crate::math::{Bounds, Each, Tree, Vec3, centroid, segment_distance, snap, unit};
use crate::options::{Key, Options};
use crate::reference::strips::{self, Strip, StripKind};
use crate::reference::{Hole, Reference, Region};

/// A face wider than this many L is no fillet, bead or flange.
const WIDEST_STRIP: f64 = 8.0;
/// The rim of a circular hole is within this share of its circle's length.
const ROUNDNESS: f64 = 0.01;
/// A hole gets more nodes than its rule asks for if its edges would cut off more than this many L.
const LARGEST_SAG: f64 = 0.4;
/// Round a washer, this share of the spacing of its nodes stays free of other lines.
const ELBOW_ROOM: f64 = 0.3;

/// The size that gives a strip its number of rows.
#[derive(Clone, Copy)]
pub struct Row {
    pub along: Vec3,
    pub across: Vec3,
    pub size: f64,
}

/// A circular hole with a set number of nodes, and perhaps rings.
pub struct Washer {
    /// Its index among the reference's open holes.
    pub hole: usize,
    pub edges: Vec<usize>,
    pub centre: Vec3,
    pub patch: u32,
    pub node_count: usize,
    /// Of the rim, and of each ring that has room.
    pub radii: Vec<f64>,
    /// Whether it has the nodes and all the rings that the rule asks for.
    pub is_whole: bool,
}

pub struct FixedPoint {
    pub model: Vec3,
    pub foot: Foot,
}

pub struct Rules {
    /// At each node of the ground, the size that is asked for, or infinity.
    pub sizes: Vec<f64>,
    /// At each node, the thickness of the material where that is thin, or infinity; empty for shells.
    pub walls: Vec<f64>,
    /// For each triangle of the ground; empty without a rule for rows.
    rows: Vec<Option<Row>>,
    pub washers: Vec<Washer>,
    pub fixed_points: Vec<FixedPoint>,
    /// A study's field, and its size at each node of the ground; both empty without one.
    field: Sizes,
    pub field_sizes: Vec<f64>,
}

/// The strips that a rule gives a number of rows, each with that number.
pub fn ruled_strips(reference: &Reference, options: &Options) -> Vec<(Strip, f64)> {
    let [fillets, beads, flanges] = [Key::FilletRows, Key::BeadRows, Key::FlangeRows].each(|key| options.steps(key));
    if fillets.is_empty() && beads.is_empty() && flanges.is_empty() {
        return Vec::new();
    }
    let with_rows = |strip: Strip| {
        let steps = match strip.kind {
            StripKind::Fillet => &fillets,
            StripKind::Bead => &beads,
            StripKind::Flange => &flanges,
        };
        let rows = steps.at(strip.width);
        (rows > 0.0).then_some((strip, rows))
    };
    let geometry = &reference.geometry;
    strips::find(&geometry.part, WIDEST_STRIP * geometry.size()).into_iter().filter_map(with_rows).collect()
}

/// For each edge of the part, whether the host keeps it or it borders rows.
pub fn kept_edges(reference: &Reference, strips: &[(Strip, f64)]) -> Vec<bool> {
    let mut kept = vec![false; reference.geometry.part.edges.len()];
    let borders = strips.iter().flat_map(|strip| &strip.0.crossings).map(|crossing| crossing.edge);
    let wished = reference.wishes.kept_edges.iter().flat_map(|&id| reference.pieces(id).unwrap_or_default());
    borders.chain(wished).chain(reference.geometry.part.partings.iter().copied()).for_each(|edge| kept[edge] = true);
    kept
}

fn rows(reference: &Reference, ground: &Ground, strips: &[(Strip, f64)]) -> Vec<Option<Row>> {
    if strips.is_empty() {
        return Vec::new();
    }
    let middles = |strip: &Strip| strip.crossings.iter().map(|way| ground.place_of(&way.middle)).collect::<Vec<_>>();
    let indexed: Vec<(Vec<Vec3>, Tree)> = strips
        .iter()
        .map(|strip| middles(&strip.0))
        .map(|middles| (middles.clone(), Tree::new(middles.iter().map(|&middle| Bounds::around(middle, 0.0)))))
        .collect();
    let row = |triangle: usize| {
        let face = reference.geometry.part.triangles.get(triangle)?.face;
        let index = strips.binary_search_by_key(&face, |strip| strip.0.face).ok()?;
        let ((strip, count), (middles, tree)) = (&strips[index], &indexed[index]);
        let centre = centroid(&ground.corners(triangle as u32));
        let way = &strip.crossings[tree.nearest(&centre, f64::INFINITY, |i| (middles[i] - centre).norm_squared())?.0];
        let along = way.along.map(snap);
        let across = unit(centroid(&ground.normals[triangle]).cross(&along));
        Some(Row { along, across, size: ground.length_of(way.width) / count })
    };
    (0..ground.triangles.len()).map(row).collect()
}

fn wished_sizes(reference: &Reference, ground: &Ground) -> Vec<f64> {
    let (part, mut sizes) = (&reference.geometry.part, vec![f64::INFINITY; ground.points.len()]);
    for &(region, size) in &reference.wishes.sizes {
        let nodes: Vec<u32> = match region {
            Region::Face(id) => part
                .triangles
                .iter()
                .filter(|triangle| part.face_id(triangle.face) == id)
                .flat_map(|triangle| triangle.nodes)
                .collect(),
            Region::Edge(id) => reference
                .pieces(id)
                .unwrap_or_default()
                .into_iter()
                .flat_map(|edge| part.edges[edge].nodes.clone())
                .collect(),
            Region::Ball(centre, radius) => {
                let (centre, radius) = (ground.place_of(&centre), ground.length_of(radius));
                let within =
                    (0..ground.points.len() as u32).filter(|&node| (ground.point(node) - centre).norm() <= radius);
                within.chain(ground.triangles[ground.nearest(&centre).triangle as usize]).collect()
            }
        };
        nodes.into_iter().for_each(|node| sizes[node as usize] = sizes[node as usize].min(ground.length_of(size)));
    }
    sizes
}

impl Washer {
    fn new(index: usize, hole: &Hole, ground: &Ground, size: f64, options: &Options) -> Option<Self> {
        let [nodes, rings, width] =
            [Key::HoleNodes, Key::WasherRings, Key::WasherWidth].each(|key| options.steps(key).at(2.0 * hole.radius));
        if nodes + rings == 0.0 || (hole.length / (TAU * hole.radius) - 1.0).abs() > ROUNDNESS {
            return None;
        }
        // The rings grow outward, so the rim starts below the size.
        let nodes = if nodes > 0.0 { nodes } else { 2.0 * snap(hole.length / (1.5 * size)).round().max(3.0) };
        let fewest = 2.0 * snap(0.25 * TAU / (1.0 - (LARGEST_SAG * size / hole.radius).min(1.0)).acos()).ceil();
        let (nodes, is_whole) = (nodes.max(fewest), nodes >= fewest);
        let mut radii = vec![ground.length_of(hole.radius)];
        for ring in 0..rings as usize {
            radii.push(radii[ring] + if width > 0.0 { ground.length_of(width) } else { radii[ring] * TAU / nodes });
        }
        let (centre, edges) = (ground.place_of(&hole.centre), hole.edges.clone());
        let patch = ground.hard.iter().find(|chord| chord.edge == edges[0])?.patches[0];
        Some(Self { hole: index, patch, edges, centre, node_count: nodes as usize, radii, is_whole })
    }

    pub fn outer_radius(&self) -> f64 {
        self.radii[self.radii.len() - 1]
    }

    /// The radius within which no other line may run.
    pub fn reach(&self) -> f64 {
        self.outer_radius() * (1.0 + ELBOW_ROOM * TAU / self.node_count as f64)
    }

    /// Drops the rings that would reach a hard line or an earlier washer.
    fn fit(&mut self, ground: &Ground, earlier: &[Self]) {
        let is_own = |edge: usize| self.edges.contains(&edge);

        let lines = ground.hard.iter().filter(|chord| !is_own(chord.edge) && chord.patches.contains(&self.patch));
        let room = lines
            .map(|chord| segment_distance(&self.centre, &ground.point(chord.nodes[0]), &ground.point(chord.nodes[1])))
            .chain(
                earlier
                    .iter()
                    .filter(|other| other.patch == self.patch)
                    .map(|other| (other.centre - self.centre).norm() - other.outer_radius()),
            )
            .fold(f64::INFINITY, f64::min);
        while self.radii.len() > 1 && self.reach() > room {
            self.radii.pop();
            self.is_whole = false;
        }
    }
}

impl Rules {
    pub fn new(reference: &Reference, ground: &Ground, strips: &[(Strip, f64)], options: &Options) -> Self {
        let (mut sizes, mut washers) = (wished_sizes(reference, ground), Vec::new());
        let size = reference.geometry.size();
        let holes = reference.open_holes.iter().enumerate();
        for mut washer in holes.filter_map(|(index, hole)| Washer::new(index, hole, ground, size, options)) {
            washer.fit(ground, &washers);
            for (point, wished) in ground.points.iter().zip(&mut sizes) {
                let spacing = TAU * washer.outer_radius() / washer.node_count as f64;
                if (point - washer.centre).norm() <= 1.001 * washer.outer_radius() && spacing < ground.length_of(size) {
                    *wished = wished.min(spacing);
                }
            }
            washers.push(washer);
        }
        let fixed = |&model: &Vec3| FixedPoint { model, foot: ground.nearest(&ground.place_of(&model)) };
        let fixed_points = reference.wishes.fixed_points.iter().map(fixed).collect();
        let (field, rows) = (reference.sizes.clone(), rows(reference, ground, strips));
        let rules = Self { sizes, walls: Vec::new(), rows, washers, fixed_points, field, field_sizes: Vec::new() };
        Self { field_sizes: ground.points.iter().map_while(|point| rules.field_size(ground, point)).collect(), ..rules }
    }

    #[inline]
    pub fn has_field(&self) -> bool {
        !self.field.is_empty()
    }

    #[inline]
    pub fn field_size(&self, ground: &Ground, point: &Vec3) -> Option<f64> {
        self.has_field().then(|| ground.length_of(self.field.size_at(&ground.to_model(point))).max(1e-4))
    }

    #[inline]
    pub fn row(&self, triangle: u32) -> Option<Row> {
        *self.rows.get(triangle as usize)?
    }
}
