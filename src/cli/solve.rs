//! `gwm solve`.

use std::ops::ControlFlow;
use std::sync::Arc;

use gwm::Solver;
use gwm::lp::Search;
use gwm::manage::ensemble::CurvePoint;
use gwm::manage::{Observer, Options, Solution, Status};
use gwm::model::Diagnostic;
use gwm::reports::solution_files;

use crate::arguments::Solve;
use crate::export::Export;
use crate::input::Input;
use crate::stopping::Stopper;
use crate::{Exit, Outcome, console, export, input, json, outputs, progress, summary};

pub fn run(arguments: &Solve) -> Outcome {
    let mut stopper = Stopper::start(arguments.time_limit);
    let mut input = open(arguments)?;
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
    stopper.explain(&mut solution);
    let mut sequel = Sequel { input: &input, solver, stopper, unfinished: false };
    sequel.test(arguments, &mut solution);
    let curve = sequel.curve(&arguments.curve, &mut solution);
    let unfinished = sequel.unfinished;
    sequel.stopper.finish();

    input.warn(&solution.warnings);
    // The answer is printed even if its files cannot be written.
    let written =
        outputs::write_into(&arguments.out, &solution_files(input.project.model(), &solution), &input.files)
            .and_then(|wrote| Ok(wrote + &export::write(&arguments.export, &mut input, &solution)?));
    let project = input.project.model();
    if arguments.input.json {
        console::print_json(&json::Solution::new(project, &solution, curve.as_deref(), input.warnings()))?;
    } else {
        let summary = summary::solution(project, &solution, curve.as_deref());
        console::print_text(&format!("{summary}{}", written.as_deref().unwrap_or_default()))?;
    }
    written.map(|_| match exit(solution.status) {
        Exit::Done if unfinished => Exit::NotConverged,
        exit => exit,
    })
}

fn open(arguments: &Solve) -> Result<Input, Vec<Diagnostic>> {
    let mut input = input::open_problem(&arguments.input.path)?;
    if arguments.test {
        arguments.risk.read_ensemble(&mut input)?;
        input.forget_reliability();
    } else {
        arguments.risk.apply(&mut input)?;
    }
    arguments.input.settings.apply(&mut input)?;
    if arguments.test || !arguments.curve.is_empty() {
        // Their faults would otherwise show only after the solve.
        gwm::realizations::Realizations::new(input.project.model())?;
    }
    Ok(input)
}

/// The work on realizations that follows a solve. Whatever stops it, the plan is kept.
struct Sequel<'a> {
    input: &'a Input,
    solver: Solver,
    stopper: Stopper,
    /// Something that was asked for is missing.
    unfinished: bool,
}

impl Sequel<'_> {
    fn test(&mut self, arguments: &Solve, solution: &mut Solution) {
        let project = &self.input.project;
        let is_for_exports =
            !project.model().uncertainty.is_empty() && arguments.export.iter().any(Export::shows_reliability);
        if !(arguments.test || is_for_exports)
            || solution.assessment.is_some()
            || solution.variables.is_empty()
        {
            return;
        }
        match self.attempt(|solver, observer| Ok(solver.test_observed(project, solution, observer)?)) {
            Ok(assessment) => solution.assessment = Some(Arc::new(assessment)),
            Err(cause) => {
                self.unfinished |= arguments.test;
                solution.warnings.push(format!("the plan was not tested in the realizations: {cause}"));
            }
        }
    }

    fn curve(&mut self, levels: &[f64], solution: &mut Solution) -> Option<Vec<CurvePoint>> {
        if levels.is_empty() {
            return None;
        }
        let project = &self.input.project;
        let points = self.attempt(|solver, observer| Ok(solver.curve_observed(project, levels, observer)?));
        Some(points.unwrap_or_else(|cause| {
            self.unfinished = true;
            solution.warnings.push(format!("the curve of reliability was not traced: {cause}"));
            Vec::new()
        }))
    }

    fn attempt<T>(
        &mut self,
        work: impl FnOnce(&mut Solver, Observer) -> Result<Option<T>, Vec<Diagnostic>>,
    ) -> Result<T, String> {
        self.stopper.catch_one_interrupt();
        let done = progress::watch(|observer| {
            work(&mut self.solver, &mut |event| {
                if self.stopper.is_due() { ControlFlow::Break(()) } else { observer(event) }
            })
        });
        let errors = |found: Vec<Diagnostic>| {
            found.iter().filter(|one| one.is_error()).map(ToString::to_string).collect::<Vec<_>>().join("; ")
        };
        done.map_err(errors)?.ok_or_else(|| self.stopper.cause().to_owned())
    }
}

pub fn exit(status: Status) -> Exit {
    match status {
        Status::Optimal | Status::Evaluated | Status::Formulated => Exit::Done,
        Status::Infeasible | Status::Unbounded => Exit::NoOptimum,
        Status::Unconfirmed | Status::NotConverged | Status::Cancelled => Exit::NotConverged,
    }
}
