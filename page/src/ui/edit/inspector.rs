//! The selected well or limit: its fields, sliders to ask what if, and what the result says of it.

use gwm::manage::{ConstraintResult, ConstraintState, VariableResult};
use gwm::model::{Cell, Direction, Item};
use leptos::prelude::*;
use workbench::editor::{Attribute, Column, Editor, Knob, Row, TableKind, parse};
use workbench::wording;

use super::bore::BorePanel;
use super::field::{CellField, NumberField};
use super::slider::Slider;
use super::{Workspace, icons};
use crate::icon::Icon;
use crate::results::{Results, Source};

#[derive(Clone, Copy, PartialEq)]
enum Subject {
    /// With its item, or the first variable of a whole well.
    Row(Row, Item),
    Cell(Cell),
    Nothing,
}

#[component]
pub fn Inspector() -> impl IntoView {
    let workspace = Workspace::get();
    let first = move || selected_rows(workspace).first().and_then(|&row| Some((row, row.item()?)));
    let subject = Memo::new(move |_| match (first(), workspace.cell.get()) {
        (Some((row, item)), _) => Subject::Row(row, item),
        (None, Some(cell)) => Subject::Cell(cell),
        (None, None) => Subject::Nothing,
    });
    let shows_details = RwSignal::new(false);
    let body = move || match subject.get() {
        Subject::Row(row, item) => view! { <ItemPanel row item shows_details /> }.into_any(),
        Subject::Cell(cell) => view! { <CellPanel cell /> }.into_any(),
        Subject::Nothing => view! {
            <h2 class="section-title">"Selected"</h2>
            <p class="hint">"Click a well or a limit to see what it is worth, and to try other values."</p>
        }
        .into_any(),
    };
    view! { <section class="inspector" class:idle=move || subject.get() == Subject::Nothing aria-label="Selection">{body}</section> }
}

fn selected_rows(workspace: Workspace) -> Vec<Row> {
    _ = workspace.selection.get();
    workspace.read_cells(Editor::selected_rows)
}

fn description(editor: &Editor, item: Item) -> String {
    let project = editor.project();
    let direction = |index: usize| project.management.flow_variables.get(index).map(|well| well.direction);
    match item {
        Item::FlowVariable(index) if direction(index) == Some(Direction::Injection) => "injection well",
        Item::FlowVariable(_) => "withdrawal well",
        Item::ExternalVariable(_) => "external variable",
        Item::BinaryVariable(_) => "binary variable",
        Item::StateVariable(_) => "state variable",
        Item::Sum(index) if let Some(role) = editor.timetable().describe(project, index) => return role,
        Item::Limit(_) | Item::Sum(_) => {
            return wording::constraint(project, item)
                + if project.management.is_locked(item) { ", locked" } else { "" };
        }
    }
    .to_owned()
}

fn knobs(item: Item) -> &'static [(Knob, &'static str)] {
    match item {
        Item::Limit(_) | Item::Sum(_) => &[(Knob::Bound, "Limit")],
        Item::FlowVariable(_) | Item::ExternalVariable(_) => {
            &[(Knob::Maximum, "Maximum"), (Knob::Cost, "Unit cost")]
        }
        Item::BinaryVariable(_) => &[(Knob::Cost, "Build cost")],
        Item::StateVariable(_) => &[(Knob::Cost, "Unit cost")],
    }
}

#[component]
fn ItemPanel(row: Row, item: Item, shows_details: RwSignal<bool>) -> impl IntoView {
    let workspace = Workspace::get();
    let name = Memo::new(move |_| workspace.read_cells(|editor| editor.row_name(row)));
    let units =
        Memo::new(move |_| [Knob::Bound, Knob::Cost].map(|knob| knob.unit(&workspace.project.read(), item)));
    let table = Memo::new(move |_| TableKind::of(&workspace.project.read(), item));
    let others = move || {
        let count = selected_rows(workspace).len();
        (count > 1).then(|| view! { <p class="hint">{format!("The first of {count} selected.")}</p> })
    };
    let slider = move |&(knob, label): &(Knob, &'static str)| {
        view! { <Slider row item knob label unit=units.read()[usize::from(knob == Knob::Cost)].clone() /> }
    };
    let fields = move || {
        let has_slider =
            |attribute| knobs(item).iter().any(|&(knob, _)| attribute == Attribute::Number(knob));
        let columns = table.get().columns().iter().filter(|column| {
            !has_slider(column.attribute)
                && !matches!(column.attribute, Attribute::Radius | Attribute::Screens)
        });
        let _ = (workspace.flow.get(), units.get());
        let project = workspace.project.get_untracked();
        let field = |column: &Column| {
            let (attribute, label, unit) = (column.attribute, column.heading, column.unit(&project).symbol);
            view! { <CellField row attribute label unit /> }
        };
        columns.map(field).collect_view()
    };
    view! {
        <header>
            <h2>{name}</h2>
            <span class="hint">{move || workspace.read_cells(|editor| description(editor, item))}</span>
            <button
                type="button"
                class="button quiet small danger"
                aria-label="Delete the selection"
                title="Delete the selection"
                on:click=move |_| workspace.delete_selection()
            >
                <Icon path=icons::DELETE />
            </button>
        </header>
        {others}
        {move || knobs(item).iter().map(slider).collect_view()}
        <Worth row item name />
        {move || relative(workspace, row, item)}
        {if let Item::FlowVariable(well) = item { Some(view! { <BorePanel row well /> }) } else { None }}
        <details
            prop:open=shows_details.get_untracked()
            on:toggle=move |event| shows_details.set(event_target::<web_sys::Element>(&event).has_attribute("open"))
        >
            <summary>"All fields"</summary>
            <div class="all-fields">{fields}</div>
        </details>
    }
}

/// The way from a well with a schedule to its variable of the period shown, and back.
fn relative(workspace: Workspace, row: Row, item: Item) -> Option<AnyView> {
    let period = workspace.period.get();
    let (words, name, items) = workspace.read_cells(|editor| {
        let (words, other) = match row {
            Row::Well(_) => (
                format!("In {}: ", editor.timetable().period_name(period)),
                Row::Item(editor.item_on_show(row)?),
            ),
            _ => (
                "One of the rates of ".to_owned(),
                Some(editor.whole_row(item)).filter(|&whole| whole != row)?,
            ),
        };
        Some((words, editor.row_name(other), editor.items_in(other)))
    })?;
    let select = move |_| workspace.select(items.clone());
    Some(view! { <p class="hint">{words}<button class="link" on:click=select>{name}</button></p> }.into_any())
}

/// What the last solve says of the item, or the linear estimate while that awaits its simulation.
#[component]
fn Worth(row: Row, item: Item, name: Memo<String>) -> impl IntoView {
    let (workspace, results) = (Workspace::get(), Results::get());
    let is_constraint = matches!(item, Item::Limit(_) | Item::Sum(_));
    let verdict = Memo::new(move |_| {
        let (solved, name) = (results.solved.get()?, name.get());
        if let Row::Well(_) = row {
            let project = solved.project();
            let well = project.management.wells().into_iter().find(|well| well.name == name)?;
            let mut sentence = wording::schedule_sentence(project, &well, &solved.solution.variables)?;
            let mut energy = solved.solution.energy.clone();
            energy.retain(|own| well.variables.iter().any(|&index| own.item == Item::FlowVariable(index)));
            sentence.extend(wording::energy_total(project, &energy).map(|total| format!(" {total}")));
            return Some((sentence, None));
        }
        // The sliders' captions give the ranges.
        if is_constraint {
            let result = ConstraintResult { range: None, ..solved.constraint(&name)?.clone() };
            return Some((wording::price_sentence(solved.project(), &result), Some(result.state)));
        }
        let result = VariableResult { coefficient_range: None, ..solved.variable(&name)?.clone() };
        let mut sentence = wording::variable_sentence(solved.project(), &result);
        for well in solved.solution.energy.iter().filter(|well| well.item == result.item) {
            sentence += &format!(" {}", wording::energy_sentence(solved.project(), well));
        }
        Some((sentence, None))
    });
    let in_conflict = Memo::new(move |_| {
        let Some(conflict) = results.current().and_then(|solved| solved.solution.conflict.clone()) else {
            return false;
        };
        let names: Vec<String> = workspace.read_cells(|editor| {
            editor.items_in(row).into_iter().map(|item| editor.row_name(Row::Item(item))).collect()
        });
        if is_constraint { conflict.constraints } else { conflict.maximums }
            .iter()
            .any(|member| names.contains(&member.name))
    });
    let proviso = move || match results.plan.read().as_ref()?.source {
        Source::Estimate => Some("linear estimate on show"),
        Source::Other(_) => Some("at the optimum"),
        Source::Solution | Source::Iteration(_) => None,
    };
    let state = move || verdict.read().as_ref().and_then(|(_, state)| *state);
    let text = move || match verdict.get() {
        _ if in_conflict.get() => {
            "Part of the conflict: no plan can meet this and the others in it.".to_owned()
        }
        Some((sentence, _)) => sentence,
        None => "Solve to see what it is worth.".to_owned(),
    };
    view! {
        <p
            class="worth"
            data-testid="price-sentence"
            class:binding=move || state() == Some(ConstraintState::Binding)
            class:broken=move || state() == Some(ConstraintState::Broken) || in_conflict.get()
            class:stale=move || results.outdated.get() && verdict.read().is_some()
        >
            {text}
            <span class="badge warn" hidden=move || proviso().is_none()>{proviso}</span>
        </p>
    }
}

#[component]
fn CellPanel(cell: Cell) -> impl IntoView {
    let workspace = Workspace::get();
    let inflow = Memo::new(move |_| {
        let _ = (workspace.flow.get(), workspace.period.get());
        workspace.read(|editor| editor.stream_inflow(cell))
    });
    let segment = Memo::new(move |_| inflow.get().map(|(segment, _)| segment));
    let inflow_field = move || {
        let segment = segment.get()?;
        let value = Signal::derive(move || {
            inflow
                .get()
                .map(|(_, inflow)| parse::amount_text(inflow, &workspace.rate_unit.read()))
                .unwrap_or_default()
        });
        let commit = move |text: String| {
            workspace.update(|editor| editor.type_stream_inflow(cell.model, segment, &text))
        };
        let unit = workspace.rate_unit.get().symbol;
        Some(view! {
            <NumberField label=format!("Inflow to segment {}", segment + 1) unit value commit />
            <p class="hint">"From the period shown until this inflow next changes."</p>
        })
    };
    view! {
        <header>
            <h2>"Cell"</h2>
            <span class="hint">{cell.to_string()}</span>
        </header>
        {inflow_field}
        <button type="button" class="button small" on:click=move |_| workspace.update(|editor| editor.add_well(cell))>
            <Icon path=icons::ADD />
            "Add a well here"
        </button>
    }
}
