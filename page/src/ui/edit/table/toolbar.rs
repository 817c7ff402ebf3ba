//! The buttons above a table, and the line that says what to type or what is wrong.

use gwm::model::Weighting;
use leptos::prelude::*;
use web_sys::{HtmlInputElement, HtmlSelectElement};
use workbench::editor::guide::Topic;
use workbench::editor::{Attribute, Block, Layout, TableKind};
use workbench::plot::chart::supply_chart;
use workbench::wording;

use super::sheet::Sheet;
use crate::download::download;
use crate::edit::field::{change_objective, goal_switch, picker};
use crate::edit::{Workspace, icons};
use crate::guide::Guides;
use crate::icon::{self, Icon};
use crate::results::Results;
use crate::save_table::save_csv;

fn action(
    label: &'static str,
    icon: &'static str,
    title: &'static str,
    is_possible: impl Fn() -> bool + Send + Sync + 'static,
    act: impl Fn() + 'static,
) -> AnyView {
    view! {
        <button type="button" class="button quiet small" title=title disabled=move || !is_possible() on:click=move |_| act()>
            <Icon path=icon />
            {label}
        </button>
    }
    .into_any()
}

pub fn toolbar(sheet: Sheet) -> impl IntoView {
    let (workspace, kind) = (sheet.workspace, sheet.kind);
    let has_rows = move || !sheet.rows.read().is_empty();
    let is_on_row = move || has_rows() && !sheet.is_below();
    let row_actions = kind.owns_rows().then(|| {
        [
            action("Add", icons::ADD, "Add a row (Insert)", || true, move || sheet.add_row()),
            action("Delete", icons::DELETE, "Delete the selected rows (Ctrl+Delete)", is_on_row, move || {
                sheet.delete_rows()
            }),
        ]
    });
    let repeat = kind.is_timed().then(|| {
        action(
            "Repeat over periods",
            icons::REPEAT,
            "Give each stress period its own copy of the selected rows",
            move || is_on_row() && workspace.flow.read().periods.len() > 1,
            move || {
                let items = sheet.block_items();
                workspace.update(|editor| editor.repeat_over_periods(&items));
            },
        )
    });
    let fill = (kind != TableKind::Method).then(|| {
        let spans_rows = move || sheet.block.read().rows.len() > 1;
        action(
            "Fill down",
            icons::FILL_DOWN,
            "Copy the first selected row to the others (Ctrl+D)",
            spans_rows,
            move || sheet.fill_down(),
        )
    });
    let (guides, results) = (Guides::get(), Results::get());
    let set_up = sheet.is_schedule().then(|| {
        let title = "Dates, a rate for each period, and limits that hold in every period";
        action("Set up…", icons::REPEAT, title, || true, move || guides.show(Topic::Schedule))
    });
    let save_rates = sheet.is_schedule().then(|| {
        let save = move || {
            if let Some(plan) = results.plan.get_untracked() {
                save_csv(
                    workspace,
                    results,
                    "rates",
                    &supply_chart(plan.project(), &plan.values, 0).figures(),
                );
            }
        };
        let has_plan = move || has_rows() && results.plan.get().is_some_and(|plan| !plan.values.is_empty());
        action("Rates", icon::EXPORT, "Save the plan's rates by period for a spreadsheet", has_plan, save)
    });
    let variables = (kind == TableKind::Wells).then(|| variables_switch(workspace));
    let save = move || {
        let name = format!("{}-{}.csv", wording::download_stem(&workspace.project.read().name), kind.id());
        download(&name, "text/csv", workspace.read(|editor| editor.table_csv(kind)).as_bytes());
    };
    view! {
        <div class="panel-bar">
            {(kind == TableKind::Objective).then(|| objective_controls(workspace))}
            {row_actions} {set_up} {column_adder(sheet)} {repeat} {fill}
            {(kind == TableKind::Wells || sheet.is_schedule()).then(unit_button)} {variables} {status(sheet)}
            <span class="hint file-types" title="The GWM input files that hold this table">{kind.file_types()}</span>
            {save_rates}
            {action("CSV", icon::EXPORT, "Save this table for a spreadsheet", has_rows, save)}
            {fill_field(sheet)}
        </div>
    }
}

/// Names the unit of rates, and offers the others.
pub fn unit_button() -> AnyView {
    let (unit, guides) = (Workspace::get().rate_unit, Guides::get());
    view! {
        <button type="button" class="button quiet small rate-unit" title="Choose the unit of rates" on:click=move |_| guides.show(Topic::Units)>
            {move || format!("in {} ▾", unit.read().symbol)}
        </button>
    }
    .into_any()
}

fn variables_switch(workspace: Workspace) -> AnyView {
    let has_schedules = move || {
        workspace.read_cells(|editor| editor.timetable().wells.iter().any(|well| well.has_schedule()))
    };
    view! {
        <label class="check" title="A row for each flow variable, as GWM's files have them" hidden=move || !has_schedules()>
            <input
                type="checkbox"
                prop:checked=move || workspace.options.get().lists_variables
                on:change=move |event| workspace.update(|editor| editor.options.lists_variables = event_target_checked(&event))
            />
            "Each variable"
        </label>
    }
    .into_any()
}

fn column_adder(sheet: Sheet) -> impl IntoView {
    let addable = Memo::new(move |_| sheet.layout.read().addable());
    let option = move |column: usize| {
        view! { <option value=column.to_string()>{sheet.kind.columns()[column].heading}</option> }
    };
    let on_change = move |event| {
        let list: HtmlSelectElement = event_target(&event);
        if let Ok(column) = list.value().parse() {
            list.set_value("");
            sheet.add_column(column);
        }
    };
    view! {
        <select class="column-adder" aria-label="Add a column" hidden=move || addable.read().is_empty() on:change=on_change>
            <option value="">"Add a column…"</option>
            {move || addable.get().into_iter().map(option).collect_view()}
        </select>
    }
}

/// A touch screen shows its keyboard only for a field.
fn fill_field(sheet: Sheet) -> impl IntoView {
    let label = Memo::new(move |_| {
        let cells = sheet.cells_to_fill().filter(|_| sheet.view(sheet.active.get()).is_editable())?;
        Some(format!("Value for all {cells}"))
    });
    // A tap on a cell moves the selection before the field has committed its text.
    let target = StoredValue::new(None::<(Layout, Block)>);
    let on_change = move |event| {
        let field: HtmlInputElement = event_target(&event);
        if let Some((layout, block)) = target.get_value() {
            sheet.workspace.update(|editor| editor.fill_block(layout, &block, &field.value()));
        }
        field.set_value("");
    };
    view! {
        <input
            class="fill-field"
            autocomplete="off"
            autocapitalize="off"
            enterkeyhint="done"
            hidden=move || label.read().is_none()
            aria-label=label
            placeholder=label
            on:input=move |_| target.set_value(Some((sheet.layout.get(), sheet.block.get())))
            on:change=on_change
        />
    }
}

fn objective_controls(workspace: Workspace) -> impl IntoView {
    let weightings = vec![
        (Weighting::All, "weighted by time (WSDV)"),
        (Weighting::FlowVariables, "only wells weighted (MSDV)"),
        (Weighting::None, "not weighted (USDV)"),
    ];
    let weighting = picker(
        "Weighting".to_owned(),
        weightings,
        move || workspace.project.read().management.objective.weighting,
        move |weighting| change_objective(workspace, |objective| objective.weighting = weighting),
    );
    let guides = Guides::get();
    let energy = move || {
        let project = workspace.project.read();
        let (problem, unit) = (&project.management, wording::Unit::objective(&project));
        match problem.lifts().next() {
            Some(_) => format!("Energy at {}/kWh…", unit.amount(problem.objective.tariff)),
            None => "Energy cost…".to_owned(),
        }
    };
    view! {
        {goal_switch(workspace)} {weighting}
        <label class="check">
            "Counted in"
            <input
                class="objective-unit"
                maxlength="12"
                placeholder=move || wording::Unit::objective(&workspace.project.read()).symbol
                prop:value=move || workspace.project.read().management.objective.unit.clone()
                on:change=move |event| change_objective(workspace, |objective| event_target_value(&event).trim().clone_into(&mut objective.unit))
            />
        </label>
        <button type="button" class="button quiet small" on:click=move |_| guides.show(Topic::Energy)>{energy}</button>
    }
}

fn status(sheet: Sheet) -> impl IntoView {
    let rejected = Memo::new(move |_| sheet.workspace.read_cells(|editor| editor.pending_cells(sheet.kind)));
    let go_to_next = move |_| {
        let (cells, active) = (rejected.get(), sheet.active.get());
        if let Some(&place) = cells.iter().find(|&&place| place > active).or(cells.first()) {
            sheet.go_to(place, false);
            sheet.focus();
        }
    };
    let reason = Memo::new(move |_| sheet.view(sheet.active.get()).rejection);
    let help = move || {
        let column = sheet.active.get().1;
        match reason.get() {
            Some(reason) if sheet.view(sheet.active.get()).is_stand_in => reason,
            Some(reason) => format!("{reason} Escape restores the value in use."),
            None if sheet.is_below() => "Paste to add rows, or press Enter for one.".to_owned(),
            None if let Some(cells) = sheet.cells_to_fill() => format!("Type a value for all {cells}."),
            None if let Some((row, Attribute::Slot(_))) = sheet.address(sheet.active.get()) => {
                sheet.workspace.read_cells(|editor| editor.schedule_help(row, column))
            }
            None => sheet.kind.column_at(column).help.to_owned(),
        }
    };
    view! {
        <button type="button" class="button small danger" hidden=move || rejected.read().is_empty() on:click=go_to_next>
            <Icon path=icon::ALERT />
            {move || wording::count(rejected.read().len(), "cell")}
            " to correct"
        </button>
        <span class="hint advice" role="status" class:reason=move || reason.read().is_some()>{help}</span>
    }
}
