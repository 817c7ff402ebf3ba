//! Gives wells a flow variable for each period.

use std::collections::HashSet;

use gwm::model::{FlowVariable, Item, ManagedWell, Management, Project, Term, Weighting};

use super::follow_schedules;
use crate::editor::Checked;
use crate::editor::bores::part_bores;
use crate::editor::names::LONGEST_NAME;

/// Gives the wells that have these flow variables a rate for each period in which they act. Variables keep their
/// places, and new ones go at the end. Any plan that was possible still is, and costs the same.
pub fn give_schedules(project: &mut Project, variables: &[usize]) {
    let before = project.clone();
    for well in project.management.wells() {
        if well.variables.iter().any(|variable| variables.contains(variable)) {
            well.variables.iter().for_each(|&variable| split_variable(project, &well, variable));
        }
    }
    for index in follow_schedules(&before, project).emptied.into_iter().rev() {
        project.management.sums.remove(index);
    }
}

/// Names for more variables of a well: `Q1.3`. A long name is cut before the number that ends it.
fn period_names(project: &Project, well: &ManagedWell, periods: &[usize]) -> Vec<String> {
    let taken: HashSet<String> =
        project.management.variables().map(|(_, name)| name.to_ascii_lowercase()).collect();
    let room = LONGEST_NAME - 1 - project.flow.periods.len().to_string().len();
    let words = well.name.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let attempt = |count: usize| {
        let end = if count == 1 { well.name[words.len()..].to_owned() } else { format!("_{count}") };
        let start = if count == 1 { words } else { &well.name };
        let stem: String =
            start.chars().take(room.saturating_sub(end.len())).chain(end.chars()).take(room).collect();
        periods.iter().map(|period| format!("{stem}.{}", period + 1)).collect::<Vec<_>>()
    };
    let is_free = |names: &Vec<String>| names.iter().all(|name| !taken.contains(&name.to_ascii_lowercase()));
    (1..=taken.len() + 1).map(attempt).find(is_free).unwrap_or_default()
}

/// Makes a variable that spans several periods one for each. A sum that counted it counts their mean over time.
pub fn split_variable(project: &mut Project, well: &ManagedWell, index: usize) {
    let whole = project.management.flow_variables[index].clone();
    let periods = &whole.periods;
    if periods.len() < 2 || periods.iter().any(|&period| period >= project.flow.periods.len()) {
        return;
    }
    let (names, duration) = (period_names(project, well, periods), project.flow.duration(periods));
    let share = |&period: &usize| match duration > 0.0 {
        true => project.flow.periods[period].length / duration,
        false => 1.0 / periods.len() as f64,
    };
    let shares: Vec<f64> = periods.iter().map(share).collect();
    let is_weighted = project.management.objective.weighting != Weighting::None;
    for (place, ((&period, name), share)) in periods.iter().zip(&names).zip(&shares).enumerate() {
        let cost = if is_weighted { whole.cost } else { whole.cost * share };
        let part = FlowVariable { name: name.clone(), periods: vec![period], cost, ..whole.clone() };
        let all = &mut project.management.flow_variables;
        if place == 0 {
            all[index] = part;
        } else {
            all.push(part);
            let copy = all.len() - 1;
            part_bores(project, copy);
        }
    }
    let Management { binary_variables, sums, .. } = &mut project.management;
    for members in binary_variables.iter_mut().map(|binary| &mut binary.members) {
        if let Some(place) = members.iter().position(|member| *member == whole.name) {
            members.remove(place);
            members.extend_from_slice(&names);
        }
    }
    for terms in sums.iter_mut().map(|sum| &mut sum.terms) {
        if let Some(place) = terms.iter().position(|term| term.variable == whole.name) {
            let coefficient = terms.remove(place).coefficient;
            for (name, share) in names.iter().zip(&shares) {
                terms.push(Term { variable: name.clone(), coefficient: coefficient * share });
            }
        }
    }
}

/// Lets a well run in a period in which it has no variable, like its variable `model`. Returns the new one.
pub fn add_period(project: &mut Project, well: &ManagedWell, model: usize, period: usize) -> usize {
    let name = period_names(project, well, &[period]).pop().unwrap_or_default();
    let Management { flow_variables, binary_variables, .. } = &mut project.management;
    let model = flow_variables[model].clone();
    for binary in binary_variables.iter_mut().filter(|binary| binary.members.contains(&model.name)) {
        binary.members.push(name.clone());
    }
    flow_variables.push(FlowVariable { name, periods: vec![period], ..model });
    let added = flow_variables.len() - 1;
    part_bores(project, added);
    added
}

/// Carries on into new periods each well that had a rate of its own for the last of `old_count`. Returns what it adds.
pub fn extend_schedules(project: &mut Project, old_count: usize) -> Vec<Item> {
    let mut added = Vec::new();
    for well in project.management.wells().iter().filter(|well| well.has_schedule()) {
        let last = well.variable_in(&project.management, old_count - 1);
        if let Some(last) = last.filter(|&last| project.management.flow_variables[last].periods.len() == 1) {
            for period in old_count..project.flow.periods.len() {
                if well.variable_in(&project.management, period).is_none() {
                    added.push(Item::FlowVariable(add_period(project, well, last, period)));
                }
            }
        }
    }
    added
}

/// The names of a well's variables once it is called `name`. They keep their endings if that leaves room.
pub fn renamed_variables(problem: &Management, well: &ManagedWell, name: &str) -> Checked<Vec<String>> {
    let variables = || well.variables.iter().map(|&index| &problem.flow_variables[index]);
    let kept = variables().map(|old| Some(format!("{name}{}", old.name.strip_prefix(&well.name)?)));
    let numbered = variables()
        .map(|old| format!("{name}.{}", old.periods.first().map_or(0, |first| first.saturating_add(1))));
    let longest = |names: &[String]| names.iter().map(String::len).max().unwrap_or(0);
    let gives_name = |names: &Vec<String>| {
        longest(names) <= LONGEST_NAME
            && gwm::model::common_name(&names.iter().map(String::as_str).collect::<Vec<_>>()) == name
    };
    let names = kept.collect::<Option<Vec<_>>>().filter(gives_name).unwrap_or_else(|| numbered.collect());
    match longest(&names) {
        _ if name.is_empty() => Err("A name is needed.".to_owned()),
        length if length > LONGEST_NAME => Err(format!(
            "GWM's files hold names of up to {LONGEST_NAME} characters, which leaves {} before the period's number.",
            (LONGEST_NAME + name.len()).saturating_sub(length)
        )),
        _ => Ok(names),
    }
}
