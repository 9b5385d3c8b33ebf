//! Splits bulk data into cards and their fields: small, large and free, with their continuations.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::formats::deck::{columns, id, real, whole};

/// Columns beyond these hold no data in fixed fields.
const DATA_COLUMNS: usize = 72;

/// Tabs move on to the next field of eight columns.
pub fn without_tabs(text: &str) -> Cow<'_, str> {
    if !text.contains('\t') {
        return text.into();
    }
    let (mut expanded, mut column) = (String::with_capacity(text.len()), 0);
    for letter in text.chars() {
        let (letter, count) = if letter == '\t' { (' ', 8 - column % 8) } else { (letter, 1) };
        expanded.extend(std::iter::repeat_n(letter, count));
        column = if letter == '\n' { 0 } else { column + count };
    }
    expanded.into()
}

/// A line without its comment; empty if nothing else is on it.
pub fn content(line: &str) -> &str {
    let content = line.split('$').next().unwrap_or_default().trim_end_matches(|c: char| c <= ' ');
    if content.starts_with('#') || content.starts_with("//") { "" } else { content }
}

fn is_free(content: &str) -> bool {
    content.as_bytes()[..content.len().min(DATA_COLUMNS)].contains(&b',')
}

/// The first field: a card's name, or the label of a continuation.
pub fn head(content: &str) -> &str {
    if is_free(content) { content.split(',').next().unwrap_or_default().trim_ascii() } else { columns(content, 0, 8) }
}

/// In free fields, a line may go on with plain data after one that ends in a comma.
fn is_bare_data(head: &str) -> bool {
    head.starts_with(|first: char| first.is_ascii_digit() || matches!(first, '.' | '-'))
}

pub fn is_continuation(content: &str) -> bool {
    let head = head(content);
    head.is_empty() || head.starts_with(['+', '*']) || is_bare_data(head)
}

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
    fn append(&mut self, content: &'a str) -> &'a str {
        let head = head(content);
        let count = if head.starts_with('*') || head.ends_with('*') { 4 } else { 8 };
        if is_bare_data(head) {
            self.fields.truncate(self.open_end);
            self.fields.extend(content.trim_end_matches(',').split(',').map(str::trim_ascii));
            self.open_end = self.fields.len();
            return "";
        }
        self.fields.resize(self.fields.len().next_multiple_of(count), "");
        if !is_free(content) {
            self.fields.extend((0..count).map(|field| columns(content, 8 + field * 64 / count, 64 / count)));
            self.open_end = self.fields.len();
            return label(columns(content, DATA_COLUMNS, 8));
        }
        let start = self.fields.len();
        self.fields.extend(content.split(',').skip(1).map(str::trim_ascii));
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

    pub fn text(&self, field: usize) -> &'a str {
        self.fields.get(field).copied().unwrap_or_default()
    }

    pub fn id(&self, field: usize, what: &str) -> Result<i64> {
        id(self.text(field), what)
    }

    pub fn whole(&self, field: usize, what: &str) -> Result<i64> {
        whole(self.text(field), what)
    }

    pub fn real(&self, field: usize, what: &str) -> Result<f64> {
        real(self.text(field), what)
    }

    pub fn point(&self, first: usize) -> Result<[f64; 3]> {
        let coordinate = |axis: usize| self.real(first + axis, "a coordinate");
        Ok([coordinate(0)?, coordinate(1)?, coordinate(2)?])
    }
}

pub struct Lines<'a> {
    pub all: Vec<&'a str>,
    /// The continuations that have a label, made when one is not where it is expected. Each serves once.
    labelled: Option<FxHashMap<String, usize>>,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { all: text.lines().collect(), labelled: None }
    }

    fn elsewhere(&mut self, wanted: &str) -> Option<usize> {
        let labelled = self.labelled.get_or_insert_with(|| {
            let heads = self.all.iter().map(|line| head(content(line))).zip(0..);
            let marked = heads.filter(|(head, _)| head.starts_with(['+', '*']));
            marked.map(|(head, index)| (label(head).to_ascii_uppercase(), index)).collect()
        });
        labelled.remove(&wanted.to_ascii_uppercase())
    }

    /// Fills `card` from the line that begins it.
    pub fn read_card(&mut self, first: usize, card: &mut Card<'a>) {
        card.fields.clear();
        let mut index = first;
        loop {
            let wanted = card.append(content(self.all[index]));
            let next = (index + 1..self.all.len()).find(|&next| !content(self.all[next]).is_empty());
            let next = next.filter(|&next| is_continuation(content(self.all[next])) && !self.is_statement(next));
            let offered = next.map(|next| label(head(content(self.all[next]))));
            let matches = offered.is_some_and(|offered| offered.is_empty() || offered.eq_ignore_ascii_case(wanted));
            let found = if matches || wanted.is_empty() { next } else { self.elsewhere(wanted).or(next) };
            match found {
                Some(found) => index = found,
                None => return,
            }
        }
    }

    /// Whether a line is no card, and so may begin in any column.
    pub fn is_statement(&self, index: usize) -> bool {
        let line = self.all[index].trim_ascii_start().as_bytes();
        ["INCLUDE", "BEGIN ", "ENDDATA"]
            .iter()
            .any(|word| line.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word.as_bytes())))
    }
}
