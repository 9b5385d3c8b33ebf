//! Decodes the text of files, in the one place that all readers use.

use std::borrow::Cow;

use serde::de::DeserializeOwned;

use crate::error::{Result, ensure, error};

/// UTF-8 or, behind its mark, UTF-16. Bytes that are neither can only be in names and comments, and count as Latin-1.
/// Every line ends in LF or CR LF.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let utf16 = |rest: &[u8], unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&rest.chunks_exact(2).map(|pair| unit([pair[0], pair[1]])).collect::<Vec<_>>())
    };
    let text = match bytes {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes).into(),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes).into(),
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => {
            std::str::from_utf8(rest).map_or_else(|_| with_latin_1(rest).into(), Cow::from)
        }
    };
    if !text.contains('\n') && text.contains('\r') { text.replace('\r', "\n").into() } else { text }
}

fn with_latin_1(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| char::from(byte)));
    }
    text
}

/// A word as a message shows it; binary rubbish would flood the terminal.
pub fn quoted(word: &str) -> String {
    format!("{:?}", word.chars().take(40).collect::<String>())
}

/// ` (did you mean …?)` with the name that a word most likely misspells, or nothing. A name's group may be left out.
pub fn suggestion<'a>(word: &str, names: impl Iterator<Item = &'a str>) -> String {
    let word = word.chars().take(80).collect::<String>().to_lowercase();
    let last = |name: &str| name.rsplit('.').next().unwrap_or(name).to_owned();
    let likeness = |name: &str| {
        let of = strsim::normalized_damerau_levenshtein;
        of(&word, name).max(0.95 * of(&last(&word), &last(name)))
    };
    let best = names.map(|name| (likeness(name), name)).reduce(|a, b| if b.0 > a.0 { b } else { a });
    best.filter(|best| best.0 >= 0.66).map_or(String::new(), |best| format!(" (did you mean {}?)", best.1))
}

/// The line, counted from 1, that holds a byte offset.
pub fn line_of(text: &str, offset: usize) -> usize {
    text.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1
}

/// Reads TOML that states its format's `version`. The version is checked first, so that a newer file says so.
pub fn parse_toml<T: DeserializeOwned>(text: &str, version: i64) -> Result<T> {
    #[derive(serde::Deserialize)]
    struct Header {
        version: Option<i64>,
    }
    let failed = |cause: toml::de::Error| {
        error!(File, "line {}: {}", line_of(text, cause.span().map_or(0, |span| span.start)), cause.message().trim())
    };
    let stated = toml::from_str::<Header>(text).map_err(failed)?.version;
    let stated =
        stated.ok_or_else(|| error!(File, "the format's version is missing; begin with `version = {version}`"))?;
    ensure!(
        stated == version,
        File,
        "the file has the format version {stated}, but this meshfront reads only {version}"
    );
    toml::from_str(text).map_err(failed)
}
