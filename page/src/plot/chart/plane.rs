//! The linear program in the plane of two variables, with lines that can be moved.

use gwm::manage::{Point, Slice, SliceLine};
use gwm::model::Relation;

use super::{Axis, BREAK, Chart, Note, Palette, Series, Spacing, Style, Tone, titled};
use crate::plot::{self, ticks};
use crate::wording::Unit;

/// More names than this would hide the picture.
const MOST_LABELS: usize = 8;
/// Between handles, as a share of the picture.
const HANDLE_ROOM: f64 = 0.14;
/// A line crosses the picture in at most so many steps.
const STEPS: usize = 200;

#[derive(Clone, Debug, PartialEq)]
pub struct Plane {
    pub slice: Slice,
    /// The corner of the picture that is opposite the origin.
    far: Point,
    /// Absent once limits have moved, unless the picture alone shows it.
    pub optimum: Option<Point>,
}

/// A line that crosses the picture.
#[derive(Clone, Debug, PartialEq)]
pub struct Grip {
    /// None for the objective's line.
    pub limit: Option<String>,
    pub normal: Point,
    pub ends: [Point; 2],
    /// Where it is named and held, unless it is too far from the feasible plans to matter.
    pub handle: Option<Point>,
}

/// A plan on the objective's line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Touch {
    pub plan: Point,
    pub objective: f64,
    /// If not, no plan on that line is.
    pub is_feasible: bool,
}

fn dot(first: Point, second: Point) -> f64 {
    first[0] * second[0] + first[1] * second[1]
}

fn along([from, to]: [Point; 2], share: f64) -> Point {
    [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]))
}

fn is_on(line: &SliceLine, point: Point) -> bool {
    (dot(line.normal, point) - line.rhs).abs() <= 1e-6 * dot(line.normal.map(f64::abs), point)
}

impl Plane {
    /// The picture holds the optimum, the path, and what lies around them.
    pub fn new(slice: Slice) -> Self {
        let reach = 2.0 * slice.optimum[0].max(slice.optimum[1]);
        let far = [0, 1].map(|axis| {
            let along_path = slice.path.iter().map(|vertex| 1.1 * vertex[axis]).fold(reach, f64::max);
            let upper = 1.08 * slice.bounds[axis][1];
            [along_path.min(upper), upper, along_path]
                .into_iter()
                .find(|far| *far > 0.0 && far.is_finite())
                .unwrap_or(1.0)
        });
        Self { optimum: Some(slice.optimum), slice, far }
    }

    /// The same picture, with each limit's bound raised `by` so much.
    pub fn moved(mut self, by: impl Fn(&SliceLine) -> f64) -> Self {
        if self.slice.lines.iter().all(|line| by(line) == 0.0) {
            return self;
        }
        self.slice.lines.iter_mut().for_each(|line| line.rhs += by(line));
        // Only a problem of two variables has a path. In any other, the rest would move too.
        let is_whole = !std::mem::take(&mut self.slice.path).is_empty();
        let cost = |corner: &Point| {
            dot(self.slice.objective, *corner) * if self.slice.maximize { -1.0 } else { 1.0 }
        };
        let best = self.region().into_iter().min_by(|first, second| cost(first).total_cmp(&cost(second)));
        self.optimum = best.filter(|corner| is_whole && corner[0] < self.far[0] && corner[1] < self.far[1]);
        self
    }

    pub fn region(&self) -> Vec<Point> {
        self.slice.region(self.far)
    }

    pub fn inside(&self, point: Point) -> Point {
        [0, 1].map(|axis| point[axis].clamp(0.0, self.far[axis]))
    }

    /// A round change of `normal · point` that moves its line a little away from the origin.
    pub fn step(&self, normal: Point) -> f64 {
        ticks::round_step(dot(normal.map(f64::abs), self.far), STEPS).copysign(dot(normal, self.far))
    }

    /// The bound of a limit whose line has been dragged `by` so far from where it was at `bound`.
    pub fn dragged(&self, normal: Point, bound: f64, by: Point) -> f64 {
        self.stepped(normal, bound, dot(normal, by) / self.step(normal))
    }

    /// The same, for so many steps. It is a multiple of the step, without the digits that arithmetic adds.
    pub fn stepped(&self, normal: Point, bound: f64, steps: f64) -> f64 {
        let exact = (bound / self.step(normal) + steps).round() * self.step(normal);
        format!("{exact:.12e}").parse().unwrap_or(exact) + 0.0
    }

    /// `point`, moved straight across the objective's line by so many steps.
    pub fn slid(&self, point: Point, steps: f64) -> Point {
        let normal = self.slice.objective;
        let way = [0, 1].map(|axis| normal[axis] * self.far[axis].powi(2));
        self.inside([0, 1].map(|axis| point[axis] + way[axis] * steps * self.step(normal) / dot(normal, way)))
    }

    /// On the objective's line through `aim`, the feasible plan nearest to it, or else the plan nearest to the
    /// optimum. None if that line is the optimum's own.
    pub fn touch(&self, aim: Point) -> Option<Touch> {
        let (normal, optimum) = (self.slice.objective, self.optimum?);
        let level = dot(normal, aim);
        if (level - dot(normal, optimum)).abs() < 0.75 * self.step(normal).abs() {
            return None;
        }
        let ends @ [from, to] = self.across(normal, level).unwrap_or([aim; 2]);
        let (mut least, mut most) = (0.0_f64, 1.0_f64);
        let mut keep_under = |normal: Point, rhs: f64| match (dot(normal, from) - rhs, dot(normal, to) - rhs)
        {
            (here, there) if here > 0.0 && there > 0.0 => least = f64::INFINITY,
            (here, there) if here > 0.0 => least = least.max(here / (here - there)),
            (here, there) if there > 0.0 => most = most.min(here / (here - there)),
            _ => {}
        };
        for (unit, [lower, upper]) in [[1.0, 0.0], [0.0, 1.0]].into_iter().zip(self.slice.bounds) {
            keep_under(unit, upper);
            keep_under(unit.map(|part| -part), -lower);
        }
        for line in &self.slice.lines {
            if line.relation != Relation::AtLeast {
                keep_under(line.normal, line.rhs);
            }
            if line.relation != Relation::AtMost {
                keep_under(line.normal.map(|part| -part), -line.rhs);
            }
        }
        let from_start = |point: Point| [0, 1].map(|axis| (point[axis] - from[axis]) / self.far[axis]);
        let nearest = |point| dot(from_start(point), from_start(to)) / dot(from_start(to), from_start(to));
        let is_feasible = least <= most;
        let (target, least, most) = if is_feasible { (aim, least, most) } else { (optimum, 0.0, 1.0) };
        let plan = self.inside(along(ends, nearest(target).max(least).min(most)));
        Some(Touch { plan, objective: level + self.slice.objective_offset, is_feasible })
    }

    /// The limits' lines, and then the objective's. `selected` has a handle wherever it lies.
    pub fn grips(&self, touch: Option<Touch>, selected: &[String]) -> Vec<Grip> {
        let (region, mut grips, mut handles) = (self.region(), Vec::new(), Vec::new());
        for (index, line) in self.slice.lines.iter().enumerate() {
            let Some(ends) = self.across(line.normal, line.rhs) else { continue };
            let matters = region.is_empty() || region.iter().any(|&corner| is_on(line, corner));
            // An area has several lines, which move together.
            let is_first = index == 0 || self.slice.lines[index - 1].item != line.item;
            let is_named =
                is_first && (selected.contains(&line.name) || (matters && handles.len() < MOST_LABELS));
            let handle = is_named.then(|| self.free_place(ends, index, &handles));
            handles.extend(handle);
            grips.push(Grip { limit: Some(line.name.clone()), normal: line.normal, ends, handle });
        }
        let (normal, plan) = (self.slice.objective, touch.map(|touch| touch.plan));
        if let Some(ends) = plan.or(self.optimum).and_then(|point| self.across(normal, dot(normal, point))) {
            let handle = plan.unwrap_or_else(|| self.free_place(ends, 2, &handles));
            grips.push(Grip { limit: None, normal, ends, handle: Some(handle) });
        }
        grips
    }

    /// Lines run close together, so each is held at its own distance along, clear of other handles if it can be.
    fn free_place(&self, ends: [Point; 2], index: usize, taken: &[Point]) -> Point {
        let room = |place: Point| {
            let gap = |other: &Point| {
                let [across, up] = [0, 1].map(|axis| (place[axis] - other[axis]) / self.far[axis]);
                across.hypot(up)
            };
            taken.iter().chain(&self.optimum).map(gap).fold(HANDLE_ROOM, f64::min)
        };
        let place = |turn: usize| along(ends, 0.08 + 0.84 * (0.382 * (index + turn) as f64).fract());
        (1..8).map(place).fold(place(0), |best, next| if room(next) > room(best) { next } else { best })
    }

    pub fn chart(&self, grips: &[Grip], touch: Option<Touch>, units: &[Unit; 2]) -> Chart {
        let pair = |[x, y]: Point| (x, y);
        let (mut binding, mut others, mut objective) = (Vec::new(), Vec::new(), Vec::new());
        for grip in grips {
            let line = self
                .slice
                .lines
                .iter()
                .find(|line| Some(&line.name) == grip.limit.as_ref() && line.normal == grip.normal);
            let series = match line {
                None => &mut objective,
                Some(line) if self.optimum.is_some_and(|optimum| is_on(line, optimum)) => &mut binding,
                Some(_) => &mut others,
            };
            series.extend([pair(grip.ends[0]), pair(grip.ends[1]), BREAK]);
        }
        let series = [
            Series::new("feasible", Style::Area, Tone::Good, self.region().into_iter().map(pair)),
            Series::new("limit", Style::Thin, Tone::Muted, others),
            Series::new("binding", Style::Line, Tone::Binding, binding),
            Series::new("same objective", Style::Dashed, Tone::Accent, objective),
            Series::new(
                "simplex path",
                Style::Dotted,
                Tone::Withdrawal,
                self.slice.path.iter().copied().map(pair),
            ),
            Series::new("optimum", Style::Stars, Tone::Text, self.optimum.map(pair)),
            Series::new("", Style::Crosses, Tone::Text, touch.map(|touch| pair(touch.plan))),
        ];
        let note = |grip: &Grip| Some(Note { at: pair(grip.handle?), text: grip.limit.clone()? });
        Chart {
            title: titled(&self.slice.names[1], &units[1].symbol),
            x: Axis::new(titled(&self.slice.names[0], &units[0].symbol), Spacing::Linear)
                .between(0.0, self.far[0])
                .in_unit(&units[0]),
            y: Axis::new("", Spacing::Linear).between(0.0, self.far[1]).in_unit(&units[1]),
            series: series.into_iter().filter(|series| !series.points.is_empty()).collect(),
            notes: grips.iter().filter_map(note).collect(),
            ..Chart::default()
        }
    }

    /// Where the line `normal · point = level` enters and leaves the picture.
    pub fn across(&self, normal: Point, level: f64) -> Option<[Point; 2]> {
        let far = self.far;
        let on_edge = |(axis, fixed): (usize, f64)| {
            let other = (level - normal[axis] * fixed) / normal[1 - axis];
            (0.0..=far[1 - axis]).contains(&other).then_some(if axis == 0 {
                [fixed, other]
            } else {
                [other, fixed]
            })
        };
        let mut crossings = [(0, 0.0), (1, far[1]), (1, 0.0), (0, far[0])].into_iter().filter_map(on_edge);
        let first = crossings.next()?;
        Some([first, crossings.find(|&crossing| crossing != first)?])
    }
}

/// Between the pixels of a chart with linear axes and its values, also beyond its edges.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Projection {
    middle: plot::Point,
    at_middle: Point,
    per_pixel: Point,
}

impl Projection {
    /// None if the chart is too small to use.
    pub fn of(chart: &Chart, size: plot::Point, palette: &Palette) -> Option<Self> {
        let middle = size * 0.55;
        let (x, y) = chart.locate(size, palette, middle)?;
        let (next_x, next_y) = chart.locate(size, palette, middle + plot::Point::new(1.0, 1.0))?;
        Some(Self { middle, at_middle: [x, y], per_pixel: [next_x - x, next_y - y] })
    }

    pub fn pixel(&self, point: Point) -> plot::Point {
        let [x, y] = [0, 1].map(|axis| (point[axis] - self.at_middle[axis]) / self.per_pixel[axis]);
        self.middle + plot::Point::new(x, y)
    }

    pub fn values(&self, pixel: plot::Point) -> Point {
        let offset = pixel - self.middle;
        [self.at_middle[0] + offset.x * self.per_pixel[0], self.at_middle[1] + offset.y * self.per_pixel[1]]
    }
}
