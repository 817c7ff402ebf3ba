//! The page: a workbench around one project, with all computing in a worker.
//!
//! Both run this one module, so that what they share is downloaded once.

// The library proj4wkt exports a `main` on this target, and a module cannot have two.
#![no_main]

mod algorithms;
mod app;
mod charts;
mod dialog;
mod download;
mod edit;
mod explore;
mod files;
mod frame;
mod guide;
mod hand_over;
mod handle;
mod icon;
mod learn;
mod map;
mod measure;
mod panels;
mod results;
mod save_table;
mod saving;
mod stepper;
mod theme;
mod worker;

use leptos::prelude::document;
use wasm_bindgen::JsCast;
use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen(start)]
fn start() {
    if js_sys::global().is_instance_of::<web_sys::DedicatedWorkerGlobalScope>() {
        return worker::serve(workbench::protocol::Engine::serve);
    }
    std::panic::set_hook(Box::new(|panic| {
        console_error_panic_hook::hook(panic);
        if let Some(notice) = document().get_element_by_id("stopped") {
            _ = notice.remove_attribute("hidden");
        }
    }));
    if let Some(placeholder) = document().get_element_by_id("loading") {
        placeholder.remove();
    }
    leptos::mount::mount_to_body(app::App);
}
