//! Builds the half-edges of given loops by Euler operators alone.

use super::euler::{Corner, Graph, twin};
use crate::math::Sets;

/// The half-edges that are wanted. The halves of an edge are `2 e` and `2 e + 1`.
#[derive(Default)]
pub struct Plan {
    next: Vec<usize>,
    /// The edges that hold a ring to its face until the shell stands.
    bridges: Vec<usize>,
}

impl Plan {
    /// Adds an edge, and returns its first half.
    pub fn add_edge(&mut self) -> usize {
        self.next.extend([self.next.len() + 1, self.next.len()]);
        self.next.len() - 2
    }

    /// Plans a face, and returns one of its half-edges if it has any. A handle gets two seams.
    pub fn add_face(&mut self, loops: &[Vec<usize>], has_handle: bool) -> Option<usize> {
        let mut path: Vec<usize> = Vec::new();
        for ring in loops.iter().skip(1) {
            let bridge = self.add_edge();
            self.bridges.push(bridge);
            path.extend([&[bridge], &ring[..], &[twin(bridge)]].concat());
        }
        path.extend(loops.iter().take(1).flatten());
        if has_handle {
            let [a, b] = [self.add_edge(), self.add_edge()];
            path.extend([a, b, twin(a), twin(b)]);
        }
        path.iter().zip(path.iter().cycle().skip(1)).for_each(|(&half, &next)| self.next[half] = next);
        path.last().copied()
    }

    /// The other half-edges that leave the origin of one, in their order round it.
    fn fan(&self, half: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(half), |&own| Some(self.next[twin(own)])).skip(1).take_while(move |&own| own != half)
    }

    /// Returns the graph's half-edge for each of the plan's.
    pub fn build(&self, graph: &mut Graph) -> Vec<usize> {
        let mut made: Vec<Option<usize>> = vec![None; self.next.len()];
        let mut is_queued = Sets::new(self.next.len());
        for first in 0..self.next.len() {
            let mut seed = made[first].is_none().then(|| graph.mvfs());
            let mut pending = vec![first];
            while let Some(mut half) = pending.pop() {
                if made[half].is_some() {
                    continue;
                }
                let corner = |own: usize| self.fan(own).find_map(|other| made[other]).map(Corner::Before);
                let is_closed = self.fan(half).any(|other| other == twin(half));
                let from = corner(half).or(seed.take()).expect("a half-edge is queued from a vertex that stands");
                let built = match corner(twin(half)).or(is_closed.then_some(from)) {
                    None => graph.mev(from),
                    Some(to) if graph.loop_of(from) == graph.loop_of(to) => {
                        // Of two ends in one corner, the operator takes the earlier first.
                        let is_earlier =
                            self.fan(half).take_while(|&own| made[own].is_none()).any(|own| own == twin(half));
                        half = if from == to && !is_earlier { twin(half) } else { half };
                        graph.mef(from, to)
                    }
                    Some(to) => {
                        graph.kfmrh(graph.face_of(from), graph.face_of(to));
                        graph.mekr(from, to)
                    }
                };
                (made[half], made[twin(half)]) = (Some(built), Some(twin(built)));
                for end in [half, twin(half)] {
                    pending.extend(self.fan(end).filter(|&other| is_queued.join(end, other)));
                }
            }
        }
        let made: Vec<usize> = made.into_iter().flatten().collect();
        self.bridges.iter().for_each(|&bridge| graph.kemr(made[bridge]));
        made
    }
}
