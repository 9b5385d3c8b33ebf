//! Writes the deck of each part, and the one that holds them all.

use std::path::Path;

use meshfront::for_command::{read_file, write_file};
use meshfront::{Mesh, Options, Result};
use serde::Serialize;

use super::job::{Job, MESH};
use super::names::{Names, plain};
use super::plan::Part;
use crate::occt::Placement;

const IN_PLACE: Placement = [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
/// In bytes. With an instance's number and a set's own name, it stays within the 60 of an Abaqus label.
const LONGEST_LABEL: usize = 36;
const LONGEST_FILE_NAME: usize = 120;

/// What a part is called where its own name may not fit.
pub struct Labels {
    pub file: String,
    /// For each instance.
    instances: Vec<String>,
}

/// Failed parts get theirs too, so that the others keep them when those are mended.
pub fn labels(parts: &[Part], format: &str) -> Vec<Labels> {
    let (mut files, mut instances) = (Names::default(), Names::default());
    let of = |Part { name, placements, .. }: &Part| {
        let label = plain(name, LONGEST_LABEL);
        let instances = match placements.len() {
            0 | 1 => vec![instances.unique(&label)],
            count => (1..=count).map(|number| instances.unique(&format!("{label}_{number}"))).collect(),
        };
        Labels { file: format!("{}.{format}", files.unique(&plain(name, LONGEST_FILE_NAME))), instances }
    };
    parts.iter().map(of).collect()
}

/// The first and the last id of each kind that a part has in the one deck.
#[derive(Serialize)]
pub struct Ids {
    nodes: [usize; 2],
    elements: [usize; 2],
    parts: [usize; 2],
}

fn counts(mesh: &Mesh) -> [usize; 3] {
    [mesh.nodes().len(), mesh.elements().len(), mesh.parts().len()]
}

/// A part that has a mesh.
pub struct Meshed<'a> {
    pub part: &'a Part,
    pub job: &'a Job,
    pub labels: &'a Labels,
    pub root: &'a Path,
}

impl Meshed<'_> {
    pub fn add_to(&self, whole: &mut Mesh) -> Result<Ids> {
        let (mesh, before) = (Mesh::read(self.root.join(&self.job.folder).join(MESH))?, counts(whole));
        let placements = if self.part.placements.is_empty() { &[IN_PLACE] } else { &self.part.placements[..] };
        for (&[point, axes @ ..], label) in placements.iter().zip(&self.labels.instances) {
            whole.append(&mesh, label, point, axes)?;
        }
        let [nodes, elements, parts] = std::array::from_fn(|kind| [before[kind] + 1, counts(whole)[kind]]);
        Ok(Ids { nodes, elements, parts })
    }

    /// Returns what the format could not hold.
    pub fn write(&self, path: &Path, options: &Options) -> Result<Vec<String>> {
        if self.part.placements.is_empty() {
            let content = |path: &Path| read_file(path, |bytes| Ok(bytes.to_vec()));
            let own = content(&self.root.join(&self.job.folder).join(&self.job.deck))?;
            // Waiting for the disk is most of what a repeated run would do.
            if !content(path).is_ok_and(|there| there == own) {
                write_file(path, |out| out.write_all(&own))?;
            }
            return Ok(Vec::new());
        }
        let mut instances = Mesh::new();
        self.add_to(&mut instances)?;
        instances.write(path, options)
    }
}
