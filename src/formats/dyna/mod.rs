//! LS-DYNA keyword decks.

mod cards;
mod elements;
mod properties;
mod read;
mod transforms;
mod write;

pub use read::read;
pub use write::{write, write_sets};
