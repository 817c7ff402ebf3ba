//! Writes GeoJSON (RFC 7946).

use geo::orient::Direction;
use geo::{Coord, Geometry, MapCoords, Orient};
use geojson::{Feature, FeatureCollection, JsonObject};

use super::{Reprojection, wgs_84};
use crate::model::Crs;

/// Eight decimals of a degree are about a millimetre.
const STEPS_IN_DEGREE: f64 = 1e8;
const STEPS_IN_LENGTH: f64 = 1e6;

/// A shape in a grid's coordinates, and its attributes.
pub type Record = (Geometry, JsonObject);

/// The text, in longitude and latitude if `crs` allows that; and a sentence if a GIS may put it in the wrong place.
pub fn write_geo_json(records: &[Record], crs: Option<&Crs>) -> (String, Option<String>) {
    let (shapes, warning) = match crs.map(|crs| in_degrees(records, crs)) {
        Some(Ok(found)) => found,
        failure => {
            let cause = failure.and_then(Result::err).unwrap_or("the grid has no coordinate system".into());
            let own = |(shape, _): &Record| shape.map_coords(|at| rounded(at.into(), STEPS_IN_LENGTH));
            let warning = format!(
                "The GeoJSON is in the grid's own coordinates, and not in the longitude and latitude that a GIS \
                 will take them for: {cause}."
            );
            (records.iter().map(own).collect(), Some(warning))
        }
    };
    let feature = |(shape, (_, properties)): (Geometry, &Record)| {
        let shape = match shape {
            Geometry::MultiPolygon(polygons) => polygons.orient(Direction::Default).into(),
            other => other,
        };
        Feature {
            geometry: Some((&shape).into()),
            properties: Some(properties.clone()),
            ..Feature::default()
        }
    };
    let collection = FeatureCollection {
        foreign_members: warning
            .as_deref()
            .map(|text| JsonObject::from_iter([("description".into(), text.into())])),
        ..FeatureCollection::new(shapes.into_iter().zip(records).map(feature))
    };
    (format!("{collection}\n"), warning)
}

fn in_degrees(records: &[Record], crs: &Crs) -> Result<(Vec<Geometry>, Option<String>), String> {
    let reprojection = &Reprojection::new(crs, &wgs_84())?;
    let moved = |at: Coord| match reprojection.apply(at.into()) {
        Some(degrees) if degrees[1].abs() <= 90.0 => Ok(rounded(degrees, STEPS_IN_DEGREE)),
        _ => Err(format!("the grid lies outside the ground that {} covers", crs.name)),
    };
    let shapes = records.iter().map(|(shape, _)| shape.try_map_coords(moved)).collect::<Result<_, _>>()?;
    Ok((shapes, reprojection.caveat().map(String::from)))
}

fn rounded(point: [f64; 2], steps: f64) -> Coord {
    point.map(|value| (value * steps).round() / steps).into()
}
