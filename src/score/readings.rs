//! Every criterion's value at every element of a mesh.

use smallvec::SmallVec;

use super::elements::ElementScore;
use super::gauge::Gauge;
use super::judge::{Ground, Judge};
use super::measures::Formula;
use crate::error::{Result, reserved};
use crate::math::Vec3;
use crate::mesh::{Mesh, Shape};
use crate::workers::Crew;

/// Workers take so many elements at a time.
const BATCH: usize = 2048;

/// A value, and the criterion on it. Its numbers are in the units of the coordinates.
#[derive(Clone)]
pub struct Column {
    pub name: String,
    pub min: Option<f64>,
    pub target: Option<f64>,
    pub max: Option<f64>,
    /// A difference that is clearly noticeable.
    pub scale: f64,
}

impl Column {
    fn of(gauge: &Gauge) -> SmallVec<[Self; 2]> {
        let criterion = &gauge.criterion;
        let [min, max] = [criterion.min, criterion.max].map(|limit| Some(limit).filter(|limit| limit.is_finite()));
        let shapes = Some(criterion.measure.name_of(criterion.shapes)).filter(|name| !["all", "shell"].contains(name));
        let named = |detail: Option<&str>| {
            let details = detail.into_iter().chain(shapes).collect::<Vec<_>>().join(", ");
            let name = criterion.measure.names[0];
            let name = if details.is_empty() { name.into() } else { format!("{name} ({details})") };
            Self { name, min, target: criterion.target, max, scale: gauge.scale }
        };
        match criterion.measure.formula {
            Formula::Lengths => [Some("shortest"), Some("longest")].into_iter().map(named).collect(),
            _ => [named(None)].into_iter().collect(),
        }
    }

    fn without_limits(name: &str, scale: f64) -> Self {
        Self { name: name.into(), min: None, target: Some(0.0), max: None, scale }
    }
}

#[derive(Clone, Copy)]
pub struct Reading {
    /// NaN where the criterion does not apply.
    pub value: f32,
    pub is_broken: bool,
}

impl Reading {
    const NONE: Self = Self { value: f32::NAN, is_broken: false };
}

pub struct Readings<'a> {
    pub mesh: &'a Mesh,
    pub scores: &'a [ElementScore],
    /// For each element, a bit for each of its faces that is seen from outside.
    pub free: Vec<u8>,
    /// Element by element, a reading for each column.
    table: Vec<Reading>,
    width: usize,
    /// The criteria of the whole mesh, with its values and whether they break them.
    pub mesh_wide: Vec<(Column, f64, bool)>,
}

impl Readings<'_> {
    pub fn row(&self, element: usize) -> &[Reading] {
        &self.table[element * self.width..][..self.width]
    }

    pub fn column(&self, column: usize) -> impl Iterator<Item = Reading> {
        self.table.iter().skip(column).step_by(self.width).copied()
    }
}

/// The furthest of a face's nodes, the middles between them and its centre. A closed hole has no surface to be off.
fn deviation(outline: &[Vec3], ground: &Ground, size: f64, distance: &mut impl FnMut(&Vec3) -> f64) -> f64 {
    let count = outline.len();
    let middles = (0..count).map(|side| 0.5 * (outline[side] + outline[(side + 1) % count]));
    let points = outline.iter().copied().chain(middles);
    // Of second order, the mean of the nodes is not the middle of the face.
    let centre = (count <= 4).then(|| outline.iter().sum::<Vec3>() / count as f64);
    let is_in_hole = |point: &Vec3| ground.holes.iter().any(|(centre, radius)| (centre - point).norm() <= *radius);
    points.chain(centre).fold(0.0, |furthest, point| {
        let own = distance(&point);
        if own > furthest && !(own > 0.01 * size && is_in_hole(&point)) { own } else { furthest }
    })
}

impl Judge {
    /// The criteria of single elements that apply to any of these meshes.
    fn gauges_for<'a>(&'a self, meshes: &[&Mesh]) -> Vec<&'a Gauge> {
        let present: Vec<Shape> =
            Shape::all().filter(|&shape| meshes.iter().any(|mesh| mesh.count(shape) > 0)).collect();
        let applies = |gauge: &&Gauge| present.iter().any(|&shape| gauge.criterion.shapes.has(shape));
        self.gauges.list().iter().filter(|gauge| !gauge.criterion.measure.is_mesh_wide()).filter(applies).collect()
    }

    fn push_row(
        &self,
        gauges: &[&Gauge],
        readings: &Readings,
        element: usize,
        distance: &mut impl FnMut(&Vec3) -> f64,
        row: &mut Vec<Reading>,
    ) {
        let mesh = readings.mesh;
        let figure = self.gauges.figure(mesh, element);
        for gauge in gauges {
            let end = row.len() + 1 + usize::from(matches!(gauge.criterion.measure.formula, Formula::Lengths));
            for value in gauge.values(&figure, self.gauges.sound_speed, distance) {
                // A degenerate element has no value.
                let shown = if value.is_nan() { f32::INFINITY } else { value as f32 };
                row.push(Reading { value: shown, is_broken: gauge.excess(value) > 0.0 });
            }
            row.resize(end, Reading::NONE);
        }
        let outline = |side: usize| match mesh.element(element).shape.is_solid() {
            false => mesh.outline(element),
            true => mesh.outline_of(mesh.face_of(element, side)),
        };
        let free = (0..6).filter(|side| readings.free[element] >> side & 1 == 1);
        let off_part = self.ground.as_ref().map(|ground| {
            free.map(|side| deviation(&outline(side), ground, self.size, distance)).fold(f64::NAN, f64::max)
        });
        let others = [readings.scores[element].value].into_iter().chain(off_part);
        row.extend(others.map(|value| Reading { value: value as f32, is_broken: false }));
    }

    /// The columns are those of the criteria, of which it gives the number, then the element's value, and with a part
    /// the distance from it.
    pub fn read<'a>(
        &self,
        meshes: &[(&'a Mesh, &'a [ElementScore])],
        crew: &mut Crew,
    ) -> Result<(Vec<Column>, usize, Vec<Readings<'a>>)> {
        let gauges = self.gauges_for(&meshes.iter().map(|entry| entry.0).collect::<Vec<_>>());
        let mut columns: Vec<Column> = gauges.iter().flat_map(|gauge| Column::of(gauge)).collect();
        let criteria = columns.len();
        columns.push(Column::without_limits("element value", 1.0));
        columns
            .extend(self.ground.as_ref().map(|_| Column::without_limits("distance from the part", 0.25 * self.size)));
        let read = |&(mesh, scores): &(&'a Mesh, &'a [ElementScore])| {
            let of_mesh =
                |(gauge, value): (&Gauge, f64)| (Column::of(gauge).remove(0), value, gauge.excess(value) > 0.0);
            let (count, width, mesh_wide) =
                (scores.len(), columns.len(), self.gauges.mesh_wide(mesh).map(of_mesh).collect());
            let mut free = if mesh.has_solids() { mesh.contacts()?.free } else { vec![1; count] };
            mesh.elements().zip(&mut free).for_each(|(element, free)| *free |= u8::from(!element.shape.is_solid()));
            let mut readings = Readings { mesh, scores, free, table: reserved(width * count)?, width, mesh_wide };
            let batches = crew.map("measuring for the report", count.div_ceil(BATCH), |batch| {
                let (mut distance, mut rows) = (self.distance(), Vec::with_capacity(width * BATCH.min(count)));
                for element in batch * BATCH..count.min((batch + 1) * BATCH) {
                    self.push_row(&gauges, &readings, element, &mut distance, &mut rows);
                }
                Ok(rows)
            })?;
            batches.into_iter().for_each(|rows| readings.table.extend(rows));
            Ok(readings)
        };
        let readings = meshes.iter().map(read).collect::<Result<_>>()?;
        Ok((columns, criteria, readings))
    }
}
