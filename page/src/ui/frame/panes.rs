//! A phone shows one pane at a time. Wider screens hide this bar, and show them all unless the layout is the focus one.

use leptos::prelude::*;

use super::{Drawer, FocusLayout};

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
    let panes = [Pane::Map, Pane::Plan, Pane::Tools, Pane::Tables];
    view! { <nav class="pane-bar" aria-label="Panes">{panes.map(|pane| view! { <PaneButton pane /> })}</nav> }
}

#[component]
pub fn PaneButton(pane: Pane) -> impl IntoView {
    let (drawer, layout) = (Drawer::get(), FocusLayout::get());
    let choose = move |_| match pane {
        Pane::Tables => drawer.show(drawer.tab.get_untracked()),
        _ => drawer.pane.set(pane),
    };
    view! {
        <button
            hidden=move || pane == Pane::Tools && layout.is_on()
            aria-pressed=move || (drawer.pane.get() == pane).to_string()
            on:click=choose
        >
            {move || if pane == Pane::Tables && layout.is_on() { drawer.tab.get() } else { pane.title() }}
        </button>
    }
}
