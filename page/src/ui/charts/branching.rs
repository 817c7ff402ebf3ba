//! Branch and bound: its bound and best plan, and its tree.

use gwm::lp::{Event, PLAIN_TREE_BINARIES};
use leptos::prelude::*;
use workbench::plot::chart::{
    Series, Style, Tone, bound_chart, branch, lineage, node_sentence, tree_chart, tree_places,
};
use workbench::wording;

use super::ChartView;
use crate::edit::Workspace;
use crate::results::{Results, Solving};
use crate::stepper::Stepper;

#[component]
pub fn Branching() -> impl IntoView {
    let (workspace, results, solver) = (Workspace::get(), Results::get(), Solving::get());
    let (nodes, picked) = (results.nodes, RwSignal::new(None::<usize>));
    // The nodes' columns are the variables of the project that was solved, or is being solved.
    let project = Signal::derive(move || {
        let finished = results.solved.get().filter(|_| results.progress.read().is_none());
        finished.map_or_else(|| workspace.project.get_untracked(), |solved| solved.project().clone())
    });
    let names = Memo::new(move |_| {
        project.read().management.variables().map(|(_, name)| name.to_owned()).collect::<Vec<_>>()
    });
    let unit = Memo::new(move |_| wording::Unit::objective(&project.read()));
    let count = Signal::derive(move || nodes.read().len());
    let index = Signal::derive(move || picked.get().unwrap_or(usize::MAX).min(count.get().saturating_sub(1)));
    let places = Memo::new(move |_| tree_places(&nodes.read()));
    let bounds = Signal::derive(move || {
        let mut chart = bound_chart(&nodes.read(), &unit.read());
        chart.cursor = nodes.read().get(index.get()).map(|node| node.number as f64 + 1.0);
        chart
    });
    let tree = Signal::derive(move || {
        let (mut chart, places, nodes) =
            (tree_chart(&nodes.read(), &names.read()), places.read(), nodes.read());
        let way = lineage(&nodes, index.get());
        let way =
            way.filter_map(|node| Some(branch(*places.get(nodes.get(node)?.parent?)?, *places.get(node)?)));
        chart.series.insert(1, Series::new("", Style::Line, Tone::Accent, way.flatten()));
        chart
    });
    let pick_node = move |(x, y): (f64, f64)| {
        let places = places.read();
        let distance = |node: &usize| (places[*node].1 - y).abs().round() * 1e6 + (places[*node].0 - x).abs();
        picked.set((0..places.len()).min_by(|first, second| distance(first).total_cmp(&distance(second))));
    };
    let pick_count = move |(x, _): (f64, f64)| {
        picked.set(Some(nodes.read().partition_point(|node| (node.number as f64) < x.round() - 1.0)));
    };
    let standing = move || {
        let nodes = nodes.read();
        Some(wording::standing(Event::Node(nodes.get(index.get())?).standing(), &unit.read()))
    };
    let caption = Signal::derive(move || format!("subproblem {} of {}", index.get() + 1, count.get()));
    let is_large = move || project.read().management.binary_variables.len() > PLAIN_TREE_BINARIES;
    let choose_tree = move |event| {
        solver.plain_tree.set(event_target_checked(&event));
        solver.start_again();
    };
    view! {
        <section class="charts-group" aria-label="Branch and bound" data-testid="branching">
            <div class="panel-bar">
                <Stepper name="Subproblem" index count set=Callback::new(move |index| picked.set(Some(index))) slider=true />
                <p class="charts-note" data-testid="subproblem">
                    {move || node_sentence(&nodes.read(), index.get(), &names.read(), &unit.read())}
                </p>
                <p class="hint" data-testid="subproblem-standing">{standing}</p>
                <Show when=is_large>
                    <label class="check" title="Branch and bound as it is taught, without cuts or heuristics. It can take far longer.">
                        <input type="checkbox" prop:checked=solver.plain_tree on:change=choose_tree />
                        "Plain tree"
                    </label>
                </Show>
            </div>
            <div class="charts-row charts-tree">
                <ChartView chart=bounds caption on_pick=Callback::new(pick_count) />
                <ChartView chart=tree caption on_pick=Callback::new(pick_node) />
            </div>
        </section>
    }
}
