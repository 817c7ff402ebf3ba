//! `gwm map`.

use gwm::manage::{Candidate, Options, SimulationError, Solution};
use gwm::model::{Diagnostic, Goal, Item, Project};

use crate::table::{counted, figure, table};
use crate::{Exit, Outcome, arguments, console, input, json, names, progress, solve, summary};

const CELLS_SHOWN: usize = 10;

pub fn run(arguments: &arguments::Map) -> Outcome {
    let mut input = input::open_plain_problem(&arguments.input)?;
    let project = input.project.model().clone();
    let candidate = candidate(&project, arguments.like.as_deref())?;
    let limit = arguments.limit.as_deref().map(|name| limit(&project, name)).transpose()?;
    let mut solver = arguments.engine.start(Options::default())?;
    let solved = progress::watch(|observer| solver.solve_observed(&input.project, observer))?;
    let solution = solved.details();
    input.warn(&solution.warnings);
    let exit = solve::exit(solution.status);
    let values = if exit != Exit::Done && (limit.is_none() || solution.run.is_none()) {
        Ok(Vec::new())
    } else {
        progress::watch(|observer| solver.candidate_map(&solved, limit, &candidate, observer))
    };
    let values = values.map_err(|error| match error {
        SimulationError::Unusable(diagnostics) => diagnostics,
        SimulationError::Failed(failure) => crate::errors(failure.to_string()),
    })?;
    let limit = limit.map(|index| project.management.limits[index].name.as_str());
    if arguments.input.json {
        console::print_json(&json::Map::new(
            &project,
            solution,
            limit,
            &candidate,
            &values,
            input.warnings(),
        ))?;
    } else {
        console::print_text(&describe(&project, solution, limit, &candidate, &values))?;
    }
    Ok(exit)
}

fn candidate(project: &Project, like: Option<&str>) -> Result<Candidate, Vec<Diagnostic>> {
    let Some(name) = like else { return Ok(Candidate::typical(project)) };
    let wells = &project.management.flow_variables;
    let well = &wells[only(project.management.variables().take(wells.len()), name, "well")?];
    Ok(Candidate { direction: well.direction, periods: well.periods.clone(), cost: well.cost })
}

fn limit(project: &Project, name: &str) -> Result<usize, Vec<Diagnostic>> {
    only(project.management.constraints().take(project.management.limits.len()), name, "limit")
}

/// The place in its list of the one well or limit that `name` means.
fn only<'a>(
    named: impl Iterator<Item = (Item, &'a str)>,
    name: &str,
    what: &str,
) -> Result<usize, Vec<Diagnostic>> {
    match names::matching(named, name, what)?[..] {
        [(Item::FlowVariable(index) | Item::Limit(index), _)] => Ok(index),
        _ => Err(crate::errors(format!("`{name}` matches several {what}s; a map is of one"))),
    }
}

fn describe(
    project: &Project,
    solution: &Solution,
    limit: Option<&str>,
    well: &Candidate,
    values: &[f64],
) -> String {
    let headline = summary::headline(project, solution);
    if values.is_empty() {
        return headline;
    }
    let merit = |value: f64| match (limit, project.management.objective.goal) {
        (Some(_), _) => value.abs(),
        (None, Goal::Minimize) => -value,
        (None, Goal::Maximize) => value,
    };
    let mut cells: Vec<_> = (0..values.len()).filter(|&cell| merit(values[cell]) > 0.0).collect();
    cells.sort_by(|&a, &b| merit(values[b]).total_cmp(&merit(values[a])));
    let rows = cells.iter().take(CELLS_SHOWN).map(|&index| {
        let cell = project.flow.cell(index);
        let [layer, row, column] =
            [cell.layer, cell.row(), cell.column()].map(|place| (place + 1).to_string());
        let grid = json::grid_number(project, cell.model).map(|grid| grid.to_string());
        [grid.unwrap_or_default(), layer, row, column, figure(values[index])]
    });
    format!(
        "{headline}\nA new {} well, running for {}, would {} from {}.\n{}",
        json::direction_name(well.direction),
        counted(well.periods.len(), "stress period"),
        limit.map_or("improve the objective".to_owned(), |name| format!("change {name}")),
        counted(cells.len(), "cell"),
        table(["Grid", "Layer", "Row", "Column", "Change per unit of rate"], 0, rows),
    )
}
