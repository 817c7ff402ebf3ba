//! The rows and cells of a table.

use std::ops::Range;

use leptos::prelude::*;
use leptos::{ev, html};
use workbench::editor::{CellView, Input};

use super::keys;
use super::rate::{rate_cell, reading};
use super::sheet::{Place, ROW_HEIGHT, Sheet, Typing};

/// What the cursor marks in one row, so that a move wakes only the rows that it leaves and enters.
#[derive(Clone, PartialEq)]
struct Marks {
    in_block: Range<usize>,
    active: Option<usize>,
    typing: Option<Typing>,
}

pub fn table_row(sheet: Sheet, index: usize) -> impl IntoView {
    let marks = Memo::new(move |_| {
        let (block, (row, column)) = (sheet.block.get(), sheet.active.get());
        Marks {
            in_block: if block.rows.contains(&index) && !sheet.is_one_cell() { block.columns } else { 0..0 },
            active: (row == index).then_some(column),
            typing: sheet.typing.get().filter(|typing| typing.place.0 == index),
        }
    });
    let is_selected = Memo::new(move |_| {
        let (row, selection) = (sheet.rows.read().get(index).copied(), sheet.workspace.selection.get());
        row.is_some_and(|row| {
            sheet.workspace.read(|editor| editor.items_in(row)).iter().any(|item| selection.contains(item))
        })
    });
    view! {
        <div
            class="sheet-row"
            role="row"
            aria-rowindex=index + 2
            aria-selected=move || is_selected.get().to_string()
            style:top=format!("{}rem", index as f64 * ROW_HEIGHT)
        >
            <For
                each=move || sheet.mounted_columns()
                key=|column| *column
                children=move |column| table_cell(sheet, (index, column), marks)
            />
            {sheet.shows_rates().then(|| rate_cell(sheet, index))}
        </div>
    }
}

fn table_cell(sheet: Sheet, place: Place, marks: Memo<Marks>) -> impl IntoView {
    let cell = Memo::new(move |_| sheet.view(place));
    let typing = Memo::new(move |_| marks.get().typing.filter(|typing| typing.place == place));
    let is_numeric = sheet.kind.column_at(place.1).is_numeric();
    let class = move || {
        let Marks { in_block, active, .. } = marks.get();
        let flags = [
            (is_numeric, "number "),
            (in_block.contains(&place.1), "in-block "),
            (active == Some(place.1), "active"),
        ];
        flags.into_iter().filter_map(|(is_set, name)| is_set.then_some(name)).collect::<String>()
    };
    // A second click on a cell edits it, which a finger can do as well as a mouse.
    let was_active = StoredValue::new(false);
    let on_mousedown = move |event: ev::MouseEvent| {
        if typing.read_untracked().is_none() {
            was_active.set_value(sheet.has_focus() && sheet.active.get() == place && sheet.is_one_cell());
            sheet.focus();
            sheet.go_to(place, event.shift_key());
        }
    };
    let on_mouseenter = move |event: ev::MouseEvent| {
        if event.buttons() == 1 && sheet.has_focus() && sheet.typing.read_untracked().is_none() {
            sheet.go_to(place, true);
        }
    };
    let on_click = move |_| {
        if was_active.try_update_value(std::mem::take) == Some(true)
            && !matches!(cell.read().input, Input::Choice(_))
        {
            sheet.begin_typing(None);
        }
    };
    view! {
        <div
            role="gridcell"
            id=sheet.cell_id(place)
            class=class
            style=sheet.grid_column(place.1)
            aria-readonly=move || (!cell.read().is_editable()).then_some("true")
            aria-invalid=move || cell.read().rejection.is_some().then_some("true")
            on:mousedown=on_mousedown
            on:mouseenter=on_mouseenter
            on:click=on_click
        >
            {(sheet.is_schedule() && place.1 > 0).then(|| reading(sheet, place))}
            {move || typing.get().map_or_else(|| content(sheet, place, cell.get()), |typing| text_input(sheet, typing))}
        </div>
    }
}

fn label(sheet: Sheet, (row, column): Place) -> String {
    format!("{}, row {}", sheet.kind.column_at(column).heading, row + 1)
}

fn content(sheet: Sheet, place: Place, CellView { text, input, rejection, .. }: CellView) -> AnyView {
    match (input, rejection) {
        (_, Some(reason)) => {
            view! { <span class="text">{text}</span> <span class="why">{reason}</span> }.into_any()
        }
        (Input::Choice(labels), None) => {
            let option = |choice: &'static str| view! { <option selected=choice == text>{choice}</option> };
            let options = labels.into_iter().map(option).collect_view();
            let on_change = move |event| {
                sheet.focus();
                sheet.enter(place, &event_target_value(&event));
            };
            view! {
                <span class="text listed">{text.clone()}</span>
                <select tabindex="-1" aria-label=label(sheet, place) prop:value=text on:change=on_change>{options}</select>
            }
            .into_any()
        }
        _ => view! { <span class="text">{text}</span> }.into_any(),
    }
}

fn text_input(sheet: Sheet, Typing { place, text, replacing }: Typing) -> AnyView {
    let element = NodeRef::<html::Input>::new();
    element.on_load(move |input| {
        input.set_value(&text);
        _ = input.focus();
        if !replacing {
            input.select();
        }
    });
    let on_blur = move |event| {
        if let Some(place) = sheet.stop_typing() {
            sheet.enter(place, &event_target_value(&event));
        }
    };
    view! {
        <input
            node_ref=element
            autocomplete="off"
            autocapitalize="off"
            spellcheck="false"
            aria-label=label(sheet, place)
            on:keydown=move |event| keys::press_while_typing(sheet, replacing, &event)
            on:blur=on_blur
        />
    }
    .into_any()
}
