//! What surrounds the map and the panels: toolbar, status, drawer, notices and shortcuts.

mod about;
mod drawer;
mod drawer_bar;
mod finder;
mod focus_layout;
mod menu;
mod notices;
mod panes;
mod shortcuts;
mod status;
mod tabs;
mod toolbar;

pub use drawer::{Drawer, DrawerPane};
pub use focus_layout::FocusLayout;
pub use notices::Notices;
pub use panes::{Pane, PaneBar};
pub use shortcuts::listen_for_shortcuts;
pub use tabs::PROBLEMS;
pub use toolbar::Toolbar;

use leptos::prelude::document;
use wasm_bindgen::JsCast;

/// Moves the keyboard's focus to the first element that matches `selector`.
pub fn focus(selector: &str) {
    if let Ok(Some(element)) = document().query_selector(selector) {
        _ = element.unchecked_into::<web_sys::HtmlElement>().focus();
    }
}

/// Whether the keyboard's focus is in an element that matches `selector`.
fn focus_is_in(selector: &str) -> bool {
    document().active_element().is_some_and(|element| matches!(element.closest(selector), Ok(Some(_))))
}
