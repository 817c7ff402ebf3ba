//! What maps and charts show, and where, free of browser types.

mod arrows;
pub mod chart;
mod colour;
mod features;
mod filler;
mod labels;
mod markers;
mod names;
mod outcome;
mod property;
mod raster;
mod surface;
pub mod ticks;
mod viewport;

pub use crate::plan::{Contour, Edges, Level, Plan, Point, Rect, contours};
pub use arrows::*;
pub use chart::Chart;
pub use colour::*;
pub use features::*;
pub use labels::*;
pub use markers::*;
pub use names::*;
pub use outcome::*;
pub use property::*;
pub use raster::*;
pub use surface::*;
pub use viewport::*;
