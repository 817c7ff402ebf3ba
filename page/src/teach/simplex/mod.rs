//! The simplex method for bounded variables, one pivot at a time.
//!
//! Variables are numbered as the program's columns, and then the slacks of its rows. Phase 1 has no artificial
//! variables: a broken limit has a negative slack, and the sum of such shortfalls is made least.

mod elimination;
mod sentences;
mod tableau;
mod walk;

pub use tableau::{Basis, Ending, Line, Place, Stop, Tableau};
pub use walk::{Pivot, Rule, Walk};
