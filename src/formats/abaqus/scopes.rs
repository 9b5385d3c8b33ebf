//! The parts and instances of a model, and which of them is being read.

use rustc_hash::FxHashMap;

use super::assembly::{OF_ASSEMBLY, assemble};
use super::model::{Aliases, Model};
use crate::error::{Result, ensure, error};
use crate::formats::deck::{Holds, Input};
use crate::math::Motion;
use crate::mesh::Mesh;
use crate::text::quoted;

/// The instances together may have this many nodes, elements and entries of sets.
const MOST_INSTANCED: usize = 30_000_000;

/// Where nodes and elements go.
#[derive(Clone, Copy)]
enum Scope {
    Outside,
    Part(usize),
    Instance(usize),
}

struct Instance<'a> {
    name: String,
    part: usize,
    /// What it adds to its part; the part's own joins it when it is first needed.
    model: Option<Model<'a>>,
    motion: Motion,
}

pub struct Scopes<'a> {
    input: &'a Input,
    outside: Model<'a>,
    parts: Vec<(String, Model<'a>)>,
    instances: Vec<Instance<'a>>,
    instance_names: FxHashMap<String, usize>,
    instanced: usize,
    scope: Scope,
    pub is_in_assembly: bool,
}

impl<'a> Scopes<'a> {
    pub fn new(input: &'a Input) -> Self {
        let (parts, instances, instance_names, instanced, is_in_assembly) = Default::default();
        Self {
            input,
            outside: Model::new(input),
            parts,
            instances,
            instance_names,
            instanced,
            scope: Scope::Outside,
            is_in_assembly,
        }
    }

    fn instance(&mut self, index: usize) -> &mut Model<'a> {
        let instance = &mut self.instances[index];
        instance.model.get_or_insert_with(|| self.parts[instance.part].1.clone())
    }

    pub fn model(&mut self) -> &mut Model<'a> {
        match self.scope {
            Scope::Outside => &mut self.outside,
            Scope::Part(part) => &mut self.parts[part].1,
            Scope::Instance(instance) => self.instance(instance),
        }
    }

    pub fn begin_part(&mut self, name: &str) {
        self.scope = Scope::Part(self.parts.len());
        self.parts.push((name.into(), Model::new(self.input)));
    }

    pub fn begin_instance(&mut self, name: &str, part: &str) -> Result<()> {
        let found = self.parts.iter().rposition(|known| known.0.eq_ignore_ascii_case(part));
        let part =
            found.ok_or_else(|| error!(File, "instance {name:?} is of the part {part:?}, which is not above it"))?;
        self.instanced += self.parts[part].1.weight();
        ensure!(
            self.instanced <= MOST_INSTANCED,
            Limit,
            "the instances have more than {MOST_INSTANCED} nodes and elements"
        );
        self.instance_names.insert(name.to_ascii_uppercase(), self.instances.len());
        self.scope = Scope::Instance(self.instances.len());
        self.instances.push(Instance { name: name.into(), part, model: None, motion: Motion::identity() });
        Ok(())
    }

    /// Ends a part or an instance.
    pub fn leave(&mut self) {
        self.scope = Scope::Outside;
    }

    /// Moves the instance that is being read.
    pub fn move_instance(&mut self, step: &Motion) {
        if let Scope::Instance(instance) = self.scope {
            self.instances[instance].motion = self.instances[instance].motion.then(step);
        }
    }

    pub fn instance_named(&self, name: &str) -> Result<usize> {
        self.instance_names
            .get(&name.to_ascii_uppercase())
            .copied()
            .ok_or_else(|| error!(File, "there is no instance {name:?}"))
    }

    pub fn add_range(
        &mut self,
        holds: Holds,
        label: &str,
        instance: Option<usize>,
        [first, last, step]: [i64; 3],
    ) -> Result<()> {
        let (model, label) = match instance {
            Some(instance) => (self.instance(instance), format!("{OF_ASSEMBLY}{label}")),
            None => (self.model(), label.into()),
        };
        let set = model.set(holds, &label);
        model.draft.sets[set].add_range(first, last, step)
    }

    /// An entry of the assembly's set goes to the instance that it, or the keyword, names.
    pub fn add_to_set(&mut self, holds: Holds, label: &str, instance: Option<usize>, entry: &str) -> Result<()> {
        let dotted = entry.split_once('.').and_then(|(name, rest)| {
            Some((*self.instance_names.get(&name.trim_matches('"').to_ascii_uppercase())?, rest))
        });
        let add = |model: &mut Model, label: &str, entry: &str| {
            let set = model.set(holds, label);
            model.add_to_set(set, entry)
        };
        let shared = || format!("{OF_ASSEMBLY}{label}");
        let mut is_known = match dotted.or(instance.map(|instance| (instance, entry))) {
            Some((instance, entry)) => add(self.instance(instance), &shared(), entry)?,
            None => add(self.model(), label, entry)?,
        };
        if matches!(self.scope, Scope::Outside) && dotted.is_none() && entry.parse::<i64>().is_err() {
            for model in self.instances.iter_mut().filter_map(|instance| instance.model.as_mut()) {
                is_known |= add(model, &shared(), &format!("{OF_ASSEMBLY}{entry}"))?;
            }
        }
        if !is_known {
            self.input
                .remark(&format!("the set {} names {}, which is no set above it", quoted(label), quoted(entry)), 0);
        }
        Ok(())
    }

    pub fn finish(self, aliases: &Aliases) -> Result<Mesh> {
        let open = match self.scope {
            Scope::Part(_) => Some("PART"),
            Scope::Instance(_) => Some("INSTANCE"),
            Scope::Outside => self.is_in_assembly.then_some("ASSEMBLY"),
        };
        open.map_or(Ok(()), |open| Err(error!(File, "the file ends without *END {open}; is it truncated?")))?;
        let Self { input, outside, parts, mut instances, .. } = self;
        if parts.is_empty() {
            return outside.finish(aliases);
        }
        let unplaced = (0..parts.len()).filter(|&part| instances.iter().all(|instance| instance.part != part)).count();
        if instances.is_empty() {
            let as_it_is = |(part, (name, _)): (usize, &(String, Model))| Instance {
                name: name.clone(),
                part,
                model: None,
                motion: Motion::identity(),
            };
            instances = parts.iter().enumerate().map(as_it_is).collect();
        } else if unplaced > 0 {
            input.skip("parts without an instance", unplaced);
        }
        let placed = instances.into_iter().map(|Instance { name, part, model, motion }| {
            let mut model = model.unwrap_or_else(|| parts[part].1.clone());
            model.draft.nodes.iter_mut().for_each(|node| node.point = motion.apply(node.point));
            Ok((name, model.finish(aliases)?))
        });
        assemble(placed.chain([outside.finish(aliases).map(|mesh| (String::new(), mesh))]), input)
    }
}
