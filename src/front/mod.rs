//! The front ends: each reads one source language into the typed tree.

pub mod rocq;
