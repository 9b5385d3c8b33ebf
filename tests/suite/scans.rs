//! Surfaces from points.
