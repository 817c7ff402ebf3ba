//! One student's copy of a lesson: their numbers, and the problem of each step.

use std::sync::{Arc, OnceLock};

use super::edit::edited;
use super::numbers::{self, Numbers};
use super::reading::{Scene, Solved};
use super::{Edit, Lesson};
use crate::manage::ensemble::Ensemble;
use crate::manage::{Session, Solution, unobserved};
use crate::model::{Diagnostic, Project};

/// A student whose draws all fail gets the middle of every range.
const MOST_DRAWS: usize = 30;

/// A problem, which is solved when it is first needed.
pub(super) struct LazyProblem {
    pub project: Project,
    /// Its plan is tested in realizations, even if it was not optimized for them.
    is_tested: bool,
    solution: OnceLock<Result<Solution, String>>,
}

impl LazyProblem {
    pub fn new(project: Project, lesson: &Lesson) -> Self {
        Self { project, is_tested: lesson.tests_plans(), solution: OnceLock::new() }
    }

    /// An error is a clause.
    pub fn solved(&self, session: &mut Session) -> Result<Solved<'_>, String> {
        let solution = self.solution.get_or_init(|| {
            // A mark must not depend on whose work was marked before.
            session.forget_last_plan();
            let solution = self.solve(session).map_err(first_error)?;
            Ok(Solution { run: None, reference_run: None, response: None, program: None, ..solution })
        });
        Ok((&self.project, solution.as_ref().map_err(String::clone)?))
    }

    fn solve(&self, session: &mut Session) -> Result<Solution, Vec<Diagnostic>> {
        let (project, mut ensemble) = (&self.project, Ensemble::new(session.options()));
        if project.management.reliability.is_some() {
            return ensemble.solve(project, None, &mut unobserved);
        }
        let mut solution = session.solve(project, &mut unobserved)?;
        if self.is_tested {
            solution.assessment = ensemble.test(project, &solution, None, &mut unobserved)?.map(Into::into);
        }
        Ok(solution)
    }

    fn edited(self: &Arc<Self>, edits: &[Edit], numbers: &Numbers) -> Result<Arc<Self>, String> {
        Ok(if edits.is_empty() {
            self.clone()
        } else {
            Arc::new(Self {
                project: edited(&self.project, edits, numbers)?,
                is_tested: self.is_tested,
                solution: OnceLock::new(),
            })
        })
    }
}

pub(super) fn first_error(found: Vec<Diagnostic>) -> String {
    found.into_iter().find(Diagnostic::is_error).map(|error| error.message).unwrap_or_default()
}

/// A step's problem as it starts, and after the step's solution.
pub(super) struct StepProblems {
    pub before: Arc<LazyProblem>,
    pub after: Arc<LazyProblem>,
}

pub struct Sheet {
    pub lesson: Arc<Lesson>,
    pub(super) numbers: Numbers,
    pub(super) stages: Vec<StepProblems>,
    /// The draws that were set aside, since some step did not work with them.
    pub(super) failed_draws: usize,
}

pub(super) fn cannot_start(cause: String) -> String {
    format!("The lesson cannot start: {cause}.")
}

impl Sheet {
    /// With the student's first draw for which every step works. Without a student, the middle of each range.
    /// An error is a sentence.
    pub fn new(lesson: Arc<Lesson>, student: &str, session: &mut Session) -> Result<Self, String> {
        Self::on(&lesson.model().map_err(cannot_start)?, lesson, student, session).map_err(cannot_start)
    }

    /// For many students of one `model`, who then share its factors. An error is a clause.
    pub(super) fn on(
        model: &Project,
        lesson: Arc<Lesson>,
        student: &str,
        session: &mut Session,
    ) -> Result<Self, String> {
        let parameters = &lesson.parameters;
        let draws = if parameters.is_empty() || student.trim().is_empty() { 0 } else { MOST_DRAWS };
        for failed_draws in 0..draws {
            let numbers = numbers::drawn(parameters, student, failed_draws)?;
            if let Ok(sheet) = Self::with(model, lesson.clone(), numbers)
                && sheet.faults_in_play(session).next().is_none()
            {
                return Ok(Self { failed_draws, ..sheet });
            }
        }
        Ok(Self { failed_draws: draws, ..Self::with(model, lesson.clone(), numbers::middle(parameters)?)? })
    }

    fn with(model: &Project, lesson: Arc<Lesson>, numbers: Numbers) -> Result<Self, String> {
        let mut last = Arc::new(LazyProblem::new(edited(model, &lesson.setup, &numbers)?, &lesson));
        let mut stages = Vec::new();
        for (index, step) in lesson.steps.iter().enumerate() {
            let placed = |cause| format!("in step {}, {cause}", index + 1);
            let before = last.edited(&step.setup, &numbers).map_err(placed)?;
            last = match before.edited(&step.solution, &numbers) {
                // In version 1, it may be about a well that the student is told to add.
                Err(_) if lesson.carries_on() => before.clone(),
                after => after.map_err(placed)?,
            };
            stages.push(StepProblems { before, after: last.clone() });
        }
        Ok(Self { lesson, numbers, stages, failed_draws: 0 })
    }

    pub(super) fn ran_out_of_draws(&self) -> bool {
        self.failed_draws == MOST_DRAWS
    }

    pub(super) fn stage(&self, index: usize) -> Result<&StepProblems, String> {
        self.stages.get(index).ok_or_else(|| format!("The lesson has no step {}.", index + 1))
    }

    /// A step's problem as it starts, with those of the student's `edits` that count.
    pub fn problem(&self, index: usize, edits: &[Edit]) -> Result<Project, String> {
        let before = &self.stage(index)?.before.project;
        edited(before, &self.lesson.steps[index].counted(edits), &self.numbers).map_err(cannot_start)
    }

    /// A step's problem after its solution. `own` is the student's, which a lesson of version 1 goes on from.
    pub fn solved_problem(&self, index: usize, own: &Project) -> Result<Project, String> {
        let after = &self.stage(index)?.after.project;
        if !self.lesson.carries_on() {
            return Ok(after.clone());
        }
        edited(own, &self.lesson.steps[index].solution, &self.numbers)
            .map_err(|cause| format!("The lesson cannot show this: {cause}."))
    }

    /// The readings after a step's own solution.
    pub(super) fn scene(&self, index: usize, session: &mut Session) -> Result<Scene<'_>, String> {
        let StepProblems { before, after } = &self.stages[index];
        Ok(Scene { before: before.solved(session)?, now: after.solved(session)?, numbers: &self.numbers })
    }
}
