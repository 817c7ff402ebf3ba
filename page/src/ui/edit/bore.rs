//! The selected well's own water level.

use gwm::model::Item;
use leptos::prelude::*;
use workbench::editor::{Attribute, Row, bore_label};
use workbench::wording;

use super::Workspace;
use super::field::CellField;
use crate::results::Results;

#[component]
pub fn BorePanel(row: Row, well: usize) -> impl IntoView {
    let (workspace, results) = (Workspace::get(), Results::get());
    let bores = Memo::new(move |_| {
        let (project, _) = (workspace.project.read(), workspace.period.get());
        let Some(Item::FlowVariable(well)) = workspace.read(|editor| editor.item_on_show(row).or(row.item()))
        else {
            return Vec::new();
        };
        let parts = project.management.flow_variables.get(well).into_iter().flat_map(|well| &well.bores);
        parts.map(|part| part.bore.name.clone()).collect::<Vec<_>>()
    });
    let has_bore = move || !bores.read().is_empty();
    let unit = move || wording::length_unit(&workspace.flow.read());
    let levels = Memo::new(move |_| {
        let (names, plan) = (bores.get(), results.plan.get()?);
        let state = plan.simulation.as_ref()?.periods.get(workspace.period.get())?;
        let sentences = state.bores.iter().filter(|bore| names.contains(&bore.name)).map(|bore| {
            let name = bore_label(&plan.project().management, &bore.name);
            match bore.head {
                head if head.is_nan() => format!("{name} is dry."),
                head => format!("The water in {name} stands at {}.", wording::amount(head, &unit())),
            }
        });
        Some(sentences.collect::<Vec<_>>().join(" "))
    });
    let fields = move || {
        let field = |(attribute, label)| view! { <CellField row attribute label unit=unit() /> };
        [(Attribute::Radius, "Radius"), (Attribute::Screens, "Screen")].map(field)
    };
    view! {
        <details prop:open=untrack(has_bore)>
            <summary>"Screen and water level"</summary>
            <div class="all-fields">
                {fields}
                <p class="hint" hidden=has_bore>"A radius gives the well a water level of its own."</p>
                <p class="hint" data-testid="well-level" class:stale=move || results.outdated.get() hidden=move || !has_bore()>
                    {move || levels.get()}
                </p>
                <Show when=has_bore>
                    <button type="button" class="button small" on:click=move |_| workspace.update(|editor| editor.limit_levels(well))>
                        "Limit its water level"
                    </button>
                </Show>
            </div>
        </details>
    }
}
