//! What the open problem is about, while nothing is selected.

use leptos::prelude::*;

use crate::edit::Workspace;

#[component]
pub fn Summary() -> impl IntoView {
    let workspace = Workspace::get();
    let text = Memo::new(move |_| {
        let is_idle = workspace.selection.with(Vec::is_empty);
        if is_idle { workspace.project.read().description.trim().to_owned() } else { String::new() }
    });
    view! {
        <section class="summary" hidden=move || text.read().is_empty()>
            <h2 class="section-title">"The problem"</h2>
            <p title=text>{text}</p>
        </section>
    }
}
