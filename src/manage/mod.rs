//! The optimizer: responses of the aquifer, the linear program built on them, SLP, and the check of the optimum.

mod observer;
mod session;
mod solution;

pub use observer::*;
pub use session::*;
pub use solution::*;
