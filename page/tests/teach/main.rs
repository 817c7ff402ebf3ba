//! Lessons, scenarios, and the pictures and symbols of a program.

mod bids;
mod branching;
mod commons;
mod course;
mod duality;
mod figures;
#[expect(dead_code, reason = "the other test programs use the rest")]
#[path = "../support/grids.rs"]
mod grids;
mod lessons;
mod pictures;
mod plane;
mod programs;
mod scenarios;
mod simplex;
mod tangents;
mod tradeoff;

use gwm::examples::Example;
use gwm::manage::{Session, Solution, unobserved};
use gwm::model::Project;

fn example(id: &str) -> Project {
    Example::find(id).unwrap().project()
}

fn solve(project: &Project) -> Solution {
    Session::default().solve(project, &mut unobserved).unwrap()
}
