//! A project as standard MODFLOW and GWM files.

use std::sync::Arc;

use unicode_normalization::char::{decompose_canonical, is_combining_mark};

use super::{Bundle, gwm, modflow, write_ensemble};
use crate::model::{
    Diagnostic, FlowModel, MultiNodeWells, Project, RealizationTable, Uncertainty, name_some, parameter_name,
};

/// The standard MODFLOW and GWM files of a project, or all that they could not hold.
pub fn export(project: &Project) -> Result<Bundle, Vec<Diagnostic>> {
    let mut errors = project.validate();
    errors.retain(Diagnostic::is_error);
    errors.extend(gwm::unwritable(&project.management));
    if !errors.is_empty() {
        return Err(errors);
    }
    let project = &*gwm::areas::with_plain_limits(project);
    let project = &project.with_fixed_lifts();
    let stems = grid_stems(&project.flow, &file_stem(&project.name));
    let management = gwm::write_management(project, &stems);
    let mut flow = project.flow.clone();
    for &number in &management.models_with_bores {
        let model = Arc::make_mut(&mut flow).model_mut(number);
        if let Some(model) = model.filter(|model| model.boundaries.all::<MultiNodeWells>().count() == 1) {
            model.boundaries.remove::<MultiNodeWells>();
        }
    }
    let mut bundle =
        modflow::write_grids(&flow, &stems, &management.name_file_lines, project.management.start_date)?;
    bundle.files.extend(management.files.files);
    if let Some(table) = &project.uncertainty.table {
        let text = write_ensemble(&without_columns(table, &modflow::unwritten_parameters(&flow)));
        bundle.files.insert(format!("{}_realizations.csv", stems[0]), text.into_bytes());
    }
    let is_input = |output: &&String| bundle.files.keys().any(|input| input.eq_ignore_ascii_case(output));
    match management.outputs.iter().find(is_input) {
        Some(output) => Err(vec![Diagnostic::error(format!(
            "the output `{output}` would replace one of the exported files: rename the output or the project"
        ))]),
        None => Ok(bundle),
    }
}

/// Where GWM-2005 will not do as the exported files of a valid project say.
pub fn export_warnings(project: &Project) -> Vec<Diagnostic> {
    let plain = gwm::areas::with_plain_limits(project);
    let energy = project.management.pays_for_energy().then_some(
        "GWM's files cannot hold the cost of energy, which grows with drawdown. Each well's unit cost was written \
         with the energy for its lift at the starting heads instead, so their optimum is not this project's",
    );
    let doubts = gwm::doubts(&plain).chain(gwm::areas::doubts(&project.management));
    let found = energy.into_iter().chain(doubts).map(Diagnostic::warning);
    found.chain(lost_uncertainty(project).into_iter().map(Diagnostic::warning)).collect()
}

fn lost_uncertainty(project: &Project) -> Vec<String> {
    let (Uncertainty { table, ranges, fields, .. }, mut lost) = (&*project.uncertainty, Vec::new());
    if let Some(share) = project.management.reliability {
        lost.push(format!(
            "GWM's files cannot hold a reliability, so their optimum is that of the model alone. To ask for it again, \
             solve them with an ensemble and a reliability of {share}"
        ));
    }
    if !(ranges.is_empty() && fields.is_empty()) {
        lost.push(
            "MODFLOW's files cannot hold uncertain ranges or random fields: the project file does".into(),
        );
    }
    let unwritten = modflow::unwritten_parameters(&project.flow);
    if !unwritten.is_empty() {
        let columns = if table.is_some() { ", and left out of the table of realizations" } else { "" };
        lost.push(format!(
            "MODFLOW's files cannot hold these parameters as the model now has them, so they were written as plain \
             values{columns}: {}",
            name_some(unwritten)
        ));
    }
    lost
}

fn without_columns(table: &RealizationTable, names: &[String]) -> RealizationTable {
    let mut table = table.clone();
    let kept: Vec<bool> =
        table.parameters.iter().map(|name| !names.contains(&parameter_name(name))).collect();
    table.parameters.retain(|name| !names.contains(&parameter_name(name)));
    for row in &mut table.realizations {
        row.values =
            row.values.iter().zip(&kept).filter(|(_, is_kept)| **is_kept).map(|(value, _)| *value).collect();
    }
    table
}

/// The start of each grid's file names: `stem` for the first, and then each child's name, made its own.
pub fn grid_stems(flow: &FlowModel, stem: &str) -> Vec<String> {
    let mut stems = vec![stem.to_owned()];
    for child in &flow.children {
        let mut own = file_stem(&child.name);
        while stems.iter().any(|taken| taken.eq_ignore_ascii_case(&own)) {
            own = format!("{own}_{}", stems.len() + 1);
        }
        stems.push(own);
    }
    stems
}

/// `name` as the start of a file name that every system, and Fortran's free format, can take.
pub fn file_stem(name: &str) -> String {
    let mut unaccented = String::new();
    for character in name.chars() {
        decompose_canonical(character, |part| unaccented.extend((!is_combining_mark(part)).then_some(part)));
    }
    stem(&unaccented, |character| character.is_ascii_alphanumeric())
}

/// `name` as the start of the name of a file that no deck refers to, which can keep the letters of any script.
pub fn download_stem(name: &str) -> String {
    stem(name, |character| character.is_alphanumeric() || is_combining_mark(character))
}

fn stem(name: &str, is_letter: fn(char) -> bool) -> String {
    const LONGEST: usize = 60;
    let is_plain = |character: char| is_letter(character) || "-_.".contains(character);
    let words: Vec<_> =
        name.split(|character| !is_plain(character)).filter(|word| !word.is_empty()).collect();
    match words.join("_").chars().take(LONGEST).collect::<String>().trim_matches(['.', '-', '_']) {
        "" => "model".to_owned(),
        stem => stem.to_owned(),
    }
}
