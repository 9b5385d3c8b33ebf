//! Element deviations, and SDE.

use super::condense::{Condenser, Deviation};
use super::criteria::Criteria;
use super::gauge::{Distance, Figure, Gauge};
use super::measures::{Formula, Shapes};
use crate::error::Result;
use crate::field::Sizes;
use crate::math::{NONE, Vec3};
use crate::mesh::{Mesh, Shape};
use crate::options::{Key, Options};
use crate::workers::Stop;

/// A mesh-wide criterion counts as much as this share of the elements.
const MESH_WIDE_SHARE: f64 = 0.01;

/// What the criteria say of one element.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ElementScore {
    /// Its deviations, condensed.
    pub value: f64,
    /// Whether its value exceeds the mesh's SDE.
    pub flagged: bool,
    /// Whether it breaks a limit.
    pub failed: bool,
}

pub struct Gauges {
    gauges: Vec<Gauge>,
    /// For each shape, the places of those that judge it.
    by_shape: [Vec<usize>; 6],
    pub sound_speed: [f64; 2],
    penalty: f64,
    condenser: Condenser,
    /// A mesh that was meant to be all triangles has no share of them to answer for.
    triangles_wanted: bool,
    size: f64,
    sizes: Sizes,
}

impl Gauges {
    pub fn new(criteria: &Criteria, size: f64, sizes: &Sizes, options: &Options) -> Self {
        let raw = options.choice(Key::Units) == "raw";
        let judges = |index: usize, place: usize| {
            criteria.list[index].shapes.has_place(place) && !criteria.list[index].measure.is_mesh_wide()
        };
        Self {
            by_shape: std::array::from_fn(|place| {
                (0..criteria.list.len()).filter(|&index| judges(index, place)).collect()
            }),
            gauges: criteria.list.iter().map(|criterion| Gauge::new(criterion, size, 1.0, raw)).collect(),
            sound_speed: criteria.sound_speed.unwrap_or([f64::NAN; 2]),
            penalty: if raw { 0.0 } else { options.real(Key::Penalty) },
            condenser: Condenser::named(options.choice(Key::CondenseElements)),
            triangles_wanted: options.choice(Key::Elements) == "tri",
            size,
            sizes: sizes.clone(),
        }
    }

    #[inline]
    pub fn figure(&self, mesh: &Mesh, element: usize) -> Figure {
        let metric = (!self.sizes.is_empty()).then(|| self.sizes.at(&mesh.centre(element), &mut { NONE }) * self.size);
        Figure::new(mesh.element(element).shape, &mesh.corners(element), metric)
    }

    pub fn list(&self) -> &[Gauge] {
        &self.gauges
    }

    /// The elements whose broken limit is forgiven, ascending: the mildest, up to the allowed share.
    fn forgiven(&self, gauge: &Gauge, mesh: &Mesh, distance: Distance) -> Vec<usize> {
        if gauge.criterion.allowed == 0.0 {
            return Vec::new();
        }
        let (mut judged, mut misses) = (0, Vec::new());
        for element in 0..mesh.elements().len() {
            let values = gauge.values(&self.figure(mesh, element), self.sound_speed, distance);
            judged += usize::from(values.len() > 0);
            let excess = values.map(|value| gauge.excess(value)).fold(0.0, f64::max);
            misses.extend((excess > 0.0).then_some((excess, element)));
        }
        misses.sort_by(|a, b| a.0.total_cmp(&b.0));
        let allowed = (gauge.criterion.allowed * judged as f64 + 1e-9) as usize;
        let mut elements: Vec<usize> = misses.iter().take(allowed).map(|miss| miss.1).collect();
        elements.sort_unstable();
        elements
    }

    /// Tells `take` of one element's deviations, and returns whether it fails.
    #[inline]
    fn deviations(
        &self,
        (shape, figure): (Shape, &Figure),
        forgiven: impl Fn(usize) -> bool,
        distance: Distance,
        mut take: impl FnMut(Deviation),
    ) -> bool {
        let mut failed = false;
        for &index in &self.by_shape[Shapes::place(shape)] {
            let gauge = &self.gauges[index];
            gauge.values(figure, self.sound_speed, distance).for_each(|value| {
                let broken = gauge.excess(value) > 0.0;
                take(gauge.deviation(value, broken && forgiven(index), self.penalty));
                failed |= broken;
            });
        }
        failed
    }

    /// The criteria of the whole mesh, with its values.
    pub fn mesh_wide(&self, mesh: &Mesh) -> impl Iterator<Item = (&Gauge, f64)> {
        let (count, triangles) =
            (mesh.elements().len() as f64, (mesh.count(Shape::Tri3) + mesh.count(Shape::Tri6)) as f64);
        let shells = triangles + (mesh.count(Shape::Quad4) + mesh.count(Shape::Quad8)) as f64;
        self.gauges.iter().filter_map(move |gauge| {
            let value = match gauge.criterion.measure.formula {
                Formula::TriangleShare if shells > 0.0 && !(self.triangles_wanted && triangles == shells) => {
                    100.0 * triangles / shells
                }
                Formula::ElementCount => count,
                _ => return None,
            };
            Some((gauge, value))
        })
    }

    fn score_one(&self, mesh: &Mesh, element: usize, forgiven: &[Vec<usize>], distance: Distance) -> ElementScore {
        let is_forgiven = |gauge: usize| forgiven[gauge].binary_search(&element).is_ok();
        let (shape, mut pile) = (mesh.element(element).shape, self.condenser.for_parts().pile(1.0));
        let failed = self.deviations((shape, &self.figure(mesh, element)), is_forgiven, distance, |own| pile.add(own));
        let failed = failed || (shape.is_solid() && mesh.inversion(element).is_some());
        ElementScore { value: pile.value().unwrap_or(0.0), flagged: false, failed }
    }

    /// SDE, and each element's score. Each call of `prober` gives a measure of the distance to the part.
    pub fn score<D: FnMut(&Vec3) -> f64>(
        &self,
        mesh: &Mesh,
        prober: impl Fn() -> D + Sync,
        stop: &Stop,
    ) -> Result<(f64, Vec<ElementScore>)> {
        let forgiven: Vec<Vec<usize>> =
            self.gauges.iter().map(|gauge| self.forgiven(gauge, mesh, &mut prober())).collect();
        let mut scores =
            stop.map(mesh.elements().len(), |element| self.score_one(mesh, element, &forgiven, &mut prober()))?;
        let (share, mut pile) = ((MESH_WIDE_SHARE * scores.len() as f64).max(1.0), self.condenser.pile(1.0));
        scores.iter().for_each(|score| pile.add(Deviation::new(score.value, 1.0)));
        let mesh_wide = self
            .mesh_wide(mesh)
            .map(|(gauge, value)| Deviation { share, ..gauge.deviation(value, false, self.penalty) });
        mesh_wide.filter(|deviation| deviation.value > 0.0).for_each(|deviation| pile.add(deviation));
        let sde = pile.value().unwrap_or(0.0);
        scores.iter_mut().for_each(|score| score.flagged = score.value > sde * (1.0 + 1e-9) + 1e-12);
        Ok((sde, scores))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_near;

    const EXAMPLE: &str = "version = 1
        criterion = [
            { measure = 'length', unit = 'model', target = 10, scale = 5 },
            { measure = 'aspect', target = 1, scale = 3 },
            { measure = 'warpage', max = 30, scale = 10 },
        ]";

    fn gauges(text: &str, settings: &[(&str, &str)]) -> Gauges {
        let mut options = Options::default();
        for (name, value) in settings {
            options.set(name, value).unwrap();
        }
        Gauges::new(&Criteria::from_toml(text).unwrap(), 1.0, &Sizes::default(), &options)
    }

    /// A 3 by 12 rectangle, twisted until its larger fold is 35°.
    fn twisted_strip() -> Figure {
        // With corners at ±h, the halves' normals differ by 2 atan(2 h √(1/a² + 1/b²)),
        // where a² = 9 - 4h², b² = 144 - 4h².
        let fold = |h: f64| 2.0 * (2.0 * h * (1.0 / (9.0 - 4.0 * h * h) + 1.0 / (144.0 - 4.0 * h * h)).sqrt()).atan();
        let h = (0..60).fold([0.0, 1.0], |[low, high], _| {
            let middle = 0.5 * (low + high);
            if fold(middle) < 35f64.to_radians() { [middle, high] } else { [low, middle] }
        })[0];
        let (a, b) = ((9.0 - 4.0 * h * h).sqrt(), (144.0 - 4.0 * h * h).sqrt());
        Figure::new(Shape::Quad4, &[[0., 0., h], [a, 0., -h], [a, b, h], [0., b, -h]].map(Vec3::from), None)
    }

    fn assert_deviations(gauges: &Gauges, expected: [f64; 4]) {
        let mut deviations = Vec::new();
        let failed =
            gauges.deviations((Shape::Quad4, &twisted_strip()), |_| false, &mut |_| 0.0, |own| deviations.push(own));
        assert!(failed && deviations.len() == 4);
        deviations.iter().zip(expected).for_each(|(deviation, expected)| assert_near(deviation.value, expected));
    }

    #[test]
    fn the_worked_example_in_raw_units() {
        assert_deviations(&gauges(EXAMPLE, &[("score.units", "raw")]), [7.0, 2.0, 3.0, 5.0]);
    }

    #[test]
    fn the_worked_example_scaled_and_penalised() {
        assert_deviations(&gauges(EXAMPLE, &[]), [1.4, 0.4, 1.0, 30.5]);
    }

    /// Separate rectangles of height 1.
    fn rectangles(widths: &[f64]) -> Mesh {
        let mut mesh = Mesh::new();
        for (&w, i) in widths.iter().zip(0..) {
            mesh.add_nodes(&[[0., 0., 0.], [w, 0., 0.], [w, 1., 0.], [0., 1., 0.]]).unwrap();
            mesh.add_elements(Shape::Quad4, &[4 * i, 4 * i + 1, 4 * i + 2, 4 * i + 3]).unwrap();
        }
        mesh
    }

    fn score(entry: &str, settings: &[(&str, &str)], mesh: &Mesh) -> (f64, Vec<ElementScore>) {
        let material = "material = { youngs_modulus = 9.1e4, density = 1e-9, poisson_ratio = 0.3 }";
        let gauges = gauges(&format!("version = 1\n{material}\ncriterion = [{{ {entry} }}]"), settings);
        gauges.score(mesh, || |point: &Vec3| point.x, &Stop::default()).unwrap()
    }

    #[test]
    fn elements_above_sde_are_flagged() {
        let (sde, scores) = score("measure = 'aspect', target = 1, scale = 1", &[], &rectangles(&[1., 2., 3., 4.]));
        assert_near(sde, 3.5f64.sqrt());
        assert_eq!(
            scores.iter().map(|score| (score.flagged, score.failed)).collect::<Vec<_>>(),
            [(false, false), (false, false), (true, false), (true, false)]
        );
    }

    #[test]
    fn an_evenly_wrong_mesh_scores_zero_only_about_the_mean() {
        let (entry, mesh) = ("measure = 'aspect', target = 1, scale = 1", rectangles(&[3.0; 4]));
        assert_near(score(entry, &[], &mesh).0, 2.0);
        assert_near(score(entry, &[("score.condense_elements", "std_dev")], &mesh).0, 0.0);
    }

    #[test]
    fn an_allowed_share_forgives_the_mildest_misses_and_a_limit_met_exactly_is_none() {
        let (_, scores) =
            score("measure = 'aspect', max = 2, scale = 1, allow_percent = 25", &[], &rectangles(&[2., 5., 3., 1.]));
        assert_eq!(
            scores.iter().map(|score| (score.value, score.failed)).collect::<Vec<_>>(),
            [(0., false), (33., true), (0., true), (0., false)]
        );
    }

    #[test]
    fn time_step_and_chord_deviation() {
        // The speed of sound is 1e7, and it has to cross a width of 0.5.
        let raw = [("score.units", "raw")];
        assert_near(1e7 * score("measure = 'time_step', min = 8e-8", &raw, &rectangles(&[0.5])).0, 0.3);
        // The part is the plane x = 0.
        assert_near(score("measure = 'chord_deviation', max = 0.5", &raw, &rectangles(&[2.0])).0, 1.5);
    }

    #[test]
    fn mesh_wide_criteria_count() {
        let mut mesh = rectangles(&[1.0; 3]);
        mesh.add_elements(Shape::Tri3, &[0, 1, 2]).unwrap();
        let sum = [("score.units", "raw"), ("score.condense_elements", "sum")];
        assert_near(score("measure = 'triangle_share', max = 10", &sum, &mesh).0, 15.0);
        assert_near(score("measure = 'element_count', max = 3", &sum, &mesh).0, 1.0);
    }
}
