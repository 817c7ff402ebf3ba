//! The `gwm` command.

mod arguments;
mod batch;
mod changes;
mod check;
mod console;
mod convert;
mod export;
mod input;
mod json;
mod lesson;
mod map;
mod memory;
mod names;
mod outputs;
mod progress;
mod simulate;
mod solve;
mod stopping;
mod summary;
mod table;
mod tradeoff;

use std::process::ExitCode;

use arguments::{Arguments, Command};
use clap::Parser;
use gwm::model::Diagnostic;

/// The exit codes. Code 2, for a misused command, is clap's.
#[derive(Clone, Copy, PartialEq)]
enum Exit {
    Done = 0,
    Unusable = 1,
    NoOptimum = 3,
    NotConverged = 4,
}

/// How a subcommand ended, or why it could not go on.
type Outcome = Result<Exit, Vec<Diagnostic>>;

fn errors(message: impl Into<String>) -> Vec<Diagnostic> {
    vec![Diagnostic::error(message)]
}

fn main() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Solve(arguments) => solve::run(&arguments),
        Command::Simulate(arguments) => simulate::run(&arguments),
        Command::Check { path } => check::run(&path),
        Command::Batch(arguments) => batch::run(&arguments),
        Command::Convert(arguments) => convert::run(&arguments),
        Command::Tradeoff(arguments) => tradeoff::run(&arguments),
        Command::Map(arguments) => map::run(&arguments),
        Command::Lesson(task) => lesson::run(&task),
    };
    let exit = outcome.unwrap_or_else(|diagnostics| {
        console::report(&diagnostics);
        Exit::Unusable
    });
    ExitCode::from(exit as u8)
}
