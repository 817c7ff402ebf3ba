//! A table's keys and clipboard, after those of spreadsheets.

use leptos::prelude::*;
use web_sys::{ClipboardEvent, KeyboardEvent};
use workbench::editor::Input;

use super::sheet::{Place, Sheet};

/// Where a key leads from `place`, if it is one that moves.
fn destination(sheet: Sheet, key: &str, far: bool, (row, column): Place) -> Option<Place> {
    let stride = if far { usize::MAX } else { 1 };
    Some(match key {
        "ArrowUp" => (row.saturating_sub(stride), column),
        "ArrowDown" => (row.saturating_add(stride), column),
        "ArrowLeft" => (row, column.saturating_sub(stride)),
        "ArrowRight" if far => (row, usize::MAX),
        "ArrowRight" => (row, sheet.layout.read().after(column).unwrap_or(column)),
        "PageUp" => (row.saturating_sub(sheet.rows_per_page.get()), column),
        "PageDown" => (row + sheet.rows_per_page.get(), column),
        "Home" => (if far { 0 } else { row }, 0),
        "End" => (if far { usize::MAX } else { row }, usize::MAX),
        _ => return None,
    })
}

pub fn press(sheet: Sheet, event: &KeyboardEvent) {
    // AltGr types letters, though Windows reports it as Ctrl and Alt.
    let (key, command) = (event.key(), (event.ctrl_key() && !event.alt_key()) || event.meta_key());
    let (active, owns_rows) = (sheet.active.get(), sheet.kind.owns_rows());
    let from = if event.shift_key() { sheet.far_corner() } else { active };
    let is_at_end = active.0 + 1 >= sheet.rows.read().len();
    match (key.as_str(), command) {
        ("ArrowDown", false) if owns_rows && is_at_end && !event.shift_key() => sheet.go_below(0),
        ("ArrowLeft" | "ArrowRight", _) if sheet.is_below() => {
            sheet.go_below(destination(sheet, &key, command, active).map_or(0, |(_, column)| column))
        }
        ("Enter", false) if sheet.is_below() => sheet.add_row(),
        _ if let Some(place) = destination(sheet, &key, command, from) => {
            sheet.go_to(place, event.shift_key())
        }
        ("Insert", false) if owns_rows && !event.shift_key() => sheet.add_row(),
        (" ", false) if let Some(next) = next_choice(sheet, active) => _ = sheet.enter(active, next),
        ("Enter" | "F2" | " ", false) => sheet.begin_typing(None),
        ("Backspace", false) if sheet.is_one_cell() => sheet.begin_typing(Some(String::new())),
        ("Delete" | "Backspace", _) if owns_rows && (command || sheet.block.get().columns.start == 0) => {
            sheet.delete_rows()
        }
        ("Delete" | "Backspace", false) => {
            let (block, layout) = (sheet.block.get(), sheet.layout.get());
            sheet.workspace.update(|editor| editor.fill_block(layout, &block, ""));
        }
        ("Escape", _) if let Some((row, attribute)) = sheet.address(active) => {
            sheet.workspace.update(|editor| editor.discard_pending(row, attribute));
        }
        ("a", true) => {
            let last_row = sheet.rows.read().len().saturating_sub(1);
            let last_column = sheet.layout.read().at_or_before(usize::MAX);
            sheet.select([(0, 0), (last_row, last_column)]);
        }
        ("d", true) => sheet.fill_down(),
        (letter, false) if letter.chars().count() == 1 => sheet.begin_typing(Some(key.clone())),
        _ => return,
    }
    event.prevent_default();
    event.stop_propagation();
}

fn next_choice(sheet: Sheet, place: Place) -> Option<&'static str> {
    let cell = sheet.view(place);
    let Input::Choice(labels) = cell.input else { return None };
    let next = labels.iter().position(|label| *label == cell.text).map_or(0, |current| current + 1);
    labels.get(next % labels.len()).copied()
}

pub fn press_while_typing(sheet: Sheet, replacing: bool, event: &KeyboardEvent) {
    let key = event.key();
    if (event.ctrl_key() || event.meta_key())
        && !event.alt_key()
        && matches!(key.as_str(), "Enter" | "s" | "S")
    {
        // Leaving the field commits its text, and the key goes on to solve or save.
        return sheet.focus();
    }
    event.stop_propagation();
    let direction = match (key.as_str(), event.shift_key()) {
        _ if event.is_composing() => return,
        ("Enter", false) => "ArrowDown",
        ("Enter", true) => "ArrowUp",
        ("Tab", false) => "ArrowRight",
        ("Tab", true) => "ArrowLeft",
        ("ArrowUp" | "ArrowDown" | "Escape", _) => &key,
        ("ArrowLeft" | "ArrowRight", false) if replacing => &key,
        _ => return,
    };
    event.prevent_default();
    let Some(place) = sheet.stop_typing() else { return };
    sheet.focus();
    // Enter stays on a rejected cell, so that its reason is read.
    if let Some(next) = destination(sheet, direction, false, place)
        && (sheet.enter(place, &event_target_value(event)) || key != "Enter")
    {
        sheet.go_to(next, false);
    }
}

pub fn copy(sheet: Sheet, event: &ClipboardEvent) {
    let Some(data) = event.clipboard_data().filter(|_| sheet.has_focus() && sheet.typing.read().is_none())
    else {
        return;
    };
    let (block, layout) = (sheet.block.get(), sheet.layout.get());
    if data.set_data("text/plain", &sheet.workspace.read(|editor| editor.copy_block(layout, &block))).is_ok()
    {
        event.prevent_default();
    }
}

pub fn paste(sheet: Sheet, event: &ClipboardEvent) {
    let text = event.clipboard_data().and_then(|data| data.get_data("text/plain").ok()).unwrap_or_default();
    let is_for_field = sheet.typing.read().is_some() && !text.trim_end().contains(['\t', '\n']);
    if !sheet.has_focus() || text.is_empty() || is_for_field {
        return;
    }
    event.prevent_default();
    sheet.stop_typing();
    sheet.focus();
    let (block, layout, was_below) = (sheet.block.get(), sheet.layout.get(), sheet.is_below());
    sheet.workspace.update(|editor| editor.paste_block(layout, &block, &text));
    if was_below {
        sheet.go_below(0);
    }
}
