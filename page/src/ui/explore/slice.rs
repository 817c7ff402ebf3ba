//! The feasible region in the plane of two variables.

use std::sync::Arc;

use gwm::manage::{Slice, VariableResult};
use gwm::model::{Item, Project};
use gwm::ordered::Ordered;
use leptos::prelude::*;
use workbench::plot::chart::{Plane, Touch};
use workbench::protocol::SliceOf;
use workbench::wording::{self, Unit};

use super::slice_grips::{Board, Grips};
use super::{choice, empty, selected_names};
use crate::algorithms::show_values;
use crate::charts::{ChartView, last_program};
use crate::edit::Workspace;
use crate::frame::Drawer;
use crate::results::{Results, Solved};

/// Of the window, in percent: a flatter picture hides the corners.
const HEIGHT: f64 = 40.0;

/// A slice, and the solve that it was cut from.
#[derive(Clone)]
struct Cut(Slice, Arc<Solved>);

impl PartialEq for Cut {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0 && Arc::ptr_eq(&self.1, &other.1)
    }
}

fn bound(project: &Project, name: &str) -> Option<f64> {
    project.management.bound(project.management.find_constraint(name)?)
}

fn differs_only_in_bounds(first: &Project, second: &Project) -> bool {
    let mut management = first.management.clone();
    for (item, _) in first.management.constraints() {
        if let Some((own, other)) = management.bound_mut(item).zip(second.management.bound(item)) {
            *own = other;
        }
    }
    Arc::ptr_eq(&first.flow, &second.flow) && management == second.management
}

fn explanation(Cut(slice, _): &Cut) -> String {
    match slice.path.len() {
        0 => "The other variables are held at their best values, so the shaded plans are one slice of the feasible region.".into(),
        corners => format!("The simplex method starts with both off, and reaches the optimum in {}.", wording::count(corners - 1, "step")),
    }
}

fn units(plane: &Plane, project: &Project) -> [Unit; 2] {
    let unit = |name: &String| Some(Unit::of(project, project.management.find_variable(name)?));
    plane.slice.names.each_ref().map(|name| unit(name).unwrap_or_default())
}

fn reading(plane: &Plane, touch: Option<Touch>, project: &Project) -> String {
    let Some(Touch { plan, objective, is_feasible }) = touch else {
        return match plane.region().is_empty() {
            true => "No plan in this picture meets every limit. Drag one back, or undo.",
            false => "Drag the dashed line, or a limit. Their handles take the arrow keys too.",
        }
        .into();
    };
    let units = units(plane, project);
    let [across, up] =
        [0, 1].map(|axis| format!("{} = {}", plane.slice.names[axis], units[axis].number(plan[axis])));
    let verdict = if is_feasible { "Some meet every limit" } else { "None meets every limit" };
    format!(
        "Plans on the dashed line give {}. {verdict}. On the map: {across}, {up}.",
        Unit::objective(project).amount(objective)
    )
}

/// The names of the variables that can be axes, and of the two that are.
fn axes(results: Results) -> (Memo<Vec<String>>, RwSignal<[String; 2]>) {
    let continuous = move || {
        let variables =
            results.solved.get().map(|solved| solved.solution.variables.clone()).unwrap_or_default();
        variables.into_iter().filter(|variable| !matches!(variable.item, Item::BinaryVariable(_)))
    };
    // They outlast a solve that found no plan.
    let names = Memo::new(move |last: Option<&Vec<String>>| {
        let names: Vec<_> = continuous().map(|variable| variable.name).collect();
        last.filter(|_| names.is_empty()).cloned().unwrap_or(names)
    });
    let chosen = RwSignal::new([String::new(), String::new()]);
    // Variables between their bounds show the most. Once chosen, the axes stay as the plan changes.
    Effect::new(move || {
        let names = names.get();
        if chosen.read_untracked().iter().all(|name| names.contains(name)) {
            return;
        }
        let mut variables: Vec<VariableResult> = untrack(|| continuous().collect());
        if variables.len() > 2 {
            variables.order_by_key(|variable| variable.value == 0.0 || variable.maximum_price != 0.0);
        }
        if let [across, up, ..] = variables.as_slice() {
            chosen.set([across.name.clone(), up.name.clone()]);
        }
    });
    (names, chosen)
}

pub fn view() -> AnyView {
    let (workspace, results) = (Workspace::get(), Results::get());
    Drawer::get().make_room(HEIGHT);
    let (names, chosen) = axes(results);
    let answer = results.watch(move || Some(SliceOf(chosen.get())));
    let (is_held, aim) = (RwSignal::new(false), RwSignal::new(None));
    let newest = Memo::new(move |last: Option<&Option<Cut>>| {
        let (slice, solved) = (answer.get()?.ok()?, results.solved.get_untracked()?);
        // The picture stays when a limit has been dragged until there is no plan.
        let still_holds = |Cut(slice, from): &Cut| {
            slice.names == chosen.get_untracked() && differs_only_in_bounds(from.project(), solved.project())
        };
        slice.map(|slice| Cut(slice, solved.clone())).or_else(|| last?.clone().filter(still_holds))
    });
    // Nor does it change under the hand.
    let cut = Memo::new(move |last: Option<&Option<Cut>>| {
        let newest = newest.get();
        if is_held.get() { last?.clone() } else { newest }
    });
    Effect::new(move || {
        _ = (workspace.revision.get(), chosen.get());
        aim.set(None);
    });
    let plane = Memo::new(move |_| {
        let (project, Cut(slice, solved)) = (workspace.project.get(), cut.get()?);
        let rise = |name: &str| Some(bound(&project, name)? - bound(solved.project(), name)?);
        Some(Plane::new(slice).moved(|line| rise(&line.name).unwrap_or(0.0)))
    });
    let touch = Memo::new(move |_| {
        let aim = aim.get()?;
        plane.read().as_ref()?.touch(aim)
    });
    let selected = selected_names(workspace, |item| matches!(item, Item::Limit(_) | Item::Sum(_)));
    let grips = Memo::new(move |_| {
        let (plane, selected) = (plane.get(), selected.get());
        plane.map(|plane| plane.grips(touch.get(), &selected)).unwrap_or_default()
    });
    let chart = Memo::new(move |_| {
        let Some((Cut(_, solved), plane)) = cut.get().zip(plane.get()) else { return Default::default() };
        let touch = touch.get();
        plane.chart(&grips.read(), touch, &units(&plane, solved.project()))
    });
    let touched = Memo::new(move |_| {
        let (Cut(slice, solved), touch) = (cut.get()?, touch.get()?);
        let value = |variable: &VariableResult| {
            slice
                .names
                .iter()
                .position(|name| *name == variable.name)
                .map_or(variable.value, |axis| touch.plan[axis])
        };
        Some(solved.solution.variables.iter().map(value).collect())
    });
    show_values("This plan", touched);
    let reading = Memo::new(move |_| {
        let project = workspace.project.get();
        Some(reading(&plane.get()?, touch.get(), &project))
    });
    let axis = move |axis: usize, label| {
        let options = move || names.get().into_iter().map(|name| (name.clone(), name)).collect();
        choice(label, options, move || chosen.read()[axis].clone(), move |name| chosen.write()[axis] = name)
    };
    let absent = move || match answer.get() {
        Some(Err(why)) => empty(why),
        _ => empty("This picture needs a plan, and two different variables."),
    };
    let board = Board { plane, grips, chart, touch, aim, is_held };
    view! {
        <div class="explore-form slice-form">
            <p class="slice-reading" role="status" data-testid="slice-reading">{reading}</p>
            <div class="explore-fields">{axis(0, "Across")} {axis(1, "Up")}</div>
            <p class="hint" data-testid="slice-note">{move || cut.read().as_ref().map(explanation)}</p>
        </div>
        <div class="explore-main explore-plane" class:stale=results.outdated>
            <Show when=move || cut.read().is_some() fallback=absent>
                <Grips board><ChartView chart caption=last_program(results) /></Grips>
            </Show>
        </div>
    }
    .into_any()
}
