//! The front end: what it accepts, what it refuses and how it says so.

mod common;
#[path = "common/mutation.rs"]
mod mutation;

#[path = "front/files.rs"]
mod files;
#[path = "front/fuzz.rs"]
mod fuzz;
#[path = "front/library.rs"]
mod library;
#[path = "front/limits.rs"]
mod limits;
#[path = "front/messages.rs"]
mod messages;
#[path = "front/misread.rs"]
mod misread;
#[path = "front/programs.rs"]
mod programs;
#[path = "front/support.rs"]
mod support;
#[path = "front/values.rs"]
mod values;
