//! The resizable drawer of tables and results under the map.

use gwm::editor::TableKind;
use leptos::prelude::*;
use web_sys::{Element, KeyboardEvent, PointerEvent};

use super::tabs::{Tab, tabs};
use super::{focus, focus_is_in};
use crate::edit::Workspace;
use crate::icon::{self, Icon};

/// The panel's height, in percent of the window's.
const USUAL_HEIGHT: f64 = 27.0;
const LEAST_HEIGHT: f64 = 10.0;
const MOST_HEIGHT: f64 = 70.0;
const KEY_STEP: f64 = 5.0;

#[derive(Clone, Copy)]
pub struct Drawer {
    /// The title of the chosen tab.
    pub tab: RwSignal<&'static str>,
    open: RwSignal<bool>,
    height: RwSignal<f64>,
    titles: StoredValue<Vec<&'static str>>,
}

impl Drawer {
    pub fn provide() {
        let tab = RwSignal::new(TableKind::Wells.title());
        provide_context(Self {
            tab,
            open: RwSignal::new(true),
            height: RwSignal::new(USUAL_HEIGHT),
            titles: StoredValue::default(),
        });
    }

    pub fn get() -> Self {
        expect_context()
    }

    pub fn show(self, tab: &'static str) {
        self.tab.set(tab);
        self.open.set(true);
    }

    /// Whether there is a tab with this title.
    pub fn show_titled(self, title: &str) -> bool {
        self.titles
            .get_value()
            .into_iter()
            .find(|&known| known == title)
            .map(|title| self.show(title))
            .is_some()
    }

    /// Makes the panel at least `height` high while the calling view is open, unless the user resizes it.
    pub fn make_room(self, height: f64) {
        let before = self.height.get_untracked();
        if before < height {
            self.height.set(height);
            on_cleanup(move || {
                _ = self.height.try_update(|now| *now = if *now == height { before } else { *now })
            });
        }
    }

    pub fn toggle(self) {
        self.open.update(|open| *open = !*open);
    }

    fn resize(self, height: f64) {
        self.height.set(height.clamp(LEAST_HEIGHT, MOST_HEIGHT));
        self.open.set(height > LEAST_HEIGHT / 2.0);
    }

    /// While a table is on show, a selection made elsewhere brings up the table that holds it.
    fn follow_selection(self, workspace: Workspace) {
        Effect::new(move || {
            let first = workspace.selection.with(|selection| selection.first().copied());
            let shows_table = TableKind::ALL.iter().any(|kind| kind.title() == self.tab.get_untracked());
            if let Some(item) = first.filter(|_| shows_table && !focus_is_in(".drawer")) {
                self.tab.set(TableKind::of(&workspace.project.get_untracked(), item).title());
            }
        });
    }
}

#[component]
pub fn DrawerPane() -> impl IntoView {
    let drawer = Drawer::get();
    drawer.follow_selection(Workspace::get());
    let tabs = tabs();
    let titles: Vec<_> = tabs.iter().map(|tab| tab.title).collect();
    drawer.titles.set_value(titles.clone());
    let buttons = tabs.iter().map(|tab| view! { <TabButton tab=tab.clone() /> }).collect_view();
    let shown = Memo::new(move |_| drawer.open.get().then(|| drawer.tab.get()));
    let panel = move || {
        let tab = shown.get().and_then(|title| tabs.iter().find(|tab| tab.title == title))?;
        Some(untrack(|| tab.panel.run()))
    };
    let on_key = move |event: KeyboardEvent| {
        let at = titles.iter().position(|&title| title == drawer.tab.get_untracked()).unwrap_or(0);
        let to = match event.key().as_str() {
            "ArrowRight" => at + 1,
            "ArrowLeft" => at + titles.len() - 1,
            "Home" => 0,
            "End" => titles.len() - 1,
            _ => return,
        };
        event.prevent_default();
        drawer.show(titles[to % titles.len()]);
        focus(&format!("#{}", tab_id(drawer.tab.get_untracked())));
    };
    view! {
        <section class="drawer" aria-label="Tables and results">
            <Handle />
            <div class="drawer-bar">
                <div class="tabs" role="tablist" aria-label="Tables and results" on:keydown=on_key>{buttons}</div>
                <button
                    class="button quiet small"
                    aria-label="Drawer"
                    title="Show or hide the drawer"
                    aria-expanded=move || drawer.open.get().to_string()
                    on:click=move |_| drawer.toggle()
                >
                    {move || view! { <Icon path=if drawer.open.get() { icon::CHEVRON_DOWN } else { icon::CHEVRON_UP } /> }}
                </button>
            </div>
            <div
                class="drawer-panel"
                id="drawer-panel"
                role="tabpanel"
                aria-labelledby=move || tab_id(drawer.tab.get())
                hidden=move || !drawer.open.get()
                style:height=move || format!("{}vh", drawer.height.get())
            >
                {panel}
            </div>
        </section>
    }
}

fn tab_id(title: &str) -> String {
    format!("tab-{}", title.to_lowercase().replace(' ', "-"))
}

#[component]
fn TabButton(tab: Tab) -> impl IntoView {
    let Tab { title, table, count, .. } = tab;
    let drawer = Drawer::get();
    let chosen = move || drawer.tab.get() == title;
    view! {
        <button
            class=if table.is_some() { "tab" } else { "tab result" }
            id=tab_id(title)
            role="tab"
            title=table.map(TableKind::file_types)
            aria-controls="drawer-panel"
            aria-selected=move || chosen().to_string()
            tabindex=move || if chosen() { "0" } else { "-1" }
            on:click=move |_| drawer.show(title)
        >
            {title}
            <span class="tab-count" aria-hidden="true" hidden=move || count.get() == 0>{count}</span>
        </button>
    }
}

#[component]
fn Handle() -> impl IntoView {
    let drawer = Drawer::get();
    // The height that the panel would have with the pointer at the top of the window.
    let grip = StoredValue::new(None::<f64>);
    let height = move || if drawer.open.get() { drawer.height.get() } else { 0.0 };
    let percent = |event: &PointerEvent| {
        let window_height = window().inner_height().ok().and_then(|height| height.as_f64()).unwrap_or(1.0);
        100.0 * f64::from(event.client_y()) / window_height
    };
    let grab = move |event: PointerEvent| {
        _ = event_target::<Element>(&event).set_pointer_capture(event.pointer_id());
        grip.set_value(Some(untrack(height) + percent(&event)));
    };
    let on_key = move |event: KeyboardEvent| match event.key().as_str() {
        "ArrowUp" => drawer.resize(untrack(height).max(LEAST_HEIGHT) + KEY_STEP),
        "ArrowDown" => drawer.resize(untrack(height) - KEY_STEP),
        "Enter" => drawer.toggle(),
        _ => {}
    };
    view! {
        <div
            class="drawer-handle"
            role="separator"
            tabindex="0"
            aria-label="Height of the drawer"
            aria-valuemin="0"
            aria-valuemax=MOST_HEIGHT
            aria-valuenow=move || height().round()
            on:pointerdown=grab
            on:pointermove=move |event| _ = grip.get_value().map(|grip| drawer.resize(grip - percent(&event)))
            on:pointerup=move |_| grip.set_value(None)
            on:pointercancel=move |_| grip.set_value(None)
            on:dblclick=move |_| drawer.resize(USUAL_HEIGHT)
            on:keydown=on_key
        />
    }
}
