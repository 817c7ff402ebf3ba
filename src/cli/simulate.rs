//! `gwm simulate`.

use gwm::Solver;
use gwm::flow::{Failure, Simulation, State};
use gwm::manage::{Options, SimulationError};
use gwm::model::Project;
use gwm::reports::simulation_files;

use crate::arguments::Simulate;
use crate::table::{counted, figure, table};
use crate::{Exit, Outcome, console, input, json, outputs, progress};

pub fn run(arguments: &Simulate) -> Outcome {
    let mut input = input::open(&arguments.input.path)?;
    arguments.input.settings.apply(&mut input)?;
    outputs::check_folder(&arguments.out)?;
    let mut solver =
        Solver::with_options(Options { memory_limit: crate::memory::limit(), ..Options::default() });
    let run = match progress::watch(|observer| solver.simulate_observed(&input.project, observer)) {
        Ok(run) => run,
        Err(SimulationError::Unusable(diagnostics)) => return Err(diagnostics),
        Err(SimulationError::Failed(failure @ Failure::NotConverged { .. })) => {
            if arguments.input.json {
                console::print_json(&json::Simulation::not_converged(
                    input.project.model(),
                    &failure,
                    input.warnings(),
                ))?;
            }
            console::report(&crate::errors(failure.to_string()));
            return Ok(Exit::NotConverged);
        }
        Err(SimulationError::Failed(failure)) => return Err(crate::errors(failure.to_string())),
    };
    input.warn(&run.warnings());
    let written =
        outputs::write_into(&arguments.out, &simulation_files(input.project.model(), &run), &input.files);
    let simulation = run.simulation();
    if arguments.input.json {
        console::print_json(&json::Simulation::new(input.project.model(), &simulation, input.warnings()))?;
    } else {
        let summary = summary(input.project.model(), &simulation);
        console::print_text(&format!("{summary}\n{}", written.as_deref().unwrap_or_default()))?;
    }
    written.map(|_| Exit::Done)
}

fn summary(project: &Project, simulation: &Simulation) -> String {
    let (length, time) = (project.flow.grid.length_unit.symbol(), project.flow.time_unit.symbol());
    let periods = simulation.periods.iter().enumerate().map(|(period, state)| {
        let extreme = |pick| state.heads.iter().copied().reduce(pick).filter(|head: &f64| !head.is_nan());
        let [lowest, highest] =
            [f64::min, f64::max].map(|pick| extreme(pick).map(figure).unwrap_or_default());
        [(period + 1).to_string(), figure(state.time), lowest, highest, format!("{:.4}", discrepancy(state))]
    });
    let budget = simulation.periods.last().into_iter().flat_map(|state| &state.budget);
    let budget = budget
        .map(|term| [term.kind.names().key.replace('_', " "), figure(term.inflow), figure(term.outflow)]);
    let [ends, lowest, highest] = [("Ends", time), ("Lowest head", length), ("Highest head", length)]
        .map(|(label, unit)| format!("{label} ({unit})"));
    let [inflow, outflow] = ["In", "Out"].map(|label| format!("{label} ({length}³/{time})"));
    format!(
        "{}: simulated {}\n{}{}",
        project.name,
        counted(simulation.periods.len(), "stress period"),
        table(["Period", &ends, &lowest, &highest, "Budget error (%)"], 0, periods),
        table(["Budget at the end", &inflow, &outflow], 1, budget),
    )
}

/// The gap between all inflow and all outflow, in percent of their mean.
fn discrepancy(state: &State) -> f64 {
    let inflow: f64 = state.budget.iter().map(|term| term.inflow).sum();
    let outflow: f64 = state.budget.iter().map(|term| term.outflow).sum();
    if inflow + outflow > 0.0 { 200.0 * (inflow - outflow).abs() / (inflow + outflow) } else { 0.0 }
}
