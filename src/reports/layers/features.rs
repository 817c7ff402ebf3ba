//! The shapes and attributes of wells, limits and contours.

use geo::{Coord, Geometry, LineString, MapCoords, MultiLineString, MultiPoint, Simplify};
use serde_json::{Value, json};

use crate::formats::gis::Record;
use crate::model::Direction;
use crate::plan::{Point, contours};
use crate::reports::Study;
use crate::reports::study::{Ground, PlacedLimit, PlacedWell, Surface, Topic};
use crate::reports::wording::{self, Unit};

/// A contour may stray from its points by this share of the narrowest cell.
const TOLERANCE: f64 = 0.005;

/// Each layer's name and records.
pub fn layers(study: &Study) -> [(&'static str, Vec<Record>); 3] {
    let wells = study.wells.iter().map(|placed| well(study, placed));
    let limits = study.limits.iter().filter_map(|placed| limit(study, placed));
    let contours = [Topic::Head, Topic::Drawdown].into_iter().flat_map(|topic| contour_lines(study, topic));
    [("wells", wells.collect()), ("limits", limits.collect()), ("contours", contours.collect())]
}

/// `shape` is in the plan's coordinates. Attributes without a value are left out.
fn record(study: &Study, shape: impl Into<Geometry>, attributes: Value) -> Record {
    let frame = study.project.flow.grid.frame();
    let mut attributes = attributes.as_object().cloned().unwrap_or_default();
    attributes.retain(|_, value| !value.is_null());
    // A layer may be looked at far from the memo, which says how much to make of it.
    attributes.insert("verdict".into(), wording::status(study.solution.status).into());
    attributes.extend(study.label.map(|label| ("plan".into(), label.into())));
    (shape.into().map_coords(|at| frame.to_world(at.into()).into()), attributes)
}

fn coord(Point { x, y }: Point) -> Coord {
    Coord { x, y }
}

/// From 1, parted by spaces, as in the tables.
fn counted(places: impl Iterator<Item = usize>) -> String {
    let places: std::collections::BTreeSet<usize> = places.collect();
    places.into_iter().map(|place| (place + 1).to_string()).collect::<Vec<_>>().join(" ")
}

fn well(study: &Study, well: &PlacedWell) -> Record {
    let unit = Unit::rate(study.project);
    let planned = |value: f64| study.has_plan().then_some(value);
    let mut attributes = json!({
        "feature": "well",
        "name": well.name,
        "kind": if well.direction == Direction::Withdrawal { "withdrawal" } else { "injection" },
        "rate": planned(unit.shown(well.highest_rate)),
        "maximum": well.maximums().map(|(_, greatest)| unit.shown(greatest)),
        "unit": unit.symbol,
        "layers": counted(well.layers.iter().copied()),
    });
    let digits = well.rates.len().to_string().len();
    for (period, &rate) in well.rates.iter().enumerate().filter(|_| well.rates.len() > 1) {
        attributes[format!("rate_{:0digits$}", period + 1)] = planned(unit.shown(rate)).into();
    }
    match well.sites[..] {
        [(only, _)] => record(study, geo::Point(coord(only)), attributes),
        _ => record(study, well.sites.iter().map(|site| coord(site.0)).collect::<MultiPoint>(), attributes),
    }
}

fn limit(study: &Study, placed: &PlacedLimit) -> Option<Record> {
    let (limit, unit) = (placed.limit, Unit::of(study.project, placed.item));
    let (price, priced) =
        (Unit::objective(study.project).per(&unit), placed.result.filter(|_| study.has_prices()));
    let attributes = json!({
        "feature": "limit",
        "name": limit.name,
        "kind": limit.measure.label(),
        "relation": limit.relation.words(),
        "bound": unit.shown(limit.bound),
        "value": placed.result.and_then(|result| result.simulated).map(|value| unit.shown(value)),
        "unit": unit.symbol,
        "state": placed.standing.word(),
        "price": priced.map(|result| price.shown(result.shadow_price)),
        "price_unit": priced.map(|_| &price.symbol),
        "layers": counted(placed.cells.iter().map(|cell| cell.layer)),
        "period": limit.period + 1,
    });
    Some(match placed.ground(&study.plan)? {
        Ground::Point(at) => record(study, geo::Point(coord(at)), attributes),
        Ground::Pair(ends) => record(study, LineString::new(ends.map(coord).into()), attributes),
        Ground::Area(shape) => record(study, shape, attributes),
    })
}

/// One for each level.
fn contour_lines(study: &Study, topic: Topic) -> Vec<Record> {
    let scene = study.telling_scene();
    let Some(Surface { plan, values }) = study.surface(topic, scene) else { return Vec::new() };
    let levels: Vec<f64> = Surface::levels(values.iter().copied()).iter().map(|tick| tick.value).collect();
    let traced = contours(&plan, &values, &levels).into_iter().filter(|contour| !contour.lines.is_empty());
    let records = traced.map(|contour| {
        let lines = contour.lines.into_iter().map(|line| line.into_iter().map(coord).collect::<LineString>());
        let attributes = json!({
            "feature": "contour",
            "kind": topic.word(),
            // Without the digits that counting in steps adds.
            "value": format!("{:.11e}", contour.level).parse::<f64>().ok(),
            "unit": wording::length_unit(&study.project.flow),
            "state": study.simulation.is_none().then(|| study.reference_words()),
            "layers": counted([scene.level.layer].into_iter()),
            "period": scene.period + 1,
        });
        record(study, lines.collect::<MultiLineString>().simplify(TOLERANCE * plan.narrowest()), attributes)
    });
    records.collect()
}
