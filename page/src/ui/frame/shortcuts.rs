//! Keys that work anywhere in the page.

use leptos::ev;
use leptos::prelude::*;

use super::{Drawer, FocusLayout, focus_is_in};
use crate::dialog::Dialogs;
use crate::edit::{Workspace, leave_field};
use crate::files::{pick_files, save_project};
use crate::results::Solving;

pub const SHORTCUTS: &[(&str, &str)] = &[
    ("Ctrl+Enter", "Solve"),
    ("Ctrl+.", "Cancel the solve"),
    ("Ctrl+Z", "Undo"),
    ("Ctrl+Y", "Redo"),
    ("Ctrl+O", "Open files"),
    ("Ctrl+S", "Save the project"),
    ("Ctrl+K", "Find anything by name"),
    ("Ctrl+J", "Show or hide the drawer"),
];

/// Controls with an undo history of their own.
const TEXT_FIELDS: &str = "textarea, input:not([type=range], [type=checkbox], [type=radio])";

/// Acts on the project as it is once the text being typed is committed.
fn with_typed_text(act: impl FnOnce()) {
    leave_field().inspect(|field| _ = field.focus());
    act();
}

pub fn listen_for_shortcuts() {
    let (workspace, solver, drawer, dialogs) =
        (Workspace::get(), Solving::get(), Drawer::get(), Dialogs::get());
    let layout = FocusLayout::get();
    window_event_listener(ev::keydown, move |event| {
        if !(event.ctrl_key() || event.meta_key())
            || event.alt_key()
            || event.default_prevented()
            || dialogs.is_open()
        {
            return;
        }
        match (event.key().to_lowercase().as_str(), event.shift_key()) {
            ("z" | "y", _) if focus_is_in(TEXT_FIELDS) => return,
            ("z", false) => workspace.undo(),
            ("z", true) | ("y", false) => workspace.redo(),
            ("enter", false) => with_typed_text(|| solver.solve()),
            (".", _) => solver.cancel(),
            ("o", false) => pick_files(),
            ("s", false) => with_typed_text(|| save_project(workspace)),
            ("k", false) => super::finder::open_finder(dialogs),
            ("j", false) if layout.is_on() => drawer.swap_with_map(),
            ("j", false) => drawer.toggle(),
            _ => return,
        }
        event.prevent_default();
    });
}
