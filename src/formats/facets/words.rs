//! Splits text into words and knows the line of each.

use std::str::{FromStr, Lines, SplitWhitespace};

use crate::error::{Error, Result, ensure, error};
use crate::text::quoted;

pub struct Words<'a> {
    lines: Lines<'a>,
    rest: SplitWhitespace<'a>,
    line: usize,
}

pub fn parse<T: FromStr>(word: &str, what: &str) -> Result<T> {
    word.parse().map_err(|_| error!(File, "expected {what}, found {}", quoted(word)))
}

impl<'a> Words<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { lines: text.lines(), rest: "".split_whitespace(), line: 0 }
    }

    /// The first word of the next line that has one. `#` begins a comment.
    pub fn next_line(&mut self) -> Option<&'a str> {
        loop {
            self.rest = self.lines.next()?.split('#').next().unwrap_or_default().split_whitespace();
            self.line += 1;
            if let Some(word) = self.rest.next() {
                return Some(word);
            }
        }
    }

    pub fn on_line(&mut self) -> Option<&'a str> {
        self.rest.next()
    }

    pub fn next(&mut self) -> Option<&'a str> {
        self.on_line().or_else(|| self.next_line())
    }

    pub fn skip_line(&mut self) {
        self.rest = "".split_whitespace();
    }

    /// The next word, on any line.
    pub fn value<T: FromStr>(&mut self, what: &str) -> Result<T> {
        parse(self.next().ok_or_else(|| error!(File, "the file ends where {what} should be; is it truncated?"))?, what)
    }

    pub fn value_on_line<T: FromStr>(&mut self, what: &str) -> Result<T> {
        parse(self.on_line().ok_or_else(|| error!(File, "the line ends where {what} should be"))?, what)
    }

    pub fn point_on_line(&mut self) -> Result<[f64; 3]> {
        Ok([
            self.value_on_line("a coordinate")?,
            self.value_on_line("a coordinate")?,
            self.value_on_line("a coordinate")?,
        ])
    }

    /// Passes a keyword, in any letter case.
    pub fn expect(&mut self, keyword: &str) -> Result<()> {
        let word: String = self.value(&format!("`{keyword}`"))?;
        ensure!(word.eq_ignore_ascii_case(keyword), File, "expected `{keyword}`, found {}", quoted(&word));
        Ok(())
    }

    /// Runs a reader, and puts the line that it has reached in front of its error.
    pub fn read<T>(&mut self, reader: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        reader(self).map_err(|error: Error| error.at(format_args!("line {}", self.line.max(1))))
    }
}
