//! What makes one study the same as another: everything that decides a candidate's mesh or its pair.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::mesh::Mesh;
use crate::options::Options;
use crate::reference::Reference;
use crate::score::Criteria;

/// Options with these beginnings may change between the runs of one study.
const FREE: &[&str] = &[
    "candidates",
    "threads",
    "select.",
    "stop.",
    "study.aim",
    "study.keep",
    "study.builtin",
    "write.",
    "report.",
    "draw.",
    "refine.",
    "transfer.",
    "damage.",
];

#[derive(Deserialize, Serialize, PartialEq)]
pub struct MesherIdentity {
    pub name: String,
    /// Of a mesher file.
    pub digest: Option<String>,
    /// Each with its least, first and largest value. `None` for meshfront's own meshers, which a release may improve.
    pub parameters: Option<Vec<(String, [f64; 3])>>,
}

#[derive(Deserialize, Serialize)]
pub struct Identity {
    part: String,
    pub size: f64,
    options: BTreeMap<String, String>,
    pub criteria: Vec<String>,
    meshers: Vec<MesherIdentity>,
    /// The digests of the supplied meshes.
    supplied: Vec<String>,
    /// The digests of the backgrounds of sizes.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub sizes: Vec<String>,
}

impl Identity {
    pub fn new<'a>(
        Reference { geometry, sizes, .. }: &Reference,
        criteria: &Criteria,
        options: &Options,
        meshers: Vec<MesherIdentity>,
        supplied: impl Iterator<Item = &'a Mesh>,
    ) -> Self {
        let names = Options::list()
            .iter()
            .map(|info| info.name())
            .filter(|name| *name != "size" && !FREE.iter().any(|free| name.starts_with(free)));
        let mut options: BTreeMap<String, String> =
            names.map(|name| (name.into(), options.get(name).expect("it is listed"))).collect();
        options.insert("midsurface".into(), if geometry.thickness().is_some() { "on" } else { "off" }.into());
        let supplied = supplied.map(|mesh| mesh.digest().to_string()).collect();
        Self {
            part: geometry.digest.to_string(),
            size: geometry.size(),
            options,
            criteria: criteria.in_words(),
            meshers,
            supplied,
            sizes: sizes.digests().map(|digest| digest.to_string()).collect(),
        }
    }

    /// A sentence for each difference. An option that the stored study lacks must be at its default.
    pub fn changes_since(&self, stored: &Self) -> Vec<String> {
        let (mut changes, defaults) = (Vec::new(), Options::default());
        let mut note = |has_changed: bool, sentence: String| changes.extend(has_changed.then_some(sentence));
        note(self.part != stored.part, "the part has changed".into());
        note(
            self.part == stored.part && (self.size / stored.size - 1.0).abs() > 1e-6,
            format!("the size was {} and is now {}", stored.size, self.size),
        );
        for (name, now) in &self.options {
            let before = stored.options.get(name).cloned().unwrap_or_else(|| defaults.get(name).expect("it is listed"));
            note(*now != before, format!("the option {name} was {before} and is now {now}"));
        }
        let only_in =
            |one: &Self, other: &Self| one.criteria.iter().find(|line| !other.criteria.contains(line)).cloned();
        let (lost, new) = (only_in(stored, self), only_in(self, stored));
        let example = lost.map(|line| format!("had `{line}`")).or(new.map(|line| format!("lacked `{line}`")));
        note(example.is_some(), format!("the criteria {}", example.unwrap_or_default()));
        let names = |identity: &Self| identity.meshers.iter().map(|mesher| mesher.name.clone()).collect::<Vec<_>>();
        if names(self) == names(stored) {
            self.meshers
                .iter()
                .zip(&stored.meshers)
                .for_each(|(now, before)| note(now != before, format!("the mesher {:?} has changed", now.name)));
        } else {
            note(true, format!("the meshers were {:?} and are now {:?}", names(stored), names(self)));
        }
        note(self.supplied != stored.supplied, "the supplied meshes have changed".into());
        note(self.sizes != stored.sizes, "the field of sizes has changed".into());
        changes
    }
}
