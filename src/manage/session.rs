//! Solves a project again and again as it changes, redoing only what a change touched.

use std::collections::HashMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::flow::OneModel;
use super::flow_cache::FlowCache;
use super::problem::Problem;
use super::solver::{Memory, Optimizer, Stop};
use super::{Event, Observer, Solution, Stage, Status, Work};
use crate::flow::{self, Failure, Run};
use crate::lp;
use crate::model::{Diagnostic, Management, MethodKind, Project, Severity};

/// How response coefficients are found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ResponseMethod {
    /// Derivatives, except for a single matrix of a nonlinear model.
    #[default]
    Auto,
    Perturbation,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Options {
    pub response: ResponseMethod,
    /// The most memory to plan on, in bytes.
    pub memory_limit: Option<u64>,
    /// See [`flow::Options::hydrograph_bytes`].
    pub hydrograph_bytes: Option<u64>,
    /// Branch and bound ends once its plan is shown to be within this share of the best.
    pub gap: f64,
    pub search: lp::Search,
}

impl Options {
    pub(super) fn for_flow(self, project: &Project) -> flow::Options {
        flow::Options {
            accepted_discrepancy: project.management.method.accepted_discrepancy,
            memory_limit: self.memory_limit,
            hydrograph_bytes: self.hydrograph_bytes,
        }
    }
}

#[derive(Debug)]
pub enum SimulationError {
    Unusable(Vec<Diagnostic>),
    Failed(Failure),
}

impl From<Vec<Diagnostic>> for SimulationError {
    fn from(diagnostics: Vec<Diagnostic>) -> Self {
        Self::Unusable(diagnostics)
    }
}

impl From<Failure> for SimulationError {
    fn from(failure: Failure) -> Self {
        Self::Failed(failure)
    }
}

#[derive(Default)]
pub struct Session {
    options: Options,
    flow: Option<FlowCache>,
    memory: Memory,
    /// The problem that `memory` comes from.
    solved: Management,
}

impl Session {
    pub fn new(options: Options) -> Self {
        Self { options, ..Self::default() }
    }

    pub fn options(&self) -> Options {
        self.options
    }

    pub fn set_search(&mut self, search: lp::Search) {
        self.options.search = search;
    }

    pub fn set_memory_limit(&mut self, bytes: Option<u64>) {
        self.options.memory_limit = bytes;
    }

    pub fn set_gap(&mut self, gap: f64) {
        self.options.gap = gap;
    }

    /// The next solve gives what a new session would, whatever was solved before. Factors are kept.
    pub fn forget_last_plan(&mut self) {
        self.memory = Memory::default();
    }

    /// Fails only for input that cannot be used.
    ///
    /// After a change to the management problem, SLP restarts from its last optimum. Solving the same
    /// problem again starts from its base rates.
    pub fn solve(&mut self, project: &Project, observer: Observer) -> Result<Solution, Vec<Diagnostic>> {
        let warnings = self.prepare(project)?;
        let (plain, families) = project.written_out();
        let problem = Problem::new(&plain).with_families(families);
        let restart = self.restart(&project.management);
        let warm = restart.is_some();
        let (mut solution, mut memory) =
            self.attempt(&problem, &warnings, observer, |solver| solver.solve(restart));
        // The last optimum can be a poor start, as when a well has moved to where its old rate dries the cell.
        if warm && !solution.as_ref().is_ok_and(|solution| solution.status != Status::NotConverged) {
            (solution, memory) = self.attempt(&problem, &warnings, observer, |solver| solver.solve(None));
        }
        if !solution.as_ref().is_ok_and(|solution| solution.status == Status::Cancelled) {
            (self.memory, self.solved) = (memory, project.management.clone());
        }
        solution
    }

    /// Simulates a plan made by hand, and tells what it costs and which constraints it breaks.
    ///
    /// `values` are those of the flow and then the external variables, 0 beyond its end. Unless the binary
    /// variables follow, a site counts as built if any of its variables is above 0.
    pub fn evaluate(
        &mut self,
        project: &Project,
        values: &[f64],
        observer: Observer,
    ) -> Result<Solution, Vec<Diagnostic>> {
        self.examine(project, values, observer, |solver, decisions| solver.evaluate(decisions))
    }

    /// As [`Self::evaluate`], with the responses at that plan and their linear program, as SLP finds them. If the
    /// plan dries a cell that matters, there are none, and the message says so.
    pub fn linearize(
        &mut self,
        project: &Project,
        values: &[f64],
        observer: Observer,
    ) -> Result<Solution, Vec<Diagnostic>> {
        let mut project = project.clone();
        project.management.method.kind = MethodKind::Sequential;
        self.examine(&project, values, observer, |solver, decisions| solver.formulate_at(decisions))
    }

    fn examine(
        &mut self,
        project: &Project,
        values: &[f64],
        observer: Observer,
        task: fn(&mut Optimizer, &[f64]) -> Result<(), Stop>,
    ) -> Result<Solution, Vec<Diagnostic>> {
        let warnings = self.prepare(project)?;
        let (plain, families) = project.written_out();
        let problem = Problem::new(&plain).with_families(families);
        let decisions = match problem.decision_costs.len() {
            all if values.len() == all => checked(values, all)?,
            _ => problem.with_sites(checked(values, problem.continuous_count())?),
        };

        let (solution, memory) =
            self.attempt(&problem, &warnings, observer, |solver| task(solver, &decisions));
        if self.memory.runs.is_empty() {
            self.memory.runs = memory.runs;
        }
        let mut solution = solution?;
        solution.broken_bounds.extend(problem.broken_bounds(&decisions));
        Ok(solution)
    }

    /// Simulates the flow variables at `rates`; those beyond its end are off.
    pub fn simulate(
        &mut self,
        project: &Project,
        rates: &[f64],
        observer: Observer,
    ) -> Result<Arc<Run>, SimulationError> {
        // With every well off, a management problem that is not finished does not stand in the way.
        let (sources, rates) = if rates.is_empty() {
            self.prepare_flow(project)?;
            (Vec::new(), Vec::new())
        } else {
            self.prepare(project)?;
            (Problem::new(project).sources, checked(rates, project.management.flow_variables.len())?)
        };
        let progress = &mut |fraction| observer(Event::Progress { stage: Stage::Simulating, fraction });
        Ok(self.prepare_flow(project)?.run(&sources, &rates, None, progress)?)
    }

    /// Validates the project and readies its flow model. Gives the warnings.
    pub(super) fn prepare(&mut self, project: &Project) -> Result<Vec<String>, Vec<Diagnostic>> {
        let mut found = self.prepare_flow(project)?.diagnostics.clone();
        found.extend(project.management.validate(&project.flow));
        if found.iter().any(Diagnostic::is_error) {
            return Err(found);
        }
        Ok(found
            .into_iter()
            .filter(|found| found.severity == Severity::Warning)
            .map(|found| found.message)
            .collect())
    }

    pub(super) fn prepare_flow(&mut self, project: &Project) -> Result<&mut FlowCache, Vec<Diagnostic>> {
        let options = self.options.for_flow(project);
        let bores = super::problem::bores(&project.management);
        if let Some(cache) = self.flow.take().filter(|cache| cache.serves(&project.flow, &bores, options)) {
            return Ok(self.flow.insert(cache));
        }
        self.memory = Memory::default();
        let diagnostics = project.flow.validate();
        if diagnostics.iter().any(Diagnostic::is_error) {
            return Err(diagnostics);
        }
        let mut cache =
            FlowCache::new(&project.flow, bores, options, None).map_err(|failure| vec![failure.into()])?;
        cache.diagnostics = diagnostics;
        Ok(self.flow.insert(cache))
    }

    /// The rates at which SLP last converged, for the wells that are still there.
    fn restart(&self, management: &Management) -> Option<Vec<f64>> {
        let last = self.memory.last_base.as_ref()?;
        if *management == self.solved || management.method != self.solved.method {
            return None;
        }
        let rates: HashMap<_, _> =
            self.solved.flow_variables.iter().map(|well| &well.name).zip(last).collect();
        Some(
            management
                .flow_variables
                .iter()
                .map(|well| rates.get(&well.name).map_or(0.0, |&&rate| rate))
                .collect(),
        )
    }

    fn attempt(
        &mut self,
        problem: &Problem,
        warnings: &[String],
        observer: Observer,
        task: impl FnOnce(&mut Optimizer) -> Result<(), Stop>,
    ) -> (Result<Solution, Vec<Diagnostic>>, Memory) {
        let (options, basis) = (self.options, self.memory.basis.clone());
        let flow = match self.prepare_flow(problem.project) {
            Ok(flow) => flow,
            Err(errors) => return (Err(errors), Memory::default()),
        };

        let mut folding = |event: Event| match event {
            _ if problem.families.is_empty() => observer(event),
            Event::Estimate(iteration) => observer(Event::Estimate(&problem.folded_iteration(iteration))),
            Event::Iteration(iteration, run) => {
                observer(Event::Iteration(&problem.folded_iteration(iteration), run))
            }
            _ => observer(event),
        };
        let mut model = OneModel::new(problem, flow);
        let (mut solved, memory) =
            Optimizer::new(problem, &mut model, options, basis, &mut folding).finish(warnings, task);
        if let Ok(solution) = &mut solved {
            problem.fold(solution);
            solution.work = Work {
                pivots: solution.work.pivots,
                subproblems: solution.work.subproblems,
                ..flow.take_work()
            };
        }
        (solved, memory)
    }
}

/// Exactly `count` values, padded with zeros.
fn checked(values: &[f64], count: usize) -> Result<Vec<f64>, Vec<Diagnostic>> {
    if let Some(bad) = values.iter().find(|value| !(value.is_finite() && **value >= 0.0)) {
        return Err(vec![Diagnostic::error(format!("a rate must be a number of 0 or more, not {bad}"))]);
    }
    Ok(values.iter().copied().chain(std::iter::repeat(0.0)).take(count).collect())
}
