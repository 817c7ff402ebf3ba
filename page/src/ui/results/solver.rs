//! Decides when to solve, and turns the worker's replies into [`Results`].

use std::sync::Arc;
use std::time::Duration;

use gwm::lp::Search;
use gwm::manage::{Stage, Status};
use gwm::model::{MethodKind, Project};
use leptos::prelude::*;
use leptos::task::spawn_local;
use workbench::protocol::{
    Assignment, BestSoFar, Event, Finished, Outcome, Reference, Round, Solve, realization_count,
};

use super::link::Failure;
use super::{Halt, Iterate, OnShow, Plan, Posed, Progress, Results, Solved, Source, shape};

/// A solve that takes longer shows its progress, and is abandoned if the flow model changes under it.
const SLOW: Duration = Duration::from_millis(250);
/// How long a drag must rest before its estimate is confirmed.
const REST: Duration = Duration::from_millis(200);
/// A model with more cells times time steps, in all its realizations, waits to be asked.
const QUICK_CELL_STEPS: usize = 20_000_000;
const QUICK_CELLS: usize = 400_000;

#[derive(Clone)]
struct Attempt {
    project: Arc<Project>,
    estimate_only: bool,
    cancelled_at: Option<BestSoFar>,
}

#[derive(Default)]
struct Queue {
    /// The latest request that has not started. It replaces any earlier one.
    next: Option<Attempt>,
    running: Option<Attempt>,
    /// The latest request, whatever became of it.
    last: Option<Attempt>,
    /// Counts the solves started or abandoned, so that a late reply or timer is known for what it is.
    turn: u64,
    /// Live was turned off for a large model, and not by the user.
    paused_live: bool,
    /// The next solve is the first of a project, or of a lesson's step.
    afresh: bool,
}

crate::handle::handle!(Solving, SolvingParts);

pub struct SolvingParts {
    /// Solve after every change.
    pub live: RwSignal<bool>,
    /// Use the textbook's branch and bound, however many binary variables there are.
    pub plain_tree: RwSignal<bool>,
    results: Results,
    queue: StoredValue<Queue>,
}

impl Solving {
    pub fn provide(results: Results) -> Self {
        let solver = Self::new(SolvingParts {
            live: RwSignal::new(true),
            plain_tree: RwSignal::new(false),
            results,
            queue: StoredValue::default(),
        });
        let workspace = results.workspace;
        Effect::new(move || {
            let (project, dragging) = (workspace.project.get(), workspace.dragging.get());
            if solver.live.get() && solver.queue.with_value(|queue| queue.last.is_some()) {
                solver.follow(project, dragging);
            }
        });
        // An iteration of the earlier project must not pass for a result of this one.
        Effect::new(move || {
            workspace.project.with(|_| ());
            results.leave_iteration();
        });
        provide_context(solver);
        solver
    }

    pub fn get() -> Self {
        expect_context()
    }

    pub fn solve(self) {
        self.request(Attempt {
            project: self.results.workspace.project.get_untracked(),
            estimate_only: false,
            cancelled_at: None,
        });
    }

    /// Solves without waiting for the running solve, whose answer is no longer wanted.
    pub fn start_again(self) {
        self.abandon();
        self.solve();
    }

    /// Ends the workers, also those of a test or a curve. The next one simulates the best plan so far, if there is one.
    pub fn cancel(self) {
        let running = self.with_queue(|queue| queue.running.clone());
        let bound = self.results.standing.get_untracked().and_then(|standing| standing.bound);
        let best = self.results.best.get_value().map(|values| BestSoFar { values, bound });
        self.results.coordinator().cancel();
        self.results.tracer().cancel();
        if self.abandon() {
            self.results.halt.set(Some(Halt::Cancelled));
            self.results.withdraw_plan();
        }
        if let Some(running) = running.filter(|_| best.is_some()) {
            self.with_queue(|queue| {
                queue.next = Some(Attempt { estimate_only: false, cancelled_at: best, ..running })
            });
            self.advance();
        }
    }

    /// Whether there was a solve to abandon.
    fn abandon(self) -> bool {
        let was_running = self.with_queue(|queue| {
            queue.next = None;
            queue.turn += 1;
            queue.running.take().is_some()
        });
        if was_running {
            self.results.link.get_value().cancel();
            self.results.coordinator().give_up();
            self.results.progress.set(None);
            self.results.slow.set(false);
        }
        was_running
    }

    /// Forgets all results, and solves the project that has just been opened unless it is large.
    pub fn start_over(self) {
        let project = self.results.workspace.project.get_untracked();
        self.abandon();
        self.results.clear();
        self.plain_tree.set(false);
        self.with_queue(|queue| queue.afresh = true);
        let quick = is_quick(&project);
        let attempt = Attempt { project, estimate_only: false, cancelled_at: None };
        if quick {
            if self.with_queue(|queue| std::mem::take(&mut queue.paused_live)) {
                self.live.set(true);
            }
            self.request(attempt);
        } else {
            self.with_queue(|queue| {
                queue.last = Some(attempt);
                queue.paused_live |= self.live.get_untracked();
            });
            self.live.set(false);
        }
    }

    pub fn hide_results(self, is_hidden: bool) {
        if self.results.hidden.get_untracked() != is_hidden {
            self.results.hidden.set(is_hidden);
            self.start_over();
        }
    }

    fn follow(self, project: Arc<Project>, dragging: bool) {
        let management = &project.management;
        let has_estimate =
            management.method.kind == MethodKind::Sequential && management.reliability.is_none();
        let estimate_only = dragging && has_estimate && self.results.solved.with_untracked(Option::is_some);
        let done =
            |last: &Attempt| Arc::ptr_eq(&last.project, &project) && (estimate_only || !last.estimate_only);
        if !self.with_queue(|queue| queue.last.as_ref().is_some_and(done)) {
            self.request(Attempt { project, estimate_only, cancelled_at: None });
        }
    }

    fn request(self, attempt: Attempt) {
        self.with_queue(|queue| {
            queue.last = Some(attempt.clone());
            queue.next = Some(attempt).filter(|_| !self.results.hidden.get_untracked());
        });
        self.advance();
    }

    fn advance(self) {
        let (running, next) = self.with_queue(|queue| (queue.running.clone(), queue.next.clone()));
        let Some(next) = next else { return };
        if let Some(running) = running {
            // Otherwise the running solve is left to finish: the next one reuses its factors and responses.
            if prepares(&running.project, &next.project) || !self.results.slow.get_untracked() {
                return;
            }
            self.abandon();
        }
        let turn = self.with_queue(|queue| {
            (queue.next, queue.running) = (None, Some(next.clone()));
            queue.turn += 1;
            queue.turn
        });
        self.results.progress.set(Some(Progress { stage: Stage::Simulating, fraction: 0.0 }));
        self.unless_superseded(turn, SLOW, move || {
            if self.with_queue(|queue| queue.running.is_some()) {
                self.results.slow.set(true);
                self.advance();
            }
        });
        self.run(next, turn);
    }

    fn run(self, Attempt { project, estimate_only, cancelled_at }: Attempt, turn: u64) {
        self.results.best.set_value(None);
        self.results.standing.set(None);
        let search = if self.plain_tree.get_untracked() { Search::PlainTree } else { Search::Automatic };
        let posed = Arc::new(Posed::new(project.clone()));
        let afresh = self.with_queue(|queue| std::mem::take(&mut queue.afresh));
        let (coordinator, progress) = (self.results.coordinator(), self.results.progress);
        if project.management.reliability.is_some() {
            let round =
                coordinator.run(Assignment::Solve, project, Box::new(move |done| progress.set(Some(done))));
            return spawn_local(async move {
                let outcome = round.await.and_then(|round| match round {
                    Round::Solved(outcome) => Ok(outcome),
                    _ => Err(Failure::Cancelled),
                });
                self.conclude(posed, outcome, turn);
            });
        }
        // It may be testing the plan that this solve replaces.
        coordinator.give_up();
        let lacks_reference = untrack(|| self.results.is_reliable());
        let for_events = posed.clone();
        let on_event = move |event| self.results.hear(&for_events, event);
        let outcome = self.results.link.get_value().ask(
            Solve { estimate_only, afresh, lacks_reference, search, cancelled_at },
            Some(project),
            on_event,
        );
        spawn_local(async move { self.conclude(posed, outcome.await, turn) });
    }

    fn conclude(self, posed: Arc<Posed>, outcome: Result<Outcome, Failure>, turn: u64) {
        let results = self.results;
        if !self.is_turn(turn) {
            return;
        }
        let halt = match outcome {
            Ok(Outcome::Finished(finished)) => {
                results.finish(posed, *finished);
                None
            }
            Ok(Outcome::Estimated) => {
                self.unless_superseded(turn, REST, move || self.solve());
                None
            }
            Ok(Outcome::Unusable(problems)) => Some(Halt::Unusable(problems)),
            Err(Failure::Cancelled) => Some(Halt::Cancelled),
            Err(Failure::Failed(reason)) => {
                results.workspace.notify(reason.clone(), true);
                Some(Halt::Failed(reason))
            }
        };
        if halt.is_some() {
            results.withdraw_plan();
        }
        if results.halt.with_untracked(|before| *before != halt) {
            results.halt.set(halt);
        }
        results.progress.set(None);
        results.slow.set(false);
        self.with_queue(|queue| queue.running = None);
        self.advance();
    }

    fn unless_superseded(self, turn: u64, delay: Duration, act: impl FnOnce() + 'static) {
        set_timeout(move || self.is_turn(turn).then(act).unwrap_or_default(), delay);
    }

    fn is_turn(self, turn: u64) -> bool {
        self.with_queue(|queue| queue.turn == turn)
    }

    fn with_queue<R>(self, act: impl FnOnce(&mut Queue) -> R) -> R {
        act(&mut self.queue.write_value())
    }
}

/// Whether the solve of `next` can reuse the factors or responses of that of `running`.
fn prepares(running: &Project, next: &Project) -> bool {
    let keeps_responses = || {
        next.management.reliability.is_some()
            && Arc::ptr_eq(&running.uncertainty, &next.uncertainty)
            && next.is_linear()
    };
    Arc::ptr_eq(&running.flow, &next.flow) && (running.management.reliability.is_none() || keeps_responses())
}

fn is_quick(project: &Project) -> bool {
    let cells = workbench::plan::total_cells(&project.flow);
    let steps = project.flow.periods.iter().fold(0, |steps, period| period.steps.saturating_add(steps));
    let models = if project.management.reliability.is_some() { realization_count(project) } else { 1 };
    cells <= QUICK_CELLS && cells.saturating_mul(steps).saturating_mul(models) <= QUICK_CELL_STEPS
}

impl Results {
    fn hear(self, posed: &Arc<Posed>, event: Event) {
        match event {
            Event::Progress { stage, fraction } => self.progress.set(Some(Progress { stage, fraction })),
            Event::Estimate(iteration) => {
                self.show(&Iterate { posed: posed.clone(), iteration, simulation: None }, Source::Estimate);
            }
            Event::Iteration(iteration, simulation) => {
                let step = Arc::new(Iterate { posed: posed.clone(), iteration, simulation });
                self.forget_other_iterations(posed);
                if untrack(|| self.shown_iteration()).is_none() {
                    self.show(&step, Source::Iteration(step.iteration.number));
                }
                self.iterations.write().push(step);
            }
            Event::Standing(standing) => self.standing.set(Some(standing)),
            Event::Best(values) => self.best.set_value(Some(values)),
            Event::Nodes(arrived) => self.nodes.update(|nodes| {
                for node in arrived {
                    if node.parent.is_none() {
                        nodes.clear();
                    }
                    nodes.push(node);
                }
            }),
        }
    }

    /// A step that came without heads keeps those on show.
    fn show(self, step: &Iterate, source: Source) {
        let mut plan = Plan::of_step(step, source);
        let shown = self.plan.get_untracked();
        let shown = shown.filter(|shown| shape(&shown.project().flow) == shape(&plan.project().flow));
        plan.simulation = plan.simulation.or_else(|| shown?.simulation.clone());
        self.on_show.set(OnShow::Plan(Arc::new(plan)));
    }

    fn forget_other_iterations(self, posed: &Arc<Posed>) {
        if self.iterations.with_untracked(|steps| steps.iter().any(|step| !Arc::ptr_eq(&step.posed, posed))) {
            self.iterations.set(Vec::new());
            self.leave_iteration();
        }
    }

    fn finish(
        self,
        posed: Arc<Posed>,
        Finished { solution, simulation, reference, footing, milliseconds }: Finished,
    ) {
        self.forget_other_iterations(&posed);
        let arrived = self.iterations.get_untracked();
        let steps = solution.iterations.iter().map(|iteration| {
            let heads = match arrived.iter().rfind(|step| step.iteration.number == iteration.number) {
                Some(step) => step.simulation.clone(),
                None => simulation.clone().filter(|_| iteration.number == solution.iterations.len()),
            };
            Arc::new(Iterate { posed: posed.clone(), iteration: iteration.clone(), simulation: heads })
        });
        self.iterations.set(steps.collect());
        // A cancelled search's tree came by events alone.
        if solution.status != Status::Cancelled {
            self.nodes.set(solution.nodes.clone());
        }
        let reference = match reference {
            Reference::Changed(reference) => reference,
            Reference::Unchanged => self.solved.get_untracked().and_then(|solved| solved.reference.clone()),
        };
        self.solved.set(Some(Arc::new(Solved {
            posed,
            solution,
            simulation,
            reference,
            footing,
            milliseconds,
        })));
        self.withdraw_plan();
    }
}
