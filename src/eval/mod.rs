//! Evaluators: the demand semantics of the core, and the pure values of typed expressions.

mod backward;
mod demands;
mod entry;
mod error;
mod export;
mod forward;
mod layout;
pub mod measure;
mod memo;
mod operation;
mod prim;
mod print;
mod pure;
mod recorder;
mod run;
mod shape;
mod sharing;
mod story;
mod value;

pub use backward::Outcome;
pub use demands::Demand;
pub use entry::translated;
pub use error::{DEFAULT_STEPS, MAX_STEPS, RunError, Stop, Watch};
pub use forward::{Cell, Evaluated, Evaluator};
pub use prim::{Scalar, apply, gcd};
pub use print::{Printer, qualified};
pub use pure::Interpreter;
pub use run::{Request, Run, run};
pub use shape::{Shape, Shapes};
pub use story::{Event, Line};
pub use value::{Layer, Value};
