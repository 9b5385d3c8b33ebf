//! Faceted parts: STL, OBJ, PLY and OFF; and scans: XYZ, and PLY without faces.

mod obj;
mod off;
mod ply;
mod polygons;
mod stl;
mod words;
mod xyz;

pub use stl::write as write_stl;

use crate::error::Result;
use crate::mesh::Mesh;
use polygons::Polygons;

type Reader = fn(&[u8], &mut Polygons) -> Result<()>;

pub const READERS: [(&str, Reader); 5] =
    [("stl", stl::read), ("obj", obj::read), ("ply", ply::read), ("off", off::read), ("xyz", xyz::read)];

pub fn read(reader: Reader, bytes: &[u8]) -> Result<Mesh> {
    let mut polygons = Polygons::default();
    reader(bytes, &mut polygons)?;
    polygons.finish()
}
