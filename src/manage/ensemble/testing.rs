//! Simulates one plan in every realization, and counts where it holds.

use std::ops::Range;
use std::sync::Arc;

use super::influence::Inputs;
use super::{Assessment, ConstraintChance, FreshTest, Outcome, RealizationResult, Study};
use crate::manage::problem::Constraint;
use crate::manage::results::Reading;
use crate::manage::solver::staged;
use crate::manage::{ConstraintState, Observer, Solution, Stage};

/// With up to so many wells, a linear realization's responses cost little more than one plan, and serve every other.
const FEW_WELLS: usize = 16;
/// The normal deviate of 95% confidence.
const DEVIATE: f64 = 1.959_963_984_540_054;

/// The realizations that a plan was found for, each with the rows of the problem that bind in it.
pub(super) type Tuning = Vec<(usize, Vec<usize>)>;

/// One plan in one realization.
struct Verdict {
    outcome: Arc<Outcome>,
    states: Vec<Option<f64>>,
    readings: Vec<Reading>,
    /// The optimizer found that it meets every limit, which a slightly different rounding must not undo.
    is_confirmed: bool,
}

impl Verdict {
    fn meets(&self, mut rows: Range<usize>) -> bool {
        self.is_confirmed || rows.all(|row| !self.readings[row].is_broken())
    }

    fn holds(&self) -> bool {
        self.outcome.trouble.is_none() && self.meets(0..self.readings.len())
    }
}

impl Study<'_, '_, '_> {
    fn verdicts(
        &mut self,
        realizations: Range<usize>,
        decisions: &[f64],
        observer: Observer,
    ) -> Option<Vec<Verdict>> {
        let (problem, realizations) = (self.problem, &realizations.collect::<Vec<_>>());
        let rates = &decisions[..problem.wells().len()];
        let wants_responses = self.project.is_linear() && (self.has_many_plans || rates.len() <= FEW_WELLS);
        let progress = &mut staged(observer, Stage::Checking);
        let verdict = |outcome: Arc<Outcome>| {
            let padded = |values: Vec<f64>| {
                let mut values: Vec<_> = values.into_iter().map(Some).collect();
                values.resize(problem.observations.len(), None);
                values
            };
            let (states, datums) = (padded(outcome.states_at(rates)), padded(outcome.datums.clone()));
            let read = |constraint: &Constraint| {
                let terms = constraint.decision_terms.iter();
                let mut effect: f64 =
                    terms.map(|&(decision, weight)| (weight * decisions[decision]).abs()).sum();
                for &(state, weight) in &constraint.state_terms {
                    let parts =
                        outcome.columns.iter().zip(rates).map(|(column, rate)| (column[state] * rate).abs());
                    effect += weight.abs() * parts.sum::<f64>();
                }
                Reading::new(constraint, decisions, &states, &datums, effect)
            };
            let readings = problem.constraints.iter().map(read).collect();
            Verdict { outcome, states, readings, is_confirmed: false }
        };
        Some(
            self.supply
                .outcomes(realizations, rates, wants_responses, progress)?
                .into_iter()
                .map(verdict)
                .collect(),
        )
    }

    /// The plan of `solution` in as many realizations again. None if they come from a table, or it was cancelled.
    pub(super) fn test_afresh(&mut self, solution: &Solution, observer: Observer) -> Option<FreshTest> {
        let fresh = Some(self.count..2 * self.count).filter(|_| self.realizations().are_drawn())?;
        let verdicts = self.verdicts(fresh, &decisions(solution), observer)?;
        let failed = (self.count..).zip(&verdicts).filter(|(_, verdict)| verdict.outcome.trouble.is_some());
        let failed = failed.map(|(realization, _)| self.realizations().name(realization)).collect();
        Some(FreshTest { failed, ..tally(&verdicts) })
    }

    /// How the plan of `solution`, whose areas are folded, fares in the sample. None if that was cancelled.
    pub(super) fn assess(
        &mut self,
        solution: &Solution,
        tuning: &Tuning,
        observer: Observer,
    ) -> Option<Assessment> {
        let (problem, decisions) = (self.problem, decisions(solution));
        let mut verdicts = self.verdicts(0..self.count, &decisions, observer)?;
        let is_met = |result: &crate::manage::ConstraintResult| {
            result.state != ConstraintState::Broken && result.simulated.is_some()
        };
        let is_confirmed = solution.constraints.iter().all(is_met);
        let groups = problem.groups(problem.constraints.len());
        let energy = solution.energy.iter().map(|well| well.cost).sum();
        let energy = problem.management.objective.as_loss(energy);
        let mut realizations: Vec<RealizationResult> = (verdicts.iter().enumerate())
            .map(|(realization, Verdict { outcome, states, .. })| RealizationResult {
                name: self.realizations().name(realization),
                holds: false,
                binding: Vec::new(),
                objective: outcome
                    .trouble
                    .is_none()
                    .then(|| problem.linear_objective(&decisions, states) + energy),
                failure: outcome.trouble.clone(),
            })
            .collect();
        for (realization, rows) in tuning {
            verdicts[*realization].is_confirmed = is_confirmed;
            let binding = &mut realizations[*realization].binding;
            binding.extend(rows.iter().map(|&row| groups.partition_point(|group| group.end <= row)));
            binding.dedup();
        }
        realizations.iter_mut().zip(&verdicts).for_each(|(result, verdict)| result.holds = verdict.holds());

        let simulated: Vec<usize> =
            (0..self.count).filter(|&own| realizations[own].failure.is_none()).collect();
        let rows: Vec<_> = simulated.iter().map(|&own| self.supply.store.inputs()[own].clone()).collect();
        let inputs = Inputs::new(self.realizations().input_names(), &rows);
        let chance = |(place, group): (usize, &Range<usize>)| {
            let Constraint { item, name, .. } = problem.constraints[group.start];
            let worst = |verdict: &Verdict| {
                verdict.readings[group.clone()].iter().min_by(|a, b| a.slack().total_cmp(&b.slack()))?.value
            };
            let values: Vec<_> = verdicts.iter().map(worst).collect();
            let reliability = share(&verdicts, &|verdict| verdict.meets(group.clone()));
            let members = group.clone().filter(|_| problem.families.contains(group));
            let binds =
                solution.constraints.get(place).is_some_and(|own| own.state != ConstraintState::Slack);
            let results = simulated.iter().map(|&own| values[own].unwrap_or(0.0)).collect();
            ConstraintChance {
                item,
                name: name.to_owned(),
                reliability,
                members: members
                    .map(|row| share(&verdicts, &|verdict| verdict.meets(row..row + 1)))
                    .collect(),
                influences: if binds || reliability < 1.0 { inputs.influences(results) } else { Vec::new() },
                values,
            }
        };
        let constraints = groups.iter().enumerate().map(chance).collect();
        // A value that rises by so much is worth what a bound that falls by as much is.
        let prices = solution.row_prices();
        let best_objective = |&own: &usize| {
            let worth = verdicts[own]
                .readings
                .iter()
                .zip(&prices)
                .map(|(row, price)| price * row.value.unwrap_or(0.0));
            realizations[own].objective.unwrap_or(0.0) - worth.sum::<f64>()
        };
        Some(Assessment {
            asked: None,
            reliability: share(&verdicts, &Verdict::holds),
            influences: inputs.influences(simulated.iter().map(best_objective).collect()),
            realizations,
            constraints,
            fresh: (tuning.is_empty() && self.realizations().are_drawn()).then(|| tally(&verdicts)),
        })
    }
}

pub(super) fn decisions(solution: &Solution) -> Vec<f64> {
    solution.variables.iter().map(|variable| variable.value).collect()
}

fn tally(verdicts: &[Verdict]) -> FreshTest {
    let (count, reliability) = (verdicts.len(), share(verdicts, &Verdict::holds));
    FreshTest { count, reliability, interval: wilson_interval(reliability, count), failed: Vec::new() }
}

fn share(verdicts: &[Verdict], counts: &dyn Fn(&Verdict) -> bool) -> f64 {
    verdicts.iter().filter(|verdict| counts(verdict)).count() as f64 / verdicts.len() as f64
}

/// Unlike the usual interval, it stays honest at a share of 0 or 1.
fn wilson_interval(share: f64, count: usize) -> [f64; 2] {
    let weight = DEVIATE * DEVIATE / count as f64;
    let spread = (weight * share * (1.0 - share) + weight * weight / 4.0).sqrt();
    let [low, high] = [-spread, spread].map(|side| (share + weight / 2.0 + side) / (1.0 + weight));
    [low.clamp(0.0, share), high.clamp(share, 1.0)]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_interval_is_wilsons() {
        let rounded = |share, count| wilson_interval(share, count).map(|end| (1e4 * end).round());
        assert_eq!([rounded(0.9, 100), rounded(1.0, 20)], [[8256.0, 9448.0], [8389.0, 10_000.0]]);
    }
}
