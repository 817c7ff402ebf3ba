//! Scenarios in the browser's storage, beside the saved work. Errors are sentences for the user.

use gwm::model::Project;

use super::{Entry, describe, message, store};

/// None where storage is blocked, of which autosave tells.
pub async fn list() -> Vec<Entry> {
    store::entries(true).await.unwrap_or_default()
}

/// The entry, and why it will not outlast this visit if it could not be stored.
pub async fn write(name: String, project: &Project) -> (Entry, Option<String>) {
    let entry = Entry { name, is_scenario: true, ..describe(project, None) };
    match store::write(entry.clone(), &gwm::formats::write_project(project)).await {
        Ok(written) => (written, None),
        Err(trouble) => (entry, Some(message(trouble))),
    }
}

pub async fn read(id: &str) -> Result<String, String> {
    let found = store::read(id).await.map_err(message)?;
    found.map(|(_, text)| text).ok_or_else(|| "That scenario is no longer in this browser.".into())
}

pub async fn delete(id: &str) -> Result<(), String> {
    store::delete(id).await.map_err(message)
}

/// Stores again what was deleted.
pub async fn restore(entry: Entry, text: &str) -> Result<Entry, String> {
    store::write(entry, text).await.map_err(message)
}
