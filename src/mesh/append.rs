//! Places a copy of one mesh in another, as an assembly holds its parts.

use nalgebra::Matrix3;

use super::{Mesh, MeshPart, MeshSet, SetKind};
use crate::error::{Result, copied, ensure, reserved};
use crate::math::{Motion, NONE, Vec3, is_usable};

/// Of the axes' lengths and right angles. CAD files hold directions to as few as six digits.
const TOLERANCE: f64 = 1e-5;

/// The motion, and its factor on lengths.
fn similarity(point: [f64; 3], axes: [[f64; 3]; 3]) -> Result<(Motion, f64)> {
    ensure!(is_usable(&point) && is_usable(axes.as_flattened()), Argument, "{point:?} and {axes:?} are no place");
    let linear = Matrix3::from_columns(&axes.map(Vec3::from));
    let scale = linear.column(0).norm();
    let skew = (linear.transpose() * linear / (scale * scale) - Matrix3::identity()).norm();
    ensure!(skew <= TOLERANCE, Argument, "the axes {axes:?} must be equally long, and at right angles");
    // A rotation's rounding must not show in a thickness.
    Ok((Motion::new(linear, point.into()), if (scale - 1.0).abs() <= TOLERANCE { 1.0 } else { scale }))
}

fn ids_after(ids: impl Iterator<Item = i64>) -> impl Iterator<Item = i64> {
    let largest = ids.fold(0, i64::max);
    (1..).map(move |step| largest.saturating_add(step))
}

impl Mesh {
    /// Its parts, with one for the shells and one for the solids that have none, and each element's index among them.
    fn covering_parts(&self) -> Result<(Vec<MeshPart>, Vec<u32>)> {
        let (mut parts, mut indices, mut added) = (self.parts().to_vec(), reserved(self.shapes.len())?, [None; 2]);
        for (element, shape) in self.shapes.iter().enumerate() {
            let new = || {
                *added[usize::from(shape.is_solid())].get_or_insert_with(|| {
                    parts.push(MeshPart::default());
                    parts.len() - 1
                })
            };
            indices.push(self.element_part(element).unwrap_or_else(new) as u32);
        }
        Ok((parts, indices))
    }

    /// The sets of `source` as they will be in this mesh.
    fn appended_sets(&self, source: &Self, name: &str) -> Result<Vec<MeshSet>> {
        let prefix = format!("{name}.");
        let rivals: Vec<&MeshSet> = self.sets().iter().filter(|set| set.name.starts_with(&prefix)).collect();
        let moved = |(set, id): (&MeshSet, i64)| {
            let own = if set.name.is_empty() { format!("set_{}", set.id) } else { set.name.clone() };
            let name = prefix.clone() + &own;
            let is_free = rivals.iter().all(|rival| (rival.kind, &rival.name) != (set.kind, &name));
            ensure!(is_free, Argument, "the mesh already has a set {name:?}; give each copy a name of its own");
            let (mut members, first) = (copied(&set.members)?, self.count_of(set.kind) as u32);
            members.iter_mut().for_each(|member| *member += first);
            Ok(MeshSet { id, name, kind: set.kind, members })
        };
        source.sets().iter().zip(ids_after(self.sets().iter().map(|set| set.id))).map(moved).collect()
    }

    /// Appends a copy of `source`, all or none, with its origin at `point` and its axes along `axes`. These are equally
    /// long and at right angles. If they mirror, the elements are turned, so that solids stay right-handed and the
    /// normals of shells are mirror images.
    ///
    /// The copy's nodes, elements, parts and sets get the ids after the largest here. Its one part is called `name`;
    /// several parts, and its sets, are called `name.` and their own names. The mesh loses its fields, ties and facets.
    pub fn append(&mut self, source: &Self, name: &str, point: [f64; 3], axes: [[f64; 3]; 3]) -> Result<()> {
        let (motion, scale) = similarity(point, axes)?;
        ensure!(!name.trim().is_empty(), Argument, "the copy needs a name");
        for kind in [SetKind::Nodes, SetKind::Elements] {
            let count = self.count_of(kind) + source.count_of(kind);
            ensure!(count < NONE as usize, Limit, "a mesh holds fewer than {NONE} nodes, and as many elements");
        }
        let (first_node, first, count) = (self.nodes.len() as u32, self.shapes.len(), source.shapes.len());
        let (sets, (parts, part_indices)) = (self.appended_sets(source, name)?, source.covering_parts()?);
        let mut nodes = copied(&source.nodes)?;
        nodes.iter_mut().for_each(|node| *node = motion.apply(*node));
        let own_thicknesses = &source.labels.thicknesses;
        self.shapes.try_reserve(count)?;
        self.ends.try_reserve(count)?;
        self.connectivity.try_reserve(source.connectivity.len())?;
        self.labels.element_parts.try_reserve(first + count - self.labels.element_parts.len().min(first))?;
        if !own_thicknesses.is_empty() {
            self.labels.thicknesses.try_reserve(first + count - self.labels.thicknesses.len().min(first))?;
        }
        self.add_nodes(&nodes)?;

        self.shapes.extend_from_slice(&source.shapes);
        self.ends.extend(source.ends.iter().map(|end| end + self.connectivity.len()));
        self.connectivity.extend(source.connectivity.iter().map(|node| node + first_node));
        (self.faces, self.facets, self.fields) = Default::default();

        let (labels, is_single) = (&mut self.labels, parts.len() == 1);
        let first_part = labels.parts.len() as u32;
        // An index beyond the parts means none, and would now mean one of the new.
        labels.element_parts.iter_mut().filter(|part| **part >= first_part).for_each(|part| *part = NONE);
        labels.element_parts.resize(first, NONE);
        labels.element_parts.extend(part_indices.iter().map(|part| part + first_part));
        let largest = labels.parts.iter().map(|part| part.id).max();
        for ((part, id), number) in parts.into_iter().zip(ids_after(largest.into_iter())).zip(1..) {
            let own = if part.name.is_empty() { format!("part_{number}") } else { part.name };
            let name = if is_single { name.into() } else { format!("{name}.{own}") };
            labels.parts.push(MeshPart { id, name, thickness: part.thickness.map(|thickness| thickness * scale) });
        }
        if !own_thicknesses.is_empty() {
            labels.thicknesses.resize(first, [0.0; 4]);
            labels.thicknesses.extend(own_thicknesses.iter().map(|corners| corners.map(|corner| corner * scale)));
        }
        labels.sets.extend(sets);
        if motion.mirrors() {
            (first..first + count).for_each(|element| self.turn(element));
        }
        Ok(())
    }
}
