//! Names that GWM can hold, and renaming. GWM compares names without regard to case.

use std::collections::{HashMap, HashSet};

use gwm::model::{Item, Management, Project};

use super::draft::Draft;
use super::{Checked, item_name};

pub(super) const LONGEST_NAME: usize = 10;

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
    unused(problem, stem(name), &format!(".{}", period + 1))
}

/// `name` without a period's suffix.
fn stem(name: &str) -> &str {
    name.rsplit_once('.').filter(|(_, end)| end.parse::<usize>().is_ok()).map_or(name, |(stem, _)| stem)
}

/// Whether [`for_period`] makes one of these from the other, or both from a third.
pub(super) fn are_copies(a: &str, b: &str) -> bool {
    let is_cut_from = |copy: &str, other: &str| {
        copy.len() == LONGEST_NAME && stem(copy) != copy && stem(other).starts_with(stem(copy))
    };
    stem(a) == stem(b) || is_cut_from(a, b) || is_cut_from(b, a)
}

/// As [`for_period`] for a name from [`numbered`], which needs no search unless it must be cut.
pub(super) fn fresh_for_period(problem: &Management, stem: &str, period: usize) -> String {
    let name = format!("{stem}.{}", period + 1);
    if name.len() <= LONGEST_NAME { name } else { for_period(problem, stem, period) }
}

/// `stem` and `suffix`, with the stem cut to fit and numbered if that name is taken.
pub(super) fn unused(problem: &Management, stem: &str, suffix: &str) -> String {
    let candidate = |attempt: usize| {
        let ending = if attempt == 1 { suffix.to_owned() } else { format!("_{attempt}{suffix}") };
        stem.chars().take(LONGEST_NAME.saturating_sub(ending.len())).chain(ending.chars()).collect::<String>()
    };
    (1..usize::MAX)
        .map(candidate)
        .find(|name| !all_names(problem).any(|other| other.eq_ignore_ascii_case(name)))
        .unwrap_or_default()
}

pub(super) fn check(name: &str) -> Checked {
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

fn name_mut(problem: &mut Management, item: Item) -> &mut String {
    match item {
        Item::FlowVariable(index) => &mut problem.flow_variables[index].name,
        Item::ExternalVariable(index) => &mut problem.external_variables[index].name,
        Item::BinaryVariable(index) => &mut problem.binary_variables[index].name,
        Item::StateVariable(index) => &mut problem.state_variables[index].name,
        Item::Limit(index) => &mut problem.limits[index].name,
        Item::Sum(index) => &mut problem.sums[index].name,
    }
}

/// Why each of the `wanted` names that cannot be had cannot. All are of variables, or all of constraints.
fn refusals(before: &Project, wanted: &[(Item, &str)], of_constraints: bool) -> HashMap<Item, String> {
    let kind = if of_constraints { "constraint" } else { "variable" };
    let clash = |name: &str| format!("Another {kind} is called {name}.");
    let (mut refused, mut claims) = (HashMap::new(), HashMap::new());
    for &(item, name) in wanted {
        match check(name) {
            Err(reason) => drop(refused.insert(item, reason)),
            Ok(()) if claims.contains_key(&name.to_ascii_lowercase()) => {
                drop(refused.insert(item, clash(name)))
            }
            Ok(()) => drop(claims.insert(name.to_ascii_lowercase(), (item, name))),
        }
    }
    let leaving: HashSet<Item> = claims.values().map(|&(item, _)| item).collect();
    let problem = &before.management;
    let mut kept: Vec<&str> = (problem.variables().chain(problem.constraints()))
        .filter(|(item, _)| is_constraint(*item) == of_constraints && !leaving.contains(item))
        .map(|(_, name)| name)
        .collect();
    // An item whose claim fails keeps its name, which may defeat another claim.
    while let Some(name) = kept.pop() {
        if let Some((item, claimed)) = claims.remove(&name.to_ascii_lowercase()) {
            refused.insert(item, clash(claimed));
            kept.extend(item_name(before, item));
        }
    }
    refused
}

impl Draft {
    /// Renames items at one stroke, so that they can trade names, and returns why not for those that it cannot.
    /// The names of items that `before` lacks stand in nobody's way. Sums and binary variables follow the items,
    /// unless `whole_rows` only come in another order.
    pub(super) fn rename_all(
        &mut self,
        wanted: &[(Item, &str)],
        before: &Project,
        whole_rows: bool,
    ) -> HashMap<Item, String> {
        let mut wanted = wanted.to_vec();
        wanted.retain(|&(item, name)| item_name(before, item) != Some(name));
        let Some(of_constraints) = wanted.first().map(|&(item, _)| is_constraint(item)) else {
            return HashMap::new();
        };
        let refused = refusals(before, &wanted, of_constraints);
        wanted.retain(|(item, _)| !refused.contains_key(item));
        let owners: HashMap<String, Item> =
            wanted.iter().map(|&(item, name)| (name.to_ascii_lowercase(), item)).collect();
        for &(item, name) in &wanted {
            name.clone_into(name_mut(self.problem(), item));
        }
        let displaced = self.items_where(|item| {
            let owner =
                item_name(&self.project, item).and_then(|name| owners.get(&name.to_ascii_lowercase()));
            item_name(before, item).is_none() && owner.is_some_and(|&owner| owner != item)
        });
        for item in displaced {
            let prefix =
                name_mut(self.problem(), item).replace(|letter: char| !letter.is_ascii_alphabetic(), "");
            *name_mut(self.problem(), item) = numbered(self.problem(), &prefix);
        }
        let new_names: HashMap<&str, &str> =
            wanted.iter().filter_map(|&(item, name)| Some((item_name(before, item)?, name))).collect();
        let is_reordering = whole_rows && new_names.values().all(|name| new_names.contains_key(name));
        if !of_constraints && !is_reordering {
            let problem = self.problem();
            let members = problem.binary_variables.iter_mut().flat_map(|binary| &mut binary.members);
            let terms = problem.sums.iter_mut().flat_map(|sum| &mut sum.terms).map(|term| &mut term.variable);
            for mention in members.chain(terms) {
                if let Some(&name) = new_names.get(mention.as_str()) {
                    name.clone_into(mention);
                }
            }
        }
        refused
    }
}
