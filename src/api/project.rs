use std::collections::BTreeMap;

use super::Error;
use crate::examples::Example;
use crate::formats::{self, Bundle};
use crate::model;

/// A flow model and the management problem posed on it. Clones share the flow model.
#[derive(Clone, Debug, PartialEq)]
pub struct Project(pub(super) model::Project);

impl Project {
    /// A sample problem of the 2005 report: `dewater`, `dewatermb`, `seawater` or `supply`.
    pub fn example(name: &str) -> Option<Self> {
        Example::find(name).map(|example| Self(example.project()))
    }

    /// Reads paths and contents that hold one deck of standard files, a zip of one, or a project file.
    pub fn from_files(files: impl IntoIterator<Item = (String, Vec<u8>)>) -> Result<Self, Error> {
        let opened = formats::open_bundle(&Bundle::from_iter(files), None).map_err(Error::of_opening)?;
        Ok(Self(opened.project))
    }

    /// The standard MODFLOW and GWM files, by name.
    pub fn to_files(&self) -> Result<BTreeMap<String, Vec<u8>>, Error> {
        Ok(crate::reports::deck(&self.0).map_err(Error::of_diagnostics)?.files.files)
    }

    /// Reads the text of a project file. Writing one is the way to build a model in code.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        formats::read_project(text).map(Self).map_err(Error::of_diagnostics)
    }

    /// The text of a project file.
    pub fn to_json(&self) -> String {
        formats::write_project(&self.0)
    }

    /// Sets the bound of a limit or a sum.
    pub fn set_bound(&mut self, constraint: &str, bound: f64) -> Result<(), Error> {
        let management = &mut self.0.management;
        let item = management.find_constraint(constraint);
        set(item.and_then(|item| management.bound_mut(item)), bound, "limit or sum", constraint)
    }

    /// Sets the maximum of a well or an external variable.
    pub fn set_maximum(&mut self, variable: &str, maximum: f64) -> Result<(), Error> {
        let management = &mut self.0.management;
        let item = management.find_variable(variable);
        set(
            item.and_then(|item| management.maximum_mut(item)),
            maximum,
            "well or external variable",
            variable,
        )
    }

    /// Sets a variable's coefficient in the objective, before weighting by time.
    pub fn set_cost(&mut self, variable: &str, cost: f64) -> Result<(), Error> {
        let management = &mut self.0.management;
        let item = management.find_variable(variable);
        set(item.and_then(|item| management.cost_mut(item)), cost, "variable", variable)
    }
}

fn set(place: Option<&mut f64>, value: f64, kind: &str, name: &str) -> Result<(), Error> {
    let place = place.ok_or_else(|| Error::new(format!("there is no {kind} named \"{name}\"")))?;
    if !value.is_finite() {
        return Err(Error::new(format!("{name}: expected a finite number, found {value}")));
    }
    *place = value;
    Ok(())
}
