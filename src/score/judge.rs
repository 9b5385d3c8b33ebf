//! All that elements are judged by: the criteria at one size, and perhaps the part.

use std::sync::Arc;

use super::criteria::Criteria;
use super::elements::Gauges;
use super::fidelity::Prober;
use super::measures::Formula;
use crate::field::Sizes;
use crate::geometry::Part;
use crate::math::Vec3;
use crate::options::Options;
use crate::reference::Reference;

/// What a mesh should lie on.
pub struct Ground {
    pub part: Arc<Part>,
    /// The centres and radii of the holes that are closed.
    pub holes: Vec<(Vec3, f64)>,
}

impl Ground {
    pub fn of(reference: &Reference) -> Self {
        let holes = reference.closed_holes.iter().map(|hole| (hole.centre, hole.radius)).collect();
        Self { part: reference.geometry.part.clone(), holes }
    }
}

pub struct Judge {
    pub(super) gauges: Gauges,
    pub size: f64,
    pub options: Options,
    pub ground: Option<Ground>,
}

impl std::fmt::Debug for Judge {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Judge").field("size", &self.size).finish_non_exhaustive()
    }
}

impl Judge {
    /// Without a ground, the criteria that need a part are left out.
    pub fn new(criteria: &Criteria, size: f64, sizes: &Sizes, options: &Options, ground: Option<Ground>) -> Self {
        let mut criteria = criteria.clone();
        criteria.list.retain(|own| ground.is_some() || !matches!(own.measure.formula, Formula::ChordDeviation));
        Self { gauges: Gauges::new(&criteria, size, sizes, options), size, options: options.clone(), ground }
    }

    /// From a point to the part; 0 without one.
    pub(super) fn distance(&self) -> impl FnMut(&Vec3) -> f64 {
        let mut prober = self.ground.as_ref().map(|ground| Prober::new(&ground.part));
        move |point| prober.as_mut().map_or(0.0, |prober| prober.distance(point))
    }
}
