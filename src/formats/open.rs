//! Opens a deck or a project file, and validates it.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::sync::Arc;

use super::archive::{Allowance, is_litter, is_zip, unzip};
use super::entry::{Kind, find_entry, has_extension, is_named_as_name_file};
use super::gwm::{self, GwmFile};
use super::modflow::{self, NameFile};
use super::project::parse_project;
use super::text::{self, FileSource, Input, TextFile, base_name, decode};
use super::{Bundle, whole_file};
use crate::model::{Diagnostic, FlowModel, Project, Severity};

#[derive(Debug)]
pub struct Opened {
    pub project: Project,
    /// Warnings and notes. From a project file, which may hold unfinished work, also the errors of its
    /// management problem.
    pub diagnostics: Vec<Diagnostic>,
    /// The paths that were read.
    pub files: BTreeSet<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum OpenError {
    /// Several decks or projects were given: ask which, and open again with that entry.
    Ambiguous { entries: Vec<String> },
    /// `missing` lists the files that the deck names and that were not given.
    Unusable { diagnostics: Vec<Diagnostic>, missing: Vec<String> },
}

impl From<Diagnostic> for OpenError {
    fn from(error: Diagnostic) -> Self {
        Self::Unusable { diagnostics: vec![error], missing: Vec::new() }
    }
}

/// Opens and validates the deck or project at `entry`, or the only one there is. Zips are opened as folders.
pub fn open_bundle(files: &Bundle, entry: Option<&str>) -> Result<Opened, OpenError> {
    Unpacked::of(files).open(entry)
}

pub(super) fn entry_of(files: &Bundle) -> Result<String, OpenError> {
    find_entry(files.files.iter().map(|(path, bytes)| (path.clone(), bytes)))
}

/// Files without litter, and with each zip replaced by a folder of its name.
#[derive(Default)]
pub(super) struct Unpacked<'a> {
    pub files: Cow<'a, Bundle>,
    /// An error for each zip that was left out.
    pub bad_zips: Vec<Diagnostic>,
}

impl<'a> Unpacked<'a> {
    pub fn of(given: &'a Bundle) -> Self {
        // Spreadsheets and documents are zips too, so in company a zip must be named as one.
        let is_archive =
            |path: &str, bytes: &[u8]| has_extension(path, "zip") || given.files.len() == 1 && is_zip(bytes);
        if !given.files.iter().any(|(path, bytes)| is_litter(path) || is_archive(path, bytes)) {
            return Self { files: Cow::Borrowed(given), bad_zips: Vec::new() };
        }
        let (mut all, mut allowance, mut bad_zips) = (Bundle::default(), Allowance::default(), Vec::new());
        for (path, bytes) in given.files.iter().filter(|(path, _)| !is_litter(path)) {
            match is_archive(path, bytes).then(|| unzip(bytes, &mut allowance)) {
                None => drop(all.files.insert(path.clone(), bytes.clone())),
                Some(Ok(inside)) => {
                    all.files.extend(
                        inside.files.into_iter().map(|(name, bytes)| (format!("{path}/{name}"), bytes)),
                    );
                }
                Some(Err(error)) => bad_zips.push(Diagnostic::error(error.to_string()).at(whole_file(path))),
            }
        }
        Self { files: Cow::Owned(all), bad_zips }
    }

    /// A bad zip is only a warning if the deck opens without it.
    pub fn open(&self, entry: Option<&str>) -> Result<Opened, OpenError> {
        let bad_zips = self.bad_zips.iter().cloned();
        let entry = match entry.map_or_else(|| entry_of(&self.files), |entry| Ok(entry.to_owned())) {
            Err(OpenError::Unusable { missing, .. }) if !self.bad_zips.is_empty() => {
                return Err(OpenError::Unusable { diagnostics: bad_zips.collect(), missing });
            }
            entry => entry?,
        };
        let mut outcome = open(&*self.files, &entry);
        match &mut outcome {
            Ok(Opened { diagnostics, .. }) => {
                diagnostics.extend(bad_zips.map(|error| Diagnostic { severity: Severity::Warning, ..error }));
            }
            Err(OpenError::Unusable { diagnostics, .. }) => drop(diagnostics.splice(..0, bad_zips)),
            Err(OpenError::Ambiguous { .. }) => {}
        }
        outcome
    }
}

/// Opens and validates the name file, LGR control file, GWM file or project file at `entry`.
pub fn open(source: &dyn FileSource, entry: &str) -> Result<Opened, OpenError> {
    let mut input = Input::new(source, entry);
    let project = read_entry(&mut input, entry);
    let project = input.keep(project).flatten();
    let findings = input.finish();
    match project {
        Some(project) => {
            Ok(Opened { project, diagnostics: findings.diagnostics, files: findings.files_read })
        }
        None => Err(OpenError::Unusable { diagnostics: findings.diagnostics, missing: findings.missing }),
    }
}

/// Nothing if errors have been reported that leave no project.
fn read_entry(input: &mut Input, entry: &str) -> text::Result<Option<Project>> {
    let bytes = input.read(entry)?;
    let file = TextFile::new(entry, decode(&bytes));
    match Kind::of(entry, &bytes) {
        Kind::Project => read_saved(input, entry, std::str::from_utf8(&bytes).unwrap_or(file.text())),
        Kind::GwmFile { .. } => {
            let gwm_file = GwmFile::read(input, file);
            let name_file = gwm_file.open_name_file(input)?;
            let names = NameFile::read(input, name_file);
            Ok(read_deck(input, entry, &names, Some(gwm_file)))
        }
        Kind::LgrControl { .. } => {
            let (name_files, flow) = modflow::lgr::read(input, &file)?;
            Ok(read_problem(input, entry, &name_files, None, flow))
        }
        Kind::Other if has_extension(entry, "json") => read_saved(input, entry, file.text()),
        Kind::Other if !is_named_as_name_file(entry) => Err(file.error(
            "expected a MODFLOW name file, an LGR control file, a GWM file with a NAM line, a zip or a .gwm.json \
             project; this is none of them",
        )),
        Kind::NameFile | Kind::Other => {
            let names = NameFile::read(input, file);
            Ok(read_deck(input, entry, &names, None))
        }
    }
}

fn read_saved(input: &mut Input, entry: &str, text: &str) -> text::Result<Option<Project>> {
    let project = parse_project(entry, text)?;
    let is_safe = report_all(input, project.flow.validate());
    if is_safe {
        report_all(input, project.management.validate(&project.flow));
    }
    Ok(is_safe.then_some(project))
}

/// `gwm_file` is given if it was the entry; otherwise the name file may list one.
fn read_deck(input: &mut Input, entry: &str, names: &NameFile, gwm_file: Option<GwmFile>) -> Option<Project> {
    let flow = modflow::read_model(input, names).filter(|flow| report_all(input, flow.validate()));
    read_problem(input, entry, std::slice::from_ref(names), gwm_file, flow)
}

/// Adds the management problem to a flow model, which has a name file for each of its grids.
fn read_problem(
    input: &mut Input,
    entry: &str,
    name_files: &[NameFile],
    mut gwm_file: Option<GwmFile>,
    flow: Option<FlowModel>,
) -> Option<Project> {
    let mut grids = Vec::new();
    for name_file in name_files {
        input.look_also_beside(name_file.file.name());
        let gwm_file = gwm_file.take().or_else(|| {
            let line = name_file.entry("GWM")?;
            let file = input.open(&line.path, &line.source());
            input.keep(file).map(|file| GwmFile::read(input, file))
        });
        grids.push(gwm::GridFiles { name_file, gwm_file });
    }
    let (description, mut management) = gwm::read_management(input, &grids, flow.as_ref());
    management.start_date = name_files.first().and_then(|names| modflow::read_start_date(input, names));
    let file_name = base_name(entry);
    let name = file_name.rsplit_once('.').map(|(stem, _)| stem).filter(|stem| !stem.is_empty());
    let flow = Arc::new(flow.filter(|_| !input.has_errors())?);
    Some(Project {
        name: name.unwrap_or(file_name).to_owned(),
        description,
        flow,
        management,
        site: Arc::default(),
        uncertainty: Arc::default(),
    })
}

/// Returns whether none was an error.
fn report_all(input: &mut Input, diagnostics: Vec<Diagnostic>) -> bool {
    let is_valid = !diagnostics.iter().any(Diagnostic::is_error);
    diagnostics.into_iter().for_each(|diagnostic| input.report_tallied(diagnostic));
    is_valid
}
