//! Finds room on the screen for text.

use std::f64::consts::PI;

use super::{Point, Rect, Viewport};

/// Pixels along a contour from one label to the next.
const CONTOUR_SPACING: f64 = 460.0;
/// Places tried in each such stretch.
const TRIES: usize = 12;
/// A label may lean a little past upright, so that those on nearly upright lines all read upwards.
const STEEPEST: f64 = 0.56 * PI;

/// The part of the screen that text may use, and what is already on it.
#[derive(Clone, Debug)]
pub struct Room {
    frame: Rect,
    taken: Vec<Rect>,
}

/// The middle of a label, and its turn from the horizontal, which never puts it upside down.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LabelPlace {
    pub at: Point,
    pub angle: f64,
}

impl Room {
    pub fn new(frame: Rect) -> Self {
        Self { frame, taken: Vec::new() }
    }

    pub fn take(&mut self, rect: Rect) {
        if self.frame.overlaps(rect) {
            self.taken.push(rect);
        }
    }

    pub fn is_free(&self, rect: Rect) -> bool {
        self.frame.contains(rect.min) && self.frame.contains(rect.max) && !self.is_taken(rect)
    }

    pub fn is_taken(&self, rect: Rect) -> bool {
        self.taken.iter().any(|taken| taken.overlaps(rect))
    }

    /// Keeps later labels inside `frame` too.
    pub fn narrow(&mut self, frame: Rect) {
        self.frame = self.frame.intersection(frame);
    }

    /// Takes the first free place for a label of `size` beside a symbol.
    pub fn beside(&mut self, symbol: Rect, size: Point) -> Option<Rect> {
        let sides = [
            (1.0, 0.0),
            (-1.0, 0.0),
            (0.0, -1.0),
            (0.0, 1.0),
            (1.0, -1.0),
            (-1.0, -1.0),
            (1.0, 1.0),
            (-1.0, 1.0),
        ];
        let (centre, reach) = (symbol.centre(), (size + symbol.size()) * 0.5);
        let mut places =
            sides.into_iter().map(|(x, y)| Rect::around(centre + Point::new(x * reach.x, y * reach.y), size));
        let place = places.find(|&place| self.is_free(place))?;
        self.take(place);
        Some(place)
    }

    /// Takes places for labels of `size` on nearly straight stretches of a contour.
    ///
    /// Places are measured from the line's start, so they stay where they are as the map is panned.
    pub fn along(&mut self, line: &[Point], view: Viewport, size: Point) -> Vec<LabelPlace> {
        let mut distances = vec![0.0];
        for pair in line.windows(2) {
            distances.push(distances[distances.len() - 1] + (pair[1] - pair[0]).length() * view.scale);
        }
        let length = distances[distances.len() - 1];
        if length < 2.5 * size.x {
            return Vec::new();
        }
        let at = |distance: f64| {
            let next = distances.partition_point(|&passed| passed < distance).clamp(1, line.len() - 1);
            let fraction = (distance - distances[next - 1]) / (distances[next] - distances[next - 1]);
            view.to_screen(line[next - 1].towards(line[next], fraction.clamp(0.0, 1.0)))
        };
        let stretches = (length / CONTOUR_SPACING).round().max(1.0);
        let in_stretch = |stretch: usize| {
            let in_sight =
                self.frame.grown(CONTOUR_SPACING).contains(at((stretch as f64 + 0.5) * length / stretches));
            (0..TRIES).take_while(|_| in_sight).find_map(|attempt| {
                let shift =
                    attempt.div_ceil(2) as f64 / TRIES as f64 * if attempt % 2 == 0 { 0.8 } else { -0.8 };
                let middle = (stretch as f64 + 0.5 + shift) * length / stretches;
                self.on_chord([at(middle - size.x / 2.0), at(middle), at(middle + size.x / 2.0)], size)
            })
        };
        (0..stretches as usize).filter_map(in_stretch).collect()
    }

    fn on_chord(&mut self, [from, at, to]: [Point; 3], size: Point) -> Option<LabelPlace> {
        let chord = to - from;
        // A digit or two stay level: on their side, 6 and 9 cannot be told apart.
        let slope = if size.x < 1.8 * size.y { 0.0 } else { chord.angle() };
        let (sine, cosine) = (slope.sin().abs(), slope.cos().abs());
        let turned = Point::new(size.x * cosine + size.y * sine, size.x * sine + size.y * cosine);
        let place = Rect::around(at, turned);
        (chord.length() > 0.93 * size.x && self.is_free(place)).then(|| {
            self.take(place.grown(3.0));
            LabelPlace { at, angle: (slope + STEEPEST).rem_euclid(PI) - STEEPEST }
        })
    }
}
