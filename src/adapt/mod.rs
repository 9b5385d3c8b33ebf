//! Changes a mesh that is there: estimates its error, remeshes, refines, and removes what has failed.
//! `docs/adapting.md` describes how.

mod skin;

mod fabric;

mod complex;
mod outline;
mod support;

mod finish;

mod butterfly;
mod remesh;
mod split;

mod conform;
mod damage;
mod estimate;
mod refine;
mod sample;
mod untangle;

pub(crate) use conform::conform;
pub use estimate::Estimate;
pub use sample::Wanted;
pub(crate) use sample::sample;
