//! The optimizer: responses of the aquifer, the linear program built on them, SLP, and the check of the optimum.

mod areas;
mod assembly;
mod derivatives;
mod energy;
pub mod ensemble;
mod flow;
mod flow_cache;
mod infeasibility;
mod maps;
mod observer;
mod perturbation;
mod problem;
mod results;
mod session;
mod slice;
mod solution;
mod solver;
mod tradeoff;
mod trial;

pub use areas::*;
pub use maps::*;
pub use observer::*;
pub use session::*;
pub use slice::*;
pub use solution::*;
pub use tradeoff::*;
