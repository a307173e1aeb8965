//! Claims tested by search.
