//! Runs a model through its time steps, again and again.

use std::sync::Arc;

use super::build::build;
use super::derivatives::Linearized;
use super::equations::Equations;
use super::iteration::Iteration;
use super::memory::Needs;
use super::network::Network;
use super::solver::{BLOCK_BYTES, LinearSolver};
use super::step::{Setting, TimeStep};
use super::streams::{Percolation, percolate};
use super::{Failure, Observation, Options, Progress, Run, Source, SourceBore, Work, history};
use crate::model::FlowModel;
use crate::sparse::{self, Pattern};

/// Where no limit is set: the most memory to give to factors beyond the first, to all but the linear solver, and
/// to the heads that only hydrographs show.
const CACHE_BYTES: u64 = 1 << 30;
const OWN_BYTES: u64 = 16 << 30;
const HYDROGRAPH_BYTES: u64 = 1 << 20;

/// What a solve costs besides its nodes, in nodes.
const SOLVE_OVERHEAD: u64 = 50;

/// The order in which a model's unknowns are solved. It serves any model that differs only in its values.
pub struct Ordering {
    pattern: Arc<Pattern>,
    /// About the most memory that one simulator of such a model needs.
    pub simulator_bytes: u64,
}

/// Simulates one valid flow model many times, keeping orderings and factors between runs.
pub struct Simulator {
    network: Arc<Network>,
    solver: LinearSolver,
    equations: Equations,
    /// By step.
    keeps_heads: Vec<bool>,
    accepted_discrepancy: f64,
    has_bores: bool,
    own_bytes: u64,
    orderings: usize,
    simulations: usize,
}

impl Simulator {
    pub fn new(model: &FlowModel, options: Options) -> Result<Self, Failure> {
        Self::with_bores(model, &[], options)
    }

    /// One whose sources may pump these valid bores.
    pub fn with_bores(model: &FlowModel, bores: &[SourceBore], options: Options) -> Result<Self, Failure> {
        Self::ordered(model, bores, options, None)
    }

    /// One that takes over `ordering`, if that is of a model with the same cells and links.
    pub fn ordered(
        model: &FlowModel,
        bores: &[SourceBore],
        options: Options,
        ordering: Option<&Ordering>,
    ) -> Result<Self, Failure> {
        let (needs, steps) = (Needs::of(model), TimeStep::all(&model.periods));
        let sample = options.hydrograph_bytes.unwrap_or(HYDROGRAPH_BYTES) / (8 * needs.nodes).max(1);
        let keeps_heads = history::kept_steps(model, bores.len(), &steps, sample);
        let own = needs.own_bytes(&keeps_heads);
        let spare = options.memory_limit.map(|limit| limit.saturating_sub(own));
        if own > options.memory_limit.unwrap_or(OWN_BYTES) || needs.solver_bytes > Pattern::allowance(spare) {
            return Err(Failure::TooLarge { bytes: own + needs.solver_bytes });
        }
        let network = Arc::new(build(model, bores, steps));
        let shared =
            ordering.and_then(|ordering| ordering.pattern.shared(network.node_count(), &network.links));
        let orderings = usize::from(shared.is_none());
        let order =
            || Pattern::new(network.node_count(), &network.links, &network.numbering.lattice(), spare);
        let pattern = shared.map_or_else(order, Ok).map_err(|error| match error {
            sparse::Error::TooLarge { bytes } => Failure::TooLarge { bytes: own + bytes },
            _ => unreachable!("an ordering fails only for want of memory"),
        })?;
        Ok(Self {
            solver: LinearSolver::new(
                network.clone(),
                pattern,
                spare.map_or(CACHE_BYTES, |spare| CACHE_BYTES.min(spare / 2)),
            ),
            equations: Equations::new(&network),
            keeps_heads,
            network,
            accepted_discrepancy: options.accepted_discrepancy,
            has_bores: !bores.is_empty(),
            own_bytes: own,
            orderings,
            simulations: 0,
        })
    }

    pub fn ordering(&self) -> Ordering {
        let pattern = self.solver.pattern.clone();
        // A nonlinear model may need a general factor, which is twice as large.
        let factors = if self.is_linear() { 1 } else { 2 };
        Ordering {
            simulator_bytes: self.own_bytes + factors * pattern.working_bytes() + BLOCK_BYTES as u64,
            pattern,
        }
    }

    /// Whether every state is exactly linear in the rates, whatever they are.
    pub fn is_linear(&self) -> bool {
        self.network.is_linear
    }

    /// Whether [`Self::derivatives`] and [`Self::sensitivity`] can answer.
    pub fn has_derivatives(&self) -> bool {
        !self.network.delays_seepage()
    }

    /// Simulates all periods. `guess`, a run at nearby rates, only shortens the iteration.
    pub fn run(
        &mut self,
        sources: &[Source],
        rates: &[f64],
        guess: Option<&Run>,
        progress: Progress,
    ) -> Result<Run, Failure> {
        self.simulations += 1;
        let mut run = Run::new(
            self.network.clone(),
            self.managed_inflows(sources, rates),
            !sources.is_empty() || self.has_bores,
        );
        let guess = guess.filter(|guess| Arc::ptr_eq(&guess.network, &self.network));
        if let Some(guess) = guess {
            let alike =
                run.managed.iter().zip(&guess.managed).take_while(|(ours, theirs)| ours == theirs).count();
            run.steps.extend_from_slice(&guess.steps[..self.network.steps_of(alike, alike).start]);
        }
        let count = self.network.steps.len();
        let mut columns = vec![Vec::new(); self.network.zones.len()];
        for index in 0..run.steps.len() {
            percolate(run.snapshot(index), &mut columns);
        }
        for index in run.steps.len()..count {
            let mut iteration = Iteration {
                setting: Setting { percolation: Percolation::From(&columns), ..run.setting(index) },
                solver: &mut self.solver,
                equations: &mut self.equations,
                accepted_discrepancy: self.accepted_discrepancy,
                poll: &mut || Failure::if_cancelled(progress(index as f64 / count as f64)),
            };
            let mut solved = if self.network.is_linear {
                iteration.solve_linear()?
            } else {
                iteration.solve_nonlinear(guess.map(|guess| predicted_heads(&run, guess, index)))?
            };
            let at = run.setting(index).at(solved.heads.as_deref().unwrap_or_default());
            solved.recharges = percolate(at, &mut columns);
            if let Some(before) =
                run.steps.last_mut().and_then(Arc::get_mut).filter(|_| !self.keeps_heads[index - 1])
            {
                before.heads = None;
            }
            run.steps.push(Arc::new(solved));
        }
        Failure::if_cancelled(progress(1.0)).map(|()| run)
    }

    fn managed_inflows(&self, sources: &[Source], rates: &[f64]) -> Vec<sparse::SparseVector> {
        let mut managed = vec![Vec::new(); self.network.period_count()];
        for (source, &rate) in sources.iter().zip(rates).filter(|&(_, &rate)| rate != 0.0) {
            let inflows = self.network.inflows(source);
            for &period in &source.periods {
                managed[period].extend(inflows.iter().map(|&(node, share)| (node, share * rate)));
            }
        }
        managed
    }

    /// For each source, the derivative of each observation with respect to its rate, about `run`.
    /// The sources need not be those that `run` was made with.
    pub fn derivatives(
        &mut self,
        run: &Run,
        sources: &[Source],
        observations: &[Observation],
        progress: Progress,
    ) -> Result<Vec<Vec<f64>>, Failure> {
        self.linearized(run)?.derivatives(sources, observations, progress)
    }

    /// For each cell, by one adjoint solve, the derivative of `observation` with respect to an inflow there
    /// during `periods`. NaN where the cell is inactive or dry, 0 where its head is constant.
    pub fn sensitivity(
        &mut self,
        run: &Run,
        observation: &Observation,
        periods: &[usize],
        progress: Progress,
    ) -> Result<Vec<f64>, Failure> {
        self.linearized(run)?.sensitivity(observation, periods, progress)
    }

    fn linearized<'a>(&'a mut self, run: &'a Run) -> Result<Linearized<'a>, Failure> {
        if !self.has_derivatives() {
            return Err(Failure::NoDerivatives);
        }
        Ok(Linearized::new(run, &mut self.solver, &mut self.equations))
    }

    /// The heads solved for so far, with factorizations at their price in solves: a measure of time that needs no clock.
    pub fn effort(&self) -> u64 {
        let Work { solves, factorizations, .. } = self.work();
        let solves = solves as f64 + factorizations as f64 * self.solver.pattern.factor_cost();
        solves as u64 * (self.network.node_count() as u64 + SOLVE_OVERHEAD)
    }

    pub fn work(&self) -> Work {
        let sparse::Work { factorizations, solves, .. } = self.solver.pattern.work();
        Work { orderings: self.orderings, factorizations, solves, simulations: self.simulations }
    }
}

/// The guess's heads at step `index`, moved as far as the run differed from it at the step's start.
fn predicted_heads(run: &Run, guess: &Run, index: usize) -> Vec<f64> {
    let mut heads = guess.heads(index).to_vec();
    if !run.network.steps[index].steady {
        let starts = run.setting(index).previous.iter().zip(guess.setting(index).previous);
        heads.iter_mut().zip(starts).for_each(|(head, (ours, theirs))| {
            *head += if (ours - theirs).is_nan() { 0.0 } else { ours - theirs }
        });
    }
    heads
}
