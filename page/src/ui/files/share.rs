//! The link that carries the open project.

use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen_futures::JsFuture;
use web_sys::HtmlInputElement;
use workbench::protocol::WriteLink;

use super::{pending_warning, save_project};
use crate::dialog::Dialogs;
use crate::edit::Workspace;
use crate::results::Results;

pub fn share_project(workspace: Workspace, results: Results, dialogs: Dialogs) {
    spawn_local(async move {
        match results.ask(WriteLink).await {
            Ok(Some(packed)) => dialogs.show("Share this project", move || {
                let warning = pending_warning(workspace, "The link");
                (warning.map(|text| view! { <p class="reason" role="alert">{text}</p> }), link_field(
                    &format!("project={packed}"),
                    "The link holds the whole project as it is now. Nothing is uploaded, and later changes do not reach it.",
                ))
            }),
            Ok(None) => dialogs.show("Too large for a link", move || {
                view! {
                    <div class="share">
                        <p>"This project does not fit in a link. Send it as a file: whoever gets it can drop it on this page."</p>
                        <button class="button primary" on:click=move |_| save_project(workspace)>"Save as a file"</button>
                    </div>
                }
            }),
            Err(reason) => workspace.notify(reason, true),
        }
    });
}

/// The page's address with this fragment, to copy.
pub fn link_field(fragment: &str, about: &'static str) -> AnyView {
    let page = window().location().href().unwrap_or_default();
    let address = format!("{}#{fragment}", page.split('#').next().unwrap_or_default());
    let local = page.starts_with("file:").then_some(
        "This page is a file on your computer, so the link works only there. To others, send a file.",
    );
    let (outcome, text) = (RwSignal::new(""), address.clone());
    let select_all = |event: web_sys::FocusEvent| event_target::<HtmlInputElement>(&event).select();
    let copy = move |_| {
        // Without HTTPS there is no clipboard.
        let writing = window()
            .is_secure_context()
            .then(|| JsFuture::from(window().navigator().clipboard().write_text(&text)));
        spawn_local(async move {
            let copied = match writing {
                Some(writing) => writing.await.is_ok(),
                None => false,
            };
            outcome.try_set(if copied { "Copied." } else { "Select the link, and copy it by hand." });
        });
    };
    view! {
        <div class="share">
            <p>{about}</p>
            <div class="explore-buttons">
                <input readonly aria-label="Link" data-testid="share-link" value=address on:focus=select_all />
                <button class="button primary" on:click=copy>"Copy"</button>
            </div>
            <p class="hint" role="status">{local}" "{outcome}</p>
        </div>
    }
    .into_any()
}
