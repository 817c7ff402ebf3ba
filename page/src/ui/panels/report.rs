//! The GWM report as text.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use workbench::protocol::{self, Deliverable, FileStems, Outputs, Zip};
use workbench::wording;

use super::empty;
use crate::download::download;
use crate::edit::Workspace;
use crate::hand_over::hand_over;
use crate::results::{Results, Solved};
use crate::save_table::save_workbook;

/// Laying out more text than this would freeze the page.
const MOST_BYTES: usize = 300_000;

#[component]
pub fn Report() -> impl IntoView {
    let (workspace, results) = (Workspace::get(), Results::get());
    let question = move |solved: &Solved| protocol::Report(solved.solution.clone(), solved.footing.clone());
    let answer = results.follow_about(move || {
        let solved = results.solved.get().filter(|_| !workspace.dragging.get())?;
        Some((Some(solved.project().clone()), question(&solved)))
    });
    let report = Memo::new(move |before: Option<&Option<Result<String, String>>>| match answer.get() {
        None if results.solved.with(Option::is_some) => before.cloned().flatten(),
        answer => answer,
    });
    let missing = Memo::new(move |_| report.with(|report| !matches!(report, Some(Ok(_)))));
    let stem = move || wording::download_stem(&workspace.project.get_untracked().name);
    let save = move |_| {
        if let Some(Ok(text)) = report.get_untracked().filter(|_| results.may_leave()) {
            download(&format!("{}.gwmout", stem()), "text/plain", text.as_bytes());
        }
    };
    let save_all = move |_| {
        let Some(solved) = results.solved.get_untracked().filter(|_| results.may_leave()) else { return };
        spawn_local(async move {
            let zipped = async {
                let report = results.ask_about(Some(solved.project().clone()), question(&solved)).await?;
                let stems = results.ask_about(Some(solved.project().clone()), FileStems).await?;
                let files = results.ask(Outputs { report, stems }).await?;
                // The report and the other files must be those of one solve.
                if !results.solved.get_untracked().is_some_and(|now| Arc::ptr_eq(&now, &solved)) {
                    return Err("The result changed meanwhile. Save it again.".to_owned());
                }
                results.ask_about(None, Zip(files)).await
            };
            match zipped.await {
                Ok(zip) => download(&format!("{}-outputs.zip", stem()), "application/zip", &zip),
                Err(reason) => workspace.notify(reason, true),
            }
        });
    };
    let hand_over_button = |(label, deliverable): (&'static str, Deliverable)| {
        view! { <button class="button small" disabled=missing on:click=move |_| hand_over(workspace, results, deliverable)>{label}</button> }
    };
    let content = move || match report.get() {
        Some(Ok(text)) => {
            view! { <pre class="report" data-testid="report">{shortened(text)}</pre> }.into_any()
        }
        Some(Err(reason)) => empty(reason),
        None => empty("Solve the problem to see its report."),
    };
    view! {
        <div class="panel">
            <div class="panel-bar">
                {[("Save memo", Deliverable::Memo), ("Save GIS layers", Deliverable::Layers)].map(hand_over_button)}
                <button class="button small" disabled=missing on:click=save>"Save report"</button>
                <button class="button small" disabled=missing on:click=save_all>"Save all outputs"</button>
                <button class="button small" disabled=missing on:click=move |_| save_workbook(workspace, results)>"Save workbook"</button>
                <span class="hint">"The report keeps GWM's own signs and units for shadow prices; Sensitivity gives them per unit of the limit as typed."</span>
            </div>
            <div class="panel-scroll" class:stale=results.outdated role="group" aria-label="GWM report" tabindex="0">{content}</div>
        </div>
    }
}

/// The start and the end, which holds the solution.
fn shortened(text: String) -> String {
    if text.len() <= MOST_BYTES {
        return text;
    }
    let (start, end) =
        (text.floor_char_boundary(MOST_BYTES / 3), text.floor_char_boundary(text.len() - MOST_BYTES * 2 / 3));
    format!(
        "{}\n\n[ The middle is left out here. Save the report to read all of it. ]\n\n{}",
        &text[..start],
        &text[end..]
    )
}
