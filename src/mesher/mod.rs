//! The built-in mesher. `docs/mesher.md` describes its stages.

mod caps;
mod curvature;
mod draft;
mod edits;
mod field;
mod front;
mod ground;
mod insertion;
mod lattice;
mod lines;
mod output;
mod polish;
mod quilt;
mod removed;
mod rules;
mod scaffold;
mod settings;
mod site;
mod sizing;
mod stations;
mod unfold;
mod washers;
mod web;

pub use settings::PARAMETERS;

use crate::error::Result;
use crate::geometry::check_element_count;
use crate::math::{Metric, area_vector, snap};
use crate::mesh::Mesh;
use crate::options::{Key, Options};
use crate::reference::Reference;
use crate::score::{Criteria, Pricer};
use crate::workers::Stop;
use curvature::Bend;
use draft::Draft;
use ground::Ground;
use quilt::Quilt;
use rules::Rules;
use settings::Settings;
use site::Site;
use sizing::Links;

/// No part is longer than this many resolutions where the size is larger than the resolution.
const LARGEST_SIZE: f64 = 16.0;
/// Within these multiples of L, the optimiser pursues the criteria's own lengths. Beyond, it scales them along.
const ON_SIZE: std::ops::RangeInclusive<f64> = 0.8..=1.25;

/// What all candidates of one part share.
pub struct Builtin<'a> {
    reference: &'a Reference,
    criteria: &'a Criteria,
    options: &'a Options,
    ground: Ground,
    rules: Rules,
    bends: Vec<Bend>,
    links: Links,
}

impl<'a> Builtin<'a> {
    pub fn new(reference: &'a Reference, criteria: &'a Criteria, options: &'a Options) -> Self {
        let strips = rules::ruled_strips(reference, options);
        let ground = Ground::new(reference, &rules::kept_edges(reference, &strips));
        let (rules, bends) = (Rules::new(reference, &ground, &strips, options), curvature::bends(&ground));
        Self { reference, criteria, options, rules, bends, links: Links::new(&ground), ground }
    }

    fn check_count(&self, site: &Site) -> Result<()> {
        let unit_area = if site.settings.wants_quads() { 1.0 } else { 3f64.sqrt() / 4.0 };
        let elements_on = |triangle: u32| {
            let metrics = self.ground.triangles[triangle as usize].map(|node| site.sizes.metrics[node as usize]);
            let metric = Metric::between(&metrics, [1.0 / 3.0; 3]);
            area_vector(&self.ground.corners(triangle).map(|corner| metric.apply(&corner))).norm() / unit_area
        };
        let needed = (0..self.ground.triangles.len() as u32).map(elements_on).sum();
        check_element_count(needed, site.settings.factor * self.reference.geometry.size(), self.options)
    }

    /// `values` follows `PARAMETERS`.
    pub fn mesh(&self, values: &[f64], stop: &Stop) -> Result<Mesh> {
        let (geometry, ground, rules) = (&self.reference.geometry, &self.ground, &self.rules);
        let target = snap((geometry.size() / geometry.resolution()).min(LARGEST_SIZE));
        let settings = &Settings::new(values, target, self.options);
        let lines = &lines::choose(ground, rules, settings.line_gap);
        stop.check()?;
        let sizes = &sizing::sizes(ground, &self.bends, &self.links, lines, rules, settings);
        let site = Site { ground, bends: &self.bends, rules, lines, sizes, settings, stop };
        self.check_count(&site)?;

        stop.check()?;
        let mut draft = Draft::lay_out(site);
        draft.coarsen()?;
        let washers_laid = draft.lay_washers();
        if settings.wants_quads() {
            draft.weave()?;
        } else {
            draft.advance()?;
            draft.polish()?;
        }

        let scale = if ON_SIZE.contains(&settings.factor) { 1.0 } else { settings.factor };
        let pricer = Pricer::new(self.criteria, scale * target, scale / geometry.resolution());
        let mut quilt = Quilt::new(&draft, &pricer)?;
        quilt.optimise()?;
        let mut mesh = output::lift(&quilt, geometry, self.options.integer(Key::Order) == 2)?;
        mesh.set_removed(removed::list(&quilt, self.reference, &washers_laid));
        Ok(mesh)
    }
}
