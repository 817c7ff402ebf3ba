//! The model that a lesson starts from: an example with its differences, or a whole project.

use json_patch::Patch;
use serde_json::Value;

use super::edit::edited;
use super::numbers::Numbers;
use super::{Amount, Edit, Lesson};
use crate::examples::{EXAMPLES, Example};
use crate::formats::{read_project, write_project};
use crate::model::Project;

impl Lesson {
    /// The model before `setup`. An error is a clause.
    pub(super) fn model(&self) -> Result<Project, String> {
        let mut project = match (&self.example, &self.project, &self.differences) {
            (Some(id), None, differences) => {
                let example =
                    Example::find(id).ok_or_else(|| format!("there is no example \"{id}\""))?.project();
                match differences {
                    Some(differences) => patched(&example, differences)?,
                    None => example,
                }
            }
            (None, Some(text), None) => opened(text)?,
            _ => return Err("a lesson needs either an example or a project".to_owned()),
        };
        let needed = self.version_needed(&project);
        if needed > self.version {
            return Err(format!("a lesson about reliability must begin with \"version = {needed}\""));
        }
        if !self.carries_on() || !self.setup.is_empty() {
            project.description.clone_from(&self.summary);
        }
        project.name.clone_from(&self.title);
        Ok(project)
    }

    /// A draft with `project` as its model, in the shortest form that holds all of it.
    pub fn with_model(&self, project: &Project) -> Self {
        Self { version: self.version_needed(project), ..self.with_shortest(project) }
    }

    fn with_shortest(&self, project: &Project) -> Self {
        let whole = write_project(project);
        let mut shortest = (whole.len(), Self { project: Some(whole), ..self.clone() });
        for example in EXAMPLES {
            let base = example.project();
            if base.flow.grid != project.flow.grid {
                continue;
            }
            // The lesson's title and summary take the place of these.
            let target =
                Project { name: base.name.clone(), description: base.description.clone(), ..project.clone() };
            let lesson = Self { example: Some(example.id.into()), ..self.clone() };
            let edits = Edit::between(&base.management, &target.management);
            if edited(&base, &edits, &Numbers::new()).is_ok_and(|edited| edited == target) {
                return Self { setup: [edits, lesson.setup].concat(), ..lesson };
            }
            let differences = json_patch::diff(&document(&base), &document(&target)).to_string();
            if differences.len() < shortest.0
                && patched(&base, &differences).is_ok_and(|patched| patched == target)
            {
                shortest = (differences.len(), Self { differences: Some(differences), ..lesson });
            }
        }
        shortest.1
    }

    /// The inverse of [`Self::with_model`]: a draft that keeps the edits that vary, and its project.
    pub fn into_draft(self) -> Result<(Self, Project), String> {
        let varies = |edit: &Edit| matches!(edit.setting(), Some((_, Amount::Parameter(_))));
        let (setup, fixed): (Vec<_>, Vec<_>) = self.setup.iter().cloned().partition(varies);
        let project = self.model().and_then(|model| edited(&model, &fixed, &Numbers::new()));
        let project = project.map_err(super::sheet::cannot_start)?;
        let version = Self::new(String::new()).version;
        Ok((Self { version, example: None, differences: None, project: None, setup, ..self }, project))
    }
}

fn document(project: &Project) -> Value {
    serde_json::from_str(&write_project(project)).unwrap_or_default()
}

fn opened(text: &str) -> Result<Project, String> {
    read_project(text).map_err(|errors| {
        format!(
            "its project cannot be opened: {}",
            errors.first().map(ToString::to_string).unwrap_or_default()
        )
    })
}

fn patched(project: &Project, differences: &str) -> Result<Project, String> {
    let unfit = |cause: String| format!("its differences do not fit the example: {cause}");
    let patch: Patch = serde_json::from_str(differences).map_err(|error| unfit(error.to_string()))?;
    // Each copy can double the document.
    if patch.iter().any(|operation| matches!(operation, json_patch::PatchOperation::Copy(_))) {
        return Err(unfit("\"copy\" is not allowed".into()));
    }
    let mut document = document(project);
    json_patch::patch(&mut document, &patch).map_err(|error| unfit(error.to_string()))?;
    opened(&document.to_string())
}
