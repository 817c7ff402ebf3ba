//! Panels of charts.

mod aquifer;
mod branching;
mod iterations;
mod response;
mod view;

pub use aquifer::AquiferPanel;
pub use iterations::IterationsPanel;
pub use response::ResponsePanel;
pub use view::{ChartView, PICTURE, last_program};
