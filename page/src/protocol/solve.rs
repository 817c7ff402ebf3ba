//! A solve, and what the page hears while it runs.

use std::ops::ControlFlow;
use std::sync::Arc;

use gwm::flow::Simulation;
use gwm::lp::{self, Node};
use gwm::manage::{self, Iteration, Observer, Session, Solution, Stage, Status};
use gwm::model::{Diagnostic, DiagnosticKind, Goal, MethodKind, Project};
use gwm::reports::Footing;
use serde::{Deserialize, Serialize};

use super::{Engine, Host, Question};

/// Progress and nodes are sent at most this often. A solve that is quicker needs no estimate either.
pub(super) const REPORT_MILLISECONDS: f64 = 50.0;
/// The most heads to send for the iterations of one solve: 128 MB.
const ITERATION_HEADS: usize = 16_000_000;

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Solve {
    /// Stop at the first linear program's plan, as while a limit of a nonlinear model is dragged.
    pub estimate_only: bool,
    /// Start from nothing that was solved before, so that a local optimum is the one that anyone else gets.
    pub afresh: bool,
    /// The page's last result is another worker's, so the reference must be sent, changed or not.
    pub lacks_reference: bool,
    pub search: lp::Search,
    /// The page cancels a solve by ending its worker. The next worker simulates what was found, in place of solving.
    pub cancelled_at: Option<BestSoFar>,
}

/// The best plan of a solve that is still running.
#[derive(Clone, Serialize, Deserialize)]
pub struct BestSoFar {
    /// As [`Solution::variables`].
    pub values: Vec<f64>,
    pub bound: Option<f64>,
}

#[derive(Serialize, Deserialize)]
pub enum Outcome {
    Finished(Box<Finished>),
    /// It stopped after sending its [`Event::Estimate`].
    Estimated,
    Unusable(Vec<Diagnostic>),
}

#[derive(Serialize, Deserialize)]
pub struct Finished {
    pub solution: Solution,
    pub simulation: Option<Arc<Simulation>>,
    pub reference: Reference,
    pub footing: Footing,
    pub milliseconds: f64,
}

/// The simulation at the reference rates.
#[derive(Serialize, Deserialize)]
pub enum Reference {
    Unchanged,
    Changed(Option<Arc<Simulation>>),
}

#[derive(Serialize, Deserialize)]
pub enum Event {
    Progress {
        stage: Stage,
        fraction: f64,
    },
    Estimate(Iteration),
    Iteration(Iteration, Option<Arc<Simulation>>),
    /// Those since the last message. A node without a parent starts a new tree.
    Nodes(Vec<Node>),
    /// Of the running branch and bound.
    Standing(lp::Standing),
    /// The values of a plan that is better than any before it.
    Best(Vec<f64>),
}

impl Question for Solve {
    const NAME: &'static str = "solve";
    type Answer = Outcome;

    fn answer(self, engine: &mut Engine, host: &mut dyn Host) -> Result<Outcome, String> {
        let project = engine.project()?;
        let started = host.now();
        let sequential = project.management.method.kind == MethodKind::Sequential;
        let mut relay = Relay {
            host,
            goal: project.management.objective.goal,
            sequential,
            wants_estimate: sequential || self.estimate_only || engine.milliseconds > REPORT_MILLISECONDS,
            estimate_only: self.estimate_only,
            heads_per_iteration: crate::plan::total_cells(&project.flow)
                .saturating_mul(project.flow.periods.len()),
            reported: started,
            nodes: Vec::new(),
            standing: None,
            best_objective: None,
        };
        engine.session.set_search(self.search);
        if self.afresh {
            engine.session.forget_last_plan();
        }
        let solved = match self.cancelled_at {
            Some(best) => best.simulate(&mut engine.session, &project, &mut |event| relay.pass(event)),
            None => engine.session.solve(&project, &mut |event| relay.pass(event)),
        };
        let solution = match solved {
            Err(diagnostics) => return Ok(Outcome::Unusable(diagnostics.into_iter().map(advised).collect())),
            Ok(solution) if solution.status == Status::Cancelled && self.estimate_only => {
                return Ok(Outcome::Estimated);
            }
            Ok(solution) => solution,
        };
        engine.milliseconds = host.now() - started;
        if self.lacks_reference {
            engine.sent_reference = None;
        }
        Ok(finish(engine, project, solution))
    }
}

/// Keeps the solution for later questions, and gives the page its part of it.
pub(super) fn finish(engine: &mut Engine, project: Arc<Project>, solution: Solution) -> Outcome {
    let finished = Finished {
        simulation: solution.run.as_ref().map(|run| Arc::new(run.simulation())),
        reference: reference(engine, &solution),
        footing: Footing::of(&project, &solution),
        milliseconds: engine.milliseconds,
        solution: solution.clone(),
    };
    engine.solved = Some((project, solution));
    Outcome::Finished(Box::new(finished))
}

impl BestSoFar {
    fn simulate(
        self,
        session: &mut Session,
        project: &Project,
        observer: Observer,
    ) -> Result<Solution, Vec<Diagnostic>> {
        let mut solution = session.evaluate(project, &self.values, observer)?;
        if solution.status == Status::Evaluated {
            solution.bound = self.bound;
            solution.end_early(Status::Cancelled, "The solve was cancelled.");
        }
        Ok(solution)
    }
}

/// Only the page can know that there is more memory elsewhere.
pub(super) fn advised(mut problem: Diagnostic) -> Diagnostic {
    if problem.kind == DiagnosticKind::OutOfMemory {
        problem.message += ", or save the project and solve it with the gwm command, which can use all of the computer's memory";
    }
    problem
}

fn reference(engine: &mut Engine, solution: &Solution) -> Reference {
    let run = &solution.reference_run;
    match (std::mem::replace(&mut engine.sent_reference, run.clone()), run) {
        (Some(sent), Some(run)) if Arc::ptr_eq(&sent, run) => Reference::Unchanged,
        _ => Reference::Changed(run.as_ref().map(|run| Arc::new(run.simulation()))),
    }
}

/// Passes on as many of a solve's events as the page can use.
struct Relay<'a> {
    host: &'a mut dyn Host,
    goal: Goal,
    sequential: bool,
    wants_estimate: bool,
    estimate_only: bool,
    heads_per_iteration: usize,
    reported: f64,
    nodes: Vec<Node>,
    standing: Option<lp::Standing>,
    /// Of SLP's iterations that met every limit.
    best_objective: Option<f64>,
}

impl Relay<'_> {
    fn pass(&mut self, event: manage::Event) -> ControlFlow<()> {
        match event {
            manage::Event::Progress { stage, fraction } => self.report_if_due(stage, fraction),
            manage::Event::Search(event) => {
                match event {
                    lp::Event::Node(node) => self.nodes.push(node.clone()),
                    lp::Event::Best(values, _) if !self.sequential => {
                        self.host.report(Event::Best(values.to_vec()))
                    }
                    _ => {}
                }
                // SLP's programs are only models of its problem, so their bounds promise nothing.
                self.standing = (!self.sequential).then(|| event.standing());
                self.report_if_due(Stage::Optimizing, 0.0);
            }
            // A program without an optimum estimates nothing, and the solve goes on to say why.
            manage::Event::Estimate(iteration) if self.wants_estimate && iteration.objective.is_some() => {
                self.wants_estimate = false;
                self.host.report(Event::Estimate(iteration.clone()));
                if self.estimate_only {
                    return ControlFlow::Break(());
                }
            }
            manage::Event::Iteration(iteration, run) if self.sequential => {
                self.wants_estimate = false;
                self.report_if_best(iteration);
                let fits = self.heads_per_iteration.saturating_mul(iteration.number) <= ITERATION_HEADS;
                self.host
                    .report(Event::Iteration(iteration.clone(), fits.then(|| Arc::new(run.simulation()))));
            }
            manage::Event::Estimate(_) | manage::Event::Iteration(..) => {}
        }
        ControlFlow::Continue(())
    }

    fn report_if_best(&mut self, iteration: &Iteration) {
        let sign = if self.goal == Goal::Maximize { -1.0 } else { 1.0 };
        if let Some(objective) = iteration.objective
            && self.best_objective.is_none_or(|best| sign * objective < sign * best)
            && iteration.holds
        {
            self.best_objective = Some(objective);
            self.host.report(Event::Best(iteration.values.clone()));
        }
    }

    fn report_if_due(&mut self, stage: Stage, fraction: f64) {
        let now = self.host.now();
        if now - self.reported < REPORT_MILLISECONDS {
            return;
        }
        self.reported = now;
        self.host.report(Event::Progress { stage, fraction });
        if let Some(standing) = self.standing.take() {
            self.host.report(Event::Standing(standing));
        }
        if !self.nodes.is_empty() {
            self.host.report(Event::Nodes(std::mem::take(&mut self.nodes)));
        }
    }
}
