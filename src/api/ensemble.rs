//! What is not known about a model, and plans that hold all the same.

use std::sync::Arc;

use super::executor::{Remote, Setback, Shipment};
use super::what_if::observer;
use super::{Assessment, Cell, Error, Project, ReliabilityPoint, Solution, Solver};
use crate::manage::ensemble::{self, Ensemble, Pool};
use crate::manage::{self, Observer, Options, Session};
use crate::model::{self, Diagnostic, RandomField, UncertainProperty, UncertainRange, Uncertainty};
use crate::realizations::Realizations;

/// What a range acts on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Property {
    /// Horizontal conductivity, or transmissivity.
    Conductivity,
    VerticalConductivity,
    Storage,
    Recharge,
    /// Of rivers, drains, general heads and the like.
    Conductance,
    BoundaryHead,
}

/// Where a range or a field acts.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Coverage {
    Everywhere,
    /// From 0.
    Layer(usize),
    Cells(Vec<Cell>),
}

impl Project {
    /// Takes its realizations from a table as pyemu and PEST++ write it, in place of any ranges and fields: a
    /// realization's name, then a column for each of the deck's parameters that varies.
    pub fn set_ensemble(&mut self, file_name: &str, table: &[u8]) -> Result<(), Error> {
        self.read_ensemble(file_name, table).map_err(Error::of_diagnostics)
    }

    /// Draws its realizations, in place of any table, with a factor on `property` that lies between `low` and
    /// `high` in 19 of 20. For heads, those are lengths that are added.
    pub fn add_range(
        &mut self,
        name: &str,
        property: Property,
        coverage: Coverage,
        (low, high): (f64, f64),
    ) -> Result<(), Error> {
        let (name, property, coverage) = (name.to_owned(), property.inner(), coverage.within(&self.0.flow));
        self.edit_uncertainty(|uncertainty| {
            uncertainty.table = None;
            uncertainty.ranges.push(UncertainRange { name, property, coverage, low, high });
        })
    }

    /// Draws its realizations, in place of any table, with a conductivity that varies smoothly from place to place.
    /// In 19 cells of 20 it lies within `factor` of the model's. Correlation falls to 1/e over `correlation_length`.
    pub fn add_field(
        &mut self,
        name: &str,
        coverage: Coverage,
        factor: f64,
        correlation_length: f64,
    ) -> Result<(), Error> {
        let (name, coverage) = (name.to_owned(), coverage.within(&self.0.flow));
        self.edit_uncertainty(|uncertainty| {
            uncertainty.table = None;
            uncertainty.fields.push(RandomField { name, coverage, factor, correlation_length });
        })
    }

    /// How many realizations are drawn, and from which seed: at first 100, and 1.
    pub fn set_sample(&mut self, count: usize, seed: u32) -> Result<(), Error> {
        self.edit_uncertainty(|uncertainty| (uncertainty.count, uncertainty.seed) = (count, seed))
    }

    /// Forgets the table, the ranges and the fields. Usual ranges stand in for a project that has none.
    pub fn clear_uncertainty(&mut self) {
        self.0.uncertainty = Arc::default();
    }

    pub fn reliability(&self) -> Option<f64> {
        self.0.management.reliability
    }

    /// Asks that all constraints hold together in at least this share of the realizations: above 0, and at most 1.
    /// With none, they must hold in the model as it stands.
    pub fn set_reliability(&mut self, reliability: Option<f64>) -> Result<(), Error> {
        self.0.management.reliability =
            reliability.map(checked_reliability).transpose().map_err(Error::new)?;
        Ok(())
    }

    fn edit_uncertainty(&mut self, edit: impl FnOnce(&mut Uncertainty)) -> Result<(), Error> {
        let mut edited = self.0.clone();
        edit(Arc::make_mut(&mut edited.uncertainty));
        let found = edited.flow.validate();
        if found.iter().any(Diagnostic::is_error) {
            return Err(Error::of_diagnostics(found));
        }
        Realizations::new(&edited).map_err(Error::of_diagnostics)?;
        self.0 = edited;
        Ok(())
    }

    #[doc(hidden)]
    pub fn read_ensemble(&mut self, file_name: &str, bytes: &[u8]) -> Result<(), Vec<Diagnostic>> {
        let table = Some(crate::formats::read_ensemble(file_name, bytes, &self.0.flow)?);
        self.0.uncertainty = Arc::new(Uncertainty { table, ..Uncertainty::default() });
        Ok(())
    }
}

pub(super) fn checked_reliability(share: f64) -> Result<f64, String> {
    if share > 0.0 && share <= 1.0 {
        Ok(share)
    } else {
        Err(format!("a reliability must be above 0 and at most 1, not {share}"))
    }
}

impl Property {
    fn inner(self) -> UncertainProperty {
        match self {
            Self::Conductivity => UncertainProperty::Conductivity,
            Self::VerticalConductivity => UncertainProperty::VerticalConductivity,
            Self::Storage => UncertainProperty::Storage,
            Self::Recharge => UncertainProperty::Recharge,
            Self::Conductance => UncertainProperty::Conductance,
            Self::BoundaryHead => UncertainProperty::BoundaryHead,
        }
    }
}

impl Coverage {
    fn within(self, flow: &model::FlowModel) -> model::Coverage {
        match self {
            Self::Everywhere => model::Coverage::Everywhere,
            Self::Layer(layer) => model::Coverage::Layer(layer),
            Self::Cells(cells) => {
                let cells = model::cell_set(cells.into_iter().map(|cell| cell.within(flow)));
                model::Coverage::Cells(Arc::unwrap_or_clone(cells))
            }
        }
    }
}

impl Solution {
    /// How the plan fares in the realizations, if the project asks for a [reliability](Project::set_reliability).
    pub fn assessment(&self) -> Option<Assessment> {
        self.found.assessment.as_deref().map(Assessment::of)
    }
}

/// What a solver keeps for realizations and batches.
#[derive(Default)]
pub(super) struct Ensembles {
    kept: Option<(Options, Ensemble)>,
    pub remote: Option<Remote>,
    /// While there is no executor: what the workers of the last one hold, in case it comes back.
    pub shipped: Option<Shipment>,
}

impl Solver {
    /// How the plan of `solution` fares in the realizations of `project`, which is the one that was solved but for
    /// its uncertainty and reliability. It asks `go_on` often, and is cancelled once that says no.
    pub fn test(
        &mut self,
        project: &Project,
        solution: &Solution,
        go_on: impl FnMut() -> bool,
    ) -> Result<Assessment, Error> {
        let (ours, theirs) = (&project.0, &solution.project.0);
        let asked =
            model::Management { reliability: theirs.management.reliability, ..ours.management.clone() };
        if asked != theirs.management || !have_one_flow_model(ours, theirs) {
            return Err(Error::new(
                "the solution is of another model or problem: solve this one first".into(),
            ));
        }
        if solution.found.variables.is_empty() {
            return Err(Error::new("the solution has no plan to test".into()));
        }
        let mut plan = solution.found.clone();
        plan.assessment.take_if(|_| ours.uncertainty != theirs.uncertainty);
        let found = self.test_observed(project, &plan, &mut observer(go_on));
        let found = found.map_err(|setback| setback.into_error(project))?;
        Ok(Assessment::of(&found.ok_or_else(Error::cancelled)?))
    }

    /// The best objective at each of these reliabilities. It asks `go_on` often, and is cancelled once that says no.
    pub fn reliability_curve(
        &mut self,
        project: &Project,
        reliabilities: &[f64],
        go_on: impl FnMut() -> bool,
    ) -> Result<Vec<ReliabilityPoint>, Error> {
        reliabilities
            .iter()
            .try_for_each(|&share| checked_reliability(share).map(drop))
            .map_err(Error::new)?;
        let points = self.curve_observed(project, reliabilities, &mut observer(go_on));
        let points = points.map_err(|setback| setback.into_error(project))?;
        Ok(points.ok_or_else(Error::cancelled)?.iter().map(ReliabilityPoint::of).collect())
    }

    #[doc(hidden)]
    pub fn test_observed(
        &mut self,
        project: &Project,
        solution: &manage::Solution,
        observer: Observer,
    ) -> Result<Option<ensemble::Assessment>, Setback> {
        self.over_realizations(&project.0, |ensemble, pool| {
            ensemble.test(&project.0, solution, pool, observer)
        })
    }

    #[doc(hidden)]
    pub fn curve_observed(
        &mut self,
        project: &Project,
        levels: &[f64],
        observer: Observer,
    ) -> Result<Option<Vec<ensemble::CurvePoint>>, Setback> {
        self.over_realizations(&project.0, |ensemble, pool| {
            ensemble.curve(&project.0, levels, pool, observer)
        })
    }

    /// The reliable plan, if the project asks for one.
    pub(super) fn solve_as_asked(
        &mut self,
        project: &Project,
        observer: Observer,
    ) -> Result<Solution, Setback> {
        let found = if project.reliability().is_some() {
            self.over_realizations(&project.0, |ensemble, pool| ensemble.solve(&project.0, pool, observer))?
        } else {
            self.0.solve(&project.0, observer)?
        };
        Ok(Solution { project: project.clone(), found })
    }

    /// The next solve, which is of `project`, gives what a new solver would.
    pub(super) fn forget_last_plan(&mut self, project: &Project) {
        self.0.forget_last_plan();
        // The factors of earlier solves would change a nonlinear model's last digits.
        if !project.0.flow.is_linear()
            || project.0.management.flow_variables.iter().any(|well| !well.bores.is_empty())
        {
            self.0 = Session::new(self.0.options());
        }
    }

    fn over_realizations<T>(
        &mut self,
        project: &model::Project,
        work: impl FnOnce(&mut Ensemble, Option<&mut dyn Pool>) -> Result<T, Vec<Diagnostic>>,
    ) -> Result<T, Setback> {
        let (options, Ensembles { kept, remote, .. }) = (self.0.options(), &mut self.1);
        kept.take_if(|(known, _)| *known != options);
        let (_, ensemble) = kept.get_or_insert_with(|| (options, Ensemble::new(options)));
        let Some(remote) = remote else { return Ok(work(ensemble, None)?) };
        let mut pool = remote.pool(project, options);
        let result = work(ensemble, Some(&mut pool));
        pool.fault.map_or_else(|| Ok(result?), Err)
    }
}

pub(super) fn have_one_flow_model(first: &model::Project, second: &model::Project) -> bool {
    Arc::ptr_eq(&first.flow, &second.flow) || first.flow == second.flow
}
