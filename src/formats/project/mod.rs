//! The project file (`.gwm.json`): a whole [`Project`] in one versioned JSON document.

mod damage;
mod frozen;
mod layout;
mod v1;
mod v2;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use self::frozen::{Frozen, Whole};
use crate::model::{Diagnostic, Project};

pub(super) const FORMAT: &str = "gwm-project";

/// The latest version. Older releases ignore the fields that they do not know, so a project that needs a new
/// field to keep its answer takes a new version, with types of its own, and any other stays at 1.
const VERSION: u64 = 2;

#[derive(Serialize, Deserialize)]
struct Document {
    format: String,
    version: Whole<u64>,
    project: v1::Project,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    additions: Option<v2::Additions>,
}

/// What every version has in common.
#[derive(Deserialize)]
#[serde(expecting = "fields in braces")]
struct Header {
    format: Option<String>,
    version: Option<Whole<u64>>,
}

/// The text of a `.gwm.json` file.
pub fn write_project(project: &Project) -> String {
    let additions = v2::Additions::of(project);
    let project = v1::Project::freeze(project);
    let version = Whole(if additions.is_some() || project.is_new() { 2 } else { 1 });
    let document = Document { format: FORMAT.to_owned(), version, project, additions };
    layout::lay_out(&serde_json::to_string(&document).expect("a project has no maps, so JSON can hold it"))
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
    match header.version.map(Whole::thaw) {
        Some(version @ 1..=VERSION) => {
            let Document { project, additions, .. } = parse(file, text)?;
            let mut project = project.thaw();
            additions
                .filter(|_| version > 1)
                .into_iter()
                .for_each(|additions| additions.add_to(&mut project));
            project.site.validate().map_err(|error| error.at(super::whole_file(file)))?;
            Ok(project)
        }
        Some(newer) if newer > VERSION => refuse(format!(
            "this project was saved by a newer release (format version {newer}; this one reads up to \
             {VERSION}): update the program, or reload the page"
        )),
        _ => refuse(format!("the project is damaged: expected a \"version\" from 1 to {VERSION}")),
    }
}

fn parse<T: DeserializeOwned>(file: &str, text: &str) -> Result<T, Diagnostic> {
    serde_json::from_str(text).map_err(|error| damage::describe(file, text, &error))
}
