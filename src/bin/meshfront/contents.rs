//! What a mesh holds, for people and as JSON.

use meshfront::{Field, Mesh, SetKind, Shape};
use serde_json::{Map, Value, json};

const SHAPES: [&str; 6] = ["tri", "quad", "tet", "hex", "wedge", "pyramid"];

fn counts(mesh: &Mesh) -> [(&'static str, usize); 6] {
    let mut present: Vec<(Shape, usize)> = Vec::new();
    for element in mesh.elements() {
        match present.iter_mut().find(|entry| entry.0 == element.shape) {
            Some(entry) => entry.1 += 1,
            None => present.push((element.shape, 1)),
        }
    }
    SHAPES.map(|name| (name, present.iter().filter(|entry| entry.0.name() == name).map(|entry| entry.1).sum()))
}

pub fn in_words(mesh: &Mesh) -> String {
    let shapes = counts(mesh).into_iter().filter(|entry| entry.1 > 0).map(|(name, count)| format!("{name} {count}"));
    let others = [("parts", mesh.parts().len()), ("sets", mesh.sets().len()), ("fields", mesh.fields().len())];
    let others = others.into_iter().filter(|entry| entry.1 > 0).map(|(name, count)| format!("{name} {count}"));
    [format!("nodes {}", mesh.nodes().len())].into_iter().chain(shapes).chain(others).collect::<Vec<_>>().join(", ")
}

/// An object with the mesh's keys, and those of `more`.
pub fn as_json(mesh: &Mesh, mut more: Value) -> Value {
    let mut sizes = vec![0; mesh.parts().len()];
    (0..mesh.elements().len()).filter_map(|element| mesh.element_part(element)).for_each(|part| sizes[part] += 1);
    let parts = mesh.parts().iter().zip(sizes).map(|(part, elements)| json!({ "id": part.id, "name": part.name, "thickness": part.thickness, "elements": elements }));
    let kind = |kind: SetKind| if kind == SetKind::Nodes { "nodes" } else { "elements" };
    let sets = mesh
        .sets()
        .iter()
        .map(|set| json!({ "id": set.id, "name": set.name, "kind": kind(set.kind), "members": set.members.len() }));
    more["nodes"] = mesh.nodes().len().into();
    more["counts"] =
        counts(mesh).into_iter().map(|(name, count)| (name.to_owned(), count.into())).collect::<Map<_, _>>().into();
    let field = |own: &Field| json!({ "name": own.name, "kind": kind(own.on), "components": own.components });
    more["fields"] = mesh.fields().iter().map(field).collect();
    more["bbox"] = json!(mesh.bounds());
    (more["parts"], more["sets"]) = (parts.collect(), sets.collect());
    more
}

/// For the commands that need elements.
pub fn refuse_scan(mesh: &Mesh, path: &std::path::Path) -> meshfront::Result<()> {
    if mesh.elements().len() > 0 || !crate::part::is_shape(path) {
        return Ok(());
    }
    let message = format!("{}: has points but no elements; `meshfront mesh` makes a mesh of a scan", path.display());
    Err(meshfront::Error::new(meshfront::ErrorKind::File, message))
}
