//! `--set`, `--ensemble` and `--reliability`: changes to a project as it was opened.

use std::path::PathBuf;

use clap::Args;
use gwm::model::Diagnostic;
use gwm::{Change, Operation};

use crate::input::Input;

#[derive(Args)]
pub struct Settings {
    /// Change a number first; NAME*=FACTOR multiplies it. NAME is that of a limit, a sum, a well or a parameter,
    /// or such as Q1.cost, recharge and layer2.conductivity. May be given again
    #[arg(long, value_name = "NAME=VALUE", value_parser = change)]
    set: Vec<Change>,
}

#[derive(Args)]
pub struct Risk {
    /// Take realizations from this table of the deck's parameters, as pyemu and PEST++ write it
    #[arg(long, value_name = "TABLE.csv")]
    ensemble: Option<PathBuf>,
    /// Ask that all limits hold together in this share of the realizations, as 0.9 or 90% [default with
    /// --ensemble: the project's own, or 1]
    #[arg(long, value_name = "R", value_parser = reliability, allow_hyphen_values = true)]
    reliability: Option<f64>,
}

/// `0.9` or `90%`.
pub fn share(text: &str) -> Option<f64> {
    let (number, whole) = text.trim().strip_suffix('%').map_or((text, 1.0), |number| (number, 100.0));
    number.trim().parse::<f64>().ok().map(|number| number / whole)
}

pub fn reliability(text: &str) -> Result<f64, &'static str> {
    let share = share(text).filter(|&share| share > 0.0 && share <= 1.0);
    share.ok_or("expected a share above 0 and at most 1, such as 0.9 or 90%")
}

fn change(text: &str) -> Result<Change, String> {
    let halves = text.rsplit_once('=').filter(|(name, _)| !name.trim_end_matches('*').trim().is_empty());
    let (name, number) =
        halves.ok_or("expected NAME=VALUE or NAME*=FACTOR, such as Q1=500 or 'recharge*=0.8'")?;
    let value = share(number).or_else(|| gwm::formats::text::parse_real(number.trim()));
    let value =
        value.filter(|value| value.is_finite()).ok_or(format!("expected a number, found `{number}`"))?;
    Ok(match name.trim_end().strip_suffix('*') {
        Some(name) => Change { name: name.trim().to_owned(), operation: Operation::Scale(value) },
        None => Change { name: name.trim().to_owned(), operation: Operation::Set(value) },
    })
}

impl Settings {
    pub fn apply(&self, input: &mut Input) -> Result<(), Vec<Diagnostic>> {
        if self.set.is_empty() {
            return Ok(());
        }
        input.project =
            input.project.changed(&self.set).map_err(|error| crate::errors(format!("--set: {error}")))?;
        let (errors, others): (Vec<_>, Vec<_>) =
            input.project.model().validate().into_iter().partition(Diagnostic::is_error);
        if !errors.is_empty() {
            let blamed = |error: Diagnostic| Diagnostic {
                message: format!("after --set, {}", error.message),
                ..error
            };
            return Err(errors.into_iter().map(blamed).collect());
        }
        input.show(others);
        warn_of_overruled(input, &self.set);
        Ok(())
    }
}

/// A table of realizations gives its parameters their values, whatever they were set to.
pub fn warn_of_overruled<'a>(input: &mut Input, changes: impl IntoIterator<Item = &'a Change>) {
    for change in changes {
        let project = input.project.model();
        let Some((table, parameter)) = project.uncertainty.table.as_ref().zip(change.parameter(project))
        else {
            continue;
        };
        if table.parameters.iter().any(|column| column.eq_ignore_ascii_case(&parameter)) {
            let table = &table.name;
            input.warn(&[format!(
                "{table} gives {parameter} in every realization, so changing it changes none of them"
            )]);
        }
    }
}

impl Risk {
    pub fn read_ensemble(&self, input: &mut Input) -> Result<(), Vec<Diagnostic>> {
        let Some(path) = &self.ensemble else { return Ok(()) };
        let bytes = input.read_table(path)?;
        input.project.read_ensemble(&gwm::disk::slashed(path), &bytes)
    }

    pub fn apply(&self, input: &mut Input) -> Result<(), Vec<Diagnostic>> {
        self.read_ensemble(input)?;
        let asked = self.reliability.or(input.project.reliability()).or(self.ensemble.as_ref().map(|_| 1.0));
        input.project.set_reliability(asked).map_err(|error| crate::errors(error.to_string()))
    }
}
