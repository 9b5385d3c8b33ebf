//! What the readers and writers of meshes share.

mod collapse;
mod draft;
mod fitting;
mod input;
mod numbers;
mod order;
mod output;
mod remarks;
mod scanner;
mod sets;
mod sink;
mod values;

pub use collapse::{as_hexahedron, collapsed};
pub use draft::Draft;
pub use fitting::{Exponent, fit, fitted};
pub use input::{Input, Place};
pub use numbers::{any_real, columns, id, is_ascii, real, whole};
pub use order::Orders;
pub use output::Output;
pub use scanner::{Number, Scanner, as_bytes};
pub use sets::Holds;
pub use sink::Sink;
pub use values::Values;
