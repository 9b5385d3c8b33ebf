//! The cards under one keyword, and their fields: fixed, long, or between commas.

use rustc_hash::FxHashMap;

use crate::error::{Result, error};
use crate::formats::deck::{Input, columns, id, real, whole};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    Standard,
    /// Fields of eight columns have ten.
    TenDigits,
    /// Fields have twenty columns.
    Long,
}

/// The values of `*PARAMETER`, by their names in capitals.
pub type Parameters = FxHashMap<String, f64>;

pub struct Card<'a> {
    fields: smallvec::SmallVec<[&'a str; 10]>,
    parameters: &'a Parameters,
}

impl<'a> Card<'a> {
    pub fn text(&self, field: usize) -> &'a str {
        self.fields.get(field).copied().unwrap_or_default()
    }

    pub fn real(&self, field: usize, what: &str) -> Result<f64> {
        let text = self.text(field);
        let Some((sign, name)) = text.split_once('&').filter(|parts| matches!(parts.0, "" | "-")) else {
            return real(text, what);
        };
        let value = self.parameters.get(&name.to_ascii_uppercase());
        let value = value.ok_or_else(|| {
            error!(File, "{what} is the parameter {name}, which no *PARAMETER above gives as a plain number")
        })?;
        Ok(if sign.is_empty() { *value } else { -value })
    }

    /// Takes `3.0` for 3.
    pub fn whole(&self, field: usize, what: &str) -> Result<i64> {
        whole(self.text(field), what).or_else(|error| match self.real(field, what)? {
            value if value.fract() == 0.0 && value.abs() < 1e15 => Ok(value as i64),
            _ => Err(error),
        })
    }

    pub fn id(&self, field: usize, what: &str) -> Result<i64> {
        self.whole(field, what).and_then(|value| if value > 0 { Ok(value) } else { id(self.text(field), what) })
    }
}

pub struct Cards<'a> {
    /// With their numbers, and without comments.
    pub lines: &'a [(usize, &'a str)],
    pub layout: Layout,
    pub input: &'a Input,
    pub parameters: &'a Parameters,
}

fn is_blank(line: &str) -> bool {
    line.bytes().all(|byte| byte <= b' ')
}

impl<'a> Cards<'a> {
    /// The last of the `widths` holds for all further fields.
    pub fn split(&self, line: &'a str, widths: &[usize]) -> Card<'a> {
        let line = line.split('$').next().unwrap_or_default();
        let mut card = Card { fields: smallvec::SmallVec::new(), parameters: self.parameters };
        if line.contains(',') {
            card.fields.extend(line.split(',').take(20).map(str::trim_ascii));
        } else if line.contains('\t') {
            card.fields.extend(line.split_ascii_whitespace().take(20));
        } else {
            let mut start = 0;
            while start < line.len() && card.fields.len() < 10 {
                let width = match (self.layout, widths[card.fields.len().min(widths.len() - 1)]) {
                    (Layout::Long, _) => 20,
                    (Layout::TenDigits, 8) => 10,
                    (_, width) => width,
                };
                card.fields.push(columns(line, start, width));
                start += width;
            }
        }
        card
    }

    /// The next line, blank or not.
    pub fn line(&mut self) -> Option<&'a str> {
        let (&(number, line), rest) = self.lines.split_first()?;
        self.lines = rest;
        self.input.at_line(number);
        Some(line)
    }

    /// The next line that is not blank.
    pub fn peek(&self) -> Option<&'a str> {
        self.lines.iter().map(|line| line.1).find(|line| !is_blank(line))
    }

    pub fn filled_line(&mut self) -> Option<&'a str> {
        self.peek()?;
        std::iter::from_fn(|| self.line()).find(|line| !is_blank(line))
    }

    pub fn next(&mut self, widths: &[usize]) -> Option<Card<'a>> {
        self.filled_line().map(|line| self.split(line, widths))
    }

    pub fn needed(&mut self, widths: &[usize], what: &str) -> Result<Card<'a>> {
        self.next(widths).ok_or_else(|| error!(File, "the card with {what} is missing; is the file truncated?"))
    }

    /// A card that may be blank. A blank line is that card only if what follows `is_later`, or nothing does.
    pub fn maybe_blank(&mut self, is_later: impl Fn(&Self, &'a str) -> bool) -> Option<&'a str> {
        let is_stray = self.lines.first().is_some_and(|line| is_blank(line.1))
            && self.peek().is_some_and(|line| !is_later(self, line));
        if is_stray { self.filled_line() } else { self.line() }
    }

    /// The title above a card that begins with an id.
    pub fn title(&mut self) -> Option<&'a str> {
        self.peek()?;
        self.maybe_blank(|cards, line| cards.split(line, &[10]).id(0, "").is_ok()).map(str::trim)
    }
}
