//! Names that GWM can hold, and renaming. GWM compares names without regard to case.

use super::draft::Draft;
use super::{Checked, item_name};
use crate::model::{Item, Management};

const LONGEST_NAME: usize = 10;

pub(super) fn is_constraint(item: Item) -> bool {
    matches!(item, Item::Limit(_) | Item::Sum(_))
}

fn all_names(problem: &Management) -> impl Iterator<Item = &str> {
    problem.variables().chain(problem.constraints()).map(|(_, name)| name)
}

/// The constraint, or else the variable, called `name`.
pub(super) fn find(problem: &Management, name: &str, constraint: bool) -> Option<Item> {
    let is_it = |(item, other): (Item, &str)| other.eq_ignore_ascii_case(name).then_some(item);
    if constraint { problem.constraints().find_map(is_it) } else { problem.variables().find_map(is_it) }
}

/// `prefix` and the next number after those in use, with or without a period's suffix.
pub(super) fn numbered(problem: &Management, prefix: &str) -> String {
    let number = |name: &str| {
        let (start, rest) = name.split_at_checked(prefix.len())?;
        rest.split('.').next().filter(|_| start.eq_ignore_ascii_case(prefix))?.parse::<u32>().ok()
    };
    let next = u64::from(all_names(problem).filter_map(number).max().unwrap_or(0)) + 1;
    let name = format!("{prefix}{next}");
    if name.len() <= LONGEST_NAME { name } else { unused(problem, prefix, "1") }
}

/// `Q1.3` for the copy of `Q1` or `Q1.1` in the third period.
pub(super) fn for_period(problem: &Management, name: &str, period: usize) -> String {
    let stem =
        name.rsplit_once('.').filter(|(_, end)| end.parse::<usize>().is_ok()).map_or(name, |(stem, _)| stem);
    unused(problem, stem, &format!(".{}", period + 1))
}

/// As [`for_period`] for a name from [`numbered`], which needs no search unless it must be cut.
pub(super) fn fresh_for_period(problem: &Management, stem: &str, period: usize) -> String {
    let name = format!("{stem}.{}", period + 1);
    if name.len() <= LONGEST_NAME { name } else { for_period(problem, stem, period) }
}

/// `stem` and `suffix`, with the stem cut to fit and numbered if that name is taken.
fn unused(problem: &Management, stem: &str, suffix: &str) -> String {
    let candidate = |attempt: usize| {
        let ending = if attempt == 1 { suffix.to_owned() } else { format!("_{attempt}{suffix}") };
        stem.chars().take(LONGEST_NAME.saturating_sub(ending.len())).chain(ending.chars()).collect::<String>()
    };
    (1..usize::MAX)
        .map(candidate)
        .find(|name| !all_names(problem).any(|other| other.eq_ignore_ascii_case(name)))
        .unwrap_or_default()
}

fn check(name: &str) -> Checked {
    let is_usable = |letter: char| letter.is_ascii_graphic() && !",'\"#&".contains(letter);
    match name.chars().find(|&letter| !is_usable(letter)) {
        _ if name.is_empty() => Err("A name is needed.".to_owned()),
        Some(' ') => Err("GWM's files cannot hold a name with a space.".to_owned()),
        Some(letter) => Err(format!("GWM's files cannot hold a name with “{letter}”.")),
        None if name.len() > LONGEST_NAME => Err(format!(
            "GWM's files hold names of up to {LONGEST_NAME} characters; this has {}.",
            name.len()
        )),
        None => Ok(()),
    }
}

impl Draft {
    /// Renames an item, also in the sums and binary variables that refer to it.
    pub(super) fn rename(&mut self, item: Item, name: &str) -> Checked {
        let old = item_name(&self.project, item).unwrap_or_default().to_owned();
        if old == name {
            return Ok(());
        }
        check(name)?;
        let problem = self.problem();
        if find(problem, name, is_constraint(item)).is_some_and(|other| other != item) {
            let kind = if is_constraint(item) { "constraint" } else { "variable" };
            return Err(format!("Another {kind} is called {name}."));
        }
        *match item {
            Item::FlowVariable(index) => &mut problem.flow_variables[index].name,
            Item::ExternalVariable(index) => &mut problem.external_variables[index].name,
            Item::BinaryVariable(index) => &mut problem.binary_variables[index].name,
            Item::StateVariable(index) => &mut problem.state_variables[index].name,
            Item::Limit(index) => &mut problem.limits[index].name,
            Item::Sum(index) => &mut problem.sums[index].name,
        } = name.to_owned();
        if !is_constraint(item) {
            let members = problem.binary_variables.iter_mut().flat_map(|binary| &mut binary.members);
            let terms = problem.sums.iter_mut().flat_map(|sum| &mut sum.terms).map(|term| &mut term.variable);
            for mention in members.chain(terms).filter(|mention| **mention == old) {
                name.clone_into(mention);
            }
        }
        Ok(())
    }
}
