//! The symbols of wells, limits and boundaries, which the map and its legend share. They lie on the
//! colour scale and not on the page, so they are the same in both themes.

use gwm::manage::ConstraintState;
use workbench::plot::{Feature, Marker, Point, Rect, Shape};

use super::pen::Pen;

pub const INK: &str = "#101820";
pub const PAPER: &str = "#ffffff";
const WITHDRAWAL: &str = "#ff8a3d";
pub const BINDING: &str = "#e2a6ff";
pub const BROKEN: &str = "#e3261b";
pub const STREAM: &str = "#6cc6ff";
pub const BANK: &str = "#0a2a52";
const INJECTION: &str = "#7cc4ff";
const CONFLICT: &str = "#ff3d71";
pub const FADED: &str = "#c3c8cf";

/// The opacity of an item of another layer or period.
pub const FAINT: f64 = 0.4;

const CROSS: [[(f64, f64); 2]; 2] = [[(-1.0, -1.0), (1.0, 1.0)], [(-1.0, 1.0), (1.0, -1.0)]];
const PLUS: [[(f64, f64); 2]; 2] = [[(-1.0, 0.0), (1.0, 0.0)], [(0.0, -1.0), (0.0, 1.0)]];
const DIAMOND: [(f64, f64); 4] = [(0.0, -1.25), (1.0, 0.0), (0.0, 1.25), (-1.0, 0.0)];

/// How one marker is drawn.
#[derive(Clone, Copy)]
pub struct Symbol {
    pub shape: Shape,
    pub state: Option<ConstraintState>,
    /// A well that does not pump.
    pub idle: bool,
    pub in_conflict: bool,
    /// Its result is out of date.
    pub faded: bool,
}

impl Symbol {
    pub fn plain(shape: Shape) -> Self {
        Self { shape, state: None, idle: false, in_conflict: false, faded: false }
    }

    pub fn of(marker: &Marker, faded: bool) -> Self {
        let idle = marker.shape.is_well() && marker.value == Some(0.0);
        Self { shape: marker.shape, state: marker.state, idle, in_conflict: marker.in_conflict, faded }
    }

    /// None for a hollow symbol.
    fn fill(self) -> Option<&'static str> {
        let colour = match (self.shape, self.state) {
            (_, Some(ConstraintState::Slack)) => return None,
            _ if self.idle => return None,
            (Shape::Withdrawal, _) => WITHDRAWAL,
            (Shape::Injection, _) => INJECTION,
            (_, Some(ConstraintState::Binding)) => BINDING,
            (_, Some(ConstraintState::Broken)) => BROKEN,
            (_, None) => PAPER,
        };
        Some(if self.faded { FADED } else { colour })
    }

    pub fn draw(self, pen: &Pen, ends: [Point; 2], radius: f64) {
        let middle = ends[0].towards(ends[1], 0.5);
        if self.in_conflict {
            let colour = if self.faded { FADED } else { CONFLICT };
            surround(pen, ends, radius + 6.0)
                .fill(&format!("{colour}99"))
                .stroke(PAPER, 4.5)
                .stroke(colour, 2.5);
        }
        self.outline(pen, ends, radius);
        match self.fill() {
            Some(colour) => pen.stroke("#ffffffd9", 4.0).fill(colour).stroke(INK, 1.4),
            None => pen.stroke("#101820b0", 3.2).stroke(PAPER, 1.4),
        };
        if self.shape == Shape::Injection {
            strokes(pen, middle, radius * 0.5, &PLUS)
                .stroke(if self.idle { PAPER } else { INK }, (radius * 0.2).max(1.2));
        } else if self.state == Some(ConstraintState::Broken) {
            strokes(pen, middle, radius * 0.3, &CROSS).stroke(if self.faded { INK } else { PAPER }, 1.8);
        }
    }

    fn outline(self, pen: &Pen, [from, to]: [Point; 2], radius: f64) {
        let triangle = |down: f64| [(-1.12, -0.7 * down), (1.12, -0.7 * down), (0.0, 1.25 * down)];
        pen.begin();
        match self.shape {
            Shape::Withdrawal | Shape::Injection => pen.circle(from, radius),
            Shape::AtMost => pen.figure(from, radius, &triangle(1.0)),
            Shape::AtLeast => pen.figure(from, radius, &triangle(-1.0)),
            Shape::Vertical => pen.figure(from, radius, &DIAMOND),
            Shape::Arrow(..) => block_arrow(pen, from, to, radius),
        }
        .close();
    }
}

fn strokes<'a>(pen: &'a Pen, centre: Point, radius: f64, lines: &[[(f64, f64); 2]]) -> &'a Pen {
    lines.iter().fold(pen.begin(), |pen, line| pen.figure(centre, radius, line))
}

fn block_arrow(pen: &Pen, from: Point, to: Point, radius: f64) -> &Pen {
    let length = (to - from).length().max(2.6 * radius);
    let (sine, cosine) = (to - from).angle().sin_cos();
    let (shaft, head, neck) = (radius * 0.36, radius * 0.95, length - radius * 1.35);
    let corners = [
        (0.0, -shaft),
        (neck, -shaft),
        (neck, -head),
        (length, 0.0),
        (neck, head),
        (neck, shaft),
        (0.0, shaft),
    ];
    pen.line(corners.map(|(x, y)| from + Point::new(x * cosine - y * sine, x * sine + y * cosine)))
}

/// Begins a path that keeps `radius` from a marker's centre or arrow.
pub fn surround(pen: &Pen, [from, to]: [Point; 2], radius: f64) -> &Pen {
    let capsule = Rect::new(0.0, 0.0, (to - from).length(), 0.0).grown(radius);
    pen.turned(from, (to - from).angle(), || _ = pen.begin().rounded(capsule, radius));
    pen
}

pub fn feature_colour(feature: Feature) -> &'static str {
    match feature {
        Feature::ConstantHead => "#12306bd9",
        Feature::GeneralHead => "#0b6b63e0",
        Feature::River => "#1f7fe0e0",
        Feature::Drain => "#8a5a1ee0",
        Feature::ReturnFlow => "#66801fe0",
        Feature::SpecifiedFlow => "#8c2f6be0",
        Feature::FixedWell => "#2a3038",
    }
}

/// Boundary cells, each with the sign of its kind. A well leaves the rest of its cell in sight.
pub fn feature_tiles(pen: &Pen, feature: Feature, cells: &[Rect]) {
    pen.begin();
    for cell in cells {
        if feature == Feature::FixedWell {
            pen.circle(cell.centre(), sign_radius(cell) * 1.5)
        } else {
            pen.rect(*cell)
        };
    }
    pen.fill(feature_colour(feature))
        .stroke(if feature == Feature::FixedWell { PAPER } else { "#ffffff4d" }, 1.0);
    feature_signs(pen, feature, cells);
}

fn sign_radius(cell: &Rect) -> f64 {
    (cell.size().x.min(cell.size().y) * 0.25).min(8.0)
}

pub fn feature_signs(pen: &Pen, feature: Feature, cells: &[Rect]) {
    pen.begin();
    cells.iter().for_each(|cell| feature_sign(pen, feature, cell.centre(), sign_radius(cell)));
    pen.stroke("#ffffffd9", 1.15);
}

fn feature_sign(pen: &Pen, feature: Feature, centre: Point, radius: f64) {
    let line = |offsets: &[(f64, f64)]| _ = pen.figure(centre, radius, offsets);
    match feature {
        Feature::ConstantHead => [(-0.6, 1.0), (0.1, 0.6), (0.8, 0.15)]
            .into_iter()
            .for_each(|(y, half)| line(&[(-half, y), (half, y)])),
        Feature::GeneralHead => line(&[
            (-0.3, -0.7),
            (-1.0, 0.0),
            (-0.3, 0.7),
            (-1.0, 0.0),
            (1.0, 0.0),
            (0.3, -0.7),
            (1.0, 0.0),
            (0.3, 0.7),
        ]),
        Feature::River => [-0.5, 0.5]
            .into_iter()
            .for_each(|y| line(&[(-1.0, y + 0.2), (-0.4, y - 0.2), (0.4, y + 0.2), (1.0, y - 0.2)])),
        Feature::Drain => line(&[(-1.0, -0.6), (-0.45, 0.7), (0.45, 0.7), (1.0, -0.6)]),
        Feature::ReturnFlow => line(&[(-0.9, 0.6), (0.0, -0.7), (0.9, 0.6)]),
        Feature::SpecifiedFlow => {
            [-0.8, 0.2].into_iter().for_each(|x| line(&[(x, -0.8), (x + 0.7, 0.0), (x, 0.8)]))
        }
        Feature::FixedWell => _ = pen.circle(centre, radius * 0.3),
    }
}

/// Slanted lines across `frame`, in step with `origin`.
pub fn hatch(pen: &Pen, frame: Rect, origin: Point) {
    const GAP: f64 = 7.0;
    let (height, start) =
        (frame.size().y, frame.min.x + (origin.x + origin.y - frame.min.x - frame.min.y).rem_euclid(GAP));
    pen.begin().rect(frame).fill("#e8d9b5").begin();
    for x in (0..((frame.size().x + height) / GAP) as u32 + 1).map(|line| start + f64::from(line) * GAP) {
        pen.line([Point::new(x, frame.min.y), Point::new(x - height, frame.max.y)]);
    }
    pen.stroke("#8a6d35", 1.0);
}
