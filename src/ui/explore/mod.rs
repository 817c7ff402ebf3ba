//! The Explore tab: questions about an answer, one view at a time.

mod by_hand;
mod equations;
mod next_well;
mod scenarios;
mod slice;
mod tradeoff;

use std::sync::Arc;

use gwm::model::{Item, Project};
use gwm::protocol::Simulated;
use leptos::prelude::*;

use crate::edit::Workspace;
use crate::frame::Drawer;
use crate::map::{MapState, Overlay};
use crate::results::{Plan, Posed, Results, Source};

pub const EXPLORE: &str = "Explore";

type View = (&'static str, fn() -> AnyView);

const VIEWS: [View; 6] = [
    ("Trade-off", tradeoff::view),
    ("Next well", next_well::view),
    ("Beat the optimizer", by_hand::view),
    ("Scenarios", scenarios::view),
    ("Two variables", slice::view),
    ("Equations", equations::view),
];

/// What outlasts a visit to the tab.
#[derive(Clone, Copy)]
pub struct Explorer {
    /// A place in [`VIEWS`].
    view: RwSignal<usize>,
    drawer: Drawer,
}

impl Explorer {
    pub fn provide() {
        provide_context(Self { view: RwSignal::new(0), drawer: Drawer::get() });
        by_hand::Attempt::provide();
        scenarios::Shelf::provide();
    }

    pub fn get() -> Self {
        expect_context()
    }

    /// Brings up the view with this title, if there is one.
    pub fn show(self, title: &str) -> bool {
        let found = VIEWS.iter().position(|view| view.0 == title);
        if let Some(view) = found {
            self.view.set(view);
            self.drawer.show(EXPLORE);
        }
        found.is_some()
    }
}

#[component]
pub fn ExplorePanel() -> impl IntoView {
    let (explorer, opened) = (Explorer::get(), Workspace::get().opened);
    let chosen = Memo::new(move |_| explorer.view.get());
    let button = move |(index, (title, _)): (usize, View)| {
        view! {
            <button aria-pressed=move || (chosen.get() == index).to_string() on:click=move |_| explorer.view.set(index)>
                {title}
            </button>
        }
    };
    // Another project starts the view afresh.
    let shown = move || {
        opened.track();
        untrack(VIEWS[chosen.get()].1)
    };
    view! {
        <div class="explore">
            <div class="explore-views" role="group" aria-label="Questions">
                {VIEWS.into_iter().enumerate().map(button).collect_view()}
            </div>
            <div class="explore-view">{shown}</div>
        </div>
    }
}

fn empty(text: impl Into<String>) -> AnyView {
    view! { <p class="empty">{text.into()}</p> }.into_any()
}

/// A labelled list of values and their texts.
fn choice(
    label: &'static str,
    options: impl Fn() -> Vec<(String, String)> + Send + Sync + 'static,
    current: impl Fn() -> String + Copy + Send + Sync + 'static,
    choose: impl Fn(String) + 'static,
) -> AnyView {
    let options = Memo::new(move |_| options());
    let option = move |(value, text): (String, String)| {
        let own = value.clone();
        view! { <option value=value prop:selected=move || current() == own>{text}</option> }
    };
    view! {
        <label class="field">
            <span>{label}</span>
            <select aria-label=label on:change=move |event| choose(event_target_value(&event))>
                {move || options.get().into_iter().map(option).collect_view()}
            </select>
        </label>
    }
    .into_any()
}

/// The names of the selected items that `wanted` accepts.
fn selected_names(workspace: Workspace, wanted: fn(Item) -> bool) -> Memo<Vec<String>> {
    Memo::new(move |_| {
        let project = workspace.project.get();
        let selection = workspace.selection.get().into_iter().filter(|&item| wanted(item));
        selection.filter_map(|item| gwm::editor::item_name(&project, item)).map(str::to_owned).collect()
    })
}

/// Draws `plan` in place of the solution, for as long as there is one and the view is open.
fn show_plan(label: &'static str, plan: impl Fn() -> Option<(Arc<Project>, Simulated)> + 'static) {
    let interim = Results::get().interim;
    let withdraw = move || {
        interim.maybe_update(|shown| shown.take_if(|shown| shown.source == Source::Other(label)).is_some())
    };
    let fits = |(project, simulated): &(Arc<Project>, Simulated)| {
        let periods = simulated.simulation.as_ref().map_or(&[][..], |simulation| &simulation.periods);
        periods.len() == project.flow.periods.len()
            && periods.iter().all(|state| state.heads.len() == project.flow.cell_count())
    };
    Effect::new(move || match plan().filter(fits) {
        Some((project, Simulated { solution, simulation })) => {
            let plan = Plan::new(Source::Other(label), Arc::new(Posed::new(project)), &solution, simulation);
            interim.set(Some(Arc::new(plan)));
        }
        None => withdraw(),
    });
    on_cleanup(withdraw);
}

/// Draws `field` on the map in place of heads, for as long as there is one and the view is open.
fn show_field(field: impl Fn() -> Option<Overlay> + 'static) {
    let overlay = MapState::get().overlay;
    Effect::new(move || overlay.set(field()));
    on_cleanup(move || overlay.set(None));
}
