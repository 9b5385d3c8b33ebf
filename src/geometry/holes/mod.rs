//! Fills holes in facets, following the curvature around them.
