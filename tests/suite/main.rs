//! The tests of the public interface and the command. They are one program, so that what they share is built once.

mod common;

mod adapting;
mod addendum;
mod appending;
mod awkward_shapes;
mod booleans;
mod check;
mod command;
mod damage;
mod decks;
mod drawings;
mod external;
mod facets;
mod features;
mod field_files;
mod filling;
mod geometry;
mod holes;
mod inspecting;
mod kernel;
#[cfg(unix)]
mod manners;
mod midsurface;
mod modal;
mod modelling;
mod peers;
mod quads;
mod reference;
mod refining;
mod reports;
mod round_trips;
mod scans;
mod score;
mod second_order;
mod size_fields;
mod sizing;
mod solids;
mod stored;
mod study;
mod transfer;
mod unsorted;
