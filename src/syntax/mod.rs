//! The grammar and the surface tree.
