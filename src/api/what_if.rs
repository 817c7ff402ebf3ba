//! Questions about a problem beyond its optimum.

use std::ops::ControlFlow;

use super::{Error, Project, Solution, Solver, Status};
use crate::manage::{Candidate, Event, Sweep};
use crate::model::{Diagnostic, Item};

/// The optimum against the bound of a constraint.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tradeoff {
    /// By rising bound.
    pub points: Vec<TradeoffPoint>,
    /// No plan exists below this bound.
    pub infeasible_below: Option<f64>,
    pub infeasible_above: Option<f64>,
    /// False if it was cancelled, or ran out of points before it had every break.
    pub complete: bool,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TradeoffPoint {
    pub bound: f64,
    pub status: Status,
    pub objective: Option<f64>,
    /// d(objective)/d(bound).
    pub slope: f64,
    /// In the order of [`Solution::variables`]; none without a plan.
    pub values: Vec<f64>,
    /// The set of binding constraints changes here.
    pub is_break: bool,
}

/// Each of these asks `go_on` often, and is cancelled once that says no. They are about the project's own flow
/// model, and not its realizations.
///
/// ```
/// use gwm::{Project, Solver};
///
/// let (project, mut solver) = (Project::example("dewater").unwrap(), Solver::new());
/// let by_hand = solver.evaluate(&project, &[("Q1", 1000.0)], || true)?;
/// assert!(by_hand.constraints().all(|limit| limit.broken));
///
/// let curve = solver.tradeoff_curve(&project, &["b-01"], Some((45.0, 55.0)), || true)?;
/// assert!(curve.points[0].objective > curve.points.last().unwrap().objective);
///
/// // A new well in the cell of one that is pumping would gain nothing.
/// let best = solver.solve(&project)?;
/// let (cell, _) = project.wells().next().unwrap().cells[0];
/// assert!(solver.next_well_map(&best, None, || true)?[cell.row * 30 + cell.column].abs() < 1e-6);
/// # Ok::<(), gwm::Error>(())
/// ```
impl Solver {
    /// Simulates a plan made by hand, and tells what it costs and which constraints it breaks.
    ///
    /// Wells and external variables that are left out are 0. A site that is left out is built if any of its
    /// members is above 0.
    pub fn evaluate(
        &mut self,
        project: &Project,
        plan: &[(&str, f64)],
        go_on: impl FnMut() -> bool,
    ) -> Result<Solution, Error> {
        let values = project.decisions(plan)?;
        let found = self.0.evaluate(&project.0, &values, &mut observer(go_on)).map_err(project.blame())?;
        Ok(Solution { project: project.clone(), found })
    }

    /// The optimum as the bound of the first constraint runs between two `ends`, and the others move by as much.
    /// Without ends, it passes the first break on either side of the present bound.
    ///
    /// A project that asks for a reliability is refused.
    pub fn tradeoff_curve(
        &mut self,
        project: &Project,
        constraints: &[&str],
        ends: Option<(f64, f64)>,
        go_on: impl FnMut() -> bool,
    ) -> Result<Tradeoff, Error> {
        if project.0.management.reliability.is_some() {
            return Err(Error::new(
                "a trade-off is traced in the model as it stands, and this project asks for a reliability; clear \
                 that, or solve a batch of bounds"
                    .into(),
            ));
        }
        let constraints =
            constraints.iter().map(|name| project.constraint(name)).collect::<Result<_, _>>()?;
        let observer = &mut observer(go_on);
        let sweep = match ends {
            Some((from, to)) => Sweep { constraints, from, to },
            None => {
                let present = self.0.solve(&project.0, observer).map_err(project.blame())?;
                Sweep::around(&project.0, &present, constraints)
                    .ok_or_else(|| Error::new("a trade-off needs limits or sums to move".into()))?
            }
        };
        let curve = self.0.tradeoff(&project.0, &sweep, observer).map_err(project.blame())?;
        let points = curve.points.into_iter().map(|point| TradeoffPoint {
            bound: point.bound,
            status: Status::of(point.status),
            objective: point.objective,
            slope: point.slope,
            values: point.values,
            is_break: point.is_break,
        });
        Ok(Tradeoff {
            points: points.collect(),
            infeasible_below: curve.infeasible_below,
            infeasible_above: curve.infeasible_above,
            complete: curve.complete,
        })
    }

    /// For each cell, d(objective)/d(rate) of a new well there, with the other wells adjusting. The new well has
    /// the direction, periods and cost of the one named by `like`, or else of the first that is available.
    ///
    /// Cells are in the order of heads. One that is inactive or dry has NaN.
    pub fn next_well_map(
        &mut self,
        optimum: &Solution,
        like: Option<&str>,
        go_on: impl FnMut() -> bool,
    ) -> Result<Vec<f64>, Error> {
        let candidate = optimum.project.candidate(like)?;
        self.candidate_map(optimum, None, &candidate, &mut observer(go_on)).map_err(Error::of_simulation)
    }

    /// Likewise d(value of a limit)/d(rate), about the solution's plan. For a limit on depletion, it is the map
    /// of capture.
    pub fn response_map(
        &mut self,
        solution: &Solution,
        limit: &str,
        like: Option<&str>,
        go_on: impl FnMut() -> bool,
    ) -> Result<Vec<f64>, Error> {
        let Ok(Item::Limit(index)) = solution.project.constraint(limit) else {
            return Err(Error::unknown("limit", limit));
        };
        let candidate = solution.project.candidate(like)?;
        self.candidate_map(solution, Some(index), &candidate, &mut observer(go_on))
            .map_err(Error::of_simulation)
    }

    /// As [`simulate`](Self::simulate).
    pub fn simulate_while(
        &mut self,
        project: &Project,
        go_on: impl FnMut() -> bool,
    ) -> Result<Vec<Vec<Option<f64>>>, Error> {
        let run = self.simulate_observed(project, &mut observer(go_on)).map_err(Error::of_simulation)?;
        Ok(super::solution::heads_or_none(&run))
    }
}

impl Project {
    /// Makes errors that name this project's variables and constraints.
    pub(super) fn blame(&self) -> impl Fn(Vec<Diagnostic>) -> Error {
        |diagnostics| Error::of_problem(&self.0.management, diagnostics)
    }

    fn candidate(&self, like: Option<&str>) -> Result<Candidate, Error> {
        let Some(name) = like else { return Ok(Candidate::typical(&self.0)) };
        let well = self.0.management.flow_variables.iter().find(|well| well.name == name);
        let well = well.ok_or_else(|| Error::unknown("well", name))?;
        Ok(Candidate { direction: well.direction, periods: well.periods.clone(), cost: well.cost })
    }

    /// The values of the wells, the external variables and the sites, in that order.
    fn decisions(&self, plan: &[(&str, f64)]) -> Result<Vec<f64>, Error> {
        let problem = &self.0.management;
        let wells = problem.flow_variables.len();
        let first_site = wells + problem.external_variables.len();
        let place = |name: &str| match problem.find_variable(name)? {
            Item::FlowVariable(index) => Some(index),
            Item::ExternalVariable(index) => Some(wells + index),
            Item::BinaryVariable(index) => Some(first_site + index),
            _ => None,
        };
        let mut given = vec![None; first_site + problem.binary_variables.len()];
        for &(name, value) in plan {
            let index = place(name).ok_or_else(|| Error::unknown("well, external variable or site", name))?;
            if !(value.is_finite() && value >= 0.0) {
                return Err(Error::about(
                    name,
                    format_args!("expected a number of 0 or more, found {value}"),
                ));
            } else if index >= first_site && value != 0.0 && value != 1.0 {
                return Err(Error::about(name, format_args!("a site is 0 or 1, not {value}")));
            } else if given[index].replace(value).is_some() {
                return Err(Error::about(name, "the plan gives it twice"));
            }
        }
        let mut values: Vec<f64> = given[..first_site].iter().map(|value| value.unwrap_or(0.0)).collect();
        for (site, value) in problem.binary_variables.iter().zip(&given[first_site..]) {
            let mut members = site.members.iter().filter_map(|member| values.get(place(member)?));
            let is_used = members.any(|&value| value > 0.0);
            values.push(value.unwrap_or(f64::from(is_used)));
        }
        Ok(values)
    }
}

pub(super) fn observer(mut go_on: impl FnMut() -> bool) -> impl FnMut(Event) -> ControlFlow<()> {
    move |_| if go_on() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
}
