//! Explore: questions about an answer, one view at a time.

mod by_hand;
mod equations;
mod next_well;
mod reliability;
mod scenarios;
mod slice;
mod slice_grips;
mod tradeoff;

use std::sync::Arc;

use gwm::model::{Item, Project};
use leptos::prelude::*;
use workbench::protocol::Simulated;

use crate::edit::Workspace;
use crate::map::{MapState, Overlay};
use crate::results::{OnShow, Plan, Posed, Results, Solving, Source};

pub use by_hand::Attempt;
pub use reliability::{RELIABILITY, USUAL_RELIABILITY, invitation};

pub type View = (&'static str, fn() -> AnyView);

pub const VIEWS: [View; 7] = [
    ("Trade-off", tradeoff::view),
    ("Next well", next_well::view),
    ("Beat the optimizer", by_hand::view),
    ("Scenarios", scenarios::view),
    (RELIABILITY, reliability::view),
    ("Two variables", slice::view),
    ("Equations", equations::view),
];

/// Those whose answer is on the map.
pub const STEERING_VIEWS: [&str; 2] = ["Next well", "Beat the optimizer"];

/// What outlasts a visit to a view.
pub fn provide() {
    by_hand::Attempt::provide();
    scenarios::Shelf::provide();
    reliability::Errands::provide();
}

#[component]
pub fn ExplorePanel(view: View) -> impl IntoView {
    let ((title, build), (opened, dragging)) = (view, (Workspace::get().opened, Workspace::get().dragging));
    let (results, solver) = (Results::get(), Solving::get());
    let workspace = Workspace::get();
    // These two are the way back from a problem that no longer solves, and the only ones that know of realizations.
    let is_general = ["Scenarios", RELIABILITY].contains(&title);
    let is_barred = Memo::new(move |_| {
        let is_asked = workspace.project.read().management.reliability.is_some();
        !is_general && (results.is_reliable() || is_asked)
    });
    let is_untrue = Memo::new(move |_| {
        results.outdated.get() && results.progress.read().is_none() && !dragging.get() && !is_general
    });
    // Another project starts the view afresh.
    let shown = move || {
        opened.track();
        if is_barred.get() { only_for_plain_optimum(workspace) } else { untrack(build) }
    };
    let unit_note = move || {
        let is_algorithm = crate::algorithms::ALGORITHMS.iter().any(|((own, _), _)| *own == title);
        (is_algorithm && workspace.rate_unit.read().size != 1.0).then(|| {
            let unit = workbench::wording::rate_unit(&workspace.flow.read());
            view! { <p class="hint explore-unit">{format!("The algorithm works in the model's own {unit}.")}</p> }
        })
    };
    view! {
        <div class="explore">
            {unit_note}
            <div class="explore-view" hidden=is_untrue>{shown}</div>
            <p class="empty explore-stale" hidden=move || !is_untrue.get() data-testid="explore-stale">
                "The problem has changed since it was solved, so these answers no longer hold."
                <button class="button primary" on:click=move |_| solver.solve()>"Solve again"</button>
            </p>
        </div>
    }
}

fn only_for_plain_optimum(workspace: Workspace) -> AnyView {
    view! {
        <p class="empty" data-testid="plain-only">
            "This view is of the plain optimum, and not of a plan for a reliability."
            <button class="button" on:click=move |_| workspace.update(|editor| editor.set_reliability(None))>"Back to the plain optimum"</button>
        </p>
    }
    .into_any()
}

pub fn empty(text: impl Into<String>) -> AnyView {
    view! { <p class="empty">{text.into()}</p> }.into_any()
}

/// A labelled list of values and their texts.
pub fn choice(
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
        selection.filter_map(|item| workbench::editor::item_name(&project, item)).map(str::to_owned).collect()
    })
}

/// Draws `plan` in place of the solution, for as long as there is one and the view is open.
pub fn show_plan(label: &'static str, plan: impl Fn() -> Option<(Arc<Project>, Simulated)> + 'static) {
    let (on_show, outdated) = (Results::get().on_show, Results::get().outdated);
    let withdraw = move || {
        if matches!(&*on_show.read_untracked(), OnShow::Plan(shown) if shown.source == Source::Other(label)) {
            on_show.set(OnShow::Solution);
        }
    };
    let fits = |(project, simulated): &(Arc<Project>, Simulated)| {
        let periods = simulated.simulation.as_ref().map_or(&[][..], |simulation| &simulation.periods);
        periods.len() == project.flow.periods.len()
            && periods.iter().all(|state| state.heads.len() == workbench::plan::total_cells(&project.flow))
    };
    Effect::new(move || match plan().filter(fits).filter(|_| !outdated.get()) {
        Some((project, Simulated { solution, simulation })) => {
            let plan = Plan::new(Source::Other(label), Arc::new(Posed::new(project)), &solution, simulation);
            on_show.set(OnShow::Plan(Arc::new(Plan { solution: Some(solution), ..plan })));
        }
        None => withdraw(),
    });
    on_cleanup(withdraw);
}

/// Draws `field` on the map in place of heads, for as long as there is one and the view is open.
fn show_field(field: impl Fn() -> Option<Overlay> + 'static) {
    let (offered, outdated) = (MapState::get().offered, Results::get().outdated);
    Effect::new(move || offered.set(field().filter(|_| !outdated.get())));
    on_cleanup(move || offered.set(None));
}
