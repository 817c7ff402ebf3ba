//! The page's one modal dialog.

use leptos::html;
use leptos::prelude::*;

use crate::icon::{self, Icon};

#[derive(Clone)]
struct Content {
    title: String,
    body: ViewFn,
}

#[derive(Clone, Copy)]
pub struct Dialogs {
    content: RwSignal<Option<Content>>,
}

impl Dialogs {
    pub fn provide() {
        provide_context(Self { content: RwSignal::new(None) });
    }

    pub fn get() -> Self {
        expect_context()
    }

    /// Replaces whatever dialog is open.
    pub fn show(self, title: impl Into<String>, body: impl Into<ViewFn>) {
        self.content.set(Some(Content { title: title.into(), body: body.into() }));
    }

    pub fn close(self) {
        self.content.set(None);
    }

    pub fn is_open(self) -> bool {
        self.content.with_untracked(Option::is_some)
    }
}

#[component]
pub fn DialogHost() -> impl IntoView {
    let dialogs = Dialogs::get();
    let element = NodeRef::<html::Dialog>::new();
    Effect::new(move || match (element.get(), dialogs.content.with(Option::is_some)) {
        (Some(dialog), true) if !dialog.open() => _ = dialog.show_modal(),
        (Some(dialog), false) => dialog.close(),
        _ => {}
    });
    // The event comes late: by then another dialog may be open.
    let closed = move |_: web_sys::Event| {
        if element.get_untracked().is_some_and(|dialog| !dialog.open()) {
            dialogs.close();
        }
    };
    view! {
        <dialog class="dialog" aria-labelledby="dialog-title" node_ref=element on:close=closed>
            <div class="dialog-head">
                <h2 id="dialog-title">{move || dialogs.content.get().map(|content| content.title)}</h2>
                <button class="button quiet" aria-label="Close" on:click=move |_| dialogs.close()>
                    <Icon path=icon::CLOSE />
                </button>
            </div>
            <div class="dialog-body" role="group" aria-labelledby="dialog-title" tabindex="0">
                {move || dialogs.content.get().map(|content| untrack(|| content.body.run()))}
            </div>
        </dialog>
    }
}
