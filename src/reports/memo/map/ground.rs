//! What lies under the wells and limits: backdrop, cells, boundaries, outlines and contours.

use super::Map;
use crate::plan::{Feature, Plan, Point, Rect, Viewport, contours, courses, water_mask};
use crate::reports::memo::phrases::capitalized;
use crate::reports::memo::svg::text_size;
use crate::reports::study::{Surface, Topic};
use crate::reports::wording::amount;

const AQUIFER: &str = r##"fill="#f6f4ee""##;
const EDGE: &str = r##"fill="none" stroke="#66707a" stroke-width="0.9" stroke-linecap="round""##;
const CELL_LINES: &str = r##"fill="none" stroke="#e3e0d6" stroke-width="0.5""##;
const DRY: &str = r##"fill="#c9a66b" fill-opacity="0.6""##;
const STREAM: &str = r##"fill="none" stroke="#35a7d6" stroke-width="2.6" stroke-linecap="round""##;
const BARRIER: &str = r##"fill="none" stroke="#5a3d22" stroke-width="2.4" stroke-linecap="square""##;
const OUTLINE: &str = r##"fill="none" stroke="#1a2129" stroke-width="1.1""##;
/// Each of so few outlines has its own dashes, and its name in the legend.
const DASHES: [&str; 4] = ["none", "7 3", "2 2.5", "9 3 2 3"];
/// Narrower cells than this, in the drawing's units, are not drawn one by one.
const LEAST_CELL: f64 = 7.0;

fn feature_colour(feature: Feature) -> &'static str {
    match feature {
        Feature::ConstantHead => "#8fb4dc",
        Feature::GeneralHead => "#bfa8dc",
        Feature::River => "#6fcbe0",
        Feature::Drain => "#9ccb86",
        Feature::ReturnFlow => "#d5dc7d",
        Feature::SpecifiedFlow => "#e3a9c4",
        Feature::FixedWell => "#7d8791",
    }
}

impl Map<'_> {
    pub(super) fn draw_ground(&mut self, surface: Option<(Topic, &Surface)>) {
        let plan = &self.study.plan.renewed(&self.study.project.flow, self.scene.level);
        let mask = water_mask(&self.study.project.flow, self.scene.level);
        match &self.study.project.site.backdrop {
            Some(backdrop) => {
                let [corner, right, _, below] = backdrop.corners().map(|at| self.sheet.of_world(at));
                self.ground.show_image([corner, right, below], 0.6);
            }
            None => {
                self.ground.lines(self.sheet.rings(plan.cover(|index| mask.at(index))), AQUIFER);
                self.draw_cell_lines(plan, &|index| mask.at(index));
            }
        }
        if let Some((Topic::Head, surface)) = surface {
            self.fill("Dry", plan.cover(|index| mask.at(index) && surface.values[index].is_nan()), DRY);
        }
        self.draw_boundaries(plan);
        let edge = if plan.rulings().count() > 1 { "Edges of the grids" } else { "Edge of the model" };
        self.stroke(edge, plan.outline(|index| mask.at(index)), EDGE);
        self.draw_outlines();
        if let Some((topic, surface)) = surface {
            self.draw_contours(topic, surface);
        }
    }

    fn fill(&mut self, words: &str, rings: Vec<Vec<Point>>, style: &str) {
        let rings = self.sheet.rings(rings);
        if !rings.is_empty() {
            self.legend.add_patch(words, style);
            self.ground.lines(rings, style);
        }
    }

    fn stroke(&mut self, words: &str, lines: Vec<Vec<Point>>, style: &str) {
        let sheet = self.sheet;
        let seen =
            lines.into_iter().flat_map(|line| sheet.stretches(line.into_iter().map(|at| sheet.of_plan(at))));
        let seen: Vec<_> = seen.collect();
        if !seen.is_empty() {
            self.legend.add_line(words, style);
            self.ground.lines(seen, style);
        }
    }

    fn draw_cell_lines(&mut self, plan: &Plan, is_active: &dyn Fn(usize) -> bool) {
        let (least, mut rings) = (LEAST_CELL / self.sheet.per_length(), Vec::new());
        plan.visit_within(self.sheet.visible().grown(plan.typical_side()), &mut |cell| {
            let size = plan.rect(cell).size();
            if size.x.min(size.y) >= least && is_active(plan.index(cell)) {
                rings.push(plan.ring(cell));
            }
        });
        self.ground.lines(self.sheet.rings(rings), CELL_LINES);
    }

    fn draw_boundaries(&mut self, plan: &Plan) {
        let (flow, level, period) = (&*self.study.project.flow, self.scene.level, self.scene.period);
        for feature in Feature::ALL {
            let colour = feature_colour(feature);
            let style = format!(r#"fill="{colour}" stroke="{colour}" stroke-width="0.6" opacity="0.75""#);
            self.fill(feature.label(), plan.cover_cells(&feature.cells(flow, level, period)), &style);
        }
        let reaches = courses(flow, plan, period).into_iter();
        self.stroke(
            "Stream",
            reaches.map(|course| vec![course.from, course.through, course.to]).collect(),
            STREAM,
        );
        let faces = level.grids(flow).flat_map(|(model, own, layer)| {
            let barriers =
                own.aquifer.barriers.iter().filter(move |barrier| barrier.between[0].layer == layer);
            barriers.map(move |barrier| {
                plan.face(barrier.between.map(|cell| crate::model::Cell { model, ..cell })).to_vec()
            })
        });
        self.stroke("Barrier", faces.collect(), BARRIER);
    }

    fn draw_outlines(&mut self) {
        let (outlines, sheet) = (&self.study.project.site.outlines, self.sheet);
        for (place, outline) in outlines.iter().enumerate() {
            let (name, dashes) = match outlines.len() <= DASHES.len() {
                true => (&*outline.name, DASHES[place]),
                false => ("Outlines", DASHES[0]),
            };
            let mut lines = Vec::new();
            for path in &outline.paths {
                let closing = path.first().filter(|_| outline.is_closed);
                match path[..] {
                    [only] if sheet.window.contains(sheet.of_world(only)) => {
                        lines.push(Rect::around(sheet.of_world(only), Point::new(3.0, 3.0)).ring());
                    }
                    _ => lines
                        .extend(sheet.stretches(path.iter().chain(closing).map(|&at| sheet.of_world(at)))),
                }
            }
            if !lines.is_empty() {
                let style = format!(r#"{OUTLINE} stroke-dasharray="{dashes}""#);
                self.legend.add_line(name, &style);
                self.ground.lines(lines, &style);
            }
        }
    }

    fn draw_contours(&mut self, topic: Topic, Surface { plan, values }: &Surface) {
        let (sheet, mut seen) = (self.sheet, Vec::new());
        plan.visit_within(sheet.visible(), &mut |cell| {
            if sheet.window.contains(sheet.of_plan(plan.centre(cell))) {
                seen.push(values[plan.index(cell)]);
            }
        });
        let ticks = Surface::levels(seen.into_iter());
        let colour = if topic == Topic::Head { "#2563a8" } else { "#8a3f8f" };
        let style = format!(r#"fill="none" stroke="{colour}" stroke-width="0.7""#);
        let lettering = format!(r##"fill="{colour}" font-size="9" text-anchor="middle""##);
        let unit = self.study.project.flow.grid.length_unit.symbol();
        let words = match &ticks[..] {
            [] => return,
            [first, second, ..] => format!("every {}", amount(second.value - first.value, unit)),
            [_] => unit.into(),
        };
        self.legend.add_line(&format!("{}, {words}", capitalized(topic.word())), &style);
        let page = Viewport { origin: Point::default(), scale: 1.0, size: sheet.window.max };
        let levels: Vec<f64> = ticks.iter().map(|tick| tick.value).collect();
        for (contour, tick) in contours(plan, values, &levels).into_iter().zip(&ticks) {
            let lines = contour
                .lines
                .into_iter()
                .flat_map(|line| sheet.stretches(line.into_iter().map(|at| sheet.of_plan(at))));
            let lines: Vec<_> = lines.collect();
            for line in &lines {
                for place in self.room.along(line, page, text_size(&tick.label) * 0.9) {
                    self.labels.haloed_text(place.at, place.angle, &tick.label, &lettering);
                }
            }
            self.ground.lines(lines, &style);
        }
    }
}
