//! What maps and charts show, and where, free of browser types.

mod arrows;
pub mod chart;
mod colour;
mod filler;
mod findings;
mod markers;
mod names;
mod outcome;
mod patches;
mod property;
mod raster;
mod surface;

pub use crate::plan::{
    Contour, Course, Edges, Feature, LabelPlace, Level, Plan, Point, Rect, Room, Viewport, contours, courses,
    holds_water, water_mask,
};
pub use arrows::*;
pub use chart::Chart;
pub use colour::*;
pub use findings::{Chances, Findings};
pub use gwm::reports::ticks;
pub use markers::*;
pub use names::*;
pub use outcome::*;
pub use patches::{Patches, patches};
pub use property::*;
pub use raster::*;
pub use surface::*;
