//! Parts and sets are known by labels that can hold neither an id nor every name. A comment keeps both.

use rustc_hash::FxHashSet;

const LONGEST_LABEL: usize = 60;

/// The format marks no end, so the files written here have these two comments round them.
pub const FIRST_LINE: &str =
    "** Written by meshfront. MATERIAL_1, and the sections that are missing, are yours to define.";
pub const LAST_LINE: &str = "** End of the mesh";

pub fn comment(label: &str, id: i64, name: &str) -> String {
    format!("** meshfront: {label} is {id} {name}")
}

/// The label, the id and the name.
pub fn parse_comment(line: &str) -> Option<(&str, i64, &str)> {
    let (label, rest) = line.strip_prefix("** meshfront: ")?.split_once(" is ")?;
    let (id, name) = rest.split_once(' ').unwrap_or((rest, ""));
    Some((label, id.trim().parse().ok()?, name.trim()))
}

/// Gives labels that differ in more than letter case.
#[derive(Default)]
pub struct Labels(FxHashSet<String>);

impl Labels {
    pub fn new_label(&mut self, name: &str, kind: &str, id: i64) -> String {
        let plain = |c: char| if c.is_ascii_alphanumeric() || c == '-' { c } else { '_' };
        let mut label: String = name.chars().map(plain).take(LONGEST_LABEL).collect();
        if name.is_empty() {
            label = format!("{kind}_{id}");
        } else if !label.starts_with(|c: char| c.is_ascii_alphabetic()) {
            label = format!("{kind}_{label}");
        }
        let numbered = (self.0.len()..).map(|number| format!("{label}_{number}"));
        let found =
            std::iter::once(label.clone()).chain(numbered).find(|label| self.0.insert(label.to_ascii_uppercase()));
        found.expect("the numbers do not end")
    }
}
