//! What the algorithm views share: the program, a plan on the map, and the buttons that step.

use std::sync::Arc;

use leptos::prelude::*;
use workbench::protocol::{Evaluate, Formulate};
use workbench::teach::Formulation;

use crate::edit::Workspace;
use crate::explore::{empty, show_plan};
use crate::results::Results;

/// The program of the last solve, or what to say in its place.
pub type Posed = Result<Arc<Formulation>, String>;

pub fn watch_formulation() -> Memo<Posed> {
    let results = Results::get();
    let answer = results.watch(|| Some(Formulate));
    let is_solved = Memo::new(move |_| results.solved.read().is_some());
    Memo::new(move |_| match is_solved.get() {
        true => answer.get().unwrap_or(Err(String::new())),
        false => Err("This view works on the problem's results, and none are on show.".into()),
    })
}

/// `content`, built once, unless there is an `excuse` for it.
pub fn unless(
    excuse: impl Fn() -> Option<String> + Send + Sync + 'static,
    content: impl Fn() -> AnyView + Send + 'static,
) -> AnyView {
    let excuse = Memo::new(move |_| excuse());
    (move || excuse.get().map_or_else(|| untrack(&content), empty)).into_any()
}

/// Simulates the variables at `values` and draws that on the map, for as long as the view is open.
pub fn show_values(label: &'static str, values: Memo<Option<Vec<f64>>>) {
    let project = Workspace::get().project;
    let at_least_zero = |values: Vec<f64>| values.into_iter().map(|value| value.max(0.0)).collect();
    let answer = Results::get().watch(move || values.get().map(at_least_zero).map(Evaluate));
    show_plan(label, move || {
        let (project, simulated) = (project.get_untracked(), answer.get()?.ok()?);
        // An answer about the problem before an edit would put rates on the wrong wells.
        let names = simulated.solution.variables.iter().map(|variable| variable.name.as_str());
        names.eq(project.management.variables().map(|(_, name)| name)).then_some((project, simulated))
    });
}

/// It keeps the keyboard's focus while it cannot be used.
pub fn step_button(label: Signal<&'static str>, is_usable: Signal<bool>, act: Callback<()>) -> AnyView {
    view! {
        <button
            class="button small"
            aria-disabled=move || (!is_usable.get()).to_string()
            on:click=move |_| _ = is_usable.get().then(|| act.run(()))
        >
            {label}
        </button>
    }
    .into_any()
}

/// What happened, or why a pick was wrong, and then what comes next.
pub fn commentary(
    story: Signal<String>,
    refusal: RwSignal<Option<String>>,
    prompt: Signal<String>,
) -> AnyView {
    view! {
        <div class="algorithm-note" role="status" data-testid="algorithm-note">
            <p class="algorithm-prompt">{prompt}</p>
            <p class:explore-bad=move || refusal.read().is_some()>{move || refusal.get().unwrap_or_else(|| story.get())}</p>
        </div>
    }
    .into_any()
}
