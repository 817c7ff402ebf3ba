//! The feasible region in the plane of two variables.

use gwm::manage::{Slice, VariableResult};
use gwm::model::Item;
use leptos::prelude::*;
use workbench::plot::chart::slice_chart;
use workbench::protocol::SliceOf;
use workbench::wording;

use super::{choice, empty};
use crate::charts::{ChartView, last_program};
use crate::frame::Drawer;
use crate::results::Results;

/// Of the window, in percent: a flatter picture hides the corners.
const HEIGHT: f64 = 40.0;

fn explanation(slice: &Slice) -> String {
    match slice.path.len() {
        0 => "The other variables are held at their best values, so the shaded plans are one slice of the feasible region.".into(),
        corners => format!("The simplex method starts with both off, and reaches the optimum in {}.", wording::count(corners - 1, "step")),
    }
}

pub fn view() -> AnyView {
    let results = Results::get();
    Drawer::get().make_room(HEIGHT);
    let continuous = move || {
        let variables =
            results.solved.get().map(|solved| solved.solution.variables.clone()).unwrap_or_default();
        variables.into_iter().filter(|variable| !matches!(variable.item, Item::BinaryVariable(_)))
    };
    let names = Memo::new(move |_| continuous().map(|variable| variable.name).collect::<Vec<_>>());
    let chosen = RwSignal::new([String::new(), String::new()]);
    // Variables between their bounds show the most. Once chosen, the axes stay as the plan changes.
    Effect::new(move || {
        let names = names.get();
        if chosen.read_untracked().iter().all(|name| names.contains(name)) {
            return;
        }
        let mut variables: Vec<VariableResult> = untrack(|| continuous().collect());
        if variables.len() > 2 {
            variables.sort_by_key(|variable| variable.value == 0.0 || variable.maximum_price != 0.0);
        }
        if let [across, up, ..] = variables.as_slice() {
            chosen.set([across.name.clone(), up.name.clone()]);
        }
    });
    let answer = results.watch(move || Some(SliceOf(chosen.get())));
    let slice = Memo::new(move |_| answer.get()?.ok()?);
    let chart = move || {
        let (slice, solved) = (slice.get()?, results.solved.get_untracked()?);
        let unit = |name: &String| {
            solved.variable(name).map(|variable| wording::item_unit(solved.project(), variable.item))
        };
        let [across, up] = slice.names.each_ref().map(|name| unit(name).unwrap_or_default());
        Some(slice_chart(&slice, [&across, &up]))
    };
    let axis = move |axis: usize, label| {
        let options = move || names.get().into_iter().map(|name| (name.clone(), name)).collect();
        choice(label, options, move || chosen.read()[axis].clone(), move |name| chosen.write()[axis] = name)
    };
    view! {
        <div class="explore-form">
            <div class="explore-fields">{axis(0, "Across")} {axis(1, "Up")}</div>
            <p class="hint" data-testid="slice-note">{move || slice.get().as_ref().map(explanation)}</p>
        </div>
        <div class="explore-main explore-plane" class:stale=results.outdated>
            <Show when=move || slice.read().is_some() fallback=|| empty("This picture needs a plan, and two different variables.")>
                <ChartView chart=Signal::derive(move || chart().unwrap_or_default()) caption=last_program(results) />
            </Show>
        </div>
    }
    .into_any()
}
