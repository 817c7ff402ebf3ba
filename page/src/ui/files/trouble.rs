//! What the page asks when files do not open at once.

use gwm::model::Diagnostic;
use leptos::prelude::*;

use super::{Opener, pick_files, pick_folder};
use crate::panels::ProblemList;

/// The id of the element that is in the page while more files are asked for.
pub const ASKING: &str = "add-files";

#[component]
pub fn ChooseDeck(entries: Vec<String>) -> impl IntoView {
    let opener = Opener::get();
    let choice = |entry: String| {
        let label = entry.clone();
        view! {
            <li>
                <button class="choice" on:click=move |_| opener.choose(entry.clone())>
                    <strong>{label}</strong>
                </button>
            </li>
        }
    };
    view! {
        <p>"These files hold more than one model. Choose the one to open."</p>
        <ul class="choices">{entries.into_iter().map(choice).collect_view()}</ul>
    }
}

#[component]
pub fn Unusable(problems: Vec<Diagnostic>, missing: Vec<String>) -> impl IntoView {
    let advice = if missing.is_empty() {
        "Your open project is unchanged. Mend the files, then add them or drop them here."
    } else {
        "The model also needs these. Add them, or drop them here."
    };
    let missing = (!missing.is_empty()).then(|| {
        let names = missing.into_iter().map(|name| view! { <li>{name}</li> }).collect_view();
        view! { <ul class="missing" aria-label="Missing files">{names}</ul> }
    });
    view! {
        <p>{advice}</p>
        {missing}
        <div class="actions" id=ASKING>
            <button class="button primary" on:click=|_| pick_files()>"Add files…"</button>
            <button class="button" on:click=|_| pick_folder()>"Add a folder…"</button>
        </div>
        <ProblemList problems />
    }
}
