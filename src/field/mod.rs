//! Fields in space: finding points in a mesh, sizes and metrics, and moving values from one mesh to another.

mod locate;

mod gradation;
mod sizes;

mod conserve;
mod transfer;

pub(crate) use sizes::{METRIC, SIZE, Sizes, components_of, metric_from, size_from};
pub(crate) use transfer::{Manner, transfer};
