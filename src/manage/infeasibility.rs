//! Why a problem has no plan, and what would give it one.

use std::ops::Range;

use super::assembly::Assembly;
use super::problem::Problem;
use super::results::Reading;
use super::{Conflict, Named, Relaxation};
use crate::lp::{self, Program, Sense};
use crate::model::{Item, Measure, Relation, name_some};

/// SLP has to weigh a miss of a locked constraint against others: it counts so many times as much.
const LOCKED_WEIGHT: f64 = 1e3;

/// The program with its constraints eased just enough to hold together.
pub(super) fn relaxed(program: &Program, weights: &[(usize, f64)], options: lp::Options) -> Option<Program> {
    let mut program = program.clone();
    for (row, rhs) in lp::least_relaxation(&program, weights, options)? {
        let row = &mut program.rows[row];
        // The margin keeps rounding from making it infeasible again.
        let margin = if row.sense == Sense::Equal { 0.0 } else { 1e-7 * (rhs - row.rhs) };
        row.rhs = rhs + margin;
    }
    Some(program)
}

pub(super) fn explain(
    problem: &Problem,
    assembly: &Assembly,
    is_linear: bool,
    options: lp::Options,
) -> Option<Conflict> {
    let candidates: Vec<usize> = (0..problem.constraints.len()).collect();
    let locked_conflict = conflict_of_locked(problem, &assembly.program, options);
    let is_locked = locked_conflict.is_some();
    let conflict = locked_conflict.or_else(|| lp::conflict(&assembly.program, &candidates, options))?;
    let named = |(item, name): (_, &str)| Named { item, name: name.to_owned() };
    let decisions: Vec<_> = problem.decisions().take(problem.continuous_count()).collect();
    let mut movable = weights(problem, &assembly.program);
    movable.retain(|&(row, _)| !problem.is_locked(row));
    let eased = if is_locked { None } else { relaxed(&assembly.program, &movable, options) };
    let eased_rows = eased.map(|program| program.rows).unwrap_or_default();
    let mut relaxation: Vec<_> = (problem.constraints.iter().zip(&assembly.program.rows).zip(eased_rows))
        .filter(|((_, row), eased)| eased.rhs != row.rhs)
        .map(|((constraint, row), eased)| Relaxation {
            item: constraint.item,
            name: constraint.name.to_owned(),
            from: constraint.bound,
            to: tidy(constraint.bound, eased.rhs - row.rhs, constraint.relation),
        })
        .collect();
    relaxation.dedup_by_key(|change| change.item);
    let mut wells = problem.wells().iter().zip(&assembly.program.columns);
    let has_dry_well =
        wells.any(|(well, column)| well.available && well.maximum > 0.0 && column.upper == 0.0);
    let rests_on_responses =
        conflict.rows.iter().any(|&row| !problem.constraints[row].state_terms.is_empty());
    Some(Conflict {
        constraints: (conflict.rows.iter().map(|&row| &problem.constraints[row]))
            .map(|constraint| named((constraint.item, constraint.name)))
            .collect(),
        maximums: conflict
            .upper_bounds
            .iter()
            .filter_map(|&column| decisions.get(column).copied())
            .map(named)
            .collect(),
        binary_choices: conflict.needs_binaries,
        relaxation,
        is_local: !is_linear && (rests_on_responses || has_dry_well),
        is_locked,
    })
}

/// None unless the locked constraints leave no plan, whatever becomes of the others.
fn conflict_of_locked(problem: &Problem, program: &Program, options: lp::Options) -> Option<lp::Conflict> {
    let locked: Vec<usize> = (0..problem.constraints.len()).filter(|&row| problem.is_locked(row)).collect();
    let mut program = (!locked.is_empty()).then(|| program.clone())?;
    for row in (0..problem.constraints.len()).filter(|&row| !problem.is_locked(row)) {
        (program.rows[row].terms, program.rows[row].rhs) = (Vec::new(), 0.0);
    }
    lp::conflict(&program, &locked, options)
}

impl Problem<'_> {
    fn is_locked(&self, row: usize) -> bool {
        let (limits, place) = (self.management.limits.len(), self.constraints[row].place);
        self.management.is_locked(place.checked_sub(limits).map_or(Item::Limit(place), Item::Sum))
    }
}

/// The sum of the rows' misses. Of a family, only the greatest counts.
pub(super) fn total_miss(families: &[Range<usize>], misses: impl Iterator<Item = (usize, f64)>) -> f64 {
    let (mut sum, mut greatest) = (0.0, vec![0.0; families.len()]);
    for (row, miss) in misses {
        let next = families.partition_point(|family| family.end <= row);
        match families.get(next).filter(|family| family.contains(&row)) {
            Some(_) => greatest[next] = miss.max(greatest[next]),
            None => sum += miss,
        }
    }
    greatest.iter().fold(sum, |sum, miss| sum + miss)
}

/// The conflict of a nonlinear problem, with the relaxation that lets in the plan of which these are the `readings`.
/// Unlike a linear program's, that one has been simulated. It is of no use if it breaks a locked constraint.
pub(super) fn as_simulated(problem: &Problem, explained: Option<Conflict>, readings: &[Reading]) -> Conflict {
    let broken = problem.constraints.iter().zip(readings).filter(|(_, reading)| reading.is_broken());
    let mut relaxation: Vec<Relaxation> = broken
        .filter_map(|(constraint, reading)| {
            let (from, name) = (constraint.bound, constraint.name.to_owned());
            let to = tidy(from, reading.value? - from, constraint.relation);
            Some(Relaxation { item: constraint.item, name, from, to })
        })
        .collect();
    // An area's bound goes as far as its worst member needs.
    relaxation.dedup_by(|later, first| {
        let is_same = later.item == first.item;
        if is_same && (later.to - later.from).abs() > (first.to - first.from).abs() {
            first.to = later.to;
        }
        is_same
    });
    let missed = relaxation.iter().map(|change| Named { item: change.item, name: change.name.clone() });
    let conflict = explained.unwrap_or_else(|| Conflict {
        constraints: missed.collect(),
        is_local: true,
        ..Conflict::default()
    });
    let breaks_lock = (0..readings.len()).any(|row| readings[row].is_broken() && problem.is_locked(row));
    if breaks_lock || conflict.is_locked { conflict } else { Conflict { relaxation, ..conflict } }
}

impl Conflict {
    pub(super) fn summary(&self) -> String {
        let list = |entries: &[Named]| name_some(entries.iter().map(|entry| &entry.name));
        let mut text = match self.constraints.len() {
            0 => "No plan meets the bounds on the variables".to_owned(),
            1 => format!("No plan meets {}", list(&self.constraints)),
            _ => format!("No plan meets {} together", list(&self.constraints)),
        };
        if !self.maximums.is_empty() {
            text += &format!(" within the maximum of {}", list(&self.maximums));
        }
        if self.binary_choices {
            text += ", since each site is built whole or not at all";
        }
        if self.is_locked {
            text += match self.constraints.len() {
                1 => ". It is locked, and no change to other bounds would help: unlock it",
                _ => ". They are locked, and no change to other bounds would help: unlock one",
            };
        }
        if self.is_local {
            text += ". This verdict is local: the aquifer does not respond linearly, so a plan may exist far from \
                     those that were tried";
        }
        text + "."
    }
}

/// What a unit of change to each constraint costs. A foot of head costs the same in every head limit, and a unit
/// of flow in every stream limit; between these kinds and sums, a change is measured by what the wells can do.
pub(super) fn weights(problem: &Problem, program: &Program) -> Vec<(usize, f64)> {
    let span = |row: &lp::Row| {
        let reach = |&(column, coefficient): &(usize, f64)| coefficient.abs() * program.columns[column].upper;
        row.terms.iter().map(reach).filter(|reach| reach.is_finite()).sum::<f64>().max(row.rhs.abs())
    };
    let limits = &problem.management.limits;
    let limit_rows = problem.constraints.partition_point(|constraint| constraint.place < limits.len());
    let measure = |row: usize| &limits[problem.constraints[row].place].measure;
    let in_stream = |row: usize| measure(row).is_flow();
    let to_common_unit = |row: usize| match *measure(row) {
        Measure::Gradient { distance, .. } => distance,
        _ => 1.0,
    };
    let [head_span, stream_span] = [false, true].map(|stream| {
        let rows = (0..limit_rows).filter(|&row| in_stream(row) == stream);
        rows.map(|row| span(&program.rows[row]) * to_common_unit(row)).fold(0.0, f64::max)
    });
    let scale = |row: usize| match row < limit_rows {
        true if in_stream(row) => stream_span,
        true => head_span / to_common_unit(row),
        false => span(&program.rows[row]),
    };
    let weight = |row: usize| {
        let scale = scale(program.family_of(row).start);
        (if problem.is_locked(row) { LOCKED_WEIGHT } else { 1.0 }) / if scale > 0.0 { scale } else { 1.0 }
    };
    (0..problem.constraints.len()).map(|row| (row, weight(row))).collect()
}

/// `bound + change`, eased a little further to a number that a person would type.
fn tidy(bound: f64, change: f64, relation: Relation) -> f64 {
    if relation == Relation::Equal {
        return bound + change;
    }
    // A whole number, such as a count of wells, stays whole.
    let whole = (bound + change).round();
    if (whole - (bound + change)).abs() <= 2e-7 * change.abs() {
        return whole;
    }
    round_outwards(bound, change, 4)
}

/// `from + change`, taken further to where the change ends in its first so many `digits`.
pub(super) fn round_outwards(from: f64, change: f64, digits: u8) -> f64 {
    let exponent = change.abs().log10().floor() + 1.0 - f64::from(digits);
    let units = (from + change) / 10f64.powf(exponent);
    let units = if change > 0.0 { units.ceil() } else { units.floor() };
    format!("{units}e{exponent}").parse().unwrap_or(from + change)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn eased_bounds_round_outwards() {
        assert_eq!(tidy(50.0, 1.234_567, Relation::AtMost), 51.235);
        assert_eq!(tidy(0.005, -0.000_123_41, Relation::AtLeast), 0.004_876_5);
        assert_eq!(tidy(3.0, 1.000_000_1, Relation::AtMost), 4.0);
    }
}
