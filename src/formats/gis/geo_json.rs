//! GeoJSON, as RFC 7946 has it, and with the `crs` member of its first version.

use std::collections::BTreeSet;

use geojson::{FeatureCollection, Geometry, GeometryValue, JsonObject, JsonValue, Position};
use serde::Deserialize;

use super::layer::Gathering;
use super::reprojection::could_be_degrees;
use super::side_files::usable;
use super::{Features, MAX_BYTES, Shape, metres_per_unit, parse_crs, wgs_84};
use crate::formats::text::decode;

pub(super) fn is_likely(bytes: &[u8]) -> bool {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(4096)]);
    ["\"FeatureCollection\"", "\"Feature\"", "\"coordinates\""].iter().any(|word| start.contains(word))
}

#[derive(Deserialize)]
struct Head {
    #[serde(rename = "type")]
    kind: String,
    crs: Option<JsonValue>,
}

pub(super) fn read(bytes: &[u8], name: &str) -> Result<Features, String> {
    if bytes.len() > MAX_BYTES {
        return Err(format!("GeoJSON may be at most {} MB: clip it to the site in a GIS", MAX_BYTES >> 20));
    }
    let (head, features) = parse(&decode(bytes)).map_err(|error| format!("it is not GeoJSON: {error}"))?;
    let properties = features.iter().filter_map(|feature| feature.properties.as_ref());
    let fields: BTreeSet<&String> = properties.flat_map(JsonObject::keys).collect();
    let mut gathering = Gathering::new(name, fields.iter().copied().cloned().collect());
    for feature in &features {
        let values =
            || fields.iter().map(|field| feature.property(field).map(as_text).unwrap_or_default()).collect();
        let shapes = feature.geometry.as_ref().map(shapes_of).unwrap_or_default();
        if shapes.is_empty() {
            gathering.add(None, values)?;
        }
        shapes.into_iter().try_for_each(|shape| gathering.add(Some(shape), values))?;
    }
    let mut layer = gathering.finish()?;
    layer.crs = match head.crs.as_ref().map(|crs| &crs["properties"]) {
        Some(stated) => {
            usable(parse_crs(&as_text(stated.get("name").unwrap_or(&stated["code"]))), &mut layer.notes)
        }
        None => Some(wgs_84()),
    };
    let is_in_degrees = layer.crs.as_ref().is_some_and(|crs| metres_per_unit(crs).is_none());
    if is_in_degrees
        && !layer.features.iter().flat_map(|feature| feature.shape.vertices()).all(could_be_degrees)
    {
        layer.crs = None;
        layer
            .notes
            .push("GeoJSON should hold longitudes and latitudes, and these coordinates cannot be.".into());
    }
    Ok(layer)
}

fn parse(text: &str) -> serde_json::Result<(Head, Vec<geojson::Feature>)> {
    let head: Head = serde_json::from_str(text)?;
    let features = match head.kind.as_str() {
        "FeatureCollection" => serde_json::from_str::<FeatureCollection>(text)?.features,
        "Feature" => vec![serde_json::from_str(text)?],
        _ => vec![serde_json::from_str::<Geometry>(text)?.into()],
    };
    Ok((head, features))
}

fn as_text(value: &JsonValue) -> String {
    match value {
        JsonValue::Null => String::new(),
        JsonValue::String(text) => text.trim().into(),
        other => other.to_string(),
    }
}

fn shapes_of(geometry: &Geometry) -> Vec<Shape> {
    let path = |positions: &[Position]| -> Vec<[f64; 2]> {
        positions.iter().filter_map(|position| position.as_slice().first_chunk().copied()).collect()
    };
    let paths = |lines: &[Vec<Position>]| -> Vec<_> { lines.iter().map(|line| path(line)).collect() };
    vec![match &geometry.value {
        GeometryValue::Point { coordinates } => Shape::Points(path(std::slice::from_ref(coordinates))),
        GeometryValue::MultiPoint { coordinates } => Shape::Points(path(coordinates)),
        GeometryValue::LineString { coordinates } => Shape::Lines(vec![path(coordinates)]),
        GeometryValue::MultiLineString { coordinates } => Shape::Lines(paths(coordinates)),
        GeometryValue::Polygon { coordinates } => Shape::Area(paths(coordinates)),
        GeometryValue::MultiPolygon { coordinates } => {
            Shape::Area(coordinates.iter().flat_map(|rings| paths(rings)).collect())
        }
        GeometryValue::GeometryCollection { geometries } => {
            return geometries.iter().flat_map(shapes_of).collect();
        }
    }]
}
