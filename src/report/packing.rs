//! A mesh in few bytes, for `page/meshes.js` to unpack.
//!
//! First come whole numbers, zigzagged and in groups of seven bits: each node as its steps from the one before; each
//! face's four corners as how far each lies behind the next unused node, a triangle's last twice; and each face's
//! element id as the step from the one before. Then, a byte for each face, the marks and the classes of each column.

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
    /// The median length of a face's first side.
    side: f64,
    nodes: usize,
    faces: usize,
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
    let (mesh, faces) = (readings.faces(), readings.faces().elements().len());
    let (mut numbers, mut points, mut corners) = (vec![NONE; mesh.nodes().len()], Vec::new(), Vec::new());
    for face in mesh.elements().map(|face| face.corners()) {
        for node in (0..4).map(|corner| face[corner.min(face.len() - 1)]) {
            let (number, unused) = (&mut numbers[node as usize], points.len());
            if *number == NONE {
                *number = unused as u32;
                points.push(mesh.point(node));
            }
            put(&mut corners, unused as i64 - i64::from(*number));
        }
    }
    let mut sides: Vec<f64> =
        mesh.elements().map(|face| (mesh.point(face.nodes[0]) - mesh.point(face.nodes[1])).norm()).collect();
    let bounds = Bounds::of(points.iter().copied());
    let side = sides.select_nth_unstable_by(faces / 2, f64::total_cmp).1.max(1e-9 * bounds.diagonal()).max(1e-30);
    let (origin, step) = (bounds.centre(), (PRECISION * side).max(bounds.diagonal() / f64::from(1 << 24)));

    let (mut bytes, mut last) = (Vec::new(), Vec3::zeros());
    for point in points.iter().map(|point| ((point - origin) / step).map(f64::round)) {
        (point - std::mem::replace(&mut last, point)).iter().for_each(|&steps| put(&mut bytes, steps as i64));
    }
    bytes.append(&mut corners);
    let mut last = 0;
    for id in (0..faces).map(|face| readings.mesh.labels.element_ids.of(readings.owner(face))) {
        put(&mut bytes, id.wrapping_sub(std::mem::replace(&mut last, id)));
    }
    let scores = (0..faces).map(|face| readings.scores[readings.owner(face)]);
    bytes.extend(scores.map(|score| u8::from(score.flagged) + 2 * u8::from(score.failed)));
    let mut deflated = ZlibEncoder::new(Vec::new(), Compression::new(6));
    deflated.write_all(&bytes)?;
    for (column, classes) in classes.iter().enumerate() {
        deflated.write_all(&readings.column(column).map(|reading| classes.of(reading.value)).collect::<Vec<_>>())?;
    }
    let text = base64::engine::general_purpose::STANDARD.encode(deflated.finish()?);
    Ok(Packed { origin: origin.into(), step, side, nodes: points.len(), faces, text })
}
