//! The layout for a lesson or a projector: the text, one large view, and the selection's controls.

use leptos::prelude::*;
use workbench::editor::Tool;

use super::Drawer;
use super::finder::FindButton;
use super::panes::{Pane, PaneButton};
use crate::edit::Workspace;
use crate::icon::{self, Icon};

#[derive(Clone, Copy)]
pub struct FocusLayout {
    is_on: RwSignal<bool>,
    workspace: Workspace,
    drawer: Drawer,
}

impl FocusLayout {
    pub fn provide() -> Self {
        let layout = Self { is_on: RwSignal::new(false), workspace: Workspace::get(), drawer: Drawer::get() };
        provide_context(layout);
        layout
    }

    pub fn get() -> Self {
        expect_context()
    }

    pub fn is_on(self) -> bool {
        self.is_on.get()
    }

    pub fn set(self, is_on: bool) {
        self.is_on.set(is_on);
        if is_on {
            // The tools are put away, so none may stay in hand.
            self.workspace.update(|editor| editor.set_tool(Tool::Select));
            if !untrack(|| self.drawer.is_in_front()) {
                self.drawer.pane.set(Pane::Map);
            }
        }
    }

    pub fn toggle(self) {
        self.set(!self.is_on.get_untracked());
    }

    /// What [`Self::toggle`] would do.
    pub fn command(self) -> &'static str {
        if self.is_on() { "Leave the focus layout" } else { "Focus layout" }
    }
}

#[component]
pub fn FocusButton() -> impl IntoView {
    let layout = FocusLayout::get();
    view! {
        <button class="button quiet focus-button" aria-label=move || layout.command() title=move || layout.command() on:click=move |_| layout.toggle()>
            {move || view! { <Icon path=if layout.is_on() { icon::PANES } else { icon::SCREEN } /> }}
            <span hidden=move || !layout.is_on()>"Leave"</span>
        </button>
    }
}

/// Chooses the large view: the map, the drawer's tab, or any other by name.
#[component]
pub fn FocusViews() -> impl IntoView {
    view! {
        <div class="toolbar-group focus-views">
            <div class="segmented" role="group" aria-label="Large view">
                <PaneButton pane=Pane::Map />
                <PaneButton pane=Pane::Tables />
            </div>
            <FindButton />
        </div>
    }
}
