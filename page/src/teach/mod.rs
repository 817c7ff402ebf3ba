//! What explains an answer: lessons, the program in symbols, and the comparison of two scenarios.

mod bookmark;
pub mod branching;
pub mod by_hand;
mod changes;
pub mod commons;
pub mod duality;
mod formulation;
mod lesson;
mod scenario;
pub mod simplex;
mod symbols;
pub mod tangents;
mod task;
mod words;

pub use bookmark::{Bookmark, LessonSource};
pub use formulation::Formulation;
pub use lesson::{LESSONS, Lesson, Step};
pub use scenario::{Comparison, RateChange, Snapshot};
pub use symbols::{Equation, Equations};
pub use task::{Check, Edit, Reading};
pub use words::{MethodWord, StatusWord};
