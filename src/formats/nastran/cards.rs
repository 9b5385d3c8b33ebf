//! Splits bulk data into cards and their fields: small, large and free, with their continuations.

use rustc_hash::FxHashMap;

use super::lines::{DATA_COLUMNS, Line, Role, is_bare_data, push_free_fields};
use crate::error::Result;
use crate::formats::deck::{id, real, whole};

/// The first column of a label is no part of it.
fn label(field: &str) -> &str {
    field.strip_prefix(['+', '*']).unwrap_or(field).trim_ascii()
}

/// The data fields of a card, after its name.
#[derive(Default)]
pub struct Card<'a> {
    pub fields: Vec<&'a str>,
    /// How many fields it had before a trailing comma and the padding.
    open_end: usize,
}

impl<'a> Card<'a> {
    pub fn of(fields: &'a [String]) -> Self {
        Self { fields: fields.iter().map(String::as_str).collect(), open_end: fields.len() }
    }

    /// Returns the label that the line gives its continuation.
    fn append(&mut self, line: &Line<'a>) -> &'a str {
        if is_bare_data(line.head) {
            self.fields.truncate(self.open_end);
            push_free_fields(line.content.trim_end_matches(','), &mut self.fields);
            self.open_end = self.fields.len();
            return "";
        }
        let is_large = matches!(line.head.as_bytes(), [b'*', ..] | [.., b'*']);
        let count = if is_large { 4 } else { 8 };
        let start =
            if is_large { self.fields.len().next_multiple_of(4) } else { self.fields.len().next_multiple_of(8) };
        self.fields.resize(start, "");
        if !line.is_free {
            if is_large {
                line.push_fixed_fields::<16>(&mut self.fields)
            } else {
                line.push_fixed_fields::<8>(&mut self.fields)
            }
            self.open_end = self.fields.len();
            return label(line.columns(DATA_COLUMNS, 8));
        }
        let comma = line.content.bytes().position(|byte| byte == b',').expect("a free line has a comma");
        push_free_fields(&line.content[comma + 1..], &mut self.fields);
        let (given, last) = (self.fields.len() - start, self.fields[self.fields.len() - 1]);
        let is_increment = last
            .strip_prefix('*')
            .is_some_and(|step| !step.is_empty() && real(step.trim_matches(['(', ')']), "").is_ok());
        let is_number = || real(last, "").is_ok() || is_increment || last.eq_ignore_ascii_case("THRU");
        let is_marked = match (given == count + 1, last.starts_with(['+', '*'])) {
            (true, true) => true,
            (false, false) => false,
            _ => !is_number(),
        };
        self.fields.truncate(self.fields.len() - usize::from(is_marked || last.is_empty()));
        self.open_end = self.fields.len();
        self.fields.resize(self.fields.len().max(start + count), "");
        if is_marked { label(last) } else { "" }
    }

    #[inline]
    pub fn text(&self, field: usize) -> &'a str {
        self.fields.get(field).copied().unwrap_or_default()
    }

    #[inline(always)]
    pub fn id(&self, field: usize, what: &str) -> Result<i64> {
        id(self.text(field), what)
    }

    #[inline(always)]
    pub fn whole(&self, field: usize, what: &str) -> Result<i64> {
        whole(self.text(field), what)
    }

    #[inline]
    pub fn real(&self, field: usize, what: &str) -> Result<f64> {
        real(self.text(field), what)
    }

    pub fn point(&self, first: usize) -> Result<[f64; 3]> {
        let coordinate = |axis: usize| self.real(first + axis, "a coordinate");
        Ok([coordinate(0)?, coordinate(1)?, coordinate(2)?])
    }
}

/// Hands out the lines of a file, but for the continuations that a card has taken.
pub struct Lines<'a> {
    text: &'a str,
    coming: Option<Line<'a>>,
    /// How many have been passed.
    pub passed: usize,
    /// The continuations that have a label, made when one is not where it is expected. Each serves once.
    labelled: Option<FxHashMap<String, Line<'a>>>,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, coming: Line::first(text, 1), passed: 0, labelled: None }
    }

    #[inline(always)]
    pub fn take(&mut self) -> Option<Line<'a>> {
        let line = self.coming?;
        self.pass();
        Some(line)
    }

    fn pass(&mut self) {
        if let Some(line) = &self.coming {
            (self.passed, self.coming) = (line.number, line.next());
        }
    }

    fn elsewhere(&mut self, wanted: &str) -> Option<Line<'a>> {
        let labelled = self.labelled.get_or_insert_with(|| {
            let all = std::iter::successors(Line::first(self.text, 1), Line::next);
            let marked = all.filter(|line| line.head.starts_with(['+', '*']));
            marked.map(|line| (label(line.head).to_ascii_uppercase(), line)).collect()
        });
        labelled.remove(&wanted.to_ascii_uppercase())
    }

    /// Fills `card` from the line that was taken last.
    pub fn read_card(&mut self, first: &Line<'a>, card: &mut Card<'a>) {
        card.fields.clear();
        let mut wanted = card.append(first);
        // Most cards, where each line follows the one before.
        while let Some(next) = &self.coming {
            match next.role {
                Role::Card | Role::Statement if wanted.is_empty() => return,
                Role::Continuation if wanted.is_empty() || continues(next, wanted) => wanted = card.append(next),
                _ => break,
            }
            self.pass();
        }
        let mut after = self.coming;
        loop {
            while let Some(comment) = after.filter(|line| line.role == Role::Comment) {
                after = comment.next();
            }
            let next = after.filter(|line| line.role == Role::Continuation);
            let is_next = wanted.is_empty() || next.is_some_and(|next| continues(&next, wanted));
            let Some(found) = (if is_next { next } else { self.elsewhere(wanted).or(next) }) else { return };
            (wanted, after) = (card.append(&found), found.next());
        }
    }
}

/// Whether a continuation has the wanted label, or none.
fn continues(line: &Line, wanted: &str) -> bool {
    let offered = label(line.head);
    offered.is_empty() || offered.eq_ignore_ascii_case(wanted)
}
