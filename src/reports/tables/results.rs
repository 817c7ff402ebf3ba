//! The tables of a solution.

use super::{Location, Table, Value};
use crate::manage::{ConstraintResult, Iteration, Range, Solution, VariableResult};
use crate::model::{Cell, Direction, Item, Project, Relation};
use crate::reports::labels;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Summary,
    Plan,
    Limits,
    Prices,
    Costs,
    Iterations,
}

impl Kind {
    pub const ALL: [Self; 6] =
        [Self::Summary, Self::Plan, Self::Limits, Self::Prices, Self::Costs, Self::Iterations];

    pub fn title(self) -> &'static str {
        match self {
            Self::Summary => "Summary",
            Self::Plan => "Plan",
            Self::Limits => "Limits",
            Self::Prices => "Prices",
            Self::Costs => "Costs",
            Self::Iterations => "Iterations",
        }
    }
}

const PLACE: [&str; 7] = ["layer", "row", "column", "segment", "reach", "periods", "grid"];

/// The grid is said only where there are several.
fn place_columns(project: &Project) -> usize {
    PLACE.len() - usize::from(project.flow.children.is_empty())
}

/// Without a plan, most have headings alone.
pub fn table(kind: Kind, project: &Project, solution: &Solution) -> Table {
    let (variables, constraints) = (solution.variables.iter(), solution.constraints.iter());
    match kind {
        Kind::Summary => summary(project, solution),
        Kind::Plan => Table::new(
            &[&["name", "kind", "value", "unit", "minimum", "maximum"][..], &PLACE[..place_columns(project)]]
                .concat(),
            variables.map(|result| plan_row(project, result)).collect(),
        ),
        Kind::Limits => Table::new(
            &[
                &["name", "kind", "relation", "bound", "value", "unit", "state"][..],
                &PLACE[..place_columns(project)],
            ]
            .concat(),
            constraints.map(|result| limit_row(project, result)).collect(),
        ),
        Kind::Prices => Table::new(
            &["name", "state", "bound", "shadow price", "holds from", "holds to"],
            constraints.map(price_row).collect(),
        ),
        Kind::Costs => costs(solution),
        Kind::Iterations => Table::new(
            &["iteration", "objective", "largest change of rate", "most broken", "by"],
            solution.iterations.iter().map(iteration_row).collect(),
        ),
    }
}

fn summary(project: &Project, solution: &Solution) -> Table {
    let facts = [
        ("project", project.name.as_str().into()),
        ("verdict", labels::status(solution.status).into()),
        ("message", solution.message.as_deref().into()),
        ("objective", solution.objective.into()),
        ("unit", labels::objective_unit(project).into()),
        ("bound", solution.bound.into()),
    ];
    let warnings = solution.warnings.iter().map(|warning| ("warning", Value::from(warning.as_str())));
    let stated = facts.into_iter().chain(warnings).filter(|(_, value)| *value != Value::Empty);
    Table::new(&["item", "value"], stated.map(|(item, value)| vec![item.into(), value]).collect())
}

fn plan_row(project: &Project, result: &VariableResult) -> Vec<Value> {
    let management = &project.management;
    let (kind, bounds) = match result.item {
        Item::FlowVariable(index) => {
            let well = &management.flow_variables[index];
            let kind = if well.direction == Direction::Withdrawal { "withdrawal" } else { "injection" };
            (kind, [well.minimum, well.maximum])
        }
        Item::ExternalVariable(index) => {
            let external = &management.external_variables[index];
            ("external", [external.minimum, external.maximum])
        }
        _ => ("binary", [0.0, 1.0]),
    };
    let unit = labels::item_unit(project, result.item);
    let own = [result.name.as_str().into(), kind.into(), result.value.into(), unit.into()];
    own.into_iter().chain(bounds.map(Value::from)).chain(place(project, result.item)).collect()
}

fn limit_row(project: &Project, result: &ConstraintResult) -> Vec<Value> {
    let (kind, relation) = match result.item {
        Item::Limit(index) => {
            (project.management.limits[index].measure.label(), project.management.limits[index].relation)
        }
        Item::Sum(index) => ("sum", project.management.sums[index].relation),
        _ => ("", Relation::Equal),
    };
    let relation = match relation {
        Relation::AtMost => "at most",
        Relation::AtLeast => "at least",
        Relation::Equal => "equal to",
    };
    let own = [
        result.name.as_str().into(),
        kind.into(),
        relation.into(),
        result.bound.into(),
        result.simulated.unwrap_or(result.value).into(),
        labels::item_unit(project, result.item).into(),
        labels::state(result.state).into(),
    ];
    own.into_iter().chain(place(project, result.item)).collect()
}

fn price_row(result: &ConstraintResult) -> Vec<Value> {
    let own = [
        result.name.as_str().into(),
        labels::state(result.state).into(),
        result.bound.into(),
        result.shadow_price.into(),
    ];
    own.into_iter().chain(ends(result.range.as_ref())).collect()
}

/// The costs add up to the objective.
fn costs(solution: &Solution) -> Table {
    let priced = |name: &str, value: f64, coefficient: f64| -> Vec<Value> {
        vec![name.into(), value.into(), coefficient.into(), (value * coefficient).into()]
    };
    let mut rows = Vec::new();
    for result in &solution.variables {
        let mut row = priced(&result.name, result.value, result.coefficient);
        row.extend([result.reduced_cost.into()].into_iter().chain(ends(result.coefficient_range.as_ref())));
        rows.push(row);
    }
    for state in &solution.state_variables {
        rows.push([priced(&state.name, state.value, state.coefficient), vec![Value::Empty; 3]].concat());
    }
    Table::new(&["name", "value", "coefficient", "cost", "reduced cost", "holds from", "holds to"], rows)
}

fn iteration_row(iteration: &Iteration) -> Vec<Value> {
    let worst = iteration.worst_violation.as_ref();
    vec![
        (iteration.number as f64).into(),
        iteration.objective.into(),
        iteration.step.into(),
        worst.map(|(named, _)| named.name.as_str()).into(),
        worst.map(|(_, miss)| *miss).into(),
    ]
}

/// An infinite end is empty.
fn ends(range: Option<&Range>) -> [Value; 2] {
    let ends = range.map_or([None; 2], |range| [range.lower.as_ref(), range.upper.as_ref()]);
    ends.map(|end| end.map(|end| end.value).into())
}

fn place(project: &Project, item: Item) -> impl Iterator<Item = Value> {
    let Location { cells, reach, periods, .. } = Location::of(project, item);
    let of_cells = |index: fn(&Cell) -> usize| counted(&cells.iter().map(index).collect::<Vec<_>>());
    [
        of_cells(|cell| cell.layer),
        of_cells(|cell| cell.row()),
        of_cells(|cell| cell.column()),
        counted(reach.map(|reach| reach.segment).as_slice()),
        counted(reach.map(|reach| reach.reach).as_slice()),
        counted(&periods),
        of_cells(|cell| cell.model),
    ]
    .into_iter()
    .take(place_columns(project))
}

/// From 1. Several are parted by spaces, which no spreadsheet takes for a date as it does `1-3`.
fn counted(indices: &[usize]) -> Value {
    match indices {
        [only] => ((only + 1) as f64).into(),
        _ => indices.iter().map(|index| (index + 1).to_string()).collect::<Vec<_>>().join(" ").into(),
    }
}
