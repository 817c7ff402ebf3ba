//! What a lesson can change in a problem, by name.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::numbers::Numbers;
use super::{Amount, MethodWord, PropertyWord};
use crate::model::{Coverage, FlowModel, Item, Management, Project, RandomField, UncertainRange};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Edit {
    Bound(String, Amount),
    Cost(String, Amount),
    Minimum(String, Amount),
    Maximum(String, Amount),
    /// With the binary variables and sums that this leaves empty.
    Remove(Vec<String>),
    Method(MethodWord),
    /// A factor on every layer's conductivity or transmissivity.
    Conductivity(Amount),
    /// The share of realizations in which the plan must hold; 0 for the model alone.
    Reliability(Amount),
    /// The low and high ends of a property's range, everywhere.
    Range(PropertyWord, Amount, Amount),
    /// The factor and correlation length of a random field of conductivity, everywhere.
    Field(Amount, Amount),
    /// How many are drawn.
    Realizations(Amount),
    /// Of their draws.
    Seed(Amount),
}

impl Edit {
    /// The name of what it sets, and its new value.
    pub fn setting(&self) -> Option<(&str, &Amount)> {
        match self {
            Self::Bound(name, amount)
            | Self::Cost(name, amount)
            | Self::Minimum(name, amount)
            | Self::Maximum(name, amount) => Some((name, amount)),
            Self::Conductivity(amount)
            | Self::Reliability(amount)
            | Self::Realizations(amount)
            | Self::Seed(amount) => Some(("", amount)),
            Self::Remove(_) | Self::Method(_) | Self::Range(..) | Self::Field(..) => None,
        }
    }

    pub fn amount_mut(&mut self) -> Option<&mut Amount> {
        match self {
            Self::Bound(_, amount)
            | Self::Cost(_, amount)
            | Self::Minimum(_, amount)
            | Self::Maximum(_, amount)
            | Self::Conductivity(amount)
            | Self::Reliability(amount)
            | Self::Realizations(amount)
            | Self::Seed(amount) => Some(amount),
            Self::Remove(_) | Self::Method(_) | Self::Range(..) | Self::Field(..) => None,
        }
    }

    /// `limit of b-01`.
    pub fn label(&self) -> String {
        match self {
            Self::Bound(name, _) => format!("limit of {name}"),
            Self::Cost(name, _) => format!("cost of {name}"),
            Self::Minimum(name, _) => format!("minimum of {name}"),
            Self::Maximum(name, _) => format!("maximum of {name}"),
            Self::Remove(names) => format!("removal of {}", names.join(", ")),
            Self::Method(_) => "method".into(),
            Self::Conductivity(_) => "factor on conductivity".into(),
            Self::Reliability(_) => "reliability".into(),
            Self::Range(..) => "range of a property".into(),
            Self::Field(..) => "field of conductivity".into(),
            Self::Realizations(_) => "number of realizations".into(),
            Self::Seed(_) => "seed".into(),
        }
    }

    /// Whether it sets what realizations are drawn from.
    pub(super) fn is_of_uncertainty(&self) -> bool {
        matches!(self, Self::Range(..) | Self::Field(..) | Self::Realizations(_) | Self::Seed(_))
    }

    /// Every number of the problem, as the edit that would leave it as it is.
    pub fn all_of(problem: &Management) -> Vec<Self> {
        let mut problem = problem.clone();
        let edits = |kinds: &[fn(String, Amount) -> Self], (item, name): (Item, &str)| {
            kinds.iter().map(|kind| (item, kind(name.into(), Amount::Number(0.0)))).collect::<Vec<_>>()
        };
        let bounds = problem.constraints().flat_map(|named| edits(&[Self::Bound], named));
        let others =
            problem.variables().flat_map(|named| edits(&[Self::Cost, Self::Minimum, Self::Maximum], named));
        let possible: Vec<_> = bounds.chain(others).collect();
        let as_it_is = |(item, mut edit): (Item, Self)| {
            let value = *edit.number_of(item, &mut problem)?;
            *edit.amount_mut()? = Amount::Number(value);
            Some(edit)
        };
        possible.into_iter().filter_map(as_it_is).collect()
    }

    /// The edits that lead from one problem towards the other. What was added or moved is not among them.
    pub(super) fn between(before: &Management, after: &Management) -> Vec<Self> {
        let names = |problem: &Management| -> Vec<String> {
            problem.variables().chain(problem.constraints()).map(|(_, name)| name.into()).collect()
        };
        let kept: HashSet<String> = names(after).into_iter().collect();
        let removed: Vec<String> = names(before).into_iter().filter(|name| !kept.contains(name)).collect();
        let old: HashMap<String, Self> =
            Self::all_of(before).into_iter().map(|edit| (edit.label(), edit)).collect();
        let mut edits = Self::all_of(after);
        edits.retain(|edit| old.get(&edit.label()).is_some_and(|old| old != edit));
        edits.extend((!removed.is_empty()).then_some(Self::Remove(removed)));
        if before.method.kind != after.method.kind {
            edits.push(Self::Method(MethodWord::of(after.method.kind)));
        }
        if before.reliability != after.reliability {
            edits.push(Self::Reliability(Amount::Number(after.reliability.unwrap_or(0.0))));
        }
        edits
    }

    fn number_of<'a>(&self, item: Item, problem: &'a mut Management) -> Option<&'a mut f64> {
        match (self, item) {
            (Self::Bound(..), _) => problem.bound_mut(item),
            (Self::Cost(..), _) => problem.cost_mut(item),
            (Self::Maximum(..), _) => problem.maximum_mut(item),
            (Self::Minimum(..), Item::FlowVariable(index)) => {
                Some(&mut problem.flow_variables[index].minimum)
            }
            (Self::Minimum(..), Item::ExternalVariable(index)) => {
                Some(&mut problem.external_variables[index].minimum)
            }
            _ => None,
        }
    }

    /// An error is a clause. A name that is not there to remove is none, since version 1 let it pass.
    pub(super) fn apply(&self, project: &mut Project, numbers: &Numbers) -> Result<(), String> {
        let problem = &mut project.management;
        match (self, self.setting()) {
            (Self::Remove(names), _) => remove(problem, names),
            (Self::Method(word), _) => problem.method.kind = word.meaning(),
            (Self::Conductivity(factor), _) => match factor.value(numbers)? {
                factor if factor > 0.0 && factor.is_finite() => {
                    scale_conductivity(Arc::make_mut(&mut project.flow), factor);
                    problem.method.saved_response = None;
                }
                factor => return Err(format!("the factor on conductivity must be above 0, and is {factor}")),
            },
            (Self::Reliability(share), _) => match share.value(numbers)? {
                share if (0.0..=1.0).contains(&share) => problem.reliability = (share > 0.0).then_some(share),
                share => {
                    return Err(format!("the reliability is a share from 0 to 1, and cannot be {share}"));
                }
            },
            (Self::Range(word, low, high), _) => {
                set_range(project, *word, low.value(numbers)?, high.value(numbers)?)
            }
            (Self::Field(factor, length), _) => {
                set_field(project, factor.value(numbers)?, length.value(numbers)?)
            }
            (Self::Realizations(count), _) => match count.value(numbers)? {
                count if count >= 1.0 && count.fract() == 0.0 => {
                    Arc::make_mut(&mut project.uncertainty).count = count as usize
                }
                count => return Err(format!("the number of realizations cannot be {count}")),
            },
            (Self::Seed(seed), _) => match seed.value(numbers)? {
                seed if f64::from(seed as u32) == seed => {
                    Arc::make_mut(&mut project.uncertainty).seed = seed as u32
                }
                seed => return Err(format!("the seed cannot be {seed}")),
            },
            (_, Some((name, amount))) => {
                let value = amount.value(numbers)?;
                if !value.is_finite() {
                    return Err(format!("the {} cannot be {value}", self.label()));
                }
                let is_bound = matches!(self, Self::Bound(..));
                let item = if is_bound { problem.find_constraint(name) } else { problem.find_variable(name) };
                let number = item.and_then(|item| self.number_of(item, problem));
                *number.ok_or_else(|| format!("the problem has no {}", self.label()))? = value;
            }
            (_, None) => {}
        }
        Ok(())
    }
}

pub(super) fn edited(project: &Project, edits: &[Edit], numbers: &Numbers) -> Result<Project, String> {
    let mut project = project.clone();
    edits.iter().try_for_each(|edit| edit.apply(&mut project, numbers))?;
    Ok(project)
}

fn remove(problem: &mut Management, names: &[String]) {
    let named = problem.variables().chain(problem.constraints());
    let mut doomed: HashSet<Item> =
        named.filter(|(_, name)| names.iter().any(|doomed| doomed == name)).map(|(item, _)| item).collect();
    while !doomed.is_empty() {
        let emptied = problem.remove(&doomed).into_iter().filter(|loss| loss.is_emptied);
        doomed = emptied.map(|loss| loss.item).chain(problem.levels_without_bores()).collect();
    }
}

fn scale_conductivity(flow: &mut FlowModel, factor: f64) {
    for layer in &mut flow.aquifer.layers {
        layer.horizontal = layer.horizontal.map(|value| value * factor);
    }
    flow.children.iter_mut().for_each(|child| scale_conductivity(&mut child.flow, factor));
}

/// A range that is set again keeps its name, and so its draws.
fn set_range(project: &mut Project, word: PropertyWord, low: f64, high: f64) {
    let (ranges, property) = (&mut Arc::make_mut(&mut project.uncertainty).ranges, word.meaning());
    match ranges.iter_mut().find(|range| range.property == property && range.coverage == Coverage::Everywhere)
    {
        Some(range) => (range.low, range.high) = (low, high),
        None => ranges.push(UncertainRange {
            name: word.name().into(),
            property,
            coverage: Coverage::Everywhere,
            low,
            high,
        }),
    }
}

fn set_field(project: &mut Project, factor: f64, correlation_length: f64) {
    let fields = &mut Arc::make_mut(&mut project.uncertainty).fields;
    match fields.iter_mut().find(|field| field.coverage == Coverage::Everywhere) {
        Some(field) => (field.factor, field.correlation_length) = (factor, correlation_length),
        None => fields.push(RandomField {
            name: "Patches".into(),
            coverage: Coverage::Everywhere,
            factor,
            correlation_length,
        }),
    }
}
