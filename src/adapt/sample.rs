//! Makes a background mesh of a function for sizes, so that no worker has to call the host.

use std::collections::BinaryHeap;

use super::complex::Complex;
use super::fabric::{Cell, Class, Node, pair};
use crate::error::Result;
use crate::field::{METRIC, SIZE, components_of, metric_from, size_from};
use crate::math::tensor::exponential;
use crate::math::{Metric, Tensor, Vec3, show};
use crate::mesh::{Mesh, SetKind, Simplex};
use crate::options::{Key, Options};
use crate::workers::{Monitor, report};

/// An edge is split while the interpolated size in its middle is off by this share, down to this length in the metric.
const ACCURACY: f64 = 0.02;
const SHORTEST: f64 = 0.5;

/// What a function for sizes asks for at a point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Wanted {
    /// The length of edges in any direction.
    Size(f64),
    /// The tensor in which edges are to have length 1, as xx, yy, zz, xy, yz and xz.
    Metric([f64; 6]),
}

/// `points` and `cells` cover the part.
pub fn sample(
    points: &[Vec3],
    cells: &[Simplex],
    function: &mut dyn FnMut([f64; 3]) -> Result<Wanted>,
    options: &Options,
    monitor: &mut dyn Monitor,
) -> Result<Mesh> {
    let mut calls = 0;
    let mut ask = |point: Vec3| {
        calls += 1;
        (calls % 512 == 1).then(|| report(monitor, "sampling the sizes", 0, 1)).transpose()?;
        let metric = function(point.into()).and_then(|wanted| match wanted {
            Wanted::Size(size) => size_from(size).map(Metric::isotropic),
            Wanted::Metric(entries) => metric_from(&entries),
        });
        metric
            .map(|own| (own, own.logarithm()))
            .map_err(|error| error.at(format_args!("at the point {}", show(&point))))
    };
    let mut values: Vec<(Metric, Tensor)> = points.iter().map(|&point| ask(point)).collect::<Result<_>>()?;
    let (nodes, class) =
        (points.iter().map(|&point| Node::new(point)).collect(), Class { is_element: true, ..Class::default() });
    let mut complex = Complex::new(nodes, vec![class], cells.iter().map(|&nodes| Cell { nodes, tag: 0 }));
    let entry =
        |complex: &Complex, [a, b]: [u32; 2]| ((complex.point(a) - complex.point(b)).norm().to_bits(), pair([a, b]));
    let mut pending: BinaryHeap<_> = complex.edges(|_| true).map(|edge| entry(&complex, edge)).collect();
    while let Some((_, edge @ [a, b])) = pending.pop() {
        let (ends, chord) = (edge.map(|end| values[end as usize]), complex.point(b) - complex.point(a));
        let middle = ask(complex.point(a) + 0.5 * chord)?;
        let guess = match ends.iter().all(|end| end.0.is_isotropic()) {
            true => Metric::isotropic(0.5 * (ends[0].0.mean_size() + ends[1].0.mean_size())),
            false => Metric::of_root(exponential(&(0.5 * (ends[0].1 + ends[1].1)))),
        };
        let is_off = guess.lowered(&middle.0, ACCURACY).or(middle.0.lowered(&guess, ACCURACY)).is_some();
        if is_off && [ends[0].0, ends[1].0, middle.0].iter().any(|metric| metric.length(&chord) > SHORTEST) {
            let node = complex.split(edge);
            values.push(middle);
            pending.extend(complex.link(&[node]).into_iter().map(|other| entry(&complex, [node, other])));
            complex.check_count(options.integer(Key::ElementLimit) as usize)?;
        }
    }
    let points: Vec<Vec3> = complex.nodes.iter().map(|node| node.point).collect();
    let mut mesh = Mesh::of_simplices(&points, &complex.cells().map(|cell| cell.nodes).collect::<Vec<_>>())?;
    match values.iter().all(|value| value.0.is_isotropic()) {
        true => mesh.set_field(SIZE, SetKind::Nodes, 1, values.iter().map(|value| value.0.mean_size()).collect()),
        false => {
            mesh.set_field(METRIC, SetKind::Nodes, 6, values.iter().flat_map(|value| components_of(&value.0)).collect())
        }
    }
    .map(|()| mesh)
}
