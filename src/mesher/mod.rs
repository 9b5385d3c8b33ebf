//! The built-in mesher. `docs/mesher.md` describes its stages.

mod caps;
mod curvature;
mod draft;
mod edits;
mod field;
mod filling;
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
mod solid;
mod stations;
mod tile;
mod unfold;
mod volume;
mod walls;
mod washers;
mod web;

pub use settings::PARAMETERS;

use std::time::Instant;

use crate::error::{Result, ensure};
use crate::geometry::check_element_count;
use crate::math::{Each, Metric, area_vector, centroid, snap};
use crate::mesh::{Mesh, Removed};
use crate::options::{Key, Options};
use crate::reference::Reference;
use crate::score::{Criteria, Pricer};
use crate::workers::Stop;
use curvature::Bend;
use draft::Draft;
use ground::Ground;
use quilt::Quilt;
use rules::Rules;
use settings::{Elements, Settings};
use site::Site;
use sizing::Links;
use solid::Group;

/// No part is longer than this many resolutions where the size is larger than the resolution.
const LARGEST_SIZE: f64 = 16.0;
/// Within these multiples of L, the optimiser pursues the criteria's own lengths. Beyond, it scales them along.
const ON_SIZE: std::ops::RangeInclusive<f64> = 0.8..=1.25;

/// What all candidates of one part share.
pub struct Builtin {
    reference: Reference,
    criteria: Criteria,
    options: Options,
    ground: Ground,
    rules: Rules,
    bends: Vec<Bend>,
    links: Links,
    /// For solid elements, what is filled together; else empty.
    groups: Vec<Group>,
    /// For hexahedra in a sheet: the mesher of its mid-surface.
    sheet: Option<Box<Self>>,
}

impl Builtin {
    /// Fails if solid elements are wanted of a part that is open or crosses itself.
    pub fn new(reference: &Reference, criteria: &Criteria, options: &Options, stop: &Stop) -> Result<Self> {
        let strips = rules::ruled_strips(reference, options);
        let ground = Ground::new(reference, &rules::kept_edges(reference, &strips));
        stop.check()?;
        let (mut rules, bends) = (Rules::new(reference, &ground, &strips, options), curvature::bends(&ground));
        let (geometry, elements) = (&reference.geometry, Elements::of(options));
        ensure!(
            !elements.are_solid() || geometry.thickness().is_none(),
            Argument,
            "solid elements fill the part itself; read it without midsurface"
        );
        let mut groups = Vec::new();
        if elements.are_solid() {
            groups = solid::groups(&ground, &geometry.part, stop)?;
            rules.walls = walls::thicknesses(&ground, &geometry.part, stop)?;
        }
        let sheet =
            if elements == Elements::Hexes { Self::of_sheet(reference, criteria, options, stop)? } else { None };
        let (reference, criteria, options) = (reference.clone(), criteria.clone(), options.clone());
        Ok(Self { reference, criteria, options, rules, bends, links: Links::new(&ground), ground, groups, sheet })
    }

    fn check_count(&self, site: &Site) -> Result<()> {
        let (settings, geometry) = (site.settings, &self.reference.geometry);
        let unit_area = if settings.wants_quads() { 1.0 } else { 3f64.sqrt() / 4.0 };
        let elements_on = |triangle: u32| {
            let metrics = self.ground.triangles[triangle as usize].each(|node| site.sizes.metrics[node as usize]);
            let metric =
                site.with_field(Metric::between(&metrics, [1.0 / 3.0; 3]), &centroid(&self.ground.corners(triangle)));
            area_vector(&self.ground.corners(triangle).each(|corner| metric.apply(&corner))).norm() / unit_area
        };
        let (shells, size): (f64, _) =
            ((0..self.ground.triangles.len() as u32).map(elements_on).sum(), settings.factor * geometry.size());
        let inner = self
            .rules
            .field_sizes
            .iter()
            .copied()
            .reduce(f64::max)
            .map_or(size, |most| most * geometry.resolution() * settings.factor);
        let tets = shells.max(solid::TETS_IN_CUBE * geometry.summary().volume / inner.powi(3));
        let needed = match settings.elements {
            Elements::Tets => tets,
            Elements::Hexes => tets * 4.0 * 8f64.powi(self.options.integer(Key::HexSplits) as i32),
            _ => shells,
        };
        check_element_count(needed, size / settings.coarsening, &self.options)
    }

    /// Meshes the faces, and has `finish` make something of that. `asked` is a size for each node of the ground.
    fn with_surface<T>(
        &self,
        settings: &Settings,
        asked: &[f64],
        stop: &Stop,
        finish: impl FnOnce(&Quilt, Vec<Removed>) -> Result<T>,
    ) -> Result<T> {
        let (geometry, ground, rules) = (&self.reference.geometry, &self.ground, &self.rules);
        let clock = &mut Instant::now();
        let lines = &lines::choose(ground, rules, settings.line_gap);
        stop.check()?;
        let sizes = &sizing::sizes(ground, &self.bends, &self.links, lines, rules, asked, settings);
        let site = Site { ground, bends: &self.bends, rules, lines, sizes, settings, stop };
        self.check_count(&site)?;
        stop.lap("sizes", clock);

        stop.check()?;
        let mut draft = Draft::lay_out(site);
        draft.coarsen()?;
        let washers_laid = draft.lay_washers();
        stop.lap("scaffold", clock);
        if settings.wants_quads() {
            draft.weave()?;
            stop.lap("rows", clock);
        } else {
            draft.advance()?;
            draft.polish()?;
            stop.lap("front", clock);
        }

        let scale = if ON_SIZE.contains(&settings.factor) { 1.0 } else { settings.factor };
        let pricer = Pricer::new(&self.criteria, scale * self.target(), scale / geometry.resolution());
        let mut quilt = Quilt::new(draft, &pricer)?;
        quilt.optimise()?;
        stop.lap("optimiser", clock);
        let outcome = finish(&quilt, removed::list(&quilt, &self.reference, &washers_laid));
        stop.lap(if settings.elements.are_solid() { "filling" } else { "lifting" }, clock);
        outcome
    }

    /// L on the ground.
    fn target(&self) -> f64 {
        snap((self.reference.geometry.size() / self.reference.geometry.resolution()).min(LARGEST_SIZE))
    }

    /// `values` follows `PARAMETERS`.
    pub fn mesh(&self, values: &[f64], stop: &Stop) -> Result<Mesh> {
        let (geometry, settings) = (&self.reference.geometry, &Settings::new(values, self.target(), &self.options));
        if settings.elements.are_solid() {
            return self.mesh_solid(values, settings, stop);
        }
        let lift = |quilt: &Quilt, removed| {
            Ok(output::lift(quilt, geometry, self.options.integer(Key::Order) == 2)?.without(removed))
        };
        self.with_surface(settings, &self.rules.sizes, stop, lift)
    }
}
