//! Finds a lesson's faults before its students do, by playing it through with its own solutions.

use std::collections::HashSet;
use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::numbers::{filled, placeholders};
use super::reading::Scene;
use super::{Amount, Ask, Check, Edit, Lesson, Sheet, Step, VIEWS, Verdict, rich_text};
use crate::manage::{Session, Status};
use crate::model::Project;
use crate::reports::labels;

const TRIAL_STUDENTS: usize = 20;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fault {
    /// Counted from 0.
    pub step: Option<usize>,
    /// A clause.
    pub cause: String,
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.step {
            Some(index) => write!(out, "step {}: {}", index + 1, self.cause),
            None => out.write_str(&self.cause),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Review {
    pub faults: Vec<Fault>,
    /// What works, but may not be meant.
    pub warnings: Vec<Fault>,
}

fn overall(cause: String) -> Fault {
    Fault { step: None, cause }
}

fn in_step(index: usize, causes: Vec<String>) -> impl Iterator<Item = Fault> {
    causes.into_iter().map(move |cause| Fault { step: Some(index), cause })
}

pub fn review(lesson: &Lesson, session: &mut Session) -> Review {
    let lesson = Arc::new(lesson.clone());
    let started =
        lesson.model().and_then(|model| Ok((Sheet::on(&model, lesson.clone(), "", session)?, model)));
    let (sheet, model) = match started {
        Ok(started) => started,
        Err(cause) => return Review { faults: vec![overall(cause)], warnings: Vec::new() },
    };
    let mut review = Review::default();
    review.faults.extend(sheet.faults_of_the_whole(&model).into_iter().map(overall));
    for (index, step) in lesson.steps.iter().enumerate() {
        review.faults.extend(in_step(index, question_faults(step, lesson.carries_on())));
        review.faults.extend(in_step(index, sheet.faults_of_names(index)));
        if lesson.carries_on() && !step.checks.is_empty() && step.solution.is_empty() && step.ask.is_some() {
            review
                .warnings
                .extend(in_step(index, vec!["the task has no solution, so it was not tried".into()]));
        }
    }
    // A step that is wrongly written would also fail in play, for a cause that says less.
    let named: Vec<_> = review.faults.iter().map(|fault| fault.step).collect();
    review.faults.extend(sheet.faults_in_play(session).filter(|fault| !named.contains(&fault.step)));
    review.faults.sort_by_key(|fault| fault.step);
    if review.faults.is_empty() && !lesson.parameters.is_empty() {
        review.warnings.extend(warnings_on_draws(&model, &lesson, session).map(overall));
    }
    review
}

fn warnings_on_draws(model: &Project, lesson: &Arc<Lesson>, session: &mut Session) -> Option<String> {
    let (mut sets, mut failed) = (HashSet::new(), 0);
    for student in 0..TRIAL_STUDENTS {
        let sheet = Sheet::on(model, lesson.clone(), &format!("student {student}"), session).ok()?;
        if sheet.ran_out_of_draws() {
            return Some(
                "few draws work, so some students will get the middle of every range: narrow the ranges"
                    .into(),
            );
        }
        sets.insert(format!("{:?}", sheet.numbers));
        failed += sheet.failed_draws;
    }
    match (sets.len(), failed) {
        (different, _) if 2 * different < TRIAL_STUDENTS => {
            Some(format!("{TRIAL_STUDENTS} students get only {different} different sets of numbers"))
        }
        (_, failed) if failed > TRIAL_STUDENTS => Some("most draws do not work, and are drawn again".into()),
        _ => None,
    }
}

/// What a question lacks, or has to no purpose.
fn question_faults(step: &Step, carries_on: bool) -> Vec<String> {
    let is = |ask| step.ask == Some(ask);
    let is_number = is(Ask::Number) || is(Ask::Prediction) && !step.is_choice();
    let asks =
        !step.task.is_empty() || step.answer.is_some() || !step.checks.is_empty() || !step.options.is_empty();
    let is_amount = |value: Option<f64>| value.is_none_or(|value| value.is_finite() && value >= 0.0);
    let changes_aquifer = step.solution.iter().any(|edit| matches!(edit, Edit::Conductivity(_)));
    let faults = [
        (step.text.trim().is_empty() && step.task.trim().is_empty(), "it has no text"),
        (step.ask.is_none() && asks && carries_on, "it has an answer or checks, but no task"),
        (step.ask.is_none() && asks && !carries_on, "it has a question, but no \"ask\" to say of what kind"),
        (step.ask.is_some() && step.task.trim().is_empty(), "the question has no words (\"task\")"),
        (step.ask.is_none() && step.hide, "results are hidden, but there is no question to answer"),
        (is(Ask::Change) && step.checks.is_empty(), "the task has no checks, so it is done at once"),
        (is(Ask::Change) && step.solution.is_empty() && !carries_on, "the task has no solution"),
        (is(Ask::Change) && changes_aquifer, "a student's change of conductivity cannot be marked"),
        (
            is(Ask::Change) && step.solution.iter().any(Edit::is_of_uncertainty),
            "a student's change of the uncertainty cannot be marked",
        ),
        (
            is(Ask::Plan) && !step.solution.is_empty(),
            "a plan is built on the step's own problem: move \"solution\" to \"setup\"",
        ),
        (is_number && step.answer.is_none(), "the question has no answer"),
        (
            step.ask.is_some() && !is_number && step.answer.is_some(),
            "this kind of question takes no \"answer\"",
        ),
        (
            step.ask.is_some() && !is(Ask::Change) && !step.checks.is_empty() && !carries_on,
            "only a change takes checks",
        ),
        (
            step.ask.is_some() && !step.is_choice() && !step.options.is_empty(),
            "this kind of question takes no options",
        ),
        (step.is_choice() && step.options.len() < 2, "a choice needs two options or more"),
        (is(Ask::Choice) && step.right.is_none(), "no option is marked as right"),
        (
            step.right.is_some_and(|right| !(1..=step.options.len()).contains(&right)),
            "the right option is not among the options, which count from 1",
        ),
        (
            !is_amount(step.tolerance) || step.tolerance >= Some(1.0),
            "the tolerance is a share, from 0 to below 1",
        ),
        (!is_amount(step.points), "points must be 0 or more"),
    ];
    faults.into_iter().filter(|fault| fault.0).map(|fault| fault.1.to_owned()).collect()
}

fn names(project: &Project) -> Vec<&str> {
    project.management.variables().chain(project.management.constraints()).map(|(_, name)| name).collect()
}

/// A clause, if `name` is not among those `known`.
fn unknown(key: &str, name: &str, kind: &str, known: &[&str]) -> Option<String> {
    if known.contains(&name) {
        return None;
    }
    let distance = |known: &&&str| strsim::damerau_levenshtein(&known.to_lowercase(), &name.to_lowercase());
    let nearest = known.iter().min_by_key(distance).filter(|nearest| distance(nearest) <= 1 + name.len() / 5);
    let hint = nearest.map(|nearest| format!("; the nearest is \"{nearest}\"")).unwrap_or_default();
    Some(format!("{key} names \"{name}\", and there is no such {kind}{hint}"))
}

const ITEM: &str = "variable, limit or sum";

fn unknown_removals(edits: &[Edit], project: &Project) -> Vec<String> {
    let known = names(project);
    let removed = edits.iter().flat_map(|edit| if let Edit::Remove(names) = edit { &names[..] } else { &[] });
    removed.filter_map(|name| unknown("remove", name, ITEM, &known)).collect()
}

impl Sheet {
    fn faults_of_the_whole(&self, model: &Project) -> Vec<String> {
        let Lesson { title, summary, setup, parameters, steps, .. } = &*self.lesson;
        let mut faults = unknown_removals(setup, model);
        faults.extend(title.trim().is_empty().then(|| "the lesson has no title".into()));
        faults.extend(steps.is_empty().then(|| "the lesson has no steps".into()));
        faults.extend(self.faults_of_text(summary));
        faults.extend((self.numbers.len() < parameters.len()).then(|| "two parameters have one name".into()));
        if self.lesson.assignment && !steps.is_empty() && steps.iter().all(|step| step.ask.is_none()) {
            faults.push("the assignment has no question".into());
        }
        faults
    }

    fn faults_of_text(&self, text: &str) -> Vec<String> {
        if self.lesson.carries_on() {
            return Vec::new();
        }
        let known: Vec<&str> = self.numbers.keys().map(String::as_str).collect();
        let missing = placeholders(text).filter_map(|name| unknown("the text", name, "parameter", &known));
        missing.chain(rich_text::formula_faults(&filled(text, &self.numbers))).collect()
    }

    fn faults_of_names(&self, index: usize) -> Vec<String> {
        let (step, stage) = (&self.lesson.steps[index], &self.stages[index]);
        let (before, after) = (names(&stage.before.project), names(&stage.after.project));
        let parameters: Vec<&str> = self.numbers.keys().map(String::as_str).collect();
        let mut faults = unknown_removals(&step.solution, &stage.before.project);
        match index.checked_sub(1) {
            Some(last) => faults.extend(unknown_removals(&step.setup, &self.stages[last].after.project)),
            None => faults
                .extend(self.lesson.model().iter().flat_map(|model| unknown_removals(&step.setup, model))),
        }
        if step.ask == Some(Ask::Plan) && stage.before.project.management.reliability.is_some() {
            faults.push("a plan by hand is marked on the model alone: set the reliability to 0".into());
        }
        faults.extend(super::edit::edited(&stage.before.project, &step.solution, &self.numbers).err());
        faults.extend(step.show.iter().filter_map(|title| unknown("show", title, "view", VIEWS)));
        faults.extend(step.select.iter().filter_map(|name| unknown("select", name, ITEM, &before)));
        faults.extend(step.may_change.iter().filter_map(|name| unknown("may_change", name, ITEM, &before)));
        faults.extend(
            step.answer.iter().filter_map(|reading| unknown("answer", reading.name()?, ITEM, &after)),
        );
        for check in &step.checks {
            faults.extend(
                check.reading().and_then(|reading| unknown("a check", reading.name()?, ITEM, &after)),
            );
            if let Check::AtLeast(_, Amount::Parameter(name)) | Check::AtMost(_, Amount::Parameter(name)) =
                check
            {
                faults.extend(unknown("a check", name, "parameter", &parameters));
            }
        }
        let texts = [&step.text, &step.task, &step.done].into_iter().chain(&step.options);
        faults.extend(texts.flat_map(|text| self.faults_of_text(text)));
        faults
    }

    /// What goes wrong with these numbers. It solves each step only as it is reached.
    pub(super) fn faults_in_play<'a>(&'a self, session: &'a mut Session) -> impl Iterator<Item = Fault> + 'a {
        let steps = &self.lesson.steps;
        // After a task that has no solution, the student's problem is not known.
        let is_untried =
            |step: &Step| step.ask.is_some() && !step.checks.is_empty() && step.solution.is_empty();
        let known = steps.iter().position(is_untried).map_or(steps.len(), |index| index + 1);
        (0..known).filter_map(move |index| {
            let cause = match self.scene(index, session) {
                Err(cause) if self.is_new(index) || !steps[index].solution.is_empty() => {
                    format!("the problem cannot be solved: {cause}")
                }
                Err(_) => return None,
                Ok(scene) => self.wrong_verdict(index, scene, session).or_else(|| {
                    if is_untried(&steps[index]) { None } else { self.unanswerable(index, scene, session) }
                })?,
            };
            Some(Fault { step: Some(index), cause })
        })
    }

    fn is_new(&self, index: usize) -> bool {
        index
            .checked_sub(1)
            .is_none_or(|last| !Arc::ptr_eq(&self.stages[last].before, &self.stages[index].before))
    }

    fn wrong_verdict(&self, index: usize, scene: Scene, session: &mut Session) -> Option<String> {
        let (steps, solution) = (&self.lesson.steps, scene.before.1);
        let is_sound = |status| matches!(status, Status::Optimal | Status::Evaluated);
        let is_meant = match steps[index].expect {
            Some(word) => word.meaning() == solution.status,
            None if is_sound(solution.status) || !self.is_new(index) => true,
            // Version 1 cannot say what it expects, but a task may be to mend the problem.
            None if self.lesson.carries_on() => {
                let mut checks = steps.iter().flat_map(|step| &step.checks);
                let is_named =
                    |check: &Check| matches!(check, Check::Status(word) if word.meaning() == solution.status);
                let is_left_to_student = |step: &Step| !step.checks.is_empty() && step.solution.is_empty();
                index > 0
                    || checks.any(is_named)
                    || steps.iter().any(is_left_to_student)
                    || (self.stages.iter())
                        .any(|stage| stage.after.solved(session).is_ok_and(|after| is_sound(after.1.status)))
            }
            None => false,
        };
        let [found, expected] =
            [solution.status, steps[index].expect.map_or(Status::Optimal, |word| word.meaning())]
                .map(|status| labels::status(status).to_lowercase());
        (!is_meant).then(|| {
            format!("the problem cannot be solved as it is set up: it is {found}, and should be {expected}")
        })
    }

    fn unanswerable(&self, index: usize, scene: Scene, session: &mut Session) -> Option<String> {
        let step = &self.lesson.steps[index];
        let all_hold = |now| step.checks.iter().all(|check| check.holds(Scene { now, ..scene }, scene.now));
        if let Some(reading) = step.answer.as_ref().filter(|reading| reading.of(scene).is_none()) {
            return Some(format!("the answer, the {}, has no value", reading.label()));
        } else if !all_hold(scene.now) {
            return Some("the solution does not pass the checks".into());
        } else if step.ask == Some(Ask::Change) && all_hold(scene.before) {
            return Some("the checks hold before the student does anything".into());
        }
        let answer = self.model_answer(index, session).ok()??;
        let mark = self.mark(index, &answer, None, session).ok()?;
        (mark.verdict != Verdict::Right).then(|| "its own answer is marked wrong".into())
    }
}
