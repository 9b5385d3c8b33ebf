//! Sets as files state them: by ids and ranges of ids.

use std::cell::LazyCell;

use super::input::{Input, Place};
use crate::error::{Result, ensure, push};
use crate::mesh::{Mesh, MeshSet, SetKind};

/// Bounds the work that a few lines with wide ranges can ask for: so many members, and so many more for each node
/// and element.
const MOST_MEMBERS: [usize; 2] = [10_000_000, 100];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Holds {
    Nodes,
    Elements,
    /// LS-DYNA numbers shells and solids apart.
    Shells,
    Solids,
}

/// The ids from `first` to `last`, in steps.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
    pub first: i64,
    pub last: i64,
    pub step: i64,
}

#[derive(Clone)]
pub struct Members {
    pub id: i64,
    pub name: String,
    pub holds: Holds,
    pub spans: Vec<Span>,
    pub place: Place,
}

impl Members {
    pub fn add(&mut self, id: i64) -> Result<()> {
        match self.spans.last_mut() {
            Some(span) if span.step == 1 && span.last.checked_add(1) == Some(id) => span.last = id,
            _ => push(&mut self.spans, Span { first: id, last: id, step: 1 })?,
        }
        Ok(())
    }

    /// Tells whether an id is a member.
    pub fn test(&self) -> impl Fn(i64) -> bool + use<> {
        let (mut plain, stepped): (Vec<Span>, Vec<Span>) = self.spans.iter().partition(|span| span.step == 1);
        plain.sort_unstable();
        // Each reaches as far as any before it, so that one search decides.
        (1..plain.len()).for_each(|i| plain[i].last = plain[i].last.max(plain[i - 1].last));
        move |id| {
            let holds =
                |span: &Span| (span.first..=span.last).contains(&id) && id.abs_diff(span.first) % span.step as u64 == 0;
            plain[..plain.partition_point(|span| span.first <= id)].last().into_iter().chain(&stepped).any(holds)
        }
    }

    pub fn add_range(&mut self, first: i64, last: i64, step: i64) -> Result<()> {
        ensure!(first <= last && step > 0, File, "the range from {first} to {last} in steps of {step} is empty");
        push(&mut self.spans, Span { first, last, step })
    }
}

/// Each id with its index.
fn sorted(ids: impl Iterator<Item = i64>) -> Vec<(i64, u32)> {
    let mut table: Vec<(i64, u32)> = ids.zip(0..).collect();
    table.sort();
    table
}

/// The sets that have members in a mesh. Ids of other things, such as beams, are passed over.
pub fn resolve(sets: Vec<Members>, mesh: &Mesh, input: &Input) -> Result<Vec<MeshSet>> {
    if sets.is_empty() {
        return Ok(Vec::new());
    }
    let (nodes, elements) = (LazyCell::new(|| sorted(mesh.node_ids())), LazyCell::new(|| sorted(mesh.element_ids())));
    let (limit, mut visited) = (MOST_MEMBERS[0] + MOST_MEMBERS[1] * (mesh.nodes().len() + mesh.elements().len()), 0);
    let (end, mut resolved) = (input.place(), Vec::new());
    for Members { id, name, holds, spans, place } in sets {
        input.go_to(place);
        let (kind, table) =
            if holds == Holds::Nodes { (SetKind::Nodes, &*nodes) } else { (SetKind::Elements, &*elements) };
        let belongs = |index: u32| match holds {
            Holds::Shells | Holds::Solids => mesh.element(index as usize).shape.is_solid() == (holds == Holds::Solids),
            _ => true,
        };
        let mut members = Vec::new();
        for Span { first, last, step } in spans {
            let within =
                &table[table.partition_point(|entry| entry.0 < first)..table.partition_point(|entry| entry.0 <= last)];
            visited += within.len();
            ensure!(visited <= limit, Limit, "the sets have more than {limit} members together");
            members.try_reserve(within.len())?;
            let on_step = |entry: &&(i64, u32)| entry.0.abs_diff(first) % step as u64 == 0 && belongs(entry.1);
            members.extend(within.iter().filter(on_step).map(|entry| entry.1));
        }
        members.sort_unstable();
        members.dedup();
        if members.is_empty() {
            input.skip("sets without a node, shell or solid", 1);
        } else {
            resolved.push(MeshSet { id, name, kind, members });
        }
    }
    input.go_to(end);
    Ok(resolved)
}
