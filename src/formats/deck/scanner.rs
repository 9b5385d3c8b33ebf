//! Words and numbers in files that are text, or text mixed with binary data.

use std::borrow::Cow;

use super::input::Input;
use super::numbers::{real, whole};
use crate::error::{Result, ensure, error};
use crate::text::{decode, quoted};

/// A file's bytes without a byte-order mark, and as UTF-8 with LF if they are text of another kind.
pub fn as_bytes(bytes: &[u8]) -> Cow<'_, [u8]> {
    match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] if rest.contains(&b'\n') => rest.into(),
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] => decode(bytes).into_owned().into_bytes().into(),
        _ if !bytes.contains(&b'\n') && bytes.contains(&b'\r') => decode(bytes).into_owned().into_bytes().into(),
        _ => bytes.into(),
    }
}

/// The type of a binary number, with its size in bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Number {
    Signed(usize),
    Unsigned(usize),
    Real(usize),
}

impl Number {
    pub fn size(self) -> usize {
        let (Self::Signed(size) | Self::Unsigned(size) | Self::Real(size)) = self;
        size
    }

    fn bits(bytes: &[u8], big_endian: bool) -> u64 {
        let shift_in = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        if big_endian { bytes.iter().fold(0, shift_in) } else { bytes.iter().rev().fold(0, shift_in) }
    }

    pub fn whole(self, bytes: &[u8], big_endian: bool) -> i64 {
        let (bits, unused) = (Self::bits(bytes, big_endian), 64 - 8 * self.size() as u32);
        match self {
            Self::Signed(_) => (bits << unused) as i64 >> unused,
            Self::Unsigned(_) => i64::try_from(bits).unwrap_or(i64::MAX),
            Self::Real(_) => self.real(bytes, big_endian) as i64,
        }
    }

    pub fn real(self, bytes: &[u8], big_endian: bool) -> f64 {
        match self {
            Self::Real(4) => f32::from_bits(Self::bits(bytes, big_endian) as u32).into(),
            Self::Real(_) => f64::from_bits(Self::bits(bytes, big_endian)),
            _ => self.whole(bytes, big_endian) as f64,
        }
    }
}

pub struct Scanner<'a> {
    input: &'a Input,
    bytes: &'a [u8],
    position: usize,
    /// `None` behind binary data, where lines mean nothing.
    line: Option<usize>,
    /// Whether `number` and its kin read bytes.
    pub is_binary: bool,
    pub big_endian: bool,
}

fn ended(what: &str) -> crate::Error {
    error!(File, "the file ends where {what} should be; is it truncated?")
}

impl<'a> Scanner<'a> {
    pub fn new(input: &'a Input, bytes: &'a [u8]) -> Self {
        Self { input, bytes, position: 0, line: Some(1), is_binary: false, big_endian: false }
    }

    fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> &'a [u8] {
        let rest = &self.bytes[self.position..];
        let taken = &rest[..rest.iter().position(|&byte| !wanted(byte)).unwrap_or(rest.len())];
        self.position += taken.len();
        taken
    }

    fn mark(&self) {
        self.line.map_or_else(|| self.input.at_byte(self.position), |line| self.input.at_line(line));
    }

    /// The next word on any line; empty at the end. Bytes that are no text give a word that nothing matches.
    pub fn word(&mut self) -> &'a str {
        let blanks = self.take_while(|byte| byte.is_ascii_whitespace() || byte == 0x1a);
        self.line = self.line.map(|line| line + blanks.iter().filter(|&&byte| byte == b'\n').count());
        if self.position < self.bytes.len() {
            self.mark();
        }
        std::str::from_utf8(self.take_while(|byte| !byte.is_ascii_whitespace() && byte != 0x1a)).unwrap_or("\u{fffd}")
    }

    pub fn peek(&self) -> &'a str {
        let place = self.input.place();
        let word = Self { ..*self }.word();
        self.input.go_to(place);
        word
    }

    /// The rest of the line, whose end is passed.
    pub fn rest_of_line(&mut self) -> String {
        let text = decode(self.take_while(|byte| byte != b'\n')).trim().to_owned();
        if self.position < self.bytes.len() {
            self.position += 1;
            self.line = self.line.map(|line| line + 1);
        }
        text
    }

    pub fn needed_word(&mut self, what: &str) -> Result<&'a str> {
        Some(self.word()).filter(|word| !word.is_empty()).ok_or_else(|| ended(what))
    }

    /// Passes a keyword, in any letter case.
    pub fn expect(&mut self, keyword: &str) -> Result<()> {
        let word = self.needed_word(keyword)?;
        ensure!(word.eq_ignore_ascii_case(keyword), File, "expected {keyword}, found {}", quoted(word));
        Ok(())
    }

    /// Passes everything up to the end of a mark.
    pub fn pass(&mut self, mark: &str) -> Result<()> {
        let rest = &self.bytes[self.position..];
        let length =
            rest.windows(mark.len()).position(|window| window == mark.as_bytes()).ok_or_else(|| ended(mark))?;
        let lines = rest[..length].iter().filter(|&&byte| byte == b'\n').count();
        self.line = self.line.filter(|_| !self.is_binary).map(|line| line + lines);
        self.position += length + mark.len();
        Ok(())
    }

    /// Refuses a count of things, each of `width` numbers or bytes, that the rest of the file could not hold.
    pub fn check_count(&self, count: i64, width: usize, what: &str) -> Result<usize> {
        let rest = self.bytes.len() - self.position;
        let fitting = usize::try_from(count).ok().filter(|count| count.saturating_mul(width) <= rest);
        fitting.ok_or_else(|| {
            error!(File, "{what} is {count}, which the {rest} bytes that follow cannot hold; is the file truncated?")
        })
    }

    /// A count that is always text.
    pub fn count(&mut self, width: usize, what: &str) -> Result<usize> {
        let count = self.whole_word(what)?;
        self.check_count(count, width, what)
    }

    pub fn whole_word(&mut self, what: &str) -> Result<i64> {
        whole(self.needed_word(what)?, what)
    }

    pub fn raw(&mut self, length: usize, what: &str) -> Result<&'a [u8]> {
        self.line = None;
        self.mark();
        let bytes = self.bytes[self.position..].get(..length).ok_or_else(|| ended(what))?;
        self.position += length;
        Ok(bytes)
    }

    pub fn whole(&mut self, number: Number, what: &str) -> Result<i64> {
        if self.is_binary {
            Ok(number.whole(self.raw(number.size(), what)?, self.big_endian))
        } else {
            self.whole_word(what)
        }
    }

    pub fn real(&mut self, number: Number, what: &str) -> Result<f64> {
        match self.is_binary {
            true => Ok(number.real(self.raw(number.size(), what)?, self.big_endian)),
            false => real(self.needed_word(what)?, what),
        }
    }

    pub fn point(&mut self) -> Result<[f64; 3]> {
        let mut coordinate = || self.real(Number::Real(8), "a coordinate");
        Ok([coordinate()?, coordinate()?, coordinate()?])
    }
}
