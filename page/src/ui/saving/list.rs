//! The list of work saved in this browser.

use js_sys::Date;
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::JsValue;

use super::store::{self, Entry};
use super::{Autosave, browser, message};
use crate::files::Opener;

type Listing = RwSignal<Option<Result<Vec<Entry>, String>>>;

#[component]
pub fn SavedWork() -> impl IntoView {
    let listing: Listing = RwSignal::new(None);
    spawn_local(refresh(listing));
    let is_kept = RwSignal::new(true);
    spawn_local(async move { _ = is_kept.try_set(browser::is_kept().await) });
    let content = move |listed: Result<Vec<Entry>, String>| match listed {
        Err(reason) => view! { <p>{reason}</p> }.into_any(),
        Ok(entries) if entries.is_empty() => view! { <p>"Nothing is saved yet."</p> }.into_any(),
        Ok(entries) => {
            let rows = entries.into_iter().map(|entry| view! { <SavedRow entry listing /> }).collect_view();
            view! { <ul class="choices">{rows}</ul> }.into_any()
        }
    };
    view! {
        <p class="hint">
            "What you open or edit is kept in this browser as it changes. Clearing the browser's data removes it; "
            "Save keeps a project in a file."
        </p>
        <p class="hint" hidden=is_kept>
            "This browser has not promised to keep it: it may be removed when the disk is short of room, and in Safari "
            "after seven days without a visit."
        </p>
        {move || listing.get().map(content)}
    }
}

async fn refresh(listing: Listing) {
    listing.try_set(Some(store::list().await.map_err(message)));
}

#[component]
fn SavedRow(entry: Entry, listing: Listing) -> impl IntoView {
    let (opener, autosave) = (Opener::get(), Autosave::get());
    let Entry { id, name, summary, saved_at, .. } = entry.clone();
    let language = window().navigator().language().unwrap_or_else(|| "en".into());
    let when = String::from(Date::new(&saved_at.into()).to_locale_string(&language, &JsValue::UNDEFINED));
    let is_open = autosave.open_id().as_ref() == Some(&id);
    let question = format!("Delete \"{name}\" of {when} from this browser? This cannot be undone.");
    let delete = move |_| {
        if window().confirm_with_message(&question) != Ok(true) {
            return;
        }
        let id = id.clone();
        spawn_local(async move {
            match store::delete(&id).await {
                Ok(()) => refresh(listing).await,
                Err(trouble) => _ = listing.try_set(Some(Err(message(trouble)))),
            }
            autosave.retry();
        });
    };
    let action = if is_open {
        view! { <span class="badge good">"Open now"</span> }.into_any()
    } else {
        let label = format!("Delete {name}");
        view! { <button class="button quiet danger" aria-label=label on:click=delete>"Delete"</button> }
            .into_any()
    };
    view! {
        <li>
            <button class="choice" on:click=move |_| opener.open_saved(entry.clone())>
                <strong>{name}</strong>
                <span class="hint">{format!("{when} · {summary}")}</span>
            </button>
            {action}
        </li>
    }
}
