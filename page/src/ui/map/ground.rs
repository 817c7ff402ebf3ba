//! What lies under the markers: colours, contours, flow arrows and the line of the section.

use std::cell::RefCell;

use leptos::prelude::*;
use wasm_bindgen::Clamped;
use web_sys::ImageData;
use workbench::editor::Tool;
use workbench::plot::{Arrow, FlowField, Flows, Point, Rect, Rgb, Room, Sheet, Texture, Topic, flows_at};

use super::pen::Pen;
use super::scene::Scene;
use super::symbols::{self, INK, PAPER};

/// Cells narrower than this many pixels get no grid lines, and boundaries no signs.
pub const LEGIBLE_CELL: f64 = 10.0;

thread_local! {
    static PIXELS: RefCell<Vec<[u8; 4]>> = const { RefCell::new(Vec::new()) };
}

/// The colour around the model, and in its inactive cells.
pub fn margin_colour(pen: &Pen) -> Rgb {
    pen.palette.background.towards(pen.palette.grid, 0.25)
}

/// Black or white, whichever shows on `colour`, with the opacity in two hex digits.
pub fn ink_on(colour: Rgb, opacity: &str) -> String {
    format!("{}{opacity}", if colour.is_dark() { PAPER } else { INK })
}

pub fn colours(pen: &Pen, scene: Scene) {
    let (view, background) = (scene.view.get(), margin_colour(pen));
    let (raster, footprint) = (scene.raster.read(), scene.footprint.read());
    if let Some((raster, scale)) = raster.as_ref().zip(scene.scale()) {
        let [width, height] = [view.size.x, view.size.y].map(|side| (side * pen.density).ceil() as usize);
        PIXELS.with_borrow_mut(|pixels| {
            pixels.resize(width * height, [0; 4]);
            raster.paint(
                &scene.plan.read(),
                view,
                Sheet { pixels, width, density: pen.density, ramp: scale.ramp, background },
            );
            let image = ImageData::new_with_u8_clamped_array(Clamped(pixels.as_flattened()), width as u32);
            _ = image.and_then(|image| pen.context.put_image_data(&image, 0.0, 0.0));
        });
    } else {
        pen.begin().rect(view.screen()).fill(&background.to_string());
        pen.fill_plan(view, &footprint.active, &background.towards(pen.palette.accent, 0.14).to_string());
    }
    if let Some(dry) = scene.dry.read().as_ref().filter(|_| scene.shows_result()) {
        pen.apart(|| {
            pen.clip_to_plan(view, dry);
            symbols::hatch(pen, view.screen(), view.origin);
        });
    }
}

pub fn grid_lines(pen: &Pen, scene: Scene) {
    let (view, plan) = (scene.view.get(), scene.plan.read());
    let (seen, frame) = (view.visible(), view.rect_to_screen(plan.bounds()));
    let is_legible = |side: f64| side * view.scale >= LEGIBLE_CELL * 0.7;
    let crisp = |pixel: f64| ((pixel * pen.density).floor() + 0.5) / pen.density;
    pen.begin();
    for grid in plan.rulings().filter(|grid| is_legible(grid.typical_side())) {
        let Rect { min, max } = view.rect_to_screen(grid.bounds());
        for column in grid.columns.between(seen.min.x, seen.max.x) {
            let x = crisp(view.origin.x + grid.columns.edge(column) * view.scale);
            pen.line([Point::new(x, min.y), Point::new(x, max.y)]);
        }
        for row in grid.rows.between(seen.min.y, seen.max.y) {
            let y = crisp(view.origin.y + grid.rows.edge(row) * view.scale);
            pen.line([Point::new(min.x, y), Point::new(max.x, y)]);
        }
    }
    if let Some(mesh) = plan.mesh() {
        let is_drawn =
            |cell: usize| is_legible(0.6 * mesh.rects[cell].size().x.min(mesh.rects[cell].size().y));
        mesh.visit(seen, |cell| {
            for edge in if is_drawn(cell) { mesh.edges(cell) } else { &[] } {
                if edge.beyond.is_some_and(|other| other > cell || !is_drawn(other)) {
                    pen.line(mesh.ends(edge).map(|end| view.to_screen(end)));
                }
            }
        });
    }
    let result = scene.surface.read().as_ref().is_some_and(|surface| surface.texture != Texture::Cells);
    let quiet = result && scene.workspace.tool.get() == Tool::Select;
    pen.stroke(if quiet { "#10182012" } else { "#5a687a59" }, 1.0 / pen.density.min(1.5));
    if plan.mesh().is_none() {
        pen.begin().rect(frame).stroke(&pen.palette.grid.to_string(), 1.0);
    }
    pen.stroke_plan(view, &scene.footprint.read().border, &pen.palette.muted.to_string(), 1.25);
    plan.rulings().skip(1).for_each(|child| child_frame(pen, view.rect_to_screen(child.bounds())));
}

pub fn child_frame(pen: &Pen, frame: Rect) {
    pen.begin().rect(frame).stroke("#101820b0", 3.0).stroke(PAPER, 1.25);
}

pub fn contours(pen: &Pen, scene: Scene) {
    let Some(scale) = scene.scale().filter(|_| scene.show_contours.get()) else { return };
    for isoline in scene.isolines.read().iter() {
        pen.stroke_plan(
            scene.view.get(),
            &isoline.path,
            &ink_on(scale.colour(isoline.level.value), "99"),
            1.1,
        );
    }
}

pub fn contour_labels(pen: &Pen, scene: Scene, room: &mut Room) {
    let Some(scale) = scene.scale().filter(|_| scene.show_contours.get()) else { return };
    let view = scene.view.get();
    pen.font(0.95, 600, "center");
    for isoline in scene.isolines.read().iter() {
        let (text, beneath) = (&isoline.level.label, scale.colour(isoline.level.value));
        let size = Point::new(pen.width(text) + 4.0, pen.em());
        for place in isoline.lines.iter().flat_map(|line| room.along(line, view, size)) {
            pen.turned(place.at, place.angle, || {
                pen.haloed(text, Point::new(0.0, 0.5), &ink_on(beneath, ""), &beneath.to_string())
            });
        }
    }
}

/// Whether flow arrows are drawn on what is shown.
pub fn has_arrows(scene: Scene) -> bool {
    scene.show_arrows.get()
        && matches!(scene.topic.get(), Some(Topic::Heads | Topic::Drawdown))
        && scene.scale().is_some()
}

/// Adds an arrow along `vector`, with its middle at `at`, to the path.
pub fn flow_arrow(pen: &Pen, at: Point, vector: Point) {
    let (tip, back) = (at + vector * 0.5, vector * -(0.3_f64.max(3.0 / vector.length())));
    let side = Point::new(-back.y, back.x) * 0.6;
    pen.line([at - vector * 0.5, tip]).line([tip + back + side, tip, tip + back - side]);
}

fn arrows_in_view(scene: Scene) -> Option<Vec<Arrow>> {
    let (model, simulation, plan) = (scene.solved_flow.get()?, scene.simulation.get()?, scene.plan.read());
    let arrows = |flows: Flows| FlowField::new(&plan, flows).arrows(&plan, scene.view.get());
    Some(match plan.mesh() {
        Some(_) => arrows(Flows::Polygons(&scene.polygon_flows.read())),
        None => arrows(Flows::Faces(&flows_at(
            &model,
            &simulation.periods.get(scene.workspace.period.get())?.heads,
        ))),
    })
}

/// Arrows keep out of what is taken in `room`.
pub fn flow_arrows(pen: &Pen, scene: Scene, room: &Room) {
    if !has_arrows(scene) {
        return;
    }
    let (view, plan, surface) = (scene.view.get(), scene.plan.read(), scene.surface.read());
    let (Some(surface), Some(scale)) = (surface.as_ref(), scene.scale()) else { return };
    let mut arrows = arrows_in_view(scene).unwrap_or_default();
    arrows.retain(|arrow| room.is_free(Rect::around(view.to_screen(arrow.at), Point::new(14.0, 14.0))));
    for dark in [false, true] {
        pen.begin();
        for arrow in &arrows {
            if scale.colour(surface.values[plan.index(plan.nearest_cell(arrow.at))]).is_dark() == dark {
                flow_arrow(
                    pen,
                    view.to_screen(arrow.at),
                    arrow.vector * (4.0 / arrow.vector.length() + 1.05 * pen.em()),
                );
            }
        }
        pen.stroke(if dark { "#ffffffa6" } else { "#1018208c" }, 1.3);
    }
}

pub fn transect(pen: &Pen, scene: Scene) {
    let Some(transect) = scene.state.transect.get() else { return };
    let (view, plan) = (scene.view.get(), scene.plan.read());
    let ends = plan.line_through(plan.centre(transect.cell), transect.bearing).map(|end| view.to_screen(end));
    pen.apart(|| _ = pen.begin().line(ends).stroke("#10182066", 3.0).dashed(6.0).stroke(PAPER, 1.25));
}
