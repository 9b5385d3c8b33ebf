//! Estimates the error of a solution by recovery, and derives the sizes that spread it evenly.

use rustc_hash::FxHashMap;

use super::finish::ERROR;
use super::remesh::usual_size;
use crate::error::{Result, ensure, error};
use crate::field::{METRIC, SIZE, Sizes, components_of};
use crate::math::tensor::{composed, eigen, mapped};
use crate::math::{Metric, NONE, Tensor, Vec3, simplex};
use crate::mesh::{Field, Mesh, SetKind, Simplex, neighbours};
use crate::options::{Key, Options};
use crate::workers::{Monitor, Stop, on_worker};

/// One step makes a size at most this many times as small, or as large. An estimate says little beyond.
const MOST_CHANGE: [f64; 2] = [16.0, 4.0];
/// Remeshing makes this many triangles, and tetrahedra, where one regular one would fit.
const PACKING: [f64; 2] = [1.08, 1.27];
/// Grading adds elements. Sizes are scaled up at most so often, until the count is within this factor of the limit.
const RECOUNTS: (usize, f64) = (3, 1.03);
/// An error below this share of the solution is rounding.
const NOISE: f64 = 1e-11;

/// How large the error of a solution is.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The root of the integral of its square: that of the gradient, or with the Hessian that of the values.
    pub error: f64,
    /// As a share of the same norm of the solution.
    pub relative: f64,
    /// About how many triangles or tetrahedra the new sizes need.
    pub elements: usize,
}

/// The simplices of a mesh. A node between parts has a slot for each, since a gradient may jump there.
struct Pieces {
    cells: Vec<Simplex>,
    elements: Vec<u32>,
    contents: Vec<f64>,
    slopes: Vec<[Vec3; 4]>,
    /// For each slot, its node and its share of the contents.
    nodes: Vec<u32>,
    shares: Vec<f64>,
    dimension: f64,
}

impl Pieces {
    fn of(mesh: &Mesh, stop: &Stop) -> Result<Self> {
        let is_solid = mesh.has_solids();
        let (mut cells, elements) = mesh.all_simplices(|shape| shape.is_solid() == is_solid)?;
        ensure!(!cells.is_empty(), Argument, "the mesh has no elements");
        let (mut slots, mut nodes, mut shares, mut contents, mut slopes) =
            (FxHashMap::default(), Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (cell, element) in cells.iter_mut().zip(elements.iter().map(|&own| own as usize)) {
            stop.check()?;
            let corners = cell.points(|node| mesh.point(node));
            let flat = || error!(Geometry, "{} is flat", mesh.name_of(SetKind::Elements, element));
            slopes.push(simplex::slopes(&corners).ok_or_else(flat)?);
            contents.push(simplex::content(&corners).abs());
            let slot = |&node: &u32| {
                let slot = *slots.entry((node, mesh.element_part(element))).or_insert(nodes.len());
                nodes.resize(nodes.len().max(slot + 1), node);
                shares.resize(nodes.len(), 0.0);
                shares[slot] += contents[contents.len() - 1] / corners.len() as f64;
                slot as u32
            };
            *cell = Simplex::of(&cell.iter().map(slot).collect::<smallvec::SmallVec<[u32; 4]>>());
        }
        Ok(Self { cells, elements, contents, slopes, nodes, shares, dimension: if is_solid { 3.0 } else { 2.0 } })
    }

    fn corners(&self, cell: usize) -> impl Iterator<Item = usize> + Clone {
        self.cells[cell].iter().map(|&slot| slot as usize)
    }

    fn gradient(&self, cell: usize, value: impl Fn(usize) -> f64) -> Vec3 {
        let first = value(self.cells[cell][0] as usize);
        self.corners(cell).zip(self.slopes[cell]).map(|(slot, slope)| slope * (value(slot) - first)).sum()
    }

    /// At each slot, the mean over its cells by their contents.
    fn recovered<T>(&self, zero: T, of_cell: impl Fn(usize) -> T) -> Vec<T>
    where
        T: Copy + std::ops::AddAssign + std::ops::Mul<f64, Output = T>,
    {
        let mut means = vec![zero; self.nodes.len()];
        for cell in 0..self.cells.len() {
            let share = of_cell(cell) * (self.contents[cell] / (self.dimension + 1.0));
            self.corners(cell).for_each(|slot| means[slot] += share * self.shares[slot].recip());
        }
        means
    }

    /// Of the square of what is linear between the corners.
    fn integral(&self, cell: usize, value: impl Fn(usize) -> Vec3) -> f64 {
        let (squares, sum) = self
            .corners(cell)
            .map(value)
            .fold((0.0, Vec3::zeros()), |all, own| (all.0 + own.norm_squared(), all.1 + own));
        self.contents[cell] * (squares + sum.norm_squared()) / ((self.dimension + 1.0) * (self.dimension + 2.0))
    }

    /// Recovery is one-sided at a border, so each slot there takes the mean of the inner ones beside it.
    fn mend_borders(&self, tensors: &mut [Tensor], beyond: &[[u32; 4]]) {
        let mut is_known = vec![true; tensors.len()];
        for (cell, corner) in
            (0..self.cells.len()).flat_map(|cell| (0..self.cells[cell].len()).map(move |corner| (cell, corner)))
        {
            if beyond[cell][corner] == NONE {
                self.cells[cell].side(corner).iter().for_each(|&slot| is_known[slot as usize] = false);
            }
        }
        for _ in 0..2 {
            let mut sums: FxHashMap<usize, (Tensor, f64)> = FxHashMap::default();
            for [to, from] in self
                .cells
                .iter()
                .flat_map(|cell| cell.edges())
                .flat_map(|[a, b]| [[a as usize, b as usize], [b as usize, a as usize]])
            {
                if !is_known[to] && is_known[from] {
                    let sum = sums.entry(to).or_default();
                    *sum = (sum.0 + tensors[from], sum.1 + 1.0);
                }
            }
            sums.into_iter().for_each(|(slot, (sum, count))| (tensors[slot], is_known[slot]) = (sum / count, true));
        }
    }
}

/// For each cell the squared error, and for the whole the squared norm of the solution.
struct Errors {
    cells: Vec<f64>,
    norm: f64,
    /// For each slot, the Hessians of all components, made positive and summed; or none.
    hessians: Vec<Tensor>,
}

fn errors(mesh: &Mesh, pieces: &Pieces, field: &Field, by_hessian: bool, stop: &Stop) -> Result<Errors> {
    let (cells, beyond) = (0..pieces.cells.len(), if by_hessian { neighbours(&pieces.cells)? } else { Vec::new() });
    let hessians = vec![Tensor::zeros(); if by_hessian { pieces.nodes.len() } else { 0 }];
    let mut errors = Errors { cells: vec![0.0; cells.len()], norm: 0.0, hessians };
    for component in 0..field.components {
        stop.check()?;
        let of_element = |cell: usize| field.at(pieces.elements[cell] as usize)[component];
        let values = match field.on {
            SetKind::Nodes => pieces.nodes.iter().map(|&node| field.at(node as usize)[component]).collect(),
            SetKind::Elements => pieces.recovered(0.0, of_element),
        };
        // Values on elements, such as stresses, already are a gradient.
        let gradient = |cell: usize| match field.on {
            SetKind::Elements if !by_hessian => Vec3::x() * of_element(cell),
            _ => pieces.gradient(cell, |slot| values[slot]),
        };
        let smooth = pieces.recovered(Vec3::zeros(), gradient);
        if !by_hessian {
            for (cell, own) in cells.clone().map(|cell| (cell, gradient(cell))) {
                errors.cells[cell] += pieces.integral(cell, |slot| smooth[slot] - own);
                errors.norm += pieces.contents[cell] * own.norm_squared();
            }
            continue;
        }
        let second =
            |cell: usize| Tensor::from_columns(&[0, 1, 2].map(|axis| pieces.gradient(cell, |slot| smooth[slot][axis])));
        let mut hessians = pieces.recovered(Tensor::zeros(), second);
        pieces.mend_borders(&mut hessians, &beyond);
        for (sum, own) in errors.hessians.iter_mut().zip(hessians) {
            stop.check()?;
            *sum += mapped(&(0.5 * (own + own.transpose())), f64::abs);
        }
        errors.norm += cells.clone().map(|cell| pieces.integral(cell, |slot| Vec3::x() * values[slot])).sum::<f64>();
    }
    for cell in cells.filter(|_| by_hessian) {
        let hessian = pieces.corners(cell).map(|slot| errors.hessians[slot]).sum::<Tensor>() / (pieces.dimension + 1.0);
        let edges = pieces.cells[cell]
            .edges()
            .map(|ends| ends.map(|slot| mesh.point(pieces.nodes[slot as usize])))
            .map(|[a, b]| b - a);
        let mean = edges.map(|edge| edge.dot(&(hessian * edge))).sum::<f64>()
            / (2.0 * (pieces.dimension + 1.0) * (pieces.dimension + 2.0));
        errors.cells[cell] = pieces.contents[cell] * mean * mean;
    }
    Ok(errors)
}

/// What a slot asks for at the scale 1, and what bounds that at any other.
struct Demand {
    /// Ascending, on the columns of `axes`.
    sizes: Vec3,
    axes: Tensor,
    bounds: [f64; 2],
    /// The error in a unit of content for sizes of 1: of the gradient, or the Hessian's eigenvalues.
    rates: Vec3,
}

impl Demand {
    fn at(&self, scale: f64, stretch: f64) -> Vec3 {
        let sizes = self.sizes.map(|size| (scale * size).clamp(self.bounds[0], self.bounds[1]));
        sizes.map(|size| size.min(stretch * sizes.x))
    }
}

fn demands(mesh: &Mesh, pieces: &Pieces, errors: &Errors, options: &Options) -> Result<Vec<Demand>> {
    let (dimension, size) = (pieces.dimension, usual_size(mesh));
    let largest = options.real_or_auto(Key::AdaptMaxSize).unwrap_or(12.5 * size);
    let least = options.real_or_auto(Key::AdaptMinSize).unwrap_or((5e-7 * size).min(largest));
    ensure!(least <= largest, Argument, "adapt.min_size is {least}, above the largest size of {largest}");
    let length =
        |cell: usize| (pieces.contents[cell] / simplex::unit_content(dimension as usize + 1)).powf(dimension.recip());
    let lengths = pieces.recovered(0.0, length);
    let densities = pieces.recovered(0.0, |cell| errors.cells[cell] / (pieces.contents[cell] * length(cell).powi(2)));
    let outer = |cell: usize| crate::math::unit(pieces.slopes[cell][1].cross(&pieces.slopes[cell][2]));
    let normals = pieces.recovered(Tensor::zeros(), |cell| outer(cell) * outer(cell).transpose() * (3.0 - dimension));
    let demand = |slot: usize| {
        let Some(hessian) = errors.hessians.get(slot) else {
            let bounds =
                [lengths[slot] / MOST_CHANGE[0], lengths[slot] * MOST_CHANGE[1]].map(|own| own.clamp(least, largest));
            let sizes = Vec3::repeat(densities[slot].powf(-1.0 / (2.0 + dimension)));
            return Demand { sizes, axes: Tensor::identity(), bounds, rates: Vec3::repeat(densities[slot]) };
        };
        // A surface has no curvature of the solution along its normal, whose axis must come last.
        let across = mapped(&normals[slot], |share| f64::from(share > 0.5));
        let within = (Tensor::identity() - across) * hessian * (Tensor::identity() - across);
        let (values, axes) = eigen(&(within - across * within.trace().max(f64::MIN_POSITIVE)));
        let mut order = [0, 1, 2];
        order.sort_by(|&a, &b| values[b].total_cmp(&values[a]));
        let floor = (values.max() / options.real(Key::AdaptStretch).powi(2)).max(1e-90);
        let mut rates = Vec3::from(order.map(|axis| values[axis].max(floor)));
        rates.z = rates[dimension as usize - 1];
        // This share of each makes the error least in the L2 norm.
        let share = rates.iter().take(dimension as usize).product::<f64>().powf(-1.0 / (4.0 + dimension));
        let axes = Tensor::from_columns(&order.map(|axis| Vec3::from(axes.column(axis))));
        Demand { sizes: rates.map(|rate| (share * rate).sqrt().recip()), axes, bounds: [least, largest], rates }
    };
    Ok((0..pieces.nodes.len()).map(demand).collect())
}

/// The number of elements and the squared error to be expected at a scale.
fn forecast(pieces: &Pieces, demands: &[Demand], scale: f64, by_hessian: bool, stretch: f64) -> [f64; 2] {
    let (count, mut sums) = (pieces.dimension as usize, [0.0; 2]);
    for (demand, share) in demands.iter().zip(&pieces.shares) {
        let sizes = demand.at(scale, stretch);
        let along: f64 = (0..count).map(|axis| demand.rates[axis] * sizes[axis] * sizes[axis]).sum();
        sums[0] +=
            PACKING[count - 2] * share / (simplex::unit_content(count + 1) * sizes.iter().take(count).product::<f64>());
        sums[1] += share
            * if by_hessian { (along / (4.0 * (pieces.dimension + 2.0))).powi(2) } else { along / pieces.dimension };
    }
    sums
}

/// The field `size` or `metric` for the demands at a scale.
fn sizes_at(mesh: &Mesh, pieces: &Pieces, demands: &[Demand], scale: f64, options: &Options) -> Field {
    let (mut metrics, stretch) = (vec![None::<Metric>; mesh.nodes().len()], options.real(Key::AdaptStretch));
    for (demand, &node) in demands.iter().zip(&pieces.nodes) {
        let own = Metric::of_root(composed(&demand.at(scale, stretch).map(f64::recip), &demand.axes));
        metrics[node as usize] = Some(metrics[node as usize].and_then(|other| own.lowered(&other, 0.0)).unwrap_or(own));
    }
    // A node that is no corner is asked for nothing.
    let metrics = metrics.into_iter().map(|own| own.unwrap_or(Metric::isotropic(demands[0].bounds[1])));
    let (name, components, values) = match options.choice(Key::AdaptEstimator) {
        "hessian" => (METRIC, 6, metrics.flat_map(|own| components_of(&own)).collect()),
        _ => (SIZE, 1, metrics.map(|own| own.mean_size()).collect()),
    };
    Field { name: name.into(), on: SetKind::Nodes, components, values }
}

/// How many elements remeshing will make to a field, once that is graded.
fn graded_count(mesh: &Mesh, pieces: &Pieces, field: &Field, options: &Options, stop: &Stop) -> Result<f64> {
    let points: Vec<Vec3> = mesh.nodes().iter().map(|&node| node.into()).collect();
    let cells = mesh.all_simplices(|shape| shape.is_solid() == (pieces.dimension > 2.0))?.0;
    let mut background = Mesh::of_simplices(&points, &cells)?;
    background.set_field(&field.name, field.on, field.components, field.values.clone())?;
    let (sizes, mut count) = (Sizes::of(&background, options, stop)?, 0.0);
    for (cell, mut hint) in cells.iter().zip(0..) {
        stop.check()?;
        count += sizes.count_in(&cell.points(|node| mesh.point(node)), &mut hint);
    }
    Ok(PACKING[pieces.dimension as usize - 2] * count)
}

/// Also returns the error of each element, and the new sizes.
fn estimate(mesh: &Mesh, field: &Field, options: &Options, stop: &Stop) -> Result<(Estimate, Vec<f64>, Field)> {
    field.check_finite(mesh)?;
    let (by_hessian, stretch) = (options.choice(Key::AdaptEstimator) == "hessian", options.real(Key::AdaptStretch));
    let pieces = Pieces::of(mesh, stop)?;
    let mut errors = errors(mesh, &pieces, field, by_hessian, stop)?;
    if errors.cells.iter().sum::<f64>() <= NOISE * NOISE * errors.norm {
        errors.cells.fill(0.0);
        errors.hessians.fill(Tensor::zeros());
    }
    let (squared, demands) = (errors.cells.iter().sum::<f64>(), demands(mesh, &pieces, &errors, options)?);
    let most_elements = Some(options.integer(Key::AdaptElements) as f64).filter(|&count| count > 0.0);
    let wanted = options.real_or_auto(Key::AdaptError).map(|share| share * share * errors.norm);
    let wanted = wanted.or(most_elements.is_none().then_some(0.25 * squared));
    let mut exponents = [-300.0, 300.0];
    for _ in 0..48 {
        stop.check()?;
        let middle: f64 = 0.5 * (exponents[0] + exponents[1]);
        let [count, error] = forecast(&pieces, &demands, middle.exp(), by_hessian, stretch);
        let is_too_fine = most_elements.is_some_and(|most| count > most)
            || wanted.is_some_and(|wanted| error <= wanted || squared == 0.0);
        exponents[usize::from(!is_too_fine)] = middle;
    }
    let sized = |scale: f64| {
        let sizes = sizes_at(mesh, &pieces, &demands, scale, options);
        graded_count(mesh, &pieces, &sizes, options, stop).map(|count| (sizes, count))
    };
    let mut scale = exponents[1].exp();
    let (mut sizes, mut count) = sized(scale)?;
    for _ in 0..RECOUNTS.0 {
        let Some(most) = most_elements.filter(|most| count > RECOUNTS.1 * most) else { break };
        scale *= (count / most).powf(pieces.dimension.recip());
        (sizes, count) = sized(scale)?;
    }
    let mut of_elements = vec![0.0; mesh.elements().len()];
    pieces.elements.iter().zip(&errors.cells).for_each(|(&element, error)| of_elements[element as usize] += error);
    let elements = count.round() as usize;
    let relative = if squared > 0.0 { (squared / errors.norm).sqrt() } else { 0.0 };
    Ok((
        Estimate { error: squared.sqrt(), relative, elements },
        of_elements.into_iter().map(f64::sqrt).collect(),
        sizes,
    ))
}

impl Mesh {
    /// Estimates the error of the solution in a field, under the options `adapt.*`. Sets the field `error` on the elements,
    /// and on the nodes the `size` or the `metric` that [`Mesh::remesh`] takes, in place of both.
    pub fn estimate(&mut self, field: &str, options: &Options, monitor: &mut dyn Monitor) -> Result<Estimate> {
        let (estimate, errors, sizes) =
            on_worker("estimating the error", monitor, |stop| estimate(self, self.field(field)?, options, stop))?;
        self.retain_fields(|own| own.on == SetKind::Elements || ![SIZE, METRIC].contains(&&*own.name));
        self.set_field(ERROR, SetKind::Elements, 1, errors)?;
        self.set_field(&sizes.name, sizes.on, sizes.components, sizes.values).map(|()| estimate)
    }
}
