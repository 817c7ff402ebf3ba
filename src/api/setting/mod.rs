//! A project's numbers, by name.

mod names;
mod properties;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::ensemble::checked_reliability;
use super::{Error, Project};
use crate::model::{self, Item, MAX_REALIZATIONS, Management, Uncertainty};
use crate::reports::labels::item_unit;
use names::{Aspect, Target, targets};

#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Change {
    pub name: String,
    pub operation: Operation,
}

#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Operation {
    Set(f64),
    Scale(f64),
    /// A table's cell is empty.
    Keep,
    /// A table's cell holds no number. This says where and why, and fails that row alone.
    Unreadable(String),
}

impl Change {
    /// The deck's parameter that it changes.
    pub fn parameter(&self, project: &model::Project) -> Option<String> {
        match targets(project, &self.name).ok()?.pop()? {
            Target::Parameter(name) => Some(name),
            _ => None,
        }
    }

    pub fn sets_reliability(&self, project: &model::Project) -> bool {
        targets(project, &self.name).is_ok_and(|found| found.contains(&Target::Reliability))
    }
}

impl Project {
    /// Sets a number by its name, in any letter case and in the model's units. An error changes nothing.
    ///
    /// | Name | Number |
    /// |---|---|
    /// | `b-01`, `b-01.bound` | The bound of a limit or a sum |
    /// | `Q1`, `Q1.maximum`, `Q1.minimum` | Of a well or an external variable |
    /// | `Q1.cost` | Of any variable |
    /// | `HK_1`, `HK_1.value` | A parameter of the deck |
    /// | `Q*.cost` | Of all whose names start so |
    /// | `reliability`, `tariff` | Of the problem; also as `problem.tariff` |
    /// | `realizations`, `seed` | As [`set_sample`](Self::set_sample) |
    /// | `conductivity`, `transmissivity`, `recharge` | In every cell; also as `model.recharge`, and `layer2.conductivity` |
    /// | `vertical_conductivity`, `storage`, `conductance` | The same, but only for [`scale`](Self::scale) |
    ///
    /// The project's own names come before the words of the last four lines.
    pub fn set(&mut self, name: &str, value: f64) -> Result<(), Error> {
        *self = self.changed(&[Change { name: name.to_owned(), operation: Operation::Set(value) }])?;
        Ok(())
    }

    /// Multiplies a number, which is named as for [`set`](Self::set).
    pub fn scale(&mut self, name: &str, factor: f64) -> Result<(), Error> {
        *self = self.changed(&[Change { name: name.to_owned(), operation: Operation::Scale(factor) }])?;
        Ok(())
    }

    /// A number, which is named as for [`set`](Self::set). It must be a single one.
    pub fn get(&self, name: &str) -> Result<f64, Error> {
        let mut management = self.0.management.clone();
        let number = match &targets(&self.0, name).map_err(|cause| Error::of_name(name, cause))?[..] {
            &[Target::Item(item, aspect)] => number_mut(&mut management, item, aspect).copied(),
            [Target::Parameter(name)] => self.0.flow.parameter(name).map(|parameter| parameter.value),
            [Target::Tariff] => Some(management.objective.tariff),
            [Target::Realizations] => {
                let Uncertainty { table, count, .. } = &*self.0.uncertainty;
                Some(table.as_ref().map_or(*count, |table| table.realizations.len()) as f64)
            }
            [Target::Seed] => Some(self.0.uncertainty.seed.into()),
            [Target::Reliability] => {
                return management.reliability.ok_or_else(|| Error::new(NO_RELIABILITY.into()));
            }
            _ => None,
        };
        number.ok_or_else(|| Error::new(format!("\"{name}\" stands for many numbers")))
    }

    #[doc(hidden)]
    pub fn changed(&self, changes: &[Change]) -> Result<Self, Error> {
        let mut project = self.0.clone();
        for Change { name, operation } in changes {
            let (number, is_factor) = match operation {
                &Operation::Set(value) => (value, false),
                &Operation::Scale(factor) => (factor, true),
                Operation::Keep => continue,
                Operation::Unreadable(cause) => return Err(Error::new(cause.clone())),
            };
            for target in targets(&project, name).map_err(|cause| Error::of_name(name, cause))? {
                let done = finite(number).and_then(|number| apply(&mut project, &target, number, is_factor));
                done.map_err(|cause| Error::about(name, cause))?;
            }
        }
        Ok(Self(project))
    }

    pub(super) fn meaning(&self, name: &str) -> Result<Meaning, String> {
        targets(&self.0, name).map(Meaning)
    }
}

/// The numbers that a name stands for.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Meaning(Vec<Target>);

impl Meaning {
    /// That of a bound, a maximum or a minimum; empty if it is not known.
    pub fn unit(&self, project: &model::Project) -> Option<String> {
        match *self.0.first()? {
            Target::Item(item, aspect) if aspect != Aspect::Cost => Some(item_unit(project, item)),
            _ => None,
        }
    }
}

const NO_RELIABILITY: &str = "the project asks for no reliability";

fn finite(number: f64) -> Result<f64, String> {
    if number.is_finite() { Ok(number) } else { Err(format!("expected a finite number, found {number}")) }
}

fn whole(number: f64, least: u32, most: u32) -> Result<u32, String> {
    if number.fract() == 0.0 && (f64::from(least)..=f64::from(most)).contains(&number) {
        Ok(number as u32)
    } else {
        Err(format!("expected a whole number from {least} to {most}, found {number}"))
    }
}

fn apply(project: &mut model::Project, target: &Target, number: f64, is_factor: bool) -> Result<(), String> {
    let (management, new) =
        (&mut project.management, |old: f64| finite(if is_factor { old * number } else { number }));
    match target {
        &Target::Item(item, aspect) => {
            let place = number_mut(management, item, aspect).expect("a target has its aspect");
            *place = new(*place)?;
        }
        Target::Tariff => management.objective.tariff = new(management.objective.tariff)?,
        Target::Reliability => {
            let old = if is_factor { management.reliability.ok_or(NO_RELIABILITY)? } else { number };
            management.reliability = Some(checked_reliability(new(old)?)?);
        }
        Target::Realizations | Target::Seed if project.uncertainty.table.is_some() => {
            return Err("the realizations come from a table, and none is drawn".into());
        }
        Target::Realizations => {
            let count = whole(new(project.uncertainty.count as f64)?, 1, MAX_REALIZATIONS as u32)?;
            Arc::make_mut(&mut project.uncertainty).count = count as usize;
        }
        Target::Seed => {
            Arc::make_mut(&mut project.uncertainty).seed =
                whole(new(project.uncertainty.seed.into())?, 0, u32::MAX)?;
        }
        Target::Parameter(name) => {
            let old = project.flow.parameter(name).expect("a target exists").value;
            Arc::make_mut(&mut project.flow).set_parameter(name, new(old)?)?;
        }
        &Target::Property(property, layer) if is_factor => {
            property.scale(Arc::make_mut(&mut project.flow), layer, number)?;
        }
        &Target::Property(property, layer) => {
            property.set(Arc::make_mut(&mut project.flow), layer, number)?
        }
    }
    if matches!(target, Target::Parameter(_) | Target::Property(..)) {
        // Those responses are of the model as it was.
        management.method.saved_response = None;
    }
    Ok(())
}

fn number_mut(management: &mut Management, item: Item, aspect: Aspect) -> Option<&mut f64> {
    match (aspect, item) {
        (Aspect::Bound, _) => management.bound_mut(item),
        (Aspect::Maximum, _) => management.maximum_mut(item),
        (Aspect::Cost, _) => management.cost_mut(item),
        (Aspect::Minimum, Item::FlowVariable(index)) => Some(&mut management.flow_variables[index].minimum),
        (Aspect::Minimum, Item::ExternalVariable(index)) => {
            Some(&mut management.external_variables[index].minimum)
        }
        (Aspect::Minimum, _) => None,
    }
}
