//! The curve of cost against reliability, and a constraint's values over the realizations.

use gwm::manage::ensemble::{ConstraintChance, CurvePoint};
use gwm::model::{Item, Project, Relation};
use gwm::reports::tables::Table;
use serde::{Deserialize, Serialize};

use super::{Axis, BREAK, Chart, Series, Spacing, Style, Tone, bar, titled};
use crate::extremes;
use crate::plot::ticks::indistinct;
use crate::wording::Unit;

const MOST_BINS: usize = 24;

/// A chart that a worker has drawn up. Its points are in the units that its titles name.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Figure {
    pub title: String,
    pub x_title: String,
    pub series: Vec<Series>,
    /// The top of an axis of counts.
    pub most: Option<f64>,
}

impl Figure {
    pub fn chart(&self) -> Chart {
        Chart {
            title: self.title.clone(),
            x: Axis::new(self.x_title.clone(), Spacing::Linear),
            y: self.most.map(|most| Axis::new("", Spacing::Whole).between(0.0, most)).unwrap_or_default(),
            series: self.series.clone(),
            table: self.most.map(|_| self.counts()),
            ..Chart::default()
        }
    }

    fn counts(&self) -> Table {
        let mut rows = Vec::new();
        for series in self.series.iter().filter(|series| series.style == Style::Solid) {
            for [(left, _), _, (right, count), ..] in series.points.as_chunks::<5>().0 {
                rows.push(vec![series.name.as_str().into(), left.midpoint(*right).into(), (*count).into()]);
            }
        }
        Table::new(&["limit", "middle of the bar", "realizations"], rows)
    }
}

/// Each plan stands at the reliability that was asked of it, and again at that which fresh realizations gave it.
pub fn reliability_curve(project: &Project, points: &[CurvePoint]) -> Figure {
    let unit = Unit::objective(project);
    let at = |share: f64, point: &CurvePoint| Some((100.0 * share, unit.shown(point.objective?)));
    let line: Vec<_> = points.iter().map(|point| at(point.asked, point).unwrap_or(BREAK)).collect();
    let fresh = points.iter().filter_map(|point| at(point.fresh.as_ref()?.reliability, point));
    let height = extremes(line.iter().map(|point| point.1)).map_or(0.0, |(_, most)| most);
    let planless = points.iter().filter(|point| point.objective.is_none());
    let series = [
        Series::new("asked", Style::Dotted, Tone::Accent, line),
        Series::new("fresh", Style::Rings, Tone::Muted, fresh),
        Series::new(
            "no plan",
            Style::Crosses,
            Tone::Bad,
            planless.map(|point| (100.0 * point.asked, height)),
        ),
    ];
    Figure {
        title: titled("Objective", &unit.symbol),
        x_title: "Reliability (%)".into(),
        series: series.into_iter().filter(|series| !series.points.is_empty()).collect(),
        most: None,
    }
}

/// The bound is an edge between two bars, so that each bar either holds or is broken. None without any value.
pub fn histogram(project: &Project, chance: &ConstraintChance) -> Option<Figure> {
    let (management, unit) = (&project.management, Unit::of(project, chance.item));
    let (what, relation) = match chance.item {
        Item::Limit(index) => {
            management.limits.get(index).map(|limit| (limit.measure.label(), limit.relation))?
        }
        Item::Sum(index) => ("sum", management.sums.get(index)?.relation),
        _ => return None,
    };
    let bound = management.bound(chance.item)?;
    let mut values: Vec<f64> =
        chance.values.iter().flatten().copied().filter(|value| value.is_finite()).collect();
    let (low, high) = extremes(values.iter().copied())?;
    let bins = (2 * values.len().isqrt()).min(MOST_BINS) as f64;
    let (least, greatest) = (low.min(bound), high.max(bound));
    // A far bound must not shrink the bars to nothing.
    let width = match indistinct(least, greatest) {
        true => bound.abs().max(1.0) / 100.0,
        false => ((high - low) / bins).max((greatest - least) / (3.0 * bins)),
    };

    // The engine has judged which hold, with its own tolerance: they are those with the most to spare.
    values.sort_by(|a, b| relation.slack(*b, bound).total_cmp(&relation.slack(*a, bound)));
    let holding = ((chance.reliability * chance.values.len() as f64).round() as usize).min(values.len());
    let mut counts = std::collections::BTreeMap::<(bool, i64), usize>::new();
    for (rank, value) in values.iter().enumerate() {
        let (holds, bin) = (rank < holding, ((value - bound) / width).floor() as i64);
        let bin = match (relation, holds) {
            (Relation::AtMost, true) | (Relation::AtLeast, false) => bin.min(-1),
            (Relation::AtMost, false) | (Relation::AtLeast, true) => bin.max(0),
            _ => bin,
        };
        *counts.entry((holds, bin)).or_default() += 1;
    }
    let bars = |wanted: bool| {
        counts.iter().filter(move |((holds, _), _)| *holds == wanted).flat_map(|(&(_, bin), &count)| {
            let edge = |part: f64| unit.shown(bound + (bin as f64 + part) * width);
            bar(edge(0.06), edge(0.94), 0.0, count as f64)
        })
    };
    let most = 1.1 * *counts.values().max()? as f64;
    let series = [
        Series::new("holds", Style::Solid, Tone::Accent, bars(true)),
        Series::new("broken", Style::Solid, Tone::Bad, bars(false)),
        Series::new("bound", Style::Dashed, Tone::Text, [0.0, most].map(|y| (unit.shown(bound), y))),
    ];
    let is_area = matches!(chance.item, Item::Limit(index) if management.limits[index].measure.is_area());
    let what = format!("Realizations by {}{what}", if is_area { "worst " } else { "" });
    Some(Figure {
        title: chance.name.clone(),
        x_title: titled(&what, &unit.symbol),
        series: series.into_iter().filter(|series| !series.points.is_empty()).collect(),
        most: Some(most),
    })
}
