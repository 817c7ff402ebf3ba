//! One solve for each of many scenarios.

mod lanes;
mod row;
mod table;

pub use row::{Row, ScenarioResult};

use super::executor::{Request, Shipment, digest};
use super::setting::{Change, Operation};
use super::{Error, Project, Solver};

/// Changes to a project, which are named as for [`Project::set`] and made in the order given.
#[derive(Clone, Debug, PartialEq)]
pub struct Scenario {
    name: String,
    changes: Vec<Change>,
}

impl Scenario {
    /// One that changes nothing yet.
    pub fn new(name: &str) -> Self {
        Self { name: name.to_owned(), changes: Vec::new() }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn set(&mut self, name: &str, value: f64) {
        self.changes.push(Change { name: name.to_owned(), operation: Operation::Set(value) });
    }

    pub fn scale(&mut self, name: &str, factor: f64) {
        self.changes.push(Change { name: name.to_owned(), operation: Operation::Scale(factor) });
    }

    /// A copy of `project` with the changes made.
    pub fn applied_to(&self, project: &Project) -> Result<Project, Error> {
        project.changed(&self.changes)
    }

    /// The same for two scenarios only if they make the same changes.
    #[doc(hidden)]
    pub fn fingerprint(&self) -> String {
        let made: Vec<_> = self.changes.iter().filter(|change| change.operation != Operation::Keep).collect();
        digest(&postcard::to_allocvec(&made).expect("every list has a length"))
    }

    #[doc(hidden)]
    pub fn changes(&self) -> &[Change] {
        &self.changes
    }
}

impl Solver {
    /// It changes with all that the answers for `project` depend on, this release among that.
    #[doc(hidden)]
    pub fn fingerprint(&self, project: &Project) -> String {
        Shipment::new(&project.0, self.0.options()).key
    }

    /// One result for each scenario, in their order. None depends on another, and one that fails stops no other.
    ///
    /// A name that the project lacks is an error, before any work. Once `go_on`, which is asked often, says no,
    /// those that are not done are [cancelled](super::Status::Cancelled).
    pub fn batch(
        &mut self,
        project: &Project,
        scenarios: &[Scenario],
        mut go_on: impl FnMut() -> bool,
    ) -> Result<Vec<ScenarioResult>, Error> {
        let mut names: Vec<_> =
            scenarios.iter().flat_map(Scenario::changes).map(|change| &change.name).collect();
        names.sort();
        names.dedup();
        names.into_iter().try_for_each(|name| {
            project.meaning(name).map(drop).map_err(|cause| Error::of_name(name, cause))
        })?;

        let (options, mut rows) = (self.0.options(), vec![Row::cancelled(); scenarios.len()]);
        if let Some(remote) = &mut self.1.remote {
            let requests: Vec<_> =
                scenarios.iter().map(|one| Request::Scenario(one.changes.clone())).collect();
            let answers = remote.ask(&project.0, options, &requests, &mut go_on);
            rows = answers.map_err(|setback| setback.into_error(project))?.unwrap_or(rows);
        } else {
            let scenarios: Vec<_> = scenarios.iter().collect();
            self.solve_rows(project, &scenarios, &mut |index, row| rows[index] = row, &mut go_on);
        }
        let results = scenarios.iter().zip(rows);
        Ok(results.map(|(scenario, row)| ScenarioResult::of(&project.0, &scenario.name, row)).collect())
    }
}
