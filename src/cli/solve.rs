//! `gwm solve`.

use gwm::formats::output::solution_files;
use gwm::manage::Status;

use crate::arguments::Solve;
use crate::{Exit, Outcome, console, input, json, outputs, progress, summary};

pub fn run(arguments: &Solve) -> Outcome {
    let mut input = input::open_problem(&arguments.input.path)?;
    outputs::check_folder(&arguments.out)?;
    let mut session = arguments.engine.start()?;
    let solution = progress::watch(|observer| session.solve(&input.project, observer))?;
    input.warn(&solution.warnings);
    // The answer is printed even if its files cannot be written.
    let written =
        outputs::write_into(&arguments.out, &solution_files(&input.project, &solution), &input.files);
    if arguments.input.json {
        console::print_json(&json::Solution::new(&input.project, &solution, input.warnings()))?;
    } else {
        let summary = summary::solution(&input.project, &solution);
        console::print_text(&format!("{summary}{}", written.as_deref().unwrap_or_default()))?;
    }
    written.map(|_| exit(solution.status))
}

pub fn exit(status: Status) -> Exit {
    match status {
        Status::Optimal | Status::Evaluated | Status::Formulated => Exit::Done,
        Status::Infeasible | Status::Unbounded => Exit::NoOptimum,
        Status::Unconfirmed | Status::NotConverged | Status::Cancelled => Exit::NotConverged,
    }
}
