//! The best plan for a reliability: choose the realizations to keep, and optimize for those. Where responses or costs
//! change with the plan, choose again at that optimum, until the choice repeats.

use std::sync::Arc;

use super::choosing::Responding;
use super::stack::{Stack, Stacked};
use super::testing::{Tuning, decisions};
use super::{Outcome, Study};
use crate::lp::Choice;
use crate::manage::flow::OneModel;
use crate::manage::solver::{Optimizer, staged};
use crate::manage::{
    ConstraintState, Event, Observer, Options, ResponseMethod, Solution, Stage, Status, percentage,
    unobserved,
};
use crate::model::{Diagnostic, name_some};

const MOST_CHOICES: usize = 6;
const MOST_BISECTIONS: usize = 10;
/// A later choice must beat an earlier one by this share. Less is the tolerance of SLP.
const WORTHWHILE_GAIN: f64 = 1e-6;

/// The optimum for one choice of realizations.
pub(super) struct Attempt {
    pub solution: Solution,
    pub tuning: Tuning,
    course: Course,
    is_cancelled: bool,
    /// See [`Choice::bound`].
    bound: Option<f64>,
}

/// Where an attempt went.
#[derive(Clone, Default)]
struct Course {
    /// The rates of its plan, or else of its last iteration.
    reached: Option<Vec<f64>>,
    /// If it was stopped by a realization that went dry or failed: rates at which one did.
    too_much: Option<Vec<f64>>,
}

impl Attempt {
    fn without_plan(status: Status, message: String) -> Self {
        let solution = Solution { status, message: Some(message), ..Solution::empty() };
        Self { solution, tuning: Vec::new(), course: Course::default(), is_cancelled: false, bound: None }
    }

    fn cancelled() -> Self {
        Self::without_plan(Status::Cancelled, "The solve was cancelled.".to_owned())
    }

    fn has_plan(&self) -> bool {
        let results = &self.solution.constraints;
        self.solution.objective.is_some()
            && results.iter().all(|result| result.state != ConstraintState::Broken)
    }
}

impl Study<'_, '_, '_> {
    pub(super) fn optimize(
        &mut self,
        reliability: f64,
        observer: Observer,
    ) -> Result<Attempt, Vec<Diagnostic>> {
        // The margin keeps 0.7 × 10 from counting as more than 7.
        let needed = ((reliability * self.count as f64 - 1e-9).ceil() as usize).clamp(1, self.count);
        let mut plan = self.problem.base_rates();
        let Some(first) = self.first_responses(&plan, observer) else { return Ok(Attempt::cancelled()) };
        let (mut open, failed): (Vec<_>, Vec<_>) =
            first.into_iter().enumerate().partition(|own| own.1.trouble.is_none());
        if open.len() < needed {
            return Ok(Attempt::without_plan(Status::NotConverged, self.too_many_failures(&failed, needed)));
        }
        let is_linear = self.project.is_linear() && open.iter().all(|(_, outcome)| outcome.is_linear);
        let is_settled = is_linear && !self.problem.management.pays_for_energy();
        let mut choice = self.choose(&open, needed, &plan, observer)?;
        // What the search had found is then only one linear program away.
        let is_finished_anyway = choice.is_cancelled && is_settled && self.problem.switched.is_empty();
        let observer: Observer = if is_finished_anyway { &mut unobserved } else { observer };
        let (mut best, mut tried) = (self.attempt(&choice, is_linear, None, observer)?, Vec::new());
        let (mut course, mut is_cancelled) = (best.course.clone(), best.is_cancelled);
        while !(is_cancelled || is_settled || needed == open.len()) && tried.len() < MOST_CHOICES {
            tried.push(choice.kept);
            plan = course.reached.unwrap_or(plan);
            let Some(sturdy) = self.sturdy(&mut open, needed, &plan, course.too_much.as_deref(), observer)
            else {
                is_cancelled = true;
                break;
            };
            choice = self.choose(&sturdy, needed, &plan, observer)?;
            if tried.contains(&choice.kept) && !choice.is_cancelled {
                break;
            }
            let attempt =
                self.attempt(&choice, is_linear, best.has_plan().then(|| plan.clone()), observer)?;
            (course, is_cancelled) = (attempt.course.clone(), attempt.is_cancelled);
            if self.is_better(&attempt, &best) {
                best = attempt;
            }
        }
        if is_cancelled {
            best.solution.end_early(Status::Cancelled, "The solve was cancelled.");
        }
        self.qualify(&mut best, needed);
        Ok(best)
    }

    /// Each realization's responses at the base rates or, if it cannot bear those, at rest.
    fn first_responses(&mut self, base: &[f64], observer: Observer) -> Option<Vec<Arc<Outcome>>> {
        let progress = &mut staged(observer, Stage::Responses);
        let mut outcomes =
            self.supply.outcomes(&(0..self.count).collect::<Vec<_>>(), base, true, progress)?;
        let failed: Vec<usize> = (0..self.count).filter(|&own| outcomes[own].trouble.is_some()).collect();
        let at_rest = self.supply.outcomes(&failed, &vec![0.0; base.len()], true, progress)?;
        failed.into_iter().zip(at_rest).for_each(|(own, outcome)| outcomes[own] = outcome);
        Some(outcomes)
    }

    /// Gives `open` its responses at `plan`, where they can be had. Returns it without the realizations that go dry
    /// first on the way to `too_much`, which no response foresees. None if that was cancelled.
    fn sturdy(
        &mut self,
        open: &mut [Responding],
        needed: usize,
        plan: &[f64],
        too_much: Option<&[f64]>,
        observer: Observer,
    ) -> Option<Vec<Responding>> {
        let progress = &mut staged(observer, Stage::Responses);
        let realizations: Vec<usize> = open.iter().map(|own| own.0).collect();
        let outcomes = self.supply.outcomes(&realizations, plan, true, progress)?;
        let borne = open.iter_mut().zip(outcomes).filter(|(_, outcome)| outcome.trouble.is_none());
        borne.for_each(|(own, outcome)| own.1 = outcome);

        let (mut sturdy, mut near, mut far, mut share) = (open.to_vec(), 0.0, 1.0, 1.0);
        for too_much in std::iter::repeat_n(too_much, MOST_BISECTIONS).flatten() {
            let rates: Vec<f64> =
                plan.iter().zip(too_much).map(|(from, to)| from + share * (to - from)).collect();
            let realizations: Vec<usize> = sturdy.iter().map(|own| own.0).collect();
            let outcomes = self.supply.outcomes(&realizations, &rates, false, progress)?;
            let mut bears = outcomes.iter().map(|outcome| outcome.trouble.is_none());
            if bears.clone().filter(|&bears| bears).count() < needed {
                far = share;
            } else {
                near = share;
                sturdy.retain(|_| bears.next() == Some(true));
            }
            share = (near + far) / 2.0;
            if near == far || sturdy.len() == needed {
                break;
            }
        }
        Some(sturdy)
    }

    fn too_many_failures(&self, failed: &[Responding], needed: usize) -> String {
        let names: Vec<String> = failed.iter().map(|own| self.realizations().name(own.0)).collect();
        format!(
            "The limits must hold in {needed} of {} realizations, but only {} can be simulated with the managed wells \
             off. These cannot: {}. In {}, {}.",
            self.count,
            self.count - failed.len(),
            name_some(names.iter()),
            names[0],
            failed[0].1.trouble.as_deref().unwrap_or_default().trim_end_matches('.'),
        )
    }

    fn is_better(&self, new: &Attempt, old: &Attempt) -> bool {
        let cost = |attempt: &Attempt| {
            let objective = attempt.solution.objective.filter(|_| attempt.has_plan());
            objective.map(|objective| self.problem.management.objective.as_loss(objective))
        };
        match (cost(new), cost(old)) {
            (Some(new_cost), Some(old_cost)) => {
                let is_optimal = |attempt: &Attempt| attempt.solution.status == Status::Optimal;
                let margin =
                    if is_optimal(new) && !is_optimal(old) { -WORTHWHILE_GAIN } else { WORTHWHILE_GAIN };
                new_cost < old_cost - margin * old_cost.abs()
            }
            (new, _) => new.is_some(),
        }
    }

    /// Optimizes for the realizations of `choice`.
    fn attempt(
        &mut self,
        choice: &Choice,
        is_linear: bool,
        restart: Option<Vec<f64>>,
        observer: Observer,
    ) -> Result<Attempt, Vec<Diagnostic>> {
        let (problem, kept) = (self.problem, &choice.kept);
        let stacked = Stacked::new(problem, kept.len());
        // The project's own model may go dry under a plan that every kept realization bears.
        let leads_itself = is_linear || self.has_aquifer_costs();
        let mut apart = None;
        let flow = if leads_itself {
            self.session.prepare_flow(self.project)?
        } else {
            let runner = &self.supply.store.runner;
            let flow = runner.flow(Arc::new(runner.realizations.model(kept[0])), 1);
            apart.insert(flow.map_err(|failure| vec![failure.into()])?)
        };
        let mut folding = |event: Event| {
            let folded = |iteration| problem.folded_iteration(&stacked.folded_iteration(iteration));
            match event {
                Event::Estimate(iteration) => observer(Event::Estimate(&folded(iteration))),
                Event::Iteration(iteration, run) => observer(Event::Iteration(&folded(iteration), run)),
                _ => observer(event),
            }
        };
        let mut stack = Stack::new(OneModel::new(problem, flow), &mut self.supply, kept, is_linear);
        let options = Options { response: ResponseMethod::Auto, ..self.options };
        let optimizer = Optimizer::new(&stacked.problem, &mut stack, options, None, &mut folding);
        let mut solution = optimizer.finish(&self.warnings, |solver| solver.solve(restart)).0?;
        let is_short = solution.status != Status::Optimal || !solution.offered_limits.is_empty();
        let last = solution.iterations.iter().rev().map(|iteration| iteration.values.clone());
        let mut plans = [decisions(&solution)].into_iter().chain(last);
        let course = Course {
            reached: plans.find_map(|values| Some(values.get(..problem.wells().len())?.to_vec())),
            too_much: stack.too_much.filter(|_| is_short),
        };
        self.work = self.work.plus(solution.work).plus(flow.take_work());
        let binding = stacked.fold(&mut solution, kept.len());
        if !leads_itself {
            self.show_in_own_model(&mut solution, kept[0], observer)?;
        }
        problem.fold(&mut solution);
        Ok(Attempt {
            is_cancelled: choice.is_cancelled || solution.status == Status::Cancelled,
            solution,
            tuning: kept.iter().copied().zip(binding).collect(),
            course,
            bound: choice.bound,
        })
    }

    /// Replaces the heads of the realization that led with those of the project's own model.
    fn show_in_own_model(
        &mut self,
        solution: &mut Solution,
        lead: usize,
        observer: Observer,
    ) -> Result<(), Vec<Diagnostic>> {
        let quiet: Observer = &mut |_| observer(Event::Progress { stage: Stage::Checking, fraction: 1.0 });
        let own = self.session.evaluate(self.project, &decisions(solution), quiet)?;
        self.work = self.work.plus(own.work);
        if own.status != Status::Evaluated {
            let name = self.realizations().name(lead);
            solution.warn(format!("The plan was not simulated in the project's own model. Heads are those of realization {name}."));
        } else {
            own.warnings.into_iter().for_each(|warning| solution.warn(warning));
            (solution.run, solution.reference_run) = (own.run, own.reference_run);
            if solution.objective.is_some() {
                (solution.state_variables, solution.energy) = (own.state_variables, own.energy);
            }
        }
        Ok(())
    }

    /// Says how far the verdict rests on the choice of realizations.
    fn qualify(&self, Attempt { solution, bound, .. }: &mut Attempt, needed: usize) {
        let count = self.count;
        if solution.status == Status::Infeasible {
            let detail = solution.message.take().unwrap_or_default();
            let (verdict, among) = match (needed == count, bound.is_some()) {
                (true, _) => (format!("No plan holds in all {count} realizations"), ""),
                (_, false) => (
                    format!("No plan holds in {needed} of the {count} realizations"),
                    " In the easiest of them:",
                ),
                (_, true) => (
                    format!(
                        "No plan was found that holds in {needed} of the {count} realizations, though not every choice of them was tried"
                    ),
                    " In the easiest of them:",
                ),
            };
            solution.message =
                Some(format!("{verdict}. Ask for less reliability, or ease a limit.{among} {detail}"));
            solution.conflict.iter_mut().for_each(|conflict| conflict.is_local |= bound.is_some());
        } else if let (Some(bound), Some(objective)) = (*bound, solution.objective) {
            let as_loss = |value| self.problem.management.objective.as_loss(value);
            solution.bound = Some(as_loss(as_loss(bound).min(as_loss(solution.bound.unwrap_or(objective)))));
            if let Some(gap) = solution.gap().filter(|&gap| gap > self.options.gap * (1.0 + 1e-6) + 1e-7) {
                solution.warn(format!(
                    "Not every choice of the {} realizations to give up was tried. By their responses, none is more than {} \
                     better than this one.",
                    count - needed,
                    percentage(gap)
                ));
            }
        }
    }
}
