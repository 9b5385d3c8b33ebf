//! Counts what was skipped or changed, so that each kind is said once.

use std::cell::RefCell;
use std::collections::BTreeMap;

/// Rubbish must not make a list without end.
const MOST_KINDS: usize = 200;

#[derive(Default)]
pub struct Tally(RefCell<BTreeMap<String, usize>>);

impl Tally {
    /// With a count of 0, the kind is listed without one.
    pub fn add(&self, kind: &str, count: usize) {
        let mut counts = self.0.borrow_mut();
        match counts.get_mut(kind) {
            Some(known) => *known = known.saturating_add(count),
            None => {
                let kind = if counts.len() < MOST_KINDS { kind } else { "others" };
                *counts.entry(kind.into()).or_default() += count;
            }
        }
    }

    /// Empties it.
    pub fn take(&self, counted: impl Fn(&str, usize) -> String) -> Vec<String> {
        self.0.take().into_iter().map(|(kind, count)| if count == 0 { kind } else { counted(&kind, count) }).collect()
    }

    pub fn take_sentences(&self) -> Vec<String> {
        self.take(|kind, count| format!("{kind}: {count}"))
    }
}
