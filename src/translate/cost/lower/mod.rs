//! From the program and its claims to the prover's terms. Each term is convertible with what the
//! generated files have in its place.

mod claims;
mod code;
mod demand;
mod descent;
mod expr;
mod local;
pub mod lowering;
mod measures;
mod patterns;
