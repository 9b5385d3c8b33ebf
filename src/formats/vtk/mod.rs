//! VTK's unstructured grids and polygons, in the legacy format and in XML.

mod grid;
mod legacy;
mod packing;
mod xml;

pub use legacy::{read as read_legacy, write as write_legacy};
pub use xml::{read as read_xml, write as write_xml};
