//! The course, with what is finished, and the ways in for teachers.

use leptos::prelude::*;
use web_sys::Storage;
use workbench::teach::{LESSONS, LessonSource};

use super::{Class, open_maker};
use crate::dialog::Dialogs;
use crate::files::{Opener, pick_files};

/// In local storage: the ids of the finished lessons, with spaces between.
const FINISHED: &str = "gwm.finished";

fn storage() -> Option<Storage> {
    window().local_storage().ok().flatten()
}

fn finished() -> String {
    storage().and_then(|storage| storage.get_item(FINISHED).ok()?).unwrap_or_default()
}

fn is_finished(id: &str) -> bool {
    finished().split(' ').any(|finished| finished == id)
}

pub fn note_finished(id: &str) {
    if let Some(storage) = storage().filter(|_| !is_finished(id)) {
        _ = storage.set_item(FINISHED, format!("{} {id}", finished()).trim());
    }
}

#[component]
pub fn LessonList() -> impl IntoView {
    let (opener, dialogs, class) = (Opener::get(), Dialogs::get(), Class::get());
    let entry = move |(number, &(id, title, teaches)): (
        usize,
        &(&'static str, &'static str, &'static str),
    )| {
        view! {
            <button class="choice" on:click=move |_| opener.open_lesson(LessonSource::BuiltIn(id.into()))>
                <strong>{format!("{number}. {title} ")}{is_finished(id).then(|| view! { <small class="lesson-finished">"✓ Finished"</small> })}</strong>
                <span class="hint">{teaches}</span>
            </button>
        }
    };
    view! {
        <div class="lesson-list">{(1..).zip(LESSONS).map(entry).collect_view()}</div>
        <div class="explore-buttons">
            <button class="button" on:click=|_| pick_files()>"Open a lesson file…"</button>
            <span class="hint lesson-next">"For teachers:"</span>
            <button class="button" on:click=move |_| open_maker(dialogs)>"Make an assignment"</button>
            <button class="button" on:click=move |_| class.show()>"Mark hand-ins"</button>
        </div>
    }
}
