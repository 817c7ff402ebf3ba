//! Opens the PATH of a subcommand, and reports what is doubtful in it.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use gwm::Project;
use gwm::disk::open_path;
use gwm::formats::{OpenError, Opened};
use gwm::model::{Diagnostic, MAX_FILE_BYTES, Severity, name_some};

use crate::{arguments, console};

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

/// Opens and changes a problem for a question that is about the model as it stands.
pub fn open_plain_problem(arguments: &arguments::Input) -> Result<Input, Vec<Diagnostic>> {
    let mut input = open_problem(&arguments.path)?;
    arguments.settings.apply(&mut input)?;
    if input.project.reliability().is_some() {
        input.forget_reliability();
        input.warn(&[
            "this is of the model as it stands, without the reliability that the project asks for; `gwm batch` keeps that"
                .to_owned(),
        ]);
    }
    Ok(input)
}

impl Input {
    /// A further input, which no output may then replace.
    pub fn read_table(&mut self, path: &Path) -> Result<Vec<u8>, Vec<Diagnostic>> {
        let mut bytes = Vec::new();
        let read =
            File::open(path).and_then(|file| file.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes));
        let cause = match read {
            Ok(length) if length > MAX_FILE_BYTES => format!("it has more than {} MB", MAX_FILE_BYTES >> 20),
            Err(error) => error.to_string(),
            Ok(_) => {
                self.files.extend(path.canonicalize());
                return Ok(bytes);
            }
        };
        Err(crate::errors(format!("cannot read {}: {cause}", path.display())))
    }

    pub fn forget_reliability(&mut self) {
        self.project.set_reliability(None).expect("any project can do without one");
    }

    pub fn has_shown(&self, message: &str) -> bool {
        self.diagnostics.iter().any(|shown| shown.message == message)
    }

    /// Shows those of a run's warnings that were not already shown on opening.
    pub fn warn(&mut self, warnings: &[String]) {
        self.show(warnings.iter().map(Diagnostic::warning).collect());
    }

    pub fn show(&mut self, mut new: Vec<Diagnostic>) {
        let shown: BTreeSet<_> = self.diagnostics.iter().map(|shown| &shown.message).collect();
        new.retain(|found| !shown.contains(&found.message));
        console::report(&new);
        self.diagnostics.extend(new);
    }

    pub fn warnings(&self) -> Vec<String> {
        let warnings = self.diagnostics.iter().filter(|found| found.severity == Severity::Warning);
        warnings.map(Diagnostic::to_string).collect()
    }
}
