//! Faceted parts: STL, OBJ, PLY and OFF.

mod obj;
mod off;
mod ply;
mod polygons;
mod stl;
mod words;

pub use stl::write as write_stl;

use crate::error::Result;
use crate::mesh::Mesh;
use polygons::Polygons;

type Reader = fn(&[u8], &mut Polygons) -> Result<()>;

pub const READERS: [(&str, Reader); 4] =
    [("stl", stl::read), ("obj", obj::read), ("ply", ply::read), ("off", off::read)];

pub fn read(reader: Reader, bytes: &[u8]) -> Result<Mesh> {
    let mut polygons = Polygons::default();
    reader(bytes, &mut polygons)?;
    polygons.finish()
}
