//! The size or the metric that is asked for at each point of space, from the fields of background meshes.

use std::sync::Arc;

use super::gradation::{grade_lengths, grade_metrics};
use super::locate::{Locator, Place};
use crate::error::{Result, ensure, error, reserved};
use crate::math::tensor::{eigen, exponential};
use crate::math::{Bounds, Digest, Metric, NONE, Tensor, Vec3, show, simplex};
use crate::mesh::{Field, Mesh, SetKind};
use crate::options::{Key, Options};
use crate::workers::Stop;

/// The names of the fields that ask for sizes.
pub const SIZE: &str = "size";
pub const METRIC: &str = "metric";

const LENGTHS: std::ops::RangeInclusive<f64> = 1e-30..=1e30;
/// Beyond this ratio of its sizes, rounding would take the digits of a metric's largest.
const MOST_STRETCH: f64 = 1e6;
/// What is meshed may lie outside a background by this share of its diagonal.
const MOST_OVERHANG: f64 = 0.1;

pub fn size_from(size: f64) -> Result<f64> {
    ensure!(LENGTHS.contains(&size), Argument, "the size is {size:?}; it must be positive and finite");
    Ok(size)
}

/// From the entries xx, yy, xy; or xx, yy, zz, xy, yz, xz; or all four or nine.
pub fn metric_from(values: &[f64]) -> Result<Metric> {
    let flat = |xx: f64, xy, yx, yy: f64| Tensor::new(xx, xy, 0.0, yx, yy, 0.0, 0.0, 0.0, xx.min(yy));
    let tensor = match *values {
        [xx, yy, xy] => flat(xx, xy, xy, yy),
        [xx, xy, yx, yy] => flat(xx, xy, yx, yy),
        [xx, yy, zz, xy, yz, xz] => Tensor::new(xx, xy, xz, xy, yy, yz, xz, yz, zz),
        _ if values.len() == 9 => Tensor::from_row_slice(values),
        _ => return Err(error!(Argument, "the metric has {} components, not 3, 4, 6 or 9", values.len())),
    };
    ensure!(values.iter().all(|value| value.abs() <= 1e60), Argument, "the metric {values:?} is not finite");
    ensure!(
        (tensor - tensor.transpose()).amax() <= 1e-5 * tensor.amax(),
        Argument,
        "the metric {values:?} is not symmetric"
    );
    let tensor = 0.5 * (tensor + tensor.transpose());
    let squares = eigen(&tensor).0;
    ensure!(squares.min() >= 1e-60, Argument, "the metric {values:?} is not positive definite");
    let is_resolved = squares.max() <= MOST_STRETCH.powi(2) * squares.min();
    ensure!(is_resolved, Argument, "the metric {values:?} stretches by more than {MOST_STRETCH}");
    Ok(Metric::of_tensor(&tensor))
}

/// As xx, yy, zz, xy, yz and xz.
pub fn components_of(metric: &Metric) -> [f64; 6] {
    let tensor = metric.tensor();
    [(0, 0), (1, 1), (2, 2), (0, 1), (1, 2), (0, 2)].map(|entry| tensor[entry])
}

enum Values {
    Lengths(Vec<f64>),
    /// The logarithms of the metrics' roots.
    Logarithms(Vec<Tensor>),
}

/// One background, with its values at the nodes.
struct Layer {
    locator: Locator,
    values: Values,
}

fn checked<T>(mesh: &Mesh, field: &Field, read: impl Fn(&[f64]) -> Result<T>) -> Result<Vec<T>> {
    let mut all = reserved(mesh.nodes().len())?;
    for node in 0..mesh.nodes().len() {
        all.push(read(field.at(node)).map_err(|error| error.at(mesh.name_of(SetKind::Nodes, node)))?);
    }
    Ok(all)
}

impl Layer {
    fn new(mesh: &Mesh, rate: f64, stop: &Stop) -> Result<Self> {
        let named = |name: &str| mesh.field(name).ok().filter(|field| field.on == SetKind::Nodes);
        let length = |own: &[f64]| match *own {
            [size] => size_from(size),
            _ => Err(error!(Argument, "the size has {} components, not 1", own.len())),
        };
        let lengths = named(SIZE).map(|field| checked(mesh, field, length)).transpose()?;
        let metrics = named(METRIC).map(|field| checked(mesh, field, metric_from)).transpose()?;
        ensure!(
            lengths.is_some() || metrics.is_some(),
            Argument,
            "the mesh has no field {SIZE:?} or {METRIC:?} on its nodes"
        );
        let locator = Locator::new(mesh, |_| true)?;
        let mut metrics = metrics.unwrap_or_default();
        for (metric, &length) in metrics.iter_mut().zip(lengths.iter().flatten()) {
            *metric = metric.at_most(length);
        }
        if metrics.iter().all(|metric| metric.is_isotropic()) {
            let of_metrics = || metrics.iter().map(|metric| metric.length(&Vec3::x()).recip()).collect();
            let mut lengths = lengths.filter(|_| metrics.is_empty()).unwrap_or_else(of_metrics);
            grade_lengths(&locator, &mut lengths, rate, stop)?;
            return Ok(Self { locator, values: Values::Lengths(lengths) });
        }
        grade_metrics(&locator, &mut metrics, rate, stop)?;
        Ok(Self { locator, values: Values::Logarithms(metrics.iter().map(Metric::logarithm).collect()) })
    }

    fn at(&self, place: &Place) -> Metric {
        let corners = self.locator.cells[place.cell as usize];
        let shares = corners.iter().map(|&node| node as usize).zip(place.weights);
        match &self.values {
            Values::Lengths(all) => Metric::isotropic(shares.map(|(node, weight)| all[node] * weight.max(0.0)).sum()),
            Values::Logarithms(all) => {
                Metric::of_root(exponential(&shares.map(|(node, weight)| all[node] * weight).sum()))
            }
        }
    }
}

/// Where there are several backgrounds, an element must fit them all. Clones share their data.
#[derive(Clone, Default)]
pub struct Sizes(Vec<Arc<Layer>>);

impl Sizes {
    /// From a mesh's fields on the nodes, graded by the option `sizes.gradation`.
    pub fn of(mesh: &Mesh, options: &Options, stop: &Stop) -> Result<Self> {
        Ok(Self(vec![Layer::new(mesh, options.real(Key::SizesGradation), stop)?.into()]))
    }

    pub fn add(&mut self, other: Self) {
        self.0.extend(other.0);
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_isotropic(&self) -> bool {
        self.0.iter().all(|layer| matches!(layer.values, Values::Lengths(_)))
    }

    /// Outside a background its nearest point counts. `hint` serves the next call nearby, and begins as `NONE`.
    pub fn at(&self, point: &Vec3, hint: &mut u32) -> Metric {
        let place = self.0[0].locator.find(point, *hint);
        *hint = place.cell;
        let other = |layer: &Arc<Layer>| layer.at(&layer.locator.find(point, NONE));
        self.0[1..].iter().map(other).fold(self.0[0].at(&place), |all, own| all.lowered(&own, 0.0).unwrap_or(all))
    }

    /// The edge length of a regular tet as large as the one that is asked for.
    pub fn size_at(&self, point: &Vec3) -> f64 {
        self.at(point, &mut { NONE }).mean_size()
    }

    /// Fails if one of the points is so far from a background that it must be of something else.
    pub fn check_covers(&self, points: &[Vec3]) -> Result<()> {
        for locator in self.0.iter().map(|layer| &layer.locator) {
            let reach = MOST_OVERHANG * Bounds::of(points.iter().copied()).diagonal();
            let mut hint = NONE;
            for point in points.iter().step_by(points.len() / 2000 + 1) {
                let Place { cell, distance, .. } = locator.find(point, hint);
                ensure!(
                    distance <= reach,
                    Argument,
                    "the mesh of the sizes ends {distance:.3e} from the point {}; are its units and its place right?",
                    show(point)
                );
                hint = cell;
            }
        }
        Ok(())
    }

    /// About how many regular simplices of its kind a triangle or a tet holds.
    pub fn count_in(&self, corners: &[Vec3], hint: &mut u32) -> f64 {
        let metric = self.at(&simplex::centre(corners), hint);
        let mapped: smallvec::SmallVec<[Vec3; 4]> =
            corners.iter().map(|corner| metric.apply(&(corner - corners[0]))).collect();
        simplex::content(&mapped).abs() / simplex::unit_content(corners.len())
    }

    /// The backgrounds, with the fields as they were graded.
    pub fn backgrounds(&self) -> impl Iterator<Item = Result<Mesh>> {
        self.0.iter().map(|layer| {
            let mut mesh = Mesh::of_simplices(&layer.locator.points, &layer.locator.cells)?;
            let of_logarithm = |own: &Tensor| components_of(&Metric::of_root(exponential(own)));
            match &layer.values {
                Values::Lengths(all) => mesh.set_field(SIZE, SetKind::Nodes, 1, all.clone()),
                Values::Logarithms(all) => {
                    mesh.set_field(METRIC, SetKind::Nodes, 6, all.iter().flat_map(of_logarithm).collect())
                }
            }
            .map(|()| mesh)
        })
    }

    /// One for each background.
    pub fn digests(&self) -> impl Iterator<Item = Digest> {
        self.0.iter().map(|layer| {
            let cells = layer.locator.cells.iter().flat_map(|cell| cell.iter()).map(|&node| node.into());
            let digest = Digest::default().points(&layer.locator.points).wholes(cells);
            // In single precision, so that a last digit that another machine rounds otherwise hardly matters.
            let bits = |value: &f64| i64::from((*value as f32).to_bits());
            match &layer.values {
                Values::Lengths(all) => digest.wholes(all.iter().map(bits)),
                Values::Logarithms(all) => digest.wholes(all.iter().flatten().map(bits)),
            }
        })
    }
}
