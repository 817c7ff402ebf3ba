//! What a run writes: the GWM report, response matrices, MPS, the listing and MODFLOW's binary files.
#![allow(unused_variables)]

use super::Bundle;
use crate::flow::Run;
use crate::manage::Solution;
use crate::model::Project;

/// The GWM report.
pub fn report(project: &Project, solution: &Solution) -> String {
    todo!()
}

/// Every file that the deck asks of a solve, those of [`simulation_files`] among them, by base name.
pub fn solution_files(project: &Project, solution: &Solution) -> Bundle {
    todo!()
}

/// The listing, and the head, drawdown and budget files that the deck asks for, by base name.
pub fn simulation_files(project: &Project, run: &Run) -> Bundle {
    todo!()
}
