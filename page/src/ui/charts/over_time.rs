//! Supply against demand, and one limit against its bound, over the stress periods.

use gwm::model::Item;
use leptos::prelude::*;
use workbench::plot::Chart;
use workbench::plot::chart::{LimitSeries, limit_chart, limit_series, supply_chart};
use workbench::wording;

use super::ChartView;
use crate::edit::Workspace;
use crate::results::Results;

#[component]
pub fn OverTimePanel() -> impl IntoView {
    let (workspace, results) = (Workspace::get(), Results::get());
    let project =
        move || results.plan.get().map_or_else(|| workspace.project.get(), |plan| plan.project().clone());
    let all = Memo::new(move |_| limit_series(&project()));
    // The selected limit, else the last that was, else the one that is worth the most.
    let shown = Memo::new(move |last: Option<&(usize, bool)>| {
        let (all, project, current) = (all.get(), project(), workspace.project.get());
        let selected = workspace.selection.get().into_iter().find_map(|item| match item {
            Item::Limit(index) => {
                project.management.find_constraint(&current.management.limits.get(index)?.name)
            }
            _ => None,
        });
        let dearest = || {
            let solved = results.solved.get()?;
            let limits = solved.solution.constraints.iter().filter(|row| matches!(row.item, Item::Limit(_)));
            Some(limits.max_by(|a, b| a.shadow_price.abs().total_cmp(&b.shadow_price.abs()))?.item)
        };
        let holding = |item| {
            all.iter().position(|series| series.limits.iter().any(|&index| Item::Limit(index) == item))
        };
        match (selected.and_then(holding), last) {
            (Some(place), _) => (place, true),
            (None, Some(&(place, true))) if place < all.len() => (place, true),
            _ => (dearest().and_then(holding).unwrap_or(0), false),
        }
    });
    let supply = Signal::derive(move || {
        let plan = results.plan.get();
        supply_chart(&project(), plan.as_ref().map_or(&[], |plan| &plan.values), workspace.period.get())
    });
    let limit = Signal::derive(move || {
        let (plan, reference, all) = (results.plan.get(), results.reference.get(), all.get());
        let Some(series) = all.get(shown.get().0) else { return Chart::default() };
        let simulations = [plan.as_ref().and_then(|plan| plan.simulation.as_deref()), reference.as_deref()];
        let levels = plan.as_ref().map_or(&[][..], |plan| &plan.levels);
        limit_chart(&project(), series, levels, simulations, workspace.period.get())
    });
    let options = move || {
        let (all, project) = (all.get(), project());
        let option = |(place, series): (usize, &LimitSeries)| {
            let limit =
                project.management.limits.get(series.limits[0]).map_or("", |limit| limit.measure.label());
            let text = format!("{}: {limit}, {}", series.name, wording::count(series.limits.len(), "period"));
            view! { <option prop:selected=move || shown.get().0 == place>{text}</option> }
        };
        all.iter().enumerate().map(option).collect_view()
    };
    let choose = move |event| {
        let place = event_target::<web_sys::HtmlSelectElement>(&event).selected_index() as usize;
        let (all, project, period) = (all.get(), project(), workspace.period.get());
        let limits = all
            .get(place)
            .into_iter()
            .flat_map(|series| &series.limits)
            .map(|&index| &project.management.limits[index]);
        let nearest = limits.min_by_key(|limit| limit.period.abs_diff(period));
        workspace.select(Vec::from_iter(
            nearest.and_then(|limit| workspace.project.get().management.find_constraint(&limit.name)),
        ));
    };
    let on_pick = Callback::new(move |(time, _): (f64, f64)| {
        let (calendar, count) = (project().calendar(), workspace.flow.get().periods.len());
        workspace.set_period((0..count).take_while(|&period| calendar.times(period).end < time).count());
    });
    let caption = Signal::derive(move || results.plan_name().unwrap_or_else(|| "over time".to_owned()));
    let has_limits = Memo::new(move |_| !all.read().is_empty());
    view! {
        <div class="charts-panel" class:stale=results.outdated>
            <section class="charts-group" aria-label="Supply and limits over time">
                <div class="panel-bar">
                    <p class="charts-note hint">"Click a period to show it on the map."</p>
                    <select class="charts-choice" aria-label="Limit" hidden=move || !has_limits.get() on:change=choose>{options}</select>
                </div>
                <div class="charts-row charts-times">
                    <ChartView chart=supply caption on_pick />
                    {move || has_limits.get().then(|| view! { <ChartView chart=limit caption on_pick /> })}
                </div>
            </section>
        </div>
    }
}
