//! Runs a model through its time steps, again and again.

use std::sync::Arc;

use super::conductance::has_water_table;
use super::derivatives::Linearized;
use super::equations::Equations;
use super::iteration::Iteration;
use super::mesh::Mesh;
use super::solver::Solver;
use super::{Failure, Observation, Options, Progress, Run, Source, Work};
use crate::model::{CellStatus, FlowModel, Layer};
use crate::sparse::{self, Pattern};

/// The most memory to give to factors beyond the first, and to the heads of a run, where no limit is set.
const CACHE_BYTES: u64 = 1 << 30;
const HISTORY_BYTES: u64 = 16 << 30;
/// For each cell: the mesh, the equations and an iteration's vectors, without and with a water table.
const CONFINED_BYTES: u64 = 250;
const WATER_TABLE_BYTES: u64 = 550;
const STEP_BYTES: u64 = 300;

/// Simulates one valid flow model many times, keeping orderings and factors between runs.
pub struct Simulator {
    mesh: Arc<Mesh>,
    solver: Solver,
    equations: Equations,
    is_linear: bool,
    accepted_discrepancy: f64,
    simulations: usize,
}

impl Simulator {
    pub fn new(model: Arc<FlowModel>, options: Options) -> Result<Self, Failure> {
        let own = own_bytes(&model);
        if own > options.memory_limit.unwrap_or(HISTORY_BYTES) {
            return Err(Failure::TooLarge { bytes: own });
        }
        let spare = options.memory_limit.map(|limit| limit - own);
        let mesh = Arc::new(Mesh::new(model));
        let pattern = Pattern::new(&mesh.positions(), &mesh.links, spare).map_err(|error| match error {
            sparse::Error::TooLarge { bytes } => Failure::TooLarge { bytes: own + bytes },
            _ => unreachable!("an ordering fails only for want of memory"),
        })?;
        Ok(Self {
            solver: Solver::new(
                mesh.clone(),
                pattern,
                spare.map_or(CACHE_BYTES, |spare| CACHE_BYTES.min(spare / 2)),
            ),
            equations: Equations::new(&mesh),
            is_linear: mesh.is_linear(),
            mesh,
            accepted_discrepancy: options.accepted_discrepancy,
            simulations: 0,
        })
    }

    /// Whether every state is exactly linear in the rates, whatever they are.
    pub fn is_linear(&self) -> bool {
        self.is_linear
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
        let mut run = Run::new(self.mesh.clone(), self.managed_inflows(sources, rates), !sources.is_empty());
        let guess = guess.filter(|guess| Arc::ptr_eq(&guess.mesh, &self.mesh));
        if let Some(guess) = guess {
            let alike =
                run.managed.iter().zip(&guess.managed).take_while(|(ours, theirs)| ours == theirs).count();
            run.steps.extend_from_slice(&guess.steps[..self.mesh.steps_of(alike, alike).start]);
        }
        let count = self.mesh.steps.len();
        for index in run.steps.len()..count {
            let mut iteration = Iteration {
                setting: run.setting(index),
                solver: &mut self.solver,
                equations: &mut self.equations,
                accepted_discrepancy: self.accepted_discrepancy,
                poll: &mut || Failure::if_cancelled(progress(index as f64 / count as f64)),
            };
            let solved = if self.is_linear {
                iteration.solve_linear()?
            } else {
                iteration.solve_nonlinear(guess.map(|guess| predicted_heads(&run, guess, index)))?
            };
            run.steps.push(Arc::new(solved));
        }
        Failure::if_cancelled(progress(1.0)).map(|()| run)
    }

    fn managed_inflows(&self, sources: &[Source], rates: &[f64]) -> Vec<sparse::SparseVector> {
        let mut managed = vec![Vec::new(); self.mesh.model.periods.len()];
        for (source, &rate) in sources.iter().zip(rates).filter(|&(_, &rate)| rate != 0.0) {
            for &period in &source.periods {
                let inflows = source.inflows.iter();
                managed[period]
                    .extend(inflows.filter_map(|&(cell, share)| Some((self.mesh.node(cell)?, share * rate))));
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
        self.linearized(run).derivatives(sources, observations, progress)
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
        self.linearized(run).sensitivity(observation, periods, progress)
    }

    fn linearized<'a>(&'a mut self, run: &'a Run) -> Linearized<'a> {
        Linearized::new(run, &mut self.solver, &mut self.equations, self.is_linear)
    }

    pub fn work(&self) -> Work {
        let sparse::Work { factorizations, solves, .. } = self.solver.pattern.work();
        Work { orderings: 1, factorizations, solves, simulations: self.simulations }
    }
}

/// The memory that is needed besides the linear solver's, for two runs at once.
fn own_bytes(model: &FlowModel) -> u64 {
    let places = model.grid.cells_per_layer();
    let steps: u64 = model.periods.iter().map(|period| period.steps as u64).sum();
    let of_layer = |layer: &Layer| {
        let wet = layer.status.iter(places).filter(|&status| status != CellStatus::Inactive).count();
        let nodes = if layer.wetting_threshold.is_some() { places } else { wet };
        let each = if has_water_table(layer.kind) { WATER_TABLE_BYTES } else { CONFINED_BYTES };
        4 * places as u64 + nodes as u64 * (each + 2 * 8 * steps)
    };
    model.aquifer.layers.iter().map(of_layer).sum::<u64>() + steps * STEP_BYTES
}

/// The guess's heads at step `index`, moved as far as the run differed from it at the step's start.
fn predicted_heads(run: &Run, guess: &Run, index: usize) -> Vec<f64> {
    let mut heads = guess.steps[index].heads.clone();
    if !run.mesh.steps[index].steady {
        let starts = run.setting(index).previous.iter().zip(guess.setting(index).previous);
        heads.iter_mut().zip(starts).for_each(|(head, (ours, theirs))| {
            *head += if (ours - theirs).is_nan() { 0.0 } else { ours - theirs }
        });
    }
    heads
}
