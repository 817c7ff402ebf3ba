//! Where the ground falls on the page, and the frame, north arrow and scale bar that say so.

use std::f64::consts::FRAC_PI_2;

use geo::{Intersects, Line, LineString, Simplify};

use crate::model::{Frame, Project};
use crate::plan::{Point, Rect};
use crate::reports::memo::phrases;
use crate::reports::memo::svg::{BOLD, CENTRED, RULE, Svg, text_size};
use crate::reports::ticks;
use crate::reports::wording::{amount, number};

/// Left of the window and below it, for coordinates.
pub const MARGIN: f64 = 33.0;
const TOP: f64 = 22.0;
const WINDOW_WIDTH: f64 = 500.0;
const WINDOW_HEIGHTS: [f64; 2] = [250.0, 380.0];
const LONGEST_SCALE_BAR: f64 = 100.0;
/// A line may stray this far from its points, which is less than its own width.
const TOLERANCE: f64 = 0.15;

#[derive(Clone, Copy)]
pub struct Sheet {
    /// The map's part of the drawing.
    pub window: Rect,
    frame: Frame,
    /// The easting and northing at the window's middle.
    centre: Point,
    /// Units of the drawing in one of those coordinates.
    scale: f64,
    /// What it was made to show, in them.
    extent: Point,
}

impl Sheet {
    /// One that holds `points` of the plan, with `margin` times their extent to spare on each side.
    pub fn showing(frame: Frame, points: Vec<Point>, margin: f64) -> Self {
        let world = points.into_iter().map(|Point { x, y }| frame.to_world([x, y]));
        let bounds = Rect::holding(world.map(|[east, north]| Point::new(east, north)));
        let extent = bounds.grown(margin * bounds.size().x.midpoint(bounds.size().y)).size();
        let height = (WINDOW_WIDTH * extent.y / extent.x).clamp(WINDOW_HEIGHTS[0], WINDOW_HEIGHTS[1]).round();
        Self {
            window: Rect::new(MARGIN, TOP, MARGIN + WINDOW_WIDTH, TOP + height),
            frame,
            centre: bounds.centre(),
            scale: (WINDOW_WIDTH / extent.x).min(height / extent.y),
            extent,
        }
    }

    /// Itself, if its scale is such that it shows at most `share` of the width of `whole`.
    pub fn within(self, whole: &Self, share: f64) -> Option<Self> {
        (whole.scale <= share * self.scale && self.extent.length() < whole.extent.length()).then_some(self)
    }

    pub fn of_world(&self, [east, north]: [f64; 2]) -> Point {
        self.window.centre() + Point::new(east - self.centre.x, self.centre.y - north) * self.scale
    }

    pub fn of_plan(&self, Point { x, y }: Point) -> Point {
        self.of_world(self.frame.to_world([x, y]))
    }

    pub fn to_world(self, at: Point) -> [f64; 2] {
        let offset = (at - self.window.centre()) * (1.0 / self.scale);
        [self.centre.x + offset.x, self.centre.y - offset.y]
    }

    /// A part of the plan that holds all that is in the window.
    pub fn visible(&self) -> Rect {
        let corners = self.window.ring().into_iter().map(|corner| self.frame.to_plan(self.to_world(corner)));
        Rect::holding(corners.map(|[x, y]| Point::new(x, y)))
    }

    /// Units of the drawing in one of the model's lengths.
    pub fn per_length(&self) -> f64 {
        (self.of_plan(Point::new(1000.0, 0.0)) - self.of_plan(Point::default())).length() / 1000.0
    }

    /// Closed lines of the plan on the page, less those that are out of sight.
    pub fn rings(&self, rings: Vec<Vec<Point>>) -> Vec<Vec<Point>> {
        let placed =
            rings.into_iter().map(|ring| Vec::from_iter(ring.into_iter().map(|at| self.of_plan(at))));
        placed.filter(|ring| Rect::holding(ring.iter().copied()).meets(self.window)).collect()
    }

    /// The stretches of a line on the page that are in sight, with no more points than can be seen.
    pub fn stretches(&self, line: impl Iterator<Item = Point>) -> Vec<Vec<Point>> {
        let (line, mut stretches, mut was_seen) = (Vec::from_iter(line), Vec::<Vec<Point>>::new(), false);
        let Rect { min, max } = self.window;
        let window = geo::Rect::new((min.x, min.y), (max.x, max.y));
        for pair in line.windows(2) {
            let is_seen = window.intersects(&Line::new((pair[0].x, pair[0].y), (pair[1].x, pair[1].y)));
            match stretches.last_mut() {
                Some(stretch) if is_seen && was_seen => stretch.push(pair[1]),
                _ if is_seen => stretches.push(pair.to_vec()),
                _ => {}
            }
            was_seen = is_seen;
        }
        let simplified = |stretch: Vec<Point>| {
            let line: LineString = stretch.into_iter().map(|Point { x, y }| (x, y)).collect();
            line.simplify(TOLERANCE).into_iter().map(|at| Point::new(at.x, at.y)).collect()
        };
        stretches.into_iter().map(simplified).collect()
    }

    pub fn draw_frame(&self, svg: &mut Svg, project: &Project) {
        let Rect { min, max } = self.window;
        let ([west, north], [east, south]) = (self.to_world(min), self.to_world(max));
        let widest = [west, north, east, south]
            .map(|value| text_size(&number(value)).x)
            .into_iter()
            .fold(30.0, f64::max);
        let step = ticks::round_step(east - west, (WINDOW_WIDTH / (widest + 14.0)) as usize);
        let multiples = |low: f64, high: f64| match ticks::indistinct(low, high) {
            true => Vec::new(),
            false => ticks::multiples(low, high, step),
        };
        let (mut marks, style) = (Vec::new(), r#"text-anchor="middle" font-size="9""#);
        for tick in multiples(west, east) {
            let x = self.of_world([tick.value, south]).x;
            marks.extend(
                [[max.y, max.y + 4.0], [min.y, min.y + 4.0]].map(|ends| ends.map(|y| Point::new(x, y))),
            );
            svg.text(Point::new(x, max.y + 11.0), &tick.label, style);
        }
        for tick in multiples(south, north) {
            let y = self.of_world([west, tick.value]).y;
            marks.extend(
                [[min.x - 4.0, min.x], [max.x - 4.0, max.x]].map(|ends| ends.map(|x| Point::new(x, y))),
            );
            if y - text_size(&tick.label).x / 2.0 > min.y - 6.0 {
                svg.turned_text(Point::new(min.x - 11.0, y), -FRAC_PI_2, &tick.label, style);
            }
        }
        svg.lines(marks, RULE);
        svg.rect(self.window, RULE);
        let ([across, up], unit) = phrases::axes(project);
        let title = |name: &str| if unit.is_empty() { name.into() } else { format!("{name} ({unit})") };
        svg.text(Point::new(self.window.centre().x, max.y + 25.0), &title(across), CENTRED);
        svg.turned_text(Point::new(min.x - 26.0, self.window.centre().y), -FRAC_PI_2, &title(up), CENTRED);
    }

    /// Draws them right of `left`, and gives the height at which they end.
    pub fn draw_north_and_scale(&self, svg: &mut Svg, project: &Project, left: f64) -> f64 {
        let tip = Point::new(left + 8.0, TOP + 13.0);
        let half = |side: f64| [tip, tip + Point::new(side, 28.0), tip + Point::new(0.0, 22.0), tip];
        svg.text(tip - Point::new(0.0, 8.0), "N", &format!("{CENTRED} {BOLD}"));
        svg.lines([half(-7.0)], "");
        svg.lines([half(-7.0), half(7.0)], RULE);

        let longest = LONGEST_SCALE_BAR / self.per_length();
        let decade = 10f64.powf(longest.log10().floor());
        let length = [5.0, 4.0, 2.0]
            .map(|times| times * decade)
            .into_iter()
            .find(|&length| length <= longest)
            .unwrap_or(decade);
        let (start, width) = (Point::new(left + 30.0, TOP + 35.0), length * self.per_length());
        svg.rect(Rect { min: start, max: start + Point::new(width / 2.0, 5.0) }, "");
        svg.rect(Rect { min: start, max: start + Point::new(width, 5.0) }, RULE);
        svg.text(start - Point::new(0.0, 8.0), "0", CENTRED);
        svg.text(
            start + Point::new(width, -8.0),
            &amount(length, project.flow.grid.length_unit.symbol()),
            CENTRED,
        );
        TOP + 62.0
    }
}
