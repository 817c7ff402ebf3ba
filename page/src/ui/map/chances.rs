//! The chance that each limit holds: a dial, with its figure where there is room.

use std::f64::consts::TAU;
use std::sync::Arc;

use gwm::reports::reliability::percent;
use leptos::prelude::*;
use workbench::plot::{Chances, Marker, Point, Rect, Room};

use super::pen::Pen;
use super::scene::Scene;
use super::symbols::{BROKEN, INK, PAPER};

/// How far a dial shows around its limit's symbol, in pixels.
pub const RIM: f64 = 6.0;

pub fn on_show(scene: Scene) -> Option<Arc<Chances>> {
    scene.state.chances.get()
}

pub fn of_marker(scene: Scene, marker: &Marker) -> Option<f64> {
    on_show(scene)?.of_limits(&marker.items, scene.workspace.period.get()).filter(|_| !marker.elsewhere)
}

/// White for the share that holds, clockwise from the top.
pub fn dial(pen: &Pen, centre: Point, radius: f64, chance: f64) {
    pen.begin().circle(centre, radius).fill(BROKEN).begin().context.move_to(centre.x, centre.y);
    _ = pen.context.arc(centre.x, centre.y, radius, -TAU / 4.0, TAU * (chance - 0.25));
    pen.fill(PAPER);
    if radius > 3.0 {
        pen.begin().circle(centre, radius).stroke(INK, 1.0);
    }
}

/// Those of the cells of areas.
pub fn draw_cells(pen: &Pen, scene: Scene) {
    let Some(chances) = on_show(scene) else { return };
    let (view, plan, flow) = (scene.view.get(), scene.plan.read(), scene.workspace.flow.get());
    let period = scene.workspace.period.get();
    for &(cell, own, chance) in &chances.cells {
        if own == period && flow.contains(cell) && plan.level.shows(&flow, cell) {
            let rect = view.rect_to_screen(plan.rect(cell));
            if rect.overlaps(view.screen()) {
                dial(pen, rect.centre(), (0.4 * rect.size().x.min(rect.size().y)).clamp(0.7, 14.0), chance);
            }
        }
    }
}

pub fn label(pen: &Pen, room: &mut Room, symbol: Rect, chance: f64) {
    let text = percent(chance);
    let size = Point::new(pen.font(0.9, 700, "center").width(&text) + 4.0, 1.1 * pen.em());
    if let Some(place) = room.beside(symbol.grown(1.0), size) {
        pen.haloed(&text, place.centre(), INK, PAPER);
    }
}
