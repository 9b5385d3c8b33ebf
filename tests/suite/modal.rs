//! The modal analyser.
