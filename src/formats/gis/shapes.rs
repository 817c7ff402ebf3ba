//! Shapefiles. Heights and measures are left out.

use std::io::Cursor;

use shapefile::record::traits::HasXY;
use shapefile::{PolygonRing, Shape as Stored, ShapeReader};

use super::dbase::Table;
use super::layer::Gathering;
use super::side_files::SideFiles;
use super::{Features, Shape};

pub(super) fn read(bytes: &[u8], beside: &SideFiles) -> Result<Features, String> {
    let damaged = |error: shapefile::Error| format!("the shapefile is damaged or cut short ({error})");
    check_length(bytes)?;
    let mut reader = match beside.get("shx") {
        Some(index) => check_length(index).map(|()| ShapeReader::with_shx(Cursor::new(bytes), index))?,
        None => ShapeReader::new(Cursor::new(bytes)),
    }
    .map_err(damaged)?;
    let table = beside.get("dbf").map(|table| Table::read(table, beside.get("cpg"))).transpose()?;
    let mut gathering = Gathering::new(beside.name(), table.as_ref().map(Table::names).unwrap_or_default());
    let mut count = 0;
    for stored in reader.iter_shapes() {
        let (shape, record) = (shape_of(&stored.map_err(damaged)?), count);
        count += 1;
        if !table.as_ref().is_some_and(|table| table.is_deleted(record)) {
            gathering.add(shape, || table.as_ref().map(|table| table.values(record)).unwrap_or_default())?;
        }
    }
    if let Some(records) = table.as_ref().map(Table::records).filter(|&records| records != count) {
        return Err(format!(
            "it has {count} shapes and its .dbf file has {records} records: they are not of one shapefile"
        ));
    }
    let mut layer = gathering.finish()?;
    layer.crs = beside.crs(&mut layer.notes);
    layer.notes.extend(match &table {
        Some(table) => table.note(),
        None => Some("No .dbf file came with it, so its features have no attributes.".into()),
    });
    Ok(layer)
}

/// The header gives the file's length in words of two bytes.
fn check_length(bytes: &[u8]) -> Result<(), String> {
    let stated =
        bytes.get(24..).and_then(<[u8]>::first_chunk).map(|&words| 2 * u64::from(u32::from_be_bytes(words)));
    let is_whole = stated.is_some_and(|stated| stated <= bytes.len() as u64);
    is_whole.then_some(()).ok_or_else(|| "the shapefile is damaged or cut short".into())
}

fn shape_of(stored: &Stored) -> Option<Shape> {
    fn path(points: &[impl HasXY]) -> Vec<[f64; 2]> {
        points.iter().map(|point| [point.x(), point.y()]).collect()
    }
    fn lines(parts: &[Vec<impl HasXY>]) -> Shape {
        Shape::Lines(parts.iter().map(|part| path(part)).collect())
    }
    fn area(rings: &[PolygonRing<impl HasXY>]) -> Shape {
        Shape::Area(rings.iter().map(|ring| path(ring.points())).collect())
    }
    Some(match stored {
        Stored::Point(point) => Shape::Points(vec![[point.x, point.y]]),
        Stored::PointM(point) => Shape::Points(vec![[point.x, point.y]]),
        Stored::PointZ(point) => Shape::Points(vec![[point.x, point.y]]),
        Stored::Multipoint(shape) => Shape::Points(path(shape.points())),
        Stored::MultipointM(shape) => Shape::Points(path(shape.points())),
        Stored::MultipointZ(shape) => Shape::Points(path(shape.points())),
        Stored::Polyline(shape) => lines(shape.parts()),
        Stored::PolylineM(shape) => lines(shape.parts()),
        Stored::PolylineZ(shape) => lines(shape.parts()),
        Stored::Polygon(shape) => area(shape.rings()),
        Stored::PolygonM(shape) => area(shape.rings()),
        Stored::PolygonZ(shape) => area(shape.rings()),
        Stored::NullShape | Stored::Multipatch(_) => return None,
    })
}
