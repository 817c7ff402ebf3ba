//! The resizable drawer of tables and results under the map.

use leptos::prelude::*;
use web_sys::{Element, KeyboardEvent, PointerEvent};
use workbench::editor::TableKind;
use workbench::wording;

use super::drawer_bar::{DrawerBar, tab_id};
use super::focus_is_in;
use super::panes::Pane;
use super::tabs::{PROBLEMS, Place, Tab, tabs};
use crate::algorithms::needs_map;
use crate::edit::Workspace;
use crate::explore::STEERING_VIEWS;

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
    /// What a phone shows, and the focus layout.
    pub pane: RwSignal<Pane>,
    tabs: StoredValue<Vec<Tab>>,
    /// By place.
    last_tabs: StoredValue<[Option<&'static str>; 3]>,
}

impl Drawer {
    pub fn provide() {
        let tab = RwSignal::new(TableKind::Wells.title());
        provide_context(Self {
            tab,
            open: RwSignal::new(true),
            height: RwSignal::new(USUAL_HEIGHT),
            pane: RwSignal::new(Pane::Map),
            tabs: StoredValue::default(),
            last_tabs: StoredValue::default(),
        });
    }

    pub fn get() -> Self {
        expect_context()
    }

    pub fn show(self, title: &'static str) {
        if let Some(tab) = self.find(title) {
            self.last_tabs.write_value()[tab.place as usize] = Some(title);
        }
        self.tab.set(title);
        self.open.set(true);
        self.pane.set(Pane::Tables);
    }

    /// Shows the tab or the place with this title, if there is one.
    pub fn show_titled(self, title: &str) {
        match (self.find(title), Place::ALL.into_iter().find(|place| place.title() == title)) {
            (Some(tab), _) => self.show(tab.title),
            (_, Some(place)) => self.go_to(place),
            _ => {}
        }
    }

    /// Shows the tab that was last open there.
    pub(super) fn go_to(self, place: Place) {
        let first = self.tabs().into_iter().find(|tab| tab.place == place).map(|tab| tab.title);
        if let Some(title) = self.last_tabs.get_value()[place as usize].or(first) {
            self.show(title);
        }
    }

    pub fn titles(self) -> Vec<&'static str> {
        self.tabs.read_value().iter().map(|tab| tab.title).collect()
    }

    pub(super) fn tabs(self) -> Vec<Tab> {
        self.tabs.get_value()
    }

    pub(super) fn find(self, title: &str) -> Option<Tab> {
        self.tabs.with_value(|tabs| tabs.iter().find(|tab| tab.title == title).cloned())
    }

    pub(super) fn is_open(self) -> bool {
        self.open.get()
    }

    pub(super) fn is_in_front(self) -> bool {
        self.is_open() && self.pane.get() == Pane::Tables
    }

    pub(super) fn swap_with_map(self) {
        if self.is_in_front() { self.pane.set(Pane::Map) } else { self.show(self.tab.get()) }
    }

    /// Whether its tab is there to change the map, which must then stay in view.
    pub fn steers_map(self) -> bool {
        STEERING_VIEWS.contains(&self.tab.get())
    }

    /// Whether its tab is a large view that is read together with the map.
    pub fn shares_with_map(self) -> bool {
        needs_map(self.tab.get())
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

    /// Shows the map, and closes any view that has put a plan of its own there.
    pub fn put_away(self) {
        self.tab.set(TableKind::Wells.title());
        self.pane.set(Pane::Map);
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
    drawer.tabs.set_value(tabs());
    let shown = Memo::new(move |_| drawer.open.get().then(|| drawer.tab.get()));
    let panel = move || {
        let tab = drawer.find(shown.get()?)?;
        Some(untrack(|| tab.panel.run()))
    };
    view! {
        <section class="drawer" aria-label="Tables and results">
            <Handle />
            <DrawerBar />
            <ResultsNote />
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

/// Above every view of results, while they are hidden or for a reliability, or cells are still to correct.
#[component]
fn ResultsNote() -> impl IntoView {
    let (drawer, pending) = (Drawer::get(), Workspace::get().pending);
    let results = crate::results::Results::get();
    let hidden = results.hidden;
    let shows_reliable = move || {
        let is_under_results = drawer.find(drawer.tab.get()).is_some_and(|tab| tab.place == Place::Results);
        drawer.is_open() && is_under_results && results.is_reliable()
    };
    let shows_results = move || {
        drawer.is_open() && drawer.find(drawer.tab.get()).is_some_and(|tab| tab.place != Place::Problem)
    };
    view! {
        <p class="drawer-note" hidden=move || !hidden.get() || !shows_results()>"Results are hidden until you answer."</p>
        <p class="drawer-note reliable-note" hidden=move || !shows_reliable()>
            "For a reliability, a limit's value is that of the worst realization kept. Heads and budgets are the project's own model's."
        </p>
        <p class="drawer-note" data-testid="stand-in-note" hidden=move || pending.read().is_empty() || !shows_results()>
            {move || format!("These results rest on stand-ins for {} still to correct. ", wording::count(pending.read().len(), "cell"))}
            <button class="link" on:click=move |_| drawer.show(PROBLEMS)>"Show which"</button>
        </p>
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
