//! What a run writes: the GWM report, response matrices, MPS, the listing, MODFLOW's saved arrays, and tables.

mod arrays;
mod binary;
pub mod labels;
mod listing;
mod mps;
mod printing;
mod report;
mod response;
mod steps;
pub mod tables;
mod wells;

pub use mps::mps;
pub use report::report;

use crate::flow::Run;
use crate::formats::{Bundle, file_stem, write_response};
use crate::manage::Solution;
use crate::model::{MethodKind, Project};

/// Every file that the deck asks of a solve, those of [`simulation_files`] among them, by base name.
pub fn solution_files(project: &Project, solution: &Solution) -> Bundle {
    let management = &project.management;
    let method = &management.method;
    let mut files = solution.run.as_ref().map(|run| simulation_files(project, run)).unwrap_or_default();
    let name = name_or_default(project, &management.files.report, "gwmout");
    append(&mut files, &name, report(project, solution).into_bytes());

    if let (Some(name), false) = (&management.files.wells, solution.variables.is_empty()) {
        append(&mut files, name, wells::wells(project, solution).into_bytes());
    }
    if let Some(matrix) = &solution.response {
        if let Some(name) = &method.save_response_as {
            append(&mut files, name, write_response(management, matrix));
        }
        let is_unnamed = method.kind == MethodKind::ResponseOnly && method.save_response_as.is_none();
        if method.print_response_as.is_some() || is_unnamed {
            let name = name_or_default(project, &method.print_response_as, "resp");
            append(&mut files, &name, response::print_response(management, matrix).into_bytes());
        }
    }
    if let (Some(program), MethodKind::WriteProgram) = (&solution.program, method.kind) {
        let name = name_or_default(project, &method.program_file, "mps");
        append(&mut files, &name, mps(&project.name, program).into_bytes());
    }
    files
}

/// The listing, and the head, drawdown and budget files that the deck asks for, by base name.
pub fn simulation_files(project: &Project, run: &Run) -> Bundle {
    let (model, names) = (&*project.flow, &project.flow.files);
    let mut files = Bundle::default();
    let mut listing = listing::Listing::new(project, run);
    for step in steps::steps_with_output(model, run) {
        listing.add(&step);
        if let (Some(name), true) = (&names.heads, step.output.save_heads) {
            append(
                &mut files,
                name,
                arrays::saved(&step, "HEAD", &step.heads(), names.heads_format.as_ref()),
            );
        }
        if let (Some(name), true) = (&names.drawdown, step.output.save_drawdown) {
            append(
                &mut files,
                name,
                arrays::saved(&step, "DRAWDOWN", &step.drawdowns(), names.drawdown_format.as_ref()),
            );
        }
        if let (Some(name), true) = (&names.cell_budget, step.output.save_budget) {
            append(&mut files, name, binary::cell_budget(&step, run));
        }
    }
    append(&mut files, &name_or_default(project, &names.listing, "lst"), listing.finish().into_bytes());
    files
}

fn name_or_default(project: &Project, name: &Option<String>, extension: &str) -> String {
    name.clone().unwrap_or_else(|| format!("{}.{extension}", file_stem(&project.name)))
}

/// A deck may send several outputs to one file.
fn append(files: &mut Bundle, name: &str, mut bytes: Vec<u8>) {
    match files.files.get_mut(name) {
        Some(file) => file.append(&mut bytes),
        None => drop(files.files.insert(name.to_owned(), bytes)),
    }
}
