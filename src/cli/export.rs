//! `--export`: results as files of the kind that their names end in.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use gwm::manage::Solution;
use gwm::model::{Diagnostic, Project, name_some};
use gwm::reports::tables::{self, Kind};

use crate::outputs;

#[derive(Clone)]
pub struct Export {
    path: PathBuf,
    format: Format,
}

#[derive(Clone, Copy)]
enum Format {
    Plan,
    Workbook,
}

impl Export {
    pub fn parse(text: &str) -> Result<Self, String> {
        let path = PathBuf::from(text);
        let format = match path.extension().map(|ending| ending.to_string_lossy().to_lowercase()).as_deref() {
            Some("csv") => Format::Plan,
            Some("xlsx") => Format::Workbook,
            _ => return Err("expected a name that ends in .csv (the plan) or .xlsx (every table)".into()),
        };
        Ok(Self { path, format })
    }

    pub fn folder(&self) -> &Path {
        outputs::folder_of(&self.path)
    }
}

/// Says what it wrote. `inputs` are canonical paths.
pub fn write(
    exports: &[Export],
    project: &Project,
    solution: &Solution,
    inputs: &BTreeSet<PathBuf>,
) -> Result<String, Vec<Diagnostic>> {
    if exports.is_empty() {
        return Ok(String::new());
    }
    let contents = |export: &Export| match export.format {
        Format::Plan => Ok(tables::table(Kind::Plan, project, solution).csv().into_bytes()),
        Format::Workbook => tables::workbook(project, solution).map_err(crate::errors),
    };
    let contents = exports.iter().map(contents).collect::<Result<Vec<_>, _>>()?;
    let paths = exports.iter().map(|export| export.path.clone());
    outputs::write(&paths.zip(contents.iter().map(Vec::as_slice)).collect::<Vec<_>>(), inputs)?;
    Ok(format!("Exported {}\n", name_some(exports.iter().map(|export| export.path.display()))))
}
