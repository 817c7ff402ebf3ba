//! A phone shows one pane at a time. Wider screens show them all, and hide this bar.

use leptos::prelude::*;

use super::Drawer;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    Map,
    Plan,
    Tools,
    Tables,
}

impl Pane {
    pub fn title(self) -> &'static str {
        match self {
            Self::Map => "Map",
            Self::Plan => "Plan",
            Self::Tools => "Tools",
            Self::Tables => "Tables",
        }
    }
}

#[component]
pub fn PaneBar() -> impl IntoView {
    let drawer = Drawer::get();
    let button = move |pane: Pane| {
        let choose = move |_| match pane {
            Pane::Tables => drawer.show(drawer.tab.get_untracked()),
            _ => drawer.pane.set(pane),
        };
        view! { <button aria-pressed=move || (drawer.pane.get() == pane).to_string() on:click=choose>{pane.title()}</button> }
    };
    view! { <nav class="pane-bar" aria-label="Panes">{[Pane::Map, Pane::Plan, Pane::Tools, Pane::Tables].map(button)}</nav> }
}
