//! The time steps that output control picks, and their arrays as MODFLOW writes them.

use crate::flow::{Run, State};
use crate::model::{CellStatus, FlowModel, StepOutput};

/// For a model that names no HNOFLO or HDRY.
const INACTIVE_HEAD: f64 = -999.99;
const DRY_HEAD: f64 = -1e30;

pub struct OutputStep<'a> {
    pub model: &'a FlowModel,
    pub period: usize,
    pub output: StepOutput,
    pub length: f64,
    /// Since the start of the period.
    pub period_time: f64,
    pub state: State,
}

pub fn steps_with_output<'a>(model: &'a FlowModel, run: &'a Run) -> impl Iterator<Item = OutputStep<'a>> {
    (0..model.periods.len()).flat_map(move |period| {
        let outputs = outputs(model, period);
        let mut period_time = 0.0;
        model.periods[period].step_lengths().enumerate().filter_map(move |(step, length)| {
            period_time += length;
            let output = *outputs.iter().find(|output| output.step == step)?;
            Some(OutputStep { model, period, output, length, period_time, state: run.state(period, step) })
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
        for (layer, heads) in aquifer.layers.iter().zip(values.chunks_mut(grid.cells_per_layer())) {
            for (index, head) in heads.iter_mut().enumerate() {
                *head = if !head.is_nan() {
                    value(*head, layer.starting_head.at(index))
                } else if layer.status.at(index) == CellStatus::Inactive {
                    files.inactive_head.unwrap_or(INACTIVE_HEAD)
                } else {
                    files.dry_head.unwrap_or(DRY_HEAD)
                };
            }
        }
        values
    }
}
