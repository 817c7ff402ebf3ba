//! The management problem: variables, objective, constraints and method.

use serde::{Deserialize, Serialize};

use super::{
    BinaryVariable, Bore, Date, ExternalVariable, FlowVariable, Limit, Method, RateUnit, StateVariable, Sum,
};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Management {
    pub flow_variables: Vec<FlowVariable>,
    pub external_variables: Vec<ExternalVariable>,
    pub binary_variables: Vec<BinaryVariable>,
    pub state_variables: Vec<StateVariable>,
    pub objective: Objective,
    pub limits: Vec<Limit>,
    pub sums: Vec<Sum>,
    pub method: Method,
    pub files: ManagementFiles,
    /// When the first stress period starts. See [`Project::calendar`](super::Project::calendar).
    pub start_date: Option<Date>,
    /// In which the page shows and takes rates. It changes no answer.
    pub rate_unit: RateUnit,
    /// The share of the project's realizations in which all limits must hold together. Without one they must hold
    /// in the flow model as it stands.
    pub reliability: Option<f64>,
}

impl Management {
    /// Variables of every kind: flow, external, binary, state.
    pub fn variables(&self) -> impl Iterator<Item = (Item, &str)> {
        (named(&self.flow_variables, Item::FlowVariable, |variable| &variable.name))
            .chain(named(&self.external_variables, Item::ExternalVariable, |variable| &variable.name))
            .chain(named(&self.binary_variables, Item::BinaryVariable, |variable| &variable.name))
            .chain(named(&self.state_variables, Item::StateVariable, |variable| &variable.name))
    }

    /// Limits, then sums.
    pub fn constraints(&self) -> impl Iterator<Item = (Item, &str)> {
        named(&self.limits, Item::Limit, |limit| &limit.name)
            .chain(named(&self.sums, Item::Sum, |sum| &sum.name))
    }

    pub fn find_variable(&self, name: &str) -> Option<Item> {
        self.variables().find_map(|(item, known)| (known == name).then_some(item))
    }

    /// The bore of that name, and the well that has it.
    pub fn find_bore(&self, name: &str) -> Option<(&FlowVariable, &Bore)> {
        let mut bores =
            self.flow_variables.iter().flat_map(|well| well.bores.iter().map(move |part| (well, &part.bore)));
        bores.find(|(_, bore)| bore.name == name)
    }

    /// The first of that name.
    pub fn find_constraint(&self, name: &str) -> Option<Item> {
        self.constraints().find_map(|(item, known)| (known == name).then_some(item))
    }

    /// The maximum of a flow or external variable.
    pub fn maximum_mut(&mut self, item: Item) -> Option<&mut f64> {
        match item {
            Item::FlowVariable(index) => Some(&mut self.flow_variables.get_mut(index)?.maximum),
            Item::ExternalVariable(index) => Some(&mut self.external_variables.get_mut(index)?.maximum),
            _ => None,
        }
    }

    /// The bound of a limit or sum.
    pub fn bound(&self, item: Item) -> Option<f64> {
        match item {
            Item::Limit(index) => self.limits.get(index).map(|limit| limit.bound),
            Item::Sum(index) => self.sums.get(index).map(|sum| sum.bound),
            _ => None,
        }
    }

    pub fn bound_mut(&mut self, item: Item) -> Option<&mut f64> {
        match item {
            Item::Limit(index) => self.limits.get_mut(index).map(|limit| &mut limit.bound),
            Item::Sum(index) => self.sums.get_mut(index).map(|sum| &mut sum.bound),
            _ => None,
        }
    }

    /// Whether `item` is a limit or sum that a relaxation must leave as it is.
    pub fn is_locked(&self, item: Item) -> bool {
        match item {
            Item::Limit(index) => self.limits.get(index).is_some_and(|limit| limit.is_locked),
            Item::Sum(index) => self.sums.get(index).is_some_and(|sum| sum.is_locked),
            _ => false,
        }
    }

    pub fn set_locked(&mut self, item: Item, is_locked: bool) {
        match item {
            Item::Limit(index) if let Some(limit) = self.limits.get_mut(index) => limit.is_locked = is_locked,
            Item::Sum(index) if let Some(sum) = self.sums.get_mut(index) => sum.is_locked = is_locked,
            _ => {}
        }
    }

    /// The cost of a variable of any kind.
    pub fn cost_mut(&mut self, item: Item) -> Option<&mut f64> {
        match item {
            Item::FlowVariable(index) => Some(&mut self.flow_variables.get_mut(index)?.cost),
            Item::ExternalVariable(index) => Some(&mut self.external_variables.get_mut(index)?.cost),
            Item::BinaryVariable(index) => Some(&mut self.binary_variables.get_mut(index)?.cost),
            Item::StateVariable(index) => Some(&mut self.state_variables.get_mut(index)?.cost),
            Item::Limit(_) | Item::Sum(_) => None,
        }
    }
}

fn named<T>(
    list: &[T],
    item: fn(usize) -> Item,
    name: fn(&T) -> &String,
) -> impl Iterator<Item = (Item, &str)> {
    list.iter().enumerate().map(move |(index, entry)| (item(index), name(entry).as_str()))
}

/// A named part of the problem, by its place in its list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Item {
    FlowVariable(usize),
    ExternalVariable(usize),
    BinaryVariable(usize),
    StateVariable(usize),
    Limit(usize),
    Sum(usize),
}

/// The sum of each variable times its `cost` and its weight, and the cost of energy.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Objective {
    pub goal: Goal,
    pub weighting: Weighting,
    /// What the objective is counted in, such as `$`; empty if it is left to follow from the variables. A label only.
    pub unit: String,
    /// The cost of a kWh, for the wells that have a [`Lift`](super::Lift). A maximized objective loses it.
    pub tariff: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Goal {
    #[default]
    Minimize,
    Maximize,
}

/// Which variables are multiplied by the time for which they act. Binary variables never are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Weighting {
    /// WSDV.
    #[default]
    All,
    /// MSDV.
    FlowVariables,
    /// USDV.
    None,
}

/// Base names of GWM's outputs, and how much of the input its report repeats.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ManagementFiles {
    /// GLOBAL or OUT.
    pub report: Option<String>,
    /// GWMWFILE: the optimal rates as a WEL file.
    pub wells: Option<String>,
    /// The same for each child grid, as far as the last that has one.
    pub child_wells: Vec<Option<String>>,
    /// The file types (DECVAR, HEDCON, ...) whose IPRN is 0.
    pub brief_echo: Vec<String>,
}

impl ManagementFiles {
    /// The well file of a model, which is numbered as in [`Cell::model`](super::Cell::model).
    pub fn wells_of(&self, model: usize) -> Option<&str> {
        model.checked_sub(1).map_or(Some(&self.wells), |child| self.child_wells.get(child))?.as_deref()
    }

    pub fn set_wells(&mut self, model: usize, name: String) {
        let Some(child) = model.checked_sub(1) else { return self.wells = Some(name) };
        self.child_wells.resize(self.child_wells.len().max(model), None);
        self.child_wells[child] = Some(name);
    }
}
