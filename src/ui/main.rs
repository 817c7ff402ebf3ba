//! The page: a workbench around one project, with all computing in a worker.

mod app;
mod charts;
mod dialog;
mod download;
mod edit;
mod files;
mod frame;
mod icon;
mod map;
mod measure;
mod panels;
mod results;
mod saving;
mod stepper;
mod theme;

fn main() {
    console_error_panic_hook::set_once();
    if let Some(placeholder) = leptos::prelude::document().get_element_by_id("loading") {
        placeholder.remove();
    }
    leptos::mount::mount_to_body(app::App);
}
