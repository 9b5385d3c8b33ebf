//! Values on the nodes or the elements of a mesh.

use super::{Mesh, SetKind};
use crate::error::{Result, ensure, error};

pub(crate) const MOST_COMPONENTS: usize = 1024;

/// Values under a name, on each node or on each element.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Field {
    /// No other field of its mesh has it, on the same kind of thing.
    pub name: String,
    /// What it lies on.
    pub on: SetKind,
    /// How many values each node or element has.
    pub components: usize,
    /// Those of one node or element follow each other.
    pub values: Vec<f64>,
}

impl Field {
    pub(crate) fn at(&self, index: usize) -> &[f64] {
        &self.values[index * self.components..][..self.components]
    }

    pub(super) fn try_clone(&self) -> Result<Self> {
        Ok(Self { name: self.name.clone(), values: crate::error::copied(&self.values)?, ..*self })
    }

    /// Fails at the first value that is not finite.
    pub(crate) fn check_finite(&self, mesh: &Mesh) -> Result<()> {
        let Some(place) = self.values.iter().position(|value| !value.is_finite() || value.abs() > 1e100) else {
            return Ok(());
        };
        let (name, value) = (&self.name, self.values[place]);
        Err(error!(Argument, "the field {name:?} is {value:e} at {}", mesh.name_of(self.on, place / self.components)))
    }
}

impl Mesh {
    /// Its fields, in the order in which they were first set.
    pub fn fields(&self) -> &[Field] {
        &self.fields
    }

    /// The field of that name; that on the nodes, if the elements have one too.
    pub fn field(&self, name: &str) -> Result<&Field> {
        self.fields.iter().filter(|field| field.name == name).min_by_key(|field| field.on).ok_or_else(|| {
            let names: Vec<&str> = self.fields.iter().take(20).map(|field| &*field.name).collect();
            let others = if names.is_empty() { "none".into() } else { format!("{names:?}") };
            error!(Argument, "the mesh has no field {name:?}; it has {others}")
        })
    }

    /// Adds a field, or replaces the one of that name and kind. Adding nodes or elements drops the fields on them.
    pub fn set_field(&mut self, name: &str, on: SetKind, components: usize, values: Vec<f64>) -> Result<()> {
        let (count, what) = (self.count_of(on), if on == SetKind::Nodes { "nodes" } else { "elements" });
        ensure!(!name.trim().is_empty(), Argument, "a field needs a name");
        ensure!(
            (1..=MOST_COMPONENTS).contains(&components),
            Argument,
            "the field {name:?} has {components} components; it can have 1 to {MOST_COMPONENTS}"
        );
        ensure!(
            values.len() == count * components,
            Argument,
            "the field {name:?} has {} values, but {count} {what} need {}",
            values.len(),
            count * components
        );
        let field = Field { name: name.into(), on, components, values };
        match self.fields.iter_mut().find(|other| other.name == name && other.on == on) {
            Some(other) => *other = field,
            None => self.fields.push(field),
        }
        Ok(())
    }

    pub(crate) fn retain_fields(&mut self, is_kept: impl Fn(&Field) -> bool) {
        self.fields.retain(is_kept);
    }

    pub(crate) fn count_of(&self, kind: SetKind) -> usize {
        if kind == SetKind::Nodes { self.nodes.len() } else { self.shapes.len() }
    }

    /// A node or an element as messages name it: by its id and its place.
    pub(crate) fn name_of(&self, kind: SetKind, index: usize) -> String {
        let (what, id, point) = match kind {
            SetKind::Nodes => ("node", self.labels.node_ids.of(index), self.point(index as u32)),
            SetKind::Elements => ("element", self.labels.element_ids.of(index), self.centre(index)),
        };
        format!("{what} {id} (index {index}), at {}", crate::math::show(&point))
    }
}
