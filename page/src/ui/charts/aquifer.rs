//! A cross-section through the chosen cell, its hydrograph, and the water budget.

use gwm::model::{Cell, CellStatus};
use leptos::prelude::*;
use workbench::editor::item_cells;
use workbench::plan::Bearing;
use workbench::plot::Slice;
use workbench::plot::chart::{Transect, budget_chart, hydrograph_chart, section_chart};
use workbench::protocol::Hydrograph;

use super::ChartView;
use crate::edit::Workspace;
use crate::map::MapState;
use crate::results::{Results, Source};

/// The selected item's cell, else the cell last clicked, else the first well's or the middle one.
fn chosen_cell(workspace: Workspace) -> Cell {
    let (project, plan) = (workspace.project.get(), workspace.plan.get());
    let (flow, selected) =
        (&project.flow, workspace.selection.read().first().map(|&item| item_cells(&project, item)));
    let wells = project.management.flow_variables.iter().flat_map(|well| &well.cells).map(|open| open.cell);
    let middle = plan.nearest_cell(plan.bounds().centre());
    let active = (0..flow.grid.cells_per_layer())
        .map(|index| Cell { layer: plan.level.layer, ..flow.grid.cell(index) });
    let defaults = wells
        .chain([middle])
        .chain(active)
        .filter(|&cell| flow.contains(cell) && flow.status(cell) != CellStatus::Inactive);
    let mut candidates = selected.into_iter().flatten().chain(workspace.cell.get()).chain(defaults);
    plan.showing(candidates.find(|&cell| flow.contains(cell)).unwrap_or(middle))
}

#[component]
pub fn AquiferPanel() -> impl IntoView {
    let (workspace, results, map) = (Workspace::get(), Results::get(), MapState::get());
    let (bearing, layers) = (RwSignal::new(Bearing::East), RwSignal::new(false));
    let cell = Memo::new(move |_| chosen_cell(workspace));
    let transect = Memo::new(move |_| Transect { cell: cell.get(), bearing: bearing.get() });
    Effect::new(move || map.transect.set(Some(transect.get())));
    on_cleanup(move || _ = map.transect.try_set(None));
    let simulation = move || results.plan.get()?.simulation.clone();
    let section = Signal::derive(move || {
        let (project, simulation, reference) =
            (workspace.project.get(), simulation(), results.reference.get());
        let (level, period) = (workspace.level.get(), workspace.period.get());
        let slice = Slice {
            flow: &project.flow,
            level,
            period,
            simulation: simulation.as_deref(),
            reference: reference.as_deref(),
        };
        section_chart(
            &project,
            slice,
            &workspace.plan.get(),
            transect.get(),
            layers.get() || simulation.is_none(),
        )
    });
    let iterate = Memo::new(move |_| {
        let plan = results.plan.get().filter(|plan| matches!(plan.source, Source::Iteration(_)))?;
        plan.values.get(..plan.project().management.flow_variables.len()).map(<[f64]>::to_vec)
    });
    let caption = move |of_layer: bool, of_period: bool| {
        Signal::derive(move || {
            let layer = of_layer.then(|| workspace.level.get().words(&workspace.flow.read()));
            let period = of_period.then(|| format!("period {}", workspace.period.get() + 1));
            [layer, period, results.plan_name()].into_iter().flatten().collect::<Vec<_>>().join(", ")
        })
    };
    let heads = results.watch(move || Some(Hydrograph { cell: cell.get(), rates: iterate.get() }));
    let hydrograph = Signal::derive(move || {
        let heads = heads.read();
        let lines =
            heads.iter().flatten().next().map_or([&[][..]; 2], |heads| [&heads.plan[..], &heads.reference]);
        hydrograph_chart(&workspace.project.read(), cell.get(), workspace.period.get(), lines)
    });
    let budget = Signal::derive(move || {
        let simulation = simulation();
        let state = simulation.as_ref().and_then(|simulation| simulation.periods.get(workspace.period.get()));
        budget_chart(state.map_or(&[], |state| &state.budget), &workspace.rate_unit.read())
    });
    let direction = move |names: [&'static str; 2], own: Bearing| {
        let name = move || names[usize::from(workspace.plan.read().mesh().is_some())];
        view! { <button aria-pressed=move || (bearing.get() == own).to_string() on:click=move |_| bearing.set(own)>{name}</button> }
    };
    view! {
        <div class="charts-panel" class:stale=results.outdated>
            <section class="charts-group" aria-label="Section, hydrograph and budget">
                <div class="panel-bar">
                    <div class="segmented" role="group" aria-label="Cross-section">
                        {direction(["Along the row", "West to east"], Bearing::East)}
                        {direction(["Along the column", "North to south"], Bearing::South)}
                    </div>
                    <label class="check"><input type="checkbox" bind:checked=layers /> "Show layers"</label>
                    <p class="charts-note hint">"Click a cell or a well on the map to move the section and the hydrograph."</p>
                </div>
                <div class="charts-row charts-aquifer">
                    <ChartView chart=section caption=caption(true, true) />
                    <ChartView chart=hydrograph caption=caption(true, false) />
                    <ChartView chart=budget caption=caption(false, true) />
                </div>
            </section>
        </div>
    }
}
