//! The tables of a solution.

use super::{Location, Table, Value};
use crate::manage::{ConstraintResult, Iteration, Range, Solution, VariableResult};
use crate::model::{Cell, Direction, Item, Project, RateUnit, Relation};
use crate::reports::labels;
use crate::reports::unit::Unit;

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
            constraints.map(|result| limit_row(project, solution, result)).collect(),
        ),
        Kind::Prices => with_units(
            project,
            &["name", "state", "bound", "shadow price", "holds from", "holds to", "unit", "unit of price"],
            constraints.map(|result| price_row(project, result)).collect(),
        ),
        Kind::Costs => costs(project, solution),
        Kind::Iterations => Table::new(
            &["iteration", "objective", &step_heading(project), "most broken", "by"],
            solution.iterations.iter().map(|iteration| iteration_row(project, iteration)).collect(),
        ),
    }
}

/// The last two columns name units. They are left out while every number is in the model's own.
fn with_units(project: &Project, headings: &[&str], mut rows: Vec<Vec<Value>>) -> Table {
    let kept = headings.len() - if project.management.rate_unit == RateUnit::ModelUnits { 2 } else { 0 };
    rows.iter_mut().for_each(|row| row.resize(kept, Value::Empty));
    Table::new(&headings[..kept], rows)
}

fn step_heading(project: &Project) -> String {
    match project.management.rate_unit {
        RateUnit::ModelUnits => "largest change of rate".to_owned(),
        _ => format!("largest change of rate ({})", Unit::rate(project)),
    }
}

fn summary(project: &Project, solution: &Solution) -> Table {
    let unit = Unit::objective(project);
    let facts = [
        ("project", project.name.as_str().into()),
        ("verdict", labels::status(solution.status).into()),
        ("message", solution.message.as_deref().into()),
        ("objective", solution.objective.map(|objective| unit.shown(objective)).into()),
        ("unit", unit.symbol.as_str().into()),
        ("bound", solution.bound.map(|bound| unit.shown(bound)).into()),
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
    let unit = Unit::of(project, result.item);
    let bounds = bounds.map(|bound| unit.shown(bound));
    let own = [result.name.as_str().into(), kind.into(), unit.shown(result.value).into(), unit.symbol.into()];
    own.into_iter()
        .chain(bounds.map(Value::from))
        .chain(place(project, Location::of(project, result.item)))
        .collect()
}

fn limit_row(project: &Project, solution: &Solution, result: &ConstraintResult) -> Vec<Value> {
    let (kind, relation) = match result.item {
        Item::Limit(index) => {
            (project.management.limits[index].measure.label(), project.management.limits[index].relation)
        }
        Item::Sum(index) => ("sum", project.management.sums[index].relation),
        _ => ("", Relation::Equal),
    };
    let unit = Unit::of(project, result.item);
    let own = [
        result.name.as_str().into(),
        kind.into(),
        relation.words().into(),
        unit.shown(result.bound).into(),
        unit.shown(result.simulated.unwrap_or(result.value)).into(),
        unit.symbol.into(),
        labels::state(result.state).into(),
    ];
    let mut location = Location::of(project, result.item);
    // An area's cells would not fit a spreadsheet's. The value is that of its worst.
    if let Item::Limit(index) = result.item
        && let Some(area) = solution.area(index)
    {
        location.cells = area.worst.measure.cells();
    }
    own.into_iter().chain(place(project, location)).collect()
}

fn price_row(project: &Project, result: &ConstraintResult) -> Vec<Value> {
    let unit = Unit::of(project, result.item);
    let price = Unit::objective(project).per(&unit);
    let [from, to] = ends(result.range.as_ref(), &unit);
    vec![
        result.name.as_str().into(),
        labels::state(result.state).into(),
        unit.shown(result.bound).into(),
        price.shown(result.shadow_price).into(),
        from,
        to,
        unit.symbol.into(),
        price.symbol.into(),
    ]
}

/// The costs add up to the objective.
fn costs(project: &Project, solution: &Solution) -> Table {
    let objective = Unit::objective(project);
    let row = |name: &str, unit: Unit, [value, coefficient]: [f64; 2], result: Option<&VariableResult>| {
        let price = objective.per(&unit);
        let [from, to] = ends(result.and_then(|result| result.coefficient_range.as_ref()), &price);
        vec![
            name.into(),
            unit.shown(value).into(),
            price.shown(coefficient).into(),
            objective.shown(value * coefficient).into(),
            result.map(|result| price.shown(result.reduced_cost)).into(),
            from,
            to,
            unit.symbol.into(),
            price.symbol.into(),
        ]
    };
    let mut rows = Vec::new();
    for result in &solution.variables {
        let unit = Unit::of(project, result.item);
        rows.push(row(&result.name, unit, [result.value, result.coefficient], Some(result)));
    }
    for (index, state) in solution.state_variables.iter().enumerate() {
        let unit = Unit::of(project, Item::StateVariable(index));
        rows.push(row(&state.name, unit, [state.value, state.coefficient], None));
    }
    for well in &solution.energy {
        let tariff = project.management.objective.as_loss(project.management.objective.tariff);
        rows.push(row(&format!("energy of {} (kWh)", well.name), "kWh".into(), [well.energy, tariff], None));
    }
    let headings = [
        "name",
        "value",
        "coefficient",
        "cost",
        "reduced cost",
        "holds from",
        "holds to",
        "unit",
        "unit of price",
    ];
    with_units(project, &headings, rows)
}

fn iteration_row(project: &Project, iteration: &Iteration) -> Vec<Value> {
    let worst = iteration.worst_violation.as_ref();
    vec![
        (iteration.number as f64).into(),
        iteration.objective.map(|objective| Unit::objective(project).shown(objective)).into(),
        Unit::rate(project).shown(iteration.step).into(),
        worst.map(|(named, _)| named.name.as_str()).into(),
        worst.map(|(named, miss)| Unit::of(project, named.item).shown(*miss)).into(),
    ]
}

/// An infinite end is empty.
fn ends(range: Option<&Range>, unit: &Unit) -> [Value; 2] {
    let ends = range.map_or([None; 2], |range| [range.lower.as_ref(), range.upper.as_ref()]);
    ends.map(|end| end.map(|end| unit.shown(end.value)).into())
}

fn place(project: &Project, location: Location) -> impl Iterator<Item = Value> {
    let Location { cells, reach, periods, .. } = location;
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
