//! What a guide comes to, and how the editor takes it.

use std::sync::Arc;

use gwm::model::{Item, Project};
use serde::{Deserialize, Serialize};

use crate::editor::draft::Draft;
use crate::editor::state::has_fewer_items;
use crate::editor::{Checked, Editor};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Change {
    /// Names the undo step.
    pub label: String,
    pub project: Arc<Project>,
    /// To be selected afterwards.
    pub selection: Vec<Item>,
    /// What it does beyond what was asked.
    pub remarks: Vec<String>,
    /// It keeps nothing of the open project, so it opens beside that and does not replace it in saved work.
    pub is_new_project: bool,
}

impl Change {
    /// What `edit` makes of `project`, checked and with its consequences drawn as for any command. It returns
    /// what to select.
    pub(super) fn by(
        project: &Project,
        label: &str,
        edit: impl FnOnce(&mut Draft) -> Checked<Vec<Item>>,
    ) -> Checked<Self> {
        let editor = Editor::new(project.clone());
        let before = editor.snapshot();
        let mut draft = Draft::of(&before, &editor.plan);
        let selection = edit(&mut draft)?;
        let (after, remarks) = draft.finish(&before)?;
        Ok(Self {
            label: label.to_owned(),
            project: after.project,
            selection,
            remarks,
            is_new_project: false,
        })
    }
}

impl Editor {
    /// As one undo step.
    pub fn apply(&mut self, change: Change) -> Checked {
        // Marks are kept by the places of their rows.
        if !self.pending.is_empty() && has_fewer_items(&change.project, &self.project) {
            return Err(
                "First correct the cells that Problems lists: this change would lose their marks.".into()
            );
        }
        let before = self.project.clone();
        self.edit(&change.label, |draft| {
            (draft.project, draft.is_whole) = (Arc::unwrap_or_clone(change.project), true);
            draft.settle_changed(&before);
            Ok(())
        })?;
        self.select(change.selection);
        Ok(())
    }
}
