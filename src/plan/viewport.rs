//! The part of the plan that is on screen.

use super::{Plan, Point, Rect};

/// The narrowest cell is never drawn wider than this many pixels, unless the whole grid then fits.
const LARGEST_CELL: f64 = 240.0;
/// This many pixels of the grid always stay in sight.
const KEPT_IN_SIGHT: f64 = 48.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    /// Where the grid's north-west corner is, in pixels.
    pub origin: Point,
    /// Pixels per unit of length.
    pub scale: f64,
    pub size: Point,
}

impl Viewport {
    /// The whole grid, as large as it fits in the middle of `frame`.
    pub fn fit(plan: &Plan, frame: Rect, size: Point) -> Self {
        let (extent, room) = (plan.bounds().size(), frame.size());
        let scale = (room.x.max(1.0) / extent.x).min(room.y.max(1.0) / extent.y);
        Self { origin: frame.centre() - extent * (scale / 2.0), scale, size }
    }

    pub fn to_screen(self, point: Point) -> Point {
        self.origin + point * self.scale
    }

    pub fn to_plan(self, pixel: Point) -> Point {
        (pixel - self.origin) * (1.0 / self.scale)
    }

    pub fn rect_to_screen(self, rect: Rect) -> Rect {
        Rect { min: self.to_screen(rect.min), max: self.to_screen(rect.max) }
    }

    pub fn screen(self) -> Rect {
        Rect { min: Point::default(), max: self.size }
    }

    /// The part of the plan in sight.
    pub fn visible(self) -> Rect {
        Rect { min: self.to_plan(Point::default()), max: self.to_plan(self.size) }
    }

    /// Moved by `shift` pixels, but never so far that the grid is lost.
    pub fn panned(self, plan: &Plan, shift: Point) -> Self {
        let (wanted, drawn) = (self.origin + shift, plan.bounds().size() * self.scale);
        let keep = |origin: f64, drawn: f64, room: f64| {
            let kept = KEPT_IN_SIGHT.min(drawn);
            origin.min(room - kept).max(kept - drawn)
        };
        let origin = Point::new(keep(wanted.x, drawn.x, self.size.x), keep(wanted.y, drawn.y, self.size.y));
        Self { origin, ..self }
    }

    /// Magnified `factor` times, within limits, about the pixel `fixed`.
    pub fn zoomed(self, plan: &Plan, fixed: Point, factor: f64) -> Self {
        let whole = Self::fit(plan, self.screen(), self.size).scale;
        let closest = LARGEST_CELL / plan.narrowest();
        let scale = (self.scale * factor).min(closest.max(whole * 2.0)).max(whole / 4.0);
        Self { origin: fixed - self.to_plan(fixed) * scale, scale, ..self }.panned(plan, Point::default())
    }

    /// Moved as two fingers move from `before` to `after`.
    pub fn pinched(self, plan: &Plan, before: [Point; 2], after: [Point; 2]) -> Self {
        let middle = |[first, second]: [Point; 2]| first.towards(second, 0.5);
        let spread = |[first, second]: [Point; 2]| (second - first).length().max(1.0);
        self.zoomed(plan, middle(before), spread(after) / spread(before))
            .panned(plan, middle(after) - middle(before))
    }

    /// Moved as little as will bring `point` of the plan inside the pixels of `frame`.
    pub fn revealing(self, point: Point, frame: Rect) -> Self {
        let at = self.to_screen(point);
        let inside =
            Point::new(at.x.min(frame.max.x).max(frame.min.x), at.y.min(frame.max.y).max(frame.min.y));
        Self { origin: self.origin + (inside - at), ..self }
    }

    /// The longest round length that is at most `pixels` long on screen.
    pub fn scale_bar(self, pixels: f64) -> f64 {
        let longest = pixels / self.scale;
        let decade = 10f64.powf(longest.log10().floor());
        [5.0, 2.0].into_iter().map(|times| times * decade).find(|&length| length <= longest).unwrap_or(decade)
    }
}
