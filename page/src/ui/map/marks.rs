//! What changes as the pointer moves: the selection, the tool's preview and the cursor.

use gwm::model::{Cell, Item};
use workbench::editor::{Preview, item_cells};

use leptos::prelude::*;
use workbench::plot::{Marker, Point, Rect, Shape};

use super::pen::Pen;
use super::scene::Scene;
use super::symbols::{INK, PAPER, STREAM, Symbol, surround};

pub fn draw(pen: &Pen, scene: Scene) {
    let size = scene.size.get();
    pen.context.clear_rect(0.0, 0.0, size.x + 1.0, size.y + 1.0);
    pen.within(scene.view.get().screen(), || {
        selection(pen, scene);
        preview(pen, scene, &scene.workspace.preview.read());
        if let Some((cell, cursor)) = scene.cursor_cell().zip(scene.cursor.get()) {
            let width = if cursor.by_keyboard { 2.5 } else { 1.0 };
            pen.begin().rect(on_screen(scene, cell)).stroke(INK, width + 2.0).stroke(PAPER, width);
        }
    });
}

/// Never too small to see.
fn on_screen(scene: Scene, cell: Cell) -> Rect {
    let rect = scene.view.get().rect_to_screen(scene.plan.read().rect(cell));
    Rect::around(rect.centre(), Point::new(rect.size().x.max(7.0), rect.size().y.max(7.0)))
}

fn selection(pen: &Pen, scene: Scene) {
    let (view, plan, markers) = (scene.view.get(), scene.plan.read(), scene.markers.read());
    let (mut selected, hovered, cell_size) =
        (scene.workspace.selection.get(), scene.hovered.get(), scene.cell_size());
    selected.sort_unstable();
    let ring =
        |marker: &Marker| surround(pen, marker.ends(&plan, view), marker.radius(cell_size) * 1.05 + 4.5);
    for marker in markers.iter() {
        if marker.items.iter().any(|item| selected.binary_search(item).is_ok()) {
            ring(marker).stroke(INK, 5.0).stroke("#ffe14d", 2.75);
        } else if hovered.is_some_and(|item| marker.items.contains(&item)) {
            ring(marker).stroke("#10182080", 3.0).stroke(PAPER, 1.5);
        }
    }
    let project = scene.workspace.project.read();
    let unmarked = selected.iter().filter(|item| matches!(item, Item::StateVariable(_)));
    for cell in unmarked.flat_map(|&item| item_cells(&project, item)).chain(scene.workspace.cell.get()) {
        pen.begin().rect(on_screen(scene, cell)).stroke(INK, 3.5).stroke("#ffe14d", 1.5);
    }
}

fn preview(pen: &Pen, scene: Scene, preview: &Preview) {
    let (view, plan) = (scene.view.get(), scene.plan.read());
    let centre = |&cell: &Cell| view.to_screen(plan.centre(cell));
    pen.begin();
    for block in &preview.blocks {
        pen.rect(view.rect_to_screen(plan.block(block.rows.clone(), block.columns.clone())));
    }
    pen.fill(if preview.erasing { "#e3261b99" } else { "#ff8a3da6" });
    if preview.blocks.len() == 1 {
        pen.stroke(INK, 3.0).stroke(PAPER, 1.0);
    }
    pen.begin().line(preview.path.iter().map(centre)).stroke(PAPER, 7.0).stroke(STREAM, 4.0);
    let radius = (scene.cell_size() * 0.33).clamp(5.0, 10.0);
    pen.apart(|| {
        pen.context.set_global_alpha(0.75);
        for (shape, cells) in [(Shape::Withdrawal, &preview.wells), (Shape::Vertical, &preview.limits)] {
            cells.iter().for_each(|cell| Symbol::plain(shape).draw(pen, [centre(cell); 2], radius));
        }
        for [higher, lower] in &preview.arrows {
            Symbol::plain(Shape::Arrow(lower.row(), lower.column())).draw(
                pen,
                [centre(higher), centre(lower)],
                radius,
            );
        }
    });
}
