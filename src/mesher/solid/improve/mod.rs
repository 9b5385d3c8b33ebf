//! The optimiser of tetrahedra. Each change is made only if it lowers the sum of their costs.

mod flips;
mod nodes;
mod smooth;

use super::hull::Hull;
use crate::error::Result;
use crate::math::{Each, NONE, Vec3};
use crate::mesher::volume::{EDGES, Tet, Tets, cost, penalty};
use crate::workers::Stop;

/// The costs above which the neighbours of a tet are changed, and its nodes are moved with care, added or removed.
const MEDIOCRE: f64 = 0.3;
const BAD: f64 = 0.5 + penalty(0.46);
/// A node whose tets all cost less stays where it is.
const PERFECT: f64 = 0.14;
/// The passes over all tets, and then over the bad ones.
const PASSES: [usize; 2] = [4, 13];
/// So many tets are mended in all, or one in so many, since in a thin wall or beside needles all may be bad for good.
const MOST_MENDED: (usize, usize) = (2500, 10);
/// No change makes an edge longer than this many sizes.
const LONGEST: f64 = 1.9;

pub struct Improver<'a, 'b> {
    tets: &'a mut Tets,
    /// Without one, the boundary stays as it is.
    hull: Option<&'a mut Hull<'b>>,
    /// For each tet, its body.
    bodies: &'a mut Vec<u32>,
    costs: Vec<f64>,
    /// For each node, the last pass in which something has changed at it.
    touched: Vec<u8>,
    pass: u8,
}

fn is_gain(new: f64, old: f64) -> bool {
    new < old * (1.0 - 1e-6) - 1e-4
}

impl<'a, 'b> Improver<'a, 'b> {
    pub fn new(tets: &'a mut Tets, hull: Option<&'a mut Hull<'b>>, bodies: &'a mut Vec<u32>) -> Self {
        let of_slot = |tet| if tets.is_alive(tet) { cost(&tets.points_of(*tets.tet(tet))) } else { 0.0 };
        let (costs, touched) = ((0..tets.slots()).map(of_slot).collect(), vec![0; tets.points.len()]);
        Self { tets, hull, bodies, costs, touched, pass: 0 }
    }

    fn cost_of(&self, corners: Tet) -> f64 {
        cost(&self.tets.points_of(corners))
    }

    /// As if one node were elsewhere, which need not exist yet.
    fn cost_with(&self, corners: Tet, node: u32, point: &Vec3) -> f64 {
        cost(&corners.each(|corner| if corner == node { *point } else { self.tets.point(corner) }))
    }

    fn total(&self, tets: &[u32]) -> f64 {
        tets.iter().map(|&tet| self.costs[tet as usize]).sum()
    }

    fn is_short_enough(&self, a: u32, b: u32) -> bool {
        (self.tets.point(a) - self.tets.point(b)).norm() < LONGEST * self.tets.mean_size(&[a, b])
    }

    fn touch(&mut self, tets: &[u32]) {
        for &tet in tets {
            self.tets.tet(tet).iter().for_each(|&node| self.touched[node as usize] = self.pass);
        }
    }

    fn replace(&mut self, old: &[u32], new: &[Tet]) {
        let (body, made) = (self.bodies[old[0] as usize], self.tets.replace(old, new));
        self.bodies.resize(self.tets.slots() as usize, NONE);
        made.iter().for_each(|&tet| self.bodies[tet as usize] = body);
        self.costs.resize(self.tets.slots() as usize, 0.0);
        self.touched.resize(self.tets.points.len(), 0);
        made.iter().for_each(|&tet| self.costs[tet as usize] = self.cost_of(*self.tets.tet(tet)));
        self.touch(&made);
    }

    /// In an order that keeps the volume positive, with the edge first.
    fn edges(&self, tet: u32) -> [Tet; 6] {
        EDGES.each(|order| order.each(|corner| self.tets.tet(tet)[corner]))
    }

    fn is_fresh(&self, node: u32) -> bool {
        self.touched[node as usize] + 1 >= self.pass
    }

    /// Those above a cost at which something has changed of late.
    fn dearer_than(&self, least: f64) -> Vec<u32> {
        let is_due = |&tet: &u32| {
            self.costs[tet as usize] > least
                && self.tets.is_alive(tet)
                && self.tets.tet(tet).iter().any(|&node| self.is_fresh(node))
        };
        (0..self.tets.slots()).filter(is_due).collect()
    }

    fn mend(&mut self, tet: u32) {
        if self.flip(tet, false) || self.flip_boundary(tet) || self.remove_node(tet) {
            return;
        }
        self.tets.tet(tet).to_owned().into_iter().for_each(|node| self.search(node));
        if self.costs[tet as usize] > BAD {
            _ = self.refill(tet) || self.split_boundary(tet);
        }
    }

    pub fn run(&mut self, stop: &Stop) -> Result<()> {
        let mut effort = MOST_MENDED.0.max(self.tets.slots() as usize / MOST_MENDED.1);
        for pass in 0..PASSES[0] + PASSES[1] {
            self.pass += 1;
            if pass < PASSES[0] {
                for tet in self.dearer_than(MEDIOCRE) {
                    stop.check()?;
                    _ = self.tets.is_alive(tet) && self.costs[tet as usize] > MEDIOCRE && self.flip(tet, true);
                }
                let mut is_due = vec![false; self.tets.points.len()];
                let imperfect = self.tets.alive().filter(|&tet| self.costs[tet as usize] > PERFECT);
                imperfect
                    .flat_map(|tet| *self.tets.tet(tet))
                    .for_each(|node| is_due[node as usize] = self.is_fresh(node));
                let stars = self.tets.stars(&is_due);
                for node in (0..is_due.len() as u32).filter(|&node| is_due[node as usize]) {
                    stop.check()?;
                    self.relax(node, stars.at(node as usize));
                }
            }
            let mut bad = if pass > 0 { self.dearer_than(BAD) } else { Vec::new() };
            bad.sort_by(|&a, &b| self.costs[b as usize].total_cmp(&self.costs[a as usize]));
            if bad.is_empty() && pass >= PASSES[0] {
                break;
            }
            for tet in bad.into_iter().take(effort / 3) {
                stop.check()?;
                if self.tets.is_alive(tet) && self.costs[tet as usize] > BAD {
                    self.mend(tet);
                    effort -= 1;
                }
            }
        }
        Ok(())
    }
}
