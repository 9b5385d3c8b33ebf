//! Nastran bulk data.

mod cards;
mod frames;
mod lines;
mod names;
mod read;
mod replication;
mod write;

pub use read::read;
pub use write::{write, write_sets};

use super::deck::Orders;
use crate::mesh::Shape;

fn orders() -> Orders {
    Orders::new(&[
        (Shape::Hex20, "0 1 2 3 4 5 6 7 01 12 23 30 04 15 26 37 45 56 67 74"),
        (Shape::Wedge15, "0 1 2 3 4 5 01 12 20 03 14 25 34 45 53"),
    ])
}

/// The places, among the fields of a shell's card, of the first thickness and of the flag that makes it relative.
fn thickness_fields(shape: Shape) -> (usize, usize) {
    match shape {
        Shape::Tri6 => (10, 13),
        Shape::Quad8 => (10, 16),
        _ => (10, 9),
    }
}
