//! Panels of charts.

mod aquifer;
mod branching;
mod iterations;
mod over_time;
mod response;
mod view;

pub use aquifer::AquiferPanel;
pub use iterations::IterationsPanel;
pub use over_time::OverTimePanel;
pub use response::ResponsePanel;
pub use view::{ChartView, PICTURE, last_program};
