//! Fills polygons with pixels.
//!
//! The page is built for size, and would make a call for each step of an iterator or sum of points. So the loops
//! here are plain.

use super::Point;

pub(super) type Pixel = [u8; 4];

pub(super) struct Filler<'a> {
    pixels: &'a mut [Pixel],
    width: usize,
    /// Only the first of each so many rows is filled.
    repeat: usize,
    /// For each row that is filled: where the polygon at hand starts, and where it ends.
    spans: Vec<[usize; 2]>,
}

impl<'a> Filler<'a> {
    pub fn new(pixels: &'a mut [Pixel], width: usize, repeat: usize) -> Self {
        Self { spans: vec![[0; 2]; (pixels.len() / width.max(1)).div_ceil(repeat)], pixels, width, repeat }
    }

    /// Gives `paint` each run of pixels whose centres are in the polygon, and the centre of its first. Corners run
    /// clockwise, in pixels across and in filled rows down. Does nothing, and returns false, if a row has two runs.
    #[inline(always)]
    pub fn fill(&mut self, corners: &[Point], paint: impl Fn(&mut [Pixel], Point)) -> bool {
        let (width, height) = (self.width, self.spans.len());
        let (mut top, mut bottom, mut passes) = (height, 0, 0);
        let (mut last, mut place) = (corners[corners.len() - 1], 0);
        while place < corners.len() {
            let next = corners[place];
            // From the upper end, so that both polygons that share an edge get the same pixels.
            let (upper, lower, side) = if last.y < next.y { (last, next, 1) } else { (next, last, 0) };
            let (mut row, end) = (first_past(upper.y, height), first_past(lower.y, height));
            if row < end {
                let slope = (lower.x - upper.x) / (lower.y - upper.y);
                top = if row < top { row } else { top };
                bottom = if end > bottom { end } else { bottom };
                passes += end - row;
                while row < end {
                    self.spans[row][side] = first_past(upper.x + slope * (row as f64 + 0.5 - upper.y), width);
                    row += 1;
                }
            }
            (last, place) = (next, place + 1);
        }
        if top < bottom && passes > 2 * (bottom - top) {
            return false;
        }
        while top < bottom {
            let ([left, right], start) = (self.spans[top], top * self.repeat * width);
            if left < right {
                paint(
                    &mut self.pixels[start + left..start + right],
                    Point { x: left as f64 + 0.5, y: top as f64 + 0.5 },
                );
            }
            top += 1;
        }
        true
    }

    /// Copies the filled rows to those between them.
    pub fn finish(self) {
        for rows in self.pixels.chunks_mut((self.width * self.repeat).max(1)) {
            (self.width..rows.len())
                .step_by(self.width)
                .for_each(|start| rows.copy_within(..self.width, start));
        }
    }
}

/// The first of `count` pixels whose centre is past `position`.
#[inline(always)]
fn first_past(position: f64, count: usize) -> usize {
    let pixel = (position + 0.5) as usize;
    if pixel < count { pixel } else { count }
}
