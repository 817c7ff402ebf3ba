//! What changes as the pointer moves: the selection, the tool's preview and the cursor.

use gwm::model::{Cell, Item};
use gwm::ordered::Ordered;
use workbench::editor::{Preview, item_cells};

use leptos::prelude::*;
use workbench::plot::{Marker, Point, Rect, Shape};

use super::pen::Pen;
use super::scene::Scene;
use super::symbols::{INK, PAPER, STREAM, Symbol, surround};

/// A stroke over more polygons than this is previewed as rectangles.
const MOST_POLYGONS: usize = 5000;

pub fn draw(pen: &Pen, scene: Scene) {
    let size = scene.size.get();
    pen.context.clear_rect(0.0, 0.0, size.x + 1.0, size.y + 1.0);
    pen.within(scene.view.get().screen(), || {
        selection(pen, scene);
        preview(pen, scene, &scene.workspace.preview.read());
        if let Some((cell, cursor)) = scene.cursor_cell().zip(scene.cursor.get()) {
            let width = if cursor.by_keyboard { 2.5 } else { 1.0 };
            trace(pen, scene, cell).stroke(INK, width + 2.0).stroke(PAPER, width);
        }
    });
}

/// Begins a path around the cell, never too small to see.
fn trace(pen: &Pen, scene: Scene, cell: Cell) -> &Pen {
    let (view, plan) = (scene.view.get(), scene.plan.read());
    let rect = view.rect_to_screen(plan.rect(cell));
    if rect.size().x.min(rect.size().y) >= 7.0 {
        return pen.begin().line(plan.ring(cell).into_iter().map(|corner| view.to_screen(corner)));
    }
    pen.begin().rect(Rect::around(rect.centre(), Point::new(rect.size().x.max(7.0), rect.size().y.max(7.0))))
}

fn selection(pen: &Pen, scene: Scene) {
    let (view, plan, markers) = (scene.view.get(), scene.plan.read(), scene.markers.read());
    let (mut selected, hovered, cell_size) =
        (scene.workspace.selection.get(), scene.hovered.get(), scene.cell_size());
    selected.order();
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
        trace(pen, scene, cell).stroke(INK, 3.5).stroke("#ffe14d", 1.5);
    }
}

fn preview(pen: &Pen, scene: Scene, preview: &Preview) {
    let (view, plan) = (scene.view.get(), scene.plan.read());
    let centre = |&cell: &Cell| view.to_screen(plan.centre(cell));
    pen.begin();
    let mut polygons = Vec::new();
    for &area in preview.areas.iter().filter(|_| plan.mesh().is_some()) {
        plan.visit_within(area, &mut |cell| polygons.push(cell));
    }
    if (1..=MOST_POLYGONS).contains(&polygons.len()) {
        polygons
            .into_iter()
            .for_each(|cell| _ = pen.line(plan.ring(cell).into_iter().map(|corner| view.to_screen(corner))));
    } else {
        preview.areas.iter().for_each(|&area| _ = pen.rect(view.rect_to_screen(area)));
    }
    pen.fill(if preview.erasing { "#e3261b99" } else { "#ff8a3da6" });
    if preview.areas.len() == 1 && plan.mesh().is_none() {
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
            Symbol::plain(Shape::Arrow(*lower)).draw(pen, [centre(higher), centre(lower)], radius);
        }
    });
}
