//! Marks one answer. The page and the teacher's grading both come here, so they cannot disagree.

use std::collections::BTreeMap;
use std::mem::discriminant;

use serde::{Deserialize, Serialize};

use super::reading::{Scene, is_near};
use super::sheet::{LazyProblem, first_error};
use super::{Amount, Ask, Edit, Reading, Sheet, Step, quantity};
use crate::manage::{ConstraintState, Session, unobserved};
use crate::model::{Goal, Item, Project};
use crate::reports::labels::{number_to, with_unit};

const NUMBER_TOLERANCE: f64 = 0.01;
const PLAN_TOLERANCE: f64 = 0.05;

/// Hand-ins and browser storage hold it, so its names never change.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Answer {
    Typed(String),
    /// Counted from 1.
    Chosen(usize),
    /// By the variables' names.
    Rates(BTreeMap<String, f64>),
    Edits(Vec<Edit>),
}

/// Browser storage holds it, so its names never change.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mark {
    pub verdict: Verdict,
    /// None while it waits for the teacher.
    pub points: Option<f64>,
    /// Sentences for the student, which do not give the answer away.
    pub remark: String,
    /// The right answer in words, if there is just one.
    pub key: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    Right,
    Wrong,
    /// Free text, or a prediction with no right answer.
    Noted,
    /// It is no answer to this question.
    Unreadable,
}

fn right_if(holds: bool) -> Verdict {
    if holds { Verdict::Right } else { Verdict::Wrong }
}

impl Answer {
    pub fn is_blank(&self) -> bool {
        match self {
            Self::Typed(text) => text.trim().is_empty(),
            Self::Chosen(_) => false,
            Self::Rates(rates) => rates.is_empty(),
            Self::Edits(edits) => edits.is_empty(),
        }
    }

    pub fn text(&self) -> String {
        let edit = |edit: &Edit| match (edit, edit.setting()) {
            (_, Some((_, Amount::Number(value)))) => format!("{} = {value}", edit.label()),
            (Edit::Method(word), _) => format!("method = {word:?}").to_lowercase(),
            _ => edit.label(),
        };
        match self {
            Self::Typed(text) => text.trim().into(),
            Self::Chosen(option) => format!("option {option}"),
            Self::Rates(rates) => {
                let rates = rates.iter().filter(|(_, rate)| **rate != 0.0);
                rates.map(|(name, rate)| format!("{name} = {rate}")).collect::<Vec<_>>().join("; ")
            }
            Self::Edits(edits) => edits.iter().map(edit).collect::<Vec<_>>().join("; "),
        }
    }
}

impl Step {
    /// Those of a student's edits that the step allows. Otherwise, deleting the limits would do any task.
    pub(super) fn counted(&self, edits: &[Edit]) -> Vec<Edit> {
        let like = |edit: &Edit| {
            self.solution
                .iter()
                .filter(move |own| discriminant(*own) == discriminant(edit))
                .cloned()
                .collect::<Vec<_>>()
        };
        let is_listed = |name: &str| self.may_change.iter().any(|listed| listed == name);
        let counted = |edit: &Edit| {
            let like = like(edit);
            match (edit, edit.setting()) {
                _ if edit.is_of_uncertainty() => None,
                (Edit::Conductivity(_), _) | (_, Some((_, Amount::Parameter(_)))) => None,
                (Edit::Remove(names), _) => {
                    let removes = |own: &Edit, name: &String| {
                        is_listed(name) || matches!(own, Edit::Remove(names) if names.contains(name))
                    };
                    let names = names.iter().filter(|name| like.iter().any(|own| removes(own, name)));
                    Some(names.cloned().collect::<Vec<_>>())
                        .filter(|names| !names.is_empty())
                        .map(Edit::Remove)
                }
                (_, Some((name, _))) => {
                    let is_meant = like.iter().any(|own| own.label() == edit.label());
                    (is_meant || is_listed(name)).then(|| edit.clone())
                }
                (_, None) => (!like.is_empty()).then(|| edit.clone()),
            }
        };
        edits.iter().filter_map(counted).collect()
    }

    /// An answer that needs no solve.
    fn fixed_number(&self) -> Option<&Amount> {
        if let Some(Reading::Number(amount)) = &self.answer { Some(amount) } else { None }
    }

    pub(super) fn unit_in(&self, project: &Project) -> String {
        self.unit.clone().or_else(|| Some(self.answer.as_ref()?.unit(project))).unwrap_or_default()
    }
}

impl Sheet {
    /// The student's own problem as the answer to a step that asks for a change, and whether that holds all
    /// that they have changed.
    pub fn changes(&self, index: usize, own: &Project) -> Result<(Answer, bool), String> {
        let before = &self.stage(index)?.before.project;
        let edits = self.lesson.steps[index].counted(&Edit::between(&before.management, &own.management));
        let counted = self.problem(index, &edits)?;
        let is_all = self.lesson.carries_on()
            || (counted.management == own.management
                && counted.flow == own.flow
                && counted.uncertainty == own.uncertainty);
        Ok((Answer::Edits(edits), is_all))
    }

    /// `own` is the student's problem, which only a lesson of version 1 is marked on. An error is a sentence.
    pub fn mark(
        &self,
        index: usize,
        answer: &Answer,
        own: Option<&Project>,
        session: &mut Session,
    ) -> Result<Mark, String> {
        self.stage(index)?;
        let step = &self.lesson.steps[index];
        let own =
            own.filter(|_| self.lesson.carries_on()).map(|own| LazyProblem::new(own.clone(), &self.lesson));
        let scene = match (&own, step.ask) {
            (_, None | Some(Ask::Text)) => None,
            _ if step.is_choice() || step.fixed_number().is_some() => None,
            (Some(own), _) => match own.solved(session) {
                Ok(now) => Some(Scene { now, before: now, numbers: &self.numbers }),
                Err(cause) => return Ok(self.marked(step, Verdict::Wrong, unsolvable(cause), String::new())),
            },
            (None, _) => Some(
                self.scene(index, session)
                    .map_err(|cause| format!("Step {} cannot be marked: {cause}.", index + 1))?,
            ),
        };
        let key = self.key(index, scene);
        let (verdict, remark) = match (step.ask, answer, scene) {
            (Some(Ask::Text), Answer::Typed(_), _) if !answer.is_blank() => (Verdict::Noted, String::new()),
            (_, Answer::Chosen(option), _)
                if step.is_choice() && (1..=step.options.len()).contains(option) =>
            {
                (step.right.map_or(Verdict::Noted, |right| right_if(right == *option)), String::new())
            }
            (Some(Ask::Number | Ask::Prediction), Answer::Typed(text), _) if !step.is_choice() => {
                judge_number(step, text, &key, scene)
            }
            (Some(Ask::Plan), Answer::Rates(rates), Some(scene)) => judge_plan(step, rates, scene, session),
            (Some(Ask::Change), Answer::Edits(_), Some(scene)) if own.is_some() => {
                (right_if(step.checks.iter().all(|check| check.holds(scene, scene.now))), String::new())
            }
            (Some(Ask::Change), Answer::Edits(edits), Some(scene)) => {
                self.judge_change(index, edits, scene, session)
            }
            _ => (Verdict::Unreadable, "Give an answer first.".into()),
        };
        Ok(self.marked(step, verdict, remark, key.text()))
    }

    fn key(&self, index: usize, scene: Option<Scene>) -> Key {
        let step = &self.lesson.steps[index];
        let fixed = step.fixed_number().and_then(|amount| amount.value(&self.numbers).ok());
        Key {
            value: fixed.or_else(|| step.answer.as_ref()?.of(scene?)),
            unit: step.unit_in(scene.map_or(&self.stages[index].after.project, |scene| scene.now.0)),
            tolerance: step.tolerance.unwrap_or(NUMBER_TOLERANCE),
        }
    }

    fn marked(&self, step: &Step, verdict: Verdict, remark: String, key: String) -> Mark {
        let is_for_trying = step.ask == Some(Ask::Prediction)
            && step.tolerance.is_none()
            && !(step.right.is_some() && self.lesson.assignment);
        let points = match verdict {
            Verdict::Noted if step.ask == Some(Ask::Text) => None,
            Verdict::Right | Verdict::Noted => Some(step.worth()),
            Verdict::Wrong if is_for_trying => Some(step.worth()),
            Verdict::Wrong | Verdict::Unreadable => Some(0.0),
        };
        Mark { verdict, points, remark, key }
    }

    fn judge_change(
        &self,
        index: usize,
        edits: &[Edit],
        meant: Scene,
        session: &mut Session,
    ) -> (Verdict, String) {
        let Ok(changed) = self.problem(index, edits).map(|project| LazyProblem::new(project, &self.lesson))
        else {
            return (Verdict::Unreadable, "These changes do not fit the problem.".into());
        };
        match changed.solved(session) {
            Ok(now) => {
                let mut checks = self.lesson.steps[index].checks.iter();
                (right_if(checks.all(|check| check.holds(Scene { now, ..meant }, meant.now))), String::new())
            }
            Err(cause) => (Verdict::Wrong, unsolvable(cause)),
        }
    }

    /// An answer that earns a step's points, if the lesson knows one.
    pub fn model_answer(&self, index: usize, session: &mut Session) -> Result<Option<Answer>, String> {
        let after = &self.stage(index)?.after.project;
        let step = &self.lesson.steps[index];
        Ok(match step.ask {
            None | Some(Ask::Text) => None,
            _ if step.is_choice() => step.right.map(Answer::Chosen),
            Some(Ask::Change) => Some(self.changes(index, after)?.0),
            Some(Ask::Plan) => {
                let variables = self.scene(index, session)?.before.1.variables.iter();
                let rates = variables.filter(|found| !matches!(found.item, Item::BinaryVariable(_)));
                Some(Answer::Rates(rates.map(|found| (found.name.clone(), found.value)).collect()))
            }
            Some(_) if step.fixed_number().is_some() => Some(Answer::Typed(self.key(index, None).text())),
            Some(_) => Some(Answer::Typed(self.key(index, Some(self.scene(index, session)?)).text())),
        })
    }
}

fn unsolvable(cause: String) -> String {
    format!("The problem cannot be solved as it is: {cause}.")
}

/// The right number, if a step has one.
struct Key {
    value: Option<f64>,
    unit: String,
    tolerance: f64,
}

impl Key {
    /// With enough digits to pass its own tolerance.
    fn text(&self) -> String {
        let digits = (2.0 - self.tolerance.max(1e-13).log10().floor()).max(4.0) as usize;
        self.value.map(|value| with_unit(&number_to(value, digits), &self.unit)).unwrap_or_default()
    }
}

fn judge_number(step: &Step, text: &str, key: &Key, scene: Option<Scene>) -> (Verdict, String) {
    let given = match quantity::read(text, &key.unit) {
        Ok(given) => given,
        Err(advice) => return (Verdict::Unreadable, advice),
    };
    let Key { value: Some(right), tolerance, .. } = *key else {
        return (Verdict::Wrong, "The problem has no such number now.".into());
    };
    let fails = |scene: Scene| !step.checks.iter().all(|check| check.holds(scene, scene.now));
    let remark = match given {
        _ if scene.is_some_and(fails) => "Make the change first.",
        _ if is_near(given, right, tolerance) => return (Verdict::Right, String::new()),
        _ if is_near(-given, right, tolerance) => "Mind the sign.",
        _ if is_near(given, right, 5.0 * tolerance) => "It is close.",
        _ => "",
    };
    (Verdict::Wrong, remark.into())
}

fn judge_plan(
    step: &Step,
    rates: &BTreeMap<String, f64>,
    scene: Scene,
    session: &mut Session,
) -> (Verdict, String) {
    let (project, best) = scene.before;
    let management = &project.management;
    let continuous = management.flow_variables.len() + management.external_variables.len();
    let values =
        management.variables().take(continuous).map(|(_, name)| rates.get(name).copied().unwrap_or(0.0));
    let plan = match session.evaluate(project, &values.collect::<Vec<_>>(), &mut unobserved) {
        Ok(plan) => plan,
        Err(errors) => {
            return (Verdict::Unreadable, format!("The plan cannot be simulated: {}.", first_error(errors)));
        }
    };
    let is_broken = plan.constraints.iter().any(|result| result.state == ConstraintState::Broken);
    let (Some(own), Some(best), false) =
        (plan.objective, best.objective, is_broken || !plan.broken_bounds.is_empty())
    else {
        return (Verdict::Wrong, "The plan does not meet every limit.".into());
    };
    let behind = if management.objective.goal == Goal::Minimize { own - best } else { best - own };
    let tolerance = step.tolerance.unwrap_or(PLAN_TOLERANCE);
    if behind <= 0.0 || is_near(own, best, tolerance) {
        return (Verdict::Right, String::new());
    }
    (
        Verdict::Wrong,
        format!(
            "It meets every limit, but is not within {}% of the best plan.",
            number_to(100.0 * tolerance, 3)
        ),
    )
}
