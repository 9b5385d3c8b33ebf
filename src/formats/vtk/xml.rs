//! Unstructured grids in XML, with their arrays as text, in base 64, or appended.

use std::io::Write;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use quick_xml::escape::escape;
use quick_xml::events::{BytesStart, Event};

use super::grid::{Array, Grid, On, is_read};
use super::packing::{Compressor, Packing, Stream, pack};
use crate::error::{Result, ensure, error};
use crate::formats::deck::{Input, Number, Output, Sink, Values, any_real, as_bytes, real, whole};
use crate::formats::files::most_expanded;
use crate::mesh::Mesh;
use crate::options::Key;
use crate::text::{decode, quoted};

/// The attributes of an element.
#[derive(Default)]
struct Tag(Vec<(String, String)>);

impl Tag {
    fn of(start: &BytesStart) -> Result<Self> {
        let pair = |attribute: std::result::Result<quick_xml::events::attributes::Attribute, _>| {
            let attribute = attribute.map_err(|cause| error!(File, "the XML is malformed: {cause}"))?;
            let value = decode(&attribute.value);
            let value = quick_xml::escape::unescape(&value).map_or_else(|_| value.to_string(), Into::into);
            Ok((decode(attribute.key.as_ref()).into_owned(), value))
        };
        start.attributes().with_checks(false).map(pair).collect::<Result<_>>().map(Self)
    }

    fn get(&self, name: &str) -> &str {
        self.0.iter().find(|attribute| attribute.0 == name).map_or("", |attribute| &attribute.1)
    }

    fn count(&self, name: &str) -> Result<usize> {
        self.get(name)
            .trim()
            .parse()
            .map_err(|_| error!(File, "expected a count as {name}, found {}", quoted(self.get(name))))
    }
}

fn number_named(name: &str) -> Result<Number> {
    let size = |bits: &str| ["8", "16", "32", "64"].iter().position(|known| *known == bits).map(|power| 1 << power);
    let real = || name.strip_prefix("Float").and_then(size).filter(|&size| size >= 4).map(Number::Real);
    let number = name.strip_prefix("Int").and_then(size).map(Number::Signed).or_else(real);
    let number = number.or_else(|| name.strip_prefix("UInt").and_then(size).map(Number::Unsigned));
    number.ok_or_else(|| error!(File, "{} is no type of number", quoted(name)))
}

struct Reader<'a> {
    input: &'a Input,
    packing: Packing,
    /// What follows the underscore, and whether it is base 64.
    appended: (&'a [u8], bool),
    grid: Grid,
    /// The points, the cells and the connectivity before this piece.
    before: [usize; 3],
}

impl Reader<'_> {
    fn values(&mut self, tag: &Tag, text: &[u8], is_field: bool) -> Result<Values> {
        let number = number_named(tag.get("type"))?;
        let stream = match tag.get("format") {
            "binary" => Stream::new(text, true),
            "appended" => {
                let outside = || error!(File, "its offset lies outside the appended data; is the file truncated?");
                Stream::new(self.appended.0.get(tag.count("offset")?..).ok_or_else(outside)?, self.appended.1)
            }
            _ => {
                let text = decode(text);
                let words = text.split_ascii_whitespace();
                return match number {
                    Number::Real(_) => words
                        .map(|word| if is_field { any_real(word) } else { real(word, "a number") })
                        .collect::<Result<_>>()
                        .map(Values::Real),
                    _ => words.map(|word| whole(word, "a whole number")).collect::<Result<_>>().map(Values::Whole),
                };
            }
        };
        let (bytes, big_endian) = (self.packing.unpack(stream)?, self.packing.big_endian);
        let each = bytes.chunks_exact(number.size());
        Ok(match number {
            Number::Real(_) => Values::Real(each.map(|bytes| number.real(bytes, big_endian)).collect()),
            _ => Values::Whole(each.map(|bytes| number.whole(bytes, big_endian)).collect()),
        })
    }

    fn array(&mut self, parent: &str, tag: &Tag, text: &[u8]) -> Result<()> {
        let name = tag.get("Name");
        let components = if tag.get("NumberOfComponents").is_empty() { 1 } else { tag.count("NumberOfComponents")? };
        let on = [("PointData", On::Points), ("CellData", On::Cells), ("FieldData", On::Whole)]
            .into_iter()
            .find(|entry| entry.0 == parent);
        let shifted = |values: Values, by: usize| {
            values.into_wholes().into_iter().map(move |value| value.saturating_add(by as i64))
        };
        match (parent, name, on) {
            ("Points", ..) => {
                self.grid.places[0] = self.input.place();
                let points = self.values(tag, text, false)?.into_points();
                self.grid.points.extend(points);
            }
            ("Cells", "connectivity" | "offsets" | "types", _) => {
                let values = self.values(tag, text, false)?;
                match name {
                    "connectivity" => {
                        self.grid.places[1] = self.input.place();
                        self.grid.connectivity.extend(shifted(values, self.before[0]));
                    }
                    "offsets" => self.grid.ends.extend(shifted(values, self.before[2])),
                    _ => self.grid.types.extend(shifted(values, 0)),
                }
            }
            (.., Some((_, on))) if is_read(name, on, components) && number_named(tag.get("type")).is_ok() => {
                let values = self.values(tag, text, true)?;
                match self.grid.arrays.iter_mut().find(|array| array.name == name && array.on == on) {
                    Some(array) => array.values.append(values),
                    None => self.grid.arrays.push(Array { name: name.into(), on, components, values }),
                }
            }
            _ => self.input.skip(&format!("the array {}", quoted(name)), 0),
        }
        Ok(())
    }

    fn begin_file(&mut self, tag: &Tag) -> Result<()> {
        ensure!(
            tag.get("type") == "UnstructuredGrid",
            File,
            "the file's type is {}, not UnstructuredGrid",
            quoted(tag.get("type"))
        );
        self.packing.big_endian = tag.get("byte_order") == "BigEndian";
        self.packing.header = Number::Unsigned(if tag.get("header_type").ends_with("64") { 8 } else { 4 });
        self.packing.compressor = match tag.get("compressor") {
            "" => None,
            "vtkZLibDataCompressor" => Some(Compressor::Zlib),
            "vtkLZ4DataCompressor" => Some(Compressor::Lz4),
            "vtkLZMADataCompressor" => Some(Compressor::Lzma),
            other => return Err(error!(File, "the compressor {} is not read", quoted(other))),
        };
        Ok(())
    }

    fn end_piece(&mut self, tag: &Tag) -> Result<()> {
        let now = [self.grid.points.len(), self.grid.ends.len(), self.grid.connectivity.len()];
        for (index, name) in ["NumberOfPoints", "NumberOfCells"].into_iter().enumerate() {
            let (stated, found) = (tag.count(name)?, now[index] - self.before[index]);
            ensure!(stated == found, File, "{name} is {stated}, but the piece holds {found}");
        }
        self.before = now;
        Ok(())
    }

    /// Returns the names of the elements that are still open at the end.
    fn walk(&mut self, xml: &[u8]) -> Result<Vec<String>> {
        let mut parser = quick_xml::Reader::from_reader(xml);
        parser.config_mut().expand_empty_elements = true;
        // Each with its first line, and the text in it that is not blank.
        let mut open: Vec<(String, Tag, usize, &[u8])> = Vec::new();
        let (mut line, mut start) = (1, 0);
        loop {
            self.input.at_line(line);
            let event =
                parser.read_event().map_err(|cause| error!(File, "the XML is malformed or truncated: {cause}"))?;
            let span = &xml[start..(parser.buffer_position() as usize).min(xml.len())];
            match event {
                Event::Start(element) => {
                    let (name, tag) = (decode(element.name().as_ref()).into_owned(), Tag::of(&element)?);
                    ensure!(!open.is_empty() || name == "VTKFile", File, "expected VTKFile, found {}", quoted(&name));
                    if open.is_empty() {
                        self.begin_file(&tag)?;
                    }
                    open.push((name, tag, line, &[]));
                }
                Event::Text(_) if !span.trim_ascii().is_empty() => {
                    open.last_mut().filter(|inner| inner.3.is_empty()).into_iter().for_each(|inner| inner.3 = span);
                }
                Event::End(_) => {
                    let Some((name, tag, first_line, text)) = open.pop() else { continue };
                    self.input.at_line(first_line);
                    match (name.as_str(), open.last()) {
                        ("DataArray", Some(parent)) => self
                            .array(&parent.0, &tag, text)
                            .map_err(|error| error.at(format_args!("the array {}", quoted(tag.get("Name")))))?,
                        ("Piece", _) => self.end_piece(&tag)?,
                        _ => {}
                    }
                }
                Event::Eof => return Ok(open.into_iter().map(|element| element.0).collect()),
                _ => {}
            }
            line += span.iter().filter(|&&byte| byte == b'\n').count();
            start += span.len();
        }
    }
}

pub fn read(input: &Input, bytes: &[u8]) -> Result<Mesh> {
    let bytes = as_bytes(bytes);
    // Raw data is no XML, so it is cut off first.
    let mark = b"<AppendedData";
    let (xml, rest) =
        bytes.split_at(bytes.windows(mark.len()).position(|window| window == mark).unwrap_or(bytes.len()));
    let (tag, data) =
        rest.split_at(rest.iter().position(|&byte| byte == b'_').map_or(rest.len(), |underscore| underscore + 1));
    let packing = Packing {
        header: Number::Unsigned(4),
        big_endian: false,
        compressor: None,
        budget: most_expanded(bytes.len()),
    };
    let mut reader = Reader {
        input,
        packing,
        appended: (data, decode(tag).contains("base64")),
        grid: Grid::default(),
        before: [0; 3],
    };
    let open = reader.walk(xml)?;
    if let Some(name) = open.get(usize::from(!rest.is_empty())..).and_then(<[_]>::last) {
        return Err(error!(File, "the file ends within {}; is it truncated?", quoted(name)));
    }
    reader.grid.into_mesh(input)
}

struct Writer<'a> {
    out: &'a mut dyn Write,
    encoding: &'static str,
    appended: Vec<u8>,
}

impl Writer<'_> {
    fn array(&mut self, name: &str, values: &Values, components: usize) -> std::io::Result<()> {
        let (kind, size) = match values {
            Values::Whole(_) if name == "types" => ("UInt8", 1),
            Values::Marks(..) => ("UInt8", 1),
            Values::Whole(_) => ("Int64", 8),
            Values::Real(_) => ("Float64", 8),
        };
        write!(
            self.out,
            r#"<DataArray type="{kind}" Name="{}" NumberOfTuples="{}""#,
            escape(name),
            values.len() / components
        )?;
        if components > 1 {
            write!(self.out, r#" NumberOfComponents="{components}""#)?;
        }
        if self.encoding == "text" {
            writeln!(self.out, r#" format="ascii">"#)?;
            Sink::fill(self.out, false, false, |sink| values.write(size, components, sink))?;
            return writeln!(self.out, "</DataArray>");
        }
        let mut bytes = Vec::new();
        Sink::fill(&mut bytes, true, false, |sink| values.write(size, components, sink))?;
        let pieces = pack(bytes, self.encoding == "compressed")?;
        let text = match self.encoding {
            "appended" => {
                writeln!(self.out, r#" format="appended" offset="{}"/>"#, self.appended.len())?;
                self.appended.extend(pieces.concat());
                return Ok(());
            }
            "compressed" => pieces.map(|piece| BASE64_STANDARD.encode(piece)).concat(),
            _ => BASE64_STANDARD.encode(pieces.concat()),
        };
        writeln!(self.out, " format=\"binary\">\n{text}\n</DataArray>")
    }

    fn arrays(&mut self, element: &str, arrays: &[Array], on: On) -> std::io::Result<()> {
        if arrays.iter().all(|array| array.on != on) {
            return Ok(());
        }
        writeln!(self.out, "<{element}>")?;
        arrays
            .iter()
            .filter(|array| array.on == on)
            .try_for_each(|array| self.array(&array.name, &array.values, array.components))?;
        writeln!(self.out, "</{element}>")
    }
}

pub fn write(output: &Output, out: &mut dyn Write) -> std::io::Result<()> {
    let (Grid { points, connectivity, ends, types, arrays, .. }, encoding) =
        (Grid::of(output)?, output.options.choice(Key::Encoding));
    let compressor = if encoding == "compressed" { r#" compressor="vtkZLibDataCompressor""# } else { "" };
    writeln!(out, r#"<?xml version="1.0"?>"#)?;
    writeln!(
        out,
        r#"<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64"{compressor}>"#
    )?;
    writeln!(out, "<UnstructuredGrid>")?;
    let mut writer = Writer { out, encoding, appended: Vec::new() };
    writer.arrays("FieldData", &arrays, On::Whole)?;
    writeln!(writer.out, "<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">\n<Points>", points.len(), ends.len())?;
    writer.array("Points", &Values::Real(points.into_flattened()), 3)?;
    writeln!(writer.out, "</Points>\n<Cells>")?;
    for (name, values) in [("connectivity", connectivity), ("offsets", ends), ("types", types)] {
        writer.array(name, &Values::Whole(values), 1)?;
    }
    writeln!(writer.out, "</Cells>")?;
    writer.arrays("PointData", &arrays, On::Points)?;
    writer.arrays("CellData", &arrays, On::Cells)?;
    writeln!(writer.out, "</Piece>\n</UnstructuredGrid>")?;
    if encoding == "appended" {
        writer.out.write_all(
            &[b"<AppendedData encoding=\"raw\">\n_", &writer.appended[..], b"\n</AppendedData>\n"].concat(),
        )?;
    }
    writeln!(writer.out, "</VTKFile>")
}
