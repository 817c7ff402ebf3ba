//! The strip beside or under the map: its title, colour bar, key and scale bar. It is drawn on the canvas, so
//! that a saved picture has it.

use gwm::manage::ConstraintState;
use leptos::prelude::*;
use workbench::plot::chart::titled;
use workbench::plot::{ColourScale, Feature, Marker, Point, Rect, Shape};
use workbench::wording;

use super::pen::Pen;
use super::scene::Scene;
use super::symbols::{self, BANK, INK, PAPER, STREAM, Symbol};
use super::{chances, ground, readout, site};

/// In ems.
const WIDTH: f64 = 12.0;
const PADDING: f64 = 0.9;
/// On a narrower canvas the legend is folded, and unfolds under the map to this height.
const NARROWEST_CANVAS: f64 = 34.0;
const UNFOLDED_HEIGHT: f64 = 15.0;

pub fn folds(canvas: Point, em: f64) -> bool {
    canvas.x < NARROWEST_CANVAS * em
}

/// What is left of `canvas` for the map.
pub fn map_size(canvas: Point, em: f64, is_unfolded: bool) -> Point {
    match (folds(canvas, em), is_unfolded) {
        (false, _) => Point::new((canvas.x - WIDTH * em).round(), canvas.y),
        (true, true) => Point::new(canvas.x, (canvas.y - UNFOLDED_HEIGHT * em).max(0.3 * canvas.y).round()),
        (true, false) => canvas,
    }
}

#[derive(Clone, Copy)]
enum Sample {
    Marker(Symbol),
    Faint(Symbol),
    Chance,
    Feature(Feature),
    Stream,
    Barrier,
    Frame,
    Outline,
    Flow,
    Dry,
    Inactive,
}

pub fn draw(pen: &Pen, scene: Scene) {
    let (em, size, map) = (pen.em(), scene.size.get(), scene.view.get().size);
    if map == size {
        return;
    }
    let is_beside = map.x < size.x;
    let corner = if is_beside { Point::new(map.x, 0.0) } else { Point::new(0.0, map.y) };
    let strip = Rect { min: corner, max: size };
    let rule = if is_beside { Point::new(map.x + 1.0, size.y) } else { Point::new(size.x, map.y + 1.0) };
    pen.begin().rect(strip).fill(&pen.palette.background.to_string());
    pen.begin().rect(Rect { max: rule, ..strip }).fill(&pen.palette.grid.to_string());
    let (free, entries) = (strip.grown(-PADDING * em), entries(scene));
    if is_beside {
        let rest = scales(pen, scene, free, entries.len() as f64 * 1.55 * em);
        key(pen, entries, rest);
    } else {
        let middle = free.centre().x;
        scales(pen, scene, Rect::new(free.min.x, free.min.y, middle - 2.0 * em, free.max.y), 0.0);
        key(pen, entries, Rect::new(middle, free.min.y, free.max.x, free.max.y));
    }
}

/// The heading and the colour bar from the top, and the scale bar at the foot. Returns the room between them,
/// which is `wanted` high if it can be.
fn scales(pen: &Pen, scene: Scene, mut free: Rect, wanted: f64) -> Rect {
    let em = pen.em();
    free.min.y = heading(pen, scene, free);
    free.max.y = scale_bar(pen, scene, free);
    if let Some(scale) = scene.scale() {
        let height =
            if scale.is_flat() { em } else { (free.size().y - wanted - 1.6 * em).clamp(4.0 * em, 13.0 * em) };
        let corner = free.min + Point::new(0.0, 0.4 * em);
        colour_bar(pen, scale, Rect { min: corner, max: corner + Point::new(1.3 * em, height) });
        free.min.y += height + 1.3 * em;
    }
    free
}

fn key(pen: &Pen, entries: Vec<(Sample, &'static str)>, free: Rect) {
    let em = pen.em();
    let pitch = (free.size().y / entries.len().max(1) as f64).clamp(1.15 * em, 1.55 * em);
    pen.font(0.92, 400, "left");
    for (row, (sample, text)) in entries.into_iter().take((free.size().y / pitch + 0.01) as usize).enumerate()
    {
        let centre = free.min + Point::new(0.65 * em, (row as f64 + 0.5) * pitch);
        sample.draw(pen, centre);
        let start = centre + Point::new(1.25 * em, 0.5);
        pen.fitted(text, start, &pen.palette.text.to_string(), free.max.x + 0.5 * em - start.x);
    }
}

/// Returns where it ends.
fn heading(pen: &Pen, scene: Scene, free: Rect) -> f64 {
    let title = scene.surface.read().as_ref().map(|surface| titled(&surface.title, &surface.unit));
    let title = title.unwrap_or_else(|| readout::title(scene));
    let mut y = free.min.y;
    let mut write = |text: &str, size: f64, weight: u16, colour: String| {
        for line in wrapped(pen.font(size, weight, "left"), text, free.size().x).iter().take(4) {
            pen.text(line, Point::new(free.min.x, y + 0.55 * pen.em()), &colour);
            y += 1.25 * size * pen.em();
        }
    };
    write(&title, 1.1, 700, pen.palette.text.to_string());
    write(&readout::place(scene), 0.92, 400, pen.palette.muted.to_string());
    write(&readout::caveat(scene).unwrap_or_default(), 0.92, 600, pen.palette.warning.to_string());
    y + 0.5 * pen.em()
}

fn wrapped(pen: &Pen, text: &str, width: f64) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if pen.width(&format!("{line} {word}")) <= width => *line = format!("{line} {word}"),
            _ => lines.push(word.into()),
        }
    }
    lines
}

fn colour_bar(pen: &Pen, scale: ColourScale, bar: Rect) {
    let (text, beside) = (pen.palette.text.to_string(), bar.max.x + 0.6 * pen.em());
    pen.font(0.92, 400, "left").begin().rounded(bar, 2.0);
    if scale.is_flat() {
        pen.fill(&scale.colour(scale.low).to_string()).stroke(&pen.palette.grid.to_string(), 1.0);
        return pen.text(
            &format!("{} in all", wording::number(scale.low)),
            Point::new(beside, bar.centre().y),
            &text,
        );
    }
    let gradient = pen.context.create_linear_gradient(0.0, bar.max.y, 0.0, bar.min.y);
    for fraction in (0..=16u8).map(|stop| f32::from(stop) / 16.0) {
        _ = gradient.add_color_stop(fraction, &scale.ramp.at(fraction.into()).to_string());
    }
    pen.context.set_fill_style_canvas_gradient(&gradient);
    pen.context.fill();
    for tick in scale.ticks(((bar.size().y / pen.em() / 1.25) as usize).max(3)) {
        let y = (bar.max.y - scale.fraction(tick.value) * bar.size().y).round() + 0.5;
        pen.begin().line([Point::new(bar.max.x, y), Point::new(bar.max.x + 3.0, y)]).stroke(&text, 1.0);
        pen.text(&tick.label, Point::new(beside, y), &text);
    }
}

/// Returns where it begins.
fn scale_bar(pen: &Pen, scene: Scene, free: Rect) -> f64 {
    let (view, text) = (scene.view.get(), pen.palette.text.to_string());
    let length = view.scale_bar(free.size().x);
    let bar = Rect::new(free.min.x, free.max.y - 5.0, free.min.x + length * view.scale, free.max.y);
    pen.begin()
        .rect(bar)
        .stroke(&text, 1.0)
        .begin()
        .rect(Rect { max: Point::new(bar.centre().x, bar.max.y), ..bar })
        .fill(&text);
    let label = wording::amount(length, &wording::length_unit(&scene.workspace.flow.read()));
    pen.font(0.92, 400, "left").text(&label, bar.min - Point::new(0.0, 0.7 * pen.em()), &text);
    bar.min.y - 1.6 * pen.em()
}

/// A key to what is on the map, the most telling first.
fn entries(scene: Scene) -> Vec<(Sample, &'static str)> {
    use ConstraintState::*;
    let (markers, terrain) = (scene.markers.read(), scene.terrain.read());
    let mut entries = Vec::new();
    entries.extend(chances::on_show(scene).map(|_| (Sample::Chance, "White: chance to hold")));
    let mut add = |text, wanted: &dyn Fn(&Marker) -> bool, change: &dyn Fn(Symbol) -> Symbol| {
        let found =
            markers.iter().rev().find(|marker| wanted(marker) && (marker.in_conflict || !marker.elsewhere));
        entries.extend(
            found.map(|marker| {
                (Sample::Marker(change(Symbol::of(marker, scene.results.outdated.get()))), text)
            }),
        );
    };
    let calm = |symbol| Symbol { in_conflict: false, ..symbol };
    let pumps = |marker: &Marker, shape| marker.shape == shape && marker.value != Some(0.0);
    add("In conflict", &|marker| marker.in_conflict, &|symbol| symbol);
    add("Withdrawal, by rate", &|marker| pumps(marker, Shape::Withdrawal), &calm);
    add("Injection, by rate", &|marker| pumps(marker, Shape::Injection), &calm);
    add("Well, not pumping", &|marker| marker.shape.is_well() && marker.value == Some(0.0), &calm);
    add("Broken limit", &|marker| marker.state == Some(Broken), &calm);
    add("Binding, by price", &|marker| marker.state == Some(Binding), &calm);
    add("Slack limit", &|marker| marker.state == Some(Slack), &calm);
    add("Limit", &|marker| !marker.shape.is_well() && marker.state.is_none(), &calm);
    let faint = markers.iter().rfind(|marker| marker.elsewhere && !marker.in_conflict);
    entries.extend(faint.map(|marker| (Sample::Faint(Symbol::plain(marker.shape)), "Other layer, period")));
    entries.extend(terrain.features.iter().map(|&(feature, ..)| (Sample::Feature(feature), feature.label())));
    let others = [
        (!terrain.courses.is_empty() && scene.raster.read().is_some(), Sample::Stream, "Stream"),
        (scene.plan.read().rulings().count() > 1, Sample::Frame, "Refined grid"),
        (scene.site.has_outlines(), Sample::Outline, "Outline"),
        (terrain.barriers.is_some(), Sample::Barrier, "Flow barrier"),
        (scene.shows_result() && scene.dry.read().is_some(), Sample::Dry, "Dry"),
        (scene.footprint.read().has_inactive, Sample::Inactive, "Inactive"),
        (ground::has_arrows(scene), Sample::Flow, "Groundwater flow"),
    ];
    entries
        .extend(others.into_iter().filter(|&(present, ..)| present).map(|(_, sample, text)| (sample, text)));
    entries
}

impl Sample {
    fn draw(self, pen: &Pen, centre: Point) {
        let (em, half) = (pen.em(), Point::new(0.6 * pen.em(), 0.0));
        let (square, ends) = (Rect::around(centre, Point::new(em, em) * 1.1), [centre - half, centre + half]);
        match self {
            Self::Marker(symbol) => {
                let ends = if matches!(symbol.shape, Shape::Arrow(..)) { ends } else { [centre; 2] };
                let small = symbol.idle || symbol.in_conflict || symbol.state == Some(ConstraintState::Slack);
                symbol.draw(pen, ends, if small { 0.32 * em } else { 0.46 * em });
            }
            Self::Faint(symbol) => pen.apart(|| {
                pen.context.set_global_alpha(symbols::FAINT);
                Self::Marker(symbol).draw(pen, centre);
            }),
            Self::Chance => chances::dial(pen, centre, 0.55 * em, 0.7),
            Self::Frame => ground::child_frame(pen, square),
            Self::Outline => site::stroke_outline(pen.begin().line(ends)),
            Self::Feature(feature) => symbols::feature_tiles(pen, feature, &[square.grown(1.0)]),
            Self::Stream => _ = pen.begin().line(ends).stroke(BANK, 6.0).stroke(STREAM, 3.5),
            Self::Barrier => _ = pen.begin().line(ends).stroke(PAPER, 6.0).stroke(INK, 3.5),
            Self::Flow => {
                ground::flow_arrow(pen.begin(), centre, half * 2.0);
                pen.stroke(&pen.palette.text.to_string(), 1.3);
            }
            Self::Dry => pen.within(square, || symbols::hatch(pen, square, centre)),
            Self::Inactive => {
                pen.begin()
                    .rect(square)
                    .fill(&ground::margin_colour(pen).to_string())
                    .stroke(&pen.palette.muted.to_string(), 1.0);
            }
        }
    }
}
