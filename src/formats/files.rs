//! Reading a file whole, and writing one whole or not at all. Gzip is undone and done here.

use std::io::{self, BufWriter, Read, Write};
use std::path::Path;

use flate2::Compression;
use flate2::read::MultiGzDecoder;
use flate2::write::GzEncoder;
use tempfile::NamedTempFile;

use crate::error::{Error, Result, ensure, error};
use crate::workers::apart;

/// Begins the name of a file that is still being written.
pub const DRAFT_PREFIX: &str = ".meshfront";

/// In bytes. Few, large writes cost the system least.
const BUFFER: usize = 1 << 16;

/// The most that some bytes may stand for. Real meshes shrink to a fifth or so; a bomb shrinks to a thousandth.
pub fn most_expanded(bytes: usize) -> usize {
    bytes.saturating_mul(100).saturating_add(32 << 20)
}

fn is_gzip(path: &Path) -> bool {
    path.extension().is_some_and(|suffix| suffix.eq_ignore_ascii_case("gz"))
}

/// Whether this is the path's suffix, before any `.gz`.
pub fn has_suffix(path: &Path, suffix: &str) -> bool {
    let name = if is_gzip(path) { Path::new(path.file_stem().unwrap_or_default()) } else { path };
    name.extension().is_some_and(|own| own.eq_ignore_ascii_case(suffix))
}

/// The content of a file. Its errors do not name it.
pub fn load(path: &Path) -> Result<Vec<u8>> {
    let unreadable = |cause: io::Error| error!(File, "cannot be read: {cause}");
    // A pipe or a device could block, or never end.
    ensure!(std::fs::metadata(path).map_err(unreadable)?.is_file(), File, "is no regular file");
    let bytes = std::fs::read(path).map_err(unreadable)?;
    if !bytes.starts_with(&[0x1f, 0x8b, 8]) {
        return Ok(bytes);
    }
    let (limit, mut content) = (most_expanded(bytes.len()), Vec::new());
    let outcome = MultiGzDecoder::new(&bytes[..]).take(limit as u64 + 1).read_to_end(&mut content);
    let line = content.iter().filter(|&&byte| byte == b'\n').count() + 1;
    outcome.map_err(|cause| error!(File, "line {line}: the gzip data ends or is damaged here ({cause})"))?;
    ensure!(content.len() <= limit, Limit, "it unpacks to more than {limit} bytes; if that is right, unpack it first");
    Ok(content)
}

/// Parses a file that is not empty, and puts its name before any error.
pub fn read_file<T>(path: &Path, parse: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
    let read = || {
        let bytes = load(path)?;
        ensure!(!bytes.is_empty(), File, "the file is empty");
        parse(&bytes)
    };
    read().map_err(|error| error.at(path.display()))
}

/// A temporary file beside `path`, which vanishes unless it is kept.
fn draft_for(path: &Path) -> io::Result<NamedTempFile> {
    if path.is_dir() {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new(".")).to_owned();
    apart(move || tempfile::Builder::new().prefix(DRAFT_PREFIX).make_in(folder, |path| std::fs::File::create_new(path)))
}

/// The error for a path that cannot be written.
pub fn unwritable(path: &Path) -> impl Fn(io::Error) -> Error {
    move |cause| error!(File, "{}: cannot be written: {cause}", path.display())
}

pub fn check_writable(path: &Path) -> Result<()> {
    draft_for(path).map(drop).map_err(unwritable(path))
}

/// The file appears whole or not at all.
pub fn write_file(path: &Path, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let write = || {
        let draft = draft_for(path)?;
        let draft = if is_gzip(path) {
            let mut out = BufWriter::new(GzEncoder::new(draft, Compression::fast()));
            content(&mut out)?;
            out.into_inner().map_err(io::IntoInnerError::into_error)?.finish()?
        } else {
            let mut out = BufWriter::with_capacity(BUFFER, draft);
            content(&mut out)?;
            out.into_inner()?
        };
        draft.as_file().sync_data()?;
        draft.persist(path)?;
        Ok(())
    };
    write().map_err(unwritable(path))
}
