//! The listing: heads, streamflows and budgets in MODFLOW's layout, which other programs parse.

use super::printing::{put, put_column_numbers, put_fixed, put_paragraph, put_row, scientific};
use super::steps::OutputStep;
use crate::flow::{BoreFlow, BudgetTerm, ReachFlow, Run};
use crate::model::{FlowModel, Project, TimeUnit};

const VALUES_PER_LINE: usize = 10;
/// In seconds, in the order of the time summary's columns.
const TIME_UNITS: [(TimeUnit, f64); 5] = [
    (TimeUnit::Seconds, 1.0),
    (TimeUnit::Minutes, 60.0),
    (TimeUnit::Hours, 3600.0),
    (TimeUnit::Days, 86_400.0),
    (TimeUnit::Years, 365.25 * 86_400.0),
];

pub struct Listing {
    text: String,
}

impl Listing {
    pub fn new(project: &Project, model: &FlowModel, run: &Run) -> Self {
        let mut text = super::report::title("FLOW LISTING", project);
        let (layers, rows, columns) = (model.layers(), model.grid.rows(), model.grid.columns());
        put!(text, "{layers:>5} LAYERS {rows:>9} ROWS {columns:>9} COLUMNS");
        put!(text, "{:>5} STRESS PERIOD(S) IN SIMULATION", model.periods.len());
        put!(
            text,
            " LENGTH UNIT: {}   TIME UNIT: {}",
            model.grid.length_unit.symbol(),
            model.time_unit.symbol()
        );
        for warning in run.warnings() {
            put_paragraph(&mut text, &format!("WARNING: {warning}"));
        }
        Self { text }
    }

    pub fn add(&mut self, step: &OutputStep) {
        if step.output.print_heads {
            self.array(step, "HEAD", &step.heads());
        }
        if step.output.print_drawdown {
            self.array(step, "DRAWDOWN", &step.drawdowns());
        }
        if step.output.print_budget {
            self.streams(step);
            self.bores(step);
            self.budget(step);
            self.times(step);
            self.whole_budget(step);
        }
    }

    pub fn finish(self) -> String {
        self.text
    }

    fn array(&mut self, step: &OutputStep, label: &str, values: &[f64]) {
        let (grid, (number, period)) = (&step.model.grid, step.numbers());
        for (layer, values) in (1..).zip(values.chunks(grid.cells_per_layer())) {
            let when = format!("AT END OF TIME STEP {number:>3} IN STRESS PERIOD {period:>4}");
            put!(self.text, "\n  {label:>16} IN LAYER {layer:>3} {when}\n  {}\n", "-".repeat(75));
            put_column_numbers(&mut self.text, grid.columns(), VALUES_PER_LINE, 12);
            for (row, values) in (1..).zip(values.chunks(grid.columns())) {
                put_row(&mut self.text, row, values, VALUES_PER_LINE, put_fixed);
            }
        }
    }

    fn streams(&mut self, step: &OutputStep) {
        if step.state.reaches.is_empty() {
            return;
        }
        let (number, period) = step.numbers();
        put!(self.text, "\n  STREAM LISTING   PERIOD {period:>5} STEP {number:>7}\n");
        put!(
            self.text,
            " LAYER   ROW COLUMN SEGMENT REACH     FLOW INTO     FLOW INTO   FLOW OUT OF        STREAM"
        );
        put!(self.text, "{:33}  STREAM REACH       AQUIFER  STREAM REACH         STAGE", "");
        for &ReachFlow { reach, cell, inflow, leakage, outflow, stage } in &step.state.reaches {
            let place = format!("{:>6}{:>6}{:>7}", cell.layer + 1, cell.row() + 1, cell.column() + 1);
            let figures =
                [inflow, leakage, outflow, stage].map(|value| format!("{:>14}", scientific(value, 5)));
            put!(self.text, "{place}{:>8}{:>6}{}", reach.segment + 1, reach.reach + 1, figures.concat());
        }
    }

    fn bores(&mut self, step: &OutputStep) {
        if step.state.bores.is_empty() {
            return;
        }
        let (number, period) = step.numbers();
        put!(self.text, "\n  MULTI-NODE WELLS   PERIOD {period:>5} STEP {number:>7}\n");
        put!(self.text, " WELLID               LAYER   ROW COLUMN          QNET         HWELL");
        for BoreFlow { name, cell, rate, head } in &step.state.bores {
            let place = format!("{:>6}{:>6}{:>7}", cell.layer + 1, cell.row() + 1, cell.column() + 1);
            let head = if head.is_nan() { "DRY".to_owned() } else { scientific(*head, 5) };
            put!(self.text, " {name:<20}{place}{:>14}{head:>14}", scientific(*rate, 5));
        }
    }

    fn budget(&mut self, step: &OutputStep) {
        let (number, period) = step.numbers();
        let when = format!("AT END OF TIME STEP{number:>5}, STRESS PERIOD{period:>4}");
        put!(self.text, "\n  VOLUMETRIC BUDGET FOR ENTIRE MODEL {when}\n  {}\n", "-".repeat(78));
        put!(self.text, "     CUMULATIVE VOLUMES      L**3       RATES FOR THIS TIME STEP      L**3/T");
        put!(self.text, "     ------------------                 ------------------------");
        let inflow = self.budget_side("IN", step, |term| [term.volume_in, term.inflow]);
        let outflow = self.budget_side("OUT", step, |term| [term.volume_out, term.outflow]);
        let difference = [0, 1].map(|side| inflow[side] - outflow[side]);
        put!(self.text);
        self.budget_line("IN - OUT", difference.map(amount));
        let percent =
            |side: usize| 200.0 * difference[side] / (inflow[side] + outflow[side]).max(f64::MIN_POSITIVE);
        put!(self.text);
        self.budget_line("PERCENT DISCREPANCY", [0, 1].map(|side| format!("{:.2}", percent(side))));
    }

    /// In a layout of its own, so that programs which read the listing find one budget for each step.
    fn whole_budget(&mut self, step: &OutputStep) {
        let Some(terms) = &step.whole_budget else { return };
        put!(self.text, "\n{:>20}{:>17}{:>17}", "ALL GRIDS TOGETHER", "RATE IN", "RATE OUT");
        let rows = terms.iter().map(|term| (step.label(term.kind), [term.inflow, term.outflow]));
        let totals = [0, 1].map(|side| rows.clone().map(|(_, rates)| rates[side]).sum());
        for (label, rates) in rows.chain([("TOTAL", totals)]) {
            put!(self.text, "{label:>20}{:>17}{:>17}", amount(rates[0]), amount(rates[1]));
        }
    }

    /// Returns the total volume and rate.
    fn budget_side(
        &mut self,
        side: &str,
        step: &OutputStep,
        figures: fn(&BudgetTerm) -> [f64; 2],
    ) -> [f64; 2] {
        let terms = &step.state.budget;
        let (heading, rule) = (format!("{side}:"), "-".repeat(side.len() + 1));
        put!(self.text, "\n{heading:>14}{heading:>41}\n{rule:>14}{rule:>41}");
        terms.iter().for_each(|term| self.budget_line(step.label(term.kind), figures(term).map(amount)));
        let totals = [0, 1].map(|column| terms.iter().map(|term| figures(term)[column]).sum());
        put!(self.text);
        self.budget_line(&format!("TOTAL {side}"), totals.map(amount));
        totals
    }

    fn budget_line(&mut self, label: &str, [volume, rate]: [String; 2]) {
        put!(self.text, "{label:>20} ={volume:>17}{label:>22} ={rate:>17}");
    }

    fn times(&mut self, step: &OutputStep) {
        let (number, period) = step.numbers();
        put!(
            self.text,
            "\n\n         TIME SUMMARY AT END OF TIME STEP{number:>5} IN STRESS PERIOD {period:>5}"
        );
        let times = [step.length, step.period_time, step.state.time];
        let Some(&(_, seconds)) = TIME_UNITS.iter().find(|(unit, _)| *unit == step.model.time_unit) else {
            for (label, time) in
                ["TIME STEP LENGTH", "STRESS PERIOD TIME", "TOTAL SIMULATION TIME"].iter().zip(times)
            {
                put!(self.text, "{label:>42} = {:>14}", scientific(time, 6));
            }
            return;
        };
        put!(
            self.text,
            "{:20}SECONDS     MINUTES      HOURS       DAYS        YEARS\n{:20}{}",
            "",
            "",
            "-".repeat(59)
        );
        for (label, time) in ["TIME STEP LENGTH", "STRESS PERIOD TIME", "TOTAL TIME"].iter().zip(times) {
            let columns = TIME_UNITS.map(|(_, unit)| format!("{:>12}", scientific(time * seconds / unit, 5)));
            put!(self.text, "{label:>19}{}", columns.concat());
        }
    }
}

fn amount(value: f64) -> String {
    if value == 0.0 || (0.1..1e11).contains(&value.abs()) {
        format!("{:.4}", value + 0.0)
    } else {
        scientific(value, 4)
    }
}
