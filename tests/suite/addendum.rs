//! The stamping addendum.
