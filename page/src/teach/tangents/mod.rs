//! Sequential linear programming by hand: linearize, solve inside a trust region, simulate, and again.

mod curve;
mod region;
mod starts;
mod step;

pub use curve::Curve;
pub use region::Region;
pub use starts::{Descent, Ending, descend, optima, usual_starts};
pub use step::{Stage, Step, Tangent};
