//! The areas that limits cover, with the cells that bind or are broken.

use leptos::prelude::*;
use web_sys::Path2d;
use workbench::plot::{Patches, Plan, patches};

use super::outcome::Shown;
use super::pen::{Pen, lines_path};
use super::scene::Scene;
use super::symbols::{BINDING, BROKEN, FADED, INK, PAPER};
use crate::results::Results;

/// As [`Patches`] has them; none without such a limit.
pub type Paths = Option<[Path2d; 4]>;

pub fn paths(results: Results, plan: &Plan, period: usize) -> Paths {
    let Patches { cover, border, binding, broken } =
        patches(&results.shown_project(), &Shown::read(results), plan, period);
    (!cover.is_empty()).then(|| [cover, border, binding, broken].map(|lines| lines_path(&lines)))
}

pub fn draw(pen: &Pen, scene: Scene) {
    let paths = scene.areas.read();
    let Some([cover, border, binding, broken]) = paths.as_ref() else { return };
    let (view, faded) = (scene.view.get(), scene.results.outdated.get());
    pen.fill_plan(view, cover, "#ffffff38");
    pen.stroke_plan(view, border, INK, 3.6);
    pen.stroke_plan(view, border, BINDING, 1.6);
    // The rims tell the two apart without colour, and show a cell that is smaller than a pixel.
    for (cells, colour, rim) in [(binding, BINDING, INK), (broken, BROKEN, PAPER)] {
        let colour = if faded { FADED } else { colour };
        pen.stroke_plan(view, cells, rim, 5.0);
        pen.stroke_plan(view, cells, colour, 2.5);
        pen.fill_plan(view, cells, colour);
    }
}
