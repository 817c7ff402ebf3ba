//! Boundary cells, barriers and streams.

use gwm::model::Cell;
use leptos::prelude::*;
use workbench::plot::{Course, Feature, Point, Rect, Room, Texture, Viewport};

use super::ground::{LEGIBLE_CELL, ink_on};
use super::pen::Pen;
use super::scene::Scene;
use super::symbols::{self, BANK, INK, PAPER, STREAM};

/// Pixels between the arrowheads on a stream.
const CHEVRON_SPACING: f64 = 60.0;

/// Returns the cells that got a sign, which contour labels and flow arrows should avoid.
pub fn boundaries(pen: &Pen, scene: Scene) -> Vec<Rect> {
    let (view, plan, terrain) = (scene.view.get(), scene.plan.read(), scene.terrain.read());
    let mut signed = Vec::new();
    for (feature, group) in
        terrain.features.iter().flat_map(|(feature, all)| all.iter().map(|group| (*feature, group)))
    {
        let (colour, is_well) = (symbols::feature_colour(feature), feature == Feature::FixedWell);
        let size = |cell: Cell| plan.side_near(cell) * view.scale;
        let tile = |&cell: &Cell| match plan.mesh() {
            Some(_) => Rect::around(view.to_screen(plan.centre(cell)), Point::new(size(cell), size(cell))),
            None => view.rect_to_screen(plan.rect(cell)),
        };
        let is_even = plan.mesh().is_none();
        let judged = if is_even { &group.cells[..1] } else { &group.cells };
        let smallest = judged.iter().map(|&cell| size(cell)).fold(f64::INFINITY, f64::min);
        let is_tiled = smallest >= LEGIBLE_CELL && (is_even || is_well);
        if !is_tiled {
            // A cell of a fine grid would be too small to see.
            let least = if is_well { 5.0 } else { 3.0 };
            pen.fill_plan(view, &group.path, colour);
            pen.stroke_plan(view, &group.path, colour, (least - smallest).max(0.1));
        }
        if is_tiled || !is_even {
            let legible = group.cells.iter().filter(|&&cell| is_tiled || size(cell) >= LEGIBLE_CELL);
            let rects: Vec<Rect> = legible.map(tile).filter(|rect| rect.overlaps(view.screen())).collect();
            (if is_tiled { symbols::feature_tiles } else { symbols::feature_signs })(pen, feature, &rects);
            signed.extend(rects);
        }
    }
    if let Some(barriers) = &terrain.barriers {
        pen.stroke_plan(view, barriers, PAPER, 6.0);
        pen.stroke_plan(view, barriers, INK, 3.5);
    }
    signed
}

fn trace<'a>(pen: &'a Pen, view: Viewport, course: &Course) -> &'a Pen {
    let [from, through, to] = [course.from, course.through, course.to].map(|point| view.to_screen(point));
    pen.context.move_to(from.x, from.y);
    // A reach without neighbours has no length, and would leave no mark.
    pen.context.quadratic_curve_to(through.x, through.y, to.x + 0.01, to.y);
    pen
}

/// Adds an arrowhead that points downstream to the path.
fn chevron(pen: &Pen, view: Viewport, course: &Course, width: f64) {
    let (at, along) = (view.to_screen(course.middle()), course.to - course.from);
    let ahead = along * (width * 0.3 / along.length());
    let side = Point::new(-ahead.y, ahead.x) * 1.3;
    pen.line([at - ahead + side, at + ahead, at - ahead - side]);
}

/// Where the surface is of reaches, its values set their colour and width.
pub fn streams(pen: &Pen, scene: Scene, room: &mut Room) {
    let (view, terrain, surface) = (scene.view.get(), scene.terrain.read(), scene.surface.read());
    let (cell_size, seen) = (scene.cell_size(), view.screen().grown(scene.cell_size() * 3.0));
    let in_sight = || {
        terrain.courses.iter().enumerate().filter(|(_, course)| seen.contains(view.to_screen(course.through)))
    };
    let width = (cell_size * 0.36).clamp(2.0, 9.0);
    let plan = scene.plan.get();
    let pointed = |course: &Course| {
        let stride = (CHEVRON_SPACING / (plan.side_near(course.cell) * view.scale)).ceil() as usize;
        width > 3.0 && course.reach.reach % stride == stride / 2 && course.from != course.to
    };
    let measured = surface.as_ref().filter(|surface| {
        surface.texture == Texture::Reaches && surface.values.len() == terrain.courses.len()
    });
    if let Some((surface, scale)) = measured.zip(scene.scale()) {
        let greatest = scale.high.abs().max(scale.low.abs()).max(f64::MIN_POSITIVE);
        let width = |index: usize| width * (0.7 + 1.9 * (surface.values[index].abs() / greatest).sqrt());
        let (rim, colour) =
            (pen.palette.text.to_string(), |index: usize| scale.colour(surface.values[index]));
        for (index, course) in in_sight() {
            trace(pen.begin(), view, course).stroke(&rim, width(index) + 2.0);
        }
        for (index, course) in in_sight() {
            trace(pen.begin(), view, course).stroke(&colour(index).to_string(), width(index));
        }
        for (index, course) in in_sight().filter(|(_, course)| pointed(course)) {
            chevron(pen.begin(), view, course, width(index).min(10.0));
            pen.stroke(&ink_on(colour(index), "cc"), 1.4);
        }
    } else {
        in_sight().fold(pen.begin(), |pen, (_, course)| trace(pen, view, course));
        pen.stroke(BANK, width + 2.5).stroke(STREAM, width).begin();
        in_sight()
            .filter(|(_, course)| pointed(course))
            .for_each(|(_, course)| chevron(pen, view, course, width));
        pen.stroke(BANK, 1.4);
    }
    for (_, course) in in_sight().step_by((8.0 / cell_size).ceil() as usize) {
        room.take(Rect::around(view.to_screen(course.middle()), Point::new(width, width)));
    }
}
