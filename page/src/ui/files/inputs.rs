//! The file pickers, and the whole window as a place to drop files.

use leptos::ev;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{DragEvent, HtmlElement, HtmlInputElement};

use super::{Opener, gather};
use crate::icon::{self, Icon};

const FILES: &str = "open-files";
const FOLDER: &str = "open-folder";

pub fn pick_files() {
    click(FILES);
}

pub fn pick_folder() {
    click(FOLDER);
}

fn click(id: &str) {
    if let Some(input) = document().get_element_by_id(id) {
        input.unchecked_into::<HtmlElement>().click();
    }
}

/// Keeps the browser from leaving the page for a dragged file. False for other drags, such as of text.
fn claim(event: &DragEvent) -> bool {
    let has_files =
        event.data_transfer().is_some_and(|transfer| transfer.types().includes(&"Files".into(), 0));
    if has_files {
        event.prevent_default();
    }
    has_files
}

#[component]
pub fn DropZone() -> impl IntoView {
    let opener = Opener::get();
    // Entering a child comes before leaving its parent, so this is above 0 while a drag is in the window.
    let depth = RwSignal::new(0_u32);
    window_event_listener(ev::dragenter, move |event| *depth.write() += u32::from(claim(&event)));
    window_event_listener(ev::dragleave, move |_| depth.update(|depth| *depth = depth.saturating_sub(1)));
    window_event_listener(ev::dragover, |event| _ = claim(&event));
    window_event_listener(ev::drop, move |event| {
        depth.set(0);
        if let Some(transfer) = event.data_transfer().filter(|_| claim(&event)) {
            opener.open_files(gather::dropped(&transfer));
        }
    });
    let chosen = move |event: web_sys::Event| {
        let input: HtmlInputElement = event_target(&event);
        let given = input.files().map(|list| gather::picked(&list)).unwrap_or_default();
        // So that the same files can be chosen again.
        input.set_value("");
        if !given.is_empty() {
            opener.open_files(std::future::ready(Ok(given)));
        }
    };
    let folder = view! { <input id=FOLDER data-testid=FOLDER type="file" hidden on:change=chosen /> };
    view! {
        <input id=FILES data-testid=FILES type="file" multiple hidden on:change=chosen />
        {folder.attr("webkitdirectory", "")}
        <div class="drop-zone" hidden=move || depth.get() == 0>
            <Icon path=icon::FOLDER />
            "Drop GWM or MODFLOW files, a folder, a zip, a project, a lesson or hand-ins"
        </div>
    }
}
