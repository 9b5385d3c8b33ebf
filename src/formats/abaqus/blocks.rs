//! Keyword lines, and the entries of data lines.

use crate::error::{Result, error};

/// The entries between commas, without blanks and quotes round them. A comma within quotes is text.
pub fn entries(line: &str) -> impl Iterator<Item = &str> {
    let mut is_quoted = false;
    let parts = move |letter: char| {
        is_quoted ^= letter == '"';
        letter == ',' && !is_quoted
    };
    line.trim_end_matches([',', ' ', '\t']).split(parts).map(unquoted)
}

fn unquoted(text: &str) -> &str {
    let text = text.trim_ascii();
    text.strip_prefix('"').and_then(|text| text.strip_suffix('"')).unwrap_or(text)
}

/// Keywords and the names of their parameters ignore blanks and letter case.
fn squeezed(text: &str) -> String {
    text.chars().filter(|c| !c.is_whitespace()).map(|c| c.to_ascii_uppercase()).collect()
}

pub struct Keyword {
    pub name: String,
    /// As a message shows it.
    pub shown: String,
    parameters: Vec<(String, String)>,
}

impl Keyword {
    pub fn parse(line: &str) -> Self {
        let mut entries = entries(line);
        let shown = entries.next().unwrap_or_default().to_ascii_uppercase();
        let parameter = |entry: &str| {
            let (name, value) = entry.split_once('=').unwrap_or((entry, ""));
            (squeezed(name), unquoted(value).to_owned())
        };
        Self { name: squeezed(shown.trim_start_matches('*')), shown, parameters: entries.map(parameter).collect() }
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.parameters.iter().find(|parameter| parameter.0 == name).map(|parameter| parameter.1.as_str())
    }

    pub fn needed(&self, name: &str) -> Result<&str> {
        self.get(name).filter(|value| !value.is_empty()).ok_or_else(|| error!(File, "{} lacks {name}=", self.shown))
    }
}
