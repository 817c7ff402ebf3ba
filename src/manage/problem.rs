//! A project's management problem in the terms of the flow model and of the linear program.

use std::collections::{HashMap, HashSet};

use super::energy::Pumps;
use super::trial::Trial;
use crate::flow::{Observation, Run, Source, SourceBore};
use crate::model::{
    Cell, FlowVariable, Item, Limit, Management, Measure, Project, Quantity, Relation, Weighting,
};

/// A valid project, prepared for solving.
///
/// Its *decisions* are the flow, external and binary variables, in that order. Its *states* are what a
/// simulation yields: the limits' values, and then the state variables.
pub(super) struct Problem<'a> {
    pub project: &'a Project,
    pub management: &'a Management,
    pub sources: Vec<Source>,
    pub observations: Vec<Observation>,
    /// The objective's coefficient of each decision, and of each state variable.
    pub decision_costs: Vec<f64>,
    pub state_costs: Vec<f64>,
    pub pumps: Pumps,
    /// Limits, then sums.
    pub constraints: Vec<Constraint<'a>>,
    /// For each binary variable, the decisions that it switches.
    pub switched: Vec<Vec<usize>>,
    switched_decisions: HashSet<usize>,
    /// The runs of limits that are the members of one area.
    pub families: Vec<std::ops::Range<usize>>,
}

#[derive(Clone)]
pub(super) struct Constraint<'a> {
    pub item: Item,
    /// Its place among the limits and sums of [`Problem::management`]. In an ensemble, several share one.
    pub place: usize,
    pub name: &'a str,
    pub relation: Relation,
    pub bound: f64,
    pub decision_terms: Vec<(usize, f64)>,
    pub state_terms: Vec<(usize, f64)>,
}

impl Constraint<'_> {
    /// None if a state that it needs is dry.
    pub fn value(&self, decisions: &[f64], states: &[Option<f64>]) -> Option<f64> {
        let decided: f64 = self.decision_terms.iter().map(|&(index, weight)| weight * decisions[index]).sum();
        self.state_terms.iter().try_fold(decided, |sum, &(index, weight)| Some(sum + weight * states[index]?))
    }
}

#[derive(Clone, Copy)]
enum Slot {
    Decision(usize),
    State(usize),
}

impl<'a> Problem<'a> {
    pub fn new(project: &'a Project) -> Self {
        let management = &project.management;
        let places = places(management);
        let decision = |name: &String| match places.get(name.as_str()) {
            Some(&Slot::Decision(index)) => Some(index),
            _ => None,
        };
        let states = management.state_variables.iter();
        let switched: Vec<Vec<usize>> = (management.binary_variables.iter())
            .map(|binary| binary.members.iter().filter_map(decision).collect())
            .collect();
        Self {
            project,
            management,
            sources: management.flow_variables.iter().map(source).collect(),
            observations: (management.limits.iter().map(observation))
                .chain(states.map(|state| Observation { terms: vec![(state.quantity.clone(), 1.0)] }))
                .collect(),
            decision_costs: decision_costs(project),
            state_costs: state_costs(project),
            pumps: Pumps::of(project),
            constraints: constraints(management, &places),
            switched_decisions: switched.iter().flatten().copied().collect(),
            switched,
            families: Vec::new(),
        }
    }

    pub fn wells(&self) -> &'a [FlowVariable] {
        &self.management.flow_variables
    }

    /// What a state is of. In an ensemble, the states repeat for each realization.
    pub fn observation(&self, state: usize) -> &Observation {
        &self.observations[state % self.observations.len()]
    }

    pub fn decisions(&self) -> impl Iterator<Item = (Item, &'a str)> + use<'a> {
        self.management.variables().take(self.decision_costs.len())
    }

    /// The number of flow and external variables; the binary ones follow them.
    pub fn continuous_count(&self) -> usize {
        self.decision_costs.len() - self.switched.len()
    }

    pub fn is_switched(&self, decision: usize) -> bool {
        self.switched_decisions.contains(&decision)
    }

    /// The minimum and maximum of a flow or external variable, as typed.
    pub fn bounds(&self, decision: usize) -> (f64, f64) {
        match self.wells().get(decision) {
            Some(well) => (well.minimum, well.maximum),
            None => {
                let external = &self.management.external_variables[decision - self.wells().len()];
                (external.minimum, external.maximum)
            }
        }
    }

    /// Every decision, from the flow and external variables, which are 0 beyond the end of `values`. A site is
    /// built if any of its variables is above 0.
    pub fn with_sites(&self, mut values: Vec<f64>) -> Vec<f64> {
        values.resize(self.continuous_count(), 0.0);
        let built = |members: &Vec<usize>| f64::from(members.iter().any(|&member| values[member] > 0.0));
        let sites: Vec<f64> = self.switched.iter().map(built).collect();
        values.extend(sites);
        values
    }

    /// A sentence for each of `decisions` that lies outside its bounds.
    pub fn broken_bounds(&self, decisions: &[f64]) -> Vec<String> {
        let sites = self.switched.iter().zip(&decisions[self.continuous_count()..]);
        let built: HashSet<usize> =
            sites.filter(|&(_, &site)| site > 0.0).flat_map(|(members, _)| members).copied().collect();
        let fault = |(decision, (_, name))| {
            let (value, (minimum, maximum)): (f64, _) = (decisions[decision], self.bounds(decision));
            if self.wells().get(decision).is_some_and(|well: &FlowVariable| !well.available) {
                (value > 0.0).then(|| format!("{name} is not available."))
            } else if value > maximum {
                Some(format!("{name} is above its maximum of {}.", self.stated(decision, maximum)))
            } else {
                (value < minimum && built.contains(&decision))
                    .then(|| format!("{name} is below its minimum of {}.", self.stated(decision, minimum)))
            }
        };
        self.decisions().take(self.continuous_count()).enumerate().filter_map(fault).collect()
    }

    /// A decision's bound, as the project's tables show it.
    fn stated(&self, decision: usize, bound: f64) -> String {
        let unit = self.management.rate_unit;
        match unit.symbol().zip(unit.factor(&self.project.flow)).filter(|_| decision < self.wells().len()) {
            Some((symbol, size)) => format!("{} {symbol}", super::rounded(bound / size, bound / size * 1e-6)),
            None => bound.to_string(),
        }
    }

    pub fn reference_rates(&self) -> Vec<f64> {
        self.wells().iter().map(|well| well.reference_rate).collect()
    }

    pub fn base_rates(&self) -> Vec<f64> {
        self.wells().iter().map(|well| well.base_rate.unwrap_or(well.reference_rate)).collect()
    }

    pub fn needs_reference(&self) -> bool {
        self.management.limits.iter().any(|limit| limit.measure.is_relative())
    }

    /// What each state is measured from: its value in `reference` for a drawdown or depletion, else 0.
    pub fn datums(&self, reference: Option<&Run>) -> Vec<Option<f64>> {
        let relative = |index| {
            self.management.limits.get(index).is_some_and(|limit: &Limit| limit.measure.is_relative())
        };
        (self.observations.iter().enumerate())
            .map(
                |(index, observation)| {
                    if relative(index) { reference?.observe(observation) } else { Some(0.0) }
                },
            )
            .collect()
    }

    /// The whole objective at `decisions`, whose rates `trial` simulated.
    pub fn objective(&self, decisions: &[f64], trial: &Trial) -> f64 {
        self.linear_objective(decisions, &trial.states)
            + self.management.objective.as_loss(self.pumps.cost(&trial.rates, &trial.run))
    }

    /// The objective at these decisions and states, without energy; dry states count for nothing.
    pub fn linear_objective(&self, decisions: &[f64], states: &[Option<f64>]) -> f64 {
        let state_variables = states[self.management.limits.len()..].iter().map(|state| state.unwrap_or(0.0));
        (self.decision_costs.iter().zip(decisions.iter().copied()))
            .chain(self.state_costs.iter().zip(state_variables))
            .map(|(cost, value)| cost * value)
            .sum()
    }
}

fn places(management: &Management) -> HashMap<&str, Slot> {
    let place = |(index, (item, name))| match item {
        Item::StateVariable(state) => (name, Slot::State(management.limits.len() + state)),
        _ => (name, Slot::Decision(index)),
    };
    management.variables().enumerate().map(place).collect()
}

fn source(well: &FlowVariable) -> Source {
    let scale = well.direction.sign() / well.cells.iter().map(|part| part.share).sum::<f64>();
    Source {
        inflows: well.cells.iter().map(|part| (part.cell, part.share * scale)).collect(),
        bores: well
            .bores
            .iter()
            .map(|part| (part.bore.name.clone(), part.share * well.direction.sign()))
            .collect(),
        periods: well.periods.clone(),
    }
}

/// The bores of all wells, valid or not.
pub(super) fn bores(management: &Management) -> Vec<SourceBore> {
    let wells = management.flow_variables.iter();
    let bores = wells.flat_map(|well| well.bores.iter().map(move |part| (&part.bore, &well.periods)));
    bores.map(|(bore, periods)| SourceBore { bore: bore.clone(), periods: periods.clone() }).collect()
}

/// What rises as the limit's value does.
pub(super) fn observation(limit: &Limit) -> Observation {
    let period = limit.period;
    let head = |cell: Cell, weight: f64| (Quantity::Head { cell, period }, weight);
    let terms = match limit.measure {
        Measure::Head { cell } => vec![head(cell, 1.0)],
        Measure::WellHead { ref bore } => vec![(Quantity::WellHead { bore: bore.clone(), period }, 1.0)],
        Measure::Drawdown { cell } => vec![head(cell, -1.0)],
        Measure::HeadDifference { higher, lower } => vec![head(higher, 1.0), head(lower, -1.0)],
        Measure::Gradient { higher, lower, distance } => {
            vec![head(higher, 1.0 / distance), head(lower, -1.0 / distance)]
        }
        Measure::Streamflow { reach } => vec![(Quantity::Streamflow { reach, period }, 1.0)],
        Measure::Depletion { reach } => vec![(Quantity::Streamflow { reach, period }, -1.0)],
        Measure::Leakage { reach } => vec![(Quantity::Leakage { reach, period }, 1.0)],
        Measure::BoundaryDepletion { ref cells } => {
            vec![(Quantity::Discharge { cells: cells.clone(), period }, -1.0)]
        }
        // Its members are observed in its place.
        Measure::Area { .. } => Vec::new(),
    };
    Observation { terms }
}

/// What the cost of a flow variable that acts in `periods` is multiplied by.
pub(super) fn flow_weight(project: &Project, periods: &[usize]) -> f64 {
    match project.management.objective.weighting {
        Weighting::All | Weighting::FlowVariables => project.flow.duration(periods),
        Weighting::None => 1.0,
    }
}

fn other_weight(project: &Project, periods: &[usize]) -> f64 {
    match project.management.objective.weighting {
        Weighting::All => project.flow.duration(periods),
        Weighting::FlowVariables | Weighting::None => 1.0,
    }
}

fn decision_costs(project: &Project) -> Vec<f64> {
    let management = &project.management;
    let externals = management.external_variables.iter();
    (management.flow_variables.iter().map(|well| well.cost * flow_weight(project, &well.periods)))
        .chain(externals.map(|external| external.cost * other_weight(project, &external.periods)))
        .chain(management.binary_variables.iter().map(|binary| binary.cost))
        .collect()
}

/// As in GWM, a quantity that spans several periods is weighted by the length of the first.
fn state_costs(project: &Project) -> Vec<f64> {
    (project.management.state_variables.iter())
        .map(|state| state.cost * other_weight(project, &[*state.quantity.periods().start()]))
        .collect()
}

fn constraints<'a>(management: &'a Management, places: &HashMap<&str, Slot>) -> Vec<Constraint<'a>> {
    let limits = management.limits.iter().enumerate().map(|(index, limit)| Constraint {
        item: Item::Limit(index),
        place: index,
        name: &limit.name,
        relation: limit.relation,
        bound: limit.bound,
        decision_terms: Vec::new(),
        state_terms: vec![(index, 1.0)],
    });
    let sums = management.sums.iter().enumerate().map(|(index, sum)| {
        let (mut decision_terms, mut state_terms) = (Vec::new(), Vec::new());
        for term in &sum.terms {
            match places[term.variable.as_str()] {
                Slot::Decision(decision) => decision_terms.push((decision, term.coefficient)),
                Slot::State(state) => state_terms.push((state, term.coefficient)),
            }
        }
        let (item, name) = (Item::Sum(index), sum.name.as_str());
        Constraint {
            item,
            place: management.limits.len() + index,
            name,
            relation: sum.relation,
            bound: sum.bound,
            decision_terms,
            state_terms,
        }
    });
    limits.chain(sums).collect()
}
