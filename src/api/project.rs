use std::collections::BTreeMap;
use std::path::Path;

use super::Error;
use crate::examples::Example;
use crate::formats::{self, Bundle};
use crate::model::{self, Severity};

type Files = BTreeMap<String, Vec<u8>>;

/// A flow model and the management problem posed on it. Clones share the flow model.
#[derive(Clone, Debug, PartialEq)]
pub struct Project(pub(super) model::Project);

/// A project as it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Opened {
    pub project: Project,
    /// What is doubtful in its files, each with its place.
    pub warnings: Vec<String>,
}

impl Opened {
    fn of(outcome: Result<formats::Opened, formats::OpenError>) -> Result<Self, Error> {
        let opened = outcome.map_err(Error::of_opening)?;
        let doubts = opened.diagnostics.iter().filter(|found| found.severity != Severity::Note);
        Ok(Self { warnings: doubts.map(ToString::to_string).collect(), project: Project(opened.project) })
    }
}

impl Project {
    /// Reads a name file and the files that it lists, a project file, or a zip or folder that holds one of them.
    pub fn open(path: impl AsRef<Path>) -> Result<Opened, Error> {
        Opened::of(super::disk::open_path(path.as_ref()))
    }

    /// As [`from_files`](Self::from_files), with the warnings. Among several decks, `entry` is the path of the one
    /// to read.
    pub fn open_files(
        files: impl IntoIterator<Item = (String, Vec<u8>)>,
        entry: Option<&str>,
    ) -> Result<Opened, Error> {
        Opened::of(formats::open_bundle(&Bundle::from_iter(files), entry))
    }

    /// The names that [`example`](Self::example) knows.
    pub fn examples() -> impl Iterator<Item = &'static str> {
        crate::examples::EXAMPLES.iter().map(|example| example.id)
    }

    /// A built-in problem, such as those of the 2005 report: `dewater`, `dewatermb`, `seawater` and `supply`.
    pub fn example(name: &str) -> Option<Self> {
        Example::find(name).map(|example| Self(example.project()))
    }

    /// Reads paths and contents that hold one deck of standard files, a zip of one, or a project file.
    pub fn from_files(files: impl IntoIterator<Item = (String, Vec<u8>)>) -> Result<Self, Error> {
        Ok(Self::open_files(files, None)?.project)
    }

    /// The standard MODFLOW and GWM files, by name.
    pub fn to_files(&self) -> Result<BTreeMap<String, Vec<u8>>, Error> {
        Ok(self.to_files_with_warnings()?.0)
    }

    /// As [`to_files`](Self::to_files), with warnings of what those files cannot hold.
    pub fn to_files_with_warnings(&self) -> Result<(Files, Vec<String>), Error> {
        let deck = crate::reports::deck(&self.0).map_err(self.blame())?;
        Ok((deck.files.files, deck.warnings.iter().map(ToString::to_string).collect()))
    }

    /// Reads the text of a project file. Writing one is the way to build a flow model in code.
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
    let place = place.ok_or_else(|| Error::unknown(kind, name))?;
    if !value.is_finite() {
        return Err(Error::about(name, format_args!("expected a finite number, found {value}")));
    }
    *place = value;
    Ok(())
}
