//! Evaluators: the demand semantics of the core, and the pure values of typed expressions.

mod backward;
mod entry;
mod error;
mod forward;
mod layout;
mod measure;
mod prim;
mod print;
mod pure;
mod run;
mod shape;
mod story;
mod value;

pub use backward::{Demand, Outcome};
pub use entry::translated;
pub use error::{DEFAULT_STEPS, MAX_STEPS, Stop};
pub use forward::{Cell, Evaluated, Evaluator};
pub use print::{Printer, qualified};
pub use pure::Interpreter;
pub use run::{Request, Run, RunError, run};
pub use shape::{Shape, Shapes};
pub use story::{Event, Line};
pub use value::{Layer, Value};
