//! Plans that hold in many realizations of the flow model.

mod assessment;
mod choosing;
mod influence;
mod optimizing;
mod runner;
mod stack;
mod store;
mod testing;
mod threads;

use std::sync::Arc;

pub use assessment::*;
pub use runner::*;
use store::{Store, Supply};

use super::problem::Problem;
use super::{Observer, Options, Session, Solution, Status, Work};
use crate::model::{Diagnostic, MethodKind, Project, name_some};
use crate::realizations::Realizations;

/// Where no limit is set, in bytes.
const MEMORY: u64 = 8 << 30;
/// What each response coefficient takes, in outcomes and in the programs that are built on them.
const COEFFICIENT_BYTES: u64 = 80;

/// Answers again and again about a project's realizations, and keeps the responses that a change leaves true.
///
/// Each method sends its tasks to `pool`, or without one to this machine's threads. Asked the same again, it sends
/// the same tasks, or fewer.
#[derive(Default)]
pub struct Ensemble {
    options: Options,
    /// Of the project's own model.
    session: Session,
    store: Option<Store>,
}

/// One question about a valid project.
struct Study<'a, 's, 'p> {
    project: &'a Project,
    /// With areas written out.
    problem: &'a Problem<'a>,
    count: usize,
    options: Options,
    session: &'a mut Session,
    supply: Supply<'s, 'p>,
    warnings: Vec<String>,
    /// Whether it will pay to keep the responses of fresh realizations.
    has_many_plans: bool,
    work: Work,
}

impl Ensemble {
    pub fn new(options: Options) -> Self {
        Self { options, session: Session::new(options), store: None }
    }

    /// The best plan that holds in the project's [reliability](crate::model::Management::reliability), or else in
    /// every realization. If there is a plan, the solution has its assessment, unless that was cancelled.
    pub fn solve(
        &mut self,
        project: &Project,
        pool: Option<&mut dyn Pool>,
        observer: Observer,
    ) -> Result<Solution, Vec<Diagnostic>> {
        self.study(project, pool, |study| {
            let asked = Some(project.management.reliability.unwrap_or(1.0)).filter(|_| optimizes(project));
            let (mut solution, tuning) = match asked {
                Some(asked) => {
                    study.check_size()?;
                    study.optimize(asked, observer).map(|attempt| (attempt.solution, attempt.tuning))?
                }
                None => (study.session.solve(project, observer)?, Vec::new()),
            };
            if solution.objective.is_some() {
                solution.assessment = study.assess(&solution, &tuning, observer).map(|mut assessment| {
                    if asked.is_some() && solution.status != Status::Cancelled {
                        assessment.fresh = study.test_afresh(&solution, observer);
                    }
                    Arc::new(Assessment { asked, ..assessment })
                });
                warn_of_failures(&mut solution);
            }
            solution.work = study.work.plus(std::mem::take(&mut study.supply.store.work));
            Ok(solution)
        })
    }

    /// How the plan of `solution`, which is of `project`, fares. None without a plan, or if it was cancelled.
    pub fn test(
        &mut self,
        project: &Project,
        solution: &Solution,
        pool: Option<&mut dyn Pool>,
        observer: Observer,
    ) -> Result<Option<Assessment>, Vec<Diagnostic>> {
        if let Some(known) = &solution.assessment {
            return Ok(Some(Assessment::clone(known)));
        }
        self.study(project, pool, |study| {
            if solution.objective.is_none() || solution.variables.len() != study.problem.decision_costs.len()
            {
                return Ok(None);
            }
            let mut assessment = study.assess(solution, &Vec::new(), observer);
            // The plan may have been tuned to the sample.
            if let Some(assessment) = assessment.as_mut().filter(|_| project.management.reliability.is_some())
            {
                assessment.fresh = study.test_afresh(solution, observer);
            }
            Ok(assessment)
        })
    }

    /// The best objective at each of `levels`, in their order. None if it was cancelled.
    pub fn curve(
        &mut self,
        project: &Project,
        levels: &[f64],
        pool: Option<&mut dyn Pool>,
        observer: Observer,
    ) -> Result<Option<Vec<CurvePoint>>, Vec<Diagnostic>> {
        if let Some(level) = levels.iter().find(|&&level| !(0.0 < level && level <= 1.0)) {
            return Err(vec![Diagnostic::error(format!(
                "a reliability must be above 0 and at most 1, not {level}"
            ))]);
        }
        self.study(project, pool, |study| {
            study.check_size()?;
            study.has_many_plans = true;
            let mut points = Vec::new();
            for &asked in levels {
                let solution = study.optimize(asked, observer)?.solution;
                let objective = solution.objective.filter(|_| solution.status != Status::Infeasible);
                let is_wanted = objective.is_some() && study.realizations().are_drawn();
                if solution.status == Status::Cancelled {
                    return Ok(None);
                }
                let fresh = if is_wanted { study.test_afresh(&solution, observer) } else { None };
                if is_wanted && fresh.is_none() {
                    return Ok(None);
                }
                points.push(CurvePoint { asked, objective, fresh });
            }
            Ok(Some(points))
        })
    }

    fn study<T>(
        &mut self,
        project: &Project,
        pool: Option<&mut dyn Pool>,
        task: impl FnOnce(&mut Study) -> Result<T, Vec<Diagnostic>>,
    ) -> Result<T, Vec<Diagnostic>> {
        // The factors of earlier solves would change a nonlinear model's last digits, and so the tasks.
        if !project.is_linear() {
            self.session = Session::new(self.options);
        }
        let warnings = self.session.prepare(project)?;
        let store = match self.store.take().filter(|store| store.runner.serves(project)) {
            Some(store) => store,
            None => Store::new(Runner::new(project, self.options)?),
        };
        let store = self.store.insert(store);
        let (plain, families) = project.written_out();
        let mut plain = plain.into_owned();
        // One response matrix cannot show that limits hold in a nonlinear realization.
        let method = &mut plain.management.method;
        (method.kind, method.saved_response) = (MethodKind::Sequential, None);
        let mut study = Study {
            project,
            problem: &Problem::new(&plain).with_families(families),
            count: store.runner.realizations.count(),
            options: self.options,
            session: &mut self.session,
            supply: Supply { store, pool, is_misled: false },
            warnings,
            has_many_plans: false,
            work: Work::default(),
        };
        let answer = task(&mut study);
        if study.supply.is_misled {
            return Err(vec![Diagnostic::error(
                "a worker's answer does not fit its task: it may hold another project",
            )]);
        }
        answer
    }
}

impl Study<'_, '_, '_> {
    fn realizations(&self) -> &Realizations {
        &self.supply.store.runner.realizations
    }

    fn check_size(&self) -> Result<(), Vec<Diagnostic>> {
        let (states, wells) = (self.problem.observations.len(), self.problem.wells().len());
        // A row takes about as much again as four of its coefficients.
        let each = COEFFICIENT_BYTES * states as u64 * (wells as u64 + 4);
        match memory(self.options) / each.max(1) {
            most if most >= self.count as u64 => Ok(()),
            most => Err(vec![Diagnostic::error(format!(
                "the responses of {states} limited heads and flows to {wells} rates, in {} realizations, would take \
                 about {:.1} GB. There is memory for {most} realizations: use no more, or fewer limits",
                self.count,
                each as f64 * self.count as f64 / 1e9
            ))]),
        }
    }
}

fn memory(options: Options) -> u64 {
    options.memory_limit.unwrap_or(MEMORY)
}

fn optimizes(project: &Project) -> bool {
    let management = &project.management;
    matches!(management.method.kind, MethodKind::Linear | MethodKind::Sequential)
        && management.variables().count() > management.state_variables.len()
}

fn warn_of_failures(solution: &mut Solution) {
    let Some(assessment) = solution.assessment.clone() else { return };
    let failed: Vec<_> = assessment.realizations.iter().filter(|own| own.failure.is_some()).collect();
    if !failed.is_empty() {
        solution.warn(format!(
            "The plan could not be simulated, or went dry, in these realizations, which count as not holding: {}.",
            name_some(failed.iter().map(|own| &own.name))
        ));
    }
}
