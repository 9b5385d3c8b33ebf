//! A static tree of boxes, four to a node and in single precision, so that one instruction serves all four.
//!
//! Its searches take the caller's own distance, filter and starting bound, which is what makes projection cheap;
//! `benches/search.rs` sets it against an R*-tree.

use super::{Bounds, Vec3};

/// In the tree's frame, where no box reaches beyond 1, this outweighs the rounding to single precision.
const PADDING: f32 = 4e-7;
/// The same for a squared distance from far outside.
const LEEWAY: f64 = 1.0 + 1e-5;
/// Each level leaves at most three nodes waiting.
const MOST_PENDING: usize = 3 * 16 + 4;

type Lanes = [f32; 4];
type Corners = [[f32; 3]; 2];

/// Its children: first `branches` nodes, then items, `count` in all.
#[derive(Clone, Copy, Default)]
struct Node {
    low: [Lanes; 3],
    high: [Lanes; 3],
    children: [u32; 4],
    branches: u8,
    count: u8,
}

impl Node {
    #[inline(always)]
    fn squared_gaps(&self, point: &[f32; 3]) -> Lanes {
        let larger = |a: f32, b: f32| if a > b { a } else { b };
        let mut sums = [0.0; 4];
        for ((low, high), x) in self.low.iter().zip(&self.high).zip(point) {
            for lane in 0..4 {
                let gap = larger(larger(low[lane] - x, x - high[lane]), 0.0);
                sums[lane] += gap * gap;
            }
        }
        sums
    }

    #[inline(always)]
    fn meets(&self, [low, high]: &Corners) -> [bool; 4] {
        let mut meets = [true; 4];
        for axis in 0..3 {
            for (lane, meets) in meets.iter_mut().enumerate() {
                *meets &= (self.low[axis][lane] <= high[axis]) & (low[axis] <= self.high[axis][lane]);
            }
        }
        meets
    }
}

/// An item, at twice the centre of its box.
type Entry = ([f32; 3], u32);

/// Puts those first that lie lowest along the axis of their widest spread.
fn halve(entries: &mut [Entry], first: usize) -> (&mut [Entry], &mut [Entry]) {
    if first < entries.len() {
        let (mut low, mut high) = (entries[0].0, entries[0].0);
        for (centre, _) in entries.iter().step_by(entries.len() / 32 + 1) {
            (0..3)
                .for_each(|axis| (low[axis], high[axis]) = (low[axis].min(centre[axis]), high[axis].max(centre[axis])));
        }
        let axis =
            (1..3).fold(0, |best, axis| if high[axis] - low[axis] > high[best] - low[best] { axis } else { best });
        entries.select_nth_unstable_by(first, |a, b| a.0[axis].total_cmp(&b.0[axis]));
    }
    entries.split_at_mut(first.min(entries.len()))
}

pub struct Tree {
    nodes: Vec<Node>,
    origin: Vec3,
    scale: f64,
}

impl Tree {
    pub fn new(boxes: impl IntoIterator<Item = Bounds>) -> Self {
        Self::of(boxes.into_iter().collect())
    }

    fn of(exact: Vec<Bounds>) -> Self {
        let all =
            exact.iter().filter(|own| own.centre().sum().is_finite()).fold(Bounds::EMPTY, |all, own| all.union(own));
        let origin = all.centre().map(|x| if x.is_finite() { x } else { 0.0 });
        let scale = Some(all.diagonal()).filter(|&diagonal| diagonal > 1e-100).map_or(1.0, f64::recip);
        let mut tree = Self { nodes: Vec::with_capacity(exact.len() / 3 + 16), origin, scale };
        let boxes: Vec<Corners> = exact.iter().map(|own| tree.corners(own, PADDING)).collect();
        drop(exact);
        let centre = |[low, high]: &Corners| [low[0] + high[0], low[1] + high[1], low[2] + high[2]];
        let mut entries: Vec<Entry> = boxes.iter().map(centre).zip(0..).collect();
        tree.grow(&mut entries, &boxes);
        tree
    }

    #[inline]
    fn place(&self, point: &Vec3, shift: f32) -> [f32; 3] {
        let own = (point - self.origin) * self.scale;
        [own.x as f32 + shift, own.y as f32 + shift, own.z as f32 + shift]
    }

    fn corners(&self, bounds: &Bounds, margin: f32) -> Corners {
        [self.place(&bounds.low, -margin), self.place(&bounds.high, margin)]
    }

    fn grow(&mut self, entries: &mut [Entry], boxes: &[Corners]) -> Corners {
        let (index, mut node, mut all) =
            (self.nodes.len(), Node::default(), [[f32::INFINITY; 3], [f32::NEG_INFINITY; 3]]);
        self.nodes.push(node);
        // Shares of four or sixteen items fill their nodes.
        let share = entries.len().div_ceil(4);
        let share = share.next_multiple_of(if share > 4 {
            16
        } else if share > 1 {
            4
        } else {
            1
        });
        let groups = if share == 1 {
            let mut single = entries.chunks_mut(1);
            std::array::from_fn(|_| single.next().unwrap_or_default())
        } else {
            let (first, second) = halve(entries, 2 * share);
            let ((a, b), (c, d)) = (halve(first, share), halve(second, share));
            [a, b, c, d]
        };
        for (lane, group) in groups.into_iter().enumerate().filter(|entry| !entry.1.is_empty()) {
            let [low, high];
            (node.children[lane], [low, high]) = match *group {
                [(_, item)] => (item, boxes[item as usize]),
                _ => (self.nodes.len() as u32, self.grow(group, boxes)),
            };
            (node.branches, node.count) = (node.branches + u8::from(group.len() > 1), node.count + 1);
            for axis in 0..3 {
                (node.low[axis][lane], node.high[axis][lane]) = (low[axis], high[axis]);
                (all[0][axis], all[1][axis]) = (all[0][axis].min(low[axis]), all[1][axis].max(high[axis]));
            }
        }
        self.nodes[index] = node;
        all
    }

    /// The item with the least `squared_distance` below `bound`, and that value. Infinity leaves an item out.
    pub fn nearest(
        &self,
        point: &Vec3,
        bound: f64,
        mut squared_distance: impl FnMut(usize) -> f64,
    ) -> Option<(usize, f64)> {
        self.search(point, bound, &mut squared_distance)
    }

    /// Not generic, so that it is compiled once.
    fn search(
        &self,
        point: &Vec3,
        mut bound: f64,
        squared_distance: &mut dyn FnMut(usize) -> f64,
    ) -> Option<(usize, f64)> {
        let (place, factor) = (self.place(point, 0.0), self.scale * self.scale * LEEWAY);
        let (mut best, mut reach) = (None, (bound * factor) as f32);
        let (mut pending, mut count) = ([(0, 0f32); MOST_PENDING], 1);
        while count > 0 && bound > 0.0 {
            count -= 1;
            let (index, gap) = pending[count];
            if gap > reach {
                continue;
            }
            let (node, first) = (&self.nodes[index as usize], count);
            let (gaps, branches) = (node.squared_gaps(&place), usize::from(node.branches));
            for (&item, &gap) in node.children.iter().zip(&gaps).take(node.count.into()).skip(branches) {
                if gap <= reach {
                    let (item, squared) = (item as usize, squared_distance(item as usize));
                    // Of equals the first, so that the shape of the tree changes no result.
                    if squared < bound || best.is_some_and(|(other, _)| squared == bound && item < other) {
                        (bound, reach, best) = (squared, (squared * factor) as f32, Some((item, squared)));
                    }
                }
            }
            for (&child, &gap) in node.children.iter().zip(&gaps).take(branches) {
                pending[count] = (child, gap);
                count += usize::from(gap <= reach);
            }
            // The nearest goes on top.
            for place in first + 1..count {
                if pending[place - 1].1 < pending[place].1 {
                    pending.swap(place - 1, place);
                }
            }
        }
        best
    }

    /// In ascending order, every item whose box meets `region`, and some that only lie near it.
    pub fn near(&self, region: &Bounds) -> Vec<usize> {
        let mut found = Vec::with_capacity(16);
        self.visit_near(region, &mut |item| found.push(item));
        found.sort_unstable();
        found
    }

    /// The same in any order.
    pub fn visit_near(&self, region: &Bounds, visit: &mut dyn FnMut(usize)) {
        let (region, mut pending, mut count) = (self.corners(region, 0.0), [0; MOST_PENDING], 1);
        while count > 0 {
            count -= 1;
            let node = &self.nodes[pending[count] as usize];
            let meets = node.meets(&region);
            for lane in (0..node.count.into()).filter(|&lane| meets[lane]) {
                if lane < node.branches.into() {
                    pending[count] = node.children[lane];
                    count += 1;
                } else {
                    visit(node.children[lane] as usize);
                }
            }
        }
    }
}
