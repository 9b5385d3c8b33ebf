//! The modes of a shell, and the lines that matter to them.
