//! The library's public face. Its types wrap the engine's, so that those can change while these do not.

#[doc(hidden)]
pub mod disk;
mod editing;
mod error;
mod exports;
mod parts;
mod places;
mod project;
mod reading;
mod solution;
mod solver;
mod undocumented;
mod what_if;

pub use error::{Error, ErrorKind, Fault};
pub use parts::{External, Goal, Limit, Measure, Method, Relation, Site, Sum, Weighting, Well};
pub use places::{Cell, Reach};
pub use project::{Opened, Project};
pub use solution::{Constraint, Relaxation, ResponseMatrix, Solution, Status, Variable, VariableKind};
pub use solver::Solver;
pub use what_if::{Tradeoff, TradeoffPoint};
