//! Modes as the node fields of a mesh.

use super::shell::Motion;
use super::sparse::filled;
use crate::error::{Result, ensure, error, reserved};
use crate::mesh::{Field, Mesh, SetKind};

/// The beginnings of the names of translations and rotations: of modes, and of those beyond the count that repeat the
/// last frequency.
const NAMES: [[&str; 2]; 2] = [["mode_", "rotation_"], ["twin_", "twin_rotation_"]];

/// A mode as a mesh holds it, in the part's unit.
pub struct Given<'a> {
    pub name: &'a str,
    pub motion: Motion,
    pub has_rotations: bool,
    pub is_twin: bool,
}

fn check(mesh: &Mesh, field: &Field, components: &[usize], expected: &str) -> Result<()> {
    let name = &field.name;
    ensure!(field.on == SetKind::Nodes, Argument, "the field {name:?} lies on the elements; a mode lies on the nodes");
    ensure!(
        components.contains(&field.components),
        Argument,
        "the field {name:?} has {} components; it needs {expected}",
        field.components
    );
    field.check_finite(mesh)
}

/// In the order of their numbers, which may have gaps.
pub fn read(mesh: &Mesh) -> Result<Vec<Given<'_>>> {
    let mut modes = Vec::new();
    for ([translations, rotations], is_twin) in NAMES.into_iter().zip([false, true]) {
        let numbered = |field: &Field| field.name.strip_prefix(translations)?.parse::<u64>().ok();
        let mut fields: Vec<&Field> = mesh.fields().iter().filter(|field| numbered(field).is_some()).collect();
        if let (true, Err(lack)) = (modes.is_empty() && fields.is_empty(), mesh.field("mode_1")) {
            return Err(error!(Argument, "{lack}; modes are node fields named mode_1, mode_2 and so on"));
        }
        fields.sort_by_key(|field| numbered(field));
        for field in fields {
            check(mesh, field, &[3, 6], "3 translations, or those and 3 rotations")?;
            let apart = mesh.field(&field.name.replace(translations, rotations)).ok().filter(|_| field.components == 3);
            apart.iter().try_for_each(|apart| check(mesh, apart, &[3], "3 rotations"))?;
            let mut motion = filled(mesh.nodes().len(), [0.0; 6])?;
            for (node, own) in motion.iter_mut().enumerate() {
                let values = field.at(node).iter().chain(apart.iter().flat_map(|apart| apart.at(node)));
                own.iter_mut().zip(values).for_each(|(own, value)| *own = *value);
            }
            // A solver without rotations may write zeros for them.
            let has_rotations = motion.iter().any(|own| own[3..] != [0.0; 3]);
            modes.push(Given { name: &field.name, motion, has_rotations, is_twin });
        }
    }
    Ok(modes)
}

/// Sets the fields of modes on a shell with this unit, each with a largest translation of 1. Those after `count` are twins.
pub fn write(mesh: &mut Mesh, motions: &[Motion], count: usize, unit: f64) -> Result<()> {
    let (modes, twins) = motions.split_at(count);
    for (motions, names) in [modes, twins].into_iter().zip(NAMES) {
        for (motion, number) in motions.iter().zip(1..) {
            let largest = motion.iter().map(|own| own[0].hypot(own[1]).hypot(own[2])).fold(f64::MIN_POSITIVE, f64::max);
            for (name, first, scale) in [(names[0], 0, largest), (names[1], 3, largest * unit)] {
                let mut values = reserved(3 * motion.len())?;
                values.extend(motion.iter().flat_map(|own| &own[first..first + 3]).map(|value| value / scale));
                mesh.set_field(&format!("{name}{number}"), SetKind::Nodes, 3, values)?;
            }
        }
    }
    Ok(())
}
