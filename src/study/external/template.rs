//! Text with placeholders such as `{size}`. Other braces are plain text, and `{{size}}` is the text `{size}`.

use std::ffi::OsString;

#[derive(Clone, Debug)]
enum Piece {
    Text(String),
    Placeholder(String),
}

#[derive(Clone, Debug)]
pub struct Template(Vec<Piece>);

pub fn is_name(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_alphabetic())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

impl Template {
    pub fn literal(text: &str) -> Self {
        Self(vec![Piece::Text(text.into())])
    }

    pub fn parse(text: &str) -> Self {
        let (mut pieces, mut done) = (Vec::new(), 0);
        for (start, _) in text.match_indices('{') {
            let name = text[start + 1..].split(['{', '}']).next().unwrap_or_default();
            let end = start + name.len() + 2;
            if !is_name(name) || text.as_bytes().get(end - 1) != Some(&b'}') {
                continue;
            }
            if text[done..start].ends_with('{') && text[end..].starts_with('}') {
                pieces.push(Piece::Text(format!("{}{name}}}", &text[done..start])));
                done = end + 1;
            } else {
                pieces.extend([Piece::Text(text[done..start].into()), Piece::Placeholder(name.into())]);
                done = end;
            }
        }
        pieces.push(Piece::Text(text[done..].into()));
        Self(pieces)
    }

    pub fn placeholders(&self) -> impl Iterator<Item = &str> {
        self.0.iter().filter_map(|piece| if let Piece::Placeholder(name) = piece { Some(name.as_str()) } else { None })
    }

    /// What a placeholder gives is never read as one again.
    pub fn filled(&self, value_of: impl Fn(&str) -> OsString) -> OsString {
        let text = |piece: &Piece| match piece {
            Piece::Text(text) => text.into(),
            Piece::Placeholder(name) => value_of(name),
        };
        self.0.iter().map(text).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_name_in_single_braces_is_filled() {
        let template = Template::parse("a{x}{y} Surface{:} {1, {x}} {{x}} { x } {x");
        assert_eq!(
            template.filled(|name| format!("<{{{name}}}>").into()),
            "a<{x}><{y}> Surface{:} {1, <{x}>} {x} { x } {x"
        );
    }
}
