//! The response matrix as a heat map.

use gwm::model::{Item, Management, Project, ResponseMatrix};
use leptos::prelude::*;
use workbench::plot::chart::{response_chart, response_names, response_well, responses_as_shown};
use workbench::protocol::Responses;
use workbench::wording::Unit;

use super::{ChartView, last_program};
use crate::edit::Workspace;
use crate::results::Results;

/// The well and the limit or state variable at a place on the chart.
fn entry(
    management: &Management,
    matrix: &ResponseMatrix,
    (x, y): (f64, f64),
) -> Option<(usize, usize, Item)> {
    let (well, row) = (response_well(matrix, y)?, x.round() as usize);
    let item = row.checked_sub(management.limits.len()).map_or(Item::Limit(row), Item::StateVariable);
    (row < matrix.base_values.len()).then_some((well, row, item))
}

fn sentence(project: &Project, matrix: &ResponseMatrix, at: (f64, f64)) -> Option<String> {
    let management = &project.management;
    let (well, row, item) = entry(management, matrix, at)?;
    let (response, source) = (matrix.columns[well][row], &management.flow_variables.get(well)?.name);
    let what = management
        .limits
        .get(row)
        .map(|limit| {
            format!(
                "the {} at {}",
                limit.measure.label(),
                if limit.measure.is_area() { "the worst cell of " } else { "" }
            )
        })
        .unwrap_or_default();
    let target = what + response_names(management).get(row)?;
    let rate = Unit::rate(project);
    let change = Unit::of(project, item).amount(response.abs() * rate.size);
    Some(match response {
        0.0 => format!("{source} does not change {target}."),
        _ => format!(
            "Each {rate} at {source} {} {target} by {change}.",
            if response < 0.0 { "lowers" } else { "raises" }
        ),
    })
}

#[component]
pub fn ResponsePanel() -> impl IntoView {
    let (workspace, results) = (Workspace::get(), Results::get());
    let answer = results.watch(move || (!results.is_reliable()).then_some(Responses));
    // The matrix follows its solution a moment later, and until then may not fit it.
    let solved = move || {
        let (matrix, project) = (
            answer.get().filter(|_| !results.is_reliable())?.ok()??,
            results.solved.get()?.project().clone(),
        );
        let shape = (project.management.flow_variables.len(), response_names(&project.management).len());
        (shape == (matrix.columns.len(), matrix.base_values.len()) && shape.0 * shape.1 > 0)
            .then_some((project, matrix))
    };
    let chart = Memo::new(move |_| {
        solved().map(|(project, matrix)| {
            response_chart(&project.management, &responses_as_shown(&project, &matrix))
        })
    });
    let hovered = RwSignal::new(None);
    let note = move || {
        let read =
            solved().zip(hovered.get()).and_then(|((project, matrix), at)| sentence(&project, &matrix, at));
        read.unwrap_or_else(|| {
            "Point at a tile to read it; click to find its well and limit on the map.".into()
        })
    };
    let select = move |at| {
        let found = solved()
            .filter(|_| !results.stale.get())
            .and_then(|(project, matrix)| entry(&project.management, &matrix, at));
        hovered.set(Some(at));
        if let Some((well, _, item)) = found {
            workspace.select(vec![item, Item::FlowVariable(well)]);
        }
    };
    let excuse = move || match results.is_reliable() {
        true => "A plan for a reliability has no one response matrix: each realization has its own.",
        false => "The response matrix appears here once a problem with wells and limits is solved.",
    };
    let absent = move || view! { <p class="empty">{excuse}</p> };
    view! {
        <div class="charts-panel" class:stale=results.outdated>
            <Show when=move || chart.read().is_some() fallback=absent>
                <section class="charts-group" aria-label="Response matrix">
                    <div class="panel-bar"><p class="charts-note" data-testid="response-note">{note}</p></div>
                    <div class="charts-row">
                        <ChartView
                            chart=Signal::derive(move || chart.get().unwrap_or_default())
                            caption=last_program(results)
                            on_pick=Callback::new(select)
                            on_hover=Callback::new(move |at| hovered.set(Some(at)))
                        />
                    </div>
                </section>
            </Show>
        </div>
    }
}
