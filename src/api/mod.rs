//! The library's public face. Its types wrap the engine's, so that those can change while these do not.

mod assessment;
mod batch;
#[doc(hidden)]
pub mod disk;
mod editing;
mod ensemble;
mod error;
mod executor;
mod exports;
mod parameters;
mod parts;
mod places;
mod project;
mod reading;
mod setting;
mod solution;
mod solver;
mod undocumented;
mod what_if;

pub use assessment::{Assessment, Chance, FreshTest, Influence, Realization, ReliabilityPoint};
#[doc(hidden)]
pub use batch::Row;
pub use batch::{Scenario, ScenarioResult};
pub use ensemble::{Coverage, Property};
pub use error::{Error, ErrorKind, Fault};
pub use executor::{Executor, Job, Worker};
pub use parameters::ParameterKind;
pub use parts::{External, Goal, Limit, Measure, Method, Relation, Site, Sum, Weighting, Well};
pub use places::{Cell, Reach};
pub use project::{Opened, Project};
#[doc(hidden)]
pub use setting::{Change, Operation};
pub use solution::{Constraint, Relaxation, ResponseMatrix, Solution, Status, Variable, VariableKind};
pub use solver::Solver;
pub use what_if::{Tradeoff, TradeoffPoint};
