//! The binder and the addendum of a stamping.
