//! The whole picture, from the ground up.

use leptos::prelude::*;
use workbench::plot::ticks::{multiples, round_step};
use workbench::plot::{Edges, Marker, Point, Rect, Room, place_names};

use super::pen::Pen;
use super::scene::Scene;
use super::symbols::{FAINT, INK, PAPER, Symbol};
use super::{chances, ground, legend, site, waters};

pub fn draw(pen: &Pen, scene: Scene) {
    let (view, plan, markers) = (scene.view.get(), scene.plan.read(), scene.markers.read());
    let cell_size = scene.cell_size();
    let place = |marker| Placed {
        marker,
        ends: Marker::ends(marker, &plan, view),
        radius: Marker::radius(marker, cell_size),
        chance: chances::of_marker(scene, marker),
    };
    let placed: Vec<Placed> =
        markers.iter().map(place).filter(|placed| placed.extent().overlaps(view.screen())).collect();
    let mut room = Room::new(view.screen());
    placed.iter().for_each(|placed| room.take(placed.extent()));

    ground::colours(pen, scene);
    site::backdrop(pen, scene);
    ground::grid_lines(pen, scene);
    ground::contours(pen, scene);
    let signed = waters::boundaries(pen, scene);
    waters::streams(pen, scene, &mut room);
    site::outlines(pen, scene);
    super::areas::draw(pen, scene);
    chances::draw_cells(pen, scene);
    ground::transect(pen, scene);
    for placed in &placed {
        if let Some(chance) = placed.chance {
            chances::dial(pen, placed.extent().centre(), placed.radius + chances::RIM, chance);
            chances::label(pen, &mut room, placed.extent(), chance);
        }
    }
    let names = if scene.show_names.get() { names(pen, &placed, &mut room) } else { Vec::new() };
    room.narrow(view.rect_to_screen(plan.bounds()));
    signed.into_iter().for_each(|cell| room.take(cell));
    ground::contour_labels(pen, scene, &mut room);
    ground::flow_arrows(pen, scene, &room);
    rulers(pen, scene);
    names.iter().for_each(|name| name.draw(pen));
    let faded = scene.results.outdated.get();
    for Placed { marker, ends, radius, .. } in placed {
        pen.context.set_global_alpha(if marker.elsewhere && !marker.in_conflict { FAINT } else { 1.0 });
        Symbol::of(marker, faded).draw(pen, ends, radius);
    }
    pen.context.set_global_alpha(1.0);
    site::north_arrow(pen, scene);
    legend::draw(pen, scene);
}

struct Placed<'a> {
    marker: &'a Marker,
    ends: [Point; 2],
    radius: f64,
    chance: Option<f64>,
}

impl Placed<'_> {
    fn extent(&self) -> Rect {
        let ([from, to], rim) = (self.ends, self.chance.map_or(0.0, |_| chances::RIM));
        Rect::new(from.x.min(to.x), from.y.min(to.y), from.x.max(to.x), from.y.max(to.y))
            .grown(self.radius + rim)
    }
}

/// A marker's name and rate, tied to it by a short line.
struct Name {
    place: Rect,
    symbol: Point,
    name: String,
    value: String,
}

impl Name {
    fn draw(&self, pen: &Pen) {
        let (Rect { min, max }, inner) = (self.place, self.place.grown(-0.35 * pen.em()));
        let tie = Point::new(
            self.symbol.x.clamp(min.x + 2.0, max.x - 2.0),
            self.symbol.y.clamp(min.y + 2.0, max.y - 2.0),
        );
        let reach = (tie - self.symbol).length();
        pen.begin().line([self.symbol.towards(tie, 4.0 / reach), tie]).stroke(PAPER, 1.25);
        pen.begin().rounded(self.place, 4.0).fill("#fffffff0");
        let y = inner.centre().y + 0.5;
        pen.font(1.0, 700, "left").text(&self.name, Point::new(inner.min.x, y), INK);
        pen.font(1.0, 400, "right").text(&self.value, Point::new(inner.max.x, y), INK);
    }
}

/// The names that find room.
fn names(pen: &Pen, placed: &[Placed], room: &mut Room) -> Vec<Name> {
    let texts = |marker: &Marker| {
        let rate = marker.rate_text().filter(|_| marker.value != Some(0.0));
        (
            marker.name.chars().take(24).collect::<String>(),
            rate.map(|rate| format!(" {rate}")).unwrap_or_default(),
        )
    };
    let size = |marker: &Marker| {
        let (name, value) = texts(marker);
        let width = pen.font(1.0, 700, "left").width(&name) + pen.font(1.0, 400, "left").width(&value);
        Point::new(width + 0.7 * pen.em(), 1.35 * pen.em())
    };
    let symbols: Vec<_> = placed.iter().map(|placed| (placed.marker, placed.extent())).collect();
    let named = |(index, place): (usize, Rect)| {
        let (marker, extent) = symbols[index];
        let (name, value) = texts(marker);
        Name { place, symbol: extent.centre(), name, value }
    };
    place_names(&symbols, room, size).into_iter().map(named).collect()
}

/// Row and column numbers along the grid's edges, or along the screen's once those are out of sight.
fn rulers(pen: &Pen, scene: Scene) {
    let (view, plan, em) = (scene.view.get(), scene.plan.read(), pen.em());
    let Some(grid) = plan.rulings().next() else { return };
    let (seen, colour, halo) =
        (view.visible(), pen.palette.muted.to_string(), ground::margin_colour(pen).to_string());
    let numbers = |edges: &Edges, from: f64, to: f64, origin: f64, gap: f64| {
        let cells = edges.between(from, to);
        let pixels = (edges.edge(cells.end) - edges.edge(cells.start)) * view.scale;
        let step = round_step(cells.len() as f64, (pixels / gap) as usize).max(1.0);
        let mut last = 1.2 * em - gap * 0.7;
        let mut found = Vec::new();
        for number in multiples(cells.start as f64 + 1.0, cells.end as f64, step) {
            let at = origin + edges.centre(number.value as usize - 1) * view.scale;
            if at - last >= gap * 0.7 {
                found.push((number.value.to_string(), at));
                last = at;
            }
        }
        found
    };
    pen.font(0.85, 500, "center");
    for (text, x) in numbers(&grid.columns, seen.min.x, seen.max.x, view.origin.x, 2.6 * em) {
        pen.haloed(&text, Point::new(x, (view.origin.y - 0.7 * em).max(0.8 * em)), &colour, &halo);
    }
    pen.font(0.85, 500, "right");
    for (text, y) in numbers(&grid.rows, seen.min.y, seen.max.y, view.origin.y, 2.2 * em) {
        pen.haloed(&text, Point::new((view.origin.x - 0.4 * em).max(2.2 * em), y), &colour, &halo);
    }
}
