//! What the readers and writers of meshes share.

mod collapse;
mod draft;
mod input;
mod numbers;
mod order;
mod output;
mod remarks;
mod scanner;
mod sets;
mod values;

pub use collapse::{as_hexahedron, collapsed};
pub use draft::Draft;
pub use input::{Input, Place};
pub use numbers::{Exponent, any_real, columns, fitted, id, real, whole};
pub use order::Orders;
pub use output::Output;
pub use scanner::{Number, Scanner, Sink, as_bytes};
pub use sets::Holds;
pub use values::Values;
