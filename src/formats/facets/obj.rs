//! Reads the vertices and faces of Wavefront OBJ.

use super::polygons::Polygons;
use super::words::{Words, parse};
use crate::error::{Result, ensure, error};
use crate::text::{decode, quoted};

/// Statements that say nothing of the surface.
const IGNORED: [&str; 21] = [
    "vt",
    "vn",
    "vp",
    "o",
    "g",
    "s",
    "mg",
    "l",
    "p",
    "usemtl",
    "mtllib",
    "usemap",
    "maplib",
    "bevel",
    "c_interp",
    "d_interp",
    "lod",
    "shadow_obj",
    "trace_obj",
    "ctech",
    "stech",
];

/// The next word of a statement, which a backslash carries to the next line.
fn argument<'a>(words: &mut Words<'a>) -> Option<&'a str> {
    let word = words.on_line()?;
    if word == "\\" { words.next_line() } else { Some(word) }
}

fn read_face(words: &mut Words, polygons: &mut Polygons) -> Result<()> {
    let mut numbers = Vec::new();
    while let Some(corner) = argument(words) {
        let number: i64 = parse(corner.split('/').next().unwrap_or(corner), "the number of a vertex")?;
        let back = (polygons.node_count() as i64 + 1).saturating_add(number);
        numbers.push(if number < 0 && back > 0 { back } else { number });
    }
    polygons.add_polygon(&numbers, 1)
}

pub fn read(bytes: &[u8], polygons: &mut Polygons) -> Result<()> {
    Words::new(&decode(bytes)).read(|words| {
        while let Some(keyword) = words.next_line() {
            match keyword {
                "v" => {
                    let mut coordinate = || {
                        parse(
                            argument(words).ok_or_else(|| error!(File, "a vertex needs three coordinates"))?,
                            "a coordinate",
                        )
                    };
                    polygons.add_node([coordinate()?, coordinate()?, coordinate()?])?;
                }
                "f" => read_face(words, polygons)?,
                "cstype" | "surf" => {
                    return Err(error!(File, "free-form surfaces are not read; export polygons, or STEP"));
                }
                _ => ensure!(IGNORED.contains(&keyword), File, "{} is no OBJ statement", quoted(keyword)),
            }
            while argument(words).is_some() {}
        }
        Ok(())
    })
}
