//! The shape functions of the elements: isoparametric, and for second order those of the serendipity family.

use smallvec::{SmallVec, smallvec};

use super::{Mesh, Nodes, Shape};
use crate::math::{Tensor, Vec3, simplex};

/// Gauss's rule of three points on the interval from 0 to 1.
const GAUSS: [(f64, f64); 3] =
    [(0.112_701_665_379_258_3, 5.0 / 18.0), (0.5, 8.0 / 18.0), (0.887_298_334_620_741_7, 5.0 / 18.0)];

/// At a place of the unit cube, which collapses onto the shapes with triangles.
fn corner_weights(shape: Shape, place: &Vec3) -> Nodes<f64> {
    let [x, y, z] = (*place).into();
    let base: SmallVec<[f64; 4]> = match shape.first_order() {
        Shape::Tri3 | Shape::Tet4 | Shape::Wedge6 => smallvec![(1.0 - x) * (1.0 - y), x * (1.0 - y), y],
        _ => smallvec![(1.0 - x) * (1.0 - y), x * (1.0 - y), x * y, (1.0 - x) * y],
    };
    let times = |factor: f64| base.iter().map(move |weight| weight * factor);
    match shape.corner_count() - base.len() {
        0 => times(1.0).collect(),
        1 => times(1.0 - z).chain([z]).collect(),
        _ => times(1.0 - z).chain(times(z)).collect(),
    }
}

/// The weights of all nodes, from those that the corners would have in first order.
fn with_middles(shape: Shape, corners: &[f64]) -> Nodes<f64> {
    let mut weights = Nodes::from_slice(corners);
    for [a, b] in shape.edges().iter().filter(|_| shape.is_second_order()).map(|edge| edge.map(usize::from)) {
        let own = corners[a] + corners[b];
        // What the product of the two weights holds twice, though it does not change along the edge.
        let across = match shape {
            Shape::Tri6 | Shape::Tet10 => 1.0,
            Shape::Wedge15 if a / 3 == b / 3 => corners[a / 3 * 3..][..3].iter().sum(),
            Shape::Pyramid13 if b == 4 => 1.0,
            Shape::Pyramid13 => own / (1.0 - corners[4]),
            _ => own,
        };
        let middle = if across.abs() > 1e-12 { 4.0 * corners[a] * corners[b] / across } else { 0.0 };
        weights[a] -= 0.5 * middle;
        weights[b] -= 0.5 * middle;
        weights.push(middle);
    }
    weights
}

impl Mesh {
    fn weighted(&self, nodes: &[u32], weights: &[f64]) -> Vec3 {
        nodes.iter().zip(weights).map(|(&node, &weight)| (self.point(node) - self.point(nodes[0])) * weight).sum()
    }

    /// The derivatives of an element's points by the place in the cube. A shell has its unit normal as the third.
    fn frame(&self, element: usize, place: &Vec3) -> Tensor {
        let own = self.element(element);
        let at = |place: Vec3| self.weighted(own.nodes, &with_middles(own.shape, &corner_weights(own.shape, &place)));
        // Central differences are exact for these polynomials.
        let along = |axis: usize| (at(place + Vec3::ith(axis, 0.0625)) - at(place - Vec3::ith(axis, 0.0625))) * 8.0;
        let [x, y] = [0, 1].map(along);
        Tensor::from_columns(&[x, y, if own.shape.is_solid() { along(2) } else { crate::math::unit(x.cross(&y)) }])
    }

    /// For each node of an element, the integral of its shape function.
    pub(crate) fn node_shares(&self, element: usize) -> Nodes<f64> {
        let own = self.element(element);
        if matches!(own.shape, Shape::Tri3 | Shape::Tet4) {
            return smallvec![simplex::content(&self.corners(element)).abs() / own.nodes.len() as f64; own.nodes.len()];
        }
        let (mut shares, heights) =
            (smallvec![0.0; own.nodes.len()], if own.shape.is_solid() { &GAUSS[..] } else { &[(0.5, 1.0)] });
        for (&(z, w), ((x, u), (y, v))) in
            heights.iter().flat_map(|z| (0..9).map(move |i| (z, (GAUSS[i / 3], GAUSS[i % 3]))))
        {
            let place = Vec3::new(x, y, z);
            let content = u * v * w * self.frame(element, &place).determinant().abs();
            let weights = with_middles(own.shape, &corner_weights(own.shape, &place));
            shares.iter_mut().zip(weights).for_each(|(share, weight): (&mut f64, f64)| *share += content * weight);
        }
        shares
    }

    /// By Newton's method; `None` if that does not end in or near the element.
    fn place_in(&self, element: usize, point: &Vec3) -> Option<Nodes<f64>> {
        let (own, mut place) = (self.element(element), Vec3::repeat(0.4));
        let weights = |place: &Vec3| with_middles(own.shape, &corner_weights(own.shape, place));
        for _ in 0..20 {
            let miss = point - self.point(own.nodes[0]) - self.weighted(own.nodes, &weights(&place));
            let mut step = self.frame(element, &place).try_inverse()? * miss;
            step.z *= f64::from(own.shape.is_solid());
            place += step;
            if step.amax() < 1e-11 {
                return ((place - Vec3::repeat(0.5)).amax() < 1.5).then(|| weights(&place));
            }
        }
        None
    }

    /// The weights of an element's nodes at a point, from the point's weights in one of the element's simplices.
    pub(crate) fn weights_at(&self, element: usize, point: &Vec3, piece: &[u32], shares: &[f64]) -> Nodes<f64> {
        let own = self.element(element);
        let of_corners = |shares: &[f64]| -> Nodes<f64> {
            let share = |node: &u32| piece.iter().position(|other| other == node).map_or(0.0, |corner| shares[corner]);
            own.corners().iter().map(share).collect()
        };
        if let Some(weights) = (piece.len() < own.corners().len()).then(|| self.place_in(element, point)).flatten() {
            return weights;
        }
        let corners: SmallVec<[Vec3; 4]> = piece.iter().map(|&node| self.point(node)).collect();
        let mut linear = of_corners(shares);
        for _ in 0..if own.shape.is_second_order() { 40 } else { 0 } {
            let bulge = self.weighted(own.nodes, &with_middles(own.shape, &linear)) - self.weighted(own.nodes, &linear);
            let Some(next) = simplex::weights(&(point - bulge), &corners).filter(|own| own.iter().all(|&w| w > -1.0))
            else {
                return with_middles(own.shape, &of_corners(shares));
            };
            let before = std::mem::replace(&mut linear, of_corners(&next));
            if before.iter().zip(&linear).all(|(a, b)| (a - b).abs() < 1e-14) {
                break;
            }
        }
        with_middles(own.shape, &linear)
    }
}
