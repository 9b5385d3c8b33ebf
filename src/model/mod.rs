//! A solid modeller for hosts that have no kernel.

mod track;

mod segment;

mod profile;

mod region;
mod sheet;

mod primitive;

mod patch;
mod tree;

mod carrier;
mod euler;

mod assemble;
mod boolean;

mod brep;
mod shapes;

pub use euler::Counts;
pub use profile::Profile;
pub use tree::Operation;

use nalgebra::Matrix3;

use crate::error::{Result, ensure};
use crate::geometry::{Bodies, Geometry};
use crate::math::{Motion, Vec3, is_usable};
use crate::options::Options;
use crate::workers::Monitor;
use brep::Brep;
use primitive::Primitive;
use tree::CsgTree;

/// How many primitives a model may have.
const MOST_PRIMITIVES: usize = 2000;
/// How many lines, arcs and splines their profiles may have together.
const MOST_SEGMENTS: usize = 20_000;

/// A solid or a set of sheets, as a tree of primitives and Boolean operations. A method that fails changes nothing.
#[derive(Clone)]
pub struct Model(CsgTree);

/// Where a point lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Location {
    /// Not in the solid.
    Outside,
    /// On its boundary, to within about 1e-7 of the model's diagonal.
    Boundary,
    /// In its material.
    Inside,
}

impl std::fmt::Debug for Model {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Model").field("primitives", &self.0.leaves.len()).finish_non_exhaustive()
    }
}

fn check_length(name: &str, length: f64) -> Result<()> {
    ensure!((1e-30..=1e30).contains(&length), Argument, "the {name} is {length}; it must be positive and finite");
    Ok(())
}

fn vector(name: &str, coordinates: [f64; 3]) -> Result<Vec3> {
    ensure!(is_usable(&coordinates), Argument, "the {name} {coordinates:?} is not finite");
    Ok(coordinates.into())
}

fn direction(name: &str, coordinates: [f64; 3]) -> Result<Vec3> {
    let way = vector(name, coordinates)?;
    ensure!(way.norm() >= 1e-30, Argument, "the {name} {coordinates:?} has no length");
    Ok(way)
}

impl Model {
    /// Combines it with another. Sheets can be united with sheets, and intersected with or cut by solids.
    pub fn combine(&mut self, operation: Operation, other: &Self) -> Result<&mut Self> {
        let is_allowed = match (operation, self.0.is_sheet(), other.0.is_sheet()) {
            (Operation::Union, first, second) => first == second,
            (Operation::Intersection, first, second) => !(first && second),
            (Operation::Difference, _, second) => !second,
        };
        ensure!(is_allowed, Argument, "a sheet can only be united with sheets, and intersected with or cut by solids");
        let leaves = || self.0.leaves.iter().chain(&other.0.leaves);
        ensure!(
            leaves().count() <= MOST_PRIMITIVES
                && leaves().map(|leaf| leaf.region.segments.len()).sum::<usize>() <= MOST_SEGMENTS,
            Limit,
            "a model may have {MOST_PRIMITIVES} primitives, with {MOST_SEGMENTS} segments in their profiles"
        );
        self.0.leaves.extend_from_slice(&other.0.leaves);
        self.0.steps.extend(other.0.steps.iter().copied().chain([Some(operation)]));
        Ok(self)
    }

    fn moved(&mut self, motion: &Motion) -> Result<&mut Self> {
        let moved = |leaf: &Primitive| Primitive::new(leaf.sweep.clone(), leaf.region.clone(), leaf.place.then(motion));
        self.0.leaves = self.0.leaves.iter().map(moved).collect::<Result<_>>()?;
        Ok(self)
    }

    /// Shifts it.
    pub fn translate(&mut self, by: [f64; 3]) -> Result<&mut Self> {
        self.moved(&Motion::translation(vector("translation", by)?))
    }

    /// Turns it about an axis through a point, by the right-hand rule.
    pub fn rotate(&mut self, point: [f64; 3], axis: [f64; 3], degrees: f64) -> Result<&mut Self> {
        ensure!(is_usable(&[degrees]), Argument, "the angle {degrees} is not finite");
        self.moved(
            &Motion::rotation(vector("point", point)?, direction("axis", axis)?, degrees).expect("it has a length"),
        )
    }

    /// Scales it about the origin, by a factor for each axis.
    pub fn scale(&mut self, factors: [f64; 3]) -> Result<&mut Self> {
        self.moved(&Motion::scaling(vector("scaling", factors)?))
    }

    /// Reflects it in the plane through a point with that normal.
    pub fn mirror(&mut self, point: [f64; 3], normal: [f64; 3]) -> Result<&mut Self> {
        self.moved(&Motion::reflection(vector("point", point)?, direction("normal", normal)?).expect("it has a length"))
    }

    /// Maps the origin to the first of four vectors, and the unit vectors of x, y and z to the others.
    pub fn transform(&mut self, origin: [f64; 3], axes: [[f64; 3]; 3]) -> Result<&mut Self> {
        let columns = [vector("axis", axes[0])?, vector("axis", axes[1])?, vector("axis", axes[2])?];
        self.moved(&Motion::new(Matrix3::from_columns(&columns), vector("origin", origin)?))
    }

    fn check_solid(&self) -> Result<()> {
        ensure!(!self.0.is_sheet(), Argument, "the model is made of sheets, and no solid");
        Ok(())
    }

    /// Where a point lies. Its surroundings decide, so a face between two united solids is inside.
    pub fn classify(&self, point: [f64; 3]) -> Result<Location> {
        const AROUND: usize = 100;
        self.check_solid()?;
        let (point, tolerance) = (vector("point", point)?, self.0.tolerance());
        // A spiral over the sphere, and the axes, along which an apex is reached.
        let spiral = (0..AROUND).map(|index| {
            let z = (2.0 * index as f64 + 1.0) / AROUND as f64 - 1.0;
            let (sin, cos) = (2.399_963 * index as f64 + 0.3).sin_cos();
            Vec3::new((1.0 - z * z).sqrt() * cos, (1.0 - z * z).sqrt() * sin, z)
        });
        let pointed = self.0.leaves.iter().filter(|leaf| leaf.poles().any(|pole| (pole - point).norm() <= tolerance));
        let axes = pointed.map(|leaf| (leaf.place.linear() * Vec3::new(1e-3, 2e-3, 1.0)).normalize());
        let mut around =
            spiral.chain(axes.flat_map(|axis| [axis, -axis])).map(|way| self.0.contains(&(point + way * tolerance)));
        let first = around.next() == Some(true);
        Ok(match (around.all(|is_in| is_in == first), first) {
            (false, _) => Location::Boundary,
            (true, false) => Location::Outside,
            (true, true) => Location::Inside,
        })
    }

    /// The counts of a solid's B-Rep. All are 0 if nothing is left of it.
    pub fn counts(&self, monitor: &mut dyn Monitor) -> Result<Counts> {
        self.check_solid()?;
        Ok(boolean::evaluate(&self.0, monitor, Brep::new)?.counts)
    }
}

impl Geometry {
    /// Evaluates a model. Each piece is a body, and sheets are sewn where their edges meet.
    pub fn from_model(model: &Model, options: &Options, monitor: &mut dyn Monitor) -> Result<Self> {
        let brep = boolean::evaluate(&model.0, monitor, Brep::new)?;
        ensure!(brep.counts.faces > 0, Geometry, "the model is empty: its operations leave nothing");
        Self::read(&brep, Bodies::Shells, options, monitor)
    }
}
