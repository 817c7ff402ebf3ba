//! What the tables show of the solution: the last column of Wells, and a figure in each cell of the Schedule.

use gwm::manage::Status;
use leptos::prelude::*;
use workbench::editor::{Row, item_name};

use super::sheet::{Place, Sheet};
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
        false if sheet.rows.read().iter().any(|row| matches!(row, Row::Well(_))) => {
            format!("period {} · {}", sheet.workspace.period.get() + 1, sheet.workspace.rate_unit.get())
        }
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
        let (project, row, _) =
            (sheet.workspace.project.get(), *sheet.rows.read().get(row)?, sheet.workspace.period.get());
        let item = sheet.workspace.read(|editor| editor.item_on_show(row))?;
        let solved = results.solved.get().filter(|solved| solved.solution.objective.is_some())?;
        Some(sheet.workspace.rate_unit.read().number(solved.variable(item_name(&project, item)?)?.value))
    });
    view! {
        <div role="gridcell" aria-readonly="true" class="number rate" class:outdated=move || is_stale(sheet, results)>
            <span class="text">{rate}</span>
        </div>
    }
}

/// The plan's value beside a bound of the Schedule, over a bar that shows how much of the bound it takes.
pub fn reading(sheet: Sheet, (row, column): Place) -> AnyView {
    let results = Results::get();
    let reading = Memo::new(move |_| {
        let (row, plan) = (*sheet.rows.read().get(row)?, results.plan.get()?);
        let reading = sheet
            .workspace
            .read_cells(|editor| editor.schedule_reading(row, column, &|name| plan.value(name)))?;
        Some((reading.text, format!("--share:{:.0}%", 100.0 * reading.share)))
    });
    view! {
        <b
            class=move || if is_stale(sheet, results) { "reading outdated" } else { "reading" }
            style=move || reading.get().unwrap_or_default().1
        >
            {move || reading.get().unwrap_or_default().0}
        </b>
    }
    .into_any()
}
