//! Charts of the aquifer: a hydrograph and the water budget.

use gwm::flow::BudgetTerm;
use gwm::model::{Cell, FlowModel, Project};
use gwm::reports::tables::Table;

use super::{Axis, Chart, Note, Series, Spacing, Style, Tone, bar, titled};
use crate::extremes;
use crate::wording::{self, Unit};

/// Time and head in one cell, under the plan and at the reference rates, with the cell's head limits.
pub fn hydrograph_chart(
    project: &Project,
    cell: Cell,
    period: usize,
    [plan, reference]: [&[(f64, f64)]; 2],
) -> Chart {
    let flow = &project.flow;
    let end = |period: usize| flow.periods.iter().take(period + 1).map(|period| period.length).sum::<f64>();
    let limits = project.management.limits.iter().filter(|limit| limit.measure.is_head_at(cell));
    Chart {
        title: wording::place(cell),
        x: Axis::new(titled("Time", flow.time_unit.symbol()), Spacing::Linear)
            .between(0.0, end(flow.periods.len()) * 1.02),
        y: Axis::new(titled("Head", &wording::length_unit(flow)), Spacing::Linear),
        series: vec![
            Series::new("Reference", Style::Dashed, Tone::Muted, through_time(flow, cell, reference)),
            Series::new("Head", Style::Line, Tone::Accent, through_time(flow, cell, plan)),
            Series::new(
                "Limit",
                Style::Rings,
                Tone::Binding,
                limits.map(|limit| (end(limit.period), limit.bound)),
            ),
        ],
        cursor: (flow.periods.len() > 1).then(|| end(period)),
        ..Chart::default()
    }
}

/// Heads at the ends of steps as a line from time 0: a steady head holds for its whole step.
fn through_time(flow: &FlowModel, cell: Cell, heads: &[(f64, f64)]) -> Vec<(f64, f64)> {
    let mut line: Vec<(f64, f64)> = Vec::new();
    // A long linear run gives only some of a period's steps.
    let (mut period, mut start, mut seen) = (0, 0.0, 0);
    for &(time, head) in heads {
        while let [this, _, ..] = &flow.periods[period..]
            && (seen == this.steps || time > start + this.length)
        {
            (period, start, seen) = (period + 1, start + this.length, 0);
        }
        seen += 1;
        if flow.periods[period].steady {
            line.push((line.last().map_or(0.0, |last| last.0), head));
        } else if line.is_empty() && !head.is_nan() {
            let model = flow.model_of(cell);
            line.push((0.0, model.aquifer.layers[cell.layer].starting_head.at(model.grid.plan_index(cell))));
        }
        line.push((time, head));
    }
    line
}

/// What leaves the aquifer to the left, what enters it to the right.
pub fn budget_chart(budget: &[BudgetTerm], unit: &Unit) -> Chart {
    let terms: Vec<&BudgetTerm> =
        budget.iter().rev().filter(|term| term.inflow + term.outflow > 0.0).collect();
    let rows = || terms.iter().zip(0u8..).map(|(term, row)| (term, f64::from(row)));
    let bars = |read: fn(&BudgetTerm) -> f64| {
        rows()
            .filter(move |(term, _)| read(term) != 0.0)
            .flat_map(move |(term, row)| bar(0.0, read(term), row - 0.33, row + 0.33))
    };
    let (low, high) =
        extremes(terms.iter().flat_map(|term| [-term.outflow, term.inflow])).unwrap_or((-1.0, 1.0));
    let net = |(term, row): (&&BudgetTerm, f64)| {
        let (net, both) = (term.inflow - term.outflow, term.inflow > 0.0 && term.outflow > 0.0);
        let way = if net < 0.0 { "out" } else { "in" };
        Note {
            at: (term.inflow, row),
            text: format!("{}{} {way}", if both { "net " } else { "" }, unit.number(net.abs())),
        }
    };
    let flows = |term: &&BudgetTerm| {
        vec![term.kind.names().title.into(), unit.shown(term.inflow).into(), unit.shown(term.outflow).into()]
    };
    Chart {
        title: titled("Water budget", &unit.symbol),
        x: Axis::new("", Spacing::Bare).between(low * 1.05, high + (high - low) * 0.6),
        y: Axis::new("", Spacing::Named(terms.iter().map(|term| term.kind.names().title.into()).collect())),
        series: vec![
            Series::new("Out", Style::Solid, Tone::Withdrawal, bars(|term| -term.outflow)),
            Series::new("In", Style::Solid, Tone::Injection, bars(|term| term.inflow)),
        ],
        notes: rows().map(net).collect(),
        table: Some(Table::new(
            &["term", &titled("in", &unit.symbol), &titled("out", &unit.symbol)],
            terms.iter().rev().map(flows).collect(),
        )),
        ..Chart::default()
    }
}
