//! `gwm solve`.

use std::ops::ControlFlow;

use gwm::lp::Search;
use gwm::manage::{Options, Status};
use gwm::reports::solution_files;

use crate::arguments::Solve;
use crate::stopping::Stopper;
use crate::{Exit, Outcome, console, export, input, json, outputs, progress, summary};

pub fn run(arguments: &Solve) -> Outcome {
    let mut stopper = Stopper::start(arguments.time_limit);
    let mut input = input::open_problem(&arguments.input.path)?;
    outputs::check_folder(&arguments.out)?;
    arguments.export.iter().try_for_each(|export| outputs::check_folder(export.folder()))?;
    let search = if arguments.plain_tree { Search::PlainTree } else { Search::Automatic };
    let mut solver = arguments.engine.start(Options { gap: arguments.gap, search, ..Options::default() })?;
    let mut solution = progress::watch(|observer| {
        solver.solve_observed(&input.project, &mut |event| {
            if stopper.stops_at(&event) { ControlFlow::Break(()) } else { observer(event) }
        })
    })?
    .into_details();
    stopper.finish(&mut solution);
    input.warn(&solution.warnings);
    // The answer is printed even if its files cannot be written.
    let written =
        outputs::write_into(&arguments.out, &solution_files(input.project.model(), &solution), &input.files)
            .and_then(|wrote| Ok(wrote + &export::write(&arguments.export, &mut input, &solution)?));
    if arguments.input.json {
        console::print_json(&json::Solution::new(input.project.model(), &solution, input.warnings()))?;
    } else {
        let summary = summary::solution(input.project.model(), &solution);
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
