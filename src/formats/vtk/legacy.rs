//! The legacy format: versions up to 5.1 are read, and 4.2 is written.

use std::io::Write;

use super::grid::{Array, Grid, On, POLYGON, POLYLINE, STRIP, VERTICES, for_each_cell, is_read};
use crate::error::{Result, ensure, error, reserved};
use crate::formats::deck::{Input, Number, Output, Scanner, Sink, Values, any_real, as_bytes};
use crate::mesh::Mesh;
use crate::options::Key;
use crate::text::{decode, quoted};

/// What the numbers of an array are called. Unlike coordinates, they need not be finite.
const VALUES: &str = "values";

fn number_named(name: &str) -> Result<Number> {
    Ok(match name.to_ascii_lowercase().as_str() {
        "char" | "signed_char" | "vtktypeint8" => Number::Signed(1),
        "unsigned_char" | "vtktypeuint8" => Number::Unsigned(1),
        "short" | "vtktypeint16" => Number::Signed(2),
        "unsigned_short" | "vtktypeuint16" => Number::Unsigned(2),
        "int" | "vtkidtype" | "vtktypeint32" => Number::Signed(4),
        "unsigned_int" | "vtktypeuint32" => Number::Unsigned(4),
        "long" | "vtktypeint64" => Number::Signed(8),
        "unsigned_long" | "vtktypeuint64" => Number::Unsigned(8),
        "float" | "vtktypefloat32" => Number::Real(4),
        "double" | "vtktypefloat64" => Number::Real(8),
        _ => return Err(error!(File, "{} is no type of VTK's", quoted(name))),
    })
}

fn escaped(name: &str) -> String {
    name.bytes()
        .map(|byte| {
            if byte.is_ascii_graphic() && !b"%\"".contains(&byte) {
                char::from(byte).into()
            } else {
                format!("%{byte:02X}")
            }
        })
        .collect()
}

fn unescaped(name: &str) -> String {
    let mut pieces = name.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        match piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].into_iter().chain(piece[2..].bytes())),
            None => bytes.extend([b'%'].into_iter().chain(piece.bytes())),
        }
    }
    decode(&bytes).into_owned()
}

struct Reader<'a> {
    input: &'a Input,
    scanner: Scanner<'a>,
    grid: Grid,
    /// What the arrays now lie on, and how many of that there are.
    on: (On, usize),
}

impl Reader<'_> {
    /// The numbers below a header.
    fn values(&mut self, kind: &str, count: usize, what: &str) -> Result<Values> {
        let number = number_named(kind)?;
        self.scanner.check_count(
            count.min(i64::MAX as usize) as i64,
            if self.scanner.is_binary { number.size() } else { 2 },
            &format!("the number of {what}"),
        )?;
        self.scanner.rest_of_line();
        if !matches!(number, Number::Real(_)) {
            let mut all = reserved(count)?;
            for _ in 0..count {
                all.push(self.scanner.whole(number, what)?);
            }
            return Ok(Values::Whole(all));
        }
        let (mut all, takes_any) = (reserved(count)?, what == VALUES && !self.scanner.is_binary);
        for _ in 0..count {
            all.push(if takes_any {
                any_real(self.scanner.needed_word(what)?)?
            } else {
                self.scanner.real(number, what)?
            });
        }
        Ok(Values::Real(all))
    }

    /// A binary text has its length before it, in as many bytes as its first two bits say.
    fn pass_text(&mut self) -> Result<()> {
        if !self.scanner.is_binary {
            self.scanner.rest_of_line();
            return Ok(());
        }
        let first = self.scanner.raw(1, "a text")?[0];
        let rest = self.scanner.raw([7, 3, 1, 0][usize::from(first >> 6)], "a text")?;
        let length = rest.iter().fold(u64::from(first & 63), |length, &byte| length << 8 | u64::from(byte));
        self.scanner.raw(usize::try_from(length).unwrap_or(usize::MAX), "a text").map(drop)
    }

    fn array(&mut self, name: &str, kind: &str, tuples: usize, components: usize) -> Result<()> {
        let (name, count, is_binary) = (unescaped(name), tuples.saturating_mul(components), self.scanner.is_binary);
        if is_read(&name, self.on.0, components) && number_named(kind).is_ok() {
            let values = self.values(kind, count, VALUES)?;
            self.grid.arrays.push(Array { name, on: self.on.0, components, values });
            return Ok(());
        }
        self.input.skip(&format!("the array {}", quoted(&name)), 0);
        self.scanner.check_count((count / 8).min(i64::MAX as usize) as i64, 1, "an eighth of the number of values")?;
        self.scanner.rest_of_line();
        match kind {
            "string" | "utf8_string" => (0..count).try_for_each(|_| self.pass_text()),
            "bit" if is_binary => self.scanner.raw(count.div_ceil(8), "bits").map(drop),
            _ if is_binary => self.scanner.raw(count.saturating_mul(number_named(kind)?.size()), "values").map(drop),
            _ => (0..count).try_for_each(|_| self.scanner.needed_word("a value").map(drop)),
        }
    }

    /// It runs to a blank line.
    fn pass_metadata(&mut self) {
        while self.scanner.peek().eq_ignore_ascii_case("METADATA") {
            self.scanner.word();
            self.scanner.rest_of_line();
            while !self.scanner.rest_of_line().is_empty() {}
        }
    }

    fn field(&mut self) -> Result<()> {
        self.scanner.needed_word("the field's name")?;
        for _ in 0..self.scanner.count(8, "the number of arrays")? {
            self.pass_metadata();
            let name = self.scanner.needed_word("the name of an array")?;
            if name != "NULL_ARRAY" {
                let (components, tuples) = (
                    self.scanner.count(0, "the number of components")?,
                    self.scanner.count(0, "the number of tuples")?,
                );
                let kind = self.scanner.needed_word("a type")?;
                self.array(name, kind, tuples, components)?;
            }
        }
        Ok(())
    }

    /// Appends a list of cells, and returns their number.
    fn cells(&mut self) -> Result<usize> {
        self.grid.places[1] = self.input.place();
        let (count, size) =
            (self.scanner.count(1, "the number of cells")?, self.scanner.count(1, "the length of the list")?);
        let (start, before) = (self.grid.connectivity.len() as i64, self.grid.ends.len());
        if self.scanner.peek().eq_ignore_ascii_case("OFFSETS") {
            let mut list = |keyword: &str, count: usize, what: &str| {
                self.pass_metadata();
                self.scanner.expect(keyword)?;
                let kind = self.scanner.needed_word("a type")?;
                self.values(kind, count, what).map(Values::into_wholes)
            };
            let (offsets, connectivity) =
                (list("OFFSETS", count, "offsets")?, list("CONNECTIVITY", size, "points of cells")?);
            self.grid.ends.extend(offsets.into_iter().skip(1).map(|end| end.saturating_add(start)));
            self.grid.connectivity.extend(connectivity);
            return Ok(self.grid.ends.len() - before);
        }
        let list = self.values("int", size, "points of cells")?.into_wholes();
        let mut rest = &list[..];
        for cell in 0..count {
            let split =
                rest.split_first().and_then(|(&length, rest)| rest.split_at_checked(usize::try_from(length).ok()?));
            let (nodes, after) =
                split.ok_or_else(|| error!(File, "cell {cell} runs past the {size} numbers of the list"))?;
            self.grid.connectivity.extend(nodes);
            self.grid.ends.push(self.grid.connectivity.len() as i64);
            rest = after;
        }
        ensure!(rest.is_empty(), File, "the list holds more than its {count} cells");
        Ok(count)
    }

    fn attribute(&mut self, keyword: &str) -> Result<()> {
        let (name, tuples) = (self.scanner.needed_word("a name")?, self.on.1);
        let colour = if self.scanner.is_binary { "unsigned_char" } else { "float" };
        let (kind, components) = match keyword {
            "SCALARS" => {
                let kind = self.scanner.needed_word("a type")?;
                let has_count = !self.scanner.peek().eq_ignore_ascii_case("LOOKUP_TABLE");
                let components = if has_count { self.scanner.count(0, "the number of components")? } else { 1 };
                self.scanner.expect("LOOKUP_TABLE")?;
                self.scanner.needed_word("the name of a table").map(|_| (kind, components))?
            }
            "COLOR_SCALARS" => (colour, self.scanner.count(0, "the number of components")?),
            "LOOKUP_TABLE" => {
                // A palette lies on neither points nor cells.
                let (size, on) =
                    (self.scanner.count(4, "the size of the table")?, std::mem::replace(&mut self.on.0, On::Whole));
                return self.array(name, colour, size, 4).map(|()| self.on.0 = on);
            }
            "TEXTURE_COORDINATES" => {
                let components = self.scanner.count(0, "the dimension")?;
                (self.scanner.needed_word("a type")?, components)
            }
            _ => {
                let widths = [
                    ("VECTORS", 3),
                    ("NORMALS", 3),
                    ("TENSORS", 9),
                    ("TENSORS6", 6),
                    ("GLOBAL_IDS", 1),
                    ("PEDIGREE_IDS", 1),
                    ("EDGE_FLAGS", 1),
                ];
                let found = widths
                    .iter()
                    .find(|entry| entry.0 == keyword)
                    .ok_or_else(|| error!(File, "expected a keyword, found {}", quoted(keyword)))?;
                (self.scanner.needed_word("a type")?, found.1)
            }
        };
        self.array(name, kind, tuples, components)
    }

    fn section(&mut self, keyword: &str) -> Result<()> {
        match keyword {
            "POINTS" => {
                self.grid.places[0] = self.input.place();
                let (count, kind) =
                    (self.scanner.count(3, "the number of points")?, self.scanner.needed_word("a type")?);
                self.grid.points = self.values(kind, 3 * count, "coordinates")?.into_points();
            }
            "CELLS" => drop(self.cells()?),
            "CELL_TYPES" => {
                let count = self.scanner.count(1, "the number of cells")?;
                self.grid.types = self.values("int", count, "types")?.into_wholes();
            }
            "VERTICES" | "LINES" | "POLYGONS" | "TRIANGLE_STRIPS" => {
                let codes = [("VERTICES", VERTICES), ("LINES", POLYLINE), ("POLYGONS", POLYGON)];
                let (code, count) =
                    (codes.iter().find(|entry| entry.0 == keyword).map_or(STRIP, |entry| entry.1), self.cells()?);
                self.grid.types.extend(std::iter::repeat_n(code, count));
            }
            "POINT_DATA" => self.on = (On::Points, self.scanner.count(0, "the number of points")?),
            "CELL_DATA" => self.on = (On::Cells, self.scanner.count(0, "the number of cells")?),
            "FIELD" => self.field()?,
            _ => self.attribute(keyword)?,
        }
        Ok(())
    }
}

pub fn read(input: &Input, bytes: &[u8]) -> Result<Mesh> {
    let bytes = as_bytes(bytes);
    let mut scanner = Scanner::new(input, &bytes);
    let first = format!("{} {}", scanner.word(), scanner.rest_of_line());
    ensure!(
        first.to_ascii_lowercase().contains("vtk datafile"),
        File,
        "expected `# vtk DataFile`, found {}",
        quoted(&first)
    );
    scanner.rest_of_line();
    let is_encoding = |word: &str| word.eq_ignore_ascii_case("ASCII") || word.eq_ignore_ascii_case("BINARY");
    if !is_encoding(scanner.peek()) {
        // The title came after a blank line.
        scanner.word();
        scanner.rest_of_line();
    }
    let encoding = scanner.needed_word("ASCII or BINARY")?;
    ensure!(is_encoding(encoding), File, "expected ASCII or BINARY, found {}", quoted(encoding));
    (scanner.is_binary, scanner.big_endian) = (encoding.eq_ignore_ascii_case("BINARY"), true);
    scanner.expect("DATASET")?;
    let kind = scanner.needed_word("the kind of data set")?.to_ascii_uppercase();
    ensure!(
        matches!(kind.as_str(), "UNSTRUCTURED_GRID" | "POLYDATA"),
        File,
        "the data set is {}, but only UNSTRUCTURED_GRID and POLYDATA are read",
        quoted(&kind)
    );
    let mut reader = Reader { input, scanner, grid: Grid::default(), on: (On::Whole, 0) };
    loop {
        reader.pass_metadata();
        match reader.scanner.word() {
            "" => return reader.grid.into_mesh(input),
            keyword => reader.section(&keyword.to_ascii_uppercase())?,
        }
    }
}

fn write_arrays(grid: &Grid, on: On, heading: &str, sink: &mut Sink) -> std::io::Result<()> {
    let arrays: Vec<&Array> = grid.arrays.iter().filter(|array| array.on == on).collect();
    if !arrays.is_empty() {
        writeln!(sink.out, "{heading}FIELD FieldData {}", arrays.len())?;
    }
    for Array { name, components, values, .. } in arrays {
        let (kind, size) = match values {
            Values::Whole(all) if all.iter().all(|&value| i32::try_from(value).is_ok()) => ("int", 4),
            Values::Marks(..) => ("int", 4),
            Values::Whole(_) => ("vtktypeint64", 8),
            Values::Real(_) => ("double", 8),
        };
        writeln!(sink.out, "{} {components} {} {kind}", escaped(name), values.len() / components)?;
        values.write(size, *components, sink)?;
        sink.end_block()?;
    }
    Ok(())
}

fn write_sections(output: &Output, encoding: &str, sink: &mut Sink) -> std::io::Result<()> {
    let (grid, points, segments) = (Grid::of_arrays(output)?, output.mesh.nodes(), output.segments.len());
    let count = output.mesh.elements().len() + segments;
    let length = count + output.mesh.elements().map(|element| element.nodes.len()).sum::<usize>() + 2 * segments;
    if i32::try_from(length).is_err() {
        return Err(std::io::Error::other("the mesh is too large for the legacy format; choose .vtu"));
    }
    writeln!(
        sink.out,
        "# vtk DataFile Version 4.2\nmeshfront\n{encoding}\nDATASET UNSTRUCTURED_GRID\nPOINTS {} double",
        points.len()
    )?;
    points.iter().try_for_each(|&point| sink.reals(point)?.end_row())?;
    sink.end_block()?;
    writeln!(sink.out, "CELLS {count} {length}")?;
    for_each_cell(output, |_, nodes| {
        sink.wholes(4, [nodes.len() as i64])?.wholes(4, nodes.iter().map(|&node| node.into()))?.end_row()
    })?;
    sink.end_block()?;
    writeln!(sink.out, "CELL_TYPES {count}")?;
    for_each_cell(output, |code, _| sink.wholes(4, [code])?.end_row())?;
    sink.end_block()?;
    write_arrays(&grid, On::Whole, "", sink)?;
    write_arrays(&grid, On::Cells, &format!("CELL_DATA {count}\n"), sink)?;
    write_arrays(&grid, On::Points, &format!("POINT_DATA {}\n", points.len()), sink)
}

pub fn write(output: &Output, out: &mut dyn Write) -> std::io::Result<()> {
    let is_binary = output.options.choice(Key::Encoding) != "text";
    Sink::fill(out, is_binary, true, |sink| write_sections(output, if is_binary { "BINARY" } else { "ASCII" }, sink))
}
