//! Input files of Abaqus and CalculiX.

mod assembly;
mod blocks;
mod model;
mod names;
mod read;
mod scopes;
mod types;
mod write;

pub use read::read;
pub use write::{write, write_sets};
