//! Projects in and out: examples, links, picked and dropped files, saved work and exports.

mod gather;
mod hosted;
mod inputs;
mod opener;
mod share;
mod trouble;

use gwm::model::Diagnostic;
use leptos::prelude::*;
use leptos::task::spawn_local;
use workbench::protocol::{Export, Exported};
use workbench::wording;

use crate::dialog::Dialogs;
use crate::download::download;
use crate::edit::Workspace;
use crate::panels::ProblemList;
use crate::results::Results;
pub use inputs::{DropZone, pick_files, pick_folder};
pub use opener::{Opener, Origin};
pub use share::{link_field, share_project};

pub fn save_project(workspace: Workspace) {
    let project = workspace.project.get_untracked();
    let name = format!("{}.gwm.json", wording::download_stem(&project.name));
    download(&name, "application/json", gwm::formats::write_project(&project).as_bytes());
    if let Some(warning) = pending_warning(workspace, "The saved file") {
        workspace.notify(warning, true);
    }
}

/// Files and links hold the project alone, and so lose the marks on its pending cells.
fn pending_warning(workspace: Workspace, holder: &str) -> Option<String> {
    let count = Some(workspace.pending.read_untracked().len()).filter(|&count| count > 0)?;
    Some(format!(
        "{holder} lacks what was typed in {} still to correct, and holds other values there, unmarked. Problems lists them.",
        wording::count(count, "cell")
    ))
}

pub fn export_deck(workspace: Workspace, results: Results, dialogs: Dialogs) {
    let show = move |title: &str, problems: Vec<Diagnostic>| {
        dialogs.show(title, move || view! { <ProblemList problems=problems.clone() /> });
    };
    let refuse = move |problems| show("This project cannot be exported yet", problems);
    let pending = untrack(|| workspace.pending_problems());
    if !pending.is_empty() {
        return refuse(pending);
    }
    let name = format!("{}.zip", wording::download_stem(&workspace.project.get_untracked().name));
    spawn_local(async move {
        match results.ask(Export).await {
            Ok(Ok(Exported { zip, warnings })) => {
                download(&name, "application/zip", &zip);
                if !warnings.is_empty() {
                    show("Exported, with warnings", warnings);
                }
            }
            Ok(Err(problems)) => refuse(problems),
            Err(reason) => workspace.notify(reason, true),
        }
    });
}
