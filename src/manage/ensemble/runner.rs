//! The work on one realization, which any thread, worker or machine can do.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use serde::{Deserialize, Serialize};

use crate::flow::{self, Failure, Ordering, Progress};
use crate::manage::flow::{Flow, OneModel};
use crate::manage::flow_cache::FlowCache;
use crate::manage::problem::{Problem, bores};
use crate::manage::trial::Trouble;
use crate::manage::{Iteration, Options, Work};
use crate::model::{Cell, Diagnostic, FlowModel, Management, MethodKind, Project};
use crate::realizations::Realizations;

/// By this iteration of SLP a perturbation has decayed to its final size.
const LATE_ITERATION: usize = 1000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Task {
    pub realization: usize,
    pub rates: Vec<f64>,
    pub wants_responses: bool,
}

/// What comes back: the values of the limits and their responses, and never heads.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Outcome {
    pub(super) rates: Vec<f64>,
    /// These three are empty if there was trouble.
    pub(super) states: Vec<f64>,
    pub(super) datums: Vec<f64>,
    pub(super) columns: Vec<Vec<f64>>,
    /// Idle wells whose cells are dry. Nothing responds to them.
    pub(super) dry_wells: Vec<usize>,
    pub(super) trouble: Option<String>,
    pub(super) trouble_place: Option<(Cell, usize)>,
    pub(super) is_linear: bool,
    pub(super) work: Work,
}

impl Outcome {
    /// Whether it tells the states at any rates.
    pub(super) fn is_exact(&self) -> bool {
        self.is_linear && !self.columns.is_empty()
    }

    /// The states at `rates`, as far as its responses tell.
    pub(super) fn states_at(&self, rates: &[f64]) -> Vec<f64> {
        crate::manage::assembly::moved(&self.states, &self.columns, &self.rates, rates)
    }

    /// Whether it could be what `task` gives in a problem with so many states.
    pub(super) fn answers(&self, task: &Task, states: usize) -> bool {
        let columns = if task.wants_responses { task.rates.len() } else { 0 };
        let mut lists = self.columns.iter().chain([&self.states, &self.datums]);
        let is_whole = self.columns.len() == columns && lists.all(|list| list.len() == states);
        self.rates == task.rates
            && self.dry_wells.iter().all(|&well| well < task.rates.len())
            && (is_whole || self.trouble.is_some() && self.columns.is_empty())
    }
}

/// Does tasks somewhere.
pub trait Pool {
    /// One outcome for each task, in order. None cancels the solve.
    fn run(&mut self, tasks: &[Task], progress: Progress) -> Option<Vec<Outcome>>;
}

/// Simulates one project's realizations, which share its ordering. An outcome depends on its task alone.
pub struct Runner {
    /// See [`essence`].
    project: Project,
    options: Options,
    pub(super) realizations: Realizations,
    /// None if the project's own model has none, being too large.
    ordering: OnceLock<Option<Ordering>>,
    /// By realization, so that each simulates its reference rates once.
    datums: Mutex<BTreeMap<usize, Vec<Option<f64>>>>,
}

impl Runner {
    pub fn new(project: &Project, options: Options) -> Result<Self, Vec<Diagnostic>> {
        let found = project.validate();
        if found.iter().any(Diagnostic::is_error) {
            return Err(found);
        }
        Ok(Self {
            realizations: Realizations::new(project)?,
            project: essence(project),
            options: Options { hydrograph_bytes: Some(0), ..options },
            ordering: OnceLock::new(),
            datums: Mutex::default(),
        })
    }

    /// Whether it gives for `project` what a new one would, as it does after a change of bounds, costs or reliability.
    pub fn serves(&self, project: &Project) -> bool {
        let Project { flow, uncertainty, management, .. } = &self.project;
        (Arc::ptr_eq(flow, &project.flow) || *flow == project.flow)
            && (Arc::ptr_eq(uncertainty, &project.uncertainty) || *uncertainty == project.uncertainty)
            && !project.management.validate(flow).iter().any(Diagnostic::is_error)
            && *management == essence(project).management
    }

    /// None if it was cancelled.
    pub fn run(&self, task: &Task, progress: Progress) -> Option<Outcome> {
        self.run_among(1, task, progress)
    }

    /// The same, in its share of the memory that so many tasks have together.
    pub(super) fn run_among(&self, tasks: usize, task: &Task, progress: Progress) -> Option<Outcome> {
        if progress(0.0) == ControlFlow::Break(()) {
            return None;
        }
        let mut outcome = Outcome { rates: task.rates.clone(), ..Outcome::default() };
        match self.fill(&mut outcome, tasks, task, progress) {
            Ok(()) => Some(outcome),
            Err(trouble) if trouble.is_cancelled() => None,
            Err(trouble) => Some(Outcome {
                trouble: Some(trouble.to_string()),
                trouble_place: trouble.place(),
                states: Vec::new(),
                datums: Vec::new(),
                ..outcome
            }),
        }
    }

    fn fill(
        &self,
        outcome: &mut Outcome,
        tasks: usize,
        task: &Task,
        progress: Progress,
    ) -> Result<(), Trouble> {
        let refused = |message: String| Trouble::Elsewhere { message, place: None };
        let is_known = task.realization < self.realizations.count() || self.realizations.are_drawn();
        if !is_known || task.rates.len() != self.project.management.flow_variables.len() {
            return Err(refused("the task is of another project".to_owned()));
        }
        let model = self.realizations.model(task.realization);
        if let Some(error) = model.validate().into_iter().find(Diagnostic::is_error) {
            return Err(refused(error.message));
        }
        let mut flow = self.flow(Arc::new(model), tasks)?;
        let responded = self.respond(outcome, &mut flow, task, progress);
        outcome.work = flow.take_work();
        responded
    }

    fn respond(
        &self,
        outcome: &mut Outcome,
        flow: &mut FlowCache,
        task: &Task,
        progress: Progress,
    ) -> Result<(), Trouble> {
        let problem = &Problem::new(&self.project);
        let mut model = OneModel::new(problem, flow);
        let datums = || self.datums.lock().unwrap_or_else(PoisonError::into_inner);
        let known = if problem.needs_reference() {
            datums().get(&task.realization).cloned()
        } else {
            Some(problem.datums(None))
        };
        // Held, since the rates may be the reference's.
        let _reference = match known {
            Some(known) => {
                model.datums = known;
                None
            }
            None => {
                // On a nonlinear model, the factors that it left would change the last digits of what follows.
                let mut apart =
                    if model.is_linear() { None } else { Some(self.flow(model.flow.model().clone(), 1)?) };
                let mut reference = OneModel::new(problem, apart.as_mut().unwrap_or(&mut *model.flow));
                let run = reference.simulate_reference(progress)?;
                model.datums = reference.datums;
                datums().insert(task.realization, model.datums.clone());
                run.filter(|_| apart.is_none())
            }
        };
        let trial = (model.simulate(&task.rates, None, progress))
            .map_err(|failure| Trouble::of(failure, problem, &task.rates))?;
        if let Some(trouble) = trial.dryness(problem) {
            return Err(trouble);
        }
        if task.wants_responses {
            let mut late = Iteration { number: LATE_ITERATION, ..Iteration::default() };
            let perturbed = Some(&mut late).filter(|_| !model.has_derivatives());
            outcome.columns = model.linearize(&trial, perturbed, progress)?;
        }
        outcome.dry_wells =
            (0..task.rates.len()).filter(|&well| trial.dry_well(problem, well).is_some()).collect();
        outcome.states = trial.states.into_iter().flatten().collect();
        outcome.datums = model.datums.iter().flatten().copied().collect();
        outcome.is_linear = model.is_linear();
        Ok(())
    }

    /// A simulator of a valid realization, one of so many that share the memory.
    pub(super) fn flow(&self, model: Arc<FlowModel>, among: usize) -> Result<FlowCache, Failure> {
        let options = self.options.for_flow(&self.project);
        let memory_limit = options.memory_limit.map(|limit| limit / among as u64);
        let options = flow::Options { memory_limit, ..options };
        FlowCache::new(&model, bores(&self.project.management), options, self.ordering())
    }

    fn ordering(&self) -> Option<&Ordering> {
        let (project, options) = (&self.project, self.options.for_flow(&self.project));
        let own = || FlowCache::new(&project.flow, bores(&project.management), options, None);
        self.ordering.get_or_init(|| Some(own().ok()?.simulator.ordering())).as_ref()
    }

    /// How many tasks fit in memory at once.
    pub(super) fn room(&self) -> usize {
        let Some(ordering) = self.ordering() else { return 1 };
        // The solve that waits for them holds a model too.
        let models = super::memory(self.options) / ordering.simulator_bytes.max(1);
        models.saturating_sub(1).clamp(1, 1 << 16) as usize
    }

    pub(super) fn state_count(&self) -> usize {
        self.project.management.limits.len() + self.project.management.state_variables.len()
    }
}

/// The project with areas written out, and without all that a simulation does not depend on.
fn essence(project: &Project) -> Project {
    let plain = project.written_out().0.into_owned();
    let Management { mut flow_variables, mut state_variables, mut limits, mut method, .. } = plain.management;
    // Perturbations, which only a nonlinear model may need, are sized by the maximums.
    let is_linear = project.is_linear();
    for well in &mut flow_variables {
        (well.cost, well.minimum, well.lift, well.available) = (0.0, 0.0, None, true);
        well.maximum = if is_linear { 0.0 } else { well.maximum };
    }
    state_variables.iter_mut().for_each(|state| state.cost = 0.0);
    limits.iter_mut().for_each(|limit| (limit.bound, limit.is_locked) = (0.0, false));
    (method.kind, method.saved_response) = (MethodKind::Sequential, None);
    let management = Management { flow_variables, state_variables, limits, method, ..Management::default() };
    Project { management, ..plain }
}
