//! Files in and out: MODFLOW and GWM input, project files, zips and reports.
#![allow(unused_variables)]

pub mod gwm;
pub mod modflow;
pub mod output;
pub mod text;

use std::collections::BTreeMap;

use crate::model::{Diagnostic, Project};

/// Files in memory, by path with forward slashes.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Bundle {
    pub files: BTreeMap<String, Vec<u8>>,
}

pub struct Opened {
    pub project: Project,
    /// Warnings and notes.
    pub diagnostics: Vec<Diagnostic>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum OpenError {
    /// Several decks or projects were given: ask which, and open again with that entry.
    Ambiguous { entries: Vec<String> },
    /// `missing` lists the files that the deck names and that were not given.
    Unusable { diagnostics: Vec<Diagnostic>, missing: Vec<String> },
}

/// Opens and validates the deck or project at `entry`, or the only one there is. Zips are opened as folders.
pub fn open_bundle(files: &Bundle, entry: Option<&str>) -> Result<Opened, OpenError> {
    todo!()
}

/// The standard MODFLOW and GWM files of a project.
pub fn export(project: &Project) -> Result<Bundle, Vec<Diagnostic>> {
    todo!()
}

pub fn zip(files: &Bundle) -> Result<Vec<u8>, Diagnostic> {
    todo!()
}

/// The text of a `.gwm.json` file.
pub fn write_project(project: &Project) -> String {
    todo!()
}

/// Reads a `.gwm.json` file. Unfinished work opens too, as long as its flow model is safe to index.
pub fn read_project(text: &str) -> Result<Project, Vec<Diagnostic>> {
    todo!()
}
