//! What a run writes: the GWM report, response matrices, MPS, the listing, MODFLOW's saved arrays, tables,
//! the memo, and layers for a GIS.

mod arrays;
mod binary;
mod deck;
pub mod labels;
#[cfg(feature = "gis")]
pub mod layers;
mod listing;
#[cfg(feature = "gis")]
mod memo;
mod mps;
mod printing;
pub mod reliability;
mod report;
mod response;
mod steps;
#[cfg(feature = "gis")]
mod study;
pub mod tables;
pub mod ticks;
mod unit;
mod wells;
pub mod wording;

pub use deck::{Deck, deck};
#[cfg(feature = "gis")]
pub use memo::memo;
pub use mps::mps;
pub use report::{Footing, report, report_on};
#[cfg(feature = "gis")]
pub use study::Study;

use crate::flow::Run;
use crate::formats::{Bundle, file_stem, grid_stems, write_response};
use crate::manage::Solution;
use crate::model::{FlowModel, MethodKind, Project};

/// Every file that the deck asks of a solve, those of [`simulation_files`] among them, by base name.
pub fn solution_files(project: &Project, solution: &Solution) -> Bundle {
    files_with_report(project, solution, report(project, solution), &file_stems(project))
}

/// The start of the names of each grid's files, where the deck gives none.
pub fn file_stems(project: &Project) -> Vec<String> {
    grid_stems(&project.flow, &file_stem(&project.name))
}

/// As [`solution_files`], given the text of the [`report`] and the [`file_stems`].
pub fn files_with_report(project: &Project, solution: &Solution, report: String, stems: &[String]) -> Bundle {
    let name_or_default = |name: &Option<String>, extension| {
        name.clone().unwrap_or_else(|| format!("{}.{extension}", stems[0]))
    };
    let management = &project.management;
    let method = &management.method;
    let mut files = solution.run.as_ref().map(|run| files_of_grids(project, run, stems)).unwrap_or_default();
    let name = name_or_default(&management.files.report, "gwmout");
    append(&mut files, &name, report.into_bytes());

    for model in (0..=project.flow.children.len()).filter(|_| !solution.variables.is_empty()) {
        if let Some(name) = management.files.wells_of(model) {
            append(&mut files, name, wells::wells(project, solution, model).into_bytes());
        }
    }
    if let Some(matrix) = solution.member_response.as_ref().or(solution.response.as_ref()) {
        let management = &project.written_out().0.management;
        if let Some(name) = &method.save_response_as {
            append(&mut files, name, write_response(management, matrix));
        }
        let is_unnamed = method.kind == MethodKind::ResponseOnly && method.save_response_as.is_none();
        if method.print_response_as.is_some() || is_unnamed {
            let name = name_or_default(&method.print_response_as, "resp");
            append(&mut files, &name, response::print_response(management, matrix).into_bytes());
        }
    }
    if let (Some(program), MethodKind::WriteProgram) = (&solution.program, method.kind) {
        let name = name_or_default(&method.program_file, "mps");
        append(&mut files, &name, mps(&project.name, program).into_bytes());
    }
    files
}

/// The listing, and the head, drawdown and budget files that the deck asks for, by base name.
pub fn simulation_files(project: &Project, run: &Run) -> Bundle {
    files_of_grids(project, run, &file_stems(project))
}

fn files_of_grids(project: &Project, run: &Run, stems: &[String]) -> Bundle {
    let mut files = Bundle::default();
    for (model, stem) in project.flow.models().enumerate().zip(stems) {
        for (mut name, bytes) in grid_files(project, model, stem, run).files {
            // Grids in folders of their own may give their outputs the same names.
            while files.files.keys().any(|taken| model.0 > 0 && taken.eq_ignore_ascii_case(&name)) {
                name = format!("{stem}.{name}");
            }
            files.files.insert(name, bytes);
        }
    }
    files
}

/// For one model, which comes with its number.
fn grid_files(project: &Project, model: (usize, &FlowModel), stem: &str, run: &Run) -> Bundle {
    let (mut files, names) = (Bundle::default(), &model.1.files);
    let mut listing = listing::Listing::new(project, model.1, run);
    for step in steps::steps_with_output(&project.flow, model, run) {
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
    let name = names.listing.clone().unwrap_or_else(|| format!("{stem}.lst"));
    append(&mut files, &name, listing.finish().into_bytes());
    files
}

/// A deck may send several outputs to one file.
fn append(files: &mut Bundle, name: &str, mut bytes: Vec<u8>) {
    match files.files.get_mut(name) {
        Some(file) => file.append(&mut bytes),
        None => drop(files.files.insert(name.to_owned(), bytes)),
    }
}
