//! A cell cursor, with which the keyboard can use every tool.

use gwm::model::Cell;
use leptos::prelude::*;
use web_sys::KeyboardEvent;
use workbench::editor::{Pointer, Tool, item_cells};
use workbench::plan::{Bearing, Level, Point, site};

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
        (_, "Home") => {
            workspace.pointer_move(point_at(scene, event, scene.plan.get().nearest_cell(Point::default())))
        }
        (_, "Escape") if workspace.dragging.get() => pointers.cancel(),
        (_, "Escape") if workspace.tool.get() != Tool::Select => workspace.set_tool(Tool::Select),
        (_, "Escape") => workspace.select_cell(None),
        (_, "Delete" | "Backspace") => workspace.delete_selection(),
        (_, "+" | "=") => scene.zoom(ZOOM_STEP),
        (_, "-" | "_") => scene.zoom(1.0 / ZOOM_STEP),
        (_, "0") => scene.moved.set(None),
        (_, "PageUp") => turn_to(
            scene,
            Level::all(&workspace.flow.get()).filter(|&level| level < workspace.level.get()).last(),
        ),
        (_, "PageDown") => {
            turn_to(scene, Level::all(&workspace.flow.get()).find(|&level| level > workspace.level.get()))
        }
        (_, "[") => workspace.set_period(workspace.period.get().saturating_sub(1)),
        (_, "]") => workspace.set_period(workspace.period.get() + 1),
        _ => return,
    }
    event.prevent_default();
}

fn turn_to(scene: Scene, level: Option<Level>) {
    level.into_iter().for_each(|level| scene.workspace.set_level(level));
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
    scene.cursor.set(Some(Cursor { cell, by_keyboard: true }));
    let hit = item_at(scene, scene.view.get().to_screen(centre), 0.0);
    let hit = hit.filter(|&item| {
        item_cells(&scene.workspace.project.read(), item).iter().any(|own| site(*own) == site(cell))
    });
    scene.hovered.set(hit);
    Pointer { cell, hit, extend: event.shift_key(), erase: event.alt_key() }
}

/// Where the cursor is; before it has been moved, the selected cell or the middle of the view.
fn start(scene: Scene) -> Cell {
    let plan = scene.plan.get();
    let known = scene.cursor_cell().or(scene.workspace.cell.get().map(|cell| plan.showing(cell)));
    known.unwrap_or_else(|| plan.nearest_cell(scene.view.get().visible().centre()))
}

fn step(scene: Scene, event: &KeyboardEvent, east: isize, south: isize) {
    let bearing = if south == 0 { Bearing::East } else { Bearing::South };
    let next = scene.plan.get().step(start(scene), bearing, east + south);
    scene.workspace.pointer_move(point_at(scene, event, next));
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
