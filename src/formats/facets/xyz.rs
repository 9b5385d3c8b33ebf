//! Reads a table of points, one on each line.

use smallvec::SmallVec;

use super::polygons::Polygons;
use super::words::parse;
use crate::error::{Result, ensure, error};
use crate::text::{decode, quoted};

const MOST_HEADER_LINES: usize = 20;
const DECIMAL_COMMA: &str = "write numbers with a decimal point, and use one kind of separator";
/// These would pass for comments.
const SPREADSHEET_ERRORS: [&str; 7] = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"];

type Cells<'a> = SmallVec<[&'a str; 12]>;

/// What a line holds, and its comment.
fn without_comment(line: &str) -> (&str, &str) {
    let start = line.find(['#', '%', '!']).into_iter().chain(line.find("//")).min().unwrap_or(line.len());
    (&line[..start], line[start..].trim_start_matches(['#', '%', '!', '/']))
}

fn cells(line: &str) -> Cells<'_> {
    let mut cells: Cells = match [';', ','].into_iter().find(|&separator| line.contains(separator)) {
        Some(separator) => line.split(separator).collect(),
        None => line.split_whitespace().collect(),
    };
    cells.iter_mut().for_each(|cell| *cell = cell.trim().trim_matches('"').trim());
    cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
    cells
}

/// The columns that a header calls x, y and z, with or without a unit.
fn named_columns(header: &[&str]) -> Option<[usize; 3]> {
    let is_named = |cell: &str, name: &str| {
        cell.split([' ', '[', '(', '_']).next().is_some_and(|word| word.eq_ignore_ascii_case(name))
    };
    let [x, y, z] = ["x", "y", "z"].map(|name| header.iter().position(|cell| is_named(cell, name)));
    Some([x?, y?, z?])
}

fn coordinate(cell: &str) -> Result<f64> {
    let is_cut = cell.contains(',') || cell.contains(char::is_whitespace);
    ensure!(!is_cut, File, "expected a coordinate, found {}; {DECIMAL_COMMA}", quoted(cell));
    parse(cell, "a coordinate").or_else(|error| cell.replace(['d', 'D'], "e").parse().map_err(|_| error))
}

#[derive(Default)]
struct Table<'a> {
    /// The lines before the first point, and the comments among them.
    headers: Vec<Cells<'a>>,
    titles: usize,
    stated_count: Option<usize>,
    width: usize,
    columns: Option<[usize; 3]>,
    /// The first cell of the last row, while those have counted up by one.
    number: Option<u64>,
}

impl<'a> Table<'a> {
    /// Whether a line before the first point is a title, a header or a count.
    fn takes_as_header(&mut self, row: &Cells<'a>) -> bool {
        if let (&[count], None) = (&row[..], self.stated_count) {
            self.stated_count = count.parse().ok();
            if self.stated_count.is_some() {
                return true;
            }
        }
        let is_number =
            |cell: &&&str| cell.trim_start_matches(['+', '-', '.']).starts_with(|c: char| c.is_ascii_digit());
        let is_text = !is_number(&&row[0]) && row[0].parse::<f64>().is_err();
        self.titles += 1;
        is_text && 2 * row.iter().filter(is_number).count() <= row.len() && self.titles <= MOST_HEADER_LINES
    }

    fn read_line(&mut self, line: &'a str, polygons: &mut Polygons) -> Result<()> {
        let lost = SPREADSHEET_ERRORS.into_iter().find(|mark| line.trim_start().starts_with(mark));
        ensure!(lost.is_none(), File, "expected a coordinate, found {}", quoted(lost.unwrap_or_default()));
        let (content, comment) = without_comment(line);
        let row = cells(content);
        let is_first = polygons.node_count() == 0;
        if row.is_empty() || is_first && self.takes_as_header(&row) {
            self.headers.extend(is_first.then(|| if row.is_empty() { cells(comment) } else { row }));
            return Ok(());
        }
        if is_first {
            self.width = row.len();
            let fitting = self.headers.iter().rev().filter(|header| header.len() == row.len());
            self.columns = fitting.into_iter().find_map(|header| named_columns(header));
        }
        let columns = self.columns.unwrap_or([0, 1, 2]);
        let [x, y, z] = columns.map(|column| row.get(column).map(|cell| coordinate(cell)).transpose());
        let (Some(x), Some(y), Some(z)) = (x?, y?, z?) else {
            return Err(error!(File, "a point needs three coordinates, but the line ends before them"));
        };
        ensure!(
            row.len() == self.width,
            File,
            "there are {} columns, but the first point has {}",
            row.len(),
            self.width
        );
        // Commas in both roles make whole numbers, of which every second may begin with zeros.
        let is_fraction = row[1].len() > 1 && row[1].starts_with('0') && row[1].bytes().all(|c| c.is_ascii_digit());
        let has_commas = row.len() >= 6 && content.contains(',') && !content.contains(['.', ';']);
        ensure!(!(is_fraction && has_commas), File, "{} looks like decimals; {DECIMAL_COMMA}", quoted(row[1]));
        let follows = |number: &u64| is_first || self.number.is_some_and(|last| last.checked_add(1) == Some(*number));
        self.number = row[0].parse().ok().filter(follows);
        polygons.add_node([x, y, z])
    }
}

pub fn read(bytes: &[u8], polygons: &mut Polygons) -> Result<()> {
    let text = decode(bytes);
    let mut table = Table::default();
    for (line, number) in text.trim_end_matches('\x1a').lines().zip(1usize..) {
        table.read_line(line, polygons).map_err(|error| error.at(format_args!("line {number}")))?;
    }
    let count = polygons.node_count();
    let stated = table.stated_count.unwrap_or(count);
    ensure!(stated == count, File, "the header counts {stated} points, but the file holds {count}; is it truncated?");
    ensure!(
        table.number.is_none() || table.columns.is_some() || table.width == 3 || count < 10,
        File,
        "the first column numbers the points; remove it, or name the columns x, y and z in a header"
    );
    polygons.allow_points();
    Ok(())
}
