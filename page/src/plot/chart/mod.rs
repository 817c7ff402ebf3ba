//! Charts as plain data, drawn as SVG by plotters.

mod aquifer;
mod axis;
mod matrix;
mod over_time;
mod plane;
mod progress;
mod reliability;
mod section;
mod svg;
mod table;
mod what_if;

pub use aquifer::*;
pub use axis::{Axis, Spacing};
pub use matrix::*;
pub use over_time::*;
pub use plane::*;
pub use progress::*;
pub use reliability::*;
pub use section::*;
pub use what_if::*;

use gwm::reports::tables::Table;
use serde::{Deserialize, Serialize};

use super::{Rect, Rgb};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Chart {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    /// Coloured rectangles behind the series, in the axes' units.
    pub tiles: Vec<(Rect, Rgb)>,
    pub series: Vec<Series>,
    pub notes: Vec<Note>,
    /// A value of x to mark with a vertical line.
    pub cursor: Option<f64>,
    /// Its figures, where bars or tiles draw them.
    pub table: Option<Table>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Series {
    /// For the legend, which leaves out a series without one.
    pub name: String,
    pub style: Style,
    pub tone: Tone,
    /// A point that is not finite breaks the line, or starts another polygon. One outside an axis's
    /// fixed range is moved to its end.
    pub points: Vec<(f64, f64)>,
}

/// Separates the pieces of a series.
pub const BREAK: (f64, f64) = (f64::NAN, f64::NAN);

impl Series {
    pub fn new(
        name: impl Into<String>,
        style: Style,
        tone: Tone,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) -> Self {
        Self { name: name.into(), style, tone, points: points.into_iter().collect() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Style {
    Line,
    Thin,
    Dashed,
    /// A line with a dot at each point.
    Dotted,
    Dots,
    Rings,
    Crosses,
    Stars,
    /// A translucent polygon.
    Area,
    Solid,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Tone {
    Text,
    Muted,
    Accent,
    Good,
    Warning,
    Bad,
    Withdrawal,
    Injection,
    Binding,
    Fixed(Rgb),
}

/// Text to the right of a point, or to its left where there is no room.
#[derive(Clone, Debug, PartialEq)]
pub struct Note {
    pub at: (f64, f64),
    pub text: String,
}

/// The page's colours.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Palette {
    pub background: Rgb,
    pub grid: Rgb,
    pub text: Rgb,
    pub muted: Rgb,
    pub accent: Rgb,
    pub good: Rgb,
    pub warning: Rgb,
    pub bad: Rgb,
    pub withdrawal: Rgb,
    pub injection: Rgb,
    pub binding: Rgb,
    pub font: String,
    /// In pixels.
    pub font_size: f64,
}

impl Palette {
    fn colour(&self, tone: Tone) -> Rgb {
        match tone {
            Tone::Text => self.text,
            Tone::Muted => self.muted,
            Tone::Accent => self.accent,
            Tone::Good => self.good,
            Tone::Warning => self.warning,
            Tone::Bad => self.bad,
            Tone::Withdrawal => self.withdrawal,
            Tone::Injection => self.injection,
            Tone::Binding => self.binding,
            Tone::Fixed(colour) => colour,
        }
    }
}

/// `Head (ft)`, or the name alone if there is no unit.
pub fn titled(name: &str, unit: &str) -> String {
    if unit.is_empty() { name.into() } else { format!("{name} ({unit})") }
}

/// The corners of a rectangle, as one piece of a series.
fn bar(left: f64, right: f64, bottom: f64, top: f64) -> [(f64, f64); 5] {
    [(left, bottom), (right, bottom), (right, top), (left, top), BREAK]
}
