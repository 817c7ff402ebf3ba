//! The page's logic. It has no browser types, and is tested natively.

pub mod editor;
mod extremes;
pub mod plot;
pub mod protocol;
pub mod teach;
pub mod wording;

pub use extremes::extremes;
pub use gwm::plan;
