//! The step of a node towards ideal angles and lengths, from four cells at a time, in the widest instructions that the
//! processor has.

use multiversion::multiversion;

use super::Quilt;
use crate::math::lanes::{Lanes, Real, Triple};
use crate::math::{Each, Metric, Vec3};

/// Beside an angle's miss in radians, the weight on an edge's miss of its length in the metric. The second is under a field.
const LENGTH_WEIGHT: [f64; 2] = [0.35, 0.15];

/// Four cells as their common node sees them.
#[derive(Default)]
struct Fan {
    /// The ways to the two neighbours, and from each to the corner beyond it.
    next: Triple<Lanes>,
    last: Triple<Lanes>,
    beyond: [Triple<Lanes>; 2],
    normal: Triple<Lanes>,
    /// The sine and the cosine of the ideal angle.
    ideal: [Lanes; 2],
    /// 0 in the lanes that have no cell.
    weight: Lanes,
}

/// The normal equations: the entries xx, xy and yy of the matrix, and the right side.
#[derive(Default)]
struct Sums([Lanes; 5]);

impl Sums {
    #[inline(always)]
    fn add(&mut self, miss: Lanes, [x, y]: [Lanes; 2], weight: Lanes) {
        // The worst corner decides a cell's worth.
        let weight = weight * (Lanes::of(1.0) + Lanes::of(2.0) * miss.greater(Lanes::of(0.0) - miss));
        let ([xx, xy, yy, u, v], x_share, y_share) = (self.0, x * weight, y * weight);
        self.0 = [xx + x * x_share, xy + y * x_share, yy + y * y_share, u - miss * x_share, v - miss * y_share];
    }
}

impl Fan {
    /// The sine of an angle's miss, which goes on growing beyond a right angle.
    #[inline(always)]
    fn miss(&self, ahead: Triple<Lanes>, back: Triple<Lanes>) -> Lanes {
        let (sin, cos, [sin_ideal, cos_ideal]) = (ahead.cross(back).dot(self.normal), ahead.dot(back), self.ideal);
        let (off, on) = (sin * cos_ideal - cos * sin_ideal, cos * cos_ideal + sin * sin_ideal);
        let sine = off / (off * off + on * on).root().greater(Lanes::of(1e-30));
        on.if_positive(sine, sine.if_positive(Lanes::of(2.0), Lanes::of(-2.0)) - sine)
    }

    /// How fast the way to a neighbour turns as the node moves.
    #[inline(always)]
    fn turning(&self, end: Triple<Lanes>, ways: &[Triple<Lanes>; 2]) -> [Lanes; 2] {
        let across = end.cross(self.normal) * (Lanes::of(1.0) / end.square().greater(Lanes::of(1e-30)));
        [across.dot(ways[0]), across.dot(ways[1])]
    }
}

/// `lengths` are the weights on the edges to the next and to the last neighbours.
#[multiversion(targets("x86_64+avx2"))]
fn add_fan(sums: &mut Sums, fan: &Fan, ways: &[Vec3; 2], metric: &Metric, lengths: [f64; 2]) {
    let (number, zero, origin) = (Lanes::of, Lanes::of(0.0), Triple::default());
    let stretched = [Triple::of(&metric.apply(&ways[0])), Triple::of(&metric.apply(&ways[1]))];
    let ways = [Triple::of(&ways[0]), Triple::of(&ways[1])];
    let (ahead, back) = (fan.turning(fan.next, &ways), fan.turning(fan.last, &ways));
    sums.add(fan.miss(fan.beyond[0], origin - fan.next), ahead, fan.weight);
    sums.add(fan.miss(origin - fan.last, fan.beyond[1]), [zero - back[0], zero - back[1]], fan.weight);
    sums.add(fan.miss(fan.next, fan.last), [back[0] - ahead[0], back[1] - ahead[1]], fan.weight);
    for (end, weight) in [(fan.next, lengths[0]), (fan.last, lengths[1])] {
        if weight > 0.0 {
            let edge = metric.apply_to_lanes(end);
            let length = edge.square().root().greater(number(1e-30));
            let inverse = number(1.0) / length;
            let slope = number(-0.5) * (number(1.0) + (inverse * inverse).lesser(number(10.0))) * inverse;
            let miss = number(0.5) * (length - inverse).greater(number(-3.0));
            sums.add(
                miss,
                [edge.dot(stretched[0]) * slope, edge.dot(stretched[1]) * slope],
                fan.weight * number(weight),
            );
        }
    }
}

impl Quilt<'_> {
    /// Of up to four cells.
    #[inline]
    fn fan(&self, node: u32, cells: &[u32]) -> Fan {
        let cells = [0, 1, 2, 3].each(|lane| (self.cell(*cells.get(lane).unwrap_or(&cells[0])), lane < cells.len()));
        let rims = cells.each(|(cell, _)| {
            let [_, next, after, last] = cell.turned(node);
            if cell.is_quad() { [next, last, after, after] } else { [next, after, after, next] }
        });
        let spread = |four: [Vec3; 4]| Triple([0, 1, 2].each(|axis| Lanes(four.each(|own| own[axis]))));
        let [next, last, after, before] = [0, 1, 2, 3].each(|place| spread(rims.each(|rim| self.point(rim[place]))));
        let (here, ideal) = (Triple::of(&self.point(node)), [[0.75f64.sqrt(), 1.0], [0.5, 0.0]]);
        Fan {
            next: next - here,
            last: last - here,
            beyond: [after - next, before - last],
            normal: spread(cells.each(|(cell, _)| cell.normal)),
            ideal: ideal.each(|values| Lanes(cells.each(|(cell, _)| values[usize::from(cell.is_quad())]))),
            weight: Lanes(cells.each(|(_, counts)| f64::from(u8::from(counts)))),
        }
    }

    /// One Gauss-Newton step, along `ways`, for the angles at a node and beside it, and for its edges.
    pub(super) fn ideal_step(&self, node: u32, ways: &[Vec3; 2]) -> Vec3 {
        let weight = LENGTH_WEIGHT[usize::from(self.site.has_graded_triangles())];
        // Round a free node, each edge comes first in one cell and last in another.
        let lengths = if self.seams[node as usize].is_empty() { [2.0 * weight, 0.0] } else { [weight; 2] };
        let mut sums = Sums::default();
        for cells in self.star(node).chunks(4) {
            add_fan(&mut sums, &self.fan(node, cells), ways, &self.node(node).anchor.metric, lengths);
        }
        let total = |entry: usize| sums.0[entry].0.iter().sum::<f64>();
        let [xx, xy, yy, x, y] = [total(0) + 1e-9, total(1), total(2) + 1e-9, total(3), total(4)];
        (ways[0] * (yy * x - xy * y) + ways[1] * (xx * y - xy * x)) * (xx * yy - xy * xy).recip()
    }
}
