//! The trade-off curve, and the linear program in the plane of two variables.

use gwm::manage::{Point, Slice, SliceLine, Sweep, Tradeoff, TradeoffPoint};

use super::{Axis, BREAK, Chart, Note, Series, Spacing, Style, Tone, bar, titled};

/// More names than this would hide the picture.
const MOST_LABELS: usize = 8;

/// `present` is the bound as the project has it, and `picked` the bound of the plan on show.
pub fn tradeoff_chart(
    curve: &Tradeoff,
    sweep: &Sweep,
    [x, y]: [String; 2],
    present: f64,
    picked: Option<f64>,
) -> Chart {
    let at = |point: &TradeoffPoint| point.objective.map(|objective| (point.bound, objective));
    let line: Vec<_> = curve.points.iter().filter_map(at).collect();
    let (low, high) = (sweep.from.min(sweep.to), sweep.from.max(sweep.to));
    let (least, most) = line
        .iter()
        .fold((f64::MAX, f64::MIN), |(least, most), point| (least.min(point.1), most.max(point.1)));
    let closed =
        [curve.infeasible_below.map(|edge| (low, edge)), curve.infeasible_above.map(|edge| (edge, high))];
    let closed = closed.into_iter().flatten().flat_map(|(left, right)| bar(left, right, least, most));
    let series = [
        Series::new("infeasible", Style::Area, Tone::Bad, closed),
        Series::new("", Style::Line, Tone::Accent, line.iter().copied()),
        Series::new(
            "break point",
            Style::Rings,
            Tone::Accent,
            curve.points.iter().filter(|point| point.is_break).filter_map(at),
        ),
        Series::new("now", Style::Stars, Tone::Binding, on_line(&line, present)),
    ];
    Chart {
        title: y,
        x: Axis::new(x, Spacing::Linear).between(low, high),
        series: series.into_iter().filter(|series| !series.points.is_empty()).collect(),
        cursor: picked,
        ..Chart::default()
    }
}

fn on_line(line: &[(f64, f64)], x: f64) -> Option<(f64, f64)> {
    let [(left, from), (right, to)] = *line.array_windows().find(|[a, b]| a.0 <= x && x <= b.0)?;
    Some((x, from + (to - from) * (x - left) / (right - left)))
}

pub fn slice_chart(slice: &Slice, units: [&str; 2]) -> Chart {
    let far = window(slice);
    let pair = |[x, y]: Point| (x, y);
    let region = slice.region(far);
    let is_met_at = |line: &SliceLine, point: &Point| {
        let terms = [0, 1].map(|axis| line.normal[axis] * point[axis]);
        (terms[0] + terms[1] - line.rhs).abs() <= 1e-6 * (terms[0].abs() + terms[1].abs())
    };
    let (mut binding, mut others, mut notes) = (Vec::new(), Vec::new(), Vec::new());
    for line in &slice.lines {
        let Some([from, to]) = across(line.normal, line.rhs, far) else { continue };
        let binds = is_met_at(line, &slice.optimum);
        if binds { &mut binding } else { &mut others }.extend([pair(from), pair(to), BREAK]);
        if notes.len() < MOST_LABELS && (binds || region.iter().any(|corner| is_met_at(line, corner))) {
            // Lines meet near the optimum, so each is named at its own distance along.
            let share = 0.12 + 0.76 * (0.382 * notes.len() as f64).fract();
            notes.push(Note {
                at: pair([0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]))),
                text: line.name.clone(),
            });
        }
    }
    let level = slice.objective[0] * slice.optimum[0] + slice.objective[1] * slice.optimum[1];
    let series = [
        Series::new("feasible", Style::Area, Tone::Good, region.iter().copied().map(pair)),
        Series::new("limit", Style::Thin, Tone::Muted, others),
        Series::new("binding", Style::Line, Tone::Binding, binding),
        Series::new(
            "same objective",
            Style::Dashed,
            Tone::Accent,
            across(slice.objective, level, far).into_iter().flatten().map(pair),
        ),
        Series::new("simplex path", Style::Dotted, Tone::Withdrawal, slice.path.iter().copied().map(pair)),
        Series::new("optimum", Style::Stars, Tone::Text, [pair(slice.optimum)]),
    ];
    Chart {
        title: titled(&slice.names[1], units[1]),
        x: Axis::new(titled(&slice.names[0], units[0]), Spacing::Linear).between(0.0, far[0]),
        y: Axis::new("", Spacing::Linear).between(0.0, far[1]),
        series: series.into_iter().filter(|series| !series.points.is_empty()).collect(),
        notes,
        ..Chart::default()
    }
}

/// The far corner of a view that holds the optimum, the path, and what lies around them.
fn window(slice: &Slice) -> Point {
    let reach = 2.0 * slice.optimum[0].max(slice.optimum[1]);
    [0, 1].map(|axis| {
        let along_path = slice.path.iter().map(|vertex| 1.1 * vertex[axis]).fold(reach, f64::max);
        let upper = 1.08 * slice.bounds[axis][1];
        [along_path.min(upper), upper, along_path]
            .into_iter()
            .find(|far| *far > 0.0 && far.is_finite())
            .unwrap_or(1.0)
    })
}

/// Where the line `normal · point = level` enters and leaves the rectangle from the origin to `far`.
fn across(normal: Point, level: f64, far: Point) -> Option<[Point; 2]> {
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
