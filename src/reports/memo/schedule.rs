//! The rate of each well in each period.

use super::html::{Column, Document, Fit};
use super::phrases::{self, capitalized, decimals, exact};
use crate::model::Direction;
use crate::reports::Study;
use crate::reports::study::PlacedWell;
use crate::reports::wording::Unit;

/// As many columns of rates as fit a page.
const MOST_COLUMNS: usize = 8;
/// Past this many rates, about ten pages, only the totals are given.
const MOST_RATES: usize = 3000;

pub fn write(document: &mut Document, study: &Study, used: &[&PlacedWell]) {
    let (project, periods) = (study.project, study.project.flow.periods.len());
    if !used.iter().any(|well| well.is_varied()) {
        return;
    }
    let is_whole = used.len() * periods <= MOST_RATES;
    let mut series: Vec<(&str, Vec<f64>)> =
        used.iter().filter(|_| is_whole).map(|well| (&*well.name, well.rates.clone())).collect();
    let listed = series.len();
    for (direction, name) in [(Direction::Withdrawal, "Withdrawn"), (Direction::Injection, "Injected")] {
        let wells = || used.iter().filter(|well| well.direction == direction);
        if wells().count() > usize::from(is_whole) {
            let total = |period: usize| wells().map(|well| well.rates[period]).sum();
            let name = if wells().count() == used.len() { "Total" } else { name };
            series.push((name, (0..periods).map(total).collect()));
        }
    }
    let shown = |rate: &f64| Unit::rate(project).shown(*rate);
    let decimals = decimals(series.iter().flat_map(|(_, rates)| rates.iter().map(shown)));
    let cell = |rate: &f64| if *rate == 0.0 { "–".into() } else { exact(shown(rate), decimals) };
    let period_name = |period| capitalized(&study.period_name(period));

    document.subsection(&format!("Schedule, in {}", Unit::rate(project).symbol));
    if series.len() <= MOST_COLUMNS.max(periods / 2) {
        for series in series.chunks(MOST_COLUMNS) {
            let rates =
                series.iter().map(|(name, rates)| Column::new(Fit::Figures, name, rates.iter().map(cell)));
            document.table(when(study).into_iter().chain(rates).collect(), 0);
        }
    } else {
        let width = periods.div_ceil(periods.div_ceil(MOST_COLUMNS));
        for periods in Vec::from_iter(0..periods).chunks(width) {
            let names = Column::new(Fit::Label, "Well", series.iter().map(|&(name, _)| name.into()));
            let rates = periods.iter().map(|&period| {
                Column::new(
                    Fit::Figures,
                    &period_name(period),
                    series.iter().map(|(_, rates)| cell(&rates[period])),
                )
            });
            document.table([names].into_iter().chain(rates).collect(), series.len() - listed);
        }
    }
    if !is_whole {
        document.note("The workbook holds each well's rate in each period.");
    }
}

/// Each period's number, and its dates or else its times.
fn when(study: &Study) -> [Column; 2] {
    let (flow, calendar) = (&study.project.flow, study.project.calendar());
    let periods = 0..flow.periods.len();
    let times = match periods.clone().map(|period| calendar.period_label(period)).collect::<Option<Vec<_>>>()
    {
        Some(dates) => Column::new(Fit::Label, "From", dates),
        None => {
            let span = |period| {
                phrases::span(
                    [calendar.times(period).start, calendar.times(period).end],
                    flow.time_unit.symbol(),
                )
            };
            Column::new(Fit::Label, "Time", periods.clone().map(span))
        }
    };
    [Column::new(Fit::Label, "Period", periods.map(|period| (period + 1).to_string())), times]
}
