//! The library's public face. Its types wrap the engine's, so that those can change while these do not.

mod error;
mod project;
mod solution;
mod solver;
mod undocumented;

pub use error::Error;
pub use project::Project;
pub use solution::{Constraint, Solution, Status, Variable};
pub use solver::Solver;
