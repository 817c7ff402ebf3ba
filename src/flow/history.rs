//! The time steps whose heads a run keeps.
//!
//! A nonlinear model's derivatives need every step's heads. A linear model's need none, so its runs keep only
//! those that something reads, and an even sample of the others for hydrographs.

use super::step::TimeStep;
use crate::model::FlowModel;

/// For each step, whether its heads are kept. The sample holds at most `sample` steps.
pub fn kept_steps(model: &FlowModel, bores: usize, steps: &[TimeStep], sample: u64) -> Vec<bool> {
    if !model.is_linear_with(bores) {
        return vec![true; steps.len()];
    }
    let stride = (steps.len() as u64).div_ceil(sample.max(1)) as usize;
    let mut kept: Vec<bool> = (1..=steps.len()).map(|count| count.is_multiple_of(stride)).collect();
    let mut first = 0;
    for (period, data) in model.periods.iter().enumerate() {
        let outputs = model.models().flat_map(|model| model.files.output_control.list(period));
        for output in outputs.filter(|output| output.step < data.steps) {
            kept[first + output.step] = true;
            // What storage gave in a step is measured from the step before.
            kept[(first + output.step).saturating_sub(1)] |= output.save_budget;
        }
        first += data.steps;
        kept[first - 1] = true;
    }
    kept
}
