//! Moves fields from one mesh to another of the same body.

use super::conserve::conserve;
use super::locate::{Locator, Place};
use super::sizes::{METRIC, SIZE};
use crate::error::{Result, ensure, reserved};
use crate::math::{NONE, Vec3, simplex};
use crate::mesh::{Field, Mesh, SetKind, Shape};
use crate::options::{Key, Options};
use crate::workers::{Monitor, Stop, on_worker};

/// A node is sought this share of the way to the centre of its element, and so on its own side of a crack.
const NUDGE: f64 = 1e-6;

#[derive(Clone, Copy)]
pub struct Manner {
    /// How many of its nearest element's edges a point may lie outside the old mesh.
    pub reach: f64,
    pub extrapolates: bool,
    pub conserves: bool,
}

impl Manner {
    pub fn of(options: &Options) -> Self {
        Self {
            reach: options.real(Key::TransferReach),
            extrapolates: options.choice(Key::TransferOutside) == "extrapolate",
            conserves: options.choice(Key::TransferConserve) == "on",
        }
    }
}

/// Sizes must stay positive, and have no integral to keep.
fn asks_for_sizes(field: &Field) -> bool {
    [SIZE, METRIC].contains(&&*field.name)
}

/// The old mesh, with its shells and its solids apart.
struct Source<'a> {
    mesh: &'a Mesh,
    locators: Vec<Locator>,
    hints: [u32; 2],
    manner: Manner,
}

impl Source<'_> {
    fn find(&mut self, point: &Vec3, is_solid: bool, name: impl Fn() -> String) -> Result<(&Locator, Place)> {
        let kind = usize::from(is_solid).min(self.locators.len() - 1);
        let place = self.locators[kind].find(point, self.hints[kind]);
        self.hints[kind] = place.cell;
        ensure!(
            self.locators[kind].is_within(&place, self.manner.reach),
            Argument,
            "{} lies {:.3e} outside the mesh that has the fields; check its units and its place, or raise transfer.reach",
            name(),
            place.distance
        );
        Ok((&self.locators[kind], place))
    }

    /// `element` is one that has the node, or `NONE`.
    fn fill_node(&mut self, target: &Mesh, node: usize, element: u32, fields: &mut [Field]) -> Result<()> {
        let (mesh, point, manner) = (self.mesh, target.point(node as u32), self.manner);
        let inward = if element == NONE { point } else { point.lerp(&target.centre(element as usize), NUDGE) };
        let is_solid = element == NONE || target.element(element as usize).shape.is_solid();
        // A node of no element may be anywhere.
        self.manner.reach = if element == NONE { f64::INFINITY } else { manner.reach };
        let found = self.find(&inward, is_solid, || target.name_of(SetKind::Nodes, node));
        let (cell, corners, holder) = found.map(|(locator, place)| {
            (
                locator.cells[place.cell as usize],
                locator.corners(place.cell),
                locator.elements[place.cell as usize] as usize,
            )
        })?;
        self.manner = manner;
        let nearest = simplex::nearest(&point, &corners).0;
        let beyond =
            simplex::weights(&point, &corners).filter(|own| manner.extrapolates && own.iter().all(|&w| w > -2.0));
        let weights = match beyond {
            Some(shares) => mesh.weights_at(holder, &point, &cell, &shares),
            None => mesh.weights_at(holder, &simplex::point_at(&corners, &nearest), &cell, &nearest),
        };
        for (from, to) in mesh.fields().iter().zip(fields).filter(|pair| pair.0.on == SetKind::Nodes) {
            let (nodes, weights) = if asks_for_sizes(from) {
                (&cell[..], &nearest[..])
            } else {
                (mesh.element(holder).nodes, &weights[..])
            };
            for component in 0..from.components {
                // From the nearest node's value, so that a constant stays to its last digit.
                let value = |node: u32| from.at(node as usize)[component];
                let most = nodes.iter().zip(weights).max_by(|a, b| a.1.total_cmp(b.1)).map_or(0.0, |own| value(*own.0));
                let others = nodes.iter().zip(weights).filter(|own| own.1.abs() > 1e-15 && value(*own.0) != most);
                to.values.push(most + others.map(|(&node, weight)| weight * (value(node) - most)).sum::<f64>());
            }
        }
        Ok(())
    }
}

/// The source's fields on the target, and for each of the target's elements the source's at its centre.
pub fn transfer(source: &Mesh, target: &Mesh, manner: Manner, stop: &Stop) -> Result<(Vec<Field>, Vec<u32>)> {
    let has = |is_solid: &bool| source.elements().any(|element| element.shape.is_solid() == *is_solid);
    let kinds = [false, true].into_iter().filter(has);
    let locators: Vec<_> =
        kinds.map(|kind| Locator::new(source, |shape: Shape| shape.is_solid() == kind)).collect::<Result<_>>()?;
    ensure!(!locators.is_empty(), Argument, "the mesh that has the fields has no elements");
    let mut from = Source { mesh: source, locators, hints: [NONE; 2], manner };
    let empty = |field: &Field| {
        Ok(Field {
            name: field.name.clone(),
            values: reserved(field.components * target.count_of(field.on))?,
            ..*field
        })
    };
    let mut fields: Vec<Field> = source.fields().iter().map(empty).collect::<Result<_>>()?;

    let mut users = vec![NONE; target.nodes().len()];
    for is_solid in [false, true] {
        for (element, index) in target.elements().zip(0..).filter(|entry| entry.0.shape.is_solid() == is_solid) {
            element.nodes.iter().for_each(|&node| users[node as usize] = index);
        }
    }
    for (node, &element) in
        users.iter().enumerate().filter(|_| source.fields().iter().any(|own| own.on == SetKind::Nodes))
    {
        stop.check()?;
        from.fill_node(target, node, element, &mut fields)?;
    }
    let mut holders = reserved(target.elements().len())?;
    for (index, element) in target.elements().enumerate() {
        stop.check()?;
        let name = || target.name_of(SetKind::Elements, index);
        let (locator, place) = from.find(&target.centre(index), element.shape.is_solid(), name)?;
        holders.push(locator.elements[place.cell as usize]);
    }
    for (old, new) in source.fields().iter().zip(&mut fields).filter(|pair| pair.0.on == SetKind::Elements) {
        new.values.extend(holders.iter().flat_map(|&holder| old.at(holder as usize)));
    }
    if manner.conserves {
        let mut pairs: Vec<_> =
            source.fields().iter().zip(&mut fields).filter(|pair| !asks_for_sizes(pair.0)).collect();
        conserve(source, &from.locators[0], target, &mut pairs, stop)?;
    }
    Ok((fields, holders))
}

impl Mesh {
    /// Takes all fields of another mesh of the same body, under the options `transfer.*`, in place of its own of the same
    /// names. After an error it is as it was.
    pub fn transfer_from(&mut self, source: &Self, options: &Options, monitor: &mut dyn Monitor) -> Result<()> {
        ensure!(!source.fields().is_empty(), Argument, "the mesh to transfer from has no fields");
        let (fields, _) =
            on_worker("transferring fields", monitor, |stop| transfer(source, self, Manner::of(options), stop))?;
        fields.into_iter().try_for_each(|field| self.set_field(&field.name, field.on, field.components, field.values))
    }
}
