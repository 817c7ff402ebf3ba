//! Charts of the aquifer: a cross-section, a hydrograph and the water budget.

use gwm::flow::{BudgetTerm, Simulation};
use gwm::model::{Cell, Field, FlowModel, Measure, Project};
use gwm::reports::tables::Table;

use super::{Axis, BREAK, Chart, Note, Series, Spacing, Style, Tone, bar, titled};
use crate::extremes;
use crate::plot::geometry::runs;
use crate::plot::{Edges, Slice, holds_water};
use crate::wording;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transect {
    Row(usize),
    Column(usize),
}

impl Transect {
    /// The cell of `layer` at `place` along it.
    pub fn cell(self, layer: usize, place: usize) -> Cell {
        match self {
            Self::Row(row) => Cell::new(layer, row, place),
            Self::Column(column) => Cell::new(layer, place, column),
        }
    }

    /// How far along it `cell` is, if it passes through it.
    fn place(self, cell: Cell) -> Option<usize> {
        match self {
            Self::Row(row) => (cell.row() == row).then_some(cell.column()),
            Self::Column(column) => (cell.column() == column).then_some(cell.row()),
        }
    }
}

struct Section<'a> {
    slice: Slice<'a>,
    transect: Transect,
    edges: Edges,
}

impl Section<'_> {
    fn heads(&self, simulation: Option<&Simulation>, layer: usize) -> Vec<(f64, f64)> {
        let Some(state) = simulation.and_then(|simulation| simulation.periods.get(self.slice.period)) else {
            return Vec::new();
        };
        let head = |place| state.heads.get(self.slice.flow.index(self.transect.cell(layer, place))).copied();
        (0..self.edges.cells())
            .map(|place| (self.edges.centre(place), head(place).unwrap_or(f64::NAN)))
            .collect()
    }

    /// The outlines of a layer's active parts, in steps as the model has them.
    fn layer(&self, layer: usize) -> Vec<(f64, f64)> {
        let flow = self.slice.flow;
        let steps = |field: &Field, place: usize| {
            let level = field.at(flow.grid.plan_index(self.transect.cell(layer, place)));
            [(self.edges.edge(place), level), (self.edges.edge(place + 1), level)]
        };
        let (mut points, is_active) = (Vec::new(), holds_water(flow, layer));
        for run in runs(self.edges.cells(), |place| {
            is_active(flow.grid.plan_index(self.transect.cell(layer, place)))
        }) {
            let first = points.len();
            points.extend(run.clone().flat_map(|place| steps(flow.aquifer.layer_top(layer), place)));
            points.extend(run.flat_map(|place| steps(&flow.aquifer.layers[layer].bottom, place)).rev());
            points.extend([points[first], BREAK]);
        }
        points
    }
}

/// Heads along a row or column, with the limits and wells on it. Without `layers`, heads fill the height.
pub fn section_chart(project: &Project, slice: Slice, transect: Transect, layers: bool) -> Chart {
    let (grid, length) = (&slice.flow.grid, wording::length_unit(slice.flow));
    let (title, from, widths) = match transect {
        Transect::Row(row) => (
            format!("Section: row {}", row + 1),
            "From the west",
            &grid.lattice().expect("a rectangular grid").column_widths,
        ),
        Transect::Column(column) => (
            format!("Section: column {}", column + 1),
            "From the north",
            &grid.lattice().expect("a rectangular grid").row_heights,
        ),
    };
    let section = Section { slice, transect, edges: Edges::new(widths) };
    let mut series = Vec::new();
    for layer in (0..slice.flow.layers()).filter(|_| layers) {
        let tone = if layer == slice.layer { Tone::Warning } else { Tone::Muted };
        series.extend(
            [Style::Area, Style::Thin].map(|style| Series::new("", style, tone, section.layer(layer))),
        );
    }
    let others = (0..slice.flow.layers()).filter(|&layer| layer != slice.layer);
    let others = others.flat_map(|layer| section.heads(slice.simulation, layer).into_iter().chain([BREAK]));
    let heads = section.heads(slice.simulation, slice.layer);
    let on_line = |cell: Cell| transect.place(cell).filter(|_| cell.layer == slice.layer);
    let limits =
        project.management.limits.iter().filter(|limit| limit.period == slice.period).filter_map(|limit| {
            let Measure::Head { cell } = limit.measure else { return None };
            Some((section.edges.centre(on_line(cell)?), limit.bound))
        });
    let wells = project.management.flow_variables.iter().filter(|well| well.periods.contains(&slice.period));
    let wells = wells.flat_map(|well| &well.cells).filter_map(|open| heads.get(on_line(open.cell)?).copied());
    let (limits, wells): (Vec<_>, Vec<_>) = (limits.collect(), wells.collect());
    series.extend([
        Series::new("Other layers", Style::Thin, Tone::Accent, others),
        Series::new("Reference", Style::Dashed, Tone::Muted, section.heads(slice.reference, slice.layer)),
        Series::new("Head", Style::Line, Tone::Accent, heads),
        Series::new("Limit", Style::Rings, Tone::Binding, limits),
        Series::new("Well", Style::Dots, Tone::Withdrawal, wells),
    ]);
    let x = Axis::new(titled(from, &length), Spacing::Linear).between(0.0, section.edges.extent());
    Chart {
        title,
        x,
        y: Axis::new(titled("Elevation", &length), Spacing::Linear),
        series,
        ..Chart::default()
    }
}

/// Time and head in one cell, under the plan and at the reference rates, with the cell's head limits.
pub fn hydrograph_chart(
    project: &Project,
    cell: Cell,
    period: usize,
    [plan, reference]: [&[(f64, f64)]; 2],
) -> Chart {
    let flow = &project.flow;
    let end = |period: usize| flow.periods.iter().take(period + 1).map(|period| period.length).sum::<f64>();
    let limits = project.management.limits.iter().filter(|limit| limit.measure == Measure::Head { cell });
    Chart {
        title: format!("Row {}, column {}", cell.row() + 1, cell.column() + 1),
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
            line.push((0.0, flow.aquifer.layers[cell.layer].starting_head.at(flow.grid.plan_index(cell))));
        }
        line.push((time, head));
    }
    line
}

/// What leaves the aquifer to the left, what enters it to the right.
pub fn budget_chart(budget: &[BudgetTerm], unit: &str) -> Chart {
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
            text: format!("{}{} {way}", if both { "net " } else { "" }, wording::number(net.abs())),
        }
    };
    let flows =
        |term: &&BudgetTerm| vec![term.kind.names().title.into(), term.inflow.into(), term.outflow.into()];
    Chart {
        title: titled("Water budget", unit),
        x: Axis::new("", Spacing::Bare).between(low * 1.05, high + (high - low) * 0.6),
        y: Axis::new("", Spacing::Named(terms.iter().map(|term| term.kind.names().title.into()).collect())),
        series: vec![
            Series::new("Out", Style::Solid, Tone::Withdrawal, bars(|term| -term.outflow)),
            Series::new("In", Style::Solid, Tone::Injection, bars(|term| term.inflow)),
        ],
        notes: rows().map(net).collect(),
        table: Some(Table::new(
            &["term", &titled("in", unit), &titled("out", unit)],
            terms.iter().rev().map(flows).collect(),
        )),
        ..Chart::default()
    }
}
