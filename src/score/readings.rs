//! Every criterion's value at every face that a picture of a mesh shows.

use smallvec::SmallVec;

use super::elements::ElementScore;
use super::gauge::Gauge;
use super::judge::{Ground, Judge};
use super::measures::{Formula, Shapes};
use super::shell::Shell;
use crate::error::{Result, reserved};
use crate::math::Vec3;
use crate::mesh::{Mesh, Skin};
use crate::workers::Crew;

/// Workers take so many faces at a time.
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
        let shapes = Some(criterion.shapes).filter(|&shapes| shapes != Shapes::All).map(Shapes::name);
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
    /// `None` where the faces are the mesh's elements.
    faces: Option<Skin>,
    /// Face by face, a reading for each column.
    table: Vec<Reading>,
    width: usize,
    /// The criteria of the whole mesh, with its values and whether they break them.
    pub mesh_wide: Vec<(Column, f64, bool)>,
}

impl Readings<'_> {
    /// The shells, the free faces of solids, and all faces of failed solids.
    pub fn faces(&self) -> &Mesh {
        self.faces.as_ref().map_or(self.mesh, |skin| &skin.mesh)
    }

    /// The element that a face is, or belongs to.
    pub fn owner(&self, face: usize) -> usize {
        self.faces.as_ref().map_or(face, |skin| skin.owners[face] as usize)
    }

    pub fn row(&self, face: usize) -> &[Reading] {
        &self.table[face * self.width..][..self.width]
    }

    pub fn column(&self, column: usize) -> impl Iterator<Item = Reading> {
        self.table.iter().skip(column).step_by(self.width).copied()
    }
}

/// Adds what is drawn of solids, but not judged, behind the judged faces.
fn add_solids(faces: &mut Skin, mesh: &Mesh, scores: &[ElementScore], has_skin: bool) -> Result<()> {
    if let Some(skin) = if has_skin { None } else { mesh.skin()? } {
        let is_wanted = |owner: usize| mesh.element(owner).shape.is_solid() && !scores[owner].failed;
        let mut wanted = skin.mesh.elements().zip(&skin.owners).filter(|entry| is_wanted(*entry.1 as usize));
        wanted.try_for_each(|(face, &owner)| faces.add_shell(face, owner))?;
    }
    for (solid, index) in mesh.elements().zip(0..).filter(|entry| scores[entry.1 as usize].failed) {
        solid.shape.faces().iter().try_for_each(|face| faces.add_face(solid, face, index))?;
    }
    Ok(())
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
    fn of_elements(&self) -> impl Iterator<Item = &Gauge> {
        self.gauges.list().iter().filter(|gauge| !gauge.criterion.measure.is_mesh_wide())
    }

    pub fn criteria_columns(&self) -> impl Iterator<Item = Column> {
        self.of_elements().flat_map(Column::of)
    }

    /// The criteria, then the element's value, and with a part the distance from it.
    pub fn columns(&self) -> Vec<Column> {
        let off_part = self.ground.as_ref().map(|_| Column::without_limits("distance from the part", 0.25 * self.size));
        self.criteria_columns().chain([Column::without_limits("element value", 1.0)]).chain(off_part).collect()
    }

    fn read_face(
        &self,
        faces: &Mesh,
        face: usize,
        value: f64,
        distance: &mut impl FnMut(&Vec3) -> f64,
    ) -> Vec<Reading> {
        let (shell, mut row) = (Shell::new(&faces.corners(face)), Vec::with_capacity(16));
        for gauge in self.of_elements() {
            let end = row.len() + 1 + usize::from(matches!(gauge.criterion.measure.formula, Formula::Lengths));
            for value in gauge.values(&shell, self.gauges.sound_speed, distance) {
                // A degenerate element has no value.
                let shown = if value.is_nan() { f32::INFINITY } else { value as f32 };
                row.push(Reading { value: shown, is_broken: gauge.excess(value) > 0.0 });
            }
            row.resize(end, Reading::NONE);
        }
        let off_part = self.ground.as_ref().map(|ground| deviation(&faces.outline(face), ground, self.size, distance));
        row.extend([value].into_iter().chain(off_part).map(|value| Reading { value: value as f32, is_broken: false }));
        row
    }

    pub fn read<'a>(&self, mesh: &'a Mesh, scores: &'a [ElementScore], crew: &mut Crew) -> Result<Readings<'a>> {
        let width = self.columns().len();
        let faces = self.judged(mesh)?;
        let mut readings = Readings { mesh, scores, faces, table: Vec::new(), width, mesh_wide: Vec::new() };
        let (faces, judged) = (readings.faces(), readings.faces().elements().len());
        let batches = crew.map("measuring for the report", judged.div_ceil(BATCH), |batch| {
            let mut distance = self.distance();
            let row = |face| self.read_face(faces, face, scores[readings.owner(face)].value, &mut distance);
            Ok((batch * BATCH..judged.min((batch + 1) * BATCH)).flat_map(row).collect::<Vec<_>>())
        })?;
        let mesh_wide = self.gauges.mesh_wide(faces).filter(|_| judged > 0);
        readings.mesh_wide =
            mesh_wide.map(|(gauge, value)| (Column::of(gauge).remove(0), value, gauge.excess(value) > 0.0)).collect();
        readings.faces.iter_mut().try_for_each(|faces| add_solids(faces, mesh, scores, self.ground.is_some()))?;
        let cells = width * readings.faces().elements().len();
        readings.table = reserved(cells)?;
        readings.table.extend(batches.into_iter().flatten());
        readings.table.resize(cells, Reading::NONE);
        Ok(readings)
    }
}
