//! A cell cursor, with which the keyboard can use every tool.

use gwm::model::Cell;
use leptos::prelude::*;
use web_sys::KeyboardEvent;
use workbench::editor::{Pointer, Tool, item_cells};
use workbench::plot::Point;

use super::pointer::{Pointers, click, item_at};
use super::scene::{Cursor, Scene};

pub const HELP: &str =
    "Arrows move, Enter clicks, Space starts and ends a drag. Shift+arrows pan, + and − zoom, 0 fits.";
pub const ZOOM_STEP: f64 = 1.5;
/// In pixels.
const PAN_STEP: f64 = 60.0;
/// In cells.
const LEAP: isize = 10;

pub fn pressed(scene: Scene, pointers: Pointers, event: &KeyboardEvent) {
    let (workspace, key) = (scene.workspace, event.key());
    let arrow = ["ArrowLeft", "ArrowRight", "ArrowUp", "ArrowDown"].iter().position(|name| *name == key);
    let leaps = event.ctrl_key() || event.meta_key();
    match (arrow.map(|index| [(-1, 0), (1, 0), (0, -1), (0, 1)][index]), key.as_str()) {
        (Some((east, south)), _) if event.shift_key() => {
            scene.change_view(|view, plan| {
                view.panned(plan, Point::new(east as f64, south as f64) * -PAN_STEP)
            });
        }
        (Some((east, south)), _) if leaps => step(scene, event, east * LEAP, south * LEAP),
        (Some((east, south)), _) => step(scene, event, east, south),
        // These are the browser's and the page's shortcuts.
        _ if leaps => return,
        (_, "Enter" | " ") if event.repeat() => {}
        (_, "Enter") => press(scene, event, true),
        (_, " ") => press(scene, event, false),
        (_, "Home") => step(scene, event, isize::MIN, isize::MIN),
        (_, "Escape") if workspace.dragging.get() => pointers.cancel(),
        (_, "Escape") if workspace.tool.get() != Tool::Select => workspace.set_tool(Tool::Select),
        (_, "Escape") => workspace.select_cell(None),
        (_, "Delete" | "Backspace") => workspace.delete_selection(),
        (_, "+" | "=") => scene.zoom(ZOOM_STEP),
        (_, "-" | "_") => scene.zoom(1.0 / ZOOM_STEP),
        (_, "0") => scene.moved.set(None),
        (_, "PageUp") => workspace.set_layer(workspace.layer.get().saturating_sub(1)),
        (_, "PageDown") => workspace.set_layer(workspace.layer.get() + 1),
        (_, "[") => workspace.set_period(workspace.period.get().saturating_sub(1)),
        (_, "]") => workspace.set_period(workspace.period.get() + 1),
        _ => return,
    }
    event.prevent_default();
}

pub fn left(scene: Scene) {
    if scene.cursor.try_get_untracked().flatten().is_some_and(|cursor| cursor.by_keyboard) {
        scene.cursor.set(None);
        scene.hovered.set(None);
        scene.workspace.pointer_cancel();
    }
}

/// Puts the cursor on `cell`, in sight.
fn point_at(scene: Scene, event: &KeyboardEvent, cell: Cell) -> Pointer {
    let (view, centre) = (scene.view.get(), scene.plan.read().centre(cell));
    if !view.screen().grown(-8.0).contains(view.to_screen(centre)) {
        scene.change_view(|view, _| view.revealing(centre, view.screen().grown(-PAN_STEP)));
    }
    scene.cursor.set(Some(Cursor { row: cell.row(), column: cell.column(), by_keyboard: true }));
    let hit = item_at(scene, scene.view.get().to_screen(centre), 0.0);
    let hit = hit.filter(|&item| {
        item_cells(&scene.workspace.project.read(), item)
            .iter()
            .any(|own| (own.row(), own.column()) == (cell.row(), cell.column()))
    });
    scene.hovered.set(hit);
    Pointer { cell, hit, extend: event.shift_key(), erase: event.alt_key() }
}

/// Where the cursor is; before it has been moved, the selected cell or the middle of the view.
fn start(scene: Scene) -> Cell {
    let (view, layer) = (scene.view.get(), scene.workspace.layer.get());
    let known = scene.cursor_cell().or(scene.workspace.cell.get().map(|cell| Cell { layer, ..cell }));
    known.unwrap_or_else(|| scene.plan.read().nearest_cell(layer, view.visible().centre()))
}

fn step(scene: Scene, event: &KeyboardEvent, east: isize, south: isize) {
    let (from, flow) = (start(scene), scene.workspace.flow.get());
    let row = from.row().saturating_add_signed(south).min(flow.grid.rows() - 1);
    let column = from.column().saturating_add_signed(east).min(flow.grid.columns() - 1);
    scene.workspace.pointer_move(point_at(scene, event, from.moved_to(row, column)));
}

/// Ends a drag, or begins one; `release` ends that at once too.
fn press(scene: Scene, event: &KeyboardEvent, release: bool) {
    let (workspace, pointer) = (scene.workspace, point_at(scene, event, start(scene)));
    if workspace.dragging.get() {
        workspace.pointer_up(pointer);
    } else if !workspace.pointer_down(pointer) {
        click(scene, Some(pointer.cell));
    } else if release {
        workspace.pointer_up(pointer);
    }
}
