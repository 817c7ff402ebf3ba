//! One solve: the reference and base simulations, and the steps that every method is made of.

mod lifts;
mod program;
mod sequential;
mod single;

use std::ops::ControlFlow;
use std::sync::Arc;

use super::assembly::{Assembly, assemble};
use super::flow::Flow;
use super::problem::Problem;
use super::results::{self, Plan, Reading};
use super::trial::{Trial, Trouble};
use super::{Event, Iteration, Observer, Options, ResponseMethod, Solution, Stage, Status, infeasibility};
use crate::flow::{Failure, Run};
use crate::lp::{self, Basis};
use crate::model::{Diagnostic, Method, MethodKind, ResponseMatrix};

/// What one solve leaves for the next.
#[derive(Default)]
pub(super) struct Memory {
    pub basis: Option<Basis>,
    /// The last base of an SLP that converged.
    pub last_base: Option<Vec<f64>>,
    /// Held so that the flow cache keeps them.
    pub runs: Vec<Arc<Run>>,
}

/// An end before the method's own.
pub(super) enum Stop {
    Unusable(Diagnostic),
    Early(Status, String),
}

impl Stop {
    fn cancelled() -> Self {
        Self::Early(Status::Cancelled, "The solve was cancelled.".to_owned())
    }

    /// `when` starts the sentence: "At the base rates".
    fn by(trouble: Trouble, when: &str) -> Self {
        if trouble.is_cancelled() {
            return Self::cancelled();
        }
        Self::Early(Status::NotConverged, sentence(when, &trouble))
    }

    /// As `by`, for rates that the project gives: some failures are then faults of the input.
    fn by_input(trouble: Trouble, when: &str) -> Self {
        match trouble {
            Trouble::Flow(
                failure @ (Failure::NoBoundary { .. }
                | Failure::DryConstantHead { .. }
                | Failure::TooLarge { .. }),
            ) => Self::Unusable(failure.into()),
            _ => Self::by(trouble, when),
        }
    }
}

/// To four digits.
fn figure(value: f64) -> String {
    let rounded = format!("{value:.3e}");
    if (1e-4..1e9).contains(&value.abs()) { rounded.parse().unwrap_or(value).to_string() } else { rounded }
}

fn sentence(when: &str, trouble: &Trouble) -> String {
    format!("{when}, {}.", trouble.to_string().trim_end_matches('.'))
}

pub(super) struct Optimizer<'a> {
    problem: &'a Problem<'a>,
    method: &'a Method,
    /// See [`Project::method_kind`](crate::model::Project::method_kind).
    kind: MethodKind,
    flow: &'a mut dyn Flow,
    options: Options,
    observer: Observer<'a>,
    /// While it is set, the observer hears only of progress.
    is_quiet: bool,
    effort_at_start: u64,
    memory: Memory,
    solution: Solution,
}

/// A response matrix and its linear program, with the start of the iteration's record.
struct Linearization {
    response: ResponseMatrix,
    assembly: Assembly,
    iteration: Iteration,
}

/// The flow model's progress, told to the observer as that of `stage`.
pub(super) fn staged<'a>(observer: Observer<'a>, stage: Stage) -> impl FnMut(f64) -> ControlFlow<()> + 'a {
    move |fraction| observer(Event::Progress { stage, fraction })
}

impl<'a> Optimizer<'a> {
    pub fn new(
        problem: &'a Problem<'a>,
        flow: &'a mut dyn Flow,
        options: Options,
        basis: Option<Basis>,
        observer: Observer<'a>,
    ) -> Self {
        let response = if flow.has_derivatives() { options.response } else { ResponseMethod::Perturbation };
        Self {
            problem,
            method: &problem.management.method,
            kind: problem.project.method_kind(),
            is_quiet: false,
            effort_at_start: flow.effort(),
            flow,
            options: Options { response, ..options },
            observer,
            memory: Memory { basis, ..Memory::default() },
            solution: Solution::empty(),
        }
    }

    /// Does `task`, and gives its solution, which is in the problem's own rows, and what the next solve can use.
    pub fn finish(
        mut self,
        warnings: &[String],
        task: impl FnOnce(&mut Self) -> Result<(), Stop>,
    ) -> (Result<Solution, Vec<Diagnostic>>, Memory) {
        self.solution.warnings = warnings.to_vec();
        match task(&mut self) {
            Ok(()) => {}
            Err(Stop::Early(status, message)) => self.end(status, message),
            Err(Stop::Unusable(error)) => return (Err(vec![error]), self.memory),
        }
        let Self { mut solution, memory, .. } = self;
        for warning in solution.run.iter().flat_map(|run| run.warnings()).collect::<Vec<_>>() {
            solution.warn(warning);
        }
        (Ok(solution), memory)
    }

    /// Runs the project's method. SLP starts at `restart` if that is given.
    pub fn solve(&mut self, restart: Option<Vec<f64>>) -> Result<(), Stop> {
        let base_rates = restart.unwrap_or_else(|| self.problem.base_rates());
        if self.method.kind == MethodKind::ForwardRun || self.problem.decision_costs.is_empty() {
            let mut decisions = base_rates;
            decisions.resize(self.problem.decision_costs.len(), 0.0);
            return self.evaluate(&decisions);
        }
        self.simulate_reference()?;
        let base = self.simulate_given(&base_rates)?;
        // On a linear model, derivatives make the first iteration exact.
        let exact = self.is_linear() && self.options.response == ResponseMethod::Auto;
        if self.kind == MethodKind::Sequential && !exact {
            return self.solve_sequentially(base);
        }
        let base = base.map_err(|trouble| Stop::by_input(trouble, "At the base rates"))?;
        self.warn_of_dry_wells(&base);
        match self.method.kind {
            MethodKind::ResponseOnly | MethodKind::WriteProgram => self.formulate(&base),
            _ => self.solve_once(&base),
        }
    }

    /// Simulates given decisions, and optimizes nothing.
    pub fn evaluate(&mut self, decisions: &[f64]) -> Result<(), Stop> {
        self.simulate_reference()?;
        let trial = (self.simulate_base(&decisions[..self.problem.wells().len()]))
            .map_err(|failure| Stop::by_input(failure.into(), "At these rates"))?;
        let readings = results::read(self.problem, decisions, &trial.states, self.flow.datums(), None);
        self.solution.record_trial(self.problem, decisions, &trial, &readings);
        if let Some(trouble) = trial.dryness(self.problem) {
            self.solution.broken_bounds.push(sentence("At these rates", &trouble));
            self.solution.warn(sentence("At these rates", &trouble));
        }
        let message = match decisions {
            [] => "There is no managed well, so the model was only simulated.",
            _ => "The given rates were simulated; nothing was optimized.",
        };
        self.end(Status::Evaluated, message);
        Ok(())
    }

    fn end(&mut self, status: Status, message: impl Into<String>) {
        (self.solution.status, self.solution.message) = (status, Some(message.into()));
    }

    fn tell(&mut self, event: Event) -> Result<(), Stop> {
        let is_news = !self.is_quiet || matches!(event, Event::Progress { .. });
        if is_news && (self.observer)(event).is_break() { Err(Stop::cancelled()) } else { Ok(()) }
    }

    fn begin(&mut self, stage: Stage) -> Result<(), Stop> {
        self.tell(Event::Progress { stage, fraction: 0.0 })
    }

    fn simulate_reference(&mut self) -> Result<(), Stop> {
        self.begin(Stage::Simulating)?;
        let run = (self.flow.simulate_reference(&mut staged(self.observer, Stage::Simulating)))
            .map_err(|failure| Stop::by_input(failure.into(), "At the reference rates"))?;
        self.memory.runs.extend(run.clone());
        self.solution.reference_run = run;
        Ok(())
    }

    fn is_linear(&self) -> bool {
        self.flow.is_linear()
    }

    /// Simulates rates that no linear program chose, as the base of all that follows.
    fn simulate_base(&mut self, rates: &[f64]) -> Result<Trial, Failure> {
        let near = self.solution.reference_run.as_deref();
        let trial = self.flow.simulate(rates, near, &mut staged(self.observer, Stage::Simulating))?;
        self.solution.base_values = trial.states.iter().map(|state| state.unwrap_or(f64::NAN)).collect();
        self.solution.run = Some(trial.run.clone());
        self.memory.runs.push(trial.run.clone());
        Ok(trial)
    }

    /// The same, or why those rates are of no use.
    fn simulate_given(&mut self, rates: &[f64]) -> Result<Result<Trial, Trouble>, Stop> {
        let simulated = self.simulate_base(rates);
        self.if_wet(simulated, rates)
    }

    /// A simulation of `rates` in which every state exists and every pumping well has water.
    fn if_wet(
        &self,
        simulated: Result<Trial, Failure>,
        rates: &[f64],
    ) -> Result<Result<Trial, Trouble>, Stop> {
        match simulated {
            Ok(trial) => Ok(trial.dryness(self.problem).map_or(Ok(trial), Err)),
            Err(Failure::Cancelled) => Err(Stop::cancelled()),
            Err(failure) => Ok(Err(Trouble::of(failure, self.problem, rates))),
        }
    }

    fn linearize(&mut self, base: &Trial) -> Result<Linearization, Stop> {
        self.begin(Stage::Responses)?;
        let mut iteration = Iteration { number: self.solution.iterations.len() + 1, ..Iteration::default() };
        let mut response = match &self.method.saved_response {
            Some(saved) if self.kind == MethodKind::Linear && self.problem.pumps.priced().is_empty() => {
                saved.matrix.clone()
            }
            _ => ResponseMatrix {
                base_rates: base.rates.clone(),
                datums: self.flow.datums().iter().flatten().copied().collect(),
                base_values: base.states.iter().flatten().copied().collect(),
                columns: (self.response_columns(base, &mut iteration))
                    .map_err(|trouble| Stop::by(trouble, "While computing responses"))?,
            },
        };
        let products = self.energy_products(base, &mut response.columns)?;
        let idle = self.idle_wells(base);
        Ok(Linearization {
            assembly: assemble(self.problem, &response, &idle, products),
            response,
            iteration,
        })
    }

    fn response_columns(
        &mut self,
        base: &Trial,
        iteration: &mut Iteration,
    ) -> Result<Vec<Vec<f64>>, Trouble> {
        // DELTA shapes the answer that a single matrix of a nonlinear model gives.
        let delta_matters = self.kind != MethodKind::Sequential && !self.is_linear();
        let perturbed =
            Some(iteration).filter(|_| self.options.response != ResponseMethod::Auto || delta_matters);
        self.flow.linearize(base, perturbed, &mut staged(self.observer, Stage::Responses))
    }

    /// Wells that are unavailable, or dry already: nothing responds to a dry well, so it would seem free to pump.
    fn idle_wells(&self, base: &Trial) -> Vec<bool> {
        let wells = self.problem.wells().iter().enumerate();
        let is_dry = |well| base.dry_well(self.problem, well).is_some() || base.dry_elsewhere.contains(&well);
        wells.map(|(index, well)| !well.available || is_dry(index)).collect()
    }

    fn warn_of_dry_wells(&mut self, base: &Trial) {
        let wells = self.problem.wells().iter().enumerate().filter(|(_, well)| well.available);
        let mut dry = wells.filter_map(|(index, _)| base.dry_well(self.problem, index));
        if let Some(Trouble::DryWell { name, cell, period } | Trouble::DryBore { name, cell, period, .. }) =
            dry.next()
        {
            let others = match dry.count() {
                0 => String::new(),
                count => format!(" So were {count} more."),
            };
            self.solution.warn(format!(
                "Well {name} was kept off while its cell ({cell}) was dry in stress period {}.{others}",
                period + 1
            ));
        }
    }

    /// Completes the iteration's record with the plan, and announces it.
    fn estimate(&mut self, iteration: &mut Iteration, plan: &Plan, base: &Trial) -> Result<(), Stop> {
        iteration.values = plan.optimum.values.clone();
        iteration.predicted = plan.predicted();
        iteration.step = largest_change(&base.rates, plan.rates());
        self.tell(Event::Estimate(iteration))
    }

    fn simulate_plan(&mut self, rates: &[f64], base: &Trial) -> Result<Result<Trial, Failure>, Stop> {
        self.begin(Stage::Checking)?;
        match self.flow.simulate(rates, Some(&base.run), &mut staged(self.observer, Stage::Checking)) {
            Err(Failure::Cancelled) => Err(Stop::cancelled()),
            result => Ok(result),
        }
    }

    /// Completes the iteration's record with the plan's simulation, and announces it.
    fn conclude_iteration(
        &mut self,
        mut iteration: Iteration,
        trial: &Trial,
        readings: &[Reading],
    ) -> Result<(), Stop> {
        iteration.simulated = readings.iter().map(|reading| reading.value.unwrap_or(f64::NAN)).collect();
        iteration.holds =
            iteration.values.starts_with(&trial.rates) && !readings.iter().any(Reading::is_broken);
        iteration.worst_violation = results::worst_violation(self.problem, readings);
        let told = self.tell(Event::Iteration(&iteration, &trial.run));
        self.solution.iterations.push(iteration);
        told
    }

    fn compare(&mut self, iteration: Iteration, plan: &Plan, trial: &Trial) -> Result<Vec<Reading>, Stop> {
        let program = Some(&plan.assembly.program);
        let readings =
            results::read(self.problem, &plan.optimum.values, &trial.states, self.flow.datums(), program);
        self.conclude_iteration(iteration, trial, &readings).map(|()| readings)
    }

    fn record(&mut self, plan: Plan, check: Option<(&Trial, &[Reading])>) -> Result<(), Stop> {
        // It is too late to cancel: that would only lose the plan.
        self.begin(Stage::Explaining).ok();
        self.solution.record_plan(self.problem, &plan);
        self.warn_of_other_optima();
        if let Some((trial, readings)) = check {
            self.solution.record_simulation(self.problem, trial, readings);
        }
        self.keep(plan.response, plan.assembly);
        Ok(())
    }

    fn keep(&mut self, response: ResponseMatrix, mut assembly: Assembly) {
        self.add_energy_tangents(&mut assembly, &response);
        self.solution.response = Some(Arc::new(response));
        self.solution.program = Some(Arc::new(assembly.program));
    }

    /// Ends with what a linear program without an optimum means.
    fn end_without_optimum(&mut self, status: lp::Status, linearization: Linearization) -> Result<(), Stop> {
        let Linearization { response, assembly, iteration } = linearization;
        if status == lp::Status::Infeasible {
            self.begin(Stage::Explaining)?;
            self.solution.conflict =
                infeasibility::explain(self.problem, &assembly, self.is_linear(), self.lp_options(None));
        }
        self.end_without_plan(status);
        self.solution.iterations.push(iteration);
        self.keep(response, assembly);
        Ok(())
    }

    fn end_without_plan(&mut self, status: lp::Status) {
        self.end_by_program(status);
        if status == lp::Status::Unbounded && !self.is_linear() {
            self.solution.message.get_or_insert_default().push_str(
                " This verdict is local: the aquifer does not respond linearly, so a limit may yet bind far beyond \
                 the plans that were tried.",
            );
        }
    }
}

fn largest_change(from: &[f64], to: &[f64]) -> f64 {
    from.iter().zip(to).map(|(from, to)| (to - from).abs()).fold(0.0, f64::max)
}
