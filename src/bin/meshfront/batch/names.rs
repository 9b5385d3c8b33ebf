//! Names that differ, for parts, their files and their labels in a deck.

use std::collections::HashMap;

/// Gives names that differ in more than letter case, which solvers and some file systems ignore.
#[derive(Default)]
pub struct Names {
    /// With the last number that each was given.
    taken: HashMap<String, usize>,
}

impl Names {
    pub fn unique(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while self.taken.contains_key(&name.to_lowercase()) {
            let number = self.taken.entry(wanted.to_lowercase()).or_insert(1);
            *number += 1;
            name = format!("{wanted}_{number}");
        }
        self.taken.insert(name.to_lowercase(), 1);
        name
    }
}

/// Fit for a file on any system, and for a line of a deck. Of a long name the end stays, which says most.
pub fn plain(name: &str, most_bytes: usize) -> String {
    let is_unfit = |letter: char| letter.is_control() || "/\\:*?\"<>|\u{2028}\u{2029}".contains(letter);
    let name = name.replace(is_unfit, "_");
    let start = (name.len().saturating_sub(most_bytes)..).find(|&start| name.is_char_boundary(start));
    let name = name[start.unwrap_or(0)..].trim_matches(|letter: char| letter == '.' || letter.is_whitespace());
    if name.is_empty() { "part" } else { name }.into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_differ_in_more_than_case() {
        let mut names = Names::default();
        assert_eq!(["a", "a_2", "A", "a", "a_2"].map(|name| names.unique(name)), ["a", "a_2", "A_3", "a_4", "a_2_2"]);
    }

    #[test]
    fn a_plain_name_stays_in_its_folder_and_on_its_line() {
        let names = ["../up", "..", "a\nb <c>", "front/\u{e4}\u{f6}\u{fc}\u{df}x"].map(|name| plain(name, 8));
        assert_eq!(names, ["_up", "part", "a_b _c_", "\u{f6}\u{fc}\u{df}x"]);
    }
}
