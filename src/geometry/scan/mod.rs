//! Rebuilds a surface from points.
