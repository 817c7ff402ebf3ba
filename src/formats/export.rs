//! A project as standard MODFLOW and GWM files.

use super::{Bundle, gwm, modflow};
use crate::model::{Diagnostic, Project};

/// The standard MODFLOW and GWM files of a project, or all that they could not hold.
pub fn export(project: &Project) -> Result<Bundle, Vec<Diagnostic>> {
    let mut errors = project.validate();
    errors.retain(Diagnostic::is_error);
    errors.extend(gwm::unwritable(&project.management));
    if !errors.is_empty() {
        return Err(errors);
    }
    let stem = file_stem(&project.name);
    let management = gwm::write_management(project, &stem);
    let mut bundle = modflow::write_model(&project.flow, &stem, &management.name_file_lines)?;
    bundle.files.extend(management.files.files);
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
    gwm::doubts(project).map(Diagnostic::warning).collect()
}

/// `name` as the start of a file name that every system, and Fortran's free format, can take.
pub fn file_stem(name: &str) -> String {
    const LONGEST: usize = 60;
    let is_plain = |character: char| character.is_ascii_alphanumeric() || "-_.".contains(character);
    let words: Vec<_> =
        name.split(|character| !is_plain(character)).filter(|word| !word.is_empty()).collect();
    let joined = words.join("_");
    match joined[..joined.len().min(LONGEST)].trim_matches(['.', '-', '_']) {
        "" => "model".to_owned(),
        stem => stem.to_owned(),
    }
}
