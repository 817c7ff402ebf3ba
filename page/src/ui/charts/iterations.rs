//! SLP's iterations as they arrive, and afterwards one by one.

use gwm::manage::{ConstraintState, Named};
use gwm::model::{Item, Limit};
use gwm::ordered::Ordered;
use gwm::reports::tables::{Kind, Table};
use leptos::prelude::*;
use workbench::plot::chart::iteration_charts;
use workbench::plot::state_at;
use workbench::wording::{Unit, number, number_to};

use super::ChartView;
use super::branching::Branching;
use crate::edit::Workspace;
use crate::icon::{self, Icon};
use crate::results::{Iterate, OnShow, Results};
use crate::save_table::{SaveTable, save_csv};
use crate::stepper::Stepper;

/// The table lists this many limits: those most broken, or nearest to it.
const MOST_ROWS: usize = 50;

#[component]
pub fn IterationsPanel() -> impl IntoView {
    let results = Results::get();
    let count = Memo::new(move |_| results.iterations.read().len());
    let branched = Memo::new(move |_| !results.nodes.read().is_empty());
    // One linear program has no history to show, which leaves the room to its branch and bound.
    let iterated = Memo::new(move |_| count.get() > usize::from(branched.get()));
    view! {
        <div class="charts-panel" class:stale=move || results.outdated.get() && results.progress.read().is_none()>
            <Show when=move || iterated.get()><Iterations count /></Show>
            <Show when=move || branched.get()><Branching /></Show>
            <Show when=move || !iterated.get() && !branched.get()>
                <p class="empty">"Iterations, and branch and bound, appear here as a problem is solved."</p>
            </Show>
        </div>
    }
}

#[component]
fn Iterations(count: Memo<usize>) -> impl IntoView {
    let results = Results::get();
    let index = Signal::derive(move || {
        results.shown_iteration().unwrap_or(usize::MAX).min(count.get().saturating_sub(1))
    });
    let step = Signal::derive(move || results.iterations.read().get(index.get()).cloned());
    // The last iteration is the solution, which has prices too.
    let show = Callback::new(move |index: usize| {
        results.on_show.set(if index + 1 < count.get() { OnShow::Iteration(index) } else { OnShow::Solution })
    });
    let charts = Memo::new(move |_| {
        let steps = results.iterations.read();
        let [objective, rate] = [Unit::objective, Unit::rate]
            .map(|unit| steps.first().map(|step| unit(&step.posed.project)).unwrap_or_default());
        let iterations: Vec<_> = steps.iter().map(|step| &step.iteration).collect();
        iteration_charts(&iterations, [&objective, &rate], step.get().map(|step| step.iteration.number))
    });
    let pick = Callback::new(move |(x, _): (f64, f64)| show.run((x.round() as usize).saturating_sub(1)));
    let caption = Signal::derive(move || format!("iteration {} of {}", index.get() + 1, count.get()));
    let chart = move |which: usize| view! { <ChartView chart=Signal::derive(move || charts.read()[which].clone()) caption on_pick=pick /> };
    let workspace = Workspace::get();
    let save_predictions = move |_| {
        if let Some(step) = step.get() {
            save_csv(workspace, results, &format!("predictions {}", caption.get()), &prediction_table(&step));
        }
    };
    view! {
        <section class="charts-group" aria-label="Iterations" data-testid="iterations" data-count=count>
            <div class="panel-bar">
                <Stepper name="Iteration" index count=count.into() set=show slider=true />
                <p class="charts-note" data-testid="iteration-summary">{move || step.get().map(|step| summary(&step))}</p>
                <SaveTable kind=Kind::Iterations />
            </div>
            <div class="charts-row">
                {[0, 1, 2].map(chart)}
                <div class="charts-table" tabindex="0" role="group" aria-label="Predicted and simulated values">
                    <table class="data-table" data-testid="predictions">
                        <thead>
                            <tr>
                                <th scope="col">
                                    "Limit "
                                    <button class="link" title="Save as CSV" aria-label="Save predictions as CSV" on:click=save_predictions>
                                        <Icon path=icon::TABLE />
                                    </button>
                                </th>
                                {["Bound", "LP predicted", "Simulated"].map(|name| view! { <th scope="col" class="number">{name}</th> })}
                            </tr>
                        </thead>
                        <tbody>{move || step.get().map(|step| predictions(&step))}</tbody>
                    </table>
                </div>
            </div>
        </section>
    }
}

/// By more than rounding. Any violation of a sum counts.
fn is_broken(step: &Iterate, item: Item) -> bool {
    let Item::Limit(index) = item else { return true };
    let found = step.posed.project.management.limits.get(index).zip(step.iteration.simulated.get(index));
    found.is_some_and(|(limit, &level)| state_at(limit, level) == ConstraintState::Broken)
}

fn summary(step: &Iterate) -> String {
    let (project, iteration) = (&step.posed.project, &step.iteration);
    let objective = iteration.objective.map_or("No feasible plan; showing the nearest".into(), |objective| {
        format!("Objective {}", Unit::objective(project).amount(objective))
    });
    let verdict = match &iteration.worst_violation {
        _ if iteration.simulated.is_empty() => "Not yet simulated".into(),
        Some((Named { item, .. }, by)) if !is_broken(step, *item) => {
            format!("The simulation meets every limit, to within {}", Unit::of(project, *item).amount(*by))
        }
        Some((worst, by)) => {
            format!("The simulation breaks {} by {}", worst.name, Unit::of(project, worst.item).amount(*by))
        }
        None => "The simulation breaks no limit".into(),
    };
    let held = iteration
        .move_limit
        .map(|limit| format!(" Rates may move by {}% of their maximum.", number(limit * 100.0)));
    format!("{objective}. {verdict}.{}", held.unwrap_or_default())
}

/// Of every limit, where the page lists only some.
fn prediction_table(step: &Iterate) -> Table {
    let row = |(index, limit): (usize, &Limit)| {
        let unit = Unit::measure(&step.posed.project, &limit.measure);
        let [predicted, simulated] = [&step.iteration.predicted, &step.iteration.simulated]
            .map(|values| Some(unit.shown(*values.get(index)?)));
        let (name, relation) = (limit.name.as_str(), limit.relation.symbol());
        vec![
            name.into(),
            relation.into(),
            unit.shown(limit.bound).into(),
            predicted.into(),
            simulated.into(),
            unit.symbol.into(),
        ]
    };
    let rows = step.posed.project.management.limits.iter().enumerate().map(row);
    Table::new(&["limit", "relation", "bound", "predicted", "simulated", "unit"], rows.collect())
}

fn predictions(step: &Iterate) -> impl IntoView + use<> {
    let (workspace, limits) = (Workspace::get(), &step.posed.project.management.limits);
    let at = |values: &[f64], index: usize| values.get(index).copied().unwrap_or(f64::NAN);
    let margin = |&index: &usize| {
        let (limit, level) = (&limits[index], at(&step.iteration.simulated, index));
        limit.relation.slack(level, limit.bound) / limit.bound.abs().max(level.abs()).max(f64::MIN_POSITIVE)
    };
    let mut rows: Vec<usize> = (0..limits.len()).collect();
    rows.order_by(|first, second| margin(first).total_cmp(&margin(second)));
    let row = |&index: &usize| {
        let (limit, broken) = (&limits[index], is_broken(step, Item::Limit(index)));
        let unit = Unit::measure(&step.posed.project, &limit.measure);
        let [predicted, simulated] = [&step.iteration.predicted, &step.iteration.simulated]
            .map(|values| unit.shown(at(values, index)));
        let name = limit.name.clone();
        let select = move |_| {
            let found =
                workspace.project.read().management.limits.iter().position(|limit| limit.name == name);
            workspace.select(found.map(Item::Limit).into_iter().collect());
        };
        view! {
            <tr on:click=select>
                <th scope="row">{limit.name.clone()} " " {broken.then(|| view! { <span class="badge broken">"Broken"</span> })}</th>
                <td class="number">{format!("{} {}", limit.relation.symbol(), unit.number(limit.bound))}</td>
                <td class="number">{number_to(predicted, 5)}</td>
                <td class="number">{number_to(simulated, 5)}</td>
            </tr>
        }
    };
    rows.iter().take(MOST_ROWS).map(row).collect_view()
}
