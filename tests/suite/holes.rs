//! Filling holes in facets.
