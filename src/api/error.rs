use std::fmt;

use super::Cell;
use crate::formats::OpenError;
use crate::manage::SimulationError;
use crate::model::{self, Diagnostic, DiagnosticKind, Subject};

/// Input that cannot be used. It prints one line for each fault, with its file and line where it has one.
///
/// An infeasible or unconverged problem is no error: see [`Status`](super::Status).
///
/// ```
/// use gwm::{ErrorKind, Project};
///
/// let mut files = Project::example("dewater").unwrap().to_files()?;
/// files.insert("dewater.dis".into(), b"1 20 thirty 1 4 1".to_vec());
/// let error = Project::from_files(files).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Input);
/// let fault = &error.details()[0];
/// assert_eq!((fault.file.as_deref(), fault.line), (Some("dewater.dis"), Some(1)));
/// # Ok::<(), gwm::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    details: Vec<Fault>,
    faults: Vec<String>,
}

/// What went wrong. Logic should read this, since messages may be reworded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file or a value that was given.
    Input,
    /// A name that the project does not have.
    UnknownName,
    /// The flow equations could not be solved, of input that looks sound.
    Simulation,
    OutOfMemory,
    /// The caller stopped work that has no partial result.
    Cancelled,
    /// An [`Executor`](super::Executor) failed, or bytes for a [`Worker`](super::Worker) are not its own.
    Executor,
}

/// One fault, and as much of its place as is known.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    pub kind: ErrorKind,
    /// The cause, without the file and line.
    pub message: String,
    pub file: Option<String>,
    /// From 1.
    pub line: Option<usize>,
    /// Of the variable or constraint at fault, or the name that is unknown.
    pub name: Option<String>,
    pub cell: Option<Cell>,
}

impl Error {
    /// The kind of its first fault.
    pub fn kind(&self) -> ErrorKind {
        self.details.first().map_or(ErrorKind::Input, |fault| fault.kind)
    }

    /// Every fault that was found, each with its place and cause.
    pub fn faults(&self) -> &[String] {
        &self.faults
    }

    /// The same faults, as data.
    pub fn details(&self) -> &[Fault] {
        &self.details
    }

    pub(super) fn new(fault: String) -> Self {
        Self::of_faults(vec![Fault::new(ErrorKind::Input, fault)])
    }

    pub(super) fn of_kind(kind: ErrorKind, message: String) -> Self {
        Self::of_faults(vec![Fault::new(kind, message)])
    }

    /// `name` is unknown or ambiguous, as `message` says.
    pub(super) fn of_name(name: &str, message: String) -> Self {
        let fault = Fault::new(ErrorKind::UnknownName, message);
        Self::of_faults(vec![Fault { name: Some(name.to_owned()), ..fault }])
    }

    /// The project has no `what` of that name.
    pub(super) fn unknown(what: &str, name: &str) -> Self {
        Self::of_name(name, format!("there is no {what} named \"{name}\""))
    }

    /// What was given for the item of that name cannot be used.
    pub(super) fn about(name: &str, cause: impl fmt::Display) -> Self {
        let fault = Fault::new(ErrorKind::Input, format!("{name}: {cause}"));
        Self::of_faults(vec![Fault { name: Some(name.to_owned()), ..fault }])
    }

    pub(super) fn cancelled() -> Self {
        Self::of_faults(vec![Fault::new(ErrorKind::Cancelled, "cancelled".to_owned())])
    }

    pub(super) fn of_diagnostics(diagnostics: Vec<Diagnostic>) -> Self {
        Self::of_problem(&model::Management::default(), diagnostics)
    }

    /// As [`Self::of_diagnostics`], with the names of the items of `problem` that they are about.
    pub(super) fn of_problem(problem: &model::Management, diagnostics: Vec<Diagnostic>) -> Self {
        let errors = diagnostics.into_iter().filter(Diagnostic::is_error);
        Self::of_faults(errors.map(|error| Fault::of(problem, error)).collect())
    }

    pub(super) fn of_opening(error: OpenError) -> Self {
        match error {
            OpenError::Ambiguous { entries } => {
                Self::new(format!("expected one deck, found {}", model::name_some(entries)))
            }
            OpenError::Unusable { diagnostics, .. } => Self::of_diagnostics(diagnostics),
        }
    }

    pub(super) fn of_simulation(error: SimulationError) -> Self {
        match error {
            SimulationError::Unusable(diagnostics) => Self::of_diagnostics(diagnostics),
            SimulationError::Failed(crate::flow::Failure::Cancelled) => Self::cancelled(),
            SimulationError::Failed(failure) => Self::of_diagnostics(vec![failure.into()]),
        }
    }

    fn of_faults(details: Vec<Fault>) -> Self {
        Self { faults: details.iter().map(ToString::to_string).collect(), details }
    }
}

impl Fault {
    fn new(kind: ErrorKind, message: String) -> Self {
        Self { kind, message, file: None, line: None, name: None, cell: None }
    }

    fn of(problem: &model::Management, error: Diagnostic) -> Self {
        let kind = match error.kind {
            DiagnosticKind::Input => ErrorKind::Input,
            DiagnosticKind::Simulation => ErrorKind::Simulation,
            DiagnosticKind::OutOfMemory => ErrorKind::OutOfMemory,
        };
        let mut fault = Self::new(kind, error.message);
        if let Some(source) = error.source {
            (fault.file, fault.line) = (Some(source.file), (source.line > 0).then_some(source.line));
        }
        match error.subject {
            Some(Subject::Cell(cell)) => fault.cell = Some(Cell::of(cell)),
            Some(Subject::Item(item)) => {
                let mut named = problem.variables().chain(problem.constraints());
                fault.name = named.find(|&(known, _)| known == item).map(|(_, name)| name.to_owned());
            }
            _ => {}
        }
        fault
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.file, self.line) {
            (Some(file), Some(line)) => write!(f, "{file}, line {line}: {}", self.message),
            (Some(file), None) => write!(f, "{file}: {}", self.message),
            (None, _) => f.write_str(&self.message),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.faults.join("\n"))
    }
}

impl std::error::Error for Error {}
