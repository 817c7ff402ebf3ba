//! Constraints in GWM's terms, and the tables of their status.

use std::collections::{HashMap, HashSet};

use super::{Footing, Report};
use crate::formats::gwm::conventions::{limit_kind, limit_order, state_kind, state_order, state_per_unit};
use crate::manage::{ConstraintResult, ConstraintState, Solution};
use crate::model::{Item, Project, Relation};
use crate::reports::printing::{put, scientific};

/// A constraint, and how its own value becomes GWM's: `reference + scale * value`.
pub struct Stated<'a> {
    pub item: Item,
    /// Its place among the limits and then the sums.
    pub index: usize,
    pub kind: &'static str,
    pub name: &'a str,
    pub relation: Relation,
    pub bound: f64,
    pub scale: f64,
    pub reference: f64,
    /// A sum of binary variables alone, which has no price or range.
    pub is_binary: bool,
}

impl Stated<'_> {
    pub fn slack(&self, value: f64) -> f64 {
        self.relation.slack(value, self.bound) * self.scale.abs()
    }

    fn is_tight(&self, result: &ConstraintResult) -> bool {
        result.state == ConstraintState::Binding
            || result.shadow_price != 0.0
            || self.slack(result.value) == 0.0
    }
}

pub fn stated<'a>(project: &'a Project, solution: &Solution, footing: &Footing) -> Vec<Stated<'a>> {
    let management = &project.management;
    let limits = limit_order(management).into_iter().map(|index| {
        let limit = &management.limits[index];
        let measure = solution.area(index).map_or(&limit.measure, |area| &area.worst.measure);
        Stated {
            item: Item::Limit(index),
            index,
            kind: limit_kind(&limit.measure).1,
            name: &limit.name,
            relation: limit.relation,
            bound: limit.bound,
            scale: state_per_unit(measure),
            reference: footing.references[index],
            is_binary: false,
        }
    });
    let binaries: HashSet<&String> = management.binary_variables.iter().map(|binary| &binary.name).collect();
    let sums = management.sums.iter().enumerate().map(|(index, sum)| Stated {
        item: Item::Sum(index),
        index: management.limits.len() + index,
        kind: "Summation",
        name: &sum.name,
        relation: sum.relation,
        bound: sum.bound,
        scale: 1.0,
        reference: 0.0,
        is_binary: sum.terms.iter().all(|term| binaries.contains(&term.variable)),
    });
    limits.chain(sums).collect()
}

pub fn symbol(relation: Relation) -> char {
    match relation {
        Relation::AtMost => '<',
        Relation::AtLeast => '>',
        Relation::Equal => '=',
    }
}

/// A cell that is dry leaves a figure without a value.
fn figure(value: f64, decimals: usize) -> String {
    if value.is_nan() { "Dry".to_owned() } else { scientific(value, decimals) }
}

impl Report<'_> {
    /// State variables and constraints at the first base rates, other variables being 0.
    pub(super) fn first_base_status(&mut self) {
        let management = self.management;
        let Some((limits, states)) = self.solution.base_values.split_at_checked(management.limits.len())
        else {
            return;
        };
        let wells = management.flow_variables.iter();
        let values: HashMap<&String, f64> = (wells
            .map(|well| (&well.name, well.base_rate.unwrap_or(well.reference_rate))))
        .chain(management.state_variables.iter().map(|state| &state.name).zip(states.iter().copied()))
        .collect();
        let sums = management.sums.iter().map(|sum| {
            sum.terms
                .iter()
                .filter_map(|term| Some(term.coefficient * values.get(&term.variable)?))
                .sum::<f64>()
        });
        self.state_status(states, "");
        self.base_status(&limits.iter().copied().chain(sums).collect::<Vec<_>>());
    }

    /// `values` follow the limits and then the sums.
    pub(super) fn base_status(&mut self, values: &[f64]) {
        self.status_table("", |stated| {
            let value = *values.get(stated.index)?;
            let rounding = 1e-12 * (stated.bound * stated.scale).abs();
            Some((value, if stated.slack(value) >= -rounding { "Satisfied" } else { "Not Met" }))
        });
    }

    fn status_table(&mut self, subtitle: &str, judge: impl Fn(&Stated) -> Option<(f64, &'static str)>) {
        put!(self.text, "      Status of Simulation-Based Constraints{subtitle}");
        put!(self.text, "      Constraint Type        Name       Status   Distance To RHS");
        put!(self.text, "      ---------------        ----       ------   ---------------");
        for stated @ Stated { kind, name, .. } in self.constraints {
            if let Some((value, status)) = judge(stated) {
                put!(
                    self.text,
                    "      {kind:<22} {name:<10} {status:<12} {:>11}",
                    figure(stated.slack(value).abs(), 4)
                );
            }
        }
        put!(self.text);
    }

    fn state_status(&mut self, values: &[f64], subtitle: &str) {
        if values.is_empty() {
            return;
        }
        put!(self.text, "      Status of State Variable Values{subtitle}");
        put!(self.text, "      State Variable Type    Name        Computed Value");
        put!(self.text, "      -------------------    ----        --------------");
        for index in state_order(self.management) {
            let state = &self.management.state_variables[index];
            let kind = state_kind(&state.quantity).1;
            put!(self.text, "      {kind:<22} {:<10} {:>14}", state.name, figure(values[index], 7));
        }
        put!(self.text);
    }

    pub(super) fn binding_constraints(&mut self) {
        put!(self.text, "\n       BINDING CONSTRAINTS");
        put!(self.text, "Constraint Type        Name     Status      Shadow Price");
        put!(self.text, "---------------        ----     ------      ------------");
        let mut line = |kind: &str, name: &str, price: Option<f64>| {
            let price = price.map_or("Not Available".to_owned(), |price| scientific(price, 4));
            put!(self.text, "{kind:<22} {name:<8} Binding    {price:>12}");
        };
        for stated in self.constraints {
            let result = &self.solution.constraints[stated.index];
            if stated.is_tight(result) {
                line(
                    stated.kind,
                    stated.name,
                    (!stated.is_binary).then(|| result.shadow_price / stated.scale),
                );
            }
        }
        let management = self.management;
        let wells = management.flow_variables.iter().map(|well| ("Flow Rate", well.minimum, well.maximum));
        let externals = management
            .external_variables
            .iter()
            .map(|variable| ("External Rate", variable.minimum, variable.maximum));
        for ((kind, minimum, maximum), variable) in wells.chain(externals).zip(&self.solution.variables) {
            let rests_on =
                |&(_, bound): &(&str, f64)| bound > 0.0 && (variable.value - bound).abs() <= 1e-9 * bound;
            if let Some((end, _)) = [("Minimum", minimum), ("Maximum", maximum)].into_iter().find(rests_on) {
                line(&format!("{end} {kind}"), &variable.name, None);
            }
        }
        self.note(
            "These prices are the linear program's. As in GWM, that of a drawdown or depletion is per unit of \
             head or streamflow, and that of a gradient is per unit of head difference.",
        );
    }

    pub(super) fn final_simulation(&mut self, adjective: &str) {
        let results = &self.solution.constraints;
        let states = &self.solution.state_variables;
        let simulated =
            results.iter().map(|result| result.simulated).chain(states.iter().map(|state| state.simulated));
        if simulated.flatten().next().is_none() {
            return;
        }
        self.banner("Final Flow Process Simulation");
        let subtitle = format!("\n        Using {adjective} Flow Rate Variable Values");
        let states: Vec<f64> = states.iter().map(|state| state.simulated.unwrap_or(f64::NAN)).collect();
        self.state_status(&states, &subtitle);
        self.status_table(&subtitle, |stated| {
            let result = &results[stated.index];
            let status = match result.state {
                ConstraintState::Broken => "Not Met",
                _ if stated.is_tight(result) => "Near-Binding",
                _ => "Satisfied",
            };
            Some((result.simulated.unwrap_or(f64::NAN), status))
        });
        self.simulated_values();
    }

    fn simulated_values(&mut self) {
        put!(self.text, "{:43}Simulated    Specified\n{:44}By Flow        in", "", "");
        put!(self.text, "      Constraint Type        Name           Process    Constraints   Difference");
        put!(self.text, "      ---------------        ----          ----------   ----------   ----------");
        for &Stated { index, kind, name, relation, bound, scale, reference, .. } in self.constraints {
            let value = self.solution.constraints[index].simulated.unwrap_or(f64::NAN);
            let relation = match relation {
                Relation::AtMost if scale < 0.0 => '>',
                Relation::AtLeast if scale < 0.0 => '<',
                relation => symbol(relation),
            };
            let [left, right, difference] =
                [reference + scale * value, reference + scale * bound, scale * (value - bound)]
                    .map(|value| figure(value, 4));
            put!(self.text, "      {kind:<22} {name:<10} {left:>13} {relation}{right:>11}{difference:>13}");
        }
        self.note(
            "The difference is the simulated value less the specified one. Where the aquifer does not respond \
             linearly, the simulation parts from the linear program.",
        );
    }
}
