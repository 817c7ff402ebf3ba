//! The page's logic. It has no browser types, and is tested natively.

pub mod editor;
pub mod plot;
pub mod protocol;
pub mod teach;

pub use gwm::plan::{self, extremes};
pub use gwm::reports::wording;
