//! A mesh in few bytes, for `page/meshes.js` to unpack.
//!
//! First comes a byte for each element with its number of corners, plus 8 for a solid. Then whole numbers, zigzagged and
//! in groups of seven bits: each node as its steps from the one before; each corner as how far it lies behind the next
//! unused node; and each element's id as the step from the one before. Then, a byte for each element, its marks, its free
//! faces, and its class in each column.

use std::io::{self, Write};

use base64::Engine;
use flate2::Compression;
use flate2::write::ZlibEncoder;
use serde::Serialize;

use super::histogram::Classes;
use crate::math::{Bounds, NONE, Vec3};
use crate::score::Readings;

/// Nodes are rounded to this share of a typical side, or to what single precision holds.
const PRECISION: f64 = 1.0 / 256.0;

#[derive(Serialize)]
pub struct Packed {
    origin: [f64; 3],
    step: f64,
    /// The median length of an element's first edge.
    side: f64,
    nodes: usize,
    elements: usize,
    /// Deflated, in Base64.
    #[serde(skip)]
    pub text: String,
}

fn put(bytes: &mut Vec<u8>, number: i64) {
    let mut rest = ((number << 1) ^ (number >> 63)) as u64;
    while rest >= 0x80 {
        bytes.push(rest as u8 | 0x80);
        rest >>= 7;
    }
    bytes.push(rest as u8);
}

pub fn pack(readings: &Readings, classes: &[Classes]) -> io::Result<Packed> {
    let (mesh, elements) = (readings.mesh, readings.scores.len());
    let (mut numbers, mut points, mut corners) = (vec![NONE; mesh.nodes().len()], Vec::new(), Vec::new());
    for element in mesh.elements() {
        for &node in element.corners() {
            let (number, unused) = (&mut numbers[node as usize], points.len());
            if *number == NONE {
                *number = unused as u32;
                points.push(mesh.point(node));
            }
            put(&mut corners, unused as i64 - i64::from(*number));
        }
    }
    let mut sides: Vec<f64> =
        mesh.elements().map(|own| (mesh.point(own.nodes[0]) - mesh.point(own.nodes[1])).norm()).collect();
    let bounds = Bounds::of(points.iter().copied());
    let side = sides.select_nth_unstable_by(elements / 2, f64::total_cmp).1.max(1e-9 * bounds.diagonal()).max(1e-30);
    let (origin, step) = (bounds.centre(), (PRECISION * side).max(bounds.diagonal() / f64::from(1 << 24)));

    let kinds = mesh.elements().map(|own| own.corners().len() as u8 + 8 * u8::from(own.shape.is_solid()));
    let (mut bytes, mut last): (Vec<u8>, _) = (kinds.collect(), Vec3::zeros());
    for point in points.iter().map(|point| ((point - origin) / step).map(f64::round)) {
        (point - std::mem::replace(&mut last, point)).iter().for_each(|&steps| put(&mut bytes, steps as i64));
    }
    bytes.append(&mut corners);
    let mut last = 0;
    for id in mesh.element_ids() {
        put(&mut bytes, id.wrapping_sub(std::mem::replace(&mut last, id)));
    }
    bytes.extend(readings.scores.iter().map(|score| u8::from(score.flagged) + 2 * u8::from(score.failed)));
    bytes.extend(&readings.free);
    let mut deflated = ZlibEncoder::new(Vec::new(), Compression::new(6));
    deflated.write_all(&bytes)?;
    for (column, classes) in classes.iter().enumerate() {
        deflated.write_all(&readings.column(column).map(|reading| classes.of(reading.value)).collect::<Vec<_>>())?;
    }
    let text = base64::engine::general_purpose::STANDARD.encode(deflated.finish()?);
    Ok(Packed { origin: origin.into(), step, side, nodes: points.len(), elements, text })
}
