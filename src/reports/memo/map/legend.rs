//! The key to a map: one entry for each symbol that is on it.

use crate::plan::{Point, Rect};
use crate::reports::memo::svg::{BOLD, PLAIN, Svg, fitted};

const SWATCH: f64 = 24.0;
const LINE_HEIGHT: f64 = 15.0;

#[derive(Default)]
pub struct Legend {
    /// Each has its words, its symbol about 0, 0, and that symbol's height.
    entries: Vec<(String, Svg, f64)>,
}

impl Legend {
    /// Does nothing if it has those words already.
    pub fn add(&mut self, words: &str, height: f64, draw: impl FnOnce(&mut Svg)) {
        if self.entries.iter().all(|entry| entry.0 != words) {
            let mut symbol = Svg::default();
            draw(&mut symbol);
            self.entries.push((words.into(), symbol, height));
        }
    }

    pub fn add_line(&mut self, words: &str, style: &str) {
        self.add(words, 0.0, |svg| svg.lines([[-10.0, 10.0].map(|x| Point::new(x, 0.0))], style));
    }

    pub fn add_patch(&mut self, words: &str, style: &str) {
        self.add(words, 0.0, |svg| svg.rect(Rect::new(-9.0, -5.0, 9.0, 5.0), style));
    }

    /// Gives the height at which it ends.
    pub fn draw(&self, svg: &mut Svg, corner: Point, width: f64) -> f64 {
        svg.text(corner, "Legend", BOLD);
        let mut top = corner.y + 9.0;
        for (words, symbol, height) in &self.entries {
            let height = LINE_HEIGHT.max(height + 3.0);
            let middle = Point::new(corner.x + SWATCH / 2.0, top + height / 2.0);
            svg.add_at(middle, symbol);
            svg.text(Point::new(corner.x + SWATCH + 4.0, middle.y), &fitted(words, width - SWATCH), PLAIN);
            top += height;
        }
        top
    }
}
