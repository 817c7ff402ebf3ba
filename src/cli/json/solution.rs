//! The JSON of `gwm solve`.

use gwm::manage::ensemble::CurvePoint;
use gwm::manage::{self, ConstraintState};
use gwm::model::{Cell, Item, Limit, Management, Project, Relation};
use gwm::reports::tables;
use serde::Serialize;

use super::ensemble::{Chance, Reliability};
use super::{Units, goal_name, grid_number, kind, relation, status_name};

#[derive(Serialize)]
pub struct Solution<'a> {
    status: &'static str,
    message: Option<&'a str>,
    goal: &'static str,
    objective: Option<f64>,
    #[serde(flatten)]
    standing: Option<Standing>,
    #[serde(flatten)]
    reliability: Option<Reliability<'a>>,
    units: Units,
    variables: Vec<Variable<'a>>,
    state_variables: Vec<StateVariable<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    energy: Vec<Energy<'a>>,
    constraints: Vec<Constraint<'a>>,
    conflict: Vec<Member<'a>>,
    conflict_needs_binaries: bool,
    conflict_is_local: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    conflict_is_locked: bool,
    relaxation: Vec<Relaxation<'a>>,
    offered_limits: Vec<OfferedLimit<'a>>,
    iterations: Vec<Iteration<'a>>,
    work: Work,
    warnings: Vec<String>,
}

#[derive(Serialize)]
struct Energy<'a> {
    name: &'a str,
    lift: f64,
    kwh: f64,
    cost: f64,
}

/// A least head. All count from 1.
#[derive(Serialize)]
struct OfferedLimit<'a> {
    name: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    grid: Option<usize>,
    cell: [usize; 3],
    period: usize,
    bound: f64,
}

impl<'a> OfferedLimit<'a> {
    fn new(project: &Project, limit: &'a Limit) -> Option<Self> {
        let cell = *limit.measure.cells().first()?;
        let (grid, cell) = (grid_number(project, cell.model), numbered(cell));
        Some(Self { name: &limit.name, grid, cell, period: limit.period + 1, bound: limit.bound })
    }
}

pub(super) fn numbered(cell: Cell) -> [usize; 3] {
    [cell.layer + 1, cell.row() + 1, cell.column() + 1]
}

/// Only with binary variables, or a choice of realizations.
#[derive(Serialize)]
struct Standing {
    bound: Option<f64>,
    gap: Option<f64>,
}

#[derive(Serialize)]
struct Variable<'a> {
    name: &'a str,
    kind: &'static str,
    value: f64,
    coefficient: f64,
    reduced_cost: f64,
    minimum_price: f64,
    maximum_price: f64,
    coefficient_range: Option<Range<'a>>,
    #[serde(flatten)]
    place: Location,
}

#[derive(Serialize)]
struct StateVariable<'a> {
    name: &'a str,
    value: f64,
    simulated: Option<f64>,
    #[serde(flatten)]
    place: Location,
}

/// All count from 1.
#[derive(Serialize)]
struct Location {
    cells: Vec<[usize; 3]>,
    /// The grid of each of the cells, and so of the reach.
    #[serde(skip_serializing_if = "Option::is_none")]
    grids: Option<Vec<usize>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    multi_node_wells: Vec<String>,
    reach: Option<[usize; 2]>,
    periods: Vec<usize>,
}

impl Location {
    fn of(project: &Project, item: Item) -> Self {
        let tables::Location { cells, bores, reach, periods } = tables::Location::of(project, item);
        Self {
            grids: grid_number(project, 0).map(|_| cells.iter().map(|cell| cell.model + 1).collect()),
            cells: cells.into_iter().map(numbered).collect(),
            multi_node_wells: bores,
            reach: reach.map(|reach| [reach.segment + 1, reach.reach + 1]),
            periods: periods.iter().map(|period| period + 1).collect(),
        }
    }
}

#[derive(Serialize)]
struct Constraint<'a> {
    name: &'a str,
    kind: &'static str,
    relation: &'static str,
    bound: f64,
    value: f64,
    simulated: Option<f64>,
    state: &'static str,
    shadow_price: f64,
    range: Option<Range<'a>>,
    #[serde(flatten)]
    place: Location,
    #[serde(flatten)]
    area: Option<Area>,
    #[serde(flatten)]
    chance: Option<Chance<'a>>,
}

/// Only for a limit over an area.
#[derive(Serialize)]
struct Area {
    worst: AreaMember,
    tight: Vec<AreaMember>,
}

/// One cell; or for a face, the cell outside and the cell inside.
#[derive(Serialize)]
struct AreaMember {
    #[serde(skip_serializing_if = "Option::is_none")]
    grid: Option<usize>,
    cells: Vec<[usize; 3]>,
    state: &'static str,
    shadow_price: f64,
}

impl AreaMember {
    fn new(project: &Project, member: &manage::MemberResult) -> Self {
        let cells = member.measure.cells();
        Self {
            grid: cells.first().and_then(|cell| grid_number(project, cell.model)),
            cells: cells.into_iter().map(numbered).collect(),
            state: state_name(member.state),
            shadow_price: member.shadow_price,
        }
    }
}

fn state_name(state: ConstraintState) -> &'static str {
    match state {
        ConstraintState::Slack => "slack",
        ConstraintState::Binding => "binding",
        ConstraintState::Broken => "broken",
    }
}

#[derive(Serialize)]
struct Range<'a> {
    lower: Option<RangeEnd<'a>>,
    upper: Option<RangeEnd<'a>>,
}

#[derive(Serialize)]
struct RangeEnd<'a> {
    value: f64,
    entering: Option<&'a str>,
    leaving: Option<&'a str>,
}

#[derive(Serialize)]
struct Member<'a> {
    name: &'a str,
    kind: &'static str,
}

#[derive(Serialize)]
struct Relaxation<'a> {
    name: &'a str,
    kind: &'static str,
    from: f64,
    to: f64,
}

#[derive(Serialize)]
struct Iteration<'a> {
    objective: Option<f64>,
    step: f64,
    worst_violation: Option<Violation<'a>>,
}

#[derive(Serialize)]
struct Violation<'a> {
    name: &'a str,
    amount: f64,
}

#[derive(Serialize)]
struct Work {
    simulations: usize,
    factorizations: usize,
    solves: usize,
    response_columns: usize,
    pivots: usize,
    subproblems: usize,
}

impl<'a> Solution<'a> {
    pub fn new(
        project: &'a Project,
        solution: &'a manage::Solution,
        curve: Option<&'a [CurvePoint]>,
        warnings: Vec<String>,
    ) -> Self {
        let management = &project.management;
        let conflict = solution.conflict.as_ref();
        let members = conflict.into_iter().flat_map(|found| found.constraints.iter().chain(&found.maximums));
        Self {
            status: status_name(solution.status),
            message: solution.message.as_deref(),
            goal: goal_name(management.objective.goal),
            objective: solution.objective,
            standing: (!management.binary_variables.is_empty() || solution.bound.is_some())
                .then(|| Standing { bound: solution.bound, gap: solution.gap() }),
            reliability: Reliability::new(project, solution.assessment.as_deref(), curve),
            units: Units::of(project),
            variables: solution.variables.iter().map(|found| Variable::new(project, found)).collect(),
            state_variables: (solution.state_variables.iter().enumerate())
                .map(|(index, found)| StateVariable {
                    place: Location::of(project, Item::StateVariable(index)),
                    name: &found.name,
                    value: found.value,
                    simulated: found.simulated,
                })
                .collect(),
            constraints: solution
                .constraints
                .iter()
                .enumerate()
                .map(|(place, found)| Constraint::new(project, solution, place, found))
                .collect(),
            energy: (solution.energy.iter())
                .map(|found| Energy {
                    name: &found.name,
                    lift: found.lift,
                    kwh: found.energy,
                    cost: found.cost,
                })
                .collect(),
            conflict: members
                .map(|found| Member { name: &found.name, kind: kind(management, found.item) })
                .collect(),
            conflict_needs_binaries: conflict.is_some_and(|found| found.binary_choices),
            conflict_is_local: conflict.is_some_and(|found| found.is_local),
            conflict_is_locked: conflict.is_some_and(|found| found.is_locked),
            offered_limits: solution
                .offered_limits
                .iter()
                .filter_map(|limit| OfferedLimit::new(project, limit))
                .collect(),
            relaxation: (conflict.into_iter().flat_map(|found| &found.relaxation))
                .map(|found| Relaxation::new(management, found))
                .collect(),
            iterations: solution.iterations.iter().map(Iteration::new).collect(),
            work: Work::new(solution.work),
            warnings,
        }
    }
}

impl<'a> Variable<'a> {
    fn new(project: &Project, found: &'a manage::VariableResult) -> Self {
        let management = &project.management;
        Self {
            place: Location::of(project, found.item),
            name: &found.name,
            kind: kind(management, found.item),
            value: found.value,
            coefficient: found.coefficient,
            reduced_cost: found.reduced_cost,
            minimum_price: found.minimum_price,
            maximum_price: found.maximum_price,
            coefficient_range: found.coefficient_range.as_ref().map(Range::new),
        }
    }
}

impl<'a> Constraint<'a> {
    fn new(
        project: &Project,
        solution: &'a manage::Solution,
        place: usize,
        found: &'a manage::ConstraintResult,
    ) -> Self {
        let area = if let Item::Limit(index) = found.item { solution.area(index) } else { None };
        let management = &project.management;
        Self {
            place: Location::of(project, found.item),
            name: &found.name,
            kind: kind(management, found.item),
            relation: match relation(management, found.item) {
                Relation::AtMost => "<=",
                Relation::AtLeast => ">=",
                Relation::Equal => "=",
            },
            bound: found.bound,
            value: found.value,
            simulated: found.simulated,
            state: state_name(found.state),
            area: area.map(|area| Area {
                worst: AreaMember::new(project, &area.worst),
                tight: area.tight.iter().map(|member| AreaMember::new(project, member)).collect(),
            }),
            chance: solution.assessment.as_ref().and_then(|all| all.constraints.get(place)).map(Chance::new),
            shadow_price: found.shadow_price,
            range: found.range.as_ref().map(Range::new),
        }
    }
}

impl<'a> Range<'a> {
    fn new(range: &'a manage::Range) -> Self {
        let end = |end: &'a manage::RangeEnd| RangeEnd {
            value: end.value,
            entering: end.entering.as_deref(),
            leaving: end.leaving.as_deref(),
        };
        Self { lower: range.lower.as_ref().map(end), upper: range.upper.as_ref().map(end) }
    }
}

impl<'a> Relaxation<'a> {
    fn new(management: &Management, found: &'a manage::Relaxation) -> Self {
        Self { name: &found.name, kind: kind(management, found.item), from: found.from, to: found.to }
    }
}

impl<'a> Iteration<'a> {
    fn new(found: &'a manage::Iteration) -> Self {
        let worst = found.worst_violation.as_ref();
        let worst_violation = worst.map(|(named, amount)| Violation { name: &named.name, amount: *amount });
        Self { objective: found.objective, step: found.step, worst_violation }
    }
}

impl Work {
    fn new(work: manage::Work) -> Self {
        Self {
            simulations: work.flow.simulations,
            factorizations: work.flow.factorizations,
            solves: work.flow.solves,
            response_columns: work.response_columns,
            pivots: work.pivots,
            subproblems: work.subproblems,
        }
    }
}
