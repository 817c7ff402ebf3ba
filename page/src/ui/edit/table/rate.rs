//! The last column of the Wells table: each well's rate in the solution. The cursor does not enter it.

use gwm::manage::Status;
use leptos::prelude::*;
use workbench::editor::item_name;

use super::sheet::Sheet;
use crate::results::Results;

/// In rem.
pub const RATE_WIDTH: f64 = 7.0;

/// Whether the rates are not those of what the tables now show.
fn is_stale(sheet: Sheet, results: Results) -> bool {
    results.outdated.get() || !sheet.workspace.pending.read().is_empty()
}

pub fn rate_heading(sheet: Sheet) -> impl IntoView {
    let results = Results::get();
    let title = move || match results.solved.get() {
        Some(solved) if solved.solution.status != Status::Optimal => "Rate",
        _ => "Optimal rate",
    };
    let hint = move || match is_stale(sheet, results) {
        true if !results.outdated.get() => "provisional".to_owned(),
        true => "out of date".to_owned(),
        false => sheet.workspace.rate_unit.get().symbol,
    };
    view! {
        <div role="columnheader" class="number rate">
            <span>{title}</span>
            " "
            <small>{hint}</small>
        </div>
    }
}

pub fn rate_cell(sheet: Sheet, row: usize) -> impl IntoView {
    let results = Results::get();
    let rate = Memo::new(move |_| {
        let (project, item) = (sheet.workspace.project.get(), sheet.rows.read().get(row)?.item()?);
        let solved = results.solved.get().filter(|solved| solved.solution.objective.is_some())?;
        Some(sheet.workspace.rate_unit.read().number(solved.variable(item_name(&project, item)?)?.value))
    });
    view! {
        <div role="gridcell" aria-readonly="true" class="number rate" class:outdated=move || is_stale(sheet, results)>
            <span class="text">{rate}</span>
        </div>
    }
}
