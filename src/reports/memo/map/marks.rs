//! The wells and limits on a map. Shape tells them apart as well as colour does.

use std::collections::{BTreeMap, BTreeSet};

use geo::{InteriorPoint, MultiPolygon};

use super::Map;
use super::sheet::Sheet;
use crate::model::{Cell, Direction};
use crate::plan::{Point, Rect, site};
use crate::reports::memo::phrases::capitalized;
use crate::reports::memo::svg::{BOLD, CENTRED, Svg, fitted, text_size};
use crate::reports::study::{Ground, PlacedLimit, PlacedWell, Standing, outline};
use crate::reports::ticks::round_step;
use crate::reports::wording::{Unit, amount, number_to};

const INSET: &str = r##"fill="none" stroke="#1a2129" stroke-width="0.8" stroke-dasharray="4 2""##;
const IDLE: &str = r##"fill="#fff" stroke="#46505a" stroke-width="0.9""##;
const IDLE_RADIUS: f64 = 2.4;
/// More limits of one standing than this are drawn as the ground that they cover.
const MOST_SYMBOLS: usize = 250;
const MOST_NAMES: usize = 24;
const WIDEST_NAME: f64 = 120.0;
/// Bold letters are up to so much wider than plain ones.
const BOLD_WIDTH: f64 = 1.12;

/// The name of a symbol, which is written once all symbols have their room.
struct Tag {
    symbol: Rect,
    text: String,
    style: String,
}

fn colour(standing: Standing) -> &'static str {
    match standing {
        Standing::Unchecked | Standing::Slack => "#5c6670",
        Standing::Binding => "#b85c00",
        Standing::Broken | Standing::InConflict => "#c01818",
    }
}

fn words(standing: Standing, noun: &str) -> String {
    match standing {
        Standing::Unchecked => capitalized(noun),
        Standing::Slack => format!("{} with room", capitalized(noun)),
        Standing::InConflict => format!("{} in conflict", capitalized(noun)),
        _ => format!("{} {noun}", capitalized(standing.word())),
    }
}

fn draw_well(svg: &mut Svg, at: Point, direction: Direction, radius: f64) {
    match direction {
        Direction::Withdrawal => {
            svg.circle(at, radius, r##"fill="#17466e" stroke="#fff" stroke-width="0.8""##)
        }
        // As large in area as the circle.
        Direction::Injection => {
            svg.rect(
                Rect::around(at, Point::new(1.77, 1.77) * radius),
                r##"fill="#1c8a5a" stroke="#fff" stroke-width="0.8""##,
            );
        }
    }
}

/// A hollow diamond, a full one, or a cross.
fn draw_limit(svg: &mut Svg, at: Point, standing: Standing, size: f64) {
    let colour = colour(standing);
    let around = |offsets: &[(f64, f64)], size: f64| {
        Vec::from_iter(offsets.iter().map(|&(x, y)| at + Point::new(x, y) * size))
    };
    let diamond = [(0.0, -1.0), (1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)];
    match standing {
        Standing::Unchecked | Standing::Slack => {
            svg.lines([around(&diamond, 0.75 * size)], &format!(r##"fill="#fff" stroke="{colour}""##));
        }
        Standing::Binding => {
            svg.lines([around(&diamond, 1.1 * size)], r##"fill="#e07b00" stroke="#fff" stroke-width="0.7""##)
        }
        Standing::Broken | Standing::InConflict => {
            let strokes =
                [[(-0.8, -0.8), (0.8, 0.8)], [(-0.8, 0.8), (0.8, -0.8)]].map(|ends| around(&ends, size));
            svg.lines(strokes, &format!(r#"stroke="{colour}" stroke-width="2.2""#));
        }
    }
}

/// From the higher head to the lower: thin, thick, or thick and dashed.
fn draw_arrow(svg: &mut Svg, [from, to]: [Point; 2], standing: Standing) {
    let along = (to - from) * (1.0 / (to - from).length());
    let (middle, half) = (from.towards(to, 0.5), ((to - from).length() / 2.0).max(4.0));
    let (tip, across) = (middle + along * half, Point::new(-along.y, along.x) * 2.6);
    let stroke = format!(
        r#"fill="none" stroke="{}" stroke-width="{}""#,
        colour(standing),
        if standing >= Standing::Binding { 1.9 } else { 0.8 }
    );
    let dashes = if standing > Standing::Binding { "2 1.5" } else { "none" };
    svg.lines([[middle - along * half, tip]], &format!(r#"{stroke} stroke-dasharray="{dashes}""#));
    svg.lines([[tip - along * 4.0 + across, tip, tip - along * 4.0 - across]], &stroke);
}

fn area_style(standing: Standing) -> String {
    let (width, dashes) = match standing {
        Standing::Unchecked | Standing::Slack => (0.9, "none"),
        Standing::Binding => (1.9, "none"),
        Standing::Broken | Standing::InConflict => (1.9, "5 2.5"),
    };
    let colour = colour(standing);
    format!(
        r#"fill="{colour}" fill-opacity="0.16" fill-rule="evenodd" stroke="{colour}" stroke-width="{width}" stroke-dasharray="{dashes}""#
    )
}

impl Map<'_> {
    /// Limits are named only if `names_limits`. Nothing inside `inset` is named, for its own map does that.
    pub(super) fn draw_marks(&mut self, names_limits: bool, inset: Option<Sheet>) {
        let (mut wells, mut discs) = (Svg::default(), Vec::new());
        let mut tags = self.draw_wells(&mut wells, &mut discs, inset.is_some());
        let limits = self.draw_limits(&discs, inset.is_some());
        self.symbols.add(&wells);
        tags.extend(limits.into_iter().filter(|_| names_limits));
        if let Some(inset) = inset {
            let corners =
                inset.window.ring().into_iter().map(|corner| self.sheet.of_world(inset.to_world(corner)));
            self.symbols.lines([Vec::from_iter(corners)], INSET);
            self.legend.add_patch("Area of figure 1", INSET);
            return;
        }
        for Tag { symbol, text, style } in tags {
            // Outward if it can be, which keeps it off the ground that the wells stand around.
            let size = text_size(&text) * BOLD_WIDTH;
            let left =
                Rect::around(symbol.centre() - Point::new((size.x + symbol.size().x) / 2.0 + 1.0, 0.0), size);
            let is_west = symbol.centre().x < self.sheet.window.centre().x - 1.0;
            let outward =
                (is_west && self.room.is_free(left)).then_some(left).inspect(|&left| self.room.take(left));
            let beside = || [1.0, 6.0].into_iter().find_map(|gap| self.room.beside(symbol.grown(gap), size));
            if let Some(place) = outward.or_else(beside) {
                self.labels.haloed_text(place.centre(), 0.0, &text, &format!("{CENTRED} {style}"));
            }
        }
    }

    fn take_room(&mut self, at: Point, radius: f64) -> Rect {
        let symbol = Rect::around(at, Point::new(2.0, 2.0) * radius);
        self.room.take(symbol);
        symbol
    }

    /// Adds the centre and radius of each symbol to `discs`.
    fn draw_wells(&mut self, svg: &mut Svg, discs: &mut Vec<(Point, f64)>, is_far: bool) -> Vec<Tag> {
        let (study, project) = (self.study, self.study.project);
        let mut wells: Vec<&PlacedWell> = study.wells.iter().collect();
        wells.sort_by(|a, b| b.highest_rate.total_cmp(&a.highest_rate));
        let used = wells.iter().filter(|well| well.is_used()).count();
        let shown = |rate| Unit::rate(project).shown(rate);
        let highest = wells.first().map_or(0.0, |well| shown(well.highest_rate));
        let largest = if used > 2 * MOST_NAMES {
            4.5
        } else if is_far {
            6.0
        } else {
            10.0
        };
        let radius = |rate: f64| (largest * (rate / highest).sqrt()).max(1.8);

        for direction in [Direction::Withdrawal, Direction::Injection] {
            if !wells[..used].iter().any(|well| well.direction == direction) {
                continue;
            }
            let verb = if direction == Direction::Withdrawal { "Withdraws" } else { "Injects" };
            let step = round_step(highest, 2);
            for rate in [step, round_step(step, 5)] {
                let draw = |svg: &mut Svg| draw_well(svg, Point::default(), direction, radius(rate));
                self.legend.add(
                    &format!("{verb} {}", amount(rate, &Unit::rate(project).symbol)),
                    2.0 * radius(rate),
                    draw,
                );
            }
        }
        let mut tags = Vec::new();
        for (rank, well) in wells.iter().enumerate() {
            for &(centre, share) in &well.sites {
                let (at, rate) = (self.sheet.of_plan(centre), shown(well.highest_rate * share));
                let name = fitted(&well.name, WIDEST_NAME);
                let (radius, text, style) = if well.is_used() {
                    draw_well(svg, at, well.direction, radius(rate));
                    let text =
                        if used <= MOST_NAMES / 2 { format!("{name}: {}", number_to(rate, 3)) } else { name };
                    (radius(rate), text, BOLD)
                } else {
                    svg.circle(at, IDLE_RADIUS, IDLE);
                    let words = if study.has_plan() { "Well not used" } else { "Candidate well" };
                    self.legend.add(words, 0.0, |svg| svg.circle(Point::default(), IDLE_RADIUS, IDLE));
                    (IDLE_RADIUS, name, r##"fill="#46505a""##)
                };
                discs.push((at, radius));
                let symbol = self.take_room(at, radius);
                if rank < MOST_NAMES && (well.is_used() || wells.len() <= MOST_NAMES) {
                    tags.push(Tag { symbol, text, style: style.into() });
                }
            }
        }
        tags
    }

    fn draw_limits(&mut self, wells: &[(Point, f64)], is_far: bool) -> Vec<Tag> {
        let (study, mut tags) = (self.study, Vec::new());
        // The most telling of the limits on the same ground stands for them all.
        let mut grounds = BTreeMap::<(bool, Vec<Cell>), &PlacedLimit>::new();
        for placed in &study.limits {
            let key = (!placed.is_area(), placed.cells.iter().copied().map(site).collect());
            let kept = grounds.entry(key).or_insert(placed);
            *kept = if placed.standing > kept.standing { placed } else { kept };
        }
        let mut limits: Vec<_> = grounds.into_values().collect();
        limits.sort_by_key(|placed| (!placed.is_area(), placed.standing));
        let size = if is_far { 2.6 } else { 4.2 };
        for like in limits.chunk_by(|a, b| (a.is_area(), a.standing) == (b.is_area(), b.standing)) {
            let standing = like[0].standing;
            if like.len() > MOST_SYMBOLS {
                let cells: Vec<Cell> = like.iter().flat_map(|placed| &placed.cells).copied().collect();
                self.draw_area(&outline(&study.plan, &cells), standing, "limits");
                continue;
            }
            for placed in like {
                let symbol = match placed.ground(&study.plan) {
                    None => continue,
                    Some(Ground::Area(shape)) => {
                        let inside = self.draw_area(&shape, standing, "area");
                        if !is_far {
                            self.draw_tight_cells(placed);
                        }
                        inside
                    }
                    Some(Ground::Pair(ends)) => {
                        let ends = ends.map(|end| self.sheet.of_plan(end));
                        draw_arrow(&mut self.symbols, ends, standing);
                        let sample = [-8.0, 8.0].map(|x| Point::new(x, 0.0));
                        self.legend
                            .add(&words(standing, "gradient"), 0.0, |svg| draw_arrow(svg, sample, standing));
                        self.take_room(ends[0].towards(ends[1], 0.5), size)
                    }
                    Some(Ground::Point(centre)) => {
                        // One in a well's cell stands at the well's shoulder.
                        let at = self.sheet.of_plan(centre);
                        let well = wells.iter().find(|well| well.0 == at);
                        let at =
                            at + Point::new(1.0, -1.0) * well.map_or(0.0, |well| 0.7 * well.1 + 0.6 * size);
                        draw_limit(&mut self.symbols, at, standing, size);
                        self.legend.add(&words(standing, "limit"), 0.0, |svg| {
                            draw_limit(svg, Point::default(), standing, 4.2)
                        });
                        self.take_room(at, size)
                    }
                };
                if like.len() <= MOST_NAMES && (standing >= Standing::Binding || placed.is_area()) {
                    let style = format!(r#"fill="{}""#, colour(standing));
                    tags.push(Tag { symbol, text: fitted(&placed.limit.name, WIDEST_NAME), style });
                }
            }
        }
        tags.reverse();
        tags
    }

    fn draw_tight_cells(&mut self, PlacedLimit { tight_cells, standing, .. }: &PlacedLimit) {
        let (plan, is_binding) = (&self.study.plan, *standing == Standing::Binding);
        let (words, opacity) =
            if is_binding { ("Cell where it binds", 0.7) } else { ("Cell where it is broken", 0.3) };
        let sites: BTreeSet<Cell> = tight_cells.iter().copied().map(site).collect();
        let rings = self.sheet.rings(plan.cover_cells(&Vec::from_iter(sites)));
        if !rings.is_empty() {
            let style = format!(r#"fill="{0}" stroke="{0}" opacity="{opacity}""#, colour(*standing));
            self.legend.add(words, 0.0, |svg| svg.rect(Rect::new(-4.0, -4.0, 4.0, 4.0), &style));
            self.symbols.lines(rings, &style);
        }
    }

    /// Gives the place that its name should stand by.
    fn draw_area(&mut self, shape: &MultiPolygon, standing: Standing, noun: &str) -> Rect {
        let rings =
            shape.iter().flat_map(|polygon| [polygon.exterior()].into_iter().chain(polygon.interiors()));
        let rings = rings.map(|ring| ring.coords().map(|at| Point::new(at.x, at.y)).collect()).collect();
        let style = area_style(standing);
        self.symbols.lines(self.sheet.rings(rings), &style);
        self.legend.add_patch(&words(standing, noun), &style);
        let inside = shape.interior_point().map_or_else(Point::default, |at| Point::new(at.x(), at.y()));
        Rect::holding([self.sheet.of_plan(inside)])
    }
}
