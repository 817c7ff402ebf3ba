//! Projects in and out: examples, links, picked and dropped files, saved work and exports.

mod gather;
mod inputs;
mod opener;
mod share;
mod trouble;

use gwm::protocol::Export;
use gwm::wording;
use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::dialog::Dialogs;
use crate::download::download;
use crate::edit::Workspace;
use crate::panels::ProblemList;
use crate::results::Results;
pub use inputs::{DropZone, pick_files, pick_folder};
pub use opener::{Opener, Origin};
pub use share::share_project;

pub fn save_project(workspace: Workspace) {
    let project = workspace.project.get_untracked();
    let name = format!("{}.gwm.json", wording::file_stem(&project.name));
    download(&name, "application/json", gwm::formats::write_project(&project).as_bytes());
}

pub fn export_deck(workspace: Workspace, results: Results, dialogs: Dialogs) {
    let name = format!("{}.zip", wording::file_stem(&workspace.project.get_untracked().name));
    spawn_local(async move {
        match results.ask(Export).await {
            Ok(Ok(zip)) => download(&name, "application/zip", &zip),
            Ok(Err(problems)) => dialogs.show("This project cannot be exported yet", move || {
                view! { <ProblemList problems=problems.clone() /> }
            }),
            Err(reason) => workspace.notify(reason, true),
        }
    });
}
