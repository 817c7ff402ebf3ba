//! Limits over areas. The optimizer sees a plain limit for each member, and the caller one result for them all.

use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::problem::Problem;
use super::{ConstraintResult, ConstraintState, Iteration, Solution};
use crate::model::{Item, Limit, Measure, ResponseMatrix};

/// Where a limit over an area is tight.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AreaResult {
    /// Its place among the project's limits.
    pub limit: usize,
    /// How many [members](Measure::members) it has.
    pub member_count: usize,
    /// The member whose value is the limit's: the worst in the plan's simulation or, without a plan, at the base rates.
    pub worst: MemberResult,
    /// Those that bind or are broken.
    pub tight: Vec<MemberResult>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MemberResult {
    /// Its place among the limit's members.
    pub index: usize,
    pub measure: Measure,
    pub state: ConstraintState,
    /// The members' prices add up to the limit's.
    pub shadow_price: f64,
}

impl Solution {
    /// None unless the limit at this place is over an area, and was simulated.
    pub fn area(&self, limit: usize) -> Option<&AreaResult> {
        self.areas.iter().find(|area| area.limit == limit)
    }

    /// The shadow price of each row of [`Self::program`] that is a limit, a member of one, or a sum.
    pub fn row_prices(&self) -> Vec<f64> {
        let mut prices = Vec::new();
        for (index, result) in self.constraints.iter().enumerate() {
            let first = prices.len();
            match self.area(index) {
                Some(area) => {
                    prices.resize(first + area.member_count, 0.0);
                    area.tight.iter().for_each(|member| prices[first + member.index] = member.shadow_price);
                }
                None => prices.push(result.shadow_price),
            }
        }
        prices
    }
}

impl Problem<'_> {
    /// For a project that [`Project::written_out`](crate::model::Project::written_out) made, with the places of
    /// each area's members. Every member then stands for the item that it came from.
    pub fn with_families(mut self, families: Vec<Range<usize>>) -> Self {
        self.families = families;
        let limits = self.management.limits.len();
        for (index, group) in self.groups(limits).into_iter().enumerate() {
            self.constraints[group].iter_mut().for_each(|member| member.item = Item::Limit(index));
        }
        self
    }

    /// `count` entries that begin with the limits, in groups that the caller knows as one.
    pub fn groups(&self, count: usize) -> Vec<Range<usize>> {
        let (mut groups, mut families, mut next) = (Vec::new(), self.families.iter().peekable(), 0);
        while next < count {
            let group = families.next_if(|family| family.start == next).cloned().unwrap_or(next..next + 1);
            next = group.end;
            groups.push(group);
        }
        groups
    }

    /// The first of the group that has least room, or is dry: NaN.
    fn worst_of(&self, group: Range<usize>, value: &dyn Fn(usize) -> f64) -> usize {
        let Some(Limit { relation, bound, .. }) = self.management.limits.get(group.start) else {
            return group.start;
        };
        let (mut worst, mut least) = (group.start, f64::INFINITY);
        for member in group {
            let slack = relation.slack(value(member), *bound);
            if slack.is_nan() {
                return member;
            } else if slack < least {
                (worst, least) = (member, slack);
            }
        }
        worst
    }

    /// `values`, which begin with the limits', with only the worst of each area.
    fn worst_values(&self, values: &[f64]) -> Vec<f64> {
        self.groups(values.len())
            .into_iter()
            .map(|group| values[self.worst_of(group, &|row| values[row])])
            .collect()
    }

    pub fn folded_iteration(&self, iteration: &Iteration) -> Iteration {
        let (predicted, simulated) =
            (self.worst_values(&iteration.predicted), self.worst_values(&iteration.simulated));
        Iteration { predicted, simulated, ..iteration.clone() }
    }

    /// Gives each area one entry wherever its members have one each, except in the program.
    pub fn fold(&self, solution: &mut Solution) {
        if self.families.is_empty() {
            return;
        }
        let members = std::mem::take(&mut solution.constraints);
        let is_simulated = members.iter().any(|member| member.simulated.is_some());
        let level = |row: usize| match members.get(row) {
            Some(member) if is_simulated => member.simulated.unwrap_or(f64::NAN),
            Some(member) => member.value,
            None => solution.base_values.get(row).copied().unwrap_or(f64::NAN),
        };
        let limits = &self.management.limits;
        let worst: Vec<usize> =
            self.groups(limits.len()).into_iter().map(|group| self.worst_of(group, &level)).collect();
        for family in
            self.families.iter().filter(|_| !(members.is_empty() && solution.base_values.is_empty()))
        {
            let Item::Limit(limit) = self.constraints[family.start].item else { continue };
            let member = |row: usize| MemberResult {
                index: row - family.start,
                measure: limits[row].measure.clone(),
                state: members.get(row).map_or(ConstraintState::Slack, |result| result.state),
                shadow_price: members.get(row).map_or(0.0, |result| result.shadow_price),
            };
            let is_tight =
                |member: &MemberResult| member.state != ConstraintState::Slack || member.shadow_price != 0.0;
            let tight = family.clone().map(member).filter(is_tight).collect();
            solution.areas.push(AreaResult {
                limit,
                member_count: family.len(),
                worst: member(worst[limit]),
                tight,
            });
        }
        for (index, group) in self.groups(members.len()).into_iter().enumerate() {
            let own = &members[group.clone()];
            let states = [ConstraintState::Broken, ConstraintState::Binding];
            solution.constraints.push(ConstraintResult {
                value: members[self.worst_of(group.clone(), &|row| members[row].value)].value,
                state: (states.into_iter().find(|&state| own.iter().any(|member| member.state == state)))
                    .unwrap_or(ConstraintState::Slack),
                shadow_price: own.iter().fold(0.0, |sum, member| sum + member.shadow_price),
                ..members[worst.get(index).copied().unwrap_or(group.start)].clone()
            });
        }
        solution.base_values = self.worst_values(&solution.base_values);
        solution.iterations.iter_mut().for_each(|iteration| *iteration = self.folded_iteration(iteration));
        solution.member_response = solution.response.take();
        solution.response = solution.member_response.as_deref().map(|whole| {
            let rows = |values: &Vec<f64>| {
                worst
                    .iter()
                    .copied()
                    .chain(limits.len()..values.len())
                    .filter_map(|row| values.get(row).copied())
                    .collect()
            };
            Arc::new(ResponseMatrix {
                base_rates: whole.base_rates.clone(),
                base_values: rows(&whole.base_values),
                columns: whole.columns.iter().map(rows).collect(),
                datums: rows(&whole.datums),
            })
        });
    }
}
