//! The project file (`.gwm.json`): a whole [`Project`] in one versioned JSON document.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::json_layout::lay_out;
use crate::model::{Diagnostic, Project, SourceLine};

pub(super) const FORMAT: &str = "gwm-project";

/// Raise this with any change to the model that an older release would misread, or that would misread an
/// older file, and give [`parse_project`] an arm that upgrades the version left behind.
const VERSION: u64 = 1;

#[derive(Serialize, Deserialize)]
struct Document<P> {
    format: String,
    version: u64,
    project: P,
}

/// What every version has in common.
#[derive(Deserialize)]
struct Header {
    format: Option<String>,
    version: Option<u64>,
}

/// The text of a `.gwm.json` file.
pub fn write_project(project: &Project) -> String {
    let document = Document { format: FORMAT.to_owned(), version: VERSION, project };
    lay_out(&serde_json::to_string(&document).expect("a project has no maps, so JSON can hold it"))
}

/// Reads a `.gwm.json` file. Unfinished work opens too, as long as its flow model is safe to index.
pub fn read_project(text: &str) -> Result<Project, Vec<Diagnostic>> {
    let project = parse_project("the project file", text).map_err(|error| vec![error])?;
    let errors: Vec<_> = project.flow.validate().into_iter().filter(Diagnostic::is_error).collect();
    if errors.is_empty() { Ok(project) } else { Err(errors) }
}

/// The project in `text`, not yet validated.
pub(super) fn parse_project(file: &str, text: &str) -> Result<Project, Diagnostic> {
    let text = text.trim_start_matches('\u{feff}');
    let refuse = |message: String| Err(Diagnostic::error(message).at(super::whole_file(file)));
    let header: Header = parse(file, text)?;
    if header.format.as_deref() != Some(FORMAT) {
        return refuse(format!("this is not a GWM project: expected \"format\": \"{FORMAT}\""));
    }
    match header.version {
        Some(VERSION) => Ok(parse::<Document<Project>>(file, text)?.project),
        Some(newer) if newer > VERSION => refuse(format!(
            "this project was saved by a newer release (format version {newer}; this one reads up to \
             {VERSION}): update the program, or reload the page"
        )),
        _ => refuse(format!("the project is damaged: expected a \"version\" from 1 to {VERSION}")),
    }
}

fn parse<T: DeserializeOwned>(file: &str, text: &str) -> Result<T, Diagnostic> {
    serde_json::from_str(text).map_err(|error| {
        let cause = error.to_string();
        let cause = match cause.rsplit_once(" at line ") {
            _ if error.is_eof() => "it ends too soon, so it may not have been saved or copied whole",
            Some((cause, _)) => cause,
            None => &cause,
        };
        Diagnostic::error(format!("the project is damaged: {cause}")).at(excerpt(file, text, &error))
    })
}

/// The text around an error; a whole file may be one line.
fn excerpt(file: &str, text: &str, error: &serde_json::Error) -> SourceLine {
    const CONTEXT: usize = 60;
    let line = text.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
    let fault = line.floor_char_boundary(error.column().saturating_sub(1));
    let start = line.floor_char_boundary(fault.saturating_sub(CONTEXT));
    SourceLine {
        file: file.to_owned(),
        line: error.line(),
        text: line[start..line.floor_char_boundary(fault + CONTEXT)].to_owned(),
        span: Some(fault - start..line.ceil_char_boundary((fault + 1).min(line.len())) - start),
    }
}
