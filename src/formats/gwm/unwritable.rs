//! What a project may hold and GWM's files may not.

use std::collections::HashSet;

use super::names::LONGEST_NAME;
use super::{grids, periods};
use crate::model::{Diagnostic, Item, Management, Measure, Quantity, Subject, Tally};

/// GWM reads its numbers in single precision.
const LARGEST_NUMBER: f64 = f32::MAX as f64;
const LONGEST_PERIOD_LIST: usize = 10_000;

/// An error for each thing that GWM would refuse or misread.
pub fn unwritable(management: &Management) -> Vec<Diagnostic> {
    let items = || management.variables().chain(management.constraints());
    let (mut found, mut seen) = (Tally::default(), HashSet::new());
    for (item, name) in items() {
        // An area's members are given names that GWM takes.
        let is_renamed = matches!(item, Item::Limit(index) if management.limits[index].measure.is_area());
        let is_repeat =
            !is_renamed && constraint_file(management, item).is_some_and(|file| !seen.insert((file, name)));
        let repeat =
            is_repeat.then_some("is also the name of another constraint, which GWM refuses: rename one");
        for fault in [
            name_fault(name).filter(|_| !is_renamed),
            repeat,
            content_fault(management, item),
            grids::fault(management, item),
        ]
        .into_iter()
        .flatten()
        {
            found.add(fault, Diagnostic::error(format!("`{name}` {fault}")).about(Subject::Item(item)));
        }
    }
    let mut found = found.finish();
    found.extend(grids::order_fault(management).map(Diagnostic::error));
    if management.flow_variables.is_empty() && items().next().is_some() {
        found.push(Diagnostic::error(
            "GWM needs at least one managed well: add one, or remove the other variables and the constraints \
             to export the flow model alone",
        ));
    }
    found
}

/// The file that a constraint goes in, within which its name must be unique.
fn constraint_file(management: &Management, item: Item) -> Option<&'static str> {
    match item {
        Item::Limit(index) if management.limits[index].measure.reach().is_some() => Some("STRMCON"),
        Item::Limit(_) => Some("HEDCON"),
        Item::Sum(_) => Some("SUMCON"),
        _ => None,
    }
}

fn name_fault(name: &str) -> Option<&'static str> {
    let is_special = |character: char| character.is_control() || ",#&'\"".contains(character);
    if name.len() > LONGEST_NAME {
        Some("is too long for GWM, which holds 10 plain characters: shorten the name")
    } else if name.contains(char::is_whitespace) {
        Some("has a space, which ends a name in GWM's files: rename it")
    } else if name.is_empty() || name.starts_with(is_special) || name.contains([',', '\u{1a}', '\0']) {
        Some("is not a name that GWM can read: leave out commas, and start with a letter or digit")
    } else {
        None
    }
}

fn content_fault(management: &Management, item: Item) -> Option<&'static str> {
    if numbers(management, item).iter().any(|number| number.abs() > LARGEST_NUMBER) {
        return Some("has a number too large for GWM, which reads up to 3.4e38: make it smaller");
    }
    match item {
        Item::FlowVariable(index) => match management.flow_variables[index].bores.as_slice() {
            [only] if only.share != 1.0 => {
                Some("has one multi-node well, to which GWM gives all of its rate: make its share 1")
            }
            _ => period_fault(&management.flow_variables[index].periods),
        },
        Item::ExternalVariable(index) => period_fault(&management.external_variables[index].periods),
        Item::BinaryVariable(index) => (management.binary_variables[index].members.is_empty())
            .then_some("switches no variable, which GWM refuses: give it one, or remove it"),
        Item::StateVariable(index) => {
            let variable = &management.state_variables[index];
            let is_stream =
                matches!(variable.quantity, Quantity::Streamflow { .. } | Quantity::Leakage { .. });
            (is_stream && variable.name.contains('#'))
                .then_some("has a #, where GWM cuts its line short: rename it")
        }
        Item::Limit(index) => matches!(management.limits[index].measure, Measure::BoundaryDepletion { .. })
            .then_some(
                "is on rivers or drains, whose depletion can be put in GWM's terms only by a simulation",
            ),
        Item::Sum(index) => {
            let terms = &management.sums[index].terms;
            match terms.iter().map(|term| &term.variable).collect::<HashSet<_>>().len() {
                0 => Some("has no terms, which GWM refuses: give it one, or remove it"),
                different if different < terms.len() => {
                    Some("has a variable twice, which GWM refuses: keep one term")
                }
                _ => None,
            }
        }
    }
}

fn period_fault(list: &[usize]) -> Option<&'static str> {
    match periods::write(list).bytes().filter(|byte| !b"& \n".contains(byte)).count() {
        0 => Some("acts in no stress period, which GWM's files cannot say: give it one, or remove it"),
        LONGEST_PERIOD_LIST.. => {
            Some("has a list of stress periods too long for GWM: split the variable in two")
        }
        _ => None,
    }
}

fn numbers(management: &Management, item: Item) -> Vec<f64> {
    match item {
        Item::FlowVariable(index) => {
            let well = &management.flow_variables[index];
            vec![well.maximum, well.reference_rate, well.base_rate.unwrap_or(0.0), well.cost]
        }
        Item::ExternalVariable(index) => {
            vec![management.external_variables[index].maximum, management.external_variables[index].cost]
        }
        Item::BinaryVariable(index) => vec![management.binary_variables[index].cost],
        Item::StateVariable(index) => vec![management.state_variables[index].cost],
        Item::Limit(index) => vec![management.limits[index].bound],
        Item::Sum(index) => {
            let sum = &management.sums[index];
            sum.terms.iter().map(|term| term.coefficient).chain([sum.bound]).collect()
        }
    }
}
