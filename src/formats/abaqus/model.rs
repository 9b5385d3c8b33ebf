//! The nodes, elements, sets and sections of a part, of an instance, or outside both.

use rustc_hash::FxHashMap;

use crate::error::{Result, ensure};
use crate::formats::deck::{Draft, Holds, Input};
use crate::math::NONE;
use crate::mesh::{Mesh, MeshPart, SetKind};

/// Sets that name each other could double their length with each line.
const MOST_SPANS: usize = 20_000_000;

/// The id and the name behind each label in capitals.
pub type Aliases = FxHashMap<String, (i64, String)>;

#[derive(Clone)]
pub struct Model<'a> {
    pub draft: Draft<'a>,
    /// By their labels in capitals.
    sets: FxHashMap<(Holds, String), usize>,
    copied_spans: usize,
    /// The element sets that make parts, with their thickness. An element goes to the last that holds it.
    pub sections: Vec<(String, Option<f64>)>,
    /// The sets that `*ELEMENT` names, which make parts of elements without a section.
    pub blocks: Vec<String>,
}

impl<'a> Model<'a> {
    pub fn new(input: &'a Input) -> Self {
        Self {
            draft: Draft::new(input),
            sets: FxHashMap::default(),
            copied_spans: 0,
            sections: Vec::new(),
            blocks: Vec::new(),
        }
    }

    /// The index of a set, which is made if it is new.
    pub fn set(&mut self, holds: Holds, label: &str) -> usize {
        *self.sets.entry((holds, label.to_ascii_uppercase())).or_insert_with(|| {
            self.draft.new_set(0, label, holds);
            self.draft.sets.len() - 1
        })
    }

    /// Adds an id, or the members of another set. Returns false if the entry is neither.
    pub fn add_to_set(&mut self, set: usize, entry: &str) -> Result<bool> {
        if let Ok(id) = entry.parse() {
            return self.draft.sets[set].add(id).map(|()| true);
        }
        let Some(&other) = self.sets.get(&(self.draft.sets[set].holds, entry.to_ascii_uppercase())) else {
            return Ok(false);
        };
        let spans = self.draft.sets[other].spans.clone();
        self.copied_spans += spans.len();
        ensure!(self.copied_spans <= MOST_SPANS, Limit, "sets within sets come to more than {MOST_SPANS} entries");
        self.draft.sets[set].spans.extend(spans);
        Ok(true)
    }

    /// What a copy costs.
    pub fn weight(&self) -> usize {
        let spans: usize = self.draft.sets.iter().map(|set| 1 + set.spans.len()).sum();
        self.draft.nodes.len() + self.draft.elements.len() + spans
    }

    /// A set that is exactly a part is kept as the part alone. Parts have the id 0 unless an alias gives one.
    pub fn finish(self, aliases: &Aliases) -> Result<Mesh> {
        let mut mesh = self.draft.finish()?;
        let element_sets = mesh.sets().iter().enumerate().filter(|entry| entry.1.kind == SetKind::Elements);
        let element_sets: FxHashMap<String, usize> =
            element_sets.map(|(index, set)| (set.name.to_ascii_uppercase(), index)).collect();
        let makers = self.blocks.into_iter().map(|label| (label, None)).chain(self.sections);
        let mut makers: Vec<(usize, Option<f64>)> = makers
            .filter_map(|(label, thickness)| Some((*element_sets.get(&label.to_ascii_uppercase())?, thickness)))
            .collect();
        let last: FxHashMap<usize, usize> = makers.iter().map(|maker| maker.0).zip(0..).collect();
        let mut place = 0..;
        makers.retain(|maker| Some(last[&maker.0]) == place.next());

        let mut owners = vec![None; mesh.elements().len()];
        for (maker, &(set, _)) in makers.iter().enumerate() {
            mesh.sets()[set].members.iter().for_each(|&element| owners[element as usize] = Some(maker));
        }
        let key = |element: usize| Some((owners[element]?, mesh.element(element).shape.is_solid()));
        let mut keys: Vec<(usize, bool)> = (0..owners.len()).filter_map(key).collect();
        keys.sort_unstable();
        keys.dedup();
        let index =
            |element| key(element).and_then(|key| keys.binary_search(&key).ok()).map_or(NONE, |index| index as u32);
        mesh.labels.element_parts = (0..if keys.is_empty() { 0 } else { owners.len() }).map(index).collect();

        let mut is_part = vec![false; mesh.sets().len()];
        for (maker, &(set, _)) in makers.iter().enumerate() {
            is_part[set] = mesh.sets()[set].members.iter().all(|&element| owners[element as usize] == Some(maker));
        }
        for set in &mut mesh.labels.sets {
            (set.id, set.name) = aliases.get(&set.name.to_ascii_uppercase()).cloned().unwrap_or((0, set.name.clone()));
        }
        let part = |&(maker, is_solid): &(usize, bool)| {
            let (set, thickness) = (&mesh.sets()[makers[maker].0], makers[maker].1);
            MeshPart { id: set.id, name: set.name.clone(), thickness: thickness.filter(|_| !is_solid) }
        };
        mesh.labels.parts = keys.iter().map(part).collect();
        let mut is_part = is_part.into_iter();
        mesh.labels.sets.retain(|_| is_part.next() != Some(true));
        Ok(mesh)
    }
}
