//! Files that are no model, and the guide for each.

use gwm::formats;
use gwm::model::Project;

use super::{Change, Form, table};
use crate::editor::Checked;

pub enum Dropped {
    Table { name: String, bytes: Vec<u8> },
}

fn is_table(path: &str) -> bool {
    [".csv", ".tsv", ".txt"].iter().any(|extension| path.to_lowercase().ends_with(extension))
}

impl Dropped {
    /// Whether some of `files`, which hold no zips, have a guide, and none is a model.
    pub fn is_all_there_is(files: &[(String, Vec<u8>)]) -> bool {
        let has_guide = |path: &str| is_table(path);
        files.iter().any(|(path, _)| has_guide(path))
            && matches!(
                formats::find_entry(files.iter().map(|(path, bytes)| (path.clone(), bytes))),
                Err(formats::OpenError::Unusable { .. })
            )
    }

    /// In the order in which to add them. An image may bring the grid, and screens need the layers' elevations.
    pub fn read(files: Vec<(String, Vec<u8>)>) -> Vec<Self> {
        let tables = files.into_iter().filter(|(path, _)| is_table(path));
        tables.map(|(name, bytes)| Self::Table { name, bytes }).collect()
    }

    pub(super) fn guide(&self, project: &Project, form: &mut Form) -> Checked<Change> {
        match self {
            Self::Table { name, bytes } => table::dropped(project, form, name, bytes),
        }
    }
}
