//! Judges a plan that was made by hand.

use gwm::manage::{ConstraintState, Solution};
use gwm::model::Project;

use crate::wording::{self, Unit};

const MOST_NAMED: usize = 4;

/// The optimum's own value, if `typed` is that as the page shows it. Rounded, it would just miss its limits.
pub fn unrounded(typed: f64, best: Option<f64>, unit: &Unit) -> f64 {
    best.filter(|&best| unit.number(best).replace(',', "").parse() == Ok(unit.shown(typed))).unwrap_or(typed)
}

/// What is wrong with the plan; empty if nothing is.
pub fn faults(project: &Project, plan: &Solution) -> String {
    let broken = plan.constraints.iter().filter(|result| result.state == ConstraintState::Broken);
    let misses: Vec<String> = broken
        .map(|result| match result.simulated {
            Some(value) => {
                let miss = Unit::of(project, result.item).amount((value - result.bound).abs());
                format!("{} by {miss}", result.name)
            }
            None => format!("{} (dry)", result.name),
        })
        .collect();
    let misses: Vec<&str> = misses.iter().map(String::as_str).collect();
    let constraints =
        (!misses.is_empty()).then(|| format!("It breaks {}.", wording::list(&misses, MOST_NAMED)));
    let others =
        plan.message.iter().filter(|_| plan.objective.is_none()).chain(plan.broken_bounds.iter().take(2));
    constraints.into_iter().chain(others.cloned()).collect::<Vec<_>>().join(" ")
}
