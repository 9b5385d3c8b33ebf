//! Local coordinate systems, which may stand on each other and on nodes.

use rustc_hash::FxHashMap;

use super::cards::Card;
use crate::error::{Result, ensure, error};
use crate::formats::deck::{Draft, Place};
use crate::math::{Motion, Vec3, from_cylindrical, from_spherical};

const DEEPEST: usize = 200;
/// No file can state this id.
const UNNAMED: i64 = i64::MIN;

/// The origin, a point on the z axis, and one in the xz plane.
#[derive(Clone, Copy)]
enum Basis {
    Points { within: i64, points: [[f64; 3]; 3] },
    Nodes([i64; 3]),
}

#[derive(Clone, Copy)]
struct Frame {
    /// R, C or S.
    kind: u8,
    basis: Basis,
    place: Place,
    motion: Option<Motion>,
}

#[derive(Default)]
pub struct Frames {
    frames: FxHashMap<i64, Frame>,
    /// For each node, the frame that it names, or `UNNAMED`. It ends with the last node that names one.
    of_nodes: Vec<i64>,
    pub default: i64,
    /// The nodes by id, made only if a frame stands on some.
    nodes: FxHashMap<i64, usize>,
}

impl Frames {
    /// From a card CORD1R, CORD2C and so on.
    pub fn add(&mut self, name: &str, card: &Card, place: Place) -> Result<()> {
        let mut add = |first: usize, basis| {
            let frame = Frame { kind: name.as_bytes()[5], basis, place, motion: None };
            card.id(first, "the id of a coordinate system").map(|id| self.frames.insert(id, frame)).map(drop)
        };
        if name.starts_with("CORD2") {
            let points = [card.point(2)?, card.point(5)?, card.point(8)?];
            return add(0, Basis::Points { within: card.whole(1, "the id of a coordinate system")?, points });
        }
        for first in [0, 4].into_iter().filter(|&first| first == 0 || !card.text(first).is_empty()) {
            let node = |field: usize| card.id(first + field, "the id of a node");
            add(first, Basis::Nodes([node(1)?, node(2)?, node(3)?]))?;
        }
        Ok(())
    }

    /// For a node later than any before.
    pub fn name_for(&mut self, node: usize, frame: i64) -> Result<()> {
        self.of_nodes.try_reserve(node + 1 - self.of_nodes.len())?;
        self.of_nodes.resize(node, UNNAMED);
        self.of_nodes.push(frame);
        Ok(())
    }

    fn node(&mut self, index: usize, draft: &Draft, depth: usize) -> Result<[f64; 3]> {
        draft.input.go_to(draft.nodes[index].place);
        let named = self.of_nodes.get(index).copied().filter(|&frame| frame != UNNAMED);
        self.global(named.unwrap_or(self.default), draft.nodes[index].point, draft, depth)
    }

    fn motion(&mut self, id: i64, frame: Frame, draft: &Draft, depth: usize) -> Result<Motion> {
        let mut points = [Vec3::zeros(); 3];
        for (index, point) in points.iter_mut().enumerate() {
            draft.input.go_to(frame.place);
            ensure!(depth < DEEPEST, File, "coordinate system {id} stands on itself, or on more than {DEEPEST} others");
            *point = Vec3::from(match frame.basis {
                Basis::Points { within, points } => self.global(within, points[index], draft, depth + 1)?,
                Basis::Nodes(ids) => {
                    if self.nodes.is_empty() {
                        self.nodes.extend(draft.nodes.iter().map(|node| node.id).zip(0..));
                    }
                    let missing =
                        || error!(File, "coordinate system {id} names node {}, which is not in the file", ids[index]);
                    self.node(*self.nodes.get(&ids[index]).ok_or_else(missing)?, draft, depth + 1)?
                }
            });
        }
        draft.input.go_to(frame.place);
        let [origin, z, in_xz] = [points[0], points[1] - points[0], points[2] - points[0]];
        let y = z.cross(&in_xz);
        let is_flat = y.norm() <= 1e-12 * z.norm() * in_xz.norm();
        let motion = Motion::frame(Vec3::zeros(), y.cross(&z), y).filter(|_| !is_flat);
        let motion =
            motion.ok_or_else(|| error!(File, "the three points of coordinate system {id} lie in one line"))?;
        let motion = motion.then(&Motion::translation(origin));
        self.frames.insert(id, Frame { motion: Some(motion), ..frame });
        Ok(motion)
    }

    fn global(&mut self, id: i64, point: [f64; 3], draft: &Draft, depth: usize) -> Result<[f64; 3]> {
        if id == 0 {
            return Ok(point);
        }
        let frame = *self.frames.get(&id).ok_or_else(|| error!(File, "coordinate system {id} is not in the file"))?;
        let motion = frame.motion.map_or_else(|| self.motion(id, frame, draft, depth), Ok)?;
        Ok(motion.apply(match frame.kind {
            b'C' => from_cylindrical(point),
            b'S' => from_spherical(point),
            _ => point,
        }))
    }

    /// Brings all nodes into the global frame.
    pub fn resolve(mut self, draft: &mut Draft) -> Result<()> {
        if self.default == 0 && self.of_nodes.iter().all(|&frame| frame == 0 || frame == UNNAMED) {
            return Ok(());
        }
        let end = draft.input.place();
        let points: Vec<_> = (0..draft.nodes.len()).map(|index| self.node(index, draft, 0)).collect::<Result<_>>()?;
        draft.nodes.iter_mut().zip(points).for_each(|(node, point)| node.point = point);
        draft.input.go_to(end);
        Ok(())
    }
}
