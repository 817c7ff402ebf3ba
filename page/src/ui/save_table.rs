//! Buttons that hand results over as spreadsheets.

use gwm::reports::tables::{Kind, Table, table};
use leptos::prelude::*;
use leptos::task::spawn_local;
use workbench::protocol::Workbook;
use workbench::wording::download_stem;

use crate::download::download;
use crate::edit::Workspace;
use crate::results::Results;

const XLSX: &str = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

pub fn save_csv(workspace: Workspace, results: Results, title: &str, table: &Table) {
    if results.may_leave() {
        let name = download_stem(&format!("{} {title}", workspace.project.read_untracked().name)) + ".csv";
        // Without the mark, Excel reads ft³ in another encoding.
        download(&name, "text/csv", format!("\u{feff}{}", table.csv()).as_bytes());
    }
}

/// Saves one table of the current solution.
#[component]
pub fn SaveTable(#[prop(into)] kind: Signal<Kind>) -> impl IntoView {
    let (workspace, results) = (Workspace::get(), Results::get());
    let save = move |_| {
        if let Some(solved) = results.current() {
            save_csv(
                workspace,
                results,
                kind.get().title(),
                &table(kind.get(), solved.project(), &solved.solution),
            );
        }
    };
    let label = move || format!("Save {} as CSV", kind.get().title().to_lowercase());
    view! {
        <button class="button small save-table" title=label aria-label=label disabled=move || results.current().is_none() on:click=save>
            "CSV"
        </button>
    }
}

pub fn save_workbook(workspace: Workspace, results: Results) {
    if !results.may_leave() {
        return;
    }
    let Some(solved) = untrack(|| results.current()) else {
        return workspace.notify("Solve the problem first: the workbook holds its current result.", false);
    };
    let name = download_stem(&workspace.project.read_untracked().name) + ".xlsx";
    spawn_local(async move {
        match results.ask_about(Some(solved.project().clone()), Workbook(solved.solution.clone())).await {
            Ok(bytes) => download(&name, XLSX, &bytes),
            Err(reason) => workspace.notify(reason, true),
        }
    });
}
