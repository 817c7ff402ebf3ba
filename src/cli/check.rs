//! `gwm check`.

use std::path::Path;

use gwm::model::Project;

use crate::table::{counted, listed};
use crate::{Exit, Outcome, console, input};

pub fn run(path: &Path) -> Outcome {
    let input = input::open(path)?;
    let warnings = input.warnings().len();
    let verdict = format!("{}: no errors, {}", input.project.model().name, counted(warnings, "warning"));
    console::print_text(&format!(
        "{verdict}\n  {}\n  {}\n",
        flow(input.project.model()),
        management(input.project.model())
    ))?;
    Ok(Exit::Done)
}

fn flow(Project { flow, .. }: &Project) -> String {
    let in_plan = match flow.grid.lattice() {
        Some(_) => vec![(flow.grid.rows(), "row"), (flow.grid.columns(), "column")],
        None => vec![(flow.grid.cells_per_layer(), "polygon")],
    };
    listed(&[vec![(flow.layers(), "layer")], in_plan, vec![(flow.periods.len(), "stress period")]].concat())
}

fn management(Project { management, .. }: &Project) -> String {
    if management.variables().next().is_none() {
        return "no management problem".to_owned();
    }
    listed(&[
        (management.flow_variables.len(), "flow variable"),
        (management.external_variables.len(), "external variable"),
        (management.binary_variables.len(), "binary variable"),
        (management.state_variables.len(), "state variable"),
        (management.limits.len(), "limit"),
        (management.sums.len(), "sum"),
    ])
}
