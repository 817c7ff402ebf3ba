//! One flow model's simulator, and the simulations and responses that are worth keeping between solves.

use std::mem;
use std::sync::{Arc, Weak};

use super::Work;
use super::derivatives::Derivatives;
use super::perturbation::Perturbations;
use crate::flow::{self, Failure, Progress, Run, Simulator, Source, SourceBore};
use crate::model::{Diagnostic, FlowModel};

pub(super) struct FlowCache {
    model: Arc<FlowModel>,
    bores: Vec<SourceBore>,
    options: flow::Options,
    /// What validation found doubtful in the model.
    pub diagnostics: Vec<Diagnostic>,
    pub simulator: Simulator,
    pub derivatives: Derivatives,
    pub perturbations: Perturbations,
    /// Every run that is still in use somewhere, by the wells that pump in it.
    runs: Vec<(Pumping, Weak<Run>)>,
    reported: flow::Work,
}

#[derive(PartialEq)]
struct Pumping {
    sources: Vec<Source>,
    rates: Vec<f64>,
}

impl FlowCache {
    pub fn new(
        model: &Arc<FlowModel>,
        bores: Vec<SourceBore>,
        options: flow::Options,
        ordering: Option<&flow::Ordering>,
    ) -> Result<Self, Failure> {
        // The model alone can be simulated while the management problem is unfinished.
        let has_periods = |given: &SourceBore| {
            given.periods.is_sorted_by(|a, b| a < b)
                && given.periods.iter().all(|&period| period < model.periods.len())
        };
        let sound: Vec<_> =
            bores.iter().filter(|given| has_periods(given) && given.bore.is_sound(model)).cloned().collect();
        Ok(Self {
            model: model.clone(),
            bores,
            options,
            diagnostics: Vec::new(),
            simulator: Simulator::ordered(model, &sound, options, ordering)?,
            derivatives: Derivatives::default(),
            perturbations: Perturbations::default(),
            runs: Vec::new(),
            reported: flow::Work::default(),
        })
    }

    pub fn model(&self) -> &Arc<FlowModel> {
        &self.model
    }

    pub fn serves(&self, model: &Arc<FlowModel>, bores: &[SourceBore], options: flow::Options) -> bool {
        self.options == options
            && self.bores == bores
            && (Arc::ptr_eq(&self.model, model) || self.model == *model)
    }

    /// The work done on this model since the last call.
    pub fn take_work(&mut self) -> Work {
        let now = self.simulator.work();
        let before = mem::replace(&mut self.reported, now);
        let flow = flow::Work {
            orderings: now.orderings - before.orderings,
            factorizations: now.factorizations - before.factorizations,
            solves: now.solves - before.solves,
            simulations: now.simulations - before.simulations,
        };
        let response_columns = mem::take(&mut self.derivatives.columns_computed)
            + mem::take(&mut self.perturbations.columns_computed);
        Work { flow, response_columns, ..Work::default() }
    }

    pub fn run(
        &mut self,
        sources: &[Source],
        rates: &[f64],
        guess: Option<&Run>,
        progress: Progress,
    ) -> Result<Arc<Run>, Failure> {
        // Idle wells are left out, so that moving one keeps the run.
        let pumping = sources.iter().zip(rates).filter(|&(_, &rate)| rate != 0.0);
        let (sources, rates) = pumping.map(|(source, &rate)| (source.clone(), rate)).unzip();
        let pumping = Pumping { sources, rates };
        self.runs.retain(|(_, run)| run.strong_count() > 0);
        if let Some(run) =
            self.runs.iter().find(|(known, _)| *known == pumping).and_then(|(_, run)| run.upgrade())
        {
            return Ok(run);
        }
        let run = Arc::new(self.simulator.run(&pumping.sources, &pumping.rates, guess, progress)?);
        self.runs.push((pumping, Arc::downgrade(&run)));
        Ok(run)
    }
}
