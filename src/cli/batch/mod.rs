//! `gwm batch`.

mod journal;
mod results;

use std::cell::Cell;
use std::collections::BTreeSet;

use gwm::manage::Options;
use gwm::model::{Diagnostic, Severity, Tally, name_some};
use gwm::{Row, Scenario, Solver};
use journal::Journal;
pub use results::Export;

use crate::arguments::Batch;
use crate::input::Input;
use crate::stopping::Stopper;
use crate::table::counted;
use crate::{Exit, Outcome, changes, console, input, json, outputs, progress, solve};

pub fn run(arguments: &Batch) -> Outcome {
    let mut input = input::open_problem(&arguments.input.path)?;
    arguments.risk.apply(&mut input)?;
    arguments.input.settings.apply(&mut input)?;
    let bytes = input.read_table(&arguments.table)?;
    let scenarios = input.project.scenarios_in(&gwm::disk::slashed(&arguments.table), &bytes)?;
    let mut seen = BTreeSet::new();
    let columns = scenarios.iter().flat_map(Scenario::changes).filter(|change| seen.insert(&change.name));
    changes::warn_of_overruled(&mut input, columns);
    for Export { path, .. } in &arguments.export {
        outputs::check_folder(outputs::folder_of(path))?;
        outputs::check_target(path, &input.files)?;
    }

    let mut solver = arguments.engine.start(Options { gap: arguments.gap, ..Options::default() })?;
    let mut journal =
        Journal::open(&arguments.input.path, &arguments.table, solver.fingerprint(&input.project));
    let mut found: Vec<_> = scenarios.iter().map(|scenario| journal.find(scenario)).collect();
    let resumed = found.iter().flatten().count();
    if resumed > 0 {
        let (all, path) = (counted(scenarios.len(), "scenario"), journal.path().display());
        input.show(vec![Diagnostic::new(Severity::Note, format!("resuming: {path} has {resumed} of {all}"))]);
    }
    solve_the_rest(&mut solver, &input, &scenarios, &mut found, &mut journal);
    let is_whole = found.iter().all(Option::is_some);
    if !is_whole {
        let (done, all) = (found.iter().flatten().count(), counted(scenarios.len(), "scenario"));
        let advice = match journal.fault() {
            None => "run the same command in this folder to resume".to_owned(),
            Some(fault) => format!(
                "they cannot be resumed, since {} cannot be written: {fault}",
                journal.path().display()
            ),
        };
        input.warn(&[format!("stopped after {done} of {all}; {advice}")]);
    }
    let mut rows: Vec<_> = found.into_iter().map(|row| row.unwrap_or_else(Row::cancelled)).collect();
    rows.iter_mut().for_each(|row| row.warnings.retain(|warning| !input.has_shown(warning)));
    report_failures(&scenarios, &rows);

    // A part of the results must not take the place of an earlier whole.
    let exports = if is_whole { &arguments.export[..] } else { &[] };
    let project = input.project.model();
    let table = results::table(project, &scenarios, &rows);
    let contents = exports.iter().map(|export| export.contents(&table)).collect::<Result<Vec<_>, _>>();
    let written = contents.map_err(crate::errors).and_then(|contents| {
        let paths = exports.iter().map(|export| export.path.clone());
        outputs::write(&paths.zip(contents.iter().map(Vec::as_slice)).collect::<Vec<_>>(), &input.files)
    });
    if arguments.input.json {
        console::print_json(&json::Batch::new(project, &scenarios, &rows, resumed, input.warnings()))?;
    } else if arguments.export.is_empty() {
        console::print_text(&table.csv())?;
    } else {
        let paths = name_some(exports.iter().map(|export| export.path.display()));
        let note = if is_whole && written.is_ok() { format!("Exported {paths}\n") } else { String::new() };
        console::print_text(&(results::summary(project, &scenarios, &rows) + &note))?;
    }
    written?;
    if is_whole {
        journal.remove();
    }
    let exits = rows.iter().map(|row| row.status.map_or(Exit::NotConverged, solve::exit));
    Ok(exits.max_by_key(|&exit| exit as u8).unwrap_or(Exit::Done))
}

/// Fills the gaps in `found`, until Ctrl+C.
fn solve_the_rest(
    solver: &mut Solver,
    input: &Input,
    scenarios: &[Scenario],
    found: &mut [Option<Row>],
    journal: &mut Journal,
) {
    let (places, rest): (Vec<_>, Vec<_>) =
        scenarios.iter().enumerate().filter(|&(place, _)| found[place].is_none()).unzip();
    let mut stopper = Stopper::start(None);
    stopper.catch_one_interrupt();
    let (mut bar, done) =
        (progress::Counter::new("Scenarios", scenarios.len()), Cell::new(scenarios.len() - rest.len()));
    let keep = &mut |index: usize, row: Row| {
        journal.keep(rest[index], &row);
        found[places[index]] = Some(row);
        done.set(done.get() + 1);
    };
    solver.solve_rows(&input.project, &rest, keep, &mut || {
        bar.show(done.get());
        !stopper.is_due()
    });
    stopper.finish();
}

fn report_failures(scenarios: &[Scenario], rows: &[Row]) {
    let mut failures = Tally::default();
    for (scenario, row) in scenarios.iter().zip(rows).filter(|(_, row)| row.status.is_none()) {
        let cause = row.message.as_deref().unwrap_or_default();
        failures.add((), Diagnostic::error(format!("the scenario `{}` failed: {cause}", scenario.name())));
    }
    console::report(&failures.finish());
}
