//! Reads PLY, as text or binary in either byte order.

use super::polygons::Polygons;
use super::words::Words;
use crate::error::{Result, ensure, error};
use crate::text::{decode, quoted};

#[derive(Clone, Copy)]
enum Scalar {
    /// With its number of bytes.
    Signed(usize),
    Unsigned(usize),
    Float(usize),
}

struct Property {
    name: String,
    /// The type of the count, if it is a list.
    count: Option<Scalar>,
    value: Scalar,
}

struct Element {
    name: String,
    count: usize,
    properties: Vec<Property>,
}

/// Gives the next number of the body.
type Source<'a> = &'a mut dyn FnMut(Scalar) -> Result<f64>;

fn scalar(name: &str) -> Result<Scalar> {
    Ok(match name {
        "char" | "int8" => Scalar::Signed(1),
        "short" | "int16" => Scalar::Signed(2),
        "int" | "int32" => Scalar::Signed(4),
        "uchar" | "uint8" => Scalar::Unsigned(1),
        "ushort" | "uint16" => Scalar::Unsigned(2),
        "uint" | "uint32" => Scalar::Unsigned(4),
        "float" | "float32" => Scalar::Float(4),
        "double" | "float64" => Scalar::Float(8),
        _ => return Err(error!(File, "{} is no PLY type", quoted(name))),
    })
}

/// The format and the elements.
fn read_header(words: &mut Words) -> Result<(String, Vec<Element>)> {
    words.expect("ply")?;
    let (mut format, mut elements) = (String::new(), Vec::<Element>::new());
    loop {
        let keyword =
            words.next_line().ok_or_else(|| error!(File, "the file ends without `end_header`; is it truncated?"))?;
        let mut word = |what| words.value_on_line::<String>(what);
        match keyword {
            "end_header" => return Ok((format, elements)),
            "comment" | "obj_info" => {}
            "format" => format = word("the format")?,
            "element" => elements.push(Element {
                name: word("a name")?,
                count: words.value_on_line("a count")?,
                properties: Vec::new(),
            }),
            "property" => {
                let kind = word("a type")?;
                let count = if kind == "list" { Some(scalar(&word("a type")?)?) } else { None };
                let value = scalar(&if count.is_some() { word("a type")? } else { kind })?;
                let element = elements.last_mut().ok_or_else(|| error!(File, "a property comes before any element"))?;
                element.properties.push(Property { name: word("a name")?, count, value });
            }
            _ => return Err(error!(File, "{} does not belong in a PLY header", quoted(keyword))),
        }
    }
}

fn whole(number: f64) -> Result<i64> {
    ensure!(number.fract() == 0.0, File, "expected a whole number, found {number}");
    Ok(number as i64)
}

/// One item's x, y and z, and its corners.
fn read_item(element: &Element, source: Source) -> Result<([f64; 3], Vec<i64>)> {
    let (mut point, mut corners) = ([f64::NAN; 3], Vec::new());
    for property in &element.properties {
        let count = property.count.map_or(Ok(1), |count| whole(source(count)?))?;
        for _ in 0..count {
            let value = source(property.value)?;
            match property.name.as_str() {
                "x" => point[0] = value,
                "y" => point[1] = value,
                "z" => point[2] = value,
                "vertex_indices" | "vertex_index" => corners.push(whole(value)?),
                _ => {}
            }
        }
    }
    Ok((point, corners))
}

fn read_body(elements: &[Element], source: Source, polygons: &mut Polygons) -> Result<()> {
    let mut early_faces = Vec::new();
    for element in elements.iter().filter(|element| !element.properties.is_empty()) {
        ensure!(element.name != "tristrips", File, "triangle strips are not read; export faces");
        for index in 0..element.count {
            let added = read_item(element, source).and_then(|(point, corners)| match element.name.as_str() {
                "vertex" => polygons.add_node(point),
                "face" if polygons.node_count() > 0 => polygons.add_polygon(&corners, 0),
                "face" => {
                    early_faces.push(corners);
                    Ok(())
                }
                _ => Ok(()),
            });
            added.map_err(|error| error.at(format_args!("{} {index}", element.name)))?;
        }
    }
    early_faces.iter().try_for_each(|corners| polygons.add_polygon(corners, 0))
}

fn take_binary(rest: &mut &[u8], scalar: Scalar, big_endian: bool) -> Result<f64> {
    let (Scalar::Signed(width) | Scalar::Unsigned(width) | Scalar::Float(width)) = scalar;
    let bytes = rest.split_off(..width).ok_or_else(|| error!(File, "the file ends early; is it truncated?"))?;
    let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
    let bits = if big_endian { bytes.iter().fold(0, append) } else { bytes.iter().rev().fold(0, append) };
    Ok(match scalar {
        Scalar::Signed(_) => ((bits << (64 - 8 * width)) as i64 >> (64 - 8 * width)) as f64,
        Scalar::Unsigned(_) => bits as f64,
        Scalar::Float(4) => f64::from(f32::from_bits(bits as u32)),
        Scalar::Float(_) => f64::from_bits(bits),
    })
}

/// Where a binary body begins: after the line that says `end_header` and nothing else.
fn body_start(bytes: &[u8]) -> usize {
    let mut start = 0;
    for line in bytes.split_inclusive(|&byte| byte == b'\n') {
        start += line.len();
        if line.trim_ascii() == b"end_header" {
            break;
        }
    }
    start
}

pub fn read(bytes: &[u8], polygons: &mut Polygons) -> Result<()> {
    const SURPLUS: &str = "there is more than the header counts";
    let (header, mut body) = bytes.split_at(body_start(bytes));
    let (format, elements) = Words::new(&decode(header)).read(read_header)?;
    polygons.allow_points();
    match format.as_str() {
        "ascii" => Words::new(&decode(bytes)).read(|words| {
            read_header(words)?;
            read_body(&elements, &mut |_| words.value("a number"), polygons)?;
            ensure!(words.next().is_none(), File, "{SURPLUS}");
            Ok(())
        }),
        "binary_little_endian" | "binary_big_endian" => {
            read_body(
                &elements,
                &mut |scalar| take_binary(&mut body, scalar, format == "binary_big_endian"),
                polygons,
            )?;
            ensure!(body.trim_ascii().is_empty(), File, "{SURPLUS}");
            Ok(())
        }
        _ => Err(error!(File, "{} is no PLY format", quoted(&format))),
    }
}
