//! Joins the instances of an assembly, each with ids of its own, into one mesh.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::Result;
use crate::formats::deck::Input;
use crate::math::NONE;
use crate::mesh::{Ids, Mesh, MeshPart, MeshSet, Nodes, SetKind};

/// Begins the label of a set of the assembly, within each instance that has members of it.
pub const OF_ASSEMBLY: char = '\0';

#[derive(Default)]
struct Numbering {
    ids: Vec<i64>,
    taken: FxHashSet<i64>,
    largest: i64,
}

impl Numbering {
    /// If any id is taken, all move up by a round number. Returns that.
    fn append(&mut self, ids: impl Iterator<Item = i64> + Clone) -> i64 {
        let clashes = ids.clone().any(|id| self.taken.contains(&id));
        let unit = 10i64.pow(self.largest.max(1).ilog10());
        let offset = if clashes { (self.largest / unit + 1).saturating_mul(unit) } else { 0 };
        for id in ids.map(|id| id.saturating_add(offset)) {
            self.ids.push(id);
            self.taken.insert(id);
            self.largest = self.largest.max(id);
        }
        offset
    }
}

/// Each piece has the name of its instance, or none for what stands outside them.
pub fn assemble(pieces: impl Iterator<Item = Result<(String, Mesh)>>, input: &Input) -> Result<Mesh> {
    let (mut whole, mut nodes, mut elements) = (Mesh::new(), Numbering::default(), Numbering::default());
    let mut sets = FxHashMap::<(SetKind, String), usize>::default();
    for piece in pieces {
        let (instance, mesh) = piece?;
        let named = |name: &str| match name.strip_prefix(OF_ASSEMBLY) {
            Some(name) => name.into(),
            None if instance.is_empty() => name.into(),
            None => format!("{instance}.{name}"),
        };
        let (first_node, first_element) = (whole.nodes().len() as u32, whole.elements().len() as u32);
        let offsets = [nodes.append(mesh.node_ids()), elements.append(mesh.element_ids())];
        if offsets != [0, 0] {
            let whose =
                if instance.is_empty() { "outside the instances".into() } else { format!("of instance {instance:?}") };
            input.remark(
                &format!("the node ids {whose} are raised by {}, and the element ids by {}", offsets[0], offsets[1]),
                0,
            );
        }
        whole.add_nodes(mesh.nodes())?;
        let first_part = whole.parts().len() as u32;
        whole.labels.parts.extend(mesh.parts().iter().map(|part| MeshPart { name: named(&part.name), ..*part }));
        // For shells and for solids without a section.
        let mut spare = [NONE; 2];
        for (index, element) in mesh.elements().enumerate() {
            let shifted: Nodes = element.nodes.iter().map(|node| node + first_node).collect();
            whole.add_elements(element.shape, &shifted)?;
            let spare = &mut spare[usize::from(element.shape.is_solid())];
            if mesh.element_part(index).is_none() && *spare == NONE && !instance.is_empty() {
                *spare = whole.parts().len() as u32;
                whole.labels.parts.push(MeshPart { name: instance.clone(), ..MeshPart::default() });
            }
            whole.labels.element_parts.push(mesh.element_part(index).map_or(*spare, |part| first_part + part as u32));
        }
        for set in mesh.sets() {
            let (name, first) = (named(&set.name), if set.kind == SetKind::Nodes { first_node } else { first_element });
            let index = *sets.entry((set.kind, name.to_ascii_uppercase())).or_insert(whole.sets().len());
            if index == whole.sets().len() {
                whole.labels.sets.push(MeshSet { name, members: Vec::new(), ..*set });
            }
            whole.labels.sets[index].members.extend(set.members.iter().map(|member| member + first));
        }
    }
    (whole.labels.node_ids, whole.labels.element_ids) = (Ids::new(nodes.ids), Ids::new(elements.ids));
    Ok(whole)
}

/// Gives the parts without an id the smallest that are free.
pub fn number_parts(mesh: &mut Mesh) {
    let taken: FxHashSet<i64> = mesh.parts().iter().map(|part| part.id).collect();
    let unnumbered = mesh.labels.parts.iter_mut().filter(|part| part.id == 0);
    unnumbered.zip((1..).filter(|id| !taken.contains(id))).for_each(|(part, id)| part.id = id);
}
