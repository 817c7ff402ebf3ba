//! The time steps that output control picks, and their arrays as MODFLOW writes them.

use std::ops::Range;

use crate::flow::{BudgetKind, BudgetTerm, Run, State};
use crate::model::{Cell, CellStatus, FlowModel, StepOutput};

/// For a model that names no HNOFLO or HDRY.
const INACTIVE_HEAD: f64 = -999.99;
const DRY_HEAD: f64 = -1e30;

pub struct OutputStep<'a> {
    pub model: &'a FlowModel,
    /// As in [`Cell::model`].
    pub number: usize,
    /// Where its cells are among those of all models.
    pub cells: Range<usize>,
    pub period: usize,
    pub output: StepOutput,
    pub length: f64,
    /// Since the start of the period.
    pub period_time: f64,
    /// Of this model alone.
    pub state: State,
    /// That of all models together, in the first model's steps if there are several.
    pub whole_budget: Option<Vec<BudgetTerm>>,
}

/// For `model`, which is that `number` among the models of `whole`.
pub fn steps_with_output<'a>(
    whole: &'a FlowModel,
    (number, model): (usize, &'a FlowModel),
    run: &'a Run,
) -> impl Iterator<Item = OutputStep<'a>> {
    let first = whole.first_cell(number);
    (0..model.periods.len()).flat_map(move |period| {
        let outputs = outputs(model, period);
        let mut period_time = 0.0;
        model.periods[period].step_lengths().enumerate().filter_map(move |(step, length)| {
            period_time += length;
            let output = *outputs.iter().find(|output| output.step == step)?;
            let (cells, state) = (first..first + model.cell_count(), run.state(period, step));
            let mut step = OutputStep {
                model,
                number,
                cells,
                period,
                output,
                length,
                period_time,
                state,
                whole_budget: None,
            };
            step.leave_other_models_out();
            Some(step)
        })
    })
}

/// As in MODFLOW, a period's last step has a budget whatever output control says.
fn outputs(model: &FlowModel, period: usize) -> Vec<StepOutput> {
    let control = &model.files.output_control;
    let last = model.periods[period].steps - 1;
    let mut outputs = control.list(period).to_vec();
    match outputs.iter_mut().find(|output| output.step == last) {
        Some(output) => output.print_budget = true,
        None => outputs.push(StepOutput {
            step: last,
            print_heads: control.is_empty(),
            print_budget: true,
            ..StepOutput::default()
        }),
    }
    outputs
}

impl OutputStep<'_> {
    fn leave_other_models_out(&mut self) {
        let Some(mut budget) = self.state.grid_budgets.get(self.number).cloned() else { return };
        budget.retain(|term| self.has_term(term.kind));
        let (state, number) = (&mut self.state, self.number);
        self.whole_budget = Some(std::mem::replace(&mut state.budget, budget)).filter(|_| number == 0);
        state.heads = state.heads[self.cells.clone()].to_vec();
        state.reaches.retain(|flow| flow.reach.model == number);
        state.bores.retain(|flow| flow.cell.model == number);
    }

    /// Among several models, each has only the terms of its own packages, and of those that water passes through.
    pub fn has_term(&self, kind: BudgetKind) -> bool {
        let (BudgetKind::Package(package), Some(budget)) = (kind, self.state.grid_budgets.get(self.number))
        else {
            return true;
        };
        self.model.boundaries.packages().any(|own| own.kind() == package)
            || budget.iter().any(|term| {
                term.kind == kind && term.volume_in + term.volume_out + term.inflow + term.outflow > 0.0
            })
    }

    /// MODFLOW's name for a term of this model's budget.
    pub fn label(&self, kind: BudgetKind) -> &'static str {
        if kind == BudgetKind::OtherGrids && self.number > 0 {
            "GHOST-NODE HEAD"
        } else {
            kind.names().listing
        }
    }

    /// The step and the period, counted from 1.
    pub fn numbers(&self) -> (usize, usize) {
        (self.output.step + 1, self.period + 1)
    }

    pub fn heads(&self) -> Vec<f64> {
        self.array(|head, _| head)
    }

    /// From the starting heads.
    pub fn drawdowns(&self) -> Vec<f64> {
        self.array(|head, starting_head| starting_head - head)
    }

    fn array(&self, value: impl Fn(f64, f64) -> f64) -> Vec<f64> {
        let FlowModel { grid, aquifer, files, .. } = self.model;
        let mut values = self.state.heads.clone();
        for (number, heads) in values.chunks_mut(grid.cells_per_layer()).enumerate() {
            let layer = &aquifer.layers[number];
            let is_covered =
                |index| self.model.covering_child(Cell { layer: number, ..grid.cell(index) }).is_some();
            for (index, head) in heads.iter_mut().enumerate() {
                *head = if !head.is_nan() {
                    value(*head, layer.starting_head.at(index))
                } else if layer.status.at(index) == CellStatus::Inactive || is_covered(index) {
                    files.inactive_head.unwrap_or(INACTIVE_HEAD)
                } else {
                    files.dry_head.unwrap_or(DRY_HEAD)
                };
            }
        }
        values
    }
}
