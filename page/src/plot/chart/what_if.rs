//! The trade-off curve.

use gwm::manage::{Sweep, Tradeoff, TradeoffPoint};

use super::{Axis, Chart, Series, Spacing, Style, Tone, bar, titled};
use crate::wording::Unit;

/// `present` is the bound as the project has it, and `picked` the bound of the plan on show.
pub fn tradeoff_chart(
    curve: &Tradeoff,
    sweep: &Sweep,
    name: &str,
    [unit, objective]: [&Unit; 2],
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
        title: titled("Objective", &objective.symbol),
        x: Axis::new(titled(name, &unit.symbol), Spacing::Linear).between(low, high).in_unit(unit),
        y: Axis::default().in_unit(objective),
        series: series.into_iter().filter(|series| !series.points.is_empty()).collect(),
        cursor: picked,
        ..Chart::default()
    }
}

fn on_line(line: &[(f64, f64)], x: f64) -> Option<(f64, f64)> {
    let [(left, from), (right, to)] = *line.array_windows().find(|[a, b]| a.0 <= x && x <= b.0)?;
    Some((x, from + (to - from) * (x - left) / (right - left)))
}
