//! Builds and edits a problem.

use std::collections::HashSet;

use super::{
    Cell, Error, External, Goal, Limit, Measure, Method, Project, Relation, Site, Sum, Weighting, Well,
};
use crate::model::{
    self, AreaKind, Direction, FlowModel, Item, Management, MethodKind, Subject, WellCell, cell_set,
};

/// An edit that is refused changes nothing.
///
/// ```
/// use gwm::{Cell, Goal, Limit, Measure, Project, Relation, Site, Solver, Sum, Well};
///
/// // On DEWATER's aquifer: the most water from one of two sites, with 5 ft of drawdown at most.
/// let mut project = Project::example("dewater").unwrap();
/// project.clear_problem();
/// project.set_goal(Goal::Maximize);
/// for (name, column) in [("near", 14), ("far", 25)] {
///     project.add_well(Well::new(name, Cell::new(0, 10, column), 1e5))?;
///     project.add_site(Site::new(format!("build {name}"), [name], 0.0))?;
/// }
/// project.add_sum(Sum::new("one site", [("build near", 1.0), ("build far", 1.0)], Relation::AtMost, 1.0))?;
/// let marsh = Measure::Drawdown(vec![Cell::new(0, 10, 10), Cell::new(0, 11, 10)]);
/// project.add_limit(Limit::new("marsh", marsh, Relation::AtMost, 5.0))?;
///
/// let solution = Solver::new().solve(&project)?;
/// let built: Vec<_> = solution.variables().filter(|found| found.value > 0.5).map(|found| found.name).collect();
/// assert_eq!(built, ["far", "build far"]);
/// # Ok::<(), gwm::Error>(())
/// ```
impl Project {
    /// The first well of a model that is not linear also turns the method LP into SLP.
    pub fn add_well(&mut self, well: Well) -> Result<(), Error> {
        let flow = &self.0.flow;
        let part = |&(cell, share): &(Cell, f64)| WellCell { cell: cell.within(flow), share };
        let flow_variables = vec![model::FlowVariable {
            name: well.name,
            direction: if well.injects { Direction::Injection } else { Direction::Withdrawal },
            cells: well.cells.iter().map(part).collect(),
            bores: Vec::new(),
            periods: self.periods_or_all(well.periods),
            available: well.available,
            minimum: well.minimum,
            maximum: well.maximum,
            reference_rate: well.reference_rate,
            base_rate: None,
            cost: well.cost,
            lift: None,
        }];
        let added =
            self.checked(Item::FlowVariable(0), Management { flow_variables, ..Management::default() })?;
        let problem = &mut self.0.management;
        if problem.flow_variables.is_empty()
            && problem.method.kind == MethodKind::Linear
            && !self.0.flow.is_linear()
        {
            problem.method.kind = MethodKind::Sequential;
        }
        problem.flow_variables.extend(added.flow_variables);
        problem.method.saved_response = None;
        Ok(())
    }

    pub fn add_external(&mut self, external: External) -> Result<(), Error> {
        let External { name, periods, minimum, maximum, cost } = external;
        let (kind, periods) = (model::ExternalKind::General, self.periods_or_all(periods));
        let external_variables =
            vec![model::ExternalVariable { name, kind, periods, minimum, maximum, cost }];
        let added = self
            .checked(Item::ExternalVariable(0), Management { external_variables, ..Management::default() })?;
        self.0.management.external_variables.extend(added.external_variables);
        Ok(())
    }

    pub fn add_site(&mut self, Site { name, members, cost }: Site) -> Result<(), Error> {
        let mut sample = self.variables_named(members.iter())?;
        sample.binary_variables = vec![model::BinaryVariable { name, members, cost }];
        let added = self.checked(Item::BinaryVariable(0), sample)?;
        self.0.management.binary_variables.extend(added.binary_variables);
        Ok(())
    }

    pub fn add_limit(&mut self, limit: Limit) -> Result<(), Error> {
        let flow = &self.0.flow;
        let owner = match &limit.measure {
            Measure::WellHead(bore) => self.0.management.find_bore(bore).map(|(well, _)| well.clone()),
            _ => None,
        };
        let limits = vec![model::Limit {
            name: limit.name,
            measure: measure(limit.measure, flow),
            relation: relation(limit.relation),
            bound: limit.bound,
            period: limit.period.unwrap_or(flow.periods.len() - 1),
            is_locked: limit.locked,
        }];
        let sample = Management { limits, flow_variables: Vec::from_iter(owner), ..Management::default() };
        let added = self.checked(Item::Limit(0), sample)?;
        self.0.management.limits.extend(added.limits);
        self.0.management.method.saved_response = None;
        Ok(())
    }

    pub fn add_sum(&mut self, sum: Sum) -> Result<(), Error> {
        let mut sample = self.variables_named(sum.terms.iter().map(|(name, _)| name))?;
        let terms =
            sum.terms.into_iter().map(|(variable, coefficient)| model::Term { variable, coefficient });
        let added = model::Sum::new(sum.name, terms.collect(), relation(sum.relation), sum.bound);
        sample.sums.push(model::Sum { is_locked: sum.locked, ..added });
        let added = self.checked(Item::Sum(0), sample)?;
        self.0.management.sums.extend(added.sums);
        Ok(())
    }

    /// Also takes it out of sums and sites. A site that this empties goes too, as do limits on the level in its
    /// bores. A sum that it empties stays, and is then 0.
    pub fn remove_variable(&mut self, name: &str) -> Result<(), Error> {
        let problem = &mut self.0.management;
        let item = problem.find_variable(name).ok_or_else(|| Error::unknown("variable", name))?;
        let mut doomed = HashSet::from([item]);
        while !doomed.is_empty() {
            let emptied = remove(problem, &doomed).into_iter().filter(|loss| loss.is_emptied);
            let sites = emptied.map(|loss| loss.item).filter(|item| matches!(item, Item::BinaryVariable(_)));
            doomed = sites.chain(problem.levels_without_bores()).collect();
        }
        Ok(())
    }

    /// Removes a limit or a sum.
    pub fn remove_constraint(&mut self, name: &str) -> Result<(), Error> {
        let item = self.constraint(name)?;
        remove(&mut self.0.management, &HashSet::from([item]));
        Ok(())
    }

    /// Removes every variable and constraint.
    pub fn clear_problem(&mut self) {
        let problem = &mut self.0.management;
        let everything = problem.variables().chain(problem.constraints()).map(|(item, _)| item).collect();
        remove(problem, &everything);
    }

    /// Lets a well pump, or keeps it off.
    pub fn set_available(&mut self, well: &str, available: bool) -> Result<(), Error> {
        let found = self.0.management.flow_variables.iter_mut().find(|known| known.name == well);
        found.ok_or_else(|| Error::unknown("well", well))?.available = available;
        Ok(())
    }

    /// See [`Limit::locked`].
    pub fn set_locked(&mut self, constraint: &str, locked: bool) -> Result<(), Error> {
        let item = self.constraint(constraint)?;
        self.0.management.set_locked(item, locked);
        Ok(())
    }

    pub fn set_goal(&mut self, goal: Goal) {
        self.0.management.objective.goal = match goal {
            Goal::Minimize => model::Goal::Minimize,
            Goal::Maximize => model::Goal::Maximize,
        };
    }

    pub fn set_weighting(&mut self, weighting: Weighting) {
        self.0.management.objective.weighting = match weighting {
            Weighting::All => model::Weighting::All,
            Weighting::Wells => model::Weighting::FlowVariables,
            Weighting::None => model::Weighting::None,
        };
    }

    pub fn set_method(&mut self, method: Method) {
        self.0.management.method.kind = match method {
            Method::Linear => MethodKind::Linear,
            Method::Sequential => MethodKind::Sequential,
            Method::ForwardRun => MethodKind::ForwardRun,
            Method::ResponseOnly => MethodKind::ResponseOnly,
            Method::WriteProgram => MethodKind::WriteProgram,
        };
    }

    pub(super) fn constraint(&self, name: &str) -> Result<Item, Error> {
        self.0.management.find_constraint(name).ok_or_else(|| Error::unknown("limit or sum", name))
    }

    fn periods_or_all(&self, periods: Option<Vec<usize>>) -> Vec<usize> {
        let mut periods = periods.unwrap_or_else(|| (0..self.0.flow.periods.len()).collect());
        periods.sort_unstable();
        periods.dedup();
        periods
    }

    /// A problem of those variables alone.
    fn variables_named<'a>(&self, names: impl Iterator<Item = &'a String>) -> Result<Management, Error> {
        let (problem, mut sample) = (&self.0.management, Management::default());
        for name in names {
            match problem.find_variable(name) {
                Some(Item::FlowVariable(index)) => {
                    sample.flow_variables.push(problem.flow_variables[index].clone())
                }
                Some(Item::ExternalVariable(index)) => {
                    sample.external_variables.push(problem.external_variables[index].clone());
                }
                Some(Item::BinaryVariable(index)) => {
                    sample.binary_variables.push(problem.binary_variables[index].clone());
                }
                Some(Item::StateVariable(index)) => {
                    sample.state_variables.push(problem.state_variables[index].clone());
                }
                _ => return Err(Error::unknown("variable", name)),
            }
        }
        Ok(sample)
    }

    /// Checks a `new` item in a `sample` problem that holds only what it refers to, so that adding one does not
    /// check all the others again.
    fn checked(&self, new: Item, sample: Management) -> Result<Management, Error> {
        let problem = &self.0.management;
        let named = sample.variables().chain(sample.constraints()).find(|&(item, _)| item == new);
        let name = named.map_or("", |(_, name)| name);
        let (twin, what) = match new {
            Item::Limit(_) | Item::Sum(_) => (problem.find_constraint(name), "constraint"),
            _ => (problem.find_variable(name), "variable"),
        };
        if twin.is_some() {
            return Err(Error::about(name, format_args!("another {what} has this name; give each its own")));
        }
        let mut found = sample.validate(&self.0.flow);
        found.retain(|found| found.is_error() && found.subject == Some(Subject::Item(new)));
        if found.is_empty() { Ok(sample) } else { Err(Error::of_problem(&sample, found)) }
    }
}

/// A saved response matrix is dropped once its rows or columns are no longer the problem's.
fn remove(problem: &mut Management, doomed: &HashSet<Item>) -> Vec<model::LostMembers> {
    if doomed
        .iter()
        .any(|item| matches!(item, Item::FlowVariable(_) | Item::StateVariable(_) | Item::Limit(_)))
    {
        problem.method.saved_response = None;
    }
    problem.remove(doomed)
}

fn relation(relation: Relation) -> model::Relation {
    match relation {
        Relation::AtMost => model::Relation::AtMost,
        Relation::AtLeast => model::Relation::AtLeast,
        Relation::Equal => model::Relation::Equal,
    }
}

fn measure(measure: Measure, flow: &FlowModel) -> model::Measure {
    let set = |cells: Vec<Cell>| cell_set(cells.into_iter().map(|cell| cell.within(flow)));
    let area = |kind, cells| model::Measure::Area { kind, cells: set(cells) };
    match measure {
        Measure::Head(cells) if cells.len() == 1 => model::Measure::Head { cell: cells[0].within(flow) },
        Measure::Drawdown(cells) if cells.len() == 1 => {
            model::Measure::Drawdown { cell: cells[0].within(flow) }
        }
        Measure::Head(cells) => area(AreaKind::Head, cells),
        Measure::Drawdown(cells) => area(AreaKind::Drawdown, cells),
        Measure::InwardDifference(cells) => area(AreaKind::InwardDifference, cells),
        Measure::InwardGradient(cells) => area(AreaKind::InwardGradient, cells),
        Measure::BoundaryDepletion(cells) => model::Measure::BoundaryDepletion { cells: set(cells) },
        Measure::HeadDifference(higher, lower) => {
            model::Measure::HeadDifference { higher: higher.within(flow), lower: lower.within(flow) }
        }
        Measure::Gradient(higher, lower, distance) => {
            model::Measure::Gradient { higher: higher.within(flow), lower: lower.within(flow), distance }
        }
        Measure::Streamflow(reach) => model::Measure::Streamflow { reach: reach.id() },
        Measure::Depletion(reach) => model::Measure::Depletion { reach: reach.id() },
        Measure::Leakage(reach) => model::Measure::Leakage { reach: reach.id() },
        Measure::WellHead(bore) => model::Measure::WellHead { bore },
    }
}
