//! What a teacher can choose from while making an assignment.

use gwm::lessons::{Amount, Ask, Check, Edit, Lesson, MethodWord, Parameter, Reading, StatusWord, Step};
use gwm::model::Project;

use crate::editor::Checked;
use crate::editor::parse::{self, Domain};

/// A new parameter runs this share to either side of the project's value.
const SPREAD: f64 = 0.1;
const USUAL_RELIABILITY: f64 = 0.9;

/// The numbers that can be given to each student anew, with their present values.
pub fn variable_numbers(project: &Project) -> Vec<Edit> {
    [Edit::all_of(&project.management), vec![Edit::Conductivity(Amount::Number(1.0))]].concat()
}

/// Every edit that a step can make.
pub fn edits(project: &Project) -> Vec<Edit> {
    let management = &project.management;
    let removals = management.variables().chain(management.constraints());
    let mut edits = variable_numbers(project);
    edits.extend([MethodWord::Linear, MethodWord::Sequential].map(Edit::Method));
    edits.extend(is_uncertain(project).then_some(Edit::Reliability(Amount::Number(USUAL_RELIABILITY))));
    edits.extend(removals.map(|(_, name)| Edit::Remove(vec![name.into()])));
    edits
}

pub fn readings(project: &Project) -> Vec<Reading> {
    let management = &project.management;
    let mut readings =
        vec![Reading::Objective, Reading::WellsInUse, Reading::BindingLimits, Reading::Iterations];
    readings.extend(management.variables().map(|(_, name)| Reading::Value(name.into())));
    for kind in [Reading::ShadowPrice, Reading::Bound] {
        readings.extend(management.constraints().map(|(_, name)| kind(name.into())));
    }
    if is_uncertain(project) {
        readings.extend([Reading::Reliability, Reading::FreshReliability]);
        readings.extend(management.constraints().map(|(_, name)| Reading::ReliabilityOf(name.into())));
    }
    readings.push(Reading::Number(Amount::Number(0.0)));
    readings
}

fn is_uncertain(project: &Project) -> bool {
    !project.uncertainty.is_empty() || project.management.reliability.is_some()
}

/// With a capital, as a list shows it.
pub fn title(label: &str) -> String {
    let mut letters = label.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

pub fn edit_title(edit: &Edit) -> String {
    match edit {
        Edit::Method(word) => format!("Method: {}", format!("{word:?}").to_lowercase()),
        _ => title(&edit.label()),
    }
}

/// A number, or the name of one of `parameters`.
pub fn amount(text: &str, parameters: &[Parameter]) -> Checked<Amount> {
    let name = text.trim().trim_matches(['{', '}']);
    match parameters.iter().find(|parameter| parameter.name == name) {
        Some(parameter) => Ok(Amount::Parameter(parameter.name.clone())),
        None => parse::number(text, Domain::Any).map(Amount::Number),
    }
}

pub fn amount_text(amount: &Amount) -> String {
    match amount {
        Amount::Number(value) => parse::number_text(*value),
        Amount::Parameter(name) => name.clone(),
    }
}

/// Lets the number that `edit` sets differ from student to student, around the value that it has there.
pub fn vary(draft: &mut Lesson, mut edit: Edit) {
    let name = edit.label().replace(" of ", " ").replace("factor on ", "").replace([' ', '{', '}'], "_");
    let Some(amount) = edit.amount_mut().filter(|_| draft.parameters.iter().all(|known| known.name != name))
    else {
        return;
    };
    let Amount::Number(value) = std::mem::replace(amount, Amount::Parameter(name.clone())) else { return };
    let reach = if value == 0.0 { 1.0 } else { SPREAD * value.abs() };
    let power = (reach / 20.0).log10().floor();
    let tidy = |number: f64| format!("{number:.11e}").parse().unwrap_or(number);
    let step = tidy(10f64.powf(power));
    let on_step = |number: f64| tidy((number / step).round() * step);
    let from = if value == 0.0 { 0.0 } else { on_step(value - reach) };
    draft.parameters.push(Parameter { name, from, to: on_step(value + reach), step });
    draft.setup.push(edit);
}

/// The number goes back to the project's own value.
pub fn stop_varying(draft: &mut Lesson, index: usize) {
    let parameter = Amount::Parameter(draft.parameters.remove(index).name);
    draft.setup.retain(|edit| edit.setting().is_none_or(|(_, amount)| *amount != parameter));
}

pub fn set_question(step: &mut Step, ask: Option<Ask>) {
    step.ask = ask;
    match ask {
        Some(Ask::Number | Ask::Prediction) => _ = step.answer.get_or_insert(Reading::Objective),
        Some(Ask::Choice) => step.right = step.right.or(Some(1)),
        Some(Ask::Change) if step.checks.is_empty() => {
            step.checks = vec![Check::Status(StatusWord::Optimal), Check::Matches(Reading::Objective, 0.01)];
        }
        _ => {}
    }
}

/// The draft without what was entered for other kinds of question, which it keeps in case the teacher goes back.
pub fn tidied(draft: &Lesson) -> Lesson {
    let tidy = |step: &Step| {
        let is = |ask| step.ask == Some(ask);
        let mut step = step.clone();
        let is_choice = is(Ask::Choice) || is(Ask::Prediction) && !step.options.is_empty();
        if !is_choice {
            (step.options, step.right) = (Vec::new(), None);
        }
        if is_choice || !(is(Ask::Number) || is(Ask::Prediction)) {
            (step.answer, step.unit) = (None, None);
            step.tolerance = step.tolerance.filter(|_| is(Ask::Plan));
        }
        if !is(Ask::Change) {
            (step.checks, step.may_change) = (Vec::new(), Vec::new());
        }
        if step.ask.is_none() {
            (step.task, step.done, step.hide, step.points) = (String::new(), String::new(), false, None);
        }
        step.solution.retain(|_| is(Ask::Number) || is(Ask::Prediction) || is(Ask::Change));
        step
    };
    Lesson { steps: draft.steps.iter().map(tidy).collect(), ..draft.clone() }
}

/// Browser storage holds a draft as this.
pub fn to_text(draft: &Lesson) -> String {
    serde_json::to_string(draft).unwrap_or_default()
}

pub fn from_text(text: &str) -> Option<Lesson> {
    serde_json::from_str(text).ok()
}
