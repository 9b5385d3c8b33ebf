//! Looks into the files whose bytes do not say what they hold: assemblies, and decks, which can include others.
//! That may crash or hang, so it has a process of its own.

use std::io::{BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;

use meshfront::{Error, ErrorKind, Mesh, Result};
use serde::{Deserialize, Serialize};

use super::digest::{self, Digest};
use super::folder::{read_json, write_json};
use super::outcome::{Outcome, Status};
use super::process::{Limits, Log};
use super::settings::from_root;
use crate::common::{has_suffix, in_file};
use crate::occt::{self, Placement};
use crate::part::{is_shape, needs_kernel};
use crate::terminal::print;

const PARTS: &str = "parts.json";
/// The STEP entities that make instances, and their short names.
const INSTANCING: [&[u8]; 4] = [b"NEXT_ASSEMBLY_USAGE_OCCURRENCE", b"NAUO", b"MAPPED_ITEM", b"MPPITM"];

#[derive(Clone, Deserialize, Serialize)]
pub struct Component {
    pub name: String,
    pub placements: Vec<Placement>,
}

#[derive(Clone, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Findings {
    /// A digest of a deck's nodes, elements and parts.
    Mesh(String),
    Parts(Vec<Component>),
}

/// Spares other STEP files a second reading.
fn has_instances(file: &Path) -> Result<bool> {
    digest::stream(file, |content| {
        let mut word = Vec::new();
        for byte in BufReader::new(content).bytes() {
            match byte?.to_ascii_uppercase() {
                b'\r' | b'\n' => {}
                letter @ (b'A'..=b'Z' | b'_') if word.len() <= INSTANCING[0].len() => word.push(letter),
                _ if word.is_empty() => {}
                _ if INSTANCING.contains(&&word[..]) => return Ok(true),
                _ => word.clear(),
            }
        }
        Ok(false)
    })
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Survey {
    /// Within the batch's.
    pub folder: String,
}

impl Survey {
    /// `None` if the file needs none. `digest` is that of its bytes.
    pub fn of(file: &Path, digest: &str, is_whole: bool) -> Result<Option<Self>> {
        let key = if !is_shape(file) && Mesh::check_readable(file).is_ok() {
            Digest::default().add(from_root(file)?.as_os_str().as_encoded_bytes()).text()
        } else if !is_whole && has_suffix(file, &["step", "stp"]) && has_instances(file)? {
            digest.into()
        } else {
            return Ok(None);
        };
        Ok(Some(Self { folder: format!("inputs/{key}") }))
    }

    pub fn part_file(folder: &Path, index: usize) -> PathBuf {
        folder.join(format!("{index}.brep"))
    }

    /// What an earlier run found in the same assembly, if its files are still there.
    pub fn stored(&self, root: &Path) -> Option<Findings> {
        let folder = root.join(&self.folder);
        let parts: Vec<Component> = read_json(&folder.join(PARTS)).ok()?;
        let is_there =
            |(index, part): (_, &Component)| part.placements.is_empty() || Self::part_file(&folder, index).exists();
        parts.iter().enumerate().all(is_there).then_some(Findings::Parts(parts))
    }

    pub fn run(
        &self,
        root: &Path,
        (file, digest): (&Path, &str),
        limits: Limits,
        stop: &AtomicBool,
    ) -> Result<Findings, Box<Outcome>> {
        let (folder, failure) = (root.join(&self.folder), |error: Error| Box::new(error.into()));
        let log = Log::take(&folder, stop).map_err(failure)?.ok_or_else(Box::default)?;
        let arguments = ["batch-survey".into(), "--".into(), file.into(), folder.clone().into()];
        let (outcome, printed) = log.run(&arguments, limits, stop).map_err(failure)?;
        if outcome.status != Status::Meshed {
            return Err(outcome.into());
        }
        let keep = || {
            let refusal = |words: &str| in_file(file)(Error::new(ErrorKind::File, words));
            let findings = serde_json::from_value(printed).map_err(|_| refusal("what was found in it is lost"))?;
            if digest::of_file(file)? != digest {
                return Err(refusal("has changed during the batch; run that again"));
            }
            if let Findings::Parts(parts) = &findings {
                write_json(&folder.join(PARTS), parts)?;
            }
            Ok(findings)
        };
        keep().map_err(failure)
    }
}

/// The work of that process.
pub fn look_into(file: &Path, folder: &Path) -> Result<()> {
    let findings = if needs_kernel(file) {
        let parts = occt::split(file, |index| Survey::part_file(folder, index)).map_err(in_file(file))?;
        Findings::Parts(parts.into_iter().map(|(name, placements)| Component { name, placements }).collect())
    } else {
        let (mesh, mut digest) = (Mesh::read(file)?, Digest::default());
        mesh.nodes().as_flattened().iter().for_each(|coordinate| _ = digest.add(coordinate.to_le_bytes()));
        for (index, element) in mesh.elements().enumerate() {
            let part = mesh.element_part(index).map_or(0, |part| mesh.parts()[part].id);
            digest.add(element.shape.name()).add(part.to_le_bytes());
            element.nodes.iter().for_each(|node| _ = digest.add(node.to_le_bytes()));
        }
        Findings::Mesh(digest.text())
    };
    print(serde_json::json!(findings))
}
