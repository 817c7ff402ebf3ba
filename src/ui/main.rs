//! The page: a workbench around one project, with all computing in a worker.

mod app;
mod charts;
mod download;
mod edit;
mod icon;
mod map;
mod results;
mod theme;

fn main() {
    console_error_panic_hook::set_once();
    leptos::mount::mount_to_body(app::App);
}
