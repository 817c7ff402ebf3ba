//! Opens the PATH of a subcommand, and reports what is doubtful in it.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use gwm::Project;
use gwm::disk::open_path;
use gwm::formats::{OpenError, Opened};
use gwm::model::{Diagnostic, Severity, name_some};

use crate::console;

/// A project without errors.
pub struct Input {
    pub project: Project,
    /// The warnings and notes that have been shown.
    diagnostics: Vec<Diagnostic>,
    /// The canonical paths of the files that it came from.
    pub files: BTreeSet<PathBuf>,
}

pub fn open(path: &Path) -> Result<Input, Vec<Diagnostic>> {
    let Opened { project, diagnostics, files } = open_path(path).map_err(|error| match error {
        OpenError::Unusable { diagnostics, .. } => diagnostics,
        OpenError::Ambiguous { entries } => crate::errors(format!(
            "{} holds several models; give the path of one{}: {}",
            path.display(),
            if path.is_dir() { "" } else { ", after unzipping" },
            name_some(entries)
        )),
    })?;
    if diagnostics.iter().any(Diagnostic::is_error) {
        return Err(diagnostics);
    }
    console::report(&diagnostics);
    let files =
        files.iter().map(Path::new).chain([path]).filter_map(|file| file.canonicalize().ok()).collect();
    Ok(Input { project: Project::from_model(project), diagnostics, files })
}

/// Opens a project that has something to optimize.
pub fn open_problem(path: &Path) -> Result<Input, Vec<Diagnostic>> {
    let input = open(path)?;
    if input.project.model().management.variables().next().is_none() {
        return Err(crate::errors(format!(
            "{} has no management problem: list a GWM file in the name file, or run `gwm simulate`",
            path.display()
        )));
    }
    Ok(input)
}

impl Input {
    /// Shows those of a run's warnings that were not already shown on opening.
    pub fn warn(&mut self, warnings: &[String]) {
        let shown: BTreeSet<_> = self.diagnostics.iter().map(|shown| &shown.message).collect();
        let new: Vec<_> =
            warnings.iter().filter(|text| !shown.contains(text)).map(Diagnostic::warning).collect();
        console::report(&new);
        self.diagnostics.extend(new);
    }

    pub fn warnings(&self) -> Vec<String> {
        let warnings = self.diagnostics.iter().filter(|found| found.severity == Severity::Warning);
        warnings.map(Diagnostic::to_string).collect()
    }
}
