//! The files that a run writes.

mod flow_files;
mod layers;
mod memo;
mod mps;
#[path = "../oracles/python.rs"]
mod python;
mod ranges;
mod report;
mod response;
mod saved_arrays;
mod sites;
mod tables;

use gwm::examples::Example;
use gwm::manage::{Options, ResponseMethod, Session, Solution, unobserved};
use gwm::model::{Limit, Measure, Project};
use gwm::reports::solution_files;

fn example(id: &str) -> Project {
    Example::find(id).unwrap().project()
}

fn solve_by(project: &Project, response: ResponseMethod) -> Solution {
    Session::new(Options { response, ..Options::default() }).solve(project, &mut unobserved).unwrap()
}

fn solve(project: &Project) -> Solution {
    solve_by(project, ResponseMethod::Auto)
}

fn text_file(project: &Project, solution: &Solution, name: &str) -> String {
    String::from_utf8(solution_files(project, solution).files[name].clone()).unwrap()
}

/// DEWATER with the same optimum, its first limit restated as a drawdown.
fn dewater_with_drawdown() -> Project {
    let mut project = example("dewater");
    let head = solve(&project).base_values[0];
    let limit = &mut project.management.limits[0];
    let (measure, relation) =
        (Measure::Drawdown { cell: limit.measure.cells()[0] }, gwm::model::Relation::AtLeast);
    *limit = Limit { measure, relation, bound: head - limit.bound, ..limit.clone() };
    project
}

/// Each of `lines` must begin a line of `text`, in this order, spacing apart.
#[track_caller]
fn assert_lines(text: &str, lines: &[&str]) {
    let mut rest = text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "));
    for line in lines {
        assert!(rest.any(|found| found.starts_with(line)), "no {line:?} in its place in:\n{text}");
    }
}
