//! The memo's maps: north up, in the site's own coordinates, with all that a map on paper needs.

mod ground;
mod legend;
mod marks;
mod sheet;

use super::phrases::capitalized;
use super::svg::{self, Svg};
use crate::plan::{Point, Rect, Room, site};
use crate::reports::Study;
use crate::reports::study::{Scene, Topic};
use legend::Legend;
use sheet::Sheet;

/// Wells and limits that fill less of the model's width and height than this get a closer map.
const CLOSE_SHARE: f64 = 0.7;

pub struct Figure {
    pub drawing: Svg,
    pub caption: String,
}

/// A map while it is drawn.
struct Map<'a> {
    study: &'a Study<'a>,
    scene: Scene,
    sheet: Sheet,
    legend: Legend,
    room: Room,
    /// From the bottom up.
    ground: Svg,
    symbols: Svg,
    labels: Svg,
}

/// One of the wells and limits, over what most limits bound; and one of the whole model, if it adds anything.
pub fn figures(study: &Study) -> [Option<Figure>; 2] {
    let (scene, frame) = (study.telling_scene(), study.project.flow.grid.frame());
    let whole = Sheet::showing(frame, study.plan.bounds().ring(), 0.03);
    let close = Sheet::showing(frame, places_of_interest(study), 0.1).within(&whole, CLOSE_SHARE);
    let has_drawdown = study.reference.is_some()
        && study.simulation.is_some()
        && study.wells.iter().any(|well| well.is_used());
    let drawdowns = study.limits.iter().filter(|placed| placed.limit.measure.label() == "drawdown").count();
    let topics = match has_drawdown {
        true if 2 * drawdowns > study.limits.len() => [Topic::Drawdown, Topic::Head],
        true => [Topic::Head, Topic::Drawdown],
        false => [Topic::Head; 2],
    };
    [
        Some(draw(study, scene, topics[0], close.unwrap_or(whole), 1, None)),
        (has_drawdown || close.is_some()).then(|| draw(study, scene, topics[1], whole, 2, close)),
    ]
}

/// The cells of wells and limits, with some ground around each.
fn places_of_interest(study: &Study) -> Vec<Point> {
    let plan = &study.plan;
    let wells = study.wells.iter().flat_map(|well| well.variables[0].sites());
    let cells = wells.chain(study.limits.iter().flat_map(|placed| placed.cells.iter().copied()));
    let around = |cell| Rect::around(plan.centre(site(cell)), plan.rect(cell).size() * 3.0).ring();
    let places: Vec<Point> = cells.flat_map(around).collect();
    if places.is_empty() { plan.bounds().ring() } else { places }
}

fn draw(
    study: &Study,
    scene: Scene,
    topic: Topic,
    sheet: Sheet,
    number: usize,
    inset: Option<Sheet>,
) -> Figure {
    let flow = &study.project.flow;
    let mut map = Map {
        study,
        scene,
        sheet,
        legend: Legend::default(),
        room: Room::new(sheet.window.grown(-2.0)),
        ground: Svg::default(),
        symbols: Svg::default(),
        labels: Svg::default(),
    };
    let surface = study.surface(topic, scene);
    map.draw_marks(number == 1, inset);
    map.draw_ground(surface.as_ref().map(|surface| (topic, surface)));

    let layer = if flow.layers() > 1 { format!(" in {}", scene.level.words(flow)) } else { String::new() };
    let when =
        (flow.periods.len() > 1).then(|| format!(", at the end of {}", study.period_name(scene.period)));
    let state = match study.simulation {
        _ if study.solution.variables.is_empty() && study.has_plan() => String::new(),
        Some(_) if study.has_prices() => " under the plan".into(),
        Some(_) => " at these rates".into(),
        None => format!(" {}", study.reference_words()),
    };
    let subject = match surface {
        Some(_) => format!("{}{layer}{state}{}", capitalized(topic.word()), when.unwrap_or_default()),
        None => "Wells and limits".into(),
    };
    let title = format!("Figure {number}. {subject}");

    let mut drawing = Svg::default();
    if let (Some(backdrop), 1) = (&study.project.site.backdrop, number) {
        drawing.define_image(&backdrop.media_type, &backdrop.bytes);
    }
    drawing.text(Point::new(0.0, 8.0), &title, r#"font-weight="bold" font-size="12""#);
    let Map { mut ground, symbols, labels, legend, .. } = map;
    ground.add(&symbols);
    ground.add(&labels);
    drawing.add_within(sheet.window, &ground);
    sheet.draw_frame(&mut drawing, study.project);
    let beside = sheet.window.max.x + 14.0;
    let below = sheet.draw_north_and_scale(&mut drawing, study.project, beside);
    let bottom = legend.draw(&mut drawing, Point::new(beside, below), svg::WIDTH - beside);
    Figure {
        drawing: drawing.framed(bottom.max(sheet.window.max.y + sheet::MARGIN), &title),
        caption: caption(study, surface.map(|_| topic)),
    }
}

fn caption(study: &Study, topic: Option<Topic>) -> String {
    let flow = &study.project.flow;
    let every = match (flow.layers() > 1, flow.periods.len() > 1) {
        _ if study.wells.is_empty() && study.limits.is_empty() => None,
        (true, true) => Some("layer and period"),
        (true, false) => Some("layer"),
        (false, true) => Some("period"),
        (false, false) => None,
    };
    let sentences = [
        (topic == Some(Topic::Drawdown)).then(|| {
            format!("Drawdown is the fall from the heads {}; a rise is negative.", study.reference_words())
        }),
        every.map(|every| format!("The wells and limits of every {every} are shown.")),
        study
            .wells
            .iter()
            .any(|well| well.is_varied())
            .then(|| "Each well is shown at its highest rate.".into()),
        Some(match &flow.grid.placement {
            None => {
                "The grid has not been placed on the earth: coordinates are its own, and north is assumed."
                    .into()
            }
            Some(placement) => match &placement.crs {
                Some(crs) => format!("Coordinates: {}.", crs.name),
                None => "No coordinate system is named.".into(),
            },
        }),
    ];
    sentences.into_iter().flatten().collect::<Vec<_>>().join(" ")
}
