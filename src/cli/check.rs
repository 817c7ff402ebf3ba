//! `gwm check`.

use std::path::Path;

use gwm::model::{Child, FlowModel, Project, Refinement};
use gwm::realizations::Realizations;
use gwm::reports::reliability;

use crate::table::{counted, listed};
use crate::{Exit, Outcome, console, input};

pub fn run(path: &Path) -> Outcome {
    let input = input::open(path)?;
    let warnings = input.warnings().len();
    let verdict = format!("{}: no errors, {}", input.project.model().name, counted(warnings, "warning"));
    let project = input.project.model();
    let uncertainty = if project.uncertainty.is_empty() && project.management.reliability.is_none() {
        String::new()
    } else {
        Realizations::new(project)?;
        format!("  {}\n", reliability::source(project))
    };
    console::print_text(&format!(
        "{verdict}\n  {}\n  {}\n{uncertainty}",
        flow(project),
        management(project)
    ))?;
    Ok(Exit::Done)
}

fn flow(Project { flow, .. }: &Project) -> String {
    let sizes = |model: &FlowModel| {
        [(model.layers(), "layer"), (model.grid.rows(), "row"), (model.grid.columns(), "column")]
    };
    let mut text = listed(&[&sizes(flow)[..], &[(flow.periods.len(), "stress period")]].concat());
    for (grid, Child { name, flow, refinement: Refinement { rows, columns, .. }, .. }) in
        (2..).zip(&flow.children)
    {
        text += &format!(
            "
  grid {grid} ({name}): {}, in the parent's rows {} to {} and columns {} to {}",
            listed(&sizes(flow)),
            rows.start + 1,
            rows.end,
            columns.start + 1,
            columns.end
        );
    }
    text
}

fn management(Project { management, .. }: &Project) -> String {
    if management.variables().next().is_none() {
        return "no management problem".to_owned();
    }
    let wells = management.wells().len();
    listed(&[
        (if wells < management.flow_variables.len() { wells } else { 0 }, "well"),
        (management.flow_variables.len(), "flow variable"),
        (management.external_variables.len(), "external variable"),
        (management.binary_variables.len(), "binary variable"),
        (management.state_variables.len(), "state variable"),
        (management.limits.len(), "limit"),
        (management.sums.len(), "sum"),
    ])
}
