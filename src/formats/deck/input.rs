//! The files of one deck while it is read: where the reader is, its includes, and what it has skipped.

use std::cell::{Cell, RefCell};
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::remarks::Tally;
use crate::error::{Result, ensure, error};
use crate::formats::files::{load, most_expanded};
use crate::mesh::Mesh;
use crate::text::decode;

const MOST_INCLUDES: usize = 20_000;
const _: () = assert!(MOST_INCLUDES < u16::MAX as usize);
const DEEPEST_INCLUDE: usize = 40;

/// A line of one of the files, or in binary data a byte.
#[derive(Clone, Copy, Default)]
pub struct Place {
    file: u16,
    is_byte: bool,
    /// Its lowest bytes, for each node and element has a place.
    at: [u8; 5],
}

impl Place {
    fn new(file: u16, is_byte: bool, at: usize) -> Self {
        let [at @ .., _, _, _] = (at as u64).to_le_bytes();
        Self { file, is_byte, at }
    }
}

#[derive(Default)]
struct Files {
    /// One for each time that a file was opened, the deck itself first.
    opened: Vec<PathBuf>,
    /// Those being read, by their true paths.
    nested: Vec<PathBuf>,
    distinct: FxHashSet<PathBuf>,
    distinct_bytes: usize,
    all_bytes: usize,
}

pub struct Input {
    place: Cell<Place>,
    files: RefCell<Files>,
    skipped: Tally,
    remarks: Tally,
}

fn true_path(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}

impl Input {
    /// Runs a reader, and puts the place that it has reached in front of its error.
    pub fn read(path: &Path, reader: impl FnOnce(&Self) -> Result<Mesh>) -> Result<Mesh> {
        let files = Files { opened: vec![path.into()], nested: vec![true_path(path)], ..Files::default() };
        let input =
            Self { place: Cell::default(), files: files.into(), skipped: Tally::default(), remarks: Tally::default() };
        let mut mesh = reader(&input).map_err(|error| error.at(input.describe(input.place())))?;
        let skipped = input.skipped.take(|kind, count| format!("{kind} ({count})")).join(", ");
        let kinds = if skipped.is_empty() { String::new() } else { format!("; it has {skipped}") };
        ensure!(
            mesh.elements().len() > 0,
            File,
            "{}: the file ends with {} nodes, and no shell or solid element{kinds}",
            input.describe(input.place()),
            mesh.nodes().len()
        );
        mesh.notices = input.remarks.take_sentences();
        mesh.notices.extend((!skipped.is_empty()).then(|| format!("skipped: {skipped}")));
        Ok(mesh)
    }

    pub fn describe(&self, Place { file, is_byte, at }: Place) -> String {
        let at = at.iter().rev().fold(0, |at, &byte| at << 8 | u64::from(byte));
        let spot = if is_byte { format!("byte {at}") } else { format!("line {}", at.max(1)) };
        if file == 0 { spot } else { format!("in {}: {spot}", self.files.borrow().opened[file as usize].display()) }
    }

    pub fn place(&self) -> Place {
        self.place.get()
    }

    pub fn go_to(&self, place: Place) {
        self.place.set(place);
    }

    pub fn at_line(&self, line: usize) {
        self.go_to(Place::new(self.place().file, false, line));
    }

    pub fn at_byte(&self, byte: usize) {
        self.go_to(Place::new(self.place().file, true, byte));
    }

    /// Counts things of a kind that a mesh does not hold.
    pub fn skip(&self, kind: &str, count: usize) {
        if kind.len() <= 60 && !kind.contains(char::is_control) {
            self.skipped.add(kind, count);
        } else {
            self.skipped.add("unreadable lines", count);
        }
    }

    /// Forgets what was skipped so far.
    pub fn forget_skipped(&self) {
        self.skipped.take_sentences();
    }

    /// Counts things that were changed. A count of 0 makes a plain sentence.
    pub fn remark(&self, what: &str, count: usize) {
        self.remarks.add(what, count);
    }

    /// Judges a file that lacks its end mark. Solvers take such files, so it counts as truncated only if it `began`
    /// as a whole deck does, and ends within a line or among nodes or elements.
    pub fn end_without(&self, mark: &str, began: bool, is_in_mesh: bool, text: &str) -> Result<()> {
        let is_line_whole = text.trim_end_matches([' ', '\t', '\0', '\x1a']).ends_with('\n');
        ensure!(
            !began || (is_line_whole && !is_in_mesh),
            File,
            "the file ends without {mark}; is it truncated? If it is whole, add that line"
        );
        if began {
            self.remark(&format!("a file ends without {mark}; it may be truncated"), 0);
        } else if is_in_mesh && !is_line_whole {
            self.remark("a file's last line has no end; if it was cut there, its last number is wrong", 0);
        }
        Ok(())
    }

    /// Seeks a file beside the deck, beside the file that names it, and in further folders.
    fn find(&self, name: &str, folders: &[String]) -> Result<PathBuf> {
        let files = self.files.borrow();
        let beside = |file: u16| files.opened[file as usize].parent().unwrap_or(Path::new("")).to_owned();
        let further = folders.iter().map(|folder| beside(0).join(folder.replace('\\', "/")));
        let spellings = [name.into(), name.replace('\\', "/"), format!("{name}.gz")];
        let folders = [beside(0), beside(self.place().file)].into_iter().chain(further);
        let mut paths = folders.flat_map(|folder| spellings.iter().map(move |name| folder.join(name)));
        let missing =
            || error!(File, "the included file {name:?} is missing; it was sought as {:?}", beside(0).join(name));
        paths.find(|path| !name.is_empty() && path.exists()).ok_or_else(missing)
    }

    pub fn can_include(&self, name: &str) -> bool {
        self.find(name, &[]).is_ok()
    }

    /// Has `reader` read the text of an included file.
    pub fn include<T>(&self, name: &str, folders: &[String], reader: impl FnOnce(&str) -> Result<T>) -> Result<T> {
        let (path, outer) = (self.find(name, folders)?, self.place());
        let (own, mut files) = (true_path(&path), self.files.borrow_mut());
        ensure!(!files.nested.contains(&own), File, "the includes are circular: {name:?} is already being read");
        ensure!(files.nested.len() <= DEEPEST_INCLUDE, Limit, "includes are nested deeper than {DEEPEST_INCLUDE}");
        ensure!(files.opened.len() <= MOST_INCLUDES, Limit, "there are more than {MOST_INCLUDES} includes");
        let bytes = load(&path).map_err(|error| error.at(format_args!("the included file {name:?}")))?;
        files.all_bytes += bytes.len();
        files.distinct_bytes += if files.distinct.insert(own.clone()) { bytes.len() } else { 0 };
        let limit = most_expanded(files.distinct_bytes);
        ensure!(files.all_bytes <= limit, Limit, "files included again and again come to more than {limit} bytes");
        self.go_to(Place::new(files.opened.len() as u16, false, 0));
        files.opened.push(path);
        files.nested.push(own);
        drop(files);

        let outcome = reader(&decode(&bytes))?;
        self.files.borrow_mut().nested.pop();
        self.go_to(outer);
        Ok(outcome)
    }
}
