//! The output folder: which file holds what, and keeping the proofs that users write.
