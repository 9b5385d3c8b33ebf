//! Writes numbers as words or as bytes.

use std::io::{self, BufWriter, Write};

/// In bytes. Many short pieces reach the file as one.
const BUFFER: usize = 1 << 16;

/// The shortest text that reads back as a value, unless that is so large or small as to want an exponent.
pub fn plain(value: f64, buffer: &mut zmij::Buffer) -> Option<&str> {
    (value == 0.0 || (1e-4..1e15).contains(&value.abs())).then(|| buffer.format_finite(value))
}

pub struct Sink<'a> {
    pub out: BufWriter<&'a mut dyn Write>,
    is_binary: bool,
    big_endian: bool,
    starts_line: bool,
}

impl<'a> Sink<'a> {
    /// Passes on all that `content` writes.
    pub fn fill(
        out: &'a mut dyn Write,
        is_binary: bool,
        big_endian: bool,
        content: impl FnOnce(&mut Self) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut sink = Self { out: BufWriter::with_capacity(BUFFER, out), is_binary, big_endian, starts_line: true };
        content(&mut sink)?;
        sink.out.into_inner().map(drop).map_err(io::IntoInnerError::into_error)
    }

    #[inline]
    fn bytes(&mut self, bits: u64, size: usize) -> io::Result<()> {
        match self.big_endian {
            true => self.out.write_all(&bits.to_be_bytes()[8 - size..]),
            false => self.out.write_all(&bits.to_le_bytes()[..size]),
        }
    }

    #[inline]
    fn word(&mut self, word: &str) -> io::Result<()> {
        if !std::mem::take(&mut self.starts_line) {
            self.out.write_all(b" ")?;
        }
        match *word.as_bytes() {
            // As are most flags, types and counts. A known length needs no call.
            [digit] => self.out.write_all(&[digit]),
            ref bytes => self.out.write_all(bytes),
        }
    }

    /// `size` is in bytes.
    pub fn wholes(&mut self, size: usize, values: impl IntoIterator<Item = i64>) -> io::Result<&mut Self> {
        let mut buffer = itoa::Buffer::new();
        for value in values {
            if self.is_binary { self.bytes(value as u64, size) } else { self.word(buffer.format(value)) }?;
        }
        Ok(self)
    }

    /// Rows of one whole number, of `size` bytes.
    pub fn zero_rows(&mut self, size: usize, count: usize) -> io::Result<&mut Self> {
        const BLOCK: usize = 512;
        static WORDS: [[u8; 2]; BLOCK / 2] = [*b"0\n"; BLOCK / 2];
        let (block, length): (&[u8], _) =
            if self.is_binary { (&[0; BLOCK], size * count) } else { (WORDS.as_flattened(), 2 * count) };
        (0..length).step_by(BLOCK).try_for_each(|start| self.out.write_all(&block[..BLOCK.min(length - start)]))?;
        Ok(self)
    }

    pub fn reals(&mut self, values: impl IntoIterator<Item = f64>) -> io::Result<&mut Self> {
        let mut buffer = zmij::Buffer::new();
        for value in values {
            if self.is_binary {
                self.bytes(value.to_bits(), 8)
            } else if let Some(word) = plain(value, &mut buffer) {
                self.word(word)
            } else {
                self.word("").and_then(|()| write!(self.out, "{value:?}"))
            }?;
        }
        Ok(self)
    }

    #[inline]
    pub fn end_row(&mut self) -> io::Result<()> {
        self.starts_line = true;
        if self.is_binary { Ok(()) } else { self.out.write_all(b"\n") }
    }

    /// Brings what follows binary data onto a line of its own.
    pub fn end_block(&mut self) -> io::Result<()> {
        if self.is_binary { writeln!(self.out) } else { Ok(()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn row(sink: &mut Sink) -> io::Result<()> {
        sink.wholes(4, [7, -120])?.reals([0.1, -0.0, 3.0, 1e-4, 1.5e-7, 1e16, f64::NAN])?.end_row()
    }

    #[test]
    fn words_are_the_shortest_that_read_back() {
        let mut text = Vec::new();
        Sink::fill(&mut text, false, false, row).unwrap();
        assert_eq!(String::from_utf8(text).unwrap(), "7 -120 0.1 -0.0 3.0 0.0001 1.5e-7 1e16 NaN\n");
    }

    #[test]
    fn rows_of_zeros_are_whole_beyond_one_block() {
        for (is_binary, row) in [(false, &b"0\n"[..]), (true, &[0; 4])] {
            let mut bytes = Vec::new();
            Sink::fill(&mut bytes, is_binary, false, |sink| sink.zero_rows(4, 777).map(drop)).unwrap();
            assert_eq!(bytes, row.repeat(777));
        }
    }

    #[test]
    fn a_full_disk_is_an_error_even_for_the_last_bytes() {
        assert!(Sink::fill(&mut &mut [0; 10][..], false, false, row).is_err());
    }
}
