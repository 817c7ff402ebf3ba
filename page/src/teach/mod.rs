//! What explains an answer: lessons, the program in symbols, and the comparison of two scenarios.

mod bookmark;
pub mod branching;
pub mod by_hand;
mod changes;
pub mod commons;
mod course;
pub mod drafting;
pub mod duality;
mod formulation;
mod scenario;
pub mod simplex;
mod symbols;
pub mod tangents;

pub use bookmark::{Bookmark, Given};
pub use course::{LESSONS, LessonSource, Seat};
pub use formulation::{Formulation, require_linear_objective};
pub use scenario::{Comparison, RateChange, Snapshot};
pub use symbols::{Equation, Equations};
