//! From checked Haskell to the typed tree. A definition is lowered once for each choice of the types
//! at which it uses classes, into a *draft*; drafts that call each other are then *committed* together.

mod apply;
mod call;
mod claims;
mod commit;
mod copies;
mod data;
mod draft;
mod frame;
pub mod lowerer;
mod matching;
mod measure;
pub mod names;
mod natural;
mod primitive;
mod repeated;
mod rows;
