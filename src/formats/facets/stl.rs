//! Reads STL, as text or binary.

use super::polygons::Polygons;
use super::words::Words;
use crate::error::{Result, ensure, error};
use crate::math::{Vec3, area_vector, unit};
use crate::text::{decode, quoted};

const HEADER: usize = 84;
const RECORD: usize = 50;

fn add_triangle(polygons: &mut Polygons, corners: [[f64; 3]; 3]) -> Result<()> {
    let first = polygons.node_count() as i64;
    corners.into_iter().try_for_each(|corner| polygons.add_node(corner))?;
    polygons.add_polygon(&[first, first + 1, first + 2], 0)
}

fn read_binary(bytes: &[u8], count: usize, polygons: &mut Polygons) -> Result<()> {
    let held = (bytes.len() - HEADER) / RECORD;
    ensure!(held == count, File, "the header counts {count} triangles, but the file holds {held}; is it truncated?");
    for (index, record) in bytes[HEADER..].chunks_exact(RECORD).enumerate() {
        let number = |i: usize| f64::from(f32::from_le_bytes(std::array::from_fn(|byte| record[4 * i + byte])));
        let corners = [3, 6, 9].map(|start| [start, start + 1, start + 2].map(number));
        add_triangle(polygons, corners).map_err(|error| error.at(format_args!("triangle {}", index + 1)))?;
    }
    Ok(())
}

fn read_facet(words: &mut Words, polygons: &mut Polygons) -> Result<()> {
    // Normals are often wrong or no numbers; the order of the corners says the same.
    words.expect("normal")?;
    (0..3).try_for_each(|_| words.value::<String>("the normal").map(drop))?;
    words.expect("outer")?;
    words.expect("loop")?;
    let mut corner = || words.expect("vertex").and_then(|()| words.point_on_line());
    add_triangle(polygons, [corner()?, corner()?, corner()?])?;
    words.expect("endloop")?;
    words.expect("endfacet")
}

fn read_text(words: &mut Words, polygons: &mut Polygons) -> Result<()> {
    let mut is_open = false;
    while let Some(word) = words.next() {
        match (word.to_ascii_lowercase().as_str(), is_open) {
            ("solid", false) | ("endsolid", true) => {
                is_open = !is_open;
                words.skip_line();
            }
            ("facet", true) => read_facet(words, polygons)?,
            (_, true) => return Err(error!(File, "expected `facet` or `endsolid`, found {}", quoted(word))),
            (_, false) => return Err(error!(File, "expected `solid`, found {}", quoted(word))),
        }
    }
    ensure!(!is_open, File, "the file ends without `endsolid`; is it truncated?");
    Ok(())
}

pub fn read(bytes: &[u8], polygons: &mut Polygons) -> Result<()> {
    // A binary header may begin with "solid" too, but a count below 16 million has a zero byte, which no text has.
    let is_utf16 = bytes.starts_with(&[0xFF, 0xFE]) || bytes.starts_with(&[0xFE, 0xFF]);
    if let Some(&[a, b, c, d]) = bytes.get(HEADER - 4..HEADER) {
        let count = u32::from_le_bytes([a, b, c, d]) as usize;
        if (d == 0 && !is_utf16) || (bytes.len() - HEADER) as u64 == count as u64 * RECORD as u64 {
            return read_binary(bytes, count, polygons);
        }
    }
    Words::new(&decode(bytes)).read(|words| read_text(words, polygons))
}

/// Writes text, which keeps the digits that the binary form would lose.
pub fn write(triangles: impl Iterator<Item = [Vec3; 3]>, out: &mut dyn std::io::Write) -> std::io::Result<()> {
    writeln!(out, "solid part")?;
    for corners in triangles {
        let normal = unit(area_vector(&corners));
        writeln!(out, "facet normal {:e} {:e} {:e}\nouter loop", normal.x, normal.y, normal.z)?;
        corners.iter().try_for_each(|corner| writeln!(out, "vertex {:e} {:e} {:e}", corner.x, corner.y, corner.z))?;
        writeln!(out, "endloop\nendfacet")?;
    }
    writeln!(out, "endsolid part")
}
