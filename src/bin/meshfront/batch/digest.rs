//! Checksums by which a batch knows its inputs. Folders hold them, so they must never change.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use meshfront::{Error, ErrorKind, Result};
use twox_hash::XxHash3_128;

/// XXH3 of 128 bits. It notices accidents, not forgery.
#[derive(Default)]
pub struct Digest(XxHash3_128);

impl Digest {
    /// The length keeps pieces apart.
    pub fn add(&mut self, piece: impl AsRef<[u8]>) -> &mut Self {
        self.0.write(&(piece.as_ref().len() as u64).to_le_bytes());
        self.0.write(piece.as_ref());
        self
    }

    pub fn text(&self) -> String {
        format!("{:032x}", self.0.finish_128())
    }
}

impl Write for Digest {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// For a file of any size.
pub fn stream<T>(path: &Path, read: impl FnOnce(&mut dyn Read) -> io::Result<T>) -> Result<T> {
    // A pipe or a device could block, or never end.
    let open = |is_file| if is_file { File::open(path) } else { Err(io::Error::other("it is no regular file")) };
    let outcome = path.metadata().and_then(|metadata| read(&mut open(metadata.is_file())?));
    outcome.map_err(|cause| Error::new(ErrorKind::File, format!("{}: cannot be read: {cause}", path.display())))
}

pub fn of_file(path: &Path) -> Result<String> {
    let mut digest = Digest::default();
    stream(path, |file| io::copy(file, &mut digest)).map(|_| digest.text())
}

#[cfg(test)]
mod tests {
    use super::Digest;

    #[test]
    fn it_is_xxh3_and_keeps_pieces_apart() {
        assert_eq!(Digest::default().text(), "99aa06d3014798d86001c324468d497f");
        assert_ne!(Digest::default().add("ab").add("c").text(), Digest::default().add("a").add("bc").text());
    }
}
