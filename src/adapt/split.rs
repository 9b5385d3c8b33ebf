//! Splits elements at the middles of their edges: all of them into four or eight, or some triangles and as few others as must be.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::fabric::{Cell, Element, Fabric, pair};
use crate::error::{Result, reserved};
use crate::math::{Vec3, simplex};
use crate::mesh::{Shape, Sides, Simplex, least_jacobian};
use crate::workers::Stop;

/// The new node of each edge that is split, and of each diagonal of a quadrilateral.
pub type Middles = FxHashMap<[u32; 2], u32>;

/// For each node, a bit for each old corner that it lies between.
type Child = (Shape, SmallVec<[u8; 8]>);

const TRIANGLES: [[u8; 3]; 4] = [[1, 3, 5], [3, 2, 6], [5, 6, 4], [3, 6, 5]];
const QUADS: [[u8; 4]; 4] = [[1, 3, 15, 9], [3, 2, 6, 15], [15, 6, 4, 12], [9, 15, 12, 8]];

fn stacked<const N: usize>(shape: Shape, bases: [[u8; N]; 4]) -> Vec<Child> {
    let layer = |base: [u8; N], levels: [u8; 2]| {
        (shape, levels.iter().flat_map(|&level| base.map(|own| own * level)).collect())
    };
    let (low, high) = (1, 1 << N);
    bases.into_iter().flat_map(|base| [layer(base, [low, low + high]), layer(base, [low + high, high])]).collect()
}

/// Solids may be inside out.
fn children(shape: Shape, corners: &[Vec3]) -> Vec<Child> {
    match shape {
        Shape::Tri3 => TRIANGLES.map(|own| (shape, own[..].into())).into(),
        Shape::Quad4 => QUADS.map(|own| (shape, own[..].into())).into(),
        Shape::Hex8 => stacked(shape, QUADS),
        Shape::Wedge6 => stacked(shape, TRIANGLES),
        Shape::Pyramid5 => {
            let low = QUADS
                .iter()
                .zip(0..)
                .map(|(base, corner)| (shape, base.iter().copied().chain([16 | 1 << corner]).collect()));
            let tets =
                [(1, 2), (2, 4), (4, 8), (8, 1)].map(|(a, b)| (Shape::Tet4, smallvec![a | b, 15, a | 16, b | 16]));
            low.chain(tets).chain([16, 15].map(|apex| (shape, smallvec![17, 18, 20, 24, apex]))).collect()
        }
        _ => {
            // The shortest diagonal of the inner octahedron keeps the shapes from getting worse.
            let span =
                |other: usize| (2.0 * (corners[0] + corners[other]) - corners.iter().sum::<Vec3>()).norm_squared();
            let other = (1..4).min_by(|&a, &b| span(a).total_cmp(&span(b))).unwrap_or(1);
            let [a, b, c, d] = [0, other, other % 3 + 1, (other + 1) % 3 + 1].map(|corner| 1u8 << corner);
            let ring = [a | c, a | d, b | d, b | c];
            let outer = [1, 2, 4, 8].map(|at| (shape, [1, 2, 4, 8].iter().map(|own| own | at).collect()));
            outer
                .into_iter()
                .chain((0..4).map(|i| (shape, smallvec![a | b, c | d, ring[i], ring[(i + 1) % 4]])))
                .collect()
        }
    }
}

impl Fabric {
    fn longest_side(&self, triangle: &[u32]) -> [u32; 2] {
        let length = |[a, b]: [u32; 2]| ((self.point(a) - self.point(b)).norm_squared().to_bits(), [a, b]);
        Simplex::of(triangle).edges().map(pair).max_by_key(|&edge| length(edge)).expect("it has sides")
    }

    /// A triangle with all three middles is split into four, and another at the longest first.
    fn pieces(&self, nodes: Simplex, middles: &Middles) -> SmallVec<[Simplex; 4]> {
        let split: SmallVec<[[u32; 2]; 3]> =
            nodes.edges().map(pair).filter(|edge| middles.contains_key(edge)).collect();
        let between = |mask: u8| match mask.count_ones() {
            1 => nodes[mask.ilog2() as usize],
            _ => middles[&pair([mask.trailing_zeros(), mask.ilog2()].map(|corner| nodes[corner as usize]))],
        };
        match split.len() {
            0 => smallvec![nodes],
            3 => TRIANGLES.iter().map(|own| Simplex::of(&own.map(between))).collect(),
            _ => {
                let edge = Some(self.longest_side(&nodes)).filter(|own| split.contains(own)).unwrap_or(split[0]);
                edge.iter().flat_map(|&end| self.pieces(nodes.with(end, middles[&edge]), middles)).collect()
            }
        }
    }

    fn split_cells(&mut self, middles: &Middles) {
        let pieces = |cell: &Cell| {
            self.pieces(cell.nodes, middles)
                .into_iter()
                .map(|nodes| Cell { nodes, ..*cell })
                .collect::<SmallVec<[Cell; 4]>>()
        };
        self.cells = self.cells.iter().flat_map(pieces).collect();
    }

    fn node_between(&mut self, element: &Element, mask: u8, middles: &mut Middles, centre: &mut Option<u32>) -> u32 {
        let among: SmallVec<[u32; 8]> =
            element.nodes.iter().zip(0..).filter(|entry| mask >> entry.1 & 1 == 1).map(|entry| *entry.0).collect();
        let mut add = || {
            self.add_node(simplex::centre(&among.iter().map(|&node| self.point(node)).collect::<SmallVec<[Vec3; 8]>>()))
        };
        match among[..] {
            [node] => node,
            [a, b] => *middles.entry(pair([a, b])).or_insert_with(add),
            [a, b, c, d] => {
                let face = element
                    .shape
                    .faces()
                    .iter()
                    .find(|face| face.len() == 4 && face.iter().all(|corner| mask >> corner & 1 == 1));
                let [a, b, c, d] =
                    face.map_or([a, b, c, d], |face| [0, 1, 2, 3].map(|i| element.nodes[usize::from(face[i])]));
                let node = middles.get(&pair([a, c])).copied().unwrap_or_else(&mut add);
                middles.extend([(pair([a, c]), node), (pair([b, d]), node)]);
                node
            }
            _ => *centre.get_or_insert_with(add),
        }
    }

    pub fn split_all(&mut self, stop: &Stop) -> Result<Middles> {
        let (mut middles, mut elements) = (Middles::default(), reserved(8 * self.elements.len())?);
        for element in std::mem::take(&mut self.elements) {
            stop.check()?;
            let (corners, mut centre): (SmallVec<[Vec3; 8]>, _) =
                (element.nodes.iter().map(|&node| self.point(node)).collect(), None);
            for (shape, masks) in children(element.shape, &corners) {
                let mut nodes: SmallVec<[u32; 8]> =
                    masks.iter().map(|&mask| self.node_between(&element, mask, &mut middles, &mut centre)).collect();
                if least_jacobian(shape, |corner| self.point(nodes[corner])) < 0.0 {
                    nodes = shape.turned(&nodes)[..].into();
                }
                elements.push(Element { shape, nodes, tag: element.tag });
            }
        }
        self.elements = elements;
        self.split_cells(&middles);
        Ok(middles)
    }

    /// Of a mesh of triangles. After Rivara, one with any split side has its longest split too.
    pub fn split_some(&mut self, marked: impl Iterator<Item = usize>, stop: &Stop) -> Result<Middles> {
        let sides = Sides::new(self.elements.iter().map(|element| &element.nodes[..]));
        let mut pending: Vec<[u32; 2]> =
            marked.flat_map(|element| Simplex::of(&self.elements[element].nodes).edges().map(pair)).collect();
        let (mut seen, mut middles) = (FxHashSet::default(), Middles::default());
        while let Some(edge @ [a, b]) = pending.pop() {
            stop.check()?;
            if seen.insert(edge) {
                pending.extend(
                    sides
                        .between(a, b)
                        .iter()
                        .map(|side| self.longest_side(&self.elements[side.element as usize].nodes)),
                );
                middles.insert(edge, self.add_node(0.5 * (self.point(a) + self.point(b))));
            }
        }
        self.split_cells(&middles);
        self.elements = self
            .cells_of(3)
            .map(|cell| Element { shape: Shape::Tri3, nodes: cell.nodes[..].into(), tag: cell.tag })
            .collect();
        Ok(middles)
    }
}
