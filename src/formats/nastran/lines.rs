//! The lines of bulk data, each looked through once.

use std::borrow::Cow;

use memchr::{memchr, memchr2, memchr3};

use crate::formats::deck::{columns, is_ascii};

/// Columns beyond these hold no data in fixed fields.
pub const DATA_COLUMNS: usize = 72;

/// Tabs move on to the next field of eight columns.
pub fn without_tabs(text: &str) -> Cow<'_, str> {
    if memchr(b'\t', text.as_bytes()).is_none() {
        return text.into();
    }
    let mut expanded = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        let (mut pieces, mut before) = (line.split('\t'), "");
        if let Some(first) = pieces.next() {
            expanded += first;
            before = first;
        }
        for piece in pieces {
            expanded.extend([&"        "[before.chars().count() % 8..], piece]);
            before = piece;
        }
    }
    expanded.into()
}

/// In free fields, a line may go on with plain data after one that ends in a comma.
pub fn is_bare_data(head: &str) -> bool {
    matches!(head.as_bytes(), [b'0'..=b'9' | b'.' | b'-', ..])
}

/// `str::trim_ascii`, for a field that seldom needs it.
#[inline(always)]
fn trimmed(field: &str) -> &str {
    match *field.as_bytes() {
        [first, .., last] if first > b' ' && last > b' ' => field,
        _ => field.trim_ascii(),
    }
}

/// The high bit of each byte that is a comma.
#[inline(always)]
fn commas(eight: [u8; 8]) -> u64 {
    let (others, low) = (u64::from_le_bytes(eight) ^ u64::from_le_bytes([b','; 8]), u64::from_le_bytes([0x7f; 8]));
    !(((others & low) + low) | others | low)
}

/// Appends the fields between commas, without the blanks round them. `str::split` is made for longer pieces than these.
pub fn push_free_fields<'a>(text: &'a str, fields: &mut Vec<&'a str>) {
    let ((chunks, tail), mut start) = (text.as_bytes().as_chunks(), 0);
    let mut end_at = |end: usize| {
        fields.push(trimmed(&text[start..end]));
        start = end + 1;
    };
    for (index, &eight) in chunks.iter().enumerate() {
        let mut found = commas(eight);
        while found != 0 {
            end_at(8 * index + found.trailing_zeros() as usize / 8);
            found &= found - 1;
        }
    }
    (8 * chunks.len()..).zip(tail).filter(|entry| *entry.1 == b',').for_each(|entry| end_at(entry.0));
    end_at(text.len());
}

#[inline]
fn is_statement(line: &str) -> bool {
    let line = line.trim_ascii_start().as_bytes();
    let word = match line.first().map(u8::to_ascii_uppercase) {
        Some(b'I') => "INCLUDE",
        Some(b'B') => "BEGIN ",
        Some(b'E') => "ENDDATA",
        _ => return false,
    };
    line.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word.as_bytes()))
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Or a blank line.
    Comment,
    /// No card, and so it may begin in any column.
    Statement,
    Card,
    Continuation,
}

#[derive(Clone, Copy)]
pub struct Line<'a> {
    /// From its beginning to the end of the file.
    onward: &'a str,
    /// Without the line feed.
    length: usize,
    /// Counted from 1.
    pub number: usize,
    /// Without its comment; empty if nothing else is on it.
    pub content: &'a str,
    /// The first field: a card's name, or the label of a continuation.
    pub head: &'a str,
    pub role: Role,
    pub is_free: bool,
    is_ascii: bool,
}

impl<'a> Line<'a> {
    /// The line with which a text begins.
    #[inline(always)]
    pub fn first(onward: &'a str, number: usize) -> Option<Self> {
        if onward.is_empty() {
            return None;
        }
        let bytes = onward.as_bytes();
        let mark = memchr3(b',', b'$', b'\n', bytes).unwrap_or(bytes.len());
        let has_comma = bytes.get(mark) == Some(&b',');
        let end =
            if has_comma { memchr2(b'$', b'\n', &bytes[mark..]).map_or(bytes.len(), |end| mark + end) } else { mark };
        let length = match bytes.get(end) {
            Some(b'$') => memchr(b'\n', &bytes[end..]).map_or(bytes.len(), |rest| end + rest),
            _ => end,
        };
        let content = match bytes {
            [b'#', ..] | [b'/', b'/', ..] => "",
            _ => &onward[..bytes[..end].iter().rposition(|&byte| byte > b' ').map_or(0, |last| last + 1)],
        };
        let (is_free, is_ascii) = (has_comma && mark < DATA_COLUMNS && !content.is_empty(), is_ascii(content));
        let mut line = Self { onward, length, number, content, head: "", role: Role::Comment, is_free, is_ascii };
        line.head = if is_free { trimmed(&content[..mark]) } else { line.columns(0, 8) };
        line.role = match line.head.as_bytes() {
            _ if content.is_empty() => Role::Comment,
            _ if is_statement(line.text()) => Role::Statement,
            [] | [b'+' | b'*', ..] => Role::Continuation,
            _ if is_bare_data(line.head) => Role::Continuation,
            _ => Role::Card,
        };
        Some(line)
    }

    #[inline(always)]
    pub fn next(&self) -> Option<Self> {
        Self::first(self.onward.get(self.length + 1..)?, self.number + 1)
    }

    /// With its comment.
    pub fn text(&self) -> &'a str {
        &self.onward[..self.length]
    }

    /// The texts of this line and of all that follow.
    pub fn texts(&self) -> std::str::Lines<'a> {
        self.onward.lines()
    }

    /// Some columns of its content, without the blanks round them. `width` is 8 or more.
    #[inline(always)]
    pub fn columns(&self, first: usize, width: usize) -> &'a str {
        if !self.is_ascii {
            return columns(self.content, first, width);
        }
        let Some(rest) = self.content.as_bytes().get(first..) else { return "" };
        // Eight at a time, for numbers stand at the right of their field.
        let blanks = rest.first_chunk().map_or(0, |&eight| {
            (u64::from_le_bytes(eight) ^ u64::from_le_bytes([b' '; 8])).trailing_zeros() as usize / 8
        });
        trimmed(&self.content[first + blanks..first + width.min(rest.len())])
    }

    /// Appends its data fields, which are fixed and so many columns wide.
    pub fn push_fixed_fields<const WIDTH: usize>(&self, fields: &mut Vec<&'a str>) {
        let end = fields.len() + (DATA_COLUMNS - 8) / WIDTH;
        let mut first = 8;
        while first < self.content.len().min(DATA_COLUMNS) {
            fields.push(self.columns(first, WIDTH));
            first += WIDTH;
        }
        fields.resize(end, "");
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeded;
    use proptest::prelude::*;

    #[test]
    fn a_tab_moves_to_the_next_field() {
        assert_eq!(without_tabs("GRID\t1\t\t12345678\tä\tb\n\tc"), {
            let fields = ["GRID", "1", "", "12345678", "", "ä"].map(|field| format!("{field:8}"));
            format!("{}b\n        c", fields.concat())
        });
    }

    proptest! {
        #![proptest_config(seeded(1000))]

        #[test]
        fn lines_and_fields_are_those_that_a_plain_search_finds(text in "( {1,9}|[1A-]{1,9}|[,$\nä\r]){0,40}") {
            let lines: Vec<Line> = std::iter::successors(Line::first(&text, 1), Line::next).collect();
            prop_assert_eq!(lines.len(), text.lines().count());
            for ((line, whole), number) in lines.iter().zip(text.lines()).zip(1..) {
                let content = whole.split('$').next().unwrap().trim_end();
                prop_assert_eq!((line.number, line.content), (number, content));
                prop_assert_eq!(line.is_free, content.find(',').is_some_and(|comma| comma < 72));
                let mut fields = Vec::new();
                push_free_fields(content, &mut fields);
                prop_assert_eq!(fields, content.split(',').map(str::trim).collect::<Vec<_>>());
                for (first, width) in [(0, 8), (8, 8), (8, 16), (24, 16), (72, 8)] {
                    let field: String = content.chars().skip(first).take(width).collect();
                    prop_assert_eq!(line.columns(first, width), field.trim());
                }
            }
        }
    }
}
