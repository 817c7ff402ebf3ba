//! Short messages over the page.

use leptos::prelude::*;

use crate::edit::Workspace;
use crate::icon::{self, Icon};

#[component]
pub fn Notices() -> impl IntoView {
    let workspace = Workspace::get();
    view! {
        <section class="notices" aria-label="Notices" aria-live="polite">
            <For each=move || workspace.notices.get() key=|notice| notice.id let:notice>
                <Notice id=notice.id text=notice.text is_error=notice.is_error />
            </For>
        </section>
    }
}

#[component]
fn Notice(id: u64, text: String, is_error: bool) -> impl IntoView {
    let workspace = Workspace::get();
    view! {
        <div class="notice" class:error=is_error role=is_error.then_some("alert") data-testid="notice">
            <Icon path=if is_error { icon::ALERT } else { icon::INFO } />
            <p>{text}</p>
            <button class="button quiet small" aria-label="Dismiss" on:click=move |_| workspace.dismiss(id)>
                <Icon path=icon::CLOSE />
            </button>
        </div>
    }
}
